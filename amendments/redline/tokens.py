"""The units that a mark never cuts: words, numbers, times, dates and single signs."""

import re

_MONTH = (
    "(?:January|February|March|April|May|June|July|August|September|October|November|December"
    "|Januar|Februar|März|Mai|Juni|Juli|Oktober|Dezember)"
)
_SPACE = r"[ \xa0\u202f]"
_DAY = r"\d\d?(?:st|nd|rd|th)?"
_DATE = (
    rf"{_DAY}\.?{_SPACE}{_MONTH}(?:{_SPACE}\d{{4}})?|{_MONTH}{_SPACE}(?:(?:{_DAY},?{_SPACE})?\d{{4}}|{_DAY})"
)
_TIME = r"\d\d?:\d\d(?::\d\d)?"
_TIME_RANGE = rf"{_TIME}{_SPACE}?[-–]{_SPACE}?{_TIME}"
_SPACED_NUMBER = rf"\d{{1,3}}(?:{_SPACE}\d{{3}})+(?:[.,]\d+)?"
# Combining accents and soft hyphens belong to the word, though \w does not match them.
_LETTER = r"[\w\u0300-\u036f\xad]"
_JOINER = r"(?:[-‑'’.:]|(?<=\d)[,/](?=\d))"
# The group is not possessive: Debian 12's Python 3.11.2 would then cut words apart.
_WORD = rf"{_LETTER}++(?:{_JOINER}{_LETTER}++)*"

NOTE_MARK = r"\[\^\w+\]"
# Most tokens are a plain word before a space; trying that first is only a short cut.
TOKEN = re.compile(
    rf"([a-z]++(?= )|(?=[\dADFJMNOS])(?:{_DATE}|{_TIME_RANGE}|{_SPACED_NUMBER})(?!{_JOINER}?{_LETTER})"
    rf"|{_WORD}|{NOTE_MARK}|\*\*|\S)"
)
WORD = re.compile(_WORD)
# A page adds spacing and pilcrows of its own, so page and server count only the other characters.
LETTER = re.compile(r"[^\s\ufeff¶]")
