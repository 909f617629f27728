"""The contracts whose first notice day falls in a month."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from datetime import date, timedelta
from itertools import pairwise

from dateutil.relativedelta import relativedelta

from amendments.contracts.calendar import Expiring, expiring_in, turns_between
from amendments.contracts.listing import contracts_on, market_state
from products.attributes import Values
from products.contracts.listing import Contract
from products.declarations import CONTRACT_DATES, FAMILY, GROUP, LATER_RULE, PRODUCT
from products.editions import per_edition
from products.snapshot import Snapshot
from products.versions import all_versions


def first_notices_in(first: date, family: str = "") -> list[Expiring]:
    """Each under the rules in force on its own day, or on the last trading day if that comes first."""
    return [each for each in _first_notices(first, market_state()) if family in ("", each.family)]


@per_edition(8)
def _first_notices(first: date, all_else_it_depends_on: Hashable) -> list[Expiring]:
    if not _are_ever_given():
        return []
    end = first + relativedelta(months=1)
    due = defaultdict(list)
    for product, contract in (*_while_listed(first, end), *_after_expiry(first)):
        if (day := contract.expiry.first_notice_day) and first <= day < end:
            due[day, product["family"]].append((product, contract))
    found = []
    for (day, code), pairs in sorted(due.items()):
        snapshot = Snapshot(day)
        name = FAMILY.titles(snapshot.records(FAMILY)).get(code, code)
        pairs.sort(key=lambda pair: pair[0]["product_id"])
        found.append(Expiring(day, code, name, snapshot, pairs))
    return found


def _are_ever_given() -> bool:
    """An exchange without first notice days should not wait for the listings."""
    for kind in (FAMILY, GROUP, PRODUCT, LATER_RULE, CONTRACT_DATES):
        field = "first_notice_day" if kind == CONTRACT_DATES else "first_notice_rule"
        if any(values.get(field) for _key, _start, _stop, values in all_versions(kind).values()):
            return True
    return False


def _while_listed(first: date, end: date) -> Iterator[tuple[Values, Contract]]:
    """The listed contracts stay the same from one expiry or change of the rulebook to the next."""
    days = {*turns_between(first, end), *(each.day + timedelta(1) for each in expiring_in(first)), end}
    for start, stop in pairwise(sorted(days)):
        snapshot = Snapshot(start)
        products = snapshot.records(PRODUCT)
        for key, contracts in contracts_on(snapshot).items():
            for contract in contracts:
                day = contract.expiry.first_notice_day
                if day and start <= day < stop and day <= contract.expiry.last_trading_day:
                    yield products[key], contract


def _after_expiry(first: date) -> Iterator[tuple[Values, Contract]]:
    """As for crude oil, whose notices begin when trading has ended."""
    for each in (*expiring_in(first - relativedelta(months=1)), *expiring_in(first)):
        for product, contract in each.contracts:
            if (day := contract.expiry.first_notice_day) and day > each.day:
                yield product, contract
