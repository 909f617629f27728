"""Shows where a redline's "before" and the text in force part."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from amendments.imports.text.redlines.fitting import Strictness, candidates
from amendments.imports.text.redlines.in_force import InForce
from amendments.imports.text.redlines.letters import Word, as_lines, words_in
from amendments.imports.text.redlines.stretches import Stretch
from amendments.redline import Block, compare_blocks, elide
from amendments.redline.alignment import common_stretches, pair_up
from amendments.redline.writing import all_as_typed

_AROUND = 3  # words before and after a difference
_MOST = 12  # words of the difference itself


@dataclass
class Mismatch:
    message: str
    in_force: list[str]
    in_file: list[str]

    @property
    def blocks(self) -> list[Block]:
        """What only the text in force has is struck, and what only the file has is inserted."""
        return elide(
            compare_blocks(*(all_as_typed("\n".join(each)) for each in (self.in_force, self.in_file)))
        )


def mismatch_of(stretches: Sequence[Stretch], text: InForce) -> Mismatch:
    stored = _lines(words_in(text.letters)[:-1])
    failing = [n for n in range(len(stretches)) if not candidates(stretches, n, text, Strictness.LOOSE)]
    mismatch = Mismatch(
        _("The passages of the file do not stand in that order in the text in force."), [], []
    )
    if not failing:
        mismatch.in_force = as_lines(text.letters)
        for stretch in stretches:
            mismatch.in_file += _printed(stretch.before)
    for index in failing:
        words = stretches[index].before[:-1]
        nearest = _nearest(_lines(words), stored, is_first=index == 0, is_last=index == len(stretches) - 1)
        if index == failing[0]:
            mismatch.message = _message(words, nearest, stretches[index].before[-1])
        mismatch.in_force += _printed(nearest)
        mismatch.in_file += _printed(words)
    return mismatch


def _printed(words: Sequence[Word]) -> list[str]:
    return as_lines([letter for word in words for letter in (*word.lead, *word.letters)])


def _lines(words: Sequence[Word]) -> list[list[Word]]:
    lines: list[list[Word]] = []
    for word in words:
        if word.start or not lines:
            lines.append([])
        lines[-1].append(word)
    return lines


def _nearest(
    lines: list[list[Word]], stored: list[list[Word]], *, is_first: bool, is_last: bool
) -> list[Word]:
    """The words of the lines in force that these seem to be about."""
    theirs, ours = ([" ".join(word.key for word in line) for line in each] for each in (lines, stored))
    pairs = pair_up(theirs, ours)
    if not pairs:  # an item is still known by its label, and part of a paragraph by the words that it shares
        wanted = {word.key for word in lines[0]} if lines else set()
        scores = [len(wanted.intersection(word.key for word in line)) for line in stored]
        pairs = [(0, scores.index(max(scores)))] if scores else [(0, 0)]
    start = 0 if is_first else max(pairs[0][1] - pairs[0][0], 0)
    end = len(stored) if is_last else pairs[-1][1] + len(lines) - pairs[-1][0]
    return [word for line in stored[start:end] for word in line]


def _message(words: list[Word], stored: list[Word], closing: Word) -> str:
    common = common_stretches([word.key for word in words], [word.key for word in stored])
    i = j = 0
    if common and words and not words[0].start and not common[0].old:  # it begins within a paragraph
        j = common[0].new
    for next_i, next_j, size in [*common, (len(words), len(stored), 0)]:
        is_left_out = i == len(words) and closing.letters and not closing.start
        if _key(words[i:next_i]) != _key(stored[j:next_j]) and not is_left_out:
            quoted = {"file": _quoted(words, i, next_i), "stored": _quoted(stored, j, next_j)}
            if not stored:
                return (
                    _("The file has “%(file)s” as the text before, but there is no text in force.") % quoted
                )
            if not words:
                return _("The file has no text before, but the text in force has “%(stored)s”.") % quoted
            return _("The file has “%(file)s” where the text in force has “%(stored)s”.") % quoted
        i, j = next_i + size, next_j + size
    return _("The text before is not the text in force.")


def _key(words: Sequence[Word]) -> str:
    return "".join(word.key for word in words)


def _quoted(words: list[Word], start: int, end: int) -> str:
    first = max(start - _AROUND, 0)
    if start < end:  # not the end of the line before
        first = max([first, *(index for index in range(first, start + 1) if words[index].start)])
    return " ".join(_printed(words[first : min(end, start + _MOST) + _AROUND]))
