"""From bytes to numbered rows of cells."""

import csv
import io
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, time
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from amendments.imports import files
from amendments.imports.files import Unreadable
from amendments.imports.tables.writing import unguarded

_MOST_COLUMNS = 200


class Line(NamedTuple):
    number: int
    cells: list[Any]  # text, or from a spreadsheet a Decimal, date, time or bool

    @property
    def text(self) -> str:
        return " · ".join(str(cell) for cell in self.cells if cell != "")


@dataclass
class Grid:
    lines: list[Line]  # without the blank ones
    notes: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)


def read_grid(data: bytes, sheet: str = "") -> Grid:
    kind = files.kind_of(data)
    if kind == "docx":
        raise Unreadable(_("This is a Word file. Import it as rule text, or copy its table and paste it."))
    if kind == "pdf":
        raise Unreadable(_("This is a PDF. Import it as rule text, or copy its table and paste it."))
    if kind == "xlsx":
        return _workbook(data, sheet)
    text, notes = files.decode(data)
    if text.count("\n") > files.MOST_ROWS + 100:
        raise _too_long()
    return Grid(list(_delimited(text)), notes)


def _too_long() -> Unreadable:
    return Unreadable(_("The file has more than 100,000 rows. Split it into several."))


def _delimited(text: str) -> Iterator[Line]:
    rows = text.split("\n")
    if rows[0].lower().startswith("sep=") and len(rows[0]) == 5:  # Excel's own hint
        delimiter, rows[0] = rows[0][4], ""
    else:
        delimiter = max("\t;,|", key=lambda each: _regularity(rows[:300], each))
    reader = csv.reader((f"{row}\n" for row in rows), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    start = 1
    try:
        for cells in reader:
            # A cell that spans lines and holds many delimiters has swallowed the rows after an open quote.
            if any(cell.count("\n") and cell.count(delimiter) > 2 for cell in cells):
                raise csv.Error
            cells = [unguarded(cell.strip()) for cell in cells]
            if any(cells):
                yield Line(start, cells)
            start = reader.line_num + 1
    except csv.Error:
        raise Unreadable(_("A quotation mark in line %(line)d is never closed.") % {"line": start}) from None


def _regularity(rows: list[str], delimiter: str) -> int:
    """Scores a delimiter: the true one splits many rows into the same, large number of cells."""
    widths = Counter(len(next(csv.reader([row[:5000]], delimiter=delimiter), [])) for row in rows)
    return max((count * (width - 1) for width, count in widths.items()), default=0)


def _workbook(data: bytes, wanted: str) -> Grid:
    from openpyxl import load_workbook

    try:
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        names = [sheet.title for sheet in sheets]
        if wanted in names:
            sheets = [sheet for sheet in sheets if sheet.title == wanted]
        for sheet in sheets:
            if lines := list(_rows(sheet)):
                grid = Grid(lines, sheets=names)
                if len(names) > 1:
                    note = _("The sheet “%(sheet)s” was read; the workbook has others.")
                    grid.notes.append(note % {"sheet": sheet.title})
                return grid
    except (*files.DAMAGE, OSError, TypeError):
        raise files.damaged() from None
    raise Unreadable(_("The file is empty."))


def _rows(sheet: Any) -> Iterator[Line]:
    sheet.reset_dimensions()  # some programs write a wrong size for the sheet
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        if any(value not in (None, "") for value in row):
            if number > files.MOST_ROWS + 100:
                raise _too_long()
            yield Line(number, [_typed(value) for value in row[:_MOST_COLUMNS]])


def _typed(value: Any) -> Any:
    if value is None or isinstance(value, str):
        return (value or "").strip()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(f"{value:.15g}")  # the digits that Excel shows, without binary noise
    return value.date() if isinstance(value, datetime) and value.time() == time.min else value
