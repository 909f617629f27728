"""Bringing dropped changes back into their draft."""

from collections.abc import Collection, Mapping

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.drafting.editing import drafting
from amendments.errors import Refusal
from amendments.models import Amendment, Change, DroppedChange
from amendments.timeline.merging import WHOLE, apply_change
from amendments.timeline.replay import by_kind
from amendments.timeline.standing import Comparison, Difference, standing
from products.attributes import Values
from products.kinds import kind_named
from products.snapshot import Snapshot, Target

UNDONE = "undoes_a_drop"  # in the log, on the save that brings a change back


def undoable(amendment: Amendment) -> QuerySet[DroppedChange]:
    """The latest first."""
    return amendment.dropped_changes.filter(lapsed=False)


def undo_drops(user: User, amendment: Amendment, ids: Collection[int]) -> list[Difference]:
    """Bring these dropped changes back: all of them, or with every refusal named, none.

    Each returns as it was, so that what the rulebook has gained since merges or shows as a conflict. Where
    the draft has changed the record anew, the two are merged. Returns the changes as they now stand.
    """
    with drafting(user, amendment):
        chosen = list(undoable(amendment).filter(pk__in=ids))
        if not chosen or len(chosen) < len(set(ids)):
            raise Refusal(_("This drop has been undone already."))
        now = standing(amendment)
        for kind, keys in by_kind(each.target for each in chosen).items():
            now.after.prefetch(kind, keys)
        drafted = {(each.kind, each.key): each for each in now.differences}
        records = _brought_back(chosen, now, drafted)
        _require_what_they_name(chosen, records, now.after)
        if not put_changes(user, amendment, records, noting={UNDONE: True}):
            raise Refusal(_("The draft says this already, so there is nothing to undo."))
        _revive(amendment, chosen, drafted)
        DroppedChange.objects.filter(pk__in=ids).delete()
        return standing(amendment, only=records).differences


def _brought_back(
    chosen: list[DroppedChange], now: Comparison, drafted: Collection[Target]
) -> dict[Target, Values | None]:
    records: dict[Target, Values | None] = {}
    refusals = []
    for dropped in chosen:
        kind, words = dropped.kind, {"title": dropped.subject}
        if dropped.target in records:
            refusals.append(_("%(title)s was dropped more than once. Undo one drop at a time.") % words)
        current = now.after.get(*dropped.target)
        merged = apply_change(kind, dropped.base, dropped.new, current)
        records[dropped.target] = merged.values
        if dropped.target not in drafted or merged.values == current:
            continue
        if WHOLE in merged.conflicts or dropped.new is None:
            message = _("%(title)s has been changed in this draft since. Drop that change first.")
            refusals.append(message % words)
        elif merged.conflicts:
            words["fields"] = ", ".join(kind.attributes[name].label for name in merged.conflicts)
            message = _(
                "%(title)s has since been edited in the same place, in %(fields)s. Drop that change first."
            )
            refusals.append(message % words)
    if refusals:
        raise Refusal(_("Nothing was brought back."), *refusals)
    return records


def _require_what_they_name(
    chosen: list[DroppedChange], records: Mapping[Target, Values | None], draft: Snapshot
) -> None:
    """Such as the subpart that a provision stands under, which may have been dropped too."""
    with_them, refusals = draft.overlaid(records), []
    for dropped in chosen:
        values, current = records[dropped.target], draft.get(*dropped.target)
        if values is None:
            continue
        for link in dropped.kind.links:
            needed = kind_named(link.kind)
            named = set(link.keys(values)).difference(link.keys(current) if current else ())
            if not all(with_them.get(needed, key) for key in named):
                message = _("%(title)s: what it names under “%(field)s” is gone. Bring that back first.")
                field = dropped.kind.attributes[link.field].label
                refusals.append(message % {"title": dropped.subject, "field": field})
    if refusals:
        raise Refusal(_("Nothing was brought back."), *refusals)


def _revive(amendment: Amendment, chosen: list[DroppedChange], drafted: Collection[Target]) -> None:
    """Each gets back its base and its time, by which conflicts and renumbered references are found."""
    dropped = {each.target: each for each in chosen}
    changes = []
    for change in amendment.changes.filter(key__in=[each.key for each in chosen]):
        if not (earlier := dropped.get(change.target)):
            continue
        if change.target in drafted:
            change.reason = change.reason or earlier.reason
        else:
            for name in DroppedChange.OF_THE_CHANGE:
                setattr(change, name, getattr(earlier, name))
        changes.append(change)
    Change.objects.filter(pk__in=[each.pk for each in changes]).delete()
    Change.objects.bulk_create(changes, batch_size=500)  # far quicker than an update of many columns
