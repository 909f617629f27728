"""Checks of products."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from amendments.checks.finding import Finding, Place, changing, check, nothing_else
from amendments.checks.trading_hours import trading_phases as trading_phases
from products.attributes import plain
from products.contracts.prices import point_value_of, quotation_of
from products.declarations import ADJUSTMENT_RULES, GROUP, PRODUCT
from products.markets import doubt_about_market, markets_of
from products.snapshot import Snapshot


def _groups(snapshot: Snapshot) -> str:
    return repr(sorted(snapshot.records(GROUP).items()))


@check(PRODUCT, GROUP, given=_groups)
def against_the_group(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    groups = snapshot.records(GROUP)
    for place in places:
        if not (group := groups.get(place.values["group"])):
            continue
        market, currency = place.values["cash_market"], place.values["currency"]
        if market and group["cash_markets"] and market not in group["cash_markets"]:
            message = _("Its cash market is %(own)s, but that of group %(code)s is %(usual)s.")
            yield place.warning(
                "cash-market",
                message % {**group, "own": market, "usual": " / ".join(group["cash_markets"])},
                market,
            )
        if currency and group["currency"] and currency != group["currency"]:
            message = _("Its currency is %(own)s, but that of group %(code)s is %(currency)s.")
            yield place.warning("currency", message % {**group, "own": currency}, currency)


@check(PRODUCT, given=nothing_else)
def market_codes(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    for place in places:
        for code in markets_of(place.values):
            if doubt := doubt_about_market(code):
                yield place.warning("market-code", doubt, code)


@check(PRODUCT, given=nothing_else)
def unspecified(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    for place in places:
        lacking = [name for name in ("tick", "currency") if not place.values[name]]
        if not (place.values["contract_size"] or place.values["point_value"]):
            lacking.append("contract_size")
        if lacking:
            labels = ", ".join(str(PRODUCT.attributes[name].label) for name in lacking)
            yield place.warning("unspecified", _("Not stated yet: %(fields)s.") % {"fields": labels})


@check(PRODUCT, reaches_others=changing())
def one_id_in_two_families(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    holders = defaultdict(list)
    for place in places:
        holders[place.values["product_id"]].append(place)
    for product_id, found in holders.items():
        if len(found) > 1:
            families = ", ".join(sorted(place.values["family"] for place in found))
            message = _("The product ID %(id)s is used in several families: %(families)s.") % {
                "id": product_id,
                "families": ", ".join(
                    sorted(snapshot.show(PRODUCT, each.values, "family") for each in found)
                ),
            }
            yield max(found, key=lambda place: place.key).warning("product-id", message, families)


@check(PRODUCT, GROUP, given=_groups)
def tick_values(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    for place in places:
        product = place.values
        if not (product["tick"] and product["tick_value"]):
            continue
        if per_point := point_value_of(product, quotation_of(snapshot, product)):
            right = product["currency"], plain(Decimal(product["tick"]) * per_point)
            given = product["tick_currency"] or product["currency"], product["tick_value"]
            if given != right:
                message = wrong_tick_value(product["tick"], plain(per_point), right, given)
                yield place.warning("tick-value", message, given)


def wrong_tick_value(tick: str, per_point: str, right: tuple[str, str], given: tuple[str, str]) -> str:
    words = {
        "tick": tick,
        "point": f"{right[0]} {per_point}",
        "right": " ".join(right),
        "given": " ".join(given),
    }
    return _("A tick of %(tick)s × %(point)s is worth %(right)s, not %(given)s.") % words


@check(
    PRODUCT, ADJUSTMENT_RULES, given=lambda snapshot: repr(sorted(snapshot.records(ADJUSTMENT_RULES).items()))
)
def ticks_lost_in_rounding(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    rules = snapshot.records(ADJUSTMENT_RULES)
    for place in places:
        family, tick = place.values["family"], place.values["tick"]
        own = rules.get(f"{family}:{place.values['group']}") or rules.get(family)
        if own and tick and len(tick.partition(".")[2]) > own["price_decimals"]:
            message = _(
                "Its tick is %(tick)s, but its adjustment rules round prices to %(decimals)d decimals."
            )
            words = {"tick": snapshot.show(PRODUCT, place.values, "tick"), "decimals": own["price_decimals"]}
            yield place.warning("tick-rounded", message % words, (tick, own["price_decimals"]))
