"""What an amendment does to contracts. Its Impact tab and its job both call `impact_of`."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any, NamedTuple

from amendments.contracts.listing import contracts_on
from amendments.timeline.standing import Comparison
from products.attributes import Values, plain
from products.contracts.hours import HoursIndex, zone_of
from products.contracts.listing import Contract
from products.contracts.prices import quotation_of
from products.declarations import (
    CALENDAR,
    CONTRACT_DATES,
    FAMILY,
    GROUP,
    HOLIDAY,
    HOURS,
    LATER_RULE,
    PRODUCT,
    TERMS,
)
from products.rules.expiries import Expiry
from products.rules.hours import Hours
from products.rules.periods import in_order
from products.snapshot import Snapshot

TROUBLE = "trouble"  # the contracts cannot be computed, and `new` says why
_DAYS = {
    "redated": "last_trading_day",
    "final": "final_settlement_day",
    "notice": "first_notice_day",
    "settlement": "settlement_day",
}
_TRADED_BY = (
    "contract_size",
    "tick",
    "point_value",
    "tick_value",
    "currency",
    "last_day_close",
    "last_day_event",
)


class Effect(NamedTuple):
    change: str  # "added", "ended", one of `_DAYS`, "product", "hours" or `TROUBLE`
    about: str  # a contract, or a field of the product or its hours
    old: str = ""
    new: str = ""


def affected_products(comparison: Comparison) -> list[str]:
    keys, families, groups = set(comparison.of(PRODUCT)), set(), set(comparison.of(GROUP))
    for each in comparison.differences:
        for values in filter(None, (each.old, each.new)):
            if each.kind is FAMILY:
                families.add(each.key)
            elif each.kind in (LATER_RULE, CONTRACT_DATES) and values["product_id"]:
                keys.add(PRODUCT.key_for(values))
            elif each.kind == LATER_RULE and values["group"]:
                groups.add(values["group"])
            elif each.kind == CALENDAR:
                families.update(comparison.after.records(FAMILY))
            elif each.kind in (HOURS, HOLIDAY) and (values["groups"] or values["products"]):
                groups.update(values["groups"])
                keys.update(f"{values['family']}:{product}" for product in values["products"])
            elif each.kind in (TERMS, LATER_RULE, HOURS, HOLIDAY):
                families.update([values["family"]] if values["family"] else comparison.after.records(FAMILY))
    for field, among in (("family", families), ("group", groups)):
        keys.update(comparison.after.where(PRODUCT, field, among) if among else ())
    return sorted(keys)


def impact_of(comparison: Comparison, keys: list[str]) -> dict[str, list[Effect]]:
    """By product, for those of `keys` on which the amendment has any effect."""
    before, after = comparison.before, comparison.after
    old, new = contracts_on(before, keys), contracts_on(after, keys)
    old_hours, new_hours = HoursIndex(before), HoursIndex(after)
    impact = {}
    for key in keys:
        if key in new.troubles:
            effects = [Effect(TROUBLE, "", new=new.troubles[key])]
        else:
            effects = list(_contract_effects(old.get(key, ()), new.get(key, ())))
        if (was := before.get(PRODUCT, key)) and (now := after.get(PRODUCT, key)):
            effects += _field_effects("product", was, now, _TRADED_BY)
            old_units, new_units = _units(before, was), _units(after, now)
            effects += _field_effects("product", old_units, new_units, tuple(new_units))
            if (hours := old_hours.of(was)) != (later := new_hours.of(now)):
                names = tuple(each.name for each in fields(Hours))
                effects += _field_effects("hours", vars(hours or Hours()), vars(later or Hours()), names)
        if effects:
            impact[key] = effects
    return impact


def _units(snapshot: Snapshot, product: Values) -> Values:
    """As they hold for it, from whichever level."""
    return {"price_unit": quotation_of(snapshot, product).unit, "time_zone": zone_of(snapshot, product)}


def grouped(impact: Mapping[str, list[Effect]]) -> list[dict[str, Any]]:
    """Products of a family that fare alike, together. As JSON, for a job's result."""
    alike = defaultdict(list)
    for key, effects in sorted(impact.items()):
        family, _, product_id = key.partition(":")
        alike[family, tuple(effects)].append(product_id)
    return [
        {"family": family, "products": products, "effects": [list(effect) for effect in effects]}
        for (family, effects), products in alike.items()
    ]


def _contract_effects(before: tuple[Contract, ...], after: tuple[Contract, ...]) -> Iterator[Effect]:
    old, new = ({each.expiry.month: each.expiry for each in side} for side in (before, after))
    for month in sorted(old.keys() | new.keys(), key=in_order):
        if month not in old:
            yield Effect("added", month, new=plain(new[month].last_trading_day))
        elif month not in new:
            yield Effect("ended", month, plain(old[month].last_trading_day))
        elif old[month] != new[month]:
            yield from _moved_days(old[month], new[month])


def _moved_days(old: Expiry, new: Expiry) -> Iterator[Effect]:
    settles_on_last_day = all(each.final_settlement_day == each.last_trading_day for each in (old, new))
    for change, name in _DAYS.items():
        was, now = getattr(old, name), getattr(new, name)
        if was != now and not (change == "final" and settles_on_last_day):
            yield Effect(change, old.month, plain(was) or "", plain(now) or "")


def _field_effects(change: str, old: Values, new: Values, names: tuple[str, ...]) -> list[Effect]:
    def text(value: Any) -> str:
        return " ".join(map(str, sorted(value))) if isinstance(value, frozenset) else value or ""

    return [
        Effect(change, name, text(old[name]), text(new[name])) for name in names if old[name] != new[name]
    ]
