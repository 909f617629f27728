"""Spellings that a reader cannot tell apart: kinds of space, soft hyphens, ligatures, loose accents."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

_SPACES = "\t\xa0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
# Soft hyphen, zero-width space, marks of direction, word joiner. The joiners of other scripts do show.
_UNSEEN = "\xad\u200b\u200e\u200f\u202a\u202b\u202c\u2060\ufeff"
_LIGATURES = "\ufb00\ufb01\ufb02\ufb03\ufb04\ufb05\ufb06\u0132\u0133"
_USUAL = str.maketrans(
    dict.fromkeys(_SPACES, " ")
    | dict.fromkeys(_UNSEEN, "")
    | dict.fromkeys("\u2010\u2011", "-")
    | {ligature: unicodedata.normalize("NFKC", ligature) for ligature in _LIGATURES}
)
_UNUSUAL = re.compile(f"[{_SPACES}{_UNSEEN}{_LIGATURES}\u2010\u2011]")


class Letter(NamedTuple):
    """text[start:end] is one letter with its accents, or one ligature, and is usually spelled so."""

    start: int
    end: int
    usual: str


def is_usual(text: str) -> bool:
    return not _UNUSUAL.search(text) and unicodedata.is_normalized("NFC", text)


def usual(text: str) -> str:
    """The same for all texts that look alike."""
    return text if is_usual(text) else unicodedata.normalize("NFC", text.translate(_USUAL))


def letters(text: str) -> Iterator[Letter]:
    start = 0
    for end in range(1, len(text) + 1):
        if end == len(text) or not unicodedata.combining(text[end]):
            yield Letter(start, end, usual(text[start:end]))
            start = end
