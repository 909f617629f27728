"""The terms in force for a product: its own, else its group's, else its family's."""

from collections.abc import Mapping
from typing import Any

from products.attributes import Values
from products.declarations import FAMILY, GROUP, PRODUCT, TERMS
from products.rules.terms import OwnTerms, Terms
from products.snapshot import Snapshot


def terms_of(values: Mapping[str, Any]) -> Terms:
    return Terms(**{name: values[name] for name in Terms._fields if name in values})


def own_terms(values: Values | None) -> OwnTerms:
    """Of a group or product."""
    return OwnTerms(*(values[name] for name in OwnTerms._fields)) if values else OwnTerms()


def terms_in_force(snapshot: Snapshot, product: Values) -> Terms | None:
    records, family = snapshot.records(TERMS), product["family"]
    of_family = records.get(f"{family}:{product['max_term']}") or records.get(family)
    group = snapshot.records(GROUP).get(product["group"])
    return own_terms(product).over(own_terms(group).over(terms_of(of_family) if of_family else None))


def has_terms(snapshot: Snapshot, product: Values) -> bool:
    """Without terms at any level, a product lists no contracts."""
    return terms_in_force(snapshot, product) is not None


def families_without_terms(snapshot: Snapshot) -> set[str]:
    """The codes of those that have no terms themselves, nor in any of their groups or products."""
    lacking = set(snapshot.records(FAMILY)) - {each["family"] for each in snapshot.records(TERMS).values()}
    for kind in (GROUP, PRODUCT):
        for values in snapshot.where(kind, "family", lacking).values():
            if own_terms(values) != OwnTerms():
                lacking.discard(values["family"])
    return lacking
