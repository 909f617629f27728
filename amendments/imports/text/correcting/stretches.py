"""The paragraphs of a row, which can be cut between two words and put together again."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypedDict

from amendments.redline import Paragraph, Run
from amendments.redline.blocks import Runs
from amendments.redline.items import split_depth, split_row
from amendments.redline.labels import split_item
from amendments.redline.styled import Styled
from amendments.redline.tokens import NOTE_MARK
from amendments.redline.writing import write_line, write_runs

HEADING, NUMBER = -1, -2  # the `nth` of what a row's heading and number become as text
_FOOTNOTE = re.compile(rf"({NOTE_MARK}):")
_ANCHOR = 3  # words


class Cut(TypedDict):
    """A place between two words. Those around it find it on the other side of a redline too."""

    place: int
    nth: int
    word: int
    before: list[str]
    after: list[str]


@dataclass(frozen=True)
class Stretch:
    """A paragraph, table row or footnote, or a part of a paragraph. Without text it is a "[...]"."""

    text: str  # as rule text
    place: int = 0  # the file's line in which the paragraph begins
    nth: int = 0  # among the paragraphs that begin there
    first: int = 0  # how many of the paragraph's words come before it
    runs_on: bool = False  # the next stretch goes on in the same paragraph

    @property
    def footnote(self) -> str:
        """Its mark, if it is one."""
        match = _FOOTNOTE.match(self.text)
        return match[1] if match else ""

    @property
    def is_row(self) -> bool:
        return split_row(self.text.strip()) is not None

    @property
    def is_paragraph(self) -> bool:
        return not (self.footnote or self.is_row) and bool(self.words)

    @property
    def label(self) -> str:
        return split_item(split_depth(self.text)[1])[0]

    @cached_property
    def _styled(self) -> Styled:
        return Styled.read(split_depth(self.text)[1])

    @cached_property
    def _spans(self) -> list[tuple[int, int]]:
        return [word.span() for word in re.finditer(r"\S+", self._styled.text)]

    @cached_property
    def words(self) -> list[str]:
        return [self._styled.text[start:end] for start, end in self._spans]

    def runs(self, start: int, end: int) -> Runs:
        """Of the words from `start` up to `end`."""
        return self._styled.runs("equal", self._spans[start][0], self._spans[end - 1][1])

    def plain_words(self) -> int:
        """How many of its first words a heading can hold, which has no footnote, link, formula or script."""
        if not self.is_paragraph:
            return 0
        for count in range(len(self.words)):
            if any(run.is_whole or run.link or run.script for run in self.runs(count, count + 1)):
                return count
        return len(self.words)

    def part(self, start: int, end: int | None = None) -> list["Stretch"]:
        """Its words from `start` up to `end`, in their styles. Nothing if there are none."""
        end = len(self.words) if end is None else end
        if (start, end) == (0, len(self.words)):
            return [self]
        if start >= end:
            return []
        text = _written(self.runs(start, end), may_have_label=start > 0 or bool(self.label))
        if start == 0:
            text = _at_depth_of(self, text)
        runs_on = self.runs_on and end == len(self.words)
        return [replace(self, text=text, first=self.first + start, runs_on=runs_on)]

    def cut_before(self, word: int) -> Cut:
        before, after = self.words[max(0, word - _ANCHOR) : word], self.words[word : word + _ANCHOR]
        return Cut(place=self.place, nth=self.nth, word=self.first + word, before=before, after=after)

    def find(self, cut: Cut) -> int | None:
        """How many of its words come before the cut, if that lies in it."""
        if (cut["place"], cut["nth"]) != (self.place, self.nth) or not self.text:
            return None
        words, before, after = self.words, cut["before"], cut["after"]
        if not before:
            return 0
        if not self.is_paragraph:
            return None
        expected = cut["word"] - self.first
        fitting = []
        for count in range(1, len(words) + 1):
            fits_before = words[max(0, count - len(before)) : count] == before
            fits_after = words[count : count + len(after)] == after if after else count == len(words)
            if fits_before and count == expected:
                return count
            if fits_before or fits_after:
                fitting.append(
                    (not (fits_before and fits_after), not fits_after, abs(count - expected), count)
                )
        return min(fitting)[-1] if fitting else None


def put_together(stretches: list[Stretch]) -> list[Stretch]:
    """Whole paragraphs, and the footnotes last."""
    whole: list[Stretch] = []
    for stretch in sorted(stretches, key=lambda each: bool(each.footnote)):
        if whole and whole[-1].runs_on and stretch.is_paragraph:
            last = whole.pop()
            first, second = last.runs(0, len(last.words)), stretch.runs(0, len(stretch.words))
            bold, italic = first[-1].bold and second[0].bold, first[-1].italic and second[0].italic
            runs = (*first, Run("equal", " ", bold, italic=italic), *second)
            text = _at_depth_of(last, _written(runs, may_have_label=True))
            whole.append(replace(last, text=text, runs_on=stretch.runs_on))
        else:
            whole.append(stretch)
    return whole


def _written(runs: Runs, *, may_have_label: bool) -> str:
    text = write_runs(runs)
    if may_have_label and split_item(text)[0]:
        return text
    return write_line(Paragraph("equal", 0, (), runs))


def _at_depth_of(stretch: Stretch, text: str) -> str:
    depth = split_depth(stretch.text)[0]
    return text if depth is None else f"{{>{depth}}} {text}"
