"""A text as the words that a reader can select: its paragraphs and rows, without labels, styles and notes."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from .blocks import Block, Paragraph, Row, Run, Table
from .comparing import read_blocks
from .inline import FORMULA
from .lookalikes import usual
from .tokens import LETTER as LETTER

CELL = "\x1f"  # between the cells of a row
BREAK = "\u2028"  # a new line within a paragraph or cell


class Span(NamedTuple):
    start: int
    end: int


@dataclass(frozen=True)
class Line:
    """A paragraph or a table row that has words."""

    start: int  # in the wording's text
    text: str
    is_row: bool = False

    @property
    def span(self) -> Span:
        return Span(self.start, self.start + len(self.text))

    @cached_property
    def letters(self) -> str:
        return letters_of(self.text)


@dataclass(frozen=True)
class Wording:
    text: str
    lines: tuple[Line, ...]

    def words(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def quote(self, span: Span) -> str:
        """The words as one line, for people to read."""
        words = self.words(span).strip().replace(CELL, " | ").replace(FORMULA, "[…]")
        return re.sub(r"[ \t\n\u2028]+", " ", words)

    def line_at(self, position: int) -> int:
        return bisect_right(self.lines, position, key=lambda line: line.start) - 1

    def parts(self, span: Span) -> Iterator[tuple[int, Span]]:
        """The number of each line that the span touches, and what it covers of that line."""
        for number in range(self.line_at(span.start), self.line_at(span.end - 1) + 1):
            line = self.lines[number].span
            yield number, Span(max(span.start, line.start), min(span.end, line.end))

    def position(self, number: int, letters: str, offset: int) -> int | None:
        """Where a letter stands that a page showed in the line of this number, if that is still there."""
        alike = [line for line in self.lines if usual(line.letters) == usual(letters)]
        if 0 <= number < len(self.lines) and self.lines[number] in alike:
            alike = [self.lines[number]]
        if len(alike) != 1 or not 0 <= offset < len(letters):
            return None
        # Beside struck words, a page shows the new spelling of what only looks the same.
        wanted = len(usual(letters[:offset]))
        for letter in LETTER.finditer(alike[0].text):
            wanted -= len(usual(letter[0]))
            if wanted < 0:
                return alike[0].start + letter.start()
        return None

    def reads(self, span: Span, letters: str) -> bool:
        return bool(letters) and usual(letters_of(self.words(span))) == usual(letters)

    def find(self, words: str) -> list[Span]:
        """Every place where these words stand, however they are spaced."""
        if not words.strip():
            return []
        pattern = r"\s+".join(map(re.escape, words.split()))
        return [Span(*match.span()) for match in re.finditer(pattern, self.text)]


@lru_cache(maxsize=500)
def read_wording(source: str, *, signs: bool = True) -> Wording:
    """Without `signs` it is plain text, such as a heading."""
    found = [(source.replace("\n", BREAK), False)]
    if signs:
        found = [(text_of(each), isinstance(each, Row)) for each in lines_in(read_blocks(source))]
    lines, start = [], 0
    for text, is_row in found:
        if LETTER.search(text):
            lines.append(Line(start, text, is_row))
            start += len(text) + 1
    return Wording("\n".join(line.text for line in lines), tuple(lines))


def letters_of(text: str) -> str:
    return "".join(LETTER.findall(text))


def lines_in(blocks: Iterable[Block]) -> Iterator[Paragraph | Row]:
    for block in blocks:
        if isinstance(block, Table) and block.data:  # one line with one letter, whatever the data holds
            yield Paragraph(block.op, 0, (), (Run("equal", "", data=block.data),))
        elif isinstance(block, Table):
            yield from block.rows
        elif isinstance(block, Paragraph):
            yield block


def text_of(line: Paragraph | Row) -> str:
    cells = line.cells if isinstance(line, Row) else [line.runs]
    return CELL.join("".join(map(run_text, runs)) for runs in cells)


def run_text(run: Run) -> str:
    if run.note:
        return ""
    return FORMULA if run.formula or run.data else run.text.replace("\n", BREAK)


def count_with_words(lines: Iterable[Paragraph | Row]) -> int:
    return sum(1 for line in lines if LETTER.search(text_of(line)))
