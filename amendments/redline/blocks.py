"""What renderers print. Every text in here is plain text, to be escaped by the renderer."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import ClassVar, Literal, TypeGuard

Mark = Literal["equal", "delete", "insert"]
Op = Mark | Literal["change"]
Script = Literal["", "super", "sub"]
Join = Literal["", "left", "up"]


@dataclass(frozen=True)
class Run:
    """A stretch of text with one mark and one style.

    The text of a footnote mark is its label, and that of a formula its LaTeX. A run whose text is a
    line feed starts the next paragraph of a cell, or the next line of a paragraph.
    """

    kind: ClassVar[str] = "run"
    op: Mark
    text: str
    bold: bool = False
    note: bool = False
    _: KW_ONLY
    italic: bool = False
    script: Script = ""
    formula: bool = False
    link: str = ""  # an address that the text gives: http, https or mailto
    data: str = ""  # what it shows of the data. Until that is filled in, the text is the sign as stored

    @property
    def is_whole(self) -> bool:
        """Whether it is written as one sign, and not letter by letter."""
        return self.note or self.formula or bool(self.data)


Runs = tuple[Run, ...]
# Where the values from the data stood among the letters of a line's old words. Marks alone cannot tell,
# since the same words may be typed on one side only. None if neither side has a value.
FormerValues = tuple[tuple[int, int], ...] | None


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    op: Op
    level: int
    label: Runs
    runs: Runs
    footnote: bool = False
    former_level: int | None = None  # where a change of labels has moved it in or out
    former_values: FormerValues = field(default=None, compare=False, kw_only=True)


@dataclass(frozen=True)
class Row:
    """A table row; with op "gap" and no cells it stands for rows left out.

    In a row with merged cells, `joins` says of each cell which neighbour it belongs to, and such a cell
    is empty. `merged_cells.laid_out` turns that into spans.
    """

    kind: ClassVar[str] = "row"
    op: Op | Literal["gap"]
    cells: tuple[Runs, ...] = ()
    joins: tuple[Join, ...] = ()
    _: KW_ONLY
    left_out: int = field(default=0, compare=False)  # as in `Gap`
    shows: str = field(default="", compare=False)  # in a table of data, its record or field
    former_values: FormerValues = field(default=None, compare=False)

    @property
    def all_joins(self) -> tuple[Join, ...]:
        """One for each cell, also in a row without merged cells."""
        alone: tuple[Join, ...] = ("",)
        return self.joins or alone * len(self.cells)


@dataclass(frozen=True)
class Table:
    """The header is the first row, and the rows that its merged cells reach into."""

    kind: ClassVar[str] = "table"
    op: Op
    rows: tuple[Row, ...]
    header_rows: int = 1
    struck_columns: tuple[int, ...] = field(default=(), compare=False)  # those that only the old text has
    data: str = field(default="", compare=False)  # what it shows, if it is a table of data
    figures: tuple[bool, ...] = field(default=(), compare=False)  # of each column, if it is set to the right
    was_data: bool | None = field(default=None, compare=False)  # if only one side is a table of data


@dataclass(frozen=True)
class Gap:
    """Untouched text left out of an excerpt."""

    kind: ClassVar[str] = "gap"
    # How many paragraphs and rows with words, so that a page can tell which those after it are.
    left_out: int = field(default=0, compare=False)

    def __str__(self) -> str:
        return "[...]"


Block = Paragraph | Table | Gap


def is_footnote(block: Block) -> TypeGuard[Paragraph]:
    return isinstance(block, Paragraph) and block.footnote


def with_runs(block: Block, change: Callable[[Runs], Runs]) -> Block:
    """The same block, with the runs of its text or of each cell changed. A label stays as it is."""
    if isinstance(block, Paragraph):
        return replace(block, runs=change(block.runs))
    if isinstance(block, Table):
        return replace(block, rows=tuple(with_cells(row, change) for row in block.rows))
    return block


def with_cells(row: Row, change: Callable[[Runs], Runs]) -> Row:
    return replace(row, cells=tuple(map(change, row.cells)))
