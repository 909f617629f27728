"""How a document sets its rows, learnt from those that plainly run on."""

import re
from collections import Counter, defaultdict
from itertools import pairwise

from amendments.imports.text.pdf.openings import is_tabbed, label_length
from amendments.imports.text.pdf.rows import Row

_CLOSED = re.compile(r"(?:[.:;!?]|[;,] (?:and|or|und|oder|sowie|and/or))[\"'”’“)\]]*$")


class Spacing:
    def __init__(self, rows: list[Row]) -> None:
        pairs = [(upper, lower) for upper, lower in pairwise(rows) if is_below(upper, lower)]
        steps: dict[float, Counter[float]] = defaultdict(Counter)  # by size, from baseline to baseline
        full = flush = 0
        for upper, lower in pairs:
            if upper.size == lower.size and runs_on(upper, lower) and not has_room(upper, lower, upper.end):
                steps[upper.size][round(2 * (lower.baseline - upper.baseline)) / 2] += 1
                full += 1
                flush += abs(upper.end - upper.right) < 1.5
        self._steps = {size: counted.most_common(1)[0][0] for size, counted in steps.items()}
        commonest = max(steps, key=lambda size: steps[size].total(), default=0)
        self._ratio = self._steps[commonest] / commonest if commonest else _least_ratio(pairs)
        self.is_justified = full >= 3 and flush > 0.7 * full
        ends = [
            (upper, lower) for upper, lower in pairs if is_closed(upper) and has_room(upper, lower, upper.end)
        ]
        # Whether paragraphs stand apart.
        self.is_spaced = sum(self.is_wide(upper, lower) for upper, lower in ends) > 0.8 * len(ends) > 0

    def is_wide(self, upper: Row, lower: Row, own_step: float = 0) -> bool:
        size = max(upper.size, lower.size)
        step = own_step or self._steps.get(size) or self._ratio * size
        return lower.baseline - upper.baseline > step + 0.18 * size


def _least_ratio(pairs: list[tuple[Row, Row]]) -> float:
    ratios = [(lower.baseline - upper.baseline) / max(upper.size, lower.size) for upper, lower in pairs]
    return min(max(min(ratios, default=1.2), 1.15), 1.6)


def is_below(upper: Row, lower: Row) -> bool:
    """On one page and in one column, so that the distance between them tells something."""
    return upper.page == lower.page and upper.column == lower.column


def is_closed(row: Row) -> bool:
    """Whether it ends as a sentence or an item does, perhaps before the mark of a footnote."""
    last = row.words[-1]
    is_mark = len(row.words) > 1 and row.baseline - last.baseline > 0.2 * row.size
    text = row.text.removesuffix(last.text) if is_mark else row.text
    return bool(_CLOSED.search(text[-14:]))


def runs_on(upper: Row, lower: Row) -> bool:
    """Whether the words themselves say so: a sentence is open, and goes on in small letters."""
    return lower.text[0].islower() and not is_closed(upper) and not label_length(lower)


def has_room(upper: Row, lower: Row, end: float) -> bool:
    """Whether the next word would have fitted. A number may be tied to its neighbour."""
    moved = lower.tokens[:2]
    if not any(token[0].text[0].isdigit() for token in moved) or is_tabbed(lower):
        moved = moved[:1]
    return end - upper.right > moved[-1][-1].right - lower.left + 0.6 * upper.size
