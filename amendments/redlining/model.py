from dataclasses import dataclass, field
from typing import ClassVar

from amendments.redline import Block, Gap, Paragraph, Row, Run


@dataclass(frozen=True)
class Column:
    label: str
    figure: bool = False  # right-aligned


@dataclass
class RecordTable:
    """Records of one kind. A row whose op is "gap" stands for those left out."""

    caption: str
    columns: list[Column]
    rows: list[Row] = field(default_factory=list)
    widths: list[str] = field(default_factory=list)  # set for print only
    notes: list[Paragraph] = field(default_factory=list)


@dataclass
class Section:
    """A provision with its marks, or the bare heading of one that changed provisions stand under."""

    kind: ClassVar[str] = "section"
    key: str
    level: str
    depth: int
    op: str  # "equal", "insert", "delete" or "change"
    number: tuple[Run, ...]  # with its word: "Annex D"
    heading: tuple[Run, ...]
    blocks: list[Block] = field(default_factory=list)
    tables: list[RecordTable] = field(default_factory=list)
    outstanding: bool = False  # this language still needs translating


@dataclass
class DocumentRedline:
    key: str
    title: tuple[Run, ...]
    mark: str
    items: list[Section | Gap]


@dataclass
class Redline:
    language: str
    documents: list[DocumentRedline]
    tables: list[RecordTable]  # changed records that no annex shows
    # By language, the numbers of the provisions that change there and not in this one.
    elsewhere: dict[str, list[str]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.documents or self.tables)
