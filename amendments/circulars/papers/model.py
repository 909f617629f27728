from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

from amendments.redline import Block, Gap, Run
from amendments.redlining import RecordTable, Section


@dataclass
class Cover:
    kind: str  # "Circular", or the kind of notice
    number: str
    facts: list[tuple[str, str]]
    flags: list[str]
    summary: list[Block]
    body: list[Block]
    seals: list[tuple[str, str]]
    title: tuple[Run, ...] = ()  # the paper's, marked where it is in another language
    files: list[tuple[str, str]] = field(default_factory=list)  # name with size, and SHA-256
    related: list[tuple[Run, ...]] = field(default_factory=list)  # number and title


@dataclass
class Attachment:
    """One document, or the tables that belong to none. It starts a page and has its own running header."""

    title: tuple[Run, ...]
    mark: str = ""
    version: tuple[Run, ...] = ()
    lead: str = ""
    items: list[Section | Gap] = field(default_factory=list)
    tables: list[RecordTable] = field(default_factory=list)


@dataclass
class Enactment:
    formula: str
    signatories: list[str]


class Remark(NamedTuple):
    """One comment or reply, as Word has it."""

    author: str
    at: datetime | None  # on the writer's clock, since Word knows no time zone
    text: str


@dataclass
class Thread:
    key: str  # of its provision; empty for the title
    remarks: list[Remark]
    # Its words in `word_comments.ShownText` of the heading or the text. Without any it is on the number.
    span: tuple[int, int] | None = None
    in_heading: bool = False
    struck: bool = False


@dataclass
class Paper:
    title: str
    language: str
    issuer: str
    place: str
    date: date
    logo: bytes = b""
    cover: Cover | None = None
    attachments: list[Attachment] = field(default_factory=list)
    enactment: Enactment | None = None
    draft: bool = False
    marked: bool = True  # it has a legend of marks
    contents: bool = False
    round_trip: dict[str, str] = field(default_factory=dict)  # provision key → its bookmark in Word
    threads: list[Thread] = field(default_factory=list)  # only for counsel, and only in Word
