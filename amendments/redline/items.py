"""The lines of rule text as paragraphs, each at its depth, and tables."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from .inline import masked
from .labels import Count, counts, name_of, split_item
from .tokens import NOTE_MARK

DEEPEST = 9
_DEPTH = re.compile(r"\{>([0-9])\}\s*")
_FOOTNOTE = re.compile(rf"({NOTE_MARK}):\s*")
_RULE = re.compile(r"\|(?:\s*:?-{3,}:?\s*\|)+")


@dataclass(frozen=True)
class Item:
    """A paragraph, a list item or a footnote."""

    line: int  # its index among the text's lines
    level: int
    label: str
    text: str
    count: Count | None = None  # how its label counts
    parent: int | None = None  # the line of the labelled item that it stands in
    depth_given: bool = False  # by "{>2}"

    @property
    def footnote(self) -> bool:
        return self.label.startswith("[")


@dataclass(frozen=True)
class Cells:
    """A table: the text of each cell, row by row."""

    line: int
    parent: int | None
    rows: list[list[str]] = field(default_factory=list)


@dataclass(frozen=True)
class _Open:
    """The latest item of a list that may go on."""

    level: int
    count: Count
    line: int


class Lists:
    """The lists that are open at some line. Like a lawyer, it takes a new style of label for a new depth."""

    def __init__(self) -> None:
        self._open: list[_Open] = []

    def enter(self, line: int, label: str, depth: int | None, following: str = "") -> tuple[int, Count]:
        """The depth and count of the next item. `following` is the label after it."""
        count = self._count(label, depth, following)
        level = self._level(count) if depth is None else max(depth, 1)
        self.close_below(level - 1)
        self._open.append(_Open(level, count, line))
        return level, count

    def close_below(self, level: int) -> None:
        self._open = [each for each in self._open if each.level <= level]

    def parent(self, level: int) -> int | None:
        """The line of the deepest open item at this level or above it."""
        lines = [each.line for each in self._open if each.level <= level]
        return lines[-1] if lines else None

    def continuing_level(self) -> int:
        """Text without a label continues the outermost numbered paragraph."""
        return int(any(each.level == 1 and not each.count.is_bullet for each in self._open))

    def _count(self, label: str, depth: int | None, following: str) -> Count:
        readings = counts(label)
        if name_of(label).lower() == "i" and name_of(following).lower() == "ii":
            return readings[0]  # even after (h)
        lists = [each.count for each in reversed(self._open) if depth in (None, each.level)]
        for previous in lists:
            for reading in readings:
                if reading.follows(previous):
                    return reading
        styles = {previous.style for previous in lists}
        for reading in readings:
            if reading.value == 1 or reading.style in styles:
                return reading
        return readings[0]

    def _level(self, count: Count) -> int:
        numbered = [each for each in self._open if not each.count.is_bullet]
        deepest = numbered[-1].level if numbered else 0
        if count.is_bullet:
            for each in reversed(self._open):
                if each.level > deepest and each.count.style == count.style:
                    return each.level
            return min(self._open[-1].level + 1, DEEPEST) if self._open else 1
        alike = [each for each in reversed(numbered) if each.count.style == count.style]
        for each in alike:
            if count.follows(each.count):
                return each.level
        if alike:
            return alike[0].level
        # In 0.1.0, (1) was always the first level and a) the second. Text in that style stays so.
        if count.style == "(1)" and [each.count.style for each in numbered] == ["a)"]:
            return 1
        least = 2 if count.style in ("a)", "aa)", "i)") else 1
        return min(max(deepest + 1, least), DEEPEST)


def split_depth(line: str) -> tuple[int | None, str]:
    match = _DEPTH.match(line)
    return (int(match[1]), line[match.end() :]) if match else (None, line)


def split_row(line: str) -> list[str] | None:
    """The cells of a stripped line, if it is a table row."""
    if not (len(line) > 1 and line[0] == line[-1] == "|"):
        return None
    return [cell.strip() for cell in split_at_bars(line[1:-1])]


def split_at_bars(source: str) -> list[str]:
    """A bar in literal text or in a formula divides nothing."""
    parts, start = [], 0
    for part in masked(source).split("|"):
        parts.append(source[start : start + len(part)])
        start += len(part) + 1
    return parts


def printed_lines(text: str) -> list[int]:
    """The index of each line that is a paragraph, a footnote or a row."""
    return [number for number, line in enumerate(text.split("\n")) if _prints(line.strip())]


def _prints(line: str) -> bool:
    return bool(line) and not _RULE.fullmatch(line)


@lru_cache(maxsize=2_000)
def read_items(text: str) -> tuple[Item | Cells, ...]:
    """Shared between callers, so not to be altered."""
    lines = [line.strip() for line in text.split("\n")]
    following = _following_labels(lines)
    found: list[Item | Cells] = []
    lists = Lists()
    within = None  # a table belongs to the paragraph before it
    for number, line in enumerate(lines):
        if not _prints(line):
            continue
        if (cells := split_row(line)) is not None:
            if not (found and isinstance(table := found[-1], Cells)):
                found.append(table := Cells(number, within))
            table.rows.append(cells)
        elif footnote := _FOOTNOTE.match(line):
            found.append(Item(number, 0, footnote[1], line[footnote.end() :]))
        else:
            found.append(item := _paragraph(lists, number, line, following[number]))
            within = item.line if item.label else item.parent
    return tuple(found)


def _paragraph(lists: Lists, number: int, line: str, following: str) -> Item:
    depth, line = split_depth(line)
    label, words = split_item(line)
    if label:
        level, count = lists.enter(number, label, depth, following)
        return Item(number, level, label, words, count, lists.parent(level - 1), depth is not None)
    if depth is not None:
        lists.close_below(depth)
    level = lists.continuing_level() if depth is None else depth
    return Item(number, level, "", words, None, lists.parent(level), depth is not None)


def _following_labels(lines: list[str]) -> list[str]:
    """For each line, the next label that could decide whether (i) is a numeral."""
    found, following = [], ""
    for line in reversed(lines):
        found.append(following)
        label, _words = split_item(split_depth(line)[1])
        if name_of(label).lower() in ("i", "ii", "j"):
            following = label
    return found[::-1]
