"""What a source would add to the calendars, with all its problems at once."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _

from amendments.imports.calendars.columns import has_dates
from amendments.imports.calendars.dates import read_dates
from amendments.imports.calendars.entries import Choices, Entry, Source
from amendments.imports.calendars.events import is_icalendar, read_events
from amendments.imports.calendars.package import read_package
from amendments.imports.calendars.placing import Placer
from amendments.imports.files import encodings_in_doubt, in_encoding
from amendments.imports.models import FROM_PACKAGE, Upload
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.preview import ADDED, CHANGED, UNCHANGED
from amendments.seals import digest_of
from products.attributes import Values
from products.contracts.calendars import Calendars
from products.declarations import CALENDAR, HOLIDAY
from products.forms import validated
from products.holiday_words import when
from products.languages import languages, text_in
from products.rules.calendar import WEEKEND
from products.snapshot import Snapshot


class Outcome(NamedTuple):
    line: int
    status: str
    key: str  # of the holiday that it changes
    values: Values


@dataclass
class Preview:
    source: Source
    calendars: dict[str, Values]  # the new ones
    outcomes: list[Outcome] = field(default_factory=list)

    @property
    def counts(self) -> Counter[str]:
        return Counter(each.status for each in self.outcomes)

    @property
    def digest(self) -> str:
        """What a page carries to show which changes its user saw."""
        changes = [[each.key, each.values] for each in self.outcomes if each.status != UNCHANGED]
        return digest_of([changes, self.calendars])[:20]


def read_source(upload: Upload, year: int) -> Source:
    data, choices = upload.read(), upload.choices
    if upload.table == FROM_PACKAGE:
        return read_package(data.decode(), choices, year)
    encodings, data = encodings_in_doubt(data), in_encoding(data, choices.get("encoding", ""))
    if is_icalendar(data):
        source = read_events(data, choices, year)
    else:
        source = read_dates(read_grid(data, choices.get("sheet", ""), has_dates), choices)
    if len(encodings) > 1:
        source.options["encoding"] = [(each.encoding, f"{each.sample} ({each.name})") for each in encodings]
    return source


def preview_calendars(source: Source, snapshot: Snapshot, choices: Choices) -> Preview:
    """Adds its own problems and notes to those of the source."""
    placer = Placer(source, snapshot, choices)
    by_calendar = placer.place(_with_times(source, _within_years(source, choices), choices))
    preview = Preview(source, placer.created)
    judge = _Judge(source, snapshot.overlaid({(CALENDAR, code): new for code, new in placer.created.items()}))
    for code, entries in by_calendar.items():
        preview.outcomes += judge.outcomes(code, entries)
    if not (preview.outcomes or source.problems):
        source.refuse(0, _("It gives no holiday that can be imported."))
    preview.outcomes.sort(key=lambda each: (each.values["calendar"], each.values["date"] or "", each.line))
    source.problems.sort(key=lambda problem: problem.line)
    source.left_out.sort(key=lambda pair: pair[0].number)
    return preview


def _within_years(source: Source, choices: Choices) -> list[Entry]:
    first, last = choices.get("first_year") or 0, choices.get("last_year") or date.max.year
    kept = []
    for entry in source.entries:
        if (day := entry.values.get("date")) and not first <= int(day[:4]) <= last:
            source.leave_out(entry.line, _described(entry), _("Outside the chosen years"))
        else:
            kept.append(entry)
    return kept


def _with_times(source: Source, entries: list[Entry], choices: Choices) -> list[Entry]:
    """Gives half days without a time the one that the user typed. Taken as closures, they would be wrong."""
    timed, lacking = [], []
    for entry in entries:
        if not entry.is_short or entry.values.get("closes_at"):
            timed.append(entry)
            continue
        source.options["closes_at"] = []
        if choices.get("closes_at"):
            timed.append(entry._replace(values=entry.values | {"closes_at": choices["closes_at"]}))
        else:
            lacking.append(entry)
    if lacking:
        message = _("Half days without a time: %(count)d, such as “%(example)s”. Say above when they close.")
        source.refuse(lacking[0].line, message % {"count": len(lacking), "example": _described(lacking[0])})
    return timed


def _described(entry: Entry) -> str:
    parts = entry.calendar, entry.values.get("date"), text_in(entry.values, "name")
    return " ".join(filter(None, parts))


class _Judge:
    """Compares entries with the holidays that a calendar has."""

    def __init__(self, source: Source, snapshot: Snapshot) -> None:
        self.source, self.snapshot = source, snapshot
        self.calendars = Calendars(snapshot).named
        self.records = snapshot.records(HOLIDAY)
        self.keys = {_identity(values): key for key, values in self.records.items()}
        self.checked: dict[str, Values] = {}
        self.nameless = {}
        for language in languages():
            with translation.override(language):
                self.nameless[f"name_{language}"] = _("Holiday")

    def outcomes(self, code: str, entries: list[Entry]) -> list[Outcome]:
        found: dict[str, Outcome] = {}
        # Of two entries for one day, a closure counts before an early close, and that before a later one.
        for entry in sorted(entries, key=lambda each: each.values.get("closes_at") or ""):
            try:
                values = self._validated(code, entry)
            except ValidationError as error:
                self.source.refuse(entry.line, " ".join(error.messages))
                continue
            if (identity := _identity(values)) in found:
                self.source.leave_out(entry.line, _described(entry), _("That day is given already"))
            else:
                found[identity] = self._outcome(code, entry.line, values)
        return list(found.values())

    def _validated(self, code: str, entry: Entry) -> Values:
        """Each name passes the form once: in a list of a thousand days, only the dates differ."""
        typed = entry.values | {"calendar": code}
        names = [typed[field] for field in self.nameless if typed.get(field, "").strip()]
        typed |= {f"name_{languages()[0]}": names[0]} if names else self.nameless
        likeness = repr(sorted((typed | {"date": None}).items()))
        if likeness not in self.checked:
            self.checked[likeness] = validated(HOLIDAY, typed, self.snapshot)
        return self.checked[likeness] | {"date": typed.get("date")}

    def _outcome(self, code: str, line: int, values: Values) -> Outcome:
        if not (key := self.keys.get(_identity(values), "")):
            return Outcome(line, UNCHANGED if self._is_covered(code, values) else ADDED, "", values)
        old = self.records[key]
        new = old | {name: values[name] for name in ("closes_at", "opens", "last_year")}
        if all(old[name] == word for name, word in self.nameless.items()):
            new |= {name: values[name] for name in self.nameless}
        if when(new) != when(old):
            self.source.notes.append(_("“%(old)s” becomes “%(new)s”.") % {"old": when(old), "new": when(new)})
        return Outcome(line, UNCHANGED if new == old else CHANGED, key, new)

    def _is_covered(self, code: str, values: Values) -> bool:
        """Whether a yearly holiday has this day already."""
        if not values["date"]:
            return False
        day, calendar = date.fromisoformat(values["date"]), self.calendars[code]
        if values["closes_at"]:
            return bool(calendar.early_close(day) == values["closes_at"])
        return calendar.closed_for(day) not in (None, WEEKEND)


def _identity(values: Values) -> str:
    return repr([values[name] for name in HOLIDAY.unique])
