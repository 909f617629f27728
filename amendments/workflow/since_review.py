"""What has changed in a draft since one person last reviewed it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, Literal

from django.contrib.auth.models import User
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from amendments.circulars.basis import Contrast, basis_of
from amendments.circulars.covers import circular_of, cover_fields
from amendments.circulars.edits import differences_of
from amendments.circulars.models import CoverEdit
from amendments.drafting.start import details_of
from amendments.models import Amendment, Event, Review
from amendments.redline import compare_blocks
from amendments.redline.writing import all_as_typed
from amendments.redlining.records import RecordRedline, record_redline
from amendments.timeline.replay import by_kind
from amendments.timeline.standing import Comparison, Difference
from amendments.workflow.reviewed import Reviewed, as_reviewed, entries_after
from amendments.workflow.stamps import change_stamp, stamp_of
from products.attributes import plain
from products.kinds import kinds
from products.snapshot import Target


@dataclass(frozen=True)
class RevisedRecord:
    what: Literal["added", "edited", "dropped", "rebased"]  # what became of the draft's change to it
    wording: Difference  # from what the reviewed draft made of the record to what this one does
    beneath: Difference | None  # how the record in force has changed under the draft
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
class RevisedPart:
    """Something beside the changes: the details, or the cover."""

    title: str
    contrasts: list[Contrast]
    stamp: str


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
    parts = []
    for title, (contrasts, said) in (
        (_("Details"), _details(review, later)),
        (_("The circular's cover"), _cover(amendment, later)),
    ):
        if contrasts:
            parts.append(RevisedPart(title, contrasts, stamp_of(review.pk, said)))
    order = sorted(kinds(), key=lambda kind: kind.name != "provision")
    records = sorted(
        _records(review, reviewed, comparison),
        key=lambda each: (order.index(each.wording.kind), each.wording.kind.sort_key(each.wording.values)),
    )
    return SinceReview(review, parts, records, from_the_log=reviewed.from_the_log)


def _records(review: Review, reviewed: Reviewed, comparison: Comparison) -> Iterator[RevisedRecord]:
    earlier = {target: each for target, each in reviewed.changes.items() if each.old != each.new}
    present = {(each.kind, each.key): each for each in comparison.differences if each.old != each.new}
    for kind, keys in by_kind(earlier).items():
        comparison.before.prefetch(kind, keys)
    rulebook_then = comparison.before.overlaid({target: each.new for target, each in earlier.items()})
    between = Comparison(rulebook_then, comparison.after, [])
    for target in earlier | present:
        then, now = earlier.get(target), present.get(target)
        in_force = comparison.before.get(*target)
        wording = Difference(*target, then.new if then else in_force, comparison.after.get(*target))
        beneath = Difference(*target, then.old, in_force) if then else None
        if beneath and not _shows(beneath):
            beneath = None
        if not (beneath or _shows(wording)):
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
        stamp = change_stamp(now) if now else stamp_of(review.pk, target[0].name, target[1], in_force)
        yield RevisedRecord(what, wording.within(comparison.after), beneath, stamp, between)


def _shows(difference: Difference) -> bool:
    return not set(difference.fields) <= set(difference.kind.unprinted)


def _first_values(entries: list[Event], action: str) -> dict[str, Any]:
    """Each field as it was before the first of these entries that changed it."""
    values: dict[str, Any] = {}
    for entry in entries:
        if entry.action == action:
            for name, (old, _new) in entry.detail.get("fields", {}).items():
                values.setdefault(name, old)
    return values


def _details(review: Review, later: list[Event]) -> tuple[list[Contrast], object]:
    amendment = review.amendment
    now = details_of(amendment)
    then = now | _first_values(later, "draft.described")
    # The approved amendment may have been postponed before it was taken back.
    postponements = sum(entry.action == "motion.postponed" for entry in later)
    if postponements:
        motions = list(amendment.motions.filter(aim="postpone", outcome="carried").order_by("pk"))
        first = next(entry for entry in later if entry.action == "motion.postponed")
        before_it = _first_values(later[: later.index(first)], "draft.described")
        then["effective"] = before_it.get("effective", plain(motions[-postponements].old_date))
    contrasts = []
    for name, value in now.items():
        if then[name] != value:
            label = capfirst(getattr(Amendment._meta.get_field(name), "verbose_name", name))
            old, new = (all_as_typed(_detail_shown(name, each)) for each in (then[name], value))
            contrasts.append(Contrast(str(label), compare_blocks(old, new)))
    return contrasts, now


def _detail_shown(name: str, value: Any) -> str:
    if name == "effective":
        return date_format(date.fromisoformat(value))
    return ", ".join(value) if isinstance(value, list) else str(value)


def _cover(amendment: Amendment, later: list[Event]) -> tuple[list[Contrast], object]:
    """Only what someone wrote. The automatic title and summary follow from the changes."""
    if not (then := _first_values(later, "circular.edited")):
        return [], None
    circular, carried = circular_of(amendment)
    now = cover_fields(circular, carried)
    automatic = basis_of(circular, carried)["automatic"]
    fields = {}
    for name, value in now.items():
        if then.get(name, value) != value:
            fields[name] = [automatic.get(name, "") if side == "" else side for side in (then[name], value)]
    return differences_of(CoverEdit(fields=fields)), now
