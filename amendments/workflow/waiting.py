"""What waits for one person."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery
from django.urls import reverse
from django.utils.translation import gettext as _

from amendments.circulars.composing import default_title
from amendments.circulars.edits import covers_waiting_for
from amendments.circulars.notices import unannounced_motions
from amendments.circulars.past import waiting_to_be_recorded
from amendments.corporate_actions.corrections import ADJUST, announced
from amendments.corporate_actions.showing import course_of
from amendments.models import Amendment, Job, Motion, Review, State
from amendments.roles import Role, has_role, holders
from amendments.workflow.notify import who_is_asked
from products import clock
from products.snapshot import Snapshot


@dataclass(frozen=True)
class Waiting:
    amendment: Amendment | None
    action: str
    url: str = ""  # where it is done, unless on the amendment's first tab
    subject: str = ""  # what it is about, where that is no amendment


def waiting_for(user: User) -> list[Waiting]:
    amendments = Amendment.objects.order_by("effective", "pk")
    reviews = Review.objects.filter(amendment=OuterRef("pk"))
    found: list[Waiting] = []
    if has_role(user, Role.APPROVER):
        given = reviews.filter(reviewer=user, revision=OuterRef("revision"))
        to_review = amendments.filter(~Exists(given), state=State.REVIEW).exclude(editors=user)
        found += _to_review(user, to_review)
        taking_back = Q(aim=Motion.Aim.TAKE_BACK)
        in_time = ~taking_back & Q(amendment__effective__gt=clock.today())
        motions = Motion.objects.filter(
            in_time | (taking_back & Q(amendment__published_at=None)), outcome=Motion.Outcome.OPEN
        )
        for motion in motions.exclude(proposed_by=user).select_related("amendment"):
            action = _("Decide on its postponement") if motion.new_date else _("Decide on its withdrawal")
            if motion.aim == Motion.Aim.TAKE_BACK:
                action = _("Decide on taking it back to draft")
            found.append(Waiting(motion.amendment, action))
        found += _covers_to_approve(user)
        found += _prices_to_confirm(user)
    if has_role(user, Role.EDITOR):
        for late in amendments.filter(state=State.REVIEW, editors=user, review_due__lt=clock.today()):
            found.append(Waiting(late, _("Remind its reviewers")))
        last_verdict = Subquery(reviews.order_by("-pk").values("verdict")[:1])
        for draft in amendments.filter(state=State.DRAFT, editors=user).annotate(verdict=last_verdict):
            returned = vars(draft)["verdict"] == Review.Verdict.RETURNED
            found.append(
                Waiting(
                    draft, _("Returned: mend and submit it again") if returned else _("Finish your draft")
                )
            )
    if has_role(user, Role.PUBLISHER):
        found += _to_publish(amendments)
    return found


def _to_review(user: User, amendments: QuerySet[Amendment]) -> Iterator[Waiting]:
    """The one that is due soonest comes first."""
    approvers = set(holders(Role.APPROVER))
    amendments = amendments.order_by(F("review_due").asc(nulls_last=True), "effective", "pk")
    for amendment in amendments.prefetch_related("reviewers", "editors"):
        named = amendment.reviewers.all()
        if user in who_is_asked(approvers.difference(amendment.editors.all()), named):
            yield Waiting(amendment, _("You are asked to review it") if user in named else _("Review it"))


def _covers_to_approve(user: User) -> Iterator[Waiting]:
    for circular in covers_waiting_for(user):
        subject = circular.heading or default_title(circular, [])
        action = _("Approve the edits of its cover")
        yield Waiting(circular.amendments.first(), action, circular.get_absolute_url(), subject)


def _prices_to_confirm(user: User) -> Iterator[Waiting]:
    for job in Job.objects.filter(task=ADJUST, state=Job.State.WAITING):
        for action in announced(key=job.arguments["action"]):
            doubts = course_of(action.key, action.terms, Snapshot(action.amendment.effective)).doubts
            if any(doubt.entered_by != user for doubt in doubts):
                yield Waiting(action.amendment, _("Confirm its prices"), action.get_absolute_url())


def _to_publish(amendments: QuerySet[Amendment]) -> Iterator[Waiting]:
    past = waiting_to_be_recorded()
    for circular in past:
        url = reverse("circulars") if len(past) > 1 else circular.get_absolute_url()
        yield Waiting(circular.amendments.first(), _("Record its past circular"), url)
    unpublished = amendments.filter(state=State.APPROVED, published_at=None).exclude(circulars__in=past)
    for amendment in unpublished.filter(effective__gte=clock.today()):
        url = reverse("amendment-circular", args=[amendment.reference])
        yield Waiting(amendment, _("Publish its circular"), url)
    for motion in unannounced_motions().filter(old_date__gte=clock.today()):
        action = (
            _("Publish the notice of its postponement")
            if motion.new_date
            else _("Publish the notice of its withdrawal")
        )
        yield Waiting(
            motion.amendment, action, reverse("notice", args=[motion.amendment.reference, motion.pk])
        )
