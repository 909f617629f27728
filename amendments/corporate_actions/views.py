from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from amendments.corporate_actions.announcing import announce_action, draft_action
from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.forms import EXCEPTIONAL
from amendments.corporate_actions.showing import show_action
from amendments.drafting.changes import fingerprint
from amendments.forms import AmendmentForm
from amendments.models import Amendment, Change, Job
from amendments.roles import STAFF, Role, allow
from amendments.timeline.history import unchanged
from amendments.timeline.standing import standing
from amendments.views.drafting import record_form
from amendments.views.records import facts_of
from amendments.web import Request, amendment_for, page_of, reported
from products import clock
from products.forms import RecordForm
from products.snapshot import Snapshot


@allow(*STAFF)
def actions(request: Request) -> HttpResponse:
    changes = Change.objects.filter(
        kind_name=ACTION.name, base__isnull=True, amendment__in=Amendment.objects.visible_to(request.user)
    )
    page = page_of(request, changes.select_related("amendment").order_by("-amendment__effective", "-pk"))
    jobs = Job.objects.filter(task="adjust", amendment__in=[each.amendment_id for each in page]).order_by(
        "pk"
    )
    latest = {job.arguments["action"]: job for job in jobs}
    return render(
        request,
        "corporate_actions/list.html",
        {"page": page, "rows": [(each, latest.get(each.key)) for each in page]},
    )


@allow(*STAFF)
def action(request: Request, reference: str, key: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    after = standing(amendment).after
    if not (terms := after.get(ACTION, key)):
        raise Http404
    context = {
        "amendment": amendment,
        "key": key,
        "title": ACTION.title(terms),
        "facts": facts_of(after, ACTION, terms),
        "shown": show_action(key, terms, after),
    }
    return render(request, "corporate_actions/detail.html", context)


@allow(Role.EDITOR)
def announce(request: Request) -> HttpResponse:
    form = record_form(request, unchanged(Snapshot(clock.today())), ACTION, None)
    details = AmendmentForm().fields
    form.fields |= {name: details[name] for name in ("effective", "reason", "retroactive_reason")}
    form.fields["effective"].label = _("Ex-date")
    form.initial["underlying"] = request.GET.get("underlying", "")
    if form.is_valid():
        data = form.cleaned_data
        with reported(form):
            amendment, key = announce_action(
                request.user, data["effective"], data["reason"], form.values, data["retroactive_reason"]
            )
            return redirect("action", amendment.reference, key)
    return _form_page(request, form, None)


@allow(Role.EDITOR)
def edit(request: Request, reference: str, key: str | None = None) -> HttpResponse:
    amendment = amendment_for(request, reference)
    form = record_form(request, standing(amendment), ACTION, key)
    if form.is_valid():
        with reported(form):
            seen = form.cleaned_data["seen"] if key else None
            return redirect(
                "action", reference, draft_action(request.user, amendment, form.values, key, seen)
            )
        form.data["seen"] = fingerprint(form.current)  # they have been told; the next save stands
    return _form_page(request, form, amendment)


def _form_page(request: Request, form: RecordForm, amendment: Amendment | None) -> HttpResponse:
    rare: list[forms.BoundField] = [
        form[name] for name in (*EXCEPTIONAL, "retroactive_reason") if name in form.fields
    ]
    context = {
        "draft": amendment,
        "form": form,
        "usual": [field for field in form.visible_fields() if field not in rare],
        "rare": rare,
        "rare_open": any(field.errors or field.value() for field in rare),
    }
    return render(request, "corporate_actions/form.html", context)
