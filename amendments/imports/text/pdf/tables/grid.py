"""A table as it stands on its pages: rows of cells, which hold words."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Word
from amendments.redline.blocks import Join
from amendments.redlining.omissions import is_omission

GAPS = ("[...]", "[…]", "(...)", "(…)")  # a row that stands for rows left out

_MONOSPACED = re.compile("courier|mono(?!type)|consol|typewriter", re.IGNORECASE)

TextLine = list[Word]  # from left to right


def reads_as_gap(words: list[Word]) -> bool:
    text = "".join(word.text for word in words)
    return text in GAPS or is_omission(text)


@dataclass(slots=True)
class Cell:
    words: list[Word] = field(default_factory=list)
    join: Join = ""
    left: float = 0
    right: float = 0
    carried: list["Cell"] = field(default_factory=list)  # what goes on of it on later pages
    page: int = 0  # of such a part

    @property
    def text(self) -> str:
        return " ".join(text_of(line) for line in lines_of(self.words))


@dataclass(slots=True)
class TableRow:
    cells: list[Cell]
    page: int
    box: Box
    shade: int | None = None
    doubt: str = ""

    @property
    def words(self) -> list[Word]:
        return [word for cell in self.cells for part in (cell, *cell.carried) for word in part.words]

    @property
    def is_gap(self) -> bool:
        return reads_as_gap(self.words)

    @property
    def is_bold(self) -> bool:
        return bool(self.words) and all(word.bold for word in self.words)


@dataclass
class Table:
    page: int
    box: Box  # on that page
    edges: list[float] = field(default_factory=list)  # where each column begins, and where the last ends
    rows: list[TableRow] = field(default_factory=list)
    is_frame: bool = False  # a box around ordinary text, which has no rows
    is_loose: bool = False  # its columns were taken from the text, not from anything drawn
    last_page: int = 0  # once it goes on over pages
    doubt: str = ""
    repeated: list[TableRow] = field(default_factory=list)  # its header, as later pages print it again

    @property
    def words(self) -> list[Word]:
        return [word for row in (*self.rows, *self.repeated) for word in row.words]


def middle(word: Word) -> float:
    return word.baseline - 0.3 * word.size


def centre(word: Word) -> float:
    return (word.edges[0] + word.edges[-1]) / 2


def words_in(box: Box, words: list[Word]) -> list[Word]:
    left, top, right, bottom = box
    return [word for word in words if top <= middle(word) <= bottom and left <= centre(word) <= right]


def lines_of(words: list[Word]) -> list[TextLine]:
    """From top to bottom. Raised and lowered words stay in their line."""
    if len(words) < 2:
        return [words] if words else []
    lines: list[TextLine] = []
    largest = words[0]
    for word in sorted(words, key=lambda word: word.baseline):
        if lines and word.baseline - largest.baseline <= 0.55 * max(word.size, largest.size):
            lines[-1].append(word)
            if word.size > largest.size:
                largest = word
        else:
            lines.append([word])
            largest = word
    for line in lines:
        line.sort(key=lambda word: word.edges[0])
    return lines


def size_of(line: TextLine) -> float:
    return max(word.size for word in line)


def baseline_of(line: TextLine) -> float:
    return max(line, key=lambda word: word.size).baseline


def text_of(line: TextLine) -> str:
    return line[0].text + "".join(" " * word.after_space + word.text for word in line[1:])


def phrases_of(line: TextLine, gap: float) -> list[TextLine]:
    """The line, parted where words stand more than `gap` sizes of their type apart."""
    if _MONOSPACED.search(line[0].font):  # its spaces are twice as wide
        gap += 0.35
    phrases, widest = [[line[0]]], gap * size_of(line)
    for before, word in pairwise(line):
        if word.edges[0] - before.edges[-1] > widest:
            phrases.append([])
        phrases[-1].append(word)
    return phrases
