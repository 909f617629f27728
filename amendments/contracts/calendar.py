"""The contracts whose last trading day falls in a month."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise

from dateutil.relativedelta import relativedelta
from django.db.models import Count, Max
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from amendments.contracts.listing import contracts_on, described
from amendments.corporate_actions.models import Adjustment
from amendments.imports.tables.writing import to_csv
from amendments.market_data.models import Dividend
from amendments.models import Amendment
from products import clock
from products.attributes import Values
from products.contracts.hours import HoursIndex
from products.contracts.listing import Contract
from products.declarations import FAMILY, PRODUCT
from products.editions import per_edition
from products.snapshot import Snapshot


@dataclass
class Expiring:
    """One family on one day."""

    day: date
    family: str
    name: str
    snapshot: Snapshot
    contracts: list[tuple[Values, Contract]] = field(default_factory=list)

    @property
    def product_ids(self) -> str:
        return " ".join(dict.fromkeys(product["product_id"] for product, _contract in self.contracts))


def expiring_in(first: date, family: str = "") -> list[Expiring]:
    """Each under the rules in force on its own day."""
    adjustments = Adjustment.objects.aggregate(Count("pk"), Max("pk"))
    dividends = Dividend.history.aggregate(Max("history_id"), Max("history_date"))
    return _expiring(first, family, (get_language(), *adjustments.values(), *dividends.values()))


@per_edition(8)
def _expiring(first: date, family: str, all_else_it_depends_on: Hashable) -> list[Expiring]:
    end = first + relativedelta(months=1)
    turns = (
        Amendment.objects.approved()
        .filter(effective__gt=first, effective__lt=end)
        .values_list("effective", flat=True)
    )
    found: dict[tuple[date, str], Expiring] = {}
    for start, stop in pairwise(sorted({first, end, *turns})):
        snapshot = Snapshot(start)
        products = snapshot.where(PRODUCT, "family", [family]) if family else snapshot.records(PRODUCT)
        due = defaultdict(list)
        for key, contracts in sorted(contracts_on(snapshot, list(products) if family else None).items()):
            for contract in contracts:
                if contract.expiry.last_trading_day >= stop:
                    break
                due[contract.expiry.last_trading_day, products[key]["family"]].append(
                    (products[key], contract)
                )
        for (day, code), pairs in due.items():
            found[day, code] = Expiring(
                day, code, FAMILY.title(snapshot.records(FAMILY)[code]), snapshot, pairs
            )
    return [found[key] for key in sorted(found)]


def as_csv(expiring: list[Expiring]) -> bytes:
    rows = []
    for each in expiring:
        hours = HoursIndex(each.snapshot)
        for product, contract in each.contracts:
            named = {name: product[name] for name in ("family", "product_id", "name")}
            rows.append(named | described(contract, product, hours.of(product)))
    return to_csv(
        list(rows[0]) if rows else ["family", "product_id", "name"], [list(row.values()) for row in rows]
    )


def as_icalendar(expiring: list[Expiring], host: str) -> bytes:
    import icalendar

    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//amendment-portal//expiry calendar//EN")
    calendar.add("version", "2.0")
    for each in expiring:
        event = icalendar.Event()
        event.add("uid", f"{each.family}-{each.day}@{host}")
        event.add("dtstamp", clock.now())
        event.add("dtstart", each.day)
        event.add("summary", _("Last trading day: %(family)s") % {"family": each.name})
        event.add("description", each.product_ids)
        calendar.add_component(event)
    return bytes(calendar.to_ical())
