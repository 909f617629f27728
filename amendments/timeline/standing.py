"""How an amendment's changes stand against the rulebook right now."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from amendments.models import Amendment, Change, State
from amendments.timeline.merging import WHOLE, apply_change
from amendments.timeline.replay import approved_entries, by_kind, replay
from products.attributes import Values
from products.kinds import Kind, kind_named, kinds
from products.own import shaping
from products.own.names import FIELDS, TABLES, is_own
from products.snapshot import Snapshot, Target


@dataclass(frozen=True)
class Difference:
    """One record before and after. No `old` is an addition, no `new` a removal."""

    kind: Kind
    key: str
    old: Values | None
    new: Values | None
    change: Change | None = None
    conflicts: tuple[str, ...] = ()
    rulebook: Snapshot | None = field(default=None, compare=False, repr=False)  # whose words its title uses

    @property
    def values(self) -> Values:
        return self.new or self.old or self.kind.complete(self.change.base if self.change else {})

    @property
    def title(self) -> str:
        return self.rulebook.title(self.kind, self.values) if self.rulebook else self.kind.title(self.values)

    def within(self, rulebook: Snapshot) -> "Difference":
        return replace(self, rulebook=rulebook) if self.kind.titled_by or self.kind.table else self

    @property
    def fields(self) -> list[str]:
        """The names of the fields that differ."""
        old, new = self.old or self.kind.complete({}), self.new or self.kind.complete({})
        names = [name for name in self.kind.built_in if old[name] != new[name]]
        if self.kind.takes_own:
            for name in sorted(filter(is_own, old.keys() | new.keys())):
                if (old.get(name) or None) != (new.get(name) or None):
                    names.append(name)
        return names


@dataclass(frozen=True)
class Comparison:
    """Two states of the rulebook and the records in which they differ."""

    before: Snapshot
    after: Snapshot
    differences: list[Difference]
    narrowed: Amendment | None = field(default=None, compare=False)  # if it has only some of its changes

    @cached_property
    def whole(self) -> "Comparison":
        """With all the amendment's changes, as a provision that shows data needs it."""
        return standing(self.narrowed) if self.narrowed else self

    def of(self, kind: Kind) -> dict[str, Difference]:
        return {each.key: each for each in self.differences if each.kind.name == kind.name}

    def shaped(self, kind: Kind) -> Kind:
        """The kind with the own fields of both states, so that one that is removed can be shown struck."""
        if not kind.takes_own:
            return kind
        fields, tables = kind_named(FIELDS), kind_named(TABLES)
        table = self.after.records(tables).get(kind.table) or self.before.records(tables).get(kind.table)
        if kind.table and not table:
            return self.after.shaped(kind)
        definitions = {**self.before.records(fields), **self.after.records(fields)}
        return shaping.shaped(kind, definitions.values(), table)

    def kinds(self) -> list[Kind]:
        """The declared kinds, then the own tables whose rows differ."""
        return in_printed_order(each.kind for each in self.differences)


def in_printed_order(met: Iterable[Kind]) -> list[Kind]:
    """The declared kinds, then those of these that are own tables."""
    tables = {kind.name: kind for kind in met if kind.table}
    return [*kinds(), *(tables[name] for name in sorted(tables))]


def reading_place(differences: Iterable[Difference]) -> Callable[[Difference], Any]:
    """A sort key for these differences: rule text first, then kind by kind."""
    met = in_printed_order(each.kind for each in differences)
    order = sorted(met, key=lambda kind: kind.name != "provision")

    def place(each: Difference) -> Any:
        kind = each.rulebook.shaped(each.kind) if each.rulebook else each.kind
        return order.index(kind), kind.sort_key(each.values)

    return place


def standing(amendment: Amendment, only: Iterable[Target] | None = None) -> Comparison:
    """The rulebook on the effective date without and with the amendment; `only` narrows the changes."""
    defining: list[Change] = []  # they are not asked for, but give the own fields of those that are
    if only is None:
        changes = list(amendment.changes.order_by("pk"))
    else:
        changes, wanted = [], by_kind(only)
        for kind, keys in wanted.items():
            changes += amendment.changes.filter(kind_name=kind.name, key__in=keys)
        if any(kind.takes_own for kind in wanted):
            defining = list(amendment.changes.filter(kind_name__in=[FIELDS, TABLES]))
    asked = len(changes)
    changes += [each for each in defining if each not in changes]
    before = Snapshot(amendment.effective)
    if amendment.state == State.APPROVED:
        before = before.overlaid(
            _just_before(amendment, None if only is None else [each.key for each in changes])
        )
    elif not amendment.is_open:
        before = before.overlaid(
            {each.target: each.base and each.kind.complete(each.base) for each in changes}
        )
    for kind, keys in by_kind(change.target for change in changes).items():
        before.prefetch(kind, keys)
    differences = [_difference(amendment, change, before.get(*change.target)) for change in changes]
    after = before.overlaid({(each.kind, each.key): each.new for each in differences})
    return Comparison(
        before,
        after,
        [each.within(after) for each in differences[:asked]],
        None if only is None else amendment,
    )


def standing_of(amendment: Amendment, changes: Iterable[Change]) -> Comparison:
    """Enough to print these changes: their records, and those whose titles stand in their fields."""
    targets = set()
    for change in changes:
        targets.add(change.target)
        for link in change.kind.links:
            for values in (change.base, change.new):
                if values and link.by_title:
                    targets.add((kind_named(link.kind), values.get(link.field, "")))
    return standing(amendment, only=targets)


def _difference(amendment: Amendment, change: Change, current: Values | None) -> Difference:
    merged = apply_change(change.kind, change.base, change.new, current)
    conflicts = merged.conflicts
    if amendment.is_open and change.new is None and current and current != change.kind.complete(change.base):
        conflicts = (WHOLE,)  # whoever removes a record should have seen what it says now
    return Difference(change.kind, change.key, current, merged.values, change, conflicts)


def _just_before(amendment: Amendment, keys: list[str] | None) -> dict[Target, Values | None]:
    """Undo the amendment, and those approved after it for the same day."""
    same_day = Change.objects.filter(
        amendment__state=State.APPROVED,
        amendment__effective=amendment.effective,
        amendment__sequence__gte=amendment.sequence or 0,
    )
    if keys is not None:
        same_day = same_day.filter(key__in=keys)
    place = (amendment.effective, amendment.sequence or 0)
    targets = [(kind_named(name), key) for name, key in same_day.values_list("kind_name", "key")]
    before = {}
    for (kind, key), entries in approved_entries(targets).items():
        for step in replay(kind, entries):
            if (step.entry.effective, step.entry.sequence) >= place:
                before[kind, key] = step.before
                break
    return before
