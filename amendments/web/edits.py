"""Entries of the log as short sentences: which field went from what to what, and who did it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from django.apps import apps
from django.db import models
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from amendments.circulars.cover_text import as_words
from amendments.log import ACTIONS
from amendments.models import Change, Event
from amendments.redline.marks import text_changes
from amendments.roles import Role
from amendments.web.log_words import LABELS, label_of, subject_of, words_for
from products.attributes import Attribute
from products.kinds import is_kind_name, kind_named
from products.languages import languages
from products.latest_names import latest_shown
from products.rule_field import shown_beside

MOST_SENTENCES = 7
_MOST_PASSAGES = 4  # of one long text
_SHORT = 120  # characters: a value up to this length is quoted whole
_CONTEXT = 25  # characters on either side of a changed passage


@dataclass(frozen=True)
class Edit:
    """One field's change. Without a `field`, the entry's action says it all."""

    entry: Event
    key: str
    subject: str
    who: tuple[str, ...]
    field: str = ""
    label: str = ""
    old: str = ""
    new: str = ""


def edits_in(entry: Event) -> Iterator[Edit]:
    subject = subject_of(entry.subject, entry.kind_name)
    whole = Edit(entry, entry.key, subject, (str(entry.actor),) if entry.actor else ())
    if entry.action == "access.roles_changed":
        for role in Role:
            if role in entry.detail["granted"]:
                yield replace(whole, field=role, label=str(role.label), old=_("no"), new=_("yes"))
            elif role in entry.detail["revoked"]:
                yield replace(whole, field=role, label=str(role.label), old=_("yes"), new=_("no"))
        return
    fields = entry.detail.get("fields", {})
    is_gone = entry.action.startswith("draft.") and all(new is None for _old, new in fields.values())
    if entry.action == "draft.added" or (is_gone and entry.action != "draft.changed"):
        fields = {}
    yield from _by_field(whole, entry.kind_name or "amendment", fields)


def edits_by_decision(entry: Event, change: Change) -> Iterator[Edit]:
    whole = Edit(entry, change.key, str(change), (change.amendment.reference,))
    fields = {}
    if entry.action == "review.approved" and change.base and change.new:
        for name in {**change.new, **change.base}:  # an own value that is emptied is left out
            if change.base.get(name) != (new := change.new.get(name)):
                fields[name] = (change.base.get(name), new)
    yield from _by_field(whole, change.kind_name, fields)


def _by_field(whole: Edit, kind_name: str, fields: dict[str, Any]) -> list[Edit]:
    attributes = _attributes(kind_name, fields) if fields else {}
    was = {name: old for name, (old, _new) in fields.items()}
    now = {name: new for name, (_old, new) in fields.items()}
    links = kind_named(kind_name).links if is_kind_name(kind_name) else ()
    linking = {link.field for link in links if link.by_title and link.field in attributes}
    edits = []
    for name, (old, new) in fields.items():
        if name in linking:
            label = attributes[name].label
            old, new = (latest_shown(kind_named(kind_name), attributes[name], side) for side in (old, new))
        elif (attribute := attributes.get(name)) and (is_kind_name(kind_name) or name not in LABELS):
            label, old, new = attribute.label, shown_beside(attribute, was), shown_beside(attribute, now)
        else:
            label, old, new = label_of(name), words_for(name, old), words_for(name, new)
        edits.append(replace(whole, field=name, label=label, old=old, new=new))
    return edits or [whole]


def _attributes(kind_name: str, names: Iterable[str]) -> Mapping[str, Attribute]:
    """An entry names a kind, or else a model such as the price."""
    if is_kind_name(kind_name):
        kind = kind_named(kind_name)
        return {name: attribute for name in names if (attribute := kind.stored_attribute(name))}
    for model in apps.get_models():
        if model._meta.model_name == kind_name:
            return _attributes_of(model)
    return {}


def _attributes_of(model: type[models.Model]) -> dict[str, Attribute]:
    attributes = []
    for field in model._meta.get_fields():
        if isinstance(field, models.Field):
            attributes.append(Attribute(field))
        if isinstance(field, models.JSONField):  # a text in several languages is logged as `title_en`
            attributes += [Attribute(field, code) for code in languages()]
    return {each.name: each for each in attributes}


def sentences(edits: Iterable[Edit]) -> list[str]:
    """Several edits of one field count as one, and as none if they end where they began."""
    net: dict[tuple[str, ...], Edit] = {}
    for edit in edits:
        place: tuple[str, ...] = (edit.entry.kind_name, edit.key, edit.field or edit.entry.action)
        if edit.entry.action.startswith("market."):  # their key is the share, which has many entries
            place += (edit.subject,)
        if earlier := net.get(place):
            edit = replace(edit, old=earlier.old, who=tuple(dict.fromkeys(earlier.who + edit.who)))
        net[place] = edit
    left = [edit for edit in net.values() if not edit.field or edit.old != edit.new]
    said = [_sentence(edit) for edit in left[:MOST_SENTENCES]]
    if more := len(left) - len(said):
        said.append(
            ngettext("And %(count)d more change.", "And %(count)d more changes.", more) % {"count": more}
        )
    return said


def _sentence(edit: Edit) -> str:
    when = date_format(timezone.localtime(edit.entry.at), "DATETIME_FORMAT")
    by = ", ".join((*edit.who, when))
    if not edit.field:
        return f"{edit.subject}: {ACTIONS.get(edit.entry.action, edit.entry.action)} ({by})"
    if edit.entry.kind_name == "circular" and edit.field.startswith(("summary_", "body_")):
        old, new = as_words(edit.old), as_words(edit.new)
        change = _from_to(old, new) if old != new else _("the formatting or a link changed")
    else:
        change = _from_to(edit.old, edit.new)
    return f"{edit.subject} · {edit.label}: {change} ({by})"


def _from_to(old: str, new: str) -> str:
    if max(len(old), len(new)) <= _SHORT:
        return f"{old or '–'} → {new or '–'}"
    changes = text_changes(old, new)
    passages = []
    for change in changes[:_MOST_PASSAGES]:
        was = _passage(old, change.start, change.end)
        now = _passage(new, change.new_start, change.new_end)
        passages.append(f"{was} → {now}")
    if len(changes) > _MOST_PASSAGES:
        passages.append("…")
    return "; ".join(passages)


def _passage(text: str, start: int, end: int) -> str:
    """The changed words, with a few whole words of their paragraph around them."""
    before = text[:start].rpartition("\n")[2]
    if len(before) > _CONTEXT:
        before = "… " + before[-_CONTEXT:].partition(" ")[2]
    after = text[end:].partition("\n")[0]
    if len(after) > _CONTEXT:
        after = after[:_CONTEXT].rpartition(" ")[0] + " …"
    words = before + Truncator(text[start:end]).chars(_SHORT) + after
    return _("“%(words)s”") % {"words": " ".join(words.split())}
