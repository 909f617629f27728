"""Writing the log. An app names its actions with `describe`, and the audit pages print those words."""

from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from amendments.models import Amendment, Event

ACTIONS: dict[str, StrOrPromise] = {}


def describe(actions: dict[str, StrOrPromise]) -> None:
    ACTIONS.update(actions)


def log(
    actor: User | None,
    action: str,
    subject: str = "",
    *,
    amendment: Amendment | None = None,
    kind_name: str = "",
    key: str = "",
    **detail: Any,
) -> Event:
    return Event.objects.create(
        actor=actor,
        action=action,
        subject=subject or (amendment.title if amendment else ""),
        amendment=amendment,
        kind_name=kind_name,
        key=key,
        detail=detail,
    )


describe(
    {
        "draft.started": _("Started the amendment"),
        "draft.described": _("Changed title, reason or date"),
        "draft.added": _("Drafted an addition"),
        "draft.changed": _("Drafted a change"),
        "draft.ended": _("Drafted a removal"),
        "draft.dropped": _("Dropped a change"),
        "draft.discarded": _("Discarded the draft"),
        "draft.reversed": _("Drafted a reversal"),
        "draft.copied": _("Copied from another amendment"),
        "comment.added": _("Commented"),
        "comment.suggested": _("Suggested wording"),
        "comment.replied": _("Replied to a comment"),
        "comment.accepted": _("Accepted suggested wording"),
        "comment.declined": _("Declined suggested wording"),
        "comment.taken": _("Approved with suggested wording"),
        "comment.imported": _("Imported a comment from Word"),
        "comment.reply_imported": _("Imported a reply from Word"),
        "comment.done_in_word": _("Imported a comment as resolved in Word"),
        "comment.reopened": _("Reopened a comment"),
        "comment.resolved": _("Resolved a comment"),
        "review.submitted": _("Submitted for review"),
        "review.voided": _("Edited during review, which voided it"),
        "review.returned": _("Returned"),
        "review.approved": _("Approved"),
        "motion.proposed": _("Proposed a postponement or withdrawal"),
        "motion.declined": _("Declined a postponement or withdrawal"),
        "motion.postponed": _("Confirmed the postponement"),
        "motion.withdrawn": _("Confirmed the withdrawal"),
        "motion.take_back_proposed": _("Proposed taking it back to draft"),
        "motion.take_back_declined": _("Declined taking it back to draft"),
        "motion.taken_back": _("Took it back to draft"),
        "job.done": _("Job done"),
        "job.waiting": _("Job waiting"),
        "job.failed": _("Job failed"),
        "job.retried": _("Retried a job"),
    }
)
