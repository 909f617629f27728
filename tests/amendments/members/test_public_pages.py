import pytest
from lxml import etree

from amendments.circulars.covers import circular_of, save_cover
from amendments.circulars.publishing import publish
from amendments.jobs.running import run_due
from amendments.models import Amendment
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.motions import confirm, propose
from products.declarations import PRODUCT
from tests.exchange import ABBF, ALVF, JUNE, MAY, TODAY, on

PAGES = (
    "",
    "?q=secret",
    "feed.atom",
    "rulebook/",
    f"rulebook/specifications/?on={JUNE}",
    "circulars/001-09/",
    "circulars/001-09.csv",
)


@pytest.fixture
def archive(exchange, quick_pdfs, settings):
    settings.PORTAL_PUBLIC = True
    told = exchange.enact(
        exchange.change(exchange.draft(MAY, "Zürich <i>names</i>"), PRODUCT, ABBF, name="Announced AG")
    )
    publish(exchange.publisher, *circular_of(told))
    run_due()
    return exchange


def test_it_is_off_by_default(client, db):
    assert {client.get(f"/public/{page}").status_code for page in PAGES} == {404}


def test_an_error_leads_a_member_back_to_the_public_pages(client, db, settings):
    assert 'href="/public/"' not in client.get("/public/products/NOPE/").text  # they are off
    settings.PORTAL_PUBLIC = True
    for address, status in (("products/NOPE/", 404), ("nowhere/", 404), ("rulebook/?on=soon", 400)):
        answer = client.get(f"/public/{address}")
        assert answer.status_code == status
        assert set(etree.HTML(answer.text).xpath("//a/@href")) == {"/public/"}
        assert "draft" not in answer.text
    assert set(etree.HTML(client.get("/nowhere/").text).xpath("//a/@href")) == {"/"}


def test_the_archive_has_search_a_feed_and_the_changes(archive, client):
    assert "001/09" in client.get("/public/?q=ZURICH").text
    assert "001/09" not in client.get("/public/?q=geneva").text
    feed = etree.fromstring(client.get("/public/feed.atom").content)
    assert feed.findtext("{*}entry/{*}title") == "001/09 Zürich <i>names</i>"
    assert "<i>" not in client.get("/public/circulars/001-09/").text
    assert (
        f"product,{ABBF},change,name,ABB Ltd.,Announced AG" in client.get("/public/circulars/001-09.csv").text
    )
    assert client.get("/public/circulars/001-09.json").json()["circular"] == "001/09"


def test_the_rulebook_shows_a_published_change_from_its_day(archive, client):
    assert "ABB Ltd." in client.get("/public/rulebook/").text
    assert "Announced AG" in client.get(f"/public/rulebook/?on={MAY}").text
    with on(MAY):
        assert "Announced AG" in client.get("/public/rulebook/").text


def test_nothing_unpublished_shows_even_in_force(archive, client):
    for day in (TODAY, JUNE):
        secret = archive.change(archive.draft(day, "Secret plan"), PRODUCT, ALVF, name=f"Secret {day} SE")
        archive.change(secret, PROVISION, archive.provision("1.6.1"), heading_en=f"Secret {day}")
        circular = save_cover(
            archive.editor, *circular_of(archive.enact(secret)), title={"en": "Secret cover"}
        )
    for day in (TODAY, JUNE):
        with on(day):
            assert [page for page in PAGES if "Secret" in client.get(f"/public/{page}").text] == []
            assert "Allianz SE" in client.get("/public/rulebook/").text
    for guess in (f"{circular.pk}/", "002-09/", "-/", "002-09.pdf"):
        assert client.get(f"/public/circulars/{guess}").status_code == 404


def test_a_postponed_circular_links_to_the_published_notice(archive, client):
    told = Amendment.objects.get(effective=MAY)
    confirm(archive.approver, motion := propose(archive.editor, told, "Not ready.", JUNE))
    motion.refresh_from_db()
    assert "Overtaken" not in client.get("/public/circulars/001-09/").text
    publish(archive.publisher, *circular_of(motion.amendment, motion))
    run_due()
    assert 'Overtaken by <a href="/public/circulars/002-09/">' in client.get("/public/circulars/001-09/").text
    assert client.get("/public/").text.count("Overtaken") == 1
