"""The whole rulebook on one date, read lazily, with or without a draft laid over it."""

from bisect import bisect_left, insort
from collections.abc import Callable, Collection, Hashable, Mapping
from datetime import date, datetime, timedelta
from typing import Any, TypeGuard, TypeVar, cast

from django.utils.translation import get_language

from products.attributes import Attribute, Values
from products.editions import current_extract, reading_only
from products.kinds import Kind, kind_named, kinds
from products.languages import text_in
from products.own import shaping
from products.own.attributes import NAMES_A_RECORD, OwnAttribute
from products.own.names import FIELDS, TABLES, is_own
from products.versions import Stored, StoredValues, derived_from, records_on

K = TypeVar("K")
T = TypeVar("T")
Target = tuple[Kind, str]
MANY = 200  # more records than this are taken from memory, fewer from the database


class Snapshot:
    """Records by key. Stored ones are shared between callers, and cannot be changed: change a copy."""

    def __init__(self, on: date, known_at: datetime | None = None) -> None:
        self.on = on
        self.known_at = known_at
        self._extract = current_extract()  # a snapshot of an extract stays one, wherever it is read
        self._overlay: dict[Kind, dict[str, Values | None]] = {}
        self._fetched: dict[Kind, dict[str, Values | None]] = {}
        self._stored: dict[Kind, Stored] = {}
        self._records: dict[Kind, dict[str, Values]] = {}
        self._derived: dict[Hashable, Any] = {}

    @classmethod
    def blank(cls, on: date) -> "Snapshot":
        """A rulebook without records, which asks no database."""
        blank = cls(on)
        for kind in kinds():
            blank._stored[kind] = Stored({}, [])
        return blank

    def overlaid(self, records: Mapping[Target, Values | None]) -> "Snapshot":
        """The same day with some records replaced, or (None) taken away."""
        other = self._of_the_same_rulebook(self.on, self.known_at)
        other._fetched, other._stored = self._fetched, self._stored
        other._overlay = {kind: dict(laid) for kind, laid in self._overlay.items()}
        for (kind, key), values in records.items():
            other._overlay.setdefault(kind, {})[key] = values
        return other

    def day_before(self) -> "Snapshot":
        """One day earlier, with the same records laid over it."""
        other = self._of_the_same_rulebook(self.on - timedelta(1), self.known_at)
        other._overlay = self._overlay
        return other

    def for_day(self, day: date) -> "Snapshot":
        """The stored rulebook of another day, for pages that show many: own fields cost no further query."""
        other = self._of_the_same_rulebook(day, None)
        for kind in (kind_named(FIELDS), kind_named(TABLES)):
            versions = self.stored(kind).versions
            other._stored[kind] = Stored(versions, [each for each in versions.values() if each.covers(day)])
        return other

    def _of_the_same_rulebook(self, on: date, known_at: datetime | None) -> "Snapshot":
        other = Snapshot(on, known_at)
        other._extract = self._extract
        return other

    def derived(self, name: Hashable, work_out: Callable[[], T]) -> T:
        """Worked out once for this snapshot."""
        if name not in self._derived:
            self._derived[name] = work_out()
        return cast("T", self._derived[name])

    def shaped(self, kind: Kind) -> Kind:
        """The kind with the own fields that it has on this day. A table out of force has all it ever had."""
        if not kind.takes_own:
            return kind
        return self.derived(("shaped", kind), lambda: self._shape(kind))

    def _shape(self, kind: Kind) -> Kind:
        table = self.records(kind_named(TABLES)).get(kind.table) if kind.table else None
        if kind.table and table is None:
            return shaping.as_ever_approved(kind)
        return shaping.shaped(kind, self.records(kind_named(FIELDS)).values(), table)

    def kinds(self) -> list[Kind]:
        """Every kind of this day, shaped: the declared ones, then the own tables."""
        return [self.shaped(kind) for kind in (*kinds(), *self.tables())]

    def tables(self) -> list[Kind]:
        return [shaping.table_kind(code) for code in self.in_order(kind_named(TABLES))]

    def stored(self, kind: Kind) -> Stored:
        """The kind's records without any draft. This snapshot keeps them, whatever is approved later."""
        if kind not in self._stored:
            with reading_only(self._extract):
                self._stored[kind] = records_on(kind, self.on, self.known_at)
        return self._stored[kind]

    def records(self, kind: Kind) -> Mapping[str, Values]:
        if not (laid := self.laid_over(kind)):
            return self.stored(kind)
        if kind not in self._records:
            merged = self.stored(kind) | laid
            for key, values in laid.items():
                if values is None:
                    del merged[key]
            self._records[kind] = cast("dict[str, Values]", merged)
        return self._records[kind]

    def in_order(self, kind: Kind, also: Mapping[str, Values] | None = None, **having: str) -> list[str]:
        """The keys in printed order, of the records whose fields have the values in `having`.

        `also` are further records to place among them. The stored order is cached, and a draft's few
        records are moved within a copy of it.
        """
        stored = self.stored(kind)
        if kind.table and not kind.own:
            kind = self.shaped(kind)

        def fits(values: Values | None) -> TypeGuard[Values]:
            return values is not None and values.items() >= having.items()

        def sort() -> list[tuple[Any, str]]:
            records = {key: values for key, values in stored.items() if fits(values)}
            return sorted((place, key) for key, place in kind.sort_keys(records).items())

        name = ("order", get_language(), kind.table and kind.own, *having.items())

        def with_the_draft() -> list[str]:
            order = list(stored.derived(name, sort))
            for key, values in {**self.laid_over(kind), **(also or {})}.items():
                if fits(was := stored.get(key)):
                    del order[bisect_left(order, (kind.sort_key(was), key))]
                if fits(values):
                    insort(order, (kind.sort_key(values), key))
            return [key for _place, key in order]

        return with_the_draft() if also else list(self.derived((kind, name), with_the_draft))

    def among(self, kind: Kind, keys: Collection[str] | None) -> Mapping[str, Values]:
        """Those of these records that are in force; for None, all."""
        if keys is None:
            return self.records(kind)
        self.prefetch(kind, keys)
        return {key: values for key in keys if (values := self.get(kind, key))}

    def get(self, kind: Kind, key: str) -> Values | None:
        if key in self._overlay.get(kind, {}):
            return self._overlay[kind][key]
        self.prefetch(kind, [key])
        if kind in self._stored:
            return self._stored[kind].get(key)
        return self._fetched[kind].get(key)

    def where(self, kind: Kind, field: str, among: Collection[Any]) -> dict[str, Values]:
        """The records whose `field` has one of these values."""
        wanted = set(among)
        return {key: values for key, values in self.records(kind).items() if values.get(field) in wanted}

    def sifted(self, kind: Kind, name: Hashable, sift: Callable[[Values], T]) -> dict[str, T]:
        """By key, what `sift` finds in a record, if anything. For stored records it is kept under `name`."""
        stored = self.stored(kind)

        def sift_stored() -> dict[str, T]:
            return {key: result for key, values in stored.items() if (result := sift(values))}

        found = dict(stored.derived(name, sift_stored))
        for key, values in self.laid_over(kind).items():
            found.pop(key, None)
            if values and (result := sift(values)):
                found[key] = result
        return found

    def laid_over(self, kind: Kind) -> dict[str, Values | None]:
        """The records that differ from the stored ones; None for one taken away."""
        return self._overlay.get(kind, {})

    def prefetch(self, kind: Kind, keys: Collection[str]) -> None:
        """Read these records in one query, ahead of many calls of `get`."""
        if kind in self._stored:
            return
        fetched, laid = self._fetched.setdefault(kind, {}), self.laid_over(kind)
        missing = [key for key in keys if key not in fetched and key not in laid]
        if self._extract or len(missing) > MANY:
            self.stored(kind)
        elif missing:
            fetched.update(dict.fromkeys(missing))
            rows = (
                kind.in_force(self.on, self.known_at).filter(key__in=missing).values("key", *kind.field_names)
            )
            fetched.update({row["key"]: StoredValues(kind.values_of(row)) for row in rows})

    def title(self, kind: Kind, values: Values) -> str:
        """The kind's title for the record, in the words of this day."""
        if kind.table:
            shown = [self.show(kind, values, name) for name in self.shaped(kind).ordering]
            return " · ".join(filter(None, shown)) or kind.title(values)
        return kind.title(values, *self.naming(kind, values))

    def titles(self, kind: Kind, records: Mapping[K, Values]) -> dict[K, str]:
        if kind.table:
            return {key: self.title(kind, values) for key, values in records.items()}
        if not kind.titled_by:
            return kind.titles(records)
        language, titles = get_language(), {}
        for key, values in records.items():
            (naming,) = self.naming(kind, values)
            kept = derived_from(values).get(("title", language))
            if not kept or kept[0] != naming:
                kept = derived_from(values)["title", language] = naming, kind.title(values, naming)
            titles[key] = kept[1]
        return titles

    def naming(self, kind: Kind, values: Values) -> list[Values | None]:
        """The record that the kind is `titled_by`, if it is."""
        for link in kind.links:
            if link.field == kind.titled_by:
                return [self.records(kind_named(link.kind)).get(values[link.field])]
        return []

    def show(self, kind: Kind, values: Values, field: str, language: str | None = None) -> str:
        """A field as it is printed in tables."""
        if is_own(field):
            return self._show_own(kind, values, field)
        if (attribute := kind.built_in.get(field)) is None:
            return text_in(values, field, language)
        for link in kind.links:
            if link.field == field and link.by_title and values[field]:
                target = kind_named(link.kind)
                if named := self.get(target, values[field]):
                    return self.title(target, named)
        if show_in := getattr(attribute.field, "show_in", None):
            return str(show_in(values, self, language))  # the field's meaning depends on another
        return attribute.show(values[field])

    def _show_own(self, kind: Kind, values: Values, name: str) -> str:
        value = values.get(name)
        attribute: Attribute | None = self.shaped(kind).own_by_name.get(name)
        if attribute is None:
            if not value:
                return ""
            attribute = kind.attributes[name]
        if value and isinstance(attribute, OwnAttribute) and attribute.type in NAMES_A_RECORD:
            target = kind_named(attribute.type)
            if named := self.records(target).get(value):
                return self.title(target, named)
            return str(value.rpartition(":")[2])
        return attribute.show(value)
