from datetime import date
from decimal import Decimal as D

import pytest

from products.rules.adjustments import Action, Outcome, Regime, Rules, share_future_value, suspension, treat
from products.rules.calendar import Calendar
from products.rules.figures import RuleError

EXCESS = Rules(Regime.EXCESS, r_decimals=6, dividend_threshold=D(10))
DIVIDEND = {"special": D("2.50"), "average": D("20.00"), "interim": D("0.30")}


def treated(kind, rules=None, close="20.40", **terms):
    return treat(Action(kind, **terms), rules or Rules(), lambda: D(close), lambda: D(10))


def test_only_the_excess_of_a_dividend_announced_in_time_is_extraordinary():
    result = treated("special_dividend", EXCESS, **DIVIDEND)
    assert (result.extraordinary, str(result.r), str(result.size(D(100)))) == (
        D("0.80"),
        "0.960784",
        "104.0817",
    )


def test_a_dividend_announced_late_is_extraordinary_in_full():
    assert str(treated("special_dividend", EXCESS, late=True, **DIVIDEND).r) == "0.877451"


def test_a_dividend_below_the_threshold_adjusts_nothing():
    assert treated("special_dividend", EXCESS, **DIVIDEND | {"special": D(1)}).outcome == Outcome.NONE


@pytest.mark.parametrize(
    ("regime", "issuer", "part"),
    [(Regime.ISSUER, D(1), 1), (Regime.ISSUER, None, 2), (Regime.MARKET, D(1), 2)],
)
def test_whose_classification_counts(regime, issuer, part):
    assert (
        treated(
            "special_dividend", Rules(regime), special=D(3), issuer_part=issuer, market_part=D(2)
        ).extraordinary
        == part
    )


@pytest.mark.parametrize(
    ("kind", "terms", "outcome"),
    [
        ("regular_dividend", {}, Outcome.NONE),
        ("nominal_reduction", {}, Outcome.NONE),
        ("cash_offer", {}, Outcome.END),
        ("share_exchange", {"ratio": D(2), "untradable": True}, Outcome.END),
        ("mixed_offer", {"ratio": D(1), "cash": D(67), "other_price": D(33)}, Outcome.REPLACE),
        ("mixed_offer", {"ratio": D(1), "cash": D("67.01"), "other_price": D(33)}, Outcome.END),
        ("new_expiry", {"new_expiry": date(2010, 1, 4)}, Outcome.REDATE),
    ],
)
def test_outcomes(kind, terms, outcome):
    assert treated(kind, **terms).outcome == outcome


@pytest.mark.parametrize(
    ("share", "partial", "outcome"), [("50", False, "none"), ("50.1", False, "end"), ("90", True, "none")]
)
def test_a_takeover_may_need_a_majority(share, partial, outcome):
    assert (
        treated("cash_offer", Rules(takeover_threshold=D(50)), bidder_share=D(share), partial=partial).outcome
        == outcome
    )


def test_a_low_exercise_price_option_keeps_its_strike():
    assert treated("split", held=D(1), new=D(5)).strike(D("0.01"), low_exercise_price=True) == D("0.01")


@pytest.mark.parametrize(
    ("kind", "terms", "cause"),
    [
        ("special_dividend", {"special": D(21)}, "not below the price"),
        ("special_dividend", {}, "needs a value for “special”"),
        ("r_only", {"r": D(-1)}, "above zero"),
        ("r_only", {"r": D("1e-9")}, "R would be 0.00000000"),
        ("split", {"held": D(1), "new": D("NaN")}, "above zero"),
        ("rights_issue", {"held": D(1), "new": D(1), "price": D(30)}, "worthless"),
    ],
)
def test_nonsense_is_refused_with_its_cause(kind, terms, cause):
    with pytest.raises(RuleError, match=cause):
        treated(kind, **terms)


@pytest.mark.parametrize(
    ("special", "announced", "expected"),
    [
        (D(1), 5, None),
        (D(1), 12, (12, 15, None)),
        (None, 5, (10, 11, [9, 10])),
        (None, 12, (12, 15, [11, 12])),
    ],
)
def test_the_three_cases_of_suspension(special, announced, expected):
    action = Action(
        "special_dividend", special, record_date=date(2009, 6, 10), announced_on=date(2009, 6, announced)
    )
    found = suspension(action, Calendar())
    assert (
        found
        and (found.starts.day, found.adjusted_on.day, found.price_days and [d.day for d in found.price_days])
    ) == expected


def test_a_fair_value_carries_the_price_less_expected_dividends():
    start, end = date(2010, 1, 1), date(2011, 1, 1)
    value = share_future_value(D(100), D(5), start, end, [(end, D(2)), (date(2011, 6, 1), D(9))])
    assert round(value, 4) == D("103.1271")  # 100 × e^0.05 − 2
