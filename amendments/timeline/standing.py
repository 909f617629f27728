"""How an amendment's changes stand against the rulebook right now."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from amendments.models import Amendment, Change, State
from amendments.timeline.merging import WHOLE, apply_change
from amendments.timeline.replay import approved_entries, by_kind, replay
from products.attributes import Values
from products.kinds import Kind, kind_named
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
        return replace(self, rulebook=rulebook) if self.kind.titled_by else self

    @property
    def fields(self) -> list[str]:
        """The names of the fields that differ."""
        old, new = self.old or self.kind.complete({}), self.new or self.kind.complete({})
        return [name for name in self.kind.attributes if old[name] != new[name]]


@dataclass(frozen=True)
class Comparison:
    """Two states of the rulebook and the records in which they differ."""

    before: Snapshot
    after: Snapshot
    differences: list[Difference]

    def of(self, kind: Kind) -> dict[str, Difference]:
        return {each.key: each for each in self.differences if each.kind is kind}


def standing(amendment: Amendment, only: Iterable[Target] | None = None) -> Comparison:
    """The rulebook on the effective date without and with the amendment; `only` narrows the changes."""
    if only is None:
        changes = list(amendment.changes.order_by("pk"))
    else:
        changes = [
            change
            for kind, keys in by_kind(only).items()
            for change in amendment.changes.filter(kind_name=kind.name, key__in=keys)
        ]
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
    return Comparison(before, after, [each.within(after) for each in differences])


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
