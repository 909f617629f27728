"""Rule text as the JSON document that the browser's editor holds, and the way back.

The schema is in `static/portal/editor/schema.js`.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

from amendments.redline import Block, Paragraph, Row, Run, Table, read_blocks
from amendments.redline.blocks import Join, Runs, Script
from amendments.redline.data_signs import sign_for
from amendments.redline.items import Item, printed_lines, read_items
from amendments.redline.labels import Count, counts
from amendments.redline.merged_cells import header_rows, laid_out
from amendments.redline.writing import table_source
from amendments.redlining.html import is_only_formulas, runs_html
from products.inputs import printable

Node = dict[str, Any]
BREAK = Run("equal", "\n")


def document_of(body: str, heading: str | None = None) -> Node:
    """Each paragraph, footnote and row names its `line` in the text. A cover has no heading."""
    nodes = nodes_of(read_blocks(body))
    for node, item in zip(nodes, read_items(body), strict=True):
        if isinstance(item, Item) and item.count:
            node["attrs"] |= item.count._asdict()
    for node, line in zip(lines_in(nodes), printed_lines(body), strict=True):
        node.setdefault("attrs", {})["line"] = line
    nodes = nodes or [{"type": "paragraph"}]
    if heading is not None:
        nodes.insert(0, {"type": "heading", "content": _inline([Run("equal", heading)])})
    return {"type": "doc", "content": nodes}


def heading_in(document: Node) -> str:
    first = document["content"][0]
    return "".join(run.text for run in runs_of(first)) if first["type"] == "heading" else ""


def body_in(document: Node) -> list[Node]:
    return [node for node in document["content"] if node["type"] != "heading"]


def lines_in(nodes: Sequence[Node]) -> Iterator[Node]:
    """The nodes that are each one line of rule text."""
    for node in nodes:
        yield from node["content"] if node["type"] == "table" else [node]


def nodes_of(blocks: Sequence[Block]) -> list[Node]:
    nodes = []
    latest: dict[int, Count] = {}  # by depth
    for block in blocks:
        if isinstance(block, Table):
            nodes.append(_table_node(block))
        elif isinstance(block, Paragraph):
            nodes.append(_paragraph_node(block, latest))
    return nodes


def blocks_of(nodes: Sequence[Node]) -> list[Block]:
    return [block_of(node) for node in nodes]


def block_of(node: Node) -> Paragraph | Table:
    if node["type"] == "table":
        return _table_block(node)
    attrs = node.get("attrs", {})
    if node["type"] == "data_table":
        return Paragraph("equal", 0, (), (_run_of(node),))
    label = (Run("equal", attrs["label"]),) if attrs.get("label") else ()
    if node["type"] == "footnote":
        return Paragraph("equal", 0, label, runs_of(node), footnote=True)
    return Paragraph("equal", max(attrs.get("level", 0), len(label)), label, runs_of(node))


def runs_of(node: Node) -> Runs:
    """Of a paragraph, footnote, heading or cell."""
    runs: list[Run] = []
    for index, child in enumerate(node.get("content", ())):
        if child["type"] == "line":
            runs += [*[BREAK] * bool(index), *runs_of(child)]
        else:
            runs.append(_run_of(child))
    return tuple(runs)


def cells_by_column(table: Node) -> Iterator[dict[int, Node | Join]]:
    """For each row, the cell that starts in each column, or the neighbour that the column joins."""
    covered: dict[int, int] = {}  # by column, the first row that no earlier cell reaches into
    for index, row in enumerate(table["content"]):
        found: dict[int, Node | Join] = {column: "up" for column, end in covered.items() if end > index}
        column = 0
        for cell in row.get("content", ()):
            while column in found:
                column += 1
            attrs = cell.get("attrs", {})
            for step in range(attrs.get("colspan", 1)):
                found[column + step] = "left" if step else cell
                covered[column + step] = index + attrs.get("rowspan", 1)
        yield found


def _paragraph_node(block: Paragraph, latest: dict[int, Count]) -> Node:
    if source := table_source(block):
        return {"type": "data_table", "attrs": {"source": source}}
    label = "".join(run.text for run in block.label)
    if block.footnote:
        return {"type": "footnote", "attrs": {"label": label}, "content": _inline(block.runs)}
    attrs: dict[str, Any] = {"level": block.level}
    if label:
        readings, previous = counts(label), latest.get(block.level)
        following = [each for each in readings if previous and each.follows(previous)]
        first = [each for each in readings if each.value == 1]
        latest[block.level] = (following or first or readings[::-1])[0]
        attrs |= {"label": label, **latest[block.level]._asdict()}
    return {"type": "paragraph", "attrs": attrs, "content": _inline(block.runs, is_only_formulas(block.runs))}


def _table_node(table: Table) -> Node:
    width = max(len(row.cells) for row in table.rows)
    rows = []
    for row, cells in zip(table.rows, laid_out(table.rows), strict=True):
        content = [_cell_node(cell.runs, cell.columns, cell.rows) for cell in cells]
        content += [_cell_node((), 1, 1) for _missing in range(width - len(row.cells))]
        rows.append({"type": "table_row", "content": content})
    return {"type": "table", "content": rows}


def _cell_node(runs: Runs, columns: int, rows: int) -> Node:
    lines: list[list[Run]] = [[]]
    for run in runs:
        if run.text == "\n":
            lines.append([])
        else:
            lines[-1].append(run)
    content = [{"type": "line", "content": _inline(line)} for line in lines]
    return {"type": "table_cell", "attrs": {"colspan": columns, "rowspan": rows}, "content": content}


def _table_block(table: Node) -> Table:
    grid = list(cells_by_column(table))
    width = max(max(row, default=0) for row in grid) + 1
    rows = []
    for row in grid:
        cells: list[Runs] = []
        joins: list[Join] = []
        for column in range(width):
            cell = row.get(column, "")
            cells.append(runs_of(cell) if isinstance(cell, dict) else ())
            joins.append("" if isinstance(cell, dict) else cell)
        rows.append(Row("equal", tuple(cells), tuple(joins) if any(joins) else ()))
    return Table("equal", tuple(rows), header_rows([row.joins for row in rows]))


def _inline(runs: Sequence[Run], display: bool = False) -> list[Node]:
    nodes = []
    for run in runs:
        node: Node
        if run.formula:
            node = {"type": "formula", "attrs": {"latex": run.text, "html": formula_html(run.text, display)}}
            node["attrs"]["display"] = display
        elif run.data:
            node = {"type": "datum", "attrs": {"source": run.data}}
        elif run.note:
            node = {"type": "note", "attrs": {"label": run.text}}
        elif run.text == "\n":
            node = {"type": "hard_break"}
        elif run.text:
            node = {"type": "text", "text": run.text}
        else:
            continue
        if marks := _marks_of(run):
            node["marks"] = marks
        nodes.append(node)
    return nodes


def formula_html(latex: str, display: bool = False) -> str:
    """With `display` it is larger, as one that has a paragraph to itself."""
    return runs_html([Run("equal", latex, formula=True)], display=display)


def _marks_of(run: Run) -> list[Node]:
    marks: list[Node] = [{"type": "link", "attrs": {"href": run.link}}] if run.link else []
    for name in ("bold" * run.bold, "italic" * run.italic, run.script):
        if name:
            marks.append({"type": name})
    return marks


def _run_of(node: Node) -> Run:
    if node["type"] == "hard_break":
        return BREAK
    attrs = node.get("attrs", {})
    text = printable(node.get("text") or attrs.get("latex") or attrs.get("label") or "")
    source = printable(attrs.get("source", "")) if node["type"] in ("datum", "data_table") else ""
    marks = {mark["type"]: mark.get("attrs", {}) for mark in node.get("marks", ())}
    script: Script = "super" if "super" in marks else ""
    return Run(
        "equal",
        sign_for(source) if source else unicodedata.normalize("NFC", text.replace("\n", " ")),
        bold="bold" in marks,
        note=node["type"] == "note",
        italic="italic" in marks,
        script="sub" if "sub" in marks else script,
        formula=node["type"] == "formula",
        link=marks.get("link", {}).get("href", ""),
        data=source,
    )
