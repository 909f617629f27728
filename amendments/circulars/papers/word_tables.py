"""Tables as WordprocessingML, fitted to upright or turned pages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil

from amendments.circulars.papers.layout import column_groups, column_needs, part_of_table, shared_out
from amendments.circulars.papers.word_pages import ENDS_TURNED, ENDS_UPRIGHT
from amendments.circulars.papers.word_runs import RunWriter
from amendments.circulars.papers.word_styles import ACCENT, TEXT_WIDTH, TURNED_WIDTH, border, shading
from amendments.redline import Row, Run, Table
from amendments.redline.blocks import Join, Runs
from amendments.redline.merged_cells import laid_out
from amendments.redline.note_marks import marks_apart
from amendments.redlining.omissions import gap_words

RULE_TABLE, RECORD_TABLE = "RuleTable", "RecordTable"
_CHARACTER = 79  # the width of one in a table
_TALL_ROW = 15  # lines
_HEAD = f"<w:tcBorders>{border('bottom', 0.75, ACCENT)}</w:tcBorders>{shading('E9EDF2')}"
_HEAD += '<w:vAlign w:val="bottom"/>'


@dataclass(frozen=True)
class Look:
    style: str = RULE_TABLE
    figures: Sequence[bool] = ()  # of each column, whether it is set to the right
    left: int = 0  # where the text around it starts
    room: int = TEXT_WIDTH  # less within a box, whose page cannot be turned


@dataclass
class _Cell:
    """Word has a cell in every row of a merged one."""

    column: int
    columns: int
    merge: str = ""  # "restart" or "continue", if it reaches across rows


def fitted(writer: RunWriter, table: Table, look: Look, caption: str = "", *, may_split: bool = True) -> str:
    """A table on upright pages if it fits, or else on turned ones, where it is split if need be."""
    labels, body = _by_column(table)
    least, wanted = column_needs(labels, body, for_word=True)
    # The needs are generous, so a table may be a little over. A long word in its header turns no page.
    tightest, _wanted = column_needs(labels, body)
    turned = look.room == TEXT_WIDTH and sum(tightest) * _CHARACTER > TEXT_WIDTH * 1.1
    if sum(least) * _CHARACTER > look.room - look.left:
        look = replace(look, left=0)
    width = TURNED_WIDTH if turned else look.room - look.left
    if look.style == RULE_TABLE:
        width = min(width, round(max(sum(wanted) * _CHARACTER * 1.1, width * 0.6)))
    groups = [list(range(len(labels)))]
    if turned and may_split:
        groups = column_groups(least, width / _CHARACTER * 1.1)
    xml = ""
    for number, columns in enumerate(groups, 1):
        title, part = caption, table
        if len(groups) > 1:
            title = " · ".join(filter(None, (caption, part_of_table(number, len(groups)))))
            part = _part(table, columns)
        if title:
            xml += writer.text(title, "Caption")
        shares = shared_out([least[n] for n in columns], [wanted[n] for n in columns], width / _CHARACTER)
        figures = [n < len(look.figures) and look.figures[n] for n in columns]
        xml += written(
            writer, part, [width * share / 100 for share in shares], replace(look, figures=figures)
        )
    return ENDS_UPRIGHT + xml + ENDS_TURNED if turned else xml


def opening(widths: Sequence[int], style: str = "", left: int = 0, margins: str = "") -> str:
    style = style and f'<w:tblStyle w:val="{style}"/>'
    grid = "".join(f'<w:gridCol w:w="{each}"/>' for each in widths)
    return (
        f'<w:tbl><w:tblPr>{style}<w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblInd w:w="{left}" w:type="dxa"/><w:tblLayout w:type="fixed"/>{margins}'
        f'<w:tblLook w:val="0420"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>'
    )


def written(writer: RunWriter, table: Table, widths: Sequence[float], look: Look) -> str:
    """The header is repeated on each page."""
    twips = [round(width) for width in widths]
    style = "MergedTable" if any(row.joins for row in table.rows) else look.style
    revised = _revised_columns(table)
    xml = [opening(twips, style, look.left)]
    body_style = "RecordText" if look.style == RECORD_TABLE else "TableText"
    for index, (row, cells) in enumerate(zip(table.rows, _cells(table.rows), strict=True)):
        is_head = index < table.header_rows
        spans = [sum(twips[cell.column : cell.column + cell.columns]) for cell in cells]
        lines = [_lines(row.cells[cell.column], span) for cell, span in zip(cells, spans, strict=True)]
        # Word cuts off a row that is taller than a page, unless it may split it.
        whole = "<w:cantSplit/>" * (max(lines, default=0) <= _TALL_ROW)
        xml.append(f"<w:tr><w:trPr>{whole}{'<w:tblHeader/>' * is_head}{writer.tracked(row.op)}</w:trPr>")
        if row.op == "gap":
            gap = writer.text(gap_words(row), body_style)
            xml.append(f'<w:tc><w:tcPr><w:gridSpan w:val="{len(twips)}"/></w:tcPr>{gap}</w:tc>')
        for cell, span in zip(cells, spans, strict=True):
            form = f'<w:tcW w:w="{span}" w:type="dxa"/>'
            if cell.columns > 1:
                form += f'<w:gridSpan w:val="{cell.columns}"/>'
            if cell.merge:
                form += f'<w:vMerge w:val="{cell.merge}"/>'
            form += _HEAD * is_head
            if cell.column in revised:
                form += writer.revision(revised[cell.column])
            align = ""
            if cell.column < len(look.figures) and look.figures[cell.column]:
                align = '<w:ind w:right="60"/><w:jc w:val="right"/>'
            xml.append(f"<w:tc><w:tcPr>{form}</w:tcPr>")
            for runs, op in _paragraphs(row.cells[cell.column], row.op):
                xml.append(
                    writer.paragraph(writer.runs(runs), "TableHead" if is_head else body_style, op, align)
                )
            xml.append("</w:tc>")
        xml.append("</w:tr>")
    return "".join([*xml, "</w:tbl>", writer.paragraph("", "TableEnd", table.op)])


def _paragraphs(cell: Runs, row_op: str) -> Iterator[tuple[list[Run], str]]:
    """Each paragraph of a cell, with the mark of its end."""
    runs: list[Run] = []
    for run in marks_apart(cell):
        if run.text == "\n":
            yield runs, run.op
            runs = []
        else:
            runs.append(run)
    yield runs, row_op


def _lines(cell: Runs, width: int) -> int:
    paragraphs = "".join(run.text for run in cell).split("\n")
    return sum(ceil(max(len(each), 1) * _CHARACTER / max(width, 1)) for each in paragraphs)


def _cells(rows: Sequence[Row]) -> list[list[_Cell]]:
    """Cells merge within the old table and within the new, whatever rows of the other stand between."""
    if not any(row.joins for row in rows):
        return [[_Cell(column, 1) for column in range(len(row.cells))] for row in rows]
    found: list[dict[int, _Cell]] = [{} for _row in rows]
    for absent in ("insert", "delete"):
        indexes = [index for index, row in enumerate(rows) if row.op != absent]
        for starting in laid_out([rows[index] for index in indexes]):
            for cell in starting:
                first, *below = indexes[cell.row : cell.row + cell.rows]
                top = found[first].setdefault(cell.column, _Cell(cell.column, cell.columns))
                for index in below:
                    top.merge = "restart"
                    found[index][cell.column] = _Cell(cell.column, cell.columns, "continue")
    return [[cells[column] for column in sorted(cells)] for cells in found]


def _revised_columns(table: Table) -> dict[int, str]:
    """The columns that only one version has, each with its tracked change."""
    header, revised = table.rows[0], {}
    if table.op == header.op == "change" and not any(row.joins for row in table.rows):
        for column in range(len(header.cells)):
            ops = {run.op for row in table.rows if column < len(row.cells) for run in row.cells[column]}
            if header.cells[column] and ops in ({"insert"}, {"delete"}):
                revised[column] = "cellIns" if "insert" in ops else "cellDel"
    return revised


def _by_column(table: Table) -> tuple[list[str], list[Row]]:
    """What decides each column's width: its heading, and the cells that stand in it alone."""
    labels = [""] * max(len(row.cells) for row in table.rows)
    body = []
    for index, (row, cells) in enumerate(zip(table.rows, _cells(table.rows), strict=True)):
        own = list(row.cells)
        for cell in cells:
            if cell.columns > 1:
                # Each column has room for its part of the longest word.
                words = "".join(run.text for run in own[cell.column]).split()
                share = (Run("equal", "n" * ceil(max(map(len, words), default=0) / cell.columns)),)
                own[cell.column : cell.column + cell.columns] = [share] * cell.columns
        if index >= table.header_rows:
            body.append(replace(row, cells=tuple(own)))
            continue
        for column, runs in enumerate(own):
            labels[column] += " " + "".join(run.text for run in runs)
    return labels, body


def _part(table: Table, columns: Sequence[int]) -> Table:
    """These columns of it. A merged cell that the edge cuts is repeated."""
    rows = []
    for row, cells in zip(table.rows, _cells(table.rows), strict=True):
        picked: list[Runs] = []
        joins: list[Join] = []
        for cell in cells:
            width = sum(cell.column <= column < cell.column + cell.columns for column in columns)
            for place in range(width):
                picked.append(() if place else row.cells[cell.column])
                joins.append("left" if place else "up" if cell.merge == "continue" else "")
        rows.append(replace(row, cells=tuple(picked), joins=tuple(joins) if any(joins) else ()))
    return replace(table, rows=tuple(rows))
