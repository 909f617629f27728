"""Cells as a spreadsheet puts them on the clipboard.

Unlike a file's, the delimiter is known, and a blank line is a row: dropping it would shift all that follow.
"""

import re

from django.utils.translation import gettext as _

from amendments.csv_files import unguarded
from amendments.errors import Refusal
from amendments.imports.tables.grid import Line

MOST_ROWS = 10_000
# Excel quotes a cell only if it holds a tab or a line end, so `"Big" Ltd.` comes as it is.
_CELL = re.compile(r'(?:"((?:[^"]|"")*+)"|([^\t\n]*))(\t|\n)')


def lines_in(text: str) -> list[Line]:
    text = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff")).removesuffix("\n") + "\n"
    lines: list[Line] = []
    cells = []
    for quoted, bare, ending in _CELL.findall(text):
        if "\n" in quoted and "\t" in quoted:  # it has swallowed the rows up to another quotation mark
            raise Refusal(_("A quotation mark in line %(line)d is never closed.") % {"line": len(lines) + 1})
        cells.append(unguarded((quoted.replace('""', '"') or bare).strip()))
        if ending == "\n":
            lines.append(Line(len(lines) + 1, cells))
            cells = []
        if len(lines) > MOST_ROWS + 1:
            raise Refusal(
                _("The block has more than 10,000 rows. Paste it in parts, or import it as a file.")
            )
    if any(len(line.cells) > 1 for line in lines):
        while lines[-1].cells == [""]:  # a row of empty cells would have its tabs
            lines.pop()
    return lines
