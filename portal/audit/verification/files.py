"""Attached files against the seals, and the content of every kept file against its hash."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from amendments.circulars import store
from amendments.circulars.storage import StorageDown
from amendments.errors import Refusal
from amendments.models import Amendment, FormerApproval, Seal
from amendments.seals import file_digests
from portal.storage.kept import HOLDERS, published


def check_sealed_files(approved: Amendment | FormerApproval, seals: list[Seal]) -> Iterator[str]:
    stored = file_digests(approved)
    for seal in seals:
        sealed = seal.act.get("files", {})
        for name in sorted(stored.keys() | sealed.keys()):
            words = {"reference": approved.reference, "file": name, "number": seal.number}
            if name not in stored:
                yield _("%(reference)s: %(file)s is under seal %(number)s, but no longer attached.") % words
            elif stored[name] != sealed.get(name):
                yield _("%(reference)s: the attached %(file)s is not under seal %(number)s.") % words
        if stored != sealed:
            return


def check_stored_files() -> Iterator[str]:
    """The published ones are read with their circulars."""
    seen = {file.sha256 for file in published()}
    files = []
    for holder in HOLDERS:
        files += [file for file in holder() if file.sha256 not in seen]
    for file in dict.fromkeys(files):
        try:
            store.read(file.sha256)
        except StorageDown:
            raise
        except Refusal as refusal:
            yield f"{file.title}: {refusal}"
