import re

from django.db import connection
from django.test.utils import CaptureQueriesContext
from hypothesis import given
from hypothesis import strategies as st

from amendments.circulars.covers import new_circular, save_cover
from amendments.circulars.publishing import publish
from amendments.drafting.start import describe_amendment
from amendments.jobs.running import run_job
from amendments.workflow.motions import confirm, propose
from portal.search.finding import search
from portal.search.words import excerpt, highlighted, terms_of
from products.declarations import GROUP, PRODUCT
from tests.exchange import ALVF, JULY, JUNE, MAY, TODAY


def titles(user, query, day=TODAY):
    return [hit.listed.title for found in search(user, query, day) for hit in found.hits(found.entries)]


def marked(response):
    return re.findall("<mark>(.*?)</mark>", response.text)


def rename(exchange, name):
    return exchange.enact(exchange.change(exchange.draft(), PRODUCT, ALVF, name=name))


def test_case_and_accents_are_ignored_and_hits_are_marked_as_written(exchange, browse):
    rename(exchange, "Société Générale Zürich Großbank")
    for query, marks in {
        "societe generale": ["Société", "Générale"],
        "ZURICH": ["Zürich"],
        "grossbank": ["Großbank"],
        "Zu\u0308rich bank": ["Zürich", "bank"],
        "erfullt": ["Erfüllt"],
        "CAßH": [],
    }.items():
        assert marked(browse(exchange.reader).get("/search/", {"q": query, "on": MAY})) == marks


def test_every_word_must_occur_and_quoted_ones_together(exchange):
    assert titles(exchange.reader, "friday third") == ["1.6.3 Last Trading Day"]
    assert titles(exchange.reader, '"third friday"') == ["1.6.3 Last Trading Day"]
    assert titles(exchange.reader, '"friday third"') == titles(exchange.reader, "friday allianz") == []


def test_a_heading_ranks_above_a_text(exchange):
    assert titles(exchange.reader, "tag") == ["1.6.3 Last Trading Day", "1.6.2 Term"]


def test_results_follow_the_date_through_approval_postponement_and_withdrawal(exchange):
    def days_found():
        return [day for day in (TODAY, MAY, JULY) if titles(exchange.reader, "aurubis", day)]

    assert days_found() == []
    amendment = rename(exchange, "Aurubis AG")
    assert days_found() == [MAY, JULY]
    assert titles(exchange.reader, "allianz", MAY) == []
    confirm(exchange.approver, propose(exchange.editor, amendment, "Later.", JUNE))
    assert days_found() == [JULY]
    confirm(exchange.approver, propose(exchange.editor, amendment, "Never."))
    assert days_found() == []
    assert titles(exchange.reader, "allianz", JULY) == ["ALVF Allianz SE"]


def test_a_reader_finds_no_draft_and_an_editor_its_latest_title(exchange):
    draft = exchange.change(exchange.draft(title="Merger"), PRODUCT, ALVF, tick="0.05")
    assert titles(exchange.editor, "merger") == [f"{draft.reference} Merger"]
    assert titles(exchange.reader, "merger") == titles(exchange.reader, draft.reference) == []
    describe_amendment(exchange.editor, draft, title="Takeover")
    assert titles(exchange.editor, "merger") == []
    exchange.enact(draft)
    assert titles(exchange.reader, "takeover") == [f"{draft.reference} Takeover"]


def test_a_reader_finds_a_circular_once_it_is_published(exchange, quick_pdfs, browse):
    text = {"title": {"en": "Outage"}, "body": {"en": "The link is **down** today."}}
    circular = save_cover(exchange.publisher, new_circular([]), [], **text)
    assert (titles(exchange.editor, "outage"), titles(exchange.reader, "outage")) == (["Outage"], [])
    run_job(publish(exchange.publisher, circular, []).pk)
    assert titles(exchange.reader, '"is down"') == ["001/09 Outage"]
    assert browse(exchange.reader).get("/search/?q=001/09")["Location"] == circular.get_absolute_url()


def test_an_id_or_number_jumps_to_its_page_on_the_viewed_date(exchange, browse):
    for query, url in {
        "alvf": f"/records/products/{ALVF}/?on={MAY}",
        "CH02": f"/records/groups/CH02/?on={MAY}",
        " 1.6.3 ": f"/records/provisions/{exchange.provision('1.6.3')}/?on={MAY}",
        "annex a": f"/records/provisions/{exchange.provision('A')}/?on={MAY}",
        exchange.first.reference: exchange.first.get_absolute_url(),
    }.items():
        assert browse(exchange.reader).get("/search/", {"q": query, "on": MAY})["Location"] == url


def test_a_name_that_two_things_have_lists_both(exchange, browse):
    draft = exchange.draft()
    exchange.add(
        draft, GROUP, code="ALVF", family="share-futures", market="M", cash_markets="X", currency="EUR"
    )
    exchange.enact(draft)
    assert marked(browse(exchange.reader).get("/search/", {"q": "ALVF", "on": MAY})) == ["ALVF", "ALVF"]


def test_typed_markup_stays_text(exchange, browse):
    rename(exchange, "<b>Bold</b> & Co")
    page = browse(exchange.reader).get("/search/", {"q": "<b>bold", "on": MAY})
    assert marked(page) == ["&lt;b&gt;Bold"] and "<b>" not in page.text


def test_a_query_that_finds_nothing_says_what_to_do(exchange, browse):
    for query in ["", '""', "%_", "\u0301", "(.*"]:
        assert 'class="empty"' in browse(exchange.reader).get("/search/", {"q": query}).text


def test_the_queries_do_not_grow_with_the_hits(exchange, browse):
    def queries(text):
        client = browse(exchange.reader)
        client.get("/search/", {"q": text, "in": "products"})
        with CaptureQueriesContext(connection) as made:
            page = client.get("/search/", {"q": text, "in": "products"})
        return len(made), len(page.context["page"])

    few, many = queries("allianz"), queries("f")
    assert (few[1], many[1], few[0]) == (1, 4, many[0])


@given(st.text("aAßsSé\u0301ﬁİ \xad", max_size=30), st.text("asefi ", max_size=5))
def test_marking_keeps_the_text(text, query):
    assert "".join(piece.text for piece in highlighted(text, terms_of(query))) == text


def test_an_excerpt_is_cut_around_the_hit():
    pieces = excerpt("word " * 200 + "Maß " + "word " * 200, ["mass"])
    assert [piece.text for piece in pieces if piece.hit] == ["Maß"]
    assert pieces[0].text.startswith("… word") and pieces[-1].text.endswith("word …")
