"""What stands between two "[...]", and which of its words the marks change."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from amendments.imports.text.redlines.letters import GAP, LABEL, ROW, Letter, Word
from amendments.redline import Run
from amendments.redline.alignment import common_stretches, pair_numbered
from amendments.redline.blocks import Script
from amendments.redline.lookalikes import usual

Look = tuple[bool, bool, Script, str]
_TELLING = 3  # words; fewer may be common to unrelated paragraphs


class Edit(NamedTuple):
    """The words before in `old` give way to the words after in `new`. Either may be empty."""

    old: range
    new: range


@dataclass
class Stretch:
    """Each side ends with the "[...]" after it, or with the end of the text."""

    before: list[Word]
    after: list[Word]
    follows_rows: bool = False  # the "[...]" before it stands only for rows
    follows_words: bool = False  # that stands only for words of the paragraph that this carries on

    @cached_property
    def key(self) -> str:
        return "".join(word.key for word in self.before)

    @property
    def is_empty(self) -> bool:
        return len(self.before) == len(self.after) == 1

    @cached_property
    def edits(self) -> list[Edit]:
        return _edits(self.before[:-1], self.after[:-1])

    @cached_property
    def is_marked(self) -> bool:
        if self.edits:
            return True
        pairs = zip(self.before[:-1], self.after[:-1], strict=True)
        return not all(lead_alike(old, new) for old, new in pairs)

    def marks_after(self, label: str) -> int:
        """How often its text after cites this footnote."""
        return sum(each.run.note and each.text == label for word in self.after for each in word.letters)


def stretches_of(before: list[Word], after: list[Word]) -> list[Stretch] | None:
    """None if a "[...]" is itself struck or inserted."""
    old, new = _split(before), _split(after)
    # A last "[...]" that one side lacks follows a provision which only the other side has.
    while len(old) != len(new):
        longer = max(old, new, key=len)
        if len(longer[-1]) > 1:
            return None
        end = longer.pop()
        longer[-1][-1:] = end
    found: list[Stretch] = []
    gaps: list[tuple[Word, Word]] = []  # since the last stretch, each on both sides
    for index, sides in enumerate(zip(old, new, strict=True)):
        stretch = Stretch(*sides)
        if stretch.is_empty and 0 < index < len(old) - 1:
            gaps.append((stretch.before[-1], stretch.after[-1]))
            continue
        if gaps:
            stretch.follows_rows = all(_is_row(was) or _is_row(now) for was, now in gaps)
            carries_on = any(side[0].key and not side[0].start for side in sides)
            stretch.follows_words = carries_on and not any(was.start for was, _now in gaps)
        found.append(stretch)
        gaps = [(stretch.before[-1], stretch.after[-1])]
    return found


def _is_row(gap: Word) -> bool:
    return bool(gap.start and gap.start.kind == ROW)


def _split(words: list[Word]) -> list[list[Word]]:
    parts: list[list[Word]] = [[]]
    for word in words:
        parts[-1].append(word)
        if word.role == GAP:
            parts.append([])
    return parts


def look_of(run: Run) -> Look:
    return run.bold, run.italic, run.script, run.link


def lead_alike(one: Word, other: Word) -> bool:
    """Whether the file puts the same before both words."""
    if one.start and other.start:
        return (one.start.kind, one.start.level) == (other.start.kind, other.start.level)
    return not (one.start or other.start) and _spacing(one.lead) == _spacing(other.lead)


def _spacing(lead: list[Letter]) -> list[Hashable]:
    found: list[Hashable] = []
    for letter in lead:
        shape = usual(letter.text), letter.run.italic, letter.run.link
        if shape[0] and found[-1:] != [shape]:
            found.append(shape)
    return found


def _signature(word: Word) -> Hashable:
    looks = tuple(look_of(letter.run) for letter in word.letters if letter.key)
    return word.key, usual(word.text), looks


def _edits(before: list[Word], after: list[Word]) -> list[Edit]:
    old, new = list(map(_signature, before)), list(map(_signature, after))
    if old == new:
        return []
    old_lines, new_lines = _lines(before), _lines(after)
    kept: list[tuple[int, int, int]] = []
    for i, j in pair_numbered(_labelled(before, old_lines), _labelled(after, new_lines)):
        kept += _common(old, new, Edit(old_lines[i], new_lines[j]), 1)
    # The words of a paragraph that is split, or joined to another, stay too.
    for edit in _between(kept, len(old), len(new)):
        kept += _common(old, new, edit, _TELLING)
    return _between(sorted(kept), len(old), len(new))


def _lines(words: list[Word]) -> list[range]:
    starts = [index for index, word in enumerate(words) if word.start or not index]
    return [range(start, end) for start, end in zip(starts, [*starts[1:], len(words)], strict=False)]


def _labelled(words: list[Word], lines: list[range]) -> list[tuple[str, str]]:
    found = []
    for line in lines:
        label = words[line.start].text if words[line.start].role == LABEL else ""
        found.append((label, " ".join(words[index].key for index in line[bool(label) :])))
    return found


def _common(old: list[Hashable], new: list[Hashable], within: Edit, least: int) -> list[tuple[int, int, int]]:
    was, now = within
    found = common_stretches(old[was.start : was.stop], new[now.start : now.stop])
    return [(was.start + i, now.start + j, size) for i, j, size in found if size >= least]


def _between(kept: list[tuple[int, int, int]], old_size: int, new_size: int) -> list[Edit]:
    edits = []
    old = new = 0
    for i, j, size in [*kept, (old_size, new_size, 0)]:
        if old < i or new < j:
            edits.append(Edit(range(old, i), range(new, j)))
        old, new = i + size, j + size
    return edits
