from datetime import date
from decimal import Decimal as D

import pytest

from products.rules.calendar import Calendar, Holiday
from products.rules.dividends import (
    CHOICE,
    SCRIP,
    Adjusted,
    Dividend,
    count_dividends,
    final_settlement_price,
    period,
)

END, MAY, JUNE = date(2010, 12, 17), date(2010, 5, 6), date(2010, 6, 7)


def price(*dividends, adjustments=()):
    return final_settlement_price(count_dividends(dividends, adjustments, *period(END, Calendar()), "EUR"))


def test_the_period_starts_after_the_previous_third_friday_or_on_it_if_that_was_closed():
    assert period(END, Calendar()) == (date(2009, 12, 19), END)
    assert period(END, Calendar((Holiday("Closed", on=date(2009, 12, 18)),)))[0] == date(2009, 12, 18)


@pytest.mark.parametrize(
    ("dividend", "counted"),
    [
        (Dividend(END, D("4.10"), "EUR"), D("4.10")),
        (Dividend(date(2009, 12, 18), D(1), "EUR"), 0),
        (Dividend(MAY, D(1), "EUR", special=True), 0),
        (Dividend(MAY, D(1), "EUR", form=CHOICE, scrip_ratio=D(1), price_before=D(9)), 1),
        (Dividend(MAY, D(1), "EUR", form=SCRIP, scrip_ratio=D(1), price_before=D(9)), 1),
        (Dividend(MAY, None, "EUR", form=SCRIP, scrip_ratio=D("0.05"), price_before=D(42)), 2),
        (Dividend(MAY, D(2), "USD", issuer_rate=D("0.8"), clearing_rate=D("0.7")), D("1.6")),
        (Dividend(MAY, D(2), "USD", clearing_rate=D("0.7")), D("1.4")),
        (Dividend(MAY, D(2), "USD"), None),
        (Dividend(MAY, D(2), "EUR", paid=D(0)), 0),
    ],
)
def test_what_a_dividend_counts_for(dividend, counted):
    assert price(dividend) == counted


def test_what_was_adjusted_for_is_left_out():
    assert price(Dividend(MAY, D("2.50"), "EUR"), adjustments=[Adjusted(MAY, D("0.96"), D("0.80"))]) == D(
        "1.70"
    )
    both = Dividend(MAY, D("0.52"), "EUR"), Dividend(MAY, D("0.62"), "EUR", special=True)
    assert price(*both, adjustments=[Adjusted(MAY, D("0.97"), D("0.62"))]) == D("0.52")


def test_dividends_before_an_adjustment_are_multiplied_by_its_r():
    assert (
        price(Dividend(MAY, D(2), "EUR"), Dividend(END, D(1), "EUR"), adjustments=[Adjusted(JUNE, D("0.5"))])
        == 2
    )
