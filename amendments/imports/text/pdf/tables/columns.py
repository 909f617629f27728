"""Columns and rows as the white space between words shows them."""

import re
from bisect import bisect_right
from itertools import pairwise

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Word
from amendments.imports.text.pdf.tables.grid import (
    Cell,
    TableRow,
    TextLine,
    baseline_of,
    centre,
    phrases_of,
    reads_as_gap,
    size_of,
    text_of,
)

GUTTER = 0.55  # in sizes of the type: about two spaces
_FIGURE = re.compile(r"[^\w]{0,2}(?:[A-Z]{3} ?)?\d[\d.,:/ '’–-]*(?:%|[A-Z]{3}|[a-z]{1,2})?\)?|[-–—]")

Span = tuple[float, float]


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text))


def is_gap(line: TextLine) -> bool:
    return len(line) <= 8 and reads_as_gap(line)


def edges_from_text(body: list[TextLine], header: list[TextLine], left: float, right: float) -> list[float]:
    """Columns are parted by white space that runs through all of the body. The header may span them."""
    full, loose = [], []
    for line in body:
        spans = _spans(line)
        if len(spans) > 1:
            full += spans
        elif not is_gap(line):
            loose += spans
    columns = _united(full)
    titles = [span for line in reversed(header) for span in _spans(line)]
    for start, end in loose + titles:
        met = [index for index, column in enumerate(columns) if column[0] < end and start < column[1]]
        if len(met) <= 1:
            columns = _united([*columns, (start, end)])
    columns = _with_their_titles(columns, full + loose, titles)
    return [left, *(_between(a, b) for a, b in pairwise(columns)), right]


def _between(before: Span, after: Span) -> float:
    return max((before[1] + after[0]) / 2, after[0] - 6)


def _spans(line: TextLine) -> list[Span]:
    return [(phrase[0].left, phrase[-1].right) for phrase in phrases_of(line, GUTTER)]


def _united(spans: list[Span]) -> list[Span]:
    united: list[Span] = []
    for start, end in sorted(spans):
        if united and start < united[-1][1] + 2.5:
            united[-1] = (united[-1][0], max(end, united[-1][1]))
        else:
            united.append((start, end))
    return united


def _with_their_titles(columns: list[Span], body: list[Span], titles: list[Span]) -> list[Span]:
    """A title at the left of its column may be clear of the figures at the right."""

    def has(spans: list[Span], column: Span) -> bool:
        return any(start < column[1] and column[0] < end for start, end in spans)

    joined: list[Span] = []
    for column in columns:
        if titles and joined and not has(titles, column) and not has(body, joined[-1]):
            joined[-1] = (joined[-1][0], column[1])
        else:
            joined.append(column)
    return joined


def column_at(edges: list[float], x: float) -> int:
    return min(max(bisect_right(edges, x) - 1, 0), len(edges) - 2)


def by_column(line: TextLine, edges: list[float]) -> dict[int, TextLine]:
    cells: dict[int, TextLine] = {}
    for word in line:
        cells.setdefault(column_at(edges, centre(word)), []).append(word)
    return cells


def crossed_edges(line: TextLine, edges: list[float]) -> set[int]:
    """The indices of the edges over which the text runs on."""
    crossed: set[int] = set()
    for phrase in phrases_of(line, 0.4):
        crossed.update(
            range(column_at(edges, phrase[0].left + 1) + 1, column_at(edges, phrase[-1].right - 1) + 1)
        )
    return crossed


def had_room(line: TextLine, following: TextLine, width: float) -> bool:
    """Whether the next line's first word would have fitted, so that the line was ended on purpose."""
    first = phrases_of(following, 0.12)[0]
    needed = first[-1].right - first[0].left + 0.3 * size_of(line)
    return line[-1].right - line[0].left + needed < width


def parted_rows(lines: list[TextLine], edges: list[float], *, is_ruled: bool = False) -> list[list[TextLine]]:
    """The lines of each row. Between rules they are one row, unless they clearly are several."""
    if len(lines) < 2:
        return [lines]
    cells = [by_column(line, edges) for line in lines]
    pitches = [baseline_of(b) - baseline_of(a) for a, b in pairwise(lines)]
    apart = [pitch > min(pitches) + 0.2 * size_of(lines[0]) for pitch in pitches]
    is_spaced = 4 * sum(apart[1:]) > len(apart)  # rows stand further apart than the lines of a cell
    starts = [0]
    for index in range(1, len(lines)):
        is_apart = apart[index - 1] if is_spaced or apart[index - 1] else None
        is_at_gap = is_gap(lines[index]) or is_gap(lines[index - 1])
        if is_at_gap or _starts_row(cells[index - 1], cells[index], edges, is_apart):
            starts.append(index)
    if is_ruled and not _are_clearly_rows([cells[index] for index in starts]):
        return [lines]
    return [lines[start:end] for start, end in pairwise([*starts, len(lines)])]


def _starts_row(
    above: dict[int, TextLine], cells: dict[int, TextLine], edges: list[float], is_apart: bool | None
) -> bool:
    """`is_apart` is None where the spacing says nothing."""
    texts = {column: text_of(words) for column, words in cells.items()}
    if is_apart and (0 in cells or len(cells) > 1):
        return True
    for column, text in texts.items():
        if column and is_figure(text) and column in above and is_figure(text_of(above[column])):
            return 0 in cells or len(cells) > 1 or is_apart is not False
    if is_apart is False or 0 not in cells or len(cells) < 2:
        return False
    if 0 not in above or is_figure(texts[0]):
        return True
    if texts[0][0].islower() and not above[0][0].text[0].islower():
        return False
    for column, words in cells.items():
        if column not in above or had_room(above[column], words, edges[column + 1] - edges[column] - 12):
            return True
    return not any(text[0].islower() for text in texts.values())


def _are_clearly_rows(starts: list[dict[int, TextLine]]) -> bool:
    if len(starts) < 2 or sum(0 in cells and len(cells) > 1 for cells in starts) < 0.7 * len(starts):
        return False
    for column in starts[0]:
        if all(column in cells and is_figure(text_of(cells[column])) for cells in starts):
            return True
    return len(starts) > 2


def rows_among(parts: list[list[TextLine]], edges: list[float], page: int) -> list[TableRow]:
    """Rows that no rule or shade parts, with a doubt where a line might have been a row of its own."""
    rows = []
    for lines in parts:
        row = row_of(lines, edges, page)
        for line in lines[1:]:
            cells = by_column(line, edges)
            if 0 in cells and text_of(cells[0])[0].isupper():
                row.doubt = _("No rule shows where this row of the table ends. Compare it with the page.")
        rows.append(row)
    return rows


def empty_cells(edges: list[float]) -> list[Cell]:
    return [Cell(left=left, right=right) for left, right in pairwise(edges)]


def row_of(lines: list[TextLine], edges: list[float], page: int) -> TableRow:
    """Cells are merged where their text runs across an edge."""
    cells = empty_cells(edges)
    words: list[Word] = [word for line in lines for word in line]
    merged: set[int] = set()
    for line in lines:
        merged |= (
            set(range(1, len(cells))) if is_gap(line) and len(lines) == 1 else crossed_edges(line, edges)
        )
    first = list(range(len(cells)))
    for column in sorted(merged):
        first[column] = first[column - 1]
        cells[column].join, cells[first[column]].right = "left", edges[column + 1]
    for word in words:
        cells[first[column_at(edges, centre(word))]].words.append(word)
    top, bottom = baseline_of(lines[0]) - size_of(lines[0]), baseline_of(lines[-1]) + 0.3 * size_of(lines[-1])
    return TableRow(cells, page, Box(edges[0], top, edges[-1], bottom))
