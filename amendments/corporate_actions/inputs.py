"""What an adjustment is worked out from: the terms, the rules on the ex-date, and the prices on file."""

from dataclasses import dataclass, field, fields, replace
from datetime import date, timedelta
from decimal import Decimal

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.models import RESCISSION
from amendments.corporate_actions.price_book import MissingPrice as MissingPrice
from amendments.corporate_actions.price_book import PriceBook
from amendments.errors import Refusal
from amendments.market_data.models import Dividend, Price
from products.attributes import Values, plain
from products.contracts.calendars import Calendars
from products.contracts.parameters import adjustment_rules
from products.contracts.prices import quotation_of
from products.declarations import FAMILY, PRODUCT
from products.rules.adjustments import (
    Action,
    Outcome,
    Regime,
    Rules,
    Step,
    Suspension,
    Treatment,
    outcome_of,
    suspension,
    treat,
)
from products.rules.calendar import Calendar
from products.rules.figures import RuleError
from products.rules.prices import CURRENCY, HUNDREDTHS, Quotation
from products.snapshot import Snapshot

DISTRIBUTIONS = ("special_dividend", "distribution_in_kind")
NO_PRODUCT = gettext_lazy("No product has this underlying on the day before the ex-date.")
_BASIS = {Regime.STANDARD.value: Price.Basis.CLOSE, Regime.VOLUME_WEIGHTED.value: Price.Basis.VOLUME_WEIGHTED}


def price_on_file(code: str, basis: Price.Basis, day: date) -> Decimal:
    return PriceBook().price(code, basis, day)


@dataclass(frozen=True)
class Case:
    """One product under one action."""

    key: str
    product: Values
    family: Values
    terms: Values
    rules: Rules
    provision: str
    calendar: Calendar
    ex_date: date
    book: PriceBook = field(default_factory=PriceBook, compare=False)
    unit: str = CURRENCY  # of its prices, and so of the share's prices and the action's terms

    @property
    def action(self) -> Action:
        row = ACTION.instance(self.terms)
        return Action(**{each.name: getattr(row, each.name) for each in fields(Action)})

    @property
    def cum_day(self) -> date:
        return self.calendar.add(self.ex_date, -1)

    @property
    def basis(self) -> Price.Basis:
        return _BASIS.get(self.rules.regime, Price.Basis.OFFICIAL)

    @property
    def quotation(self) -> Quotation:
        return Quotation(self.product["currency"], self.unit)

    def close(self) -> Decimal:
        return self.book.price(self.terms["underlying"], self.basis, self.cum_day)

    def suspension(self) -> Suspension | None:
        found = (
            suspension(self.action, self.calendar) if self.rules.regime == Regime.VOLUME_WEIGHTED else None
        )
        if found and found.adjusted_on != self.ex_date:
            message = _(
                "Trading is suspended first, and the adjustment takes effect on %(day)s. "
                "Make that the ex-date."
            )
            raise RuleError(message % {"day": date_format(found.adjusted_on)})
        return found

    def regular_on_file(self) -> Dividend | None:
        """The regular dividend that goes ex with a distribution, and so belongs in its R."""
        if self.terms["type"] not in DISTRIBUTIONS:
            return None
        same_day = Dividend.objects.filter(underlying=self.terms["underlying"], ex_date=self.ex_date)
        return same_day.filter(special=False, amount__gt=0).first()

    def as_quoted(self, dividend: Dividend) -> dict[str, str]:
        """Its amount and currency as the terms give it. The register has pounds where prices are pence."""
        if dividend.amount and self.unit == HUNDREDTHS and dividend.currency == self.product["currency"]:
            return {"amount": plain(dividend.amount * 100), "currency": self.quotation.words}
        return {"amount": plain(dividend.amount), "currency": dividend.currency}

    def treatment(self) -> Treatment:
        """Raises `MissingPrice` instead of guessing."""
        action, steps = self.action, []
        if action.regular is None and (dividend := self.regular_on_file()):
            message = _(
                "The register has a regular dividend of %(amount)s %(currency)s, ex on the same day. "
                "Give it among the terms, or 0 if it does not count."
            )
            raise RuleError(message % self.as_quoted(dividend), "regular")

        def noted(code: str, day: date) -> Decimal:
            price = self.book.price(code, self.basis, day)
            steps.append(Step(str(self.basis.label), f"{code}, {day}: {price:f}"))
            return price

        underlying, priced_on = self.terms["underlying"], self.cum_day
        if halt := self.suspension():
            steps.append(Step(_("Trading suspended from"), str(halt.starts)))
        if halt and halt.price_days:
            priced_on = halt.price_days[0]
            before = self.book.price(underlying, self.basis, priced_on)
            after = noted(underlying, halt.price_days[1])
            if before <= after:
                raise RuleError(_("The price did not fall, so it gives no amount. Decide R in a new action."))
            action = replace(action, special=before - after)
            steps.append(
                Step(_("Amount, from the fall in price"), f"{before:f} − {after:f} = {before - after:f}")
            )
        found = treat(
            action,
            self.rules,
            lambda: noted(underlying, priced_on),
            lambda: noted(self.terms["other"], self.cum_day),
        )
        return replace(found, steps=(*steps, *found.steps))


def cases(terms: Values, on_ex_date: Snapshot, eve: Snapshot | None = None) -> list[Case]:
    """Every product on the share as the ex-date finds it, each with the rules in force on that day.

    `eve` is the day before, where a postponement that is not yet written would change it.
    """
    if terms["type"] == RESCISSION:
        return []
    eve = eve or Snapshot(on_ex_date.on - timedelta(1))
    calendars, found = Calendars(on_ex_date), []
    for key, product in sorted(products_on(terms["underlying"], eve).items()):
        family = eve.records(FAMILY)[product["family"]]
        rules = adjustment_rules(on_ex_date, product)
        if rules is None and terms["type"] == "new_expiry":  # it adjusts no figure, so it needs no rules
            rules = Rules(), family["stated_in"]
        if rules is None:
            message = _(
                "%(family)s have no adjustment rules on the ex-date. Add them under Parameters first."
            )
            raise Refusal(message % {"family": FAMILY.title(family)})
        unit = quotation_of(eve, product).unit
        found.append(
            Case(key, product, family, terms, *rules, calendars.of(product), on_ex_date.on, unit=unit)
        )
    return found


def outcomes_of(concerned: list[Case]) -> set[Outcome]:
    return {outcome_of(case.action, case.rules)[0] for case in concerned}


def products_on(code: str, snapshot: Snapshot) -> dict[str, Values]:
    """A product without an underlying, such as an index future, goes by its own ID."""
    products = snapshot.records(PRODUCT).items()
    return {key: values for key, values in products if (values["underlying"] or values["product_id"]) == code}
