"""Files on request. A worker renders them, and the page that asked shows its progress."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from amendments.circulars import composing, store
from amendments.circulars.covers import carried, circular_of, rulebook_stamp
from amendments.circulars.models import Circular
from amendments.circulars.papers.model import Paper
from amendments.circulars.papers.rendering import render
from amendments.jobs.queue import schedule, wake
from amendments.jobs.registry import Run, task
from amendments.models import Amendment, Job
from amendments.roles import INSIDERS, STAFF, Role, require
from amendments.seals import digest_of
from products.moments import one_moment_until_a_write


@dataclass(frozen=True)
class Source:
    compose: Callable[..., Paper | bytes]  # takes the request's JSON arguments
    roles: tuple[Role, ...]


SOURCES: dict[str, Source] = {}


def source(name: str, *roles: Role) -> Callable[[Callable[..., Paper | bytes]], Callable[..., Paper | bytes]]:
    def register(compose: Callable[..., Paper | bytes]) -> Callable[..., Paper | bytes]:
        SOURCES[name] = Source(compose, roles)
        return compose

    return register


@transaction.atomic
def request_file(user: User, name: str, filename: str, stamp: Any = None, **arguments: Any) -> Job:
    """`stamp` is whatever, besides the rulebook and the letterhead, the file depends on."""
    require(user, *SOURCES[name].roles)
    wanted = {"source": name, "filename": filename, "arguments": arguments}
    key = digest_of([wanted, stamp, rulebook_stamp()])
    job = schedule("render", key, user=user, subject=filename, arguments=wanted)
    if job.state == Job.State.FAILED or is_gone(job):
        render_again(job)
    return job


def is_gone(job: Job) -> bool:
    """No backup holds a rendered file, so a restored portal has the job without it."""
    return job.state == Job.State.DONE and not store.is_intact(job.result["sha256"])


def render_again(job: Job) -> None:
    Job.objects.filter(pk=job.pk, state=job.state).update(state=Job.State.DUE, progress=0)
    wake(job)


@task("render", _("Render a document"))
def render_file(run: Run) -> None:
    wanted = run.job.arguments
    with one_moment_until_a_write():
        made = SOURCES[wanted["source"]].compose(**wanted["arguments"])
    run.progress(1, 20)
    if isinstance(made, bytes):
        sha256 = store.keep(made)
    else:
        sha256 = render(made, wanted["filename"].rpartition(".")[2], run.progress)
    with run.finishing() as result:
        result["sha256"] = sha256


@source("circular", *INSIDERS)
def _preview(language: str, circular: int | None, reference: str, motion: int | None) -> Paper:
    if circular:
        found = Circular(pk=circular)
        found.reread()
        return composing.circular_paper(found, carried(found), language)
    amendment = Amendment.objects.get(reference=reference)
    return composing.circular_paper(
        *circular_of(amendment, amendment.motions.filter(pk=motion or 0).first()), language
    )


@source("consolidated", *STAFF)
def _consolidated(language: str, document: str, on: str) -> Paper:
    return composing.consolidated_paper(document, date.fromisoformat(on), language)


@source("comparison", *STAFF)
def _comparison(language: str, first: str, second: str) -> Paper:
    return composing.comparison_paper(date.fromisoformat(first), date.fromisoformat(second), language)
