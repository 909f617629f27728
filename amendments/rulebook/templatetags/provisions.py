from typing import Any

from django import template
from django.urls import reverse
from django.utils import translation

from amendments.redlining.documents import section_of
from amendments.rulebook.citations import cited_by, linked
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.outline import Outline
from amendments.timeline.history import unchanged
from amendments.timeline.standing import Difference
from products.attributes import Values
from products.languages import languages
from products.snapshot import Snapshot

register = template.Library()


@register.simple_tag
def provision_in_context(snapshot: Snapshot, key: str, provision: Values, query: str) -> dict[str, Any]:
    """Its text in every language, where it stands, and what cites it."""
    outline = Outline.of(snapshot)

    def url(target: str) -> str:
        return reverse("record", args=[PROVISION, target]) + query

    def titled(keys: list[str]) -> list[tuple[str, str]]:
        snapshot.prefetch(PROVISION, keys)
        return [
            (url(each), PROVISION.title(values)) for each in keys if (values := snapshot.get(PROVISION, each))
        ]

    texts = []
    for code in languages():
        with translation.override(code):
            section = section_of(unchanged(snapshot), Difference(PROVISION, key, provision, provision))
        section.blocks = linked(section.blocks, outline, key, url)
        texts.append((code, section))
    return {
        "document": DOCUMENT.title(snapshot.get(DOCUMENT, provision["document"]) or {}),
        "texts": texts,
        "above": titled(outline.above(key)[::-1]),
        "below": titled(outline.children(provision["document"], key)),
        "cited_by": titled(list(cited_by(snapshot, outline, key))),
    }
