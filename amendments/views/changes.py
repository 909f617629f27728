"""One change: its redline, its comments, and its conflict if it has one."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from amendments.drafting.changes import drop_changes
from amendments.drafting.comments import COMMENTERS, add_comment, resolve_comment
from amendments.drafting.resolve import conflict_fingerprint, resolve_conflict
from amendments.editor.fields import RuleTextArea, take_up_documents
from amendments.forms import CommentForm, OwnReasonForm
from amendments.models import Comment
from amendments.redlining.records import record_redline
from amendments.roles import INSIDERS, STAFF, Role, allow, has_role
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.merging import WHOLE
from amendments.timeline.overlaps import Overlap
from amendments.timeline.standing import Comparison, Difference, standing, standing_of
from amendments.views.amendments import blocking
from amendments.views.dropped import say_what_went_along, say_with_undo
from amendments.web import (
    Records,
    Request,
    amendment_for,
    announced,
    explained,
    if_unchanged,
    refuse_if_changed,
    reported,
)
from products.kinds import Kind


@allow(*STAFF)
def change(request: Request, reference: str, kind: Kind, key: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    comparison = standing_of(amendment, amendment.changes.filter(kind_name=kind.name, key=key))
    difference = comparison.of(kind).get(key)
    comments = amendment.comments.filter(kind_name=kind.name, key=key).with_people()
    if not has_role(request.user, *INSIDERS):
        comments = comments.none()
    if not (difference or comments):
        refuse_if_changed(request, Records(amendment, kind, [key]))
        if comparison.before.get(kind, key):  # a check may point here at a record that the draft leaves alone
            return redirect(reverse("record", args=[kind, key]) + f"?on={amendment.effective}")
        raise Http404
    form = CommentForm(request.POST or None)
    if form.is_valid():
        with reported(form):
            add_comment(request.user, amendment, kind, key, form.cleaned_data["text"])
            return redirect(request.path)
    own_reason = difference.change.reason if difference and difference.change else ""
    context = {
        "amendment": amendment,
        "kind": kind,
        "key": key,
        "difference": difference,
        "marks": difference and record_redline(comparison, difference, whole=True),
        "unchanged": _unchanged_text(comparison, kind, key, comments),
        "comments": comments,
        "form": form,
        "reason_form": OwnReasonForm(initial={"reason": own_reason}),
        "own_reason": own_reason,
        "may_see_drafts": has_role(request.user, *INSIDERS),
        "may_comment": has_role(request.user, *COMMENTERS),
    }
    return render(request, "amendments/change.html", context)


def _unchanged_text(
    comparison: Comparison, kind: Kind, key: str, comments: Iterable[Comment]
) -> dict[str, Any]:
    """The headings and texts that the draft leaves alone, since their words may be commented on too."""
    old, new = comparison.before.get(kind, key), comparison.after.get(kind, key)
    if not (old and new):
        return {}
    names = [
        name
        for name, each in kind.attributes.items()
        if each.language and new[name] and old[name] == new[name]
    ]
    if not names:
        return {}
    marks = record_redline(comparison, Difference(kind, key, old, new), names, whole=True)
    # One from Word may be on a provision that the draft never changed, without being on its words.
    return {"marks": marks, "is_commented": any(each.field in names or each.word_author for each in comments)}


@allow(*COMMENTERS)
@require_POST
def resolve_remark(request: Request, reference: str, pk: int) -> HttpResponse:
    comment = get_object_or_404(amendment_for(request, reference).comments, pk=pk)
    resolve_comment(request.user, comment)
    return redirect(comment)


@allow(Role.EDITOR)
@require_POST
def drop(request: Request, reference: str, kind: Kind, key: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    shown = Records(amendment, kind, [key])
    with announced(request), if_unchanged(request, shown):
        count = drop_changes(request.user, amendment, [(kind, key)])
        say_with_undo(request, amendment, _("The change is dropped from the draft."), count)
        say_what_went_along(request, amendment, count, kind, [key])
    return redirect(amendment)


@allow(*INSIDERS)
def conflicts(request: Request, reference: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    comparison = standing(amendment)
    found = blocking(amendment, comparison)
    context = {
        "amendment": amendment,
        "tab": "conflicts",
        "obstacles": found.get("obstacles"),
        "sides": [(overlap, _sides(comparison, overlap)) for overlap in found.get("overlaps", [])[:100]],
    }
    return render(request, "amendments/conflicts.html", context)


@allow(Role.EDITOR)
def resolve(request: Request, reference: str, kind: Kind, key: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    comparison = standing(amendment)
    shown = Records(amendment, kind, [key])
    found = blocking(amendment, comparison).get("overlaps", [])
    for overlap in found:
        if overlap.stage == "in_force" and overlap.difference.key == key and overlap.difference.kind == kind:
            break
    else:
        refuse_if_changed(request, shown)
        return redirect("conflicts", reference)
    seen = conflict_fingerprint(overlap.difference)
    ours = overlap.favouring(overlap.ours, overlap.theirs)
    theirs = overlap.favouring(overlap.theirs, overlap.ours)
    form = forms.Form(request.POST.copy() or None, initial=ours | {"seen": seen})
    inputs = kind.form(kind=kind, snapshot=comparison.after, current=overlap.ours).fields
    form.fields = {name: inputs[name] for name in overlap.fields if name in inputs}
    form.fields["seen"] = forms.CharField(widget=forms.HiddenInput)
    prose = [
        name for name in overlap.fields if name in inputs and kind is PROVISION and name.startswith("body_")
    ]
    for name in prose:
        form.fields[name].widget = RuleTextArea(inputs[name].widget.attrs)
    for name, refusal in take_up_documents(form).items():
        form.add_error(name, str(refusal))
    if form.is_valid():
        with reported(form), explained(request, shown):
            typed = dict(form.cleaned_data)
            resolve_conflict(request.user, amendment, kind, key, seen=typed.pop("seen"), typed=typed)
            return redirect("conflicts", reference)
        form.data["seen"] = seen  # the page now shows the present sides
    contested = []
    for field in form.visible_fields():
        their_value = field.field.prepare_value(theirs.get(field.name)) or ""
        our_value = field.field.prepare_value(ours.get(field.name)) or ""
        contested.append((field, their_value, our_value))
    context = {
        "amendment": amendment,
        "overlap": overlap,
        "sides": _sides(comparison, overlap),
        "form": form,
        "contested": contested,
        "has_rule_text": bool(prose),
    }
    return render(request, "amendments/resolve.html", context)


def _sides(comparison: Comparison, overlap: Overlap) -> list[tuple[str, Any]]:
    """The base, and each side as a redline against it."""
    kind, key = overlap.difference.kind, overlap.difference.key
    names = [name for name in overlap.fields if kind.stored_attribute(name)]
    if WHOLE in overlap.fields:
        states = [each for each in (overlap.base, overlap.theirs, overlap.ours) if each]
        names = [name for name in kind.names_in(*states) if any(each.get(name) for each in states)]
    sides = []
    for label, values in (
        (_("Base"), overlap.base),
        (_("Theirs"), overlap.theirs),
        (_("Ours"), overlap.ours),
    ):
        marks = None
        if values:
            marks = record_redline(comparison, Difference(kind, key, overlap.base, values), names, whole=True)
        sides.append((label, marks))
    return sides
