"""Rule text to the editor's document and back, and the marks as positions in it."""

import gzip
import json
import re
from html import unescape
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amendments.editor.beside import partners
from amendments.editor.document import blocks_of, body_in, document_of, nodes_of, runs_of
from amendments.editor.marks import marks_of
from amendments.editor.shapes import Document
from amendments.editor.spelling import written
from amendments.errors import Refusal
from amendments.redline import compare_blocks, formats, read_blocks
from amendments.redline.wording import lines_in, run_text
from tests.amendments.editor.tabs import paragraph, with_ids
from tests.amendments.redline.texts import documents, printed, show

SPACING = st.sampled_from(["\n", "\n\n", " \n", "\n  ", "\n|---|---|\n", "\r\n"])
untidy = st.builds(lambda text, spacing: text.replace("\n", spacing), documents, SPACING)
as_stored = untidy | untidy.map(formats.upgraded)  # the second is how text of release 0.1.0 is read


def opened(text):
    """As it comes back from the browser."""
    document = document_of(text, "Heading")
    lines = with_ids(document)
    return Document.model_validate(json.loads(json.dumps(document))).nodes, lines


@settings(max_examples=150)
@given(as_stored)
def test_opening_and_leaving_changes_no_byte(text):
    document, lines = opened(text)
    assert written(body_in(document), text, lines).text == text


@settings(max_examples=150)
@given(as_stored)
def test_an_edit_changes_no_byte_of_the_other_lines(text):
    document, lines = opened(text)
    added = paragraph("Added.", level=0) | {"type": "footnote", "attrs": {"label": "new"}}
    result = written([*body_in(document), added], text, lines).text.split("\n")
    assert result.pop() == "[^new]: Added."
    assert [line for line in result if read_blocks(line)] == [
        line for line in text.split("\n") if read_blocks(line)
    ]


def test_texts_that_release_0_1_0_wrote_keep_their_bytes():
    cases = Path(__file__).parents[2] / "releases/merges/0.1.0.jsonl.gz"
    with gzip.open(cases, "rt", encoding="utf-8") as file:
        texts = [formats.upgraded(json.loads(line)["base"]) for line in file]
    assert len(texts) > 600
    for text in texts:
        document, lines = opened(text)
        assert written(body_in(document), text, lines).text == text


def with_words(document):
    nodes = body_in(document)
    return [each for each in nodes if each["type"] != "paragraph" or show(runs_of(each)).strip()]


@settings(max_examples=150)
@given(documents, as_stored)
def test_whatever_the_editor_holds_is_stored_as_it_reads(typed, stored):
    document, _lines = opened(typed)
    nodes = with_words(document)
    try:
        text = written(nodes, stored).text
    except Refusal as refusal:
        assert "{$" in typed, refusal  # a formula with signs that would end it
        return
    again = with_words(document_of(text))
    words = [re.sub(r"\s", "", "".join(printed(blocks_of(each)))) for each in (again, nodes)]
    assert words[0] == words[1]


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("(1) is a label elsewhere", "{=(1)=} is a label elsewhere"),
        ("a **b** {_c_}", "a {=**=}b{=**=} {={=}_c_{=}=}"),
        ("| a | b |", "{=|=} a | b |"),
        ("<b>x</b>", "<b>x</b>"),
        ("  spaces  ", "spaces"),
    ],
)
def test_what_is_typed_stays_text(typed, stored):
    assert written([paragraph(typed, level=0)], "").text == stored


def test_empty_paragraphs_are_left_out_but_two_tables_stay_apart():
    table = nodes_of(read_blocks("| a |\n| b |"))[0]
    nodes = [paragraph("x", "1."), paragraph("", "2."), paragraph(""), table, paragraph(""), table]
    assert written(nodes, "").text == "1. x\n| a |\n| b |\n{>0}\n| a |\n| b |"


def test_a_label_that_rule_text_lacks_is_refused_with_its_words():
    with pytest.raises(Refusal, match=r"“§§ Fees are due.” cannot be stored"):
        written([paragraph("Fees are due.", "§§")], "")


def flat(node):
    """One item for each position of the document: a UTF-16 unit, an atom, or None for the end of a node."""
    if node["type"] == "text":
        return [unit for letter in node["text"] for unit in [letter, ""][: 1 + (letter > "\uffff")]]
    if node["type"] in ("formula", "note", "hard_break"):
        return [{"formula": "\ufffc", "note": "", "hard_break": "\u2028"}[node["type"]]]
    return [None, *(unit for child in node.get("content", ()) for unit in flat(child)), None]


def shown(old, new, document=None):
    """The editor's text with its marks."""
    document = document or opened(new)[0]
    marks = marks_of(document, written(body_in(document), new).nodes, (), compare_blocks(old, new))
    units = [unit or "" for unit in flat(document)[1:]]
    for start, end in marks.inserted:
        units[start] = "[+" + units[start]
        units[end - 1] += "+]"
    for at, shape, html in reversed(marks.struck):
        units[at] = f"[{shape}-{unescape(re.sub('<[^>]*>', '', html)).strip()}]" + units[at]
    return "".join(units).removeprefix("Heading"), [label for _at, label in marks.labels]


def test_marks_stand_at_their_words():
    assert shown("(1) The 𝒙 fee is 5.\n(2) Gone.\n(3) Last one.", "(1) The 𝒙 fee is 6.\n(2) Last one.") == (
        "The 𝒙 fee is [words-5][+6+].[block-(2) Gone.]Last one.",
        ["(3)"],
    )
    assert shown("| A | B | C |\n| 1 | 2 | 3 |\n| x | y | z |", "| A | C |\n| 1 | 4 |")[0] == (
        "A[cell-B]C1[cell-2][words-3][+4+][row-x y z]"
    )


def test_marks_allow_for_what_is_typed_and_not_stored():
    document = {
        "type": "doc",
        "content": [{"type": "heading"}, paragraph(""), paragraph("  Pay 6 now ", level=0)],
    }
    assert shown("Pay 5 now", "Pay 6 now", document)[0] == "  Pay [words-5][+6+] now "


@settings(max_examples=100)
@given(documents, documents)
def test_the_editor_underlines_what_the_circular_underlines(old, new):
    document, lines = opened(new)
    blocks = compare_blocks(old, new)
    marks = marks_of(document, written(body_in(document), new, lines).nodes, (), blocks)
    units = flat(document)[1:]
    underlined = "".join(unit or "" for start, end in marks.inserted for unit in units[start:end])
    runs = [
        run
        for line in lines_in(blocks)
        for cell in getattr(line, "cells", None) or [line.runs]
        for run in cell
    ]
    inserted = "".join(run_text(run) for run in runs if run.op == "insert")
    assert underlined.replace("\u2028", "") == inserted.replace("\u2028", "")


def test_the_other_language_stands_beside_the_paragraph_that_it_translates():
    english = compare_blocks(
        "(1) One.\n(2) Two.\nMore of it.", "(1) One.\n(2) New here.\n(3) Two.\nMore of it."
    )
    german = "(1) Eins.\n(2) Zwei.\nMehr davon."
    assert list(map(printed, partners(english, read_blocks(german)))) == [
        *(["(1) Eins."], [], ["(2) Zwei."], ["Mehr davon."], [])
    ]
    aligned = compare_blocks(german, "(1) Eins.\n(2) Hier neu.\n(3) Zwei.\nMehr davon.\nNoch mehr.")
    assert [len(group) for group in partners(english, aligned)] == [1, 1, 1, 1, 1]
    assert list(map(printed, partners([], read_blocks("Nur hier.")))) == [["Nur hier."]]


def test_a_new_column_beside_a_reworded_heading_leaves_the_cells_unmarked():
    old = "| Index | Provider |\n| DAX | Frankfurt |\n| ATX | Vienna |"
    new = "| Index | Publisher | |\n| DAX | Frankfurt | |\n| ATX | Vienna | |"
    assert printed(compare_blocks(old, new)) == [
        "Index|[-Provider-][+Publisher+]|",
        "DAX|Frankfurt|",
        "ATX|Vienna|",
    ]


def test_a_column_added_under_a_merged_heading_leaves_the_figures_unmarked():
    old = "| Price | Term | {<} |\n| to 2 | 0.05 | 0.10 |\n| to 4 | 0.20 | {^} |"
    new = "| Price | Term | {<} | {<} |\n| to 2 | 0.05 | 7 | 0.10 |\n| to 4 | 0.20 | | {^} |"
    assert printed(compare_blocks(old, new)) == ["Price|Term||", "to 2|0.05|[+7+]|0.10", "to 4|0.20||"]
    assert printed(compare_blocks(new, old)) == ["Price|Term||", "to 2|0.05|[-7-]|0.10", "to 4|0.20||"]
