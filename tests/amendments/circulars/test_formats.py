import io
import re
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pdfplumber
import pytest

from amendments.circulars import store
from amendments.circulars.composing import circular_paper, comparison_paper, consolidated_paper
from amendments.circulars.covers import circular_of, set_letterhead
from amendments.circulars.papers.pdf import as_pdf
from amendments.circulars.papers.rendering import render
from amendments.errors import Refusal
from amendments.rulebook.declarations import PROVISION
from products.declarations import PRODUCT
from tests.exchange import ABBF, ALVF, MAY, TODAY, in_force
from tests.papers import pdf_marks, pdf_pages, word_paragraphs

OLD = [
    "(1) Trading ends on the day named in paragraph 2.",
    "(2) That day is the third Friday.",
    "(3) Settlement is in cash.",
]
NEW = [
    "(1) Trading ends on the day named in paragraph 2.",
    "(2) That day is the second Friday.",
    "(3) No <b>fee</b> & no tax.",
]


@pytest.fixture
def draft(exchange, letterhead):
    draft = exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6.3"), body_en="\n".join(NEW))
    exchange.change(draft, PRODUCT, ABBF, group="CH01", cash_market="XSWX")
    return exchange.end(draft, PRODUCT, "share-futures:SIEF")


def made(amendment, ending, language="en", **cover):
    circular, amendments = circular_of(amendment)
    vars(circular).update(cover)
    return store.read(render(circular_paper(circular, amendments, language), ending))


def test_lines_run_under_insertions_and_through_deletions_in_an_archival_pdf(draft):
    content = made(draft, "pdf")
    marks = pdf_marks(content)
    for expected in (
        ("third", "through"),
        ("second", "under"),
        ("That", None),
        ("CH02", "through"),
        ("CH01", "under"),
        ("Siemens", "through"),
    ):
        assert expected in marks
    assert ("third", None) not in marks
    cover, attachment = pdf_pages(content)
    for said in ("Test Exchange", "Testville, 1 April 2009", "1 product moves from CH02 to CH01."):
        assert said in cover
    for said in (
        "X01 · 2 January 2009 4 May 2009",
        "Page 2 of 2",
        "Subpart 1.6 Share Futures\n[...]\n1.6.3",
        "<b>fee</b>",
    ):
        assert said in attachment
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        assert "".join(char["text"] for char in pdf.pages[1].chars if char["size"] > 30) == "DRAFT"
        assert b"pdfaid" in pdf.doc.catalog["Metadata"].resolve().get_data()
        assert "1.6.3 Last Trading Day" in [title for _level, title, *_ in pdf.doc.get_outlines()]
        assert all("+" in char["fontname"] for char in pdf.chars), "subset fonts are embedded ones"
        assert "'TD'" in str(pdf.structure_tree)


def test_accepting_or_rejecting_words_tracked_changes_gives_the_new_or_old_text(draft):
    content = made(draft, "docx", whole_tables=True)
    accepted, rejected = word_paragraphs(content, True), word_paragraphs(content, False)
    for paragraphs, text in ((accepted, NEW), (rejected, OLD)):
        start = paragraphs.index("1.6.3 Last Trading Day")
        assert paragraphs[start + 1 : start + 5] == ["[...]", *text[1:], "Annex A Share Futures"]
    assert ("Siemens AG" in accepted, "Siemens AG" in rejected, "Allianz SE" in accepted) == (
        False,
        True,
        True,
    )


def test_a_whole_annex_repeats_its_header_on_every_page(exchange, draft):
    product = in_force(PRODUCT, ALVF, TODAY)
    from amendments.drafting.records import add_records

    add_records(
        exchange.editor, draft, PRODUCT, [product | {"product_id": f"N{index:03}"} for index in range(50)]
    )
    pages = [page for page in pdf_pages(made(draft, "pdf", whole_tables=True)) if "Allianz SE DE01" in page]
    assert len(pages) == 2
    assert all("Currency" in page for page in pages)


def test_the_german_form_has_its_own_words_numbers_and_signatories(draft):
    text = "\n".join(word_paragraphs(made(draft, "docx", "de"), True))
    for said in ("Rundschreiben", "4. Mai 2009", "0,01", "wird hiermit ausgefertigt", "Deputy chair"):
        assert said in text


def test_the_consolidated_text_has_a_true_table_of_contents(exchange, draft):
    exchange.enact(draft)
    paper = consolidated_paper("specifications", MAY, "en")
    contents, text = pdf_pages(store.read(render(paper, "pdf")))
    assert [line[-1] for line in contents.splitlines() if line.startswith("1.6.3 Last Trading Day")] == ["2"]
    assert NEW[1] in text and "BASF SE" in text
    assert word_paragraphs(store.read(render(paper, "docx")), False).count("1.6.3 Last Trading Day") == 2
    assert ("third", "through") in pdf_marks(store.read(render(comparison_paper(TODAY, MAY, "en"), "pdf")))


def test_an_unchanged_document_is_not_rendered_twice(exchange, draft, monkeypatch):
    calls = []
    monkeypatch.setattr(
        "amendments.circulars.papers.rendering.as_pdf", lambda html, *_: calls.append(1) or html.encode()
    )
    assert made(draft, "pdf") == made(draft, "pdf")
    exchange.change(draft, PRODUCT, ALVF, tick="0.05")
    made(draft, "pdf")
    assert len(calls) == 2


def test_the_renderer_fetches_nothing(tmp_path):
    asked = []

    class Recorder(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    (sheet := tmp_path / "sheet.css").write_text("p::after { content: 'leaked' }")
    with HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        html = f'<link rel="stylesheet" href="{sheet.as_uri()}"><img src="http://127.0.0.1:{server.server_port}/x"><p>text</p>'
        assert pdf_pages(as_pdf(html)) == ["text"]
        server.shutdown()
    assert asked == []


def test_a_logo_must_be_a_picture_of_pixels(exchange):
    with pytest.raises(Exception, match="PNG or JPEG"):
        set_letterhead(
            exchange.administrator,
            name="X",
            place="Y",
            logo=io.BytesIO(b"<svg xmlns='http://www.w3.org/2000/svg'/>"),
        )


def test_a_missing_pango_names_the_package(monkeypatch):
    class WithoutPango:
        def find_spec(self, name, *rest):
            if name == "weasyprint":
                raise OSError("cannot load library 'libpango-1.0-0'")

    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    monkeypatch.setattr(sys, "meta_path", [WithoutPango(), *sys.meta_path])
    with pytest.raises(Refusal, match=r"apt install libpango-1\.0-0"):
        as_pdf("<p>text</p>")


def test_a_table_too_long_for_tags_is_still_rows_of_text(draft, settings):
    settings.PORTAL_TAGGED_ROWS = 2
    content = made(draft, "pdf", whole_tables=True)
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        assert pdf.structure_tree == []
    assert re.search(r"\nALVF Allianz SE DE01 .*100 0\.01 EUR", pdf_pages(content)[1])
