"""Puts data in the place of its signs. A comparison fills each side first, and then compares words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from .data_signs import is_table
from .inline import data_signs, has_signs, literal, with_words
from .items import Cells, Item, read_items

_HARMLESS = re.compile(r"\w[\w .,:%/()-]*")


@dataclass(frozen=True)
class Grid:
    """A table of data, in plain words."""

    headings: tuple[str, ...]
    figures: tuple[bool, ...]  # of each column, whether it is set to the right
    rows: dict[str, tuple[str, ...]]  # by the record that each shows


class Data(Protocol):
    def words(self, source: str) -> str:
        """A value on one line, and never empty: where there is none, the words say so."""

    def grid(self, source: str) -> Grid | None:
        """None if there is no such table."""


@dataclass(frozen=True)
class DataCells(Cells):
    source: str = ""
    figures: tuple[bool, ...] = ()
    keys: list[str] = field(default_factory=list)  # of each row under the header


def shows_data(text: str) -> bool:
    return "{<" in text and any(sources_in(text))


def sources_in(text: str) -> Iterator[str]:
    """What each of its signs asks for, in reading order."""
    if "{<" in text:
        for line in text.split("\n"):
            for _start, _end, source in data_signs(line):
                yield source


def table_in(item: Item | Cells) -> str:
    """The source of the table of data that this line is, if it is one."""
    if isinstance(item, Item) and not item.label:
        for start, end, source in data_signs(item.text):
            if end - start == len(item.text) and is_table(source):
                return source
    return ""


def filled_items(text: str, data: Data | None) -> Sequence[Item | Cells]:
    """Each value still knows its source. Without `data` the signs stay as they are."""
    items = read_items(text)
    if data is None or "{<" not in text:
        return items
    return [_filled(item, data) for item in items]


def as_read(text: str, data: Data) -> str:
    """The same rule text with the data typed in."""
    if "{<" not in text:
        return text
    items = read_items(text)
    lines = [_typed_in(line, data) for line in text.split("\n")]
    after_table = False
    for item, following in zip(items, [*items[1:], None], strict=False):
        table = _data_cells(item, data)
        if table:
            rows = [f"| {' | '.join(cells)} |" for cells in table.rows]
            # An empty paragraph keeps two tables apart.
            lines[item.line] = "\n".join(
                ["{>0}"] * after_table + rows + ["{>0}"] * isinstance(following, Cells)
            )
        after_table = bool(table) or isinstance(item, Cells)
    return "\n".join(lines)


def _filled(item: Item | Cells, data: Data) -> Item | Cells:
    if isinstance(item, Item):
        return _data_cells(item, data) or replace(item, text=_with_values(item.text, data))
    return replace(item, rows=[[_with_values(cell, data) for cell in cells] for cells in item.rows])


def _data_cells(item: Item | Cells, data: Data) -> DataCells | None:
    source = table_in(item)
    if not (source and (grid := data.grid(source))):
        return None
    rows = [list(map(_as_cell, cells)) for cells in (grid.headings, *grid.rows.values())]
    return DataCells(item.line, item.parent, rows, source, grid.figures, list(grid.rows))


def _as_cell(words: str) -> str:
    is_harmless = not (has_signs(words) or "|" in words or words.startswith((":-", "--")))
    return words if is_harmless else literal(words)


def _with_values(line: str, data: Data) -> str:
    for start, end, source in reversed(data_signs(line)):
        line = line[:start] + with_words(source, data.words(source)) + line[end:]
    return line


def _typed_in(line: str, data: Data) -> str:
    for start, end, source in reversed(data_signs(line)):
        words = data.words(source)
        # At the start of a line it might be read as a label, and straight after a brace as part of a sign.
        may_be_a_sign = line[:start].strip().endswith(("}", "{")) or not line[:start].strip()
        if may_be_a_sign or not _HARMLESS.fullmatch(words):
            words = literal(words)
        line = line[:start] + words + line[end:]
    return line
