"""Paragraphs as their source had them, and how they get their labels and depths."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from amendments.imports.text.word_runs import after, trimmed, words_in
from amendments.redline import Paragraph, Run, Table
from amendments.redline.items import DEEPEST, Lists
from amendments.redline.labels import BULLETS, split_item

BREAK = Run("equal", "\n")
_SPACES = re.compile(r"[ \t\xa0]{2,}|\t")
_OTHER_BULLET = re.compile(r"[·●○■□‣⁃➢►]\s+")
_DASH_AND_FIGURE = re.compile(r"[-–—]\s+(?:[A-Z]{3} ?|[€$£] ?)?[.,]?\d")
_SAME_INDENT = 4  # points


class Listed(NamedTuple):
    """Which of its source's lists an item is in, and how deep in that."""

    name: str
    depth: int


@dataclass
class Passage:
    runs: list[Run] = field(default_factory=list)
    label: str = ""
    is_typed: bool = False  # its label was part of its words
    level: int | None = None  # where the source says it
    listed: Listed | None = None
    indent: float = 0  # points
    heading: int = 0  # the level of its heading style

    @property
    def with_label(self) -> list[Run]:
        return [Run("equal", f"{self.label} "), *self.runs] if self.label else self.runs


Piece = Passage | Table


def is_words(run: Run) -> bool:
    return not (run.note or run.formula or run.text == "\n")


def tidied(runs: Iterable[Run]) -> list[Run]:
    """With single spaces, none at the ends of a line, and like runs joined."""
    found: list[Run] = []
    for run in runs:
        if found and is_words(run) and is_words(found[-1]) and found[-1] == replace(run, text=found[-1].text):
            run = replace(run, text=found.pop().text + run.text)
        found.append(run)
    spaced: list[Run] = []
    for run in found:
        if is_words(run):
            text = _SPACES.sub(" ", run.text)
            if not spaced or spaced[-1].text[-1] in " \n":
                text = text.lstrip(" \xa0")
            if not text:
                continue
            run = replace(run, text=text)
        elif run.text == "\n" and spaced and is_words(spaced[-1]):
            last = spaced.pop()
            if words := last.text.rstrip():
                spaced.append(replace(last, text=words))
        spaced.append(run)
    return trimmed(spaced)


def typed_label(runs: Sequence[Run]) -> tuple[str, list[Run]]:
    """The label that these words begin with, if any, and the rest."""
    if not runs or not is_words(runs[0]) or runs[0].script:
        return "", list(runs)
    words = words_in(runs)
    if bullet := _OTHER_BULLET.match(words):
        return "-", after(runs, bullet.end())
    label, rest = split_item(words)
    if not (label and rest):
        return "", list(runs)
    return label, after(runs, len(words) - len(rest))


def find_labels(pieces: Sequence[Piece]) -> None:
    """Makes labels of those that were typed, and words of automatic ones that no list can have, like 1.2."""
    passages = [each for each in pieces if isinstance(each, Passage)]
    # "- 5 points" may be a negative figure. It is an item only beside one that cannot be.
    lines = [words_in(each.runs) for each in passages]
    dashed = [bool(re.match(r"[-–—]\s", line)) and not _DASH_AND_FIGURE.match(line) for line in lines]
    for index, passage in enumerate(passages):
        if passage.heading and _is_running_text(passage, lines[index]):
            passage.heading = 0
        if passage.label and (passage.heading or split_item(f"{passage.label} x…")[0] != passage.label):
            passage.runs, passage.label, passage.listed = tidied(passage.with_label), "", None
        elif not (passage.label or passage.heading):
            may_be_minus = _DASH_AND_FIGURE.match(lines[index]) and passage.level in (None, 0)
            if not may_be_minus or any(dashed[max(index - 1, 0) : index + 2]):
                passage.label, passage.runs = typed_label(passage.runs)
                passage.is_typed = bool(passage.label)


def _is_running_text(passage: Passage, words: str) -> bool:
    """Lawyers give heading styles to whole paragraphs and items, for the sake of their numbering."""
    is_item = (passage.label or split_item(words)[0]).endswith(")")
    return is_item or len(words) > 200 or (len(words) > 80 and words.endswith((".", ";", ":", ",")))


def as_blocks(pieces: Sequence[Piece], fresh_starts: Iterable[int] = ()) -> list[Paragraph | Table]:
    """One block for each piece. No list reaches across those at `fresh_starts`."""
    starts, depths = set(fresh_starts), _Depths()
    labels = [each.label if isinstance(each, Passage) else "" for each in pieces]
    blocks: list[Paragraph | Table] = []
    for index, piece in enumerate(pieces):
        if isinstance(piece, Table):
            blocks.append(piece)
            continue
        if index in starts or piece.heading:
            depths = _Depths()
        if piece.label:
            label = "-" if piece.label in BULLETS else piece.label
            level = depths.of_item(piece, label, next(filter(None, labels[index + 1 : index + 20]), ""))
            blocks.append(Paragraph("equal", level, (Run("equal", label),), tuple(piece.runs)))
        else:
            runs = [replace(run, bold=True) if is_words(run) else run for run in piece.runs]
            blocks.append(
                Paragraph("equal", depths.of_text(piece), (), tuple(runs if piece.heading else piece.runs))
            )
    return blocks


class _Depths:
    """Word users begin a new list for each depth as often as not, so labels decide between two lists."""

    def __init__(self) -> None:
        self._lists = Lists()
        self._open: dict[int, Passage] = {}  # by level, the latest item

    def of_item(self, item: Passage, label: str, following: str) -> int:
        given = item.level or self._in_its_list(item, label)
        level, _count = self._lists.enter(0, label, given and min(given, DEEPEST), following)
        self._close_below(level)
        self._open[level] = item
        return level

    def of_text(self, passage: Passage) -> int:
        level = passage.level
        if level is None and passage.indent:
            reached = [
                at for at, item in self._open.items() if 0 < item.indent <= passage.indent + _SAME_INDENT
            ]
            level = max(reached, default=None)
        if level is None:
            ends_list = not passage.indent and not any(item.is_typed for item in self._open.values())
            level = 0 if ends_list else self._lists.continuing_level()
        self._close_below(level)
        return min(level, DEEPEST)

    def _in_its_list(self, item: Passage, label: str) -> int | None:
        """Typed bullets have only their indents to go by."""
        is_typed_bullet = item.is_typed and label == "-"
        for level, other in sorted(self._open.items(), reverse=True):
            if is_typed_bullet and other.label not in BULLETS:
                break
            if item.listed and other.listed and other.listed.name == item.listed.name:
                if other.listed.depth <= item.listed.depth:
                    return level + (other.listed.depth < item.listed.depth)
            elif is_typed_bullet and other.indent <= item.indent:
                return level + (other.indent < item.indent)
        return None

    def _close_below(self, level: int) -> None:
        self._lists.close_below(level)
        self._open = {at: item for at, item in self._open.items() if at <= level}


def as_lines(pieces: Iterable[Piece]) -> tuple[Run, ...]:
    """For a cell or a footnote, which has lines but no lists or tables."""
    runs: list[Run] = []
    for piece in pieces:
        if isinstance(piece, Passage):
            runs += [*piece.with_label, BREAK]
            continue
        for row in piece.rows:
            cells = [cell for cell, join in zip(row.cells, row.all_joins, strict=True) if join != "left"]
            for index, cell in enumerate(cells):
                runs += [Run("equal", " | "), *cell] if index else cell
            runs.append(BREAK)
    return tuple(tidied(runs))
