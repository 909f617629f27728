"""Cells that reach across columns and rows."""

from collections.abc import Sequence
from dataclasses import dataclass

from .blocks import Join, Row, Runs

JOINS: dict[str, Join] = {"{<}": "left", "{^}": "up"}


@dataclass
class Cell:
    runs: Runs
    row: int
    column: int
    rows: int = 1
    columns: int = 1


def joins_of(cells: Sequence[str]) -> tuple[Join, ...]:
    joins = tuple(JOINS.get(cell, "") for cell in cells)
    return joins if any(joins) else ()


def reaches_up(row: Row) -> bool:
    return "up" in row.joins


def laid_out(rows: Sequence[Row]) -> list[list[Cell]]:
    """The cells that start in each row. One that cannot join its neighbour in a rectangle stands empty."""
    laid: list[list[Cell]] = []
    above: dict[int, Cell] = {}  # by first column, the cells that reach down to the row before
    for index, row in enumerate(rows):
        joins = row.all_joins
        starting: list[Cell] = []
        reaching: dict[int, Cell] = {}
        column = 0
        while column < len(row.cells):
            cell = above.get(column)
            if cell and _continues(joins[column : column + cell.columns], cell.columns):
                cell.rows += 1
            else:
                cell = Cell(row.cells[column], index, column)
                while column + cell.columns < len(joins) and joins[column + cell.columns] == "left":
                    cell.columns += 1
                starting.append(cell)
            reaching[column] = cell
            column += cell.columns
        laid.append(starting)
        above = reaching
    return laid


def stray_joins(rows: Sequence[Row]) -> list[Cell]:
    """The cells that ask to join a neighbour and cannot."""
    stray = []
    for row, cells in zip(rows, laid_out(rows), strict=True):
        stray += [cell for cell in cells if row.joins and row.joins[cell.column]]
    return stray


def header_rows(joins: Sequence[Sequence[Join]]) -> int:
    """How many rows are the header, given each row's joins."""
    count = 1
    while count < len(joins) and "up" in joins[count]:
        count += 1
    return count


def _continues(joins: Sequence[Join], width: int) -> bool:
    return len(joins) == width and joins[0] == "up" and all(joins)
