"""The one way changes get into a draft."""

from collections.abc import Iterable, Mapping

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.anchors import follow_edits
from amendments.drafting.editing import drafting, note_edit
from amendments.drafting.own_data import with_what_follows
from amendments.errors import Overtaken
from amendments.models import Amendment, Change, DroppedChange, Event
from amendments.seals import digest_of
from amendments.timeline.merging import WHOLE
from amendments.timeline.replay import by_kind
from amendments.timeline.standing import Comparison, Difference, standing
from products import clock
from products.attributes import Values
from products.snapshot import Target


def fingerprint(values: Values | None) -> str:
    """What a form carries to show which state of a record its user saw."""
    return digest_of(values)[:20]


def put_changes(
    user: User,
    amendment: Amendment,
    records: Mapping[Target, Values | None],
    *,
    seen: Mapping[Target, str] | None = None,
    resolving: bool = False,
    dropping: bool = False,
    noting: Values | None = None,
) -> int:
    """Make these records read as given (None ends one), all at once. Returns how many that altered.

    The values must have passed the kind's form. A record that ends up as it is in force drops out of
    the draft. A conflict stays one until it is saved with `resolving`. One that goes by `dropping`, like an
    addition that is removed, can be brought back. `noting` is added to each line of the log.
    """
    with drafting(user, amendment):
        records = with_what_follows(amendment, records)
        now = standing(amendment, only=records)
        for kind, keys in by_kind(records).items():
            now.before.prefetch(kind, keys)
        drafted = {(each.kind, each.key): each for each in now.differences}
        stale, fresh, dropped, events = [], [], [], []
        for target, new in records.items():
            difference, shown = drafted.get(target), now.after.get(*target)
            if seen and target in seen and seen[target] != fingerprint(shown):
                raise Overtaken(_overtaken_by(difference))
            if new == shown and not (difference and (resolving or new == difference.old)):
                continue
            was = difference.change if difference else None
            if was:
                stale.append(was.pk)
            kind, key = target
            in_force = now.before.get(*target)
            event = _event(user, amendment, Difference(kind, key, shown, new), now, difference)
            event.detail |= noting or {}
            if difference and (resolving or new == in_force):
                event.detail |= _settled(difference)
            events.append(event)
            if new != in_force:
                base = in_force if resolving or not difference else _base_keeping_conflicts(difference, new)
                fresh.append(Change.draft(user, amendment, target, base, new))
                fresh[-1].reason = was.reason if was else ""
            elif was:
                lapsed = bool(shown and new) and not dropping
                if was.reason or not lapsed:
                    dropped.append(_as_dropped(user, amendment, was, event.subject, lapsed))
        if events:
            _take_up_reasons(amendment, [each for each in fresh if each.target not in drafted])
            DroppedChange.objects.bulk_create(dropped, batch_size=500)
            Change.objects.filter(pk__in=stale).delete()
            Change.objects.bulk_create(fresh, batch_size=500)
            Event.objects.bulk_create(events, batch_size=500)
            follow_edits(amendment, records)
            note_edit(user, amendment)
        return len(events)


def drop_changes(user: User, amendment: Amendment, targets: Iterable[Target]) -> int:
    """Leave these records as they are in force."""
    with drafting(user, amendment):
        dropped = standing(amendment, only=targets).differences
        in_force = {(each.kind, each.key): each.old for each in dropped}
        return put_changes(user, amendment, in_force, dropping=True)


def _as_dropped(
    user: User, amendment: Amendment, change: Change, subject: str, lapsed: bool
) -> DroppedChange:
    return DroppedChange(
        amendment=amendment,
        revision=amendment.revision,
        subject=subject,
        dropped_by=user,
        lapsed=lapsed,
        **{name: getattr(change, name) for name in DroppedChange.OF_THE_CHANGE},
    )


def _take_up_reasons(amendment: Amendment, begun: list[Change]) -> None:
    """While someone types, a text may pass through what is in force. That must not cost it its reason."""
    if not begun:
        return
    lapsed = {each.target: each for each in amendment.dropped_changes.filter(lapsed=True)}
    used = []
    for change in begun:
        if earlier := lapsed.get(change.target):
            change.reason = earlier.reason
            used.append(earlier.pk)
    DroppedChange.objects.filter(pk__in=used).delete()


def _settled(difference: Difference) -> Values:
    """What other amendments did to the contested fields. No other line of the draft's log would show it."""
    base = difference.change and difference.change.base
    if not (base and difference.old and difference.conflicts) or WHOLE in difference.conflicts:
        return {}
    base = difference.kind.complete(base)
    return {"settled": {name: [base.get(name), difference.old.get(name)] for name in difference.conflicts}}


def _base_keeping_conflicts(difference: Difference, new: Values | None) -> Values | None:
    """What is in force, except in contested fields: those keep their old base, and so stay in conflict."""
    if not (difference.conflicts and difference.change):
        return difference.old
    drafted_against: Values | None = difference.change.base
    if WHOLE in difference.conflicts or not (difference.old and drafted_against):
        return drafted_against if new or drafted_against else difference.old
    drafted_against = difference.kind.complete(drafted_against)
    contested = {name: drafted_against.get(name) for name in difference.conflicts}
    return difference.kind.tidied(difference.old | contested)


def _overtaken_by(difference: Difference | None) -> str:
    if difference and difference.change:
        return _("%(person)s saved this item after you opened it.") % {"person": difference.change.edited_by}
    return _("This item changed after you opened it.")


def _event(
    user: User, amendment: Amendment, edit: Difference, now: Comparison, was: Difference | None
) -> Event:
    in_force = now.before.get(edit.kind, edit.key)
    if edit.new == in_force:
        action = "draft.dropped"
    elif edit.new is None:
        action = "draft.ended"
    else:
        action = "draft.changed" if edit.old else "draft.added"
    old, new = edit.old or {}, edit.new or {}
    detail: Values = {"fields": {name: [old.get(name), new.get(name)] for name in edit.fields}}
    if "markup" in edit.values:  # the signs that its texts are written in
        detail["markup"] = edit.values["markup"]
    return Event(
        at=clock.now(),
        actor=user,
        action=action,
        amendment=amendment,
        kind_name=edit.kind.name,
        key=edit.key,
        subject=(was if was and not edit.new else edit).within(now.after).title,
        detail=detail,
    )
