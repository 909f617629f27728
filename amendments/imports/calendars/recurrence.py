"""The days on which an iCalendar event recurs, and the yearly holiday that gives just those."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from dateutil.rrule import rrulestr
from icalendar import vRecur

from products.attributes import Values
from products.contracts.calendars import holiday_of
from products.declarations import HOLIDAY
from products.holiday_words import WEEKDAYS
from products.inputs import EARLIEST, LATEST
from products.rules.calendar import LAST

_UNDERSTOOD = {
    *("FREQ", "INTERVAL", "COUNT", "UNTIL", "WKST"),
    *("BYDAY", "BYMONTH", "BYMONTHDAY", "BYSETPOS", "BYYEARDAY", "BYWEEKNO"),
}


def recurring_days(rule: Any, first: date, until: date) -> list[date]:
    """From 1970 on. Raises ValueError for a rule that cannot be followed, such as a lunar one."""
    if not isinstance(rule, vRecur) or not set(rule) <= _UNDERSTOOD or min(rule.get("INTERVAL", [1])) < 1:
        raise ValueError(rule)
    if rule.get("FREQ") not in (["YEARLY"], ["MONTHLY"], ["WEEKLY"], ["DAILY"]):
        raise ValueError(rule)
    # dateutil wants the start and the end in the same zone, and only their days matter here.
    endless: Any = vRecur({name: value for name, value in rule.items() if name != "UNTIL"})
    days = []
    for moment in rrulestr(endless.to_ical().decode(), dtstart=datetime.combine(first, time.min)):
        if moment.date() > until:
            break
        if moment.date() >= EARLIEST:
            days.append(moment.date())
    return days


def as_yearly(days: list[date], *, ends: bool) -> Values | None:
    """The fields of the holiday that falls on exactly these days, if there is one."""
    if len(days) < 2:
        return None
    first_year, last_year = days[0].year, days[-1].year if ends else LATEST.year
    if len(days) != last_year - first_year + 1:
        return None
    for fields in _candidates(days):
        holiday = holiday_of(HOLIDAY.with_defaults(fields))
        if all(holiday.falls_in(year) == day for year, day in enumerate(days, first_year)):
            since = first_year if first_year > EARLIEST.year else None
            return fields | {"first_year": since, "last_year": last_year if ends else None}
    return None


def _candidates(days: list[date]) -> Iterator[Values]:
    month, earliest = min((day.month, day.day) for day in days)
    if (month, earliest) == (2, 29):
        return
    yield {"month": month, "day": earliest}
    for shift in (0, 1, -1, -3):  # as for the Friday after a fourth Thursday
        anchor = days[0] - timedelta(shift)
        fields = {"month": anchor.month, "weekday": WEEKDAYS[anchor.weekday()], "days_after": shift or None}
        if anchor.day <= 28:
            yield fields | {"nth": (anchor.day + 6) // 7}
        yield fields | {"nth": LAST}
    yield {"month": month, "day": earliest, "weekday": WEEKDAYS[days[0].weekday()]}
