"""Writing tables in which a user's text can never become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from products.attributes import plain

Rows = Iterable[Sequence[Any]]
# Apostrophes before the sign count too, so that text which really starts with one comes back whole.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_ILLEGAL_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "ics": "text/calendar; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "pdf": "application/pdf",
    "zip": "application/zip",
    "json": "application/json",
}


def download(content: bytes, filename: str) -> HttpResponse:
    disposition = content_disposition_header(True, filename)
    return HttpResponse(
        content, MEDIA_TYPES[filename.rpartition(".")[2]], headers={"Content-Disposition": disposition}
    )


def guarded(value: Any) -> str:
    """CSV has no types, so text that looks like a formula gets an apostrophe; `unguarded` takes it off."""
    if isinstance(value, str):
        return f"'{value}" if _FORMULA.match(value) else value
    return "" if value is None else str(plain(value))


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_text(header: Sequence[str], rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(guarded, row) for row in (header, *rows))
    return text.getvalue()


def to_csv(header: Sequence[str], rows: Rows) -> bytes:
    """With a byte-order mark, without which Excel reads UTF-8 as Windows-1252."""
    return csv_text(header, rows).encode("utf-8-sig")


def to_xlsx(header: Sequence[str], rows: Rows) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet, table = book.create_sheet(), [header, *rows]
    sheet.freeze_panes = "A2"
    for index in range(len(header)):
        longest = max(len(str(row[index] or "")) for row in table[:500])
        sheet.column_dimensions[get_column_letter(index + 1)].width = min(longest + 3, 50)
    for row in table:
        cells = []
        for value in row:
            if isinstance(value, str):
                cell = WriteOnlyCell(sheet, _ILLEGAL_IN_XML.sub("", value))
                cell.data_type = "s"  # openpyxl takes a leading "=" for a formula
            else:
                cell = WriteOnlyCell(sheet, value)
            if row is header:
                cell.font = Font(bold=True)
            cells.append(cell)
        sheet.append(cells)
    book.save(content := io.BytesIO())
    return content.getvalue()
