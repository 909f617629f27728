"""The preview of rule text as its form is sent, the job that reads a long file, and the command."""

import io
import json
import os
from datetime import timedelta
from pathlib import Path

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone, translation
from weasyprint import HTML

from amendments.circulars import store
from amendments.imports import derived
from amendments.imports.models import RULE_TEXT, Upload
from amendments.imports.text import outlines, reading_job
from amendments.imports.text.lines import Line
from amendments.imports.text.matching import preview_text
from amendments.imports.uploads import receive
from amendments.imports.views import text as views
from amendments.jobs.running import run_due
from amendments.models import Amendment, Job
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from tests.portal.submissions.pages import open_form, words_of
from tests.processes import Portal

RULES = b"Our Rules\n\n1.1 Scope\n\nAll trades count.\n\n1.2 Fees\n\nNone are due.\n\n1.3 Hours\n\nAll day.\n"
UPDATE, IMPORT = "Update the preview", "Import into a new draft"


@pytest.fixture(autouse=True)
def own_folder(settings, tmp_path):
    """So that no test finds what another has read."""
    settings.PORTAL_DATA = tmp_path


@pytest.fixture
def upload(staff):
    return receive(staff.editor, "rules.txt", RULES, RULE_TEXT, None, None)


@pytest.fixture
def readings(monkeypatch):
    """The side of each reading of a file."""
    sides, read = [], outlines.read_outline
    monkeypatch.setattr(outlines, "read_outline", lambda *a, **k: sides.append(k["accept"]) or read(*a, **k))
    return sides


def script_of(user):
    """It sends no tokens."""
    (client := Client()).force_login(user)
    return client


def form_of(upload, query=""):
    return open_form(upload.user, upload.get_absolute_url() + query, UPDATE)


def page_of(upload, query=""):
    return script_of(upload.user).get(upload.get_absolute_url() + query)


def headings(upload):
    upload.refresh_from_db()
    return [match.entry.heading for match in preview_text(upload).matches]


def test_an_error_names_its_row_on_any_page_and_costs_no_other_correction(upload, monkeypatch):
    monkeypatch.setattr(views, "ROWS", 2)
    typed = {"heading-L11": "x" * 600, "heading-L3": "Reach", "level-L7": "none", "title": "y" * 600}
    told = words_of(form_of(upload).send(UPDATE, **typed))
    assert "1.2: Check the address" in told and "“yyyy" in told
    assert headings(upload) == ["Reach", "Fees", "x" * 600]
    first = page_of(upload).text
    assert 'href="?row=L11#row-L11">1.3 xxx' in first and 'id="row-L11"' not in first
    assert "1 problem keeps" in first
    assert "The heading is too long" in page_of(upload, "?row=L11").text.partition('id="row-L11"')[2]
    assert "1.3 xxx" in words_of(form_of(upload).send(IMPORT)) and not Amendment.objects.exists()
    form_of(upload, "?row=L11").send(UPDATE, **{"heading-L11": "Times"})
    assert headings(upload) == ["Reach", "Fees", "Times"]


def test_a_second_tab_undoes_nothing_and_imports_nothing_unseen(upload):
    first, second = form_of(upload), form_of(upload)
    first.send(UPDATE, **{"heading-L3": "Reach", "title": "Ours", "choice-past_number": "7/09"})
    assert "changed in another tab" in words_of(second.send(IMPORT, **{"heading-L7": "Charges"}))
    assert headings(upload) == ["Reach", "Charges", "Hours"] and not Amendment.objects.exists()
    assert (upload.choices["title"], upload.choices["past_number"]) == ("Ours", "7/09")
    form_of(upload).send(IMPORT)
    assert "imported already" in words_of(second.send(UPDATE, **{"heading-L7": "Late"}))
    assert headings(upload)[1] == "Charges"


def test_a_row_is_split_without_scripts_and_once_however_often_it_is_sent(upload):
    client, url = script_of(upload.user), upload.get_absolute_url()
    assert 'name="split" value="L3:S5x0x1"' in page_of(upload, "?row=L3&pick=split").text
    for _ in range(2):
        assert client.post(url, {"split": "L3:S5x0x1"}).url == f"{url}?row=S5x0x1#row-S5x0x1"
    assert len(headings(upload)) == 4
    assert "has changed since" in words_of(client.post(url, {"split": "L3:S5x0x9"}, follow=True))
    client.post(url, {"undo": "S5x0x1:split"})
    assert "“Lost” was not kept" in words_of(client.post(url, {"heading-S5x0x1": "Lost"}, follow=True))
    assert upload.choices["entries"] and headings(upload) == ["Scope", "Fees", "Hours"]


def test_choices_stored_by_the_first_release_open_and_can_be_added_to(upload):
    upload.choices = {"reject": False, "entries": {"1": {"action": "join"}, "2": {"number": "1.2"}}}
    upload.save()
    assert "was upgraded" in words_of(page_of(upload))
    form_of(upload).send(IMPORT, **{"heading-L11": "Times"})
    added = standing(Amendment.objects.get()).after.records(PROVISION).values()
    assert sorted((each["number"], each["heading_en"], each["body_en"]) for each in added) == [
        ("1.1", "Scope", "All trades count.\n1.2 Fees\nNone are due."),
        ("1.2", "Times", "All day."),
    ]


def test_corrections_survive_rejecting_and_each_side_is_read_once(staff, readings):
    document = docx.Document()
    document.add_heading("1.1 Scope", 1)
    document.add_paragraph("The fee is ").add_run("not ").font.strike = True
    document.paragraphs[-1].add_run("due.")
    for cell, text in zip(document.add_table(2, 2)._cells, "abcd", strict=True):
        cell.text = text
    document.save(content := io.BytesIO())
    file = SimpleUploadedFile("rules.docx", content.getvalue())
    client = script_of(staff.editor)
    url = client.post("/imports/", {"file": file}).url  # what it holds goes without saying
    upload = Upload.objects.get()
    for sent, body in (({"heading-0": "Fee"}, "The fee is due."), ({"reject": "on"}, "The fee is not due.")):
        client.post(url, sent, follow=True)
        assert headings(upload) == ["Fee"] and preview_text(upload).matches[0].entry.lines[0] == body
    assert readings == [True, False]
    shown = client.get(f"{url}original/?line=2&end=3").text
    assert "1.1 Scope" in shown and "The fee is not due." in shown and shown.count("<table") == 1


def test_a_reading_is_a_copy_and_is_renewed_for_a_language_an_upgrade_or_damage(
    upload, readings, monkeypatch, settings
):
    outlines.chosen_outline(upload)[0][0].lines.clear()
    assert outlines.chosen_outline(upload)[0][0].lines == ["All trades count."] and len(readings) == 1
    folder = Path(settings.PORTAL_DATA) / derived.DERIVED
    (folder / outlines.name_of(upload, accept=True)).write_text('{"entries": [')
    english = outlines.chosen_outline(upload)[1].left_out[0][1]
    with translation.override("de"):
        assert outlines.chosen_outline(upload)[1].left_out[0][1] != english
    monkeypatch.setattr(outlines, "reader_stamp", lambda: "later")
    outlines.chosen_outline(upload)
    assert len(readings) == 4
    old, *recent = folder.iterdir()
    os.utime(old, (0, 0))
    derived.prune()
    assert set(folder.iterdir()) == set(recent) and store.is_intact(upload.sha256)


def test_all_that_is_left_out_can_be_reached_and_the_account_is_shown(upload, monkeypatch):
    assert "characters of the file have arrived" in words_of(page_of(upload))
    monkeypatch.setattr(views, "LEFT_OUT", 2)
    reading = outlines.reading_of(upload, accept=True)
    reading.source.left_out = [(Line(1, f"{'long ' * 90}end{count}"), "Why") for count in range(3)]
    reading.source.remainder, reading.source.surplus = [Line(5, "mislaid")], [Line(9, "invented")]
    outlines.keep_reading(upload, reading, accept=True)
    told = words_of(page_of(upload))
    assert "end1" in told and "1–2 of 3" in told and "end2" in words_of(page_of(upload, "?reason=1&part=2"))
    assert "Line 5 In the file, but not in the text: mislaid" in told and "invented" in told
    assert "have arrived" not in told


def test_a_long_file_is_read_by_a_job_that_can_be_tried_again(staff, readings, monkeypatch):
    monkeypatch.setattr(reading_job, "SHORT_TEXT", 10)
    client = script_of(staff.editor)
    url = client.post("/imports/", {"table": "text", "pasted": RULES.decode()}).url
    assert "<progress" in client.get(url).text and readings == []
    assert "Check the preview" in words_of(client.post(url, {"import": "1"}, follow=True)) and readings == []
    Job.objects.update(state=Job.State.RUNNING, attempts=9, lease=timezone.now() - timedelta(hours=1))
    run_due()
    assert "The worker stopped" in words_of(client.get(url))
    with monkeypatch.context() as patch:
        patch.setattr(outlines, "MOST_PROVISIONS", 2)
        client.post(url, {"again": "1"})
        run_due()
    assert "has 3 provisions, and the limit is 2" in words_of(client.get(url))
    assert "<progress" in client.post(url, {"again": "1"}, follow=True).text
    run_due()
    assert client.get(url, headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    assert 'value="Hours"' in client.get(url).text and len(readings) == 2


def test_a_file_beyond_the_limits_is_refused_on_the_form_and_not_stored(staff, monkeypatch):
    monkeypatch.setattr(outlines, "MOST_CHARACTERS", 50)
    refused = script_of(staff.editor).post("/imports/", {"file": SimpleUploadedFile("a.txt", RULES)})
    assert f"has {len(RULES)} characters, and the limit is 50" in words_of(refused)
    table = script_of(staff.editor).post("/imports/", {"file": SimpleUploadedFile("a.txt", b"a\tb\n")})
    assert "required" in words_of(table) and not Upload.objects.exists()


def test_only_its_uploader_sees_a_page_and_it_is_drawn_once(staff, monkeypatch):
    monkeypatch.setattr(reading_job, "SHORT_PAGES", 0)
    pdf = HTML(string="<h2>1.1 Scope</h2><p>All trades count.</p>").write_pdf()
    client = script_of(staff.editor)
    url = client.post("/imports/", {"file": SimpleUploadedFile("a.pdf", pdf)}).url
    run_due()
    assert Job.objects.get(task=reading_job.TASK).state == Job.State.DONE
    assert '<rect class="marked"' in client.get(f"{url}original/?line=1&page=1").text
    assert client.get(f"{url}picture/?page=2").status_code == 404
    monkeypatch.delattr("amendments.imports.text.originals.page_picture")
    assert client.get(f"{url}picture/?page=1").content.startswith(b"\x89PNG")
    Upload.objects.update(user=staff.approver)
    assert {client.get(url + part).status_code for part in ("", "picture/", "original/", "words/")} == {404}


def test_the_encoding_is_offered_where_it_is_in_doubt(staff):
    content = "1.1 Opłaty\n\nOpłata wynosi pięć złotych.\n".encode("cp1250")
    upload = receive(staff.editor, "a.txt", content, RULE_TEXT, None, None)
    for encoding, heading in (("cp1252", "Op³aty"), ("cp1250", "Opłaty")):
        form_of(upload).send(UPDATE, encoding=encoding)
        assert headings(upload) == [heading]


def command(tmp_path, content, *options):
    (tmp_path / "rules.txt").write_bytes(content)
    call_command(
        "import_text", str(tmp_path / "rules.txt"), "--json", *options, stdout=(out := io.StringIO())
    )
    return json.loads(out.getvalue())


def test_the_command_tries_a_file_then_drafts_it_and_adds_a_language(staff, tmp_path):
    tried = command(tmp_path, RULES, "--dry-run")
    assert tried["provisions"][1] == {"number": "1.2", "heading": "Fees", "text": "None are due."}
    assert [(each["text"], each["line"]) for each in tried["left_out"]] == [("Our Rules", 1)]
    assert not Upload.objects.exists() and [each.name for each in tmp_path.iterdir()] == ["rules.txt"]
    reference = command(tmp_path, RULES, "--title", "Trading", "--effective", "2009-06-01")["amendment"]
    german = ("--draft", reference, "--document", "trading", "--language", "de")
    command(tmp_path, b"1.2 Entgelte\n\nKeine.\n", *german)
    draft = Amendment.objects.get()
    bodies = {
        (each["body_en"], each["body_de"]) for each in standing(draft).after.records(PROVISION).values()
    }
    assert ("None are due.", "Keine.") in bodies and str(draft.effective) == "2009-06-01"


def test_the_command_refuses_in_one_line(staff, tmp_path):
    long = b"1.1 Scope\n\n" + b"All trades count. " * 12_000
    assert "limit is 200,000" in command(tmp_path, long, "--dry-run")["problems"][0]
    for content, options, told in (
        (long, (), "Nothing was imported"),
        (b"Just a letter.", ("--dry-run",), "No numbered"),
        (RULES, ("--document", "none"), "No document"),
        (RULES, ("--language", "xx"), "not kept in"),
        (RULES, ("--draft", "A-1"), "no open draft"),
        (RULES, ("--user", "approver"), "active editor"),
        (RULES, ("--number", "7/09"), "Add --past"),
    ):
        with pytest.raises(CommandError, match=told) as refusal:
            command(tmp_path, content, *options)
        assert "\n" not in str(refusal.value)
    assert not Upload.objects.exists()


def test_a_dry_run_needs_no_portal(tmp_path):
    (tmp_path / "rules.txt").write_bytes(RULES)
    with Portal(tmp_path / "data") as portal:
        done = portal.run("import_text", tmp_path / "rules.txt", "--dry-run", "--json").stdout
    assert [each["number"] for each in json.loads(done)["provisions"]] == ["1.1", "1.2", "1.3"]
