"""The files that are kept for good. Backup, `verify`, `copy_files` and pruning all go by this one list."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from django.core.files.storage import default_storage
from django.db.models import Q

from amendments.circulars import storage, store
from amendments.circulars.models import Circular, FrozenFile
from amendments.imports.models import Upload
from amendments.models import AttachedFile, FormerFile
from products.moments import one_moment


class KeptFile(NamedTuple):
    sha256: str
    title: str  # what a person knows it by


def published() -> Iterator[KeptFile]:
    files = FrozenFile.objects.values_list("sha256", "circular__number", "filename", "ending")
    for sha256, number, filename, ending in files:
        yield KeptFile(sha256, f"{number}, {filename or ending}")


def on_covers() -> Iterator[KeptFile]:
    """Attached files and the originals of past circulars, also before they are published."""
    circulars = Circular.objects.filter(~Q(enclosures=[]) | ~Q(originals={}))
    for circular in circulars.only("enclosures", "originals"):
        for enclosure in circular.enclosures:
            yield KeptFile(enclosure["sha256"], enclosure["name"])
        for original in circular.originals.values():
            yield KeptFile(original["sha256"], original["filename"])


def attached_to_amendments() -> Iterator[KeptFile]:
    files = [
        *AttachedFile.objects.values_list("sha256", "amendment__reference", "name"),
        *FormerFile.objects.values_list("sha256", "approval__amendment__reference", "name"),
    ]
    for sha256, reference, name in files:
        yield KeptFile(sha256, f"{reference}, {name}")


def uploaded() -> Iterator[KeptFile]:
    for sha256, filename in Upload.objects.values_list("sha256", "filename"):
        yield KeptFile(sha256, filename)


HOLDERS: list[Callable[[], Iterator[KeptFile]]] = [published, attached_to_amendments, on_covers, uploaded]


def kept_hashes() -> set[str]:
    """Of one moment, so that a file which passes from one holder to another is not missed."""
    hashes = set()
    with one_moment():
        for holder in HOLDERS:
            for file in holder():
                hashes.add(file.sha256)
    return hashes


def wrong_place() -> str:
    """Says so if the storage lacks the oldest published files, as a mistyped prefix or a new folder does.

    The oldest, since later ones may have gone to the wrong place. Several, since one may just be lost.
    """
    oldest = list(FrozenFile.objects.order_by("pk").values_list("sha256", flat=True)[:3])
    if not oldest or any(storage.exists(f"{store.FILES}/{sha256}") for sha256 in oldest):
        return ""
    return (
        f"The oldest published files are not in {default_storage}. "
        "Check STORAGE_URL and PORTAL_DATA, or run `copy_files`."
    )
