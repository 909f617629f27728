"""Finds where an open amendment and another change the same thing, so that editors learn of it early."""

from collections.abc import Iterator
from dataclasses import dataclass

from amendments.models import Amendment, Change
from amendments.redline import merge_favouring
from amendments.timeline.merging import WHOLE, apply_change
from amendments.timeline.planning import Plan
from amendments.timeline.replay import by_kind
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.kinds import Kind


@dataclass(frozen=True)
class Overlap:
    difference: Difference
    fields: tuple[str, ...]
    base: Values | None
    theirs: Values | None
    ours: Values | None
    other: Amendment | None  # None if the overlap comes from a new effective date, not from an amendment
    # The other amendment is "in_force" by our date, approved for a "later" day, or still "open".
    stage: str

    def favouring(self, side: Values | None, other: Values | None) -> Values:
        """The values of `side`. Its conflicting texts also get those edits of `other` that do not clash."""
        values = dict(side or {})
        if not (self.base and side and other):
            return values
        for name in self.fields:
            if (attribute := self.difference.kind.attributes.get(name)) and attribute.is_prose:
                values[name] = merge_favouring(self.base[name], values[name], other[name])
        return values


def overlaps(amendment: Amendment, comparison: Comparison, plan: Plan) -> list[Overlap]:
    ours = {(each.kind, each.key): each for each in comparison.differences}
    found = [_with_the_rulebook(amendment, each) for each in ours.values() if each.conflicts]
    for target, step in plan.affected:
        if step.conflicts:
            entry, own = step.entry, ours[target]
            theirs = entry.new and own.kind.complete(entry.new)
            found.append(Overlap(own, step.conflicts, own.old, theirs, own.new, entry.amendment, "later"))
    return [*found, *_with_open_amendments(amendment, comparison), *_in_the_same_place(amendment, comparison)]


def _with_the_rulebook(amendment: Amendment, difference: Difference) -> Overlap:
    kind, change = difference.kind, difference.change
    other = (
        Amendment.objects.approved()
        .filter(changes__kind_name=kind.name, changes__key=difference.key, effective__lte=amendment.effective)
        .last()
    )
    base = kind.complete(change.base) if change and change.base else None
    return Overlap(difference, difference.conflicts, base, difference.old, difference.new, other, "in_force")


def _with_open_amendments(amendment: Amendment, comparison: Comparison) -> Iterator[Overlap]:
    others = Amendment.objects.open().exclude(pk=amendment.pk)
    for kind, keys in by_kind((each.kind, each.key) for each in comparison.differences).items():
        own = comparison.of(kind)
        changes = Change.objects.filter(amendment__in=others, kind_name=kind.name, key__in=keys)
        for change in changes.select_related("amendment"):
            ours = own[change.key]
            theirs = apply_change(kind, change.base, change.new, ours.old).values
            fields = apply_change(kind, ours.old, ours.new, theirs).conflicts
            if fields or ours.new is None:
                yield Overlap(ours, fields or (WHOLE,), ours.old, theirs, ours.new, change.amendment, "open")


def _in_the_same_place(amendment: Amendment, comparison: Comparison) -> Iterator[Overlap]:
    """Two open amendments that give different records one number."""

    def claim(kind: Kind, old: Values | None, new: Values | None) -> tuple[object, ...] | None:
        """The values of the unique fields that a change takes up, or None if it takes up no new ones."""
        if not (new and kind.unique):
            return None
        place = tuple(str(new.get(name)) for name in kind.unique)
        if old and place == tuple(str(old.get(name)) for name in kind.unique):
            return None
        return place

    ours = {}
    for difference in comparison.differences:
        if place := claim(difference.kind, difference.old, difference.new):
            ours[difference.kind, place] = difference
    others = Change.objects.filter(
        amendment__in=Amendment.objects.open().exclude(pk=amendment.pk),
        kind_name__in={kind.name for kind, _ in ours},
    )
    for change in others.select_related("amendment"):
        place = claim(change.kind, change.base, change.new)
        if place and (own := ours.get((change.kind, place))) and own.key != change.key:
            yield Overlap(
                own, (WHOLE,), None, change.kind.complete(change.new), own.new, change.amendment, "open"
            )
