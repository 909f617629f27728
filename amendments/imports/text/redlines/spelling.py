"""From edited letters back to rule text. What the data shows becomes its sign again."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import NamedTuple, cast

from amendments.imports.text.redlines.letters import (
    CELL,
    HEADING,
    LABEL,
    PARAGRAPH,
    ROW,
    TABLE,
    Letter,
    Start,
    is_sign,
)
from amendments.redline import Paragraph, Row, Run
from amendments.redline.blocks import Join, Runs
from amendments.redline.data_signs import sign_for
from amendments.redline.writing import at_depths, has_depth, write_line


class Shown(NamedTuple):
    """What a sign for data reads as, in plain words: a table with its header, or one cell for a value."""

    source: str
    rows: list[list[str]]


@dataclass
class _Line:
    start: Start
    letters: list[Letter] = field(default_factory=list)


def spelled(letters: Sequence[Letter]) -> tuple[str, str]:
    """The heading and the text."""
    heading: list[str] = []
    written: list[str] = []
    levels: dict[int, int] = {}
    after_table = False
    for lines in _blocks(letters):
        first = lines[0]
        if first.start.kind == HEADING:
            heading += _plain(first.letters).split(" ")
        elif source := _table_source(first):
            written.append(sign_for(source))
        elif first.start.kind != PARAGRAPH:
            written += ["{>0}"] * after_table + [write_line(_row(line.letters)) for line in lines]
        elif words := write_line(paragraph := _paragraph(first.letters)):
            if first.start.is_given and has_depth(paragraph):
                levels[len(written)] = max(first.start.level, 1 if paragraph.label else 0)
            written.append(words)
        else:
            continue
        after_table = first.start.kind in (TABLE, ROW) and not _table_source(first)
    return " ".join(filter(None, heading)), at_depths(written, levels)


def shown_in(letters: Sequence[Letter]) -> dict[int | str, Shown]:
    """Values by their `Letter.value`, tables by their source."""
    found: dict[int | str, Shown] = {}
    for lines in _blocks(letters):
        if source := _table_source(lines[0]):
            rows = [[_plain(cell[1:]).strip() for cell in _cells(line.letters)] for line in lines]
            found[source] = Shown(source, rows)
    for value, span in _values(letters).items():
        words = _plain(letters[span.start : span.stop])
        found[value] = Shown(letters[span.start].run.data, [[words]])
    return found


def _blocks(letters: Sequence[Letter]) -> list[list[_Line]]:
    """Each paragraph alone, and the rows of each table together."""
    blocks: list[list[_Line]] = []
    for letter in letters:
        if letter.start and letter.start.kind == ROW and blocks and blocks[-1][0].start.kind in (TABLE, ROW):
            blocks[-1].append(_Line(letter.start))
        elif letter.start:
            blocks.append([_Line(letter.start)])
        elif blocks:
            blocks[-1][-1].letters.append(letter)
        else:
            blocks.append([_Line(Start(PARAGRAPH), [letter])])
    return blocks


def _table_source(line: _Line) -> str:
    sources = (letter.run.data for letter in line.letters if letter.role == CELL)
    return next(filter(None, sources), "")


def _plain(letters: Sequence[Letter]) -> str:
    return "".join(letter.text for letter in letters)


def _paragraph(letters: list[Letter]) -> Paragraph:
    size = 0
    while size < len(letters) and letters[size].role == LABEL:
        size += 1
    label = (Run("equal", _plain(letters[:size])),) if size else ()
    return Paragraph("equal", 0, label, _runs([each for each in letters[size:] if each.role != CELL]))


def _cells(letters: list[Letter]) -> list[list[Letter]]:
    """Each begins with its border."""
    cells: list[list[Letter]] = []
    for letter in letters:
        if letter.role == CELL:
            cells.append([letter])
        elif cells:
            cells[-1].append(letter)
        else:
            cells.append([Letter("", "", role=CELL), letter])
    return cells


def _row(letters: list[Letter]) -> Row:
    cells = _cells(letters)
    runs = tuple(_runs(cell[1:]) for cell in cells)
    joins = tuple(cast(Join, "" if words else cell[0].text) for cell, words in zip(cells, runs, strict=True))
    return Row("equal", runs, joins)


def _values(letters: Sequence[Letter]) -> dict[int, range]:
    spans: dict[int, range] = {}
    for index, letter in enumerate(letters):
        if letter.value:
            spans[letter.value] = range(spans.get(letter.value, [index])[0], index + 1)
    return spans


def _runs(letters: list[Letter]) -> Runs:
    letters = list(letters)
    for span in reversed(_values(letters).values()):
        first = letters[span.start]
        letters[span.start : span.stop] = [first._replace(text=sign_for(first.run.data))]
    runs: list[Run] = []
    for (run, value), group in groupby(letters, lambda letter: (letter.run, letter.value)):
        if is_sign(run) or value:
            runs += [replace(run, text=letter.text) for letter in group]
        else:
            runs.append(replace(run, text=_plain(list(group)), data=""))
    while runs and not (runs[0].is_whole or runs[0].text.strip(" ")):
        del runs[0]
    return tuple(runs)
