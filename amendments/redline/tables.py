"""Compare tables row by row, then cell by cell."""

import re
from collections.abc import Callable, Sequence
from itertools import zip_longest

from .alignment import interleave, pair_up
from .blocks import Mark, Row, Runs
from .styled import Styled, compare_runs, replace_runs

Cells = Sequence[str]
# Styled takes a cell as it is, Styled.read as rule text with its signs.
Reader = Callable[[str], Styled]
_NOT_IN_A_CODE = re.compile(r"[ \n]|\[\^")


def compare_rows(old: Sequence[Cells], new: Sequence[Cells], *, read: Reader = Styled) -> list[Row]:
    """Compare two tables whose rows have no key."""
    pairs = pair_up(["\t".join(row) for row in old], ["\t".join(row) for row in new])
    rows = []
    for i, j in interleave(pairs, len(old), len(new)):
        old_row = None if i is None else old[i]
        new_row = None if j is None else new[j]
        rows.append(compare_cells(old_row, new_row, read=read))
    return rows


def compare_cells(old: Cells | None, new: Cells | None, *, read: Reader = Styled) -> Row:
    """Compare two versions of one row; None is the missing side of an inserted or deleted row."""
    if old is None:
        if new is None:
            raise ValueError("A row needs an old or a new version to be compared.")
        return whole_row("insert", new, read)
    if new is None:
        return whole_row("delete", old, read)
    if old == new:
        return whole_row("equal", new, read)
    cells = tuple(_compare_cell(read(was), read(now)) for was, now in zip_longest(old, new, fillvalue=""))
    return Row("change" if any(run.op != "equal" for cell in cells for run in cell) else "equal", cells)


def whole_row(op: Mark, cells: Cells, read: Reader) -> Row:
    return Row(op, tuple(read(cell).runs(op) for cell in cells))


def _compare_cell(old: Styled, new: Styled) -> Runs:
    is_code = not any(_NOT_IN_A_CODE.search(cell.text) for cell in (old, new))
    return replace_runs(old, new) if is_code else compare_runs(old, new)
