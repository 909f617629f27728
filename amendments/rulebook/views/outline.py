"""Changing the outline from the draft's text, without a page load."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from amendments.drafting.editing import lock
from amendments.drafting.records import existing
from amendments.errors import Refusal
from amendments.models import Amendment, State
from amendments.roles import Role, allow
from amendments.rulebook import placing, structure, undoing
from amendments.rulebook.copying import copy_provision
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.models import Level
from amendments.rulebook.outline import Outline, Place
from amendments.rulebook.placing import Slot
from amendments.rulebook.reinstating import reinstate_provision
from amendments.rulebook.structure import Outcome, StillCited
from amendments.rulebook.views import forms as structure_forms
from amendments.rulebook.views.editor import place_in_draft
from amendments.rulebook.views.structure import listed, unadapted
from amendments.timeline.standing import standing
from amendments.web import Records, Request, amendment_for
from amendments.web.answers import Answer, answers_json, sent
from amendments.web.stale import changes_after
from products.attributes import Values
from products.inputs import TextInput
from products.snapshot import Snapshot

Command = dict[str, Any]  # what `CommandForm` has cleaned

_DONE = {
    "add": gettext_lazy("Added %(title)s."),
    "copy": gettext_lazy("Copied as %(title)s."),
    "move": gettext_lazy("Moved. It is now %(title)s."),
    "renumber": gettext_lazy("It is now %(title)s."),
    "delete": gettext_lazy("Deleted %(title)s."),
    "reinstate": gettext_lazy("Brought back %(title)s."),
    "undo": gettext_lazy("Undone."),
}
_BESIDE, _STEPS = ("before", "after", "under"), ("up", "down", "in", "out")


def _one_of(values: Iterable[str], *, required: bool = False) -> forms.ChoiceField:
    return forms.ChoiceField(choices=[(each, each) for each in values], required=required)


class CommandForm(forms.Form):
    """What the page asks for. A place is `where` beside `key` or `target`, a `level`, or `to`."""

    do = _one_of(_DONE, required=True)
    key = TextInput(required=False)
    where = _one_of((*_BESIDE, *_STEPS, "next"))
    target = TextInput(required=False)
    to = TextInput(required=False)
    level = _one_of(Level.values)
    number = TextInput(required=False)
    shift = forms.BooleanField(required=False)
    voids_review = forms.BooleanField(required=False)  # its user has been asked
    receipt = TextInput(required=False)
    mark = TextInput(required=False)  # how far the log had come when the outline was shown


@allow(Role.EDITOR)
@require_POST
@answers_json
def restructure(request: Request, reference: str, code: str) -> Answer:
    amendment, form = amendment_for(request, reference), CommandForm(sent(request))
    if not form.is_valid():
        raise ValidationError([f"{name}: {errors[0]}" for name, errors in form.errors.items()])
    command = form.cleaned_data
    try:
        with transaction.atomic():
            lock(amendment)
            return _carried_out(request, amendment, code, command)
    except StillCited as refusal:
        snapshot = standing(amendment).after
        links = []
        for words, key in refusal.citing.items():
            url = place_in_draft(amendment, key, existing(snapshot, PROVISION, key))
            links.append({"text": words, "key": key, "url": url})
        return {"declined": refusal.reasons[:1], "citing": links}


@allow(Role.EDITOR)
@answers_json
def destinations(request: Request, reference: str) -> Answer:
    snapshot, key = standing(amendment_for(request, reference)).after, request.GET.get("provision", "")
    level, outline = _provision(snapshot, key)["level"], Outline.of(snapshot)
    places = structure_forms.destinations(snapshot, key)
    return {"places": [each for each in places if placing.is_usual(outline, Slot.named(each[0]), level)]}


def _carried_out(request: Request, amendment: Amendment, code: str, command: Command) -> Answer:
    before = standing(amendment).after
    existing(before, DOCUMENT, code)
    if unseen := _unseen(amendment, Outline.of(before), code, command):
        told = _("Nothing was done, because this changed after you opened the page:")
        advice = _("The page now shows it. If it is still right, do it again.")
        return {"declined": [told, *unseen, advice], "stale": True}
    since = undoing.last_entry(amendment)
    outcome = _operate(request, amendment, before, code, command)
    if undoing.last_entry(amendment) == since:
        return {"key": outcome.key, "said": [_("Nothing has changed.")], "receipt": ""}
    comparison = standing(amendment, only=[(PROVISION, outcome.key)])
    provision = comparison.after.get(PROVISION, outcome.key)
    title = before.title(PROVISION, provision or _provision(before, outcome.key))
    is_shown = provision or comparison.differences  # what the rulebook has stays in view, struck
    return {
        "key": outcome.key if is_shown else _neighbour(Outline.of(before), outcome.key),
        "said": _report(command["do"], title, outcome, Outline.of(before)),
        "unadapted": bool(outcome.unadapted),
        "receipt": ""
        if command["do"] == "undo"
        else undoing.receipt_for(amendment, code, outcome.key, since),
    }


def _unseen(amendment: Amendment, outline: Outline, code: str, command: Command) -> list[str]:
    """What the page did not show, and its user must know before this command."""
    if amendment.state == State.REVIEW and not command["voids_review"]:
        return [_("The amendment was submitted for review.")]
    keys = _relied_on(outline, code, command)
    return changes_after(command["mark"], Records(amendment, PROVISION, keys, Place._fields))


def _report(do: str, title: str, outcome: Outcome, before: Outline) -> list[str]:
    said = [_DONE[do] % {"title": title.removesuffix(".")}]
    others = []
    for key, (old, new) in outcome.numbers.items():
        parent = outcome.numbers.get(before.places[key].parent)
        goes_along = parent and old.startswith(parent[0]) and new == parent[1] + old.removeprefix(parent[0])
        if key != outcome.key and not goes_along:
            others.append(f"{old} → {new}")
    if others:
        said.append(_("Renumbered: %(titles)s.") % listed(others, 6))
    if outcome.updated:
        said.append(_("References now follow in: %(titles)s.") % listed(outcome.updated, 3))
    if outcome.unadapted:
        said.append(unadapted(outcome))
    if do == "add":
        said.append(_("Ctrl+Enter adds the next."))
    return said


def _operate(
    request: Request, amendment: Amendment, snapshot: Snapshot, code: str, command: Command
) -> Outcome:
    do, key, shift = command["do"], command["key"], command["shift"]
    who, outline = (request.user, amendment), Outline.of(snapshot)
    if do == "undo":
        return undoing.undo(*who, command["receipt"])
    if do == "reinstate":
        return reinstate_provision(*who, key, shift=shift)
    if do == "add" and command["level"]:
        level = command["level"]
        slot = placing.for_level(outline, code, level, key if key in outline.places else "")
        return _add(request, amendment, code, slot, level, shift)
    for named in (key, command["target"] or key):
        if _provision(snapshot, named)["document"] != code:
            raise Refusal(_("That provision belongs to another document."))
    if do == "add":
        if command["where"] not in (*_BESIDE, "next"):
            raise Refusal(_("Choose one of the places offered."))
        return _add(request, amendment, code, *placing.for_new(outline, key, command["where"]), shift)
    if do == "delete":
        return structure.delete_provision(*who, key, shift=shift)
    if do == "renumber":
        return structure.renumber_provision(*who, key, command["number"], shift=shift)
    operation = copy_provision if do == "copy" else structure.move_provision
    slot = _destination(snapshot, command)
    return operation(*who, key, parent=slot.parent, after=slot.after, shift=shift)


def _add(request: Request, amendment: Amendment, code: str, slot: Slot, level: str, shift: bool) -> Outcome:
    typed = {"document": code, "parent": slot.parent, "level": level}
    return structure.insert_provision(request.user, amendment, typed, after=slot.after, shift=shift)


def _destination(snapshot: Snapshot, command: Command) -> Slot:
    outline, key, where = Outline.of(snapshot), command["key"], command["where"]
    if where in _STEPS:
        return placing.one_step(outline, key, where)
    if where in _BESIDE:
        moving = key if command["do"] == "move" else ""
        return placing.beside(outline, command["target"] or key, where, outline.places[key].level, moving)
    if command["to"] not in dict(structure_forms.destinations(snapshot, key)):
        raise Refusal(_("Choose one of the places offered."))
    return Slot.named(command["to"])


def _provision(snapshot: Snapshot, key: str) -> Values:
    if (provision := snapshot.get(PROVISION, key)) is None:
        raise Refusal(_("That provision is no longer in the draft."))
    return provision


def _relied_on(outline: Outline, code: str, command: Command) -> set[str]:
    """The provisions that the command names, with their siblings and all under them."""
    if command["do"] == "undo":
        return set()  # its receipt says which outline it is for
    named = {command["key"], command["target"], *command["to"].split(":")} - {""}
    keys = set(named)
    for key in named & outline.places.keys():
        keys.update(outline.children(*outline.places[key][:2]), outline.below(key))
    if command["level"]:  # it may go anywhere
        keys.update(key for key, _depth in outline.order(code))
    return keys


def _neighbour(outline: Outline, key: str) -> str:
    """What stays in view where a provision has vanished: the one before it."""
    order = [each for each, _depth in outline.order(outline.places[key].document)]
    return order[order.index(key) - 1] if order[0] != key else ""
