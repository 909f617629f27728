import pytest
from django.core.exceptions import ValidationError

from amendments.errors import Refusal
from amendments.redlining import build_redline
from amendments.rulebook import structure
from amendments.rulebook.citations import cited_by
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.outline import Outline
from amendments.timeline.history import history_of
from amendments.timeline.standing import standing
from amendments.workflow.motions import propose
from products.snapshot import Snapshot
from tests.exchange import JUNE, MAY, TODAY, on


def outline(amendment):
    after = standing(amendment).after
    return [after.get(PROVISION, key) for key, _ in Outline.of(after).walk("specifications")]


def numbers(amendment):
    return [(each["number"], each["heading_en"]) for each in outline(amendment)[2:-1]]


def body(amendment, heading, language="en"):
    return next(each for each in outline(amendment) if each["heading_en"] == heading)[f"body_{language}"]


def insert(exchange, draft, after="1.6.1", shift=True, **typed):
    typed = {
        "document": "specifications",
        "parent": exchange.provision("1.6"),
        "heading_en": "New",
        "heading_de": "Neu",
    } | typed
    return structure.insert_provision(
        exchange.editor, draft, typed, after=after and exchange.provision(after, draft), shift=shift
    )


def test_inserting_shifts_what_follows_and_the_references_in_both_languages(exchange):
    draft = exchange.draft()
    outcome = insert(exchange, draft)
    assert numbers(draft) == [
        ("1.6.1", "Subject"),
        ("1.6.2", "New"),
        ("1.6.3", "Term"),
        ("1.6.4", "Last Trading Day"),
    ]
    assert "number 1.6.4 paragraph 2" in body(draft, "Term")
    assert "Ziffer 1.6.4 Absatz 2" in body(draft, "Term", "de")
    assert outcome.updated == ["1.6.3 Term"]


def test_a_letter_moves_nothing_and_later_follows_its_number(exchange):
    draft = exchange.draft()
    insert(exchange, draft, after="1.6.2", shift=False)
    assert draft.changes.get().new["number"] == "1.6.2a"
    insert(exchange, draft, after=None, heading_en="First")
    assert [number for number, _ in numbers(draft)] == ["1.6.1", "1.6.2", "1.6.3", "1.6.3a", "1.6.4"]


def test_a_renumbered_provision_shows_only_its_number_and_keeps_its_history(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.3")
    insert(exchange, draft)
    (section,) = [
        item for item in build_redline(standing(draft)).documents[0].items if getattr(item, "key", "") == key
    ]
    assert [(run.op, run.text) for run in section.number] == [("delete", "1.6.3"), ("insert", "1.6.4")]
    assert [block.kind for block in section.blocks] == ["gap"]
    exchange.enact(draft)
    assert [stage.difference.new["number"] for stage in history_of(PROVISION, key)] == ["1.6.3", "1.6.4"]


def test_deleting_closes_the_gap(exchange):
    draft = exchange.draft()
    structure.delete_provision(exchange.editor, draft, exchange.provision("1.6.1"), shift=True)
    assert numbers(draft) == [("1.6.1", "Term"), ("1.6.2", "Last Trading Day")]
    assert "number 1.6.2 paragraph 2" in body(draft, "Term")


def test_what_is_cited_cannot_be_deleted(exchange):
    with pytest.raises(Refusal, match=r"1\.6\.2 Term \(“number 1\.6\.3 paragraph 2”\)"):
        structure.delete_provision(exchange.editor, exchange.draft(), exchange.provision("1.6.3"), shift=True)


@pytest.mark.parametrize(
    ("moved", "after", "order", "cited"),
    [
        ("1.6.3", None, ["Last Trading Day", "Subject", "Term"], "1.6.1"),
        ("1.6.1", "1.6.3", ["Term", "Last Trading Day", "Subject"], "1.6.2"),
        ("1.6.1", "1.6.2", ["Term", "Subject", "Last Trading Day"], "1.6.3"),
        ("1.6.2", "1.6.1", ["Subject", "Term", "Last Trading Day"], "1.6.3"),
    ],
)
def test_moving_renumbers_both_ends(exchange, moved, after, order, cited):
    draft, key = exchange.draft(), exchange.provision
    structure.move_provision(
        exchange.editor, draft, key(moved), parent=key("1.6"), after=after and key(after)
    )
    assert numbers(draft) == list(zip(["1.6.1", "1.6.2", "1.6.3"], order, strict=True))
    assert f"number {cited} paragraph 2" in body(draft, "Term")


def test_nothing_moves_into_itself(exchange):
    with pytest.raises(Refusal, match="within itself"):
        structure.move_provision(
            exchange.editor,
            exchange.draft(),
            exchange.provision("1"),
            parent=exchange.provision("1.6"),
            after=None,
        )


def test_renumbering_a_subpart_or_annex_takes_its_provisions_and_references_along(exchange):
    draft = exchange.draft()
    structure.renumber_provision(exchange.editor, draft, exchange.provision("1.6"), "1.10")
    structure.renumber_provision(exchange.editor, draft, exchange.provision("A"), "D")
    assert [number for number, _ in numbers(draft)] == ["1.10.1", "1.10.2", "1.10.3"]
    assert "number 1.10.3" in body(draft, "Term")
    assert "Annex D lists" in body(draft, "Subject")


def test_a_taken_number_is_refused(exchange):
    with pytest.raises(ValidationError, match="is taken"):
        structure.renumber_provision(exchange.editor, exchange.draft(), exchange.provision("1.6.1"), "1.6.2")


def test_a_reference_into_another_document_follows_that_document_only(exchange):
    draft = exchange.draft()
    exchange.add(draft, DOCUMENT, code="clearing", title_en="Clearing Conditions")
    theirs = exchange.add(
        draft,
        PROVISION,
        document="clearing",
        number="1.6.3",
        body_en="See number 1.6.3 of the Contract Specifications.",
    )
    citing = exchange.provision("1.6.1")
    exchange.change(
        draft,
        PROVISION,
        citing,
        body_en="See number 1.6.3 of the Clearing Conditions and number 1.6.3 of the Stock Exchange Act.",
    )
    insert(exchange, draft)
    after = standing(draft).after
    assert after.get(PROVISION, citing)["body_en"].count("1.6.3") == 2
    assert after.get(PROVISION, theirs)["body_en"] == "See number 1.6.4 of the Contract Specifications."


def test_a_provision_lists_what_cites_it(exchange):
    snapshot = Snapshot(TODAY)
    assert list(cited_by(snapshot, Outline.of(snapshot), exchange.provision("1.6.3"))) == [
        exchange.provision("1.6.2")
    ]


def test_inserting_a_paragraph_updates_references_inside_and_outside(exchange):
    draft = exchange.draft()
    structure.insert_paragraph(
        exchange.editor, draft, exchange.provision("1.6.3"), "1", {"en": "Unlike paragraph 3, this is new."}
    )
    assert body(draft, "Last Trading Day").startswith(
        "(1) Trading ends on the day named in paragraph 3.\n"
        "(2) Unlike paragraph 3, this is new.\n(3) That day"
    )
    assert "Ziffer 1.6.3 Absatz 3" in body(draft, "Term", "de")
    assert outline(draft)[4]["outstanding"] == ["de"]


def test_paragraphs_move_and_go_but_not_from_under_a_reference(exchange):
    draft, key = exchange.draft(), exchange.provision("1.6.3")
    with pytest.raises(Refusal, match="Edit them first"):
        structure.delete_paragraph(exchange.editor, draft, key, "2")
    structure.move_paragraph(exchange.editor, draft, key, "2", "3")
    assert "paragraph 3" in body(draft, "Term")
    structure.delete_paragraph(exchange.editor, draft, key, "1")
    assert body(draft, "Last Trading Day") == "(1) Settlement is in cash.\n(2) That day is the third Friday."
    assert "paragraph 2" in body(draft, "Term")


def citing_draft(exchange, day, number="1.6.3"):
    texts = {"body_en": f"See number {number}.", "body_de": f"Siehe Ziffer {number}."}
    return exchange.change(exchange.draft(day), PROVISION, exchange.provision("1.6.1"), **texts)


@pytest.mark.parametrize("renumbered_first", [True, False])
@pytest.mark.parametrize("days", [(MAY, JUNE), (JUNE, MAY), (MAY, MAY)])
def test_a_reference_written_beside_a_renumbering_never_points_astray(exchange, days, renumbered_first):
    renumbering, citing = exchange.draft(days[0]), citing_draft(exchange, days[1])
    insert(exchange, renumbering)
    first, second = (renumbering, citing) if renumbered_first else (citing, renumbering)
    with on(TODAY.replace(day=2)):
        exchange.enact(first)
        with pytest.raises(Refusal, match=r"“number 1\.6\.3”"):
            exchange.enact(second)


def test_a_renumbering_cannot_be_withdrawn_from_under_a_later_reference(exchange):
    renumbering = exchange.draft(MAY)
    insert(exchange, renumbering)
    exchange.enact(renumbering)
    exchange.enact(citing_draft(exchange, JUNE, "1.6.4"))
    with pytest.raises(Refusal, match="wrong place"):
        propose(exchange.editor, renumbering, "Not wanted.")


def test_two_amendments_cannot_give_out_one_number(exchange):
    first, second = exchange.draft(JUNE), exchange.draft(MAY)
    for draft in (first, second):
        insert(exchange, draft, after="1.6.3")
    exchange.enact(first)
    with pytest.raises(Refusal, match="same place on 2 June 2009"):
        exchange.enact(second)
