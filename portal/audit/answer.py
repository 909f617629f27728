"""An answer to an auditor's question: one model for the page, the CSV file and the PDF."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from itertools import groupby
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from amendments.redline import Block, Paragraph, Run, Table, compare_blocks, read_blocks
from amendments.redline.styled import Styled, compare_runs, replace_runs
from amendments.redline.visible import plain_text

_JOINED = {"left": "←", "up": "↑"}


@dataclass(frozen=True)
class Line:
    """One line in a cell."""

    text: str
    href: str = ""
    style: str = ""
    source: str = ""  # as rule text, to be shown in its styles


@dataclass(frozen=True)
class Edit:
    """A line that shows a change: marked on a page, "old → new" in a CSV file."""

    old: str
    new: str
    label: str = ""
    is_rule_text: bool = False

    @property
    def text(self) -> str:
        old, new = self.old, self.new
        if self.is_rule_text and plain_text(old) != plain_text(new):  # else only the signs tell the change
            old, new = plain_text(old), plain_text(new)
        change = f"{old or '–'} → {new or '–'}"
        return f"{self.label}: {change}" if self.label else change

    @property
    def marks(self) -> list[Run]:
        if self.is_rule_text:
            runs = _in_a_line(compare_blocks(self.old, self.new))
        elif " " in self.old and " " in self.new:
            runs = list(compare_runs(Styled(self.old), Styled(self.new)))
        else:
            runs = list(replace_runs(Styled(self.old), Styled(self.new)))
        if self.old != self.new and all(run.op == "equal" for run in runs):
            runs.append(Run("equal", " " + _("[respelled; it reads the same]")))
        return runs


def rule_text(source: str) -> Line:
    return Line(plain_text(source), source=source)


def sentence_runs(source: str) -> list[Run]:
    return _in_a_line(read_blocks(source))


def _in_a_line(blocks: list[Block]) -> list[Run]:
    """Paragraphs and rows as running text. An arrow points to the cell that a cell is merged with."""
    runs: list[Run] = []
    for block in blocks:
        if isinstance(block, Paragraph):
            runs += block.label
            if block.label:
                runs.append(Run("equal", " "))
            runs += (*block.runs, Run("equal", "\n"))
        elif isinstance(block, Table):
            for row in block.rows:
                for cell, join in zip(row.cells, row.all_joins, strict=True):
                    if join:
                        cell = (Run(row.op if row.op in ("insert", "delete") else "equal", _JOINED[join]),)
                    runs += (Run("equal", "| "), *cell, Run("equal", " "))
                runs += (Run("equal", "|"), Run("equal", "\n"))
    return runs[:-1]


Cell = list[Line | Edit]


@dataclass(frozen=True)
class Part:
    """One table of an answer. Rows are built only for the items shown, so a long log stays quick."""

    items: Any  # a list or a query set
    row: Callable[[Any], list[Cell]]
    caption: str = ""

    def __len__(self) -> int:
        return self.items.count() if isinstance(self.items, QuerySet) else len(self.items)

    def rows(self) -> Iterator[list[Cell]]:
        items = self.items.iterator(chunk_size=2000) if isinstance(self.items, QuerySet) else self.items
        return map(self.row, items)


@dataclass(frozen=True)
class Answer:
    title: str
    columns: list[str]
    parts: list[Part]
    empty: str  # what to say where there are no rows
    facts: list[tuple[str, str]] = field(default_factory=list)
    shared: int = 0  # how many columns at the right are merged across neighbouring rows that agree in them

    def spanned(self, rows: Iterable[list[Cell]]) -> list[list[tuple[Cell, int]]]:
        """The cells to show, each with the number of rows that it spans."""
        own = len(self.columns) - self.shared
        table = []
        for common, group in groupby(rows, lambda row: row[own:]):
            alike = list(group)
            for index, row in enumerate(alike):
                cells = [(each, 1) for each in row[:own]]
                if index == 0:
                    cells += [(each, len(alike)) for each in common]
                table.append(cells)
        return table


def cell(text: Any, href: str = "", style: str = "") -> Cell:
    return [Line(str(text), href, style)] if text else []


def stamp(at: datetime) -> str:
    """To the second and with its offset, so that it names one moment wherever the answer is read."""
    return at.astimezone(timezone.get_default_timezone()).isoformat(" ", "seconds")


def texts(row: Iterable[Cell]) -> list[str]:
    return ["\n".join(line.text for line in lines) for lines in row]
