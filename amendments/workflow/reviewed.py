"""The changes of a draft as an earlier review saw them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from amendments.models import Event, Review, ReviewedDraft
from amendments.rulebook.cross_references.saves import SAVES, in_todays_signs
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.replay import by_kind
from amendments.timeline.standing import Comparison, Difference
from amendments.workflow.stamps import own_reason
from products.attributes import Values
from products.kinds import Kind, kind_named
from products.own.names import is_own
from products.snapshot import Target


@dataclass(frozen=True)
class Reviewed:
    changes: dict[Target, Difference]
    reasons: dict[Target, str]  # the changes' own
    # The log tells the draft's own edits, but not what other amendments did to the same records.
    from_the_log: bool = False


def keep_as_reviewed(review: Review, comparison: Comparison) -> None:
    changes = []
    for each in comparison.differences:
        values = {"old": each.old, "new": each.new, "reason": own_reason(each)}
        changes.append({"kind": each.kind.name, "key": each.key, **values})
    ReviewedDraft.objects.create(review=review, changes=changes)


def entries_after(review: Review) -> list[Event] | None:
    """The amendment's log since a person's latest review, oldest first. None if the log lacks the review."""
    entries = review.amendment.events.order_by("pk")
    verdict = entries.filter(actor=review.reviewer_id, action=f"review.{review.verdict}").last()
    return list(entries.filter(pk__gt=verdict.pk)) if verdict else None


def as_reviewed(review: Review, now: Comparison, later: list[Event]) -> Reviewed | None:
    """`later` is the log since the review. None if it cannot be told what the review saw."""
    if kept := ReviewedDraft.objects.filter(review=review).first():
        return _read(kept.changes)
    if former := review.amendment.former_approvals.filter(revision=review.revision).first():
        changes = []
        for each in former.changes.all():
            values = {"old": each.base, "new": each.new, "reason": each.reason}
            changes.append({"kind": each.kind_name, "key": each.key, **values})
        return _read(changes)
    return _from_the_log(now, [entry for entry in later if entry.action in SAVES])


def _read(stored: Iterable[Mapping[str, Any]]) -> Reviewed:
    changes, reasons = {}, {}
    for each in stored:
        kind = kind_named(each["kind"])
        old, new = (each[side] and kind.complete(each[side]) for side in ("old", "new"))
        changes[kind, each["key"]] = Difference(kind, each["key"], old, new)
        reasons[kind, each["key"]] = each.get("reason", "")
    return Reviewed(changes, reasons)


def _from_the_log(now: Comparison, saves: list[Event]) -> Reviewed | None:
    """Release 0.1.0 kept nothing with a review, so the saves since then are undone, the last one first."""
    for kind, keys in by_kind((kind_named(each.kind_name), each.key) for each in saves).items():
        now.before.prefetch(kind, keys)
    said = {(each.kind, each.key): each.new for each in now.differences}
    for save in reversed(saves):
        target = kind, _key = kind_named(save.kind_name), save.key
        saved = said.get(target, now.after.get(*target))
        if "fields" not in save.detail or (saved is None and save.action == "draft.changed"):
            return None
        said[target] = before_the_save(kind, saved, save)
    changes = {}
    for (kind, key), values in said.items():
        changes[kind, key] = Difference(kind, key, now.before.get(kind, key), values)
    return Reviewed(changes, {}, from_the_log=True)  # a change had no reason of its own then


def before_the_save(kind: Kind, saved: Values | None, save: Event) -> Values | None:
    fields = in_todays_signs(save.detail) if kind is PROVISION else save.detail["fields"]
    old = {name: was for name, (was, _now) in fields.items() if name in kind.attributes or is_own(name)}
    if save.action == "draft.added":
        return None
    # Dropping a removal logs every field that the record has, each as coming from nothing.
    is_whole = saved and old.keys() >= set(Difference(kind, save.key, None, saved).fields)
    if is_whole and all(was is None for was in old.values()):
        return None
    return kind.tidied((saved or kind.complete({})) | old)
