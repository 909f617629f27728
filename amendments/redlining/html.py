"""Rule text and its marks as HTML, for pages and for print. All text is escaped here.

It is written in Python because a template loop for each run or cell is too slow for a page of rule text.
"""

import json
from collections.abc import Iterable, Sequence
from html import escape
from itertools import groupby
from operator import attrgetter

from django.utils.translation import gettext as _

from amendments.redline import Block, Paragraph, Row, Run, Table
from amendments.redline.blocks import FormerValues, Runs
from amendments.redline.formulas import FormulaError, drawing, mathml
from amendments.redline.merged_cells import Cell, laid_out, reaches_up
from amendments.redline.note_marks import marks_apart
from amendments.redlining.omissions import gap_words

_MARKS = {"insert": "ins", "delete": "del"}
_SCRIPTS = {"super": '<sup class="raised">{}</sup>', "sub": "<sub>{}</sub>"}  # a bare <sup> marks a footnote
_AXIS = 0.25  # ems above the baseline, where `vertical-align: middle` puts the middle of a picture
_WIDE_FORMULA = 28  # ems, which a deeply indented line does not have
_SHORT_CELL = 16  # characters, which stay on one line


def blocks_html(blocks: Sequence[Block], number: Runs = ()) -> str:
    """In print, the `number` of a provision without a heading starts its first line."""
    html = []
    hanging = f'<span class="number">{runs_html(number)}</span>' if number else ""
    if hanging and not (isinstance(blocks[0], Paragraph) and not blocks[0].footnote):
        html.append(f'<p class="level-0 lead-in">{hanging}</p>')
        hanging = ""
    for block, following in zip(blocks, [*blocks[1:], None], strict=False):
        if isinstance(block, Paragraph):
            html.append(paragraph_html(block, hanging, leads_in=isinstance(following, Table)))
            hanging = ""
        elif isinstance(block, Table):
            html.append(_table(block))
        else:
            html.append(f'<p class="gap"{_left_out(block.left_out)}>[...]</p>')
    return "\n".join(html)


def _left_out(lines: int) -> str:
    return f' data-left-out="{lines}"' if lines else ""


def paragraph_html(block: Paragraph, before: str = "", *, leads_in: bool = False) -> str:
    style = f"level-{block.level} {block.op}" + " footnote" * block.footnote + " labelled" * bool(block.label)
    style += " lead-in" * leads_in
    label = f'<span class="label">{runs_html(block.label, is_label=True)}</span> ' if block.label else ""
    text = runs_html(block.runs, display=is_only_formulas(block.runs))
    if not (label or text) and block.op in _MARKS:
        text = _marked(block.op, "¶")
    return f'<p class="{style}"{_former(block.former_values)}>{before}{label}{text}</p>'


def _former(values: FormerValues) -> str:
    """For comments on struck words."""
    return "" if values is None else f' data-former-values="{json.dumps(values)}"'


def runs_html(runs: Iterable[Run], *, is_label: bool = False, display: bool = False) -> str:
    html = []
    for address, group in groupby(marks_apart(runs), attrgetter("link")):
        if address:
            html.append(_link(address, list(group), display))
        else:
            html.append(_words(group, is_label, display))
    return "".join(html)


def _words(runs: Iterable[Run], is_label: bool, display: bool) -> str:
    """A value from the data is one element, which comments and the editor count as one letter."""
    html = []
    for source, group in groupby(runs, attrgetter("data")):
        if not source:
            for run in group:
                html.append(_run(run, is_label, display))
            continue
        parts = list(group)
        ops = {run.op for run in parts}
        style = "datum" + " was" * (ops == {"delete"}) + " now" * (ops == {"insert"})
        html.append(f'<span class="{style}" data-shows="{escape(source)}">{"".join(map(_run, parts))}</span>')
    return "".join(html)


def cell_html(cell: Runs) -> str:
    # The space keeps 3 and 4 from reading as 34, and lets a narrow column break between them.
    return runs_html(cell).replace("</del><ins>", "</del> <ins>")


def cell_style(cell: Runs) -> str:
    return "nowrap" if len(cell) == 1 and len(cell[0].text) <= _SHORT_CELL else "wraps"


def row_html(row: Row) -> str:
    """The cells of one row, to stand among other rows."""
    return "".join(_cell(cell, "td") for cell in laid_out([row])[0])


def _run(run: Run, is_label: bool = False, display: bool = False) -> str:
    if run.formula:
        text = _formula(run, display)
    elif run.text == "\n":
        sign = _marked(run.op, "¶") if run.op in _MARKS else ""
        return f'{sign}<br><span class="next"></span>'
    else:
        text = "–" if is_label and run.text == "-" else escape(run.text)
    if not run.link and (cited := getattr(run, "href", "")):
        text = f'<a class="cite" href="{escape(cited)}">{text}</a>'
    if language := getattr(run, "language", ""):
        text = f'<span lang="{escape(language)}">{text}</span>'
    if run.italic:
        text = f"<i>{text}</i>"
    if run.bold:
        text = f"<strong>{text}</strong>"
    if run.note and run.text == ",":
        text = _SCRIPTS["super"].format(text)
    elif run.note:
        text = f"<sup>{text}</sup>"
    elif run.script:
        text = _SCRIPTS[run.script].format(text)
    return _marked(run.op, text)


def _marked(op: str, html: str) -> str:
    tag = _MARKS.get(op)
    return f"<{tag}>{html}</{tag}>" if tag else html


def _link(address: str, runs: list[Run], display: bool) -> str:
    """The address follows the link. Print always shows it, and a page where it is marked."""
    words = _words(runs, False, display)
    html = f'<a class="link" href="{escape(address)}" rel="noopener">{words}</a>'
    if "".join(run.text for run in runs) == address:
        return html
    ops = {run.op for run in runs}
    op = ops.pop() if len(ops) == 1 else "equal"
    return html + _marked(op, f'<span class="address"> &lt;{escape(address)}&gt;</span>')


def is_only_formulas(runs: Runs) -> bool:
    return all(run.formula or run.note or not run.text.strip(" .,;\n") for run in runs)


def _formula(run: Run, display: bool) -> str:
    """Outlines to see, which look the same everywhere, and MathML to hear."""
    try:
        drawn, spoken = drawing(run.text, display), mathml(run.text)
    except FormulaError:
        return f'<code class="undrawn">{escape(run.text)}</code>'
    left, top, width, height = map(float, drawn.view_box.split())
    em = width / drawn.width
    bottom, line = top + height, ""
    if run.op == "insert":
        bottom += 0.2 * em
        line = _line(left, bottom - 0.05 * em, left + width, bottom - 0.05 * em, em)
    elif run.op == "delete":  # slanted, for a level line would hide in the bar of a fraction
        line = _line(left, bottom, left + width, top, em)
    style = "formula wide" if drawn.width > _WIDE_FORMULA else "formula"
    # Room above or below brings the axis to the middle: a page may not style a formula of its own.
    half = max(-_AXIS * em - top, bottom + _AXIS * em)
    return (
        f'<span class="{style}"><svg viewBox="{left:g} {-_AXIS * em - half:.2f} {width:g} {2 * half:.2f}" '
        f'width="{drawn.width:.2f}em" height="{2 * half / em:.2f}em" aria-hidden="true">'
        f"<title>{escape(run.text)}</title>{drawn.shapes}{line}</svg>"
        f'<span class="unseen">{spoken}</span></span>'
    )


def _line(x1: float, y1: float, x2: float, y2: float, em: float) -> str:
    ends = f'x1="{x1:.2f}" y1="{y1:.2f}" x2="{x2:.2f}" y2="{y2:.2f}"'
    return f'<line {ends} stroke="currentColor" stroke-width="{0.07 * em:.2f}"/>'


def _table(table: Table) -> str:
    width = max(len(row.cells) for row in table.rows)
    head, body = table.rows[: table.header_rows], table.rows[table.header_rows :]
    style = "inline" + " merged" * any(row.joins for row in table.rows)
    if table.data:
        style += f" from-data {table.op}"
    if table.was_data is not None:
        style += " was-data" if table.was_data else " was-typed"
    # One that may be wider than the page scrolls, and so must take the keyboard's focus.
    scrolls = ' tabindex="0"' if table.data and width > 4 else ""
    return (
        f'<table class="{style}"{scrolls}><thead>{_rows(head, width, "th", table.figures)}</thead>'
        f"<tbody>{_rows(body, width, 'td', table.figures)}</tbody></table>"
    )


def _rows(rows: Sequence[Row], width: int, tag: str, figures: Sequence[bool]) -> str:
    html = []
    for row, cells in zip(rows, laid_out(rows), strict=True):
        if row.op == "gap":
            words = escape(gap_words(row))
            html.append(f'<tr class="gap"{_left_out(row.left_out)}><td colspan="{width}">{words}</td></tr>')
            continue
        for column in range(len(row.cells), width):
            cells.append(Cell((), len(html), column))
        empty = ""
        if cells and row.op in ("insert", "delete") and not any(row.cells):
            empty = " data-empty"
            cells[0].runs = (Run("insert" if row.op == "insert" else "delete", _("[empty row]")),)
        style = row.op + " joined" * reaches_up(row)
        within = "".join(_cell(cell, tag, figures) for cell in cells)
        html.append(f'<tr class="{style}"{empty}{_former(row.former_values)}>{within}</tr>')
    return "\n".join(html)


def _cell(cell: Cell, tag: str, figures: Sequence[bool] = ()) -> str:
    if cell.column < len(figures) and figures[cell.column]:
        attributes = ' class="figure"' + ' scope="col"' * (tag == "th")
    elif tag == "td":
        attributes = f' class="{cell_style(cell.runs)}"'
    elif cell.runs:
        attributes = ' scope="col"'
    else:  # a heading without words heads nothing
        tag, attributes = "td", ' class="blank"'
    if cell.columns > 1:
        attributes += f' colspan="{cell.columns}"'
    if cell.rows > 1:
        attributes += f' rowspan="{cell.rows}"'
    return f"<{tag}{attributes}>{cell_html(cell.runs)}</{tag}> "
