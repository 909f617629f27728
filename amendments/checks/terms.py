"""Families and products that would list no contract, for want of terms."""

from collections.abc import Hashable, Iterable, Iterator

from django.utils.translation import gettext as _

from amendments.checks.finding import Finding, Place, check
from products.contracts.terms import families_without_terms, has_terms
from products.declarations import FAMILY, GROUP, PRODUCT, TERMS
from products.snapshot import Snapshot


@check(FAMILY, TERMS, GROUP, PRODUCT)
def families_lacking_terms(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    lacking = families_without_terms(snapshot)
    for place in places:
        if place.key in lacking:
            yield place.warning("no-terms", _("This family has no terms, so it lists no contracts."))


def _terms_above(snapshot: Snapshot) -> Hashable:
    groups = repr(sorted(snapshot.records(GROUP).items()))
    return frozenset(snapshot.records(TERMS)), groups, frozenset(families_without_terms(snapshot))


@check(PRODUCT, TERMS, GROUP, given=_terms_above)
def products_lacking_terms(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    """Where the whole family has none, its own finding says so once."""
    without = [place for place in places if not has_terms(snapshot, place.values)]
    lacking = families_without_terms(snapshot) if without else set()
    for place in without:
        if place.values["family"] not in lacking:
            yield place.warning("no-terms", _("No terms cover this product, so it lists no contracts."))
