"""The hours that each group and product has before and after, whichever rows hold them."""

from collections import defaultdict
from dataclasses import dataclass, replace

from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.contracts.hours import GROUPS, PRODUCTS, HoursIndex, Scope, hours_in, scopes_in
from products.declarations import FAMILY, GROUP, HOURS, PRODUCT
from products.snapshot import Snapshot


@dataclass(frozen=True)
class Course:
    """Groups and products that have hours on both sides, and go from the same row to the same row."""

    scopes: list[Scope]
    old_key: str
    new_key: str
    old: Values
    new: Values

    @property
    def changes_row(self) -> bool:
        return self.old_key != self.new_key

    @property
    def changes_times(self) -> bool:
        return hours_in(self.old) != hours_in(self.new)

    def as_difference(self, key: str) -> Difference:
        """As if they had always had a row to themselves."""
        return Difference(HOURS, key, naming(self.old, self.scopes), naming(self.new, self.scopes))


def naming(row: Values, scopes: list[Scope]) -> Values:
    """The row for just these groups and products."""
    return row | {
        field: sorted(code for _family, sort, code in scopes if sort == field) for field in (GROUPS, PRODUCTS)
    }


def courses(comparison: Comparison) -> list[Course]:
    """Of all that a changed row names, and of the products that go to another group."""
    scopes: dict[Scope, None] = {}
    for row in comparison.of(HOURS).values():
        for values in filter(None, (row.old, row.new)):
            scopes |= dict.fromkeys(scopes_in(values))
    for product in comparison.of(PRODUCT).values():
        if product.old and product.new and product.old["group"] != product.new["group"]:
            scopes[product.new["family"], PRODUCTS, product.new["product_id"]] = None
    if not scopes:
        return []
    before, after, alike = HoursIndex(comparison.before), HoursIndex(comparison.after), defaultdict(list)
    for scope in sorted(scopes):
        old, new = row_of(comparison.before, before, scope), row_of(comparison.after, after, scope)
        if old and new:
            alike[old, new].append(scope)
    return [Course(each, old, new, before.rows[old], after.rows[new]) for (old, new), each in alike.items()]


def row_of(snapshot: Snapshot, index: HoursIndex, scope: Scope) -> str | None:
    """None if it has no hours, or is not in force."""
    family, field, code = scope
    if field == PRODUCTS:
        product = snapshot.records(PRODUCT).get(f"{family}:{code}")
        return index.key_of(product) if product else None
    if field == GROUPS:
        return index.key_for(family, code) if code in snapshot.records(GROUP) else None
    return index.key_for(family) if family in snapshot.records(FAMILY) else None


def printed_rows(comparison: Comparison) -> dict[str, list[Difference]]:
    """What the redline prints for a row, where some reach other times by joining or leaving it.

    They get a line of their own, with their old times struck out. The row alone would show only the new.
    """
    changed = comparison.of(HOURS)
    arrivals: dict[str, list[Scope]] = defaultdict(list)
    lines: dict[str, list[Difference]] = defaultdict(list)
    if not changed:
        return {}
    for course in courses(comparison):
        if not (course.changes_row and course.changes_times):
            continue
        joining = _named_by(changed.get(course.new_key), "new", course.scopes)
        leaving = [
            each
            for each in _named_by(changed.get(course.old_key), "old", course.scopes)
            if each not in joining
        ]
        arrivals[course.new_key] += joining
        for key, scopes in ((course.new_key, joining), (course.old_key, leaving)):
            if scopes:
                lines[key].append(replace(course, scopes=scopes).as_difference(key))
    return {key: [*_without(changed[key], arrivals[key]), *own] for key, own in lines.items()}


def _named_by(row: Difference | None, side: str, scopes: list[Scope]) -> list[Scope]:
    values = getattr(row, side, None)
    return [each for each in scopes if each in scopes_in(values)] if values else []


def _without(row: Difference, arrivals: list[Scope]) -> list[Difference]:
    if not (row.new and arrivals):
        return [row]
    if others := [each for each in scopes_in(row.new) if each not in arrivals]:
        return [replace(row, new=naming(row.new, others))]
    return [replace(row, new=None)] if row.old else []
