"""A draft's list of one kind, with the columns that its address asks for."""

from dataclasses import replace
from urllib.parse import urlencode

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from amendments.grid.columns import chosen_columns
from amendments.grid.page import column_choices, offers, order_stamp, rows_of, sort_added
from amendments.list_controls import filters_of, heading_of
from amendments.listing import Listing, Selection
from amendments.models import Amendment
from amendments.timeline.standing import Comparison, standing
from amendments.web import Request, page_of
from products.declarations import FAMILY, GROUP, OWN_TABLE, PRODUCT
from products.kinds import Kind

LAST_RECEIPT = "grid_receipt"  # of a form that leads back to the list, whose Undo then takes it back


def list_url(request: Request, amendment: Amendment, kind: Kind) -> str:
    """Back to the list, with the filters it was left with."""
    url = reverse("draft-records", args=[amendment.reference, kind])
    query = request.GET.urlencode()
    return f"{url}?{query}" if query else url


def shown_columns(request: Request, kind: Kind) -> list[str]:
    return chosen_columns(kind, request.GET.getlist("column"))


def listing_for(request: Request, kind: Kind, comparison: Comparison) -> Listing:
    kind = comparison.shaped(kind)
    sortable = [_sorted_by(kind, name) for name in shown_columns(request, kind)]
    selection = Selection.read(replace(kind, columns=tuple(filter(None, sortable))), request.GET)
    listing = Listing(kind, comparison, selection)
    sort_added(listing.added, kind, comparison.after, selection.sort)
    return listing


def _sorted_by(kind: Kind, name: str) -> str:
    """A translated field sorts in the reading language only."""
    field = kind.attributes[name].field.name
    return field if kind.attribute(field).name == name else ""


def _new_field_of(kind: Kind) -> str:
    """The query that makes a new own field one of this list. Empty if it can have none."""
    if kind.table:
        return urlencode({"of": "table", "table": kind.table})
    return urlencode({"of": kind.name}) if kind in (PRODUCT, GROUP, FAMILY) else ""


def list_page(request: Request, amendment: Amendment, kind: Kind) -> HttpResponse:
    query = request.GET.copy()
    original = query.pop("copy", [""])[0]
    request.GET = query  # type: ignore[assignment]  # the page's links must not open the copy again
    comparison = standing(amendment)
    kind = comparison.shaped(kind)
    if not kind.columns:  # no such own table
        raise Http404
    columns = shown_columns(request, kind)
    listing = listing_for(request, kind, comparison)
    page = page_of(request, listing)
    headings = []
    for name in columns:
        attribute = kind.attributes[name]
        heading = heading_of(_sorted_by(kind, name), attribute, listing.selection)
        headings.append(heading | {"name": name, "label": attribute.label})
    context = {
        "amendment": amendment,
        "kind": kind,
        "page": page,
        "selection": listing.selection,
        **filters_of(listing),
        "headings": headings,
        "rows": rows_of(comparison, kind, page, columns),
        "offers": offers(comparison.after, kind, columns),
        "order": order_stamp(listing.keys()[page.end_index() :]),
        "is_family": kind == FAMILY,
        "has_blank_row": not kind.editor and kind not in (FAMILY, OWN_TABLE),  # these have guided pages
        "new_field": _new_field_of(kind),
        "receipt": request.session.pop(LAST_RECEIPT, ""),
        "can_copy": kind == PRODUCT,
        "original": original if kind == PRODUCT and comparison.after.get(kind, original) else "",
        **column_choices(kind, columns),
    }
    return render(request, "amendments/drafting/list.html", context)
