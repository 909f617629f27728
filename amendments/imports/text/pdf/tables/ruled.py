"""Tables with upright rules between their columns, and frames around ordinary text."""

from bisect import bisect_right
from itertools import pairwise

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Page, Shape, Word
from amendments.imports.text.pdf.rules import Rule
from amendments.imports.text.pdf.tables.aligned import is_list
from amendments.imports.text.pdf.tables.bands import spans, strips_of
from amendments.imports.text.pdf.tables.columns import (
    by_column,
    crossed_edges,
    edges_from_text,
    parted_rows,
    rows_among,
)
from amendments.imports.text.pdf.tables.grid import (
    Cell,
    Table,
    TableRow,
    TextLine,
    centre,
    lines_of,
    middle,
    phrases_of,
    words_in,
)
from amendments.imports.text.pdf.tables.lattice import DOUBLE, Lattice, bounds, places_of

_MOST_CELLS = 20_000

Sides = set[tuple[int, int]]  # of cells: the index of an edge, and that of the stretch along it


def frame(page: Page, box: Box) -> Table:
    doubt = _("This text stands in a box. Check whether it is in force.")
    return Table(page.number, box, is_frame=True, doubt=doubt)


def ruled_table(page: Page, lattice: Lattice, shades: list[Shape]) -> Table | None:
    """None if no rule parts any columns."""
    levels, uprights = lattice
    box = bounds(lattice)
    levels = _with_shades(levels, box, shades)
    xs = places_of([box.left, box.right, *(rule.at for rule in uprights)])
    ys = places_of([box.top, box.bottom, *(rule.at for rule in levels)])
    if len(ys) > 2:  # under a title that spans columns, their rules may just begin
        ys = places_of([*ys, *(rule.start for rule in uprights if rule.start < ys[1])])
    words = words_in(box, page.words)
    if len(xs) < 3 or len(ys) < 2 or not words or len(xs) * len(ys) > _MOST_CELLS:
        return None
    xs = places_of(xs + _unruled_edges(xs, ys, words))
    walls = _drawn(uprights, xs, ys)
    areas = _areas(xs, ys, walls | _gutters(xs, ys, walls, words), _drawn(levels, ys, xs))
    held: dict[tuple[int, int], list[Word]] = {}
    for word in words:
        place = _index(ys, middle(word)), _index(xs, centre(word))
        held.setdefault(areas[place], []).append(word)
    table = Table(page.number, box, xs)
    for row, (top, bottom) in enumerate(pairwise(ys)):
        cells: list[Cell] = []
        for column, (left, right) in enumerate(pairwise(xs)):
            first_row, first_column = areas[row, column]
            cell = Cell(left=left, right=right)
            if first_row < row:
                cell.join = "up"
            elif first_column < column:
                cell.join, cells[first_column].right = "left", right
            else:
                cell.words = held.get((row, column), [])
            cells.append(cell)
        row_box = Box(box.left, top, box.right, bottom)
        table.rows.append(TableRow(cells, page.number, row_box, _shade_of(row_box, shades)))
    _drop_slivers(table)
    if len(table.edges) < 3:
        return None
    _part_unruled_rows(table)
    return table


def _index(places: list[float], value: float) -> int:
    return min(max(bisect_right(places, value) - 1, 0), len(places) - 2)


def _areas(
    xs: list[float], ys: list[float], walls: Sides, floors: Sides
) -> dict[tuple[int, int], tuple[int, int]]:
    """For each row and column, those at which its cell begins. Cells are rectangles, whatever is drawn."""
    rows, columns = len(ys) - 1, len(xs) - 1
    areas: dict[tuple[int, int], tuple[int, int]] = {}
    for row in range(rows):
        for column in range(columns):
            if (row, column) in areas:
                continue
            end, foot = column + 1, row + 1
            while end < columns and (end, row) not in walls and (row, end) not in areas:
                end += 1
            while foot < rows:
                if any((foot, each) in floors for each in range(column, end)):
                    break
                if any((each, foot) in walls for each in range(column + 1, end)):
                    break
                foot += 1
            for covered in range(row, foot):
                areas |= {(covered, each): (row, column) for each in range(column, end)}
    return areas


def _drawn(rules: list[Rule], places: list[float], across: list[float]) -> Sides:
    sides = set()
    for rule in rules:
        place = bisect_right(places, rule.at) - 1
        for stretch, (start, end) in enumerate(pairwise(across)):
            if rule.start <= (start + end) / 2 <= rule.end:
                sides.add((place, stretch))
    return sides


def _unruled_edges(xs: list[float], ys: list[float], words: list[Word]) -> list[float]:
    """Rules may part only groups of columns."""
    edges = []
    for left, right in pairwise(xs):
        lines = lines_of(words_in(Box(left, ys[1], right, ys[-1]), words))
        parted = [line for line in lines if len(phrases_of(line, 2)) > 1]
        if len(parted) >= max(3, 0.8 * len(lines)) and not is_list(parted):
            edges += edges_from_text(lines, [], left, right)[1:-1]
    return edges


def _gutters(xs: list[float], ys: list[float], walls: Sides, words: list[Word]) -> Sides:
    """Cells without a rule between them are not merged if their text keeps to its columns."""
    sides = set()
    for row, (top, bottom) in enumerate(pairwise(ys)):
        drawn = [0, *(edge for edge in range(1, len(xs) - 1) if (edge, row) in walls), len(xs) - 1]
        for first, last in pairwise(drawn):
            if last - first == 1:
                continue
            lines = lines_of(words_in(Box(xs[first], top, xs[last], bottom), words))
            crossed = {edge for line in lines for edge in crossed_edges(line, xs)}
            filled = {column for line in lines for column in by_column(line, xs)}
            is_parted = any(set(range(a + 1, b + 1)) - crossed for a, b in pairwise(sorted(filled)))
            if is_parted or (lines and not crossed and _is_set_in(lines[0], xs[first : last + 1])):
                sides |= {(edge, row) for edge in range(first + 1, last) if edge not in crossed}
    return sides


def _is_set_in(line: TextLine, xs: list[float]) -> bool:
    """Whether it begins at the edge of a later column, and not because it is centred."""
    is_centred = abs(line[0].left + line[-1].right - xs[0] - xs[-1]) < 5
    return not is_centred and any(0 <= line[0].left - x < 7 for x in xs[1:-1])


def _with_shades(levels: list[Rule], box: Box, shades: list[Shape]) -> list[Rule]:
    """A shade parts the header from the body, and where few rows are ruled off, the rows too."""
    has_few = len(places_of([rule.at for rule in levels])) <= 4
    edges = []
    for strip in strips_of(shades)[0]:
        if spans(strip, box.left, box.right) and (has_few or abs(strip.at - box.top) < DOUBLE):
            heights = {strip.at, max(piece.box.bottom for piece in strip.pieces)}
            edges += [Rule(y, box.left, box.right, []) for y in heights if box.top < y < box.bottom]
    return levels + edges


def _shade_of(box: Box, shades: list[Shape]) -> int | None:
    x, y = box.left + 4, (box.top + box.bottom) / 2
    for shade in reversed(shades):
        if shade.box.left <= x <= shade.box.right and shade.box.top <= y <= shade.box.bottom:
            return shade.colour
    return None


def _drop_slivers(table: Table) -> None:
    """Space between cells that have borders of their own is no row and no column."""
    for column in reversed(range(len(table.edges) - 1)):
        is_thin = table.edges[column + 1] - table.edges[column] < 7
        following = [row.cells[column + 1].join for row in table.rows if column + 1 < len(row.cells)]
        begins = [row.cells[column] for row in table.rows if not row.cells[column].join]
        if not begins or (is_thin and "left" not in following and not any(cell.words for cell in begins)):
            del table.edges[column]
            for row in table.rows:
                del row.cells[column]
    kept = []
    for row in table.rows:
        if row.words or (row.box.bottom - row.box.top >= 7 and not all(cell.join for cell in row.cells)):
            kept.append(row)
    table.rows = kept


def _part_unruled_rows(table: Table) -> None:
    """Where only the header and the foot are ruled off, the lines of text show the rows."""
    if len(table.rows) > 4:
        return
    rows = []
    for row in table.rows:
        if any(cell.join for cell in row.cells):
            rows.append(row)
            continue
        parts = parted_rows(lines_of(row.words), table.edges, is_ruled=True)
        if len(parts) == 1:
            rows.append(row)
        else:
            rows += rows_among(parts, table.edges, table.page)
    table.rows = rows
