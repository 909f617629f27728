"""An iCalendar file. Each event becomes holidays, or is listed with the reason why not."""

import re
from collections import defaultdict
from datetime import date, datetime, time, timedelta, tzinfo
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

import icalendar
from django.conf import settings
from django.utils.translation import gettext as _

from amendments.imports import files
from amendments.imports.calendars.entries import (
    LONGEST,
    YEARS_AHEAD,
    Choices,
    Entry,
    Source,
    says_short_day,
    time_in,
)
from amendments.imports.calendars.recurrence import as_yearly, recurring_days
from products.inputs import EARLIEST, LATEST
from products.languages import languages

_DAY = timedelta(1)
_DATING = ("DTSTART", "DTEND", "DURATION", "RRULE", "RDATE", "EXDATE", "RECURRENCE-ID")


class _NotRead(Exception):
    """Says why an event is left out."""


def is_icalendar(data: bytes) -> bool:
    return files.kind_of(data) == "text" and b"BEGIN:VCALENDAR" in data[:2000].replace(b"\x00", b"").upper()


@cache
def zones() -> list[str]:
    return sorted(available_timezones() | {settings.TIME_ZONE})


def read_events(data: bytes, choices: Choices, year: int) -> Source:
    """`year` is that of the draft."""
    text, notes = files.decode(_with_whole_letters(data))
    text = re.sub(r"(?<![ \t])[ \t]+(?=\n(?![ \t]))", "", text)  # before a fold, a space belongs to the text
    try:
        calendars: Any = icalendar.Calendar.from_ical(text.strip().encode(), multiple=True)
    except (ValueError, TypeError, KeyError, AttributeError, OSError):
        raise files.damaged() from None
    lines = [line.rstrip().upper() for line in text.split("\n")]
    starts = [number for number, line in enumerate(lines, 1) if line == "BEGIN:VEVENT"]
    events = [event for calendar in calendars for event in calendar.walk("VEVENT")]
    if not calendars or len(events) != len(starts):
        raise files.damaged()
    source = Source(notes=notes)
    if name := calendars[0].get("X-WR-CALNAME") or calendars[0].get("NAME"):
        source.calendar[f"name_{languages()[0]}"] = str(name)
    wanted = [choices.get("zone", ""), str(calendars[0].get("X-WR-TIMEZONE")), settings.TIME_ZONE]
    reader = _EventReader(source, choices, next(zone for zone in wanted if zone in zones()), year)
    for event in events:
        reader.note_exception(event)
    for line, event in zip(starts, events, strict=True):
        try:
            reader.read(line, event)
        except _NotRead as why:
            start = _value(event, "DTSTART") or ""
            source.leave_out(line, f"{start} {event.get('SUMMARY', '')}".strip(), str(why))
    for number, begins in enumerate(lines, 1):
        if begins in ("BEGIN:VTODO", "BEGIN:VJOURNAL", "BEGIN:VFREEBUSY"):
            source.leave_out(number, begins, _("A task or note, not an event"))
    return source


def _with_whole_letters(data: bytes) -> bytes:
    """A long line may be folded amid the bytes of one letter. The fold moves behind that letter."""
    return re.sub(rb"(?<=[\x80-\xff])(\r?\n[ \t])([\x80-\xbf]+)", rb"\2\1", data)


def _value(event: Any, name: str) -> Any:
    try:
        return getattr(event.get(name), "dt", None)
    except ValueError:  # how newer releases of icalendar report a value that they could not read
        return None


def _listed(event: Any, name: str) -> list[Any]:
    found = event.get(name, [])
    return found if isinstance(found, list) else [found]


class _EventReader:
    def __init__(self, source: Source, choices: Choices, zone: str, year: int) -> None:
        self.source, self.choices, self.zone = source, choices, ZoneInfo(zone)
        self.horizon = choices.get("last_year") or min(year + YEARS_AHEAD, LATEST.year)
        self.exceptions: dict[str, list[date]] = defaultdict(list)  # what other events replace, by UID

    def note_exception(self, event: Any) -> None:
        if isinstance(replaced := _value(event, "RECURRENCE-ID"), date):
            self.exceptions[str(event.get("UID"))].append(replaced)

    def read(self, line: int, event: Any) -> None:
        if str(event.get("STATUS", "")).upper() == "CANCELLED":
            raise _NotRead(_("The event is cancelled"))
        start, end = self._period(event)
        name = str(event.get("SUMMARY", ""))
        words = f"{name} {event.get('DESCRIPTION', '')}"
        is_short = says_short_day(name)
        closes_at = (time_in(name) or time_in(words)) if is_short else None
        last = max(start, end - timedelta.resolution)  # the end itself is no part of it
        length = (last.date() - start.date()).days
        is_all_day = start.time() == time.min and end > start and last.time() >= time(23, 58)
        if not is_all_day and str(event.get("X-MICROSOFT-CDO-ALLDAYEVENT", "")).upper() != "TRUE":
            closes_at = closes_at or self._close_of(start, end)
            is_short = bool(closes_at)
            if is_short and length:
                raise _NotRead(_("It has a time of day, and lasts beyond midnight"))
        if length >= LONGEST:
            raise _NotRead(_("Longer than %(count)d days") % {"count": LONGEST})
        if not is_short and says_short_day(words):
            note = _("“%(name)s” is taken as closed all day, though its description speaks of a short day.")
            self.source.notes.append(note % {"name": name})
        entry = Entry(line, {f"name_{languages()[0]}": name, "closes_at": closes_at}, "", is_short)
        for day in self._days(event, entry, start, length):
            self.source.add_days(entry, day, min(day + timedelta(length), LATEST))

    def _period(self, event: Any) -> tuple[datetime, datetime]:
        unreadable = _NotRead(_("Its dates cannot be read"))
        begins, ends = _value(event, "DTSTART"), _value(event, "DTEND")
        if not (isinstance(begins, date) and isinstance(ends, date | None)):
            raise unreadable
        if any(name in _DATING for name, _error in event.errors):
            raise unreadable
        try:
            start = self._local(begins)
            end = start + (_value(event, "DURATION") or timedelta())
            if ends:
                end = self._local(ends, start.tzinfo)
            if end == start and not isinstance(begins, datetime):
                end += _DAY
        except (OverflowError, TypeError):
            raise unreadable from None
        if end < start:
            raise _NotRead(_("It ends before it starts."))
        return start, end

    def _local(self, moment: date, zone: tzinfo | None = None) -> datetime:
        """A time with a zone of its own stays in that zone. UTC is only how programs write any time."""
        if not isinstance(moment, datetime):
            moment = datetime.combine(moment, time.min)
        if moment.tzinfo is None:
            return moment.replace(tzinfo=zone or self.zone)
        if zone is None and moment.tzname() == "UTC":
            self.source.options["zone"] = [(each, each) for each in zones()]
            self.source.taken["zone"] = self.zone.key
            return moment.astimezone(self.zone)
        return moment.astimezone(zone or moment.tzinfo)

    def _close_of(self, start: datetime, end: datetime) -> str | None:
        """For part of a day, which may be the hours that are closed or those that are open."""
        self.source.options["timed"] = [
            ("", _("Leave them out")),
            ("start", _("An early close at their start")),
            ("end", _("An early close at their end")),
            ("whole", _("The whole day is closed")),
        ]
        if not (meaning := self.choices.get("timed")):
            raise _NotRead(_("It has a time of day: choose above what that means"))
        if meaning == "whole":
            return None
        return f"{start if meaning == 'start' else end:%H:%M}"

    def _days(self, event: Any, entry: Entry, start: datetime, length: int) -> list[date]:
        """The first day of each time that it occurs. A yearly holiday is entered at once, and gives none."""
        rules = _listed(event, "RRULE")
        replaces_many = "RANGE" in getattr(event.get("RECURRENCE-ID"), "params", ())
        if len(rules) > 1 or "EXRULE" in event or replaces_many:
            raise _NotRead(_("Its recurrence is not understood"))
        added, removed = self._dates(event, "RDATE", start), self._dates(event, "EXDATE", start)
        if "RECURRENCE-ID" not in event and "UID" in event:
            removed |= {self._local(each, start.tzinfo).date() for each in self.exceptions[str(event["UID"])]}
        days = [start.date()]
        if rules:
            days, ends = self._series(rules[0], start)
            if not (added or removed or length) and (fields := as_yearly(days, ends=ends)):
                self.source.entries.append(entry._replace(values=entry.values | fields))
                return []
            if days and days[-1].year > self.horizon:
                days = [day for day in days if day.year <= self.horizon]
                note = _("“%(name)s” fits no yearly holiday, so its dates are listed, until %(year)s.")
                self.source.notes.append(note % {"name": event.get("SUMMARY", ""), "year": self.horizon})
        if not (kept := sorted(day for day in {*days, *added} - removed if EARLIEST <= day <= LATEST)):
            raise _NotRead(_("It has no date left in the years that are read"))
        return kept

    def _series(self, rule: Any, start: datetime) -> tuple[list[date], bool]:
        """Its days, and whether it ends by itself."""
        try:
            until = LATEST
            if "UNTIL" in rule:
                end = self._local(rule["UNTIL"][0], start.tzinfo)
                is_too_early = isinstance(rule["UNTIL"][0], datetime) and end.time() < start.time()
                until = min(LATEST, end.date() - _DAY if is_too_early else end.date())
            ends = "COUNT" in rule or until < LATEST
            if not ends and rule.get("FREQ") in (["WEEKLY"], ["DAILY"]):
                raise _NotRead(_("It recurs every week without end: set the calendar's weekend instead"))
            return recurring_days(rule, start.date(), until), ends
        except (ValueError, TypeError, OverflowError):
            raise _NotRead(_("Its recurrence is not understood")) from None

    def _dates(self, event: Any, name: str, start: datetime) -> set[date]:
        days = set()
        for line in _listed(event, name):
            for each in line.dts:
                if not isinstance(each.dt, date):  # a period
                    raise _NotRead(_("Its recurrence is not understood"))
                days.add(self._local(each.dt, start.tzinfo).date())
        return days
