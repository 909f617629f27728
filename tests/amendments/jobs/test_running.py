from datetime import timedelta

import pytest
from django.utils import timezone

from amendments.errors import NotAllowed, Refusal
from amendments.jobs.queue import retry, schedule
from amendments.jobs.registry import TASKS, Line, Task
from amendments.jobs.running import run_due
from amendments.models import Job, Lock
from products import clock


@pytest.fixture
def declare(staff, monkeypatch):
    def declared(function, line=None, attempts=1):
        monkeypatch.setitem(TASKS, "trial", Task("trial", "Trial", function, line, attempts))

    return declared


def states():
    return list(Job.objects.filter(task="trial").order_by("key").values_list("state", flat=True))


def test_a_failure_undoes_its_writes_holds_up_later_days_and_can_be_retried(staff, declare, browse):
    mended = []

    def work(run):
        with run.finishing():
            Lock.objects.create(name=f"written {run.job.key}")
            if not mended:
                raise Refusal("The disk is on fire.")

    declare(work, line=Line("trial", failure_blocks=True))
    first = schedule("trial", "1", user=None, due=clock.now() - timedelta(1))
    schedule("trial", "2", user=None)
    run_due()
    assert states() == ["failed", "due"]
    assert not Lock.objects.filter(name__startswith="written").exists()
    assert "The disk is on fire." in browse(staff.editor).get("/").text
    with pytest.raises(NotAllowed):
        retry(staff.auditor, first)
    mended.append(True)
    browse(staff.editor).post(f"/jobs/{first.pk}/retry/")
    run_due()
    assert states() == ["done", "done"]


def test_attempts_back_off_and_then_fail(declare):
    declare(lambda run: 1 / 0, attempts=3)
    job, start = schedule("trial", "1", user=None), clock.now()
    seen = []
    for seconds in (0, 59, 60, 179, 180):
        with clock.stopped_at(start + timedelta(seconds=seconds)):
            run_due()
        job.refresh_from_db()
        seen.append(job.attempts)
    assert (seen, job.state, job.error) == ([1, 1, 2, 2, 3], "failed", "ZeroDivisionError: division by zero")


def test_a_job_whose_lease_ran_out_is_taken_over_and_the_first_attempt_cannot_finish(declare):
    def work(run):
        if run.job.attempts == 1:
            run.claim.update(lease=timezone.now() - timedelta(seconds=1))
            run_due()
        with run.finishing():
            Lock.objects.create(name=f"written by attempt {run.job.attempts}")

    declare(work)
    schedule("trial", "1", user=None)
    run_due()
    assert [lock.name for lock in Lock.objects.filter(name__startswith="written")] == ["written by attempt 2"]


def test_the_jobs_page_shows_progress(staff, declare, browse):
    pages = []

    def work(run):
        run.progress(2, 5)
        pages.append(browse(staff.auditor).get("/jobs/?state=running").text)

    declare(work)
    schedule("trial", "1", user=None)
    run_due()
    assert '<progress max="100" value="40"' in pages[0]
