"""A list of dates: CSV, TSV or XLSX, with or without a header, for one calendar or several."""

import re
from collections.abc import Mapping
from datetime import date, time
from typing import Any

from django.utils.translation import gettext as _

from amendments.imports.calendars.columns import bare, day_in, header_and_start, is_date, mapping_of
from amendments.imports.calendars.entries import Choices, Entry, Source, says_short_day, time_in
from amendments.imports.tables.columns import normal
from amendments.imports.tables.grid import Grid, Line
from amendments.imports.tables.spelling import Dates
from amendments.imports.tables.totals import is_total

# As `normal` spells them.
_OPEN = {"open", "trading", "normal", "regular", "geoffnet", "offen", "handel"}
_NO_TIME = {"", "closed", "geschlossen", "no", "nein", "false", "na", "allday", "ganztags"}
_YES = {"yes", "ja", "tru", "x", "y", "1"}


def read_dates(grid: Grid, choices: Choices) -> Source:
    source = Source(notes=list(grid.notes))
    if len(grid.sheets) > 1:
        source.options["sheet"] = [("", "—"), *((name, name) for name in grid.sheets)]
    header, start = header_and_start(grid.lines)
    source.left_out += [(line, _("Above the header")) for line in grid.lines[:start] if line is not header]
    if not (lines := grid.lines[start:]):
        source.refuse(0, _("The file has no dates. Give one date in each row."))
        return source
    mapping = _columns(source, header, lines, choices)
    if "date" not in mapping or any(role and mapping.count(role) > 1 for role in mapping):
        source.refuse(0, _("Say which column holds the date, and give no two columns the same meaning."))
        return source
    reader = _RowReader(source, mapping, lines, choices.get("order", ""))
    for line in lines:
        if header and line.cells == header.cells:
            source.left_out.append((line, _("The header again")))
        elif is_total(line, ()) and not any(map(is_date, line.cells)):
            source.left_out.append((line, _("A total")))
        else:
            reader.read(line)
    return source


def _cell(line: Line, index: int) -> Any:
    return line.cells[index] if index < len(line.cells) else ""


def _columns(source: Source, header: Line | None, lines: list[Line], choices: Choices) -> list[str]:
    """Each column's role: as the user has said, or else as it seems."""
    width = len(header.cells) if header else max(len(line.cells) for line in lines)
    columns = [[_cell(line, index) for line in lines] for index in range(width)]
    mapping = mapping_of(header, columns)
    if all(f"column_{index}" in choices for index in range(width)):
        mapping = [choices[f"column_{index}"] for index in range(width)]
    ignored = []
    for index, role in enumerate(mapping):
        heading = str(_cell(header, index)) if header else ""
        heading = heading or _("Column %(number)d") % {"number": index + 1}
        source.columns.append((heading, str(columns[index][0])))
        source.taken[f"column_{index}"] = role
        if not role and any(columns[index]):
            ignored.append(heading)
    if ignored:
        source.notes.append(_("Columns not imported: %(columns)s.") % {"columns": ", ".join(ignored)})
    return mapping


class _RowReader:
    def __init__(self, source: Source, mapping: list[str], lines: list[Line], order: str) -> None:
        self.source, self.mapping = source, mapping
        self.headings = {role: source.columns[index][0] for index, role in enumerate(mapping) if role}
        days = []
        for role in {"date", "until"}.intersection(mapping):
            days += [bare(_cell(line, mapping.index(role))) for line in lines]
        self.unaided, self.answered = Dates(days), Dates(days, order)

    def read(self, line: Line) -> None:
        row = {role: _cell(line, index) for index, role in enumerate(self.mapping) if role}
        filled = [cell for cell in line.cells if cell != ""]
        if any(cell != "" for cell in line.cells[len(self.mapping) :]):
            message = _(
                "This row has more cells than the header. Put quotation marks around a cell that holds the "
                "delimiter."
            )
            self.source.refuse(line.number, message)
        elif len(filled) == 1 and not (re.search(r"\d[-./]\d|^\d", str(filled[0])) or is_date(filled[0])):
            self.source.left_out.append((line, _("A title, page header or footnote")))
        elif normal(row.get("status", "")) in _OPEN and not row.get("closes_at"):
            self.source.left_out.append((line, _("An ordinary business day")))
        elif row.get("calendar") == "":
            message = _("This row names no calendar. Write EXCHANGE for the exchange's own.")
            self._refuse(line, "calendar", message)
        else:
            first = self._day(line, "date", row["date"])
            last = self._day(line, "until", row["until"]) if row.get("until") else first
            if first and last and (entry := self._entry(line, row)):
                self.source.add_days(entry, first, last)

    def _day(self, line: Line, role: str, cell: Any) -> date | None:
        try:
            if day := day_in(cell, self.unaided):
                return day
            if day := day_in(cell, self.answered):
                self._ask_for_order(cell)
                return day
            words = {"cell": cell, "readings": " / ".join(self._ask_for_order(cell))}
            self._refuse(
                line, role, _("“%(cell)s” reads two ways: %(readings)s. Say which is meant.") % words
            )
        except ValueError:
            self._refuse(line, role, _("“%(cell)s” is no date. Write it as 2026-12-24.") % {"cell": cell})
        return None

    def _ask_for_order(self, cell: str) -> list[str]:
        """Offers the choice with this cell as its example, and gives its readings."""
        readings = {order: str(Dates([], order).read(bare(cell))) for order in ("dmy", "mdy")}
        options = [(order, f"{cell} → {meaning}") for order, meaning in readings.items()]
        self.source.options.setdefault("order", [("", "—"), *options])
        return list(readings.values())

    def _entry(self, line: Line, row: Mapping[str, Any]) -> Entry | None:
        values: dict[str, Any] = {role: str(cell) for role, cell in row.items() if role.startswith("name_")}
        given = row.get("closes_at", "")
        # A column that is not imported may still say that the day is a half day.
        is_short = says_short_day(line.text) or normal(given) in _YES
        if normal(row.get("status", "")) in _YES and says_short_day(self.headings["status"]):
            is_short = True
        if isinstance(given, time):
            values["closes_at"] = given.isoformat("minutes")
        elif closes_at := time_in(str(given)):
            values["closes_at"] = closes_at
        elif normal(given) not in _NO_TIME | _YES and not says_short_day(str(given)):
            self._refuse(line, "closes_at", _("“%(cell)s” is no time. Write it as 13:00.") % {"cell": given})
            return None
        elif is_short:
            values["closes_at"] = time_in(" ".join(str(cell) for cell in line.cells if not is_date(cell)))
        return Entry(line.number, values, str(row.get("calendar", "")), is_short)

    def _refuse(self, line: Line, role: str, message: str) -> None:
        self.source.refuse(line.number, message, self.headings[role])
