"""Rules as sentences: reading, writing and counting."""

from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from products.rules.calendar import WEEKEND, Calendar, Holiday
from products.rules.expiries import third_friday
from products.rules.expiry_rules import Dated, DateRule, as_rule, clauses, parse
from products.rules.expiry_rules.clauses import Condition, Start, Step
from products.rules.expiry_rules.phrases import ENGLISH
from products.rules.figures import RuleError

HOME = Calendar(
    (
        Holiday("New Year", 1, 1),
        Holiday("Good Friday", easter_offset=-2),
        Holiday("Easter Monday", easter_offset=1),
        Holiday("Labour Day", 5, 1),
        Holiday("Christmas", 12, 25),
        Holiday("New Year's Eve", 12, 31),
    )
)
NAMED = {"HOME": HOME, "US": Calendar((Holiday("Juneteenth", 6, 19),))}
BUND = (
    "Start at the 10th calendar day of the contract month; if closed, take the business day after; "
    "go back 2 business days."
)


def clause(of, forms, **more):
    choices = []
    for form, phrase in forms.items():
        gaps = {
            gap: st.sampled_from(list(ENGLISH.gaps[gap])) for gap in ENGLISH.gaps if f"{{{gap}}}" in phrase
        }
        choices.append(st.builds(lambda form=form, **values: of(form, **values), **gaps, **more))
    return st.one_of(choices)


CODES = st.lists(st.sampled_from(["US", "US-BANKS", "X.1", "A_B"]), unique=True).map(tuple)
STARTS = clause(Start, ENGLISH.starts, open_in=CODES).filter(lambda start: start.sort > 6 or start.nth <= 5)
CONDITIONS = clause(Condition, ENGLISH.conditions).filter(lambda condition: condition.day < 30)
STEPS = clause(Step, ENGLISH.moves, condition=st.none() | CONDITIONS, open_in=CODES)
RULES = st.builds(DateRule, STARTS, st.lists(STEPS, max_size=4).map(tuple))


@settings(max_examples=150, deadline=None)
@given(RULES)
def test_a_sentence_reads_back_as_its_rule_in_both_languages(rule):
    assert parse(rule.sentence("en")) == rule
    assert parse(rule.sentence("de")) == rule


def test_the_german_sentence():
    assert parse(BUND).sentence("de") == (
        "Ausgangspunkt ist der 10. Kalendertag des Kontraktmonats; ist dies kein Geschäftstag, gilt der "
        "folgende Geschäftstag; von dort 2 Geschäftstage zurück."
    )
    assert parse(BUND).sentence("fr") == BUND


@pytest.mark.parametrize(
    "typed",
    [
        BUND.upper(),
        BUND.removesuffix(".").replace(" ", " \u00a0").replace(";", " ;\n"),
        BUND.replace("10th", "tenth").replace("2 business days", "two exchange day(s)").replace(",", ""),
        f"“{BUND}”",
    ],
)
def test_other_spellings_give_the_one_sentence(typed):
    assert parse(typed).sentence() == BUND


@pytest.mark.parametrize(
    ("typed", "named"),
    [
        ("3rd Friday", "“3rd” does not begin a rule"),
        ("Start at the 3rd Fryday of the contract month", "“Fryday” is not understood"),
        ("Start at the 3rd Friday of the next month", "“next” is not understood .* “contract month”"),
        ("Start at the 32nd calendar day of the contract month", "“32nd” is not understood"),
        ("Start at the 6th Friday of the contract month", "more than five times"),
        ("Start at the 3rd Friday", "breaks off .* “of”"),
        ("Start at the contract day, go back 1 business day", "“go” is not understood .* “;”"),
        ("Start at the contract day; go back -2 business days", "“-” is not understood"),
        ("Start at the contract day; go back 0 business days", "“0” is not understood .* 1 … 366"),
        ("Start at the contract day; go back 1.5 business days", "“5” is not understood"),
        ("Start at the contract day; go back 2 days", "“days” is not understood .* “business day”"),
        ("Start at the contract day (open in )", "names no calendar"),
        ("Start at the contract day; if that is the last business day before 30 February, ?", "what to do"),
        (
            "Start at the contract day; "
            "if that is the last business day before 31 April, go back to a Friday",
            "Step 1 names a day that its month does not have",
        ),
        (
            "Start at the ? Friday of ?; go back ? business days",
            "start lacks: which one, month. Step 1 lacks",
        ),
        (" . ", "empty"),
    ],
)
def test_a_refusal_names_what_it_stumbles_on(typed, named):
    with pytest.raises(RuleError, match=named):
        parse(typed)


@pytest.mark.parametrize(
    ("words", "contract", "day", "shifted_for"),
    [
        ("5th Friday of the contract month", "2021-01", "2021-01-29", ""),
        ("5th Friday of the contract month", "2021-02", None, ""),
        ("31st calendar day of the month after", "2021-03", None, ""),
        ("23rd business day of the contract month", "2021-03", "2021-03-31", ""),
        ("23rd business day of the contract month", "2021-04", None, ""),
        ("last calendar day of the second month before", "2020-04", "2020-02-29", ""),
        ("last Monday of the third month after", "2020-11", "2021-02-22", ""),
        ("2nd business day of the contract month", "2021-04", "2021-04-06", "Easter Monday"),
        ("last business day of the month before", "2021-01", "2020-12-30", "New Year's Eve"),
        ("last business day of the month before (open in US)", "2021-01", "2020-12-31", ""),
        ("last business day of the month before; go back to a Friday", "2021-01", "2020-12-25", ""),
        ("Friday of the contract week; go back to a Friday", "2020-W53", "2021-01-01", ""),
        ("Friday of the contract week; go forward to a Monday", "2021-W01", "2021-01-11", ""),
        (
            "Sunday of the contract week; if closed, take the business day after",
            "2021-W01",
            "2021-01-11",
            WEEKEND,
        ),
        ("contract day", "2021-04-01", "2021-04-01", ""),
        ("contract day", "2021-04-02", None, ""),
        ("contract day; go forward 1 business day", "2021-04-01", "2021-04-06", "Easter Monday"),
        (
            "contract day; go back 1 business day (open in HOME and US)",
            "2023-06-20",
            "2023-06-16",
            "Juneteenth",
        ),
        ("contract day; for March contracts, go forward 3 calendar days", "2021-03-01", "2021-03-04", ""),
        ("contract day; for March contracts, go forward 3 calendar days", "2021-04-01", "2021-04-01", ""),
        (
            "1st Friday of the month after; for April contracts, "
            "if closed, take the business day before, or the one after if that leaves the month",
            *("2020-04", "2020-05-04", "Labour Day"),
        ),
        (
            "last Sunday of the contract month; "
            "if closed, take the business day after, or the one before if that leaves the month",
            *("2021-01", "2021-01-29", WEEKEND),
        ),
    ],
)
def test_the_day_and_what_moved_it(words, contract, day, shifted_for):
    found = parse(f"Start at the {words}").day_of(contract, HOME, NAMED)
    assert found == (day and Dated(date.fromisoformat(day), shifted_for))


def test_only_the_last_business_day_before_a_date_meets_that_condition():
    rule = parse(
        "Start at the Wednesday of the contract week; "
        "if that is the last business day before 1 January, go back 7 calendar days"
    )
    assert rule.day_of("2020-W53", HOME).day == date(2020, 12, 23)
    assert rule.day_of("2021-W52", HOME).day == date(2021, 12, 29)  # the 30th is open
    assert rule.day_of("2025-W01", HOME).day == date(2025, 1, 1)


def test_a_rule_may_start_at_the_last_trading_day_of_any_contract():
    rule = parse("Start at the last trading day; go forward 2 business days.")
    assert rule.period == ""
    assert rule.day_of("2021-W01", HOME, {}, date(2021, 1, 8)) == Dated(date(2021, 1, 12))
    with pytest.raises(RuleError, match="cannot start at itself"):
        rule.day_of("2021-01", HOME)


def test_a_contract_or_calendar_that_does_not_fit_is_named():
    rule = parse("Start at the Friday of the contract week; go back 1 business day (open in us, uk)")
    assert (rule.period, rule.calendar_names) == (clauses.WEEK, ("US", "UK"))
    for contract, named in [("2021-01", "like 2021-W01"), ("2021-W53", "no contract"), ("2021-W01", "“UK”")]:
        with pytest.raises(RuleError, match=named):
            rule.day_of(contract, HOME, NAMED)


def test_the_keys_of_the_first_release_give_its_days_and_reasons():
    def moved(due, why=None):
        return Dated(HOME.on_or_before(due), HOME.closed_for(due) or why or "")

    for index in range(2000 * 12, 2030 * 12):
        year, month = index // 12, index % 12 + 1
        contract, friday = f"{year}-{month:02}", third_friday(year, month)
        assert as_rule("third_friday").day_of(contract, HOME) == moved(friday)
        assert as_rule("day_before_third_friday").day_of(contract, HOME) == moved(friday - timedelta(1))
        options = moved(third_friday(year + month // 12, month % 12 + 1))
        for days in (None, 1, 33, 45):
            expected = moved(options.day - timedelta(days or 30), options.shifted_for)
            assert as_rule("before_next_option_expiry", days).day_of(contract, HOME) == expected
