"""What stands on a page, before anything is made of it. Lengths are points from the top left corner."""

from dataclasses import dataclass, field
from typing import Literal

from amendments.imports.text.lines import Box


@dataclass(slots=True)
class Word:
    """Characters in one type with no space between them."""

    text: str
    edges: list[float]  # where each character begins, and where the last ends
    baseline: float
    size: float
    font: str
    bold: bool
    italic: bool
    colour: int  # 0xRRGGBB
    after_space: bool  # else it carries on the word before it in another type
    mark: Literal["equal", "delete", "insert", "both"] = "equal"  # "both" is on neither side
    link: str = ""

    @property
    def left(self) -> float:
        return self.edges[0]

    @property
    def right(self) -> float:
        return self.edges[-1]


@dataclass(slots=True)
class Shape:
    """A drawn line or a filled rectangle: a table's border, a cell's shade, a strike or an underline."""

    box: Box
    colour: int
    slant: int = 0  # of a line from corner to corner of its box: 1 falls to the right, -1 rises
    mark: Literal["", "delete", "insert", "link"] = ""  # what it does to the text, once that is known
    is_annotation: bool = False  # whose box covers the text that it marks


@dataclass
class Page:
    number: int
    width: float
    height: float
    text: str  # as the library gives it, for the account
    words: list[Word] = field(default_factory=list)  # in the order in which they are drawn
    shapes: list[Shape] = field(default_factory=list)
