"""The page before submitting, which shows what would block approval."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.checks.gate import acknowledge
from amendments.forms import AcknowledgingForm
from amendments.models import State
from amendments.roles import Role, allow
from amendments.views.reviewers import reviewers_form, save_reviewers
from amendments.web import Request, WholeAmendment, amendment_for, if_unchanged, reported, words_sent
from amendments.workflow.readiness import readiness
from amendments.workflow.submit import submit

SUBMITTED = gettext_lazy("Submitted. An approver who has not edited it can now review it.")


@allow(Role.EDITOR)
def before_submitting(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    if amendment.state != State.DRAFT:
        message = _("Only a draft can be submitted, and this amendment is none (%(state)s).")
        messages.info(request, message % {"state": amendment.status_label})
        return redirect(amendment)
    form, ticked = AcknowledgingForm(request.POST or None), words_sent(request, "finding")
    reviewers = reviewers_form(request, amendment, editing=True)
    if form.is_valid():
        with reported(form):
            with if_unchanged(request, WholeAmendment(amendment, ("draft.",))):
                save_reviewers(request, amendment, reviewers)
                if ticked:
                    acknowledge(request.user, amendment, ticked, form.cleaned_data["remark"])
                submit(request.user, amendment)
            messages.success(request, str(SUBMITTED))
            return redirect(amendment)
        amendment.refresh_from_db()
    found = readiness(request.user, amendment)
    warnings = [point.finding for point in found.warnings] + [group.identities for group in found.alike]
    context = {
        "amendment": amendment,
        "form": form,
        "reviewers_form": reviewers,
        "readiness": found,
        "ticked": ticked,
        "all_warnings": " ".join(warnings),
    }
    return render(request, "amendments/submit.html", context)
