"""The one way of matching and ordering text that people write.

A database does both by its locale, and SQLite knows only the letters A to Z. So it is done here;
`products.matching` applies it to rows of the database.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

MOST_TERMS = 12
_TERM = re.compile(r'["“„]([^"“”]+)["“”]|([^\s"“”„]+)')
_UNACCENTED = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "’": "'", "\u2010": "-"})
_UNSEEN = "Cf"  # the category of soft hyphens, zero-width spaces and marks of direction


@cache
def folded_letter(letter: str) -> str:
    if unicodedata.category(letter) == _UNSEEN:
        return ""
    parts = unicodedata.normalize("NFKD", letter.casefold()).translate(_UNACCENTED)
    return "".join(part for part in parts if not unicodedata.combining(part)).casefold()


def folded(text: str) -> str:
    """Without case and accents."""
    return text.lower() if text.isascii() else "".join(map(folded_letter, text))


def terms_in(query: str) -> list[str]:
    """What someone typed into a filter: folded words, and phrases where they are quoted."""
    terms = [folded(phrase or word) for phrase, word in _TERM.findall(query)]
    return terms[:MOST_TERMS]


def has_terms(folded_text: str, terms: Iterable[str]) -> bool:
    """Whether every term occurs, whole or inside a longer word."""
    return all(map(folded_text.__contains__, terms))


def alphabetical(*texts: str) -> tuple[str, ...]:
    """A sort key that puts Ö among the Os. Case and accents only break ties."""
    return (*map(folded, texts), *texts)


def caseless(name: str) -> str:
    """Equal for names that differ only in case or in how a letter is encoded. Accents still count."""
    return unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).casefold())
