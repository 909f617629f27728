"""Finds the figures in a text, in a form that compares across languages: 5,000 and 5.000 are the same."""

import re
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from functools import lru_cache
from typing import NamedTuple

from babel import Locale
from babel.numbers import get_decimal_symbol

from products.attributes import plain

_WORDS = {
    "en": "two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen twenty",
    "de": "zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn vierzehn "
    "fünfzehn sechzehn siebzehn achtzehn neunzehn zwanzig",
}
# Words that a translation may use for a figure, but that are not always one.
_LOOSE = {
    "en": {
        "one": 1,
        "a": 1,
        "next": 1,
        "first": 1,
        "both": 2,
        "twice": 2,
        "double": 2,
        "second": 2,
        "third": 3,
        "fifth": 5,
    },
    "de": {"ein": 1, "nächst": 1, "erst": 1, "beid": 2, "doppel": 2, "dritt": 3},
}
_NOT_CONTENT = re.compile(r"\[\^\w+\]|^\(\d+[a-z]*\)", re.MULTILINE)
_TIME = re.compile(r"\b(\d{1,2})(?::(\d\d)\b|(?:\.(\d\d))?(?= (?:Uhr|[ap]\.?m\b)))(?: ?([ap])\.?m\b)?")
_NUMBER = re.compile(r"(?<![\w.,])\d+(?:[.,]\d+)*")


class Figures(NamedTuple):
    stated: frozenset[str]  # what the text certainly says
    possible: frozenset[str]  # and what it may mean: "zehnjährig", "both"


@lru_cache(maxsize=30_000)
def figures_in(text: str, language: str) -> Figures:
    stated: set[str] = set()

    def take(pattern: re.Pattern[str], read: Callable[[re.Match[str]], str]) -> None:
        """Notes each match and blanks it out, so that the digits of a date do not also count as numbers."""
        nonlocal text

        def note(match: re.Match[str]) -> str:
            stated.add(read(match))
            return " "

        text = pattern.sub(note, text)

    text = _NOT_CONTENT.sub(" ", text)
    for pattern in _date_patterns(language):
        take(pattern, lambda match: _date(match, language))
    take(_TIME, _time)
    take(_NUMBER, lambda match: number(match[0], language))
    counted = {word: value for value, word in enumerate(_WORDS.get(language, "").split(), 2)}
    # A word in capitals is a name: SIX is an exchange, not a number.
    words = {word.lower() for word in re.findall(r"\w+", text) if not word.isupper()}
    stated |= {str(counted[word]) for word in words if word in counted}
    stems = counted | _LOOSE.get(language, {})
    spaced = " " + " ".join(words)
    possible = {str(value) for stem, value in stems.items() if f" {stem}" in spaced}
    return Figures(frozenset(stated), frozenset(stated | possible))


def knows_number_words(language: str) -> bool:
    return language in _WORDS


@lru_cache(maxsize=10_000)
def number(text: str, language: str) -> str:
    point = get_decimal_symbol(Locale.parse(language, sep="-"))
    separator = "." if point == "," else ","
    if re.fullmatch(rf"[1-9]\d{{0,2}}(\{separator}\d{{3}})+(\{point}\d+)?", text):
        text = text.replace(separator, "")
    try:
        return str(plain(Decimal(text.replace(",", "."))))
    except InvalidOperation:
        return text


def _months(language: str) -> list[str]:
    names = Locale.parse(language, sep="-").months["format"]["wide"]
    return [names[month] for month in range(1, 13)]


@lru_cache
def _date_patterns(language: str) -> list[re.Pattern[str]]:
    month, day, year = f"(?P<month>{'|'.join(_months(language))})", r"(?P<day>\d{1,2})", r"(?P<year>\d{4})"
    forms = (
        rf"\b{day}(?:\.|st|nd|rd|th)? {month}\b(?: {year}\b)?",
        rf"\b{month} {day}(?:st|nd|rd|th)?\b(?:,? {year}\b)?",
        rf"\b{day}\.(?P<month>\d{{1,2}})\.{year}\b",
        rf"\b{year}-(?P<month>\d\d)-{day}\b",
    )
    return [re.compile(form) for form in forms]


def _date(match: re.Match[str], language: str) -> str:
    month = int(match["month"]) if match["month"].isdigit() else _months(language).index(match["month"]) + 1
    return f"{int(match['day'])}.{month}.{match['year'] or ''}"


def _time(match: re.Match[str]) -> str:
    hour = int(match[1])
    if match[4] and hour <= 12:  # with a.m. or p.m.
        hour %= 12
        if match[4] == "p":
            hour += 12
    return f"{hour:02}:{match[2] or match[3] or '00'}"
