"""Attached files: those on record against the seals, and their content against its hash."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from amendments.circulars import store
from amendments.errors import Refusal
from amendments.models import Amendment, AttachedFile, FormerApproval, FormerFile, Seal
from amendments.seals import file_digests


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
    files = [
        *AttachedFile.objects.values_list("amendment__reference", "name", "sha256"),
        *FormerFile.objects.values_list("approval__amendment__reference", "name", "sha256"),
    ]
    for reference, name, sha256 in dict.fromkeys(files):
        try:
            store.read(sha256)
        except Refusal as refusal:
            yield f"{reference}, {name}: {refusal}"
