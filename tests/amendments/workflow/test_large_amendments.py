"""The redline and review of an amendment too large for one page."""

import re

import pytest
from django.db.models.signals import post_init
from lxml import html

from amendments.drafting.changes import put_changes
from amendments.models import Change, State
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from amendments.workflow.review import return_to_editors
from amendments.workflow.submit import submit
from products.declarations import PRODUCT
from tests.exchange import ALVF, MAY, OPENING, in_force


@pytest.fixture(autouse=True)
def small_pages(monkeypatch):
    monkeypatch.setattr("amendments.views.redlines.ON_ONE_PAGE", 5)
    monkeypatch.setattr("amendments.views.redlines.PAGE", 7)
    monkeypatch.setattr("amendments.redlining.opening.FIRST_CHANGES", 3)


def grow(exchange, draft, numbers, *, texts=True):
    """Each number adds a product and a subpart. The subparts lack their German, which is a finding."""
    product, records = in_force(PRODUCT, ALVF, OPENING) | {"underlying": ""}, {}
    place = {"document": "specifications", "parent": exchange.provision("1"), "level": "subpart"}
    for number in numbers:
        records[PRODUCT, f"share-futures:N{number}"] = product | {
            "product_id": f"N{number}",
            "name": f"N{number}",
        }
        if texts:
            words = {
                "heading_en": f"Topic {number}",
                "heading_de": f"Thema {number}",
                "number": f"1.{number}",
            }
            words |= {"body_en": "Fees are due.", "body_de": "", "outstanding": ["de"]}
            records[PROVISION, f"new{number}"] = PROVISION.complete(place | words)
    put_changes(exchange.editor, draft, records)
    return draft


def pages_of(client, url):
    pages = [client.get(f"{url}?page=1")]
    while 'rel="next"' in pages[-1].text:
        pages.append(client.get(f"{url}?page={len(pages) + 1}"))
    return pages


def found(pattern, *pages):
    return [each for page in pages for each in re.findall(pattern, page.text)]


TICK, FINDING = r'name="read"\s+value="(\w+)"\s+autocomplete', r'data-finding="([^"]+)"'


@pytest.mark.parametrize("texts", [True, False])
def test_the_first_screen_reads_as_few_changes_however_many_there_are(exchange, browse, texts):
    draft, client = exchange.draft(MAY), browse(exchange.approver)

    def changes_read(tab):
        read = []

        def note(instance, **_):
            read.append(instance)

        post_init.connect(note, sender=Change)
        page = client.get(f"{draft.get_absolute_url()}{tab}/")
        post_init.disconnect(note, sender=Change)
        assert "This is only the beginning" in page.text
        assert ("<ins>Topic 9</ins>" if texts else "<ins>N10</ins>") in page.text
        assert 'value="approve"' not in page.text
        return len(read)

    grow(exchange, draft, range(9, 16), texts=texts)
    few = changes_read("redline")
    grow(exchange, draft, range(16, 40), texts=texts)
    assert changes_read("redline") == few <= 6
    submit(exchange.editor, draft)
    assert changes_read("review") == few
    if not texts:
        exchange.enact(draft)
        assert changes_read("redline") == few


def test_the_pages_have_each_change_and_finding_of_the_whole_once(exchange, browse):
    draft, client = grow(exchange, exchange.draft(MAY), range(7, 17)), browse(exchange.approver)
    submit(exchange.editor, draft)
    url = f"{draft.get_absolute_url()}review/"
    whole, pages = client.get(f"{url}?page=all"), pages_of(client, url)
    assert len(pages) == 4
    assert found(TICK, *pages) == found(TICK, whole)
    assert len(found(TICK, whole)) == 20
    assert set(found(FINDING, *pages)) == set(found(FINDING, whole)) != set()
    assert ["The circular's cover" in page.text for page in pages] == [False, False, False, True]
    assert len(set(found(r'name="cover" value="(\w+)"', whole, *pages))) == 1

    # The box beside the verdict acknowledges only what its page shows, and the page says that there is more.
    first = pages[0]
    assert set(first.context["margins"].open_warnings) <= set(found(FINDING, first))
    assert (
        f"{len(set(found(FINDING, whole)) - set(found(FINDING, first)))} open findings are not" in first.text
    )
    typed = {
        "verdict": "approve",
        "revision": draft.revision,
        "finding": first.context["margins"].open_warnings,
    }
    assert "The checks stand in the way" in client.post(url, typed).text
    draft.refresh_from_db()
    assert draft.state == State.REVIEW

    assert "Topic 16" in client.get(f"{url}?at=new16").text

    client.post(f"{url}ticks/", {"read": found(TICK, pages[1])})
    assert f"{len(found(TICK, pages[1]))} of 20 read" in client.get(f"{url}?page=1").text

    target = PROVISION, "new7"
    reworded = standing(draft).after.get(*target) | {"heading_en": "Reworded"}
    put_changes(exchange.editor, draft, {target: reworded})
    assert "<ins>Reworded</ins>" in client.get(f"{url}?page=1").text


def test_an_edit_between_two_pages_is_named_beside_the_verdict(exchange, browse):
    draft, client = grow(exchange, exchange.draft(MAY), range(7, 17)), browse(exchange.approver)
    submit(exchange.editor, draft)
    url = f"{draft.get_absolute_url()}review/"

    def turned(page):
        return client.get(url + html.fromstring(page.text).xpath("//a[@rel='next']/@href")[0])

    second = turned(client.get(f"{url}?page=1"))
    assert "This was edited after" not in second.text
    assert re.search(r": (N\d+), \1", second.context["openings"][-1])
    refused = client.post(url, {"verdict": "approve", "revision": draft.revision})
    assert "more. The Checks tab has them all." in refused.text
    exchange.change(draft, PROVISION, "new7", heading_en="Reworded")
    submit(exchange.editor, draft)
    third = turned(second)
    for page in (third, turned(third)):
        assert "This was edited after" in page.text and "Topic 7 → Reworded" in page.text


def test_the_changes_since_a_review_are_paged_too(exchange, browse):
    draft, client = grow(exchange, exchange.draft(MAY), [7]), browse(exchange.approver)
    submit(exchange.editor, draft)
    return_to_editors(exchange.approver, draft, "List more.")
    grow(exchange, draft, range(8, 18), texts=False)
    url = f"{draft.get_absolute_url()}review/"
    first, second = pages_of(client, url)
    assert (len(found(TICK, first)), len(found(TICK, second))) == (7, 3)
    client.post(f"{url}ticks/", {"read": found(TICK, second)})
    again = client.get(f"{url}?page=1")
    assert "3 of 10 read" in again.text
    assert again.context["margins"].read_here == []  # or saving this page would take them away
