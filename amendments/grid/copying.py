"""A new product as a copy of another, with the rows elsewhere that make it trade as the original does."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.drafting.records import existing
from amendments.errors import Refusal
from amendments.grid.entering import Saved, replace_records
from amendments.models import Amendment
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.standing import standing
from products.attributes import Values
from products.declarations import PRODUCT
from products.forms import validated
from products.kinds import Kind, Link
from products.snapshot import Snapshot, Target

_ITS_OWN = ("product_id", "name", "underlying")


@dataclass(frozen=True)
class Mention:
    """A record that names the original."""

    kind: Kind
    key: str
    link: Link
    values: Values

    @property
    def name(self) -> str:
        return f"{self.kind.name}/{self.key}/{self.link.field}"

    @property
    def is_shared(self) -> bool:
        """Whether the copy can join this record. Otherwise it gets one of its own."""
        return self.kind.attributes[self.link.field].is_set and self.link.field not in self.kind.key


def identifying_fields(kind: Kind) -> list[str]:
    """Those that no copy takes over."""
    names = list(_ITS_OWN) if kind == PRODUCT else []
    return names + [name for name, each in kind.attributes.items() if each.is_identifier]


def copied(kind: Kind, values: Values) -> Values:
    left_out = identifying_fields(kind)
    return {name: value for name, value in values.items() if name in kind.attributes and name not in left_out}


def mentions_of(snapshot: Snapshot, key: str) -> list[Mention]:
    """Without those in kinds that have a page of their own: a corporate action is the share's."""
    mentions = []
    for kind in snapshot.kinds():
        for link in kind.links:
            if link.kind == PRODUCT.name and kind != PRODUCT and not kind.editor:
                records = snapshot.records(kind)
                for each in snapshot.in_order(kind):
                    if key in link.keys(records[each]):
                        mentions.append(Mention(kind, each, link, records[each]))
    return mentions


def provisions_naming(snapshot: Snapshot, product: Values) -> list[str]:
    """Their titles. Whether their words should cover the copy, only a person can say."""
    word = re.compile(rf"\b{re.escape(product['product_id'])}\b")
    texts = [name for name, attribute in PROVISION.attributes.items() if attribute.language]
    titles = []
    for values in snapshot.records(PROVISION).values():
        if any(product["product_id"] in values[name] and word.search(values[name]) for name in texts):
            titles.append(snapshot.title(PROVISION, values))
    return sorted(titles)


def copy_product(
    user: User,
    amendment: Amendment,
    original: str,
    typed: Mapping[str, Any],
    carrying: Collection[str] | None = None,
) -> Saved:
    """`carrying` has the names of the mentions to carry along; by default all."""
    with drafting(user, amendment):
        snapshot = standing(amendment).after
        values = copied(snapshot.shaped(PRODUCT), existing(snapshot, PRODUCT, original))
        product = validated(PRODUCT, values | dict(typed), snapshot)
        key = PRODUCT.key_for(product)
        records: dict[Target, Values | None] = {(PRODUCT, key): product}
        with_the_copy = snapshot.overlaid(records)
        for mention in mentions_of(snapshot, original):
            if carrying is None or mention.name in carrying:
                _carry(mention, key, product, with_the_copy, records)
        return Saved({}, [], replaced=replace_records(user, amendment, records))


def _carry(
    mention: Mention, key: str, product: Values, snapshot: Snapshot, records: dict[Target, Values | None]
) -> None:
    kind, link = mention.kind, mention.link
    name = link.name_for(key)
    named = [name] if kind.attributes[link.field].is_set else name
    moved = {link.within: product["family"]} if link.within else {}
    try:
        if mention.is_shared and mention.values.items() >= moved.items():
            current = records.get((kind, mention.key)) or mention.values
            joined = {link.field: [*current[link.field], name]}
            records[kind, mention.key] = validated(kind, joined, snapshot, current)
        else:
            row = validated(kind, copied(kind, mention.values) | moved | {link.field: named}, snapshot)
            records[kind, kind.key_for(row)] = row
    except ValidationError as error:
        message = _("%(kind)s “%(title)s” cannot be carried along: %(cause)s Untick it to copy without it.")
        words = {"kind": kind.label, "title": snapshot.title(kind, mention.values)}
        raise Refusal(message % (words | {"cause": " ".join(error.messages)})) from None
