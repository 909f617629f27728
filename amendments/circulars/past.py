"""Circulars that were sent before the portal knew of them. They are recorded, never rendered or mailed."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments import locks
from amendments.circulars import numbers
from amendments.circulars.composing import seals_of
from amendments.circulars.covers import WRITERS, carried, circular_of, cover_fields, cover_stamp, log_cover
from amendments.circulars.edits import lacks_second_person
from amendments.circulars.models import Circular, CircularQuerySet, FrozenFile, Series
from amendments.circulars.publishing import ON_PUBLICATION, publishing_job, why_undecided
from amendments.errors import Refusal
from amendments.log import describe
from amendments.models import Amendment, State
from amendments.roles import Role, require
from products import clock, inputs
from products.languages import language_name, languages

describe(
    {
        "circular.recorded": gettext_lazy("Recorded a circular that was sent earlier, outside the portal"),
        "circular.completed": gettext_lazy("Added a past circular's original in another language"),
    }
)


class Original(NamedTuple):
    """A file in the store."""

    sha256: str
    ending: str
    filename: str


def why_not_its_number(number: str, circular: Circular | None = None) -> str:
    """Why this past circular, or a new one, cannot have the number."""
    if not numbers.slug_of(number):
        return _("Give the number that the circular was sent under, with at least one digit or Latin letter.")
    if len(number) > numbers.LONGEST:
        return _("A circular's number has at most %(most)d characters.") % {"most": numbers.LONGEST}
    return _why_taken(number, Circular.objects.numbered().exclude(pk=(circular and circular.pk) or 0))


def _why_taken(number: str, others: CircularQuerySet) -> str:
    for pk, published, sent_as in others.values_list("pk", "number", "sent_as"):
        if numbers.identity_of(published or sent_as) == numbers.identity_of(number):
            other = Circular.objects.get(pk=pk)
            message = _(
                "There is a circular %(number)s already: “%(title)s”. If this file is its original in "
                "another language, add it there. If numbers repeat each year, add the year."
            )
            return message % {"number": published or sent_as, "title": other.heading}
    return ""


def why_not_its_date(day: date | None) -> str:
    if day is None:
        return _("Give the date on which the circular was sent.")
    if day > clock.today():
        return _("A circular that was sent already cannot be dated in the future.")
    return str(inputs.OUT_OF_RANGE) if day < inputs.EARLIEST else ""


def why_never_past(circular: Circular, amendments: Sequence[Amendment]) -> str:
    if circular.published_at:
        return _("This circular is published already.")
    if circular.motion_id or not amendments:
        return _("Only an amendment's own circular can be recorded as sent earlier.")
    if any(each.is_abandoned for each in amendments):
        return _("Its amendment will not come into force.")
    if (job := publishing_job(circular)) and job.is_busy:
        return _("The circular is being rendered and published.")
    return ""


@transaction.atomic
def mark_as_sent(
    user: User,
    amendment: Amendment,
    number: str,
    day: date,
    titles: Mapping[str, str],
    originals: Mapping[str, Original],
) -> Circular:
    """Says that the amendment's circular went out already. Titles and originals join those that it has."""
    require(user, *WRITERS)
    locks.hold("circulars")
    circular, amendments = circular_of(amendment)
    reason = why_never_past(circular, amendments) or why_not_its_number(number, circular)
    if reason := reason or why_not_its_date(day):
        raise Refusal(reason)
    before = cover_fields(circular, amendments)
    if not circular.is_past:  # words written for a circular of the portal were never sent
        circular.title, circular.summary, circular.body = {}, {}, {}
        circular.authoriser = circular.contact = circular.signatories = ""
        circular.enclosures, circular.translations = [], {}
    circular.sent_as, circular.sent_on = number, day
    circular.series = Series.GENERAL
    circular.originals = circular.originals | {code: each._asdict() for code, each in originals.items()}
    circular.title = {code: title for code, title in {**circular.title, **titles}.items() if title}
    if not circular.title:
        raise Refusal(_("Give the circular's title."))
    if not circular.originals:
        raise Refusal(_("Add the file that was sent."))
    circular.title.setdefault(languages()[0], next(iter(circular.title.values())))
    circular.save()
    circular.amendments.set(amendments)
    circular.related.clear()
    _note_edit(user, circular, amendments, before)
    return circular


@transaction.atomic
def mark_as_unsent(user: User, circular: Circular) -> None:
    """Takes `mark_as_sent` back, so that the amendment gets a circular of the portal."""
    require(user, *WRITERS)
    locks.hold("circulars")
    if circular.pk:
        circular.reread()
    if circular.published_at or not circular.is_past:
        raise Refusal(_("This is no past circular that waits to be recorded."))
    amendments = carried(circular)
    before = cover_fields(circular, amendments)
    circular.sent_as, circular.sent_on, circular.originals, circular.title = "", None, {}, {}
    circular.take_letterhead()
    circular.save()
    _note_edit(user, circular, amendments, before)


def _note_edit(
    user: User, circular: Circular, amendments: Sequence[Amendment], before: dict[str, object]
) -> None:
    """It is approved like any edit of a cover."""
    after, fields = cover_fields(circular, amendments), {}
    for name in before | after:
        if before.get(name, "") != after.get(name, ""):
            fields[name] = [before.get(name, ""), after.get(name, "")]
    if fields:
        circular.edits.create(author=user, fields=fields)
        log_cover(user, "circular.edited", circular, amendments, fields=fields)


def why_not_recordable(circular: Circular, amendments: Sequence[Amendment]) -> str:
    if circular.published_at:
        return _("This circular is published already.")
    if not (circular.is_past and amendments):
        return _("This is no past circular that waits to be recorded.")
    for amendment in amendments:
        if reason := why_undecided(amendment, has_company=False):
            return reason % {"reference": amendment.reference}
    if lacks_second_person(circular):
        return _("The cover's edits need an approver other than their author.")
    return _why_taken(circular.sent_as, Circular.objects.published())  # as by a copy of its draft


def waiting_to_be_recorded() -> list[Circular]:
    """The past circulars whose amendments are approved, oldest first."""
    unrecorded = Circular.objects.exclude(sent_as="").filter(published_at=None)
    return list(unrecorded.filter(amendments__state=State.APPROVED).distinct().order_by("sent_on", "pk"))


@transaction.atomic
def record(user: User, circular: Circular, seen: str | None = None) -> None:
    """Records it as published under its own number and date. `seen` is the `cover_stamp` that was read."""
    require(user, Role.PUBLISHER)
    locks.hold(locks.RULEBOOK)
    locks.hold("circulars")
    if circular.pk:
        circular.reread()
    amendments = carried(circular)
    if reason := why_not_recordable(circular, amendments):
        raise Refusal(reason)
    if seen not in (None, cover_stamp(circular, amendments)):
        raise Refusal(_("The circular changed after you opened it. Read it again before you publish."))
    circular.number, circular.date, circular.seals = circular.sent_as, circular.sent_on, seals_of(amendments)
    circular.published_at, circular.published_by = clock.now(), user
    circular.save()
    circular.amendments.filter(published_at=None).update(published_at=circular.published_at)
    hashes = {}
    for code, kept in circular.originals.items():
        file = _freeze(circular, code, Original(**kept))
        hashes[file.name] = file.sha256
    sent = {"number": circular.number, "sent_on": str(circular.date)}
    log_cover(user, "circular.recorded", circular, amendments, files=hashes, **sent)
    for follow_up in ON_PUBLICATION:
        follow_up(user, circular)


@transaction.atomic
def record_several(user: User, stamps: Mapping[int, str]) -> None:
    """All or none. `stamps` has the `cover_stamp` that was read of each."""
    require(user, Role.PUBLISHER)
    for circular in Circular.objects.filter(pk__in=stamps).order_by("sent_on", "pk"):
        try:
            record(user, circular, stamps[circular.pk])
        except Refusal as refusal:
            raise Refusal(f"{circular.sent_as or circular}: {refusal}") from None


@transaction.atomic
def add_original(user: User, circular: Circular, language: str, original: Original, title: str = "") -> None:
    """To a recorded circular, in a language that it has no file in. What is on record stays as it is."""
    require(user, Role.PUBLISHER)
    locks.hold("circulars")
    circular.reread()
    if not (circular.is_past and circular.published_at):
        raise Refusal(_("Only a past circular that is on record takes another original."))
    if language in circular.originals:
        message = _("It has its original in %(language)s, which is never replaced.")
        raise Refusal(message % {"language": language_name(language)})
    fields = {}
    if title and title != circular.title.get(language):
        fields[f"title_{language}"] = [circular.title.get(language, ""), title]
        circular.title = circular.title | {language: title}
    circular.originals = circular.originals | {language: original._asdict()}
    circular.save(update_fields=["originals", "title"])
    file = _freeze(circular, language, original)
    hashes = {file.name: file.sha256}
    log_cover(user, "circular.completed", circular, carried(circular), files=hashes, fields=fields)


def _freeze(circular: Circular, language: str, original: Original) -> FrozenFile:
    file = circular.files.create(language=language, ending=original.ending, sha256=original.sha256)
    file.read()  # refuses one that was lost or altered while it waited
    return file
