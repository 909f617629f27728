"""Tables with nothing drawn, known by columns that keep their places from line to line."""

import re

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Page
from amendments.imports.text.pdf.tables.columns import (
    by_column,
    crossed_edges,
    edges_from_text,
    is_figure,
    is_gap,
    parted_rows,
    rows_among,
)
from amendments.imports.text.pdf.tables.grid import (
    Table,
    TableRow,
    TextLine,
    baseline_of,
    lines_of,
    phrases_of,
    size_of,
    text_of,
)
from amendments.imports.text.pdf.tables.headers import header_rows

_WIDE = 1.2  # in sizes of the type: more than a justified line has between its words
_LABEL = re.compile(
    r"(?:(?:Art(?:icle|ikel|\.)?|Section|Rule|Chapter|Part|Annex|Appendix|Schedule|Anhang|Teil|Kapitel|§) ?)?"
    r"(?:\(?(?:(?:[A-Z]|[A-Z]{1,4}\.)?\d{1,5}[a-zA-Z]?(?:[.-]\w{1,3})*|\d{4}/\d"
    r"|[a-zA-Z]{1,2}(?=[.)])|[A-Z]|[ivxlIVXL]{1,6})[.):]?)"
    r"(?: ?\(\w{1,4}\))*|[^\w\s]|o",
    re.ASCII,
)


def is_label(phrase: TextLine) -> bool:
    """One, or several as in "23.7 a)"."""
    if len(phrase) > 12:
        return False
    text = text_of(phrase)
    return bool(_LABEL.fullmatch(text)) or all(_LABEL.fullmatch(part) for part in text.split())


def is_list(lines: list[TextLine]) -> bool:
    """Whether all that stands apart in these lines is the labels of paragraphs."""
    for line in lines:
        phrases = phrases_of(line, 0.9)
        if len(phrases) > 1 and not all(map(is_label, phrases[:-1])):
            return False
        if len(phrases) > 1 and is_figure(text_of(phrases[-1])):
            return False
    return True


def aligned_tables(page: Page) -> list[Table]:
    """Takes their words off the page."""
    lines = lines_of(page.words)
    phrases = [phrases_of(line, _WIDE) for line in lines]
    tables, start = [], 0
    while start < len(lines):
        end = start + 1
        if _may_begin(phrases[start]):
            end = _end_of_run(lines, phrases, start)
            if end - start > 1 and (table := _table(page, lines[start:end])):
                tables.append(table)
        start = end
    taken = {id(word) for table in tables for word in table.words}
    if taken:
        page.words = [word for word in page.words if id(word) not in taken]
    return tables


def _may_begin(phrases: list[TextLine]) -> bool:
    """A code or a count looks like a label, but has no bracket or full stop, and more columns after it."""
    if len(phrases) < 2 or not is_label(phrases[0]):
        return len(phrases) > 1
    return len(phrases) > 2 and text_of(phrases[0]).isalnum() and not is_label(phrases[1])


def _end_of_run(lines: list[TextLine], phrases: list[list[TextLine]], start: int) -> int:
    """Lines belong together while the first line's gutters stay open."""
    gutters = [(a[-1].right, b[0].left) for a, b in zip(phrases[start], phrases[start][1:], strict=False)]
    is_wide = len(gutters) > 2  # so many columns are no accident, and their rows may stand further apart
    end = start + 1
    for index in range(start + 1, len(lines)):
        line, size = lines[index], size_of(lines[index])
        pitch = baseline_of(line) - baseline_of(lines[index - 1])
        is_row = is_wide and (is_gap(line) or len(phrases[index]) >= len(gutters))
        # The rest of a row that the page before began stands right under the repeated header.
        is_rest = is_wide and end == index and all(map(_is_bold, lines[start:index])) and not _is_bold(line)
        is_row = is_row or is_rest
        if pitch > (3.8 if is_row else 2.8) * size or abs(size - size_of(lines[start])) > 1.6:
            break
        narrowed = [_narrowed(gutter, phrases_of(line, 0.55)) for gutter in gutters]
        if any(right - left < 0.6 * size for left, right in narrowed):
            break
        if len(phrases[index]) > 1:
            if is_label(phrases[index][0]) and line[0].left < lines[start][0].left - 2 * size:
                break  # the next numbered paragraph
            end = index + 1
        elif is_row:
            end = index + 1
        elif pitch > 1.5 * size:
            break
        elif end == index and is_wide and _wraps(lines[index - 1], line, gutters[0]):
            end = index + 1
        elif end == index and (line[0].left > gutters[0][0] or line[0].text[0].islower()):
            end = index + 1  # a cell's next line
        gutters = narrowed
    return end


def _wraps(above: TextLine, line: TextLine, gutter: tuple[float, float]) -> bool:
    """Whether the line's first word had no room in the first column of the line above."""
    cell = [word for word in above if word.right < gutter[1]]
    return bool(cell) and cell[-1].right + line[0].right - line[0].left > gutter[1] - 2 * size_of(line)


def _narrowed(gutter: tuple[float, float], phrases: list[TextLine]) -> tuple[float, float]:
    """The widest stretch of the gutter that the line leaves open."""
    left, right = gutter
    stretches = []
    for phrase in phrases:
        if phrase[-1].right > left and phrase[0].left < right:
            stretches.append((left, phrase[0].left))
            left = phrase[-1].right
    return max([*stretches, (left, right)], key=lambda stretch: stretch[1] - stretch[0])


def _table(page: Page, lines: list[TextLine]) -> Table | None:
    left, right = min(line[0].left for line in lines), max(line[-1].right for line in lines)
    edges = edges_from_text(lines[1:], lines[:1], left - 6, right + 6)
    if len(edges) < 3 or any(crossed_edges(line, edges) for line in lines[1:]):
        return None
    parts = parted_rows(lines, edges)
    has_spans = crossed_edges(lines[0], edges) or len(by_column(lines[0], edges)) < len(edges) - 1
    if (
        len(parts) > 2
        and has_spans
        and 0 not in by_column(parts[1][0], edges)
        and 0 in by_column(lines[0], edges)
    ):
        parts[:2] = [parts[0] + parts[1]]
    if len(parts[0]) > 1 and _is_bold(parts[0][0]) and not _is_bold(parts[0][-1]):
        count = sum(map(_is_bold, parts[0]))
        parts[:1] = [parts[0][:count], parts[0][count:]]
    rows = header_rows(parts[0], edges, page.number, []) + rows_among(parts[1:], edges, page.number)
    if not _are_data(rows, lines, edges):
        return None
    table = Table(
        page.number, Box(left, rows[0].box.top, right, rows[-1].box.bottom), edges, rows, is_loose=True
    )
    table.doubt = _(
        "This table has no rules, so its columns were taken from the spacing. Compare it with the page."
    )
    return table


def _is_bold(line: TextLine) -> bool:
    return all(word.bold for word in line)


def _are_data(rows: list[TableRow], lines: list[TextLine], edges: list[float]) -> bool:
    """Rather than a page set in two columns, definitions, contents or a running foot."""
    texts = [[cell.text for cell in row.cells] for row in rows]
    filled = [row for row in texts if sum(map(bool, row)) > 1]
    if len(filled) < 2 or any("...." in text or ". . ." in text for row in texts for text in row):
        return False
    if _is_contents(texts):
        return False
    lengths: dict[int, list[int]] = {}
    for line in lines:
        for column, words in by_column(line, edges).items():
            lengths.setdefault(column, []).append(len(words))
    prose = [column for column, counts in lengths.items() if sum(counts) >= 4.5 * len(counts)]
    if len(prose) > 1 and len(prose) >= len(lengths) - 2 and not rows[0].is_bold:
        return False
    has_figures = any(
        all(is_figure(row[column]) for row in filled[1:]) for column in range(1, len(edges) - 1)
    )
    has_header = rows[0].is_bold and not rows[-1].is_bold
    if len(edges) > 3:
        return len(filled) > 2 or (all(filled[1]) and (has_figures or has_header))
    if has_header or has_figures:
        return len(filled) > 2
    # Read line by line, a term of two lines would be mixed into its definition.
    return any(
        len(lines_of(row.cells[0].words)) > 1 and len(lines_of(row.cells[1].words)) > 1 for row in rows
    )


def _is_contents(texts: list[list[str]]) -> bool:
    """Numbered titles, and the numbers of their pages at the right."""
    rows = [words for row in texts if (words := " ".join(row).split())]
    if rows[0][-1].lower() in ("page", "seite"):
        return True
    pages = [int(row[-1]) for row in rows if row[-1].isdecimal() and len(row[-1]) < 5]
    numbered = [row for row in rows if _LABEL.fullmatch(row[0]) or _LABEL.fullmatch(" ".join(row[:2]))]
    has_header = rows[0] not in numbered and not rows[0][-1].isdecimal()
    return not has_header and pages == sorted(pages) and 2 * min(len(pages), len(numbered)) > len(rows)
