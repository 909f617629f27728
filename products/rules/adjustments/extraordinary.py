"""Which part of a distribution is extraordinary."""

from decimal import Decimal

from products.rules.adjustments.action import Action, Regime, Rules, Step
from products.rules.figures import RuleError, or_zero, positive
from products.rules.words import _


def extraordinary_part(action: Action, rules: Rules, amount: Decimal) -> tuple[Decimal, Step]:
    """Under the regimes that follow the home market, `amount` is the whole dividend."""
    if rules.regime == Regime.EXCESS:
        return _excess(action, rules, amount)
    if rules.regime == Regime.ISSUER and action.issuer_part is not None:
        part, field, name = action.issuer_part, "issuer_part", _("Additional, as the company classes it")
    elif action.market_part is not None:
        part, field = action.market_part, "market_part"
        name = _("Extraordinary, as the home market classes it")
    else:
        raise RuleError(_("The rules in force need the classification of this dividend."), "market_part")
    if not 0 <= part <= amount:
        raise RuleError(_("The extraordinary part must lie between zero and the dividend."), field)
    return part, Step(name, f"{part:f}")


def _excess(action: Action, rules: Rules, amount: Decimal) -> tuple[Decimal, Step]:
    if action.late:
        return amount, Step(_("Not announced in time, so extraordinary in full"), f"{amount:f}")
    average, interim = positive(action.average, "average"), or_zero(action.interim, "interim")
    threshold = positive(rules.dividend_threshold, "dividend_threshold")
    excess = amount + interim - average * threshold / 100
    part = min(max(excess, Decimal(0)), amount)
    working = f"{amount:f} + {interim:f} − {threshold} % × {average:f} = {excess:f}"
    if part != excess:
        working += f" → {part:f}"
    return part, Step(_("Extraordinary as far as it exceeds the threshold"), working)
