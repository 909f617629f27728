"""Tables without upright rules, whose rows are shown by level rules or by shades."""

from amendments.imports.text.pdf.pages import Page, Shape
from amendments.imports.text.pdf.rules import Rule
from amendments.imports.text.pdf.tables.aligned import is_list
from amendments.imports.text.pdf.tables.band_rows import edges_of, has_body, table_of
from amendments.imports.text.pdf.tables.bands import (
    SAME,
    Band,
    bands_of,
    extents_of,
    joints_of,
    spans,
    strips_of,
    tight,
)
from amendments.imports.text.pdf.tables.columns import (
    by_column,
    crossed_edges,
    is_gap,
)
from amendments.imports.text.pdf.tables.grid import (
    Table,
    TextLine,
    baseline_of,
    phrases_of,
    size_of,
)

_HEAD = 80  # points from the top of the page


def banded_tables(page: Page, levels: list[Rule], shades: list[Shape]) -> list[Table]:
    """Takes their words off the page."""
    strips, lower_strips = strips_of(shades)
    tables = []
    for left, right in extents_of([*levels, *strips]):
        rules = [rule for rule in levels if spans(rule, left, right)]
        own = [strip for strip in strips if spans(strip, left, right)]
        bands = bands_of(page, left, right, rules, own)
        for band in bands:
            for strip in lower_strips:
                if band.top < strip.at < band.bottom and left - SAME < strip.start < right:
                    band.joints = sorted([*band.joints, *joints_of(strip)])
        start = 1
        while start < len(bands):
            run, start = _run_from(bands, start, left, right)
            if run and (table := table_of(page, run, left, right, levels + lower_strips)):
                taken = set(map(id, table.words))
                page.words = [word for word in page.words if id(word) not in taken]
                for band in bands:
                    band.lines = [line for line in band.lines if id(line[0]) not in taken]
                tables.append(table)
    return tables


def _run_from(bands: list[Band], start: int, left: float, right: float) -> tuple[list[Band], int]:
    """The bands of a table that begins with this one, and the index at which to look for the next."""
    first = tight(bands[start], left, right)
    above = None
    if first.has_columns and (first.shade is None or not all(word.bold for word in first.lines[0])):
        above = _row_above(bands[start - 1], left, right)
    if above and not _is_running_head(above, first):
        run, end = [above], start
    elif first.is_closed and _begins_table(bands[start : start + 3], left, right):
        run, end = [first], start + 1
    else:
        return [], start + 1
    while end < len(bands) and run[-1].is_closed:
        band = tight(bands[end], left, right)
        following = bands[end + 1] if end + 1 < len(bands) else None
        if _is_new_header(run, band):
            break
        is_last = following is not None and _is_new_header([*run, band], following)
        if is_last or not band.is_closed or _runs_into_text(band, left, right):
            if lines := _last_lines(run, band, left, right):
                run.append(Band(band.top, baseline_of(lines[-1]) + 2, lines, is_closed=False))
            break
        if not _belongs(run, band, following, left, right):
            break
        run.append(band)
        end += 1
    return run, max(end, start + 1)


def _begins_table(bands: list[Band], left: float, right: float) -> bool:
    first = bands[0]
    if first.lines and size_of(first.lines[0]) > 1.4 * size_of(first.lines[-1]) and first.shade is None:
        return False  # a heading and its text, between two shaded boxes
    if first.has_columns:
        return not _runs_into_text(first, left, right)
    if first.lines and bands[1].has_columns and first.lines[0][0].left > left + 30:
        # A title over all columns, or the rest of a row from the page before.
        return first.shade is not None or first.lines[0][0].text[0].islower()
    return _heads_one_column(bands, right)


def _heads_one_column(bands: list[Band], right: float) -> bool:
    """A shaded title over ruled rows, far narrower than the page."""
    if len(bands) < 3 or bands[0].shade is None or right > 450 or len(bands[0].lines) != 1:
        return False
    is_ruled = bands[1].has_rule_above and bands[2].has_rule_above
    return is_ruled and len(bands[1].lines) == 1 and all(word.bold for word in bands[0].lines[0])


def _runs_into_text(band: Band, left: float, right: float) -> bool:
    """A table may have no rule at its foot, so that the next rule is another table's."""
    if band.shade is not None or not band.has_columns:
        return False
    for line in band.lines[1:]:
        is_across = line[0].left < left + 12 and line[-1].right > right - (right - left) / 5
        if is_across and len(phrases_of(line, 0.55)) == 1:
            return True
    return False


def _row_above(band: Band, left: float, right: float) -> Band | None:
    """A header, or a page's first row, may have no rule over it."""
    lines: list[TextLine] = []
    reached = band.bottom
    for line in reversed(band.lines[-4:]):
        size = size_of(line)
        is_parted = len(phrases_of(line, 0.9)) > 1
        if reached - baseline_of(line) > (1.2 if is_parted or not lines else 0.75) * size:
            break
        if line[0].left < left - SAME or line[-1].right > right + SAME:
            break
        if not is_parted and line[0].left < left + 20 and line[-1].right > (left + right) / 2:
            break
        lines.insert(0, line)
        reached = baseline_of(line) - 0.8 * size
    while lines and len(phrases_of(lines[0], 0.9)) < 2 and lines[0][0].left < left + 20:
        del lines[0]  # a caption
    row = Band(reached, band.bottom, lines, joints=band.joints)
    is_rest = bool(lines) and len(lines) == len(band.lines) and lines[0][0].text[0].islower()
    return row if row.has_columns or is_rest else None


def _is_running_head(above: Band, first: Band) -> bool:
    """It has its rule too, but stands high on the page and has other columns."""
    own, others = (len(phrases_of(line, 0.9)) for line in (above.lines[-1], first.lines[0]))
    return above.bottom < _HEAD and (own < 3 or own != others)


def _is_new_header(run: list[Band], band: Band) -> bool:
    if band.shade is None or band.shade != run[0].shade or not band.lines:
        return False
    if all(each.shade == band.shade for each in run):
        return False
    is_bold = all(word.bold for each in (run[0], band) for word in each.lines[0])
    return is_bold and band.has_columns


def _size(run: list[Band]) -> float:
    return max(size_of(line) for band in run[:4] for line in band.lines)


def _belongs(run: list[Band], band: Band, following: Band | None, left: float, right: float) -> bool:
    if not band.lines:
        goes_on = following is not None and following.has_columns
        return band.shade is not None or bool(band.joints) or goes_on
    if size_of(band.lines[0]) > _size(run) + (0.6 if has_body(run) else 2.1):
        return False
    if band.has_columns or band.shade is not None or all(map(is_gap, band.lines)):
        return True
    edges, is_drawn = edges_of(run, left, right)
    is_within = not any(crossed_edges(line, edges) for line in band.lines)
    if is_within and (is_drawn or all(0 not in by_column(line, edges) for line in band.lines)):
        return True
    if len(run) > 1 and is_list(band.lines) and len(phrases_of(band.lines[0], 0.9)) > 1:
        return is_within
    # A heading within the table, or a row with one cell filled.
    return len(band.lines) <= 2 and not band.lines[-1][-1].text.endswith((".", ":"))


def _last_lines(run: list[Band], band: Band, left: float, right: float) -> list[TextLine]:
    """Of a band that nothing closes, the lines that are still the table's."""
    edges, is_drawn = edges_of(run, left, right)
    is_ruled_off = band.has_rule_above and has_body(run)
    lines: list[TextLine] = []
    for line in band.lines:
        size = size_of(line)
        if size > _size(run) + (0.3 if has_body(run) else 1.1):
            break
        if crossed_edges(line, edges) and (is_drawn or len(phrases_of(line, 0.9)) < 2) and not is_gap(line):
            break
        is_alone = len(by_column(line, edges)) < 2 and line[0].left < edges[1] and not is_gap(line)
        if is_alone and (not lines or baseline_of(line) - baseline_of(lines[-1]) > 1.45 * size):
            break
        if is_ruled_off and not lines and baseline_of(line) - band.top > _drop(run) + 1:
            break
        lines.append(line)
    if is_ruled_off and not any(len(by_column(line, edges)) > 1 for line in lines):
        return []
    # Numbered paragraphs may follow a table, or a heading that is drawn like one.
    if (is_ruled_off or is_list(run[0].lines)) and is_list(lines):
        return []
    return lines


def _drop(run: list[Band]) -> float:
    """How far below its rule a row's first line stands."""
    return min(baseline_of(band.lines[0]) - band.top for band in run[1:] if band.lines)
