import math
from typing import Any

from django.template.loader import render_to_string
from django.utils import translation

from amendments.circulars.papers.layout import column_widths
from amendments.circulars.papers.model import Attachment, Paper
from amendments.redlining import RecordTable, Section

_CONTENTS_DEPTH = 3
_NUMBER_COLUMN = (25, 42)  # its least and greatest width in mm. A wider number pushes its heading aside
_HEADING_SIZES = {0: 12, 1: 10.5}  # pt by depth, as in print.css; 9.5 below these


def as_html(paper: Paper) -> str:
    """A fragment for a page of the portal."""
    with translation.override(paper.language):
        return render_to_string("circulars/paper/body.html", _context(paper))


def for_print(paper: Paper) -> str:
    sections = []
    for attachment in paper.attachments:
        sections += _sections(attachment)
        for table in attachment.tables:
            _set_widths(table)
    for section in sections:
        for table in section.tables:
            _set_widths(table)
    context = _context(paper) | {"printed": True, "numbers": _number_column(sections)}
    with translation.override(paper.language):
        return render_to_string("circulars/paper/print.html", context)


def _context(paper: Paper) -> dict[str, Any]:
    attachments = []
    for attachment in paper.attachments:
        sections = _sections(attachment)
        entries = [each for each in sections if each.depth < _CONTENTS_DEPTH and not each.is_paragraph]
        attachments.append((attachment, entries))
    return {"paper": paper, "attachments": attachments}


def _sections(attachment: Attachment) -> list[Section]:
    return [item for item in attachment.items if isinstance(item, Section)]


def _number(section: Section) -> str:
    new = "".join(run.text for run in section.number if run.op != "delete")
    return new or "".join(run.text for run in section.number)


def _number_column(sections: list[Section]) -> int:
    """In mm: room for the widest number, by the usual widths of bold letters without serifs."""
    least, greatest = _NUMBER_COLUMN
    widest = float(least)
    for section in sections:
        ems = 0.0
        for character in _number(section):
            ems += 0.33 if character in " .-()Ifijlrt" else 0.75 if character.isupper() else 0.58
        widest = max(widest, ems * _HEADING_SIZES.get(section.depth, 9.5) * 25.4 / 72 + 3)
    return min(math.ceil(widest), greatest)


def _set_widths(table: RecordTable) -> None:
    table.widths = [f"{width}%" for width in column_widths(table)]
