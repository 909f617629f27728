"""Night sessions, time zones, fine ticks and pence, from the way in to the ways out."""

import io
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from icalendar import Calendar
from openpyxl import Workbook

from amendments.checks.running import check_draft
from amendments.circulars.summary import summarise
from amendments.contracts.calendar import as_csv, as_icalendar, expiring_in
from amendments.contracts.models import FinalSettlement
from amendments.corporate_actions.announcing import announce_action
from amendments.corporate_actions.models import Adjustment
from amendments.imports.tables.destinations import destinations
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.preview import preview_table
from amendments.jobs.running import run_due
from amendments.market_data.forms import PriceForm
from amendments.market_data.models import Price
from amendments.market_data.recording import record_dividends, record_prices
from amendments.timeline.standing import standing
from products import clock
from products.contracts.hours import Timetables
from products.declarations import ADJUSTMENT_RULES, FAMILY, GROUP, HOLIDAY, HOURS, PRODUCT, TERMS
from products.forms import validated
from products.snapshot import Snapshot
from tests.exchange import ABBF, ALVF, MAY, TODAY, in_force, on

BASF = "share-futures:BASF"
OVERNIGHT = {"pre_trading": "16:45-17:00", "continuous": "17:00-16:00", "post_trading": "16:00-16:30"}


def imported(table, *rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    book.save(content := io.BytesIO())
    preview = preview_table(read_grid(content.getvalue()), destinations()[table], Snapshot(TODAY), {})
    assert preview.reading.problems == []
    return [each.new for each in preview.outcomes]


def findings(draft):
    return [(each.check, each.message) for each in check_draft(standing(draft))]


def test_a_spreadsheet_gives_midnight_fine_ticks_units_and_zones(exchange):
    rows = imported(
        "hours",
        ["family", "groups", "continuous", "trading_until", "exercise_until"],
        ["share-futures", "CH01", "9:15-12:00\n13:00-24:00", timedelta(days=1), time(20)],
        ["share-futures", "CH02", "17:00 – 16:00", datetime(1900, 1, 1), "24:00"],
    )
    assert [(row["continuous"], row["trading_until"], row["exercise_until"]) for row in rows] == [
        ("09:15-12:00, 13:00-24:00", "24:00", "20:00"),
        ("17:00-16:00", "24:00", "24:00"),
    ]
    rows = imported(
        "product",
        ["family", "product_id", "Tick size", "Price unit", "Time zone"],
        ["share-futures", "ALVF", 5e-07, "GBp", "new york"],
        ["share-futures", "BASF", "1/128", "% of par", "america/chicago"],
        ["share-futures", "SIEF", "7,8125E-03", "Index points", ""],
    )
    assert [(row["tick"], row["price_unit"], row["time_zone"]) for row in rows] == [
        ("0.0000005", "hundredths", "America/New_York"),
        ("0.0078125", "percent", "America/Chicago"),
        ("0.0078125", "points", ""),
    ]
    for field, typed, cause in [
        ("tick", "1/3", "no exact decimal"),
        ("tick", "1/0", "Enter a number"),
        ("contract_size", "1234567890.123456", "15 significant digits"),
        ("time_zone", "EST", "not a time zone"),
        ("price_unit", "barrel", "not a price unit"),
        ("last_day_close", "24:30", "00:00 to 24:00"),
    ]:
        with pytest.raises(ValidationError, match=cause):
            validated(PRODUCT, {field: typed}, Snapshot(TODAY), in_force(PRODUCT, ALVF, TODAY))


def test_figures_and_midnight_come_back_from_the_database_as_typed(exchange, browse):
    typed = {"tick": "0.0000005", "contract_size": "999999999.999999", "last_day_close": "24:00"}
    typed |= {"point_value": "123.456789012345", "tick_value": "0.000000000001"}
    exchange.enact(exchange.change(exchange.draft(TODAY), PRODUCT, ALVF, **typed))
    assert in_force(PRODUCT, ALVF, TODAY).items() >= typed.items()
    entry = PriceForm({"code": "ALV", "day": TODAY, "basis": "close", "price": "5E-07"})
    assert entry.is_valid()
    record_prices(exchange.editor, [entry.cleaned_data])
    assert Price.objects.get().price == Decimal("0.0000005")
    for url in (f"/records/products/{ALVF}/", "/records/products/", "/prices/"):
        page = browse(exchange.editor).get(url).text
        assert "0.0000005" in page
        assert "5E-7" not in page


def test_checks_follow_a_day_past_midnight(exchange):
    def found(**periods):
        return findings(exchange.change(exchange.draft(), HOURS, exchange.hours, **periods))

    assert found(**OVERNIGHT) == []
    assert found(pre_trading="08:45-09:15, 12:30-13:00", continuous="09:15-12:00, 13:00-17:45") == []
    assert found(continuous="08:55-24:00", post_trading="00:00-00:30") == []
    assert found(**OVERNIGHT | {"post_trading": "16:00-16:50"}) == [
        ("phases-overlap", "The trading day runs until 16:50, but the next one begins at 16:45.")
    ]
    assert found(continuous="08:55-16:30, 17:15-03:00", post_trading="02:30-04:00") == [
        ("phases-overlap", "Continuous trading runs until 03:00, but Post-trading starts at 02:30.")
    ]
    slip = "Continuous trading 17:45-08:55 runs past midnight. Did you mean 08:55-17:45?"
    assert ("past-midnight", slip) in found(continuous="17:45-08:55")


def test_what_lacks_hours_or_terms_is_a_finding(exchange):
    draft = exchange.change(exchange.draft(), HOURS, exchange.hours, groups="DE01")
    exchange.add(draft, FAMILY, code="gold", name_en="Gold", instrument="option")
    found = [(each.check, each.key) for each in check_draft(standing(draft)) if each.check.startswith("no-")]
    assert found == [("no-hours", ABBF), ("no-hours", "gold"), ("no-terms", "gold")]


def test_trading_stops_by_the_products_own_clock(exchange, browse):
    draft = exchange.change(exchange.draft(TODAY), HOURS, exchange.hours, trading_until="", **OVERNIGHT)
    exchange.change(draft, GROUP, "DE01", time_zone="America/Chicago")
    exchange.change(draft, PRODUCT, BASF, time_zone="Asia/Hong_Kong", last_day_close="24:00")
    exchange.add(draft, HOLIDAY, name_en="Half day", date="2009-06-19", closes_at="12:15")
    exchange.enact(draft)

    def ends(key, contract, day):
        timetable = Timetables(Snapshot(TODAY)).of(in_force(PRODUCT, key, TODAY))
        return timetable.trading_ends(contract, day).astimezone(UTC).isoformat()[:16]

    # Chicago has summer time three weeks before Berlin.
    assert ends(ALVF, "2010-03", date(2010, 3, 19)) == "2010-03-19T21:00"
    assert ends(ALVF, "2010-W07", date(2010, 2, 19)) == "2010-02-19T22:00"
    assert ends(ABBF, "2010-03", date(2010, 3, 19)) == "2010-03-19T15:00"
    assert ends(BASF, "2010-03-19", date(2010, 3, 19)) == "2010-03-19T16:00"
    assert ends(ALVF, "2009-06", date(2009, 6, 19)) == "2009-06-19T17:15"

    june = expiring_in(date(2009, 6, 1))
    assert b"12:15" in as_csv(june)
    assert b"America/Chicago" in as_csv(june)
    events = Calendar.from_ical(as_icalendar(june, "exchange.example")).walk("VEVENT")
    moments = {str(each["description"]): each.decoded("dtstart") for each in events}
    assert moments["ALVF SIEF\n12:15 America/Chicago"] == datetime(2009, 6, 19, 17, 15, tzinfo=UTC)

    client = browse(exchange.editor)
    page = " ".join(client.get(f"/records/products/{ALVF}/?on=2009-06-19").text.split())
    for words in ("(America/Chicago)", "17:00-16:00 (from the day before)", "17:00-12:15", "early close"):
        assert words in page
    assert "DE01: America/Chicago; BASF: Asia/Hong_Kong" in client.get("/records/hours/").text


def test_money_follows_the_price_unit(exchange, browse):
    draft = exchange.change(exchange.draft(TODAY), GROUP, "DE01", currency="", price_unit="pence")
    exchange.change(draft, PRODUCT, ALVF, currency="GBP", contract_size="1000", tick_value="10")
    assert findings(draft) == [("tick-value", "A tick of 0.01 × GBP 10 is worth GBP 0.1, not GBP 10.")]
    exchange.change(draft, PRODUCT, ALVF, tick_value="0.1")
    bond = {"price_unit": "percent", "contract_size": "100000", "tick": "1/128", "tick_value": "7.8125"}
    exchange.change(draft, PRODUCT, BASF, **bond)
    assert findings(draft) == []
    exchange.add(draft, ADJUSTMENT_RULES, family="share-futures")
    assert [check for check, _message in findings(draft)] == ["tick-rounded"]

    exchange.add(draft, FAMILY, code="dividends", name_en="Dividends", instrument="future", on_dividends=True)
    exchange.add(draft, TERMS, family="dividends", years=1)
    future = {"family": "dividends", "product_id": "D1", "name": "On dividends", "underlying": "DIV"}
    future |= {"contract_size": "1000", "tick": "0.1", "currency": "GBP", "price_unit": "pence"}
    exchange.add(draft, PRODUCT, **future, last_day_close="12:00", time_zone="Europe/London")
    exchange.enact(draft)
    assert "0.01 pence" in browse(exchange.editor).get("/records/products/").text
    finer = exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.005")
    assert summarise(standing(finer))[0].endswith("from 0.01 pence to 0.005 pence for ALVF.")

    dividend = {"ex_date": MAY, "special": False, "currency": "GBP", "amount": Decimal("0.205")}
    record_dividends(exchange.editor, [dividend | {"underlying": share} for share in ("ALV", "DIV")])
    cum = {"code": "ALV", "day": date(2009, 4, 6), "basis": "close", "month": "", "price": Decimal(450)}
    record_prices(exchange.editor, [cum])
    terms = {"underlying": "ALV", "type": "cash_offer", "rate": "0"}
    exchange.enact(announce_action(exchange.editor, date(2009, 4, 7), "A takeover.", terms)[0])
    with on(date(2009, 4, 7)):
        run_due()
    assert [row["price"][1] for row in Adjustment.objects.get().contracts[:2]] == ["450.0000", "429.5000"]

    for hour, frozen in ((12, []), (13, ["20.5000 pence"])):  # noon in London
        with clock.stopped_at(clock.moment(date(2009, 12, 18), time(hour))):
            run_due()
        assert [each.quoted for each in FinalSettlement.objects.all()] == frozen
