"""The headings and filters of a list, in a draft or in force."""

from typing import Any

from django.utils.translation import gettext as _

from amendments.listing import Listing, Selection
from products.attributes import Attribute
from products.inputs import LongSelect
from products.own.names import is_own

_MOST_OPTIONS = 40
_FILTERS_IN_VIEW = 4


def heading_of(field: str, attribute: Attribute, selection: Selection) -> dict[str, Any]:
    """A column's heading. "sort" is the order that a click on it asks for, "sorted" the present one."""
    if attribute.is_set or not field:
        sort = ""
    elif selection.sort == field:
        sort = f"-{field}"
    else:
        sort = field
    return {
        "label": attribute.heading,
        "figure": attribute.is_figure,
        "sort": sort,
        "sorted": {field: "ascending", f"-{field}": "descending"}.get(selection.sort, "") if field else "",
    }


def filters_of(listing: Listing) -> dict[str, Any]:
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
        "select": LongSelect(choices=options).render(field, chosen, {"id": f"filter-{field}"}),
    }
