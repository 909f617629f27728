"""Three-way merge of rule text. In doubt it reports a conflict.

Stored versions are a replay of merges, so what these functions give is part of the stored format.
"""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from .conventions import Line, parse, split_label
from .faults import pieces_in, sign_faults
from .inline import FORMULA
from .items import Cells, Item, read_items
from .labels import Count
from .marks import text_changes
from .merged_cells import JOINS
from .tokens import TOKEN
from .visible import visible
from .words import Change

_SENTENCE_BREAK = re.compile(r"(?<=[a-zäöüß)]{4}\.) ")  # not after "Nr." or "Abs."
_NUMBERED = re.compile(r"(\d{1,9})([a-z]*)")
# A shorter phrase may well be added in two places for unrelated reasons.
_CLAUSE_WORDS = 8


@dataclass(frozen=True, order=True)
class _Edit:
    """base[start:end] becomes `text`. It claims base[low:high], where it could equally be placed."""

    start: int
    end: int
    text: str
    low: int = field(compare=False)
    high: int = field(compare=False)
    whole_lines: bool = field(compare=False)


def merge(base: str, ours: str, theirs: str) -> str | None:
    """The base with the edits of both sides, or None if they conflict."""
    merged = _merged(base, ours, theirs, _edits_of_whole_formulas)
    if merged is None or merged in (ours, theirs):
        return merged
    if not _wholes(merged) <= _wholes(ours) | _wholes(theirs):
        return None
    return None if _adds_faults(_list_and_sign_faults, base, ours, theirs, merged) else merged


def merge_as_released(base: str, ours: str, theirs: str) -> str | None:
    """As release 0.1.0 merged, which knew no braces and only the labels (1), a) and the dash."""
    return _merged(base, ours, theirs, _edits)


def _merged(base: str, ours: str, theirs: str, edits: Callable[[str, str], set[_Edit]]) -> str | None:
    if ours in (base, theirs):
        return theirs
    if theirs == base:
        return ours
    our_edits, their_edits = edits(base, ours), edits(base, theirs)
    only_ours, only_theirs = our_edits - their_edits, their_edits - our_edits
    if any(_clash(base, one, other) for one in only_ours for other in only_theirs):
        return None
    # One side moved a passage that the other struck out, or moved elsewhere.
    struck = {text for edit in our_edits & their_edits for text in _passages(base[edit.start : edit.end])}
    added = {text for edit in only_ours | only_theirs for text in _passages(edit.text)}
    if struck & added:
        return None

    merged = _applied(base, our_edits | their_edits)
    # Both sides added the same passage, at different places.
    if any(merged.count(text) > max(ours.count(text), theirs.count(text)) for text in added):
        return None
    return None if _adds_faults(_structure_faults, base, ours, theirs, merged) else merged


def _adds_faults(count: Callable[[str], int], *texts: str) -> bool:
    """A merge may keep the faults of either side, but must not add its own, such as two paragraphs (3)."""
    was, ours, theirs, merged = map(count, texts)
    return merged > max(ours, theirs, ours + theirs - was)


def merge_favouring(base: str, favoured: str, other: str) -> str:
    """A first proposal for resolving a conflict: one side, plus the other's edits that do not clash."""
    kept = _edits_of_whole_formulas(base, favoured)
    apart = set()
    for edit in _edits_of_whole_formulas(base, other):
        if not any(_clash(base, edit, each) for each in kept):
            apart.add(edit)
    return _applied(base, kept | apart)


def _edits(base: str, side: str) -> set[_Edit]:
    return {_edit(base, side, change) for change in text_changes(base, side)}


def _edits_of_whole_formulas(base: str, side: str) -> set[_Edit]:
    """An edit within a formula or a sign for data claims all of it: two right halves may be a wrong whole."""
    edits = _edits(base, side)
    if "{$" not in base and "{<" not in base:
        return edits
    shown = visible(base)
    formulas = [shown.span(*each.span()) for each in re.finditer(FORMULA, shown.text)]
    claiming = set()
    for edit in edits:
        for start, end in formulas:
            if edit.start < end and start < edit.end:
                edit = replace(edit, low=min(edit.low, start), high=max(edit.high, end))
        claiming.add(edit)
    return claiming


def _wholes(text: str) -> set[str]:
    """What a merge must take from one side: formulas, data, addresses, and the cell above a merged row."""
    found: set[str] = set()
    for piece in pieces_in(text):
        found |= {piece.look.formula, piece.look.link, piece.look.data}
    for table in read_items(text):
        if isinstance(table, Cells):
            above: dict[int, str] = {}
            for row in table.rows:
                for column, cell in enumerate(row):
                    if JOINS.get(cell) == "up":
                        found.add(repr([above.get(column), row]))
                    else:
                        above[column] = cell
    return found - {""}


def _list_and_sign_faults(text: str) -> int:
    faults = len(sign_faults(text))
    last: dict[tuple[int | None, int], Count] = {}
    for item in read_items(text):
        if isinstance(item, Item) and item.count and not item.count.is_bullet:
            previous = last.get((item.parent, item.level), item.count._replace(value=0))
            if not item.count.follows(previous):
                faults += 1
            last[item.parent, item.level] = item.count
    return faults


def _applied(base: str, edits: set[_Edit]) -> str:
    parts, position = [], 0
    for edit in sorted(edits):
        parts += [base[position : edit.start], edit.text]
        position = edit.end
    return "".join(parts) + base[position:]


def _passages(text: str) -> set[str]:
    """The sentences, list items and rows in an edit, without their labels."""
    passages = set()
    for line in text.split("\n"):
        _label, body = split_label(line.strip())
        for part in _SENTENCE_BREAK.split(body):
            fewest_words = 2 if part.endswith(".") or "\n" in text else _CLAUSE_WORDS
            if len(part.split()) >= fewest_words:
                passages.add(part.rstrip("."))
    return passages


def _edit(base: str, side: str, change: Change) -> _Edit:
    start, end = change.start, change.end
    removed, text = base[start:end], side[change.new_start : change.new_end]
    if removed and text:
        return _Edit(start, end, text, start, end, whole_lines=False)
    # Among repetitions, a pure insertion or deletion could slide either way and give the same text.
    moved = removed or text
    low, high = start, end
    while low and base[low - 1] == moved[(low - 1 - start) % len(moved)]:
        low -= 1
    while high < len(base) and base[high] == moved[(high - end) % len(moved)]:
        high += 1
    lines = (moved.endswith("\n") and base[start - 1 : start] in ("", "\n")) or (
        moved.lstrip("\r").startswith("\n") and base[end : end + 1] in ("", "\r", "\n")
    )
    if lines or moved.rstrip().endswith("."):
        # Lines and sentences slide only past a whole repetition. Less is chance, such as a shared full stop.
        if start - low < len(moved.strip()):
            low = start
        if high - end < len(moved.strip()):
            high = end
    return _Edit(start, end, text, low, high, whole_lines=lines and bool(moved.strip()))


def _clash(base: str, one: _Edit, other: _Edit) -> bool:
    low, high = min(one.high, other.high), max(one.low, other.low)
    if high < low:
        return True
    same_line = base.find("\n", low, high) < 0
    if not TOKEN.search(base, low, high):
        if one.whole_lines and other.whole_lines:
            return True
        if same_line:
            # Neighbouring words are one passage: "30 days" must not become "60 weeks".
            return not (_beside(base, one, other) or _beside(base, other, one))
    # Two spans of bold that cross would turn each other inside out.
    return same_line and all(
        (edit.text.count("**") + base.count("**", edit.start, edit.end)) % 2 for edit in (one, other)
    )


def _beside(base: str, lines: _Edit, words: _Edit) -> bool:
    """Whether whole paragraphs come or go next to a paragraph in which only words change."""
    if not lines.whole_lines or "\n" in words.text + base[words.start : words.end]:
        return False
    moved = lines.text or base[lines.start : lines.end]
    if lines.start == lines.end == words.start == words.end:
        return False
    if moved.endswith("\n"):
        return words.start >= lines.end == lines.high
    return words.end <= lines.start == lines.low


def _structure_faults(text: str) -> int:
    """Numbers out of sequence, footnotes defined twice and rows that do not fit their header."""
    faults = 0
    last = {1: "(0)", 2: ""}
    footnotes: Counter[str] = Counter()
    for item in parse(text):
        if not isinstance(item, Line):
            faults += sum(len(row) != len(item[0]) for row in item)
        elif item.footnote:
            footnotes[item.label] += 1
        elif item.label.endswith(")"):
            if not _follows(last[item.level], item.label):
                faults += 1
            last[2] = ""
            last[item.level] = item.label
    return faults + footnotes.total() - len(footnotes)


def _follows(previous: str, label: str) -> bool:
    if not label.startswith("("):
        return ord(label[0]) == (ord(previous[0]) + 1 if previous else ord("a"))
    was, was_suffix = _NUMBERED.findall(previous)[0]
    now, suffix = _NUMBERED.findall(label)[0]
    return int(now) == int(was) + 1 or (now == was and suffix > was_suffix)
