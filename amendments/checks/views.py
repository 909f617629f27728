from datetime import date

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from amendments.checks.alike import Alike, set_apart
from amendments.checks.finding import Finding
from amendments.checks.gate import acknowledge
from amendments.checks.models import Acknowledgement
from amendments.checks.running import check_rulebook
from amendments.roles import INSIDERS, allow
from amendments.timeline.standing import standing
from amendments.views.amendments import blocking
from amendments.web import Request, amendment_for, page_of, reported, viewed_date, words_sent
from amendments.workflow.outlook import checked
from products.editions import per_edition
from products.inputs import TextInput
from products.snapshot import Snapshot


class RemarkForm(forms.Form):
    remark = TextInput(label=gettext_lazy("Remark"), required=False, max_length=500)


@allow(*INSIDERS)
def rulebook_checks(request: Request) -> HttpResponse:
    findings, alike = _findings(viewed_date(request), get_language())
    is_one_group = False
    for number, group in enumerate(alike, 1):
        if request.GET.get("alike") == str(number):
            findings, is_one_group = group.findings, True
    context = {"page": page_of(request, findings), "alike": alike, "is_one_group": is_one_group}
    return render(request, "checks/rulebook.html", context)


@per_edition(8)
def _findings(day: date, worded_in: str | None) -> tuple[list[Finding], list[Alike]]:
    return set_apart(check_rulebook(Snapshot(day)))


@allow(*INSIDERS)
def amendment_checks(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    form = RemarkForm(request.POST or None)
    if form.is_valid():
        with reported(form):
            count = acknowledge(
                request.user, amendment, words_sent(request, "finding"), form.cleaned_data["remark"]
            )
            messages.success(request, _("Warnings acknowledged: %(count)d.") % {"count": count})
            return redirect(request.path)
    context = {
        "amendment": amendment,
        "tab": "checks",
        "form": form,
        "acknowledged": Acknowledgement.objects.filter(amendment=amendment).select_related("by"),
    }
    if amendment.is_open:
        found = checked(amendment)
        single, alike = set_apart(found.open_findings)
        context |= {"checked": found, "findings": single, "alike": alike}
        context |= blocking(amendment, standing(amendment))
    return render(request, "checks/tab.html", context)
