"""What an action does to contracts, and its R-factor with the working."""

from collections.abc import Callable
from decimal import Decimal

from products.rules.adjustments.action import INPUTS, Action, Outcome, Regime, Rules, Step, Treatment
from products.rules.adjustments.extraordinary import extraordinary_part
from products.rules.figures import RuleError, or_zero, positive, rounded
from products.rules.words import _

# A function, so that a price is fetched only where a formula needs it: a split must not wait for one.
Price = Callable[[], Decimal | None]


def outcome_of(action: Action, rules: Rules) -> tuple[Outcome, list[Step]]:
    """What the action does to contracts, with the reasons. It needs no prices, only the announced terms."""
    if action.type not in INPUTS:
        raise RuleError(_("There is no action “%(type)s”.") % {"type": action.type}, "type")
    if action.type in ("regular_dividend", "nominal_reduction", "rescission"):
        return Outcome.NONE, [Step(_("No adjustment for this kind of action"), "")]
    if action.type == "new_expiry":
        if action.new_expiry is None:
            raise RuleError(_("Give the new last trading day."), "new_expiry")
        return Outcome.REDATE, [Step(_("New last trading day, as decided"), str(action.new_expiry))]
    if "bidder_share" in INPUTS[action.type]:
        return _offer(action, rules)
    return Outcome.ADJUST, []


def treat(action: Action, rules: Rules, close: Price, other_close: Price) -> Treatment:
    outcome, steps = outcome_of(action, rules)
    if outcome not in (Outcome.ADJUST, Outcome.REPLACE):
        return Treatment(outcome, rules, tuple(steps))
    extraordinary = None
    if action.type in ("special_dividend", "distribution_in_kind"):
        extraordinary, regular = _distributed(action, rules, other_close, steps)
        if not extraordinary:
            return Treatment(
                Outcome.NONE,
                rules,
                (*steps, Step(_("Nothing is extraordinary"), "")),
                extraordinary=extraordinary,
            )
        exact, formula = _after_dividend(positive(close(), "close"), regular, extraordinary)
    else:
        exact, formula = _after_capital_change(action, close, other_close)
    r = rounded(exact, rules.r_decimals)
    if r <= 0:
        raise RuleError(_("R would be %(r)s, but must be above zero.") % {"r": format(r, "f")})
    return Treatment(outcome, rules, (*steps, Step(_("R-factor"), f"{formula} = {r:f}")), r, extraordinary)


def _offer(action: Action, rules: Rules) -> tuple[Outcome, list[Step]]:
    steps = []
    if rules.takeover_threshold is not None:
        if action.partial:
            return Outcome.NONE, [Step(_("A partial offer does not count"), "")]
        held, needed = positive(action.bidder_share, "bidder_share"), rules.takeover_threshold
        if held <= needed:
            return Outcome.NONE, [Step(_("The bidder does not hold enough yet"), f"{held:f} % ≤ {needed} %")]
        steps.append(Step(_("The bidder holds enough"), f"{held:f} % > {needed} %"))
    if action.type == "cash_offer":
        return Outcome.END, [*steps, Step(_("Cash only: the contracts end at fair value"), "")]
    if action.untradable:
        return Outcome.END, [
            *steps,
            Step(_("The offered share is not tradable: the contracts end at fair value"), ""),
        ]
    if action.type == "mixed_offer":
        cash, ratio = positive(action.cash, "cash"), positive(action.ratio, "ratio")
        other = positive(action.other_price, "other_price")
        share = 100 * cash / (cash + ratio * other)
        working = f"{cash:f} ÷ ({cash:f} + {ratio:f} × {other:f}) = {rounded(share, 2)} %"
        if share > rules.most_cash:
            name = _("Too much cash: the contracts end at fair value")
            return Outcome.END, [*steps, Step(name, f"{working} > {rules.most_cash} %")]
        steps.append(Step(_("Share of cash"), f"{working} ≤ {rules.most_cash} %"))
    return Outcome.REPLACE, steps


def _distributed(
    action: Action, rules: Rules, other_close: Price, steps: list[Step]
) -> tuple[Decimal, Decimal]:
    """The amount to adjust for, and the regular dividend to take off the price first."""
    if action.type == "special_dividend":
        amount = positive(action.special, "special")
    elif rules.regime == Regime.EXCESS and not action.late:
        # The threshold is a share of an average price, and so the shares count at their average too.
        ratio, average = positive(action.ratio, "ratio"), positive(action.other_average, "other_average")
        amount = ratio * average
        steps.append(
            Step(_("Shares distributed, at their five-day average"), f"{ratio:f} × {average:f} = {amount:f}")
        )
    else:
        ratio, other = positive(action.ratio, "ratio"), positive(other_close(), "other_close")
        amount = ratio * other
        steps.append(Step(_("Value of the shares distributed"), f"{ratio:f} × {other:f} = {amount:f}"))
    regular = or_zero(action.regular, "regular")
    if rules.regime in (Regime.STANDARD, Regime.VOLUME_WEIGHTED):
        return amount, regular
    part, step = extraordinary_part(action, rules, amount + regular)
    steps.append(step)
    return part, Decimal(0)


def _after_dividend(close: Decimal, regular: Decimal, special: Decimal) -> tuple[Decimal, str]:
    if regular + special >= close:
        words = {"dividend": f"{regular + special:f}", "price": f"{close:f}"}
        raise RuleError(
            _("The dividend of %(dividend)s is not below the price of %(price)s.") % words, "special"
        )
    if regular:
        formula = f"({close:f} − {regular:f} − {special:f}) ÷ ({close:f} − {regular:f})"
    else:
        formula = f"({close:f} − {special:f}) ÷ {close:f}"
    return (close - regular - special) / (close - regular), formula


def _after_capital_change(action: Action, close: Price, other_close: Price) -> tuple[Decimal, str]:
    if action.type == "r_only":
        return positive(action.r, "r"), "R"
    if action.type == "share_exchange":
        return 1 / positive(action.ratio, "ratio"), f"1 ÷ {action.ratio:f}"
    if action.type == "mixed_offer":
        ratio, cash = positive(action.ratio, "ratio"), positive(action.cash, "cash")
        other = positive(other_close(), "other_close")
        return 1 / (ratio + cash / other), f"1 ÷ ({ratio:f} + {cash:f} ÷ {other:f})"
    held, new = positive(action.held, "held"), positive(action.new, "new")
    if action.type == "split":
        return held / new, f"{held:f} ÷ {new:f}"
    kept, kept_formula = held / (held + new), f"{held:f} ÷ ({held:f} + {new:f})"
    if action.type == "bonus_shares":
        return kept, kept_formula
    cost = positive(action.price, "price") + or_zero(action.disadvantage, "disadvantage")
    cum = positive(close(), "close")
    if cost > cum:
        words = {"cost": f"{cost:f}", "price": f"{cum:f}"}
        raise RuleError(
            _("New shares cost %(cost)s, above the price of %(price)s: the rights are worthless.") % words,
            "price",
        )
    return kept * (
        1 - cost / cum
    ) + cost / cum, f"{kept_formula} × (1 − {cost:f} ÷ {cum:f}) + {cost:f} ÷ {cum:f}"
