"""Records of any kind on a date: filtered, sorted and paged by the database, a draft laid over the page."""

from collections.abc import Mapping
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from django.db.models import F, Q, QuerySet

from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import reading_order
from amendments.timeline.standing import Comparison, Difference
from products.kinds import Kind


@dataclass(frozen=True)
class Selection:
    """What a list's URL asks for. Anything it cannot mean is ignored."""

    text: str
    filters: dict[str, str]
    sort: str

    @classmethod
    def read(cls, kind: Kind, query: Mapping[str, Any]) -> "Selection":
        sort = query.get("sort", "")
        return cls(
            query.get("q", "").strip(),
            {field: query[field] for field in kind.filters if query.get(field)},
            sort
            if sort.removeprefix("-") in kind.columns and not kind.attribute(sort.removeprefix("-")).is_set
            else "",
        )


class Listing:
    """A sequence for the paginator: what the draft adds, then what is in force.

    Filters go by the values in force, not the draft's. Changes apply simultaneously, so moving CH13 to
    CH12 and then CH12 to CH11 must not move the first lot twice.
    """

    def __init__(self, kind: Kind, comparison: Comparison, selection: Selection) -> None:
        self.kind, self.selection = kind, selection
        self.changed = comparison.of(kind)
        self.before = comparison.before
        self.added = [each for each in self.changed.values() if not each.old and self._matches(each)]
        self.matching: Any = self._matching_rows().values_list("key", flat=True)
        if kind is PROVISION and not selection.sort:  # no column holds their order
            keys = reading_order(self.before)
            found = set(self.matching.order_by()) if selection.text or selection.filters else None
            self.matching = keys if found is None else [key for key in keys if key in found]

    def __len__(self) -> int:
        return len(self.added) + (
            len(self.matching) if isinstance(self.matching, list) else self.matching.count()
        )

    def __getitem__(self, window: slice) -> list[Difference]:
        start, stop = (max(0, edge - len(self.added)) for edge in (window.start, window.stop))
        found = self.added[window]
        records = self.before.records(self.kind)
        for key in self.matching[start:stop]:
            if values := records.get(key):  # else an approval came between the two reads
                found.append(self.changed.get(key) or Difference(self.kind, key, values, values))
        return found

    def keys(self) -> list[str]:
        return [each.key for each in self.added] + list(self.matching)

    def options(self, field: str) -> list[str]:
        stored = set(map(itemgetter(field), self.before.records(self.kind).values()))
        drafted = (each.new[field] for each in self.changed.values() if each.new and not each.old)
        return sorted({str(value) for value in (*stored, *drafted) if value})

    def _column(self, field: str) -> str:
        language = self.kind.attribute(field).language
        return f"{field}__{language}" if language else field

    def _matching_rows(self) -> QuerySet[Any]:
        text, sort = self.selection.text, self.selection.sort
        found = Q()
        for field in self.kind.search if text else ():
            found |= Q(**{f"{self._column(field)}__icontains": text})
        order = [F(self._column(field)).asc(nulls_last=True) for field in (*self.kind.ordering,)]
        if sort:
            column = F(self._column(sort.removeprefix("-")))
            order.insert(0, (column.desc if sort.startswith("-") else column.asc)(nulls_last=True))
        in_force = self.kind.in_force(self.before.on, self.before.known_at)
        return in_force.filter(found, **self.selection.filters).order_by(*order, "key")

    def _matches(self, record: Difference) -> bool:
        values, text = record.values, self.selection.text.casefold()
        searched = (str(values[self.kind.attribute(field).name]).casefold() for field in self.kind.search)
        return all(str(values[field]) == wanted for field, wanted in self.selection.filters.items()) and (
            not text or any(text in each for each in searched)
        )
