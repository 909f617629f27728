"""A translation says what it shows, and marks what stands in from the first language."""

import io
import zipfile

import pytest
from lxml import etree, html

from amendments.circulars.composing import circular_paper
from amendments.circulars.covers import circular_of, save_cover
from amendments.circulars.papers.html import as_html
from amendments.models import Motion
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.motions import confirm, propose
from products.declarations import FAMILY, HOLIDAY, PRODUCT
from tests.circulars import printed, published
from tests.exchange import ALVF, JULY

pytestmark = pytest.mark.usefixtures("quick_pdfs")
WORD = {"w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main"}


def english_in(page):
    return html.fromstring(page).xpath("//*[@lang='en']/text()")


def test_a_summary_lists_only_what_its_attachment_shows(exchange):
    draft = exchange.change(exchange.draft(), PROVISION, exchange.provision("1.6.1"), body_en="Reworded.")
    exchange.change(draft, PROVISION, exchange.provision("1.6.2"), body_en="New.", body_de="Neu.")
    exchange.change(draft, FAMILY, "share-futures", name_en="Stock futures", name_de="Aktienfutures")
    german = as_html(circular_paper(*circular_of(draft), "de"))
    assert "Kontraktspezifikationen: 1.6.2 „Laufzeit“ wird" in german
    assert "1.6.1 „Gegenstand“ wird nur auf Englisch geändert." in german
    assert "Stock futures" not in german
    english = as_html(circular_paper(*circular_of(draft), "en"))
    assert "1.6.1 “Subject”" in english and "1.6.2 “Term”" in english and "only in" not in english


def test_what_stands_in_is_marked_in_html_and_word(exchange):
    draft = exchange.change(exchange.draft(title="New fees"), PRODUCT, ALVF, tick="0.05")
    place = {"document": "specifications", "parent": exchange.provision("1.6"), "level": "provision"}
    exchange.add(draft, PROVISION, **place, number="1.6.4", heading_en="Fees", body_en="Fees are due.")
    exchange.add(draft, HOLIDAY, name_en="Founders Day", month=8, day=3)
    save_cover(exchange.editor, *circular_of(draft), summary={"en": "In short."}, body={"en": "At length."})
    circular = published(exchange, *circular_of(exchange.enact(draft)))
    english = ["Founders Day", "In short.", "At length.", "Fees", "Fees are due.", "Founders Day"]
    assert english_in(printed(circular, "de")) == english
    assert html.fromstring(printed(circular, "de")).text_content().count("[auf Englisch]") == len(english)
    word = etree.fromstring(
        zipfile.ZipFile(io.BytesIO(circular.file("docx", "de").read())).read("word/document.xml")
    )
    assert word.xpath("//w:r[w:rPr/w:lang/@w:val='en']/w:t/text()", namespaces=WORD) == english
    assert "von 0,01 auf 0,05" in circular.summary["de"], "the untouched German summary follows"
    assert circular.summary["de"].endswith("[auf Englisch]\nIn short.")
    assert "lang=" not in printed(circular) and circular.summary["en"] == "In short."


def test_a_notice_marks_its_reason_and_the_title_that_it_cites(exchange):
    amendment = exchange.enact(exchange.change(exchange.draft(title="New tick"), PRODUCT, ALVF, tick="0.05"))
    save_cover(exchange.editor, *circular_of(amendment), title={"en": "A new tick"})
    published(exchange, *circular_of(amendment))
    confirm(exchange.approver, propose(exchange.editor, amendment, "Not ready.", JULY))
    notice = published(exchange, *circular_of(amendment, Motion.objects.get()))
    assert english_in(printed(notice, "de")) == ["A new tick", "A new tick", "Not ready."]
