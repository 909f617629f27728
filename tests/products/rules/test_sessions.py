import pytest

from products.rules.closing import with_close
from products.rules.figures import RuleError
from products.rules.hours import Hours
from products.rules.sessions import on_the_trading_day, probably_meant, read_period, written

CRUDE = Hours("16:45-17:00", "17:00-16:00", "16:00-16:30", "17:00-16:00")
HONG_KONG = Hours("08:45-09:15, 12:30-13:00", "09:15-12:00, 13:00-16:30, 17:15-03:00", "03:00-03:30")
ZURICH = Hours("07:30-08:52", "08:52-17:20", "17:20-20:00", "09:00-19:00", "17:20", "20:00")


def in_words(day):
    return {name: written(sessions) for name, sessions in day.items() if sessions}


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("17:00-16:00", "17:00-16:00"),
        ("9.15 – 12.00; 13.00 – 16.30 Uhr", "09:15-12:00, 13:00-16:30"),
        ("09:15-12:00\n13:00-16:30 and 17:15-03:00", "09:15-12:00, 13:00-16:30, 17:15-03:00"),
        ("0915-1200/1300-1630", "09:15-12:00, 13:00-16:30"),
        ("5:00 p.m. - 4:00 p.m.", "17:00-16:00"),
        ("08:00 bis 00:00", "08:00-24:00"),
        ("00:00-24:00", "00:00-24:00"),
        ("24:00-00:30", "00:00-00:30"),
        ("17:00-24:00, 00:00-17:00", "17:00-24:00, 00:00-17:00"),
    ],
)
def test_a_period_is_stored_in_one_spelling(typed, stored):
    assert read_period(typed) == read_period(stored) == stored


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("08:00-24:01", "00:00 to 24:00"),
        ("08:60-17:00", "00:00 to 24:00"),
        ("09:00-09:00", "end after it starts"),
        ("09:00-12:00, 11:00-16:00", "overlap"),
        ("09:00-12:00, 12:00-16:00", "no break at 12:00"),
        ("09:00-12:00, 13:00", "Enter a period"),
        ("09:00-17:00 CT", "Enter a period"),
        ("9-17", "Enter a period"),
        ("1:00-4:00 pm", "Enter a period"),
        (",", "Enter a period"),
    ],
)
def test_a_period_that_cannot_be_read_is_refused(typed, cause):
    with pytest.raises(RuleError, match=cause):
        read_period(typed)


@pytest.mark.parametrize(
    ("period", "first_hour", "last_hour", "meant"),
    [
        ("17:00-16:00", -7, 16, ""),
        ("21:00-23:00, 09:00-15:00", -3, 15, ""),
        ("19:00-07:45, 08:30-13:00", -5, 13, ""),
        ("09:00-16:30, 17:15-03:00", 9, 27, ""),
        ("08:00-24:00", 8, 24, ""),
        ("18:00-08:00", -6, 8, "08:00-18:00"),
        ("09:00-04:00", 9, 28, "09:00-16:00"),
        ("13:00-16:30, 09:15-12:00", 13, 36, "09:15-12:00, 13:00-16:30"),
    ],
)
def test_a_period_lies_on_its_trading_day_and_may_look_like_a_slip(period, first_hour, last_hour, meant):
    sessions = on_the_trading_day(period)
    assert (sessions[0].start, sessions[-1].end) == (first_hour * 60, last_hour * 60)
    assert probably_meant(period) == meant


def test_phases_lie_where_they_meet_continuous_trading():
    assert [sessions[0].start / 60 for sessions in CRUDE.day().values()] == [-7.25, -7, 16, -7]
    assert HONG_KONG.placed("post_trading") == [(27 * 60, 27.5 * 60)]
    assert Hours("23:45-24:00", "00:00-24:00").placed("pre_trading") == [(-15, 0)]
    assert (HONG_KONG.minute_of("16:00"), HONG_KONG.minute_of("02:00")) == (16 * 60, 26 * 60)


def test_the_last_day_ends_in_the_session_of_its_close():
    assert in_words(CRUDE.expiry_day("13:30"))["continuous"] == "17:00-13:30"
    assert in_words(HONG_KONG.expiry_day("16:00"))["continuous"] == "09:15-12:00, 13:00-16:00"
    assert in_words(HONG_KONG.expiry_day("11:00")) == {
        "pre_trading": "08:45-09:15",
        "continuous": "09:15-11:00",
        "post_trading": "11:00-03:30",
    }


def test_an_early_close_cuts_every_phase():
    assert in_words(ZURICH.cut_short(ZURICH.day(), "13:00")) == {
        "pre_trading": "07:30-08:52",
        "continuous": "08:52-13:00",
        "post_trading": "13:00-15:40",
        "otc": "09:00-13:00",
    }
    assert in_words(HONG_KONG.cut_short(HONG_KONG.day(), "12:30"))["continuous"] == "09:15-12:00"


def test_what_hangs_on_a_close_moves_with_it():
    moved = {"continuous": "08:52-17:30", "trading_until": "17:30", "post_trading": "17:30-20:00"}
    assert with_close(ZURICH, "17:30") == moved
    assert with_close(ZURICH, "24:00")["post_trading"] == "00:00-02:40"
    assert with_close(CRUDE, "15:15") == {"continuous": "17:00-15:15", "post_trading": "15:15-16:30"}
    assert with_close(HONG_KONG, "01:00")["continuous"] == "09:15-12:00, 13:00-16:30, 17:15-01:00"
    assert with_close(ZURICH, "17:20") == {}


@pytest.mark.parametrize(("hours", "close"), [(ZURICH, "05:30"), (ZURICH, "08:52"), (CRUDE, "17:30")])
def test_a_close_that_would_turn_the_day_round_is_refused(hours, close):
    with pytest.raises(RuleError, match="cannot end the session"):
        with_close(hours, close)
