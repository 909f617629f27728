import unicodedata
from functools import cache

_UNACCENTED = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "’": "'", "\xad": ""})


@cache
def folded_letter(letter: str) -> str:
    parts = unicodedata.normalize("NFKD", letter.casefold()).translate(_UNACCENTED)
    return "".join(part for part in parts if not unicodedata.combining(part)).casefold()


def folded(text: str) -> str:
    """Without case and accents. Done here and not in SQL, so that SQLite and PostgreSQL agree."""
    return text.lower() if text.isascii() else "".join(map(folded_letter, text))
