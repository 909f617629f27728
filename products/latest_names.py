"""Names in place of keys where there is no one day to read them on: the log, jobs and obstacles.

These are the latest names, approved or only drafted. So they are for staff, and never for a public page.
"""

import re
from collections.abc import Callable
from typing import Any

from products.attributes import Attribute, Values
from products.declarations import FAMILY
from products.kinds import Kind, is_kind_name, kind_named
from products.own.shaping import ever_approved, ever_defined

_PRODUCT_KEY = re.compile(r"(?P<family>[-\w]+):(?P<product_id>\S+)")
_FIRST_WORD = re.compile(r"[-\w]+")


# `ever_approved`. Whoever asks for many rows passes it cached, so that no row costs a query.
Approved = Callable[[str], dict[str, Values]]


def _latest(kind_name: str, key: str, approved: Approved = ever_approved) -> Values | None:
    return approved(kind_name).get(key) or ever_defined(kind_name).get(key)


def latest_title(kind: Kind, values: Values) -> str:
    """With its family's name, where `kind.title` alone would have only the key."""
    if kind.titled_by == "family":
        return kind.title(values, _latest(FAMILY.name, values["family"]))
    return kind.title(values)


def latest_shown(kind: Kind, attribute: Attribute, value: Any, approved: Approved = ever_approved) -> str:
    """A logged value. One that names another record is given as that record's title."""
    for link in kind.links:
        if link.field == attribute.name and link.by_title and value:
            target = kind_named(link.kind)
            if named := _latest(link.kind, value, approved):
                return target.title(target.complete(named))
    return attribute.show(value)


def readable_subject(subject: str, kind_name: str = "", approved: Approved = ever_approved) -> str:
    """A stored subject, which may begin with the key of a product or family and can never be rewritten."""
    if key := _PRODUCT_KEY.match(subject):
        if family := approved(FAMILY.name).get(key["family"]):
            return f"{key['product_id']} ({FAMILY.title(family)}){subject[key.end() :]}"
    elif is_kind_name(kind_name) and kind_named(kind_name).titled_by == "family":
        word = _FIRST_WORD.match(subject)
        if word is None:
            return subject
        family = approved(FAMILY.name).get(word[0])
        if family is None and word[0].islower():  # as keys are; most subjects need not read the drafts
            family = ever_defined(FAMILY.name).get(word[0])
        if family:
            return FAMILY.title(family) + subject[word.end() :]
    return subject
