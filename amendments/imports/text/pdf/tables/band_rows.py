"""The columns and rows of a table that is made of bands."""

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Page
from amendments.imports.text.pdf.rules import Rule
from amendments.imports.text.pdf.tables.aligned import is_list
from amendments.imports.text.pdf.tables.bands import (
    Band,
)
from amendments.imports.text.pdf.tables.columns import (
    by_column,
    crossed_edges,
    edges_from_text,
    empty_cells,
    is_figure,
    is_gap,
    parted_rows,
    row_of,
    rows_among,
)
from amendments.imports.text.pdf.tables.grid import (
    Table,
    TableRow,
    TextLine,
    text_of,
)
from amendments.imports.text.pdf.tables.headers import header_rows


def table_of(page: Page, run: list[Band], left: float, right: float, levels: list[Rule]) -> Table | None:
    while not run[-1].lines:
        run.pop()
    edges, is_drawn = edges_of(run, left, right)
    is_shaded = run[0].shade is not None
    if len(edges) < 3 and not (is_shaded and len(run) > 1):
        return None
    if len(run) == 1:
        # Alone, a band is a table if it has rows, or was drawn as a header at the foot of a page.
        rows = _rows_of(run[0], edges, page.number, may_part=True)
        if len(rows) == 1 and not (is_drawn and is_shaded and not is_list(run[0].lines)):
            return None
    else:
        rows = _first_rows(run[0], edges, page.number, levels)
        for row in rows:
            row.shade = run[0].shade
        for band, may_part in zip(run[1:], _may_be_parted(run, edges), strict=True):
            rows += _rows_of(band, edges, page.number, may_part=may_part)
    box = Box(left, run[0].top, right, run[-1].bottom)
    return Table(page.number, box, edges, rows, is_loose=not is_drawn)


def edges_of(run: list[Band], left: float, right: float) -> tuple[list[float], bool]:
    """And whether they are drawn."""
    joints: list[float] = []
    for x in sorted(x for band in run for x in band.joints):
        if not joints or x - joints[-1] > 4:
            joints.append(x)
    body = [line for band in run[1:] for line in band.lines]
    if joints:
        edges = [left, *joints, right]
        if 2 * sum(bool(crossed_edges(line, edges)) for line in body if not is_gap(line)) <= len(body):
            return edges, True
    if not has_body(run):
        return edges_from_text(run[0].lines, [], left, right), False
    return edges_from_text(body, run[0].lines, left, right), False


def has_body(run: list[Band]) -> bool:
    return any(not is_gap(line) for band in run[1:] for line in band.lines)


def _first_rows(band: Band, edges: list[float], page: int, levels: list[Rule]) -> list[TableRow]:
    """The header, and the rows that nothing drawn parts from it."""
    if any(map(is_gap, band.lines)):  # no header: the table goes on from the page before
        return _rows_around_gaps(band, edges, page)
    count = len(band.lines)
    for index, line in enumerate(band.lines):
        cells = by_column(line, edges)
        has_figure = any(column and is_figure(text_of(words)) for column, words in cells.items())
        if index and band.shade is None and 0 in cells and has_figure and not line[-1].bold:
            count = index
            break
    rows = header_rows(band.lines[:count], edges, page, levels)
    if band.lines[count:]:
        rows += rows_among(parted_rows(band.lines[count:], edges), edges, page)
    return rows


def _may_be_parted(run: list[Band], edges: list[float]) -> list[bool]:
    """For each band of the body, whether it may hold several rows. Not where each row has its own."""
    body = run[1:]
    if any(band.shade is not None and band.shade != run[0].shade for band in body):
        return [False] * len(body)
    counts = [len(parted_rows(band.lines, edges, is_ruled=band.is_closed)) for band in body]
    if 2 * sum(count > 2 for count in counts) > len(body):  # rules between groups of rows
        return [True] * len(body)
    lines = sum(len(band.lines) for band in run)
    least = 2 if run[0].shade is None else 3
    return [
        count >= least and (len(body) < 4 or 2 * len(band.lines) > lines)
        for band, count in zip(body, counts, strict=True)
    ]


def _rows_of(band: Band, edges: list[float], page: int, *, may_part: bool) -> list[TableRow]:
    parts = parted_rows(band.lines, edges, is_ruled=band.is_closed)
    if may_part and len(parts) > 1:
        rows = rows_among(parts, edges, page)
    else:
        rows = _rows_around_gaps(band, edges, page)
        if len(parts) > len(rows):
            rows[0].doubt = _("No rule shows where this row of the table ends. Compare it with the page.")
    for row in rows:
        row.shade = band.shade
    return rows


def _rows_around_gaps(band: Band, edges: list[float], page: int) -> list[TableRow]:
    """A band is one row. But a row that stands for others has no rule or shade of its own."""
    if not band.lines:
        return [TableRow(empty_cells(edges), page, Box(edges[0], band.top, edges[-1], band.bottom))]
    parts: list[list[TextLine]] = []
    for line in band.lines:
        is_own = is_gap(line) and (line[0].left < edges[1] or len(band.lines) == 1)
        if not parts or is_own or is_gap(parts[-1][-1]):
            parts.append([])
        parts[-1].append(line)
    return [row_of(lines, edges, page) for lines in parts]
