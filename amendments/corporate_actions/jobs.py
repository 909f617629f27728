"""Applying an action on its ex-date."""

from django.utils.translation import gettext, override
from django.utils.translation import gettext_lazy as _
from simple_history.utils import bulk_create_with_history

from amendments.contracts.register import CONTRACTS, bring_up_to_date
from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.inputs import MissingPrice, cases
from amendments.corporate_actions.models import Adjustment
from amendments.corporate_actions.working import work_out
from amendments.errors import Refusal
from amendments.jobs.registry import Run, Wait, task
from amendments.log import describe, log
from amendments.models import Amendment, Job
from amendments.roles import Role
from amendments.workflow.notify import notify_role
from products.rules.figures import RuleError
from products.snapshot import Snapshot

describe({"job.alarm": _("Alarm: an adjustment is waiting")})


@task("adjust", _("Corporate action"), line=CONTRACTS)
@override("en")  # the working is stored in English and translated when it is shown
def adjust(run: Run) -> None:
    job, key = run.job, run.job.arguments["action"]
    assert job.amendment is not None
    snapshot = Snapshot(job.amendment.effective)
    terms = snapshot.records(ACTION)[key]
    if replacement := _replacement(job.amendment, terms["underlying"]):
        with run.finishing() as result:
            result.update(action=key, replaced_by=replacement.reference)
        return
    waiting = Job.objects.filter(task=job.task, state=Job.State.WAITING, due__lte=job.due).exclude(
        due=job.due, pk__gt=job.pk
    )
    if any(terms["underlying"] in each.arguments["shares"] for each in waiting):
        raise Wait(gettext("An earlier action on this share is still waiting, and this one builds on it."))
    try:
        concerned = cases(terms, snapshot)
        adjustments = [work_out(key, case) for case in concerned]
    except (MissingPrice, RuleError, Refusal) as lack:
        # Waiting, not failed: a mended input starts it again, and other shares are not held up.
        if job.error != str(lack):
            notify_role(log(None, "job.alarm", amendment=job.amendment, reason=str(lack)), Role.EDITOR)
        raise Wait(str(lack)) from None
    with run.finishing() as result:
        for adjustment in adjustments:
            adjustment.applied_by = job.user
        bulk_create_with_history(
            adjustments, Adjustment, default_user=job.user, default_change_reason=job.amendment.reference
        )
        bring_up_to_date(snapshot.on, [case.key for case in concerned], job.user, job.amendment.reference)
        result.update(action=key, factors={each.product: each.r for each in adjustments})


def _replacement(amendment: Amendment, share: str) -> Amendment | None:
    """An approved correction with an action on the same share takes the place of one not yet applied."""
    corrections = Amendment.objects.approved().filter(corrects=amendment)
    return corrections.filter(changes__kind_name=ACTION.name, changes__new__underlying=share).first()
