"""What renderers print. Every text in here is plain text, to be escaped by the renderer."""

from dataclasses import dataclass
from typing import ClassVar, Literal

Mark = Literal["equal", "delete", "insert"]
Op = Mark | Literal["change"]


@dataclass(frozen=True)
class Run:
    """A stretch of text with one mark and one style. The text of a footnote mark is its label."""

    kind: ClassVar[str] = "run"
    op: Mark
    text: str
    bold: bool = False
    note: bool = False


Runs = tuple[Run, ...]


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    op: Op
    level: int
    label: Runs
    runs: Runs
    footnote: bool = False


@dataclass(frozen=True)
class Row:
    """A table row; with op "gap" and no cells it stands for rows left out."""

    kind: ClassVar[str] = "row"
    op: Op | Literal["gap"]
    cells: tuple[Runs, ...] = ()


@dataclass(frozen=True)
class Table:
    """The first row is the header."""

    kind: ClassVar[str] = "table"
    op: Op
    rows: tuple[Row, ...]


@dataclass(frozen=True)
class Gap:
    """Untouched text left out of an excerpt."""

    kind: ClassVar[str] = "gap"

    def __str__(self) -> str:
        return "[...]"


Block = Paragraph | Table | Gap
