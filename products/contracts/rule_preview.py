"""The next dates that a rule would give, for a record as its form stands."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple

from django.core.exceptions import ValidationError

from products.attributes import Values
from products.contracts.by_hand import DAYS
from products.contracts.calendars import Calendars
from products.contracts.dating import Datings
from products.contracts.terms import terms_in_force, terms_of
from products.declarations import FAMILY, GROUP, PRODUCT, TERMS
from products.forms.date_rules import RULE_FIELDS
from products.kinds import Kind
from products.rule_field import DECIDING, days_before_for
from products.rules.expiry_rules import Dated, DateRule, as_rule
from products.rules.periods import MONTH, contracts_from, first_day
from products.rules.terms import EVERY_MONTH, DatingError
from products.snapshot import Snapshot

SHOWN = 6
_YEAR = timedelta(366)
_SEARCHED = 12 * _YEAR


class Inherited(NamedTuple):
    rule: DateRule
    kind: Kind
    values: Values


class RulePreview:
    """`typed` lies over the record `key`, or over a new one. What cannot be read yet is left out."""

    def __init__(self, snapshot: Snapshot, kind: Kind, key: str, typed: Mapping[str, str]) -> None:
        self.kind = kind
        record = snapshot.get(kind, key) or kind.with_defaults({"expiry_rule": ""})
        self.values = record | _readable(snapshot, kind, typed)
        # The rules of a family or group are tried on a product that has none of its own.
        self.product = PRODUCT.with_defaults({})
        for name in ("family", "group", "product_id"):
            self.product[name] = self.values.get(name) or ""
        if kind in (FAMILY, GROUP):
            self.product[kind.name] = self.values["code"] or "?"
            snapshot = snapshot.overlaid({(kind, self.product[kind.name]): self.values})
        elif kind == PRODUCT:
            self.product = self.values
        else:
            self.product = snapshot.get(PRODUCT, PRODUCT.key_for(self.product)) or self.product
        self.snapshot, self.calendars = snapshot, Calendars(snapshot)
        self.terms = terms_in_force(snapshot, self.product)
        if kind == FAMILY and not key and (terms := _readable(snapshot, TERMS, typed)):
            self.terms = terms_of(terms)

    @property
    def days_before(self) -> int | None:
        return days_before_for(self.values, self.snapshot)

    def inherited(self, field: str) -> Inherited | None:
        """What holds where this record gives no rule."""
        above = [(PRODUCT, self.product)]
        for kind in (GROUP, FAMILY):
            above.append((kind, self.snapshot.get(kind, self.product[kind.name]) or {}))
        for kind, values in above:
            if kind != self.kind and values.get(field):
                return Inherited(self._rule_of(values, field), kind, values)
        return None

    def trading_rule(self) -> DateRule | None:
        if self.values["expiry_rule"]:
            return self._rule_of(self.values, "expiry_rule")
        inherited = self.inherited("expiry_rule")
        return inherited.rule if inherited else None

    def next_dates(self, rule: DateRule, trading: DateRule) -> list[tuple[str, Dated | None]]:
        """Of the contracts that still trade on the snapshot's day. `trading` says which those are."""
        calendar, named = self.calendars.of(self.product), self.calendars.named
        dates = []
        for contract, last_day in self._trading(trading):
            dates.append((contract, rule.day_of(contract, calendar, named, last_day)))
        return dates

    def exceptions(self, field: str, rule: DateRule, contracts: list[str]) -> dict[str, date | None]:
        """Those that will not follow this rule, with the day set by hand, or None for a later rule."""
        values, product, snapshot = self.values | {field: rule.sentence()}, self.product, self.snapshot
        if self.kind == PRODUCT:
            product = values
        elif self.kind in (FAMILY, GROUP):
            snapshot = snapshot.overlaid({(self.kind, product[self.kind.name]): values})
        else:
            return {}
        dating, place = Datings(snapshot).of(product), RULE_FIELDS.index(field)
        if dating is None:
            return {}
        found: dict[str, date | None] = {}
        for contract in contracts:
            if day := getattr(dating.rule.set_by_hand(contract), DAYS[place]):
                found[contract] = day
            elif dating.rule.sentences(contract)[place] != values[field]:
                found[contract] = None
        return found

    def without_holidays(self, rule: DateRule, days: list[date]) -> list[str]:
        """The codes of the calendars that hold no holidays for the year of one of these days."""
        used = [self.calendars.of(self.product)]
        used += [self.calendars.named[code] for code in rule.calendar_names]
        codes: set[str] = set()
        for calendar in used:
            for day in days:
                codes.update(calendar.unknown_on(day))
        return sorted(codes)

    def _rule_of(self, values: Values, field: str) -> DateRule:
        return as_rule(values[field], days_before_for(values, self.snapshot))

    def _trading(self, rule: DateRule) -> Iterator[tuple[str, date]]:
        calendar, start = self.calendars.of(self.product), self.snapshot.on - _YEAR
        if first := self.values.get("first_contract"):
            start = max(start, first_day(first))
        turns = self._months_in_turn()
        for contract in contracts_from(start, rule.period):
            if first_day(contract) > start + _SEARCHED or not turns:
                return
            if first_day(contract).month not in turns[0]:
                continue
            last = rule.day_of(contract, calendar, self.calendars.named)
            if last and last.day >= self.snapshot.on:
                yield contract, last.day
                turns.pop(0)

    def _months_in_turn(self) -> list[tuple[int, ...]]:
        """For each contract shown, the months that it may have: as the terms list them, and so on."""
        turns: list[tuple[int, ...]] = []
        if self.terms and self.terms.period == MONTH:
            with suppress(DatingError):  # the form is not filled in yet
                for cycle in self.terms._replace(contract_count=self.terms.total or 99).cycles():
                    turns += [cycle.months] * cycle.wanted
        turns = turns or [EVERY_MONTH]
        return (turns + turns[-1:] * SHOWN)[:SHOWN]


def _readable(snapshot: Snapshot, kind: Kind, typed: Mapping[str, str]) -> Values:
    fields, values = kind.form(kind=kind, snapshot=snapshot).fields, {}
    for name in DECIDING:
        if name in typed and name in fields:
            with suppress(ValidationError):
                values[name] = fields[name].clean(typed[name])
    return values
