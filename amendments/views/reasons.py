"""Giving changes their own reason: one on its page, or several at once."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from amendments.drafting.reasons import FIELD, give_reason
from amendments.errors import Refusal
from amendments.forms import OwnReasonForm
from amendments.roles import Role, allow
from amendments.timeline.standing import standing
from amendments.views.amendments import in_reading_order
from amendments.web import Records, Request, WholeAmendment, amendment_for, if_unchanged, page_of, reported
from products.kinds import Kind


@allow(Role.EDITOR)
def reason(request: Request, reference: str, kind: Kind, key: str) -> HttpResponse:
    """The change's page holds the form. This page shows it again if it is refused."""
    amendment = amendment_for(request, reference)
    if request.method != "POST":
        return redirect("change", reference, kind, key)
    form = OwnReasonForm(request.POST)
    if form.is_valid():
        with reported(form), if_unchanged(request, Records(amendment, kind, [key], [FIELD])):
            give_reason(request.user, amendment, [(kind, key)], form.cleaned_data["reason"])
            messages.success(request, _("Saved."))
            return redirect("change", reference, kind, key)
    context = {"amendment": amendment, "kind": kind, "key": key, "reason_form": form}
    return render(request, "amendments/record/reason_page.html", context)


@allow(Role.EDITOR)
def reasons(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    if not amendment.is_open and request.method != "POST":
        return redirect(amendment)
    changes = {f"{each.kind.name} {each.key}": each for each in standing(amendment).differences}
    ticked = set(changes if "all" in request.POST else request.POST.getlist("change"))
    form = OwnReasonForm(request.POST or None)
    if form.is_valid():
        with reported(form), if_unchanged(request, WholeAmendment(amendment, ("draft.",))):
            if not ticked:
                raise Refusal(_("Tick at least one row first."))
            if not ticked <= changes.keys():
                raise Refusal(_("This change is no longer part of the amendment."))
            targets = [(changes[each].kind, changes[each].key) for each in ticked]
            count = give_reason(request.user, amendment, targets, form.cleaned_data["reason"])
            message = ngettext(
                "The reason of %(count)d change is saved.", "The reason of %(count)d changes is saved.", count
            )
            messages.success(request, message % {"count": count})
            return redirect(request.get_full_path())
    rows = [(f"{each.kind.name} {each.key}", each) for each in in_reading_order(changes.values())]
    context = {"amendment": amendment, "form": form, "page": page_of(request, rows, 200), "ticked": ticked}
    return render(request, "amendments/record/reasons.html", context)
