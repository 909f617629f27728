"""The contracts that products list on a day."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple, NoReturn

from products.attributes import Values
from products.contracts.changeovers import Changeover
from products.contracts.dating import Dating, Datings
from products.contracts.earlier_terms import Era
from products.rules.carrying_over import Stage, listed_after
from products.rules.expiries import Expiry, ending_on
from products.rules.figures import RuleError
from products.rules.schedule import DECIDED as DECIDED
from products.snapshot import Snapshot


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


@dataclass
class _Listing:
    """What some products have in common: their expiries, or why they have none."""

    expiries: list[Expiry] | None = None
    trouble: str = ""
    by_size: dict[str | None, tuple[Contract, ...]] = field(default_factory=dict)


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
    datings, found = Datings(snapshot), Listed()
    alike: dict[Hashable, _Listing] = {}
    by_dating: dict[Hashable, _Listing] = {}  # many groups differ in nothing that dates a contract
    for key, product in products.items():
        eras, done = earlier.get(key, ()), adjusted.get(key)
        changes = changed.get(key, ()) if changed else ()
        # All that the list depends on. An adjusted product shares its list with no other.
        likeness = datings.likeness(product), eras, changes, done and key
        if (listing := alike.get(likeness)) is None:
            listing = _Listing()
            try:
                dating = datings.of(product)
                listing = by_dating.setdefault((dating, *likeness[1:]), listing)
                if listing.expiries is None:
                    expiries = _expiries(snapshot.on, dating, payouts, eras, changes, done)
                    listing.expiries = [each for each in expiries if each.last_trading_day < ending_before]
            except RuleError as error:
                listing.trouble = str(error)
            alike[likeness] = listing
        if listing.expiries is None:
            found.troubles[key] = listing.trouble
            continue
        size = product["contract_size"]
        if size not in listing.by_size:
            standard = Decimal(size) if size else None, 0
            altered = done.contracts if done else {}
            contracts = [Contract(each, *altered.get(each.month, standard)) for each in listing.expiries]
            listing.by_size[size] = tuple(contracts)
        found[key] = listing.by_size[size]
    return found


def _expiries(
    day: date,
    dating: Dating | None,
    payouts: Mapping[str, frozenset[date]],
    eras: tuple[Era, ...],
    changes: tuple[Changeover, ...],
    adjusted: Adjustments | None,
) -> list[Expiry]:
    def stage(end: date, held: Dating) -> Stage:
        rule = held.rule
        if held.barring_share:
            rule = rule._replace(payouts=payouts.get(held.barring_share, frozenset()))
        return Stage(end, held.terms, rule, held.calendar)

    if dating is None:
        return []
    now = stage(date.max, dating)
    expiries = listed_after(day, [*(stage(each.day, each.former) for each in changes), now], eras)
    if not (adjusted and adjusted.last_day):
        return expiries
    end = now.calendar.on_or_before(adjusted.last_day)  # it may have been closed since it was decided
    changed_today = bool(changes) and changes[-1].day == day
    if day > (adjusted.last_day if changed_today else end):
        return []
    return [
        each if each.last_trading_day <= end else ending_on(each.month, end, now.rule, now.calendar, DECIDED)
        for each in expiries
        if each.month in adjusted.contracts
    ]
