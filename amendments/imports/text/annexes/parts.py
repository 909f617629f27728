"""Puts together what was divided to fit a page."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from amendments.circulars.papers.layout import part_of_table
from amendments.imports.tables.columns import in_every_language, normal
from amendments.imports.text.annexes.printed import PrintedRow, PrintedTable, Side, loosely

_CONTINUED = re.compile(r"[\s,–-]*\(?\b(cont(inued|\W?d)?|forts(etzung)?|fortgesetzt)\b\.?\)?$", re.I)


def whole_tables(tables: list[PrintedTable]) -> list[PrintedTable]:
    found: list[PrintedTable] = []
    for table in tables:
        _unfold(table)
        _without_part_number(table)
        if not (found and _goes_on(found[-1], table) and _join(found[-1], table)):
            table.caption = _CONTINUED.sub("", table.caption)
            found.append(table)
    return [_across(table) for table in found if table.rows]


def _without_part_number(table: PrintedTable) -> None:
    """The portal numbers the parts of a table that is too wide for its page."""
    for words in in_every_language(lambda: part_of_table(0, 0)):
        pattern = re.escape(words).replace("0", r"\d+")
        caption, count = re.subn(rf"[\s·]*{pattern}$", "", table.caption)
        if count:
            table.caption = caption
            if not caption:
                table.places |= table.caption_places


def _goes_on(first: PrintedTable, later: PrintedTable) -> bool:
    return later.follows_a_table and normal(_CONTINUED.sub("", later.caption)) in ("", normal(first.caption))


def _join(first: PrintedTable, later: PrintedTable) -> bool:
    """Further rows under the same header, or further columns after the ones that name a row."""
    headings, others = ([normal(each) for each in table.header] for table in (first, later))
    shared = 0
    while shared < min(len(headings), len(others)) and headings[shared] == others[shared]:
        shared += 1
    if headings == others:
        first.rows += later.rows
    elif not shared or set(others[shared:]) & set(headings) or not _widen(first, later, shared):
        return False
    first.places |= later.places
    first.caption_places |= later.caption_places
    first.banners += later.banners
    first.has_gaps |= later.has_gaps
    return True


def _widen(first: PrintedTable, later: PrintedTable, shared: int) -> bool:
    """Only if both list the same rows in the same order."""

    def names(table: PrintedTable) -> list[list[str]]:
        return [[loosely(cell) for cell in row.shown.cells[:shared]] for row in table.rows]

    def both(left: Side | None, right: Side | None) -> Side | None:
        if left is None:
            return None
        right = right or Side([])
        cells = left.cells + [""] * (len(first.header) - len(left.cells))
        return Side(cells + right.cells[shared:], list(dict.fromkeys(left.notes + right.notes)))

    if names(first) != names(later):
        return False
    for row, rest in zip(first.rows, later.rows, strict=True):
        row.old, row.new = both(row.old, rest.old), both(row.new, rest.new)
    first.header += later.header[shared:]
    return True


def _unfold(table: PrintedTable) -> None:
    """A long, narrow list may stand in two or three blocks beside each other, each under the same header."""
    headings = [normal(each) for each in table.header]
    starts = [index for index, heading in enumerate(headings) if heading and heading == headings[0]]
    if len(starts) < 2:
        return
    width = len(headings) - starts[-1]
    if width < 2 or any(headings[start : start + width] != headings[:width] for start in starts):
        return

    def block(side: Side | None, start: int) -> Side | None:
        cells = side.cells[start : start + width] if side else []
        return Side(cells, side.notes) if side and any(cells) else None

    rows = []
    for start in starts:
        for row in table.rows:
            old, new = block(row.old, start), block(row.new, start)
            if old or new:
                rows.append(PrintedRow(f"{row.name}x{start}", row.page, old, new))
    table.header, table.rows = table.header[:width], rows


def _across(table: PrintedTable) -> PrintedTable:
    """A record with many fields is printed down the page, a field to a row."""
    labels = in_every_language(lambda: [normal(_("Field")), normal(_("Value"))])
    if [normal(each) for each in table.header] not in labels:
        return table

    def across(sides: list[Side | None]) -> Side | None:
        cells = ["".join(side.cells[1:2]) if side else "" for side in sides]
        return Side(cells) if any(cells) else None

    old, new = across([row.old for row in table.rows]), across([row.new for row in table.rows])
    rows = [PrintedRow(str(table.line), table.page, old, new)] if old or new else []
    return replace(table, header=[row.shown.cells[0] for row in table.rows], rows=rows)
