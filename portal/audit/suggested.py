"""Whose suggestions gave a sentence or a heading its wording."""

from collections.abc import Iterator, Sequence

from amendments.drafting.anchors import place_in
from amendments.models import Comment
from amendments.redline.rewording import reworded
from amendments.redline.wording import Span, Wording, read_wording
from amendments.timeline.replay import Step
from portal.audit.sentences import Sentence


def suggesters(step: Step, field: str, sentences: Sequence[Sentence | None] | None = None) -> tuple[str, ...]:
    """`sentences` are one sentence before and after the step. Without them, the whole field is meant.

    The amendment's comments must have been prefetched as those that were taken for this record.
    """
    people = []
    for comment in step.entry.amendment.comments.all():
        if comment.field != field:
            continue
        if sentences is None or any(each and _touches(comment, step, each.words) for each in sentences):
            people.append(comment.author.username)
    return tuple(dict.fromkeys(people))


def _touches(comment: Comment, step: Step, sentence: str) -> bool:
    words = read_wording(sentence).text
    for wording, span in _places(comment, step):
        if any(span.start < each.end and each.start < span.end for each in wording.find(words)):
            return True
    return False


def _places(comment: Comment, step: Step) -> Iterator[tuple[Wording, Span]]:
    """New wording stands in the approved text. Deleted words stood in the text before, and left a seam."""
    if place := place_in(comment, step.after if comment.suggestion else step.before):
        yield place.wording, place.span
    if not comment.suggestion:
        before = read_wording(comment.basis).text
        left = read_wording(reworded(comment.basis, comment.span, ""))
        if not before[: comment.end].endswith(
            (".", "!", "?")
        ):  # else a sentence went, and its neighbours stand
            yield left, Span(comment.start - 1, comment.start + 1)
