"""The first few changes of a large amendment, marked without reading the others."""

from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Coalesce

from amendments.models import Amendment, Change
from amendments.redlining.documents import excerpt_redline
from amendments.redlining.model import Redline
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.numbering import sort_key
from amendments.timeline.standing import standing
from products.declarations import PRODUCT
from products.kinds import kind_named
from products.snapshot import Target

FIRST_CHANGES = 30


def opening_redline(amendment: Amendment, language: str | None) -> Redline:
    """Rule text, or if none changes products, or else whatever was drafted first."""
    changes = amendment.changes.all()
    first = _first_provisions(changes) or _first_products(changes)
    if not first:
        first = [each.target for each in changes.order_by("pk")[:FIRST_CHANGES]]
    comparison = standing(amendment, only=_with_what_they_name(changes, first))
    shown = [
        each for each in comparison.differences if each.kind is PROVISION or (each.kind, each.key) in first
    ]
    return excerpt_redline(replace(comparison, differences=shown), language)


def _value(field: str) -> Any:
    return Coalesce(KT(f"new__{field}"), KT(f"base__{field}"))


def _first_provisions(changes: QuerySet[Change]) -> list[Target]:
    """The database cannot sort 1.9 before 1.10, so it gives the numbers, and leaves the texts."""
    provisions = changes.filter(kind_name=PROVISION.name)
    places = provisions.values_list("key", _value("document"), _value("level"), _value("number"))
    ordered = sorted(places, key=lambda place: (place[1], sort_key(*place[2:])))
    return [(PROVISION, place[0]) for place in ordered[:FIRST_CHANGES]]


def _first_products(changes: QuerySet[Change]) -> list[Target]:
    products = changes.filter(kind_name=PRODUCT.name).order_by(_value("family"), _value("name"))
    return [(PRODUCT, key) for key in products.values_list("key", flat=True)[:FIRST_CHANGES]]


def _with_what_they_name(changes: QuerySet[Change], targets: list[Target]) -> set[Target]:
    """The amendment may also change their headings, document, group or family, and so how they print."""
    found: set[Target] = set()
    wanted = set(targets)
    while wanted:
        found |= wanted
        kinds, keys = {kind.name for kind, _key in wanted}, {key for _kind, key in wanted}
        for change in changes.filter(kind_name__in=kinds, key__in=keys):
            for link in change.kind.links:
                for values in filter(None, (change.base, change.new)):
                    wanted.update((kind_named(link.kind), key) for key in link.keys(values))
        wanted -= found
    return found
