"""Tells a stroke that marks text from a border, a rule, a fraction's bar and a blank to fill in."""

from bisect import bisect_left, bisect_right
from functools import cached_property
from itertools import pairwise
from typing import Literal

from amendments.imports.text.pdf.pages import Page, Shape, Word
from amendments.imports.text.pdf.rules import Rule, is_white, upright_rules

# How far a stroke lies below the baseline, in sizes of the type.
_STRIKE = (-0.58, -0.12)
_UNDERLINE = (-0.04, 0.36)
_CLOSE = 0.19  # a border keeps clear of the descenders, so it lies lower than this
_TAB = 75  # points that an underlined tab may add


def letters_between(word: Word, left: float, right: float) -> range:
    """Those whose middle lies there."""
    if left <= word.left and word.right <= right:
        return range(len(word.text))
    inside = [index for index, (a, b) in enumerate(pairwise(word.edges)) if left <= (a + b) / 2 <= right]
    return range(inside[0], inside[-1] + 1) if inside else range(0)


class Strokes:
    def __init__(self, page: Page, words: list[Word], baselines: list[float]) -> None:
        """`words` are the page's, in the order of their `baselines`."""
        self.page, self.words, self.baselines = page, words, baselines
        self.largest = max((word.size for word in words), default=0)

    @cached_property
    def uprights(self) -> list[Rule]:
        return upright_rules(self.page.shapes, gap=1)

    def meaning_of(self, rule: Rule) -> tuple[Literal["", "delete", "insert"], list[Word]]:
        """What a level rule does, and to which words, wholly or in part."""
        near = self._near(rule.at - 0.6 * self.largest, rule.at + 0.7 * self.largest)
        along = [word for word in near if word.right > rule.start and word.left < rule.end]
        hosts = [word for word in along if _STRIKE[0] <= _drop(rule, word) <= _UNDERLINE[1]]
        hosts = [word for word in hosts if letters_between(word, rule.start, rule.end)]
        if not hosts:
            hosts = _bases_of(along, near, rule)
        if not hosts:
            return "", []
        host = max(hosts, key=lambda word: (word.size, len(word.text)))
        piece = max(rule.pieces, key=lambda piece: piece.box.right - piece.box.left)
        if piece.box.bottom - piece.box.top > 0.25 * host.size:
            return "", []
        if is_white(piece.colour) and not is_white(host.colour):
            return "", []
        line = [
            word for word in along if _is_on_line(word, host) and letters_between(word, rule.start, rule.end)
        ]
        line.sort(key=lambda word: word.left)
        if not line:
            return "", []
        if rule.length < 0.4 * host.size and piece.colour != host.colour and _is_astray(rule, line[0]):
            return "", []
        if _drop(rule, host) <= _STRIKE[1]:
            if _overhang(rule, line) < host.size or not self._is_border(rule):
                return "delete", line
        elif _drop(rule, host) >= _UNDERLINE[0] and self._is_underline(rule, piece, host, line):
            return "insert", line
        return "", []

    def _near(self, top: float, bottom: float) -> list[Word]:
        return self.words[bisect_left(self.baselines, top) : bisect_right(self.baselines, bottom)]

    def _is_underline(self, rule: Rule, piece: Shape, host: Word, line: list[Word]) -> bool:
        if all(set(word.text) <= set("_.…") for word in line) and rule.length > 3 * host.size:
            return False
        before, after = line[0].left - rule.start, rule.end - line[-1].right
        if _drop(rule, host) > _CLOSE:
            widest = max((b.left - a.right for a, b in pairwise(line)), default=0)
            is_tinted = bool(host.colour) and piece.colour == host.colour
            if max(before, after) > 0.45 * host.size or (widest > 3 * host.size and not is_tinted):
                return False
        elif max(before, after) > host.size and not self._is_tab(rule, piece, host, before, after):
            return False
        if _drop(rule, host) > _CLOSE / 2 and self._is_border(rule):
            return False
        return not self._is_fraction_bar(rule, host, line)

    def _is_tab(self, rule: Rule, piece: Shape, host: Word, before: float, after: float) -> bool:
        """Whether the blank stretch at its end is white space that was inserted with the words."""
        if piece.colour != host.colour:
            return False
        if host.colour:
            return True
        if max(before, after) > _TAB:
            return False
        following = self._near(host.baseline - 1, host.baseline + 1)
        return after < 0.35 * host.size or any(abs(word.left - rule.end) < 1 for word in following)

    def _is_border(self, rule: Rule) -> bool:
        """Whether it runs from one upright rule to another."""
        ends = set()
        for upright in self.uprights:
            if upright.reaches(rule.at, 1):
                ends |= {end for end in (rule.start, rule.end) if abs(upright.at - end) < 0.8}
        return len(ends) == 2

    def _is_fraction_bar(self, rule: Rule, host: Word, line: list[Word]) -> bool:
        below = self._near(rule.at + 0.5 * host.size, rule.at + 1.35 * host.size)
        below = [word for word in below if word.right > rule.start and word.left < rule.end]
        if not below:
            return False
        left, right = min(word.left for word in below), max(word.right for word in below)
        for start, end in ((left, right), (line[0].left, line[-1].right)):
            if start < rule.start - 1 or abs((start - rule.start) - (rule.end - end)) > 0.5 * host.size:
                return False
        # The text around a fraction stands level with its bar.
        for word in self._near(rule.at + 0.1 * host.size, rule.at + 0.55 * host.size):
            if 0 <= rule.start - word.right < 0.8 * word.size or 0 <= word.left - rule.end < 0.8 * word.size:
                return True
        return "math" in host.font.lower() or (_drop(rule, host) > 0.25 and not host.colour)


def _drop(rule: Rule, word: Word) -> float:
    return (rule.at - word.baseline) / (word.size or 1)


def _is_astray(rule: Rule, word: Word) -> bool:
    """A converter leaves behind the strokes of spaces that were marked, anywhere."""
    return any(min(abs(end - edge) for edge in word.edges) > 0.5 for end in (rule.start, rule.end))


def _overhang(rule: Rule, line: list[Word]) -> float:
    return max(line[0].left - rule.start, rule.end - line[-1].right)


def _is_on_line(word: Word, host: Word) -> bool:
    return -0.55 * host.size <= word.baseline - host.baseline <= 0.35 * host.size


def _bases_of(along: list[Word], near: list[Word], rule: Rule) -> list[Word]:
    """A superscript may be underlined where the word before it would be."""
    bases = []
    for script in along:
        if script.left - 1 < rule.start or rule.end < script.right + 1:
            for word in near:
                is_base = word.size > 1.15 * script.size and -1 < script.left - word.right < 2 * word.size
                if is_base and script.baseline < word.baseline and 0 <= _drop(rule, word) <= _CLOSE:
                    bases.append(word)
    return bases


def crossed_out(page: Page) -> list[tuple[Word, range]]:
    """The letters under a slanting stroke or a cross, drawn over a line, a block or the whole page."""
    slants = [shape for shape in page.shapes if shape.slant and shape.box.right - shape.box.left > 12]
    if len(slants) > 40:  # a chart or a drawing
        return []
    struck: list[tuple[Word, range]] = []
    for shape in slants:
        left, top, right, bottom = shape.box
        level = [
            word for word in page.words if top - 0.3 * word.size <= _middle(word) <= bottom + 0.3 * word.size
        ]
        inside = [word for word in level if letters_between(word, left, right)]
        hit = [word for word in inside if _runs_through(shape, word)]
        lines = {round(word.baseline) for word in inside}
        # The diagonal of a corner cell and the arrow of a chart pass between their words.
        if not hit or 3 * len({round(word.baseline) for word in hit}) < len(lines) - 2:
            continue
        span = max(word.right for word in level) - min(word.left for word in level)
        if len(lines) > 1 and right - left > span / 2:
            struck += [(word, range(len(word.text))) for word in level]
        elif len(lines) == 1:
            struck += [(word, letters_between(word, left, right)) for word in inside]
        elif len(hit) > 2:
            struck += [(word, range(len(word.text))) for word in inside]
        else:
            continue
        shape.mark = "delete"
    return struck


def _middle(word: Word) -> float:
    return word.baseline - 0.3 * word.size


def _runs_through(shape: Shape, word: Word) -> bool:
    left, top, right, bottom = shape.box
    heights = []
    for x in (max(word.left, left), min(word.right, right)):
        share = (x - left) / (right - left)
        heights.append(top + (bottom - top) * (share if shape.slant > 0 else 1 - share))
    return min(heights) <= word.baseline and max(heights) >= word.baseline - 0.6 * word.size
