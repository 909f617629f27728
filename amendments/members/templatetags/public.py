from datetime import date, timedelta

from django import template
from django.urls import reverse

from amendments.members import public
from amendments.members.reading import Extras
from amendments.redline import Row, Run
from amendments.redlining import RecordTable, Section
from products.languages import languages

register = template.Library()
IN_SIGHT = 3  # columns that a phone shows without scrolling


@register.simple_tag(takes_context=True)
def kept_query(context: template.RequestContext) -> str:
    return public.kept_query(context.request)


@register.simple_tag(takes_context=True)
def extras_for(context: template.Context, section: Section) -> Extras | None:
    """None in the staff's reader."""
    extras: dict[str, Extras] = context.get("extras") or {}
    return extras.get(section.key)


@register.simple_tag(takes_context=True)
def redline_address(context: template.RequestContext, day: date, key: str = "") -> str:
    """Of that day against the one before, at the provision if one is given."""
    query = {"first": str(day - timedelta(1)), "second": str(day)}
    if (language := context.request.GET.get("language")) in languages():
        query["language"] = str(language)
    if key:
        return reverse("public-compare", query=query | {"at": key}, fragment=f"p-{key}")
    return reverse("public-compare", query=query)


@register.simple_tag
def changes_out_of_sight(table: RecordTable, row: Row) -> list[tuple[str, tuple[Run, ...]]]:
    """The changed cells that a phone would hide, each with its column's label."""
    found = []
    for column, cell in zip(table.columns[IN_SIGHT:], row.cells[IN_SIGHT:], strict=True):
        if any(run.op != "equal" for run in cell):
            found.append((column.label, cell))
    return found
