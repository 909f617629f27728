"""Text with its styles, formulas and footnote marks, and its comparison as runs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from .blocks import Mark, Run, Runs
from .data_signs import sign_for
from .inline import FORMULA, PLAIN, Look, has_signs, pieces
from .lookalikes import is_usual, letters, usual
from .tokens import NOTE_MARK, TOKEN
from .words import Change, joined, word_changes

_NOTE = re.compile(NOTE_MARK)
_BREAK = re.compile("(\n)")


class _Seen(NamedTuple):
    """A text in its usual spelling. `starts` has each character's offset in the text itself, then its end."""

    text: str
    looks: Sequence[Look]
    starts: Sequence[int]


@dataclass(frozen=True)
class Styled:
    """Text without its signs. `weights` has a 1 per bold character; None means data, with no markup."""

    text: str
    weights: bytes | None = None
    looks: tuple[Look, ...] = ()  # of each character; empty if there is nothing but `weights` to say

    @classmethod
    def read(cls, source: str) -> "Styled":
        if not has_signs(source):
            return cls(source, bytes(len(source)))
        found = pieces(source)
        looks: list[Look] = []
        for piece in found:
            looks += [piece.look] * len(piece.text)
        text = "".join(piece.text for piece in found)
        return cls(text, bytes(look.bold for look in looks), tuple(looks))

    def runs(self, op: Mark, start: int = 0, end: int | None = None) -> Runs:
        text = self.text[start:end]
        if self._is_plain:
            return (Run(op, text),) if text else ()
        runs: list[Run] = []
        for look, group in groupby(self._looks[start:end]):
            size = len(list(group))
            runs += _runs_in(op, text[:size], look)
            text = text[size:]
        return tuple(runs)

    def looks_like(self, other: "Styled") -> bool:
        if self == other:
            return True
        return usual(self.text) == usual(other.text) and self._seen.looks == other._seen.looks

    @property
    def _is_plain(self) -> bool:
        return self.weights is None or not (self.looks or 1 in self.weights or "[^" in self.text)

    @cached_property
    def _looks(self) -> tuple[Look, ...]:
        if self.looks:
            return self.looks
        if self._is_plain:
            return (PLAIN,) * len(self.text)
        looks = [Look(bold=bool(weight)) for weight in self.weights or b""]
        for mark in _NOTE.finditer(self.text):
            looks[mark.start() : mark.end()] = [looks[mark.start()]._replace(note=True)] * len(mark[0])
        return tuple(looks)

    @property
    def _compared_looks(self) -> tuple[Look, ...]:
        """Words are the same words whether they are typed or come from the data."""
        if not any(look.data for look in self.looks):
            return self._looks
        pairs = zip(self.text, self.looks, strict=True)
        return tuple(look if letter == FORMULA else look._replace(data="") for letter, look in pairs)

    @cached_property
    def _seen(self) -> _Seen:
        compared = self._compared_looks
        if is_usual(self.text):
            return _Seen(self.text, compared, range(len(self.text) + 1))
        text, starts = [], []
        for letter in letters(self.text):
            text.append(letter.usual)
            starts += [letter.start] * len(letter.usual)
        looks = tuple(compared[start] for start in starts)
        # What cannot be seen goes with the letter before it, or at the start with the first.
        return _Seen("".join(text), looks, [0, *starts[1:], len(self.text)])


def _runs_in(op: Mark, text: str, look: Look) -> list[Run]:
    if look.formula:
        texts = [look.formula] * len(text)
    elif look.data and text.startswith(FORMULA):
        texts = [sign_for(look.data)] * len(text)
    elif look.note:
        texts = [mark[2:-1] for mark in _NOTE.findall(text)]
    else:
        texts = [part for part in _BREAK.split(text) if part]
    return [
        Run(
            op,
            each,
            look.bold,
            look.note,
            italic=look.italic,
            script=look.script,
            formula=bool(look.formula),
            link=look.link,
            data=look.data,
        )
        for each in texts
    ]


def replace_runs(old: Styled, new: Styled) -> Runs:
    """All or nothing, as for a label or a code."""
    return new.runs("equal") if old.looks_like(new) else old.runs("delete") + new.runs("insert")


def compare_runs(old: Styled, new: Styled) -> Runs:
    """Spellings that look alike are not marked, and show as in the new text."""
    if old.looks_like(new):
        return new.runs("equal")
    before, after = old._seen, new._seen
    if not (before.text and after.text):
        return replace_runs(old, new)
    changes = word_changes(before.text, after.text)
    changes = joined(before.text, sorted(changes + _restyled(before, after, changes)))
    runs: list[Run] = []
    position = 0
    for start, end, new_start, new_end in changes:
        runs += new.runs("equal", position, after.starts[new_start])
        runs += old.runs("delete", before.starts[start], before.starts[end])
        runs += new.runs("insert", after.starts[new_start], after.starts[new_end])
        position = after.starts[new_end]
    return (*runs, *new.runs("equal", position))


def _restyled(old: _Seen, new: _Seen, changes: list[Change]) -> list[Change]:
    """The words and spaces that stayed but changed their style, and the formulas that differ."""
    found: list[Change] = []
    start = new_start = 0
    for change in [*changes, Change(len(old.text), 0, len(new.text), 0)]:
        if old.looks[start : change.start] != new.looks[new_start : change.new_start]:
            for part in TOKEN.split(old.text[start : change.start]):
                end, new_end = start + len(part), new_start + len(part)
                if old.looks[start:end] != new.looks[new_start:new_end]:
                    found.append(Change(start, end, new_start, new_end))
                start, new_start = end, new_end
        start, new_start = change.end, change.new_end
    return found
