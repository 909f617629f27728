import io
from itertools import pairwise

import docx
import pytest
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from amendments.circulars.papers.word import as_docx
from amendments.errors import Refusal
from amendments.imports.text.equations import as_read, is_faithful
from amendments.imports.text.matching import import_text, preview_text
from amendments.imports.text.outline import read_outline
from amendments.imports.text.round_trip import draft_text
from amendments.imports.uploads import receive
from amendments.redline import read_blocks
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from tests.word_files import EVERYTHING, FORMULAS, edited, exported, section

END = "Or later.</w:t></w:r></w:ins></w:p>"
COUNSEL = 'w:id="900" w:author="Counsel"'


class Counsel:
    """Has the text of a draft with a document of named levels."""

    def __init__(self, exchange):
        self.exchange, self.draft = exchange, exchange.draft()
        exchange.add(
            self.draft, DOCUMENT, code="z", title_en="Z", provision_name_en="Rule", part_name_en="Title"
        )
        self.title = self._add(level="part", number="III", heading_en="Fees")
        self._add(parent=self.title, number="15202.A", heading_en="Limits **", body_en=EVERYTHING)
        self._add(parent=self.title, number="12a", body_en="(1) Trading {_ends_} at noon.\n(2) Or later.")
        self.sent = as_docx(draft_text(self.draft.reference, "en"))

    def _add(self, level="provision", **typed):
        return self.exchange.add(self.draft, PROVISION, document="z", level=level, **typed)

    def returns(self, old="", new="", **choices):
        content = edited(self.sent, lambda xml: new.join(xml.rsplit(old, 1)) if old else xml)
        return receive(self.exchange.editor, "back.docx", content, "text", self.draft, None, **choices)

    def bodies(self, old="", new=""):
        return [each["body_en"] for each in preview_text(self.returns(old, new)).records.values()]


@pytest.fixture
def counsel(exchange):
    return Counsel(exchange)


def paragraph(style, text):
    text = text.replace("\t", "</w:t><w:tab/><w:t>")
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr><w:r><w:t>{text}</w:t></w:r></w:p>'


def test_one_changed_word_changes_nothing_else(counsel):
    assert counsel.bodies() == []
    for word in (
        "shared",
        "pro rata",
        "price",
        "whichever",
        "deepest",
        "no label",
        "Product",
        "daily",
        "Upper",
    ):
        assert counsel.bodies(word, "other") == [EVERYTHING.replace(word, "other")]
    (body,) = counsel.bodies("Market", "other")
    assert read_blocks(body) == read_blocks(EVERYTHING.replace("Market", "other"))
    assert counsel.bodies("noon", "ten") == ["(1) Trading {_ends_} at ten.\n(2) Or later."]


def test_a_changed_equation_is_converted_or_named(counsel):
    (body,) = counsel.bodies(">D</m:t>", ">E</m:t>")
    assert body == EVERYTHING.replace(r"R = \dfrac{P_{\text{cum}}-D}", r"R=\frac{P_{\text{cum}}-E}")
    framed = "<m:oMath><m:borderBox><m:e><m:r><m:t>z</m:t></m:r></m:e></m:borderBox></m:oMath>"
    with pytest.raises(Refusal, match="cannot be converted exactly"):
        import_text(counsel.exchange.editor, counsel.returns("later.</w:t></w:r>", f"</w:t></w:r>{framed}"))


def test_an_equation_that_libreoffice_may_have_garbled_stays_with_a_caution(counsel, browse):
    counsel.sent = edited(
        counsel.sent, lambda xml: xml.replace("Microsoft", "LibreOffice"), "docProps/app.xml"
    )
    assert not any(each.caution for each in preview_text(counsel.returns()).matches)
    upload = counsel.returns(">−</m:t>", ">∨</m:t>")
    assert preview_text(upload).records == {}
    assert "LibreOffice rewrites" in browse(counsel.exchange.editor).get(f"/imports/text/{upload.pk}/").text


def test_new_provisions_get_their_level_and_parent_from_the_documents_own_words(counsel):
    added = paragraph("NumberedParagraph", "Rule 13\tNo heading.") + paragraph("RuleText0", "(1) Typed.")
    added += paragraph("Heading1", "Title IV\tAppeals") + paragraph("Heading2", "Rule 14.01 Time")
    records = preview_text(counsel.returns(END, END + added)).records
    keys = [key for _kind, key in records]
    names = ("level", "number", "heading_en", "body_en", "parent")
    assert [tuple(each[name] for name in names) for each in records.values()] == [
        ("provision", "13", "", "No heading.\n(1) Typed.", counsel.title),
        ("part", "IV", "Appeals", "", ""),
        ("provision", "14.01", "Time", "", keys[1]),
    ]


def test_a_provision_added_before_all_others_belongs_to_the_title_above_it(counsel):
    document = docx.Document(io.BytesIO(counsel.sent))
    for before, heading in pairwise(document.paragraphs):
        if before.style.name == "Legend":
            heading.insert_paragraph_before("0\tPreamble", "Heading 1")
    document.save(content := io.BytesIO())
    counsel.sent = content.getvalue()
    records = preview_text(counsel.returns()).records.values()
    assert sorted(each["document"] for each in records) == ["specifications", "z"]


@pytest.mark.parametrize("latex", FORMULAS)
def test_a_formula_is_read_back_faithfully(latex):
    assert is_faithful(as_read(latex)) and as_read(as_read(latex)) == as_read(latex)


def test_tracked_changes_of_style_depth_columns_and_equations_are_settled():
    old = "a) Paid {$a$} now\nand later\n| A | B | C |\n| 1 | 2 | 3 |"
    new = "(1) Paid {$b$} now\nand later\n| A | C |\n| 1 | 3 |"
    restyled = f"<w:i/><w:rPrChange {COUNSEL}><w:rPr/></w:rPrChange></w:rPr>"
    later = '<w:t xml:space="preserve">and later'
    content = edited(
        exported(section(old, new)), lambda xml: xml.replace(f"<w:rPr/>{later}", f"<w:rPr>{restyled}{later}")
    )
    assert read_outline(content, accept=False)[0][0].body == old
    assert read_outline(content)[0][0].body == new.replace("and later", "{_and later_}")


def test_the_style_that_libreoffice_takes_from_a_struck_paragraph_is_put_back():
    content = exported(
        section("(1) Stays.\n(2) Goes.", "(1) Stays."), section("Text.", number="1.2", key="l")
    )
    content = edited(content, lambda xml: '"RuleItem1"'.join(xml.rsplit('"Heading3"', 1)))
    content = edited(content, lambda xml: xml.replace("Microsoft", "LibreOffice"), "docProps/app.xml")
    assert [(each.heading, each.body) for each in read_outline(content)[0]] == [
        ("Limits", "(1) Stays."),
        ("Limits", "Text."),
    ]


def test_any_word_file_gives_its_styles_links_and_merged_cells_and_keeps_its_signs():
    document = docx.Document()
    document.add_heading("1.1 Fees {_net_}", 2)
    text = document.add_paragraph("ID** and ID** {^x^} [^1] ")
    text.add_run("net", "Emphasis")
    text.add_run("2").font.superscript = True
    for address in ("https://exchange.example/a b", "ftp://exchange.example"):
        key = document.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        link = f'<w:hyperlink {nsdecls("w", "r")} r:id="{key}"><w:r><w:t>here</w:t></w:r></w:hyperlink>'
        text._p.append(parse_xml(link))
    document.add_paragraph("| no row |")
    table = document.add_table(3, 2)
    table.cell(0, 0).merge(table.cell(0, 1)).text = "a|b"
    table.cell(1, 0).merge(table.cell(2, 0)).text = "one"
    table.cell(1, 0).add_paragraph("two")
    document.save(content := io.BytesIO())
    (entry,), source = read_outline(content.getvalue())
    assert entry.heading == "Fees {_net_}"
    assert entry.lines == [
        "ID{=**=} and ID{=**=} {={=}^x^{=}=} {=[=}^1] {_net_}{^2^}{[here](https://exchange.example/a%20b)}here",
        "{=|=} no row |",
        "| a{=|=}b | {<} |",
        "| one{/}two |  |",
        "| {^} |  |",
    ]
    assert [line.text for line, _why in source.left_out] == ["ftp://exchange.example"]


def test_plain_text_keeps_its_braces_and_escaped_stars():
    (entry,), _source = read_outline(b"1.1 Fees {_net_}\n\n{>2} **Pay** {$5$} \\*\\*now\\*\\*.\n\na|b\t{<}\n")
    words, table = read_blocks(entry.body)
    assert entry.heading == "Fees {_net_}"
    assert [(run.text, run.bold) for run in words.runs] == [
        ("{>2} ", False),
        ("Pay", True),
        (" {$5$} **now**.", False),
    ]
    assert [cell[0].text for cell in table.rows[0].cells] == ["a|b", "{<}"]
