import io
import json

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from amendments.checks.running import check_draft
from amendments.circulars import store
from amendments.circulars.composing import circular_paper
from amendments.circulars.covers import circular_of
from amendments.circulars.papers.rendering import render
from amendments.imports.files import Unreadable
from amendments.imports.text.matching import import_text, preview_text
from amendments.imports.text.outline import read_outline
from amendments.imports.text.round_trip import draft_text
from amendments.imports.text.word import WordFile
from amendments.imports.uploads import receive
from amendments.models import Amendment
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from products.declarations import FAMILY, GROUP, PRODUCT
from tests.exchange import MAY, TODAY, in_force
from tests.papers import pdf_marks, pdf_pages
from tests.reference import shared

W = nsdecls("w")


def real(name):
    return shared(f"circulars/{name}.txt").read_bytes()


def saved(document):
    document.save(content := io.BytesIO())
    return content.getvalue()


def imported(exchange, content, draft=None, **choices):
    upload = receive(exchange.editor, "file", content, "text", draft, TODAY, **choices)
    import_text(exchange.editor, upload)
    return upload.amendment


@pytest.mark.parametrize(
    ("name", "numbers"),
    [
        ("2010-01-11-dividend-futures", "1 1.15 " + " ".join(f"1.15.{n}" for n in range(1, 11)) + " C D"),
        ("2010-05-14-late-delivery-penalty", "II 3.6 3.6.5 3.6.6 3.6.8 V 2 2.2 2.3"),
        ("undated-it21-dividends", "1 1.15 1.15.9 1.15.10 D"),
        ("2011-12-19-it21-german", "1 1.15 1.15.8 1.15.9"),
    ],
)
def test_the_real_circulars_split_into_their_provisions(name, numbers):
    entries, _ = read_outline(real(name))
    assert " ".join(entry.number for entry in entries) == numbers
    assert all(entry.heading for entry in entries)
    assert not [entry.number for entry in entries if "Eurex14e" in entry.body or "Eurex04e" in entry.body]


def test_page_headers_and_contents_are_left_out_and_broken_paragraphs_rejoined():
    entries, source = read_outline(real("2010-01-11-dividend-futures"))
    assert {"Page header", "Table of contents"} <= {why for _line, why in source.left_out}
    assert "At the same time, the settlement" in entries[9].lines[4]
    assert len(read_outline(real("2009-05-04-swiss-groups"))[0]) == 54


def test_contents_may_list_more_than_the_file_holds():
    text = "1.1 Scope\t2\n1.2 Fees\n1.3 Gone\nAnnex A Products\t9\n\n1.1 Scope\n\nAll.\n\n1.2 Fees\n\nNone.\n"
    assert [(entry.number, entry.body) for entry in read_outline(text.encode())[0]] == [
        ("1.1", "All."),
        ("1.2", "None."),
    ]


def test_the_real_text_of_january_2010_is_loaded_amended_and_printed(exchange, letterhead):
    first = imported(exchange, real("2010-01-11-dividend-futures"), document="specifications")
    term = exchange.provision("1.15.3", first)
    # The excerpt cites provisions that it does not contain, which would block its approval.
    for finding in check_draft(standing(first)):
        if finding.severity == "error":
            words = finding.message.partition("“")[2].partition("”")[0]
            text = standing(first).after.get(PROVISION, finding.key)["body_en"]
            exchange.change(first, PROVISION, finding.key, body_en=text.replace(words, "the rules"))
    exchange.enact(first)
    amendment = exchange.change(
        exchange.draft(),
        PROVISION,
        term,
        body_en=in_force(PROVISION, term, MAY)["body_en"].replace("five", "seven"),
    )
    content = store.read(render(circular_paper(*circular_of(amendment), "en"), "pdf"))
    assert {("five", "through"), ("seven", "under"), ("succeeding", None)} <= set(pdf_marks(content))
    assert (
        "Subpart 1.15 Contract Specifications" in pdf_pages(content)[1]
        and "1.15.4 Last" not in pdf_pages(content)[1]
    )


def test_the_checks_find_the_real_mistakes_in_the_real_text(exchange):
    draft = exchange.draft()
    family = exchange.add(draft, FAMILY, code="dividends", name_en="Dividend futures", instrument="future")
    exchange.add(draft, GROUP, code="IT21", family=family, market="Borsa Italiana")
    exchange.add(
        draft,
        PRODUCT,
        family=family,
        product_id="FMRU",
        name="MSCI Russia",
        tick="0.5",
        point_value="25",
        currency="USD",
    )
    for name in ("2010-01-11-dividend-futures", "2009-05-04-swiss-groups"):
        imported(exchange, real(name), draft, document="specifications")
    found = {
        (each.check, each.subject.split()[0])
        for each in check_draft(standing(draft))
        if each.check in ("wrong-annex", "drafting-remark", "tick-value")
    }
    assert found == {("wrong-annex", "1.15.9"), ("drafting-remark", "1.15.10"), ("tick-value", "1.3.5")}


@pytest.mark.parametrize("side", ["accepted", "rejected"])
def test_tracked_changes_give_their_expected_text(side):
    for name, expected in json.loads(shared("word/expected.json").read_text(encoding="utf-8")).items():
        assert (
            WordFile(shared(f"word/{name}.docx").read_bytes(), accept=side == "accepted").paragraphs()
            == expected[side]
        ), name


def test_a_word_file_with_automatic_numbering_lists_tables_and_footnotes():
    document = docx.Document()
    levels = [("decimal", "%1"), ("decimal", "%1.%2"), ("decimal", "(%3)"), ("lowerLetter", "%4)")]
    xml = "".join(
        f'<w:lvl w:ilvl="{n}"><w:start w:val="1"/><w:numFmt w:val="{form}"/>'
        f'<w:lvlText w:val="{text}"/></w:lvl>'
        for n, (form, text) in enumerate(levels)
    )
    numbering = document.part.numbering_part.element
    numbering.insert(0, parse_xml(f'<w:abstractNum {W} w:abstractNumId="90">{xml}</w:abstractNum>'))
    numbering.append(parse_xml(f'<w:num {W} w:numId="90"><w:abstractNumId w:val="90"/></w:num>'))
    for text, style, level in (
        ("General", "Heading 1", 0),
        ("Scope", "Heading 2", 1),
        ("One", None, 2),
        ("item", None, 3),
        ("Two", None, 2),
        ("Fees", "Heading 2", 1),
        ("Due.", None, 2),
    ):
        properties = document.add_paragraph(text, style)._p.get_or_add_pPr()
        properties.append(parse_xml(f'<w:numPr {W}><w:ilvl w:val="{level}"/><w:numId w:val="90"/></w:numPr>'))
    document.add_paragraph("A ", "List Bullet").add_run("bold point").bold = True
    for cell, text in zip(document.add_table(2, 2)._cells, "abcd", strict=True):
        cell.text = text
    assert [
        (entry.level, entry.number, entry.heading, entry.body) for entry in read_outline(saved(document))[0]
    ] == [
        ("part", "1", "General", ""),
        ("provision", "1.1", "Scope", "(1) One\na) item\n(2) Two"),
        ("provision", "1.2", "Fees", "(1) Due.\n- A **bold point**\n| a | b |\n| c | d |"),
    ]
    lines = [
        line.text
        for line in WordFile(shared("word/RP050-Deleted-Footnote.docx").read_bytes(), accept=False)
        .source()
        .lines
    ]
    assert "[^1]" in lines[0] and lines[1].startswith("[^1]: ")


def test_markdown_is_numbered_by_its_headings():
    entries, _ = read_outline(
        b"# Trading\n\n## Scope\n\n1. One.\n2. Two[^a].\n\n[^a]: Note.\n\n"
        b"## Fees\n\n* cheap\n\n| a | b |\n|---|---|\n| 1 | 2 |\n"
    )
    assert [(entry.number, entry.body) for entry in entries] == [
        ("1", ""),
        ("1.1", "(1) One.\n(2) Two[^a].\n[^a]: Note."),
        ("1.2", "- cheap\n| a | b |\n| 1 | 2 |"),
    ]
    with pytest.raises(Unreadable, match="No numbered heading"):
        read_outline(b"Just a letter.")


def test_the_outline_is_corrected_in_the_browser_and_a_second_language_finds_its_provisions(staff, browse):
    client = browse(staff.editor)

    def upload(text, **more):
        return client.post(
            "/imports/", {"table": "text", "file": SimpleUploadedFile("Rules.txt", text.encode()), **more}
        ).url

    url = upload("1.1 Scope\n\nAll trades.\n\n2 Parties Take Part\n\nAlways.\n\n1.3 Fees\n\nNone.\n")
    client.post(url, {"action-1": "join", "number-2": "1.2", "import": "1"})
    draft = Amendment.objects.get()
    url = upload("1.2 Entgelte\n\nKeine.\n", amendment=draft.reference)
    for _ in ("look", "import"):
        client.post(url, {"document": "rules", "language": "de", "import": "1"})
    provisions = sorted(
        (each["number"], each["body_en"], each["body_de"], each["outstanding"])
        for each in standing(draft).after.records(PROVISION).values()
    )
    assert provisions == [
        ("1.1", "All trades.\n2 Parties Take Part\nAlways.", "", ["de"]),
        ("1.2", "None.", "Keine.", []),
    ]


@pytest.fixture
def sent(exchange):
    """A draft with one change, and its text as counsel gets it."""
    body = "Contracts run for **two** years.[^1]\n- a point\n| a | b |\n|---|---|\n| 1 | 2 |\n[^1]: A note."
    draft = exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6.2"), body_en=body)
    return draft, docx.Document(io.BytesIO(store.read(render(draft_text(draft.reference, "en"), "docx"))))


def paragraph(document, words):
    return next(each for each in document.paragraphs if words in each.text)


def test_an_untouched_export_comes_back_without_a_change(exchange, sent):
    draft, document = sent
    assert (
        preview_text(receive(exchange.editor, "back.docx", saved(document), "text", draft, None)).records
        == {}
    )


def test_counsels_edits_arrive_in_the_right_provisions_tracked_or_not(exchange, sent):
    draft, document = sent
    untracked = paragraph(document, "third Friday").runs[-1]
    untracked.text = untracked.text.replace("third", "first")
    paragraph(document, "Annex A lists")._p.append(
        parse_xml(
            f'<w:ins {W} w:id="900" w:author="Counsel">'
            '<w:r><w:t xml:space="preserve"> Only those.</w:t></w:r></w:ins>'
        )
    )
    annex = paragraph(document, "Annex A\t")
    annex.insert_paragraph_before("1.6.4 Disputes", "Heading 3")
    annex.insert_paragraph_before("The board decides.")
    imported(exchange, saved(document), draft)
    changed = {each.new["number"]: each.new for each in standing(draft).differences}
    assert sorted(changed) == ["1.6.1", "1.6.2", "1.6.3", "1.6.4"]
    assert changed["1.6.1"]["body_en"].endswith("lists the products. Only those.")
    assert "\n(2) That day is the first Friday.\n" in changed["1.6.3"]["body_en"]
    assert (changed["1.6.4"]["parent"], changed["1.6.4"]["body_en"]) == (
        exchange.provision("1.6"),
        "The board decides.",
    )


def test_what_the_draft_changed_meanwhile_is_not_overwritten_unasked(exchange, sent):
    draft, document = sent
    paragraph(document, "third Friday").add_run(" Always.")
    for number in ("1.6.1", "1.6.3"):
        exchange.change(draft, PROVISION, exchange.provision(number), heading_en="Edited here")
    preview = preview_text(receive(exchange.editor, "back.docx", saved(document), "text", draft, None))
    assert preview.records == {}
    assert [each.entry.number for each in preview.matches if each.caution] == ["1.6.3"]


def test_a_german_file_is_taken_for_german(exchange):
    text = "1.6.2 Laufzeit\n\nDie Kontrakte laufen bis zu dem Tag, der für sie bestimmt ist.".encode()
    upload = receive(exchange.editor, "file", text, "text", None, TODAY, document="specifications")
    assert preview_text(upload).language == "de"


@pytest.mark.parametrize("mark", ["# ", ""])
def test_short_sentences_in_an_annex_are_no_rows_of_its_table(mark):
    sentences = ["The annual fee is EUR 5,000.", "Fees are not refundable.", "(1) Es gilt Absatz 2."]
    rows = ["ALVF\tAllianz SE"] + ["Cie de Fives S.A.", "Bank of America Corp."] * (not mark)
    text = "\n\n".join([f"{mark}1.1 Scope", "It applies.", f"{mark}Annex A Fees", *sentences, *rows])
    entries, source = read_outline(text.encode())
    assert entries[-1].lines == sentences
    assert [line.text for line, _why in source.left_out] == rows
