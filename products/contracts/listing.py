"""The contracts that products list on a day."""

from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from operator import itemgetter
from typing import NamedTuple, NoReturn

from products.attributes import Values
from products.contracts.calendars import Calendars
from products.contracts.changeovers import Changeover, barring_share, expiry_rule
from products.contracts.earlier_terms import Era, terms_of
from products.declarations import TERMS
from products.rules.calendar import Calendar
from products.rules.expiries import Expiry, ExpiryRule, cut_short, ending_on, expiry, front_month, listed
from products.rules.figures import RuleError
from products.snapshot import Snapshot

DECIDED = "decided"  # why a last trading day moved, where a corporate action set it
_LISTED_BY = itemgetter("family", "group", "max_term", "settlement_days")


class Contract(NamedTuple):
    expiry: Expiry
    size: Decimal | None
    version: int = 0


@dataclass
class Adjustments:
    """What corporate actions have done to one product."""

    contracts: dict[str, tuple[Decimal | None, int]] = field(default_factory=dict)  # month → size, version
    last_day: date | None = None  # no contract trades beyond it, and none is added


class Listed(dict[str, tuple[Contract, ...]]):
    """Contracts by product key. A product whose contracts cannot be computed is in `troubles` instead."""

    def __init__(self) -> None:
        super().__init__()
        self.troubles: dict[str, str] = {}  # the cause, as a sentence

    def __missing__(self, key: str) -> NoReturn:
        """So that nobody takes such a product for one without contracts."""
        if key in self.troubles:
            raise RuleError(self.troubles[key])
        raise KeyError(key)


def list_contracts(
    snapshot: Snapshot,
    products: Mapping[str, Values],
    earlier: Mapping[str, tuple[Era, ...]],
    adjusted: Mapping[str, Adjustments],
    payouts: Mapping[str, frozenset[date]],
    ending_before: date = date.max,
    changed: Mapping[str, tuple[Changeover, ...]] | None = None,
) -> Listed:
    """Each product's contracts. Most products list the same ones, so each distinct list is made once."""
    calendars = Calendars(snapshot)
    found = Listed()
    listings: dict[Hashable, list[Expiry] | RuleError] = {}
    sized: dict[Hashable, tuple[Contract, ...]] = {}
    for key, product in products.items():
        barred = payouts.get(product["underlying"]) if product["dividend_bars_exercise"] else None
        eras, done = earlier.get(key, ()), adjusted.get(key)
        changes = changed.get(key, ()) if changed else ()
        # All that the list depends on. An adjusted product shares its list with no other.
        likeness = _LISTED_BY(product), calendars.likeness(product), barred, eras, changes, done and key
        size = product["contract_size"]
        contracts = sized.get((likeness, size))
        if contracts is None:
            if likeness not in listings:
                try:
                    expiries = _expiries(
                        snapshot, product, calendars.of(product), payouts, eras, changes, done
                    )
                    listings[likeness] = [each for each in expiries if each.last_trading_day < ending_before]
                except RuleError as error:
                    listings[likeness] = error
            listing = listings[likeness]
            if isinstance(listing, RuleError):
                found.troubles[key] = str(listing)
                continue
            standard = Decimal(size) if size else None, 0
            altered = done.contracts if done else {}
            contracts = tuple([Contract(each, *altered.get(each.month, standard)) for each in listing])
            sized[likeness, size] = contracts
        found[key] = contracts
    return found


def _expiries(
    snapshot: Snapshot,
    product: Values,
    calendar: Calendar,
    payouts: Mapping[str, frozenset[date]],
    eras: tuple[Era, ...],
    changes: tuple[Changeover, ...],
    adjusted: Adjustments | None,
) -> list[Expiry]:
    def with_payouts(rule: ExpiryRule, share: str) -> ExpiryRule:
        return rule._replace(payouts=payouts.get(share, frozenset()))

    if (rule := expiry_rule(snapshot, product)) is None:
        return []
    day, rule = snapshot.on, with_payouts(rule, barring_share(product))
    # What had expired before a change is not listed again, even if the new rules would end it later.
    front, until_yesterday = "", None
    for change in changes:
        former = change._replace(rule=with_payouts(change.rule, change.barring_share))
        with suppress(RuleError):  # then nothing was listed before the change, which may be the mend
            front = max(front, front_month(former.day, former.rule, former.calendar))
            if former.day == day:
                until_yesterday = former
    all_terms = snapshot.records(TERMS)
    values = all_terms.get(f"{product['family']}:{product['max_term']}") or all_terms.get(product["family"])
    terms = terms_of(values) if values else None
    found = {each.month: each for each in listed(day, terms, rule, calendar, front)} if terms else {}
    other_terms = [era for era in eras if era[1] != terms]
    found |= _still_trading(day, other_terms, rule, calendar, front)
    if until_yesterday:
        old_rule, old_calendar = until_yesterday.rule, until_yesterday.calendar
        for month in _still_trading(day, eras, old_rule, old_calendar, front).keys() - found.keys():
            found[month] = expiry(month, rule, calendar)
            if found[month].last_trading_day < day:
                found[month] = cut_short(month, day, old_calendar, rule, calendar)
    expiries = [found[month] for month in sorted(found)]
    if not (adjusted and adjusted.last_day):
        return expiries
    end = calendar.on_or_before(adjusted.last_day)  # it may have been closed since it was decided
    if day > (adjusted.last_day if until_yesterday else end):
        return []
    return [
        each if each.last_trading_day <= end else ending_on(each.month, end, rule, calendar, DECIDED)
        for each in expiries
        if each.month in adjusted.contracts
    ]


def _still_trading(
    day: date, eras: Iterable[Era], rule: ExpiryRule, calendar: Calendar, front: str
) -> dict[str, Expiry]:
    """By month, what these terms had listed and has not expired."""
    found = {}
    for last_day, terms in eras:
        for each in listed(last_day, terms, rule, calendar):
            if each.last_trading_day >= day and each.month >= front:
                found[each.month] = each
    return found
