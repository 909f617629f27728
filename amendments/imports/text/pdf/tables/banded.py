"""Tables without upright rules, whose rows are shown by level rules or by shades."""

from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import pairwise

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Page, Shape
from amendments.imports.text.pdf.rules import Rule, joined
from amendments.imports.text.pdf.tables.aligned import is_list
from amendments.imports.text.pdf.tables.columns import (
    by_column,
    crossed_edges,
    edges_from_text,
    empty_cells,
    is_gap,
    parted_rows,
    row_of,
    rows_among,
)
from amendments.imports.text.pdf.tables.grid import (
    Table,
    TableRow,
    TextLine,
    baseline_of,
    lines_of,
    middle,
    phrases_of,
    size_of,
)
from amendments.imports.text.pdf.tables.headers import header_rows

_SAME = 3  # points by which the ends of one table's rules may differ
_NARROWEST = 60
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


def banded_tables(page: Page, levels: list[Rule], shades: list[Shape]) -> list[Table]:
    """Takes their words off the page."""
    strips, lower_strips = _strips(shades)
    tables = []
    for left, right in _extents([*levels, *strips]):
        rules = [rule for rule in levels if _spans(rule, left, right)]
        own = [strip for strip in strips if _spans(strip, left, right)]
        bands = _bands(page, left, right, rules, own)
        for band in bands:
            for strip in lower_strips:
                if band.top < strip.at < band.bottom and left - _SAME < strip.start < right:
                    band.joints = sorted([*band.joints, *_joints(strip)])
        start = 1
        while start < len(bands):
            run, start = _run_from(bands, start, left, right)
            if run and (table := _table(page, run, left, right, levels + lower_strips)):
                taken = set(map(id, table.words))
                page.words = [word for word in page.words if id(word) not in taken]
                tables.append(table)
    return tables


def _strips(shades: list[Shape]) -> tuple[list[Rule], list[Rule]]:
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
    return outer, [strip for strip in inner if _joints(strip)]


def _foot(strip: Rule) -> float:
    return max(piece.box.bottom for piece in strip.pieces)


def _covers(outer: Rule, inner: Rule) -> bool:
    is_alike = outer.pieces[0].colour == inner.pieces[0].colour
    return is_alike and outer.reaches(inner.start) and outer.reaches(inner.end)


def _spans(rule: Rule, left: float, right: float) -> bool:
    return abs(rule.start - left) <= _SAME and abs(rule.end - right) <= _SAME


def _extents(rules: list[Rule]) -> list[tuple[float, float]]:
    """The widest first: a shorter rule may lie within a table, under a title that spans columns."""
    extents: list[tuple[float, float]] = []
    for rule in sorted(rules, key=lambda rule: -rule.length):
        if rule.length >= _NARROWEST and not any(_spans(rule, *extent) for extent in extents):
            extents.append((rule.start, rule.end))
    return extents[:40]


def _joints(rule: Rule) -> list[float]:
    joints, reached = [], rule.start
    for box in sorted(piece.box for piece in rule.pieces if piece.box.right - piece.box.left > 8):
        if box.left > max(rule.start + 4, reached - 2.5):
            joints.append(box.left)
        reached = max(reached, box.right)
    return joints


def _bands(page: Page, left: float, right: float, rules: list[Rule], strips: list[Rule]) -> list[Band]:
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
                band.joints = _joints(rule)
        for strip in strips:
            if strip.at < (top + bottom) / 2 < _foot(strip):
                band.shade, band.joints = strip.pieces[0].colour, _joints(strip) or band.joints
        bands.append(band)
    bands[-1].is_closed = False
    return bands


def _tight(band: Band, left: float, right: float) -> Band:
    """The part of a band that hangs on its upper edge, without a break."""
    lines: list[TextLine] = []
    reached = band.top
    for line in band.lines:
        size = size_of(line)
        if line[0].left < left - _SAME or line[-1].right > right + _SAME:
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


def _run_from(bands: list[Band], start: int, left: float, right: float) -> tuple[list[Band], int]:
    """The bands of a table that begins with this one, and the index at which to look for the next."""
    first = _tight(bands[start], left, right)
    above = _row_above(bands[start - 1], left, right) if first.shade is None else None
    if not first.has_columns or not (first.is_closed or above):
        return [], start + 1
    run = [above, first] if above else [first]
    end = start + 1
    while end < len(bands) and run[-1].is_closed:
        band = _tight(bands[end], left, right)
        following = bands[end + 1] if end + 1 < len(bands) else None
        if _is_new_header(run, band):
            break
        if not band.is_closed or (following and _is_new_header([*run, band], following)):
            if lines := _last_lines(run, band, left, right):
                run.append(Band(band.top, band.bottom, lines, is_closed=False))
                end += 1
            break
        if not _belongs(run, band, following):
            break
        run.append(band)
        end += 1
    for index in range(start, end):
        bands[index] = Band(0, 0, [])
    return run, end


def _row_above(band: Band, left: float, right: float) -> Band | None:
    """A header, or a page's first row, may have no rule over it."""
    lines: list[TextLine] = []
    reached = band.bottom
    for line in reversed(band.lines[-4:]):
        size = size_of(line)
        is_parted = len(phrases_of(line, 0.9)) > 1
        if reached - baseline_of(line) > (1.2 if is_parted or not lines else 0.75) * size:
            break
        if line[0].left < left - _SAME or line[-1].right > right + _SAME:
            break
        if (
            len(phrases_of(line, 0.9)) < 2
            and line[0].left < left + 20
            and line[-1].right > (left + right) / 2
        ):
            break
        lines.insert(0, line)
        reached = baseline_of(line) - 0.8 * size
    while lines and len(phrases_of(lines[0], 0.9)) < 2 and lines[0][0].left < left + 20:
        del lines[0]  # a caption
    row = Band(reached, band.bottom, lines, joints=band.joints)
    # A running head has its rule too, high on the page.
    return row if row.has_columns and band.bottom > 62 else None


def _is_new_header(run: list[Band], band: Band) -> bool:
    if band.shade is None or band.shade != run[0].shade or not band.lines:
        return False
    if all(each.shade == band.shade for each in run):
        return False
    is_bold = all(word.bold for each in (run[0], band) for word in each.lines[0])
    return is_bold and band.has_columns


def _size(run: list[Band]) -> float:
    return max(size_of(line) for band in run[:4] for line in band.lines)


def _has_body(run: list[Band]) -> bool:
    return any(not is_gap(line) for band in run[1:] for line in band.lines)


def _belongs(run: list[Band], band: Band, following: Band | None) -> bool:
    if not band.lines:
        return (
            band.shade is not None or bool(band.joints) or (following is not None and following.has_columns)
        )
    if size_of(band.lines[0]) > _size(run) + (0.6 if _has_body(run) else 2.1):
        return False
    if band.has_columns or band.shade is not None or all(map(is_gap, band.lines)):
        return True
    if band.joints and set(map(round, band.joints)) <= {round(x) for each in run for x in each.joints}:
        return len(band.lines) == 1 or not any(
            crossed_edges(line, [-1e9, *band.joints, 1e9]) for line in band.lines
        )
    # A heading within the table, or a row with one cell filled.
    return len(band.lines) <= 2 and not band.lines[-1][-1].text.endswith((".", ":"))


def _last_lines(run: list[Band], band: Band, left: float, right: float) -> list[TextLine]:
    """Of a band that nothing closes, the lines that are still the table's."""
    edges, is_drawn = _edges(run, left, right)
    is_ruled_off = band.has_rule_above and _has_body(run)
    lines: list[TextLine] = []
    for line in band.lines:
        size = size_of(line)
        if size > _size(run) + (0.3 if _has_body(run) else 1.1):
            break
        if crossed_edges(line, edges) and (is_drawn or len(phrases_of(line, 0.9)) < 2) and not is_gap(line):
            break
        is_alone = len(by_column(line, edges)) < 2 and line[0].left < edges[1] and not is_gap(line)
        if is_alone and (not lines or baseline_of(line) - baseline_of(lines[-1]) > 1.45 * size):
            break
        if is_ruled_off and not lines and baseline_of(line) - band.top > _drop(run) + 1:
            break
        lines.append(line)
    if is_ruled_off and lines and (is_list(lines) or not any(each.has_rule_above for each in run[2:])):
        return lines if len(run) == 2 and band.is_closed else []
    return lines


def _drop(run: list[Band]) -> float:
    """How far below its rule a row's first line stands."""
    return min(baseline_of(band.lines[0]) - band.top for band in run[1:] if band.lines)


def _edges(run: list[Band], left: float, right: float) -> tuple[list[float], bool]:
    """And whether they are drawn."""
    joints: list[float] = []
    for x in sorted(x for band in run for x in band.joints):
        if not joints or x - joints[-1] > 4:
            joints.append(x)
    body = [line for band in run[1:] for line in band.lines]
    if joints:
        edges = [left, *joints, right]
        if 2 * sum(bool(crossed_edges(line, edges)) for line in body if not is_gap(line)) <= len(body):
            return edges, True
    if not _has_body(run):
        return edges_from_text(run[0].lines, [], left, right), False
    return edges_from_text(body, run[0].lines, left, right), False


def _table(page: Page, run: list[Band], left: float, right: float, levels: list[Rule]) -> Table | None:
    while not run[-1].lines:
        run.pop()
    edges, is_drawn = _edges(run, left, right)
    if len(edges) < 3:
        return None
    table = Table(page.number, Box(left, run[0].top, right, run[-1].bottom), edges, is_loose=not is_drawn)
    is_striped = any(band.shade is not None and band.shade != run[0].shade for band in run[1:])
    count = sum(len(band.lines) for band in run)
    for band in run:
        if band is run[0] and len(run) > 1:
            rows = header_rows(band.lines, edges, page.number, levels)
        elif is_striped or (len(run) > 4 and 2 * len(band.lines) < count):
            rows = _rows_around_gaps(band, edges, page.number)
        else:
            parts = parted_rows(band.lines, edges, is_ruled=band.is_closed) if band.lines else []
            rows = (
                rows_among(parts, edges, page.number)
                if len(parts) > 1
                else _rows_around_gaps(band, edges, page.number)
            )
        for row in rows:
            row.shade = band.shade
        table.rows += rows
    # Alone, a row is a table only if it was drawn as one: a header at the foot of a page.
    if len(table.rows) < 2 and not (is_drawn and run[0].shade is not None):
        return None
    return table


def _rows_around_gaps(band: Band, edges: list[float], page: int) -> list[TableRow]:
    """A band is one row. But a row that stands for others has no rule or shade of its own."""
    if not band.lines:
        return [TableRow(empty_cells(edges), page, Box(edges[0], band.top, edges[-1], band.bottom))]
    parts: list[list[TextLine]] = []
    for line in band.lines:
        is_own = is_gap(line) and (line[0].left < edges[1] or len(band.lines) == 1)
        if not parts or is_own or is_gap(parts[-1][-1]):
            parts.append([])
        parts[-1].append(line)
    return [row_of(lines, edges, page) for lines in parts]
