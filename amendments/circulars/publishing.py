"""Publishing: the next number, frozen files and the mailing commit together, or not at all."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from datetime import date, time
from functools import partial

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments import locks
from amendments.circulars import enclosures, store
from amendments.circulars.basis import basis_of, needs_confirming, own_wording
from amendments.circulars.changes import change_files
from amendments.circulars.composing import circular_paper, printed_summary, seals_of
from amendments.circulars.covers import WRITERS, carried, cover_stamp, log_cover, save_cover, why_incomplete
from amendments.circulars.edits import lacks_second_person
from amendments.circulars.models import Circular, Counter, FrozenFile, Letterhead
from amendments.circulars.papers.rendering import render
from amendments.circulars.predecessors import unpublished_predecessors
from amendments.corporate_actions.corrections import is_superseded
from amendments.corporate_actions.declarations import ACTION
from amendments.errors import Refusal
from amendments.jobs.queue import schedule
from amendments.jobs.registry import Line, Run, task
from amendments.log import describe, log
from amendments.models import Amendment, Job, Motion, State
from amendments.models.amendment import IN_FORCE
from amendments.roles import Role, require
from products import clock
from products.declarations import PRODUCT
from products.languages import languages

# The number is printed in the files, so it is chosen before they are rendered: one circular at a time.
NUMBERING = Line("circulars", failure_blocks=False)
# Called in the transaction that publishes a circular. The members' app mails it from here.
ON_PUBLICATION: list[Callable[[User | None, Circular], None]] = []
_ENDINGS = ("pdf", "docx", "html")
describe(
    {
        "circular.requested": gettext_lazy("Asked for a circular to be published"),
        "circular.published": gettext_lazy("Published a circular"),
        "circular.deleted": gettext_lazy("Deleted an unpublished circular"),
        "circular.released": gettext_lazy("Released an amendment without a circular"),
    }
)


class _Moved(Exception):
    """Another approval altered what the circular says while it was being rendered."""


def why_not_publishable(circular: Circular, amendments: Sequence[Amendment]) -> str:
    if circular.published_at:
        return _("This circular is published already.")
    if circular.is_past:
        return _("This circular was sent already. It is only recorded.")
    if motion := circular.motion:
        if motion != motion.amendment.motions.filter(outcome=Motion.Outcome.CARRIED).last():
            return _("This notice is out of date: another decision has followed.")
        if motion.precedes_the_circular:
            return _("This needs no notice: members were never told the earlier date.")
    else:
        for amendment in amendments:
            if reason := why_undecided(amendment, len(amendments) > 1):
                return reason % {"reference": amendment.reference}
        if amendments and all(_is_moot(each) for each in amendments):
            return _("This action has been corrected or rescinded, so its notice would mislead.")
        if earlier := unpublished_predecessors(circular, amendments):
            return _(
                "It would show what is not yet published: %(references)s. "
                "Publish or release that first, or let this circular carry it too."
            ) % {"references": ", ".join(earlier)}
    if reason := why_incomplete(circular, amendments) or enclosures.why_undeliverable(circular.enclosures):
        return reason
    if needs_confirming(circular, amendments):
        return _("The cover's own words may no longer agree with what it announces. Check and confirm them.")
    if lacks_second_person(circular):
        return _("The cover's edits need an approver other than their author.")
    if not Letterhead.current().name:
        return _("There is no letterhead yet. An administrator sets it.")
    return ""


def why_undecided(amendment: Amendment, has_company: bool) -> str:
    if amendment.state == State.APPROVED:
        if amendment.motions.filter(outcome=Motion.Outcome.OPEN).exists():
            return _("A proposal for %(reference)s is waiting for its decision. Publish after that.")
        return ""
    if has_company and not amendment.is_open:
        return _("%(reference)s will not come into force. Untick it on the cover.")
    return _("Publishing follows approval, and %(reference)s is not approved.")


def _is_moot(amendment: Amendment) -> bool:
    """It holds nothing but actions that were replaced, and what they did to products."""
    others = amendment.changes.exclude(kind_name__in=[ACTION.name, PRODUCT.name])
    return is_superseded(amendment) and not others.exists()


def publishing_job(circular: Circular) -> Job | None:
    if not circular.pk:
        return None
    return Job.objects.filter(task="publish", key__startswith=f"{circular.pk}:").order_by("pk").last()


@transaction.atomic
def publish(user: User, circular: Circular, amendments: Sequence[Amendment], seen: str | None = None) -> Job:
    """`seen` is the `cover_stamp` of what the publisher read."""
    require(user, Role.PUBLISHER)
    locks.hold("circulars")
    if circular.pk:
        circular.reread()
    else:
        save_cover(user, circular, amendments)
    amendments = carried(circular)
    if reason := why_not_publishable(circular, amendments):
        raise Refusal(reason)
    stamp = cover_stamp(circular, amendments)
    if seen not in (None, stamp):
        raise Refusal(_("The circular changed after you opened it. Read it again before you publish."))
    if (job := publishing_job(circular)) and job.state in (Job.State.DUE, Job.State.RUNNING):
        return job
    if job:  # it failed
        Job.objects.filter(pk=job.pk).update(state=Job.State.CANCELLED)
    first = amendments[0] if amendments else None
    event = log(
        user,
        "circular.requested",
        circular.text("title"),
        amendment=first,
        kind_name="circular",
        key=str(circular.pk),
    )
    arguments = {"circular": circular.pk, "stamp": stamp, "date": str(clock.today())}
    return schedule(
        "publish",
        f"{circular.pk}:{event.pk}",
        user=user,
        subject=event.subject,
        amendment=first,
        arguments=arguments,
    )


@task("publish", gettext_lazy("Publish a circular"), line=NUMBERING)
def freeze(run: Run) -> None:
    for _attempt in range(5):
        try:
            return _freeze(run)
        except _Moved:
            continue
    raise Refusal(_("The rulebook kept changing while the circular was rendered. Publish it again."))


def _freeze(run: Run) -> None:
    with _on_its_date(run.job):
        circular, amendments = _as_requested(run.job)
        content = _content(circular, amendments)
    enclosures.check_stored(circular.enclosures)
    circular.date = date.fromisoformat(run.job.arguments["date"])
    counter = _next(circular)
    circular.number = str(counter)
    files, titles, summaries = [], {}, {}
    for index, language in enumerate(languages()):
        with _on_its_date(run.job), translation.override(language):
            paper = circular_paper(circular, amendments, language)
            titles[language], summaries[language] = paper.title, printed_summary(circular, amendments)
        for ending in _ENDINGS:
            sha256 = render(paper, ending, partial(_progress, run, index), flawless=True)
            files.append(FrozenFile(circular=circular, language=language, ending=ending, sha256=sha256))
    files += [
        FrozenFile(circular=circular, ending=ending, sha256=store.keep(file))
        for ending, file in change_files(circular, amendments).items()
    ]
    for each in circular.enclosures:
        files.append(
            FrozenFile(
                circular=circular, language=each["language"], filename=each["name"], sha256=each["sha256"]
            )
        )
    with run.finishing() as result:
        locks.hold(locks.RULEBOOK)
        locks.hold("circulars")
        with _on_its_date(run.job):
            if content != _content(*_as_requested(run.job)) or _next(circular).last != counter.last:
                raise _Moved
        counter.save()
        circular.title, circular.summary, circular.seals = titles, summaries, seals_of(amendments)
        circular.published_at, circular.published_by = clock.now(), run.job.user
        circular.save()
        FrozenFile.objects.bulk_create(files)
        if not circular.motion:
            circular.amendments.filter(published_at=None).update(published_at=circular.published_at)
        hashes = {file.name: file.sha256 for file in files}
        related = [each.number for each in circular.related_circulars]
        detail = {"files": hashes, "related": related} if related else {"files": hashes}
        log_cover(run.job.user, "circular.published", circular, amendments, **detail)
        for follow_up in ON_PUBLICATION:
            follow_up(run.job.user, circular)
        result.update(number=circular.number)


def _on_its_date(job: Job) -> AbstractContextManager[None]:
    """A circular says what could be known on its date, however late the job runs."""
    return clock.stopped_at(clock.moment(date.fromisoformat(job.arguments["date"]), time.max))


def _progress(run: Run, language: int, done: int, total: int) -> None:
    run.progress(language * total + min(done, total), len(languages()) * total)


def _as_requested(job: Job) -> tuple[Circular, list[Amendment]]:
    circular = Circular.objects.get(pk=job.arguments["circular"])
    amendments = carried(circular)
    if reason := why_not_publishable(circular, amendments):
        raise Refusal(reason)
    if cover_stamp(circular, amendments) != job.arguments["stamp"]:
        raise Refusal(_("The circular changed after you opened it. Read it again before you publish."))
    return circular, amendments


def _content(circular: Circular, amendments: Sequence[Amendment]) -> str:
    return str(basis_of(circular, amendments)["digest"])


def _next(circular: Circular) -> Counter:
    assert circular.date is not None
    return Counter.following(circular.series, circular.date.year)


@transaction.atomic
def delete_circular(user: User, circular: Circular) -> None:
    """One that is not published and has no amendment. The log keeps what it said."""
    require(user, *WRITERS)
    locks.hold("circulars")
    circular.reread()
    if circular.published_at:
        raise Refusal(_("A published circular is never deleted. Withdraw it instead."))
    if circular.amendments.exists():
        raise Refusal(_("This circular belongs to an amendment, so it cannot be deleted. Edit its cover."))
    if job := publishing_job(circular):
        if job.state in (Job.State.DUE, Job.State.RUNNING):
            raise Refusal(_("This circular is being published, so it cannot be deleted."))
        Job.objects.filter(pk=job.pk).update(state=Job.State.CANCELLED)
    fields = {name: [text, ""] for name, text in own_wording(circular).items()}
    log_cover(user, "circular.deleted", circular, [], fields=fields)
    circular.delete()


@transaction.atomic
def release(user: User, amendment: Amendment) -> None:
    """Let the public rulebook show an amendment that needs no circular, such as the first load."""
    require(user, Role.PUBLISHER)
    locks.hold(locks.RULEBOOK)
    unpublished = Amendment.objects.with_status(IN_FORCE).filter(pk=amendment.pk, published_at=None)
    if not unpublished.update(published_at=clock.now()):
        raise Refusal(_("Only an unpublished amendment that is in force can be released."))
    log(user, "circular.released", amendment=amendment)
