"""Lists of dates, iCalendar files and the package, up to the entries that they give."""

from datetime import date, time

import pytest

from amendments.imports.calendars.dates import read_dates
from amendments.imports.calendars.events import read_events
from amendments.imports.calendars.importing import lists_holidays
from amendments.imports.calendars.package import read_package
from amendments.imports.files import Unreadable
from amendments.imports.tables.grid import Grid, Line, read_grid
from products.declarations import HOLIDAY
from products.holiday_words import when


def words(source):
    assert [each.message for each in source.problems] == []
    return [when(HOLIDAY.with_defaults(each.values)) for each in source.entries]


def listed(text, **choices):
    return read_dates(read_grid(text.encode()), choices)


def ical(*events, head=""):
    body = "".join(f"BEGIN:VEVENT\nUID:a\n{event.replace(' | ', chr(10))}\nEND:VEVENT\n" for event in events)
    return f"BEGIN:VCALENDAR\nVERSION:2.0\n{head}{body}END:VCALENDAR\n".replace("\n", "\r\n").encode()


@pytest.mark.parametrize(
    "text",
    [
        "date,name\n2026-12-24,Eve",
        "Holidays 2026\n\nTag;Datum;Feiertag\nDo;24.12.2026;Eve\nSource: the board",
        'Holiday,Date,Status\nEve,"Thursday, December 24, 2026",Closed\nAny,2026-12-23,Open',
        "Eve\tThu 24/12/2026",
    ],
)
def test_a_list_is_read_whatever_its_layout(text):
    assert lists_holidays(text.encode())
    assert [each.values for each in listed(text).entries] == [{"name_en": "Eve", "date": "2026-12-24"}]


def test_a_list_gives_several_days_and_early_closes():
    text = "from,to,name,close,remark\n2026-10-01,2026-10-02,A,,\n2026-11-27,,B,1 pm,\n"
    assert words(listed(text + "2026-12-24,,C,,Early close 12:30")) == [
        *("1 October 2026", "2 October 2026"),
        *("27 November 2026, closes early at 13:00", "24 December 2026, closes early at 12:30"),
    ]
    sheet = Grid([Line(1, [date(2026, 12, 24), time(14), "US"])])
    assert [(each.calendar, each.values["closes_at"]) for each in read_dates(sheet, {}).entries] == [
        ("US", "14:00")
    ]


def test_what_a_list_leaves_open_is_asked_and_what_is_wrong_is_named():
    assert "reads two ways: 2026-04-03 / 2026-03-04" in listed("date\n03/04/2026").problems[0].message
    assert words(listed("date\n03/04/2026", order="mdy")) == ["4 March 2026"]
    faulty = listed("calendar,date,close\nUS,2026-02-30,\n,2026-01-02,\nUS,2026-01-05,noon\nUS,1926-01-01,")
    assert [each.line for each in faulty.problems] == [2, 3, 4, 5]
    assert not lists_holidays(b"name,date,groups\nUnity,2018-10-03,DE01")


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        ("DTSTART;VALUE=DATE:20261224", ["24 December 2026"]),
        ("DTSTART;VALUE=DATE:20261231 | DTEND;VALUE=DATE:20270102", ["31 December 2026", "1 January 2027"]),
        ("DTSTART;VALUE=DATE:20261224 | DURATION:P2D", ["24 December 2026", "25 December 2026"]),
        ("DTSTART:20261223T230000Z | DTEND:20261224T230000Z", ["24 December 2026"]),
        (
            "DTSTART;TZID=Asia/Tokyo:20261224T000000 | DTEND;TZID=Asia/Tokyo:20261224T235900",
            ["24 December 2026"],
        ),
        (
            "DTSTART;VALUE=DATE:20261224 | SUMMARY:Early close 1:00 p.m.",
            ["24 December 2026, closes early at 13:00"],
        ),
        ("DTSTART;VALUE=DATE:20220619 | RRULE:FREQ=YEARLY", ["Each 19 June, from 2022 on"]),
        (
            "DTSTART;VALUE=DATE:20260525 | RRULE:FREQ=YEARLY;BYMONTH=5;BYDAY=-1MO;UNTIL=20401231T000000Z",
            ["Last Monday of May, from 2026 to 2040"],
        ),
        (
            "DTSTART;VALUE=DATE:20261127 | RRULE:FREQ=YEARLY;BYMONTH=11;BYDAY=FR;"
            "BYMONTHDAY=23,24,25,26,27,28,29",
            ["Friday after the fourth Thursday of November, from 2026 on"],
        ),
        (
            "DTSTART;VALUE=DATE:20260501 | RRULE:FREQ=YEARLY;COUNT=3 | EXDATE;VALUE=DATE:20270501"
            " | RDATE;VALUE=DATE:20270503",
            ["1 May 2026", "3 May 2027", "1 May 2028"],
        ),
    ],
)
def test_an_event_becomes_holidays(event, expected):
    source = read_events(ical(event), {}, 2026)
    assert (words(source), source.left_out) == (expected, [])


def test_events_that_are_not_taken_are_listed_and_a_timed_one_is_asked_about():
    data = ical(
        "DTSTART;VALUE=DATE:20260501 | RRULE:FREQ=YEARLY;COUNT=2",
        "DTSTART;VALUE=DATE:20270501 | RECURRENCE-ID;VALUE=DATE:20270501 | STATUS:CANCELLED",
        "DTSTART;VALUE=DATE:20260217 | RRULE:RSCALE=CHINESE;FREQ=YEARLY",
        "DTSTART;VALUE=DATE:20261345",
        "DTSTART:20261127T180000Z | DTEND:20261127T210000Z",
        head="X-WR-TIMEZONE:America/New_York\n",
    )
    source = read_events(data, {}, 2026)
    assert words(source) == ["1 May 2026"]
    assert [(line.number, why[:22]) for line, why in source.left_out] == [
        (9, "The event is cancelled"),
        (15, "Its recurrence is not "),
        (20, "Its dates cannot be re"),
        (24, "It has a time of day: "),
    ]
    assert words(read_events(data, {"timed": "start"}, 2026))[1] == "27 November 2026, closes early at 13:00"
    with pytest.raises(Unreadable, match="damaged or incomplete"):
        read_events(data[:-40], {}, 2026)


def test_the_package_gives_half_days_weekends_subdivisions_and_german_names():
    year = {"first_year": 2024, "last_year": 2024}
    assert "29 November 2024, closes early at 13:00" in words(read_package("XNYS", year, 2009))
    assert read_package("SA", year, 2009).calendar["weekend"] == "friday_saturday"
    bavaria = read_package("DE", year | {"subdivision": "BY"}, 2009)
    assert ("Corpus Christi", "Fronleichnam") in [
        (each.values["name_en"], each.values["name_de"]) for each in bavaria.entries
    ]
    assert "The package warns" in read_package("IN", {"first_year": 2090}, 2009).problems[0].message
