"""Ticking off and acknowledging beside a change: as JSON for the page's script, and as a plain form."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from amendments.checks.gate import ACKNOWLEDGERS, acknowledge
from amendments.errors import Refusal
from amendments.forms import AcknowledgingForm
from amendments.models import Amendment
from amendments.roles import Role, allow
from amendments.views.counts import finding_counts
from amendments.web import Request, amendment_for, announced, back_or, words_sent
from amendments.web.answers import answers_json, sent, unreadable
from amendments.workflow.outlook import checked
from amendments.workflow.read_marks import mark_read


@allow(Role.APPROVER)
@require_POST
def tick(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    if request.content_type == "application/json":
        return _tick_in_place(request, amendment)
    read, was_read = words_sent(request, "read"), words_sent(request, "was_read")
    with announced(request):
        if mark_read(request.user, amendment, read, was_read - read):
            messages.warning(request, _("What was edited after you opened the page is not ticked."))
    return back_or(request, amendment)


@answers_json
def _tick_in_place(request: Request, amendment: Amendment) -> dict[str, Any]:
    body = sent(request)
    lapsed = mark_read(request.user, amendment, _words(body, "read"), _words(body, "unread"))
    return {"lapsed": sorted(lapsed)}


@allow(*ACKNOWLEDGERS)
@require_POST
def acknowledge_warnings(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    if request.content_type == "application/json":
        return _acknowledge_in_place(request, amendment)
    with announced(request):
        count = _acknowledge(request, amendment, words_sent(request, "finding"), request.POST)
        messages.success(request, _("Warnings acknowledged: %(count)d.") % {"count": count})
    return back_or(request, amendment)


@answers_json
def _acknowledge_in_place(request: Request, amendment: Amendment) -> dict[str, Any]:
    body = sent(request)
    identities = _words(body, "finding")
    _acknowledge(request, amendment, identities, body)
    findings, said = checked(amendment), {}
    for note in findings.notes:
        if note.acknowledgement and note.finding.identity in identities:
            said[note.finding.identity] = render_to_string(
                "amendments/review/acknowledged.html", {"note": note}
            )
    tab = {"name": "checks", "counts": finding_counts(findings)}
    return {"acknowledged": said, "counts": render_to_string("amendments/review/counts.html", tab)}


def _acknowledge(request: Request, amendment: Amendment, identities: set[str], typed: Any) -> int:
    form = AcknowledgingForm(typed)
    if not form.is_valid():
        raise Refusal(*map(str, form.errors["remark"]))
    count = acknowledge(request.user, amendment, identities, form.cleaned_data["remark"])
    if not count and identities.isdisjoint(amendment.acknowledgements.values_list("finding", flat=True)):
        raise Refusal(_("This warning no longer holds as it stands here. Load the page again."))
    return count


def _words(body: dict[str, Any], name: str) -> set[str]:
    words = body.get(name, "")
    if not isinstance(words, str):
        raise unreadable()
    return set(words.split())
