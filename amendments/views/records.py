"""Browsing records of any kind as in force on a date."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render

from amendments.list_controls import filters_of, heading_of
from amendments.listing import Listing, Selection
from amendments.models import Amendment
from amendments.redlining import Column
from amendments.redlining.records import record_redline
from amendments.redlining.tables import record_row
from amendments.roles import STAFF, allow
from amendments.rulebook.data_timeline import provision_history
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.history import history_of, unchanged
from amendments.timeline.standing import Comparison
from amendments.web import Request, page_of, viewed_date
from products.contracts.captions import captioned
from products.declarations import GROUP, HOURS, PRODUCT
from products.kinds import Kind, kind_named
from products.snapshot import Snapshot


def listing_context(request: Request, kind: Kind, comparison: Comparison) -> dict[str, Any]:
    kind = comparison.shaped(kind)
    if not kind.columns:  # no such own table
        raise Http404
    selection = Selection.read(kind, request.GET)
    listing = Listing(kind, comparison, selection)
    page = page_of(request, listing)
    snapshot = comparison.after
    for link in kind.links:
        if link.by_title and link.field in (*kind.columns, *kind.filters):
            snapshot.records(kind_named(link.kind))  # load them at once, since each row shows a title
    attributes = {field: kind.attribute(field) for field in kind.columns}
    return {
        "kind": kind,
        "page": page,
        "selection": selection,
        "headings": [heading_of(field, each, selection) for field, each in attributes.items()],
        "columns": [Column(each.heading, each.is_figure) for each in attributes.values()][1:],
        "rows": [_row(comparison, kind, record) for record in page],
        **filters_of(listing),
    }


def _row(comparison: Comparison, kind: Kind, record: Any) -> dict[str, Any]:
    first, *others = kind.columns
    return {
        "record": record,
        "first": record_row(comparison, record, [first]).cells[0],
        "others": record_row(comparison, record, others),
    }


@allow(*STAFF)
def records(request: Request, kind: Kind) -> HttpResponse:
    context = listing_context(request, kind, unchanged(Snapshot(viewed_date(request))))
    return render(request, "amendments/records/list.html", context | {"is_parameter": _is_parameter(kind)})


def _is_parameter(kind: Kind) -> bool:
    """Whether the kind is listed under "Parameters", as all are that have no menu entry of their own."""
    return kind not in (PRODUCT, GROUP, HOURS, PROVISION)


@allow(*STAFF)
def parameters(request: Request) -> HttpResponse:
    on = viewed_date(request)
    counted = [(kind, kind.in_force(on).count()) for kind in Snapshot(on).kinds() if _is_parameter(kind)]
    context = {
        "kinds": [(kind, count) for kind, count in counted if not kind.table],
        "tables": [(kind, count) for kind, count in counted if kind.table],
    }
    return render(request, "amendments/records/parameters.html", context)


@allow(*STAFF)
def record(request: Request, kind: Kind, key: str) -> HttpResponse:
    stages = provision_history(key) if kind == PROVISION else history_of(kind, key)
    if not stages:
        raise Http404
    snapshot = Snapshot(viewed_date(request))
    values = snapshot.get(kind, key)
    drafts = Amendment.objects.visible_to(request.user).open()
    context = {
        "kind": kind,
        "key": key,
        "values": values,
        "snapshot": snapshot,
        "title": snapshot.title(kind, values or stages[-1].difference.values),
        "facts": facts_of(snapshot, kind, values) if values else [],
        "stages": [(stage, record_redline(stage.comparison, stage.difference)) for stage in reversed(stages)],
        "drafts": drafts.filter(changes__kind_name=kind.name, changes__key=key),
        "own_drafts": drafts.filter(editors=request.user).order_by("-pk")[:10],
        "learned": kind.model.history.filter(key=key).select_related("history_user")[:50],
    }
    return render(request, "amendments/records/detail.html", context)


def facts_of(snapshot: Snapshot, kind: Kind, values: dict[str, Any]) -> list[dict[str, Any]]:
    kind = snapshot.shaped(kind)
    links = {link.field: link for link in kind.links if not link.in_words}
    facts = []
    for name, attribute in kind.attributes.items():
        text = captioned(snapshot, kind, values, name)
        if (
            text
            and attribute.value_in(values) is not False
            and not attribute.is_prose
            and name not in kind.unprinted
        ):
            targets = []
            if link := links.get(name):
                titles = text.split() if attribute.is_set else [text]
                for key, title in zip(link.keys(values), titles, strict=True):
                    targets.append((kind_named(link.kind), key, title))
            facts.append({"label": attribute.label, "text": text, "links": targets})
    return facts
