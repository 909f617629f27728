"""References to a paragraph, when its number changes by hand or in another amendment."""

import pytest
from django.core.exceptions import ValidationError

from amendments.checks.running import check_draft
from amendments.drafting.changes import drop_changes
from amendments.errors import Refusal
from amendments.rulebook import structure
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.paragraphs import insert_paragraph, moved
from amendments.timeline.standing import standing
from tests.exchange import JUNE, MAY, TODAY, on

BODY = "(1) Trading ends at noon.\n(2) That day is the third Friday.\n(3) Settlement is in cash."


@pytest.mark.parametrize(
    ("new", "expected"),
    [
        (BODY.replace("third", "second"), {}),
        (BODY.replace("That day is the third Friday", "Something else altogether"), {}),
        (BODY.replace("(3)", "(4)").replace("(2) That", "(2) New.\n(3) This"), {"2": "3", "3": "4"}),
        ("(1) Trading ends at noon.\n(2) Settlement is in cash.", {"2": None, "3": "2"}),
    ],
)
def test_a_paragraph_is_known_by_its_wording(new, expected):
    assert moved(BODY, new) == expected


def test_unnumbered_text_becomes_the_first_paragraph():
    assert insert_paragraph("Old text.", "1", "New text.", True)[0] == "(1) Old text.\n(2) New text."


def left_behind(draft):
    return [
        (each.subject, each.message)
        for each in check_draft(standing(draft))
        if each.check == "moved-paragraph"
    ]


def inserting(exchange, day):
    draft = exchange.draft(day)
    structure.insert_paragraph(
        exchange.editor, draft, exchange.provision("1.6.3"), "1", {"en": "New.", "de": "Neu."}
    )
    return draft


def citing(exchange, day):
    words = {"body_en": "See number 1.6.3 paragraph 2.", "body_de": "Siehe Ziffer 1.6.3 Absatz 2."}
    return exchange.change(exchange.draft(day), PROVISION, exchange.provision("1.6"), **words)


def test_a_reference_whose_edit_is_dropped_is_warned_of(exchange):
    draft = inserting(exchange, MAY)
    assert left_behind(draft) == []
    drop_changes(exchange.editor, draft, [(PROVISION, exchange.provision("1.6.2"))])
    assert left_behind(draft) == [
        ("1.6.2 Term", "It cites paragraph (2) of 1.6.3 Last Trading Day, which becomes (3).")
    ]


def test_numbers_typed_over_by_hand_are_warned_of(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.3")
    old = standing(draft).before.get(PROVISION, key)
    typed = {
        name: old[name].replace("(3)", "(4)").replace("(2)", "(2) New.\n(3)")
        for name in ("body_en", "body_de")
    }
    exchange.change(draft, PROVISION, key, **typed)
    assert [subject for subject, _ in left_behind(draft)] == ["1.6.2 Term", "1.6.3 Last Trading Day"]


def test_a_reference_that_came_into_force_after_the_renumbering_was_drafted_is_warned_of(exchange):
    draft = inserting(exchange, JUNE)
    exchange.enact(citing(exchange, MAY))
    assert [subject for subject, _ in left_behind(draft)] == ["Subpart 1.6 Share Futures"]


@pytest.mark.parametrize(("days", "order"), [((MAY, JUNE), 1), ((MAY, JUNE), -1), ((JUNE, MAY), 1)])
def test_one_amendment_cannot_renumber_the_paragraph_that_another_cites(exchange, days, order):
    first, second = [inserting(exchange, days[0]), citing(exchange, days[1])][::order]
    with on(TODAY.replace(day=2)):
        exchange.enact(first)
        with pytest.raises(Refusal, match=r"1\.6\.3 paragraph 2"):
            exchange.enact(second)


def test_a_new_number_stays_under_its_parents(exchange):
    with pytest.raises(ValidationError, match=r"begins with “1\.6\.”"):
        structure.renumber_provision(exchange.editor, exchange.draft(), exchange.provision("1.6.1"), "9.9.9")


@pytest.mark.parametrize("words", ["number 1.6.3 paragraph 2", "number 1.6.3"])
def test_typing_another_word_does_not_hide_that_a_reference_was_overtaken(exchange, words):
    def overtaken():
        return [each.message for each in check_draft(standing(draft)) if each.check == "overtaken-reference"]

    key = exchange.provision("1.6")
    draft = exchange.change(exchange.draft(JUNE), PROVISION, key, body_en=f"See {words}.")
    with on(TODAY.replace(day=2)):
        other = inserting(exchange, MAY)
        if "paragraph" not in words:
            structure.move_provision(
                exchange.editor, other, exchange.provision("1.6.3"), parent=key, after=None
            )
        exchange.enact(other)
    with on(TODAY.replace(day=3)):
        exchange.change(draft, PROVISION, key, body_en=f"See also {words}.")
        assert overtaken() == [
            f"“{words}” was written before another amendment renumbered what it cites. Check it."
        ]
        more = "1" if "paragraph" in words else "1.6.1"
        exchange.change(draft, PROVISION, key, body_en=f"See also {words} and {more}.")
        assert overtaken()
        exchange.change(draft, PROVISION, key, body_en="See also number 1.6.2.")
        assert overtaken() == []
