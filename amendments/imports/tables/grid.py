"""From bytes to numbered rows of cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from amendments.imports import files
from amendments.imports.files import Unreadable
from amendments.imports.isolation import Failed, run_apart
from amendments.imports.tables.money import SignedFigure, currencies_of, sign_in_format
from amendments.imports.tables.web_pages import is_web_page, tables_of
from amendments.imports.tables.writing import unguarded

_MOST_COLUMNS = 200
_TOP = 50  # the lines by which a sheet is judged
_DESCRIBES = re.compile(
    r"(?i)\b(read.?me|lies.?mich|notes?|cover|info\w*|instructions?|legende?|disclaimer|contents|about|"
    r"hinweise?|erläuterung\w*|deckblatt|inhalt)\b"
)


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
    sheet: str = ""  # the one that was read
    is_unicode: bool = True  # else its encoding is in doubt


Fits = Callable[[list[Line]], bool]
_Rows = Callable[[], Iterable[Sequence[Any]]]


def read_grid(data: bytes, sheet: str = "", fits: Fits | None = None, encoding: str = "") -> Grid:
    """Of a workbook, the named sheet, or else the first whose top `fits` what is looked for."""
    kind = files.kind_of(data)
    if kind == "docx":
        raise Unreadable(_("This is a Word file. Import it as rule text, or copy its table and paste it."))
    if kind == "pdf":
        raise Unreadable(_("This is a PDF. Import it as rule text, or copy its table and paste it."))
    if kind != "text":
        try:
            return _chosen(_xlsx_sheets(data) if kind == "xlsx" else _other_sheets(data), sheet, fits)
        except (*files.DAMAGE, OSError, TypeError):
            raise files.damaged() from None
    text, notes, is_unicode = files.read_text(data, encoding)
    if is_web_page(text):
        grid = _chosen({name: rows.copy for name, rows in tables_of(text).items()}, sheet, fits)
        grid.notes += notes
        grid.is_unicode = is_unicode
        return grid
    if text.count("\n") > files.MOST_ROWS + 100:
        raise _too_long()
    return Grid(list(_delimited(text)), notes, is_unicode=is_unicode)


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


def _xlsx_sheets(data: bytes) -> dict[str, _Rows]:
    from openpyxl import load_workbook

    sheets: dict[str, _Rows] = {}
    for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # some programs write a wrong size for the sheet
            sheets[sheet.title] = partial(_xlsx_rows, sheet)
    return sheets


def _xlsx_rows(sheet: Any) -> Iterator[list[Any]]:
    for cells in sheet.iter_rows():
        row = []
        for cell in cells:
            sign = type(cell.value) in (int, float) and sign_in_format(cell.number_format or "")
            row.append((cell.value, sign) if sign else cell.value)
        yield row


def _other_sheets(data: bytes) -> dict[str, _Rows]:
    try:
        sheets = run_apart(
            "amendments.imports.other_workbooks:visible_sheets", data, megabytes=1024, seconds=60
        )
    except Failed as failure:
        if failure.cause == "error":
            raise files.damaged() from None
        raise Unreadable(
            _("The workbook is damaged, or its cells lie too far apart. Save it as .xlsx.")
        ) from None
    if sheets is None:
        raise Unreadable(_("The workbook is locked. Save it without a password."))
    return {name: rows.copy for name, rows in sheets.items()}


def _chosen(sheets: Mapping[str, _Rows], wanted: str, fits: Fits | None) -> Grid:
    def promise(name: str) -> tuple[bool, ...]:
        top = list(islice(_lines(sheets[name]()), _TOP))
        is_table = sum(len(line.cells) - line.cells.count("") > 1 for line in top) > 1
        return bool(top), bool(fits and fits(top)), not _DESCRIBES.search(name), is_table

    if wanted not in sheets:
        wanted = max(sheets, key=promise) if len(sheets) > 1 else next(iter(sheets), "")
    lines = list(_lines(sheets[wanted]())) if sheets else []
    if not lines and not any(promise(name)[0] for name in sheets):
        raise Unreadable(_("The file is empty."))
    grid = Grid(lines, sheets=list(sheets), sheet=wanted)
    if len(sheets) > 1:
        grid.notes.append(_("The sheet “%(sheet)s” was read; the workbook has others.") % {"sheet": wanted})
    return grid


def _lines(rows: Iterable[Sequence[Any]]) -> Iterator[Line]:
    for number, row in enumerate(rows, 1):
        if any(value not in (None, "") for value in row):
            if number > files.MOST_ROWS + 100:
                raise _too_long()
            yield Line(number, [_typed(value) for value in row[:_MOST_COLUMNS]])


def _typed(value: Any) -> Any:
    if value is None or isinstance(value, str):
        return (value or "").strip()
    if isinstance(value, tuple):  # a figure, and the sign that it is shown with
        figure, sign = _typed(value[0]), value[1]
        return SignedFigure(figure, sign) if sign == "%" or currencies_of(sign) else figure
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(f"{value:.15g}")  # the digits that Excel shows, without binary noise
    if isinstance(value, timedelta) and timedelta() <= value < timedelta(days=1):  # a time shown as [h]:mm
        return (datetime.min + value).time()
    return value.date() if isinstance(value, datetime) and value.time() == time.min else value
