"""Taking an approved amendment back to draft, while members do not know of it."""

from django.contrib.auth.models import User
from django.db.models import F
from django.utils.translation import gettext as _

from amendments.circulars.publishing import publishing_job
from amendments.contracts.impact import affected_products
from amendments.contracts.scheduling import jobs_of_its_day, reschedule, unfinished_jobs
from amendments.corporate_actions.models import Adjustment
from amendments.errors import Refusal
from amendments.jobs.queue import schedule
from amendments.log import log
from amendments.models import Amendment, FormerApproval, FormerChange, Job, Motion, State
from amendments.seals import seal
from amendments.timeline.planning import Plan, plan_withdrawal
from amendments.timeline.standing import standing
from amendments.timeline.writing import write_versions
from amendments.workflow.notify import notify_editors, notify_people
from amendments.workflow.review import approvals
from products import clock
from products.declarations import ADJUSTMENT_RULES, STRIKE_BAND, STRIKE_RULES


def checked_plan(amendment: Amendment) -> Plan:
    """Every check of taking back. Nothing is written before they have all passed."""
    if amendment.state != State.APPROVED:
        raise Refusal(_("Only an approved amendment can be taken back to draft."))
    if amendment.published_at:
        raise Refusal(_("Members know of this amendment already. Withdraw or correct it instead."))
    for circular in amendment.circulars.all():
        if (job := publishing_job(circular)) and job.state in (Job.State.DUE, Job.State.RUNNING):
            raise Refusal(_("Its circular is being published. Withdraw or correct it afterwards."))
    _require_nothing_applied(amendment)
    plan = plan_withdrawal(amendment)
    named = [each for each in plan.obstacles if each.other] or plan.obstacles
    reasons = [obstacle.message for obstacle in named]
    for correction in amendment.corrected_by.filter(state=State.APPROVED):
        reasons.append(_("%(reference)s corrects it.") % {"reference": correction.reference})
    if reasons:
        lead = _(
            "This is not possible while other amendments build on it. Take back or withdraw those first."
        )
        raise Refusal(lead, *reasons)
    return plan


def _require_nothing_applied(amendment: Amendment) -> None:
    jobs = jobs_of_its_day(amendment)
    if jobs.filter(state=Job.State.RUNNING).exists():
        raise Refusal(_("A job is putting this amendment into effect right now. Try again in a moment."))
    if jobs.filter(task="adjust", state=Job.State.DONE).exists():
        raise Refusal(_("Its corporate action has been applied. Correct it by a new one instead."))
    since = Adjustment.objects.filter(ex_date__gte=amendment.effective)
    if not (adjusted := set(since.values_list("product", flat=True))):
        return
    comparison = standing(amendment)
    if not any(comparison.of(kind) for kind in (ADJUSTMENT_RULES, STRIKE_RULES, STRIKE_BAND)):
        adjusted &= set(affected_products(comparison))
    if adjusted:
        message = _("%(product)s has been adjusted while this amendment was in force. Correct it instead.")
        raise Refusal(message % {"product": min(adjusted).partition(":")[2]})


def take_back(user: User, motion: Motion) -> None:
    """Carries out the motion. Call with the rulebook lock and the amendment's row held."""
    amendment = motion.amendment
    list(unfinished_jobs(amendment).select_for_update())  # so that no worker starts one after the checks
    plan = checked_plan(amendment)
    products = [] if amendment.is_pending else affected_products(standing(amendment))
    approvers = [review.reviewer for review in approvals(amendment)]
    former = _keep_as_approved(amendment)
    amendment.state, amendment.sequence, amendment.approved_at = State.DRAFT, None, None
    amendment.revision += 1  # voids the approvals
    amendment.review_due = None  # that review has taken place
    amendment.save_as(user, "taken back")
    write_versions(plan.timelines, user, f"{amendment.reference} taken back: {motion.reason}")
    event = log(user, "motion.taken_back", amendment=amendment, reason=motion.reason)
    seal(amendment, "taken_back", [motion.proposed_by.username, user.username])
    amendment.seals.filter(former=None).update(former=former)
    reschedule(user, amendment)
    if products:
        schedule(
            "relist",
            f"{amendment.reference} taken back:{motion.pk}",
            user=user,
            subject=str(amendment),
            amendment=amendment,
            arguments={"products": products, "day": str(clock.today())},
        )
    notify_editors(event)
    notify_people(event, [motion.proposed_by, *approvers])


def _keep_as_approved(amendment: Amendment) -> FormerApproval:
    former = amendment.former_approvals.create(
        revision=amendment.revision,
        approved_at=amendment.approved_at,
        title=amendment.title,
        reason=amendment.reason,
        retroactive_reason=amendment.retroactive_reason,
    )
    former.corrects.set(amendment.corrects.all())
    kept = []
    for change in amendment.changes.values("kind_name", "key", "base", "new", "reason", place=F("pk")):
        kept.append(FormerChange(approval=former, **change))
    FormerChange.objects.bulk_create(kept, batch_size=500)
    for file in amendment.files.all():
        former.files.create(**file.copied_fields())
    return former
