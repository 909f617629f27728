"""Checks that each own value has its field, and fits it, on every day."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.timeline.integrity import Timelines, first_gap, shapes_over_time, stored_spans
from amendments.timeline.obstacle import Obstacle
from amendments.timeline.replay import Span
from products.declarations import OWN_FIELD
from products.kinds import Kind, kind_named
from products.models.own import FieldType
from products.naming import first_few
from products.own.attributes import options_of
from products.own.names import field_key, is_own, owner_of
from products.own.shaping import ever_approved


def own_value_obstacles(timelines: Timelines, since: date) -> Iterator[Obstacle]:
    fields = _with(timelines, OWN_FIELD, stored_spans(OWN_FIELD, since))
    redefined = set()
    for (kind, key), spans in timelines.items():
        if kind == OWN_FIELD and (
            definition := spans[-1].values if spans else ever_approved(kind.name).get(key)
        ):
            redefined.add(kind_named(owner_of(definition)))
            yield from _retyped(key, spans)
    shapes = shapes_over_time(timelines)
    changed = {kind for kind, _key in timelines if kind.takes_own}
    for kind in sorted(changed | redefined, key=lambda kind: kind.name):
        records = _with(timelines, kind, stored_spans(kind, since) if kind in redefined else {})
        shaped = shapes.get(kind, kind)
        yield from _unfit(shaped, records, fields, since)
        if kind.table:
            yield from _rekeyed(shaped, records, since)


def _with(timelines: Timelines, kind: Kind, stored: dict[str, list[Span]]) -> dict[str, list[Span]]:
    return stored | {key: spans for (each, key), spans in timelines.items() if each == kind}


def _retyped(key: str, spans: list[Span]) -> Iterator[Obstacle]:
    approved = ever_approved(OWN_FIELD.name).get(key)
    if approved and any(span.values["type"] != approved["type"] for span in spans):
        message = _("The field %(field)s has been approved with another type. Add a field with another key.")
        yield Obstacle(OWN_FIELD, key, message % {"field": OWN_FIELD.title(approved)})


def _unfit(
    kind: Kind, records: dict[str, list[Span]], fields: dict[str, list[Span]], since: date
) -> Iterator[Obstacle]:
    """One obstacle for all the records that share a cause."""
    found: dict[tuple[str, str, date], dict[str, Span]] = defaultdict(dict)
    for key, spans in records.items():
        for span in spans:
            if span.valid_to and span.valid_to <= since:
                continue
            for name in filter(is_own, span.values):
                definitions = fields.get(field_key(kind.name, name), [])
                if day := first_gap(definitions, max(span.valid_from, since), span.valid_to):
                    found[name, "", day][key] = span
                elif day := _not_offered_on(definitions, span, name, since):
                    found[name, span.values[name], day][key] = span
    for (name, option, day), spans_by_key in found.items():
        if option:
            message = _("%(kind)s %(titles)s: “%(option)s” is no option of %(field)s on %(day)s.")
        else:
            message = _(
                "%(kind)s %(titles)s: there is a value for %(field)s, but no such field on %(day)s. "
                "Keep the field, or save the record again, which empties the value."
            )
        words = {"option": option, "field": kind.attributes[name].label, "day": date_format(day)}
        yield _about(kind, spans_by_key, message, words)


def _not_offered_on(definitions: list[Span], span: Span, name: str, since: date) -> date | None:
    for definition in definitions:
        if definition.values["type"] != FieldType.CHOICE:
            continue
        day = max(definition.valid_from, span.valid_from, since)
        overlaps = day < min(definition.valid_to or date.max, span.valid_to or date.max)
        if overlaps and span.values[name] not in options_of(definition.values):
            return day
    return None


def _rekeyed(kind: Kind, records: dict[str, list[Span]], since: date) -> Iterator[Obstacle]:
    """Rows that one amendment drafted while another changed the key columns of the empty table."""
    found = {}
    for key, spans in records.items():
        is_live = spans and (spans[-1].valid_to or date.max) > since
        if kind.key and is_live and kind.key_for(spans[-1].values) != key:
            found[key] = spans[-1]
    if found:
        message = _(
            "%(kind)s %(titles)s: the table's key columns changed after this was drafted. Add it again."
        )
        yield _about(kind, found, message, {})


def _about(kind: Kind, spans: dict[str, Span], message: str, words: dict[str, str]) -> Obstacle:
    named = first_few((f"{kind.title(span.values)} ({span.made_by})" for span in spans.values()), 5)
    key, first = next(iter(spans.items()))
    return Obstacle(
        kind_named(kind.name), key, message % (words | {"kind": kind.label, "titles": named}), first.made_by
    )
