"""What published corporate actions do to one product's contracts.

Sizes are worked out afresh from the published actions, since those on file may build on an unpublished one.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from typing import NoReturn

from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.inputs import Case
from amendments.corporate_actions.models import RESCISSION, Adjustment
from amendments.members.disclosure import public_rulebook
from amendments.members.reach import Touch
from amendments.members.told_datings import ToldDatings
from amendments.timeline.replay import Span, values_on
from products import clock
from products.attributes import Values
from products.contracts.parameters import adjustment_rules
from products.declarations import PRODUCT
from products.rules.adjustments import Outcome, Rules, Treatment, outcome_of, treat
from products.rules.calendar import Calendar
from products.rules.figures import RuleError

Sizes = dict[str, tuple[Decimal | None, int]]  # size and version, of the contracts that were adjusted


@dataclass
class ToldAdjustment:
    amendment_id: int
    ex_date: date
    name: str
    outcome: Outcome
    r: Decimal | None = None  # once it follows from the terms, or has been applied
    new_expiry: date | None = None
    changes: list[tuple[Decimal, Decimal]] = field(default_factory=list)  # of contract size
    sizes: Sizes = field(default_factory=dict)  # from the ex-date on

    @property
    def r_as_text(self) -> str:
        """With all its decimals, as the notice has it."""
        return f"{self.r:f}"

    @property
    def awaits_r(self) -> bool:
        return self.r is None and self.outcome in (Outcome.ADJUST, Outcome.REPLACE)


def told_adjustments(datings: ToldDatings, key: str, touches: list[Touch]) -> list[ToldAdjustment]:
    """In the order in which they apply. `touches` are those that reach the product."""
    found, sizes = [], Sizes()
    timeline = datings.records.spans(PRODUCT, key)
    for touch, span in sorted(_standing(datings, touches), key=lambda pair: pair[1].valid_from):
        ex_date, eve = span.valid_from, span.valid_from - timedelta(1)
        product = values_on(timeline, eve)
        if not product or (product["underlying"] or product["product_id"]) != span.values["underlying"]:
            continue
        rules, _provision = adjustment_rules(public_rulebook(ex_date), product) or (Rules(), "")
        case = Case(key, product, {}, span.values, rules, "", Calendar(), ex_date)
        name = ACTION.attributes["type"].show(span.values["type"])
        told = ToldAdjustment(touch.amendment_id, ex_date, name, outcome_of(case.action, rules)[0])
        told.new_expiry, told.sizes = case.action.new_expiry, dict(sizes)
        if told.awaits_r and (treatment := _treatment(touch.key, case)):
            told.outcome, told.r = treatment.outcome, treatment.r
            if treatment.outcome != Outcome.NONE:
                _resize(told, treatment, product, _trading(datings, key, ex_date))
        found.append(told)
        sizes = told.sizes
    return found


def _standing(datings: ToldDatings, touches: list[Touch]) -> Iterator[tuple[Touch, Span]]:
    for touch in touches:
        if touch.kind == ACTION and not datings.is_replaced(touch.key, datings.records.last_place):
            spans = datings.records.spans(ACTION, touch.key)
            if spans and spans[0].values["type"] != RESCISSION:
                yield touch, spans[0]


def _treatment(action: str, case: Case) -> Treatment | None:
    """None while R waits for a price. Prices are not public, so only the applied adjustment gives it."""

    def no_price() -> NoReturn:
        raise RuleError("")

    try:
        return treat(case.action, case.rules, no_price, no_price)
    except RuleError:
        # One that was undone still holds here: its correction is not published, or it would be left out.
        applied = Adjustment.on_record.filter(action=action, product=case.key, ex_date__lte=clock.today())
        first = applied.order_by("pk").values_list("outcome", "r").first()
        return Treatment(Outcome(first[0]), case.rules, (), Decimal(first[1])) if first else None


def _trading(datings: ToldDatings, key: str, ex_date: date) -> list[str]:
    try:
        listed = datings.listed(key, ex_date - timedelta(1))
    except RuleError:  # the page of such a day names the cause
        return []
    return [each.month for each in listed if each.last_trading_day >= ex_date]


def _resize(told: ToldAdjustment, treatment: Treatment, product: Values, contracts: list[str]) -> None:
    standard = Decimal(product["contract_size"]) if product["contract_size"] else None
    for contract in contracts:
        old, version = told.sizes.get(contract, (standard, 0))
        new = old and treatment.size(old)
        told.sizes[contract] = new, version + 1
        if old and new and (old, new) not in told.changes:
            told.changes.append((old, new))
