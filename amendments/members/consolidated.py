"""The consolidated PDF for visitors. They can queue only a few, and the staff's jobs go first."""

from dataclasses import replace
from datetime import date

from django.db import transaction
from django.utils import translation
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments import locks
from amendments.circulars.composing import consolidated_paper
from amendments.circulars.papers.model import Paper
from amendments.circulars.papers.rendering import design_version, render
from amendments.circulars.requesting import is_gone, render_again
from amendments.circulars.storage import StorageDown
from amendments.jobs.queue import schedule
from amendments.jobs.registry import Line, Run, Wait, task
from amendments.members.changing import provision_turns
from amendments.members.disclosure import as_published, public_state
from amendments.members.redlines import Busy, first_alike
from amendments.models import Job
from amendments.redline import Run as Words
from amendments.seals import digest_of
from products.moments import one_moment_until_a_write

TASK = "public-render"
MOST_QUEUED = 4
QUEUED = (Job.State.DUE, Job.State.RUNNING, Job.State.WAITING)


def request_consolidated(document: str, on: date, language: str) -> Job:
    """The job that has rendered it or will. It writes only when it queues one, and raises `Busy` if full."""
    wanted = {"document": document, "on": str(first_alike(on)), "language": language}
    key = digest_of([wanted, public_state(), design_version()])
    job = Job.objects.filter(task=TASK, key=key).first()
    # A failure is not tried again for each visitor. The staff see it under Jobs.
    if job and not is_gone(job):
        return job
    _require_room()
    with transaction.atomic():
        locks.hold(TASK)
        _require_room()
        filename = "{document}-{on}-{language}.pdf".format(**wanted)
        job = schedule(TASK, key, user=None, subject=filename, arguments=wanted)
        if job.state == Job.State.DONE:  # its file is gone
            render_again(job)
            job.refresh_from_db()
    return job


def _require_room() -> None:
    if Job.objects.filter(task=TASK, state__in=QUEUED).count() >= MOST_QUEUED:
        raise Busy


@task(TASK, gettext_lazy("Render a document for the public"), line=Line("public", False, gives_way=True))
def render_consolidated(run: Run) -> None:
    wanted = run.job.arguments
    with one_moment_until_a_write(), as_published():
        paper = _paper(wanted["document"], date.fromisoformat(wanted["on"]), wanted["language"])
    try:
        sha256 = render(paper, "pdf", run.progress)
    except StorageDown as refusal:  # no visitor could retry it once the storage is back
        raise Wait(str(refusal)) from None
    with run.finishing() as result:
        result["sha256"] = sha256


def _paper(document: str, on: date, language: str) -> Paper:
    """It serves every day until the next change, and is dated by what members were told."""
    paper, days = consolidated_paper(document, on, language), []
    for turns in provision_turns(language).values():
        days += [each.day for each in turns if each.day <= on and each.values["document"] == document]
    with translation.override(language):
        lead = _("Consolidated version in force from %(day)s") % {"day": date_format(on)}
        version = (Words("equal", date_format(max(days, default=on))),)
    paper.attachments = [replace(each, lead=lead, version=version) for each in paper.attachments]
    return paper
