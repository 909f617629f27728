"""An approver's verdict. The last approval needed writes the versions, dated ahead."""

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from amendments import locks
from amendments.checks.gate import require_passed
from amendments.circulars.covers import circular_of
from amendments.circulars.edits import accept_edits
from amendments.contracts.scheduling import reschedule
from amendments.corporate_actions.announcing import require_sound
from amendments.drafting.editing import lock
from amendments.drafting.start import check_details
from amendments.drafting.suggestions import record_wording_taken
from amendments.errors import Refusal
from amendments.log import log
from amendments.models import Amendment, Change, Review, State
from amendments.roles import Role, require
from amendments.seals import seal
from amendments.timeline.planning import Plan, next_sequence, plan_approval
from amendments.timeline.standing import Comparison, standing
from amendments.timeline.writing import write_versions
from amendments.workflow.notify import notify_editors
from amendments.workflow.reviewed import keep_as_reviewed
from products import clock


def approvals(amendment: Amendment) -> QuerySet[Review]:
    """The approvals that count: those of the present revision."""
    return amendment.reviews.filter(revision=amendment.revision, verdict=Review.Verdict.APPROVED)


def why_not_reviewer(user: User, amendment: Amendment) -> str:
    if amendment.state != State.REVIEW:
        return _("This amendment is not in review (%(state)s).") % {"state": amendment.status_label}
    if amendment.editors.filter(pk=user.pk).exists():
        return _("You edited this amendment, so someone else must review it.")
    if approvals(amendment).filter(reviewer=user).exists():
        return _("You have approved this amendment already. It needs another person.")
    return ""


@transaction.atomic
def approve(
    user: User, amendment: Amendment, revision: int | None = None, remark: str = "", cover: str | None = None
) -> None:
    """`revision` is the one the approver read; by default that of the object passed in.

    `cover` is the `edit_stamp` of the circular's cover that they read; by default the present one.
    """
    revision = amendment.revision if revision is None else revision
    locks.hold(locks.RULEBOOK)
    _begin_review(user, amendment, revision)
    comparison = standing(amendment)
    plan = _checked_plan(amendment, comparison)
    locks.hold("circulars")
    accept_edits(user, *circular_of(amendment), cover)
    review = amendment.reviews.create(
        revision=revision, reviewer=user, verdict=Review.Verdict.APPROVED, reason=remark
    )
    event = log(user, "review.approved", amendment=amendment, reason=remark)
    approvers = list(approvals(amendment).values_list("reviewer__username", flat=True))
    if len(approvers) >= settings.PORTAL_APPROVALS:
        record_wording_taken(user, amendment)
        _enact(user, amendment, comparison, plan)
        seal(amendment, "approved", approvers)
        reschedule(user, amendment)
        notify_editors(event)
    else:
        keep_as_reviewed(review, comparison)


@transaction.atomic
def return_to_editors(user: User, amendment: Amendment, reason: str, revision: int | None = None) -> None:
    _begin_review(user, amendment, amendment.revision if revision is None else revision)
    if not reason.strip():
        raise Refusal(_("Say why you return it, so that the editors know what to mend."))
    review = amendment.reviews.create(
        revision=amendment.revision, reviewer=user, verdict=Review.Verdict.RETURNED, reason=reason
    )
    keep_as_reviewed(review, standing(amendment))
    amendment.state = State.DRAFT
    amendment.revision += 1  # voids the approvals that others gave
    amendment.save_as(user, "returned")
    notify_editors(log(user, "review.returned", amendment=amendment, reason=reason))


def _begin_review(user: User, amendment: Amendment, revision: int) -> None:
    require(user, Role.APPROVER)
    lock(amendment)
    if reason := why_not_reviewer(user, amendment):
        raise Refusal(reason)
    if revision != amendment.revision:
        raise Refusal(_("The amendment was edited after you opened it. Read it again before you decide."))


def _checked_plan(amendment: Amendment, comparison: Comparison) -> Plan:
    """Every check of an approval. Nothing is written before they have all passed."""
    check_details(amendment)
    if corrected := amendment.corrects.filter(sequence=None).first():
        message = _(
            "It corrects %(reference)s, which is no longer approved. Remove that under “Edit details”."
        )
        raise Refusal(message % {"reference": corrected.reference})
    plan = plan_approval(amendment, comparison)
    if plan.obstacles:
        raise Refusal(*(obstacle.message for obstacle in plan.obstacles))
    if not plan.timelines:
        raise Refusal(_("The rulebook already says all that this amendment would change."))
    require_passed(amendment, comparison)
    require_sound(comparison)
    return plan


def _enact(user: User, amendment: Amendment, comparison: Comparison, plan: Plan) -> None:
    # What is sealed is the redline as approved: each change against the rulebook of this moment.
    for each in comparison.differences:
        if each.change and each.old == each.new:
            each.change.delete()
        elif each.change and (each.change.base, each.change.new) != (each.old, each.new):
            Change.objects.filter(pk=each.change.pk).update(base=each.old, new=each.new)
    amendment.state, amendment.sequence, amendment.approved_at = State.APPROVED, next_sequence(), clock.now()
    amendment.save_as(user, "approved")
    write_versions(plan.timelines, user, f"{amendment.reference} approved: {amendment.title}")
