"""Declaring a kind of job, and what its function is handed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django_stubs_ext import StrOrPromise

from amendments.log import log
from amendments.models import Job
from products import clock


class Wait(Exception):
    """The job lacks an input. It shows as an alarm, and is tried again at every sweep."""


class Superseded(Exception):
    """Another attempt took the job over, or it was cancelled."""


class Run:
    """One attempt at a job."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.finished = False

    @property
    def claim(self) -> QuerySet[Job]:
        """The job's row, as long as this attempt owns it."""
        return Job.objects.filter(pk=self.job.pk, state=Job.State.RUNNING, attempts=self.job.attempts)

    def progress(self, done: int, total: int) -> None:
        """Call outside `finishing`: inside a transaction nobody would see it."""
        percent = min(99, 100 * done // max(total, 1))
        if percent != self.job.progress:
            self.job.progress = percent
            self.claim.update(progress=percent)

    @contextmanager
    def finishing(self) -> Iterator[dict[str, Any]]:
        """Do the job's writes in here, and fill in its result.

        They commit together with "done" or not at all, so a job that is killed, repeated or delivered
        twice never changes anything twice.
        """
        job = self.job
        result: dict[str, Any] = {}
        with transaction.atomic():
            if not self.claim.update(state=Job.State.DONE, progress=100, error="", finished_at=clock.now()):
                raise Superseded
            yield result
            Job.objects.filter(pk=job.pk).update(result=result)
            log(job.user, "job.done", job.subject, amendment=job.amendment, job=job.pk, task=job.task)
        self.finished = True


@dataclass(frozen=True)
class Line:
    """Jobs that run one at a time, in the order in which they fell due."""

    name: str
    failure_blocks: bool
    gives_way: bool = False  # it starts no job while any other could start


@dataclass(frozen=True)
class Task:
    name: str
    label: StrOrPromise
    function: Callable[[Run], None]
    line: Line | None
    attempts: int  # tried this often, with growing pauses, before it counts as failed


TASKS: dict[str, Task] = {}
PLANNERS: list[Callable[[], None]] = []


def task(
    name: str, label: StrOrPromise, *, line: Line | None = None, attempts: int = 1
) -> Callable[[Callable[[Run], None]], Callable[[Run], None]]:
    def register(function: Callable[[Run], None]) -> Callable[[Run], None]:
        TASKS[name] = Task(name, label, function, line, attempts)
        return function

    return register


def planner(function: Callable[[], None]) -> Callable[[], None]:
    """Called at every sweep, to `schedule` recurring work."""
    PLANNERS.append(function)
    return function
