"""Template helpers for an amendment's tabs, and for what stands beside its changes."""

from typing import Any

from django import template

from amendments.models import Amendment
from amendments.redline import Row
from amendments.redlining import RecordTable, Section
from amendments.rulebook.declarations import PROVISION
from amendments.templatetags.rulebook import amendment_tabs
from amendments.timeline.standing import Difference
from amendments.views.counts import Count, tab_counts
from amendments.views.margins import Beside, Margins
from amendments.workflow.outlook import Conflicts
from amendments.workflow.since_review import RevisedRecord

register = template.Library()


@register.simple_tag(takes_context=True)
def counted_tabs(context: template.Context, amendment: Amendment) -> list[tuple[str, Any, str, list[Count]]]:
    margins, conflicts = context.get("margins"), None
    if "overlaps" in context:
        conflicts = Conflicts.among(len(context["obstacles"]), context["overlaps"])
    findings = margins.checked if margins else context.get("checked")
    counts = tab_counts(context["user"], amendment, findings, conflicts, unchecked="is_opening" in context)
    return [(*tab, counts.get(tab[0], [])) for tab in amendment_tabs(context, amendment)]


@register.filter
def beside(margins: Margins | None, shown: Section | Difference) -> Beside | None:
    if not margins:
        return None
    return margins.take((shown.kind if isinstance(shown, Difference) else PROVISION, shown.key))


@register.filter
def stamps(records: list[RevisedRecord]) -> list[str]:
    return [each.stamp for each in records]


@register.simple_tag(takes_context=True)
def table_margins(context: template.Context, table: RecordTable) -> dict[str, Any]:
    """A table's `rows`, each with what stands beside it, the `stamps` of their ticks, and its `width`."""
    margins = context.get("margins")
    rows: list[tuple[Row, Beside | None]] = []
    for index, row in enumerate(table.rows):
        rows.append((row, margins.take(table.targets.get(index)) if margins else None))
    ticks = [each.stamp for _row, each in rows if each and each.stamp]
    return {"rows": rows, "stamps": ticks, "width": len(table.columns) + bool(ticks)}
