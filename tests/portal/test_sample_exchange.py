"""The sample exchange against the real facts it replays."""

import csv
import json
import re
from collections import Counter
from datetime import date
from decimal import Decimal
from html import unescape
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import resolve

from amendments.checks.finding import Check
from amendments.checks.running import check_draft
from amendments.contracts.models import FinalSettlement
from amendments.corporate_actions.models import Adjustment
from amendments.drafting.records import change_record
from amendments.drafting.start import start_amendment
from amendments.errors import Refusal
from amendments.imports.tables.destinations import destinations
from amendments.imports.tables.exporting import exported
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.preview import preview_table
from amendments.imports.tables.writing import to_csv, to_xlsx
from amendments.jobs.running import run_job, sweep
from amendments.late_delivery import calculator
from amendments.late_delivery.declarations import WAIVER
from amendments.models import Amendment, Job
from amendments.redlining import build_redline
from amendments.roles import Role
from amendments.rulebook.citations import citations
from amendments.rulebook.cross_references.offer import update_references
from amendments.rulebook.cross_references.preview import summary
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline
from amendments.timeline.history import history_of
from amendments.timeline.standing import standing
from portal.demo.drafting import enacted
from portal.demo.history import AMENDMENTS, OPENING
from products import clock
from products.snapshot import Snapshot
from tests.exchange import person
from tests.portal.sample_circulars import (  # noqa: F401 (they run here, so that the sample loads once)
    test_each_circular_imported_onto_the_day_before_gives_its_amendment,
    test_the_german_circulars_have_no_english,
)
from tests.reference import shared

COLUMNS = ["product_id", "name", "group", "cash_market", "contract_size", "tick", "currency"]


def printed(*arguments):
    call_command(*arguments, stdout=(output := StringIO()))
    return output.getvalue()


def expiries(product, day, *more):
    return json.loads(printed("expiries", product, "--on", day, "--json", *more))


@pytest.mark.parametrize(("annex", "family"), [("a", "share-futures"), ("b", "stock-options")])
@pytest.mark.parametrize(("side", "day"), [("before", "2009-05-03"), ("after", "2009-05-04")])
def test_exports_give_the_rows_of_the_real_annexes(sample, annex, family, side, day):
    real = list(
        csv.reader(shared(f"annexes/annex-{annex}-{side}.csv").read_text(encoding="utf-8").splitlines())
    )[1:]
    exported = csv.DictReader(printed("export_products", "--family", family, "--on", day).splitlines())
    assert exported.fieldnames[:7] == COLUMNS
    order = [
        "name",
        "product_id",
        "group",
        "cash_market",
        "contract_size",
        *["max_term"] * (annex == "b"),
        "tick",
        "currency",
    ]
    assert sorted([row[name] for name in order] for row in exported) == sorted(real)


def test_fexd_goes_from_seven_to_ten_contracts_and_the_job_says_so(sample):
    assert [len(expiries("FEXD", day)) for day in ("2009-05-03", "2009-05-04")] == [7, 10]
    job = Job.objects.get(task="recompute", amendment__effective="2009-05-04")
    (fexd,) = [group["effects"] for group in job.result["impact"] if group["products"] == ["FEXD"]]
    assert [effect[1] for effect in fexd] == [
        "2016-12",
        "2017-12",
        "2018-12",
        "continuous",
        "post_trading",
        "otc",
    ]
    italian = Adjustment.objects.get(product="dividend-futures:E1NL")
    assert (italian.r, italian.contracts[0]["size"]) == ("0.960784", ["100", "104.0817"])


@pytest.mark.parametrize(
    ("product", "count", "month", "facts"),
    [
        ("FDAX", 3, "2009-06", {"last_trading_day": "2009-06-19", "close": "start of the intraday auction"}),
        ("FVS", 4, "2009-05", {"last_trading_day": "2009-05-20", "settlement_day": "2009-05-21"}),
        ("ALVF", 15, "2011-12", {"close": "17:45", "contract_size": "10"}),
        ("ENLF", 15, "2009-06", {"last_trading_day": "2009-06-18"}),
        ("MMMF", 15, "2010-03", {"close": "14:30"}),
        ("OXEU", 8, "2009-06", {"expiry_day": "2009-06-22", "settlement_day": "2009-06-23"}),
        ("OXCH", 8, "2009-06", {"settlement_day": "2009-06-24"}),
        ("ALV", 12, "2013-12", {"last_trading_day": "2013-12-20"}),
    ],
)
def test_contracts_listed_on_4_may_2009(sample, product, count, month, facts):
    listed = {row["month"]: row for row in expiries(product, "2009-05-04")}
    assert len(listed) == count
    assert facts.items() <= listed[month].items()


def test_expiries_asks_for_the_family_where_an_id_has_two(sample):
    assert expiries("OGFX", "2009-05-04") == []
    with pytest.raises(CommandError, match="share-futures and stock-options"):
        expiries("KNFH", "2009-05-04")
    assert len(expiries("KNFH", "2009-05-04", "--family", "stock-options")) == 8


def test_one_draft_and_one_review_are_left_to_play_with(sample):
    listed = json.loads(printed("list_amendments", "--json"))
    assert [row["state"] for row in listed[-3:]] == ["in_force", "review", "draft"]
    assert {str(day) for day in AMENDMENTS} <= {row["effective"] for row in listed}


def test_the_provision_on_relevant_dividends_keeps_its_identity_through_two_renumberings(sample):
    (key,) = Snapshot(date(2010, 1, 11)).where(PROVISION, "number", ["1.15.10"])
    assert [stage.difference.new["number"] for stage in history_of(PROVISION, key)] == ["1.15.10", "1.15.9"]
    (citing,) = Snapshot(date(2010, 1, 11)).where(PROVISION, "number", ["1.15.7"])
    texts = [stage.difference.new["body_de"] for stage in history_of(PROVISION, citing)]
    assert ["1.15.10" in text for text in texts] == [True, False]


@pytest.mark.parametrize("day", [OPENING, *AMENDMENTS])
def test_every_reference_resolves(sample, day):
    snapshot = Snapshot(day)
    outline = Outline.of(snapshot)
    found = [
        target
        for key, values in snapshot.records(PROVISION).items()
        for *_, target in citations(outline, key, values)
    ]
    assert len(found) > 100
    assert all(found)


def test_a_paragraph_typed_into_the_corporate_actions_takes_all_its_references_along(sample):
    draft = start_amendment(sample.editor, "Spin-offs", "For a test.", clock.today())
    before = standing(draft).after
    (key,) = before.where(PROVISION, "number", ["1.6.7"])
    old = before.get(PROVISION, key)["body_en"]
    typed = re.sub(r"(?m)^\(([2-9]|1\d)\)", lambda label: f"({int(label[1]) + 1})", old)
    change_record(
        sample.editor, draft, PROVISION, key, {"body_en": typed.replace("\n(3) ", "\n(2) New.\n(3) ")}
    )
    assert len([each for each in check_draft(standing(draft)) if each.check == "moved-paragraph"]) == 7

    done = update_references(sample.editor, draft)
    assert summary(done) == "7 references and the German numbering"
    assert len(done.updates) == 14
    for each in done.updates.values():
        cited = int(re.findall(r"(?:paragraph|Absatz) (\d)", each.citation.words)[0])
        assert each.new_words == each.citation.words.replace(f" {cited}", f" {cited + 1}")
    assert {each.check for each in check_draft(standing(draft))} - {"effective-date"} == {"translation"}


def test_the_redline_of_may_2009_shows_annexes_cell_by_cell_between_gaps(sample):
    (document,) = build_redline(standing(Amendment.objects.get(effective="2009-05-04"))).documents
    annex = next(
        item for item in document.items if item.kind == "section" and item.number[0].text == "Annex A"
    )
    products, groups = annex.tables
    changed = [row for row in products.rows if row.op != "gap"]
    assert (len(changed), products.rows[0].op) == (34, "gap")
    assert [(run.op, run.text) for run in changed[0].cells[2]] == [("delete", "CH02"), ("insert", "CH01")]
    assert [row.op for row in groups.rows] == ["gap", "change", "delete", "gap"]


def penalty(day, share="ALV", currency="EUR"):
    return calculator.dividend_penalty(
        day, share, currency, Decimal("4.10"), Decimal(6000), Decimal(1000)
    ).charges[0][1]


def test_the_dividend_penalty_begins_on_14_may_2010_for_the_shares_in_scope(sample):
    assert [penalty(date(2010, 5, day)).amount for day in (13, 14)] == [0, Decimal("5406.88")]
    assert "in scope" in penalty(date(2010, 5, 14), "ENL5").why_not
    assert "threshold of 7000" in penalty(date(2010, 5, 14), currency="CHF").why_not
    with enacted(sample, date(2012, 1, 2), "Waiver", "A test.") as draft:
        draft.add(
            WAIVER,
            {
                "shares": "ALV",
                "first_day": "2012-05-01",
                "last_day": "2012-05-10",
                "grounds_en": "An outage.",
            },
        )
    assert [penalty(date(2012, 5, day)).why_not for day in (10, 11)] == ["Waived: An outage.", ""]


def test_the_late_delivery_pages_give_the_worked_values(sample, browse):
    client, case = (
        browse(sample.auditor),
        {"day": "2010-05-14", "share": "ALV", "currency": "EUR", "owed": "10000"},
    )
    offer = case | {"offered": "30", "acceptance": "60", "trades": "28 x 100; 29 x 200; 28 x 100"}
    assert "EUR 9,000.00" in client.get("/late-delivery/offer/", offer).text
    page = client.get("/late-delivery/buy-in/", case | {"settlement_price": "10", "days_late": "3"}).text
    for shown in ("25 June 2010 – 5 July 2010", "EUR 200,000.00", "EUR 5,000.00", "EUR 30.00"):
        assert shown in page
    with pytest.raises(Refusal, match="no fee limits for NOK"):
        calculator.buy_in(date(2010, 5, 14), "NOK", Decimal(1), Decimal(1), None, None, None, None, False)


def test_a_cash_settlement_is_netted_against_the_original_trade(sample, browse):
    client = browse(sample.auditor)
    case = {"day": "2010-05-14", "share": "ALV", "currency": "EUR", "owed": "10000", "settlement_price": "10"}
    page = client.get("/late-delivery/buy-in/", case).text
    assert "200000 − 100000 = 100000.00" in page and "if the original trade was at" in page
    assert "EUR 105,000.00" in client.get("/late-delivery/buy-in/", case | {"countervalue": "95000"}).text


def test_the_first_sweep_freezes_the_prices_of_2010(sample):
    sweep()
    run_job(Job.objects.filter(task="settle").earliest("pk").pk)
    prices = {str(each): each.price for each in FinalSettlement.objects.filter(month__lt="2026")}
    assert (len(prices), prices["A1LV 2010-12"], prices["E1NL 2010-12"]) == (50, "2.0500", "1.9500")


MISTAKES = {"GEOF", "GXIF", "SLRF", "GALN", "GXI", "VATN", "FMRU", "Gold"}  # gold options have no terms


@pytest.mark.parametrize(
    ("day", "more"),
    [
        ("2009-01-02", set()),
        ("2010-01-11", {"KNFH", "NP6F", "1.15.9"}),
        ("2011-01-17", {"KNFH", "NP6F"}),
        ("2026-01-05", {"KNFH", "NP6F"}),
    ],
)
def test_the_checks_report_the_real_mistakes_and_nothing_else(sample, day, more):
    findings = json.loads(printed("check_rulebook", "--on", day, "--json"))
    assert sorted(finding["subject"].split()[0] for finding in findings) == sorted(MISTAKES | more), findings
    assert {finding["severity"] for finding in findings} == {"warning"}


def test_the_amendments_acknowledged_only_the_real_mistakes(sample):
    acknowledged = [
        each.subject.split()[0]
        for amendment in Amendment.objects.all()
        for each in amendment.acknowledgements.all()
    ]
    assert sorted(acknowledged) == sorted(MISTAKES | {"KNFH", "NP6F", "1.15.9"})


def dry_run(name, *options):
    return json.loads(
        printed("import_products", str(shared(f"annexes/{name}")), "--dry-run", "--json", *options)
    )


def test_annex_a_as_pasted_from_the_pdf(sample):
    found = dry_run("annex-a-pasted.tsv", "--family=share-futures", "--effective=2009-05-03")
    assert len(found["rows"]) == 706
    lines = shared("annexes/annex-a-pasted.tsv").read_text(encoding="utf-8").split("\n")
    typed = [lines[problem["line"] - 1].split("\t")[2] for problem in found["problems"]]
    assert len(typed) == 12
    assert [problem["suggestion"] for problem in found["problems"]] == [
        code[:2] + code[2:].replace("O", "0") for code in typed
    ]
    mended = dry_run(
        "annex-a-pasted.tsv", "--family=share-futures", "--effective=2009-05-03", "--take-suggestions"
    )
    assert (
        mended["problems"],
        {row["tick"] for row in mended["rows"] if row["product_id"] in ("HSBG", "PFDF")},
    ) == ([], {"0.01"})


def test_the_exchanges_product_list_goes_row_by_row_to_its_families(sample):
    found = dry_run("product-list.csv", "--family=stock-options")
    assert found["problems"] == []
    assert [(row["family"], row["product_id"], row["tick"]) for row in found["rows"]] == [
        ("stock-options", "JUN3", "0.01"),
        ("share-futures", "1COF", "0.0001"),
        ("stock-options", "1COV", "0.01"),
    ]
    assert "Drafted as A-" in printed("import_products", str(shared("annexes/product-list.csv")))


@pytest.mark.parametrize("write", [to_csv, to_xlsx])
def test_importing_any_export_changes_nothing(sample, write):
    snapshot = Snapshot(date(2011, 12, 19))
    for name, destination in destinations().items():
        header, rows = exported(destination, snapshot)
        preview = preview_table(read_grid(write(header, rows)), destination, snapshot, {"complete": True})
        assert not rows or (preview.reading.problems, preview.counts) == ([], {"unchanged": len(rows)}), name


def test_checking_only_a_drafts_own_records_finds_what_checking_all_finds(sample, monkeypatch):
    comparisons = [standing(each) for each in Amendment.objects.order_by("pk")[1:]]
    narrowed = [check_draft(each) for each in comparisons]
    monkeypatch.setattr(Check, "scope", lambda *_: None)
    assert any(narrowed) and narrowed == [check_draft(each) for each in comparisons]


def test_each_list_shows_the_samples_rows(sample, browse):
    client = browse(sample.editor)
    for url, row in {
        "/corporate-actions/": "DBK: Rights issue",
        "/prices/": "48.50",
        "/dividends/": "EUR 1.70",
        "/jobs/": "Amendment takes effect",
        "/checks/": "MSCI Russia",
        "/expiries/?month=2009-05": "FVS",
        "/amendments/A-2009-002/impact/": "Index dividend futures",
    }.items():
        assert row in client.get(url).text, url


def test_every_kind_of_page_that_a_link_leads_to_opens(sample, browse):
    client = browse(person("everyone", *Role))
    waiting, seen, visits = ["/"], {"/"}, Counter()
    while waiting:
        response = client.get(url := waiting.pop(0))
        assert response.status_code in (200, 302), url
        for link in re.findall(
            r'<a [^>]*href="(/[^"#]*)', response.text if response.status_code == 200 else ""
        ):
            match = resolve((link := unescape(link)).partition("?")[0])
            kind = match.route, match.kwargs.get("kind")
            is_file = re.search(
                "export|pdf|docx|csv|icalendar|file|pack|api-schema", match.url_name + link.partition("?")[2]
            )
            if link not in seen and not is_file and visits[kind] < (30 if match.url_name == "job" else 2):
                seen.add(link)
                waiting.append(link)
                visits[kind] += 1
    assert len(visits) > 80


def test_provisions_are_listed_in_reading_order(sample, browse):
    rows = browse(sample.editor).get("/records/provisions/?document=clearing").context["rows"]
    assert [row["record"].values["number"] for row in rows][:8] == [
        "II",
        "2.1",
        "2.2",
        "2.3",
        "2.4",
        "2.5",
        "V",
        "2.1",
    ]
