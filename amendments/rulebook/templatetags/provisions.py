from typing import Any

from django import template
from django.urls import reverse
from django.utils import translation
from django.utils.html import format_html_join
from django.utils.translation import gettext as _

from amendments.models import Amendment
from amendments.redlining.documents import section_of
from amendments.rulebook.citations import cited_by
from amendments.rulebook.cross_references.linking import linked
from amendments.rulebook.cross_references.meaning import RuleText
from amendments.rulebook.cross_references.preview import Preview
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.levels import level_choices
from amendments.rulebook.outline import Outline
from amendments.rulebook.views import amending
from amendments.rulebook.views.offer import offered
from amendments.timeline.history import unchanged
from amendments.timeline.standing import Difference, standing
from amendments.web import Request
from amendments.web.stale import mark_for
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
        return [
            (url(each), title)
            for each, title in snapshot.titles(PROVISION, snapshot.among(PROVISION, keys)).items()
        ]

    texts = []
    for code in languages():
        with translation.override(code):
            section = section_of(unchanged(snapshot), Difference(PROVISION, key, provision, provision))
            section.blocks = linked(section.blocks, outline, key, url, RuleText.of(snapshot))
        texts.append((code, section))
    return {
        "document": DOCUMENT.title(snapshot.get(DOCUMENT, provision["document"]) or {}),
        "texts": texts,
        "above": titled(outline.above(key)[::-1]),
        "below": titled(outline.children(provision["document"], key)),
        "cited_by": titled(list(cited_by(snapshot, outline, key))),
    }


@register.simple_tag
def reference_offer(amendment: Amendment) -> Preview | None:
    return offered(amendment)


@register.simple_tag
def tool_labels() -> list[str]:
    return [_("Edit"), _("Insert after"), _("Insert under"), _("Paragraphs, move, renumber, delete")]


@register.simple_tag
def provision_tools(amendment: Amendment, provision: Difference, insert_url: str, labels: list[str]) -> str:
    """The links under a heading in a draft. Built in Python, since a template for each is too slow."""
    where, number = [amendment.reference, provision.key], provision.values["number"]
    urls = (
        reverse("edit-provision", args=where),
        f"{insert_url}?after={provision.key}",
        f"{insert_url}?under={provision.key}",
        reverse("rearrange", args=where),
    )
    links = ((url, label, number) for url, label in zip(urls, labels, strict=True))
    return format_html_join(" ", '<a href="{0}" aria-label="{1} {2}">{1}</a>', links)


@register.simple_tag
def outline_mark(request: Request) -> str:
    """Sent back with each command, so that the server knows what the page has not seen."""
    return mark_for(request)


@register.simple_tag
def levels_to_add(amendment: Amendment, code: str) -> list[tuple[str, str]]:
    """Each level with the document's word for it."""
    return level_choices(standing(amendment, only=[(DOCUMENT, code)]).after.get(DOCUMENT, code))


@register.simple_tag
def amend_choices(request: Request) -> dict[str, Any]:
    return amending.choices(request)
