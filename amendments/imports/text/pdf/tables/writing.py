"""A table's rows as lines of rule text."""

from collections.abc import Callable
from itertools import pairwise

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line
from amendments.imports.text.pdf.tables.columns import had_room
from amendments.imports.text.pdf.tables.grid import (
    Cell,
    Table,
    TableRow,
    TextLine,
    baseline_of,
    lines_of,
    size_of,
)
from amendments.redline import Row, Run
from amendments.redline.blocks import Join, Runs
from amendments.redline.labels import split_item
from amendments.redline.writing import write_line

# Gets the lines of one paragraph and their page, and gives what is live of them.
Spell = Callable[[list[TextLine], int], Runs]


def table_lines(table: Table, spell: Spell, accept: bool) -> tuple[list[Line], list[tuple[Line, str]]]:
    """A line for each row, without text if the row is absent on this side, and what is left out."""
    gone = ("delete" if accept else "insert", "both")
    lines: list[Line] = []
    is_open = [False] * len(table.edges)  # by column, whether a cell above can be joined
    spacing = _line_spacing(table)
    for row in table.rows:
        cells = [_runs(_paragraphs(cell, spacing), row.page, spell) for cell in row.cells]
        words = row.words
        line = Line(0, "", is_text=True, page=row.page, box=row.box, doubt=row.doubt)
        line.size = max((word.size for word in words), default=0)
        is_absent = bool(words) and all(word.mark in gone for word in words)
        joins: list[Join] = []
        for column, cell in enumerate(row.cells):
            joins.append("" if cell.join == "up" and not is_open[column] else cell.join)
            if joins[-1] != "up":
                is_open[column] = not is_absent
        if not is_absent:
            line.text = write_line(Row("equal", tuple(cells), tuple(joins)))
            line.words = " ".join(filter(None, map(_plain, cells)))
            if not any(each.text for each in lines):
                line.doubt = line.doubt or table.doubt
        lines.append(line)
    return lines, [(_as_printed(row), _("A table's header, repeated")) for row in table.repeated]


def _as_printed(row: TableRow) -> Line:
    text = " ".join(cell.text for cell in row.cells if cell.words)
    return Line(0, text, words=text, page=row.page, box=row.box)


def _plain(runs: Runs) -> str:
    return " ".join("".join(run.text for run in runs).split())


def _runs(paragraphs: list[list[TextLine]], page: int, spell: Spell) -> Runs:
    runs: list[Run] = []
    for paragraph in paragraphs:
        spelled = spell(paragraph, page)
        if _plain(spelled):
            runs += [Run("equal", "\n"), *spelled] if runs else spelled
    return tuple(runs)


def _spacing(above: TextLine, line: TextLine) -> float:
    return (baseline_of(line) - baseline_of(above)) / (size_of(line) or 1)


def _line_spacing(table: Table) -> float:
    """Within a paragraph, in sizes of the type. The header may be set more tightly."""
    spacings = []
    for row in table.rows[1:] or table.rows:
        for cell in row.cells:
            spacings += [_spacing(*pair) for pair in pairwise(lines_of(cell.words))]
    least = max(min(spacings, default=1.25), 1.15)
    # Between single and one-and-a-half spacing, it is a single line and the space after a paragraph.
    return 1.25 if 1.5 < least < 1.68 and len(spacings) < 4 else least


def _paragraphs(cell: Cell, spacing: float) -> list[list[TextLine]]:
    paragraphs: list[list[TextLine]] = []
    for part in (cell, *cell.carried):
        lines = lines_of(part.words)
        if not lines:
            continue
        if paragraphs and not _ends_paragraph(paragraphs[-1][-1], lines[0], _width(part, lines)):
            paragraphs[-1].append(lines[0])
        else:
            paragraphs.append([lines[0]])
        width = _width(part, lines)
        for above, line in pairwise(lines):
            if _spacing(above, line) > spacing + 0.22 or _ends_paragraph(above, line, width):
                paragraphs.append([])
            paragraphs[-1].append(line)
    return paragraphs


def _width(cell: Cell, lines: list[TextLine]) -> float:
    """The least that a line can be taken to hold, since the cell's padding is not known."""
    left, right = min(line[0].left for line in lines), max(line[-1].right for line in lines)
    padding = min(left - cell.left, cell.right - right, 8)
    return max(right - left, cell.right - cell.left - 2 * max(padding, 3) - size_of(lines[0]))


def _ends_paragraph(above: TextLine, line: TextLine, width: float) -> bool:
    first = line[0].text
    if len(line) > 1 and split_item(f"{first} x")[0]:
        return first in "•◦▪" or above[-1].text[-1] in ".:;" or had_room(above, line, width)
    if first[0].islower() or above[-1].text[-1] in "-‐,/":
        return False
    # Words that are kept together, such as a figure and its unit, move to the next line as one.
    together = line[:1] if above[-1].text[-1] in ".:;" else line[:2]
    return had_room(above, line, width - (together[-1].right - together[0].right))
