"""A table that goes on over pages."""

from django.utils.translation import gettext as _

from amendments.imports.text.pdf.tables.columns import had_room
from amendments.imports.text.pdf.tables.grid import Cell, Table, TableRow, lines_of

_MOST_HEADER_ROWS = 5


def join_tables(earlier: Table, later: Table) -> bool:
    """Makes `later` part of `earlier` if it carries on from it on the next page."""
    if earlier.is_frame or later.is_frame or not (earlier.rows and later.rows):
        return False
    if later.page != (earlier.last_page or earlier.page) + 1:
        return False
    repeated = _repeated_rows(earlier, later)
    if not repeated and (_has_own_header(earlier, later) or not _fit_together(earlier, later)):
        return False
    if len(earlier.edges) != len(later.edges) and not _fit_together(earlier, later):
        return False
    _share_columns(earlier, later)
    earlier.repeated += later.rows[:repeated]
    rows = later.rows[repeated:]
    if rows and len(earlier.rows) > max(repeated, 1) and _is_broken(earlier, rows[0]):
        _rejoin(earlier, rows.pop(0))
    earlier.rows += rows
    earlier.last_page = later.page
    earlier.doubt = earlier.doubt or later.doubt
    return True


def _letters(row: TableRow) -> str:
    return "".join("".join(cell.text.split()) for cell in row.cells)


def _repeated_rows(earlier: Table, later: Table) -> int:
    """A row of the body that happens to be the same as the first page's is not counted."""
    count = 0
    for first, again in zip(earlier.rows[:_MOST_HEADER_ROWS], later.rows, strict=False):
        if first.is_gap or not first.words or _letters(first) != _letters(again):
            break
        is_merged = any(cell.join == "up" for cell in first.cells)
        is_spanned = count and any(cell.join == "left" for cell in earlier.rows[count - 1].cells)
        if count and not (is_merged or is_spanned or first.is_bold):
            break
        count += 1
    return count


def _has_own_header(earlier: Table, later: Table) -> bool:
    header, first, body = earlier.rows[0], later.rows[0], earlier.rows[1:]
    if (
        any(cell.join == "left" for cell in first.cells)
        and sum(bool(cell.words) for cell in first.cells) == 1
    ):
        return False  # a heading within the table
    if first.is_bold and header.is_bold and not any(row.is_bold for row in body[-3:]):
        return True
    is_shaded = first.shade is not None and first.shade == header.shade
    return is_shaded and bool(body) and all(row.shade != first.shade for row in body)


def _fit_together(earlier: Table, later: Table) -> bool:
    """Whether the edges of one are among the other's. Facing pages may have other margins."""
    fewer, more = sorted((_from_left(earlier), _from_left(later)), key=len)
    if abs(fewer[-1] - more[-1]) <= 4 and all(min(abs(x - other) for other in more) <= 4 for x in fewer):
        return True
    # Edges that were taken from the text lie anywhere in the gutters.
    if len(fewer) != len(more) or not (earlier.is_loose or later.is_loose):
        return False
    for column, cell in enumerate(later.rows[0].cells):
        if cell.words and not earlier.edges[column] - 12 <= cell.words[0].left <= earlier.edges[column + 1]:
            return False
    return True


def _from_left(table: Table) -> list[float]:
    return [edge - table.edges[0] for edge in table.edges]


def _share_columns(earlier: Table, later: Table) -> None:
    """A page on which two columns are always merged has shown one column fewer."""
    narrow, wide = sorted((earlier, later), key=lambda table: len(table.edges))
    if len(narrow.edges) == len(wide.edges):
        return
    own, others = _from_left(narrow), _from_left(wide)
    kept = {min(range(len(others)), key=lambda index: abs(others[index] - x)) for x in own}
    for column in range(1, len(others) - 1):
        if column not in kept and len(narrow.edges) < len(wide.edges):
            narrow.edges.insert(column, narrow.edges[0] + others[column])
            for row in narrow.rows:
                row.cells.insert(column, Cell(join="up" if row.cells[column - 1].join == "up" else "left"))


def _above(table: Table, column: int) -> Cell:
    """The cell in which this column ends, which may have begun some rows up."""
    for row in reversed(table.rows):
        if row.cells[column].join != "up":
            break
    return row.cells[column]


def _is_broken(earlier: Table, row: TableRow) -> bool:
    """Whether the row is the rest of the one with which the page before ended."""
    if row.is_gap or earlier.rows[-1].is_gap or not row.words:
        return False
    if _is_left_over(earlier, row):
        return True
    runs_on = False
    for column, cell in enumerate(row.cells):
        above = _above(earlier, column)
        if not cell.words:
            continue
        if not above.words:
            return False
        end = (above.carried[-1] if above.carried else above).text
        if len(end.split()) < 3 and len(lines_of(above.words)) < 2 and not cell.text[0].islower():
            return False  # a short cell would have ended on its page
        if len(end.split()) >= 3 and end[-1] not in ".;:" and cell.text[0].islower():
            runs_on = runs_on or not above.text[0].islower()
    if row.cells[0].words:
        return runs_on and (row.cells[0].text[0].islower() or not all(cell.words for cell in row.cells))
    return runs_on or all(each.cells[0].words or each.cells[0].join for each in earlier.rows[1:])


def _is_left_over(earlier: Table, row: TableRow) -> bool:
    """A name's last words, alone under a full row, which had no room for them in its line."""
    filled = [column for column, cell in enumerate(row.cells) if cell.words]
    full = sum(bool(cell.words) for cell in earlier.rows[-1].cells)
    if 3 * len(filled) > full or row.is_bold or any(cell.join for cell in row.cells):
        return False
    for column in filled:
        above, room = _above(earlier, column), earlier.edges[column + 1] - earlier.edges[column] - 12
        if not above.words or had_room(lines_of(above.words)[-1], lines_of(row.cells[column].words)[0], room):
            return False
    return True


def _rejoin(earlier: Table, row: TableRow) -> None:
    for column, cell in enumerate(row.cells):
        if cell.words:
            cell.page = row.page
            _above(earlier, column).carried.append(cell)
    earlier.rows[-1].doubt = _("This row of the table goes on over a page. Compare it with both pages.")
