"""What has changed in a draft since one person last reviewed it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.circulars.basis import Contrast
from amendments.models import Amendment, Review
from amendments.redlining.records import RecordRedline, record_redline
from amendments.rulebook.as_read import difference_as_read, read_anew
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.replay import by_kind
from amendments.timeline.standing import Comparison, Difference, reading_place
from amendments.workflow.reviewed import Reviewed, as_reviewed, entries_after
from amendments.workflow.revised_parts import RevisedPart, plain_contrast, revised_parts
from amendments.workflow.stamps import change_stamp, own_reason, stamp_of
from products.snapshot import Target


@dataclass(frozen=True)
class RevisedRecord:
    what: Literal["added", "edited", "dropped", "rebased", "data"]  # what became of the draft's change to it
    wording: Difference  # from what the reviewed draft made of the record to what this one does
    beneath: Difference | None  # how the record in force has changed under the draft
    reason: list[Contrast]  # its own, if that has changed
    stamp: str
    comparison: Comparison

    @property
    def target(self) -> Target:
        return self.wording.kind, self.wording.key

    @cached_property
    def marks(self) -> RecordRedline:
        return record_redline(self.comparison, self.wording)

    @cached_property
    def marks_beneath(self) -> RecordRedline | None:
        return record_redline(self.comparison, self.beneath) if self.beneath else None


@dataclass(frozen=True)
class SinceReview:
    review: Review
    parts: list[RevisedPart]
    records: list[RevisedRecord]
    is_known: bool = True  # else nothing tells what the review saw
    from_the_log: bool = False

    @property
    def stamps(self) -> list[str]:
        return [each.stamp for each in self.parts] + [each.stamp for each in self.records]


def outdated_review(user: User, amendment: Amendment) -> Review | None:
    """The person's latest review, if the amendment is open and has moved on since."""
    if not amendment.is_open:
        return None
    review = amendment.reviews.filter(reviewer=user).order_by("pk").last()
    return review if review and review.revision != amendment.revision else None


def since_review(user: User, amendment: Amendment, comparison: Comparison) -> SinceReview | None:
    if not (review := outdated_review(user, amendment)):
        return None
    later = entries_after(review)
    if later is None or not (reviewed := as_reviewed(review, comparison, later)):
        return SinceReview(review, [], [], is_known=False)
    records = list(_records(review, reviewed, comparison))
    place = reading_place(each.wording for each in records)
    records.sort(key=lambda each: place(each.wording))
    return SinceReview(review, revised_parts(review, later), records, from_the_log=reviewed.from_the_log)


def _records(review: Review, reviewed: Reviewed, comparison: Comparison) -> Iterator[RevisedRecord]:
    earlier = {target: each for target, each in reviewed.changes.items() if each.old != each.new}
    present = {(each.kind, each.key): each for each in comparison.differences if each.old != each.new}
    for kind, keys in by_kind(earlier).items():
        comparison.before.prefetch(kind, keys)
    rulebook_then = comparison.before.overlaid({target: each.new for target, each in earlier.items()})
    between = Comparison(rulebook_then, comparison.after, [])
    reading_anew = read_anew(between)
    for target in earlier | present:
        then, now = earlier.get(target), present.get(target)
        in_force = comparison.before.get(*target)
        wording = Difference(*target, then.new if then else in_force, comparison.after.get(*target))
        beneath = Difference(*target, then.old, in_force) if then else None
        if beneath and not _shows(beneath):
            beneath = None
        reason = plain_contrast(
            _("Reason for this change"), reviewed.reasons.get(target, ""), own_reason(now)
        )
        if not (beneath or reason or _shows(wording)):
            continue
        what: Literal["added", "edited", "dropped", "rebased"] = "edited"
        if not then:
            what = "added"
        elif not now:
            what = "dropped"
        elif beneath and not _shows(wording):
            what = "rebased"
        if not (wording.old or wording.new):  # another amendment has made the same removal
            wording = beneath or wording
        if target[0] == PROVISION:
            reading_anew.pop(target[1], None)
        stamp = change_stamp(now) if now else stamp_of(review.pk, target[0].name, target[1], in_force)
        yield RevisedRecord(what, wording.within(comparison.after), beneath, reason, stamp, between)
    for key, wording in reading_anew.items():
        stamp = stamp_of(review.pk, key, difference_as_read(between, wording).new)
        yield RevisedRecord("data", wording, None, [], stamp, between)


def _shows(difference: Difference) -> bool:
    return not set(difference.fields) <= set(difference.kind.unprinted)
