"""The name and size that an attached file may have, on an amendment or on a cover."""

import re
import unicodedata

from django.utils.translation import gettext as _

from amendments.errors import Refusal

MEGABYTE = 1024 * 1024
MOST_MEGABYTES = 15  # of one file: in Base64, as the API takes it, that still fits a request
MOST_MEGABYTES_TOGETHER = 100  # the evidence pack is made in memory
_LONGEST_NAME = 150  # bytes
_UNSAFE = re.compile(r'[<>:"|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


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
