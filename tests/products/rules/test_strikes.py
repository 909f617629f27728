from datetime import date
from decimal import Decimal

import pytest

from products.rules.calendar import Calendar
from products.rules.expiries import ExpiryRule, expiry
from products.rules.strikes import Band, Grid

STEPS = {
    "2": "0.05",
    "4": "0.1",
    "8": "0.2",
    "20": "0.5",
    "52": "1",
    "100": "2",
    "200": "5",
    "400": "10",
    None: "20",
}
GRID = Grid(
    [
        Band(up_to and Decimal(up_to), tuple(Decimal(step) * n for n in (1, 2, 4)))
        for up_to, step in STEPS.items()
    ]
)


def contract(month):
    return expiry(month, ExpiryRule(is_option=True), Calendar())


@pytest.mark.parametrize(
    ("price", "month", "strikes"),
    [
        ("51.30", "2009-06", "48 49 50 51 52 54 56"),
        ("52", "2009-06", "49 50 51 52 54 56 58"),
        ("51.30", "2009-12", "46 48 50 52 56 60 64"),
        ("51.30", "2010-12", "40 44 48 52 56 64 72"),
        ("0.07", "2009-06", "0.05 0.1 0.15 0.2"),
        ("405", "2009-06", "370 380 390 400 420 440 460"),
    ],
)
def test_the_interval_follows_band_and_term(price, month, strikes):
    assert GRID.strikes(Decimal(price), date(2009, 5, 4), contract(month)) == list(
        map(Decimal, strikes.split())
    )


def test_no_series_is_added_within_five_exchange_days_of_expiry():
    assert [
        GRID.takes_new_series(date(2009, 6, day), contract("2009-06"), Calendar()) for day in (15, 16)
    ] == [True, False]
