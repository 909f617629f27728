"""Writing tables in which a user's text can never become a formula."""

import io
import re
from collections.abc import Sequence
from decimal import Decimal

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from amendments.csv_files import Rows, csv_text, guarded, to_csv, unguarded

__all__ = ["MEDIA_TYPES", "Rows", "csv_text", "download", "guarded", "to_csv", "to_xlsx", "unguarded"]

_ILLEGAL_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
MEDIA_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "txt": "text/plain",
    "ics": "text/calendar; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "pdf": "application/pdf",
    "zip": "application/zip",
    "json": "application/json",
}


def download(content: bytes, filename: str, media_type: str = "") -> HttpResponse:
    disposition = content_disposition_header(True, filename)
    media_type = media_type or MEDIA_TYPES[filename.rpartition(".")[2]]
    return HttpResponse(content, media_type, headers={"Content-Disposition": disposition})


def to_xlsx(header: Sequence[str], rows: Rows) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet, table = book.create_sheet(), [header, *rows]
    sheet.freeze_panes = "A2"
    for index in range(len(header)):
        longest = max(len(guarded(row[index])) for row in table[:500])
        sheet.column_dimensions[get_column_letter(index + 1)].width = min(longest + 3, 50)
    for row in table:
        cells = []
        for value in row:
            if isinstance(value, str):
                cell = WriteOnlyCell(sheet, _ILLEGAL_IN_XML.sub("", value))
                cell.data_type = "s"  # openpyxl takes a leading "=" for a formula
            else:
                cell = WriteOnlyCell(sheet, value)
                if isinstance(value, Decimal) and (places := len(f"{value:f}".partition(".")[2])) > 4:
                    cell.number_format = "0." + "0" * places  # else Excel shows 0.0000005 as 5E-07
            if row is header:
                cell.font = Font(bold=True)
            cells.append(cell)
        sheet.append(cells)
    book.save(content := io.BytesIO())
    return content.getvalue()
