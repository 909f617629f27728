"""A new family together with what it needs in order to list a contract."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.utils.text import slugify

from amendments.drafting.changes import put_changes
from amendments.drafting.editing import drafting
from amendments.models import Amendment
from amendments.timeline.standing import standing
from products.attributes import Values
from products.declarations import FAMILY
from products.folding import folded
from products.forms import validated
from products.kinds import Kind
from products.snapshot import Target


def key_from(name: str) -> str:
    """For "Bond futures", bond-futures."""
    length = FAMILY.attributes["code"].field.max_length
    return slugify(folded(name).replace("/", " "))[:length].strip("-")


def add_family(
    user: User, amendment: Amendment, typed: Mapping[str, Any], parts: Mapping[Kind, Mapping[str, Any]]
) -> str:
    """With one record of each kind in `parts`, such as its terms and hours: all of them or none."""
    with drafting(user, amendment):
        snapshot = standing(amendment).after
        family = validated(FAMILY, typed, snapshot)
        key = FAMILY.key_for(family)
        records: dict[Target, Values | None] = {(FAMILY, key): family}
        with_the_family = snapshot.overlaid(records)
        for kind, given in parts.items():
            values = validated(kind, {**given, "family": key}, with_the_family)
            records[kind, kind.key_for(values)] = values
        put_changes(user, amendment, records)
        return key
