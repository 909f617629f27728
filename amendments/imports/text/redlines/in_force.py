"""The stored text that a redline is laid over. A place in it is the count of the keys before it."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from amendments.imports.text.redlines.letters import (
    LABEL,
    PARAGRAPH,
    ROW,
    TABLE,
    Letter,
    Medium,
    Passage,
    Start,
    letters_in,
    words_in,
)
from amendments.imports.text.redlines.passages import split_notes
from amendments.redline.blocks import is_footnote


class StoredLine(NamedTuple):
    place: int
    start: Start
    label: str
    parent: int  # the place of the item that it stands in, or -1
    is_data: bool  # a row of a table from the data


class InForce:
    """Without its footnotes."""

    def __init__(self, passage: Passage, medium: Medium) -> None:
        self.letters = letters = letters_in(split_notes(passage)[0], medium)
        self.key = "".join(letter.key for letter in letters)
        # By place, the index of its letter.
        self.at = [*(index for index, letter in enumerate(letters) if letter.key), len(letters)]
        self.lines: list[StoredLine] = []
        self.word_starts: set[int] = set()
        self._read_lines()
        self.note_places = _note_places(passage, medium)
        self.line_starts = {0, len(self.key), *(line.place for line in self.lines)}
        self._places = [line.place for line in self.lines]
        self._items = [line.place for line in self.lines if line.label]
        self._no_rows = [line.place for line in self.lines if line.start.kind != ROW]

    def _read_lines(self) -> None:
        place = 0
        items: list[StoredLine] = []  # those still open
        for word in words_in(self.letters):
            self.word_starts.add(place)
            if word.key and (start := word.start):
                label = word.text if word.role == LABEL else ""
                if start.kind == PARAGRAPH:
                    deepest = start.level - bool(label)
                    items = [item for item in items if item.start.level <= deepest]
                is_data = start.kind == TABLE and bool(word.letters[0].run.data)
                if start.kind == ROW:
                    is_data = self.lines[-1].is_data
                self.lines.append(StoredLine(place, start, label, items[-1].place if items else -1, is_data))
                if label:
                    items.append(self.lines[-1])
            place += len(word.key)

    def index_of_line(self, place: int) -> int:
        return bisect_right(self._places, place) - 1

    def line_at(self, place: int) -> StoredLine | None:
        index = self.index_of_line(place)
        return self.lines[index] if index >= 0 else None

    def begins_an_item(self, start: int, end: int) -> bool:
        return bisect_left(self._items, start) < bisect_left(self._items, end)

    def has_only_rows(self, start: int, end: int) -> bool:
        return bisect_left(self._no_rows, start) == bisect_left(self._no_rows, end)

    def ends_a_sentence(self, place: int) -> bool:
        return place in self.line_starts or (place in self.word_starts and self.key[place - 1] in ".:;!?")

    def lead(self, place: int) -> list[Letter]:
        """What stands before the key at this place, and has no key itself."""
        return self.letters[self.lead_start(place) : self.at[place]]

    def lead_start(self, place: int) -> int:
        return self.at[place - 1] + 1 if place else 0

    def between(self, start: int, end: int) -> list[Letter]:
        """From one key to the one before `end`."""
        return self.letters[self.at[start] : self.lead_start(end)]


def _note_places(passage: Passage, medium: Medium) -> set[int]:
    """Where a footnote is defined. A "[...]" there may stand for it alone."""
    places: set[int] = set()
    if not any(map(is_footnote, passage.blocks)):
        return places
    place = _size(Passage(passage.heading, []), medium)
    for block in passage.blocks:
        if is_footnote(block):
            places.add(place)
        else:
            place += _size(Passage("", [block]), medium)
    return places


def _size(passage: Passage, medium: Medium) -> int:
    return sum(bool(letter.key) for letter in letters_in(passage, medium))
