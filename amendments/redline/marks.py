"""The redline of two plain texts."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from .alignment import pair_numbered
from .blocks import Mark
from .conventions import split_label
from .words import Change, trimmed, word_changes

_LINE = re.compile(r"\S(?:[^\n]*\S)?")


@dataclass(frozen=True)
class Segment:
    op: Mark
    text: str


def redline(old: str, new: str) -> list[Segment]:
    """Without its insertions the result is exactly `old`; without its deletions, exactly `new`."""
    segments = []
    for op, start, end in stretches(text_changes(old, new), len(old)):
        text = new if op == "insert" else old
        segments.append(Segment(op, text[start:end]))
    return segments


def stretches(changes: Iterable[Change], old_size: int) -> Iterator[tuple[Mark, int, int]]:
    """Marks with their offsets in reading order: into the new text for insertions, else into the old."""
    position = 0
    for start, end, new_start, new_end in [*changes, Change(old_size, old_size, 0, 0)]:
        if position < start:
            yield "equal", position, start
        if start < end:
            yield "delete", start, end
        if new_start < new_end:
            yield "insert", new_start, new_end
        position = end


def text_changes(old: str, new: str) -> list[Change]:
    """Align the paragraphs, then the words of each pair. No two changes touch."""
    if _is_one_line(old) and _is_one_line(new):  # only a short cut
        return _apart(word_changes(old, new))
    before, after = list(_LINE.finditer(old)), list(_LINE.finditer(new))
    old_paragraphs = [split_label(line[0]) for line in before]
    new_paragraphs = [split_label(line[0]) for line in after]
    pairs = pair_numbered(old_paragraphs, new_paragraphs)
    changes: list[Change] = []
    start = new_start = 0
    for i, j in pairs:
        was, now = before[i], after[j]
        changes += trimmed(old, new, Change(start, was.start(), new_start, now.start()))
        changes += [change.shifted(was.start(), now.start()) for change in word_changes(was[0], now[0])]
        start, new_start = was.end(), now.end()
    changes += trimmed(old, new, Change(start, len(old), new_start, len(new)))
    return _apart(changes)


def _is_one_line(text: str) -> bool:
    return bool(text) and "\n" not in text and not (text[0].isspace() or text[-1].isspace())


def _apart(changes: list[Change]) -> list[Change]:
    """With those that touch joined."""
    result: list[Change] = []
    for change in changes:
        if result and result[-1].end == change.start:
            result[-1] = result[-1].through(change)
        else:
            result.append(change)
    return result
