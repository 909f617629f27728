import os
import zipfile
from datetime import timedelta
from pathlib import Path

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.utils import timezone

from amendments.circulars import enclosures, storage, store
from amendments.circulars.models import Circular, Rendering
from amendments.circulars.requesting import request_file
from amendments.errors import Refusal
from amendments.imports import derived
from amendments.imports.models import RULE_TEXT
from amendments.imports.uploads import receive
from amendments.jobs.running import run_due, run_job
from amendments.models import Event, Job, Lock
from amendments.rulebook.declarations import DOCUMENT
from amendments.workflow.attaching import attach_file
from portal.audit.verification.verifying import verify
from portal.backups import back_up
from portal.storage import pruning
from portal.storage.kept import kept_hashes
from products.snapshot import Snapshot
from tests.circulars import information, published
from tests.exchange import TODAY, on
from tests.processes import Portal

LATER = TODAY + timedelta(8)


@pytest.fixture(autouse=True)
def data(settings, tmp_path):
    settings.PORTAL_DATA = tmp_path
    return tmp_path


@pytest.fixture
def draft(exchange):
    draft = exchange.draft()
    attach_file(exchange.editor, draft, "Resolution.txt", b"Resolved.")
    return draft


def age_files():
    for folder in (store.FILES, store.SET_ASIDE, derived.DERIVED):
        for file in store.folder().with_name(folder).glob("*"):
            os.utime(file, (0, 0))


def prune_for_good():
    with on(LATER):
        for _run in range(2):
            age_files()
            pruning.prune()


def preview(exchange):
    document = next(iter(Snapshot(TODAY).records(DOCUMENT)))
    job = request_file(
        exchange.editor, "consolidated", "a.pdf", language="en", document=document, on=str(TODAY)
    )
    run_job(job.pk)
    job.refresh_from_db()
    return job


def test_what_is_left_is_what_a_backup_holds_and_verify_reads(exchange, quick_pdfs, draft, data):
    published(exchange, information(exchange), [])
    receive(exchange.editor, "rules.txt", b"9.1 Fees\nMonthly.\n", RULE_TEXT, None, TODAY)
    fees = enclosures.uploaded("Fees.txt", b"Fees.")
    unpublished = information(exchange, enclosures=[fees])
    original = {"sha256": store.keep(b"Sent."), "ending": "txt", "filename": "sent.txt"}
    Circular.objects.filter(pk=unpublished.pk).update(originals={"en": original})
    kept = set(storage.names_in(store.FILES))

    rendered = preview(exchange).result["sha256"]
    store.keep(b"Left by an attempt that failed.")
    (store.folder() / "a.partial").write_bytes(b"Cut sh")
    derived.keep("reading.json", b"{}")
    prune_for_good()
    assert set(storage.names_in(store.FILES)) == kept == kept_hashes()
    assert storage.names_in(store.SET_ASIDE) == storage.names_in(derived.DERIVED) == []
    assert not Job.objects.filter(task="render").exists()
    assert not Rendering.objects.filter(sha256=rendered).exists()
    assert store.is_intact(preview(exchange).result["sha256"])

    assert verify().differences == []
    back_up(data / "backup.zip")
    with zipfile.ZipFile(data / "backup.zip") as backup:
        assert {name[6:] for name in backup.namelist() if name.startswith("files/")} == kept
    for sha256 in kept:
        (store.folder() / sha256).write_bytes(b"Damaged.")
    assert len(verify().differences) == len(kept)
    with pytest.raises(Refusal, match=f"lacks {len(kept)} of {len(kept)}"):
        back_up(data / "second.zip")


def test_a_model_that_names_a_file_has_been_thought_of():
    """A new one belongs in `portal.storage.kept`, unless its files may be pruned."""
    holders = set()
    for model in apps.get_models():
        if any("sha256" in field.name for field in model._meta.fields):
            holders.add(model.__name__)
    assert holders == {"AttachedFile", "FormerFile", "FrozenFile", "Upload", "Rendering"}


def test_what_is_recent_or_not_ours_stays(exchange, quick_pdfs, draft):
    job = preview(exchange)
    (store.folder() / "notes.txt").write_text("An operator's.")
    age_files()
    store.keep(b"Stored a moment ago.")
    before = storage.names_in(store.FILES)
    with on(TODAY + timedelta(6)):
        pruning.prune()
    assert storage.names_in(store.FILES) == before and Job.objects.filter(pk=job.pk).exists()


@pytest.mark.parametrize(
    ("step", "is_set_aside"),
    [("written_before", False), ("write", False), ("delete", False), ("delete", True)],
)
def test_a_file_attached_at_any_step_of_its_pruning_survives(
    exchange, draft, monkeypatch, step, is_set_aside
):
    sha256 = store.keep(b"Old.")
    age_files()
    if is_set_aside:
        assert pruning.prune()["set_aside"] == 1
        age_files()
    usual = getattr(storage, step)

    def interrupted(name, *arguments):
        if name.endswith(sha256):
            monkeypatch.setattr(storage, step, usual)
            attach_file(exchange.editor, draft, "Old.txt", b"Old.")
        return usual(name, *arguments)

    monkeypatch.setattr(storage, step, interrupted)
    pruning.prune()
    assert store.read(draft.files.get(name="Old.txt").sha256) == b"Old."
    prune_for_good()
    assert store.is_intact(sha256) and storage.names_in(store.SET_ASIDE) == []


def test_a_database_that_the_files_do_not_belong_to_prunes_nothing(exchange):
    theirs = store.keep(b"Published by the right database.")
    age_files()
    with pytest.raises(CommandError, match="another database"):
        call_command("prune_files")

    attach_file(exchange.editor, exchange.draft(), "Ours.txt", b"Ours.")
    storage.write(pruning.LAST_LINE, f"{Event.objects.latest('pk').pk + 1} 0 job.done".encode())
    with pytest.raises(CommandError, match="a later state"):
        call_command("prune_files")
    assert store.is_intact(theirs)
    call_command("prune_files", "--take-over")
    call_command("prune_files")
    assert not store.is_intact(theirs)


def test_a_copy_restored_beside_a_running_portal_prunes_none_of_its_files(tmp_path_factory):
    backup = Path(__file__).parents[2] / "releases" / "0.2.0.zip"
    with Portal(tmp_path_factory.mktemp("copy")).skip_migrating() as copy:
        theirs = copy.folder / store.FILES / ("0" * 64)
        theirs.parent.mkdir()
        theirs.write_bytes(b"Published since the backup.")

        def run(*arguments):
            return copy.python(f"""
                import io
                from django.core.management import call_command
                call_command(*{arguments}, stdout=(said := io.StringIO()))
                result = said.getvalue()
            """)

        assert "--take-over" in run("restore", str(backup))
        with pytest.raises(AssertionError, match="Nothing is pruned"):
            run("prune_files", "--days=0")
        assert theirs.exists()
        run("prune_files", "--days=0", "--take-over")
        assert not theirs.exists()
        run("prune_files")


def test_it_runs_once_a_day(exchange, draft, browse):
    store.keep(b"Unused.")
    age_files()
    run_due()
    assert not Job.objects.filter(task=pruning.TASK).exists()
    Lock.objects.filter(name=pruning.TASK).update(last_held=timezone.now() - timedelta(hours=25))
    run_due()
    run_due()
    job = Job.objects.get(task=pruning.TASK)
    assert (job.state, job.result["set_aside"]) == ("done", 1)
    assert "Prune previews" in browse(exchange.editor).get(job.get_absolute_url()).text


def test_a_preview_whose_file_is_gone_is_rendered_again(exchange, quick_pdfs, browse):
    job = preview(exchange)
    (store.folder() / job.result["sha256"]).unlink()
    client, address = browse(exchange.editor), f"/files/{job.key}/download/"
    assert client.get(address).status_code == 302
    run_job(job.pk)
    assert client.get(address).content == store.read(job.result["sha256"])
