"""Under which title members get an amendment, and what its publisher is told about the cover."""

import pytest
from django.utils import translation

from amendments.circulars.composing import circular_paper, default_title, printed_summary
from amendments.circulars.covers import circular_of, lacks_a_title, save_cover, untranslated, unwritten
from amendments.imports.uploads import importing, receive
from amendments.models import Motion
from amendments.workflow.motions import confirm, propose
from products.declarations import PRODUCT
from tests.circulars import form_on, published
from tests.exchange import ABBF, ALVF, JULY, MAY

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def new_tick(exchange, key=ALVF, title="Internal name"):
    return exchange.enact(exchange.change(exchange.draft(title=title), PRODUCT, key, tick="0.05"))


def notice_of(exchange, amendment, day):
    confirm(exchange.approver, propose(exchange.editor, amendment, "Not ready.", day))
    return circular_of(amendment, Motion.objects.latest("pk"))


@pytest.mark.parametrize("importers_language", ["en", "de"])
def test_an_import_gives_its_circular_no_title(exchange, browse, importers_language):
    upload = receive(exchange.editor, "pasted text", b"1.1 Fees", "", None, MAY)
    with translation.override(importers_language), importing(exchange.editor, upload):
        draft = upload.amendment
    exchange.change(draft, PRODUCT, ALVF, tick="0.05")
    assert circular_paper(*circular_of(draft), "en").title == "Changed specifications"
    assert "Write a title" in browse(exchange.publisher).get(f"{draft.get_absolute_url()}circular/").text
    save_cover(exchange.editor, *circular_of(draft), title={"en": "A new tick"})
    assert not lacks_a_title(*circular_of(draft))
    assert default_title(*circular_of(exchange.draft(title="Import of gold"))) == "Import of gold"


def test_a_notice_has_the_title_that_members_know_and_says_how_to_translate_it(exchange, browse):
    amendment = new_tick(exchange)
    save_cover(exchange.editor, *circular_of(amendment), title={"en": "A new tick", "de": "Neuer Tick"})
    published(exchange, *circular_of(amendment))
    notice, carried = notice_of(exchange, amendment, JULY)
    assert default_title(notice, carried) == "Postponement: A new tick"
    page = browse(exchange.publisher).get(f"{amendment.get_absolute_url()}notices/{notice.motion_id}/").text
    assert "To translate the reason" in page
    assert "translated in an amendment" not in page and "not complete" not in page
    save_cover(exchange.editor, notice, carried, summary={"de": "Verschoben, weil nicht fertig."})
    assert untranslated(notice, carried) == []


def test_withdrawing_one_amendment_does_not_withdraw_its_whole_circular(exchange):
    one, other = new_tick(exchange, title="Allianz"), new_tick(exchange, ABBF, "ABB")
    both = save_cover(exchange.editor, circular_of(one)[0], [one, other], title={"en": "New ticks"})
    published(exchange, both, [one, other])
    one.refresh_from_db()
    notice = notice_of(exchange, one, None)
    assert default_title(*notice) == "Withdrawal: Changed specifications"
    assert printed_summary(*notice).startswith(
        f"Amendment {one.reference} in “New ticks” (circular 001/09), announced for 4 May 2009, is withdrawn"
    )


def test_a_notice_takes_an_amendments_title_that_its_circular_printed(exchange):
    one, other = new_tick(exchange, title="Allianz"), new_tick(exchange, ABBF, "ABB")
    published(exchange, save_cover(exchange.editor, circular_of(one)[0], [one, other]), [one, other])
    one.refresh_from_db()
    assert default_title(*notice_of(exchange, one, None)) == "Withdrawal: Allianz"


def test_a_new_english_title_keeps_the_german_one_that_the_form_showed(exchange, browse):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05")
    editor, address = browse(exchange.editor), f"{draft.get_absolute_url()}circular/cover/"
    editor.post(address, form_on(editor.get(address)) | {"title_en": "A new tick"})
    assert circular_paper(*circular_of(draft), "de").title == "Geänderte Spezifikationen"
    editor.post(address, form_on(editor.get(address)) | {"title_en": ""})
    assert circular_of(draft)[0].title == {}


def test_an_incomplete_cover_says_what_it_lacks(exchange):
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05")
    assert unwritten(*circular_of(draft), "de") == ["It has no title, so one is made from what changes."]
    texts = {"title": {"en": "Tick"}, "summary": {"en": "Ours."}, "body": {"de": "Warum."}}
    save_cover(exchange.editor, *circular_of(draft), **texts)
    assert unwritten(*circular_of(draft), "en") == ["It has no text, so its readers get none."]
    assert unwritten(*circular_of(draft), "de") == [
        "It has no title, so the one in English is printed.",
        "It lacks the edited summary, so the one in English is added.",
    ]
