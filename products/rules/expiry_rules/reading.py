"""From a sentence, in any of the languages, to a rule."""

import re
import unicodedata
from calendar import monthrange
from functools import cache, lru_cache
from typing import Any, NamedTuple

from products.rules.expiry_rules import clauses
from products.rules.expiry_rules.clauses import CALENDAR_DAY, MOST_DAYS, Condition, Start, Step
from products.rules.expiry_rules.phrases import ENGLISH, LANGUAGES, Phrases
from products.rules.expiry_rules.rule import DateRule
from products.rules.figures import RuleError
from products.rules.words import _

MOST_STEPS = 12
UNCHOSEN = "?"  # stands for a drop-down in which nothing is chosen yet

# Commas, colons, full stops and a hyphen within a word mean nothing. A minus sign is a word, and is refused.
_WORD = re.compile(r"\{\w+\}|\w+|(?<![^\W\d])-|[^\w\s,:.-]")
_CALENDARS = re.compile(r"\(\s*(\w+\s+\w+)\s([^()]*)\)[\s.]*$")
_CODE = re.compile(r"[A-Z0-9][A-Z0-9._-]*")
_CONJUNCTIONS = {phrases.conjunction.upper() for phrases in LANGUAGES.values()}

Filled = dict[str, Any]  # a phrase's "form", and a value for each of its gaps; None where unchosen


class Clause(NamedTuple):
    """What stands between two semicolons."""

    phrase: Filled
    condition: Filled | None
    open_in: tuple[str, ...]


@lru_cache(maxsize=2048)
def parse(text: str) -> DateRule:
    first, *others = found = read_clauses(text)
    _refuse_unchosen(found)
    start = Start(**first.phrase, open_in=first.open_in)
    if start.sort < CALENDAR_DAY and start.nth > 5:
        raise RuleError(_("No month has the same weekday more than five times."))
    steps: list[Step] = []
    for clause in others:
        condition = Condition(**clause.condition) if clause.condition else None
        if condition and condition.day > monthrange(2000, condition.month_name)[1]:
            message = _("Step %(number)d names a day that its month does not have.")
            raise RuleError(message % {"number": len(steps) + 1})
        steps.append(Step(**clause.phrase, condition=condition, open_in=clause.open_in))
    return DateRule(start, tuple(steps))


def read_clauses(text: str) -> list[Clause]:
    """The start and the steps of a rule that may be half filled."""
    text = unicodedata.normalize("NFKC", text).replace("(s)", "").strip().strip("\"'“”„")
    parts = [part for part in text.split(";") if _WORD.search(part)]
    if not parts:
        raise RuleError(_("The rule is empty."))
    if len(parts) > MOST_STEPS + 1:
        raise RuleError(_("A rule can have at most %(most)d steps.") % {"most": MOST_STEPS})
    phrases = _language_of(parts)
    return [_Reader(part, phrases).clause(is_start=not index) for index, part in enumerate(parts)]


def gap_names() -> dict[str, str]:
    """What each drop-down asks for."""
    return {
        "start": _("where to start"),
        "form": _("what to do"),
        "nth": _("which one"),
        "sort": _("sort of day"),
        "month": _("month"),
        "weekday": _("weekday"),
        "month_name": _("month"),
        "day": _("day of the month"),
        "direction": _("back or forward"),
        "days": _("number of days"),
        "unit": _("business or calendar days"),
        "side": _("before or after"),
        "other_side": _("before or after"),
    }


def _refuse_unchosen(found: list[Clause]) -> None:
    sentences = []
    for number, clause in enumerate(found):
        names = []
        for gap, value in {**(clause.condition or {}), **clause.phrase}.items():
            if value is None:
                names.append(gap_names()["start" if gap == "form" and not number else gap])
        if names:
            message = _("Step %(number)d lacks: %(names)s.") if number else _("The start lacks: %(names)s.")
            sentences.append(message % {"number": number, "names": ", ".join(names)})
    if sentences:
        raise RuleError(" ".join(sentences))


def _words(text: str) -> list[str]:
    return _WORD.findall(text.casefold())


def _language_of(parts: list[str]) -> Phrases:
    """By the first clause that begins as one of a language's phrases does."""
    for part in parts:
        for phrases in LANGUAGES.values():
            every = [*phrases.starts.values(), *phrases.conditions.values(), *phrases.moves.values()]
            if _words(part)[0] in (_words(phrase)[0] for phrase in every):
                return phrases
    return ENGLISH


@cache
def _spellings(phrases: Phrases, gap: str) -> list[tuple[list[str], int | None]]:
    """The longest first, so that no spelling is taken for the beginning of another."""
    found: list[tuple[list[str], int | None]] = [([UNCHOSEN], None)]
    for value, spellings in phrases.gaps[gap].items():
        for spelling in spellings:
            found.append((_words(spelling), value))
    return sorted(found, key=lambda each: -len(each[0]))


class _Reader:
    """Tries each phrase on one clause, and remembers how far the best one came."""

    def __init__(self, text: str, phrases: Phrases) -> None:
        self.text, self.phrases = " ".join(text.split()), phrases
        self.open_in: tuple[str, ...] = ()
        calendars = _CALENDARS.search(text)
        if calendars and _words(calendars[1]) == _words(phrases.open_in):
            self.open_in = self._codes(calendars[2])
            text = text[: calendars.start()]
        self.typed = _WORD.findall(text)
        self.words = [word.casefold() for word in self.typed]
        self.furthest = 0
        self.expected: list[str] = []

    def clause(self, is_start: bool) -> Clause:
        condition, position = None, 0
        if not is_start:
            for form, phrase in self.phrases.conditions.items():
                if found := self._fit(form, phrase, 0):
                    condition, position = found
        if self.words[position:] == [UNCHOSEN]:
            return Clause({"form": None}, condition, self.open_in)
        for form, phrase in (self.phrases.starts if is_start else self.phrases.moves).items():
            if found := self._fit(form, phrase, position):
                if found[1] == len(self.words):
                    return Clause(found[0], condition, self.open_in)
                self._missed(found[1], "“;”")
                self._missed(found[1], f"“({self.phrases.open_in} …)”")
        raise RuleError(self._complaint(is_start))

    def _codes(self, names: str) -> tuple[str, ...]:
        codes = []
        for code in re.findall(r"[^\s,&]+", names.upper()):
            if not _CODE.fullmatch(code):
                raise RuleError(_("There is no calendar “%(code)s”.") % {"code": code})
            if code not in _CONJUNCTIONS and code not in codes:
                codes.append(code)
        if not codes:
            raise RuleError(_("“%(clause)s” names no calendar.") % {"clause": self.text})
        return tuple(codes)

    def _fit(self, form: str, phrase: str, position: int) -> tuple[Filled, int] | None:
        """The phrase's gaps and where it ends, if the words from `position` on begin with it."""
        filled: Filled = {"form": form}
        for wanted in _WORD.findall(phrase):
            if not wanted.startswith("{"):
                if self.words[position : position + 1] != [wanted.casefold()]:
                    self._missed(position, f"“{wanted}”")
                    return None
                position += 1
                continue
            gap = wanted.strip("{}")
            for spelling, value in _spellings(self.phrases, gap):
                if self.words[position : position + len(spelling)] == spelling:
                    filled[gap] = value
                    position += len(spelling)
                    break
            else:
                self._missed_gap(position, gap)
                return None
        return filled, position

    def _missed_gap(self, position: int, gap: str) -> None:
        choices = self.phrases.gaps[gap]
        if gap in ("days", "day"):
            self._missed(position, f"1 … {MOST_DAYS if gap == 'days' else 31}")
        elif gap == "nth":
            self._missed(position, f"“{choices[1][0]}” … “{choices[31][0]}”, “{choices[clauses.LAST][0]}”")
        else:
            for spelling, *_others in choices.values():
                words, agreeing = spelling.split(), 0
                while self.words[position + agreeing : position + agreeing + 1] == _words(words[agreeing]):
                    agreeing += 1
                self._missed(position + agreeing, f"“{' '.join(words[agreeing:])}”")

    def _missed(self, position: int, expected: str) -> None:
        if position > self.furthest:
            self.furthest, self.expected = position, []
        if position == self.furthest and expected not in self.expected:
            self.expected.append(expected)

    def _complaint(self, is_start: bool) -> str:
        words = {"clause": self.text[:120], "expected": ", ".join(self.expected)}
        if self.furthest == len(self.words):
            return _("The rule breaks off after “%(clause)s”. Expected: %(expected)s.") % words
        words["word"] = self.typed[self.furthest][:40]
        if is_start and not self.furthest:
            message = _(
                "“%(word)s” does not begin a rule. A rule reads like "
                "“Start at the 3rd Friday of the contract month; if closed, take the business day before.”"
            )
            return message % words
        return _("“%(word)s” is not understood in “%(clause)s”. Expected: %(expected)s.") % words
