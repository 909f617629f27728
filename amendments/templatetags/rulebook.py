"""Template helpers that every page may use."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext_lazy as _

from amendments.jobs.registry import TASKS
from amendments.log import ACTIONS
from amendments.models import Amendment, State
from amendments.redline import Block, Gap, Row, Run
from amendments.redline.blocks import Runs
from amendments.redlining import Column, Section
from amendments.redlining.html import blocks_html, cell_html, cell_style, runs_html
from amendments.roles import has_role, roles_allowed_at
from amendments.web.log_words import subject_of
from amendments.workflow.since_review import outdated_review
from products.contracts.calendars import exchange_calendar
from products.languages import language_name, languages
from products.snapshot import Snapshot

register = template.Library()


@register.filter
def with_amendments_linked(sentence: str) -> SafeString:
    """Each reference in a refusal leads to that amendment's circular, where it is published or released."""

    def link(reference: re.Match[str]) -> str:
        return f'<a href="{reverse("amendment-circular", args=[reference[0]])}">{reference[0]}</a>'

    return mark_safe(re.sub(r"\bA-[0-9]{4}-[0-9]{3,}\b", link, escape(sentence)))


@register.filter
def runs(pieces: Iterable[Run], is_label: bool = False) -> SafeString:
    """Marked text as HTML. Markup that a user typed stays text."""
    return mark_safe(runs_html(pieces, is_label=is_label))


@register.filter
def named_subject(about: Any) -> str:
    """The stored subject of a log line, job, comment or dropped change, with names for keys."""
    return subject_of(about.subject, getattr(about, "kind_name", ""))


@register.filter
def rule_text(blocks: Sequence[Block] | None, number: Runs = ()) -> SafeString:
    return mark_safe(blocks_html(blocks or (), number))


@register.filter
def cells(row: Row, columns: list[Column] | None = None) -> SafeString:
    """A row's cells in one call: a template loop per cell is too slow for annexes of thousands of rows."""
    return mark_safe("".join(f'<td class="{style}">{html}</td>' for style, html in _cells(row, columns)))


@register.filter
def printed_cells(row: Row, columns: list[Column]) -> SafeString:
    """In print, cells do not wrap by default and need no end tag. Thousands of both slow the parser."""
    opening = {"nowrap": "<td>", "wraps": '<td class="wraps">', "figure": '<td class="figure">'}
    return mark_safe("".join(opening[style] + html for style, html in _cells(row, columns)))


def _cells(row: Row, columns: list[Column] | None) -> Iterator[tuple[str, str]]:
    figures = [column.figure for column in columns] if columns else [False] * len(row.cells)
    for figure, cell in zip(figures, row.cells, strict=True):
        yield "figure" if figure else cell_style(cell), cell_html(cell)


@register.filter
def accepted(pieces: Sequence[Run]) -> str:
    """The new text, or the old where nothing is left of it."""
    return "".join(run.text for run in pieces if run.op != "delete") or "".join(run.text for run in pieces)


@register.filter
def with_sources(items: Sequence[Section | Gap]) -> Iterator[tuple[Section | Gap, str]]:
    """Each with the name that its footnotes go by: its number, after its parent's if numbers restart."""
    counts = Counter(accepted(item.number) for item in items if isinstance(item, Section))
    latest: dict[int, str] = {}  # by depth
    for item in items:
        source = ""
        if isinstance(item, Section):
            source = accepted(item.number)
            if counts[source] > 1 and item.depth - 1 in latest:
                source = f"{latest[item.depth - 1]}, {source}"
            latest[item.depth] = source
        yield item, source


@register.filter
def heading_rank(depth: int) -> int:
    return min(depth + 2, 5)


@register.filter
def reasons_among(left_out: Iterable[tuple[Any, str]]) -> str:
    return "; ".join(list(dict.fromkeys(why for _line, why in left_out))[:8])


@register.filter
def action_label(action: str) -> Any:
    return ACTIONS.get(action, action)


@register.filter
def task_label(task: str) -> Any:
    return TASKS[task].label if task in TASKS else task


@register.filter
def is_exchange_day(day: date) -> bool:
    return exchange_calendar(Snapshot(day)).is_open(day)


register.filter("language_label", language_name)
register.simple_tag(languages, name="rulebook_languages")

_TABS = (
    ("changes", _("Changes"), "amendment"),
    ("redline", _("Redline"), "amendment-redline"),
    ("conflicts", _("Conflicts"), "conflicts"),
    ("checks", _("Checks"), "amendment-checks"),
    ("impact", _("Impact"), "amendment-impact"),
    ("circular", _("Circular"), "amendment-circular"),
    ("activity", _("Activity"), "amendment-activity"),
    ("review", _("Review"), "review"),
)


@register.simple_tag(takes_context=True)
def amendment_tabs(context: template.Context, amendment: Amendment) -> list[tuple[str, Any, str]]:
    """The tabs that mean something in the amendment's state, and that the person may open."""
    to_review = amendment.state == State.REVIEW or outdated_review(context["user"], amendment)
    hidden = {"conflicts": not amendment.is_open, "review": not to_review}
    tabs = []
    for name, label, route in _TABS:
        url = reverse(route, args=[amendment.reference])
        if not hidden.get(name) and has_role(context["user"], *roles_allowed_at(url)):
            tabs.append((name, label, url))
    return tabs
