"""A short file is read within the request, and a long one by a worker."""

import io
import zipfile
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from amendments.imports import derived, files
from amendments.imports.models import RULE_TEXT, Upload
from amendments.imports.text.outlines import (
    Reading,
    accepts,
    keep_reading,
    kept_reading,
    name_of,
    read_side,
    reading_of,
)
from amendments.imports.text.pdf.loading import page_count, pages_of
from amendments.imports.uploads import receive
from amendments.jobs.queue import retry, schedule, wake
from amendments.jobs.registry import Run, task
from amendments.models import Amendment, Job
from amendments.roles import Role, require

TASK = "read-text"
# What is read in a few seconds.
SHORT_PAGES, SHORT_BYTES, SHORT_XML, SHORT_TEXT = 40, 3_000_000, 2_000_000, 400_000


def is_long(data: bytes) -> bool:
    kind = files.kind_of(data)
    if kind == "pdf":
        return page_count(data) > SHORT_PAGES or len(data) > SHORT_BYTES
    if kind == "docx":
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        return sum(part.file_size for part in parts if part.filename.endswith(".xml")) > SHORT_XML
    return kind == "text" and len(data) > SHORT_TEXT


def receive_text(
    user: User, filename: str, data: bytes, amendment: Amendment | None, effective: date | None
) -> Upload:
    """A short file that cannot be read is refused here, and not stored."""
    reading = None if is_long(data) else read_side(data, accept=True)
    if reading and reading.refusal:
        raise files.Unreadable(reading.refusal)
    upload = receive(user, filename, data, RULE_TEXT, amendment, effective)
    if reading:
        keep_reading(upload, reading, accept=True)
    else:
        job_to_wait_for(upload)
    return upload


def job_to_wait_for(upload: Upload) -> Job | None:
    """Has a long file read, unless that is done. Then, as for a short file, there is nothing to wait for."""
    job = Job.objects.filter(task=TASK, key=_key(upload)).first()
    if job and job.state != Job.State.DONE:
        return job
    if kept_reading(upload, accept=accepts(upload)) or not (job or is_long(upload.read())):
        return None
    with transaction.atomic():
        arguments = {
            "upload": upload.pk,
            "choices": _deciding(upload),
            "language": translation.get_language(),
        }
        job = schedule(TASK, _key(upload), user=upload.user, subject=upload.filename, arguments=arguments)
        # Its result may have been pruned, or the portal restored from a backup.
        if Job.objects.filter(pk=job.pk, state=Job.State.DONE).update(state=Job.State.DUE, progress=0):
            job.refresh_from_db()
            wake(job)
    return job


def read_again(user: User, upload: Upload) -> None:
    """After a failure or a refusal, whose cause may have been a busy machine."""
    require(user, Role.EDITOR)
    for accept in (True, False):
        kept = kept_reading(upload, accept=accept)
        if kept and kept.refusal:
            derived.forget(name_of(upload, accept=accept))
    if job := Job.objects.filter(task=TASK, key=_key(upload), state=Job.State.FAILED).first():
        retry(user, job)


@task(TASK, _("Read a file of rule text"))
def read_file(run: Run) -> None:
    """A file that is refused is no failed job: its uploader is told, and nobody else need be."""
    upload = Upload.objects.get(pk=run.job.arguments["upload"])
    upload.choices = run.job.arguments["choices"]
    with translation.override(run.job.arguments["language"]):
        run.progress(2, 100)
        try:
            if files.kind_of(data := upload.read()) == "pdf":
                pages_of(
                    data, lambda done, total: run.progress(done, 2 * total)
                )  # the reader finds them kept
        except files.Unreadable as refusal:
            keep_reading(upload, Reading(refusal=str(refusal)), accept=accepts(upload))
            return
        reading = reading_of(upload, accept=accepts(upload))
        if reading.source.has_deletions or reading.source.has_insertions:
            run.progress(75, 100)
            reading_of(upload, accept=not accepts(upload))


def _deciding(upload: Upload) -> dict[str, object]:
    return {"reject": not accepts(upload), "encoding": upload.choices.get("encoding", "")}


def _key(upload: Upload) -> str:
    return f"{upload.pk} {name_of(upload, accept=accepts(upload))}"
