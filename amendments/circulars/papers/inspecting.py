"""Reads WeasyPrint's finished layout for text that the reader would not get. Lengths are CSS pixels."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element

from amendments.circulars.papers.elements import SVG, classes, ems

_TOLERANCE = 1.0
_SMALLEST_FORMULA = 5.5 * 4 / 3  # its em, once it is scaled down to its line
_WATERMARK = "@left-middle"  # the one margin box that is meant to lie across the page
_HOLDERS = ("TableCellBox", "InlineBlockBox")  # text that leaves one of these runs into its neighbour


@dataclass
class LaidTable:
    """A table as it was laid out, and the room that it could have."""

    indent: float  # of the text that it stands in
    room: float  # across the page, once that indent is given up
    gain: float  # from turning the page; 0 if it is landscape already
    style: Any  # of its text


@dataclass
class Inspection:
    """What is wrong with a layout, by the elements of its HTML."""

    overflowing: list[Element] = field(default_factory=list)  # beyond the page, or beyond its cell
    dropped: list[Element] = field(default_factory=list)  # some of its text is on no page
    crowded_margin: bool = False  # the running header or the footer does not fit
    tables: dict[Element, LaidTable] = field(default_factory=dict)
    tall_rows: set[Element] = field(default_factory=set)  # these must be allowed to break
    cramped: dict[Element, float] = field(
        default_factory=dict
    )  # formulas too small to read, and their indent

    @property
    def loses_text(self) -> bool:
        return bool(self.overflowing or self.dropped or self.cramped or self.crowded_margin)


def inspect(document: Any, root: Element) -> Inspection:
    found = Inspection()
    printed: Counter[Element] = Counter()
    rows: set[Element] = set()
    for sheet in document.pages:
        page = sheet._page_box
        for box in page.children:
            if not hasattr(box, "at_keyword"):
                _inspect_page(page, box, found, printed, rows)
            elif box.at_keyword != _WATERMARK and not _fits_margin(page, box):
                found.crowded_margin = True
    for body in root.iter("body"):
        _find_dropped(body, printed, found.dropped)
    return found


def characters_without_font(document: Any) -> set[str]:
    """Those that were drawn as boxes. Known only once the document has been written."""
    return {chr(code) for font in document.fonts.values() for code in font.missing}


def _inspect_page(
    page: Any, content: Any, found: Inspection, printed: Counter[Element], rows: set[Element]
) -> None:
    """Adds to `found`. `printed` counts each element's characters so far, and `rows` are those begun."""
    left = page.content_box_x() - _TOLERANCE
    # A line may end a little below the text area, and is still read. The footer starts further down.
    bottom = page.content_box_y() + page.height + page.margin_bottom / 4
    for area in page.children:
        if type(area).__name__ == "FootnoteAreaBox" and area is not content:
            bottom = area.content_box_y() + _TOLERANCE
    waiting = [(content, page.content_box_x() + page.width)]
    while waiting:
        parent, right = waiting.pop()
        for box in getattr(parent, "children", ()):
            kind = type(box).__name__
            if kind == "TextBox":
                ink = _ink(box.text)
                printed[box.element] += ink
                beside = box.position_x < left or box.position_x + box.width > right + _TOLERANCE
                if ink and (beside or box.position_y + box.height > bottom):
                    found.overflowing.append(box.element)
            elif box.element_tag == SVG and hasattr(box, "replacement"):
                printed[box.element] += 1
                if box.position_x + box.width > right + _TOLERANCE or box.position_y + box.height > bottom:
                    found.overflowing.append(box.element)
                elif box.width / ems(box.element, "width") < _SMALLEST_FORMULA:
                    found.cramped[box.element] = page.width - box.width
            elif kind in _HOLDERS:
                waiting.append((box, min(right, box.border_box_x() + box.border_width())))
            else:
                if kind == "TableRowBox" and not parent.is_header:
                    if box.element in rows or _is_tall(box, parent, page):
                        found.tall_rows.add(box.element)
                    rows.add(box.element)
                elif kind == "TableBox" and box.children and not box.children[0].is_header:
                    if box.element.find("thead") is not None:  # left out to make room for the row
                        found.tall_rows.update(row.element for row in box.children[0].children[:1])
                elif box.is_table_wrapper:
                    gain = max(0, page.margin_height() - page.margin_width())
                    room = parent.width + parent.margin_left
                    laid = LaidTable(parent.margin_left, room, gain, box.style)
                    found.tables.setdefault(box.element, laid)
                waiting.append((box, right))


def _is_tall(row: Any, group: Any, page: Any) -> bool:
    """With the rows that its cells span, it takes half a page or reaches the next."""
    for cell in row.children:
        if cell.border_height() > page.height / 2:
            return True
        if cell.rowspan > 1 and group.children.index(row) + cell.rowspan > len(group.children):
            return True
    return False


def _fits_margin(page: Any, margin: Any) -> bool:
    right = min(margin.border_box_x() + margin.border_width(), page.margin_width()) + _TOLERANCE
    top = margin.border_box_y() - _TOLERANCE
    bottom = top + margin.border_height() + 2 * _TOLERANCE
    for box in margin.descendants():
        if type(box).__name__ == "TextBox" and _ink(box.text):
            if box.position_x + box.width > right:
                return False
            if box.position_y < top or box.position_y + box.height > bottom:
                return False
    return True


def _find_dropped(element: Element, printed: Counter[Element], dropped: list[Element]) -> None:
    """WeasyPrint leaves out what it cannot place, such as a table's header that is taller than a page."""
    if "running" in classes(element):
        return
    if element.tag == SVG:
        if not printed[element]:
            dropped.append(element)
        return
    own_text = element.text or ""
    for child in element:
        own_text += child.tail or ""
        _find_dropped(child, printed, dropped)
    if printed[element] < _ink(own_text):
        dropped.append(element)


def _ink(text: str) -> int:
    """How many characters show. Breaking lines takes away spaces and soft hyphens."""
    return len("".join(text.split())) - text.count("\N{SOFT HYPHEN}")
