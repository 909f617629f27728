"""Rule text as blocks: one version plain, or two versions marked against each other."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from .alignment import common_stretches, interleave, pair_numbered, pair_up
from .blocks import Block, FormerValues, Mark, Op, Paragraph, Row, Table
from .data_signs import TableOf, parsed
from .filling import Data, DataCells, filled_items
from .items import Cells, Item
from .merged_cells import JOINS, header_rows, joins_of
from .styled import Styled, compare_runs, replace_runs
from .tables import compare_cells, whole_row
from .tokens import LETTER
from .visible import words_of

_Rows = list[list[str]]


def read_blocks(text: str, data: Data | None = None) -> list[Block]:
    return [_whole("equal", item) for item in filled_items(text, data)]


def compare_blocks(old: str, new: str, *, data: tuple[Data, Data] | None = None) -> list[Block]:
    """Each text shows its own side's data, so a value that changes is marked as any other word."""
    old_data, new_data = data or (None, None)
    before, after = filled_items(old, old_data), filled_items(new, new_data)
    candidates = pair_numbered(list(map(_key, before)), list(map(_key, after)))
    pairs = [(i, j) for i, j in candidates if _are_versions(before[i], after[j])]
    blocks: list[Block] = []
    for i, j in interleave(pairs, len(before), len(after)):
        old_item = None if i is None else before[i]
        new_item = None if j is None else after[j]
        match old_item, new_item:
            case Item() as was, Item() as now:
                blocks.append(_compare_paragraph(was, now))
            case DataCells() as old_table, DataCells() as new_table:
                blocks.append(_showing(new_table, _compare_data(old_table, new_table)))
            case Cells() as old_table, Cells() as new_table:
                table = _showing(new_table, _compare_table(old_table.rows, new_table.rows))
                if type(old_table) is not type(new_table):
                    table = replace(table, was_data=isinstance(old_table, DataCells))
                blocks.append(table)
            case _:
                if old_item:
                    blocks.append(_whole("delete", old_item))
                if new_item:
                    blocks.append(_whole("insert", new_item))
    return blocks


def _key(item: Item | Cells) -> tuple[str, str]:
    """A paragraph is known by its words and a table by its header."""
    if isinstance(item, Item):
        return item.label, words_of(item.text)
    return repr(item.rows), "|" + "|".join(map(words_of, item.rows[0]))


def _are_versions(old: Item | Cells, new: Item | Cells) -> bool:
    if not (isinstance(old, Item) and isinstance(new, Item)):
        return isinstance(old, Cells) and isinstance(new, Cells)
    # A paragraph that is only indented anew has no word to mark, so it is struck and inserted whole.
    indented = old.level != new.level and old.label == new.label and (old.depth_given or new.depth_given)
    return old.footnote == new.footnote and not indented


def _whole(op: Mark, item: Item | Cells) -> Block:
    if isinstance(item, Item):
        label, runs = Styled.read(item.label).runs(op), Styled.read(item.text).runs(op)
        return Paragraph(op, item.level, label, runs, item.footnote)
    rows = tuple(_whole_row(op, cells) for cells in item.rows)
    return _showing(item, Table(op, rows, _header_rows(item.rows)))


def _showing(item: Cells, table: Table) -> Table:
    if not isinstance(item, DataCells):
        return table
    figures = list(item.figures)
    for column in table.struck_columns:
        figures.insert(column, False)
    return replace(table, data=item.source, figures=tuple(figures))


def _compare_data(old: DataCells, new: DataCells) -> Table:
    """Rows and columns are known by what they show, so one product never turns into another."""
    same = [(i + n, j + n) for i, j, size in common_stretches(old.rows[0], new.rows[0]) for n in range(size)]
    if _columns_of(old) == _columns_of(new):  # though a heading may be reworded
        same = [(n, n) for n in range(len(new.rows[0]))]
    columns = list(interleave(same, len(old.rows[0]), len(new.rows[0])))
    old_head, *old_rows = _with_columns(old.rows, [i for i, _ in columns])
    new_head, *new_rows = _with_columns(new.rows, [j for _, j in columns])
    before, after = dict(zip(old.keys, old_rows, strict=True)), dict(zip(new.keys, new_rows, strict=True))
    struck: dict[str, list[Row]] = defaultdict(list)  # by the row that they stood under
    above = ""
    for key, cells in before.items():
        if key in after:
            above = key
        else:
            struck[above].append(_whole_row("delete", cells))
    rows = [_compare_row(old_head, new_head), *struck[""]]
    for key, cells in after.items():
        rows += [compare_cells(before.get(key), cells, read=_read_cell), *struck[key]]
    op: Op = "equal" if all(row.op == "equal" for row in rows) else "change"
    return Table(op, tuple(rows), 1, tuple(index for index, (_, j) in enumerate(columns) if j is None))


def _columns_of(table: DataCells) -> tuple[str, ...]:
    asked = parsed(table.source)
    return asked.columns if isinstance(asked, TableOf) else ()


def _compare_paragraph(old: Item, new: Item) -> Paragraph:
    label = replace_runs(Styled.read(old.label), Styled.read(new.label))
    runs = compare_runs(Styled.read(old.text), Styled.read(new.text))
    changed = any(run.op != "equal" for run in label + runs)
    former = None if old.level == new.level else old.level
    values = _former_values([old.text], [new.text])
    op: Op = "change" if changed else "equal"
    return Paragraph(op, new.level, label, runs, new.footnote, former, former_values=values)


def _former_values(old: Sequence[str], new: Sequence[str]) -> FormerValues:
    if old == new or not any("{<" in cell for cell in (*old, *new)):
        return None
    found, count = [], 0
    for cell in old:
        for run in _read_cell(cell).runs("equal"):
            size = 0 if run.note else 1 if run.formula else len(LETTER.findall(run.text))
            if run.data:
                found.append((count, count + size))
            count += size
    return tuple(found)


def _read_cell(source: str) -> Styled:
    return Styled.read("" if source in JOINS else source)


def _whole_row(op: Mark, cells: Sequence[str]) -> Row:
    return replace(whole_row(op, cells, _read_cell), joins=joins_of(cells))


def _header_rows(rows: _Rows) -> int:
    return header_rows([joins_of(cells) for cells in rows])


def _compare_table(old: _Rows, new: _Rows) -> Table:
    old_head, new_head = _header_rows(old), _header_rows(new)
    struck: tuple[int, ...] = ()
    if columns := _paired_columns(old, new):
        old, new = _with_columns(old, [i for i, _ in columns]), _with_columns(new, [j for _, j in columns])
        struck = tuple(index for index, (_, j) in enumerate(columns) if j is None)
    if list(map(joins_of, old[:old_head])) == list(map(joins_of, new[:new_head])):
        header = list(map(_compare_row, old[:old_head], new[:new_head]))
    else:
        header = [_whole_row("delete", cells) for cells in old[:old_head]]
        header += [_whole_row("insert", cells) for cells in new[:new_head]]
    rows = (*header, *_compare_rows(old[old_head:], new[new_head:]))
    op: Op = "equal" if all(row.op == "equal" for row in rows) else "change"
    return Table(op, rows, len(header), struck)


def _compare_rows(old: _Rows, new: _Rows) -> list[Row]:
    """A row that is merged differently, or with another row, is struck and inserted whole."""
    old_heads, new_heads = _heads(old), _heads(new)
    partners: dict[int, int] = {}
    for was, now in pair_up(list(map(_row_key, old)), list(map(_row_key, new))):
        under_the_same = old_heads[was] == was or partners.get(old_heads[was]) == new_heads[now]
        if under_the_same and joins_of(old[was]) == joins_of(new[now]):
            partners[was] = now
    rows: list[Row] = []
    open_end = 0  # behind the last row that the new text has
    for i, j in interleave(list(partners.items()), len(old), len(new)):
        if i is not None and j is not None:
            rows.append(_compare_row(old[i], new[j]))
        elif i is not None:
            rows.append(_whole_row("delete", old[i]))
            if old_heads[i] not in partners:
                continue
        elif j is not None and new_heads[j] != j:
            # Ahead of struck rows, so that it stands under the cell that it is merged with.
            rows.insert(open_end, _whole_row("insert", new[j]))
            open_end += 1
            continue
        elif j is not None:
            rows.append(_whole_row("insert", new[j]))
        open_end = len(rows)
    return rows


def _heads(rows: _Rows) -> list[int]:
    """For each row, the first of the rows that merged cells tie it to."""
    heads: list[int] = []
    for index, cells in enumerate(rows):
        heads.append(heads[-1] if heads and "up" in joins_of(cells) else index)
    return heads


def _row_key(cells: list[str]) -> str:
    return "\t".join(map(words_of, cells))


def _compare_row(old: list[str], new: list[str]) -> Row:
    row = compare_cells(old, new, read=_read_cell)
    return replace(row, joins=joins_of(new), former_values=_former_values(old, new))


def _paired_columns(old: _Rows, new: _Rows) -> list[tuple[int | None, int | None]]:
    """Each column's index in both tables, if they are grids of different widths."""
    old_width, new_width = len(old[0]), len(new[0])
    if old_width == new_width:
        return []
    if any(len(row) != len(grid[0]) for grid in (old, new) for row in grid):
        return []
    # Headings that are merged say too little about their columns.
    by_heading = [] if joins_of(old[0]) or joins_of(new[0]) else pair_up(old[0], new[0], lone=True)
    # A column whose heading changes as another comes or goes is known by its cells.
    by_cells = pair_up(_column_keys(old), _column_keys(new), lone=True)
    return list(interleave(max(by_heading, by_cells, key=len), old_width, new_width))


def _column_keys(grid: _Rows) -> list[str]:
    return [_row_key([cell for cell in column if cell not in JOINS]) for column in zip(*grid, strict=True)]


def _with_columns(grid: _Rows, columns: list[int | None]) -> _Rows:
    """The table with these of its columns. None is an empty one, which a merged cell around it takes in."""
    rows: _Rows = []
    for row in grid:
        cells = ["" if index is None else row[index] for index in columns]
        for place in reversed(range(1, len(cells) - 1)):
            is_under_a_span = bool(rows) and cells[place + 1] == "{^}" and rows[-1][place] in JOINS
            if columns[place] is None and (cells[place + 1] == "{<}" or is_under_a_span):
                cells[place] = cells[place + 1]
        rows.append(cells)
    return rows
