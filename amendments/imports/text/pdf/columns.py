"""The order in which a page is read, and the margins between which each row stands."""

import re
from collections import Counter, defaultdict
from itertools import pairwise
from statistics import median

from amendments.imports.text.pdf.pages import Word
from amendments.imports.text.pdf.rows import Row, rows_of

_LEAST_ROWS = 4  # in the first column
_LEAST_GUTTER = 0.8  # of the type's size
_WIDE_GAP = 8  # points


def in_reading_order(rows: list[Row], drawn: list[Word]) -> list[list[Row]]:
    """The stretches of a page, each read from top to bottom. Rows of a column get its margins.

    `drawn` are the page's words in the file's order.
    """
    if len(rows) < _LEAST_ROWS:
        return [rows] if rows else []
    left, right = min(row.left for row in rows), max(row.right for row in rows)
    for share in (1 / 2, 1 / 3):
        gutters = _gutters(rows, left + share * (right - left), 0.07 * (right - left))
        # A few rows may leave room at a wrong place too, so the gutter that parts the most words wins.
        if stretches := max((_split(rows, drawn, x, share) for x in gutters), key=_in_columns, default=[]):
            return stretches
    return [rows]


def _in_columns(stretches: list[list[Row]]) -> int:
    return sum(len(row.words) for stretch in stretches for row in stretch if row.end)


def _gutters(rows: list[Row], middle: float, reach: float) -> list[float]:
    """Places near `middle` that many rows leave free, from left to right."""
    least = _least_gutter(rows)
    starts: Counter[int] = Counter()
    for row in rows:
        if abs(row.left - middle) < reach:
            starts[int(row.left)] += 1
        for earlier, later in pairwise(row.words):
            if later.edges[0] - earlier.edges[-1] > least and abs(later.left - middle) < reach:
                starts[int(later.left)] += 1
    return sorted(x + 0.5 - least / 2 for x, _times in starts.most_common(6))


def _least_gutter(rows: list[Row]) -> float:
    return min(_WIDE_GAP, _LEAST_GUTTER * median(row.size for row in rows))


def _crosses(row: Row, x: float, reach: float) -> bool:
    return any(word.left < x + reach and word.right > x - reach for word in row.words)


def _split(rows: list[Row], drawn: list[Word], x: float, share: float) -> list[list[Row]]:
    bands: list[tuple[bool, list[Row]]] = []
    reach = _least_gutter(rows) / 2 - 1
    for row in rows:
        is_free = not _crosses(row, x, reach)
        if not bands or bands[-1][0] != is_free:
            bands.append((is_free, []))
        bands[-1][1].append(row)
    stretches: list[list[Row]] = [[]]
    for is_free, band in bands:
        if is_free and (columns := _columns(band, drawn, x, share)):
            stretches += [*columns, []]
        else:
            stretches[-1] += band
    return [stretch for stretch in stretches if stretch] if len(stretches) > 1 else []


def _columns(band: list[Row], drawn: list[Word], x: float, share: float) -> list[list[Row]]:
    """None where the two sides are rather terms and their meanings: those do not fill their rows."""
    if len(band) < _LEAST_ROWS:
        return []
    own = {id(word) for row in band for word in row.words}
    words = [word for word in drawn if id(word) in own]
    first = rows_of([word for word in words if word.left < x], band[0].page)
    rest = rows_of([word for word in words if word.left >= x], band[0].page)
    if len(first) < _LEAST_ROWS or len(rest) < 2:
        return []
    start, end = min(row.left for row in first), max(row.right for row in first)
    full = [row for row in first if row.right > end - 0.25 * (end - start) and len(row.tokens) > 2]
    # A file draws one column after the other, but a table row by row.
    crossings = sum((earlier.left < x) != (later.left < x) for earlier, later in pairwise(words))
    least = 0.25 if crossings <= 3 else 0.6
    if len(full) < max(3, least * len(first)) or end - start < 0.65 * (x - start):
        return []
    if not any(row.text[0].islower() for row in first):
        return []
    others = in_reading_order(rest, words) if share < 1 / 2 else [rest]
    if share < 1 / 2 and len(others) < 2:
        return []
    for column in (first, *others):
        if not column[0].end:
            left = min(row.left for row in column)
            for row in column:
                row.start, row.end = left, left + end - start
    return [first, *others]


def set_margins(rows: list[Row], widths: dict[int, float]) -> None:
    """For rows outside columns. A page with little text has the margins of the pages like it."""
    by_page: dict[int, list[Row]] = defaultdict(list)
    for row in rows:
        if not row.end:
            by_page[row.page].append(row)
    alike: dict[tuple[int, int], list[Row]] = defaultdict(list)
    for number, each in by_page.items():
        alike[round(widths[number]), number % 2] += each
    margins = {kind: _margins(each, kind[0]) for kind, each in alike.items()}
    for (width, side), (start, end) in list(margins.items()):
        other_start, other_end = margins.get((width, 1 - side), (start, end))
        # Only facing pages have margins of their own: as wide as the other's, and shifted.
        if abs(start - other_start) < 3 or abs((end - start) - (other_end - other_start)) > 6:
            margins[width, side] = _margins(alike[width, 0] + alike[width, 1], width)
    for number, each in by_page.items():
        start, end = margins[round(widths[number]), number % 2]
        wrapped = sorted(upper.right for upper, lower in pairwise(each) if _wraps(upper, lower))
        if len(wrapped) >= 8:
            end = wrapped[-2]
        for row in each:
            row.start, row.end = start, max(end, row.right)


def _wraps(upper: Row, lower: Row) -> bool:
    return lower.text[0].islower() and upper.text[-1].isalpha() and len(upper.text) > 25


def _margins(rows: list[Row], width: float) -> tuple[float, float]:
    lefts = sorted(row.left for row in rows)
    start = lefts[len(lefts) // 20]
    wrapped = sorted(upper.right for upper, lower in pairwise(rows) if _wraps(upper, lower))
    if len(wrapped) >= 3:
        return start, wrapped[-1 - len(wrapped) // 8]
    # With hardly a wrapped row to go by, the right margin is about as wide as the left.
    return start, max(max(row.right for row in rows), width - max(start, 0.1 * width) - 18)


def line_numbers(rows: list[Row]) -> list[Word]:
    """Figures down a margin that count every row, or every fifth, also in the middle of a sentence."""
    for end in (0, -1):
        counted = []
        for index, row in enumerate(rows):
            word = row.words[end]
            is_apart = len(row.tokens) == 1 or row.gap_before(end or 1) > 0.7 * row.size
            if is_apart and re.fullmatch(r"\d{1,5}", word.text):
                counted.append((index, word))
        if len(counted) < 4:
            continue
        figures = [word for _index, word in counted]
        steady = 0
        for (above, earlier), (below, later) in pairwise(counted):
            steady += int(later.text) - int(earlier.text) == below - above
        inside = sum(rows[index].text.lstrip("0123456789 ")[:1].islower() for index, _word in counted)
        if (
            steady >= 0.8 * (len(counted) - 1)
            and inside >= len(counted) / 6
            and _stand_outside(figures, rows)
        ):
            return figures
    return []


def _stand_outside(figures: list[Word], rows: list[Row]) -> bool:
    own = set(map(id, figures))
    others = [word for row in rows for word in row.words if id(word) not in own]
    is_left = all(word.left > figures[-1].right for word in others)
    return is_left or all(word.right < figures[-1].left for word in others)


def margin_notes(rows: list[Row], body: float) -> list[Word]:
    """Small words or figures beside a block of text, which would otherwise land inside its sentences."""
    long_rows = [row for row in rows if len(row.tokens) > 7]
    if len(long_rows) < 4:
        return []
    lefts = sorted(_block(row)[0].left for row in long_rows)
    rights = sorted(_block(row)[-1].right for row in long_rows)
    start, end = lefts[0], rights[-1]
    words = [word for row in rows for word in row.words]
    if any(word.left < edge < word.right for word in words for edge in (start - 4, end + 4)):
        return []
    before = [word for word in words if word.right < start - 4]
    after = [word for word in words if word.left > end + 4]
    notes = []
    # Numbers on the left are those of the paragraphs, and read well where they are.
    is_wordy = sum(word.text.isalpha() and len(word.text) > 3 for word in before) > len(before) / 3
    if is_wordy and all(word.size < 0.92 * body for word in before):
        notes += before
    is_small = all(word.size < 0.92 * body for word in after)
    if (is_small or _count_up(after)) and rights[len(rights) // 2] > end - 4 * body:
        notes += after
    return notes


def _count_up(words: list[Word]) -> bool:
    if len(words) < 2 or not all(re.fullmatch(r"\d{1,4}", word.text) for word in words):
        return False
    return all(int(later.text) == int(earlier.text) + 1 for earlier, later in pairwise(words))


def _block(row: Row) -> list[Word]:
    """The longest stretch of it without a wide gap."""
    stretches = [[row.words[0]]]
    for earlier, later in pairwise(row.words):
        if later.edges[0] - earlier.edges[-1] > _WIDE_GAP:
            stretches.append([])
        stretches[-1].append(later)
    return max(stretches, key=len)
