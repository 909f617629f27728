"""The expiry rules and calendars that held before a recent change.

A change cannot reach into the past: what had expired stays expired, and what still traded keeps a last day.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from datetime import date, timedelta
from typing import NamedTuple

from products.attributes import Values
from products.contracts.calendars import Calendars
from products.declarations import FAMILY, GROUP, HOLIDAY, PRODUCT
from products.editions import per_edition
from products.rules.calendar import Calendar
from products.rules.expiries import ExpiryRule
from products.snapshot import Snapshot
from products.versions import all_versions

REACH = timedelta(50)  # no two rules put a month's last trading day further apart


class Changeover(NamedTuple):
    """What held for a product until the eve of `day`."""

    day: date
    rule: ExpiryRule
    calendar: Calendar
    barring_share: str


def barring_share(product: Values) -> str:
    """The share whose payouts can move the product's last trading day, if there is one."""
    return str(product["underlying"]) if product["dividend_bars_exercise"] else ""


def expiry_rule(snapshot: Snapshot, product: Values) -> ExpiryRule | None:
    """The product's exception, else its group's, else the family's rule."""
    family = snapshot.records(FAMILY).get(product["family"])
    if family is None:  # only in a draft that cannot be approved
        return None
    group = snapshot.records(GROUP).get(product["group"])
    days = next(
        each["settlement_days"]
        for each in (product, group, family)
        if each and each["settlement_days"] is not None
    )
    last_day = (group and group["expiry_rule"]) or family["expiry_rule"]
    usual = ExpiryRule(last_day, settlement_days=days, is_option=family["instrument"] == "option")
    return usual._replace(days_before=family["days_before"]) if family["days_before"] else usual


@per_edition(2)
def changeover_days() -> frozenset[date]:
    """The days from which some product's last trading days may fall differently."""
    days = set()
    for kind in (FAMILY, GROUP, HOLIDAY):
        for version in all_versions(kind).values():
            days |= {version.valid_from, version.valid_to}
    products = all_versions(PRODUCT).values()
    ended = {(each.key, each.valid_to): each.values for each in products}
    for key, start, _end, new in products:
        old = ended.get((key, start))
        if old and (old["group"], barring_share(old)) != (new["group"], barring_share(new)):
            days.add(start)
    return frozenset(days)


def changeovers(snapshot: Snapshot, products: Mapping[str, Values]) -> dict[str, tuple[Changeover, ...]]:
    """Oldest first, for the products whose rule or calendar was lately another. On most days, none."""
    days = {day for day in changeover_days() if snapshot.on - REACH < day <= snapshot.on}
    if any(snapshot.laid_over(kind) for kind in (FAMILY, GROUP, HOLIDAY, PRODUCT)):
        days.add(snapshot.on)
    found: dict[str, tuple[Changeover, ...]] = defaultdict(tuple)
    for day in sorted(days):
        for key, changeover in _changed_since(day, snapshot, products).items():
            found[key] += (changeover,)
    return dict(found)


def _changed_since(day: date, snapshot: Snapshot, products: Mapping[str, Values]) -> dict[str, Changeover]:
    eve = Snapshot(day - timedelta(1), snapshot.known_at)
    old_calendars, new_calendars = Calendars(eve), Calendars(snapshot)
    alike: dict[Hashable, Changeover | None] = {}
    found = {}
    for key, was in eve.among(PRODUCT, products.keys()).items():
        now = products[key]
        likeness = _likeness(was, old_calendars), _likeness(now, new_calendars)
        if likeness not in alike:
            rule, calendar, share = expiry_rule(eve, was), old_calendars.of(was), barring_share(was)
            current = expiry_rule(snapshot, now), new_calendars.of(now), barring_share(now)
            alike[likeness] = None
            if rule and (rule, calendar, share) != current:
                alike[likeness] = Changeover(day, rule, calendar, share)
        if changeover := alike[likeness]:
            found[key] = changeover
    return found


def _likeness(product: Values, calendars: Calendars) -> Hashable:
    return product["family"], product["group"], barring_share(product), calendars.likeness(product)
