"""The tables of a web page. Many a download that is called .xls is one."""

import re
from typing import Any

from django.utils.translation import gettext as _
from lxml import etree

from amendments.imports.files import Unreadable

_WIDEST = 200


def is_web_page(text: str) -> bool:
    return bool(re.match(r"\s*<[!?a-zA-Z]", text) and re.search(r"(?i)<(html|table)[\s>]", text))


def tables_of(text: str) -> dict[str, list[list[str]]]:
    """By their count in the page. A cell that spans rows is repeated in each."""
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True)
    tables = {}
    if (page := etree.fromstring(text.encode(), parser)) is not None:
        etree.strip_elements(page, "script", "style", with_tail=False)
        # Read as plain text, a struck 300 before 500 would be 300500, and 10⁶ would be 106.
        for marked in page.iter("s", "strike", "del", "sup", "sub"):
            marked.text, marked.tail = f" [{marked.text or ''}", f"] {marked.tail or ''}"
        for ending in page.iter("br", "p", "div", "li"):
            ending.tail = f" {ending.tail or ''}"
        innermost = [table for table in page.iter("table") if table.find(".//table") is None]
        for number, table in enumerate(innermost, 1):
            tables[str(number)] = _rows(table)
    if not any(tables.values()):
        raise Unreadable(_("This is a web page or XML file without a table to read. Save it as .xlsx."))
    return tables


def _rows(table: Any) -> list[list[str]]:
    rows = []
    above: dict[int, tuple[str, int]] = {}  # by column, a cell's words and the last row that it spans
    for number, row in enumerate(table.iter("tr")):
        cells = {column: words for column, (words, last) in above.items() if last >= number}
        column = 0
        for cell in row.iterchildren("td", "th"):
            while column in cells:
                column += 1
            words = " ".join("".join(cell.itertext()).split())
            for _part in range(min(_span(cell, "colspan"), _WIDEST - column)):
                cells[column], above[column] = words, (words, number + _span(cell, "rowspan") - 1)
                column, words = column + 1, ""
        rows.append([cells.get(index, "") for index in range(max(cells, default=-1) + 1)])
    return rows


def _span(cell: Any, name: str) -> int:
    figure = re.match(r"\s*[1-9][0-9]{0,5}", cell.get(name, ""))
    return int(figure[0]) if figure else 1
