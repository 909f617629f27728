"""The calendars of one day's rulebook, and the one on which each product's rules count."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from datetime import date
from typing import NamedTuple, TypeVar

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from products.attributes import Values
from products.declarations import CALENDAR, FAMILY, GROUP, HOLIDAY
from products.holiday_words import WEEKDAYS
from products.inputs import EARLIEST
from products.languages import text_in
from products.models.holiday import Weekend
from products.rules.calendar import EXCHANGE, Calendar, Holiday, open_in_all, shared
from products.snapshot import Snapshot
from products.versions import per_version

T = TypeVar("T")


class _Sorted(NamedTuple):
    general: dict[str, tuple[Holiday, ...]]  # by calendar
    scoped: list[tuple[Values, Holiday]]  # for some groups or products only


def exchange_calendar(snapshot: Snapshot) -> Calendar:
    return Calendars(snapshot).exchange


class Calendars:
    """The exchange's calendar, the named ones, and each product's, with its own closures and openings."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        general, self._scoped = _sorted_holidays(snapshot)
        records = snapshot.records(CALENDAR)
        self.named: dict[str, Calendar] = {
            code: _calendar(snapshot, code, general.get(code, ())) for code in (EXCHANGE, *sorted(records))
        }
        self.exchange = self.named[EXCHANGE]
        self._singled_out = {product_id for scope, _each in self._scoped for product_id in scope["products"]}
        self._of: dict[Hashable, Calendar] = {}

    def likeness(self, product: Values) -> Hashable:
        """Products that agree in this have the same calendar."""
        product_id = product["product_id"] if product["product_id"] in self._singled_out else None
        return product["family"], product["group"], product_id, *product["calendars"]

    def codes(self, product: Values) -> list[str]:
        """The product's calendars, else its group's, else its family's, else the exchange's own."""
        group = self._snapshot.records(GROUP).get(product["group"])
        family = self._snapshot.records(FAMILY).get(product["family"])
        for level in (product, group, family):
            if level and level["calendars"]:
                return list(level["calendars"])
        return [EXCHANGE]

    def own_holidays(self, product: Values) -> tuple[Holiday, ...]:
        """Those for its group or itself. One of a named calendar holds only where that calendar counts."""
        calendars = ("", *self.codes(product))
        return tuple(
            holiday
            for scope, holiday in self._scoped
            if scope["calendar"] in calendars and _covers(scope, product)
        )

    def of(self, product: Values) -> Calendar:
        likeness = self.likeness(product)
        if likeness not in self._of:
            calendar = open_in_all(self._named(code) for code in self.codes(product))
            if own := self.own_holidays(product):
                calendar = shared(replace(calendar, holidays=calendar.holidays + own))
            self._of[likeness] = calendar
        return self._of[likeness]

    def _named(self, code: str) -> Calendar:
        # Only a draft that cannot be approved names a calendar that is not in force.
        return self.named.get(code) or Calendar(code=code, known_years=frozenset())


def calendar_name(snapshot: Snapshot, code: str) -> str:
    if record := snapshot.records(CALENDAR).get(code or EXCHANGE):
        return text_in(record, "name")
    return _("The exchange's own") if code in ("", EXCHANGE) else code


def holiday_of(values: Values) -> Holiday:
    return _holiday(values, get_language())


@per_version
def _holiday(values: Values, language: str | None) -> Holiday:
    return Holiday(
        text_in(values, "name"),
        values["month"],
        values["day"],
        values["easter_offset"],
        date.fromisoformat(values["date"]) if values["date"] else None,
        values["opens"],
        weekday=WEEKDAYS.index(values["weekday"]) if values["weekday"] else None,
        nth=values["nth"],
        days_after=values["days_after"] or 0,
        orthodox=values["orthodox"],
        observed=values["observed"],
        first_year=values["first_year"],
        last_year=values["last_year"],
        closes_at=values["closes_at"] or "",
        for_some=bool(values["groups"] or values["family"]),
    )


def _sorted_holidays(snapshot: Snapshot) -> _Sorted:
    return _kept(snapshot, "holidays by calendar", lambda: _sort(snapshot.records(HOLIDAY)))


def _kept(snapshot: Snapshot, name: Hashable, work_out: Callable[[], T]) -> T:
    """Until the next approval; where a draft changes holidays, as long as its snapshot."""
    keeper = snapshot if snapshot.laid_over(HOLIDAY) else snapshot.stored(HOLIDAY)
    return keeper.derived((name, get_language()), work_out)


def _sort(records: Mapping[str, Values]) -> _Sorted:
    general, scoped, language = defaultdict(list), [], get_language()
    for key in sorted(records):
        values = records[key]
        holiday = _holiday(values, language)
        if holiday.for_some:
            scoped.append((values, holiday))
        else:
            general[values["calendar"] or EXCHANGE].append(holiday)
    return _Sorted({code: tuple(holidays) for code, holidays in general.items()}, scoped)


def _calendar(snapshot: Snapshot, code: str, holidays: tuple[Holiday, ...]) -> Calendar:
    record = snapshot.records(CALENDAR).get(code)
    weekend = record["weekend"] if record else Weekend.SATURDAY_SUNDAY
    until = record["known_until"] if record else None

    def build() -> Calendar:
        days = frozenset(number for number, name in enumerate(WEEKDAYS) if name in weekend)
        known = _known_years(code, holidays, until)
        return shared(Calendar(holidays, days, code=code, known_years=known))

    return _kept(snapshot, ("calendar", code, weekend, until), build)


def _known_years(code: str, holidays: tuple[Holiday, ...], until: int | None) -> frozenset[int] | None:
    """Yearly holidays go on for ever. Single dates speak only for their years, unless staff say otherwise."""
    closures = [each for each in holidays if not (each.opens or each.closes_at)]
    if until:
        return frozenset(range(EARLIEST.year, until + 1))
    if any(each.on is None for each in closures) or (code == EXCHANGE and not closures):
        return None
    # A list for one year often ends with the next New Year, which says nothing of the rest of that year.
    return frozenset(each.on.year for each in closures if each.on and (each.on.month, each.on.day) > (1, 7))


def _covers(scope: Values, product: Values) -> bool:
    if product["group"] in scope["groups"]:
        return True
    if scope["products"] or scope["groups"]:
        return product["family"] == scope["family"] and product["product_id"] in scope["products"]
    return bool(product["family"] == scope["family"])
