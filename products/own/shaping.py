"""A kind with the own fields that it has at some time, and the kind of each own table."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from hashlib import sha256
from operator import attrgetter
from typing import Any
from uuid import uuid4

from django.utils.functional import lazy
from django.utils.text import capfirst
from django_stubs_ext import StrOrPromise

from products.attributes import Attribute, Values
from products.editions import current_extract, per_edition
from products.kinds import Found, Kind, Link, kind_named, kinds
from products.languages import text_in
from products.models.own import FieldType, TableRow
from products.own.attributes import NAMES_A_RECORD, OwnAttribute, own_attribute, undefined_attribute
from products.own.names import FIELDS, TABLES, field_key, owner_of, table_kind_name
from products.versions import all_versions

# Gives the definitions of a kind (fields or tables) that only drafts hold, by key. `amendments` adds it.
DRAFTED: list[Callable[[Kind], Mapping[str, Values]]] = []
_SEARCHED = (FieldType.TEXT, FieldType.ISIN, FieldType.CHOICE, *NAMES_A_RECORD)


@dataclass(frozen=True, eq=False)
class TableKind(Kind):
    """The rows of one own table. Until it is shaped it has no columns, and goes by the latest definition."""

    caption: StrOrPromise = ""

    @property
    def label(self) -> str:
        return str(self.caption or _latest_table(self).caption)

    @property
    def plural(self) -> str:
        return self.label

    def key_for(self, values: Values) -> str:
        """The table's code and the key columns, or their hash where they would not fit an address."""
        shaped = self if self.caption else _latest_table(self)
        parts = []
        for attribute in sorted(shaped.own, key=attrgetter("name")):  # moving a column must not alter keys
            if attribute.is_key:
                text = str(values.get(attribute.name) or "")
                parts.append(text.casefold() if attribute.type == FieldType.TEXT else text)
        if not parts:
            return f"{self.table}:{uuid4().hex[:12]}"
        key = f"{self.table}:{'~'.join(parts)}"
        if len(key) > 100 or not all(re.fullmatch(r"[A-Za-z0-9.:_-]*", part) for part in parts):
            return f"{self.table}:{sha256(repr(parts).encode()).hexdigest()[:20]}"
        return key


@lru_cache(1024)
def table_kind(code: str) -> TableKind:
    from products.own.forms import RowForm  # forms are built on snapshots, and those on this module

    def title(row: Values) -> str:
        return _latest_table(table_kind(code)).title(row)

    return TableKind(
        name=table_kind_name(code),
        slug=f"table-{code}",
        table=code,
        model=TableRow,
        form=RowForm,
        key=(),
        columns=(),
        title=title,
        ordering=(),
        printed_order=lambda row: repr(sorted(row.items())),
        found=Found(),
        assumed={},
    )


def shaped(kind: Kind, definitions: Iterable[Values], table: Values | None = None) -> Kind:
    """The kind with those of these fields that are its own. An own table needs its definition too."""
    own = [own_attribute(each) for each in definitions if owner_of(each) == kind.name]
    own.sort(key=lambda each: (not each.is_key, each.position, each.name))
    if kind.table:
        return _shaped_table(kind.table, tuple(own), tuple(sorted((table or {}).items())))
    return _with_fields(kind.name, tuple(own)) if own else kind_named(kind.name)


@lru_cache(256)
def _with_fields(name: str, own: tuple[OwnAttribute, ...]) -> Kind:
    kind = kind_named(name)
    return replace(
        kind,
        own=own,
        columns=(*kind.columns, *(each.name for each in own if each.is_listed or kind.table)),
        filters=(*kind.filters, *(each.name for each in own)),
        search=(*kind.search, *(each.name for each in own if each.type in _SEARCHED)),
        links=(*kind.links, *own_links(own)),
    )


@lru_cache(256)
def _shaped_table(code: str, own: tuple[OwnAttribute, ...], table: tuple[tuple[str, Any], ...]) -> Kind:
    keys = [each for each in own if each.is_key]
    naming = keys or own[:1]

    def title(row: Values) -> str:
        shown = [_briefly(each, each.value_in(row)) for each in naming]
        return " · ".join(filter(None, shown)) or "–"

    kind = _with_fields(table_kind_name(code), own)
    assert isinstance(kind, TableKind)
    return replace(
        kind,
        caption=lazy(text_in, str)(dict(table), "name") if table else capfirst(code.replace("-", " ")),
        key=tuple(each.name for each in keys),
        title=title,
        ordering=tuple(each.name for each in naming),
        printed_order=lambda row: [each.place_of(row.get(each.name)) for each in naming],
    )


def _briefly(attribute: OwnAttribute, value: Any) -> str:
    if value and attribute.type == FieldType.FAMILY:  # its key means nothing to a reader
        family = ever_approved(attribute.type).get(value) or ever_defined(attribute.type).get(value)
        return kind_named(attribute.type).title(family) if family else str(value)
    shown = attribute.show(value)
    return shown.rpartition(":")[2] if attribute.type == FieldType.PRODUCT else shown


def own_links(own: Iterable[OwnAttribute]) -> list[Link]:
    links = []
    for attribute in own:
        if attribute.type in NAMES_A_RECORD:
            links.append(Link(attribute.name, attribute.type, by_title=True))
    return links


@per_edition(4)
def ever_approved(kind_name: str) -> dict[str, Values]:
    """The last version of every field, table or family that is, was or will be in force."""
    oldest_first = sorted(all_versions(kind_named(kind_name)).values(), key=attrgetter("valid_from"))
    return {each.key: each.values for each in oldest_first}


def ever_defined(kind_name: str) -> dict[str, Values]:
    if current_extract():
        return ever_approved(kind_name)
    found: dict[str, Values] = {}
    for drafted in DRAFTED:
        found |= drafted(kind_named(kind_name))
    return found | ever_approved(kind_name)


def as_ever_approved(kind: Kind) -> Kind:
    """With every own field that it ever has: for pages that are about no one day."""
    if not kind.takes_own:
        return kind
    return shaped(kind, ever_approved(FIELDS).values(), ever_approved(TABLES).get(kind.table))


def _latest_table(kind: Kind) -> TableKind:
    if kind.table in ever_approved(TABLES):
        found = as_ever_approved(kind)
    else:
        found = shaped(kind, ever_defined(FIELDS).values(), ever_defined(TABLES).get(kind.table))
    assert isinstance(found, TableKind)
    return found


def latest_attribute(kind: Kind, name: str) -> Attribute:
    """For a value that is shown away from any rulebook, as in the log."""
    key = field_key(kind.name, name)
    definition = ever_approved(FIELDS).get(key) or ever_defined(FIELDS).get(key)
    return own_attribute(definition) if definition else undefined_attribute(name)


def approved_kinds() -> list[Kind]:
    """The declared kinds, and every own table that is, was or will be in force."""
    return [*kinds(), *map(table_kind, sorted(ever_approved(TABLES)))]


def is_approved(kind: Kind) -> bool:
    return not kind.table or kind.table in ever_approved(TABLES)


def defined_tables() -> list[Kind]:
    """The own tables that were ever approved or drafted."""
    return [table_kind(code) for code in sorted(ever_defined(TABLES))]
