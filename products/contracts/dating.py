"""The rules that date each product's contracts: its own, else its group's, else its family's."""

from collections import defaultdict
from collections.abc import Hashable
from datetime import date
from operator import itemgetter
from typing import NamedTuple

from products.attributes import Values
from products.contracts.calendars import Calendars
from products.contracts.terms import terms_in_force
from products.declarations import CONTRACT_DATES, FAMILY, GROUP, LATER_RULE
from products.forms.date_rules import RULE_FIELDS
from products.rules.calendar import Calendar
from products.rules.expiries import ExpiryRule, NamedCalendars, Sentences, SetByHand
from products.rules.expiry_rules import as_rule
from products.rules.periods import first_day, in_order
from products.rules.terms import OwnTerms, Terms
from products.snapshot import Snapshot

_OWN = itemgetter("max_term", "settlement_days", *OwnTerms._fields, *RULE_FIELDS)


class Dating(NamedTuple):
    """All that one day's rulebook says about which contracts a product has, and when they end."""

    rule: ExpiryRule
    calendar: Calendar
    barring_share: str
    terms: Terms | None

    def dates_like(self, other: "Dating") -> bool:
        return self._replace(terms=other.terms) == other


def barring_share(product: Values) -> str:
    """The share whose payouts can move the product's last trading day, if there is one."""
    return str(product["underlying"]) if product["dividend_bars_exercise"] else ""


def set_by_hand(values: Values) -> SetByHand:
    days = [date.fromisoformat(values[name]) if values[name] else None for name in SetByHand._fields[1:]]
    return SetByHand(values["contract"], *days)


class Datings:
    """Works out each distinct dating once: most products share theirs."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot, self.calendars = snapshot, Calendars(snapshot)
        self._known: dict[Hashable, Dating | None] = {}
        self._later: dict[tuple[str, str, str], list[Values]] = defaultdict(list)
        self._by_hand: dict[tuple[str, str], list[SetByHand]] = defaultdict(list)
        for values in sorted(snapshot.records(LATER_RULE).values(), key=LATER_RULE.sort_key):
            self._later[values["family"], values["group"], values["product_id"]].append(values)
        for values in sorted(snapshot.records(CONTRACT_DATES).values(), key=CONTRACT_DATES.sort_key):
            self._by_hand[values["family"], values["product_id"]].append(set_by_hand(values))
        self._singled_out = {scope[-1] for scope in (*self._later, *self._by_hand)}

    def likeness(self, product: Values) -> Hashable:
        """Products that agree in this have the same dating."""
        return (
            self.calendars.likeness(product),
            _OWN(product),
            product["dividend_bars_exercise"] and product["underlying"],
            product["product_id"] in self._singled_out and product["product_id"],
        )

    def of(self, product: Values) -> Dating | None:
        """None without its family, which only a draft that cannot be approved can lack."""
        likeness = self.likeness(product)
        if likeness not in self._known:
            self._known[likeness] = self._dating(product)
        return self._known[likeness]

    def _dating(self, product: Values) -> Dating | None:
        family = self.snapshot.records(FAMILY).get(product["family"])
        if family is None:
            return None
        code = product["family"]
        levels = [(product, self._later.get((code, "", product["product_id"]), []))]
        if group := self.snapshot.records(GROUP).get(product["group"]):
            levels.append((group, self._later.get((code, product["group"], ""), [])))
        levels.append((family, self._later.get((code, "", ""), [])))
        usual, later = _sentences(levels), _later_sentences(levels)
        days = [level["settlement_days"] for level, _later in levels if level["settlement_days"] is not None]
        rule = ExpiryRule(
            usual.last_day,
            days_before=family["days_before"] or ExpiryRule().days_before,
            settlement_days=days[0],
            is_option=family["instrument"] == "option",
            final_settlement=usual.final_settlement,
            first_notice=usual.first_notice,
            later=later,
            by_hand=tuple(self._by_hand.get((code, product["product_id"]), ())),
            named=self._named_in([usual, *(sentences for _first, sentences in later)]),
        )
        terms = terms_in_force(self.snapshot, product)
        return Dating(rule, self.calendars.of(product), barring_share(product), terms)

    def _named_in(self, rules: list[Sentences]) -> NamedCalendars:
        codes: set[str] = set()
        for sentences in rules:
            for sentence in filter(None, sentences):
                codes.update(as_rule(sentence).calendar_names)
        named = self.calendars.named
        return tuple((code, named[code]) for code in sorted(codes) if code in named)


_Levels = list[tuple[Values, list[Values]]]  # the nearest first, each with its rules from a contract on


def _sentences(levels: _Levels, contract: str = "") -> Sentences:
    """Each rule from the nearest level that has one for this contract, or for the earliest."""
    stating = []
    for level, later in levels:
        for values in reversed(later):
            if contract and first_day(values["first_contract"]) <= first_day(contract):
                stating.append(values)
        stating.append(level)
    return Sentences(*(next((each[name] for each in stating if each[name]), "") for name in RULE_FIELDS))


def _later_sentences(levels: _Levels) -> tuple[tuple[str, Sentences], ...]:
    firsts: set[str] = set()
    for _level, later in levels:
        firsts.update(values["first_contract"] for values in later)
    if not firsts:
        return ()
    found, before = [], _sentences(levels)
    for first in sorted(firsts, key=in_order):
        sentences = _sentences(levels, first)
        if sentences != before:
            found.append((first, sentences))
        before = sentences
    return tuple(found)
