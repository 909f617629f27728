"""Submitting, reviewing, postponing, withdrawing and taking back."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from amendments.checks.gate import acknowledge, open_findings
from amendments.circulars.covers import circular_of, edit_stamp
from amendments.circulars.views.circulars import cover_for_review
from amendments.forms import MotionForm, ReviewForm
from amendments.models import Amendment, Motion, State
from amendments.roles import Role, allow
from amendments.timeline.standing import standing
from amendments.views.redlines import to_read
from amendments.views.submitting import SUBMITTED
from amendments.web import (
    Request,
    WholeAmendment,
    amendment_for,
    announced,
    if_unchanged,
    refuse_if_changed,
    reported,
    words_sent,
)
from amendments.web.stale import changes_after, current_mark
from amendments.workflow import motions
from amendments.workflow.readiness import readiness
from amendments.workflow.review import approvals, approve, return_to_editors, why_not_reviewer
from amendments.workflow.submit import submit

# Not an acknowledgement, which the page itself may have made since it was opened.
_OUTDATE_SUBMITTING = ("draft.", "motion.", "review.submitted", "review.returned", "review.approved")


@allow(Role.EDITOR)
@require_POST
def submit_for_review(request: Request, reference: str) -> HttpResponse:
    """A bare POST submits. With the `step` "check" it does so only if the preview has nothing to say."""
    amendment = amendment_for(request, reference)
    step = request.POST.get("step")
    if step == "check" and amendment.state == State.DRAFT and not readiness(request.user, amendment).is_clear:
        return redirect("before-submitting", reference)
    said = str(SUBMITTED)
    if step == "check" and not amendment.reviewers.exists():  # the preview would have offered to name some
        said += " " + _(
            "All approvers are asked. You can still name reviewers or a due date under “Edit details”."
        )
    with (
        announced(request, said),
        if_unchanged(request, WholeAmendment(amendment, _OUTDATE_SUBMITTING)),
    ):
        submit(request.user, amendment)
    if amendment.state == State.REVIEW and open_findings(amendment, standing(amendment)):
        return redirect("amendment-checks", reference)
    return redirect(amendment)


@allow(Role.APPROVER)
def review(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    form = ReviewForm(request.POST.copy() or None, initial={"revision": amendment.revision})
    edits = WholeAmendment(amendment, ("draft.",))
    if form.is_valid():
        revision, reason = form.cleaned_data["revision"], form.cleaned_data["reason"]
        with reported(form):
            refuse_if_changed(request, edits)
            if request.POST.get("verdict") == "approve":
                with transaction.atomic():
                    if ticked := words_sent(request, "finding"):
                        acknowledge(request.user, amendment, ticked, reason)
                    approve(request.user, amendment, revision, reason, request.POST.get("cover"))
                done = amendment.state == State.APPROVED
                messages.success(
                    request, _("Approved.") if done else _("Your approval is recorded. It needs another.")
                )
            else:
                return_to_editors(request.user, amendment, reason, revision)
                messages.success(request, _("Returned to its editors."))
            return redirect(amendment)
        amendment.refresh_from_db()
        form.data["revision"] = amendment.revision  # the page now shows this one
    read = to_read(request, amendment, reviewing=True)
    context = {
        "amendment": amendment,
        "tab": "review",
        "form": form,
        "barred": why_not_reviewer(request.user, amendment),
        "comments": amendment.comments.filter(resolved_at=None).select_related("author", "amendment"),
        "declined": amendment.comments.declined_of(request.user),
        "given": approvals(amendment).count(),
        "needed": settings.PORTAL_APPROVALS,
        **read,
        **_cover(amendment, read),
    }
    if "page" in read:
        # Each page is of the present revision, so the verdict's own guard misses edits between two pages.
        begun = context["begun"] = request.GET.get("begun") or current_mark()
        context["edited_meanwhile"] = changes_after(begun, edits)
    if "margins" in read:
        context["findings"] = read["margins"].checked.open_findings
    return render(request, "amendments/review.html", context)


def _cover(amendment: Amendment, read: dict[str, Any]) -> dict[str, Any]:
    """It stands under the changes, so on the last page if there are several."""
    if read.get("is_opening"):
        return {}
    if "page" not in read or not read["page"].has_next():
        return cover_for_review(amendment)
    circular, amendments = circular_of(amendment)
    if circular.published_at:
        return {}
    return {"edit_stamp": edit_stamp(circular, amendments), "cover_follows": True}


@allow(*motions.PROPOSERS)
def propose(request: Request, reference: str, aim: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    form = MotionForm(request.POST or None)
    if aim != Motion.Aim.POSTPONE:
        del form.fields["new_date"]
    if form.is_valid():
        with reported(form):
            refuse_if_changed(request, WholeAmendment(amendment))
            operation = motions.propose_taking_back if aim == Motion.Aim.TAKE_BACK else motions.propose
            operation(request.user, amendment, **form.cleaned_data)
            messages.success(request, _("Proposed. It takes hold once another approver confirms it."))
            return redirect(amendment)
    possible = amendment.is_unpublished if aim == Motion.Aim.TAKE_BACK else amendment.is_pending
    dependents = motions.plan_motion(amendment, None).dependents if possible else []
    context = {"amendment": amendment, "form": form, "aim": aim, "dependents": dependents}
    return render(request, "amendments/motion_form.html", context)


@allow(*motions.PROPOSERS)
@require_POST
def decide(request: Request, reference: str, pk: int) -> HttpResponse:
    motion = get_object_or_404(amendment_for(request, reference).motions, pk=pk)
    if request.POST.get("verdict") == "confirm":
        with announced(request, _("Confirmed.")):
            motions.confirm(request.user, motion)
    else:
        with announced(request, _("Declined. The amendment stands as approved.")):
            motions.decline(request.user, motion)
    return redirect(motion.amendment)
