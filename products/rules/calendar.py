"""Business days: of the exchange, of another market, or of several at once."""

from calendar import monthrange
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import MAXYEAR, MINYEAR, date, timedelta
from enum import StrEnum
from functools import cached_property, lru_cache
from typing import NamedTuple

from dateutil.easter import EASTER_ORTHODOX, EASTER_WESTERN, easter

from products.rules.figures import RuleError
from products.rules.words import _

WEEKEND = "weekend"
EXCHANGE = "EXCHANGE"  # the code of the exchange's own calendar, which needs no record
LAST = -1  # as a holiday's `nth`
SATURDAY, SUNDAY = 5, 6
_LONGEST_CLOSURE = 366
_DAY = timedelta(1)


class Observed(StrEnum):
    """Where a holiday goes that falls on a weekend."""

    NEAREST = "nearest"
    NEXT_FREE = "next_free"
    BEFORE = "before"
    SUNDAY_TO_MONDAY = "sunday_to_monday"
    SUNDAY_TO_NEXT_FREE = "sunday_to_next_free"


@dataclass(frozen=True)
class Holiday:
    """Once, or each year: on a day, on a weekday of a month, or relative to Easter Sunday."""

    name: str
    month: int | None = None
    day: int | None = None  # with a weekday: the first such weekday on or after this day
    easter_offset: int | None = None
    on: date | None = None
    opens: bool = False
    weekday: int | None = None  # Monday is 0
    nth: int | None = None
    days_after: int = 0  # counted from the weekday: 1 makes the fourth Thursday the Friday after it
    orthodox: bool = False
    observed: str = ""
    first_year: int | None = None
    last_year: int | None = None
    closes_at: str = ""  # "13:00" for an early close, which leaves the day a business day
    for_some: bool = False  # only some products close, so an observed holiday need not avoid it

    def falls_in(self, year: int) -> date | None:
        """The day before any weekend moves it. A single date is given whatever the year."""
        if not (self.first_year or year) <= year <= (self.last_year or year):
            return None
        if self.easter_offset is not None:
            sunday = easter(year, EASTER_ORTHODOX if self.orthodox else EASTER_WESTERN)
            return sunday + timedelta(self.easter_offset)
        if not self.month:
            return self.on
        if self.weekday is None:
            return date(year, self.month, self.day or 1)
        earliest = self.day or 1
        if self.nth == LAST:
            earliest = monthrange(year, self.month)[1] - 6
        elif self.nth:
            earliest = self.nth * 7 - 6
        start = date(year, self.month, 1) + timedelta(earliest - 1)
        found = start + timedelta((self.weekday - start.weekday()) % 7)
        if self.nth and found.month != self.month:  # this month has no fifth
            return None
        return found + timedelta(self.days_after)


class Occurrence(NamedTuple):
    day: date
    holiday: Holiday
    moved_from: date | None = None  # the weekend day in whose place it is observed


class _Year(NamedTuple):
    special: dict[date, str | None]  # holidays by name, and None for an opening
    early: dict[date, str]


@dataclass(frozen=True)
class Calendar:
    holidays: tuple[Holiday, ...] = ()
    weekend: frozenset[int] = frozenset({SATURDAY, SUNDAY})
    parts: tuple["Calendar", ...] = ()  # a day on which `holidays` are silent must be open in all of these
    code: str = ""
    known_years: frozenset[int] | None = None  # those whose holidays it holds; None for all

    def __hash__(self) -> int:
        return self._hash

    def closed_for(self, day: date) -> str | None:
        """The holiday's name or `WEEKEND`; None on a business day, which a special opening makes of any."""
        special = self._year(day.year).special
        if day in special:
            return special[day]
        if not self.parts:
            return WEEKEND if day.weekday() in self.weekend else None
        for part in self.parts:
            if (why := part.closed_for(day)) is not None:
                return why
        return None

    def is_open(self, day: date) -> bool:
        return self.closed_for(day) is None

    def early_close(self, day: date) -> str:
        """The earliest time, as "13:00", at which a business day closes early. Else empty."""
        times = [self._year(day.year).early.get(day, ""), *(part.early_close(day) for part in self.parts)]
        return min(filter(None, times), default="") if self.is_open(day) else ""

    def unknown_on(self, day: date) -> tuple[str, ...]:
        """The codes of the calendars that hold no holidays for this day's year, and so only seem open."""
        codes = [code for part in self.parts for code in part.unknown_on(day)]
        if self.known_years is not None and day.year not in self.known_years:
            codes.append(self.code)
        return tuple(codes)

    def on_or_before(self, day: date) -> date:
        return day if self.is_open(day) else self.add(day, -1)

    def on_or_after(self, day: date) -> date:
        return day if self.is_open(day) else self.add(day, 1)

    def add(self, day: date, exchange_days: int) -> date:
        step = timedelta(1 if exchange_days > 0 else -1)
        for _each in range(abs(exchange_days)):
            days = (day + step * count for count in range(1, _LONGEST_CLOSURE))
            try:
                found = next(filter(self.is_open, days), None)
            except OverflowError:
                raise RuleError(_("%(day)s is outside 1970 to 2199.") % {"day": day}) from None
            if found is None:
                raise RuleError(
                    _("The holidays leave no exchange day within a year of %(day)s.") % {"day": day}
                )
            day = found
        return day

    def occurrences(self, year: int) -> list[Occurrence]:
        """Where its own holidays fall in a year, and where they are observed, in the order of `holidays`."""
        # A holiday may be observed across New Year, so the years on either side count too.
        years = [each for each in (year - 1, year, year + 1) if MINYEAR < each < MAXYEAR]
        due = []
        for holiday in self.holidays:
            if holiday.on:
                if holiday.on.year in years:
                    due.append(Occurrence(holiday.on, holiday))
                continue
            for each in years:
                if day := holiday.falls_in(each):
                    due.append(Occurrence(day, holiday))
        return [each for each in due + self._observed(due) if each.day.year == year]

    def _observed(self, due: list[Occurrence]) -> list[Occurrence]:
        taken = {each.day for each in due if _takes_the_day(each.holiday)}
        moved = []
        for day, holiday, _from in sorted(due, key=lambda each: each.day):
            if holiday.observed and (instead := self._instead_of(day, holiday.observed, taken)):
                moved.append(Occurrence(instead, holiday, day))
                if _takes_the_day(holiday):
                    taken.add(instead)
        return moved

    def _instead_of(self, day: date, observed: str, taken: set[date]) -> date | None:
        if observed in (Observed.SUNDAY_TO_MONDAY, Observed.SUNDAY_TO_NEXT_FREE) and day.weekday() != SUNDAY:
            return None
        if day.weekday() not in self.weekend:
            return None
        before = after = day
        while before.weekday() in self.weekend:
            before -= _DAY
        avoided = taken if observed in (Observed.NEXT_FREE, Observed.SUNDAY_TO_NEXT_FREE) else set()
        while after.weekday() in self.weekend or after in avoided:
            after += _DAY
        if observed == Observed.BEFORE or (observed == Observed.NEAREST and day - before < after - day):
            return before
        return after

    def _year(self, year: int) -> _Year:
        if year not in self._years:
            found = _Year({}, {})
            # An opening overrides a holiday, so it comes last.
            for day, holiday, moved in sorted(self.occurrences(year), key=lambda each: each.holiday.opens):
                if holiday.closes_at:
                    found.early[day] = min(holiday.closes_at, found.early.get(day, holiday.closes_at))
                if holiday.opens:
                    found.special[day] = None
                elif not holiday.closes_at and not (moved and day in found.special):
                    found.special[day] = holiday.name
            self._years[year] = found
        return self._years[year]

    @cached_property
    def _years(self) -> dict[int, _Year]:
        return {}

    @cached_property
    def _hash(self) -> int:
        """Worked out once: a calendar with hundreds of holidays is part of the key of every cached date."""
        return hash((self.holidays, self.weekend, self.parts, self.code, self.known_years))


def open_in_all(calendars: Iterable[Calendar]) -> Calendar:
    """The calendar whose business days are those that all of these share."""
    parts = tuple(dict.fromkeys(calendars))
    if len(parts) < 2:
        return parts[0] if parts else Calendar()
    weekend = frozenset(day for part in parts for day in part.weekend)
    return shared(Calendar(weekend=weekend, parts=parts))


@lru_cache(maxsize=1024)
def shared(calendar: Calendar) -> Calendar:
    """One object for equal calendars, so that they compare at once and work each year out once."""
    return calendar


def _takes_the_day(holiday: Holiday) -> bool:
    return not (holiday.opens or holiday.closes_at or holiday.for_some)
