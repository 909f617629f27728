"""Contracts that are dated in years for which a calendar holds no holidays."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date

from django.utils.translation import gettext as _

from amendments.checks.finding import WARNING, Finding, Place, check
from amendments.contracts.listing import contracts_on
from products.contracts.calendars import calendar_name
from products.contracts.closures import consulted, year_spans
from products.contracts.dating import Datings
from products.contracts.listing import Contract
from products.declarations import CALENDAR, FAMILY, GROUP, HOLIDAY, LATER_RULE, PRODUCT, TERMS
from products.naming import first_few
from products.snapshot import Snapshot


@dataclass
class Shortfall:
    code: str
    name: str
    years: set[int] = field(default_factory=set)
    products: list[str] = field(default_factory=list)  # their keys

    @property
    def sentence(self) -> str:
        named = first_few(key.partition(":")[2] for key in self.products)
        message = _(
            "The calendar “%(calendar)s” does not hold the holidays of %(years)s, in which contracts of "
            "%(products)s are dated. Those dates may fall on a holiday. Add or import the missing years."
        )
        return message % {"calendar": self.name, "years": year_spans(self.years), "products": named}


def shortfalls(snapshot: Snapshot, keys: Collection[str] | None = None) -> list[Shortfall]:
    """By calendar, for the contracts that these products list on the snapshot's day."""
    datings = Datings(snapshot)
    calendars = datings.calendars
    limited = {code for code, each in calendars.named.items() if each.known_years is not None}
    if not limited:
        return []
    at_risk = {}
    for key, product in snapshot.among(PRODUCT, keys).items():
        if codes := limited & consulted(datings, product):
            at_risk[key] = codes
    found: dict[str, Shortfall] = {}
    for key, contracts in sorted(contracts_on(snapshot, list(at_risk)).items()):
        years = _years_of(contracts)
        for code in at_risk[key]:
            if missing := years - (calendars.named[code].known_years or set()):
                shortfall = found.setdefault(code, Shortfall(code, calendar_name(snapshot, code)))
                shortfall.years |= missing
                shortfall.products.append(key)
    return [found[code] for code in sorted(found)]


def _years_of(contracts: Iterable[Contract]) -> set[int]:
    years = set()
    for contract in contracts:
        years |= {day.year for day in vars(contract.expiry).values() if isinstance(day, date)}
    return years


@check(PRODUCT, CALENDAR, HOLIDAY, FAMILY, GROUP, TERMS, LATER_RULE)
def calendars_running_out(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    """One finding for each calendar and family, since hundreds of products may share the cause."""
    families = defaultdict(list)
    for place in places:
        families[place.values["family"]].append(place.key)
    for family, keys in families.items():
        for each in shortfalls(snapshot, keys):
            # Adding some of the missing years must not make the rest a new finding.
            about = repr((each.code, family, max(each.years)))
            kind = CALENDAR if each.code in snapshot.records(CALENDAR) else None
            key = each.code if kind else ""
            yield Finding("calendar-runs-out", WARNING, each.name, each.sentence, kind, key, about)
