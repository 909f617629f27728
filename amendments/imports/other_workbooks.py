"""The cells of XLS and ODS files. This runs in a process of its own, which a damaged file can bring down."""

import io
import re
import zipfile
from typing import Any

from lxml import etree
from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

Sheets = dict[str, list[list[Any]]]

# The library gives a cell with an error as empty. In XLS, these records hold an error or else yes or no.
_ERROR_VALUE = re.compile(rb"(\x05\x02\x08\x00.{6}).\x01", re.DOTALL)
_ERROR_RESULT = re.compile(rb"(\x06\x00.{8})\x02\x00.\x00\x00\x00\xff\xff", re.DOTALL)
_FIGURE_CELL = re.compile(
    rb'<table:table-cell(?=[^<>]*office:value-type="(?:float|currency|percentage)")(?P<attributes>[^<>]*)>'
    rb"\s*<text:p>(?P<shown>[^<]*(?:<text:s\b[^<>]*>[^<]*)*)</text:p>"
)
_SIGNED = "\ufdd0"  # no text has it; it carries past the library what that would drop
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def visible_sheets(data: bytes) -> Sheets | None:
    """None if it is locked."""
    try:
        return _open_sheets(data) if data.startswith(b"PK") else _old_sheets(data)
    except PasswordError:
        return None


def _sheets(data: bytes) -> Sheets:
    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}
    for sheet in book.sheets_metadata:
        if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet:
            sheets[sheet.name] = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
    return sheets


def _old_sheets(data: bytes) -> Sheets:
    sheets = _sheets(data)
    with_yes = _ERROR_VALUE.sub(lambda record: record[1] + b"\x01\x00", data)
    with_yes = _ERROR_RESULT.sub(lambda record: record[1] + b"\x01\x00\x01\x00\x00\x00\xff\xff", with_yes)
    if with_yes != data:
        for name, rows in _sheets(with_yes).items():
            for row, marked in zip(sheets[name], rows, strict=True):
                for index, cell in enumerate(marked):
                    if cell is True and row[index] == "":
                        row[index] = "#N/A"
    return sheets


def _open_sheets(data: bytes) -> Sheets:
    """A figure that is shown with a sign or word comes as a pair with that."""
    sheets = _sheets(_with_types_as_text(data))
    for rows in sheets.values():
        for row in rows:
            for index, cell in enumerate(row):
                if isinstance(cell, str) and cell.startswith(_SIGNED):
                    figure, sign = cell.removeprefix(_SIGNED).split(" ", 1)
                    row[index] = (float(figure), sign)
    return sheets


def _with_types_as_text(data: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        content = package.read("content.xml")
        retyped = _with_errors_as_text(_FIGURE_CELL.sub(_with_its_sign, content))
        if retyped == content:
            return data
        with zipfile.ZipFile(mended := io.BytesIO(), "w") as copy:
            for name in package.namelist():
                copy.writestr(name, retyped if name == "content.xml" else package.read(name))
    return mended.getvalue()


def _with_its_sign(cell: re.Match[bytes]) -> bytes:
    sign = re.sub(r"[-−\d.,'’()\s]|<[^>]*>", "", cell["shown"].decode())
    if not (figure := sign and re.search(rb'office:value="([^"]+)"', cell["attributes"])):
        return cell[0]
    others = re.sub(rb'\w+:value(-type)?="[^"]*"', b"", cell["attributes"])
    words = f"{_SIGNED}{figure[1].decode()} {sign}".encode()
    return b'<table:table-cell%b office:value-type="string"><text:p>%b</text:p>' % (others, words)


def _with_errors_as_text(content: bytes) -> bytes:
    if b'value-type="error"' not in content:
        return content
    root = etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))
    for cell in root.iterfind(f".//*[@{_CALC}value-type='error']"):
        cell.set(f"{_OFFICE}string-value", "#N/A")
        del cell.attrib[f"{_CALC}value-type"]
    return bytes(etree.tostring(root))
