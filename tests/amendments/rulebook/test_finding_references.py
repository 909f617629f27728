"""The grammar alone: what it reads, and what it leaves."""

import pytest

from amendments.rulebook.cross_references.grammar.cursor import Cursor
from amendments.rulebook.cross_references.grammar.phrases import phrases
from amendments.rulebook.cross_references.grammar.words import LevelName, vocabulary
from amendments.rulebook.references import find_references, references_in

WORDS = vocabulary(
    frozenset({("Clearing Conditions", "clearing"), ("MIR", "market")}),
    (LevelName("fees", "provision", "en", "Tariff"), LevelName("fees", "provision", "de", "Grundsatz")),
)


def spelled(reference):
    place = "/".join(each.number or "this" for each in reference.named)
    place += f"..{reference.until.number}" if reference.until else ""
    paths = [
        "..".join("-".join(label.text for label in path) for path in each.ends)
        for each in reference.stretches
    ]
    table = f"table{reference.table.text}" if reference.table else ""
    doubts = "foreign" * reference.foreign + "?" * reference.doubtful
    return " ".join(
        filter(None, [reference.document, place, *(f"({path})" for path in paths), table, doubts])
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("number 1.6.3(2), Rule 101.A.(b)(ii), clause 14.01(a)", "1.6.3 (2); 101.A (b-ii); 14.01 (a)"),
        ("paragraph 2(a) and 3. Paragraph 2(a) and (b).", "(2-a) (3); (2-a) (2-b)"),
        ("paragraph 1(b)(ii), (iii) or (c)", "(1-b-ii) (1-b-iii) (1-c)"),
        ("number 1.6.3 paragraph 1 and paragraph 2", "1.6.3 (1); 1.6.3 (2)"),
        ("paragraph 1 and paragraph 2 of number 1.6.3", "1.6.3 (1); 1.6.3 (2)"),
        ("number 1.6.3 paragraph 1 and paragraph 2 of number 1.6.4", "1.6.3 (1); 1.6.4 (2)"),
        ("number 1.6.3 paragraph 1 and paragraph 2 above", "1.6.3 (1); (2)"),
        ("Under number 1.6.3 paragraph 1, paragraph 2 applies", "1.6.3 (1); 1.6.3 (2) ?"),
        ("Absatz 2 lit. a) und b), Abs. 3 Satz 1 Nr. 4 Buchstabe c", "(2-a) (2-b); (3-4-c)"),
        ("Absatz 2 Buchstabe a bis c und Absatz 3", "(2-a..2-c); (3)"),
        ("subparagraph (ii); letter b); see (a) above", "(ii); (b); (a)"),
        ("item (b) of paragraph 2 of Rule 5", "5 (2-b)"),
        ("points (a) to (c) of Article 4(2)", "4 (2-a..2-c)"),
        ("paragraphs 1 to 3 and 5; Absätze 1–3", "(1..3) (5); (1..3)"),
        ("Rules 5(1) and 6, Annexes A to C, §§ 3 bis 5", "5 (1); 6; A..C; 3..5"),
        ("Section 2 of Part III; Part III, Section 2; Section 2 of this Part", "III/2; III/2; this/2"),
        ("Section 2 and Section 3 of Part III", "III/2; III/3"),
        ("paragraph 2 of Rules 5 and 6, and Rule 7", "5 (2); 6 (2); 7"),
        ("Annex A, number 1.6.3", "A; 1.6.3"),
        ("Tariffs 3 and 4, nach den Grundsätzen 5 und 12a", "3; 4; 5; 12a"),
        ("MIR Rule 3.8, and under MIR 3.9", "market 3.8; market 3.9"),
        (
            "Article 4 of Regulation (EU) No 648/2012; § 19 WpUG; GEN Rule 4.2",
            "4 foreign; 19 foreign; 4.2 foreign",
        ),
        ("section 9 of the Banking Act and Article 4(2) MiFIR", "9 foreign; 4 (2) foreign"),
        ("Article 4 and Article 5 of the Takeover Directive", "4 ?; 5 foreign"),
        ("a notice under paragraph 2 of the Board, as in Listing Rule 4.2", "(2) ?; 4.2 ?"),
        ("Rule 5, and paragraph 2 thereof", "5; 5 (2) ?"),
        ("Table 2, the table in paragraph 2, Tabelle 3 in Ziffer 1.6", "table2; (2) table; 1.6 table3"),
        ("paragraph 2 and 30 days, Absatz 2 bis 31. Dezember, Rule 4 or 5 p.m.", "(2); (2); 4"),
        ("number 1.6.3 and 19.12.2011, paragraph 2 to 4 decimal places", "1.6.3; (2)"),
        ("(a) EUR 1.15 on 19.12.2011, in 2.5 cases, the rule(s), 4.5 percent, No 648/2012", ""),
        ("{_Rule_}\xa0**2.1**, para\xadgraph\u200e 3{^2^}", "2.1 (3)"),
    ],
)
def test_what_is_read(text, expected):
    assert "; ".join(map(spelled, references_in(text, WORDS))) == expected


def test_a_hyphen_joins_a_number_only_where_the_rulebook_numbers_so():
    read = [spelled(*references_in("Rule 5-7", vocabulary(hyphens=hyphens))) for hyphens in (True, False)]
    assert read == ["5-7", "5..7"]


def test_spans_are_those_of_the_source():
    text = "Lead.\n| **number**\xa0{_1.6.3_} paragraph **2** | x |"
    (reference,) = find_references(text)
    assert text[slice(*reference.number_span)] == "1.6.3"
    assert text[slice(*reference.paragraphs[0].span)] == "2"


@pytest.mark.parametrize(
    "piece",
    [
        "(a), ",
        "paragraph 1 and ",
        "Rule 1 to ",
        "1.",
        "(a)",
        "item (a) of ",
        "Part 1 of ",
        "Rule 1, paragraph 1 of ",
        "Table 1, ",
        "1.1 and ",
        "number 1.1 paragraph 1 and paragraph 1 above ",
        "in 1.1.1, ",
    ],
)
def test_hostile_text_is_read_in_linear_steps(piece, monkeypatch):
    looks, sees = [], Cursor.sees
    monkeypatch.setattr(Cursor, "sees", lambda *given: looks.append(1) or sees(*given))
    counts = []
    for size in (200, 400):
        looks.clear()
        phrases.__wrapped__(piece * size, WORDS)
        counts.append(len(looks))
    assert counts[1] <= 2.2 * counts[0]
