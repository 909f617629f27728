"""Tables with upright rules between their columns, and frames around ordinary text."""

from bisect import bisect_right
from itertools import pairwise

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Page, Shape, Word
from amendments.imports.text.pdf.rules import Rule
from amendments.imports.text.pdf.tables.bands import spans, strips_of
from amendments.imports.text.pdf.tables.columns import by_column, crossed_edges, parted_rows, rows_among
from amendments.imports.text.pdf.tables.grid import Cell, Table, TableRow, centre, lines_of, middle, words_in

_DOUBLE = 3.6  # rules that lie closer are one, drawn double
_MOST_CELLS = 20_000
_ONE_LINE = 22.0  # the height of a row with one line, at most

Sides = set[tuple[int, int]]  # of cells: the index of an edge, and that of the stretch along it
Lattice = tuple[list[Rule], list[Rule]]  # level and upright rules that hang together


def lattices(levels: list[Rule], uprights: list[Rule]) -> list[Lattice]:
    """The smallest first, so that one inside another takes its own words."""
    levels = sorted(levels, key=lambda rule: rule.at)
    heights = [rule.at for rule in levels]
    found: list[tuple[set[Rule], list[Rule]]] = []
    for upright in uprights:
        passed = levels[bisect_right(heights, upright.start - 2) : bisect_right(heights, upright.end + 2)]
        met, own = {rule for rule in passed if rule.reaches(upright.at)}, [upright]
        apart = []
        for others, theirs in found:
            if others.isdisjoint(met):
                apart.append((others, theirs))
            else:
                met, own = met | others, own + theirs
        found = [*apart, (met, own)] if met else apart
    whole = [(sorted(met, key=lambda rule: (rule.at, rule.start)), own) for met, own in found]
    return sorted(whole, key=lambda lattice: _area(bounds(lattice)))


def missing_sides(lattice: Lattice, levels: list[Rule], shades: list[Shape]) -> list[Rule]:
    """A table without outer rules has rows that no upright rule touches: those merged from side to side."""
    box = bounds(lattice)
    if any(not box.left + _DOUBLE < rule.at < box.right - _DOUBLE for rule in lattice[1]):
        return []
    heights = []
    for rule in levels:
        if abs(rule.start - box.left) < _DOUBLE and abs(rule.end - box.right) < _DOUBLE:
            heights.append(rule.at)
    if not heights:
        return []
    heights += [shade.box.top for shade in shades if abs(shade.box.left - box.left) < _DOUBLE]
    inside = _places([box.top, box.bottom, *(y for y in heights if box.top < y < box.bottom)])
    row = min([_ONE_LINE, *(1.25 * (b - a) for a, b in pairwise(inside))])
    top, bottom = box.top, box.bottom
    for y in sorted(heights):
        bottom = y if 0 < y - bottom <= row else bottom
    for y in sorted(heights, reverse=True):
        top = y if 0 < top - y <= row else top
    return [Rule(box.left, top, bottom, []), Rule(box.right, top, bottom, [])]


def bounds(lattice: Lattice) -> Box:
    levels, uprights = lattice
    xs = [x for rule in levels for x in (rule.start, rule.end)] + [rule.at for rule in uprights]
    ys = [y for rule in uprights for y in (rule.start, rule.end)] + [rule.at for rule in levels]
    return Box(min(xs), min(ys), max(xs), max(ys))


def _area(box: Box) -> float:
    return (box.right - box.left) * (box.bottom - box.top)


def inside_frame(lattice: Lattice, words: list[Word]) -> list[Lattice]:
    """The tables in a frame that touch its top or bottom, as they do where a page ends."""
    levels, uprights = lattice
    box = bounds(lattice)
    inner_levels = [rule for rule in levels if rule.start > box.left + 2 and rule.end < box.right - 2]
    inner_uprights = [rule for rule in uprights if box.left + 2 < rule.at < box.right - 2]
    for rule in levels:
        if rule not in inner_levels and box.top + _DOUBLE < rule.at < box.bottom - _DOUBLE:
            return []
    inner = lattices(inner_levels, inner_uprights)
    for each in inner:
        own = bounds(each)
        if len(words_in(own._replace(left=box.left, right=box.right), words)) > len(words_in(own, words)):
            return []
    return inner


def frame(page: Page, box: Box) -> Table:
    doubt = _("This text stands in a box. Check whether it is in force.")
    return Table(page.number, box, is_frame=True, doubt=doubt)


def ruled_table(page: Page, lattice: Lattice, shades: list[Shape]) -> Table | None:
    """None if no rule parts any columns."""
    levels, uprights = lattice
    box = bounds(lattice)
    levels = _with_shades(levels, box, shades)
    xs = _places([box.left, box.right, *(rule.at for rule in uprights)])
    ys = _places([box.top, box.bottom, *(rule.at for rule in levels)])
    if len(ys) > 2:  # under a title that spans columns, their rules may just begin
        ys = _places([*ys, *(rule.start for rule in uprights if rule.start < ys[1])])
    words = words_in(box, page.words)
    if len(xs) < 3 or len(ys) < 2 or not words or len(xs) * len(ys) > _MOST_CELLS:
        return None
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


def _places(values: list[float]) -> list[float]:
    places: list[float] = []
    for value in sorted(values):
        if not places or value - places[-1] > _DOUBLE:
            places.append(value)
    return places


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
            if any(set(range(a + 1, b + 1)) - crossed for a, b in pairwise(sorted(filled))):
                sides |= {(edge, row) for edge in range(first + 1, last) if edge not in crossed}
    return sides


def _with_shades(levels: list[Rule], box: Box, shades: list[Shape]) -> list[Rule]:
    """A shade parts the header from the body, and where few rows are ruled off, the rows too."""
    has_few = len(_places([rule.at for rule in levels])) <= 4
    edges = []
    for strip in strips_of(shades)[0]:
        if spans(strip, box.left, box.right) and (has_few or abs(strip.at - box.top) < _DOUBLE):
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
