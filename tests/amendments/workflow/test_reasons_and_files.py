import base64
import hashlib
import io
import json
import zipfile

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from amendments.circulars import store
from amendments.drafting.changes import drop_changes
from amendments.drafting.reasons import give_reason
from amendments.drafting.start import discard_amendment
from amendments.errors import Overtaken, Refusal
from amendments.models import AttachedFile, Change, FormerChange, FormerFile
from amendments.rulebook.declarations import PROVISION
from amendments.workflow import attaching
from amendments.workflow.attaching import attach_file, remove_file, safe_name
from amendments.workflow.copying import copy_amendment
from amendments.workflow.motions import confirm, propose_taking_back
from amendments.workflow.review import return_to_editors
from portal.audit.evidence import evidence_pack
from portal.audit.verification.verifying import verify
from portal.backups import back_up
from products.declarations import PRODUCT
from tests.exchange import ABBF, ALVF, MAY
from tests.portal.api.conftest import api  # noqa: F401
from tests.portal.submissions.pages import browser_of, open_form, words_of

WHY, RESOLUTION = "The <b>issuer</b> has a new name.", b"%PDF The board resolves."


@pytest.fixture
def draft(exchange, settings, tmp_path):
    settings.PORTAL_DATA = tmp_path
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, name="Renamed")
    give_reason(exchange.editor, draft, [(PRODUCT, ALVF)], WHY)
    attach_file(exchange.editor, draft, "Resolution.pdf", RESOLUTION)
    return draft


def reasons(amendment):
    return list(amendment.changes.order_by("key").values_list("reason", flat=True))


def test_a_reason_outlives_further_saves_but_not_a_drop(exchange, draft):
    for name in ("Renamed again", "Allianz SE", "Through the name in force"):
        exchange.change(draft, PRODUCT, ALVF, name=name)
    assert reasons(draft) == [WHY]
    drop_changes(exchange.editor, draft, [(PRODUCT, ALVF)])
    assert reasons(exchange.change(draft, PRODUCT, ALVF, tick="0.05")) == [""]


def test_a_reason_needs_its_change_and_overwrites_none_unseen(exchange, draft):
    with pytest.raises(Refusal, match="no longer part"):
        give_reason(exchange.editor, draft, [(PRODUCT, ALVF), (PRODUCT, ABBF)], "Both")
    with pytest.raises(Overtaken, match="issuer"):
        give_reason(exchange.editor, draft, [(PRODUCT, ALVF)], "Mine", seen="")
    with pytest.raises(ValidationError, match="limit"):
        give_reason(exchange.editor, draft, [(PRODUCT, ALVF)], "x" * 10_001)
    assert reasons(draft) == [WHY]


def test_each_is_an_edit_that_voids_a_review_and_ends_with_approval(exchange, draft):
    edits = (
        lambda: give_reason(exchange.editor, draft, [(PRODUCT, ALVF)], "Other"),
        lambda: attach_file(exchange.editor, draft, "Opinion.docx", b"Counsel agrees."),
        lambda: remove_file(exchange.editor, draft, draft.files.first().pk),
    )
    for edit in edits:
        exchange.submit(draft)
        edit()
        assert draft.state == "draft"
    exchange.enact(draft)
    for edit in edits:
        with pytest.raises(Refusal, match="no longer be edited"):
            edit()


def test_reviewers_and_auditors_read_the_reason(exchange, draft):
    key = exchange.provision("1.6.1")
    exchange.change(draft, PROVISION, key, heading_en="Scope", heading_de="Umfang")
    exchange.change(draft, PRODUCT, ABBF, name="Without one")
    form = open_form(exchange.editor, f"{draft.get_absolute_url()}reasons/", "Save for those ticked")
    assert "Tick at least one" in words_of(form.send(reason="Plainer."))
    form.send(reason="Plainer.", change=[f"provision {key}"])
    exchange.submit(draft)
    for page in ("", "redline/", "review/"):
        said = words_of(browser_of(exchange.approver).get(draft.get_absolute_url() + page))
        assert f"Why {WHY}" in said and "Why Plainer." in said
    exchange.enact(draft)
    auditor = browser_of(exchange.auditor)
    for address in (f"/records/products/{ALVF}/", f"/audit/records/products/{ALVF}/?on={MAY}"):
        assert WHY in words_of(auditor.get(address))
    assert WHY not in words_of(auditor.get(f"/audit/records/products/{ABBF}/?on={MAY}"))
    assert WHY.encode() in auditor.get(f"/audit/records/products/{ALVF}/?on={MAY}&export=csv").getvalue()


def test_a_reason_that_many_rows_share_is_printed_once(exchange, draft):
    for key in (ABBF, "share-futures:BASF", "share-futures:SIEF"):
        exchange.change(draft, PRODUCT, key, tick="0.05")
    form = open_form(exchange.editor, f"{draft.get_absolute_url()}reasons/", "Save for those ticked")
    assert "The reason of 4 changes is saved." in words_of(form.send(reason="Finer ticks.", all="on"))
    said = words_of(form.client.get(f"{draft.get_absolute_url()}redline/"))
    assert said.count("Finer ticks.") == 1 and "BASF SE · SIEF Siemens AG Why Finer ticks." in said


@pytest.mark.parametrize(
    ("tamper", "told"),
    [
        (lambda file: Change.objects.filter(reason=WHY).update(reason=""), "reasons or changes"),
        (lambda file: Change.objects.filter(key=ABBF).update(reason="Added later"), "reasons or changes"),
        (lambda file: (store.folder() / file.sha256).write_bytes(b"x"), "Resolution.pdf: The stored file no"),
        (lambda file: (store.folder() / file.sha256).unlink(), "Resolution.pdf: The stored file is missing"),
        (lambda file: file.delete(), "Resolution.pdf is under seal 2, but no longer attached"),
        (
            lambda file: AttachedFile.objects.update(sha256=store.keep(b"x")),
            "Resolution.pdf is not under seal",
        ),
        (lambda file: AttachedFile.objects.update(name="Other.pdf"), "Other.pdf is not under seal"),
    ],
)
def test_verify_names_what_was_altered(exchange, draft, tamper, told):
    exchange.enact(draft)
    assert verify().differences == []
    tamper(draft.files.get())
    assert told in " ".join(verify().differences)


def test_both_are_kept_on_taking_back_and_copying_and_go_into_pack_and_backup(
    exchange, draft, quick_pdfs, tmp_path
):
    confirm(exchange.approver, propose_taking_back(exchange.editor, exchange.enact(draft), "A typo."))
    draft.refresh_from_db()
    assert (reasons(draft), draft.files.get().name) == ([WHY], "Resolution.pdf")
    give_reason(exchange.editor, draft, [(PRODUCT, ALVF)], "Second")
    remove_file(exchange.editor, draft, draft.files.get().pk)
    attach_file(exchange.editor, draft, "Resolution.pdf", b"Anew.")
    assert verify().differences == []

    pack = zipfile.ZipFile(io.BytesIO(evidence_pack(draft.reference)))
    assert (pack.read("attached/Resolution.pdf"), pack.read("taken-back-1/Resolution.pdf")) == (
        b"Anew.",
        RESOLUTION,
    )
    former, sha256 = json.loads(pack.read("taken-back-1.json")), hashlib.sha256(RESOLUTION).hexdigest()
    assert (former["changes"][0]["reason"], former["files"]) == (WHY, {"Resolution.pdf": sha256})
    assert f"{sha256}  taken-back-1/Resolution.pdf" in pack.read("SHA256SUMS").decode()
    back_up(tmp_path / "backup.zip")
    assert {f"files/{sha256}", f"files/{draft.files.get().sha256}"} <= set(
        zipfile.ZipFile(tmp_path / "backup.zip").namelist()
    )

    discard_amendment(exchange.editor, draft)
    copy = copy_amendment(exchange.editor, draft)
    assert (reasons(copy), store.read(copy.files.get().sha256)) == (["Second"], b"Anew.")
    FormerChange.objects.update(reason="")
    FormerFile.objects.all().delete()
    assert len(verify().differences) == 2
    (store.folder() / copy.files.get().sha256).unlink()
    with pytest.raises(Refusal, match=r"Resolution\.pdf: The stored file is missing"):
        evidence_pack(copy.reference)


@pytest.mark.parametrize(
    ("given", "safe"),
    [
        ("Beschluss für März.pdf", "Beschluss für März.pdf"),
        ("../../minutes", "minutes"),
        ("C:\\Board\\minutes.docx", "minutes.docx"),
        ('a"b\r\nc: d.txt', "a_b c_ d.txt"),
        ("minutes\u202efdp.exe", "minutesfdp.exe"),
        ("..", "file"),
        ("NUL.txt", "_NUL.txt"),
        ("ä" * 200 + ".pdf", "ä" * 73 + ".pdf"),
    ],
)
def test_a_name_is_made_safe(given, safe):
    assert safe_name(given) == safe


def test_files_are_attached_together_or_not_at_all(exchange, draft, monkeypatch):
    monkeypatch.setattr(attaching, "MEGABYTE", 2)
    monkeypatch.setattr("amendments.circulars.file_names.MEGABYTE", 2)
    monkeypatch.setattr(attaching, "MOST_MEGABYTES_TOGETHER", 25)
    form = open_form(exchange.editor, draft.get_absolute_url(), "Attach")
    for name, content, why in (
        ("big.pdf", b"x" * 31, "larger than 15 MB"),
        ("much.pdf", b"x" * 30, "25 MB together"),
        ("empty.pdf", b"", "is empty"),
        ("RESOLUTION.pdf", b"x", "attached already"),
    ):
        uploads = [SimpleUploadedFile("fine.txt", b"x"), SimpleUploadedFile(name, content)]
        assert why in words_of(form.send(file=uploads))
    assert "Choose a file" in words_of(form.send())
    assert draft.files.count() == 1


def test_a_file_downloads_as_mere_bytes_and_only_for_insiders(exchange, draft, client):
    file = attach_file(exchange.editor, draft, "Präsident.html", b"<script>alert(1)</script>")
    exchange.enact(draft)
    answer = browser_of(exchange.auditor).get(file.get_absolute_url())
    assert (answer["Content-Type"], answer["X-Content-Type-Options"]) == (
        "application/octet-stream",
        "nosniff",
    )
    assert answer["Content-Disposition"] == "attachment; filename*=utf-8''Pr%C3%A4sident.html"
    reader = browser_of(exchange.reader)
    assert (
        reader.get(file.get_absolute_url()).status_code,
        client.get(file.get_absolute_url()).status_code,
    ) == (403, 302)
    assert "Resolution.pdf" not in reader.get(draft.get_absolute_url()).text


def test_the_api_has_reviewers_reasons_and_files(exchange, draft, api):  # noqa: F811
    editor, path = api(exchange.editor), f"/amendments/{draft.reference}"
    editor.patch(f"{path}/changes/products/{ALVF}", {"reason": "By program"})
    assert editor.get(f"{path}/changes").json()["items"][0]["reason"] == "By program"
    added = editor.post(
        f"{path}/files", {"name": "a/b.txt", "content": base64.b64encode(b"Yes").decode()}
    ).json()
    assert (added["name"], editor.get(f"{path}/files/{added['id']}").json()["content"]) == ("b.txt", "WWVz")
    assert editor.post(f"{path}/files", {"name": "c", "content": "ä?"}).status_code == 422
    editor.delete(f"{path}/files/{added['id']}")
    assert [each["name"] for each in editor.get(f"{path}/files").json()] == ["Resolution.pdf"]

    exchange.submit(draft)
    editor.patch(path, {"reviewers": ["Approver"], "review_due": "2009-04-08"})
    for unable in ("nobody", "reader"):
        refused = editor.patch(path, {"title": "Not saved", "reviewers": [unable]})
        assert refused.json()["problems"][0]["field"] == "reviewers"
    read = editor.patch(path, {"review_due": None}).json()
    assert (read["status"], read["reviewers"], read["review_due"]) == ("review", ["approver"], None)
    exchange.enact(draft)
    assert api(exchange.reader).get(f"{path}/files").status_code == 403


def test_a_reader_gets_neither_own_reasons_nor_the_remarks_of_a_review(exchange, api):  # noqa: F811
    key = exchange.provision("1.6.1")
    draft = exchange.change(exchange.draft(), PRODUCT, ALVF, name="Allianz")
    exchange.change(draft, PROVISION, key, heading_en="Other")
    give_reason(exchange.editor, draft, [(PRODUCT, ALVF), (PROVISION, key)], "Confidential advice")
    exchange.submit(draft)
    return_to_editors(exchange.approver, draft, "Confidential doubt", draft.revision)
    url = exchange.enact(draft).get_absolute_url()
    auditor, reader = browser_of(exchange.auditor), browser_of(exchange.reader)
    for page in (url, f"{url}redline/", f"{url}changes/provisions/{key}/", f"/records/products/{ALVF}/"):
        assert "Confidential" in auditor.get(page).text
        seen = reader.get(page)
        assert seen.status_code == 200 and "Confidential" not in seen.text
    changes = api(exchange.reader).get(f"/amendments/{draft.reference}/changes").json()["items"]
    assert [each["reason"] for each in changes] == ["", ""]
