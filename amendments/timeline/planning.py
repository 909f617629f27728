"""What approving, postponing or withdrawing an amendment would do to the timeline, and what forbids it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from django.db.models import Max
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.models import Amendment
from amendments.timeline.integrity import integrity_obstacles
from amendments.timeline.kind_rules import KIND_RULES
from amendments.timeline.merging import WHOLE
from amendments.timeline.obstacle import Obstacle
from amendments.timeline.own_values import own_value_obstacles
from amendments.timeline.replay import Entry, Span, Step, approved_entries, replay, rulebook_with, spans_of
from amendments.timeline.standing import Comparison, Difference
from products.kinds import Kind
from products.latest_names import latest_title
from products.snapshot import Snapshot, Target


@dataclass
class Plan:
    timelines: dict[Target, list[Span]] = field(default_factory=dict)
    obstacles: list[Obstacle] = field(default_factory=list)
    # Approved amendments whose "before" this would alter, with their step as it would become.
    affected: list[tuple[Target, Step]] = field(default_factory=list)

    @property
    def dependents(self) -> list[Amendment]:
        """Approved amendments that build on the records concerned."""
        named = {step.entry.amendment.reference for _, step in self.affected}
        named |= {obstacle.other for obstacle in self.obstacles}
        return list(Amendment.objects.approved().filter(reference__in=named))

    def rulebook_on(self, day: date) -> Snapshot:
        """The rulebook as it would be once the plan is written."""
        return rulebook_with(self.timelines, day)


def next_sequence() -> int:
    return int(Amendment.objects.aggregate(last=Max("sequence"))["last"] or 0) + 1


def plan_approval(amendment: Amendment, comparison: Comparison) -> Plan:
    sequence = next_sequence()
    own: dict[Target, Entry | None] = {
        (each.kind, each.key): Entry(amendment, amendment.effective, sequence, each.old, each.new)
        for each in comparison.differences
        if each.old != each.new
    }
    plan = _plan(amendment, own, set(amendment.corrects.values_list("pk", flat=True)))
    plan.obstacles[:0] = [_overtaken(each) for each in comparison.differences if each.conflicts]
    for rules in KIND_RULES.values():
        if rules.draft_obstacles:
            plan.obstacles += rules.draft_obstacles(amendment, comparison)
    return plan


def plan_postponement(amendment: Amendment, to: date) -> Plan:
    own: dict[Target, Entry | None] = {
        change.target: Entry(amendment, to, amendment.sequence or 0, change.base, change.new)
        for change in amendment.changes.all()
    }
    return _plan(amendment, own)


def plan_withdrawal(amendment: Amendment) -> Plan:
    return _plan(amendment, {change.target: None for change in amendment.changes.all()})


def _plan(amendment: Amendment, own: dict[Target, Entry | None], corrected: set[int] | None = None) -> Plan:
    plan = Plan()
    approved = approved_entries(own)
    for target, entry in own.items():
        kind = target[0]
        so_far = {step.entry.amendment.pk: step for step in replay(kind, approved[target])}
        others = [each for each in approved[target] if each.amendment.pk != amendment.pk]
        steps = replay(kind, [*others, entry] if entry else others)
        plan.timelines[target] = spans_of(steps)
        for step in steps:
            was = so_far.get(step.entry.amendment.pk)
            if was and (step.conflicts, step.before) != (was.conflicts, was.before):
                plan.affected.append((target, step))
                plan.obstacles += _disturbed(target, step, was, corrected)
    plan.obstacles += integrity_obstacles(plan.timelines, amendment.effective)
    plan.obstacles += own_value_obstacles(plan.timelines, amendment.effective)
    takes_effect = next((entry.effective for entry in own.values() if entry), None)
    for rules in KIND_RULES.values():
        if rules.timeline_obstacles:
            plan.obstacles += rules.timeline_obstacles(amendment, plan.timelines, takes_effect)
    own_reference = amendment.reference
    plan.obstacles = [
        replace(each, other="") if each.other == own_reference else each for each in plan.obstacles
    ]
    plan.affected = [pair for pair in plan.affected if pair[1].entry.amendment.pk != amendment.pk]
    return plan


def _named(kind: Kind, conflicts: tuple[str, ...]) -> str:
    labels = []
    for name in conflicts:
        attribute = kind.stored_attribute(name)
        labels.append(attribute.label if attribute else name)
    return ", ".join(labels)


def _overtaken(difference: Difference) -> Obstacle:
    if difference.conflicts == (WHOLE,):
        message = _("%(title)s: on the effective date this is no longer what the change was drafted against.")
    else:
        message = _("%(title)s: the rulebook now says something else in the same place, in %(fields)s.")
    words = {"title": difference.title, "fields": _named(difference.kind, difference.conflicts)}
    return Obstacle(difference.kind, difference.key, message % words)


def _disturbed(target: Target, step: Step, was: Step, corrected: set[int] | None) -> Iterator[Obstacle]:
    """Whether a later approved amendment would break, or its circular become untrue.

    `corrected` are the amendments that a draft names under "Corrects"; None for a motion, which cannot.
    """
    kind, key = target
    later = step.entry.amendment
    if step.conflicts == (WHOLE,):
        message = _("%(title)s: %(other)s, approved for %(day)s, could no longer be applied to it.")
    elif step.conflicts:
        message = _("%(title)s: %(other)s, approved for %(day)s, changes the same place, in %(fields)s.")
    elif (
        not later.published_at or later.pk in (corrected or ()) or _printed(kind, step) == _printed(kind, was)
    ):
        return
    elif corrected is None:
        message = _(
            "%(title)s: the circular of %(other)s has told members how this reads before %(day)s, "
            "and would become untrue. Draft a correcting amendment instead."
        )
    else:
        message = _(
            "%(title)s: the circular of %(other)s has told members how this reads before %(day)s, "
            "and would become untrue. Take effect on or after that day, or name %(other)s under “Corrects”."
        )
    words = {
        "title": latest_title(kind, was.after or was.before or {}),
        "other": later.reference,
        "day": date_format(later.effective),
        "fields": _named(kind, step.conflicts),
    }
    yield Obstacle(kind, key, message % words, later.reference)


def _printed(kind: Kind, step: Step) -> object:
    return step.before and {name: value for name, value in step.before.items() if name not in kind.unprinted}
