"""What stands on a page, before anything is made of it. Lengths are points from the top left corner."""

from dataclasses import dataclass, field
from typing import Literal

from amendments.imports.text.lines import Box

UNKNOWN = "\N{REPLACEMENT CHARACTER}"  # a glyph of which the file does not say what it is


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
    link: str = ""  # "#" for a place in the same file
    # The text of a footnote's mark is its label, and that of a formula its LaTeX. "added" is only in print.
    role: Literal["", "note", "formula", "added"] = ""
    after_gap: bool = False  # there is room before it but no space, in a file that prints its spaces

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
    mark: Literal["", "delete", "insert"] = ""  # what it does to the text, once that is known
    is_annotation: bool = False  # whose box covers the text that it marks


@dataclass(slots=True)
class Aside:
    """Something on a page that is no part of its running text. A figure's text is its description."""

    kind: Literal["hidden", "turned", "picture", "drawing", "figure", "formula", "comment", "field"]
    text: str
    box: Box
    colour: int = 0  # of a formula


@dataclass
class Page:
    number: int
    width: float
    height: float
    text: str  # as the library gives it, for the account
    words: list[Word] = field(default_factory=list)  # in the order in which they are drawn
    shapes: list[Shape] = field(default_factory=list)
    asides: list[Aside] = field(default_factory=list)
    is_scan: bool = False  # pictures cover most of it
    is_recognised: bool = False  # its words are what a program made of the scan


def words_of(words: list[Word]) -> str:
    return "".join([" " + word.text if word.after_space else word.text for word in words]).lstrip()


def box_of(words: list[Word]) -> Box:
    return Box(
        min(word.edges[0] for word in words),
        min(word.baseline - 0.9 * word.size for word in words),
        max(word.edges[-1] for word in words),
        max(word.baseline + 0.25 * word.size for word in words),
    )


def around(boxes: list[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))
