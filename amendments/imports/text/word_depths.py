"""The depth of an item or paragraph, where its indent shows more than the labels do."""

import re
from copy import deepcopy
from typing import Any, NamedTuple

from amendments.imports.text.numbering import measure
from amendments.imports.text.tracking import W
from amendments.redline.items import DEEPEST, Lists
from amendments.redline.labels import counts, name_of

_CLOSE = 100  # twentieths of a point; indents that differ by less look the same
_LEVEL_STEP = 720  # for a list whose levels have no indents


class Indent(NamedTuple):
    first: float  # of the first line
    left: float  # of the others


class _Item(NamedTuple):
    indent: Indent
    level: int
    style: str


def indent_of(holders: list[Any], list_level: int = 0) -> Indent:
    """From the first of these paragraphs, list levels and styles that gives each length."""
    left = first = None
    for holder in holders:
        if holder is None or (indent := holder.find(f"{W}pPr/{W}ind")) is None:
            continue
        if left is None and (given := indent.get(f"{W}left", indent.get(f"{W}start"))):
            left = measure(given)
        if first is None and (given := indent.get(f"{W}hanging")):
            first = -measure(given)
        if first is None and (given := indent.get(f"{W}firstLine")):
            first = measure(given)
    if left is None:
        left = list_level * _LEVEL_STEP
    return Indent(left + (first or 0), left)


class Depths:
    """Follows the lists within one provision, as rule text will read them."""

    def __init__(self) -> None:
        self.begin()

    def begin(self, *, is_sure: bool = True) -> None:
        """At a heading. Not sure after "1." or "A.", which may turn out a provision or an item."""
        self._lists = Lists()
        self._open: list[_Item] = []
        self._is_sure = is_sure

    def of_item(self, label: str, indent: Indent) -> int | None:
        if re.fullmatch(r"(\d+|[A-Z]+)\.", label):
            self.begin(is_sure=False)
        if not self._is_sure:
            return None
        # Only an indent can tell here whether (i) after (h) is a letter.
        is_inner = bool(self._open) and indent.first > self._open[-1].indent.first + _CLOSE
        following = "(ii)" if is_inner and name_of(label).lower() == "i" else ""
        by_label, _count = deepcopy(self._lists).enter(0, label, None)
        level, count = deepcopy(self._lists).enter(0, label, None, following)
        if is_inner and level <= self._open[-1].level and counts(label)[0].value == 1:
            level = min(self._open[-1].level + 1, DEEPEST)
        for item in self._open:
            if item.style == count.style and abs(item.indent.first - indent.first) <= _CLOSE:
                level = item.level
        is_given = level != by_label
        level, count = self._lists.enter(0, label, level if is_given else None, following)
        self._open = [*(item for item in self._open if item.level < level), _Item(indent, level, count.style)]
        return level if is_given else None

    def of_text(self, indent: Indent) -> int | None:
        """A paragraph continues the item under whose words it stands."""
        if not (self._is_sure and self._open):
            return None
        under = [item.level for item in self._open if abs(item.indent.left - indent.left) <= _CLOSE]
        if len(under) == 1 and indent.left > _CLOSE:
            level = under[0]
        elif max(indent) < self._open[0].indent.first - _CLOSE:
            level = 0
        else:
            return None
        if level == self._lists.continuing_level():
            return None
        self._lists.close_below(level)
        self._open = [item for item in self._open if item.level <= level]
        return level
