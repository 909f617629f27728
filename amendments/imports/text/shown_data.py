"""Word has only the words that data gave. Where those come back untouched, they are that data again."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from amendments.imports.text.wording import as_printed
from amendments.redline import Block, Paragraph, Row, Run, Table, read_blocks, write_blocks
from amendments.redline.alignment import common_stretches, pair_up
from amendments.redline.blocks import Runs
from amendments.redline.data_signs import sign_for
from amendments.redline.filling import Data

_Line = Paragraph | Row
_PIECE = re.compile(r"\w+|\W")
_GOES_ON = re.compile(r"[.,:]\d")  # so that the 5 of "5.25" is not taken for the value 5
_BORDER = Run("equal", "\x1f")  # between cells


def with_stored_data(stored: str, edited: str, data: Data) -> tuple[str, list[str]]:
    """The edited text with the signs of the stored one, and the sources of those that have no place in it."""
    old, new = read_blocks(stored, data), read_blocks(edited)
    lost = []
    for table in old:
        if isinstance(table, Table) and table.data and not _put_table_back(table, new):
            lost.append(table.data)
    changed: dict[int, Any] = {}  # by the identity of a new line
    for line, theirs in (*_paired(_paragraphs(old), _paragraphs(new)), *_paired(_rows(old), _rows(new))):
        sources = [run.data for run in _runs(line) if run.data]
        if sources and theirs:
            runs = _with_values(_runs(line), _runs(theirs))
            changed[id(theirs)] = _with_runs(theirs, runs)
            sources = [source for source in sources if not any(run.data == source for run in runs)]
        lost += sources
    blocks: list[Block] = []
    for block in new:
        if isinstance(block, Table):
            block = replace(block, rows=tuple(changed.get(id(row), row) for row in block.rows))
        blocks.append(changed.get(id(block), block))
    return write_blocks(blocks), lost


def _put_table_back(table: Table, blocks: list[Block]) -> bool:
    wanted = as_printed(write_blocks([table]))
    for index, block in enumerate(blocks):
        if isinstance(block, Table) and as_printed(write_blocks([block])) == wanted:
            blocks[index] = Paragraph("equal", 0, (), (Run("equal", sign_for(table.data), data=table.data),))
            return True
    return False


def _paragraphs(blocks: Sequence[Block]) -> list[Paragraph]:
    return [block for block in blocks if isinstance(block, Paragraph)]


def _rows(blocks: Sequence[Block]) -> list[Row]:
    rows: list[Row] = []
    for block in blocks:
        if isinstance(block, Table) and not block.data:
            rows += block.rows
    return rows


def _paired(old: Sequence[_Line], new: Sequence[_Line]) -> Iterator[tuple[_Line, _Line | None]]:
    partners = _partners(list(map(_words, old)), list(map(_words, new)))
    for index, line in enumerate(old):
        yield line, new[partners[index]] if index in partners else None


def _runs(line: _Line) -> Runs:
    if isinstance(line, Paragraph):
        return line.runs
    return tuple(run for cell in line.cells for run in (*cell, _BORDER))


def _with_runs(line: _Line, runs: Runs) -> _Line:
    if isinstance(line, Paragraph):
        return replace(line, runs=runs)
    cells: list[Runs] = [()]
    for run in runs:
        cells[-1:] = [cells[-1], ()] if run == _BORDER else [(*cells[-1], run)]
    return replace(line, cells=tuple(cells[:-1]))


def _words(line: _Line) -> str:
    return "".join(" " if run == _BORDER else run.text for run in _runs(line))


def _partners(old: list[str], new: list[str]) -> dict[int, int]:
    """Also of a line that has moved, as a footnote does in Word."""
    partners = {i: new.index(line) for i, line in enumerate(old) if old.count(line) == new.count(line) == 1}
    while True:
        olds = [i for i in range(len(old)) if i not in partners]
        news = [j for j in range(len(new)) if j not in partners.values()]
        if not (pairs := pair_up([old[i] for i in olds], [new[j] for j in news])):
            return partners
        partners |= {olds[i]: news[j] for i, j in pairs}


def _pieces(runs: Runs) -> Iterator[tuple[Run, int]]:
    """Each word and sign, with the index of its run."""
    for index, run in enumerate(runs):
        texts = [run.text] if run.note or run.formula else _PIECE.findall(run.text)
        for text in texts:
            yield replace(run, text=text), index


def _with_values(old: Runs, new: Runs) -> Runs:
    before, after = list(_pieces(old)), [piece for piece, _run in _pieces(new)]
    old_words, new_words = [piece.text for piece, _run in before], [piece.text for piece in after]
    places = {i + n: j + n for i, j, size in common_stretches(old_words, new_words) for n in range(size)}
    values = []
    for index, group in groupby(range(len(before)), lambda n: before[n][1]):
        own = list(group)
        if not old[index].data or own[0] not in places:
            continue
        start, end = places[own[0]], places[own[0]] + len(own)
        is_untouched = [places.get(n) for n in own] == list(range(start, end))
        if is_untouched and _in_a_figure(new_words, start, end) == _in_a_figure(
            old_words, own[0], own[-1] + 1
        ):
            values.append((start, end, old[index].data))
    for start, end, source in reversed(values):
        after[start:end] = [replace(after[start], text=sign_for(source), data=source)]
    return tuple(after)


def _in_a_figure(words: list[str], start: int, end: int) -> bool:
    ahead, behind = "".join(words[end : end + 2]), "".join(words[max(start - 2, 0) : start])[::-1]
    return bool(_GOES_ON.match(ahead) or _GOES_ON.match(behind))
