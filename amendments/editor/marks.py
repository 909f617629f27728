"""The redline as positions in the editor's document, which holds only the new text."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from amendments.editor.document import Node, cells_by_column
from amendments.editor.positions import children, letters_of, positions_in, size_of
from amendments.redline import Block, Paragraph, Row, Run, Table
from amendments.redline.blocks import FormerValues, Runs
from amendments.redlining.html import blocks_html, row_html, runs_html


class Struck(NamedTuple):
    at: int
    shape: str  # "words", "block", "row" or "cell"; "beside" for the other language
    html: str


@dataclass
class Marks:
    inserted: list[tuple[int, int]] = field(default_factory=list)
    struck: list[Struck] = field(default_factory=list)
    labels: list[tuple[int, str]] = field(default_factory=list)  # before a paragraph, the label it had
    data: dict[str, dict[str, str]] = field(default_factory=dict)  # by source, what its node shows
    former: list[tuple[int, FormerValues]] = field(default_factory=list)  # before a paragraph or row

    def add_runs(self, node: Node, start: int, runs: Runs) -> None:
        if all(run.op == "equal" for run in runs):
            return
        runs = _values_whole(runs)
        places = positions_in(node, start, (run for run in runs if run.op != "delete"))
        offset = 0
        for run in runs:
            if run.op == "delete":
                self.struck.append(Struck(places[offset], "words", runs_html([run])))
                continue
            end = offset + len(letters_of(run))
            if run.op == "insert":
                self.inserted.append((places[offset], places[end]))
            offset = end

    def add_paragraph(self, node: Node, start: int, paragraph: Paragraph) -> None:
        if any(run.op != "equal" for run in paragraph.label):
            self.labels.append((start, "".join(run.text for run in paragraph.label if run.op == "delete")))
        if paragraph.former_values is not None:
            self.former.append((start, paragraph.former_values))
        self.add_runs(node, start, paragraph.runs)

    def add_table(self, node: Node, start: int, table: Table) -> None:
        rows = iter(zip(children(node, start), cells_by_column(node), strict=True))
        position = start + 1
        for row in table.rows:
            if row.op == "delete":
                self.struck.append(Struck(position, "row", row_html(row)))
                continue
            (row_node, position), by_column = next(rows)
            if row.former_values is not None:
                self.former.append((position, row.former_values))
            if row.op != "equal" or table.struck_columns:
                cells = {column: cell for column, cell in by_column.items() if isinstance(cell, dict)}
                self._add_row(row_node, position, cells, row, table.struck_columns)
            position += size_of(row_node)

    def _add_row(
        self, node: Node, start: int, cells: dict[int, Node], row: Row, struck_columns: tuple[int, ...]
    ) -> None:
        position, column = start + 1, 0
        for index, runs in enumerate(row.cells):
            if index in struck_columns or (column not in cells and runs):
                self.struck.append(Struck(position, "cell", runs_html(runs)))
                continue
            if cell := cells.get(column):
                self.add_runs(cell, position, runs)
                position += size_of(cell)
            column += 1


def _values_whole(runs: Runs) -> Runs:
    """A value is one node however many of its words are marked. If any is, all of it is replaced."""
    whole: list[Run] = []
    for source, group in groupby(runs, attrgetter("data")):
        parts = list(group)
        if not source or len(parts) == 1:
            whole += parts
            continue
        if old := "".join(run.text for run in parts if run.op != "insert"):
            whole.append(replace(parts[0], op="delete", text=old))
        if new := "".join(run.text for run in parts if run.op != "delete"):
            whole.append(replace(parts[-1], op="insert", text=new))
    return _one_node_each(whole)


def _one_node_each(runs: list[Run]) -> Runs:
    """Struck words that were typed may stand between the words of the value that replaces them."""
    whole: list[Run] = []
    last = None  # the index of the latest run that the new text has
    for run in runs:
        if run.op == "delete":
            whole.append(run)
        elif run.data and last is not None and whole[last].data == run.data:
            if whole[last].op == "equal":
                whole.insert(last, replace(whole[last], op="delete"))
                last += 1
            if run.op == "equal":
                whole.append(replace(run, op="delete"))
            whole[last] = replace(run, op="insert")
        else:
            last = len(whole)
            whole.append(run)
    return tuple(whole)


def marks_of(
    document: Node,
    nodes: Sequence[Node | None],
    heading: Runs,
    blocks: Sequence[Block],
    beside: Sequence[str] = (),
) -> Marks:
    """`nodes` are those that the new text was written from, and `blocks` its comparison with the old.

    `beside` has the other language for the heading, for each block, and for the end.
    """
    marks = Marks()
    starts = {id(node): start for node, start in children(document)}
    first = document["content"][0]
    marks.add_runs(first, 0, heading)
    position, remaining = size_of(first), iter(nodes)
    if beside:
        marks.struck.insert(0, Struck(0, "beside", beside[0]))
    for index, block in enumerate(blocks, 1):
        assert isinstance(block, Paragraph | Table)
        node = None if block.op == "delete" else next(remaining)
        if node:
            position = starts[id(node)]
        if beside:
            marks.struck.append(Struck(position, "beside", beside[index]))
        if node is None:
            if block.op == "delete":
                marks.struck.append(Struck(position, "block", blocks_html([block])))
            continue
        if node["type"] == "data_table":  # its marks are within what the node shows
            marks.data.setdefault(node["attrs"]["source"], {})["html"] = blocks_html([block])
        elif isinstance(block, Table):
            marks.add_table(node, position, block)
        else:
            marks.add_paragraph(node, position, block)
        position += size_of(node)
    if beside:
        marks.struck.append(Struck(position, "beside", beside[-1]))
    return marks
