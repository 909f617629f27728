"""Editing a provision's text in all languages, saved as it is typed, with its redline beside it."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from amendments.drafting.changes import fingerprint
from amendments.models import Amendment
from amendments.redlining.documents import section_of
from amendments.roles import Role, allow
from amendments.rulebook.cross_references.offer import may_alter_the_offer
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.models import Level
from amendments.rulebook.outline import Outline, Place
from amendments.rulebook.replacing import find_hits, replace_hits
from amendments.rulebook.views.forms import ReplaceForm
from amendments.rulebook.views.offer import accept, offered
from amendments.timeline.standing import Difference, standing
from amendments.views.drafting import record_form, save_record
from amendments.web import Records, Request, amendment_for, explained, reported
from products.attributes import Values
from products.languages import languages


def place_in_draft(amendment: Amendment, key: str, provision: Values) -> str:
    return reverse("draft-document", args=[amendment.reference, provision["document"]]) + f"?at={key}#p-{key}"


@allow(Role.EDITOR)
def open_in_text(request: Request, reference: str, key: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    provision = standing(amendment, only=[(PROVISION, key)]).after.get(PROVISION, key)
    return redirect(place_in_draft(amendment, key, provision) if provision else amendment)


@allow(Role.EDITOR)
def edit_provision(request: Request, reference: str, key: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    comparison = standing(amendment)
    form = record_form(request, comparison, PROVISION, key)
    assert form.current is not None
    is_annex = form.current["level"] == Level.ANNEX
    fixed = list(Place._fields)
    if not is_annex:
        fixed += ["table", "family"]
    for name in fixed:
        form.fields[name].disabled = True
    context: dict[str, Any] = {}
    shown, seen = form.current, form["seen"].value()
    back = place_in_draft(amendment, key, shown)
    if form.is_valid():
        shown = form.current | form.values
        context = save_record(request, amendment, form, key)
        if not form.errors and "update" in request.POST:
            accept(request, amendment)
            back = request.path  # opened anew, since the text in its fields has changed
        if not form.errors and ("done" in request.POST or "update" in request.POST or not request.htmx):
            if request.htmx:
                return HttpResponseClientRedirect(back, headers={"X-Saved": "yes"})
            return redirect(back)
        if not form.errors:
            seen = fingerprint(shown)
    form.initial["seen"] = seen
    if form.is_bound:
        form.data["seen"] = seen  # type: ignore[index]
    difference = Difference(PROVISION, key, comparison.before.get(PROVISION, key), shown).within(
        comparison.after
    )
    columns = []
    for code in languages():
        with translation.override(code):
            section = section_of(comparison, difference)
        columns.append((code, form[f"heading_{code}"], form[f"body_{code}"], section))
    if not request.htmx:
        context["offer"] = offered(amendment, comparison)
    elif not form.errors and may_alter_the_offer(form.current, shown, Outline.of(comparison.after)):
        context["offer"] = offered(amendment)
    drafted = comparison.of(PROVISION).get(key)
    context |= {
        "amendment": amendment,
        "key": key,
        "form": form,
        "title": difference.title,
        "columns": columns,
        "confirmed": request.POST.getlist("confirmed"),
        "is_annex": is_annex,
        "back": back,
        "conflicts": drafted and drafted.conflicts,
    }
    response = render(
        request, "rulebook/editor_saved.html" if request.htmx else "rulebook/editor.html", context
    )
    response["X-Saved"] = "no" if form.errors else "yes"
    return response


@allow(Role.EDITOR)
def replace(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    form = ReplaceForm(request.GET or None)
    hits, chosen = None, set(request.POST.getlist("hit"))
    if form.is_valid():
        if request.method == "POST" and not chosen:
            form.add_error(None, _("Tick at least one hit first."))
        elif chosen:
            shown = Records(amendment, PROVISION, {hit.partition(":")[0] for hit in chosen})
            with reported(form), explained(request, shown):
                replace_hits(request.user, amendment, form.search, form.cleaned_data["replacement"], chosen)
                messages.success(request, _("Hits replaced: %(count)d.") % {"count": len(chosen)})
                return redirect(amendment)
        hits = find_hits(standing(amendment).after, form.search)
    context = {"amendment": amendment, "form": form, "hits": hits, "chosen": chosen}
    return render(request, "rulebook/replace.html", context)
