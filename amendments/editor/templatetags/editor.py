import json
from typing import Any

from django import template
from django.utils import translation
from django.utils.html import format_html, json_script
from django.utils.safestring import SafeString, mark_safe

from amendments.editor.beside import beside
from amendments.editor.document import document_of
from amendments.editor.showing import opening
from amendments.redlining.html import blocks_html
from amendments.rulebook.sections import Section
from amendments.timeline.standing import Difference
from products.attributes import Values
from products.languages import text_in

register = template.Library()


@register.filter
def as_document(text: str) -> str:
    return json.dumps(document_of(text))


@register.filter
def is_borrowed(provision: Values, language: str) -> bool:
    """Whether the page shows the first language's words for want of its own."""
    return any(
        text_in(provision, name, language) != provision[f"{name}_{language}"] for name in ("heading", "body")
    )


@register.simple_tag(takes_context=True)
def editor_document(context: dict[str, Any], provision: Difference) -> SafeString:
    """It comes with the page, so that a click opens the editor without waiting for the server."""
    with translation.override(context["language"]):
        return json_script(opening(context["comparison"], provision, context["language"], context["beside"]))


@register.simple_tag(takes_context=True)
def text_with_beside(context: dict[str, Any], section: Section, provision: Difference) -> dict[str, str]:
    """What stands beside the heading, and the text with the other language between its blocks."""
    parts = beside(context["comparison"], provision, section.blocks, context["beside"])
    heading, *others = [format_html('<div class="beside">{}</div>', part) for part in parts]
    text = [heading] if section.is_paragraph else []
    for block, other in zip(section.blocks, others, strict=False):
        text += [other, mark_safe(blocks_html([block]))]
    return {"heading": heading, "text": mark_safe("".join([*text, others[-1]]))}
