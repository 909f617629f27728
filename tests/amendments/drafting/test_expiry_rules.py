"""Rules as sentences on families, groups and products: forms, imports, redlines and the next dates."""

import csv
import io

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from amendments.checks.running import check_draft
from amendments.circulars.summary import summarise
from amendments.errors import Refusal
from amendments.imports.tables.destinations import destinations
from amendments.imports.tables.exporting import exported
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.preview import preview_table
from amendments.models import Event
from amendments.redlining.tables import record_tables
from amendments.timeline.standing import standing
from amendments.web.edits import edits_in
from products.declarations import CALENDAR, CONTRACT_DATES, FAMILY, GROUP, HOLIDAY, LATER_RULE, PRODUCT
from products.snapshot import Snapshot
from tests.exchange import ABBF, ALVF, JUNE, MAY, in_force
from tests.portal.submissions.pages import open_form, words_of

SHARES, SAVE = "share-futures", "Save in the draft"
OR_BEFORE = "if closed, take the business day before"
FRIDAY = f"Start at the 3rd Friday of the contract month; {OR_BEFORE}."
OPTIONS = f"Start at the 3rd Friday of the month after; {OR_BEFORE}; go back 25 calendar days; {OR_BEFORE}."
WEEKLY = f"Start at the Friday of the contract week; {OR_BEFORE}."
NEXT_DAY = "Start at the last trading day; go forward 1 business day."


def imported(table, content, snapshot):
    return preview_table(read_grid(content.encode()), destinations()[table], snapshot, {})


def test_the_keys_of_the_first_release_stay_stored_and_read_as_sentences(exchange):
    first = exchange.draft(MAY)
    exchange.change(first, FAMILY, SHARES, expiry_rule="before_next_option_expiry", days_before=25)
    exchange.change(first, GROUP, "CH01", expiry_rule="before_next_option_expiry")
    exchange.change(first, GROUP, "CH02", expiry_rule="Dritter Freitag")
    exchange.enact(exchange.change(first, PRODUCT, ALVF, expiry_rule="third friday"))
    assert in_force(GROUP, "CH02", MAY)["expiry_rule"] == "third_friday"
    assert in_force(PRODUCT, ALVF, MAY)["expiry_rule"] == FRIDAY

    draft, snapshot = exchange.draft(JUNE), Snapshot(JUNE)
    for kind, key in ((FAMILY, SHARES), (GROUP, "CH01")):
        assert snapshot.show(kind, snapshot.get(kind, key), "expiry_rule") == OPTIONS
        form = open_form(exchange.editor, f"{draft.get_absolute_url()}edit/{kind.slug}/{key}/", SAVE)
        assert (form["expiry_rule"], "days_before" in form.fields) == (OPTIONS, False)
        assert "Saved in the draft" in words_of(form.send())
    assert not draft.changes.exists()

    for table in ("family", "group", "product"):
        with translation.override("de"):
            header, rows = exported(destinations()[table], snapshot)
        csv.writer(content := io.StringIO()).writerows([header, *rows])
        assert "Ausgangspunkt ist der 3. Freitag" in content.getvalue()
        assert set(imported(table, content.getvalue(), snapshot).counts) == {"unchanged"}

    # The number of days lasts for as long as anything counts by it.
    exchange.change(draft, FAMILY, SHARES, expiry_rule=FRIDAY)
    assert standing(draft).after.get(FAMILY, SHARES)["days_before"] == 25
    exchange.change(draft, GROUP, "CH01", expiry_rule="")
    exchange.change(draft, FAMILY, SHARES, expiry_rule=OPTIONS.replace("25", "20"))
    assert standing(draft).after.get(FAMILY, SHARES)["days_before"] is None
    with pytest.raises(ValidationError, match="give the days in the rule"):
        exchange.change(draft, FAMILY, SHARES, days_before=10)


def test_nothing_becomes_the_third_friday_without_a_word(exchange):
    draft, named = exchange.draft(), {"name_en": "Bonds", "instrument": "future"}
    form = open_form(exchange.editor, f"{draft.get_absolute_url()}add/families/", SAVE)
    assert form["expiry_rule"] == form["first_notice_rule"] == ""
    assert "Give a rule." in words_of(form.send(code="bonds", **named))
    (problem,) = imported(
        "family", "code,name,instrument\nbonds,Bonds,future", Snapshot(MAY)
    ).reading.problems
    assert problem.message.startswith("The file has no column for “Last trading day”")

    def warned():
        return [each.key for each in check_draft(standing(draft)) if each.check == "expiry-rule"]

    exchange.add(draft, FAMILY, code="stated", expiry_rule="third_friday", **named)
    exchange.add(draft, FAMILY, code="silent", **named)
    exchange.change(draft, FAMILY, "silent", name_en="Notes")
    assert standing(draft).after.get(FAMILY, "silent")["expiry_rule"] == "third_friday"
    assert warned() == ["silent"]
    exchange.change(draft, FAMILY, "silent", expiry_rule=WEEKLY)
    assert warned() == []


def test_a_rule_must_fit_its_field_its_contracts_and_the_calendars(exchange, browse):
    draft, in_london = exchange.draft(), NEXT_DAY.replace(".", " (open in EXCHANGE and LONDON).")
    for typed, named in [
        ({"expiry_rule": NEXT_DAY}, "cannot start at itself"),
        ({"expiry_rule": "Start at the ? Friday of the contract month."}, "The start lacks: which one"),
        ({"expiry_rule": "before_next_option_expiry"}, "does not begin a rule"),
        ({"first_notice_rule": WEEKLY}, "for weekly contracts, but these are monthly"),
        ({"final_settlement_rule": in_london}, "“LONDON” is not in force"),
    ]:
        with pytest.raises(ValidationError, match=named):
            exchange.change(draft, PRODUCT, ALVF, **typed)
    exchange.add(draft, CALENDAR, code="LONDON", name_en="London")
    exchange.add(draft, HOLIDAY, calendar="LONDON", name_en="Christmas", month=12, day=25)
    exchange.enact(exchange.change(draft, PRODUCT, ALVF, final_settlement_rule=in_london.lower()))
    assert in_london in words_of(browse(exchange.editor).get(f"/records/products/{ALVF}/?on={MAY}"))

    ending = exchange.end(
        exchange.draft(JUNE), HOLIDAY, *Snapshot(JUNE).where(HOLIDAY, "calendar", ["LONDON"])
    )
    with pytest.raises(Refusal, match=r"ALVF .* needs calendar London"):
        exchange.enact(exchange.end(ending, CALENDAR, "LONDON"))


def test_a_changed_sentence_redlines_word_by_word_in_a_note_that_rows_share(exchange):
    for heading in ("Rule", "Last trading day"):
        content = f'Product ID,{heading}\nALVF,"{WEEKLY}"'
        assert imported("product", content, Snapshot(MAY)).outcomes[0].new["expiry_rule"] == WEEKLY
    draft = exchange.change(exchange.draft(), FAMILY, SHARES, expiry_rule=FRIDAY.replace("3rd", "2nd"))
    for key in (ALVF, ABBF):
        exchange.change(draft, PRODUCT, key, expiry_rule=FRIDAY, final_settlement_rule=NEXT_DAY)
    (families,) = record_tables(standing(draft), FAMILY, None, whole=False)
    marked = [
        (run.op, run.text.strip()) for cell in families.rows[0].cells for run in cell if run.op != "equal"
    ]
    assert marked == [("delete", "3rd"), ("insert", "2nd")]
    (products,) = record_tables(standing(draft), PRODUCT, SHARES, whole=True)
    (note,) = products.notes
    words = "".join(run.text for run in note.runs)
    assert words == f"Last trading day: {FRIDAY} Final settlement day: {NEXT_DAY}"
    assert f"“Last trading day” follows a new rule for ABBF and ALVF: {FRIDAY}" in summarise(standing(draft))


def test_the_next_dates_follow_the_form_and_the_draft(exchange, browse):
    draft, client = exchange.draft(), browse(exchange.editor)
    exchange.add(draft, CALENDAR, code="US", name_en="New York")
    exchange.add(draft, HOLIDAY, calendar="US", name_en="Juneteenth", month=6, day=19)

    def tried(text, rule="expiry_rule", model="products.product", key=ALVF, **form):
        query = {"model": model, "rule": rule, "key": key, "text": text, **form}
        return client.get(f"{draft.get_absolute_url()}try-rule/", query).json()

    def days(*args, **form):
        return [(each["day"], each["moved"]) for each in tried(*args, **form)["dates"][:2]]

    assert days(FRIDAY) == [("Fri 15 May 2009", ""), ("Fri 19 Jun 2009", "")]
    moved = [("Thu 18 Jun 2009", "moved by Juneteenth"), ("Fri 18 Dec 2009", "")]
    assert days(FRIDAY, calendars="us", contract_months="6 12") == moved
    assert days(FRIDAY, model="products.family", key="", calendars="US", contract_months="Jun Dec") == moved
    assert days(NEXT_DAY, "final_settlement_rule")[0] == ("Mon 18 May 2009", "")
    assert days(NEXT_DAY, "final_settlement_rule", expiry_rule=WEEKLY)[0] == ("Mon 11 May 2009", "")
    assert days(FRIDAY.replace("3rd", "5th")) == [("Fri 29 May 2009", ""), ("Fri 31 Jul 2009", "")]
    unmoved = days("Start at the 19th calendar day of the contract month", calendars="US")
    assert unmoved[1] == ("Fri 19 Jun 2009", "not a business day")
    assert "Change the contract months" in tried(WEEKLY)["notes"][0]
    assert (
        "no date"
        in tried("Start at the 30th calendar day of the contract month", contract_months="2")["problem"]
    )
    assert tried("")["inherited"] == f"As the family Share futures: {FRIDAY}"
    half = tried("Start at the 3rd ? of the contract month")
    assert (half["clauses"][0]["phrase"]["nth"], half["problem"]) == (3, "The start lacks: sort of day.")
    assert tried("Friday")["clauses"] is None
    assert "refused" in tried(FRIDAY, "name")

    serial = {"contract_months": "3 6 9 12", "consecutive_months": 3, "contract_count": 4}
    of_alvf = {"family": "share-futures", "product_id": "ALVF"}
    exchange.add(
        draft, CONTRACT_DATES, **of_alvf, contract="2009-06", last_trading_day="2009-06-17", note_en="Why"
    )
    exchange.add(
        draft, LATER_RULE, **of_alvf, first_contract="2010-03", expiry_rule=FRIDAY.replace("3rd", "2nd")
    )
    assert [(each["contract"], each["moved"][:20]) for each in tried(FRIDAY, **serial)["dates"]] == [
        *(("May 2009", ""), ("Jun 2009", "but set by hand to W"), ("Jul 2009", ""), ("Sep 2009", "")),
        *(("Dec 2009", ""), ("Mar 2010", "but a rule from a co")),
    ]


def test_the_log_spells_out_a_key_with_its_own_number_of_days(exchange):
    typed = {"expiry_rule": "before_next_option_expiry", "days_before": 28}
    exchange.change(exchange.draft(), FAMILY, "share-futures", **typed)
    (rule,) = [each for each in edits_in(Event.objects.latest("pk")) if each.field == "expiry_rule"]
    assert rule.old == FRIDAY and "go back 28 calendar days" in rule.new
