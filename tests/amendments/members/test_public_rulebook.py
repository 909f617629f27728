"""The members' reader, and the published timeline beneath it."""

from copy import deepcopy
from datetime import timedelta
from threading import BoundedSemaphore

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from amendments.circulars.publishing import release
from amendments.jobs.queue import schedule
from amendments.jobs.running import run_due, run_job
from amendments.members import consolidated, redlines
from amendments.members.disclosure import as_published, public_rulebook, public_state
from amendments.models import Job
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.motions import confirm, propose, propose_taking_back
from products.declarations import PRODUCT
from products.snapshot import Snapshot
from products.versions import all_versions
from tests.amendments.members.announced import announce, shared
from tests.exchange import ABBF, ALVF, JULY, JUNE, MAY, OPENING, TODAY, on

DOCUMENT = "/public/rulebook/specifications/"
PDF = "/public/rulebook/specifications.pdf"


@pytest.fixture(scope="module")
def announced(django_db_setup, django_db_blocker):
    yield from shared(django_db_blocker)


@pytest.fixture(autouse=True)
def told(announced, db, settings, monkeypatch):
    settings.PORTAL_PUBLIC = True
    monkeypatch.setattr("amendments.circulars.papers.rendering.as_pdf", lambda html, *_: html.encode())
    with on(TODAY):
        yield deepcopy(announced)


def page(client, address, **query):
    response = client.get(address, query or None)
    assert response.status_code == 200, address
    return html.fromstring(response.text)


def words(*elements):
    return " ".join(" ".join(each.text_content() for each in elements).split())


def notes(document, key):
    return [words(each) for each in document.get_element_by_id(f"p-{key}").find_class("coming")]


def provision(told, number):
    return f"/public/provisions/{told.keys[number]}/"


def test_what_is_about_to_change_says_when_and_by_which_circular(told, client):
    today = page(client, DOCUMENT)
    assert {
        number: notes(today, told.keys[number]) for number in ("1.6", "1.6.1", "1.6.2", "1.6.3", "A")
    } == {
        "1.6": ["Is added on 4 May 2009: 1.6.4 Delivery · Circular 001/09"],
        "1.6.1": ["Changes on 4 May 2009 · Circular 001/09"],
        "1.6.2": ["Is deleted on 2 June 2009 · Circular 002/09"],
        "1.6.3": [],
        "A": [
            "Changes on 4 May 2009 · Circular 001/09 · ABBF Announced AG",
            "Changes on 2 June 2009 · Circular 002/09 · ALVF Allianz SE",
        ],
    }
    fees = page(client, "/public/rulebook/fees/")
    assert notes(fees, told.keys["7"]) == ["Changes on 2 June 2009 · Circular 002/09"]
    assert not page(client, DOCUMENT, on=JUNE).find_class("coming")


def test_a_note_leads_to_its_redline(told, client):
    link = page(client, "/public/rulebook/fees/").find_class("coming")[0].find("a").get("href")
    marked = page(client, link).get_element_by_id(link.partition("#")[2])
    assert (words(*marked.iter("del")), words(*marked.iter("ins"))) == ("100", "500")


def test_a_change_in_a_far_column_is_spelt_out_for_a_phone(client):
    redline = page(client, "/public/compare/", first=str(TODAY), second=str(JUNE))
    assert words(*redline.find_class("out-of-sight")) == "Contract size: 100500"


def test_a_reference_into_another_document_keeps_date_and_language(told, client):
    (link,) = page(client, "/public/rulebook/fees/", on=MAY, language="de").find_class("cite")
    assert link.get("href") == f"{provision(told, '1.6.3')}?on={MAY}&language=de"
    cited = words(page(client, link.get("href")))
    assert "der dritte Freitag" in cited and "7 Entgelt" in cited


def test_an_address_outlasts_renumbering_and_deletion(told, client):
    added = provision(told, "1.6.4")
    assert "not yet in force on this date" in words(page(client, added))
    assert words(page(client, added, on=MAY).find(".//h1")) == "1.6.4 Delivery"
    renumbered = page(client, added, on=JUNE)
    assert words(renumbered.find(".//h1")) == "1.6.5 Delivery"
    assert [words(each) for each in renumbered.xpath("//ol/li/div/p[1]")] == [
        "2 June 2009 Not yet in force · Changed · Circular 002/09",
        "4 May 2009 Not yet in force · Added · Circular 001/09",
    ]
    assert "no longer in force from 2 June 2009" in words(page(client, provision(told, "1.6.2"), on=JULY))


def test_search_reads_the_chosen_day(told, client):
    assert "Nothing found" in words(page(client, "/public/search/", q="delivered"))
    found = page(client, "/public/search/", q="delivered", on=MAY)
    assert found.xpath("//main//li//a/@href") == [f"{provision(told, '1.6.4')}?on={MAY}"]
    assert client.get("/public/search/?q=ALVF&language=de").url == f"/public/products/{ALVF}/?language=de"


def test_the_dates_are_listed_with_their_circulars(client):
    assert [words(each) for each in page(client, "/public/dates/").xpath("//main//li/div")] == [
        "2 June 2009 Not yet in force 002/09 Larger contracts",
        "4 May 2009 Not yet in force 001/09 Cash and names",
        "1 April 2009 Without a circular",
        "2 January 2009 Without a circular",
    ]


def test_long_comparisons_and_annexes_come_in_pages(told, client, monkeypatch):
    monkeypatch.setattr(redlines, "PAGE", 3)
    monkeypatch.setattr("amendments.members.reading.GLIMPSE", 2)
    days = {"first": "2008-01-01", "second": MAY}
    assert "Charge" not in words(page(client, "/public/compare/", **days))
    assert "Charge" in words(page(client, "/public/compare/", **days, at=told.keys["7"]))
    document = words(page(client, DOCUMENT))
    assert "The whole annex" in document and "Siemens AG" not in document
    assert "Siemens AG" not in words(page(client, provision(told, "A")))
    assert "Siemens AG" in words(page(client, provision(told, "A"), rows=2))


@pytest.mark.parametrize(
    ("address", "status"),
    [
        (f"{DOCUMENT}?on=soon", 400),
        (f"{DOCUMENT}?on=1970-01-01&page=x&at=y&language=zz", 200),
        ("/public/rulebook/other/", 404),
        ("/public/compare/", 200),
        ("/public/compare/?first=2009-13-01", 400),
        ("/public/compare/?first=2199-12-31&second=1970-01-01", 200),
        ('/public/search/?q="&in=x', 200),
        (f"{PDF}?on=2008-01-01", 404),
    ],
)
def test_odd_addresses_get_a_plain_answer(client, address, status):
    assert client.get(address).status_code == status


def everything(told, client, *further):
    """Status, ETag and content of each of the reader's pages, on a past, the present and future days."""
    addresses = [DOCUMENT, "/public/rulebook/fees/", provision(told, "1.6.1"), provision(told, "A"), *further]
    addresses = [f"{each}?on={day}" for each in addresses for day in (OPENING, JULY)]
    addresses += [DOCUMENT, "/public/dates/", f"/public/compare/?first={OPENING}&second={JULY}"]
    addresses += [f"/public/search/?q={query}&on={JULY}" for query in ("secret", "se")]
    answers = {each: client.get(each) for each in addresses}
    return {address: (each.status_code, each.get("ETag"), each.text) for address, each in answers.items()}


def test_secret_decisions_change_no_byte(told, client, browse):
    secret = told.draft(TODAY, "Secret plan")
    fields = {
        "document": "fees",
        "level": "provision",
        "number": "8",
        "heading_en": "Secret",
        "heading_de": "X",
    }
    added = f"/public/provisions/{told.add(secret, PROVISION, **fields)}/"
    before, state = everything(told, client, added), public_state()
    assert before[f"{added}?on={JULY}"][0] == 404
    told.change(secret, PROVISION, told.keys["1.6.3"], heading_en="Secret day", heading_de="Geheim")
    told.enact(told.change(secret, PRODUCT, "share-futures:SIEF", name="Secret AG"))
    taken_back = told.enact(told.change(told.draft(JULY), PRODUCT, ABBF, name="Secret Ltd."))
    confirm(told.approver, propose_taking_back(told.editor, taken_back, "A slip."))
    told.enact(told.change(told.draft(JULY), PRODUCT, "share-futures:BASF", name="Secret SE"))
    confirm(told.approver, propose(told.editor, told.june, "Secret doubts."))
    confirm(told.approver, propose(told.editor, told.may, "Secret delay.", JULY))
    assert public_state() == state
    assert everything(told, browse(told.editor), added) == before
    # A process that starts now has nothing from before the secrets.
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("amendments.members.disclosure._kept", [])
        assert everything(told, client, added) == before
        client.get(PDF, {"on": JULY})
        run_due()
    printed = client.get(PDF, {"on": JULY}).text
    assert "Secret" not in printed and "Announced AG" in printed and "in force from 2 June 2009" in printed


def test_a_postponement_and_a_withdrawal_count_from_their_notices(told, client):
    def sizes():
        return [public_rulebook(day).get(PRODUCT, ALVF)["contract_size"] for day in (MAY, JUNE, JULY)]

    for new_date, expected in ((JULY, ["100", "100", "500"]), (None, ["100", "100", "100"])):
        known = sizes()
        confirm(told.approver, motion := propose(told.editor, told.june, "Not ready.", new_date))
        motion.refresh_from_db()
        assert sizes() == known
        announce(told, motion.amendment, motion)
        assert sizes() == expected
        if new_date:
            note = "Is deleted on 1 July 2009 · Circular 002/09 · postponed by 003/09"
            assert notes(page(client, DOCUMENT), told.keys["1.6.2"]) == [note]
            assert "003/09 Postponement" in words(page(client, "/public/dates/"))


def test_a_change_built_on_a_secret_one_is_withheld_until_that_is_told(told, client):
    key, address = told.keys["1.6.3"], provision(told, "1.6.3")
    secret, later = [
        told.enact(told.change(told.draft(TODAY), PROVISION, key, heading_en=heading, heading_de=heading))
        for heading in ("Secret", "Secret end")
    ]
    release(told.publisher, later)
    assert "cannot be shown here" in words(page(client, address))
    assert "third Friday" in words(page(client, address, on=OPENING))
    assert not [each for each in everything(told, client, address).values() if "Secret" in each[2]]
    assert not notes(page(client, DOCUMENT, on=OPENING), key)
    release(told.publisher, secret)
    assert "Secret end" in words(page(client, address))


def test_no_way_leads_from_the_published_rulebook_to_the_stored_one(told):
    told.enact(told.change(told.draft(TODAY), PRODUCT, "share-futures:SIEF", name="Secret AG"))
    tomorrow = public_rulebook(TODAY + timedelta(1))
    for snapshot in (tomorrow, tomorrow.day_before(), tomorrow.for_day(JULY), tomorrow.overlaid({})):
        assert snapshot.get(PRODUCT, "share-futures:SIEF")["name"] == "Siemens AG"
    with as_published():
        assert "Secret" not in repr([all_versions(PRODUCT), Snapshot(JULY).records(PRODUCT)])
        with pytest.raises(RuntimeError, match="holds more than the extract"):
            PRODUCT.in_force(JULY)
    assert Snapshot(JULY).get(PRODUCT, "share-futures:SIEF")["name"] == "Secret AG"


def test_an_unchanged_page_answers_304_and_a_visit_writes_nothing(client):
    with CaptureQueriesContext(connection) as queries:
        first = client.get(DOCUMENT)
    assert not first.cookies and not [
        each for each in queries if each["sql"].startswith(("INSERT", "UPDATE"))
    ]
    asking = {"If-None-Match": first["ETag"]}
    assert client.get(DOCUMENT, headers=asking).status_code == 304
    with on(MAY):
        assert client.get(DOCUMENT, headers=asking).status_code == 200


def test_a_link_changes_the_interface_s_language(client):
    answer = client.get(DOCUMENT, {"interface": "de", "on": MAY, "language": "en"}, follow=True)
    assert answer.redirect_chain == [(f"{DOCUMENT}?on={MAY}", 302)]
    assert "Umfang" in answer.text and '<html lang="de">' in answer.text


def test_a_pdf_asked_for_during_an_outage_comes_after_it(client, settings, tmp_path):
    settings.PORTAL_DATA = tmp_path / "not mounted"
    client.get(PDF)
    run_due()
    assert Job.objects.get(task=consolidated.TASK).state == "waiting"
    assert client.get(PDF).status_code == 202
    settings.PORTAL_DATA.mkdir()
    run_due()
    assert client.get(PDF).status_code == 200


def test_visitors_share_renderings_and_can_queue_only_a_few(client, monkeypatch):
    monkeypatch.setattr(consolidated, "MOST_QUEUED", 2)
    days = [MAY, MAY + timedelta(9), JUNE, "2199-12-31", TODAY]
    answers = [client.get(PDF, {"on": day}) for day in days]
    assert [each.status_code for each in answers] == [202, 202, 202, 202, 429]
    assert answers[-1]["Retry-After"] and Job.objects.filter(task=consolidated.TASK).count() == 2
    run_due()
    ready = client.get(PDF, {"on": MAY + timedelta(20)})
    assert "specifications-2009-05-04-en.pdf" in ready["Content-Disposition"] and ready["ETag"]
    assert client.get(PDF).status_code == 202
    Job.objects.filter(task=consolidated.TASK, state="due").update(state="failed", error="Secret path")
    failed = client.get(PDF)
    assert failed.status_code == 503 and "Secret" not in failed.text


def test_a_visitor_s_rendering_gives_way_to_the_staff_s_jobs(client):
    client.get(PDF)
    visitors, staffs = Job.objects.get(task=consolidated.TASK), schedule("render", "later", user=None)
    run_job(visitors.pk)
    assert client.get(PDF).status_code == 202
    staffs.delete()
    run_job(visitors.pk)
    assert client.get(PDF).status_code == 200


def test_only_a_few_comparisons_are_made_at_once(client, monkeypatch):
    known = {"first": TODAY, "second": MAY}
    page(client, "/public/compare/", **known)
    monkeypatch.setattr(redlines, "_comparing", BoundedSemaphore(0))
    refused = client.get("/public/compare/", {"first": JUNE, "second": MAY})
    assert (refused.status_code, refused["Retry-After"]) == (429, "5")
    page(client, "/public/compare/", **known | {"second": MAY + timedelta(3)})
