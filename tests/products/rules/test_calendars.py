from datetime import date, timedelta

import holidays
import pytest

from products.rules.calendar import LAST, WEEKEND, Calendar, Holiday, Observed, open_in_all

MONDAY, THURSDAY, FRIDAY = 0, 3, 4
NEW_YORK = Calendar(
    (
        Holiday("New Year", 1, 1, observed=Observed.SUNDAY_TO_MONDAY),
        Holiday("King", 1, weekday=MONDAY, nth=3, first_year=1998),
        Holiday("Washington", 2, weekday=MONDAY, nth=3),
        Holiday("Good Friday", easter_offset=-2),
        Holiday("Memorial", 5, weekday=MONDAY, nth=LAST),
        Holiday("Juneteenth", 6, 19, observed=Observed.NEAREST, first_year=2022),
        Holiday("Independence", 7, 4, observed=Observed.NEAREST),
        Holiday("Labor", 9, weekday=MONDAY, nth=1),
        Holiday("Thanksgiving", 11, weekday=THURSDAY, nth=4),
        Holiday("Black Friday", 11, weekday=THURSDAY, nth=4, days_after=1, closes_at="13:00"),
        Holiday("Christmas Eve", 12, 24, closes_at="13:00"),
        Holiday("Christmas", 12, 25, observed=Observed.NEAREST),
        Holiday("Mourning", on=date(2025, 1, 9)),
    )
)
LONDON = Calendar(
    (
        Holiday("Boxing Day", 12, 26, observed=Observed.NEXT_FREE),
        Holiday("Christmas", 12, 25, observed=Observed.NEXT_FREE),
        Holiday("New Year", 1, 1, observed=Observed.NEXT_FREE),
        Holiday("Christmas Eve", 12, 24, closes_at="12:30"),
        Holiday("Good Friday", easter_offset=-2),
        Holiday("Easter Monday", easter_offset=1),
        Holiday("Early May", 5, weekday=MONDAY, nth=1),
        Holiday("Spring", 5, weekday=MONDAY, nth=LAST),
        Holiday("Summer", 8, weekday=MONDAY, nth=LAST),
    )
)


def closed_weekdays(calendar, first, last):
    days = (date(first, 1, 1) + timedelta(count) for count in range(366 * (last - first + 1)))
    return {day for day in days if day.year <= last and day.weekday() < 5 and not calendar.is_open(day)}


@pytest.mark.parametrize(("calendar", "market", "first"), [(NEW_YORK, "XNYS", 2019), (LONDON, "XLON", 2024)])
def test_yearly_holidays_give_the_days_of_the_holidays_package(calendar, market, first):
    known = holidays.financial_holidays(market, years=range(first, 2060))
    assert closed_weekdays(calendar, first, 2059) == {day for day in known if day.weekday() < 5}


@pytest.mark.parametrize(
    ("holiday", "year", "days"),
    [
        (Holiday("", 1, 1, observed=Observed.NEAREST), 2021, ["2021-01-01", "2021-12-31"]),
        (Holiday("", 1, 1, observed=Observed.NEAREST, first_year=2022), 2021, ["2021-12-31"]),
        (Holiday("", 12, 31, observed=Observed.NEXT_FREE, last_year=2022), 2023, ["2023-01-02"]),
        (Holiday("", 12, 24, observed=Observed.BEFORE), 2023, ["2023-12-22"]),
        (Holiday("", easter_offset=-2, orthodox=True), 2024, ["2024-05-03"]),
        (Holiday("", 5, 18, weekday=MONDAY), 2021, ["2021-05-24"]),
        (Holiday("", 2, weekday=FRIDAY, nth=5), 2024, []),
        (Holiday("", 9, weekday=MONDAY, nth=1, days_after=-3), 2025, ["2025-08-29"]),
    ],
)
def test_where_a_holiday_falls(holiday, year, days):
    assert sorted(map(str, closed_weekdays(Calendar((holiday,)), year, year))) == days


def test_a_sunday_holiday_passes_the_holidays_after_it_but_not_a_closure_of_some_products():
    third = Holiday("Constitution", 5, 3, observed=Observed.SUNDAY_TO_NEXT_FREE)
    local = Holiday("One group", on=date(2020, 5, 6), for_some=True)
    week = Calendar((third, Holiday("Greenery", 5, 4), Holiday("Children", 5, 5), local))
    assert [day.day for day in sorted(closed_weekdays(week, 2020, 2020))] == [4, 5, 6]


def test_several_calendars_share_their_business_days_and_the_earliest_close():
    gulf = Calendar((Holiday("National", 9, 23, observed=Observed.NEAREST),), frozenset({4, 5}))
    assert [gulf.closed_for(date(2022, 9, day)) for day in (22, 24, 25)] == ["National", WEEKEND, None]
    both = open_in_all([NEW_YORK, gulf])
    assert both.add(date(2022, 9, 21), 1) == date(2022, 9, 26)
    assert both is open_in_all([NEW_YORK, gulf, NEW_YORK])
    assert NEW_YORK.is_open(date(2024, 11, 29)) and NEW_YORK.early_close(date(2024, 11, 29)) == "13:00"
    assert open_in_all([NEW_YORK, LONDON]).early_close(date(2024, 12, 24)) == "12:30"
    assert open_in_all([NEW_YORK, LONDON]).early_close(date(2021, 12, 24)) == ""  # Christmas is observed


def test_an_opening_in_one_calendar_does_not_open_another():
    saturday = date(2024, 6, 1)
    opened = Calendar((Holiday("Test", on=saturday, opens=True),), code="A", known_years=frozenset({2024}))
    both = open_in_all([opened, LONDON])
    assert opened.is_open(saturday) and not both.is_open(saturday)
    assert (both.unknown_on(saturday), both.unknown_on(date(2025, 6, 2))) == ((), ("A",))
