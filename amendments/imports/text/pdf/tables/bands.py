"""The bands into which level rules and shades of one width part a page."""

from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import pairwise

from amendments.imports.text.pdf.pages import Page, Shape
from amendments.imports.text.pdf.rules import Rule, joined
from amendments.imports.text.pdf.tables.aligned import is_list
from amendments.imports.text.pdf.tables.columns import (
    by_column,
    crossed_edges,
)
from amendments.imports.text.pdf.tables.grid import (
    TextLine,
    baseline_of,
    lines_of,
    middle,
    phrases_of,
    size_of,
)

SAME = 3  # points by which the ends of one table's rules may differ
_NARROWEST = 60  # unless it has a shade
_TIGHT = 1.7  # the most white space between a row's text and its rule, in sizes of the type


@dataclass
class Band:
    """What lies between two rules or edges of shades."""

    top: float
    bottom: float
    lines: list[TextLine]
    shade: int | None = None
    has_rule_above: bool = False
    is_closed: bool = True  # its text reaches down to something drawn
    joints: list[float] = field(default_factory=list)  # where its shade or lower rule was drawn cell by cell

    @property
    def has_columns(self) -> bool:
        if len(self.joints) > 0 and self.lines:
            edges = [-1e9, *self.joints, 1e9]
            if not any(crossed_edges(line, edges) for line in self.lines):
                return len({column for line in self.lines for column in by_column(line, edges)}) > 1
        return any(len(phrases_of(line, 0.9)) > 1 for line in self.lines) and not is_list(self.lines)


def strips_of(shades: list[Shape]) -> tuple[list[Rule], list[Rule]]:
    """Shades that stand side by side, as one: those of whole rows, and those that lie within others."""
    by_colour: dict[int, list[Rule]] = {}
    for shade in shades:
        left, top, right, _bottom = shade.box
        by_colour.setdefault(shade.colour, []).append(Rule(top, left, right, [shade]))
    strips = [strip for pieces in by_colour.values() for strip in joined(pieces, 2.5)]
    feet = {strip: _foot(strip) for strip in strips}
    outer: list[Rule] = []
    inner: list[Rule] = []
    for strip in strips:
        around = [other for other in strips if other.at < strip.at and feet[strip] < feet[other] + 0.5]
        (inner if any(_covers(other, strip) for other in around) else outer).append(strip)
    # Word shades each line of a cell again. Several cells in a strip are the lower row of a header.
    return outer, [strip for strip in inner if joints_of(strip)]


def _foot(strip: Rule) -> float:
    return max(piece.box.bottom for piece in strip.pieces)


def _covers(outer: Rule, inner: Rule) -> bool:
    is_alike = outer.pieces[0].colour == inner.pieces[0].colour
    return is_alike and outer.reaches(inner.start) and outer.reaches(inner.end)


def spans(rule: Rule, left: float, right: float) -> bool:
    return abs(rule.start - left) <= SAME and abs(rule.end - right) <= SAME


def extents_of(rules: list[Rule]) -> list[tuple[float, float]]:
    """The widest first: a shorter rule may lie within a table, under a title that spans columns."""
    extents: list[tuple[float, float]] = []
    for rule in sorted(rules, key=lambda rule: -rule.length):
        is_wide = rule.length >= (14 if _foot(rule) > rule.at + SAME else _NARROWEST)
        if is_wide and not any(spans(rule, *extent) for extent in extents):
            extents.append((rule.start, rule.end))
    return extents[:40]


def joints_of(rule: Rule) -> list[float]:
    joints, reached = [], rule.start
    for box in sorted(piece.box for piece in rule.pieces if piece.box.right - piece.box.left > 8):
        if box.left > max(rule.start + 4, reached - 2.5):
            joints.append(box.left)
        reached = max(reached, box.right)
    return joints


def bands_of(page: Page, left: float, right: float, rules: list[Rule], strips: list[Rule]) -> list[Band]:
    """From the top of the page to its foot."""
    heights = [0.0]
    for y in sorted([*(rule.at for rule in [*rules, *strips]), *map(_foot, strips)]):
        if y - heights[-1] > 3.6:
            heights.append(y)
    words = sorted(
        (word for word in page.words if word.right > left - 5 and word.left < right + 5), key=middle
    )
    middles = [middle(word) for word in words]
    bands = []
    for top, bottom in pairwise([*heights, page.height]):
        band = Band(top, bottom, lines_of(words[bisect_left(middles, top) : bisect_left(middles, bottom)]))
        for rule in rules:
            band.has_rule_above |= top <= rule.at <= top + 3.6
            if bottom <= rule.at <= bottom + 3.6:
                band.joints = joints_of(rule)
        for strip in strips:
            if strip.at < (top + bottom) / 2 < _foot(strip):
                band.shade, band.joints = strip.pieces[0].colour, joints_of(strip) or band.joints
        bands.append(band)
    bands[-1].is_closed = False
    return bands


def tight(band: Band, left: float, right: float) -> Band:
    """The part of a band that hangs on its upper edge, without a break."""
    lines: list[TextLine] = []
    reached = band.top
    for line in band.lines:
        size = size_of(line)
        if line[0].left < left - SAME or line[-1].right > right + SAME:
            break
        if band.shade is None and baseline_of(line) - 0.8 * size - reached > _TIGHT * size:
            break
        lines.append(line)
        reached = baseline_of(line) + 0.2 * size
    is_whole = len(lines) == len(band.lines) and band.is_closed
    if is_whole and (
        band.shade is not None or band.bottom - reached <= (2 * size_of(lines[-1]) if lines else 25)
    ):
        return band
    return Band(band.top, reached, lines, None, band.has_rule_above, is_closed=False)
