import io

import docx
import pytest
from PIL import Image

from amendments.circulars.papers.model import Cover, Enactment
from amendments.circulars.papers.word import as_docx
from amendments.circulars.papers.word_styles import width_of
from amendments.imports.text.tracking import settle
from amendments.redline import Paragraph, Row, Run, read_blocks
from amendments.redlining import Column, RecordTable
from tests.word_files import EVERYTHING, FORMULAS, exported, find, paper_of, part, section

WIDE = "|" + " Month |" * 14 + "\n|" + " 1,250,000 |" * 14
AMENDED = (
    EVERYTHING.replace("[^h]", "[^k]")
    .replace("Beside", "Next to")
    .replace(r"\sqrt{x^{2}}", "y")
    .replace("price**", "fee**")
    .replace("{/}{_and rights_}", " all")
    .replace("| Second | table |\n| a | b |", "| Second |\n| a |")
)


@pytest.fixture(scope="module")
def content():
    return as_docx(paper_of(section(EVERYTHING)))


def words(element):
    return "".join(find(element, ".//w:t/text() | .//w:delText/text() | .//m:t/text()"))


def footnotes(content, *, accept=True):
    """Each real footnote's mark in the text and its words, once the tracked changes are settled."""
    text, notes = part(content), part(content, "footnotes")
    for root in (text, notes):
        settle(root, accept=accept)
    found = []
    for reference in find(text, "//w:footnoteReference[@w:customMarkFollows]"):
        (note,) = find(notes, f"w:footnote[@w:id={find(reference, '@w:id')[0]}]")
        mark = words(reference.getparent())
        assert "".join(chr(int(code, 16)) for code in find(note, ".//w:sym/@w:char")) == mark
        found.append((mark, words(note)))
    return found


def test_every_part_is_valid(tmp_path):
    audit = pytest.importorskip("openxml_audit")
    Image.new("RGB", (900, 90), "navy").save(logo := io.BytesIO(), "PNG")
    summary = read_blocks("- A point[^1]\n| a | b |\n[^1]: Noted.")
    paper = paper_of(
        section(EVERYTHING, AMENDED),
        section("a) One\nMore", "(1) One\nMore", heading="", key="l"),
        section(WIDE, key="m"),
        section(" ".join(f"{{${each}$}}" for each in [*FORMULAS, r"\nonsense"]), key="n"),
        cover=Cover("Circular", "1/09", [("Date", "Today")], ["Urgent"], summary, summary, [("A-1", "f00")]),
        enactment=Enactment("Enacted.", ["Chair", "Deputy", "Secretary"]),
        logo=logo.getvalue(),
        draft=True,
        contents=True,
    )
    (file := tmp_path / "paper.docx").write_bytes(as_docx(paper))
    assert [str(error) for error in audit.OpenXmlValidator().validate(file).errors] == []


def test_styles_links_and_depths_are_words_own(content):
    text, document = part(content), docx.Document(io.BytesIO(content))
    assert find(text, "//w:r[w:rPr/w:i]/w:t/text()") == ["pro rata", "and rights"]
    assert find(text, "//w:r[w:rPr/w:vertAlign/@w:val='superscript']/w:t/text()") == ["6"]
    assert find(text, "//w:r[w:rPr/w:vertAlign/@w:val='subscript']/w:t/text()") == ["cum"]
    assert [(link.text, link.address) for each in document.paragraphs for link in each.hyperlinks] == [
        ("the price list", "https://Exchange.example/Geb%C3%BChren?a=1&b=2#top")
    ]
    notes = next(each.target_part for each in document.part.rels.values() if "footnotes" in each.reltype)
    assert [each.target_ref for each in notes.rels.values()] == ["https://exchange.example"]
    assert [each.style.name[5:] for each in document.paragraphs[3:12]] == [
        *("Item 1", "Item 2", "Item 3", "Item 4", "Item 3"),
        *("Text 2", "Text 1", "Item 3", "Item 1"),
    ]
    assert document.paragraphs[7].text == "(xviii)\N{EN SPACE}\tdeepest", "a wide label keeps its distance"


def test_a_table_has_merged_cells_and_stays_with_its_lead_in(content):
    table = find(part(content), "//w:tbl")[0]
    spans = [
        [
            "".join(find(cell, "w:tcPr/w:gridSpan/@w:val | w:tcPr/w:vMerge/@w:val"))
            for cell in find(row, "w:tc")
        ]
        for row in find(table, "w:tr")
    ]
    assert spans == [
        ["restart", "2"],
        ["continue", "", ""],
        ["restart", "", ""],
        ["continue", "2restart"],
        ["continue", "2continue"],
    ]
    assert len(find(table, "w:tr/w:trPr/w:tblHeader")) == 2
    assert [words(each) for each in find(table, "w:tr[3]/w:tc[1]/w:p")] == ["Shares", "and rights"]
    assert find(table.getprevious(), "w:pPr/w:keepNext")


def test_a_heading_and_lead_in_turn_with_their_table_and_no_page_is_empty():
    content = as_docx(paper_of(section("First."), section(f"These:\n{WIDE}", number="1.2"), section(WIDE)))
    assert [each.page_width > each.page_height for each in docx.Document(io.BytesIO(content)).sections] == [
        False,
        True,
    ]
    assert words(find(part(content), "//w:p[w:pPr/w:sectPr]")[0].getnext()) == "1.2Limits"


def test_a_split_table_repeats_a_merged_heading_but_not_a_footnote():
    text = "| Name[^1] | Limit |" + " {<} |" * 29 + "\n| {^} |" + " Month |" * 30
    content = as_docx(paper_of(section(f"{text}\n| Shares |{' 1,250,000 |' * 30}\n[^1]: Once.")))
    headers = [
        [words(cell) for cell in find(table, "w:tr[1]/w:tc")] for table in find(part(content), "//w:tbl")
    ]
    assert headers == [["Name1", "Limit"]] * 2
    assert footnotes(content) == [("1", "Once.")]


def test_each_footnote_is_printed_once_under_its_own_label(content):
    assert footnotes(content) == [
        ("a", "As published dailyb at our site, where x2 counts.bCited only by another footnote."),
        ("10", "Beside another mark."),
        ("h", "From the header row."),
    ]
    printed = words(part(content))
    assert "bara,10;" in printed and printed.endswith("xWithout a mark, and citing one without a footnotey.")
    assert find(part(content, "footnotes"), "w:footnote/@w:type") == ["separator", "continuationSeparator"]
    assert find(part(content, "settings"), "w:footnotePr/w:footnote/@w:id") == ["-1", "0"]


def test_footnotes_come_go_change_and_are_relabelled_as_tracked_changes():
    old = "One[^1] and two[^2] and three[^3] and four.\n[^1]: Paid in May.\n[^2]: Gone.\n[^3]: The very same."
    new = "One[^1] and two and three[^4] and four[^5].\n[^1]: Paid in June.\n[^4]: The very same.\n[^5]: New."
    annex = section("Again[^1].\n[^1]: Another provision's.")
    mark = Run("insert", "1", note=True)
    note = Paragraph("insert", 0, (mark,), (Run("insert", "Of a product."),), footnote=True)
    row = Row("change", ((Run("equal", "ALVF"), mark),))
    annex.tables = [RecordTable("Products", [Column("ID")], [row], notes=[note])]
    content = exported(section(old, new), annex)
    other = ("1", "Another provision's.")
    assert footnotes(content, accept=False) == [
        ("1", "Paid in May."),
        ("2", "Gone."),
        ("3", "The very same."),
        other,
    ]
    assert footnotes(content) == [
        *(("1", "Paid in June."), ("4", "The very same."), ("5", "New.")),
        *(other, ("1", "Of a product.")),
    ]


def test_equations_are_mended_and_a_bad_formula_shows_its_latex():
    text = part(exported(section(r"{$\sqrt{a} + \sum_i \hat{x} \quad \overline{yz}$} and {$\nonsense{x}$}")))
    (math,) = find(text, "//m:oMath")
    assert [child.tag.split("}")[1] for child in find(math, "m:rad")[0]] == ["radPr", "deg", "e"]
    for wanted in ("m:rad/m:radPr/m:degHide", "m:nary/m:naryPr/m:supHide", ".//m:acc", ".//m:bar"):
        assert find(math, wanted), wanted
    assert words(math) == "a+ix\N{EM SPACE}yz" and not find(math, ".//m:box")
    assert words(text).endswith(r"and \nonsense{x}")


def test_a_provision_without_a_heading_is_a_numbered_paragraph():
    sections = [
        section("Text.", number="Rule 15202.A", depth=0),
        section("First.\nSecond.", number="§ 5", heading="", key="l"),
        section("(1) First.", number="Article 12a", heading="", key="m"),
    ]
    document = docx.Document(io.BytesIO(as_docx(paper_of(*sections, contents=True))))
    assert [(each.style.name, each.text) for each in document.paragraphs[-3:]] == [
        ("Numbered Paragraph", "§ 5\tFirst."),
        ("Rule Text 0", "Second."),
        ("Numbered Item", "Article 12a\t(1)\tFirst."),
    ]
    assert [each.text for each in document.paragraphs if "toc" in each.style.name] == ["Rule 15202.A\tLimits"]
    assert (
        document.styles["Heading 1"].paragraph_format.left_indent.twips > width_of("Rule 15202.A", 12) > 1500
    )
