"""Pasted headings become provisions."""

import pytest
from django.urls import reverse

from amendments.editor.document import document_of
from amendments.editor.pasting.provisions import Division, make_provisions
from amendments.errors import Refusal
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline
from amendments.timeline.standing import standing


def pasted_into(exchange, number, text, headings, where):
    """`headings` counts the pasted blocks. Footnotes stand last, as in the editor."""
    draft, key = exchange.draft(), exchange.provision(number)
    old = standing(draft).after.get(PROVISION, key)["body_en"]
    body = f"{old}\n{text}".strip()
    exchange.change(draft, PROVISION, key, body_en=body)
    document, first = document_of(body, "Heading"), len(old.splitlines())
    headings = {first + index: style for index, style in headings.items()}
    end = len(document["content"]) - 1
    return draft, key, Division(language="en", document=document, headings=headings, end=end, where=where)


def texts(draft):
    snapshot = standing(draft).after
    outline = Outline.of(snapshot)
    found = {}
    for key, depth in outline.order(next(iter(outline.places.values())).document):
        provision = snapshot.get(PROVISION, key)
        found[provision["number"]] = depth, provision["heading_en"], provision["body_en"]
    return found


def test_they_nest_take_their_places_numbers_and_references_follow(exchange):
    text = (
        "{>0} **1.6.2 Fees**\n(1) See number 1.6.2.1 and number 1.6.3.[^1]\n{>0} 1.6.2.1 Rebates\n| A | B |\n"
        "{>0} 1.6.7 Terms\n{>0} As in number 1.6.2 paragraph 1 and number 1.6.7.\n[^1]: Net."
    )
    draft, key, division = pasted_into(exchange, "1.6.1", text, {0: 0, 2: 0, 4: 0}, "after")
    outcome = make_provisions(exchange.editor, draft, key, division)
    found = texts(draft)
    assert found["1.6.2"] == (2, "Fees", "(1) See number 1.6.2.1 and number 1.6.5.[^1]\n[^1]: Net.")
    assert found["1.6.2.1"] == (3, "Rebates", "| A | B |")
    assert found["1.6.3"] == (2, "Terms", "As in number 1.6.2 paragraph 1 and number 1.6.3.")
    assert found["1.6.4"] == (2, "Term", "Contracts run until the day named in number 1.6.5 paragraph 2.")
    assert (outcome.key, outcome.unadapted) == (exchange.provision("1.6.2", draft), [])
    assert key not in standing(draft).of(PROVISION)
    with pytest.raises(Refusal, match="has changed"):
        make_provisions(exchange.editor, draft, key, division)


def test_under_a_subpart_a_number_finds_its_place_and_an_annex_its_own(exchange):
    text = "1.6.4 Fees\nDue.\nAnnex Z Lists\nNone."
    draft, key, division = pasted_into(exchange, "1.6", text, {0: 0, 2: 0}, "under")
    make_provisions(exchange.editor, draft, key, division)
    found = texts(draft)
    assert found["1.6.4"] == (2, "Fees", "Due.")
    assert (found["1.6"][2], found["B"]) == ("", (0, "Lists", "None."))


def test_unnumbered_headings_nest_by_their_styles(exchange):
    draft, key, division = pasted_into(
        exchange, "1.6", "Bonds\n10 Year Bonds\nText.\nSwaps", {0: 1, 1: 2, 3: 1}, "after"
    )
    make_provisions(exchange.editor, draft, key, division)
    found = texts(draft)
    assert [found[number] for number in ("1.7", "1.7.1", "1.8")] == [
        (1, "Bonds", ""),
        (2, "10 Year Bonds", "Text."),
        (1, "Swaps", ""),
    ]


def test_a_heading_that_is_none_is_refused(exchange):
    draft, key, division = pasted_into(exchange, "1.6", "| A | B |", {0: 0, 9: 0}, "under")
    with pytest.raises(Refusal, match="no longer there"):
        make_provisions(exchange.editor, draft, key, division)


def test_a_publisher_pastes_without_an_amendment(staff, browse):
    def answer(**sent):
        return browse(staff.publisher).post(reverse("read-clipboard"), sent, "application/json").json()

    assert answer(html="<b>Due</b>")["phrase"] == [
        {"type": "text", "text": "Due", "marks": [{"type": "bold"}]}
    ]
    assert "could not read" in answer(into="nowhere")["refused"][0]
