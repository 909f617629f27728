"""Strokes on a PDF's page: which are marks of a redline, and which letters they mark."""

from itertools import groupby

import pypdfium2 as pdfium
import pytest

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.extracting import page_of
from amendments.imports.text.pdf.marks import is_struck, mark_pages
from amendments.imports.text.reading import read_source
from tests.drawn_pages import annotation, bar, box, drawn_pdf, line, text
from tests.reference import shared

FEE = text(100, 200, "The fee is EUR 300500 a month.")  # 300 stands from 190 to 208, and 500 on to 226
RED, BLUE = "1 0 0", "0 0 1"
BLOCK = "".join(text(100, 200 + 14 * row, f"Line {row} of a block that is to go.") for row in range(4))


def marked_page(content, annotations=""):
    page = page_of(1, pdfium.PdfDocument(drawn_pdf(content, annotations=annotations))[0])
    return page, mark_pages([page])


def marks(content, annotations=""):
    found = []
    for mark, words in groupby(marked_page(content, annotations)[0].words, lambda word: word.mark):
        if mark != "equal":
            found.append((mark, " ".join(word.text for word in words)))
    return found


@pytest.mark.parametrize(
    ("strokes", "expected"),
    [
        (line(190, 197, 208, 197), [("delete", "300")]),
        (bar(190, 196.7, 208, 197.3), [("delete", "300")]),
        (line(190, 196, 208, 196) + line(190, 198, 208, 198), [("delete", "300")]),
        (line(208, 201, 226, 201) + line(208, 202.5, 226, 202.5), [("insert", "500")]),
        (line(190, 197, 208, 197) + line(208, 201, 226, 201), [("delete", "300"), ("insert", "500")]),
        (line(190, 197, 208, 197) + line(190, 201, 208, 201), [("both", "300")]),
        (line(196, 197, 202, 197), [("delete", "0")]),
        (line(64, 201, 118, 201), [("insert", "The")]),  # with the tab before it
        (line(190, 201, 208, 193), [("delete", "300")]),
    ],
)
def test_a_stroke_marks_its_letters(strokes, expected):
    assert marks(FEE + strokes) == expected


@pytest.mark.parametrize(("kind", "mark"), [("StrikeOut", "delete"), ("Underline", "insert")])
def test_an_annotation_marks_its_letters(kind, mark):
    assert marks(FEE, annotation(kind, 190, 191, 208, 203)) == [(mark, "300")]


def test_a_line_annotation_strikes():
    assert marks(FEE, annotation("Line", 190, 191, 208, 203, "/L [190 645 208 645]")) == [("delete", "300")]


@pytest.mark.parametrize(
    "drawn",
    [
        pytest.param(line(100, 203, 500, 203), id="a heading's rule"),
        pytest.param(line(100, 201.5, 500, 201.5), id="a close rule"),
        pytest.param(box(98, 190, 282, 202.5), id="a cell's border"),
        pytest.param(line(100, 190, 244, 190), id="a footnote's rule"),
        pytest.param(line(90, 190, 90, 204), id="a change bar"),
        pytest.param(line(284, 201, 400, 201), id="a blank"),
        pytest.param(bar(190, 191, 208, 203, "1 1 0"), id="a highlight"),
        pytest.param(line(190, 197, 208, 197, "1 1 1"), id="white"),
        pytest.param(
            text(100, 300, "R =") + text(124, 294, "a+b") + line(124, 296, 142, 296) + text(130, 306, "c"),
            id="a fraction's bar",
        ),
        pytest.param(
            text(160, 312, "Month") + text(102, 337, "Group") + line(100, 300, 200, 340), id="a corner cell"
        ),
    ],
)
def test_other_strokes_mark_nothing(drawn):
    assert marks(drawn + FEE) == []


def test_a_links_underline_is_no_insertion():
    link = annotation("Link", 100, 191, 148, 203, "/A << /S /URI /URI (https://exchange.example) >>")
    assert marks(text(100, 200, "our site", BLUE) + line(100, 201, 148, 201, BLUE), link) == []
    assert marks(text(100, 200, "www.x.eu", BLUE) + line(100, 201, 148, 201, BLUE)) == []
    inserted = text(100, 200, "our site is new", RED) + line(100, 201, 190, 201, RED)
    assert marks(inserted, link) == [("insert", "our site is new")]


def test_a_strike_through_a_line_does_not_underline_its_superscript():
    power = text(100, 200, "10") + text(112, 196.5, "6", size=6)
    assert marks(power + line(100, 197, 116, 197)) == [("delete", "10 6")]


def test_text_in_the_colour_of_struck_text_is_inserted():
    content = text(100, 200, "old", RED) + line(100, 197, 118, 197, RED) + text(124, 200, "new", RED)
    content += text(148, 200, "kept") + line(148, 201, 172, 201) + text(178, 200, "blue", BLUE)
    assert marks(content) == [("delete", "old"), ("insert", "new")]
    assert "colour of the struck text" in marked_page(content)[1][0]


def test_colour_says_nothing_where_insertions_are_underlined():
    content = text(100, 200, "old", RED) + line(100, 197, 118, 197, RED)
    content += text(124, 200, "newer", BLUE) + line(124, 201, 154, 201, BLUE) + text(100, 300, "Urgent", RED)
    assert marks(content) == [("delete", "old"), ("insert", "newer")]


@pytest.mark.parametrize(
    "strokes", [line(110, 244, 290, 192), line(98, 190, 300, 246) + line(98, 246, 300, 190)]
)
def test_a_block_is_crossed_out(strokes):
    page, notes = marked_page(BLOCK + strokes + text(100, 270, "This stays."))
    assert [word.text for word in page.words if word.mark != "delete"] == ["This", "stays."]
    assert "slanting stroke" in notes[0]


def test_a_struck_picture_is_told_from_a_fraction():
    place = Box(100, 300, 160, 320)
    assert is_struck(marked_page(FEE + line(100, 310, 160, 310, RED))[0], place)
    assert not is_struck(marked_page(FEE + line(100, 310, 160, 310))[0], place)


def test_both_sides_of_a_figure():
    data = drawn_pdf(FEE + line(190, 197, 208, 197) + line(208, 201, 226, 201))
    assert [each.text for each in read_source(data).lines] == ["The fee is EUR 500 a month."]
    assert [each.text for each in read_source(data, accept=False).lines] == ["The fee is EUR 300 a month."]


def test_a_real_page_that_is_wholly_struck():
    document = pdfium.PdfDocument(shared("rulebooks/fia-sporting-2023-issue6-redline.pdf"))
    struck, untouched = page_of(47, document[46]), page_of(5, document[4])
    mark_pages([struck, untouched])
    assert {word.mark for word in struck.words if word.colour} == {"delete"}
    assert {word.mark for word in untouched.words} == {"equal"}
