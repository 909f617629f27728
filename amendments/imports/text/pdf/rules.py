"""The level and upright lines on a page, each put together from the pieces in which it was drawn."""

from collections.abc import Iterable
from dataclasses import dataclass

from amendments.imports.text.pdf.pages import Shape

THICKEST = 3.2  # a thicker shape is a shade
_IN_LINE = 0.35


@dataclass(slots=True, eq=False)
class Rule:
    at: float  # how far down a level rule lies, or how far right an upright one
    start: float
    end: float
    pieces: list[Shape]

    @property
    def length(self) -> float:
        return self.end - self.start

    def reaches(self, place: float, slack: float = 2) -> bool:
        return self.start - slack <= place <= self.end + slack


def is_white(colour: int) -> bool:
    return min(colour >> 16, colour >> 8 & 255, colour & 255) >= 252


def level_rules(shapes: Iterable[Shape], gap: float) -> list[Rule]:
    """Pieces that lie at most `gap` apart are one rule."""
    pieces = []
    for shape in shapes:
        left, top, right, bottom = shape.box
        if _is_line(shape) and bottom - top <= THICKEST and right - left >= bottom - top - 0.1:
            pieces.append(Rule((top + bottom) / 2, left, right, [shape]))
    return joined(pieces, gap)


def upright_rules(shapes: Iterable[Shape], gap: float) -> list[Rule]:
    pieces = []
    for shape in shapes:
        left, top, right, bottom = shape.box
        if _is_line(shape) and right - left <= THICKEST and bottom - top >= right - left - 0.1:
            pieces.append(Rule((left + right) / 2, top, bottom, [shape]))
    return [rule for rule in joined(pieces, gap) if rule.length > 4]


def _is_line(shape: Shape) -> bool:
    return not (shape.slant or shape.mark)


def joined(pieces: list[Rule], gap: float) -> list[Rule]:
    lanes: list[list[Rule]] = []
    for piece in sorted(pieces, key=lambda piece: piece.at):
        if not lanes or piece.at - lanes[-1][0].at > _IN_LINE:
            lanes.append([])
        lanes[-1].append(piece)
    rules: list[Rule] = []
    for lane in lanes:
        rule = None
        for piece in sorted(lane, key=lambda piece: piece.start):
            if rule and piece.start <= rule.end + gap:
                rule.end = max(rule.end, piece.end)
                rule.pieces += piece.pieces
            else:
                rule = piece
                rules.append(rule)
    return rules
