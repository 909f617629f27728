"""Attaching files to an amendment. They go under its seal, so adding or removing one is an edit."""

import re
import unicodedata

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.circulars import store
from amendments.drafting.editing import drafting, note_edit
from amendments.errors import Refusal
from amendments.log import describe, log
from amendments.models import Amendment, AttachedFile
from products.folding import caseless

MEGABYTE = 1024 * 1024
MOST_MEGABYTES = 15  # of one file: in Base64, as the API takes it, that still fits a request
MOST_MEGABYTES_TOGETHER = 100  # the evidence pack is made in memory
_LONGEST_NAME = 150  # bytes
_UNSAFE = re.compile(r'[<>:"|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)

describe(
    {"draft.attached": gettext_lazy("Attached a file"), "draft.detached": gettext_lazy("Removed a file")}
)


def safe_name(given: str) -> str:
    """A name that any system can unpack, without a folder or the unseen characters that disguise one."""
    name = " ".join(re.split(r"[/\\]", unicodedata.normalize("NFC", given))[-1].split())
    name = "".join(each for each in name if not unicodedata.category(each).startswith("C"))
    name = _UNSAFE.sub("_", name).strip(". ") or "file"
    if _DEVICE.match(name):
        name = f"_{name}"
    stem, dot, ending = name.rpartition(".")
    if not dot or len(ending) > 10:
        stem, dot, ending = name, "", ""
    room = _LONGEST_NAME - len(f"{dot}{ending}".encode())
    return (stem.encode()[:room].decode(errors="ignore") + dot + ending).rstrip(". ")


def check_size(name: str, size: int) -> None:
    words = {"name": safe_name(name), "most": MOST_MEGABYTES}
    if not size:
        raise Refusal(_("“%(name)s” is empty.") % words)
    if size > MOST_MEGABYTES * MEGABYTE:
        raise Refusal(_("“%(name)s” is larger than %(most)s MB. Compress it, or divide it.") % words)


def attach_file(user: User, amendment: Amendment, name: str, content: bytes) -> AttachedFile:
    with drafting(user, amendment):
        check_size(name, len(content))
        name, attached = safe_name(name), list(amendment.files.all())
        if any(caseless(each.name) == caseless(name) for each in attached):
            message = _("A file called “%(name)s” is attached already. Remove that first, or rename yours.")
            raise Refusal(message % {"name": name})
        if len(content) + sum(each.size for each in attached) > MOST_MEGABYTES_TOGETHER * MEGABYTE:
            message = _("An amendment's files may have %(most)s MB together. Remove one first.")
            raise Refusal(message % {"most": MOST_MEGABYTES_TOGETHER})
        file = amendment.files.create(name=name, sha256=store.keep(content), size=len(content), added_by=user)
        log(user, "draft.attached", name, amendment=amendment, files={name: file.sha256})
        note_edit(user, amendment)
        return file


def remove_file(user: User, amendment: Amendment, pk: int) -> None:
    """Its content stays in the store, where a former approval or a copy may need it."""
    with drafting(user, amendment):
        if not (file := amendment.files.filter(pk=pk).first()):
            raise Refusal(_("This file is no longer attached."))
        file.delete()
        log(user, "draft.detached", file.name, amendment=amendment, files={file.name: file.sha256})
        note_edit(user, amendment)
