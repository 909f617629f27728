"""Ticks, findings and the tabs' counts, as a browser without JavaScript gets them."""

import pytest
from lxml import html

from amendments.drafting.changes import put_changes
from amendments.drafting.comments import add_comment
from amendments.errors import NotAllowed, Refusal
from amendments.models import Event
from amendments.roles import Role
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.read_marks import mark_read
from products.declarations import PRODUCT
from tests.exchange import ABBF, ALVF, JUNE, MAY, OPENING, in_force, person
from tests.portal.submissions.pages import browser_of, form_on, words_of

SAVE = "Save my ticks"


def find(page, path):
    return html.fromstring(page.text).xpath(path)


def boxes(page):
    return {
        each.get("aria-label"): each.value or each.get("value")
        for each in find(page, "//input[@name='read']")
    }


def tick(page, *stamps):
    return form_on(page, SAVE).send(read=list(stamps))


def counts(page):
    described = find(page, "//*[starts-with(@id, 'counts-')]")
    return {each.get("id").removeprefix("counts-"): each.text for each in described if each.text}


def test_a_tick_is_personal_no_edit_and_lapses_with_its_change(exchange):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05")
    exchange.change(draft, PRODUCT, ABBF, tick="0.05")
    exchange.change(draft, PROVISION, exchange.provision("1.6.1"), heading_de="Anders")
    exchange.submit(draft)
    client, url = browser_of(exchange.approver), f"{draft.get_absolute_url()}review/"
    logged, revision = Event.objects.count(), draft.revision

    german = client.get(url, {"language": "de"})
    assert "1 of 3 read" in words_of(tick(german, boxes(german)["Read: 1.6.1 Subject"]))
    first = client.get(url)
    abb, allianz = boxes(first).values()
    both = tick(first, f"{abb} {allianz}")
    assert "3 of 3 read" in words_of(both)
    assert "2 of 3 read" in words_of(tick(both, allianz))
    assert "0 of 3 read" in words_of(browser_of(person("second", Role.APPROVER)).get(url))
    draft.refresh_from_db()
    assert (draft.state, draft.revision, Event.objects.count()) == ("review", revision, logged)

    exchange.change(draft, PRODUCT, ALVF, tick="0.1")
    stale = words_of(tick(client.get(url), allianz, abb))
    assert "is not ticked" in stale and "2 of 3 read" in stale
    with pytest.raises(NotAllowed):
        mark_read(exchange.editor, draft, [abb])
    with pytest.raises(Refusal, match="closed"):
        mark_read(exchange.approver, exchange.enact(draft), [abb])


def test_no_language_or_page_hides_a_finding(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.2")
    exchange.change(draft, PROVISION, key, body_de="Kontrakte laufen nach Ziffer 1.6.9.")
    product = in_force(PRODUCT, ALVF, OPENING) | {"underlying": ""}
    added = {(PRODUCT, f"share-futures:A{n}"): product | {"product_id": f"A{n}"} for n in range(50)}
    put_changes(exchange.editor, draft, added)
    exchange.change(draft, PRODUCT, "share-futures:SIEF", currency="USD")
    client, url = browser_of(exchange.approver), draft.get_absolute_url()

    def placed(address):
        page, where = client.get(url + address), {}
        for note in find(page, "//*[@data-finding]"):
            is_above = note.xpath("ancestor::*[@class='findings-above']")
            where[note.get("data-finding")] = "above" if is_above else "beside"
        assert len(where) == len(findings) == len(find(page, "//*[@data-finding]"))
        return where[broken.identity], where[currency.identity]

    findings = client.get(f"{url}checks/").context["findings"]
    broken, currency = (
        next(each for each in findings if each.check == name) for name in ("reference", "currency")
    )
    assert placed("") == ("beside", "above")
    assert placed("?page=2") == ("above", "beside")
    for tab in ("redline/", "review/"):
        assert placed(tab) == ("above", "beside")
        assert placed(f"{tab}?language=de") == ("beside", "beside")


def test_acknowledging_beside_a_change_and_the_counts(exchange):
    draft = exchange.change(exchange.draft(JUNE), PRODUCT, ALVF, currency="USD")
    client, url = browser_of(exchange.editor), draft.get_absolute_url()
    form = form_on(client.get(f"{url}redline/"), "Acknowledge")
    assert counts(client.get(url)) == {
        "changes": "1 change",
        "checks": "1 open warning",
        "impact": "1 product affected",
    }
    assert "at most 500" in words_of(form.send(remark="x" * 501))
    assert "no longer holds" in words_of(form.send(finding="0" * 32))
    page = form.send(remark="Listed in New York.")
    assert page.wsgi_request.path == f"{url}redline/" and "Acknowledged by editor" in words_of(page)
    assert draft.acknowledgements.get().remark == "Listed in New York." and "checks" not in counts(page)

    add_comment(exchange.approver, draft, PRODUCT, ALVF, "Really?")
    client.get(f"{url}activity/")  # what it caches must not outlast another draft's edit, nor an approval
    rival = exchange.change(exchange.draft(MAY), PRODUCT, ALVF, currency="GBP")
    assert counts(client.get(f"{url}activity/"))["conflicts"] == "1 overlap with another draft"
    exchange.enact(rival)
    assert counts(client.get(f"{url}activity/"))["conflicts"] == "1 conflict"
    exchange.change(draft, PROVISION, exchange.provision("1.6.2"), body_en="See number 1.6.9.")
    shown = counts(client.get(url))
    assert shown["checks"].startswith("1 error, ") and shown["activity"] == "1 open comment"
    for tab in ("redline", "conflicts", "checks", "impact", "circular", "activity"):
        assert counts(client.get(f"{url}{tab}/")) == shown
