"""Which column of a list of dates holds what: by its heading, or without one by its cells."""

import re
from datetime import date, datetime
from typing import Any

from django.utils.translation import gettext as _

from amendments.imports.calendars.entries import time_in
from amendments.imports.tables.columns import in_every_language, normal
from amendments.imports.tables.grid import Grid, Line
from amendments.imports.tables.spelling import Dates
from products.declarations import HOLIDAY
from products.languages import language_name, languages

_HEADER_WITHIN = 50
# Earlier headings win over later ones.
_HEADINGS = {
    "calendar": "calendar, calendar code, calendar id, kalender, market, markt, exchange, börse, mic, "
    "centre, center, country, land",
    "date": "date, dates, datum, holiday date, once on, einmalig am, start date, start, from, von, beginn, "
    "day, tag",
    "until": "end date, end, to, until, last day, bis, ende",
    "name": "name, holiday name, holiday, holidays, feiertag, bezeichnung, description, beschreibung, "
    "summary, subject, betreff, event, reason, title",
    "closes_at": "closes at, closes early at, early close, early close time, close, closing time, "
    "close time, time, handelsschluss, schluss, uhrzeit, schließt vorzeitig um",
    "status": "status, type, typ, art, kind, category, trading, handel, half day, halbtag",
}
_ONLY_IN_TABLES = ("month", "easter_offset", "nth", "observed", "opens", "groups", "family", "products")
_AROUND_A_DATE = re.compile(r"^[^\W\d]+\.?,? +(?=\d+[-./]\d)|\s*[*†]+$")  # a weekday, a footnote's mark


def roles() -> list[tuple[str, str]]:
    """What a column can hold."""
    return [
        ("", _("Not imported")),
        ("date", _("Date")),
        ("until", _("Last day, of several")),
        ("calendar", _("Calendar")),
        *((f"name_{code}", HOLIDAY.attributes[f"name_{code}"].label) for code in languages()),
        ("closes_at", HOLIDAY.attributes["closes_at"].label),
        ("status", _("Closed, open or half day")),
    ]


def bare(cell: Any) -> str:
    return _AROUND_A_DATE.sub("", str(cell).replace("\xa0", " "))


def day_in(cell: Any, dates: Dates) -> date | None:
    """None if day and month could be swapped. Raises ValueError for what is no date."""
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = dates.read(bare(cell))
    if text is None:
        return None
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        raise ValueError(text)
    return date.fromisoformat(text)


def is_date(cell: Any) -> bool:
    try:
        day_in(cell, Dates([]))
    except ValueError:
        return False
    return True


def is_list_of_dates(grid: Grid) -> bool:
    """As opposed to a table with a holiday's own fields, such as an export."""
    own = {"key", "groupid", "productid", "group", "gruppe", *map(normal, _ONLY_IN_TABLES)}
    for labels in in_every_language(lambda: [HOLIDAY.attributes[name].label for name in _ONLY_IN_TABLES]):
        own.update(map(normal, labels))
    for line in grid.lines[:_HEADER_WITHIN]:
        if len(line.cells) > 1 and not own.isdisjoint(map(normal, line.cells)):
            return any(map(is_date, line.cells))  # a row may well say "observed"
    return any(is_date(cell) for line in grid.lines[:_HEADER_WITHIN] for cell in line.cells)


def has_dates(top: list[Line]) -> bool:
    """More than the one date that a cover sheet may have."""
    return sum(any(map(is_date, line.cells)) for line in top) > 1


def header_and_start(lines: list[Line]) -> tuple[Line | None, int]:
    """The header, if there is one, and the place of the first row."""
    top = lines[:_HEADER_WITHIN]
    headers = [line for line in top if not any(map(is_date, line.cells))]
    header = max(headers, key=lambda line: len(_by_heading(line)), default=None)
    if header and _by_heading(header):
        return header, lines.index(header) + 1
    dated = [index for index, line in enumerate(top) if line not in headers]
    return None, dated[0] if dated else len(lines)


def mapping_of(header: Line | None, columns: list[list[Any]]) -> list[str]:
    """Each column's role, or ""."""
    found = _by_heading(header) if header else {}
    dated = [index for index, cells in enumerate(columns) if any(map(is_date, cells[:20]))]
    if dated and found.get("date") not in dated:  # as where "Day" holds the weekday, or "Holiday" the date
        found = {role: index for role, index in found.items() if index != dated[0]} | {"date": dated[0]}
    if not header:
        for index, cells in enumerate(columns):
            if index not in dated and any(cells):
                found.setdefault(_by_cells([str(cell) for cell in cells if cell != ""]), index)
    by_index = {index: role for role, index in found.items()}
    return [by_index.get(index, "") for index in range(len(columns))]


def _by_heading(header: Line) -> dict[str, int]:
    cells = [normal(cell) for cell in header.cells]
    names = {}
    for code in languages():
        labels = in_every_language(lambda code=code: f"name {language_name(code)}")  # type: ignore[misc]
        names[f"name_{code}"] = ", ".join([f"name {code}", *labels])
    found: dict[str, int] = {}
    for role, spellings in (names | _HEADINGS).items():
        for spelling in map(normal, spellings.split(", ")):
            if spelling in cells:
                found.setdefault(f"name_{languages()[0]}" if role == "name" else role, cells.index(spelling))
    return found


def _by_cells(texts: list[str]) -> str:
    if all(len(text) < 12 and time_in(text) for text in texts):
        return "closes_at"
    if all(re.fullmatch(r"[A-Z][A-Z0-9._-]*", text) for text in texts):
        return "calendar"
    return f"name_{languages()[0]}"
