"""The whole rulebook on one date, read lazily, with or without a draft laid over it."""

from collections.abc import Callable, Collection, Mapping
from datetime import date, datetime
from functools import cache
from typing import Any

from products.attributes import Values
from products.editions import per_edition
from products.kinds import Kind, kind_named
from products.languages import text_in

Target = tuple[Kind, str]


class Snapshot:
    """Records by key. They are shared between callers: copy one before changing it."""

    def __init__(self, on: date, known_at: datetime | None = None) -> None:
        self.on = on
        self.known_at = known_at
        self._overlay: dict[Kind, dict[str, Values | None]] = {}
        self._stored: dict[Kind, dict[str, Values | None]] = {}
        self._whole: set[Kind] = set()
        self._records: dict[Kind, dict[str, Values]] = {}

    def overlaid(self, records: Mapping[Target, Values | None]) -> "Snapshot":
        """The same day with some records replaced, or (None) taken away."""
        other = Snapshot(self.on, self.known_at)
        other._stored, other._whole = self._stored, self._whole
        other._overlay = {kind: dict(laid) for kind, laid in self._overlay.items()}
        for (kind, key), values in records.items():
            other._overlay.setdefault(kind, {})[key] = values
        return other

    def records(self, kind: Kind) -> Mapping[str, Values]:
        if kind not in self._records:
            if kind not in self._whole:
                self._stored[kind] = dict(_kept(kind)(self.on, self.known_at))
                self._whole.add(kind)
            merged = self._stored[kind] | self._overlay.get(kind, {})
            self._records[kind] = {key: values for key, values in merged.items() if values is not None}
        return self._records[kind]

    def get(self, kind: Kind, key: str) -> Values | None:
        if key in self._overlay.get(kind, {}):
            return self._overlay[kind][key]
        self.prefetch(kind, [key])
        return self._stored[kind].get(key)

    def where(self, kind: Kind, field: str, among: Collection[Any]) -> dict[str, Values]:
        """The records whose `field` has one of these values, without reading the others."""
        if kind in self._whole:
            return {key: values for key, values in self.records(kind).items() if values[field] in among}
        stored = self._read(kind, **{f"{field}__in": among})
        self._stored.setdefault(kind, {}).update(stored)
        merged = stored | self.laid_over(kind)
        return {key: values for key, values in merged.items() if values and values[field] in among}

    def laid_over(self, kind: Kind) -> dict[str, Values | None]:
        """The records that differ from the stored ones, for callers with a query of their own."""
        return self._overlay.get(kind, {})

    def prefetch(self, kind: Kind, keys: Collection[str]) -> None:
        """Read these records in one query, ahead of many calls of `get`."""
        if kind in self._whole:
            return
        stored, laid = self._stored.setdefault(kind, {}), self.laid_over(kind)
        if missing := [key for key in keys if key not in stored and key not in laid]:
            stored.update(dict.fromkeys(missing))
            stored.update(self._read(kind, key__in=missing))

    def show(self, kind: Kind, values: Values, field: str, language: str | None = None) -> str:
        """A field as it is printed in tables."""
        if field not in kind.attributes:
            return text_in(values, field, language)
        for link in kind.links:
            if link.field == field and link.by_title and values[field]:
                target = kind_named(link.kind)
                if named := self.get(target, values[field]):
                    return target.title(named)
        return kind.attributes[field].show(values[field])

    def _read(self, kind: Kind, **lookup: Any) -> dict[str, Values]:
        rows = kind.in_force(self.on, self.known_at).filter(**lookup).values("key", *kind.field_names)
        return {row["key"]: kind.values_of(row) for row in rows}


@cache
def _kept(kind: Kind) -> Callable[[date, datetime | None], dict[str, Values]]:
    """A few days of each kind, so that the small kinds do not push out the large ones."""
    return per_edition(8)(lambda on, known_at: Snapshot(on, known_at)._read(kind))
