"""The expiry rules and calendars that held before a change.

A change cannot reach into the past: what had expired stays expired, and what still traded keeps a last day.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta

from django.utils.translation import get_language

from products.attributes import Values
from products.contract_fields import MOST_CONTRACTS
from products.contracts.dating import Dating, Datings, barring_share
from products.contracts.earlier_terms import daily_product_ids, listed_since
from products.declarations import CALENDAR, CONTRACT_DATES, FAMILY, GROUP, HOLIDAY, LATER_RULE, PRODUCT
from products.editions import per_edition
from products.forms.date_rules import RULE_FIELDS
from products.kinds import Kind
from products.snapshot import Snapshot
from products.versions import all_versions

# No change of calendar moves a last trading day further. A change of rule counts for ever: the new rule may
# end contracts months later, or give no day to some that trade for years yet.
REACH = timedelta(50)
# But a daily contract whose day is closed since is known only from what held before, until it ends.
DAILY_REACH = timedelta(2 * MOST_CONTRACTS)
DATING_KINDS = (FAMILY, GROUP, HOLIDAY, CALENDAR, LATER_RULE, CONTRACT_DATES)  # besides the product itself


@dataclass(frozen=True, eq=False)
class Changeover:
    """What held until the eve of `day`. Products that fare alike share one, so it compares by identity."""

    day: date
    former: Dating


@dataclass
class _Concerned:
    families: set[str] = field(default_factory=set)
    products: set[str] = field(default_factory=set)


@per_edition(2)
def changeover_days() -> frozenset[date]:
    """The days from which some product's last trading days may fall differently."""
    days = set(_rule_changes())
    for kind in DATING_KINDS:
        for version in all_versions(kind).values():
            days |= {version.valid_from, version.valid_to}
    for _key, day, old, new in _revisions(PRODUCT):
        if _differ(old, new, ("group", "calendars")) or barring_share(old) != barring_share(new):
            days.add(day)
    return frozenset(days)


def changeovers(snapshot: Snapshot, products: Mapping[str, Values]) -> dict[str, tuple[Changeover, ...]]:
    """Oldest first, for the products whose rule was once another, or whose calendar lately was."""
    found: dict[str, tuple[Changeover, ...]] = {}
    now = None
    for day, held in _formerly(snapshot, products):
        now = now or Datings(snapshot)
        shared: dict[tuple[int, int], Changeover | None] = {}
        for key in held.keys() & products.keys():
            former = held[key]
            following = found[key][0].former if key in found else now.of(products[key])
            pair = id(former), id(following)
            if pair not in shared:
                is_alike = following is None or former.dates_like(following)
                shared[pair] = None if is_alike else Changeover(day, former)
            if changeover := shared[pair]:
                found[key] = changeover, *found.get(key, ())
    # A product ID that returns after its delisting starts afresh.
    for key, since in listed_since(snapshot.on, found).items():
        found[key] = tuple(each for each in found[key] if each.day > since)
    return found


def _formerly(snapshot: Snapshot, products: Mapping[str, Values]) -> Iterator[tuple[date, dict[str, Dating]]]:
    """The days of changes, latest first, each with what held on its eve."""
    recent = {day for day in changeover_days() if snapshot.on - REACH < day <= snapshot.on}
    if any(snapshot.laid_over(kind) for kind in (PRODUCT, *DATING_KINDS)):
        recent.add(snapshot.on)
    for day in sorted(recent, reverse=True):
        eve = Snapshot(day - timedelta(1), snapshot.known_at)
        yield day, _datings(eve, products.keys())
    earlier = {day: each for day, each in _rule_changes().items() if day <= snapshot.on - REACH}
    families = {product["family"] for product in products.values()} if earlier else set()
    for_daily = {day for day in changeover_days() if snapshot.on - DAILY_REACH < day <= snapshot.on - REACH}
    ids = daily_product_ids() if for_daily else set()
    daily = [key for key, product in products.items() if product["product_id"] in ids] if ids else []
    for day in sorted(earlier.keys() | for_daily, reverse=True):
        held, concerned = {}, earlier.get(day, _Concerned())
        if concerned.families & families or any(key in products for key in concerned.products):
            held = _before_rule_change(day, get_language())
        if daily and day in for_daily:
            held = held | _of_daily_products(day, get_language())
        if held:
            yield day, held


@per_edition(512)
def _of_daily_products(day: date, language_of_the_holidays: str | None) -> dict[str, Dating]:
    eve = Snapshot(day - timedelta(1))
    return _datings(eve, eve.where(PRODUCT, "product_id", daily_product_ids()).keys())


@per_edition(512)
def _before_rule_change(day: date, language_of_the_holidays: str | None) -> dict[str, Dating]:
    eve, concerned = Snapshot(day - timedelta(1)), _rule_changes().get(day, _Concerned())
    in_families = eve.where(PRODUCT, "family", concerned.families) if concerned.families else {}
    return _datings(eve, {*concerned.products, *in_families})


def _datings(snapshot: Snapshot, keys: Collection[str]) -> dict[str, Dating]:
    products = snapshot.among(PRODUCT, keys)
    if not products:
        return {}
    datings = Datings(snapshot)
    return {key: dating for key, product in products.items() if (dating := datings.of(product))}


@per_edition(2)
def _rule_changes() -> dict[date, _Concerned]:
    found: dict[date, _Concerned] = defaultdict(_Concerned)
    for key, day, old, new in _revisions(FAMILY):
        if _differ(old, new, (*RULE_FIELDS, "days_before")):
            found[day].families.add(key)
    for _key, day, old, new in _revisions(GROUP):
        if _differ(old, new, RULE_FIELDS):
            found[day].families.add(new["family"])
    with_rules = _groups_with_rules()
    for key, day, old, new in _revisions(PRODUCT):
        moved = old["group"] != new["group"] and {old["group"], new["group"]} & with_rules
        if moved or _differ(old, new, RULE_FIELDS):
            found[day].products.add(key)
    for kind in (LATER_RULE, CONTRACT_DATES):
        for _key, start, end, values in all_versions(kind).values():
            for day in (start, end):
                if values["product_id"]:
                    found[day].products.add(f"{values['family']}:{values['product_id']}")
                else:
                    found[day].families.add(values["family"])
    return dict(found)


def _groups_with_rules() -> set[str]:
    """Those that have ever had a rule of their own."""
    codes = {each.values["group"] for each in all_versions(LATER_RULE).values()} - {""}
    for each in all_versions(GROUP).values():
        if any(each.values[name] for name in RULE_FIELDS):
            codes.add(each.key)
    return codes


def _revisions(kind: Kind) -> Iterator[tuple[str, date, Values, Values]]:
    """Each day on which a record's version took over from another, with the old and the new values."""
    versions = all_versions(kind).values()
    ended = {(each.key, each.valid_to): each.values for each in versions}
    for key, start, _end, new in versions:
        if old := ended.get((key, start)):
            yield key, start, old, new


def _differ(old: Values, new: Values, names: Collection[str]) -> bool:
    return any(old[name] != new[name] for name in names)
