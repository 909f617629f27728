"""Fair values, for contracts that a takeover ends. Interest is continuous, on actual days ÷ 365."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from products.rules.figures import RuleError, positive
from products.rules.words import _

Expected = Iterable[tuple[date, Decimal]]  # dividends by ex-date


def share_future_value(
    price: Decimal, rate: Decimal | None, day: date, expiry: date, dividends: Expected
) -> Decimal:
    """The price less the present value of the dividends expected until expiry, carried to expiry."""
    if rate is None:
        raise RuleError(_("A fair value needs the risk-free rate."), "rate")

    def growth(until: date) -> Decimal:
        return (rate / 100 * (until - day).days / 365).exp()

    present = sum(
        (amount / growth(ex_date) for ex_date, amount in dividends if day <= ex_date <= expiry), Decimal(0)
    )
    if present >= positive(price, "close"):
        raise RuleError(_("The expected dividends are worth more than the share."))
    return (price - present) * growth(expiry)
