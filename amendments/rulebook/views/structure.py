"""The pages for inserting, deleting, moving and renumbering."""

from collections.abc import Callable
from typing import Any

from django import forms as django_forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from amendments.redline import read_blocks
from amendments.roles import Role, allow
from amendments.rulebook import structure
from amendments.rulebook.citations import cited_by
from amendments.rulebook.copying import copy_provision
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.outline import Outline, Place, series_of
from amendments.rulebook.paragraphs import labels
from amendments.rulebook.placing import Slot, level_under
from amendments.rulebook.shown_data import ShownData
from amendments.rulebook.views import forms
from amendments.rulebook.views.editor import place_in_draft
from amendments.timeline.standing import standing
from amendments.web import Records, Request, amendment_for, if_unchanged, refuse_if_changed, reported
from products.languages import text_in


@allow(Role.EDITOR)
def insert(request: Request, reference: str, code: str) -> HttpResponse:
    """`?after=` names the sibling before it, `?under=` a parent; with neither it ends the document."""
    amendment = amendment_for(request, reference)
    snapshot = standing(amendment).after
    outline = Outline.of(snapshot)
    after, parent = request.GET.get("after"), request.GET.get("under", "")
    anchor = snapshot.get(PROVISION, after or parent) if after or parent else None
    shown = Records(amendment, PROVISION, [after or parent], Place._fields)
    if not snapshot.get(DOCUMENT, code) or ((after or parent) and not anchor):
        refuse_if_changed(request, shown)
        raise Http404
    if after and anchor:
        parent, level, where = anchor["parent"], anchor["level"], _("After %(title)s")
    else:
        level = level_under(outline, code, anchor["level"] if anchor else "")
        where = _("First under %(title)s")
    form = forms.InsertForm(
        request.POST or None, initial={"level": level}, document=snapshot.get(DOCUMENT, code)
    )
    if form.is_valid():
        typed = form.cleaned_data | {"document": code, "parent": parent}
        if not anchor or (after and series_of(anchor["level"]) != series_of(typed["level"])):
            after = outline.last_of_series(code, parent, typed["level"])
        with reported(form), if_unchanged(request, shown):
            shift = typed.pop("shift")
            outcome = structure.insert_provision(request.user, amendment, typed, after=after, shift=shift)
            _report(request, outcome)
            return redirect("edit-provision", reference, outcome.key)
    context = {
        "amendment": amendment,
        "form": form,
        "where": where % {"title": snapshot.title(PROVISION, anchor)}
        if anchor
        else _("At the end of the document"),
    }
    return render(request, "rulebook/insert.html", context)


@allow(Role.EDITOR)
def rearrange(request: Request, reference: str, key: str) -> HttpResponse:
    amendment = amendment_for(request, reference)
    snapshot = standing(amendment).after
    if (provision := snapshot.get(PROVISION, key)) is None:
        refuse_if_changed(request, Records(amendment, PROVISION, [key]))
        raise Http404
    body = text_in(provision, "body")
    who = request.user, amendment, key

    def form(name: str, form_class: Callable[..., django_forms.Form], **kwargs: Any) -> django_forms.Form:
        return form_class(request.POST if request.POST.get("do") == name else None, prefix=name, **kwargs)

    def move(to: str, shift: bool) -> structure.Outcome:
        parent, after = Slot.named(to)
        return structure.move_provision(*who, parent=parent, after=after, shift=shift)

    def copy(to: str, shift: bool) -> structure.Outcome:
        parent, after = Slot.named(to)
        return copy_provision(*who, parent=parent, after=after, shift=shift)

    actions: dict[str, tuple[django_forms.Form, Callable[..., structure.Outcome]]] = {
        "move": (form("move", forms.MoveForm, snapshot=snapshot, key=key), move),
        "copy": (form("copy", forms.CopyForm, snapshot=snapshot, key=key), copy),
        "renumber": (
            form("renumber", forms.RenumberForm, initial={"number": provision["number"]}),
            lambda number, shift: structure.renumber_provision(*who, number, shift=shift),
        ),
        "delete": (
            form("delete", forms.DeleteForm),
            lambda shift: structure.delete_provision(*who, shift=shift),
        ),
        "insert_paragraph": (
            form("insert_paragraph", forms.InsertParagraphForm, body=body),
            lambda after, shift, **texts: structure.insert_paragraph(*who, after or None, texts, shift=shift),
        ),
        "delete_paragraph": (
            form("delete_paragraph", forms.DeleteParagraphForm, body=body),
            lambda label, shift: structure.delete_paragraph(*who, label, shift=shift),
        ),
        "move_paragraph": (
            form("move_paragraph", forms.MoveParagraphForm, body=body),
            lambda label, after: structure.move_paragraph(*who, label, after or None),
        ),
        "renumber_paragraphs": (
            form("renumber_paragraphs", django_forms.Form),
            lambda: structure.renumber_paragraphs(*who),
        ),
    }
    back = place_in_draft(amendment, key, provision)
    outline = Outline.of(snapshot)
    if chosen := actions.get(request.POST.get("do", "")):
        sent, operation = chosen
        # Ahead of the form's own check: a paragraph that is no longer offered has a cause to be named.
        with (
            reported(sent),
            if_unchanged(request, Records(amendment, PROVISION, _acted_on(sent, outline, key))),
        ):
            if sent.is_valid():
                _report(request, operation(**sent.cleaned_data))
                return redirect(back.partition("#")[0])  # to the top, where the report stands
    context = {
        "amendment": amendment,
        "title": snapshot.title(PROVISION, provision),
        "forms": {name: each for name, (each, _operation) in actions.items()},
        "numbered": labels(body),
        "blocks": read_blocks(body, ShownData(snapshot, None)),
        "below": len(outline.below(key)),
        "citing": [
            (other, snapshot.title(PROVISION, values))
            for other, values in cited_by(snapshot, outline, key).items()
        ],
        "back": back,
    }
    return render(request, "rulebook/rearrange.html", context)


def _acted_on(form: django_forms.Form, outline: Outline, key: str) -> set[str]:
    if isinstance(form, forms.DeleteForm):
        return {key, *outline.below(key)}
    if isinstance(form, forms.CopyForm):
        return {key, *outline.below(key), *_place_chosen(form)}
    if isinstance(form, forms.MoveForm):
        return {key, *_place_chosen(form)}
    return {key}


def _place_chosen(form: django_forms.Form) -> list[str]:
    return str(form["to"].data).split(":")


def _report(request: Request, outcome: structure.Outcome) -> None:
    lines = [_("Saved in the draft.")]
    if outcome.renumbered:
        lines.append(_("Renumbered: %(titles)s.") % listed(outcome.renumbered))
    if outcome.updated:
        lines.append(
            _("References now follow in: %(titles)s. These are ordinary changes of the draft.")
            % listed(outcome.updated)
        )
    messages.success(request, " ".join(lines))
    if outcome.unadapted:
        messages.warning(request, unadapted(outcome))


def listed(titles: list[str], most: int = 12) -> dict[str, str]:
    shown = "; ".join(titles[:most])
    if more := len(titles[most:]):
        shown += " " + ngettext("and %(count)d other", "and %(count)d others", more) % {"count": more}
    return {"titles": shown.removesuffix(".")}


def unadapted(outcome: structure.Outcome) -> str:
    return _("Check these references, which were copied as they stand: %(titles)s.") % listed(
        outcome.unadapted
    )
