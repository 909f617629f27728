from datetime import date
from decimal import Decimal as D

import pytest

from products.rules import late_delivery as rules
from products.rules.calendar import Calendar
from products.rules.figures import RuleError


def test_the_dividend_penalty_is_charged_in_full_from_its_threshold():
    def charged(owed, back):
        return rules.levied(rules.dividend_penalty(D("4.10"), D("26.375"), D(owed), D(back)), D(5000)).amount

    assert [charged(6000, 1000), charged(4000, 0), charged(1000, 6000)] == [D("5406.88"), 0, 0]
    assert rules.levied(rules.Charge(D(5000), ""), D(5000)).amount == 5000


def test_the_offer_penalty():
    assert rules.offer_penalty(D("30.00"), D("28.50"), D(10_000), D(60)).amount == 9000
    assert rules.offer_penalty(D(28), D("28.50"), D(10_000), D(60)).amount == 0
    assert rules.reference_price(
        None, [(D(1), D(9)), (D(28), D(100)), (D(29), D(200)), (D(28), D(100))]
    ) == D("28.5")


def test_the_buy_in_timetable_from_14_may_2010():
    found = rules.deadlines(
        date(2010, 5, 14), rules.Timetable((5, 10, 27), 30, 36, 37, 40, 46, 10), Calendar()
    )
    assert [f"{each.first:%d.%m.}" + (f"{each.last:-%d.%m.}" * (not each.is_auction)) for each in found] == [
        *("21.05.", "28.05.", "22.06.", "25.06.-05.07.", "06.07.", "09.07.-19.07.", "20.07.", "23.07.-02.08.")
    ]


def test_prices_and_fees():
    assert rules.cash_settlement_price(D(10), D(100), D(19), None) == 20
    assert rules.cash_settlement_price(D(10), D(100), D(19), D(21)) == 21
    assert [rules.auction_fee(D(value), D(10), D(250), D(5000)).amount for value in (100, 10_000, 10**6)] == [
        250,
        1000,
        5000,
    ]
    fees = [
        rules.default_fee(D(100_000), D("0.01"), 3, gross_delivery_management=has).amount
        for has in (False, True)
    ]
    assert fees == [30, 0]


def test_a_currency_without_a_threshold_is_refused_rather_than_charged_nothing():
    with pytest.raises(RuleError, match="no threshold"):
        rules.levied(rules.Charge(D(9000), ""), None)
