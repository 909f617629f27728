"""From a PDF's own coordinates to those of the page as it is read: upright, from its top left corner."""

import math
from collections import Counter
from typing import Any

import pypdfium2.raw as raw

from amendments.imports.text.lines import Box

_SAMPLES = 40


class Placing:
    def __init__(self, drawn: Any, turn: int) -> None:
        left, bottom, right, top = drawn.get_bbox()
        self.turn = turn
        self.width, self.height = right - left, top - bottom
        if turn in (90, 270):
            self.width, self.height = self.height, self.width
        self._matrix = {
            0: (1, 0, -left, 0, -1, top),
            90: (0, 1, -bottom, 1, 0, -left),
            180: (-1, 0, right, 0, 1, -bottom),
            270: (0, -1, top, -1, 0, right),
        }[turn]

    def __call__(self, x: float, y: float) -> tuple[float, float]:
        a, b, c, d, e, f = self._matrix
        return a * x + b * y + c, d * x + e * y + f

    def box(self, left: float, bottom: float, right: float, top: float) -> Box:
        (x0, y0), (x1, y1) = self(left, bottom), self(right, top)
        return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))

    def sides(self, rectangles: list[float]) -> tuple[list[float], list[float]]:
        """The left and right edges of many rectangles, each given as left, top, right and bottom."""
        a, b, c = self._matrix[:3]
        first, last = {0: (0, 2), 90: (3, 1), 180: (2, 0), 270: (1, 3)}[self.turn]
        sign = a + b
        return [sign * x + c for x in rectangles[first::4]], [sign * x + c for x in rectangles[last::4]]


def turn_of(drawn: Any, letters: Any) -> int:
    """The clockwise degrees by which most of the page's text comes upright, whatever the file says."""
    total, matrix = letters.count_chars(), raw.FS_MATRIX()
    turns: Counter[int] = Counter()
    for index in range(0, total, total // _SAMPLES + 1):
        if raw.FPDFText_GetTextObject(letters.raw, index) and not raw.FPDFText_IsGenerated(
            letters.raw, index
        ):
            raw.FPDFText_GetMatrix(letters.raw, index, matrix)
            turns[angle_of(matrix, raw.FPDFText_GetFontSize(letters.raw, index))] += 1
    for turn, times in turns.most_common(1):
        if turn % 90 == 0 and times > turns.total() * 0.6:
            return turn
    return int(drawn.get_rotation())


def angle_of(matrix: Any, size: float) -> int:
    """Anticlockwise, in steps of 10 degrees, since the text of a scan is never quite level."""
    degrees = math.degrees(math.atan2(matrix.b, matrix.a)) + (180 if size < 0 else 0)
    return round(degrees / 10) * 10 % 360 if math.isfinite(degrees) else 0
