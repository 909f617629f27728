"""Column widths. Worked out here because automatic table layout is slow, and differs from page to page."""

import re

from amendments.redlining import RecordTable

_PAGE = 118  # characters of table text across the page
_PADDING = 3


def column_widths(table: RecordTable, *, for_word: bool = False) -> list[float]:
    """In per cent. Short columns get what they need, and the long ones share the rest."""
    unbroken = 22 if for_word else 11  # only the PDF hyphenates a long heading
    least, wanted = [], []
    for index, column in enumerate(table.columns):
        cells = [row.cells[index] for row in table.rows if row.cells]
        texts = [" ".join(run.text for run in cell) for cell in cells]
        # A short cell stays on one line, and so does an old code beside its new one.
        whole = {text for cell, text in zip(cells, texts, strict=True) if len(cell) <= 2}
        words = {
            *(word[:unbroken] for word in re.split(r"[\s-]", column.label)),
            *" ".join(texts).split(),
            *(text for text in whole if len(text) <= 16),
        }
        word = max((len(each) * _stretch(each) for each in words), default=1)
        least.append(min(word, 22) + _PADDING)
        wanted.append(max([least[-1], *(len(text) * _stretch(text) + _PADDING for text in set(texts))]))
    spare, lacking = _PAGE - sum(least), sum(wanted) - sum(least)
    share = max(0.0, min(1.0, spare / lacking)) if lacking else 0
    widths = [low + (high - low) * share for low, high in zip(least, wanted, strict=True)]
    return [round(100 * width / sum(widths), 2) for width in widths]


def _stretch(text: str) -> float:
    """Capitals and digits are wider than the average letter."""
    return 1.3 if text.isupper() else 1.08
