"""Editing records of any kind within a draft."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from amendments.drafting.changes import drop_changes, fingerprint, put_changes
from amendments.drafting.records import change_many, end_records
from amendments.errors import Overtaken
from amendments.forms import BulkForm
from amendments.grid.groups import fill_from_the_group, group_offers
from amendments.grid.sections import sections_of
from amendments.grid.views.lists import list_page, list_url
from amendments.listing import Listing, Selection
from amendments.models import Amendment, Event
from amendments.redlining.records import record_redline
from amendments.roles import Role, allow
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import Comparison, Difference, standing
from amendments.views.dropped import say_what_went_along, say_with_undo
from amendments.web import Records, Request, amendment_for, announced, if_unchanged, reported
from amendments.web.stale import changes_since, renew_mark
from products.attributes import Values
from products.declarations import PRODUCT
from products.forms import RecordForm
from products.kinds import Kind
from products.latest_names import latest_title


@allow(Role.EDITOR)
def draft_records(request: Request, reference: str, kind: Kind) -> HttpResponse:
    amendment = amendment_for(request, reference)
    if not amendment.is_open:
        return redirect(amendment)
    if kind is PROVISION:
        return redirect("draft-rulebook", reference)
    return list_page(request, amendment, kind)


def _last_known(comparison: Comparison, kind: Kind, key: str) -> Values | None:
    if in_force := comparison.before.get(kind, key):
        return in_force
    removal = Event.objects.filter(kind_name=kind.name, key=key, action="draft.dropped").first()
    if removal is None:
        return None
    values = {name: old for name, (old, _new) in removal.detail["fields"].items()}
    if "markup" in removal.detail:
        values["markup"] = removal.detail["markup"]
    return kind.tidied(kind.complete(values))


def record_form(request: Request, comparison: Comparison, kind: Kind, key: str | None) -> RecordForm:
    kind = comparison.after.shaped(kind)
    if not kind.columns:  # no such own table
        raise Http404
    current = comparison.after.get(kind, key) if key else None
    if key and not current:
        # Someone removed it while this form was open: the save is refused, and the form keeps its text.
        current = _last_known(comparison, kind, key) if request.POST else None
        if current is None:
            raise Http404
    initial = {}
    if not key:  # a new record starts with the values that the list was filtered by
        initial["initial"] = {field: request.GET[field] for field in kind.filters if field in request.GET}
    posted = request.POST.copy()
    if kind == PRODUCT and not key:
        fill_from_the_group(comparison.after, posted or initial["initial"])
    form = kind.form(posted or None, kind=kind, snapshot=comparison.after, current=current, **initial)
    form.fields["seen"] = forms.CharField(
        widget=forms.HiddenInput, required=False, initial=fingerprint(current)
    )
    return form


def save_record(request: Request, amendment: Amendment, form: RecordForm, key: str | None) -> dict[str, Any]:
    """Saves a valid form. If someone else saved first, returns the context that shows both versions."""
    kind, values = form.kind, form.values
    target = kind, key or kind.key_for(values)
    with reported(form):
        try:
            seen = {target: request.POST.get("replacing") or form.cleaned_data["seen"]}
            put_changes(request.user, amendment, {target: (form.current or {}) | values}, seen=seen)
            renew_mark(request)  # the editor stays open, and has seen its own save
        except Overtaken:
            now = standing(amendment, only=[target])
            theirs = now.after.get(*target)
            form.add_error(
                None, _("This is not saved, and nothing you typed is lost. Compare the two versions below.")
            )
            return {
                "overtaken": record_redline(now, Difference(*target, theirs, values)),
                "changes": changes_since(request, Records(amendment, kind, [target[1]])),
                "overtaken_by": now.differences[0].change if now.differences else None,
                "their_version": fingerprint(theirs),
            }
    return {}


@allow(Role.EDITOR)
def edit_record(request: Request, reference: str, kind: Kind, key: str | None = None) -> HttpResponse:
    amendment = amendment_for(request, reference)
    if kind is PROVISION and not key:
        return redirect("draft-rulebook", reference)
    if kind.editor:
        return redirect(kind.editor, *filter(None, (reference, key)))
    form = record_form(request, standing(amendment), kind, key)
    context: dict[str, Any] = {}
    if form.is_valid():
        context = save_record(request, amendment, form, key)
        if not form.errors:
            messages.success(
                request, _("Saved in the draft: %(title)s") % {"title": latest_title(form.kind, form.values)}
            )
            return redirect(list_url(request, amendment, kind))
        if context:  # they have been told, so the next save stands
            form.data["seen"] = context["their_version"]  # type: ignore[index]
            renew_mark(request)
    context |= {
        "amendment": amendment,
        "kind": kind,
        "key": key,
        "form": form,
        "sections": sections_of(form),
        "groups": group_offers(form.snapshot) if kind == PRODUCT else [],
        "title": form.snapshot.title(form.kind, form.current) if form.current else "",
        "back": list_url(request, amendment, kind),
    }
    return render(request, "amendments/drafting/form.html", context)


@allow(Role.EDITOR)
def edit_many(request: Request, reference: str, kind: Kind) -> HttpResponse:
    amendment = amendment_for(request, reference)
    comparison, back = standing(amendment), list_url(request, amendment, kind)
    kind = comparison.after.shaped(kind)
    if request.method != "POST":  # as after switching the language on this page
        return redirect(back)
    keys = request.POST.getlist("key")
    if "all" in request.POST:
        matching = Listing(kind, comparison, Selection.read(kind, request.GET)).keys()
        ended = {key for key, each in comparison.of(kind).items() if not each.new}
        keys = [key for key in matching if key not in ended or request.POST.get("action") == "drop"]
    if not keys or kind is PROVISION:
        messages.error(request, _("Tick at least one row first."))
        return redirect(back)
    if (action := request.POST.get("action")) in ("end", "drop"):
        with announced(request), if_unchanged(request, Records(amendment, kind, set(keys))):
            if action == "end":
                count = end_records(request.user, amendment, kind, keys)
            else:
                count = drop_changes(request.user, amendment, [(kind, key) for key in keys])
            _say_changed(request, amendment, count)
            say_what_went_along(request, amendment, count, kind, keys)
        return redirect(back)
    form = BulkForm(request.POST if action == "apply" else None, kind=kind)
    inputs = kind.form(kind=kind, snapshot=comparison.after).fields
    chosen = request.POST.get("field", "")
    for name, _label in form.fields["field"].choices:  # type: ignore[attr-defined]
        form.fields[name] = inputs[name]
        inputs[name].required = False
        inputs[name].disabled = action == "apply" and name != chosen
    if form.is_valid():
        with reported(form), if_unchanged(request, Records(amendment, kind, set(keys), [chosen])):
            _say_changed(
                request,
                amendment,
                change_many(request.user, amendment, kind, keys, chosen, form[chosen].data),
            )
            return redirect(back)
    for field in form.fields.values():
        field.disabled = False
    comparison.after.prefetch(kind, keys[:40])
    titles = []
    for key in keys[:40]:
        if values := comparison.after.get(kind, key):
            titles.append(latest_title(kind, values))
    context = {
        "amendment": amendment,
        "kind": kind,
        "form": form,
        "keys": keys,
        "titles": titles,
        "back": back,
    }
    return render(request, "amendments/drafting/bulk.html", context)


def _say_changed(request: Request, amendment: Amendment, count: int) -> None:
    message = ngettext(
        "%(count)d record changed in the draft.", "%(count)d records changed in the draft.", count
    )
    say_with_undo(request, amendment, message % {"count": count}, count)
