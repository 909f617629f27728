"""The labels of list items: what each may count as, and how a count is spelled."""

import re
from functools import lru_cache
from typing import NamedTuple

BULLETS = "-–—•◦▪"
_TENS = ("", "X", "XX", "XXX", "XL", "L", "LX", "LXX", "LXXX", "XC")
_ONES = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
ROMAN = [tens + ones for tens in _TENS for ones in _ONES]  # each at the index of its value

_MONTH = "Januar|Februar|März|April|Mai|Juni|Juli|August|September|Oktober|November|Dezember"
_CANDIDATE = re.compile(
    rf"(\(\w+\)|\w{{1,7}}\)|[{BULLETS}])(?:\s+|$)"
    # Not the German "1. Mai", nor the first half of "z. B."
    rf"|(\w{{1,7}}\.)\s+(?!\s|(?:{_MONTH})\b|[^\W\d]\.)"
)
_NUMBER = re.compile(r"([0-9]+)([a-z]*)")
_LETTERS = re.compile(r"(([a-zA-Z])\2{0,2})([0-9]{0,2})")
_NUMERAL = re.compile(r"([ivx]+|[IVX]+)([a-h]?)")
_MOST_DIGITS = 9


class Count(NamedTuple):
    """One way of reading a label. `style` is the first label of such a list: "(i)" for "(iv)"."""

    style: str
    value: int
    suffix: str = ""  # of an item put between two others: (2a), (b1)

    @property
    def is_bullet(self) -> bool:
        return self.style in BULLETS

    @property
    def is_number(self) -> bool:
        return "1" in self.style

    @property
    def name(self) -> str:
        """The label without its brackets or full stop, as a reference gives it."""
        first = name_of(self.style)
        if self.is_number:
            stem = str(self.value)
        elif first in ("i", "I"):
            stem = ROMAN[self.value]
        else:
            # After z) comes aa).
            rounds, place = divmod(self.value - 1, 26)
            stem = chr(ord("A") + place) * (len(first) + rounds)
        return (stem.lower() if first.islower() else stem) + self.suffix

    @property
    def label(self) -> str:
        return self.style if self.is_bullet else self.style.replace(name_of(self.style), self.name)

    def follows(self, previous: "Count") -> bool:
        if self.style != previous.style:
            return False
        return self.value == previous.value + 1 or (
            self.value == previous.value and self.suffix > previous.suffix
        )


def name_of(label: str) -> str:
    return label.strip("().")


def split_item(line: str) -> tuple[str, str]:
    """The label, which may be empty, and the text after it."""
    match = _CANDIDATE.match(line)
    if match and counts(label := match[1] or match[2]):
        return label, line[match.end() :]
    return "", line


@lru_cache(1_000)
def counts(label: str) -> list[Count]:
    """Each way of reading it, the likeliest first: (i) is the first numeral or the ninth letter. Shared."""
    if label in BULLETS:
        return [Count(label, 1)]
    name = name_of(label)

    def count(first: str, value: int, suffix: str) -> Count:
        return Count(label.replace(name, first.upper() if name[0].isupper() else first), value, suffix)

    if number := _NUMBER.fullmatch(name):
        # A year or an amount may begin a line. In brackets, any number has always been a label.
        if label.startswith("(") or (len(number[1]) <= 3 and len(number[2]) <= 1):
            return [count("1", int(number[1][:_MOST_DIGITS]), number[2])]
        return []
    found = []
    if (numeral := _NUMERAL.fullmatch(name)) and numeral[1].upper() in ROMAN:
        found.append(count("i", ROMAN.index(numeral[1].upper()), numeral[2]))
    letters = _LETTERS.fullmatch(name)
    if letters and not (label.endswith(".") and len(name) > 1):  # "pp. 4" and "ff. " are no items
        value, size = ord(name[0].lower()) - ord("a") + 1, len(letters[1])
        found.append(count("a" * size, value, letters[3]))
        if size > 1:
            found.append(count("a", 26 * (size - 1) + value, letters[3]))
    return found
