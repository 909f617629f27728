"""The dividend futures' contracts that have reached their last trading day."""

from collections.abc import Collection, Hashable
from datetime import date, timedelta
from typing import NamedTuple

from amendments.contracts.calendar import turns_between
from amendments.contracts.listing import contracts_on, market_state
from products import clock
from products.attributes import Values
from products.contracts.calendars import Calendars
from products.declarations import FAMILY, PRODUCT
from products.editions import per_edition
from products.rules.dividends import period
from products.rules.expiries import Expiry
from products.snapshot import Snapshot
from products.versions import all_versions


class DividendContract(NamedTuple):
    key: str
    product: Values
    expiry: Expiry
    ruled_on: date  # the day whose rules it settles by
    first_day: date  # of the period

    def __str__(self) -> str:
        return f"{self.product['product_id']} {self.expiry.month}"

    @property
    def period(self) -> tuple[date, date]:
        return self.first_day, self.expiry.final_settlement_day

    @property
    def ended_before_its_year(self) -> bool:
        """A corporate action can bring that about. The rules give no price for it."""
        return self.expiry.final_settlement_day.year < int(self.expiry.month[:4])


def dividend_contract(
    key: str, product: Values, expiry: Expiry, day: date, calendars: Calendars
) -> DividendContract:
    first_day, _last = period(expiry.final_settlement_day, calendars.of(product), expiry.month)
    return DividendContract(key, product, expiry, day, first_day)


def dividend_futures() -> dict[str, date]:
    """Those of all times, each with the day on which it was first listed."""
    families = {each.key for each in all_versions(FAMILY).values() if each.values["on_dividends"]}
    found: dict[str, date] = {}
    if families:
        for key, start, _end, product in all_versions(PRODUCT).values():
            if product["family"] in families:
                found[key] = min(start, found.get(key, start))
    return found


def expired_contracts() -> dict[str, dict[str, DividendContract]]:
    """Up to and including today, by product key and month."""
    return _expired(clock.today(), market_state())


@per_edition(4)
def _expired(today: date, all_else_it_depends_on: Hashable) -> dict[str, dict[str, DividendContract]]:
    """Visits only the days on which a contract ends or the rules turn."""
    futures = dividend_futures()
    found: dict[str, dict[str, DividendContract]] = {}
    if not futures:
        return found
    turns = turns_between(min(futures.values()), today + timedelta(1))
    days = {day for day, keys in turns.items() if keys is None or not keys.isdisjoint(futures)}
    while days and (day := min(days)) <= today:
        days.remove(day)
        days |= _note_expiries(Snapshot(day), futures, found)
    return found


def _note_expiries(
    snapshot: Snapshot, keys: Collection[str], found: dict[str, dict[str, DividendContract]]
) -> set[date]:
    """Adds the day's to `found`, and returns the days on which to look again."""
    day, calendars = snapshot.on, Calendars(snapshot)
    products, again = snapshot.among(PRODUCT, keys), set()
    for key, contracts in contracts_on(snapshot, keys).items():
        if not contracts or not snapshot.records(FAMILY)[products[key]["family"]]["on_dividends"]:
            continue
        later = []
        for expiry, _size, _version in contracts:
            if expiry.last_trading_day > day:
                later.append(expiry.last_trading_day)
            else:
                contract = dividend_contract(key, products[key], expiry, day, calendars)
                found.setdefault(key, {})[expiry.month] = contract
        again.add(min(later, default=day + timedelta(1)))
    return again
