"""Checks that new timelines keep every link valid and every number unique, on every day."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from django.db.models import Q
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.timeline.obstacle import Obstacle
from amendments.timeline.replay import Span, by_kind
from products.kinds import Kind, Link, kind_named, links_to
from products.latest_names import latest_title
from products.own.names import FIELDS, TABLES, is_own, owner_of
from products.own.shaping import ever_approved, own_links, shaped
from products.snapshot import Target

Timelines = Mapping[Target, list[Span]]


def integrity_obstacles(timelines: Timelines, since: date) -> Iterator[Obstacle]:
    shapes = shapes_over_time(timelines)
    for kind, keys in by_kind(timelines).items():
        kind = shapes.get(kind, kind)
        own = {key: _since(timelines[kind, key], since) for key in keys}
        yield from _dangling(kind, own, timelines, since)
        # Only a record that is missing on some day can leave others pointing at nothing.
        if absent := {key for key, spans in own.items() if first_gap(spans, since, None)}:
            for source, link in _links_to(kind, shapes):
                naming = _stored_naming(source, link, absent, timelines, since)
                yield from _dangling(source, naming, timelines, since)
        if kind.unique:
            yield from _duplicates(kind, own, since)
        for link in kind.links:
            if link.kind == kind.name and not is_own(link.field):  # two products may name each other
                yield from _circles(kind, link, own, since)


def shapes_over_time(timelines: Timelines) -> dict[Kind, Kind]:
    """Each kind that has own fields on any day, with all of them. A field never changes its type."""
    defined = {name: dict(ever_approved(name)) for name in (FIELDS, TABLES)}
    for (kind, key), spans in timelines.items():
        if kind.name in defined and spans:
            defined[kind.name][key] = spans[-1].values
    shapes = {}
    for owner in sorted({owner_of(field) for field in defined[FIELDS].values()}):
        kind = kind_named(owner)
        shapes[kind] = shaped(kind, defined[FIELDS].values(), defined[TABLES].get(kind.table))
    return shapes


def _links_to(target: Kind, shapes: Mapping[Kind, Kind]) -> Iterator[tuple[Kind, Link]]:
    yield from links_to(target)
    for kind in shapes.values():
        for link in own_links(kind.own):
            if link.kind == target.name:
                yield kind, link


def _stored_naming(
    kind: Kind, link: Link, targets: set[str], timelines: Timelines, since: date
) -> dict[str, list[Span]]:
    """The records whose link names one of `targets`, except those that have a new timeline."""
    lookup = {}
    if not (is_own(link.field) or kind.attributes[link.field].is_set or link.in_words):
        lookup[f"{link.field}__in"] = {link.name_for(key) for key in targets}
    naming = {}
    for key, spans in stored_spans(kind, since, **lookup).items():
        if (kind, key) in timelines:
            continue
        if any(targets.intersection(link.keys(span.values)) for span in spans):
            naming[key] = spans
    return naming


def _since(spans: list[Span], since: date) -> list[Span]:
    return [span for span in spans if span.valid_to is None or span.valid_to > since]


def stored_spans(kind: Kind, since: date, **lookup: Any) -> dict[str, list[Span]]:
    rows = kind.versions().filter(Q(valid_to__isnull=True) | Q(valid_to__gt=since), **lookup)
    spans = defaultdict(list)
    for row in rows.order_by("valid_from").values():
        spans[row["key"]].append(
            Span(row["valid_from"], row["valid_to"], kind.values_of(row), row["made_by"])
        )
    return spans


def first_gap(spans: list[Span], start: date, end: date | None) -> date | None:
    """The first day from `start` up to `end` that no span covers."""
    day = start
    for span in spans:
        if span.valid_from > day:
            break
        if span.valid_to is None:
            return None
        day = max(day, span.valid_to)
    return day if end is None or day < end else None


def _dangling(
    kind: Kind, records: Mapping[str, list[Span]], timelines: Timelines, since: date
) -> Iterator[Obstacle]:
    for link in kind.links:
        target = kind_named(link.kind)
        named = []
        for key, spans in records.items():
            for span in spans:
                named += [(key, span, name) for name in link.keys(span.values)]
        stored = stored_spans(target, since, key__in={name for *_, name in named})
        reported = set()
        for key, span, name in named:
            spans = timelines.get((target, name), stored[name])
            day = first_gap(spans, max(span.valid_from, since), span.valid_to)
            if day and (key, name) not in reported:
                reported.add((key, name))
                message = _(
                    "%(kind)s %(title)s (%(source)s) needs %(target)s, which is not in force on %(day)s."
                )
                title = latest_title(target, spans[0].values) if spans else name
                words = {
                    "kind": kind.label,
                    "title": latest_title(kind, span.values),
                    "source": span.made_by,
                    "target": f"{target.model._meta.verbose_name} {title}",
                    "day": date_format(day),
                }
                yield Obstacle(kind, key, message % words, span.made_by)


def _duplicates(kind: Kind, own: Mapping[str, list[Span]], since: date) -> Iterator[Obstacle]:
    def identity(span: Span) -> str:
        return repr([span.values[field] for field in kind.unique])

    # Filter by the last unique field where the database can, to avoid reading every record.
    last = kind.unique[-1]
    wanted = [span.values[last] for spans in own.values() for span in spans]
    lookup = {f"{last}__in": wanted} if all(isinstance(value, str) and value for value in wanted) else {}
    holders: dict[str, list[tuple[str, Span]]] = defaultdict(list)
    for key, spans in stored_spans(kind, since, **lookup).items():
        if key not in own:
            for span in spans:
                holders[identity(span)].append((key, span))
    for key, spans in own.items():
        for span in spans:
            for other_key, other in holders[identity(span)]:
                day = max(span.valid_from, other.valid_from, since)
                if other_key != key and day < min(span.valid_to or date.max, other.valid_to or date.max):
                    message = _("%(title)s and %(other)s (%(source)s) would take the same place on %(day)s.")
                    words = {
                        "title": latest_title(kind, span.values),
                        "other": latest_title(kind, other.values),
                        "source": other.made_by,
                        "day": date_format(day),
                    }
                    yield Obstacle(kind, key, message % words, other.made_by)
            holders[identity(span)].append((key, span))


def _circles(kind: Kind, link: Link, own: Mapping[str, list[Span]], since: date) -> Iterator[Obstacle]:
    """Finds records that would stand under themselves, as when two amendments put each under the other."""
    rows = kind.model.objects.filter(Q(valid_to__isnull=True) | Q(valid_to__gt=since)).exclude(key__in=own)
    edges = defaultdict(list)
    for key, *edge in rows.values_list("key", "valid_from", "valid_to", link.field):
        edges[key].append(tuple(edge))
    for key, spans in own.items():
        edges[key] = [(span.valid_from, span.valid_to, span.values[link.field]) for span in spans]

    def returns(key: str, path: tuple[str, ...], start: date, end: date) -> bool:
        for valid_from, valid_to, above in edges.get(key, ()):
            shared = max(start, valid_from), min(end, valid_to or date.max)
            if shared[0] >= shared[1]:
                continue
            if above == path[0]:
                return True
            if above not in path and returns(above, (*path, above), *shared):
                return True
        return False

    for key, spans in own.items():
        if returns(key, (key,), since, date.max):
            yield Obstacle(
                kind,
                key,
                _("%(title)s would stand under itself.") % {"title": latest_title(kind, spans[0].values)},
            )
