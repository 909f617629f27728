"""Where in the text in force each stretch of an excerpt can stand."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

from amendments.imports.text.redlines.in_force import InForce, StoredLine
from amendments.imports.text.redlines.letters import GAP, HEADING, LABEL, PARAGRAPH, ROW, TABLE, Word
from amendments.imports.text.redlines.stretches import Stretch
from amendments.redline.labels import Count, counts


class Strictness(IntEnum):
    """How "[...]" is read. The strictest reading that fits is the one that holds."""

    LOOSE = 0  # it may stand for nothing, or for the other sentences of a paragraph
    WHOLE_LINES = 1  # on a line of its own, it stands for one or more whole lines
    UNDER_PARENTS = 2  # and an item stands in the paragraph that the file shows above it


class Place(NamedTuple):
    start: int
    end: int
    parent: int = -1  # where the item that it stands in begins


def places_of(stretches: Sequence[Stretch], text: InForce, chosen: Mapping[int, int]) -> list[list[Place]]:
    """For each stretch, the places that leave room for all the others. Nothing if they do not fit.

    `chosen` gives the start of some, by their index.
    """
    for strictness in sorted(Strictness, reverse=True):
        found = []
        for index in range(len(stretches)):
            places = candidates(stretches, index, text, strictness)
            found.append([each for each in places if each.start == chosen.get(index, each.start)])
        if all(found) and _narrow(found, stretches, text, strictness):
            return found
    return []


def candidates(
    stretches: Sequence[Stretch], index: int, text: InForce, strictness: Strictness
) -> list[Place]:
    """Its places, whatever the other stretches need."""
    stretch, size = stretches[index], len(stretches[index].key)
    if index == 0 or index == len(stretches) - 1:
        start = 0 if index == 0 else len(text.key) - size
        starts = [start] if start >= 0 and text.key.startswith(stretch.key, start) else []
        if len(stretches) == 1 and size != len(text.key):
            return []
    elif size:
        starts = list(_occurrences(text.key, stretch.key))
    else:
        return _openings(stretches, index, text)
    found = []
    for start in starts:
        fits = _is_edge(text, start, stretch.before[0], strictness)
        if fits and _is_edge(text, start + size, stretch.before[-1], strictness):
            line = text.line_at(start)
            found.append(Place(start, start + size, line.parent if line and size else -1))
    return found


def _occurrences(text: str, words: str) -> Iterator[int]:
    start = -1
    while (start := text.find(words, start + 1)) >= 0:
        yield start


def _is_edge(text: InForce, place: int, word: Word, strictness: Strictness) -> bool:
    """Whether the file's word can begin here."""
    if not word.start:
        return place in text.word_starts
    return place in text.line_starts if strictness else text.ends_a_sentence(place)


def _narrow(
    found: list[list[Place]], stretches: Sequence[Stretch], text: InForce, strictness: Strictness
) -> bool:
    """Strikes out the places that have no neighbour before or after them. Returns whether any are left."""

    def may_follow(index: int, earlier: Place, later: Place) -> bool:
        stretch = stretches[index]
        if stretch.follows_words and text.begins_an_item(earlier.end, later.start):
            return False
        if stretch.follows_rows and not stretch.key and not stretch.is_empty and earlier.end == later.start:
            return False  # no row is left out here, so these may be a table of their own
        if not strictness or stretch.is_empty:  # a last "[...]" may stand for the provisions that follow
            return True
        if earlier.end == later.start:
            return later.start in text.note_places
        if stretch.follows_rows and not text.has_only_rows(earlier.end, later.start):
            return False
        shows_an_item = any(word.role == LABEL for word in stretches[index - 1].before)
        return not (strictness == Strictness.UNDER_PARENTS and shows_an_item and later.parent >= earlier.end)

    for index in range(1, len(found)):
        others, kept = found[index - 1], []
        for place in found[index]:
            nearest = bisect_right(others, place.start, key=lambda each: each.end)
            if any(may_follow(index, others[n], place) for n in reversed(range(nearest))):
                kept.append(place)
        found[index] = kept
    for index in reversed(range(1, len(found))):
        others, kept = found[index], []
        for place in found[index - 1]:
            nearest = bisect_left(others, place.end, key=lambda each: each.start)
            if any(may_follow(index, place, others[n]) for n in range(nearest, len(others))):
                kept.append(place)
        found[index - 1] = kept
    return all(found)


def _openings(stretches: Sequence[Stretch], index: int, text: InForce) -> list[Place]:
    """Where words can go that are inserted between two "[...]", with no word in force beside them."""
    first, closing = stretches[index].after[0], stretches[index].after[-1]
    end = len(text.key)
    if not first.start:
        starts = text.line_starts if closing.role != GAP or closing.start else text.word_starts
        return [Place(start, start) for start in sorted(starts)]
    found = []
    for line, following in zip([None, *text.lines], [*text.lines, None], strict=True):
        if first.start.kind == ROW:
            fits = bool(line and line.start.kind in (TABLE, ROW))
        else:
            fits = not (following and following.start.kind in (ROW, HEADING))
        if fits:
            start = following.place if following else end
            found.append(Place(start, start))
    if first.role == LABEL:
        return _by_label(first.text, _shifts(stretches[:index], first.text), text) or found
    return found


def _by_label(label: str, shifts: set[int], text: InForce) -> list[Place]:
    """An item goes behind the one that its label follows, and behind all that stands in that one."""
    found = []
    for index, line in enumerate(text.lines):
        if line.label and _follows(label, line.label, shifts):
            later = next((each for each in text.lines[index + 1 :] if not _stands_in(each, line)), None)
            if later and later.parent == line.parent and later.label and _follows(label, later.label, {0}):
                continue  # (3) goes behind (2a)
            start = later.place if later else len(text.key)
            found.append(Place(start, start, line.parent))
    return sorted(set(found))


def _stands_in(line: StoredLine, item: StoredLine) -> bool:
    return line.start.kind != PARAGRAPH or line.start.level >= item.start.level + bool(line.label)


def _follows(label: str, previous: str, shifts: set[int]) -> bool:
    for count in counts(label):
        for earlier in counts(previous):
            if any(_is_next(count, earlier._replace(value=earlier.value + by)) for by in shifts):
                return True
    return False


def _is_next(count: Count, previous: Count) -> bool:
    if count.is_bullet or (count.suffix and count.value != previous.value):
        return False
    return count.follows(previous)


def _shifts(earlier: Sequence[Stretch], label: str) -> set[int]:
    """By how much the marks further up may have moved the count of a list with such labels."""
    style = counts(label)[0].style
    last = {}
    for stretch in earlier:
        for side, words in (("before", stretch.before), ("after", stretch.after)):
            for word in words:
                if word.role != LABEL:
                    continue
                for count in counts(word.text):
                    if count.style == style:
                        last[side] = count.value
    return {0, last["after"] - last["before"]} if len(last) == 2 else {0}
