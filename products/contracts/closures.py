"""A calendar's holidays as days: those of one year, and the next ones of a holiday being entered."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from products.attributes import Values
from products.contracts.calendars import Calendars, holiday_of
from products.contracts.dating import Datings
from products.declarations import HOLIDAY
from products.inputs import LATEST
from products.rules.calendar import EXCHANGE, Calendar, Occurrence
from products.snapshot import Snapshot

_SHOWN = 6


class Closure(NamedTuple):
    occurrence: Occurrence
    key: str
    values: Values
    on_weekend: bool  # and so without effect


def closures_in(snapshot: Snapshot, code: str, year: int) -> list[Closure]:
    """In order of date, with openings, early closes, and what holds for some products only."""
    records = snapshot.where(HOLIDAY, "calendar", ["" if code == EXCHANGE else code])
    holidays = {key: holiday_of(values) for key, values in sorted(records.items())}
    keys = {id(holiday): key for key, holiday in holidays.items()}  # two groups may have equal holidays
    calendar = Calendar(tuple(holidays.values()), Calendars(snapshot).named[code].weekend)
    found = []
    for each in _as_observed(calendar, year):
        key = keys[id(each.holiday)]
        on_weekend = each.day.weekday() in calendar.weekend and not each.holiday.opens
        found.append(Closure(each, key, records[key], on_weekend))
    return found


def next_dates(snapshot: Snapshot, values: Values, key: str = "") -> list[Occurrence]:
    """From the snapshot's day on, among its calendar's other holidays. `key` is the holiday it replaces."""
    holiday = holiday_of(values)
    if holiday.on:
        return [Occurrence(holiday.on, holiday)]
    others = Calendars(snapshot.overlaid({(HOLIDAY, key): None}) if key else snapshot)
    calendar = others.named.get(values["calendar"] or EXCHANGE) or Calendar()
    calendar = replace(calendar, holidays=(*calendar.holidays, holiday))
    found: list[Occurrence] = []
    first = max(snapshot.on.year, (holiday.first_year or 0) - 1)
    for year in range(first, min((holiday.last_year or LATEST.year) + 1, LATEST.year) + 1):
        for each in _as_observed(calendar, year):
            if each.holiday is holiday and each.day >= snapshot.on:
                found.append(each)
        if len(found) >= _SHOWN:
            break
    return found[:_SHOWN]


def consulted(datings: Datings, product: Values) -> set[str]:
    """The codes of the product's calendars, and of those that its rules name for a single step."""
    codes = set(datings.calendars.codes(product))
    if dating := datings.of(product):
        codes.update(code for code, _calendar in dating.rule.named)
    return codes


def year_spans(years: Iterable[int]) -> str:
    """As "2016–2019, 2021"."""
    spans = []
    for _offset, run in groupby(enumerate(sorted(years)), lambda pair: pair[1] - pair[0]):
        first, *rest = (year for _place, year in run)
        spans.append(f"{first}–{rest[-1]}" if rest else str(first))
    return ", ".join(spans)


def _as_observed(calendar: Calendar, year: int) -> list[Occurrence]:
    """Without the weekend days that another day stands in for."""
    moved = set()
    for near in (year - 1, year, year + 1):
        moved |= {(each.moved_from, each.holiday) for each in calendar.occurrences(near) if each.moved_from}
    kept = [each for each in calendar.occurrences(year) if (each.day, each.holiday) not in moved]
    return sorted(kept, key=lambda each: each.day)
