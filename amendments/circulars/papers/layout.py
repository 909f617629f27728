"""Column widths. Worked out here because automatic table layout is slow, and differs from page to page."""

import re
from collections.abc import Sequence

from django.utils.translation import gettext as _

from amendments.redline import Row
from amendments.redlining import RecordTable

_PAGE = 118  # characters of table text across the page
_PADDING = 3
_SENTENCE = 60  # characters


def column_widths(table: RecordTable, *, for_word: bool = False) -> list[float]:
    """In per cent. Short columns get what they need, and the long ones share the rest."""
    labels = [column.label for column in table.columns]
    least, wanted = column_needs(labels, table.rows, for_word=for_word)
    return shared_out(least, wanted, _PAGE)


def column_needs(
    labels: Sequence[str], rows: Sequence[Row], *, for_word: bool = False
) -> tuple[list[float], list[float]]:
    """In characters: the least that each column needs, and what would keep its cells on one line."""
    unbroken = 22 if for_word else 11  # only the PDF hyphenates a long heading
    least, wanted = [], []
    for index, label in enumerate(labels):
        cells = [row.cells[index] for row in rows if index < len(row.cells)]
        texts = [" ".join(run.text for run in cell) for cell in cells]
        # A short cell stays on one line, and so does an old code beside its new one.
        whole = {text for cell, text in zip(cells, texts, strict=True) if len(cell) <= 2}
        words = {
            *(word[:unbroken] for word in re.split(r"[\s-]", label)),
            *" ".join(texts).split(),
            *(text for text in whole if len(text) <= 16),
        }
        word = max((len(each) * _stretch(each) for each in words), default=1)
        if any(len(text) > _SENTENCE for text in texts):  # a word to a line would fill the page
            word = 22
        least.append(min(word, 22) + _PADDING)
        wanted.append(max([least[-1], *(len(text) * _stretch(text) + _PADDING for text in set(texts))]))
    return least, wanted


def shared_out(least: Sequence[float], wanted: Sequence[float], room: float) -> list[float]:
    """Widths in per cent: each column's least, and of the room that is left a share by what it lacks."""
    spare, lacking = room - sum(least), sum(wanted) - sum(least)
    share = max(0.0, min(1.0, spare / lacking)) if lacking else 0
    widths = [low + (high - low) * share for low, high in zip(least, wanted, strict=True)]
    return [round(100 * width / sum(widths), 2) for width in widths]


def column_groups(least: Sequence[float], room: float) -> list[list[int]]:
    """The columns of each part of a table that is split to fit the room. Every part starts with the first."""
    groups = [[0]]
    for column in range(1, len(least)):
        used = sum(least[each] for each in groups[-1])
        if len(groups[-1]) > 1 and used + least[column] > room:
            groups.append([0])
        groups[-1].append(column)
    return groups


def part_of_table(number: int, count: int) -> str:
    return _("Table in %(count)s parts: part %(number)s") % {"number": number, "count": count}


def _stretch(text: str) -> float:
    """Capitals and digits are wider than the average letter."""
    return 1.3 if text.isupper() else 1.08
