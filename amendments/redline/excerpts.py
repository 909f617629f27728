"""Shorten a comparison to what changed and what a reader needs to place it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from .blocks import Block, Gap, Paragraph, Row, Runs, Table, is_footnote
from .items import DEEPEST
from .merged_cells import reaches_up
from .wording import count_with_words, lines_in


def elide(blocks: Sequence[Block], *, whole_data: bool = False) -> list[Block]:
    """Replace each stretch of untouched blocks by one Gap, keeping parents, headers and footnotes.

    With `whole_data`, a table of data that changes keeps all its rows.
    """
    footnotes = {n: each for n, each in enumerate(blocks) if is_footnote(each)}
    changed_notes = {run.text for note in footnotes.values() if note.op != "equal" for run in note.label}
    wanted = set()
    for n, block in enumerate(blocks):
        # A changed footnote needs the words that it is a note to.
        if not isinstance(block, Gap) and (block.op != "equal" or _marks_in(block) & changed_notes):
            wanted.add(n)
    kept = _with_parents(blocks, wanted)
    kept = _with_parents(blocks, wanted | _neighbours(blocks, kept))
    shown = {n: _shortened(blocks[n], changed_notes, whole_data) for n in kept}
    while True:  # a footnote may cite another
        cited: set[str] = set()
        for block in shown.values():
            cited |= _marks_in(block)
        missing = {n: note for n, note in footnotes.items() if n not in shown and note.label[0].text in cited}
        if not missing:
            break
        shown |= missing
    result: list[Block] = []
    for is_shown, group in groupby(range(len(blocks)), shown.__contains__):
        if is_shown:
            result += [shown[n] for n in group]
        else:
            result.append(Gap(count_with_words(lines_in(blocks[n] for n in group))))
    return result


def _with_parents(blocks: Sequence[Block], wanted: set[int]) -> set[int]:
    return wanted | _parents(blocks, wanted, absent="insert") | _parents(blocks, wanted, absent="delete")


def _neighbours(blocks: Sequence[Block], kept: set[int]) -> set[int]:
    """The paragraph beside new text that stands between two gaps and has no number to tell its place."""
    found = set()
    text = [n for n, block in enumerate(blocks) if not is_footnote(block)]
    for is_kept, group in groupby(text, kept.__contains__):
        stretch = list(group)
        if not is_kept or stretch[0] == text[0] or any(_tells_its_place(blocks[n]) for n in stretch):
            continue
        beside = [n for n in (stretch[0] - 1, stretch[-1] + 1) if n in text]
        found.update([n for n in beside if isinstance(blocks[n], Paragraph)][:1] or beside[:1])
    return found


def _tells_its_place(block: Block) -> bool:
    if isinstance(block, Gap) or block.op != "insert":
        return True
    return isinstance(block, Paragraph) and any(
        letter.isalnum() for run in block.label for letter in run.text
    )


def _parents(blocks: Sequence[Block], wanted: set[int], absent: str) -> set[int]:
    """The labelled paragraphs above these blocks, in the version that lacks the `absent` blocks."""
    found: set[int] = set()
    above: dict[int, int] = {}  # level -> index of the open paragraph
    deepest = DEEPEST  # a table stands in the paragraph before it
    for n, block in enumerate(blocks):
        if isinstance(block, Gap) or block.op == absent:
            continue
        if isinstance(block, Paragraph):
            if block.footnote:
                continue
            deepest = block.level
            if any(run.op != absent for run in block.label):
                above = {level: index for level, index in above.items() if level < block.level}
                above[block.level] = n
        if n in wanted:
            found.update(index for level, index in above.items() if level <= deepest)
    return found


def _shortened(block: Block, changed_notes: set[str], whole_data: bool) -> Block:
    if not isinstance(block, Table) or (whole_data and block.data):
        return block
    rows = list(block.rows[: block.header_rows])
    bands, wanted = _bands(block.rows[block.header_rows :]), set()
    for n, band in enumerate(bands):
        if any(row.op not in ("equal", "gap") or _marks(row.cells) & changed_notes for row in band):
            wanted.add(n)
    if not block.data:  # the data has an order of its own
        wanted |= _rows_above_new_ones(bands, wanted)
    for n, band in enumerate(bands):
        if n in wanted:
            rows += band
        else:
            earlier = rows.pop().left_out if rows[-1].op == "gap" else 0
            rows.append(Row("gap", left_out=earlier + count_with_words(band)))
    return replace(block, rows=tuple(rows))


def _rows_above_new_ones(bands: list[list[Row]], wanted: set[int]) -> set[int]:
    """Where new rows would stand between two gaps. At the table's end, their place is clear."""
    found = set()
    for is_wanted, group in groupby(range(len(bands)), wanted.__contains__):
        stretch = list(group)
        is_within = stretch[0] > 0 and stretch[-1] < len(bands) - 1
        if is_wanted and is_within and all(row.op == "insert" for n in stretch for row in bands[n]):
            found.add(stretch[0] - 1)
    return found


def _bands(rows: Sequence[Row]) -> list[list[Row]]:
    """Rows that a merged cell ties together are shown together."""
    bands: list[list[Row]] = []
    for row in rows:
        if bands and reaches_up(row):
            bands[-1].append(row)
        else:
            bands.append([row])
    return bands


def _marks_in(block: Block) -> set[str]:
    found: set[str] = set()
    if isinstance(block, Paragraph):
        found = _marks([block.runs])
    elif isinstance(block, Table):
        for row in block.rows:
            found |= _marks(row.cells)
    return found


def _marks(cells: Iterable[Runs]) -> set[str]:
    """The labels of the footnotes that they cite."""
    return {run.text for runs in cells for run in runs if run.note}
