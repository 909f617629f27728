"""What was in force on a day, as the portal knew it at some moment."""

from dataclasses import replace
from datetime import date, datetime

from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.rulebook.as_read import provision_as_read, showing_data
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import reading_order
from amendments.timeline.standing import Comparison, Difference
from portal.audit.answer import Answer, Cell, Edit, Line, Part, cell, rule_text, stamp
from portal.search.words import searchable
from products.attributes import Values
from products.folding import folded, has_terms, terms_in
from products.kinds import Kind
from products.rule_field import shown_beside
from products.snapshot import Snapshot
from products.versions import per_version


def in_force_answer(kind: Kind, day: date, known_at: datetime, contains: str, differing: bool) -> Answer:
    then, now = Snapshot(day, known_at), Snapshot(day)
    kind = Comparison(now, then, []).shaped(kind)
    was, is_now = then.records(kind), now.records(kind)
    if kind is PROVISION:
        was, is_now = _as_read(then), _as_read(now)
    records = {**is_now, **was}
    if kind is PROVISION:
        keys = list(dict.fromkeys([*reading_order(then), *records]))
    else:
        keys = then.in_order(kind, {key: is_now[key] for key in is_now.keys() - was.keys()})
    if terms := terms_in(contains):
        found = {key for key, record in [*was.items(), *is_now.items()] if has_terms(_words(record), terms)}
        keys = [key for key in keys if key in found]
    corrected = []
    for key in keys:
        old, new = was.get(key), is_now.get(key)
        if old is not new and old != new:  # most are the same object, which is quicker to tell
            corrected.append(key)
    facts = [(_("As known at"), stamp(known_at))]
    if contains:
        facts.append((_("Contains"), contains))
    facts.append((_("In force"), str(len(was.keys() & keys))))
    facts.append((_("Known differently today"), str(len(corrected))))
    headings = [kind.attribute(field).heading for field in kind.columns]
    return Answer(
        _("%(kind)s in force on %(day)s") % {"kind": kind.plural, "day": date_format(day)},
        [*headings, _("Further fields"), _("Known differently today")],
        [
            Part(
                corrected if differing else keys,
                lambda key: _row(then, Difference(kind, key, was.get(key), is_now.get(key))),
            )
        ],
        _("Nothing matches. Try another day, a later time or fewer filters."),
        facts,
    )


def _as_read(snapshot: Snapshot) -> dict[str, Values]:
    filled = {key: provision_as_read(each, snapshot) for key, each in showing_data(snapshot).items()}
    return {**snapshot.records(PROVISION), **filled}


@per_version
def _words(record: Values) -> str:
    texts = []
    for name, value in record.items():
        if value and name != "markup":
            texts += searchable(value) if name.startswith("body_") else [str(value)]
    return folded("\n".join(texts))


def _row(then: Snapshot, record: Difference) -> list[Cell]:
    kind, known = record.kind, record.old
    page = f"{reverse('audit-record', args=[kind, record.key])}?on={then.on}"
    if known is None:
        unknown = cell(_("Not known then, but in force: %(title)s") % {"title": record.title}, page)
        return [*([] for _field in kind.columns), [], unknown]
    first, *others = (then.show(kind, known, field) for field in kind.columns)
    shown = {kind.attribute(field).name for field in kind.columns}
    further: Cell = []
    for name, attribute in kind.attributes.items():
        if name in shown or name == "markup" or attribute.value_in(known) is False:
            continue
        text = then.show(kind, known, name)
        if text and attribute.is_prose:
            further += [Line(f"{attribute.label}:", style="further"), replace(rule_text(text), style="text")]
        elif text:
            further.append(Line(f"{attribute.label}: {text}", style="further"))
    return [cell(first or "–", page), *map(cell, others), further, _today(record)]


def _today(record: Difference) -> Cell:
    if not (record.old and record.new):
        return cell(_("Not in force on that day"))
    attributes = (record.kind.attributes[name] for name in record.fields)
    return [
        Edit(
            shown_beside(each, record.old),
            shown_beside(each, record.new),
            each.label,
            each.is_prose,
        )
        for each in attributes
    ]
