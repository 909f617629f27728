import pytest

from amendments.rulebook import paragraphs
from amendments.rulebook.numbering import is_number, lettered, sort_key, step
from amendments.rulebook.references import find_references

DOCUMENTS = {"Clearing Conditions": "clearing", "Clearing-Bedingungen": "clearing"}


def cited(text):
    return [
        " ".join(
            filter(
                None,
                [
                    "foreign" * r.foreign,
                    r.document,
                    r.chapter,
                    r.number,
                    *(f"({p.text})" for p in r.paragraphs),
                ],
            )
        )
        for r in find_references(text, DOCUMENTS)
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("until the day (number 1.15.4 paragraph 2) of", ["1.15.4 (2)"]),
        ("(subsection 1.3.4 paragraph (2))", ["1.3.4 (2)"]),
        ("listed in Annex D. Annexes A and B", ["D", "A", "B"]),
        ("(Ziffer 1.15.8 Absatz 7).", ["1.15.8 (7)"]),
        ("gemäß Absatz 1.15.8 (2)", ["1.15.8 (2)"]),
        ("described in 1.15.8 paragraph 7 clause 3.", ["1.15.8 (7)"]),
        ("under paragraph 2 of number 1.6.4", ["1.6.4 (2)"]),
        ("paragraphs 3 and 4, Absatz 2 und 30 Tage, number 1.15.9a", ["(3) (4)", "(2)", "1.15.9a"]),
        ("Chapter II, number 2.16.2 of the Clearing Conditions of the house", ["clearing II 2.16.2"]),
        ("numbers 2.7.2 and 2.7.3 of the Clearing Conditions", ["clearing 2.7.2", "clearing 2.7.3"]),
        ("number 1.6.4 and number 2.2 of the Clearing Conditions", ["1.6.4", "clearing 2.2"]),
        ("Kapitel II, Ziffer 2.16.2 der Clearingbedingungen", ["clearing II 2.16.2"]),
        ("Clearing Conditions, Chapter V 2.2", ["clearing V 2.2"]),
        ("number 1.2 paragraph 3 sentence 1 of the Exchange Rules", ["foreign 1.2 (3)"]),
        ("§ 19 Absatz 2 WpUG und Ziffer 3.1 der Börsenordnung", ["foreign 19 (2)", "foreign 3.1"]),
        ("ist nach Ziffer 1.6.4 der Schlussabrechnungstag", ["1.6.4"]),
        ("EUR 1.15, on 19.12.2011 at 12.30, the number of shares, part of it", []),
    ],
)
def test_references_are_read_with_their_document(text, expected):
    assert cited(text) == expected


def test_numbers_sort_as_a_reader_expects():
    order = [
        ("provision", "1.9"),
        ("provision", "1.15.9"),
        ("provision", "1.15.9a"),
        ("provision", "1.15.10"),
        ("chapter", "V"),
        ("chapter", "IX"),
        ("annex", "C"),
        ("annex", "D"),
    ]
    assert sorted(set(order), key=lambda each: sort_key(*each)) == order


def test_the_next_number_depends_on_the_level():
    assert [step("provision", "1.15.9a", 1), step("chapter", "IV", 1), step("annex", "D", -1)] == [
        "1.15.10",
        "V",
        "C",
    ]
    assert lettered("1.15.9", {"1.15.9a"}) == "1.15.9b"
    assert [is_number("provision", "1..2"), is_number("chapter", "Q"), is_number("annex", "Q")] == [
        False,
        False,
        True,
    ]


BODY = "Lead.\n(1) One\na) item[^1]\n(2) Two\n(2a) More\n(3) Three\n(7) Seven\n[^1]: Note"


def test_an_inserted_paragraph_shifts_others_as_far_as_the_gap():
    text, moved = paragraphs.insert_paragraph(BODY, "1", "New", shift=True)
    assert (
        text == "Lead.\n(1) One\na) item[^1]\n(2) New\n(3) Two\n(3a) More\n(4) Three\n(7) Seven\n[^1]: Note"
    )
    assert moved == {"2": "3", "2a": "3a", "3": "4"}
    assert paragraphs.insert_paragraph(BODY, "2a", "New", shift=False) == (
        BODY.replace("(3)", "(2b) New\n(3)"),
        {},
    )


def test_a_deleted_paragraph_takes_its_items_and_footnotes_along():
    assert paragraphs.delete_paragraph(BODY, "1", shift=True) == (
        "Lead.\n(1) Two\n(1a) More\n(2) Three\n(7) Seven",
        {"1": None, "2": "1", "2a": "1a", "3": "2"},
    )


def test_renumbering_closes_gaps_and_an_unknown_paragraph_is_named():
    assert paragraphs.renumber_paragraphs(BODY)[1] == {"2a": "3", "3": "4", "7": "5"}
    with pytest.raises(ValueError, match=r"\(9\)"):
        paragraphs.move_paragraph(BODY, "9", None)
