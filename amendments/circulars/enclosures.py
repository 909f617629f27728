"""The files that are attached to a cover. (A paper's *attachments* are its redlines.)"""

import hashlib
from collections.abc import Sequence
from typing import TypedDict

from django.conf import settings
from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext as _

from amendments.circulars import store
from amendments.circulars.file_names import MEGABYTE, MOST_MEGABYTES_TOGETHER, check_size, safe_name
from amendments.errors import Refusal
from amendments.models import AttachedFile
from products.folding import caseless
from products.languages import language_name, languages


class Enclosure(TypedDict):
    name: str
    sha256: str
    size: int  # in bytes
    language: str  # empty if it goes with the circular in every language


def uploaded(name: str, content: bytes, language: str = "") -> Enclosure:
    """Puts it into the store. It is on a cover once that is saved with it."""
    check_size(name, len(content))
    return Enclosure(name=safe_name(name), sha256=store.keep(content), size=len(content), language=language)


def taken_from(file: AttachedFile) -> Enclosure:
    """One of an amendment's internal files, which somebody has chosen to publish."""
    return Enclosure(name=file.name, sha256=file.sha256, size=file.size, language="")


def check_together(enclosures: Sequence[Enclosure]) -> None:
    names = set()
    for each in enclosures:
        if caseless(each["name"]) in names:
            message = _("A file called “%(name)s” is attached already. Remove that first, or rename yours.")
            raise Refusal(message % {"name": each["name"]})
        names.add(caseless(each["name"]))
    if _size_of(enclosures) > MOST_MEGABYTES_TOGETHER * MEGABYTE:
        message = _("A circular's files may have %(most)s MB together. Remove one first.")
        raise Refusal(message % {"most": MOST_MEGABYTES_TOGETHER})


def check_stored(enclosures: Sequence[Enclosure]) -> None:
    for each in enclosures:
        try:
            store.read(each["sha256"])
        except Refusal as refusal:
            raise Refusal(f"{each['name']}: {refusal}") from None


def in_language(enclosures: Sequence[Enclosure], language: str) -> list[Enclosure]:
    return [each for each in enclosures if each["language"] in ("", language)]


def too_large_for_mail(enclosures: Sequence[Enclosure]) -> list[Enclosure]:
    """Those that a mail only links to. The smallest are attached, for as long as there is room."""
    room, linked = settings.PORTAL_MAIL_MEGABYTES * MEGABYTE, []
    for each in sorted(enclosures, key=lambda each: each["size"]):
        room -= each["size"]
        if room < 0:
            linked.append(each)
    return linked


def why_undeliverable(enclosures: Sequence[Enclosure]) -> str:
    if settings.PORTAL_PUBLIC:
        return ""
    for code in languages():
        if too_large_for_mail(in_language(enclosures, code)):
            return _(
                "A mail takes %(most)s MB of attached files, and this portal has no public pages to link to. "
                "Attach less, or have PORTAL_MAIL_MEGABYTES raised."
            ) % {"most": settings.PORTAL_MAIL_MEGABYTES}
    return ""


def _size_of(enclosures: Sequence[Enclosure]) -> int:
    return sum(each["size"] for each in enclosures)


def captioned(enclosure: Enclosure) -> str:
    return f"{enclosure['name']} ({filesizeformat(enclosure['size'])})"


def as_logged(enclosure: Enclosure) -> str:
    """The same in every language of the interface, since stamps are made of it."""
    language = enclosure["language"] and f"{enclosure['language']}: "
    return f"{language}{enclosure['name']} ({enclosure['sha256']})"


def token_of(enclosure: Enclosure) -> str:
    """Names it in a form, whatever has been added or removed meanwhile."""
    return hashlib.sha256(f"{enclosure['name']} {enclosure['sha256']}".encode()).hexdigest()[:12]


def language_choices() -> list[tuple[str, str]]:
    choices = [("", _("With every language"))]
    for code in languages():
        choices.append(
            (code, _("Only with the circular in %(language)s") % {"language": language_name(code)})
        )
    return choices
