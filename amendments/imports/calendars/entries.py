"""What every source of holidays is read into."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from amendments.imports.tables.grid import Line
from amendments.imports.tables.reading import Problem
from products.attributes import Values
from products.inputs import EARLIEST, LATEST, OUT_OF_RANGE

Choices = Mapping[str, Any]  # the cleaned fields of the preview's form
LONGEST = 31  # days of one closure; more is a slip, or no holiday
YEARS_AHEAD = 10  # how far what has no end is listed, unless the user says
_SHORT_DAY = re.compile(
    r"early[ _-]*clos|clos\w* +(early|at|from)\b|half[ _-]*(trading[ -])?day|\((from|ab) \d"
    r"|markets? pause|short(ened)? (trading|session|day)"
    r"|halbtag|halber (handels)?tag|verkürzt|(früher|vorzeitig)\w* \w*schluss",
    re.IGNORECASE,
)
_TIME = re.compile(
    r"(?<![\d.:])(?P<hour>\d{1,2})(?:[:.h](?P<minute>\d\d)(?::00)?)?\s*(?P<mark>[ap]\.?m\b|uhr\b)?(?!\.?\d)",
    re.IGNORECASE,
)


class Entry(NamedTuple):
    line: int
    values: Values  # of a holiday: only the fields that the source gives
    calendar: str = ""  # empty for the one that the user chooses
    is_short: bool = False  # an early close, whose time the source may not give


@dataclass
class Source:
    entries: list[Entry] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    left_out: list[tuple[Line, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    calendar: Values = field(default_factory=dict)  # what it says of the calendar: names, code, weekend
    # The choices that it leaves to the user, each with its options if it has any, and what it took meanwhile.
    options: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    taken: dict[str, Any] = field(default_factory=dict)
    columns: list[tuple[str, str]] = field(default_factory=list)  # a table's headings, with examples

    def leave_out(self, line: int, text: str, why: str) -> None:
        self.left_out.append((Line(line, [text]), why))

    def refuse(self, line: int, message: str, column: str = "") -> None:
        self.problems.append(Problem(line, column, message))

    def add_days(self, entry: Entry, first: date, last: date) -> None:
        if last < first:
            self.refuse(entry.line, _("It ends before it starts."))
        elif first < EARLIEST or last > LATEST:
            self.refuse(entry.line, str(OUT_OF_RANGE))
        elif (last - first).days >= LONGEST:
            message = _("It lasts more than %(count)d days. Correct its last day, or divide it.")
            self.refuse(entry.line, message % {"count": LONGEST})
        else:
            for count in range((last - first).days + 1):
                day = first + timedelta(count)
                self.entries.append(entry._replace(values=entry.values | {"date": day.isoformat()}))


def says_short_day(text: str) -> bool:
    return bool(_SHORT_DAY.search(text))


def time_in(text: str) -> str | None:
    """The one time of day in a text, as "13:00". None if it has none, or several."""
    found = set()
    for match in _TIME.finditer(text):
        hour, minute, mark = int(match["hour"]), int(match["minute"] or 0), (match["mark"] or "").lower()
        if mark.startswith(("a", "p")):
            hour = hour % 12 + (12 if mark.startswith("p") else 0)
        elif not (match["minute"] or mark) or hour < 7:  # "1:00" surely means 13:00, but does not say so
            continue
        if hour < 24 and minute < 60:
            found.add(f"{hour:02}:{minute:02}")
    return found.pop() if len(found) == 1 else None
