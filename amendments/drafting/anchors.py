"""Where the words of comments stand in a draft's text."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from amendments.models import Amendment, Comment
from amendments.redline.following import follow, follow_row, is_intact
from amendments.redline.wording import Span, Wording, read_wording
from amendments.timeline.standing import Comparison, standing
from products.attributes import Values
from products.kinds import Kind
from products.snapshot import Target


@dataclass(frozen=True)
class Place:
    """Words in a field of the draft's text or, if `struck`, of the text in force."""

    source: str
    wording: Wording
    span: Span
    intact: bool  # they read as they did
    struck: bool = False

    @property
    def quote(self) -> str:
        return self.wording.quote(self.span)


def wording_of(kind: Kind, field: str, source: str) -> Wording:
    attribute = kind.stored_attribute(field)
    return read_wording(source, signs=bool(attribute and attribute.is_prose))


def comparison_for(amendment: Amendment, comments: Iterable[Comment]) -> Comparison:
    """Enough of the draft to place these comments, with one query for each kind."""
    targets = {comment.target for comment in comments if comment.key}
    comparison = standing(amendment, only=targets)
    for kind in {kind for kind, _key in targets}:
        keys = [key for its_kind, key in targets if its_kind == kind]
        comparison.before.prefetch(kind, keys)
        comparison.after.prefetch(kind, keys)
    return comparison


def place_of(comment: Comment, comparison: Comparison) -> Place | None:
    """None if its words are neither in the draft's text nor among what that strikes."""
    if not comment.field:
        return None
    before, after = comparison.before.get(*comment.target), comparison.after.get(*comment.target)
    drafted = place_in(comment, after)
    if drafted and (drafted.intact or not comment.struck):
        return drafted
    old = place_in(comment, before)
    if old is None:
        return None
    if not comment.struck:
        new = wording_of(comment.kind, comment.field, _text(comment, after))
        if not old.intact or _follower(comment)(old.wording, new, old.span):
            return None  # those are other words, which the draft keeps
    return Place(old.source, old.wording, old.span, old.intact, struck=True)


def place_in(comment: Comment, values: Values | None) -> Place | None:
    if not (comment.field and values):
        return None
    source = _text(comment, values)
    old, new = (wording_of(comment.kind, comment.field, each) for each in (comment.basis, source))
    span = _follower(comment)(old, new, comment.span)
    return span and Place(source, new, span, is_intact(old, comment.span, new, span))


def follow_edits(amendment: Amendment, records: Mapping[Target, Values | None]) -> None:
    """Call at each save: many small steps are followed more surely than one large one.

    Words that a save changes or removes stay with their last text, so that they are found again
    after an undo, or when they were cut and are now pasted.
    """
    moved = []
    keys = [key for _kind, key in records]
    for comment in amendment.comments.exclude(field="").filter(struck=False, key__in=keys):
        place = place_in(comment, records.get(comment.target))
        if place and place.source != comment.basis and (place.intact or comment.on_row):
            comment.basis, (comment.start, comment.end) = place.source, place.span
            moved.append(comment)
    Comment.objects.bulk_update(moved, ["basis", "start", "end"], batch_size=100)


def _follower(comment: Comment) -> Callable[[Wording, Wording, Span], Span | None]:
    return follow_row if comment.on_row else follow


def _text(comment: Comment, values: Values | None) -> str:
    return str((values or {}).get(comment.field, ""))
