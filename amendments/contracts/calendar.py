"""The contracts whose last trading day falls in a month."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from functools import cached_property

from dateutil.relativedelta import relativedelta
from django.utils.text import slugify
from django.utils.translation import gettext as _

from amendments.contracts.ics import Event, write_calendar
from amendments.contracts.listing import contracts_on, described_with_its_end, market_state
from amendments.csv_files import to_csv
from amendments.market_data.adjustments import Adjustment
from products import clock
from products.attributes import Values
from products.contract_fields import contract_name
from products.contracts.changeovers import DATING_KINDS, REACH, changeover_days
from products.contracts.hours import Timetables
from products.contracts.listing import Contract
from products.declarations import FAMILY, PRODUCT, TERMS
from products.editions import per_edition
from products.kinds import Kind
from products.rules.periods import MONTH, contract_at, period_of
from products.snapshot import Snapshot
from products.versions import all_versions


@dataclass
class Expiring:
    """One family on one day."""

    day: date
    family: str
    name: str
    snapshot: Snapshot
    contracts: list[tuple[Values, Contract]] = field(default_factory=list)

    @cached_property
    def product_ids(self) -> str:
        return " ".join(dict.fromkeys(product["product_id"] for product, _contract in self.contracts))

    @cached_property
    def names(self) -> str:
        """The product IDs, each with its contract unless that is this month's."""
        names, usual = [], contract_at(self.day, MONTH)
        for product, contract in self.contracts:
            month = contract.expiry.month
            names.append(product["product_id"] + ("" if month == usual else f" ({contract_name(month)})"))
        return (", " if any("(" in name for name in names) else " ").join(names)

    @cached_property
    def moved(self) -> list[tuple[str, str]]:
        """Each reason for which contracts were moved to this day, and for which products, if not for all."""
        products = defaultdict(list)
        for product, contract in self.contracts:
            products[contract.expiry.shifted_for].append(product["product_id"])
        return [(why, " ".join(ids) if len(products) > 1 else "") for why, ids in products.items() if why]


def expiring_in(first: date, family: str = "") -> list[Expiring]:
    """Each under the rules in force on its own day."""
    found, _troubles = _expiring(first, market_state())
    return [each for each in found if family in ("", each.family)]


def troubles_in(first: date, family: str = "") -> dict[str, str]:
    """The cause, for each product that the month's calendar may lack."""
    _found, troubles = _expiring(first, market_state())
    return {key: cause for key, cause in troubles.items() if family in ("", key.partition(":")[0])}


@per_edition(8)
def _expiring(first: date, all_else_it_depends_on: Hashable) -> tuple[list[Expiring], dict[str, str]]:
    end = first + relativedelta(months=1)
    due: dict[tuple[date, str], dict[str, dict[str, tuple[Values, Contract]]]] = defaultdict(dict)
    troubles: dict[str, str] = {}
    # A change early in the next month can cut a contract short, so that it ends in this one.
    later = [day for day in changeover_days() if end <= day < end + REACH]
    turns = turns_between(first, end) | dict.fromkeys(later)
    while turns:
        start = min(turns)
        keys = turns.pop(start)
        for (day, _family), by_key in due.items():
            # From this turn on, what was worked out for these products no longer holds.
            if day >= start and keys is None:
                by_key.clear()
            elif day >= start and keys:
                for key in keys:
                    by_key.pop(key, None)
        snapshot = Snapshot(start)
        listed, products = contracts_on(snapshot, keys), snapshot.among(PRODUCT, keys)
        if start < end:
            troubles |= listed.troubles
        for key, contracts in listed.items():
            for contract in contracts:
                if first <= (day := contract.expiry.last_trading_day) < end:
                    by_month = due[day, products[key]["family"]].setdefault(key, {})
                    by_month[contract.expiry.month] = products[key], contract
            if again := _next_listing(contracts, start, end):
                concerned = turns.setdefault(again, set())
                if concerned is not None:
                    concerned.add(key)
    found = []
    for (day, code), by_key in sorted(due.items()):
        if by_key:
            snapshot = Snapshot(day)
            pairs = [pair for key in sorted(by_key) for pair in by_key[key].values()]
            name = FAMILY.titles(snapshot.records(FAMILY)).get(code, code)
            found.append(Expiring(day, code, name, snapshot, pairs))
    return found, troubles


def _next_listing(contracts: tuple[Contract, ...], day: date, end: date) -> date | None:
    """The day on which to look again, if a contract that is not listed yet may expire before `end`."""
    if not contracts:
        return None
    furthest = contracts[-1].expiry
    if period_of(furthest.month) == MONTH and furthest.last_trading_day >= end:
        return None
    days = [each.expiry.last_trading_day + timedelta(1) for each in contracts]
    return min((each for each in days if day < each < end), default=None)


def turns_between(first: date, end: date) -> dict[date, set[str] | None]:
    """The days from which contracts are listed differently, with the products concerned; None for all."""
    turns = defaultdict(set)
    adjusted = Adjustment.objects.filter(ex_date__gt=first, ex_date__lt=end).values_list("ex_date", "product")
    for day, key in (*adjusted, *_changes(PRODUCT, first, end)):
        turns[day].add(key)
    rules = [day for kind in (*DATING_KINDS, TERMS) for day, _key in _changes(kind, first, end)]
    return {**turns, **dict.fromkeys([first, *rules])}


def _changes(kind: Kind, first: date, end: date) -> list[tuple[date, str]]:
    versions = all_versions(kind).values()
    return [
        (day, key) for key, start, stop, _values in versions for day in (start, stop) if first < day < end
    ]


def as_csv(
    expiring: list[Expiring], troubles: Mapping[str, str] | None = None, notices: Sequence[Expiring] = ()
) -> bytes:
    """One row for a contract, even if both its days fall in the month."""
    rows, met = [], set()
    for each in (*expiring, *notices):
        timetables = Timetables(each.snapshot)
        for product, contract in each.contracts:
            if (which := (each.family, product["product_id"], contract.expiry.month)) not in met:
                met.add(which)
                named = {name: product[name] for name in ("family", "product_id", "name")}
                rows.append(named | described_with_its_end(contract, timetables.of(product)))
    for key, cause in sorted((troubles or {}).items()):
        family, _colon, product_id = key.partition(":")
        rows.append({"family": family, "product_id": product_id, "name": "", "problem": cause})
    header = list(rows[0] | rows[-1]) if rows else ["family", "product_id", "name"]
    return to_csv(header, [[row.get(name, "") for name in header] for row in rows])


def _unusual_ends(expiring: Expiring) -> dict[tuple[datetime, str], list[str]]:
    """Product IDs by when their trading ends: in a zone of their own, early, or on the next day."""
    timetables, day, found = Timetables(expiring.snapshot), expiring.day, defaultdict(list)
    for product, contract in expiring.contracts:
        timetable, month = timetables.of(product), contract.expiry.month
        moment = timetable.trading_ends(month, day)
        if moment and (timetable.own_zone or timetable.calendar.early_close(day) or moment.date() != day):
            found[moment, f"{timetable.close(month, day)} {timetable.zone}"].append(product["product_id"])
    return found


def as_icalendar(
    expiring: list[Expiring],
    host: str,
    troubles: Mapping[str, str] | None = None,
    notices: Sequence[Expiring] = (),
) -> bytes:
    events, now = [], clock.now()
    for each in expiring:
        uid, family = f"{each.family}-{each.day}", {"family": each.name}
        summary = _("Last trading day: %(family)s") % family
        events.append(Event(f"{uid}@{host}", now, each.day, summary, each.names))
        for (moment, close), product_ids in _unusual_ends(each).items():
            summary = _("Trading ends: %(family)s") % family
            products = f"{' '.join(dict.fromkeys(product_ids))}\n{close}"
            events.append(
                Event(f"{uid}-{slugify(close)}@{host}", now, moment.astimezone(UTC), summary, products)
            )
    for each in notices:
        summary = _("First notice day: %(family)s") % {"family": each.name}
        events.append(
            Event(f"{each.family}-{each.day}-first-notice@{host}", now, each.day, summary, each.names)
        )
    for key, cause in sorted((troubles or {}).items()):
        summary = f"{_('Contracts cannot be computed')}: {key.partition(':')[2]}"
        events.append(Event(f"{key}-trouble@{host}", now, clock.today(), summary, cause))
    return write_calendar(events)
