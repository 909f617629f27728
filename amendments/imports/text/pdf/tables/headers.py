"""The header of a table without upright rules, in which a title may stand over several columns."""

from amendments.imports.text.pdf.rules import Rule
from amendments.imports.text.pdf.tables.columns import by_column, column_at, crossed_edges, row_of
from amendments.imports.text.pdf.tables.grid import TableRow, TextLine, baseline_of, centre


def header_rows(lines: list[TextLine], edges: list[float], page: int, levels: list[Rule]) -> list[TableRow]:
    """One row, or two where titles that span columns stand over those of the columns."""
    top, bottom = baseline_of(lines[0]), baseline_of(lines[-1])
    short = [rule for rule in levels if top < rule.at < bottom and edges[0] - 3 < rule.start < edges[-1]]
    short = short or _titles_over_several(lines, edges)
    spanning = [index for index, line in enumerate(lines) if crossed_edges(line, edges)]
    if short:
        count = sum(baseline_of(line) < short[0].at for line in lines)
    else:
        count = spanning[-1] + 1 if spanning else 0
    if not 0 < count < len(lines):
        return [row_of(lines, edges, page)]
    upper, lower = row_of(lines[:count], edges, page), row_of(lines[count:], edges, page)
    spanned: set[int] = set()
    for rule in short:
        first, last = column_at(edges, rule.start + 7), column_at(edges, rule.end - 7)
        titles = [cell for cell in upper.cells[first : last + 1] if cell.words]
        if len(titles) == 1 and rule.reaches(centre(titles[0].words[0])):
            words, titles[0].words = titles[0].words, []
            for cell in upper.cells[first + 1 : last + 1]:
                cell.join = "left"
            upper.cells[first].words, upper.cells[first].join = words, ""
            upper.cells[first].right = edges[last + 1]
        spanned.update(range(first, last + 1))
    for column, cell in enumerate(upper.cells):
        if cell.join:
            spanned.update((column - 1, column))
    for column, (above, below) in enumerate(zip(upper.cells, lower.cells, strict=True)):
        is_merged_below = any(cell.join == "left" for cell in lower.cells[column : column + 2])
        if column not in spanned and not is_merged_below:
            above.words, below.words, below.join = above.words + below.words, [], "up"
    return [upper, lower]


def _titles_over_several(lines: list[TextLine], edges: list[float]) -> list[Rule]:
    """A title set to the left spans the columns beside it that begin only beneath it. As if it had a rule."""
    first = by_column(lines[0], edges)
    if len(lines) < 2 or 0 not in first or crossed_edges(lines[0], edges):
        return []
    second, at = by_column(lines[1], edges), baseline_of(lines[0]) + 1
    if 0 in second or baseline_of(lines[1]) - at < 0.85 * lines[0][0].size:  # set to the foot, or centred
        return []
    rules = []
    for column in first:
        end = column + 1
        while end in second and end not in first:
            end += 1
        if column in second and end > column + 1:
            rules.append(Rule(at, edges[column], edges[end], []))
    return rules
