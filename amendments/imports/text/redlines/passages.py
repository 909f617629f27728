"""An entry's text as the file prints it, and the stored text as a circular would."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from amendments.imports.text.entries import Entry
from amendments.imports.text.redlines.letters import ELISION, Passage
from amendments.redline import Block, Gap, Paragraph, Row, Run, Table, read_blocks
from amendments.redline.blocks import Runs, is_footnote, with_cells, with_runs
from amendments.redline.filling import Data
from amendments.redline.items import Item, read_items, split_depth, split_row

_GAP = "\uf8ff"  # a line that no file has
_ADDRESS = re.compile(r" ?<((?:https?://|mailto:)[^<>]+)>")
_NOTE = re.compile(r"\[\^\w+\]:")


def stored_passage(heading: str, body: str, data: Data | None) -> Passage:
    """Each paragraph keeps its depth, whatever labels come and go before it."""
    blocks = read_blocks(body, data)
    return Passage(heading, blocks, frozenset(range(len(blocks))))


def printed_passage(entry: Entry, depths: Mapping[int, int]) -> Passage:
    """`depths` are those that the file shows, by the number of the line."""
    text, notes = [], []
    places = entry.places if len(entry.places) == len(entry.lines) else [0] * len(entry.lines)
    for line, place in zip(entry.lines, places, strict=True):
        if _NOTE.match(line):
            notes.append(line)
        elif place in depths and split_depth(line)[0] is None and split_row(line) is None:
            text.append(f"{{>{depths[place]}}} {line}")
        else:
            text.append(line)
    for count in sorted(entry.gaps, reverse=True):
        text.insert(count, _GAP)
    source = "\n".join(text + notes)
    blocks: list[Block] = []
    given = set()
    for item, block in zip(read_items(source), read_blocks(source), strict=True):
        if isinstance(block, Table):
            _add_table(blocks, _with_gap_rows(block))
        elif isinstance(item, Item) and item.text == _GAP:
            blocks.append(Gap())
        elif isinstance(item, Item) and (item.label or item.text):
            if item.depth_given:
                given.add(len(blocks))
            blocks.append(block)
    return Passage(
        entry.heading, [with_runs(block, _without_addresses) for block in blocks], frozenset(given)
    )


def _with_gap_rows(table: Table) -> Table:
    rows = list(map(_row_or_gap, table.rows))
    for index, row in enumerate(rows[: table.header_rows]):
        if all(
            run.bold or not run.text.strip() for cell in row.cells for run in cell
        ):  # as every header prints
            rows[index] = with_cells(row, lambda cell: tuple(replace(run, bold=False) for run in cell))
    return replace(table, rows=tuple(rows))


def _row_or_gap(row: Row) -> Row:
    cells = ["".join(run.text for run in cell).strip() for cell in row.cells]
    is_gap = any(cells) and all(not cell or cell in ("…", "...") or ELISION.fullmatch(cell) for cell in cells)
    return Row("gap", left_out=1) if is_gap else row


def _add_table(blocks: list[Block], table: Table) -> None:
    """A "[...]" on a line of its own, between rows of one width, stands for rows."""
    earlier = blocks[-2] if len(blocks) > 1 and isinstance(blocks[-1], Gap) else None
    if isinstance(earlier, Table) and _goes_on(earlier, table):
        blocks[-2:] = [replace(earlier, rows=(*earlier.rows, Row("gap"), *table.rows))]
    else:
        blocks.append(table)


def _goes_on(earlier: Table, later: Table) -> bool:
    has_gap_rows = any(row.op == "gap" and row.left_out for row in (*earlier.rows, *later.rows))
    return _width(earlier) == _width(later) and earlier.rows[0] != later.rows[0] and not has_gap_rows


def _width(table: Table) -> int:
    return max(len(row.cells) for row in table.rows)


def _without_addresses(runs: Runs) -> Runs:
    """Print gives a link's address behind its words."""
    found: list[Run] = []
    for run in runs:
        address = _ADDRESS.match(run.text)
        if address and found and found[-1].link == address[1].replace(" ", ""):
            found.append(replace(run, text=run.text[address.end() :]))
        else:
            found.append(run)
    return tuple(run for run in found if run.text)


def without_absent_columns(side: Passage, other: Passage) -> Passage:
    """A column that is inserted or struck is still there on the other side, but empty."""
    tables, others = ([block for block in each.blocks if isinstance(block, Table)] for each in (side, other))
    if len(tables) != len(others):
        return side
    narrowed = {}
    for table, partner in zip(tables, others, strict=True):
        if _width(table) == _width(partner) and (absent := _empty_columns(table) - _empty_columns(partner)):
            narrowed[id(table)] = replace(table, rows=tuple(_without(row, absent) for row in table.rows))
    return side._replace(blocks=[narrowed.get(id(block), block) for block in side.blocks])


def _empty_columns(table: Table) -> set[int]:
    filled = {column for row in table.rows for column, cell in enumerate(row.cells) if cell}
    return set(range(_width(table))) - filled


def _without(row: Row, columns: set[int]) -> Row:
    kept = [column for column in range(len(row.cells)) if column not in columns]
    return replace(row, cells=tuple(row.cells[n] for n in kept), joins=tuple(row.all_joins[n] for n in kept))


def split_notes(passage: Passage) -> tuple[Passage, dict[str, Paragraph]]:
    """The passage without its footnotes, and those by their labels."""
    blocks: list[Block] = []
    notes, given = {}, set()
    for index, block in enumerate(passage.blocks):
        if is_footnote(block):
            notes[block.label[0].text] = block
            continue
        if index in passage.given:
            given.add(len(blocks))
        blocks.append(block)
    return Passage(passage.heading, blocks, frozenset(given)), notes


def with_labels(passage: Passage, labels: Mapping[str, str]) -> Passage:
    """With other labels for its footnotes and their marks."""

    def relabelled(runs: Sequence[Run]) -> Runs:
        return tuple(replace(run, text=labels.get(run.text, run.text)) if run.note else run for run in runs)

    blocks = [with_runs(block, relabelled) for block in passage.blocks]
    for index, block in enumerate(blocks):
        if is_footnote(block):
            blocks[index] = replace(block, label=relabelled(block.label))
    return passage._replace(blocks=blocks)
