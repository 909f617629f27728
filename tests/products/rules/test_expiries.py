from datetime import date, timedelta

import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from products.rules.calendar import Calendar, Holiday
from products.rules.expiries import BEFORE_OPTIONS, DAY_BEFORE, ExpiryRule, Terms, expiry, listed
from products.rules.hours import Hours

FIXED = [(1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31)]
CALENDAR = Calendar(
    (
        *(Holiday(f"{day}.{month}.", month, day) for month, day in FIXED),
        Holiday("Good Friday", easter_offset=-2),
        Holiday("Easter Monday", easter_offset=1),
    )
)
PEER = ql.Germany(ql.Germany.Eurex)
FRIDAY, VOLATILITY = ExpiryRule(), ExpiryRule(BEFORE_OPTIONS, 30)


def test_exchange_days_agree_with_quantlib_from_2000_to_2060():
    days = [
        date(2000, 1, 1) + timedelta(offset) for offset in range((date(2061, 1, 1) - date(2000, 1, 1)).days)
    ]
    assert [day for day in days if CALENDAR.is_open(day) != PEER.isBusinessDay(ql.Date.from_date(day))] == []


def test_every_rule_agrees_with_quantlib_from_2000_to_2060():
    def friday(index):
        return ql.Date.nthWeekday(3, ql.Friday, index % 12 + 1, index // 12)

    for index in range(2000 * 12, 2061 * 12):
        for rule, due in (
            (ExpiryRule(settlement_days=2), friday(index)),
            (ExpiryRule(DAY_BEFORE), friday(index) - 1),
            (VOLATILITY, PEER.adjust(friday(index + 1), ql.Preceding) - 30),
        ):
            ours, last = (
                expiry(f"{index // 12}-{index % 12 + 1:02}", rule, CALENDAR),
                PEER.adjust(due, ql.Preceding),
            )
            assert ours.last_trading_day == last.to_date()
            assert ours.settlement_day == PEER.advance(last, rule.settlement_days, ql.Days).to_date()


@pytest.mark.parametrize(
    ("terms", "rule", "months"),
    [
        (Terms(quarters=3), FRIDAY, "0906 0909 0912"),
        (Terms(3, 1, quarter_start=2), VOLATILITY, "0905 0906 0907 0908"),
        (
            Terms(13, years=2),
            FRIDAY,
            "0905 0906 0907 0908 0909 0910 0911 0912 1001 1002 1003 1004 1005 1012 1112",
        ),
        (Terms(3, 3, 2), FRIDAY, "0905 0906 0907 0909 0912 1003 1006 1012"),
    ],
)
def test_the_months_listed_on_4_may_2009(terms, rule, months):
    assert (
        " ".join(each.month[2:].replace("-", "") for each in listed(date(2009, 5, 4), terms, rule, CALENDAR))
        == months
    )


@pytest.mark.parametrize(
    ("month", "rule", "last", "why"),
    [
        ("2009-05", VOLATILITY, date(2009, 5, 20), ""),
        ("2009-06", FRIDAY, date(2009, 6, 19), ""),
        ("2009-06", ExpiryRule(DAY_BEFORE), date(2009, 6, 18), ""),
        ("2008-03", FRIDAY, date(2008, 3, 20), "Good Friday"),
        ("2014-03", VOLATILITY, date(2014, 3, 18), "Good Friday"),
    ],
)
def test_worked_last_trading_days(month, rule, last, why):
    found = expiry(month, rule, CALENDAR)
    assert (found.last_trading_day, found.shifted_for) == (last, why)


def test_march_2008_settles_after_easter():
    assert expiry("2008-03", FRIDAY, CALENDAR).settlement_day == date(2008, 3, 25)


def test_an_option_ends_a_day_early_where_a_dividend_bars_exercise():
    plain = expiry("2009-06", ExpiryRule(is_option=True), CALENDAR)
    barred = expiry("2009-06", ExpiryRule(is_option=True, payouts=frozenset({date(2009, 6, 22)})), CALENDAR)
    assert (plain.last_trading_day.day, plain.expiry_day.day) == (19, 22)
    assert (barred.last_trading_day.day, barred.expiry_day.day, barred.shifted_for) == (18, 22, "dividend")


def test_an_opening_beats_a_holiday_and_a_weekend():
    days = date(2009, 5, 1), date(2009, 5, 2)
    calendar = Calendar((*(Holiday("Open", on=day, opens=True) for day in days), *CALENDAR.holidays))
    assert all(map(calendar.is_open, days))


@given(st.dates(date(2000, 1, 1), date(2060, 1, 1)), st.builds(Terms, *[st.integers(0, 4)] * 4, st.just(3)))
def test_a_contract_stays_listed_through_its_last_trading_day(day, terms):
    tomorrow = day + timedelta(1)
    today = listed(day, terms, FRIDAY, CALENDAR)
    assert len(today) == sum(terms[:4])
    assert {each for each in today if each.last_trading_day > day} <= set(
        listed(tomorrow, terms, FRIDAY, CALENDAR)
    )


def test_hours_have_last_day_and_month_exceptions():
    american = Hours(
        "07:30-08:56",
        "08:56-22:00",
        "22:00-22:30",
        trading_until="15:30",
        exception_months=frozenset({3}),
        exception_until="14:30",
    )
    assert [phase[1:] for phase in american.last_day(6)[1:]] == [("08:56", "15:30"), ("15:30", "22:30")]
    assert american.last_day(3)[1].end == "14:30"
    russian = Hours(
        "", "09:05-16:30", "16:30-20:00", "09:15-19:00", "16:30", "17:40", "16:30-17:40", "16:30-17:00"
    )
    assert [phase.end for phase in russian.last_day(6)] == ["16:30", "17:40", "17:00"]
