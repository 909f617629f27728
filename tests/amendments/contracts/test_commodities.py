"""First notice days in the calendar, ticks with their unit, and what a delisting takes along."""

import csv
from io import StringIO

from django.urls import reverse
from icalendar import Calendar

from amendments.circulars.summary import summarise
from amendments.drafting.changes import drop_changes
from amendments.imports.tables.destinations import Destination
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.preview import preview_table
from amendments.timeline.standing import standing
from products.declarations import HOLIDAY, HOURS, PRODUCT
from products.snapshot import Snapshot
from tests.amendments.grid.test_cells_and_blocks import Page, named
from tests.exchange import ABBF, ALVF, JUNE, MAY, TODAY

FAMILY, BASF = "share-futures", "share-futures:BASF"


def test_first_notice_days_before_and_after_expiry_are_in_their_own_month(exchange, client):
    draft = exchange.draft(MAY)
    exchange.change(
        draft, PRODUCT, ALVF, first_notice_rule="Start at the last business day of the month before"
    )
    exchange.change(
        draft, PRODUCT, ABBF, first_notice_rule="Start at the last trading day; go forward 8 business days"
    )
    exchange.enact(draft)
    client.force_login(exchange.editor)
    rows = csv.DictReader(
        StringIO(client.get(reverse("expiry-csv"), {"month": "2009-07"}).content.decode("utf-8-sig"))
    )
    notices = [
        (row["product_id"], row["month"], row["first_notice_day"]) for row in rows if row["first_notice_day"]
    ]
    assert notices == [
        ("ABBF", "2009-07", "2009-07-29"),
        ("ALVF", "2009-07", "2009-06-30"),
        ("ABBF", "2009-06", "2009-07-01"),
        ("ALVF", "2009-08", "2009-07-31"),
    ]
    events = Calendar.from_ical(client.get(reverse("expiry-icalendar"), {"month": "2009-07"}).content).walk(
        "VEVENT"
    )
    assert [each["dtstart"].dt.day for each in events if "First notice" in each["summary"]] == [1, 29, 31]
    assert "ALVF (Aug 2009)" in client.get(reverse("expiry-calendar"), {"month": "2009-07"}).text

    draft = exchange.draft(JUNE)
    exchange.add(draft, HOLIDAY, name_en="Fair", date="2009-07-31")
    told = summarise(standing(draft))
    assert "The first notice day of ALVF (Aug 2009) moves from 31 July 2009 to 30 July 2009." in told


def test_delisted_products_leave_their_hours_and_holidays_and_return_to_them(exchange):
    first = exchange.draft(MAY)
    hours = exchange.add(first, HOURS, family=FAMILY, products="ALVF BASF", continuous="09:00-12:00")
    holiday = exchange.add(
        first, HOLIDAY, name_en="Fair", date="2009-08-03", family=FAMILY, products="ALVF BASF"
    )
    exchange.enact(first)

    def left():
        after = standing(draft).after
        return [
            (row := after.get(*each)) and row["products"] for each in ((HOURS, hours), (HOLIDAY, holiday))
        ]

    draft = exchange.draft(JUNE)
    exchange.end(draft, PRODUCT, ALVF)
    assert left() == [["BASF"], ["BASF"]]
    assert summarise(standing(draft)) == ["ALVF (Allianz SE) is delisted."]
    exchange.end(draft, PRODUCT, BASF)
    assert left() == [None, None]
    assert summarise(standing(draft)) == [
        "2 share futures are delisted: ALVF (Allianz SE) and BASF (BASF SE)."
    ]
    drop_changes(exchange.editor, draft, [(PRODUCT, ALVF)])
    assert left() == [["ALVF"], ["ALVF"]]
    drop_changes(exchange.editor, draft, [(PRODUCT, BASF)])
    assert not draft.changes.exists()

    other = exchange.draft(JUNE)
    exchange.end(draft, PRODUCT, ALVF)
    exchange.end(other, PRODUCT, BASF)
    exchange.enact(other)
    assert {each.key for each in standing(draft).differences if each.conflicts} == {hours, holiday}


def test_a_tick_is_typed_with_its_own_unit_and_no_other(exchange):
    draft = exchange.draft()
    exchange.change(draft, PRODUCT, ALVF, currency="GBP", price_unit="hundredths")
    page = Page(exchange, draft, PRODUCT)
    for figure, unit in (("0.5", " pence"), ("2", "p"), ("0.25", " GBp")):
        page.type(ALVF, tick=figure + unit)
        assert page.column("tick")["ALVF"] == figure
    for key, typed in ((ALVF, "GBP 0.01"), (ABBF, "0.5 GBp"), (ABBF, "0.5 EUR")):
        assert named(page.type(key, tick=typed)) == [(0, "tick")]


def test_an_import_checks_units_and_names_a_missing_column_beside_other_faults(exchange):
    data = b"Product ID,Name,Tick,Currency\nALVF,A,EUR 0.05,EUR\nBASF,B,1 cents,EUR\nNEWF,New,x,EUR\n"
    preview = preview_table(read_grid(data), Destination(PRODUCT), Snapshot(TODAY), {})
    assert preview.outcomes[0].new["tick"] == "0.05"
    unit, _figure, size = (each.message for each in preview.reading.problems)
    assert "quoted in EUR, not in “cents”" in unit
    assert "no column for “Contract size”" in size
