"""Small texts, each of which stands for a way of numbering or of misleading."""

from pathlib import Path

import pytest

from amendments.imports.text.outline import read_outline
from amendments.imports.text.structure.levels import level_words

HERE = Path(__file__).parent


def read(text, **more):
    entries, source = read_outline(text if isinstance(text, bytes) else text.encode(), **more)
    assert source.remainder == source.surplus == []
    return entries, source


def rows(text):
    return [(entry.number, entry.heading, entry.body) for entry in read(text)[0]]


def numbers(text):
    return " ".join(entry.number for entry in read(text)[0])


def case(name):
    return (HERE / ("word_cases" if name.endswith("docx") else "text_cases") / name).read_bytes()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("annex-in-sentence.txt", "1.1 1.2 1.3"),
        ("capital-suffix.txt", "1.1 1.2 1.2A 1.3"),
        ("number-article.txt", "1 2"),
        ("number-leading-zero.txt", "14.01 14.02"),
        ("number-rule-word.txt", "101 102"),
        ("number-section-sign.txt", "1 2"),
        ("number-three-digits.txt", "559 560"),
        ("rule-numbers.docx", "101 559 15202.A 14.07 5"),
    ],
)
def test_a_file_keeps_its_own_numbers(name, expected):
    entries, source = read(case(name))
    assert " ".join(entry.number for entry in entries) == expected
    assert all(entry.heading and len(entry.lines) == 1 and entry.parent is None for entry in entries)
    assert source.left_out == []


def test_rules_without_headings_keep_their_whole_text():
    assert rows(case("untitled-rules.txt")) == [
        ("1", "Fees", ""),
        (
            "1.1",
            "",
            "The member shall pay the fee within ten days of the invoice, "
            "unless the Exchange agrees otherwise.",
        ),
        ("1.2", "", "The fee is due monthly."),
        ("1.3", "", "No member may pass on Delayed Prices without consent."),
    ]
    assert rows(case("untitled-rules.docx"))[1:] == [
        ("1.1.1", "", "A member shall pay the fee."),
        ("1.1.2", "", "The fee is due monthly."),
    ]
    assert rows(case("number-then-paragraph.txt"))[1] == (
        "1.2",
        "",
        "(1) Fees are due monthly.\n(2) They bear interest.",
    )


def test_a_clause_in_capitals_is_one_sentence():
    sentence = " ".join(case("capitals.txt").decode().splitlines()[1:])
    assert rows(case("capitals.txt")) == [("1.1", "Liability", sentence)]


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        (["559. Limits"], "559"),
        (["101 Scope", "559 Limits"], "101 559"),
        (["Article FIRST", "Article SECOND"], "1 2"),
        (["ARTICLE ONE - NAME", "ARTICLE TWO - OFFICE"], "1 2"),
        (["Erster Abschnitt Zweck", "§ 1 Ziel"], "1 1"),
        (["Art. 5 Zweck", "Art. 5a Ziel", "Art. 6 Ende"], "5 5a 6"),
        (["5-1 Scope", "5-2 Hours", "6-1 Fees"], "5-1 5-2 6-1"),
        (["A General\nA.1 Scope", "A.2 Hours", "B Fees\nB.1 Amount"], "A A.1 A.2 B B.1"),
        (["Section 3.2 Scope", "Section 3.3 Hours"], "3.2 3.3"),
        (["Principle 1: Care", "Principle 2: Skill", "Principle 3: Control"], "1 2 3"),
        (["\u200e1.\u200e1\u200f Scope", "\u202a1.2 Fees"], "1.1 1.2"),
        (["1 Scope", "Table 1 Ticks", "Table 2 Sizes", "Table 3 Hours", "10 Year Bonds", "2 Fees"], "1 2"),
        (["1.1 Ticks", "1.2\t0.5\tEUR\n1.3\t0.1\tEUR", "1.2 Hours"], "1.1 1.2"),
        (["1.1 Rates", "The rate is at the level of\n1.2 per cent of value.", "1.3 Hours"], "1.1 1.3"),
        (
            [
                "1. Terms",
                "1. Day means a day.\n2. Fee means a fee.",
                "2. Fees",
                "1. Pay.\n2. Report.\n3. Go.",
            ],
            "1 2",
        ),
        (["III. Marks", "1. Use", "2. Notices"], "III 1 2"),
        (["1.1 Scope", "2.1 Fees ....... 3\n2.2 Hours ....... 3\n2.3 End ....... 4", "1.2 Terms"], "1.1 1.2"),
        (
            [f"Chapter {n}\n1 General\n1.1 Scope\n1.1.1 Terms" for n in ("I", "II")],
            "I 1 1.1 1.1.1 II 1 1.1 1.1.1",
        ),
        (["Annex A Products"], "A"),
        (["§ 1 Zweck", "§ 2 Ziel", "Anlage zu § 2"], "1 2 1"),
        (["Schedule 5", "1. Licence", "2. Fees"], "1 2"),
    ],
)
def test_the_numbering_is_taken_from_the_document(headings, expected):
    assert numbers("".join(f"{heading}\nIt is so.\n" for heading in headings)) == expected


def test_a_heading_runs_in_only_where_the_document_has_that_habit():
    assert rows("1.1 Scope. This applies to all.\n1.2 Late Fees. They are due.")[1] == (
        "1.2",
        "Late Fees",
        "They are due.",
    )
    once = "1.1 All are bound.\n1.2 No exceptions. Each must pay.\n1.3 Fees are due.\n1.4 None is waived."
    assert rows(once)[1] == ("1.2", "", "No exceptions. Each must pay.")


def test_the_words_that_lead_into_a_list_are_no_heading():
    text = "2.1 The Supplier:\n(a) shall deliver; and\n(b) may charge.\n2.2 The Customer\n2.2.1 shall pay.\n"
    text += "2.3 All is due.\n2.4 None is waived."
    assert [heading for _number, heading, _body in rows(text)] == [""] * 5


def test_what_does_not_fit_the_numbering_is_named():
    text = (
        "1.1 Members must keep records\nThey keep them.\n1.2 Fees\nNone.\n"
        "[Replace 1.2 by:]\n1.2 Fees\nSome.\n1.5 Hours\nAll day.\n1.6 End\nDone.\n1.3 Late\nIt is."
    )
    assert {entry.number: entry.doubts for entry in read(text)[0]} == {
        "1.1": ["This heading reads like a sentence. It may belong to the text."],
        "1.2": ["Its text has paragraphs that begin like provisions but do not fit the numbering: 1.2."],
        "1.5": ["Numbers are missing between 1.2 and 1.5."],
        "1.6": [],
        "1.3": ["1.3 is out of order after 1.6."],
    }


def test_a_preamble_and_a_range_of_unused_numbers_are_listed_as_such():
    text = (
        "Rules\nThe board has adopted these rules.\n§ 1 Scope\nAll.\n§§ 2 bis 4 (weggefallen)\n§ 5 End\nDone."
    )
    entries, source = read(text)
    assert [(entry.body, entry.doubts) for entry in entries] == [("All.", []), ("Done.", [])]
    assert [why.partition(",")[0] for _line, why in source.left_out] == [
        "Title or cover",
        "Text before the first provision",
        "A range of numbers that have no text",
    ]


def test_each_elision_and_each_paragraph_has_its_place():
    (entry,), _source = read("1.4 Fees\n[...]\n(2) Two\nlines.\n(...)\n…\n(5) Five.\n* * *\n")
    assert (entry.lines, entry.places, entry.gaps) == (["(2) Two lines.", "(5) Five."], [3, 7], [0, 1, 1, 2])
    assert entry.excerpt


def test_a_count_that_begins_again_makes_parts_of_headings_without_numbers():
    entries, _source = read("# Trading\n1.1 All pay.\n1.2 None leave.\n# Clearing\n1.1 Some pay.")
    assert [(entry.number, entry.parent, len(entry.doubts)) for entry in entries] == [
        ("I", None, 1),
        ("1.1", 0, 0),
        ("1.2", 0, 0),
        ("II", None, 1),
        ("1.1", 3, 0),
    ]


def test_a_document_learns_its_words_for_levels():
    entries, _source = read(
        "TITLE I\nGeneral\nCHAPTER 1\nScope\nArticle 1\nIt applies.\nAnnex A Fees\nNone is due."
    )
    assert level_words(entries, "en") == {
        "chapter_name_en": "Title",
        "part_name_en": "Chapter",
        "provision_name_en": "Article",
    }
    assert level_words(read("1 Fees\n1.1 They are due.")[0], "en") == {"part_name_en": "-"}


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("10^{6}, 10<sup>6</sup> and P<sub>cum</sub>.", "10{^6^}, 10{^6^} and P{~cum~}."),
        ("Paid *pro rata*, _so_ and <b>now</b>.", "Paid {_pro rata_}, {_so_} and **now**."),
        ("See [our site](https://x.example/a_b_c).", "See {[our site](https://x.example/a_b_c)}."),
        ("It is **paid in\nfull** today.\n<br>", "It is **paid in full** today."),
        ("See [the form](form.md).", "See the form."),
        (r"A \* b, a_b_c, 2*3*4, ID\*\* and {_x_}.", "A * b, a_b_c, 2*3*4, ID{=**=} and {={=}_x_}."),
        ("a. One.\n(b)\tTwo.\n1. Three.\n• Four.", "a. One.\n(b) Two.\n1. Three.\n• Four."),
        ("* One.\n  * Inner.\n- (1) Two.", "- One.\n◦ Inner.\n(1) Two."),
        ("a | b\n--- | ---\n1 | 2", "| a | b |\n| 1 | 2 |"),
        (
            "Term     Meaning\nDay      A day on which\n         all trade.",
            "| Term | Meaning |\n| Day | A day on which all trade. |",
        ),
        (
            "The settle-\nment of non-\nmembers is a settlement.",
            "The settlement of non-members is a settlement.",
        ),
    ],
)
def test_plain_text_keeps_its_meaning(typed, stored):
    assert rows(f"1.1 Scope\n\n{typed}")[0][2] == stored


def test_a_heading_keeps_its_exponent_and_hands_its_footnote_to_the_text():
    assert rows("## 2 Lots of 10<sup>6</sup>[^1]\nText.\n\n[^1]: Note.") == [
        ("2", "Lots of 10⁶", "[^1] Text.\n[^1]: Note.")
    ]


@pytest.mark.parametrize(
    ("accept", "body", "listed"),
    [(True, "It is EUR 500.", ["300", "a", "day"]), (False, "It is EUR 300 a day.", ["500"])],
)
def test_marks_in_plain_text_have_two_sides(accept, body, listed):
    (entry,), source = read("1.1 Fee\n\nIt is EUR ~~300~~<ins>500</ins><del> a\nday</del>.", accept=accept)
    assert (entry.body, [line.words for line, _why in source.left_out]) == (body, listed)
    assert source.has_deletions and source.has_insertions


def test_a_redline_may_have_no_provision_on_one_side():
    assert read("<ins>1.1 Fee</ins>\n<ins>It is due.</ins>", accept=False)[0] == []
    assert read("| Day | Fee |\n| 1 | <ins>5</ins> |")[0] == []


def test_running_lines_go_and_a_sentence_crosses_the_page():
    pages = [
        "Article 1\nIt is paid by each of the",
        "members.\nArticle 2\nIt is due.",
        "Article 3\nIt ends.",
        "Article 4\nSo.",
    ]
    text = "\f".join(
        f"Lakeside Rules\n\n{page}\n\nMay 2031     - {count} -\n" for count, page in enumerate(pages, 1)
    )
    entries, source = read(text)
    assert [entry.body for entry in entries] == [
        "It is paid by each of the members.",
        "It is due.",
        "It ends.",
        "So.",
    ]
    assert [why for _line, why in source.left_out] == ["Page header"] * 8
