import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from amendments.drafting.comments import Words, add_comment, reply_to, start_thread
from amendments.rulebook.declarations import PROVISION
from products.declarations import PRODUCT
from tests.exchange import ALVF

LINE = "Thatdayisthelast𝔽riday."


@pytest.fixture
def draft(exchange):
    exchange.key = exchange.provision("1.6.3")
    text = "(1) Trading ends.\n(2) That day is the **last** 𝔽riday."
    return exchange.change(exchange.draft(), PROVISION, exchange.key, body_en=text, body_de="")


def send(client, draft, path, **body):
    url = f"{reverse('threads', args=[draft.reference])}{path}/"
    return client.post(url, body, content_type="application/json")


def on(start, end, letters=LINE, field="body_en"):
    return {"field": field, "parts": [{"line": 1, "letters": letters, "start": start, "end": end}]}


def test_a_selection_comes_back_as_it_was_sent_and_what_was_typed_stays_text(draft, exchange, browse):
    # Without a German text, the German page shows the English one.
    selected = on(12, 22, field="body_de")
    record = f"provision:{exchange.key}"
    body = {"record": record, "on": selected, "text": "<b>Why?</b>\0", "suggestion": "<i>first</i>\nday"}
    (thread,) = send(browse(exchange.approver), draft, "new", **body).json()["threads"]
    assert (thread["parts"], thread["fields"]) == (selected["parts"], ["body_en", "body_de"])
    assert "&lt;b&gt;Why?&lt;/b&gt;<" in thread["html"] and "&lt;i&gt;first&lt;/i&gt; day" in thread["html"]
    assert draft.comments.get().quote == "last 𝔽riday"


def test_a_stale_or_garbled_request_is_refused_in_words(draft, exchange, browse):
    client, record = browse(exchange.approver), f"provision:{exchange.key}"
    for cause, body in [
        ("has changed since", {"on": on(12, 17, "ThatdayisthethirdFriday.")}),
        ("has changed since", {"on": on(12, 99)}),
        ("has changed since", {"on": on(5, 5)}),
        ("could not read", {"on": {"parts": []}}),
        ("could not read", {"on": "words"}),
        ("could not read", {"text": 7}),
        ("could not read", {"record": "nothing"}),
        ("no longer part", {"record": "provision:unknown"}),
    ]:
        answer = send(client, draft, "new", **{"record": record, "text": "Why?"} | body).json()
        assert cause in answer["refused"][0], body
    assert not draft.comments.exists()


def test_accepting_under_review_waits_for_an_editors_yes(draft, exchange, browse):
    words = Words("body_en", "last")
    comment = start_thread(
        exchange.approver, exchange.submit(draft), PROVISION, exchange.key, "", words, "first"
    )
    assert send(browse(exchange.approver), draft, comment.pk, action="accept").status_code == 403
    client = browse(exchange.editor)
    assert send(client, draft, comment.pk, action="accept").json() == {"in_review": True}
    assert "first" not in draft.changes.get().new["body_en"]
    (thread,) = send(client, draft, comment.pk, action="accept", despite_review=True).json()["threads"]
    assert "Accepted by editor" in thread["html"] and "**first**" in draft.changes.get().new["body_en"]


def test_auditors_read_threads_readers_see_none_and_more_threads_cost_no_query(draft, exchange, browse):
    def queries():
        with CaptureQueriesContext(connection) as made:
            threads = client.get(url).json()["threads"]
        assert not any("<button" in each["html"] for each in threads)
        return len(made)

    exchange.change(draft, PRODUCT, ALVF, name="Allianz")
    add_comment(exchange.approver, draft, PRODUCT, ALVF, "Zugzwang")
    start_thread(exchange.approver, draft, PROVISION, exchange.key, "Zugzwang", Words("body_en", "last"))
    start_thread(exchange.approver, draft, PROVISION, exchange.provision("1.6"), "And this one?")
    client, url = browse(exchange.auditor), reverse("threads", args=[draft.reference])
    queries()
    few = queries()
    for number in ("1.6.1", "1.6.2"):
        on_heading = Words("heading_en", "e")
        comment = start_thread(
            exchange.approver, draft, PROVISION, exchange.provision(number), "Why?", on_heading
        )
        reply_to(exchange.editor, comment, "Zugzwang")
    queries()
    assert queries() == few

    client = browse(exchange.reader)
    base = exchange.enact(draft).get_absolute_url()
    assert client.get(url).status_code == 403
    for page in ("", "redline/", f"changes/provisions/{exchange.key}/"):
        text = client.get(base + page).text
        assert "Zugzwang" not in text and 'id="comments"' not in text
