"""Mends the HTML of a layout that lost text. A wide table is fitted, or else turned, or else split."""

from copy import deepcopy
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from django.utils.text import Truncator

from amendments.circulars.papers.elements import (
    SVG,
    add_class,
    classes,
    ems,
    parents_in,
    with_class,
    words_in,
)
from amendments.circulars.papers.inspecting import Inspection, LaidTable
from amendments.circulars.papers.layout import column_groups, part_of_table, shared_out
from amendments.circulars.papers.spans import cells_by_row, unmerge_downwards

_POINT = 4 / 3  # in CSS pixels
_FONT_SIZE = 7 * _POINT  # the smallest that a paper's tables use
_PADDING = 2 * _POINT
_LONGEST_WORD = 140 * _POINT  # a longer one, such as a URL, is broken
_LONGEST_RUNNING_TITLE = 120  # characters
# What leads up to a table, and goes with it onto a turned page.
_LEADING = {"heading", "lead", "legend", "gap", "running"}

_FITTED_CSS = f"""
table.fitted {{ table-layout: fixed; width: 100%; font-size: {_FONT_SIZE}px }}
table.fitted > * > tr > :is(th, td) {{
  width: auto; padding-left: {_PADDING}px; padding-right: {_PADDING}px !important;
  font-size: inherit; white-space: normal; overflow-wrap: anywhere;
}}
table.fitted > thead.once {{ display: table-row-group }}
thead.once > tr, tr.tall {{ break-inside: auto }}
tr.parted {{ break-before: auto }}
.inline td.open {{ border-bottom: none }}
body:has(.turned) {{ page: upright }}
.turned {{ page: turned }}
"""


def mend(root: Element, found: Inspection) -> bool:
    """Whether there was anything that has not been tried yet."""
    if not (found.loses_text or found.tall_rows):
        return False
    before = tostring(root)
    parents = parents_in(root)
    tables = {}
    for element in [*found.overflowing, *found.dropped, *found.cramped]:
        while element in parents and element not in found.tables:
            element = parents[element]
        if element in found.tables and element.find("thead") is not None:
            tables[element] = found.tables[element]
    for element, parent in parents.items():
        if "text" in classes(element) and not len(element):  # after a turned table it would start a page
            parent.remove(element)
    newly_tall = {row for row in found.tall_rows if "tall" not in classes(row)}
    for row in newly_tall:  # kept in one piece, it would lose its header or leave pages empty
        add_class(row, "tall")
        unmerge_downwards(parents[row], row)
    dropped = set(found.dropped)
    for table, laid in tables.items():
        for head in table.findall("thead"):
            # Left out although the row beneath it may break: it is too tall to be repeated on each page.
            if not dropped.isdisjoint(head.iter()) and table.find("tbody/tr") not in newly_tall:
                head.set("class", "once")
        if "fitted" not in classes(table):
            _fit(table, laid, parents)
    for formula, indent in found.cramped.items():
        if _holder(formula, parents).tag == "p":
            parents[formula].set("style", f"display: block; margin-left: {-indent}px; text-indent: 0")
    if found.crowded_margin:
        _shorten_running_headers(root)
    if tostring(root) == before:
        return False
    SubElement(root[0], "style").text = _FITTED_CSS
    return True


def _holder(element: Element, parents: dict[Element, Element]) -> Element:
    while element.tag not in ("p", "td", "th", "body"):
        element = parents[element]
    return element


def _fit(table: Element, laid: LaidTable, parents: dict[Element, Element]) -> None:
    least, wanted = _measure(table, laid.style)
    holder = Element("div", style=f"margin-left: {-laid.indent}px")
    room = laid.room
    if sum(least) > room and laid.gain:
        room += laid.gain
        add_class(holder, "turned")
        _turn_surroundings(table, parents)
    groups = column_groups(least, room)
    for number, columns in enumerate(groups, 1):
        widths = shared_out([least[each] for each in columns], [wanted[each] for each in columns], room)
        part = _with_columns(table, columns, widths)
        if len(groups) > 1:
            _caption(part, part_of_table(number, len(groups)))
        holder.append(part)
    parent = parents[table]
    parent[list(parent).index(table)] = holder


def _measure(table: Element, style: Any) -> tuple[list[float], list[float]]:
    """For each column, the width of its longest word and that of its longest cell, in the real font."""
    from weasyprint.text.line_break import split_first_line

    styles = {False: style.copy(), True: style.copy()}
    for bold, each in styles.items():
        each["font_size"], each["font_weight"] = _FONT_SIZE, 700 if bold else 400

    @cache
    def width(word: str, bold: bool) -> float:
        return float(split_first_line(word, styles[bold], None, None, 0)[3])

    cells = [each for _row, in_row in cells_by_row(table.iter("tr")) for each in in_row]
    count = max(columns.stop for _cell, columns in cells)
    least, wanted = [_FONT_SIZE] * count, [_FONT_SIZE] * count
    for cell, columns in sorted(cells, key=lambda each: len(each[1])):
        bold = cell.tag == "th" or cell.find(".//strong") is not None
        words = [width(word, bold) for word in words_in(cell).split(" ")]
        formulas = [ems(formula, "width") * _FONT_SIZE for formula in cell.iter(SVG)]
        widest = max([min(max(words), _LONGEST_WORD), *formulas])
        whole = sum(words + formulas) + len(words[1:]) * width("\xa0", bold)
        for widths, needed in ((least, widest), (wanted, whole)):
            lacking = max(0, needed - sum(widths[column] for column in columns))
            for column in columns:
                widths[column] += lacking / len(columns)
    around = 2 * _PADDING + 0.5  # and a little for rounding
    return [each + around for each in least], [each + around for each in wanted]


def _with_columns(table: Element, columns: list[int], widths: list[float]) -> Element:
    part = deepcopy(table)
    add_class(part, "fitted")
    for old in part.findall("colgroup"):
        part.remove(old)
    group = Element("colgroup")
    for width in widths:
        SubElement(group, "col", style=f"width: {width}%")
    part.insert(len(part.findall("caption")), group)
    for row, cells in list(cells_by_row(part.iter("tr"))):
        row[:] = []
        for cell, own in cells:  # a merged cell stands in each part that has one of its columns
            if span := len(set(own).intersection(columns)):
                row.append(cell)
                if 1 not in columns and len(columns) > 1 and own.start < columns[1]:
                    _drop_footnotes(cell)  # an earlier part has printed them
                if len(own) > 1:
                    cell.set("colspan", str(span))
    return part


def _drop_footnotes(cell: Element) -> None:
    for foot in with_class(cell, "span", "foot"):
        tail = foot.tail
        foot.clear()
        foot.tail = tail


def _caption(table: Element, addition: str) -> None:
    if (caption := table.find("caption")) is None:
        table.insert(0, caption := Element("caption"))
    caption.text = " · ".join(filter(None, (caption.text, addition)))


def _turn_surroundings(table: Element, parents: dict[Element, Element]) -> None:
    """Keeps a table's headings and notes on its pages, so that they are not left alone on an upright one."""
    neighbours = list(parents[table])
    if "text" in classes(text := parents[table]):  # a provision's heading stands outside its text
        outer = list(parents[text])
        position = outer.index(text)
        neighbours = [*outer[:position], *neighbours, *outer[position + 1 :]]
    position = neighbours.index(table)
    for before in reversed(neighbours[:position]):
        if before.tag not in ("h1", "h2") and _LEADING.isdisjoint(classes(before)):
            break
        add_class(before, "turned")
    for after in neighbours[position + 1 :]:
        if {"notes", "footnote", "gap", "enactment"}.isdisjoint(classes(after)):
            break
        add_class(after, "turned")


def _shorten_running_headers(root: Element) -> None:
    """The title stands in full on the attachment's first page."""
    for header in root.iter("div"):
        if "running" not in classes(header):
            continue
        for strong in header.findall("strong"):
            for struck in strong.findall("del"):
                struck.text = ""
            text = "".join(strong.itertext())
            strong[:] = []
            strong.text = Truncator(text).chars(_LONGEST_RUNNING_TITLE)
