"""Merged cells in the HTML of a paper."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from amendments.circulars.papers.elements import add_class


def cells_by_row(rows: Iterable[Element]) -> Iterator[tuple[Element, list[tuple[Element, range]]]]:
    """Each row with the cells that start in it, and their columns."""
    taken_until: dict[int, int] = {}  # by column, the first row in which it is free again
    for index, row in enumerate(rows):
        cells, column = [], 0
        for cell in row:
            while taken_until.get(column, 0) > index:
                column += 1
            columns = range(column, column + int(cell.get("colspan", 1)))
            taken_until |= dict.fromkeys(columns, index + int(cell.get("rowspan", 1)))
            cells.append((cell, columns))
            column = columns.stop
        yield row, cells


def unmerge_downwards(group: Element, tall: Element) -> None:
    """WeasyPrint cannot break a cell that spans rows. Empty cells without a rule take the rows below it."""
    grid = list(cells_by_row(group))
    position = list(group).index(tall)
    for index, (_row, cells) in enumerate(grid[: position + 1]):
        for cell, columns in list(cells):
            end = index + int(cell.get("rowspan", 1))
            if end > position and "rowspan" in cell.attrib:
                del cell.attrib["rowspan"]
                for below, others in grid[index + 1 : end]:
                    add_class(below, "parted")
                    add_class(cell, "open")
                    cell = Element("td", {"class": "wraps", "colspan": str(len(columns))})
                    others.append((cell, columns))
    for row, cells in grid:
        row[:] = [cell for cell, columns in sorted(cells, key=lambda each: each[1].start)]
