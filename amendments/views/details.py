"""Starting an amendment, and changing what it is called, why it is made and when."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from amendments.drafting.reverse import draft_reversal
from amendments.drafting.start import describe_amendment, details_of, discard_amendment, start_amendment
from amendments.forms import AmendmentForm
from amendments.roles import Role, allow
from amendments.seals import digest_of
from amendments.views.reviewers import reviewers_form, save_reviewers
from amendments.web import (
    Request,
    WholeAmendment,
    amendment_for,
    announced,
    explained,
    if_unchanged,
    reported,
)
from amendments.workflow.copying import copy_amendment
from products import clock


@allow(Role.EDITOR)
def start(request: Request) -> HttpResponse:
    form = AmendmentForm(request.POST or None, initial={"corrects": request.GET.get("corrects", "")})
    reviewers = reviewers_form(request, None, editing=True)
    if form.is_valid():
        with reported(form), transaction.atomic():
            del form.cleaned_data["seen"]
            amendment = start_amendment(request.user, **form.cleaned_data)
            save_reviewers(request, amendment, reviewers)
            return redirect(amendment)
    return render(request, "amendments/details_form.html", {"form": form, "reviewers_form": reviewers})


@allow(Role.EDITOR)
def describe(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    details = details_of(amendment)
    seen = digest_of(details)
    initial = details | {"corrects": " ".join(details["corrects"]), "seen": seen}
    form = AmendmentForm(request.POST.copy() or None, initial=initial)
    reviewers = reviewers_form(request, amendment)
    if form.is_valid():
        described = WholeAmendment(amendment, ("draft.described",))
        with reported(form), explained(request, described), transaction.atomic():
            describe_amendment(request.user, amendment, **form.cleaned_data)
            save_reviewers(request, amendment, reviewers)
            return redirect(amendment)
        form.data["seen"] = seen  # the user has been warned, so saving again overwrites
        amendment.refresh_from_db()
    context = {"form": form, "reviewers_form": reviewers, "amendment": amendment}
    return render(request, "amendments/details_form.html", context)


@allow(Role.EDITOR)
def discard(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    if request.method != "POST":
        return render(request, "amendments/discard.html", {"amendment": amendment})
    with announced(request, _("The draft is discarded.")), if_unchanged(request, WholeAmendment(amendment)):
        discard_amendment(request.user, amendment)
    return redirect(request.path if amendment.is_open else amendment)


@allow(Role.EDITOR)
@require_POST
def reverse(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    with announced(request):
        amendment = draft_reversal(request.user, amendment)
        messages.success(request, _("The reversal is drafted. Check its date and reason, then submit it."))
    return redirect(amendment)


@allow(Role.EDITOR)
@require_POST
def copy(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    with announced(request):
        amendment = copy_amendment(request.user, amendment)
        messages.success(request, _("Copied to a new draft. Check it, then submit it."))
        if amendment.effective < clock.today():
            warning = _(
                "Its effective date, %(day)s, has passed. Move it, or say why it applies retroactively."
            )
            messages.warning(request, warning % {"day": date_format(amendment.effective)})
            return redirect("describe", amendment.reference)
    return redirect(amendment)
