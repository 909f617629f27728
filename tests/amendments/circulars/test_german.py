"""A German circular is German throughout, or its publisher is told what is not."""

import io
import zipfile

import pytest
from lxml import html

from amendments.circulars import enclosures
from amendments.circulars.composing import circular_paper
from amendments.circulars.covers import circular_of, save_cover, set_letterhead
from amendments.circulars.papers.html import as_html, for_print
from amendments.circulars.papers.word import as_docx
from amendments.circulars.untranslated import lacks_of
from amendments.members.contacts import save_contacts
from amendments.models import Motion
from amendments.rulebook.declarations import PROVISION
from amendments.workflow.motions import confirm, propose
from products.declarations import CALENDAR, GROUP, PRODUCT
from tests.circulars import form_on, printed, published
from tests.english import english_in
from tests.exchange import ALVF, JULY
from tests.replaying import differences, replayed

pytestmark = pytest.mark.usefixtures("quick_pdfs")
TITLE = {"en": "A later close", "de": "Späterer Handelsschluss"}
TERMS = {
    "Test Exchange": "Testbörse",
    "Market XETR": "Frankfurter Börse",
    "end of the auction": "Auktionsende",
}


def closing_later(exchange):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, last_day_event="end of the auction")
    exchange.add(draft, CALENDAR, code="PAY", name_en="Payment system", name_de="Zahlungssystem")
    return exchange.change(draft, GROUP, "DE01", time_zone="Europe/Vienna", calendars=["EXCHANGE", "PAY"])


def test_the_publisher_is_told_and_the_forms_take_the_translations(exchange, browse):
    administrator = browse(exchange.administrator)
    typed = {"name_de": "Testbörse", "contact": "Help desk", "contact_de": "Auskunft"}
    administrator.post("/letterhead/", form_on(administrator.get("/letterhead/")) | typed)
    draft = closing_later(exchange)
    exchange.change(draft, PROVISION, exchange.provision("1.6.1"), body_en="Only so.", body_de="")
    tab, publisher = f"{draft.get_absolute_url()}circular/", browse(exchange.publisher)
    told = html.fromstring(publisher.get(tab).text).xpath("//*[@class='notice warning']//li/text()")
    assert told[-3:] == ["Only so.", "Market XETR", "end of the auction"]

    typed = form_on(publisher.get(f"{tab}cover/"))
    assert typed["terms_de"][0].strip() == "Market XETR = \r\nend of the auction ="
    assert "an equals sign" in publisher.post(f"{tab}cover/", typed | {"terms_de": "Auktionsende"}).text
    publisher.post(f"{tab}cover/", typed | {"terms_de": "Market XETR =\nend of the auction=Auktionsende"})
    german = as_html(circular_paper(*circular_of(draft), "de"))
    assert all(words in german for words in ("Testbörse", "Auskunft", "Auktionsende"))
    assert "Auktionsende" not in as_html(circular_paper(*circular_of(draft), "en"))
    assert "de: end of the auction = Auktionsende" in str(circular_of(draft)[0].edits.get().fields)

    publisher.post(f"{tab}cover/", form_on(publisher.get(f"{tab}cover/")) | {"contact": "Legal"})
    assert lacks_of(*circular_of(draft))[0].terms == ["Legal", "Market XETR"]


def test_no_format_notice_or_mail_has_english(exchange, mailoutbox):
    set_letterhead(exchange.administrator, translations={"de": TERMS})
    member = {"name": "Bank", "email": "bank@members.example", "category": "vendor", "language": "de"}
    save_contacts(exchange.publisher, [member])
    amendment, files = closing_later(exchange), [enclosures.uploaded("Liste.csv", b"1")]
    flags = {"high_priority": True, "action_required": True}
    save_cover(exchange.editor, *circular_of(amendment), title=TITLE, enclosures=files, **flags)
    paper = circular_paper(*circular_of(amendment), "de")
    assert lacks_of(*circular_of(amendment)) == []
    assert english_in(for_print(paper)) == set() and "ENTWURF" in for_print(paper)
    assert "Europa/Wien" in as_html(paper) and "Zahlungssystem" in as_html(paper)
    assert english_in(as_html(circular_paper(*circular_of(amendment), "en"))) > {"summary", "date"}
    word = as_docx(paper)
    with zipfile.ZipFile(io.BytesIO(word)) as package:
        for name in package.namelist():
            if name.startswith(("word/doc", "word/head", "word/foot", "docProps/core")):
                assert english_in(package.read(name)) == set(), name
    preview = replayed(exchange.enact(amendment), word)
    assert (preview.problems, differences(amendment, preview)) == ([], {})

    published(exchange, *circular_of(amendment))
    mail = mailoutbox[-1]
    assert english_in(f"<p>{mail.subject} {mail.body}</p>") == set()
    assert mail.attachments[0][0] == "Rundschreiben-001-09-de.pdf"
    for day in (JULY, None):
        confirm(exchange.approver, propose(exchange.editor, amendment, "Technische Gründe.", day))
        notice = published(exchange, *circular_of(amendment, Motion.objects.latest("pk")))
        assert english_in(printed(notice, "de")) == set()


def test_a_translation_hides_no_change(exchange):
    terms = {"Market XETR": "Börse", "Market of Frankfurt": "Börse"}
    set_letterhead(exchange.administrator, translations={"de": terms})
    draft = exchange.change(exchange.draft(), GROUP, "DE01", market="Market of Frankfurt")
    assert "<ins>of Frankfurt</ins>" in as_html(circular_paper(*circular_of(draft), "de"))
