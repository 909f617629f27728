from decimal import ROUND_HALF_UP, Decimal, InvalidOperation

from products.rules.words import _


class RuleError(ValueError):
    """The inputs make no sense. `field` names the one to mend, where there is one."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


def rounded(value: Decimal, decimals: int) -> Decimal:
    try:
        return value.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)
    except InvalidOperation:
        raise RuleError(_("The result has too many digits. Check the inputs.")) from None


def positive(value: Decimal | None, field: str) -> Decimal:
    if value is None:
        raise RuleError(_("This action needs a value for “%(field)s”.") % {"field": field}, field)
    if not value.is_finite() or value <= 0:
        raise RuleError(_("“%(field)s” must be above zero.") % {"field": field}, field)
    return value


def or_zero(value: Decimal | None, field: str) -> Decimal:
    return positive(value, field) if value else Decimal(0)
