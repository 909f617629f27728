"""From approved changes to the spans of time in which each state of a record is in force."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from amendments.models import Amendment, Change, State
from amendments.timeline.merging import apply_change
from products.attributes import Values
from products.kinds import Kind
from products.snapshot import Snapshot, Target


@dataclass(frozen=True)
class Entry:
    """A change at its place in a record's timeline."""

    amendment: Amendment
    effective: date
    sequence: int
    base: Values | None
    new: Values | None
    reason: str = ""  # the change's own


@dataclass(frozen=True)
class Step:
    entry: Entry
    before: Values | None
    after: Values | None
    conflicts: tuple[str, ...]


@dataclass(frozen=True)
class Span:
    valid_from: date
    valid_to: date | None
    values: Values
    made_by: str


def by_kind(targets: Iterable[Target]) -> dict[Kind, list[str]]:
    keys = defaultdict(list)
    for kind, key in targets:
        keys[kind].append(key)
    return keys


def approved_entries(targets: Iterable[Target]) -> dict[Target, list[Entry]]:
    rows = [
        ((kind, key), amendment_id, base, new, reason)
        for kind, keys in by_kind(targets).items()
        for key, amendment_id, base, new, reason in Change.objects.filter(
            kind_name=kind.name, key__in=keys, amendment__state=State.APPROVED
        ).values_list("key", "amendment_id", "base", "new", "reason")
    ]
    amendments = Amendment.objects.in_bulk({row[1] for row in rows})
    entries: dict[Target, list[Entry]] = defaultdict(list)
    for target, amendment_id, base, new, reason in rows:
        amendment = amendments[amendment_id]
        entries[target].append(
            Entry(amendment, amendment.effective, amendment.sequence or 0, base, new, reason)
        )
    return entries


def replay(kind: Kind, entries: Iterable[Entry]) -> list[Step]:
    steps: list[Step] = []
    state = None
    for entry in sorted(entries, key=lambda entry: (entry.effective, entry.sequence)):
        merged = apply_change(kind, entry.base, entry.new, state)
        steps.append(Step(entry, state, merged.values, merged.conflicts))
        state = merged.values
    return steps


def spans_of(steps: list[Step]) -> list[Span]:
    """One span for each day on which the record ends up different from the day before."""
    turns: list[Step] = []
    for _, same_day in groupby(steps, lambda step: step.entry.effective):
        *_, last = same_day
        if last.after != (turns[-1].after if turns else None):
            turns.append(last)
    ends = [*(step.entry.effective for step in turns[1:]), None]
    return [
        Span(step.entry.effective, end, step.after, step.entry.amendment.reference)
        for step, end in zip(turns, ends, strict=False)
        if step.after
    ]


def values_on(spans: list[Span], day: date) -> Values | None:
    for span in spans:
        if span.valid_from <= day < (span.valid_to or date.max):
            return span.values
    return None


def rulebook_with(timelines: Mapping[Target, list[Span]], day: date) -> Snapshot:
    """The rulebook on a day, with these timelines in place of the stored ones."""
    return Snapshot(day).overlaid({target: values_on(spans, day) for target, spans in timelines.items()})
