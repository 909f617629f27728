import csv
import hashlib
import io
import json
import zipfile
from datetime import date, time

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from amendments.checks.models import Acknowledgement
from amendments.circulars.covers import circular_of
from amendments.circulars.publishing import publish
from amendments.drafting.records import change_record
from amendments.jobs.running import run_due
from amendments.log import log
from amendments.members.models import Contact
from amendments.models import Event, Job
from amendments.roles import Role
from amendments.rulebook.declarations import PROVISION
from portal.audit import exporting
from portal.audit.sentences import sentences
from products import clock
from products.declarations import GROUP, PRODUCT
from products.kinds import kinds
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, TODAY, on, person
from tests.papers import pdf_pages


def table(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.fixture
def ask(exchange, browse):
    """The rows of an answer's CSV file. Its page must open too."""
    client = browse(exchange.auditor)

    def rows(route, *arguments, **query):
        address = reverse(route, args=arguments)
        assert "Export CSV" in client.get(address, query).text
        return table(client.get(address, query | {"export": "csv"}).getvalue())

    return rows


def downloaded(client, address, **query):
    waiting = client.get(address, query)
    run_due()
    return client.get(f"{waiting['Location']}download/").content


def test_a_field_leads_to_its_author_reason_approver_and_circular(announced, ask):
    rows = ask("audit-record", PRODUCT, ALVF, on=JULY)
    reading = {row["Field"]: row for row in rows if row["Section"].startswith("As it reads")}
    size = reading["Contract size"]
    assert (size["Wording"], size["In force from"], size["Circular"]) == ("10", "2009-06-02", "001/09")
    assert size["Drafted"] == "editor\n2009-04-01 12:00:00+02:00"
    assert size["Approved"] == "approver\n2009-04-01 12:00:00+02:00"
    assert size["Why"] == f"{announced}\nFor a test."
    assert reading["Currency"]["In force from"] == "2009-01-02"
    assert rows[len(reading)]["Wording"] == "100 → 10"
    before = ask("audit-record", PRODUCT, ALVF, on=MAY)
    assert next(row["Wording"] for row in before if row["Field"] == "Contract size") == "100"


def test_each_sentence_has_its_own_author_and_keeps_it_when_renumbered(exchange, ask):
    key, amendment = exchange.provision("1.6.1"), exchange.draft()
    text = "(1) A share future is a contract on one share.{}\n(2) It clears.\n(3) Annex A lists the products."
    exchange.change(amendment, PROVISION, key, body_en=text.format(""), body_de="Neu.")
    counsel = person("counsel", Role.EDITOR)
    change_record(
        counsel, amendment, PROVISION, key, {"body_en": text.format(" It binds."), "body_de": "Anders."}
    )
    exchange.enact(amendment)
    rows = [row for row in ask("audit-record", PROVISION, key, on=JUNE) if row["Field"] == "Text (English)"]
    assert [(row["Wording"], row["Drafted"].split()[0], row["In force from"]) for row in rows[:4]] == [
        ("(1) A share future is a contract on one share.", "editor", "2009-01-02"),
        ("It binds.", "counsel", "2009-05-04"),
        ("(2) It clears.", "editor", "2009-05-04"),
        ("(3) Annex A lists the products.", "editor", "2009-01-02"),
    ]
    assert rows[6]["Wording"] == "(2) Annex A lists the products. → (3) Annex A lists the products."


def test_the_page_says_once_what_neighbouring_fields_share(announced, exchange, browse):
    page = browse(exchange.auditor).get(reverse("audit-record", args=[PRODUCT, ALVF]), {"on": JULY})
    (_caption, rows), _changes = page.context["parts"]
    origins = [(row[2][0][0].text, row[2][1]) for row in rows if len(row) > 2]
    assert [day for day, _span in origins] == ["2009-01-02", "2009-06-02", "2009-01-02"]
    assert sum(span for _day, span in origins) == len(rows) > 3


def test_ordinals_and_abbreviations_end_no_sentence():
    found = sentences("(1) Am 3. Freitag gilt z. B. Ziffer 1.6.3. Danach nicht.\na) Sonst nie.")
    assert [str(each) for each in found][-1] == "a) Sonst nie."
    assert str(found[0]).startswith("(1) Am 3. Freitag gilt z. B. Ziffer 1.6.3.")
    assert found[1].words == "Danach nicht."


def test_a_retroactive_correction_shows_against_what_was_known(exchange, ask):
    correction = exchange.draft(date(2009, 2, 2), retroactive_reason="A slip.")
    exchange.change(correction, PROVISION, exchange.provision("1.6.2"), body_en="Never.", body_de="Nie.")
    exchange.end(correction, PRODUCT, ABBF)
    exchange.enact(exchange.change(correction, PRODUCT, ALVF, contract_size="10"))
    asked = {"day": "2009-03-02", "known_at": "2009-03-31T12:00", "differing": "on"}
    ended, resized = ask("audit-in-force", kind="product", **asked)
    assert ended["Known differently today"] == "Not in force on that day"
    assert (resized["Contract size"], resized["Known differently today"]) == (
        "100",
        "Contract size: 100 → 10",
    )
    (term,) = ask("audit-in-force", kind="provision", **asked)
    assert "Contracts run until" in term["Further fields"] and "→ Never." in term["Known differently today"]
    assert ask("audit-in-force", kind="product", **asked | {"known_at": ""}) == []
    unknown = ask("audit-in-force", kind="product", **asked | {"known_at": "2008-12-31"})
    assert [row["Known differently today"][:14] for row in unknown] == ["Not known then"] * 3


def test_every_kind_can_be_asked_for_and_rule_text_comes_in_reading_order(ask):
    answers = {kind: ask("audit-in-force", kind=kind.name, day=TODAY) for kind in kinds()}
    assert [row["Number"] for row in answers[PROVISION]] == ["1", "1.6", "1.6.1", "1.6.2", "1.6.3", "A"]


def test_an_abolished_group_and_a_delisted_product_show_in_the_past(exchange, ask, client):
    (group,) = GROUP.model.objects.filter(code="CH02")
    exchange.enact(exchange.end(exchange.end(exchange.draft(), PRODUCT, ABBF), GROUP, group.key))
    with on(JULY):
        (product,) = ask("audit-in-force", kind="product", day=TODAY, contains="abb")
        assert "CH02" in product.values()
        assert len(ask("audit-in-force", kind="group", day=TODAY, contains="CH02")) == 1
        assert ask("audit-in-force", kind="group", day=JULY, contains="CH02") == []
        page = client.get(reverse("audit-find"), {"name": "abbf"}, follow=True).text
    assert "not in force on that day" in page and "<del>ABB Ltd.</del>" in page


def test_a_month_runs_from_midnight_to_midnight_at_the_exchange(exchange, ask):
    for month, day, at in ((2, 28, time.max), (3, 1, time.min), (3, 31, time.max), (4, 1, time.min)):
        with clock.stopped_at(clock.moment(date(2009, month, day), at)):
            log(exchange.publisher, "comment.added", f"{month}/{day}")
            log(exchange.reader, "comment.added", "by another")
    rows = ask("audit-month", person="publisher", month=3, year=2009)
    assert [row["Subject"] for row in rows] == ["3/1", "3/31"]


def test_the_log_filters_by_person_object_kind_and_date(announced, ask):
    def what(**query):
        return [row["What"] for row in ask("audit", **query)]

    assert what(person="approver", topic="review") == ["Approved"] * 2
    assert what(object=announced.reference, topic="review") == ["Approved", "Submitted for review"]
    assert what(object=ALVF) == ["Drafted a change", "Drafted an addition"]
    assert what(object="allianz", last="2009-01-02") == ["Drafted an addition"]
    assert [row["Details"] for row in ask("audit", kind="product", first=TODAY)] == [
        "Contract size: 100 → 10"
    ]
    assert set(what(topic="audit")) == {"Exported from the audit trail"}


def test_the_logs_queries_do_not_grow_with_its_rows(exchange, browse, django_assert_max_num_queries):
    client = browse(exchange.administrator)
    with CaptureQueriesContext(connection) as few:
        assert "What was in force?" not in client.get(reverse("audit")).text
    Event.objects.bulk_create(
        Event(actor=exchange.editor, action="draft.started", amendment=exchange.first) for _ in range(300)
    )
    with django_assert_max_num_queries(len(few)):
        assert len(client.get(reverse("audit"), {"page": 3}).context["page"]) == 50


@pytest.mark.parametrize(
    ("route", "query", "said"),
    [
        ("audit", {"first": "9999-12-31"}, "between 1970 and 2199"),
        ("audit", {"first": "2009-03-02", "last": "2009-03-01"}, "lies before the first"),
        ("audit-month", {"person": "nobody", "month": 13, "year": 0}, "Select a valid choice"),
        (
            "audit-in-force",
            {"kind": "product", "day": "2009-03-02", "known_at": "0001-01-01"},
            "between 1970",
        ),
    ],
)
def test_a_question_that_cannot_be_read_gets_no_answer(exchange, browse, route, query, said):
    page = browse(exchange.auditor).get(reverse(route), query | {"export": "csv"}).text
    assert said in page and "Export CSV" not in page


def test_typed_text_stays_text_in_the_page_the_csv_and_the_pdf(exchange, ask, client):
    typed = "=1+1 <b>bold</b>"
    log(exchange.editor, "comment.added", typed)
    assert "=1+1 &lt;b&gt;bold" in client.get(reverse("audit")).text
    assert ask("audit", topic="comment")[0]["Subject"] == f"'{typed}"
    (page,) = pdf_pages(downloaded(client, reverse("audit"), topic="comment", export="pdf"))
    assert typed in page and "Kind of event: Comments" in page and "Exported by auditor" in page


def test_every_answer_prints_and_one_too_long_says_what_to_do(exchange, browse, monkeypatch):
    monkeypatch.setattr(exporting, "as_pdf", str.encode)
    client = browse(exchange.auditor)
    for address, query in (
        (reverse("audit-record", args=[PRODUCT, ALVF]), {}),
        (reverse("audit-in-force"), {"kind": "product", "day": TODAY}),
        (reverse("audit-month"), {"person": "editor", "month": 1, "year": 2009}),
    ):
        assert b"Allianz SE" in downloaded(client, address, export="pdf", **query)
    monkeypatch.setattr(exporting, "MOST_PRINTED", 3)
    assert "Narrow it, or export it as CSV" in client.get(reverse("audit"), {"export": "pdf"}).text
    assert Job.objects.filter(task="render").count() == 3


def test_the_evidence_pack_holds_the_whole_story_under_a_manifest(exchange, quick_pdfs, browse):
    Contact.objects.create(name="A member", email="desk@member.example", category="vendor", language="en")
    amendment = exchange.draft(JUNE)
    exchange.enact(
        exchange.change(amendment, PROVISION, exchange.provision("1.6.2"), body_en="See number 1.6.1.")
    )
    publish(exchange.publisher, *circular_of(amendment))
    run_due()
    content = downloaded(browse(exchange.auditor), reverse("evidence-pack", args=[amendment.reference]))
    with zipfile.ZipFile(io.BytesIO(content)) as pack:
        files = {name: pack.read(name) for name in pack.namelist()}
    manifest = dict(line.split("  ")[::-1] for line in files.pop("SHA256SUMS").decode().splitlines())
    assert manifest == {name: hashlib.sha256(file).hexdigest() for name, file in files.items()}
    assert b"<ins>" in files["redline-en.pdf"] and b"DRAFT" not in files["redline-en.pdf"]
    assert [(row["reviewer"], row["verdict"]) for row in table(files["approvals.csv"])] == [
        ("approver", "approved")
    ]
    warned = [each.message for each in Acknowledgement.objects.filter(amendment=amendment)]
    assert warned and [row["message"] for row in table(files["acknowledged-warnings.csv"])] == warned
    assert files["circulars/circular-001-09-en.pdf"] == amendment.circulars.get().file("pdf").read()
    assert [(row["email"], row["status"]) for row in table(files["deliveries.csv"])] == [
        ("desk@member.example", "sent")
    ]
    assert {"number": "001/09"} in [job["result"] for job in json.loads(files["jobs.json"])]
    assert json.loads(files["seals.json"])[0]["digest"] == amendment.seals.get().digest
