"""Signs in rule text that do not do what their writer meant."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple

from .blocks import Row
from .data_signs import is_table, parsed, sign_for
from .filling import sources_in, table_in
from .inline import Piece, nested_scripts, pieces, unpaired_signs
from .items import Cells, Item, read_items
from .merged_cells import JOINS, joins_of, stray_joins
from .visible import words_of

_EXCERPT = 40
_MISSED_LABEL = re.compile(r"(?:\(\w{1,4}\)){2,}(?=\s)|(?:\*\*|\{_)\(\w{1,4}\)(?:\*\*|_\})?(?=\s)")
_LINK = re.compile(r"\{\[(?>.{0,500}?\]\()[^{]{0,500}?\)\}")


class Fault(NamedTuple):
    kind: Literal[
        "unclosed", "address", "nested", "join", "label", "ragged", "empty", "empty row", "data", "data table"
    ]
    words: str


def sign_faults(text: str) -> list[Fault]:
    found: list[Fault] = []
    if "{" not in text:
        return found
    for source in _sources(text):
        for start in unpaired_signs(source):
            if link := _LINK.match(source, start):
                found.append(Fault("address", link[0]))
            else:
                found.append(Fault("unclosed", source[start : start + _EXCERPT]))
        found += [Fault("nested", source[start : start + _EXCERPT]) for start in nested_scripts(source)]
    for item in read_items(text):
        if isinstance(item, Cells):
            rows = [Row("equal", ((),) * len(cells), joins_of(cells)) for cells in item.rows]
            for cell in stray_joins(rows):
                found.append(Fault("join", f"| {' | '.join(item.rows[cell.row])} |"))
    return found + _data_faults(text)


def _data_faults(text: str) -> list[Fault]:
    """Signs that ask for nothing, and tables of data without a line to themselves."""
    if "{<" not in text:
        return []
    found = []
    for source in Counter(sources_in(text)) - Counter(map(table_in, read_items(text))):
        if not parsed(source):
            found.append(Fault("data", sign_for(source)))
        elif is_table(source):
            found.append(Fault("data table", sign_for(source)))
    return found


def layout_faults(text: str) -> list[Fault]:
    """Lines that look like items and are none, and rows that do not fit their header."""
    found = []
    for item in read_items(text):
        if isinstance(item, Cells):
            ragged = [row for row in item.rows if len(row) != len(item.rows[0])]
            found += [Fault("ragged", f"| {' | '.join(row)} |") for row in ragged]
        elif not item.label and (label := _MISSED_LABEL.match(item.text)):
            found.append(Fault("label", label[0]))
    return found


def blank_faults(text: str) -> list[Fault]:
    """Labels with nothing under them, and rows without words. Those of a row are its table's heading."""
    found, items = [], read_items(text)
    for item, following in zip(items, [*items[1:], None], strict=False):
        if isinstance(item, Cells):
            if not all(map(any, item.rows)):
                found.append(Fault("empty row", ", ".join(words_of(cell) for cell in item.rows[0] if cell)))
        elif item.label and not item.text and not (following and following.parent == item.line):
            found.append(Fault("empty", item.label.strip("[^]")))
    return found


def footnote_faults(text: str) -> list[tuple[Literal["unmarked", "missing", "twice"], str]]:
    """Each with the footnote's label."""
    if "[^" not in text:
        return []
    marks = {piece.text[2:-1] for piece in pieces_in(text) if piece.look.note}
    notes = Counter(item.label[2:-1] for item in read_items(text) if isinstance(item, Item) and item.footnote)
    return [
        *(("unmarked", label) for label in notes if label not in marks),
        *(("missing", label) for label in sorted(marks) if label not in notes),
        *(("twice", label) for label, times in notes.items() if times > 1),
    ]


def formulas_in(text: str) -> list[str]:
    if "{$" not in text:
        return []
    return [piece.look.formula for piece in pieces_in(text) if piece.look.formula]


def pieces_in(text: str) -> Iterator[Piece]:
    for source in _sources(text):
        yield from pieces(source)


def _sources(text: str) -> Iterator[str]:
    """Each paragraph and each cell."""
    for item in read_items(text):
        if isinstance(item, Item):
            yield item.text
        else:
            for cells in item.rows:
                yield from (cell for cell in cells if cell not in JOINS)
