"""Claiming and running jobs, and the sweep that finds those whose wake-up was lost."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.conf import settings
from django.db import DatabaseError, connection, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from amendments import locks
from amendments.errors import Refusal
from amendments.jobs.registry import PLANNERS, TASKS, Line, Run, Superseded, Wait
from amendments.log import log
from amendments.models import Job, Lock
from products import clock

logger = logging.getLogger(__name__)
MOST_LOST_WORKERS = 3  # extra tries for a job whose worker died; one that keeps killing workers must stop


def ready() -> QuerySet[Job]:
    now = clock.now()
    return Job.objects.filter(
        Q(not_before=None) | Q(not_before__lte=now), state=Job.State.DUE, due__lte=now
    ).order_by("due", "pk")


def _tasks_in(line: Line | None) -> list[str]:
    return [name for name, task in TASKS.items() if task.line == line]


def run_job(pk: int, *, until_done: bool = False) -> None:
    """Run the job if it is due and unclaimed; for one that stands in a line, all that is due there.

    `until_done` leaves the rest of the line to the next sweep.
    """
    name = Job.objects.filter(pk=pk).values_list("task", flat=True).first()
    if name in TASKS and (line := TASKS[name].line):
        while job := _claim_next(line):
            _perform(job)
            if until_done and job.pk == pk:
                break
    elif job := _claim(pk):
        _perform(job)


def sweep() -> list[int]:
    """Plan recurring work, free what dead workers hold, and return the jobs to wake."""
    for plan in PLANNERS:
        try:
            plan()
        except Exception:
            logger.exception("Planning with %s failed", plan.__name__)
    for job in Job.objects.filter(state=Job.State.RUNNING, lease__lt=timezone.now()):
        if job.attempts >= TASKS[job.task].attempts + MOST_LOST_WORKERS:
            _stop(Run(job), Job.State.FAILED, "The worker stopped in the middle of this job, several times.")
        else:
            Run(job).claim.filter(lease=job.lease).update(state=Job.State.DUE)
    Job.objects.filter(state=Job.State.WAITING).update(state=Job.State.DUE)
    Lock.objects.update_or_create(name="sweep", defaults={"last_held": timezone.now()})
    due = ready().values_list("pk", flat=True)
    lines = {task.line for task in TASKS.values() if task.line}
    heads: list[int] = []
    last: list[int] = []
    for line in sorted(lines, key=repr):
        head = due.filter(task__in=_tasks_in(line))[:1]  # waking the first runs the whole line
        (last if line.gives_way else heads).extend(head)
    return [*heads, *due.filter(task__in=_tasks_in(None)), *last]


def last_sweep() -> datetime | None:
    return Lock.objects.filter(name="sweep").values_list("last_held", flat=True).first()


def run_due() -> None:
    """Do in this process what a sweep and the workers would do."""
    due = sweep()
    tried: set[int] = set()
    while due:
        for pk in due:
            run_job(pk)
        tried.update(due)
        due = [pk for pk in ready().values_list("pk", flat=True) if pk not in tried]


def _lease() -> datetime:
    return timezone.now() + timedelta(seconds=settings.PORTAL_JOB_LEASE)


@transaction.atomic
def _claim(pk: int) -> Job | None:
    claimed = (
        ready()
        .filter(pk=pk)
        .update(state=Job.State.RUNNING, attempts=F("attempts") + 1, lease=_lease(), started_at=clock.now())
    )
    return Job.objects.get(pk=pk) if claimed else None


@transaction.atomic
def _claim_next(line: Line) -> Job | None:
    """A job that waits for an input never holds up the others."""
    locks.hold(f"jobs: {line.name}")
    jobs = Job.objects.filter(task__in=_tasks_in(line))
    if jobs.filter(state=Job.State.RUNNING).exists() or (line.gives_way and _others_could_start(line)):
        return None
    ahead = [Job.State.DUE, Job.State.FAILED] if line.failure_blocks else [Job.State.DUE]
    first = jobs.filter(state__in=ahead).order_by("due", "pk").first()
    return _claim(first.pk) if first else None


def _others_could_start(line: Line) -> bool:
    """Those behind a failure cannot, and may stay there for days."""
    others = ready().filter(task__in=list(TASKS)).exclude(task__in=_tasks_in(line))
    for name in Job.objects.filter(state=Job.State.FAILED).values_list("task", flat=True).distinct():
        if name in TASKS and (stuck := TASKS[name].line) and stuck.failure_blocks:
            others = others.exclude(task__in=_tasks_in(stuck))
    return others.exists()


def _perform(job: Job) -> None:
    run, task = Run(job), TASKS[job.task]
    try:
        with _keeping_lease(run):
            task.function(run)
            if not run.finished:
                with run.finishing():
                    pass
    except Superseded:
        logger.info("%s was taken over", job)
    except Wait as lack:
        _stop(run, Job.State.WAITING, str(lack))
    except Refusal as refusal:
        _stop(run, Job.State.FAILED, str(refusal))
    except Exception as error:
        if isinstance(error, DatabaseError) and not connection.is_usable():
            raise  # nothing can be recorded now; the lease runs out and the job is tried again
        logger.exception("%s failed", job)
        cause = f"{type(error).__name__}: {error}"
        if job.attempts < task.attempts:
            pause = timedelta(minutes=2 ** (job.attempts - 1))
            run.claim.update(state=Job.State.DUE, error=cause, not_before=clock.now() + pause)
        else:
            _stop(run, Job.State.FAILED, cause)


@transaction.atomic
def _stop(run: Run, state: Job.State, why: str) -> None:
    job = run.job
    said_before = state == Job.State.WAITING and job.error == why
    if run.claim.update(state=state, error=why, finished_at=clock.now()) and not said_before:
        log(
            job.user,
            f"job.{state}",
            job.subject,
            amendment=job.amendment,
            job=job.pk,
            task=job.task,
            reason=why,
        )


@contextmanager
def _keeping_lease(run: Run) -> Iterator[None]:
    over = threading.Event()

    def renew() -> None:
        while not over.wait(settings.PORTAL_JOB_LEASE / 3):
            try:
                run.claim.update(lease=_lease())
            except DatabaseError:
                logger.warning("Could not renew the lease of %s", run.job)
            finally:
                connection.close()

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        over.set()
