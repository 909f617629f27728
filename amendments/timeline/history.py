"""Reading the timeline: one record through time, or the whole rulebook on two dates."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Q

from amendments.models import Amendment
from amendments.timeline.replay import approved_entries, replay
from amendments.timeline.standing import Comparison, Difference
from products import clock
from products.attributes import Values
from products.kinds import Kind, kind_named
from products.own.shaping import approved_kinds
from products.snapshot import Snapshot, Target


@dataclass(frozen=True)
class Stage:
    """What one amendment did to the record, and how long that stood."""

    amendment: Amendment
    until: date | None
    comparison: Comparison
    reason: str = ""  # the change's own

    @property
    def difference(self) -> Difference:
        return self.comparison.differences[0]

    @property
    def is_pending(self) -> bool:
        return self.amendment.effective > clock.today()


def with_ended_links(
    snapshot: Snapshot, kind: Kind, old: Values | None, new: Values | None = None
) -> Snapshot:
    """With the records that an old version names and that ended on this day, for their titles."""
    ended: dict[Target, Values | None] = {}
    for link in kind.links:
        if old and link.by_title:
            for key in link.keys(old):
                target = kind_named(link.kind)
                is_still_named = new and key in link.keys(new)  # and so in force
                if not (is_still_named or snapshot.get(target, key)):
                    ended[target, key] = snapshot.day_before().get(target, key)
    return snapshot.overlaid(ended) if ended else snapshot


def history_of(kind: Kind, key: str) -> list[Stage]:
    """Oldest first."""
    steps = replay(kind, approved_entries([(kind, key)])[kind, key])
    stages, today = [], Snapshot(clock.today())
    for index, step in enumerate(steps, 1):
        snapshot = today.for_day(step.entry.effective)
        before = with_ended_links(snapshot, kind, step.before, step.after)
        comparison = Comparison(before, snapshot, [Difference(kind, key, step.before, step.after)])
        until = steps[index].entry.effective if index < len(steps) else None
        stages.append(Stage(step.entry.amendment, until, comparison, step.entry.reason))
    return stages


def compare_dates(first: date, second: date) -> Comparison:
    before, after = Snapshot(first), Snapshot(second)
    early, late = sorted((first, second))
    differences = []
    for kind in approved_kinds():
        turned = Q(valid_from__gt=early, valid_from__lte=late) | Q(valid_to__gt=early, valid_to__lte=late)
        keys = sorted(set(kind.versions().filter(turned).values_list("key", flat=True)))
        before.prefetch(kind, keys)
        after.prefetch(kind, keys)
        pairs = (Difference(kind, key, before.get(kind, key), after.get(kind, key)) for key in keys)
        differences += [each for each in pairs if each.old != each.new]
    return Comparison(before, after, differences)


def unchanged(snapshot: Snapshot) -> Comparison:
    """One state of the rulebook, for code that prints comparisons."""
    return Comparison(snapshot, snapshot, [])
