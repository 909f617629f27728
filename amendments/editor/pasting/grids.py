"""An HTML table as a grid, in which a merged cell fills each place that it covers."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from amendments.editor.pasting.looks import why_left_out
from amendments.editor.pasting.losses import Loss, Losses
from amendments.editor.pasting.styles import Element, Styles, whole_number
from amendments.errors import Refusal
from amendments.redline import Row, Table
from amendments.redline.blocks import Join, Runs
from amendments.redline.merged_cells import header_rows
from products.limits import grouped

MOST_CELLS = 20_000
_NEGATIVE = re.compile(r"-[0-9.]*[1-9]")


@dataclass(eq=False)
class _Cell:
    runs: Runs = ()
    is_left_out: bool = False


def rows_of(table: Element) -> list[Element]:
    """Its own rows, as they are shown: the foot last."""
    rows = [row for row in table.iter("tr") if next(row.iterancestors("table"), table) is table]
    return sorted(rows, key=lambda row: {"thead": 0, "tfoot": 2}.get(row.getparent().tag, 1))


def cells_of(row: Element) -> list[Element]:
    return [cell for cell in row.iter("td", "th") if next(cell.iterancestors("tr")) is row]


def has_stray_text(table: Element) -> bool:
    """Words outside its rows' cells, which a grid would lose."""
    held = "ancestor::*[self::td or self::th][ancestor::tr] or ancestor::caption or ancestor::style"
    return any(text.strip() for text in table.xpath(f".//text()[not({held})]"))


def check_size(cells: int) -> None:
    if cells > MOST_CELLS:
        raise Refusal(
            _("The table has more than %(most)s cells. Copy only the rows and columns that you need.")
            % {"most": grouped(MOST_CELLS)}
        )


def read_table(
    table: Element, styles: Styles, losses: Losses, read: Callable[[Element], Runs]
) -> Table | None:
    """Rows and columns that hold only struck or hidden text go. Every other cell keeps its place."""
    rows = rows_of(table)
    grid: list[dict[int, _Cell]] = [{} for _row in rows]
    covered = 0
    for index, row in enumerate(rows):
        column = 0
        for element in cells_of(row):
            while column in grid[index]:
                column += 1
            style = styles.of(element)
            cell = _cell(element, row, styles, losses, read)
            width = max(whole_number(element.get("colspan"), 1), 1)
            height = max(whole_number(element.get("rowspan"), 1), 0) or len(rows)
            covered += width * min(height, len(rows) - index)
            check_size(max(covered, (column + width) * len(rows)))
            # Excel spans the empty cells into which a long text runs on.
            is_merged = "colspan" not in style.get("mso-ignore", "")
            for places in grid[index : index + height]:
                for place in range(column, column + (width if is_merged else 1)):
                    places.setdefault(place, cell)
            column += width
    width = max((max(places) + 1 for places in grid if places), default=0)
    full = [[places.get(column) or _Cell() for column in range(width)] for places in grid if places]
    columns = _remaining(list(zip(*_remaining(full), strict=True)))
    return _table(list(zip(*columns, strict=True)))


def _cell(
    element: Element, row: Element, styles: Styles, losses: Losses, read: Callable[[Element], Runs]
) -> _Cell:
    for holder in (row.getparent(), row, element):
        if loss := why_left_out(holder, styles.of(holder)):
            if words := element.text_content().strip():
                losses.add(loss, words)
            return _Cell(is_left_out=loss == Loss.HIDDEN or bool(words))
    runs = read(element)
    words = "".join(run.text for run in runs)
    if _NEGATIVE.match(element.get("x:num") or element.get("sdval", "")) and not re.search(r"[-−–(]", words):
        losses.add(Loss.NEGATIVE, words)
    return _Cell(runs, is_left_out=not runs and bool(element.text_content().strip()))


def _remaining(lines: Sequence[Sequence[_Cell]]) -> list[Sequence[_Cell]]:
    """Of rows or columns. A cell that reaches in from the one before keeps neither."""
    kept: list[Sequence[_Cell]] = []
    for cells in lines:
        own = set(cells).difference(*kept[-1:])
        if any(cell.runs for cell in own) or not any(cell.is_left_out for cell in own):
            kept.append(cells)
    return kept


def _table(grid: Sequence[Sequence[_Cell]]) -> Table | None:
    rows = []
    for index, cells in enumerate(grid):
        joins: list[Join] = []
        for column, cell in enumerate(cells):
            if index and grid[index - 1][column] is cell:
                joins.append("up")
            else:
                joins.append("left" if column and cells[column - 1] is cell else "")
        texts = tuple(() if join else cell.runs for cell, join in zip(cells, joins, strict=True))
        rows.append(Row("equal", texts, tuple(joins) if any(joins) else ()))
    return Table("equal", tuple(rows), header_rows([row.joins for row in rows])) if rows else None
