"""Putting plain words in the place of others, and leaving the rest of the text as it is."""

import re
from dataclasses import replace

from .alignment import common_stretches
from .blocks import Block, Paragraph, Row, Run, Runs, Table
from .comparing import read_blocks
from .inline import FORMULA
from .items import read_items
from .wording import BREAK, CELL, LETTER, Span, lines_in, read_wording, run_text, text_of
from .writing import write_blocks

_PIECE = re.compile(r"\w+|\W")


def can_reword(words: str) -> bool:
    """Plain words cannot say what becomes of a formula, or of the border between paragraphs or cells."""
    return not {"\n", BREAK, CELL, FORMULA} & set(words)


def reworded(source: str, span: Span, words: str, *, signs: bool = True) -> str:
    """`span` is in the source's wording. Words that stay keep their style, and footnote marks stay."""
    wording = read_wording(source, signs=signs)
    number = wording.line_at(span.start)
    line = wording.lines[number]
    span = Span(span.start - line.start, span.end - line.start)
    if not words:
        span = _with_its_space(line.text, span)
    if not signs:
        return source[: span.start] + words + source[span.end :]
    blocks = read_blocks(source)
    lines = list(lines_in(blocks))
    index = [n for n, each in enumerate(lines) if LETTER.search(text_of(each))][number]
    old = lines[index]
    written = write_blocks(_with_line(block, old, span, words) for block in blocks)
    return _with_other_lines_kept(source, written, index)


def _with_its_space(text: str, span: Span) -> Span:
    """Deleted words take a space along, so that none is left doubled or before a full stop."""
    before, after = text[: span.start][-1:], text[span.end :][:1]
    if before == " " and (not after.strip() or after in ".,;:!?)]”"):
        return Span(span.start - 1, span.end)
    if after == " " and (not before.strip() or before in "([“„"):
        return Span(span.start, span.end + 1)
    return span


def _with_line(block: Block, line: Paragraph | Row, span: Span, words: str) -> Block:
    if block is line and isinstance(block, Paragraph):
        return replace(block, runs=_in_runs(block.runs, span, words))
    if isinstance(block, Table):
        rows = [_in_row(row, span, words) if row is line else row for row in block.rows]
        return replace(block, rows=tuple(rows))
    return block


def _in_row(row: Row, span: Span, words: str) -> Row:
    cells, start = [], 0
    for runs in row.cells:
        end = start + sum(len(run_text(run)) for run in runs)
        is_here = start <= span.start < end
        cells.append(_in_runs(runs, Span(span.start - start, span.end - start), words) if is_here else runs)
        start = end + len(CELL)
    return replace(row, cells=tuple(cells))


def _in_runs(runs: Runs, span: Span, words: str) -> Runs:
    letters: list[Run] = []
    notes: dict[int, list[Run]] = {}  # by the number of letters before them
    for run in runs:
        if run.note:
            notes.setdefault(len(letters), []).append(run)
        else:
            letters += [run] if run.is_whole else [replace(run, text=letter) for letter in run.text]
    slots = [[letter] for letter in letters]
    old = "".join(letter.text for letter in letters[span.start : span.end])
    for start, end, new in _edits(old, words):
        start, end = span.start + start, span.start + end
        if start < end:
            slots[start:end] = [[] for _ in range(start, end)]
            slots[start] = [replace(letters[start], text=new)] if new else []
        elif start > span.start:
            slots[start - 1].append(replace(letters[start - 1], text=new))
        else:
            slots[start].insert(0, replace(letters[start], text=new))
    result = list(notes.get(0, []))
    for count, slot in enumerate(slots, 1):
        result += slot + notes.get(count, [])
    return tuple(result)


def _edits(old: str, new: str) -> list[tuple[int, int, str]]:
    """Each stretch of `old` that differs, and what takes its place."""
    before, after = _PIECE.findall(old), _PIECE.findall(new)
    edits = []
    i = j = 0
    for old_start, new_start, size in [*common_stretches(before, after), (len(before), len(after), 0)]:
        if i < old_start or j < new_start:
            start, end = len("".join(before[:i])), len("".join(before[:old_start]))
            edits.append((start, end, "".join(after[j:new_start])))
        i, j = old_start + size, new_start + size
    return edits


def _with_other_lines_kept(source: str, written: str, index: int) -> str:
    """Writing respells every line, and a respelled line could conflict with another amendment's edit."""
    lines, new_lines = source.split("\n"), written.split("\n")
    places = [n for n, line in enumerate(lines) if read_items(line)]
    for new in (new_lines[index : index + 1], []):  # a paragraph may have gone with its words
        spliced = "\n".join(lines[: places[index]] + new + lines[places[index] + 1 :])
        if read_blocks(spliced) == read_blocks(written):
            return spliced
    return written
