"""What a product takes from its group: family, cash market and currency."""

import json
from collections.abc import MutableMapping
from typing import Any

from products.attributes import Values
from products.declarations import GROUP
from products.snapshot import Snapshot


def given_by(group: Values | None) -> dict[str, list[str]]:
    """By field of a product, the values that fit the group."""
    if group is None:
        return {"family": [], "cash_market": [], "currency": []}
    return {
        "family": [group["family"]],
        "cash_market": list(group["cash_markets"]),
        "currency": [group["currency"]] if group["currency"] else [],
    }


def from_the_group(snapshot: Snapshot, code: str, product: Values | None = None) -> dict[str, str]:
    """The fields to fill when a product joins this group.

    A `product` that exists keeps its family, and any value that it did not share with its former group.
    """
    if product and product["group"] == code:
        return {}
    groups = snapshot.records(GROUP)
    former = given_by(groups.get(product["group"]) if product else None)
    filled = {}
    for field, fitting in given_by(groups.get(code)).items():
        if len(fitting) != 1:
            continue
        if product is None or (field != "family" and product[field] in ("", *former[field])):
            filled[field] = fitting[0]
    return filled


def group_offers(snapshot: Snapshot) -> list[dict[str, Any]]:
    """For a product's form, whose script fills the fields as soon as a group is chosen."""
    groups = snapshot.records(GROUP)
    return [
        {"code": code, "market": groups[code]["market"], "gives": json.dumps(given_by(groups[code]))}
        for code in snapshot.in_order(GROUP)
    ]


def fill_from_the_group(snapshot: Snapshot, posted: MutableMapping[str, Any]) -> None:
    """For a new product's form that no script has filled, or that a filtered list has begun."""
    if posted.get("family") and posted.get("currency"):
        return
    for field, value in from_the_group(snapshot, posted.get("group", "").strip().upper()).items():
        posted[field] = posted.get(field) or value
