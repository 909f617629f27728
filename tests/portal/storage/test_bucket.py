"""The portal on moto's S3 server, and on buckets that fail in each way."""

import socket
import threading
from contextlib import contextmanager
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from amendments.circulars import storage, store
from amendments.circulars.publishing import publish
from amendments.circulars.storage import StorageDown
from amendments.errors import Refusal
from amendments.imports import derived
from amendments.imports.models import RULE_TEXT, Upload
from amendments.imports.uploads import receive
from amendments.jobs.queue import retry
from amendments.jobs.running import run_due, run_job
from amendments.members.contacts import save_contacts
from amendments.workflow.attaching import attach_file
from portal.storage import pruning, sharing
from portal.storage.address import file_storage
from products.declarations import PRODUCT
from tests.circulars import information, published
from tests.exchange import TODAY
from tests.services import S3, free_port


@pytest.fixture(scope="module")
def s3():
    with S3() as server:
        yield server


@pytest.fixture
def use(settings, monkeypatch, tmp_path):
    """`use(url)` sets STORAGE_URL."""
    settings.PORTAL_DATA = tmp_path
    for name, value in (S3.ENVIRONMENT | {"SECRET_KEY": "a key"}).items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr("botocore.retries.standard.ExponentialBackoff.delay_amount", lambda *_: 0)

    def set_storage(url):
        monkeypatch.setenv("STORAGE_URL", url)
        settings.STORAGES = settings.STORAGES | {"default": file_storage()}

    return set_storage


@pytest.fixture
def bucket(s3):
    return s3.url_of(f"portal/{uuid4().hex}")


def at_port(port):
    return f"s3://dummy:dummy@portal?endpoint=http://127.0.0.1:{port}&region=us-east-1&timeout=0.1"


@contextmanager
def missing(s3):
    yield s3.url_of("no-such-bucket")


@contextmanager
def unreachable(s3):
    yield at_port(free_port())


@contextmanager
def silent(s3):
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield at_port(server.getsockname()[1])


class Denying(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(403)
        self.end_headers()
        self.wfile.write(b"<Error><Code>AccessDenied</Code></Error>")


@contextmanager
def denying(s3):
    with HTTPServer(("127.0.0.1", 0), Denying) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield at_port(server.server_port).replace("timeout=0.1", "timeout=10")
        finally:
            server.shutdown()


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (missing, "the bucket does not exist"),
        (unreachable, "the connection to the bucket fails"),
        (silent, "the bucket does not answer in time"),
        (denying, r"the bucket denies access \(AccessDenied\)"),
    ],
)
def test_a_failing_bucket_is_never_taken_for_a_missing_file(s3, use, fault, cause):
    with fault(s3) as url:
        use(url)
        for call in (store.read, store.is_intact, derived.read, storage.names_in):
            with pytest.raises(StorageDown, match=cause):
                call("0" * 64)
        with pytest.raises(StorageDown, match=cause):
            store.keep(b"Anything.")


def test_an_outage_costs_no_file_and_no_number(
    exchange, quick_pdfs, s3, use, bucket, browse, tmp_path, mailoutbox
):
    use(bucket)
    member = {"name": "Member", "email": "a@members.example", "category": "vendor", "language": "en"}
    save_contacts(exchange.publisher, [member])
    upload = receive(exchange.editor, "products.csv", b"product_id\nALVF\n", PRODUCT.name, None, TODAY)
    circular = information(exchange)
    job = publish(exchange.publisher, circular, [])

    use(s3.url_of("no-such-bucket"))
    run_job(job.pk)
    job.refresh_from_db()
    assert job.state == "failed" and "the bucket does not exist" in job.error
    client = browse(exchange.editor)
    page = client.get(upload.get_absolute_url())
    assert page.status_code == 503 and "the bucket does not exist" in page.text
    sent = {
        "table": RULE_TEXT,
        "effective": "2009-05-04",
        "file": SimpleUploadedFile("a.txt", b"9.2 Hours\nAll.\n"),
    }
    assert "the bucket does not exist" in client.post("/imports/", sent).text
    assert Upload.objects.count() == 1
    assert client.get("/health").json()["files"] == "down"
    for command in (["verify"], ["backup", tmp_path / "backup.zip"], ["prune_files"]):
        with pytest.raises(CommandError, match=r"^The stored files are out of reach"):
            call_command(*command)
    assert list(tmp_path.iterdir()) == []

    use(bucket)
    retry(exchange.publisher, job)
    run_job(job.pk)
    circular.reread()
    assert circular.number.startswith("001/") and client.get("/health").json()["files"] == "ok"
    call_command("verify")

    use(s3.url_of("no-such-bucket"))
    assert client.get(f"/circulars/files/{circular.file('pdf', 'en').pk}/").status_code == 503
    mail = circular.deliveries.get().job
    run_job(mail.pk)
    mail.refresh_from_db()
    assert (mail.state, mailoutbox) == ("waiting", [])
    use(bucket)
    run_due()
    assert [each.to for each in mailoutbox].count([member["email"]]) == 1


def test_a_prefix_mistyped_on_every_machine_is_named_and_can_be_mended(
    exchange, quick_pdfs, use, bucket, client
):
    use(bucket)
    published(exchange, information(exchange))
    use(bucket.replace("portal/", "portal/typo"))
    published(exchange, information(exchange))
    assert client.get("/health").json()["files"] == "missing"
    with pytest.raises(CommandError, match=r"not in s3://portal/typo.*Check STORAGE_URL"):
        call_command("verify")

    with pytest.raises(CommandError, match="The others are in"):
        call_command("copy_files", "--to=folder")
    use(bucket)
    call_command("copy_files", "--to=bucket")
    call_command("verify")
    assert client.get("/health").json()["files"] == "ok"


def test_files_move_into_a_bucket_are_pruned_there_and_move_back(
    exchange, use, bucket, settings, tmp_path, monkeypatch
):
    draft = exchange.draft()
    kept = attach_file(exchange.editor, draft, "Resolution.txt", b"Resolved.").sha256
    with pytest.raises(CommandError, match="There is no bucket"):
        call_command("copy_files", "--to=bucket")
    use(bucket)
    with pytest.raises(Refusal, match="is missing"):
        store.read(kept)
    call_command("copy_files", "--to=bucket")

    store.keep(b"Unused.")
    derived.keep("reading.json", b"{}")
    assert not +pruning.prune()
    monkeypatch.setattr(pruning, "GRACE", timedelta(0))
    assert +pruning.prune(timedelta(0)) == {"set_aside": 1, "derived": 1}
    assert +pruning.prune(timedelta(0)) == {"deleted": 1}
    assert storage.names_in(store.FILES) == [kept]

    settings.PORTAL_DATA = tmp_path / "elsewhere"
    settings.PORTAL_DATA.mkdir()
    storage.write(f"{store.FILES}/{attach_file(exchange.editor, draft, 'B.txt', b'B.').sha256}", b"Damaged.")
    with pytest.raises(CommandError, match="1 of 2 stored files are missing or damaged in s3://portal/"):
        call_command("copy_files", "--to=folder")
    assert (store.folder() / kept).read_bytes() == b"Resolved."


def test_health_tells_a_machine_that_differs_from_the_worker(
    db, use, settings, client, tmp_path, monkeypatch, caplog
):
    settings.REDIS_URL = "set"
    monkeypatch.setattr("portal.health._broker", lambda: "ok")
    monkeypatch.setattr("portal.health.sweep_age", lambda: 0)

    def health():
        answer = client.get("/health")
        return answer.status_code, answer.json()["files"], answer.json()["secret_key"]

    sharing.note_what_the_worker_has()
    assert health() == (200, "ok", "ok")
    settings.SECRET_KEY = "made on another machine"
    assert health() == (503, "ok", "differs")
    sharing.note_what_the_worker_has()
    assert client.get("/health").json()["settings"] == "ok"
    settings.PORTAL_URL = "http://forgotten.example"
    monkeypatch.setattr(sharing, "reader_stamp", lambda: "another")
    assert client.get("/health").json()["settings"] == "differs" and health() == (503, "ok", "ok")
    assert "A worker has another release or pypdfium2, PORTAL_URL." in caplog.text
    sharing.note_what_the_worker_has()
    settings.PORTAL_DATA = tmp_path / "another disk"
    assert health() == (503, "differs", "ok")
