"""An action's effect on each contract. The preview and the job both come here."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from math import prod
from typing import Any

from django.utils.translation import gettext as _

from amendments.contracts.listing import contracts_on
from amendments.corporate_actions.inputs import Case, MissingPrice
from amendments.corporate_actions.models import Adjustment
from amendments.market_data.dividends import counted_dividends
from amendments.market_data.models import Dividend, Price
from products.attributes import plain
from products.contracts.listing import Contract
from products.contracts.parameters import strike_grid
from products.rules.adjustments import Outcome, Step, Treatment, dividend_future_value, share_future_value
from products.rules.dividends import final_settlement_price, period
from products.rules.figures import RuleError, rounded
from products.snapshot import Snapshot


def work_out(
    action: str, case: Case, earlier: list[Adjustment] | None = None, treatment: Treatment | None = None
) -> Adjustment:
    """Unsaved. Raises `MissingPrice` or `RuleError`.

    `earlier` are the product's adjustments that it builds on; by default those on file.
    """
    treatment = treatment or case.treatment()
    if earlier is None:
        on_file = Adjustment.objects.filter(product=case.key, ex_date__lte=case.ex_date)
        earlier = list(on_file.exclude(action=action))
    eve = Snapshot(case.ex_date - timedelta(1))
    contracts = [
        each
        for each in contracts_on(eve, [case.key], adjustments=earlier)[case.key]
        if each.expiry.last_trading_day >= case.ex_date
    ]
    steps = list(treatment.steps)
    rows = []
    if treatment.outcome != Outcome.NONE:
        rows = list(_rows(case, treatment, contracts, eve, earlier, steps))
    return Adjustment(
        action=action,
        product=case.key,
        ex_date=case.ex_date,
        outcome=treatment.outcome.value,
        r=f"{treatment.r:f}",
        extraordinary="" if treatment.extraordinary is None else plain(treatment.extraordinary),
        last_day={Outcome.END: case.cum_day, Outcome.REDATE: case.action.new_expiry}.get(treatment.outcome),
        provision=case.provision,
        steps=[list(step) for step in dict.fromkeys(steps)],
        contracts=rows,
    )


def _rows(
    case: Case,
    treatment: Treatment,
    contracts: list[Contract],
    eve: Snapshot,
    earlier: list[Adjustment],
    steps: list[Step],
) -> Iterator[dict[str, Any]]:
    adjusts = treatment.outcome in (Outcome.ADJUST, Outcome.REPLACE)
    is_option = case.family["instrument"] == "option"
    prices = {}
    if not is_option:
        prices = case.book.prices(case.product["product_id"], Price.Basis.SETTLEMENT, case.cum_day)
    for each in earlier:
        for row in each.contracts:
            if each.ex_date == case.ex_date and row["price"][1]:  # a second action starts from the first's
                prices[row["month"]] = Decimal(row["price"][1])
    if treatment.outcome == Outcome.END:
        steps.append(_how_valued(case))
        if not (is_option or case.family["on_dividends"]):
            for r in _earlier_that_day(case, earlier):
                steps.append(
                    Step(_("The price is multiplied by the R of an earlier action that day"), f"{r:f}")
                )
    for contract in contracts:
        size, price = contract.size, prices.get(contract.expiry.month)
        new_price = treatment.price(price) if adjusts and price is not None else None
        if treatment.outcome == Outcome.END and not is_option:
            new_price = rounded(_fair_value(case, contract, earlier), case.rules.price_decimals)
        yield {
            "month": contract.expiry.month,
            "version": [contract.version, contract.version + adjusts],
            "size": [plain(size), f"{treatment.size(size):f}" if adjusts and size else plain(size)],
            "price": [plain(price), None if new_price is None else f"{new_price:f}"],
            "strikes": _strikes(case, treatment, contract, eve, earlier) if adjusts and is_option else [],
        }


def _strikes(
    case: Case, treatment: Treatment, contract: Contract, eve: Snapshot, earlier: list[Adjustment]
) -> list[list[str]]:
    """The portal holds no series: these are the ones adjusted before, else the grid around the last price."""
    if (found := strike_grid(eve, case.product["family"])) is None:
        return []
    grid, low = found
    rows = [
        row
        for each in earlier
        for row in each.contracts
        if row["month"] == contract.expiry.month and row["strikes"]
    ]
    try:
        old = (
            [Decimal(new) for _old, new in rows[-1]["strikes"]]
            if rows
            else grid.strikes(case.close(), case.cum_day, contract.expiry)
        )
    except MissingPrice:  # an action whose R needs no price is not held up for this
        old = []
    if low and not rows and old:
        old = [low, *(strike for strike in old if strike != low)]
    pairs = []
    for index, strike in enumerate(old):
        # Release 0.1.0 could round a strike to nothing. Such a one stays as it is.
        stays = not strike or (index == 0 and strike == low)
        pairs.append([plain(strike), f"{treatment.strike(strike, low_exercise_price=stays):f}"])
    return pairs


def _how_valued(case: Case) -> Step:
    if case.family["instrument"] == "option":
        return Step(_("The rules give no formula for the fair value of options"), "")
    if case.action.rate is None:
        return Step(_("No risk-free rate was given, so the dividends are not discounted"), "")
    return Step(_("Risk-free rate"), f"{plain(case.action.rate)} %")


def _fair_value(case: Case, contract: Contract, earlier: list[Adjustment]) -> Decimal:
    if case.family["on_dividends"]:
        return _expected_dividends(case, contract, earlier)
    expected = Dividend.objects.filter(
        underlying=case.terms["underlying"], ex_date__gte=case.ex_date, special=False
    )
    if expected.exclude(currency=case.product["currency"], amount__isnull=False).exists():
        raise RuleError(_("Expected dividends need an amount in the contract's currency."))
    last_day = contract.expiry.last_trading_day
    case.book.note_dividends(expected.filter(ex_date__lte=last_day))
    r = prod(_earlier_that_day(case, earlier))
    dividends = []
    for ex_date, amount in expected.values_list("ex_date", "amount"):
        amount *= case.quotation.per_currency
        # One that goes ex on this day is paid on the share as it was, like the price.
        dividends.append((ex_date, amount * r if ex_date == case.ex_date else amount))
    return share_future_value(case.close() * r, case.action.rate, case.cum_day, last_day, dividends)


def _earlier_that_day(case: Case, earlier: list[Adjustment]) -> list[Decimal]:
    """Their factors are in the contract's size already, but not in the price of the day before."""
    return [Decimal(each.r) for each in earlier if each.ex_date == case.ex_date and Decimal(each.r) != 1]


def _expected_dividends(case: Case, contract: Contract, earlier: list[Adjustment]) -> Decimal:
    lines = counted_dividends(case.key, case.product, contract.expiry, case.calendar, earlier, case.unit)
    first, last = period(contract.expiry.final_settlement_day, case.calendar, contract.expiry.month)
    share, rate = case.terms["underlying"], case.action.rate
    if not any(first <= line.dividend.ex_date <= last and not line.dividend.special for line in lines):
        message = _(
            "The register has no expected dividend of %(share)s for %(year)s. Enter one, even if it is 0."
        )
        raise RuleError(message % {"share": share, "year": last.year})
    value = final_settlement_price(lines)
    if value is None:
        raise RuleError(_("A dividend in the register cannot be valued. Complete it."))
    case.book.note_dividends(Dividend.objects.filter(underlying=share, ex_date__range=(first, last)))
    return value if rate is None else dividend_future_value(value, rate, case.cum_day, last)
