"""What references say after an operation."""

import pytest

from amendments.checks.running import check_draft
from amendments.errors import Refusal
from amendments.redline import read_blocks
from amendments.rulebook import paragraphs, structure
from amendments.rulebook.citations import cited_by, follow, linked
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline
from amendments.timeline.standing import standing
from tests.amendments.rulebook.books import Book

ITEMS = "(a) ant;\n(b) bee:\n(i) drone;\n(ii) queen;\n(c) cat;\n(d) dog."
TEXT = f"(1) One:\n{ITEMS}\n(2) Two.\n(3) Three.\n(4) Four.\n(5) Five."


def findings(book, *checks):
    return [each.message for each in check_draft(standing(book.draft)) if each.check.startswith(checks)]


def after(staff, operation, cases):
    """`cases` has a line "old → new" for each reference to Rule 1."""
    old, new = zip(*(case.partition(" → ")[::2] for case in cases), strict=True)
    book = Book(
        staff, f"1: {TEXT}", "2: " + "\n".join(f"See {each}." for each in old), provision_name_en="Rule"
    )
    operation(*book.who, book.keys[0])
    assert book.body(1).split("\n") == [f"See {now or was}." for was, now in zip(old, new, strict=True)]
    assert findings(book, "moved", "reference", "duplicate", "skipped") == []


def test_a_range_keeps_its_members_when_one_leaves(staff):
    cases = [
        "paragraphs 1 to 3 of Rule 1 → paragraphs 1, 2 and 4 of Rule 1",
        "Ziffer 1 Absätze 1 bis 3 → Ziffer 1 Absätze 1, 2 und 4",
        "Rule 1(1) to (3) and (5) → Rule 1(1), (2), (4) and (5)",
        "Rule 1 paragraphs 1 to 4",
        "Rule 1 paragraphs 2–4 → Rule 1 paragraphs 1–3",
        "Rule 1 paragraphs 4 to 5 → Rule 1 paragraphs 3 and 5",
        "Rule 1 paragraph 1(a) and 3 → Rule 1 paragraph 4(a) and 2",
        "paragraph 1 and paragraph 2 of Rule 1 → paragraph 4 and paragraph 1 of Rule 1",
        "item (b) of paragraph **1** of Rule\xa01 → item (b) of paragraph **4** of Rule\xa01",
    ]
    after(staff, lambda *who: structure.move_paragraph(*who, "1", "4"), cases)


def test_an_inserted_item_widens_no_range(staff):
    cases = [
        "Rule 1(1)(a) to (d) → Rule 1(1)(a) and (c) to (e)",
        "Ziffer 1 Absatz 1 lit. a) bis c) → Ziffer 1 Absatz 1 lit. a), c) und d)",
        "Rule 1(1)(b)(ii) and (c) → Rule 1(1)(c)(ii) and (d)",
        "Rule 1(1)(a) to (1)(c) → Rule 1(1)(a), (1)(c) and (1)(d)",
    ]
    after(staff, lambda *who: structure.insert_paragraph(*who, "1(a)", {"en": "ape;"}), cases)


def test_an_item_is_followed_to_another_paragraph_and_depth(staff):
    cases = [
        "Rule 1 paragraph 1(a) and (b) → Rule 1 paragraph 1(a) and 3",
        "Rule 1(1)(b)(ii) → Rule 1(3)(ii)",
        "Rule 1(1)(c) and (3) → Rule 1(1)(b) and (4)",
    ]
    after(staff, lambda *who: structure.move_paragraph(*who, "1(b)", "2"), cases)


def test_the_nearest_item_is_meant_and_above_becomes_below(staff):
    text = "1. One\n(a) ant\n(b) unlike (a) above\n2. Two\n(a) ape\n(b) unlike letter (a), or Nr. 1"
    book = Book(staff, f"7: {text}")
    structure.move_paragraph(*book.who, book.keys[0], "1(a)", "1(b)")
    structure.move_paragraph(*book.who, book.keys[0], "2", None)
    assert (
        book.body(0)
        == "1. Two\n(a) ape\n(b) unlike letter (a), or Nr. 2\n2. One\n(a) unlike (b) below\n(b) ant"
    )


def test_a_member_of_a_range_cannot_be_deleted_from_under_it(staff):
    book = Book(staff, f"1: {TEXT}\n(6) See paragraphs 2 to 4.")
    with pytest.raises(Refusal, match="paragraphs 2 to 4"):
        structure.delete_paragraph(*book.who, book.keys[0], "3")


def test_ranges_of_provisions_and_counts_that_restart(staff):
    far = "Sections 1 to 3 of Part II; Part II, Section 2; Section 2; Part I"
    lines = ["part I", f" 1: {far}", " 2", "part II", " 1: Section 2 and Section 3", " 2", " 3"]
    book = Book(staff, *lines, provision_name_en="Section")
    structure.insert_provision(*book.who, {"document": "rules", "parent": book.keys[3]}, after=book.keys[4])
    assert book.body(1) == "Sections 1, 3 and 4 of Part II; Part II, Section 3; Section 2; Part I"
    assert book.body(4) == "Section 3 and Section 4"
    structure.move_provision(*book.who, book.keys[2], parent=book.keys[3], after=None)
    assert book.body(1).endswith("; Section 1 of Part II; Part I")
    snapshot = standing(book.draft).after
    assert list(cited_by(snapshot, Outline.of(snapshot), book.keys[5])) == [book.keys[1], book.keys[4]]


def test_an_article_is_ours_if_we_call_one_so_or_it_says_so_and_else_is_flagged(staff):
    text = "Article 2. Article 2 of these Rules. Article 2 of Regulation (EU) 1/2. Rule 2. Article 77."
    named = Book(staff, "part 1", f" 1: {text}", "part 2", " 2", provision_name_en="Article")
    unnamed = Book(staff, f"1: {text}", "2", code="other", title_en="Other", draft=named.draft)
    assert findings(named, "reference") == ["“Article 77” points at no provision, or at several."]
    for book in (named, unnamed):
        structure.renumber_provision(*book.who, book.keys[-1], "9")
    assert named.body(1) == text.replace("Article 2", "Article 9", 2)
    assert unnamed.body(0) == text.replace("2 of these", "9 of these").replace("Rule 2", "Rule 9")
    assert sorted(each.partition(" may cite")[0] for each in findings(named, "moved")) == [
        "“Article 2. Article 9 of these Rules. …”",
        "“… 2 of Regulation (EU) 1/2. Rule 2. Article 77.”",
    ]


def test_cells_and_footnotes_are_rewritten_and_linked_in_their_style(staff):
    text = "| Fee | See {_Rule_} **2**, or Table 1 |\nNote[^1]\n[^1]: Under Rule 2."
    book = Book(staff, f"1: {text}", "2", "3: Table 1 Fees\n| a | b |")
    structure.renumber_provision(*book.who, book.keys[1], "7")
    assert book.body(0) == text.replace("2", "7")
    outline = Outline.of(standing(book.draft).after)
    table, _note, footnote = linked(read_blocks(book.body(0)), outline, book.keys[0], str)
    links = [run for run in (*table.rows[0].cells[1], *footnote.runs) if getattr(run, "href", "")]
    assert [(run.text, run.italic, run.bold) for run in links] == [
        ("Rule", True, False),
        (" ", False, False),
        ("7", False, True),
        ("Rule 7", False, False),
    ]
    assert {run.href for run in links} == {book.keys[1]}


@pytest.mark.parametrize(
    ("operation", "text", "expected"),
    [
        (lambda text: paragraphs.insert_paragraph(text, "1", "x", True), "1. a\n2. b", "1. a\n2. x\n3. b"),
        (
            lambda text: paragraphs.insert_paragraph(text, "a", "x", False),
            "(a) a\n(b) b",
            "(a) a\n(a1) x\n(b) b",
        ),
        (
            lambda text: paragraphs.insert_paragraph(text, "1:", "x", True),
            "(1) a\n(2) b",
            "(1) a\n(a) x\n(2) b",
        ),
        (
            lambda text: paragraphs.insert_paragraph(text, "1(b)", "x\nmore", True),
            "(1) a\na) b\nb) c\nEnd.",
            "(1) a\na) b\nb) c\nc) x\n{>2} more\nEnd.",
        ),
        (
            lambda text: paragraphs.move_paragraph(text, "1(a)", "2(a)"),
            "(1) a\n(a) b[^1]\n{>2} on\n| t |\n(b) c\n(2) d\n(a) e\n[^1]: n",
            "(1) a\n(a) c\n(2) d\n(a) e\n(b) b[^1]\n{>2} on\n| t |\n[^1]: n",
        ),
        (
            lambda text: paragraphs.delete_paragraph(text, "h", False),
            "(g) a\n(h) b[^1]\n(i) c\n[^1]: n",
            "(g) a\n{>1} (i) c",
        ),
        (paragraphs.renumber_paragraphs, "(2) a\n(b) b\n(b) c\n- d", "(1) a\n(a) b\n(b) c\n- d"),
    ],
)
def test_operations_on_any_label_at_any_depth(operation, text, expected):
    assert operation(text)[0] == expected


def test_the_same_slip_in_two_lists_is_told_apart_by_its_words(staff):
    book = Book(staff, "1: Fees:\n(a) one\n(a) **two**\nFines:\n(a) three\n(a) four")
    assert sorted(findings(book, "duplicate")) == [
        "The number (a) is given twice. See “(a) four”.",
        "The number (a) is given twice. See “(a) two”.",
    ]


def test_labels_and_references_are_checked_at_every_depth(staff):
    lists = "(1) A\n(a) b\n(a) c\n(2) D\n(a) e\n(c) f\nAgain:\n(a) g\n(3) Either (a) this or (b) that"
    cites = "See paragraph 1(z); paragraph 3(b); paragraph 2(a); paragraphs 3 to 1; Table 4."
    book = Book(staff, f"1: {lists}\n{cites}", "2: (1) A\n(a) b\n(b) c")
    staff.change(book.draft, PROVISION, book.keys[1], body_de="(1) A\na) b")
    assert set(findings(book, "duplicate", "skipped", "reference", "languages")) == {
        "The number (1)(a) is given twice.",
        "(2)(c) stands where (2)(b) is expected.",
        "“paragraph 1(z)”: 1 (1) has no item (z).",
        "“paragraph 2(a)”: 1 has several items (a).",
        "“paragraphs 3 to 1” is a range that ends before it begins.",
        "“Table 4” points at no table, or at several. A table is named by a caption before it.",
        "Paragraph (1)(b) stands in English, but not in German.",
    }


def test_an_item_is_moved_only_where_the_languages_have_the_same_items(staff, browse):
    book = Book(staff, "1: 1. A\n(a) b\n(b) c\n2. D\n(a) e")
    staff.change(book.draft, PROVISION, book.keys[0], body_de="1. A\na) b\nb) c\n2. D")
    url = f"/amendments/{book.draft.reference}/provisions/{book.keys[0]}/structure/"
    for after, told in (("2(a)", "number their paragraphs differently"), ("1:", "Saved in the draft")):
        sent = {"do": "move_paragraph", "move_paragraph-label": "1(b)", "move_paragraph-after": after}
        assert told in browse(staff.editor).post(url, sent, follow=True).text
    assert standing(book.draft).after.get(PROVISION, book.keys[0])["body_de"] == "1. A\na) c\nb) b\n2. D"


def test_follow_takes_the_labels_that_changed(staff):
    book = Book(staff, "1: (1) A.\n(2) New.\n(3) B.", "2: Rule 1(1) to (2).", "3: Rule 1(3).")
    snapshot = standing(book.draft).after
    outline = Outline.of(snapshot)
    found = follow(
        snapshot.records(PROVISION), outline, outline, {book.keys[0]: {"en": {"2": "3", "3": None}}}
    )
    assert [each["body_en"] for each in found.edits.values()] == ["Rule 1(1) and (3)."]
    assert found.broken == [(book.keys[2], "Rule 1(3)")]
