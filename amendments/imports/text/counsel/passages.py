"""Finding the same words in a Word file and in a provision, which spell labels, data and notes apart."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from amendments.redline import Paragraph, Row, Run, read_blocks
from amendments.redline.alignment import common_stretches
from amendments.redline.data_signs import is_table
from amendments.redline.filling import Data
from amendments.redline.tokens import LETTER
from amendments.redline.wording import Span, lines_in, read_wording, run_text

_TOKEN = re.compile(r"\w+|\S")
_CONTEXT = 3  # tokens in a row; fewer may well be alike by chance


@dataclass
class Printed:
    """Some of a text as Word shows it, and where each character stands in the text's wording."""

    text: str = ""
    positions: list[int | None] = field(default_factory=list)  # None for spacing and labels

    def add(self, words: str, position: int | None = None) -> None:
        self.text += words
        self.positions += [position if LETTER.match(letter) else None for letter in words]

    def in_wording(self, span: Span) -> Span | None:
        found = [each for each in self.positions[span.start : span.end] if each is not None]
        if not found:  # a label, which stands for its paragraph
            end = self.text.find("\n", span.end)
            found = [each for each in self.positions[span.end : end] if each is not None]
        return Span(found[0], found[-1] + 1) if found else None

    def from_wording(self, span: Span) -> Span | None:
        found = []
        for index, position in enumerate(self.positions):
            if position is not None and span.start <= position < span.end:
                found.append(index)
        return Span(found[0], found[-1] + 1) if found else None


def printed_heading(heading: str) -> Printed:
    return Printed(
        f"{heading}\n", [n if LETTER.match(each) else None for n, each in enumerate(f"{heading}\n")]
    )


def printed_lines(body: str, data: Data) -> list[tuple[Printed, bool]]:
    """Each paragraph and row with its data filled in, and whether it is a footnote."""
    letters = (match.start() for match in LETTER.finditer(read_wording(body).text))
    found = []
    for line in lines_in(read_blocks(body)):
        printed, is_note = Printed(), isinstance(line, Paragraph) and line.footnote
        if isinstance(line, Paragraph):
            printed.add("".join(map(run_text, line.label)) + " ")
        for runs in line.cells if isinstance(line, Row) else [line.runs]:
            for run in runs:
                _add_run(printed, run, letters, data)
            printed.add("\n")
        found.append((printed, is_note))
    return found


def joined(lines: list[Printed]) -> Printed:
    return Printed("".join(each.text for each in lines), [n for each in lines for n in each.positions])


def carried(text: str, span: Span, other: str) -> Span | None:
    """Where these words of a text stand in another. None unless at least half of them are there."""
    found = []
    for start, end, shift in _common_tokens(text, other):
        if start < span.end and span.start < end:
            found.append(Span(max(start, span.start) + shift, min(end, span.end) + shift))
    wanted = len("".join(text[span.start : span.end].split()))
    if not found or 2 * sum(end - start for start, end in found) < wanted:
        return None
    return Span(found[0].start, found[-1].end)


@lru_cache(8)
def _common_tokens(text: str, other: str) -> list[tuple[int, int, int]]:
    """Each word or sign that both have: its start and end, and how much later it stands in the other."""
    ours, theirs = list(_TOKEN.finditer(text)), list(_TOKEN.finditer(other))
    stretches = common_stretches([each[0] for each in ours], [each[0] for each in theirs])
    # Between texts that are much alike, no likeness is chance.
    are_alike = 2 * sum(size for _start, _other, size in stretches) >= min(len(ours), len(theirs))
    found = []
    for start, other_start, size in stretches:
        if size >= _CONTEXT or are_alike:
            for one, twin in zip(ours[start : start + size], theirs[other_start:], strict=False):
                found.append((one.start(), one.end(), twin.start() - one.start()))
    return found


def _add_run(printed: Printed, run: Run, letters: Iterator[int], data: Data) -> None:
    if not run.data:
        text = run_text(run)
        printed.text += text
        printed.positions += [next(letters) if LETTER.match(letter) else None for letter in text]
    elif is_table(run.data):
        grid = data.grid(run.data)
        rows = [grid.headings, *grid.rows.values()] if grid else []
        printed.add("\n".join(cell for row in rows for cell in row), next(letters))
    else:
        printed.add(data.words(run.data), next(letters))
