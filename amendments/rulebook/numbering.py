"""The numbers of provisions, each in its own style: 559, 15202.A, 14.01, 1.2A, III, 12a, 5-1, B2."""

import re
from collections.abc import Collection, Container
from functools import lru_cache
from itertools import count, product
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

from amendments.redline.labels import ROMAN

_SEPARATOR = re.compile(r"[.-]")
_SEGMENTS = (
    re.compile(r"(?P<head>[A-Z]{0,3})(?P<stem>[0-9]{1,6})(?P<suffix>[a-z]{0,2}|[A-Z]{1,2})"),
    re.compile(rf"(?P<head>)(?P<stem>{'|'.join(ROMAN[1:])})(?P<suffix>[a-z]{{0,2}}|[A-H])"),
    re.compile(r"(?P<head>)(?P<stem>(?P<letter>[A-Z])(?P=letter)?)(?P<suffix>[a-z]{0,2})"),
    re.compile(r"(?P<head>)(?P<stem>[a-z])(?P<suffix>)"),
)
_AFTER_DIGITS = 10**7  # letters sort behind figures


class _Number(NamedTuple):
    """15202.Aa has the head "15202.", the stem "A" that counts, and the suffix "a"."""

    head: str
    stem: str
    suffix: str


def is_number(level: str, text: str) -> bool:
    segments = [_segment(each) for each in _SEPARATOR.split(text)]
    first = segments[0]
    if first is None or None in segments or first.stem.islower():
        return False
    return level != "chapter" or first.stem.isdigit() or first.stem in ROMAN


@lru_cache(maxsize=20_000)
def sort_key(level: str, number: str) -> tuple[bool, tuple[tuple[int, str], ...]]:
    """1.15.9 before 1.15.9a before 1.15.10, and annexes last."""
    parts = []
    for text in _SEPARATOR.split(number):
        if (segment := _segment(text)) is None:
            parts.append((0, number))
            continue
        parts += [(_rank(level, letter), "") for letter in segment.head]
        parts.append((_rank(level, segment.stem), segment.suffix.lower()))
    return level == "annex", tuple(parts)


def step(level: str, number: str, by: int, among: Collection[str] = ()) -> str:
    """The next (1) or previous (-1) number, without any letter.

    The numbers that it stands `among` tell whether I is a letter, and whether 14.09 comes before 14.10.
    """
    head, stem, _suffix = _parsed(number)
    if stem.isdigit():
        return head + str(int(stem) + by).zfill(_width(head, stem, among))
    if not stem:
        return number
    if _is_roman(level, head, stem, among):
        value = ROMAN.index(stem) + by
        return head + (ROMAN[value] if 0 < value < len(ROMAN) else str(value))
    value = _letter_value(stem) + by
    if not 1 <= value <= 52:
        return f"{head}{value}"
    letters = ascii_uppercase[(value - 1) % 26] * (1 + (value > 26))
    return head + (letters.lower() if stem.islower() else letters)


def opening(level: str, number: str, among: Collection[str] = ()) -> str:
    """The first number in the style of this one: 14.01 for 14.07. A count may also begin at 0."""
    head, stem, _suffix = _parsed(number)
    if stem.isdigit():
        return head + str(min(int(stem), 1)).zfill(_width(head, stem, among))
    if _is_roman(level, head, stem, among):
        return f"{head}I"
    return head + ("a" if stem.islower() else "A")


def is_opening(level: str, number: str, among: Collection[str] = ()) -> bool:
    """Whether a count can begin with it: 1, 1.1, A, I."""
    *heads, _last = _SEPARATOR.split(number)
    return number == opening(level, number, among) and all(head in ("1", "A", "I") for head in heads)


def without_letter(number: str) -> str:
    """1.2 for 1.2A. The letter of 15202.A is its count, and stays."""
    return number.removesuffix(_parsed(number).suffix)


def lettered(number: str, taken: Container[str], among: Collection[str] = ()) -> str:
    """The first free number with a letter after this one: 1.15.9a after 1.15.9, or 1.2A `among` such."""
    _head, stem, own = _parsed(number)
    usual = own or next(filter(None, (_parsed(each).suffix for each in among)), "")
    alphabet = ascii_uppercase if usual.isupper() and (own or stem.isdigit()) else ascii_lowercase
    plain = without_letter(number)
    suffixes = ("".join(letters) for length in count(1) for letters in product(alphabet, repeat=length))
    return next(plain + suffix for suffix in suffixes if suffix > own and plain + suffix not in taken)


def reprefix(number: str, old_parent: str, new_parent: str) -> str:
    return new_parent + number.removeprefix(old_parent) if extends(number, old_parent) else number


def extends(number: str, parent: str) -> bool:
    """Whether it goes on from its parent's number, as 1.6.3 does from 1.6."""
    return number.startswith((f"{parent}.", f"{parent}-"))


def are_run_together(numbers: Collection[str], parent: str) -> bool:
    """Whether all add two figures to their parent's number, as rules 15200 and 15201 do in chapter 152."""
    glued = re.compile(rf"{re.escape(parent)}[0-9]{{2}}(?![0-9])")
    return parent.isdigit() and bool(numbers) and all(map(glued.match, numbers))


def _segment(text: str) -> _Number | None:
    for pattern in _SEGMENTS:
        if match := pattern.fullmatch(text):
            return _Number(match["head"], match["stem"], match["suffix"])
    return None


@lru_cache(maxsize=20_000)
def _parsed(number: str) -> _Number:
    last = _SEPARATOR.split(number)[-1]
    segment = _segment(last) or _Number(last, "", "")
    return segment._replace(head=number.removesuffix(last) + segment.head)


def _stems(head: str, among: Collection[str]) -> list[str]:
    return [each.stem for each in map(_parsed, among) if each.head == head]


def _width(head: str, stem: str, among: Collection[str]) -> int:
    """How many digits a count has that is filled up with zeros, or else 1."""
    for each in (stem, *_stems(head, among)):
        if each.startswith("0"):
            return len(each)
    return 1


def _is_roman(level: str, head: str, stem: str, among: Collection[str]) -> bool:
    if stem not in ROMAN:
        return False
    if len(stem) > 1 or (level == "chapter" and not head):
        return True
    if stems := [each for each in _stems(head, among) if each.isalpha()]:
        return all(each in ROMAN for each in stems) and (stem == "I" or len(stems) > 1)
    return level != "annex" and not head and stem != "L"


def _letter_value(stem: str) -> int:
    return ord(stem[0].upper()) - ord("A") + 1 + 26 * (len(stem) - 1)


def _rank(level: str, stem: str) -> int:
    """One order serves letters and numerals alike: II to IV follow the letter I, VI to IX the letter V."""
    if stem.isdigit():
        return int(stem)
    if stem in ROMAN and level == "chapter":
        return ROMAN.index(stem)
    if stem in ROMAN and stem != "L":
        value = ROMAN.index(stem)
        letter = "I" if value < 5 else "V" if value < 10 else "X"
        return _AFTER_DIGITS + 100 * _letter_value(letter) + value
    return _AFTER_DIGITS + 100 * _letter_value(stem)
