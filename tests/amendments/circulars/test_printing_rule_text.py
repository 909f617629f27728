"""Footnotes, formulas, links, merged cells and long papers in the PDF, read back by other libraries."""

import io
import random
import re
from pathlib import Path

import pdfplumber
import pypdfium2
import pytest
from pdfminer.pdftypes import resolve1

from amendments.circulars.papers import batches
from amendments.circulars.papers.faults import described
from amendments.circulars.papers.html import for_print
from amendments.circulars.papers.model import Attachment, Paper
from amendments.circulars.papers.pdf import as_pdf
from amendments.redline import Gap, Paragraph, Row, Run, compare_blocks, elide, read_blocks
from amendments.redlining import Column, RecordTable, Section
from tests.exchange import TODAY
from tests.verapdf import needs_java, verdicts

EVERY_CONSTRUCT = (Path(__file__).parent / "every-construct.txt").read_text(encoding="utf-8")
FILLER = "and so forth, on and on, and on again "


def plain(text):
    return (Run("equal", text),) if text else ()


def provision(number, text="", heading="Limits", depth=2, tables=()):
    blocks = read_blocks(text) if isinstance(text, str) else text
    key = re.sub(r"\W", "-", number)
    return Section(key, "provision", depth, "equal", plain(number), plain(heading), blocks, tables)


def html_of(*items, **more):
    attachments = [Attachment(plain("Rules"), items=list(items))]
    return for_print(Paper("Rules", "en", "Exchange", "Place", TODAY, attachments=attachments, **more))


def printed(*items, **more):
    faults = []
    content = as_pdf(html_of(*items, **more), on_faults=faults.extend)
    assert faults == []
    return content


def pages_of(content):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(content)]


def pages_with(words, pages):
    """A page's number for each time that it has the words."""
    return [number for number, page in enumerate(pages, 1) for _ in range(page.count(words))]


def lines_at_the_foot(content, page=0):
    with pdfplumber.open(io.BytesIO(content)) as file:
        lines = file.pages[page].crop((0, 600, 595, 785)).extract_text(x_tolerance=1, y_tolerance=5)
    return lines.splitlines()


def alternative_texts(content):
    with pdfplumber.open(io.BytesIO(content)) as file:
        waiting, found = list(file.structure_tree), []
    for element in waiting:
        waiting += element.get("children", [])
        if element["type"] == "Figure":
            found.append(element["alt_text"])
    return found


@pytest.fixture(scope="module")
def every_construct():
    return printed(
        provision("Rule 15202.A", EVERY_CONSTRUCT),
        provision("§ 5", "(1) No heading.[^1] No note.[^9]\n[^1]: Another first note.", heading=""),
        contents=True,
        marked=False,
    )


def test_footnotes_stand_once_at_the_foot_and_name_their_provision(every_construct):
    assert lines_at_the_foot(every_construct, 1)[-6:] == [
        "1 [Rule 15202.A] The first note, which cites another.5",
        "5 [Rule 15202.A] Cited by a note.",
        "2 [Rule 15202.A] This note will go.",
        "3 [Rule 15202.A] In the header.",
        "4 [Rule 15202.A] In a cell, with .",
        "1 [§ 5] Another first note.",
    ]
    text = pages_of(every_construct)[1]
    assert text.index("Nobody cites this.") < text.index("No heading.")


def test_links_are_clickable_and_formulas_have_alternative_text(every_construct):
    with pdfplumber.open(io.BytesIO(every_construct)) as file:
        addresses = {link["uri"] for link in file.hyperlinks}
    assert addresses == {"https://exchange.example/old", "mailto:ops@exchange.example"}
    assert "our site <https://exchange.example/old>" in pages_of(every_construct)[1]
    assert sorted(alternative_texts(every_construct)) == sorted(re.findall(r"\{\$(.*?)\$\}", EVERY_CONSTRUCT))


def test_a_provision_without_a_heading_is_a_numbered_paragraph(every_construct):
    contents, _text = pages_of(every_construct)
    assert "§ 5" not in contents
    with pdfplumber.open(io.BytesIO(every_construct)) as file:
        bookmarks = [title for _level, title, *_rest in file.doc.get_outlines()]
        words = {word["text"]: word for word in file.pages[1].extract_words(extra_attrs=["fontname"])}
    assert bookmarks == ["Rules", "Contents", "Rule 15202.A Limits"]
    assert words["§"]["top"] == pytest.approx(words["heading."]["top"], abs=0.5)
    assert "Bold" not in words["§"]["fontname"]
    assert words["(1)"]["x0"] == pytest.approx(words["(2)"]["x0"], abs=0.5)


def test_changed_footnotes_go_with_their_marks():
    old = "One[^1] two[^2] three[^3].\nSame.\n[^1]: Gone for good.\n[^2]: Fee of 5.\n[^3]: Stays."
    new = "One two[^1] three[^3].\nSame.\n[^1]: Fee of 6.\n[^3]: Stays.\n[^4]: Unmarked addition."
    content = printed(provision("1.1", elide(compare_blocks(old, new))))
    assert [line.replace(" ", "") for line in lines_at_the_foot(content)] == [
        "1[1.1]Goneforgood.",
        "21[1.1]Feeof56.",
        "3[1.1]Stays.",
    ]
    assert "Unmarked addition." in pages_of(content)[0]


def test_notes_of_annex_tables_and_of_numbers_that_restart_say_whose_they_are():
    mark = Run("equal", "1", note=True)
    note = Paragraph("equal", 0, (mark,), plain("Delisted."), footnote=True)
    table = RecordTable("Shares", [Column("ID")], [Row("equal", ((*plain("ALVF"), mark),))], notes=[note])
    text = "Text.[^1]\n[^1]: Note."
    content = printed(
        provision("Part I", depth=0),
        provision("1", text, depth=1),
        provision("Part II", depth=0),
        provision("1", text, depth=1, tables=[table]),
    )
    assert lines_at_the_foot(content) == [
        "1 [Part I, 1] Note.",
        "1 [Part II, 1] Note.",
        "1 [Shares] Delisted.",
    ]


def test_footnotes_that_outgrow_a_page_are_printed_whole():
    long = f"Text.[^1]\n[^1]: {('Ж ' + FILLER) * 400}"
    many = "".join(f"[^{n}]" for n in range(9)) + "".join(f"\n[^{n}]: {FILLER * 45} Щ" for n in range(9))
    pages = pages_of(printed(provision("1.1", long), provision("1.2", "Text." + many)))
    assert "[1.1] This long footnote follows" in pages[0]
    assert (len(pages_with("Ж", pages)), len(pages_with("Щ", pages))) == (400, 9)


@pytest.mark.parametrize(
    "rows",
    [
        f"| Tall | {('Ж ' + FILLER) * 300} |",
        f"| Tall | {'Ж{/}' * 49}Ж |",
        f"| {('Ж ' + FILLER) * 150} | One |\n| {{^}} | Two |",
        f"| Tall | One |\n| {{^}} | {('Ж ' + FILLER) * 300} |",
        "| Tall | Ж |" + "\n| {^} | Ж |" * 90,
    ],
    ids=["row", "row of nearly a page", "merged cell", "row beside a merged cell", "many merged rows"],
)
def test_what_is_taller_than_a_page_keeps_its_header_and_heading(rows):
    pages = pages_of(printed(provision("1.1", f"These apply:\n| Product | Remarks |\n{rows}")))
    assert len(pages_with("Ж", pages)) == rows.count("Ж")
    assert all("Product Remarks" in page and "Ж" in page for page in pages)
    assert "1.1 Limits These apply:" in pages[0]


def test_a_closing_gap_gets_no_page_to_itself():
    def pages(paragraphs, *closing):
        return pages_of(printed(provision("1", "\n".join(["A line."] * paragraphs)), *closing))

    filling_a_page = pages(60)[0].count("A line.")
    last = pages(filling_a_page, Gap())[-1]
    assert "A line." in last and "[...]" in last


def test_a_split_table_repeats_a_merged_heading_over_its_columns():
    top = "| Product[^1] |" + "".join(f" Year{n} | {{<}} | {{<}} |" for n in range(12))
    second = "| {^} |" + "".join(f" Month{n} |" for n in range(36))
    figures = "| Shares |" + "".join(f" {n},250,000 |" for n in range(36))
    content = printed(provision("1.1", f"{top}\n{second}\n{figures}\n[^1]: A note."))
    with pdfplumber.open(io.BytesIO(content)) as file:
        words = [word for page in file.pages for word in page.extract_words(x_tolerance=1)]
    at = {word["text"]: word for word in words}
    for n in range(36):
        month = at[f"Month{n}"]
        assert month["x0"] == pytest.approx(at[f"{n},250,000"]["x0"], abs=1)
        years = [word for word in words if word["text"][:4] == "Year" and 0 < month["top"] - word["top"] < 20]
        assert min(years, key=lambda year: abs(year["x0"] - month["x0"]))["text"] == f"Year{n // 3}"
    assert [word["text"] for word in words].count("note.") == 1


def test_a_wide_formula_stays_on_the_page_at_a_size_that_can_be_read():
    formula = "{$" + " + ".join(f"x_{{{n}}}" for n in range(26)) + "$}"
    content = printed(provision("1.1", f"{{>9}} {formula}\n| A | B |\n| {FILLER} | {formula} |"))
    with pdfplumber.open(io.BytesIO(content)) as file:
        for page in file.pages:
            left, right = min(each["x0"] for each in page.curves), max(each["x1"] for each in page.curves)
            assert 60 < left < left + 350 < right < page.width - 55


def test_a_formula_that_cannot_be_drawn_prints_as_typed_and_is_a_fault_unless_struck():
    faults = []
    html = html_of(provision("1.1", compare_blocks(r"It is {$\old$}.", r"It is {$\foo{x}$}.")))
    (page,) = pages_of(as_pdf(html, on_faults=faults.extend))
    (sentence,) = described(faults)
    assert sentence.startswith(r"Rules, 1.1 Limits: The formula “\foo{x}” cannot be drawn.")
    assert "does not print everything" in page and page.count(r"\foo{x}") == 2


def long_rulebook():
    chance, items = random.Random(2), []
    for n in range(60):
        text = f"(1) {FILLER * chance.randint(1, 8)} M{n}x[^1] {FILLER * chance.randint(0, 6)}"
        if n % 3 == 0:
            text += f"\nL{n}x {{$x_{{{n}}}$}} {{[site](https://exchange.example/{n})}}\n| T{n}x[^2] | B |"
            text += f"\n| R{n}x | {FILLER} |" * chance.randint(1, 6) + f"\n[^2]: O{n}x"
        items.append(provision(f"{n}.1", f"{text}\n[^1]: N{n}x {FILLER * chance.randint(0, 9)}", f"H{n}x"))
    return items


@pytest.fixture(scope="module")
def in_batches():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(batches, "BATCH", 600)
        laid_out = []
        content = as_pdf(html_of(*long_rulebook(), contents=True), on_page=laid_out.append)
    assert len(laid_out) > 2 * len(pages_of(content)), "each page is counted, and then drawn"
    return content


def test_batches_break_their_pages_as_one_layout_does(in_batches):
    def words(content):
        return [re.sub(r"[.\s]", "", page) for page in pages_of(content)]

    assert words(in_batches) == words(printed(*long_rulebook(), contents=True))


def test_what_belongs_together_shares_a_page(in_batches):
    pages = pages_of(in_batches)
    for n in range(60):
        assert pages_with(f"N{n}x", pages) == pages_with(f"M{n}x", pages)
        if n % 3 == 0:
            first = pages_with(f"R{n}x", pages)[:1]
            assert pages_with(f"L{n}x", pages) == pages_with(f"O{n}x", pages) == first


def test_page_numbers_bookmarks_links_and_tags_run_through_all_batches(in_batches):
    pages, file = pages_of(in_batches), pypdfium2.PdfDocument(in_batches)
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page and page.count("Exchange") == 2
    true = [pages_with(f"H{n}x", pages)[-1] for n in range(60)]
    assert [int(page) for page in re.findall(r"H\d+x ?\.+\s*(\d+)", " ".join(pages))] == true
    assert [mark.get_dest().get_index() + 1 for mark in file.get_toc()][2:] == true
    with pdfplumber.open(io.BytesIO(in_batches)) as read:
        numbers = {page.page_obj.pageid: page.page_number for page in read.pages}
        targets = dict.fromkeys(link["data"]["Dest"] for link in read.annots if "Dest" in link["data"])
        assert [numbers[resolve1(read.doc.get_dest(name))[0].objid] for name in targets] == true
        assert len({link["uri"] for link in read.hyperlinks}) == 20
    assert len(alternative_texts(in_batches)) == 20


@needs_java
def test_these_files_are_valid_pdf_a(every_construct, in_batches, tmp_path):
    files = {"every construct": every_construct, "in batches": in_batches}
    files["marked"] = printed(provision("1.1", compare_blocks("{$a$}", "{$b$} {[c](mailto:c@d.example)}")))
    assert verdicts(files, tmp_path) == dict.fromkeys(files, "valid")
