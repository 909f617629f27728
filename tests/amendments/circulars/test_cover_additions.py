"""Headings, links, attached files and related circulars, from the cover's form to the member."""

import hashlib
import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from docx import Document
from lxml import html

from amendments.circulars import enclosures, store
from amendments.circulars.cover_inputs import CoverTextArea
from amendments.circulars.cover_text import Heading, cover_blocks, from_markdown
from amendments.circulars.covers import circular_of, save_cover
from amendments.circulars.edits import approve_cover
from amendments.circulars.models import Circular
from amendments.errors import Refusal
from amendments.members.contacts import save_contacts
from amendments.redline.formats import upgraded
from amendments.workflow.attaching import attach_file
from portal.audit.evidence import evidence_pack
from portal.audit.verification.circulars import check_circulars
from products.declarations import PRODUCT
from tests.circulars import form_on, information, printed, published
from tests.exchange import ALVF

BODY = "(1) One.\n{>#} 1. Background\nSee {[the list](https://exchange.example/list)}.\n{>##} **Fees**\nNone."
PAGE = b"<script>alert(1)</script>\n"


def headings(text):
    found = [each for each in cover_blocks(text) if isinstance(each, Heading)]
    return [(each.rank, "".join(run.text for run in each.runs)) for each in found]


def test_a_heading_ends_the_list_before_it_and_comes_back_from_the_editor():
    assert headings(BODY) == [(1, "1. Background"), (2, "Fees")]
    assert [block.level for block in cover_blocks(BODY)] == [1, 0, 0, 0, 0]
    nodes = CoverTextArea().document(BODY)["content"]
    assert [node["attrs"].get("rank", 0) for node in nodes] == [0, 1, 0, 2, 0]
    assert CoverTextArea().text(json.loads(json.dumps(nodes)), BODY) == BODY
    assert CoverTextArea().text(nodes, "") == BODY


def test_what_was_stored_before_headings_keeps_its_meaning():
    stored = upgraded("# 1 priority\n{>#} odd\n**Bold**")
    assert headings(stored) == []
    assert from_markdown(f"{stored}\n## New", stored) == f"{stored}\n{{>##}} New"
    assert from_markdown("A [list](https://a.example).", "") == "A {[list](https://a.example)}."


def test_an_address_in_the_words_is_a_link():
    (paragraph,) = cover_blocks("Read https://exchange.example/a?b=1, please.")
    assert [run.link for run in paragraph.runs] == ["", "https://exchange.example/a?b=1", ""]


def test_a_member_gets_all_of_it(exchange, quick_pdfs, browse, settings, mailoutbox):
    settings.PORTAL_PUBLIC, settings.PORTAL_MAIL_MEGABYTES = True, 1
    earlier = published(exchange, information(exchange))
    member = {"name": "Bank", "email": "bank@members.example", "category": "vendor", "language": "en"}
    save_contacts(exchange.publisher, [member])
    editor, large = browse(exchange.editor), b"0" * (1024 * 1024 + 1)
    typed = form_on(editor.get("/circulars/new/")) | {
        "title_en": "Fees",
        "body_en": BODY,
        "related": earlier.pk,
    }
    uploads = [SimpleUploadedFile("Gebühren #1.html", PAGE), SimpleUploadedFile("All.csv", large)]
    assert editor.post("/circulars/new/", typed | {"uploads": uploads}).status_code == 302
    draft, visitor = Circular.objects.latest("pk"), Client()
    own = f"/circulars/{draft.pk}/files/All.csv"
    assert editor.get(own).content == large
    reader = browse(exchange.reader)
    assert reader.get(own).status_code == 404
    for client, address in ((reader, earlier.get_absolute_url()), (visitor, "/public/circulars/001-09/")):
        assert "Related circulars" not in client.get(address).text

    circular = published(exchange, draft)
    sheet = html.fromstring(printed(circular))
    assert sheet.xpath("//h2/text()") == ["1. Background", "Attached files", "Related circulars"]
    assert hashlib.sha256(PAGE).hexdigest() in printed(circular)
    assert "001/09 Closed on Friday" in printed(circular)
    word = Document(io.BytesIO(circular.file("docx").read()))
    styles = {each.text: each.style.name for each in word.paragraphs}
    assert (styles["1. Background"], styles["Fees"]) == ("Heading 1", "Heading 2")
    assert "001/09 Closed on Friday" in styles
    links = html.fromstring(visitor.get("/public/circulars/002-09/").text).xpath("//dd/a/@href")
    download = visitor.get(links[0])
    assert (download.content, download["Content-Type"]) == (PAGE, "application/octet-stream")
    assert download["Content-Disposition"].startswith("attachment")
    assert "/public/circulars/002-09/" in visitor.get(links[2]).text
    assert circular.get_absolute_url() in reader.get(earlier.get_absolute_url()).text
    assert reader.get(own).content == large
    mail = mailoutbox[-1]
    assert [tuple(each[:2]) for each in mail.attachments[1:]] == [("Gebühren #1.html", PAGE)]
    assert "1. Background\n=============\nSee the list (https://exchange.example/list)." in mail.body
    assert "/public/circulars/002-09/files/All.csv" in mail.body and "001/09 Closed on Friday" in mail.body

    assert list(check_circulars([])) == []
    circular.related.clear()
    Circular.objects.filter(pk=circular.pk).update(enclosures=circular.enclosures[:1])
    related, file = check_circulars([])
    assert "other related circulars" in related and "All.csv is not on record" in file


def test_an_internal_file_goes_out_only_if_it_is_ticked_and_approved(exchange, quick_pdfs, browse, settings):
    settings.PORTAL_SECOND_PERSON = True
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05")
    attach_file(exchange.editor, draft, "Minutes.txt", b"Secret.")
    table = attach_file(exchange.editor, draft, "Table.txt", b"For members.")
    amendment, editor = exchange.enact(draft), browse(exchange.editor)
    address = f"{amendment.get_absolute_url()}circular/cover/"
    editor.post(address, form_on(editor.get(address)) | {"internal_files": table.pk})
    with pytest.raises(Refusal, match="need an approver"):
        published(exchange, *circular_of(amendment))
    assert table.sha256 in browse(exchange.approver).get(f"{amendment.get_absolute_url()}circular/").text
    approve_cover(exchange.approver, circular_of(amendment)[0])
    circular = published(exchange, *circular_of(amendment))
    assert [each.filename for each in circular.files.exclude(filename="")] == ["Table.txt"]
    with zipfile.ZipFile(io.BytesIO(evidence_pack(amendment.reference))) as pack:
        assert pack.read("circulars/circular-001-09/Table.txt") == b"For members."


def test_a_file_goes_with_one_language_and_can_be_removed(exchange, quick_pdfs, browse):
    files = [enclosures.uploaded(name, name.encode()) for name in ("Fees.pdf", "Old.pdf", "Kept.pdf")]
    circular, editor = information(exchange, enclosures=files), browse(exchange.editor)
    address = f"{circular.get_absolute_url()}cover/"
    fees, old, kept = (f"file_{enclosures.token_of(each)}" for each in files)
    typed = form_on(editor.get(address)) | {fees: "en", old: "remove"}
    del typed[kept]
    twice = editor.post(address, typed | {"uploads": SimpleUploadedFile("kept.PDF", b"Another.")})
    assert "is attached already" in twice.text and "choose the files to attach again" in twice.text
    assert "is empty" in editor.post(address, typed | {"uploads": SimpleUploadedFile("a.txt", b"")}).text
    editor.post(address, typed)
    circular = published(exchange, circular)
    assert "Fees.pdf" in printed(circular) and "Old.pdf" not in printed(circular)
    assert "Fees.pdf" not in printed(circular, "de") and "Kept.pdf" in printed(circular, "de")


def test_what_could_not_reach_members_is_refused(exchange, quick_pdfs, settings):
    settings.PORTAL_PUBLIC, settings.PORTAL_MAIL_MEGABYTES = False, 0
    circular = information(exchange, enclosures=[enclosures.uploaded("Fees.pdf", b"Fees.")])
    with pytest.raises(Refusal, match="no public pages to link to"):
        published(exchange, circular)
    with pytest.raises(Refusal, match="only published circulars"):
        information(exchange, related=[circular])
    settings.PORTAL_MAIL_MEGABYTES = 1
    lost = enclosures.uploaded("Fees.pdf", b"Fees.") | {"sha256": "0" * 64}
    assert not store.is_intact(lost["sha256"])
    save_cover(exchange.editor, circular, [], enclosures=[lost])
    with pytest.raises(Circular.DoesNotExist):
        published(exchange, circular)
