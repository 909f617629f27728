"""Records of any kind on a date: filtered, sorted and paged in memory, a draft laid over the page."""

import sys
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any, TypeVar

from django.utils.translation import get_language

from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import reading_order
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Attribute, Values
from products.folding import alphabetical, folded, terms_in
from products.kinds import Kind
from products.languages import text_in
from products.models.own import FieldType
from products.own.attributes import NAMES_A_RECORD
from products.own.names import is_own
from products.versions import per_version

T = TypeVar("T")
_LAST_LETTER = chr(sys.maxunicode)


@dataclass(frozen=True)
class Selection:
    """What a list's URL asks for. Anything it cannot mean is ignored."""

    text: str
    filters: dict[str, str]
    sort: str

    @classmethod
    def read(cls, kind: Kind, query: Mapping[str, Any]) -> "Selection":
        sort = query.get("sort", "")
        column = sort.removeprefix("-")
        if column not in kind.columns or kind.attribute(column).is_set:
            sort = ""
        filters = {field: query[field] for field in kind.filters if query.get(field)}
        return cls(query.get("q", "").strip(), filters, sort)


class Listing:
    """A sequence for the paginator: what the draft adds, then what is in force.

    Filters go by the values in force, not the draft's. Changes apply simultaneously, so moving CH13 to
    CH12 and then CH12 to CH11 must not move the first lot twice.
    """

    def __init__(self, kind: Kind, comparison: Comparison, selection: Selection) -> None:
        kind = comparison.shaped(kind)
        self.kind, self.selection = kind, selection
        self.changed = comparison.of(kind)
        self.before, self._after = comparison.before, comparison.after
        self._records = self.before.records(kind)
        self._new = {key: each.values for key, each in self.changed.items() if not each.old}
        self._terms = terms_in(selection.text) if kind.search else []
        self.added = self._added()
        self.matching = self._matching()

    def __len__(self) -> int:
        return len(self.added) + len(self.matching)

    def __getitem__(self, window: slice) -> list[Difference]:
        start = max(0, window.start - len(self.added))
        stop = max(0, window.stop - len(self.added))
        found = self.added[window]
        for key in self.matching[start:stop]:
            values = self._records[key]
            found.append(self.changed.get(key) or Difference(self.kind, key, values, values))
        return found

    def keys(self) -> list[str]:
        return [each.key for each in self.added] + self.matching

    def options(self, field: str) -> list[str]:
        """What a filter offers, in the order of the words that it shows."""
        offered = self.held(field)
        attribute = self.kind.attribute(field)
        if attribute.is_figure:
            return sorted(offered, key=Decimal)
        return sorted(offered, key=lambda value: alphabetical(self.shown(field, value), value))

    def held(self, field: str) -> set[str]:
        """The values that a filter on this field can find."""
        read = self.kind.attribute(field).value_in

        def among(records: Mapping[str, Values]) -> set[str]:
            return {str(value) for value in set(map(read, records.values())) if value or value is False}

        stored = self._cached(("options", field), partial(among, self._records))
        return stored | among(self._new) | among(self._filled(field))

    def _filled(self, field: str) -> dict[str, Values]:
        """A field that only the draft has is filtered by the draft's values, since there are no others."""
        if not is_own(field) or field in self.before.shaped(self.kind).attributes:
            return {}
        return {key: each.new for key, each in self.changed.items() if each.new}

    def _added(self) -> list[Difference]:
        keys = self._filtered(list(self._new), self._new)
        if self._terms:
            texts = self._with_words(self._searched_texts(self._new), self._new)
            keys = _containing(keys, texts, self._terms)
        if self.kind.table:
            keys.sort(key=lambda key: self.kind.sort_key(self._new[key]))
        return [self.changed[key] for key in keys]

    def _matching(self) -> list[str]:
        if self.kind is PROVISION:  # no column holds their order
            keys = list(reading_order(self.before))
        else:
            keys = self._cached("order", self._default_order)
        if self._terms:
            texts = self._cached("texts", partial(self._searched_texts, self._records))
            keys = _containing(keys, self._with_words(texts, self._records), self._terms)
        keys = self._filtered(keys, self._records)
        sort = self.selection.sort
        if not sort:
            return keys
        if len(keys) < len(self._records):
            return self._sorted_by_column(keys, sort)
        return self._cached(("order", sort), partial(self._sorted_by_column, keys, sort))

    def _filtered(self, keys: list[str], records: Mapping[str, Values]) -> list[str]:
        for field, wanted in self.selection.filters.items():
            read, filled = self.kind.attribute(field).value_in, self._filled(field)
            keys = [key for key in keys if str(read(filled.get(key) or records[key])) == wanted]
        return keys

    def _searched_texts(self, records: Mapping[str, Values]) -> dict[str, str]:
        language = get_language()
        return {key: _searched_text(values, self.kind.search, language) for key, values in records.items()}

    def _with_words(self, texts: dict[str, str], records: Mapping[str, Values]) -> dict[str, str]:
        """An own field stores a record's key or an untranslated option. People look for what it shows."""
        for attribute in self.kind.own:
            if attribute.type in (FieldType.CHOICE, *NAMES_A_RECORD):
                name = attribute.name
                held = {values.get(name) for values in records.values()}
                words = {value: "\n" + folded(self.shown(name, value)) for value in held if value}
                texts = {key: text + words.get(records[key].get(name), "") for key, text in texts.items()}
        return texts

    def _default_order(self) -> list[str]:
        language, records = get_language(), self._records
        if self.kind.table:
            places = self.kind.sort_keys(records)
        else:
            places = {key: _default_place(values, self.kind, language) for key, values in records.items()}
        return sorted(sorted(places), key=places.__getitem__)  # the key breaks ties

    def _sorted_by_column(self, keys: list[str], sort: str) -> list[str]:
        """Equal values keep their order, and missing ones come last in either direction."""
        field = sort.removeprefix("-")
        attribute = self.kind.attribute(field)
        column: dict[str, Any]
        if attribute.language:
            column = {key: text_in(self._records[key], field) for key in keys}
        else:
            column = {key: self._records[key].get(field) for key in keys}
        distinct = set(column.values()) - {None}
        if attribute.field.choices or any(link.field == field and link.by_title for link in self.kind.links):
            places = {value: _place(attribute, self.shown(field, value)) for value in distinct}
        else:
            places = {value: _place(attribute, value) for value in distinct}
        given = [key for key in keys if column[key] is not None]
        missing = [key for key in keys if column[key] is None]
        return sorted(given, key=lambda key: places[column[key]], reverse=sort.startswith("-")) + missing

    def shown(self, field: str, value: Any) -> str:
        """A value of a filter or column, in words."""
        if isinstance(self.kind.attribute(field).default, bool):
            value = str(value) == "True"
        shown = self._after.show(self.kind, {field: value}, field)
        if shown == value:  # a key, perhaps of a record that the draft ends
            return self.before.show(self.kind, {field: value}, field)
        return shown

    def _cached(self, name: Hashable, work_out: Callable[[], T]) -> T:
        """Until the next approval. Callers share the result."""
        if self.before.laid_over(self.kind):
            return work_out()
        return self.before.stored(self.kind).derived(
            ("listing", name, self.kind.own, get_language()), work_out
        )


@per_version
def _searched_text(values: Values, fields: tuple[str, ...], language: str | None) -> str:
    """The fields that a list's search box looks in, folded."""
    texts = []
    for field in fields:
        value = _value(values, field, language)
        texts.append(" ".join(value) if isinstance(value, list) else str(value or ""))
    return folded("\n".join(texts))


def _containing(keys: list[str], texts: Mapping[str, str], terms: list[str]) -> list[str]:
    for term in terms:
        keys = [key for key in keys if term in texts[key]]
    return keys


@per_version
def _default_place(values: Values, kind: Kind, language: str | None) -> tuple[Decimal | str, ...]:
    return tuple(_place(kind.attribute(field), _value(values, field, language)) for field in kind.ordering)


def _place(attribute: Attribute, value: Any) -> Decimal | str:
    """A sort key: figures go by size and the rest alphabetically. A missing value comes last."""
    if attribute.is_figure:
        return Decimal("Infinity" if value is None else value)
    return _LAST_LETTER if value is None else folded(str(value))


def _value(values: Values, field: str, language: str | None) -> Any:
    return values.get(field) if field in values or is_own(field) else text_in(values, field, language)
