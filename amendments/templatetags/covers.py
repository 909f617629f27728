"""What a cover has besides rule text: headings, attached files and related circulars."""

from collections.abc import Sequence
from html import escape
from itertools import groupby
from typing import Any

from django import template
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

from amendments.circulars import enclosures
from amendments.circulars.cover_text import Heading
from amendments.circulars.models import Circular
from amendments.redline import Block
from amendments.redlining.html import blocks_html, runs_html

register = template.Library()


@register.filter
def cover_text(blocks: Sequence[Block], below: int) -> SafeString:
    """Its headings rank `below` that level of the page, and skip none, as screen readers expect."""
    html, level = [], below
    for is_heading, group in groupby(blocks, lambda block: isinstance(block, Heading)):
        if not is_heading:
            html.append(blocks_html(list(group)))
            continue
        for heading in group:
            assert isinstance(heading, Heading)
            level = min(below + heading.rank, level + 1)
            label = escape("".join(run.text for run in heading.runs if not run.note))
            attributes = f'class="cover-heading rank-{heading.rank}" data-label="{label}"'
            html.append(f"<h{level} {attributes}>{runs_html(heading.runs)}</h{level}>")
    return mark_safe("\n".join(html))


@register.inclusion_tag("circulars/cover_links.html")
def cover_links(circular: Circular, language: str = "", public: bool = False) -> dict[str, Any]:
    """Without a language, the files of all. An unpublished circular never shows on one that it names."""
    if not circular.pk:
        return {}
    route, which = ("public-enclosure", circular.slug) if public else ("circular-enclosure", circular.pk)
    files = []
    for each in enclosures.in_language(circular.enclosures, language) if language else circular.enclosures:
        files.append((enclosures.captioned(each), reverse(route, args=[which, each["name"]])))
    naming = circular.named_by.published() if circular.published_at else Circular.objects.none()
    related = []
    for other in dict.fromkeys([*circular.related_circulars, *naming.order_by("date", "pk")]):
        address = reverse("public-circular", args=[other.slug]) if public else other.get_absolute_url()
        title = f"{other.number} {other.text('title', language or None)}"
        related.append((title, f"{address}?language={language}" if language else address))
    return {"files": files, "related": related}
