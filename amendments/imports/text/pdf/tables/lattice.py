"""Level and upright rules that hang together: the drawing of a table, or of a frame."""

from bisect import bisect_right
from itertools import pairwise

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Shape, Word
from amendments.imports.text.pdf.rules import Rule
from amendments.imports.text.pdf.tables.grid import (
    words_in,
)

DOUBLE = 3.6  # rules that lie closer are one, drawn double
_ONE_LINE = 22.0  # the height of a row with one line, at most
Lattice = tuple[list[Rule], list[Rule]]  # level and upright rules that hang together


def lattices(levels: list[Rule], uprights: list[Rule]) -> list[Lattice]:
    """The smallest first, so that one inside another takes its own words."""
    levels = sorted(levels, key=lambda rule: rule.at)
    heights = [rule.at for rule in levels]
    found: list[tuple[set[Rule], list[Rule]]] = []
    for upright in uprights:
        passed = levels[bisect_right(heights, upright.start - 2) : bisect_right(heights, upright.end + 2)]
        met, own = {rule for rule in passed if rule.reaches(upright.at)}, [upright]
        apart = []
        for others, theirs in found:
            if others.isdisjoint(met):
                apart.append((others, theirs))
            else:
                met, own = met | others, own + theirs
        found = [*apart, (met, own)] if met else apart
    whole = [(sorted(met, key=lambda rule: (rule.at, rule.start)), own) for met, own in found]
    return sorted(whole, key=lambda lattice: _area(bounds(lattice)))


def missing_sides(lattice: Lattice, levels: list[Rule], shades: list[Shape]) -> list[Rule]:
    """A table without outer rules has rows that no upright rule touches: those merged from side to side."""
    box = bounds(lattice)
    if any(not box.left + DOUBLE < rule.at < box.right - DOUBLE for rule in lattice[1]):
        return []
    heights = []
    for rule in levels:
        if abs(rule.start - box.left) < DOUBLE and abs(rule.end - box.right) < DOUBLE:
            heights.append(rule.at)
    if not heights:
        return []
    heights += [shade.box.top for shade in shades if abs(shade.box.left - box.left) < DOUBLE]
    inside = places_of([box.top, box.bottom, *(y for y in heights if box.top < y < box.bottom)])
    row = min([_ONE_LINE, *(1.25 * (b - a) for a, b in pairwise(inside))])
    top, bottom = box.top, box.bottom
    for y in sorted(heights):
        bottom = y if 0 < y - bottom <= row else bottom
    for y in sorted(heights, reverse=True):
        top = y if 0 < top - y <= row else top
    return [Rule(box.left, top, bottom, []), Rule(box.right, top, bottom, [])]


def bounds(lattice: Lattice) -> Box:
    levels, uprights = lattice
    xs = [x for rule in levels for x in (rule.start, rule.end)] + [rule.at for rule in uprights]
    ys = [y for rule in uprights for y in (rule.start, rule.end)] + [rule.at for rule in levels]
    return Box(min(xs), min(ys), max(xs), max(ys))


def _area(box: Box) -> float:
    return (box.right - box.left) * (box.bottom - box.top)


def inside_frame(lattice: Lattice, words: list[Word]) -> list[Lattice]:
    """The tables in a frame that touch its top or bottom, as they do where a page ends."""
    levels, uprights = lattice
    box = bounds(lattice)
    inner_levels = [rule for rule in levels if rule.start > box.left + 2 and rule.end < box.right - 2]
    inner_uprights = [rule for rule in uprights if box.left + 2 < rule.at < box.right - 2]
    for rule in levels:
        if rule not in inner_levels and box.top + DOUBLE < rule.at < box.bottom - DOUBLE:
            return []
    inner = lattices(inner_levels, inner_uprights)
    for each in inner:
        own = bounds(each)
        if len(words_in(own._replace(left=box.left, right=box.right), words)) > len(words_in(own, words)):
            return []
    return inner


def places_of(values: list[float]) -> list[float]:
    places: list[float] = []
    for value in sorted(values):
        if not places or value - places[-1] > DOUBLE:
            places.append(value)
    return places
