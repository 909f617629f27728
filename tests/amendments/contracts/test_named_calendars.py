from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation

from amendments.checks.running import check_draft
from amendments.contracts.listing import contracts_on
from amendments.errors import Refusal
from amendments.imports.calendars.importing import import_calendars, receive_holidays
from amendments.timeline.standing import standing
from products.contracts.calendars import Calendars
from products.declarations import CALENDAR, FAMILY, HOLIDAY, PRODUCT
from products.forms import validated
from products.snapshot import Snapshot
from tests.exchange import ABBF, ALVF, MAY, TODAY, on
from tests.portal.submissions.pages import form_on, open_form, words_of
from tests.reference import shared


def imported(exchange, draft, data):
    return import_calendars(exchange.editor, receive_holidays(exchange.editor, "a.csv", data, draft, None))


def test_contracts_count_on_named_calendars_and_one_that_runs_out_is_named(exchange, browse):
    draft = exchange.draft()
    imported(
        exchange,
        draft,
        b"calendar,date,name\nKorea,2009-06-19,Harvest\nEXCHANGE,2009-06-18,Storm\n"
        b"Korea,2010-01-01,New Year\n",
    )
    exchange.change(draft, FAMILY, "share-futures", calendars="exchange, korea")
    exchange.change(draft, PRODUCT, ABBF, calendars="KOREA")
    exchange.add(draft, HOLIDAY, name_en="Strike", date="2009-07-17", family="share-futures", products="ABBF")
    (finding,) = [each for each in check_draft(standing(draft)) if each.check == "calendar-runs-out"][-1:]
    assert "“Korea” does not hold the holidays of 2010–2011" in finding.message
    exchange.enact(draft)

    listed = contracts_on(Snapshot(MAY))
    days = [[each.expiry.last_trading_day.day for each in listed[key][1:3]] for key in (ALVF, ABBF)]
    assert days == [[17, 17], [18, 16]]
    client = browse(exchange.editor)
    for page in ("/", f"/records/products/{ALVF}/", "/calendars/", "/records/calendars/KOREA/", "/expiries/"):
        with on(MAY):
            assert "“Korea” does not hold" in client.get(page, {"month": "2010-03"}).text, page
    assert "own, Korea" in client.get("/records/families/share-futures/", {"on": MAY}).text
    assert "Fri 19 June 2009 Harvest Closed" in words_of(client.get("/calendars/KOREA/", {"on": MAY}))

    stepping = exchange.draft()
    rule = "Start at the 3rd Friday of the contract month; go back 1 business day (open in SEOUL)."
    exchange.add(stepping, CALENDAR, code="SEOUL", name_en="Seoul")
    exchange.change(stepping, PRODUCT, ALVF, expiry_rule=rule)
    assert any("“Seoul” does not hold" in each.message for each in check_draft(standing(stepping)))

    ending = exchange.draft()
    exchange.end(ending, CALENDAR, "KOREA")
    with pytest.raises(Refusal, match="needs calendar KOREA"):
        exchange.enact(ending)


def test_the_exchanges_own_calendar_takes_a_weekend_and_a_year_until_which_it_is_complete(exchange):
    draft = exchange.draft()
    exchange.add(
        draft, CALENDAR, code="EXCHANGE", name_en="Ours", weekend="friday_saturday", known_until=2010
    )
    comparison = standing(draft)
    assert contracts_on(comparison.after)[ALVF][1].expiry.last_trading_day == date(2009, 6, 18)
    assert any("holidays of 2011," in each.message for each in check_draft(comparison))


def test_a_holiday_is_of_one_sort_and_reads_as_words(db):
    snapshot = Snapshot(TODAY)
    typed = {
        "name_en": "A",
        "month": 11,
        "nth": 4,
        "weekday": "thursday",
        "days_after": 1,
        "closes_at": "13:00",
    }
    values = validated(HOLIDAY, typed, snapshot)
    with translation.override("de"):
        assert snapshot.show(HOLIDAY, values, "date") == (
            "Freitag nach dem vierten Donnerstag im November, vorzeitiger Schluss um 13:00"
        )
    for wrong, field in [
        ({"day": 3}, "day"),
        ({"month": 13}, "month"),
        ({"weekday": ""}, "weekday"),
        ({"observed": "nearest"}, "observed"),
        ({"first_year": 2022, "last_year": 2021}, "last_year"),
        ({"calendar": "NONE"}, "calendar"),
    ]:
        with pytest.raises(ValidationError) as refusal:
            validated(HOLIDAY, typed | wrong, snapshot)
        assert list(refusal.value.error_dict) == [field]


def test_a_list_asks_for_its_calendar_and_its_half_days_and_is_imported_once(exchange):
    draft = exchange.draft()
    text = b"date,name\n2010-01-01,New Year\n2010-11-26,Half day\n2010-01-01,Again\n"
    file = SimpleUploadedFile("us.csv", text)
    form = open_form(exchange.editor, "/imports/", "Preview")
    page = form.send("Preview", table="holiday", file=file, amendment=draft.reference)
    assert "Choose above which calendar" in words_of(page) and "Half days without a time: 1" in words_of(page)
    button = f"Import into {draft.reference}"
    page = form_on(page, button).send(button, calendar="+", code="us", name="America", closes_at="13:00")
    assert "the preview has changed" in words_of(page) and not draft.changes.exists()
    assert "2 added, 0 changed" in words_of(form_on(page, button).send(button))
    calendar = Calendars(standing(draft).after).named["US"]
    assert (calendar.closed_for(date(2010, 1, 1)), calendar.early_close(date(2010, 11, 26))) == (
        "New Year",
        "13:00",
    )
    with pytest.raises(Refusal, match="changes nothing"):
        imported(exchange, draft, b"calendar;date\nAmerica;1.1.2010\nEXCHANGE;2.4.2010\n")


def test_twelve_real_calendars_come_in_one_file(exchange):
    data, draft = shared("expiries/holidays.csv").read_bytes(), exchange.draft()
    imported(exchange, draft, data)
    named = Calendars(standing(draft).after).named
    rows = [line.split(",") for line in data.decode().split()[1:]]
    assert (len(named), draft.changes.count()) == (13, 12 + len(rows))
    assert not any(named[code].is_open(date.fromisoformat(day)) for code, day in rows)


def test_a_redline_says_in_one_column_when_a_holiday_falls(exchange, browse):
    draft, client = exchange.draft(), browse(exchange.editor)
    exchange.add(draft, HOLIDAY, name_en="Memorial Day", nth=-1, weekday="monday", month=5)
    (key,) = standing(draft).of(HOLIDAY)
    for page in ("redline/", f"changes/holidays/{key}/"):
        words = words_of(client.get(f"{draft.get_absolute_url()}{page}"))
        assert "Last Monday of May" in words and "Which in the month" not in words, page
