from datetime import date
from typing import Any

from django import template
from django.core.exceptions import BadRequest
from django.http import HttpRequest
from django.utils.translation import gettext as _

from amendments.checks.calendars import shortfalls
from amendments.models import Amendment
from products import clock
from products.attributes import Values
from products.contracts.calendars import Calendars, calendar_name
from products.contracts.closures import closures_in, next_dates, year_spans
from products.declarations import HOLIDAY, PRODUCT
from products.holiday_words import when
from products.inputs import EARLIEST, LATEST, OUT_OF_RANGE
from products.rules.calendar import Calendar
from products.snapshot import Snapshot

register = template.Library()


@register.filter
def years_held(calendar: Calendar) -> str:
    years = calendar.known_years
    if years is None:
        return _("Every year")
    if not years:
        return _("None yet")
    if years == frozenset(range(EARLIEST.year, max(years) + 1)):
        return _("Until %(year)s") % {"year": max(years)}
    return year_spans(years)


@register.inclusion_tag("calendars/shortfalls.html")
def shortfalls_today() -> dict[str, Any]:
    """A calendar also runs out with no amendment, as later contracts are listed."""
    return {"shortfalls": shortfalls(Snapshot(clock.today()))}


@register.inclusion_tag("calendars/shortfalls.html")
def shortfalls_of(snapshot: Snapshot, key: str) -> dict[str, Any]:
    """For the contracts that one product lists."""
    return {"shortfalls": shortfalls(snapshot, [key])}


@register.inclusion_tag("calendars/shortfalls.html")
def shortfalls_in(first: date, family: str = "") -> dict[str, Any]:
    """For the year of a month of the expiry calendar."""
    snapshot = Snapshot(first)
    keys = list(snapshot.where(PRODUCT, "family", [family])) if family else None
    return {"shortfalls": [each for each in shortfalls(snapshot, keys) if first.year in each.years]}


@register.inclusion_tag("calendars/year.html")
def closures_of(
    request: HttpRequest, snapshot: Snapshot, code: str, draft: Amendment | None = None
) -> dict[str, Any]:
    """The year that the address asks for. The holidays of a `draft` have no pages of their own yet."""
    year = request.GET.get("year") or str(snapshot.on.year)
    if year not in map(str, range(EARLIEST.year, LATEST.year + 1)):
        raise BadRequest(OUT_OF_RANGE)
    calendar, number = Calendars(snapshot).named[code], int(year)
    rows = [
        (each, when(each.values), _scope(snapshot, each.values))
        for each in closures_in(snapshot, code, number)
    ]
    return {
        "request": request,
        "day": snapshot.on,
        "year": year,
        "before": str(number - 1) if number > EARLIEST.year else "",
        "after": str(number + 1) if number < LATEST.year else "",
        "kept": [(name, request.GET[name]) for name in ("on", "draft") if name in request.GET],
        "name": calendar_name(snapshot, code),
        "calendar": calendar,
        "is_unknown": bool(calendar.unknown_on(date(number, 1, 1))),
        "shortfalls": [each for each in shortfalls(snapshot) if each.code == code],
        "rows": rows,
        "has_scopes": any(scope for _closure, _words, scope in rows),
        "draft": draft,
    }


@register.inclusion_tag("calendars/next_dates.html")
def next_dates_of(snapshot: Snapshot, key: str, holiday: Values) -> dict[str, Any]:
    return {"words": when(holiday), "days": next_dates(snapshot, holiday, key)}


def _scope(snapshot: Snapshot, holiday: Values) -> str:
    if named := holiday["groups"] + holiday["products"]:
        return " ".join(named)
    return snapshot.show(HOLIDAY, holiday, "family")
