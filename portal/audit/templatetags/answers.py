from html import escape

from django import template
from django.utils.safestring import SafeString, mark_safe

from amendments.redline import read_blocks
from amendments.redlining.html import blocks_html
from amendments.templatetags.rulebook import runs
from portal.audit.answer import Cell, Edit, Line, sentence_runs

register = template.Library()


@register.filter
def answer_cells(row: list[tuple[Cell, int]], printed: bool) -> SafeString:
    """A row in one call: as template loops, its lines took most of the page's time."""
    html = []
    for lines, span in row:
        rows = f' rowspan="{span}"' if span > 1 else ""
        html.append(f"<td{rows}>{''.join(_line(each, printed) for each in lines)}</td>")
    return mark_safe("".join(html))


def _line(line: Line | Edit, printed: bool) -> str:
    if isinstance(line, Edit):
        label = f"{escape(line.label)}: " if line.label else ""
        return f"<div>{label}{runs(line.marks) or '–'}</div>"
    if line.source and line.style == "text":
        return f'<section class="text">{blocks_html(read_blocks(line.source))}</section>'
    if line.source:
        return f"<div>{runs(sentence_runs(line.source))}</div>"
    text = escape(line.text)
    style = f' class="{line.style}"' if line.style else ""
    title = f' title="{text}"' if line.style == "digest" else ""
    if line.href and not printed:
        text = f'<a href="{escape(line.href)}">{text}</a>'
    return f"<div{style}{title}>{text}</div>"
