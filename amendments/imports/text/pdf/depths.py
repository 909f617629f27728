"""The depth of items and of the paragraphs that continue them, where indents show more than labels do."""

import copy
from typing import NamedTuple

from amendments.imports.text.pdf.openings import GAP, label_length, text_start
from amendments.imports.text.pdf.paragraphs import Passage
from amendments.redline.items import DEEPEST, Lists

_SAME = 4  # points between indents that count as one
_STEP = 9  # at least, from one depth to the next; labels set flush right differ by less


class _Item(NamedTuple):
    level: int
    label_at: float
    text_at: float


class Depths:
    """Is given the paragraphs in turn, and follows what the reader of rule text will make of their labels."""

    def __init__(self, *, hangs: bool) -> None:
        self._hangs = hangs  # whether the later rows of an item are known to stand under its words
        self._restart()

    def _restart(self) -> None:
        self._lists = Lists()
        self._open: list[_Item] = []

    def of(self, passage: Passage, label: str) -> int | None:
        first, last = passage.rows[0], passage.rows[-1]
        if GAP.fullmatch(first.text):
            return None
        is_heading = all(row.weights == {True} for row in passage.rows) and not self._is_inside(passage)
        if is_heading or (label_length(first) and not label):
            self._restart()
            return None
        if label:
            self._hangs = self._hangs or last.indent > first.indent + _STEP
            return self._of_item(label, first.indent, text_start(first) - first.start)
        if not self._open or (first.is_centred and len(passage.rows) == 1):
            return None
        indent = min(first.indent, last.indent)
        within = [item for item in self._open if indent > min(item.text_at - _SAME, item.label_at + _STEP)]
        if not within and not self._hangs:
            return None  # all text starts at the margin, so that shows nothing
        level = within[-1].level if within else 0
        if level == self._lists.continuing_level():
            return None
        self._lists.close_below(level)
        self._open = within
        return level

    def _is_inside(self, passage: Passage) -> bool:
        first = passage.rows[0]
        return bool(self._open) and first.indent > self._open[0].label_at + _STEP and not first.is_centred

    def _of_item(self, label: str, label_at: float, text_at: float) -> int | None:
        trial = copy.copy(self._lists)
        by_label, _count = trial.enter(0, label, None)
        level = by_label
        beside = [item for item in self._open if abs(item.label_at - label_at) < _SAME]
        for last in self._open[-1:]:
            if by_label <= last.level and min(label_at - last.label_at, text_at - last.text_at) > _STEP:
                level = min(last.level + 1, DEEPEST)
        if beside and level > beside[-1].level and beside[-1] is not self._open[-1]:
            level = beside[-1].level
        elif len(beside) == 1 and level < beside[0].level:
            level = beside[0].level
        depth = None if level == by_label else level
        self._lists.enter(0, label, depth)
        self._open = [item for item in self._open if item.level < level] + [_Item(level, label_at, text_at)]
        return depth
