from datetime import date, timedelta
from itertools import pairwise
from random import Random

import pytest

from products.rules.calendar import Calendar, Holiday
from products.rules.carrying_over import Stage, listed_after
from products.rules.dividends import period
from products.rules.expiries import ExpiryRule, Sentences, SetByHand, expiry, listed
from products.rules.figures import RuleError
from products.rules.periods import read_contract
from products.rules.terms import DatingError, OwnTerms, Terms, read_contract_months

CALENDAR = Calendar((Holiday("New Year", 1, 1), Holiday("Good Friday", easter_offset=-2)))
DAY = date(2021, 1, 4)
THIRD = ExpiryRule()
FIFTH = ExpiryRule("Start at the 5th Friday of the contract month; if closed, take the business day before.")
BRENT = ExpiryRule("Start at the last business day of the second month before.")
LATE = ExpiryRule("Start at the 10th business day of the second month after.")
WEEKLY = ExpiryRule("Start at the Friday of the contract week; if closed, take the business day before.")
DAILY = ExpiryRule("Start at the contract day.")


def cycle(chosen, count, **more):
    return Terms(contract_months=chosen, contract_count=count, **more)


def names(expiries):
    return " ".join(each.month.removeprefix("20") for each in expiries)


@pytest.mark.parametrize(
    ("terms", "rule", "day", "contracts"),
    [
        (cycle("3 5 7 9 12", 6), THIRD, DAY, "21-03 21-05 21-07 21-09 21-12 22-03"),
        (cycle("3 5 7 9 12", 5, months=3, years=1), THIRD, DAY, "21-01 21-02 21-03 21-05 21-12"),
        (cycle("all", 2), BRENT, DAY, "21-03 21-04"),
        (cycle("all", 2), LATE, DAY, "20-11 20-12"),
        (cycle("all", 3), FIFTH, DAY, "21-01 21-04 21-07"),
        (cycle("weekly", 3), WEEKLY, date(2020, 12, 31), "20-W53 21-W01 21-W02"),
        (cycle("weekly", 1), WEEKLY, date(2021, 1, 1), "21-W01"),
        (cycle("daily", 3), DAILY, date(2020, 12, 31), "20-12-31 21-01-04 21-01-05"),
        (OwnTerms(contract_count=2).over(Terms(13, years=2)), THIRD, DAY, "21-01 21-02"),
        (OwnTerms(contract_count=4).over(Terms(2, years=1)), THIRD, DAY, "21-01 21-02 21-12 22-12"),
        (OwnTerms("6 12").over(Terms(quarters=3)), THIRD, DAY, "21-06 21-12 22-06"),
        (OwnTerms(consecutive_months=2).over(Terms(quarters=1)), THIRD, DAY, "21-01 21-02 21-03"),
    ],
)
def test_the_contracts_listed(terms, rule, day, contracts):
    assert names(listed(day, terms, rule, CALENDAR)) == contracts


@pytest.mark.parametrize(
    ("terms", "rule", "cause"),
    [
        (
            cycle("2 4", 2),
            ExpiryRule("Start at the 31st calendar day of the contract month."),
            "gives no date",
        ),
        (Terms(3), WEEKLY, "terms list monthly contracts, but the rule is for weekly"),
        (cycle("daily", 3), THIRD, "terms list daily contracts, but the rule is for monthly"),
        (Terms(3), LATE._replace(final_settlement="third_friday"), "before its last trading day"),
        (Terms(3), THIRD._replace(final_settlement=FIFTH.last_day), "no final settlement day for 2021-02"),
        (Terms(3), THIRD._replace(first_notice=FIFTH.last_day), "no first notice day for 2021-02"),
        (Terms(3), ExpiryRule(f"{BRENT.last_day[:-1]}; go back 366 business days."), "more than a year"),
        (OwnTerms("all").over(None), THIRD, "not the number of contracts"),
        (OwnTerms(contract_count=3).over(None), THIRD, "not the contract months"),
    ],
)
def test_what_gives_no_contracts_is_named(terms, rule, cause):
    with pytest.raises(DatingError, match=cause):
        listed(DAY, terms, rule, CALENDAR)


def test_settlement_follows_final_settlement_and_days_by_hand_go_first():
    rule = THIRD._replace(
        final_settlement="Start at the last trading day; go forward 1 business day.",
        first_notice="Start at the last business day of the month before.",
        by_hand=(SetByHand("2021-02", date(2021, 2, 17)),),
    )
    days = [
        (
            each.first_notice_day.day,
            each.last_trading_day.day,
            each.final_settlement_day.day,
            each.settlement_day.day,
        )
        for each in listed(DAY, Terms(2), rule, CALENDAR)
    ]
    assert days == [(31, 15, 18, 19), (29, 17, 18, 19)]


def test_a_contract_set_to_end_after_the_next_stays_listed():
    rule = WEEKLY._replace(by_hand=(SetByHand("2021-W01", date(2021, 1, 20)),))
    assert names(listed(date(2021, 1, 18), cycle("weekly", 2), rule, CALENDAR)) == "21-W01 21-W03"


def test_a_rule_from_a_contract_on():
    last = "Start at the last business day of the contract month"
    rule = ExpiryRule(f"{last}; go back 7 business days.", later=(("2006-06", Sentences(f"{last}.")),))
    found = listed(date(2006, 1, 3), Terms(quarters=2), rule, CALENDAR)
    assert [str(each.last_trading_day) for each in found] == ["2006-03-22", "2006-06-30"]


def after_a_change(day, old, new, on=DAY):
    stages = [Stage(on, *old, CALENDAR), Stage(date.max, *new, CALENDAR)]
    return listed_after(day, stages, [(on - timedelta(1), old[0])])


def test_changes_of_rule_and_terms():
    assert names(after_a_change(DAY, (Terms(2), BRENT), (Terms(2), LATE))) == "21-03 21-04"
    assert names(after_a_change(date(2021, 4, 1), (Terms(2), BRENT), (Terms(2), LATE))) == "21-03 21-04"
    cut = after_a_change(DAY, (Terms(3), THIRD), (Terms(1), BRENT))
    assert [str(each.last_trading_day) for each in cut] == ["2020-12-31", "2020-12-31", "2021-01-29"]
    kept = after_a_change(date(2021, 6, 1), (Terms(years=1), THIRD), (cycle("weekly", 1), WEEKLY))
    assert [(each.month, each.last_trading_day.day) for each in kept] == [("2021-W22", 4), ("2021-12", 17)]
    assert names(after_a_change(DAY, (Terms(2), THIRD), (Terms(2), FIFTH))) == "21-01 21-02 21-04"


@pytest.mark.parametrize("seed", range(12))
def test_over_any_changes_nothing_is_lost_and_nothing_returns(seed):
    random = Random(seed)
    choices = [(Terms(n, years=1), rule) for n in (1, 4) for rule in (THIRD, BRENT, LATE)]
    choices += [(Terms(2), FIFTH), (cycle("weekly", 3), WEEKLY), (cycle("daily", 2), DAILY)]
    ends = [DAY + timedelta(each) for each in sorted(random.sample(range(1, 120), 3))]
    stages = [Stage(end, *random.choice(choices), CALENDAR) for end in (*ends, date.max)]
    days, by_day, gone = [DAY + timedelta(each) for each in range(200)], {}, set()
    for day in days:
        past = [each for each in stages if each.end <= day]
        now = stages[len(past)]._replace(end=date.max)
        by_day[day] = {each.month: each.last_trading_day for each in listed_after(day, [*past, now], [])}
    for eve, day in pairwise(days):
        trading = {name for name, last in by_day[eve].items() if last > eve}
        assert trading <= by_day[day].keys(), day
        gone |= by_day[eve].keys() - trading
        assert not gone & by_day[day].keys(), day


def test_a_december_dividend_contract_that_settles_in_january_keeps_its_year():
    final = expiry("2020-12", LATE, CALENDAR).final_settlement_day
    assert period(final, CALENDAR, "2020-12") == (date(2019, 12, 21), date(2021, 2, 12))


def test_contract_months_and_contracts_as_people_type_them():
    for typed in (
        "3,6,9,12",
        "12 9 06 3",
        "Mar, Jun, Sept. and December",
        "März/Juni/Sep/Dez",
        "HMUZ",
        "Quarterly",
    ):
        assert read_contract_months(typed) == "3 6 9 12"
    assert read_contract_months(" ".join(map(str, range(1, 13)))) == read_contract_months("ALL") == "all"
    for typed in ("13", "3-6", "weekly 3", "Ju", ","):
        with pytest.raises(RuleError, match="is no month"):
            read_contract_months(typed)
    assert {read_contract(each) for each in ("2006-6", "Jun 2006", "06/2006")} == {"2006-06"}
    assert {read_contract(each) for each in ("2021w1", "Week 1/2021", "KW 1/2021")} == {"2021-W01"}
    assert {read_contract(each) for each in ("2021-01-04", "4 January 2021")} == {"2021-01-04"}
    for typed in ("2021-W53", "2021-13", "06/06", "1969-12", "04/01/2021", ""):
        with pytest.raises(RuleError, match="Write the contract as"):
            read_contract(typed)
