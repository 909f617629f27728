"""Browsing records of any kind as in force on a date."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from amendments.listing import Listing, Selection
from amendments.models import Amendment
from amendments.redlining import Column
from amendments.redlining.records import record_redline
from amendments.redlining.tables import record_row
from amendments.roles import STAFF, allow
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.history import history_of, unchanged
from amendments.timeline.standing import Comparison
from amendments.web import Request, page_of, viewed_date
from products.attributes import Attribute
from products.declarations import GROUP, HOURS, PRODUCT
from products.inputs import LongSelect
from products.kinds import Kind, kind_named
from products.own.names import is_own
from products.snapshot import Snapshot

_MOST_OPTIONS = 40
_FILTERS_IN_VIEW = 4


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
        "headings": [_heading(field, each, selection) for field, each in attributes.items()],
        "columns": [Column(each.heading, each.is_figure) for each in attributes.values()][1:],
        "rows": [_row(comparison, kind, record) for record in page],
        **_filters(listing),
    }


def _heading(field: str, attribute: Attribute, selection: Selection) -> dict[str, Any]:
    """A column's heading. "sort" is the order that a click on it asks for, "sorted" the present one."""
    if attribute.is_set:
        sort = ""
    elif selection.sort == field:
        sort = f"-{field}"
    else:
        sort = field
    return {
        "label": attribute.heading,
        "figure": attribute.is_figure,
        "sort": sort,
        "sorted": {field: "ascending", f"-{field}": "descending"}.get(selection.sort, ""),
    }


def _filters(listing: Listing) -> dict[str, Any]:
    """An own field gets a drop-down while it has few values. The search box finds the others."""
    offered = []
    for field in listing.kind.filters:
        is_few = not is_own(field) or 0 < len(listing.held(field)) <= _MOST_OPTIONS
        if is_few or field in listing.selection.filters:
            offered.append(_filter(listing, field))
    further = offered[_FILTERS_IN_VIEW:]
    return {
        "filters": offered[:_FILTERS_IN_VIEW],
        "further_filters": further,
        "further_chosen": any(each["chosen"] for each in further),
    }


def _filter(listing: Listing, field: str) -> dict[str, Any]:
    options = [("", _("All")), *((value, listing.shown(field, value)) for value in listing.options(field))]
    chosen = listing.selection.filters.get(field, "")
    return {
        "name": field,
        "label": listing.kind.attribute(field).heading,
        "chosen": chosen,
        "options": options[1:],
        "select": LongSelect(choices=options).render(field, chosen, {"id": f"filter-{field}"}),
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
    stages = history_of(kind, key)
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
        text = snapshot.show(kind, values, name)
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
