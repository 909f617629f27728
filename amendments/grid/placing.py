"""Which field each column of a pasted block is, and whether its rows go by key or by position."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.grid.columns import spelled
from amendments.grid.entries import Entry, NotEntered, Problem, Sheet
from amendments.grid.options import some_of
from amendments.imports.tables.columns import Headings
from amendments.imports.tables.destinations import KEY, Destination
from amendments.imports.tables.grid import Line
from amendments.imports.tables.reading import fields_of

_TITLE_LINES = 5  # that may stand above a heading row


@dataclass(frozen=True)
class Cursor:
    """Where a block is pasted, as the page showed the list."""

    columns: list[str]  # from the cursor to the right
    keys: list[str] = field(default_factory=list)  # from the cursor to the foot of the page
    further_keys: Callable[[], list[str]] = list  # of later pages; it refuses if they have changed
    height: int = 1  # of the selected range
    width: int = 1
    filters: Mapping[str, str] = field(default_factory=dict)


class UnknownHeadings(NotEntered):
    """Its author may choose to leave those columns out."""


def entries_in(
    lines: list[Line], sheet: Sheet, cursor: Cursor, *, leaving_out: bool = False
) -> tuple[list[Entry], bool]:
    """The block's rows, and whether they have yet to be matched by key."""
    if headed := _under_headings(lines, sheet, leaving_out):
        return _by_key(*headed, sheet), True
    width = _width(lines)
    if leading := _leading_key(lines, sheet, cursor):
        return _by_key(lines, [leading, *cursor.columns][:width], sheet), True
    columns = cursor.columns[:width]
    if not cursor.keys or _identify(columns, sheet):
        return _by_key(lines, columns, sheet), True
    return _by_position(_repeated(lines, cursor), sheet, cursor), False


def _width(lines: list[Line]) -> int:
    return max(len(line.cells) for line in lines)


def _telling(sheet: Sheet) -> list[str]:
    """The fields that say which record a row is. Its family can mostly be worked out."""
    identity = sheet.kind.key or sheet.kind.unique
    return [name for name in identity if name != "family"] or list(identity)


def _identify(columns: list[str], sheet: Sheet) -> bool:
    needed = _telling(sheet)
    return bool(needed) and all(name in columns for name in needed)


def _under_headings(
    lines: list[Line], sheet: Sheet, leaving_out: bool
) -> tuple[list[Line], list[str]] | None:
    """The lines below a heading row, and the field of each column."""
    destination = Destination(sheet.kind)
    headings = Headings(lambda: fields_of(destination, sheet.snapshot))
    for line in lines[:_TITLE_LINES]:
        columns, filled = headings.mapping(line.cells), sum(map(bool, line.cells))
        known = sum(map(bool, columns))
        if known >= 2 or (known and line.number == 1 and _is_heading(line, columns, sheet)):
            break
        if filled > 1:
            return None
    else:
        return None
    for title in lines[: line.number - 1]:
        if title.text:
            sheet.remarks.notes.append(_("Left out above the headings: %(text)s") % {"text": title.text})
    below = lines[line.number :]
    unknown = []
    for index, name in enumerate(columns):
        if not name and any(index < len(each.cells) and each.cells[index] for each in below):
            unknown.append(line.cells[index] or _("Column %(number)d") % {"number": index + 1})
    if unknown and not leaving_out:
        message = _("No field is called “%(heading)s”. Correct the heading, or add such a field first.")
        raise UnknownHeadings([Problem(line.number, "", "", message % {"heading": each}) for each in unknown])
    if unknown:
        sheet.remarks.notes.append(_("Columns not imported: %(columns)s.") % {"columns": ", ".join(unknown)})
    identity = sheet.kind.key or sheet.kind.unique
    if identity and set(columns).isdisjoint([*identity, KEY]):
        message = _(
            "The block has headings, but no column says which record a row is. Add “%(key)s”, or paste "
            "it without the headings."
        )
        listed = [name for name in _telling(sheet) if name in sheet.kind.columns]
        raise Refusal(message % {"key": sheet.label((listed or identity)[0])})
    return below, columns


def _is_heading(line: Line, columns: list[str], sheet: Sheet) -> bool:
    """With one known word only, which may as well be a value, unless it names a key column."""
    if len(line.cells) == 1:
        return True
    return any(
        name in sheet.kind.key and cell == sheet.label(name)
        for name, cell in zip(columns, line.cells, strict=True)
    )


def _leading_key(lines: list[Line], sheet: Sheet, cursor: Cursor) -> str:
    """The key field, if the block begins with known IDs although the cursor stands in another column."""
    key = [name for name in sheet.kind.key if name != "family"]
    if len(key) != 1 or key[0] in cursor.columns or _width(lines) < 2:
        return ""
    if sheet.kind.attributes[key[0]].is_figure:
        return ""
    known = {spelled(values.get(key[0])).casefold() for values in sheet.records.values()} - {""}
    if sum(sheet.spelling(key[0], line.cells[0]) in known for line in lines) * 2 < len(lines):
        return ""
    for values in sheet.records.values():
        if spelled(values.get(cursor.columns[0])).casefold() in known:
            return ""  # the column itself holds such IDs, as an underlying may
    return key[0]


def _by_key(lines: list[Line], columns: list[str], sheet: Sheet) -> list[Entry]:
    entries = []
    for line in lines:
        if any(line.cells):
            entry = _entry(line, "", columns, sheet)
            entry.key = entry.cells.pop(KEY, "")
            entries.append(entry)
    if not entries:
        raise Refusal(_("The block has no rows."))
    return entries


def _repeated(lines: list[Line], cursor: Cursor) -> list[Line]:
    """A block fills a selected range that is a multiple of it."""
    width = _width(lines)
    if cursor.height % len(lines) or cursor.width % width:
        return lines
    across, down = cursor.width // width, cursor.height // len(lines)
    if across > 1 and any(len(line.cells) < width for line in lines):
        return lines
    return [Line(line.number, line.cells * across) for line in lines] * down


def _by_position(lines: list[Line], sheet: Sheet, cursor: Cursor) -> list[Entry]:
    keys = cursor.keys
    if len(lines) > len(keys):
        keys = keys + cursor.further_keys()
    if len(lines) > len(keys):
        message = _(
            "The block has %(rows)d rows, but the list has only %(room)d from the cursor on. "
            "To add records, paste them with a heading row."
        )
        raise Refusal(message % {"rows": len(lines), "room": len(keys)})
    is_wide = _width(lines) > 1
    entries = []
    for line, key in zip(lines, keys, strict=False):
        if not (is_wide and line.cells == [""]):
            entries.append(_entry(line, key, cursor.columns, sheet))
    return entries


def _entry(line: Line, key: str, columns: list[str], sheet: Sheet) -> Entry:
    entry = Entry(line.number, key, {})
    for name, text in zip(columns, line.cells, strict=False):
        if name:
            entry.cells[name] = text
    if beyond := list(filter(None, line.cells[len(columns) :])):
        message = _("No column is left for: %(cells)s. Show more columns, or paste with a heading row.")
        sheet.remarks.refuse(entry, "", message % {"cells": some_of(beyond, 3)})
    return entry
