"""A long paper is laid out some hundred provisions at a time, and is still written as one file.

WeasyPrint's layout of a whole rulebook takes gigabytes, and time that grows with its square. So each batch
is laid out twice and then let go: first to count its pages, and again, with their numbers, to be drawn.
"""

import gc
from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass
from itertools import groupby
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from amendments.circulars.papers.elements import add_class, classes, with_class

BATCH = 2_500  # the weight of about 50 pages
_CHARACTERS = 100  # weigh as much as an element
# All that WeasyPrint asks of a box once it is drawn, for the structure tags.
_FOR_TAGS = (
    "element",
    "element_tag",
    "children",
    "link_annotation",
    "is_table_wrapper",
    "colspan",
    "rowspan",
)


@dataclass
class Piece:
    """A provision or a line of the contents. A batch never ends inside one."""

    section: Element
    blocks: list[Element]
    weight: int = 0


def pieces_of(root: Element) -> list[Piece]:
    pieces = []
    for section in root.iterfind("body/section"):
        pieces.append(Piece(section, []))
        for block in section:
            if block.get("data-label") is not None or "entry" in classes(block):
                pieces.append(Piece(section, []))
            pieces[-1].blocks.append(block)
            if "records" not in classes(block):  # an annex is not divided, so batches would gain nothing
                pieces[-1].weight += len(list(block.iter())) + len("".join(block.itertext())) // _CHARACTERS
    return pieces


def is_long(pieces: list[Piece]) -> bool:
    return sum(piece.weight for piece in pieces) > 2 * BATCH


def next_batch(root: Element, pieces: list[Piece], start: int) -> tuple[Element, int]:
    """A paper of its own with copies of the pieces from `start` on, and the index after its last."""
    batch = Element(root.tag, root.attrib)
    batch.append(deepcopy(root[0]))
    body = SubElement(batch, "body", root[1].attrib)
    end, weight = start, 0
    while end < len(pieces) and weight < BATCH:
        piece = pieces[end]
        goes_on = end > 0 and pieces[end - 1].section is piece.section
        if end == start or not goes_on:
            SubElement(body, "section", piece.section.attrib)
        blocks = deepcopy(piece.blocks)
        if end == start and goes_on:
            body[-1].extend(deepcopy(with_class(piece.section, "div", "running")))
            add_class(blocks[0], "continued")
        for block in blocks:
            block.set("data-piece", str(end))
        body[-1].extend(blocks)
        end, weight = end + 1, weight + piece.weight
    number_entries(batch, {})
    return batch, end


def clean_break(batch: Element, pages: list[Any]) -> tuple[int, int] | None:
    """The last page that starts with a piece, and that piece. The next batch takes over there, unseen."""
    piece_of: dict[Element, int] = {}
    for block in batch.iterfind(".//*[@data-piece]"):
        piece_of |= dict.fromkeys(block.iter(), int(block.attrib["data-piece"]))
    found, latest = None, -1
    for number, page in enumerate(pages):
        on_page = set()
        for area in page._page_box.children:
            if not hasattr(area, "at_keyword"):  # the margins repeat the running header
                on_page |= {piece_of[box.element] for box in area.descendants() if box.element in piece_of}
        if number and on_page and min(on_page) > latest:
            found = number, min(on_page)
        elif found and on_page and min(on_page) < found[1]:  # a footnote that was carried over
            found = None
        latest = max([latest, *on_page])
    return found


def number_entries(batch: Element, page_of: dict[str, int]) -> None:
    """Padded with spaces as wide as digits, so that the contents break alike with and without them."""
    for entry in with_class(batch, "a", "entry"):
        page = page_of.get(entry.attrib["href"].removeprefix("#"), 0)
        entry.set("data-page", str(page).rjust(4, "\N{FIGURE SPACE}"))


def number_pages(batch: Element, first: int, total: int) -> None:
    style = next(batch.iter("style"))
    style.text = (style.text or "").replace("counter(pages)", f'"{total}"')
    style.text += f"@page :first {{ counter-reset: page {first} }}"


class CountedPage:
    """Stands for one of WeasyPrint's pages. It knows its size, links and bookmarks, but has no layout."""

    def __init__(self, page: Any) -> None:
        self.width, self.height, self.bleed = page.width, page.height, page.bleed
        self.anchors, self.bookmarks, self.forms = page.anchors, page.bookmarks, page.forms
        self.links = [(kind, target, area, _LinkBox()) for kind, target, area, _box in page.links]
        self.layouts: Iterator[Any] = iter(())  # shared by all pages, which are painted in order

    def paint(self, stream: Any, scale: float) -> None:
        page = next(self.layouts)
        if (page.anchors, page.bookmarks) != (self.anchors, self.bookmarks):
            raise RuntimeError("A page was laid out differently the second time.")
        for (*_place, box), (*_same, counted) in zip(page.links, self.links, strict=True):
            box.link_annotation = counted.link_annotation
        page.paint(stream, scale)
        _compact(stream.stream)
        if stream._tags is not None:
            self._page_box = page._page_box
            _strip(self._page_box)


class _LinkBox:
    link_annotation = None


def layouts(batches: list[tuple[Element, int]], lay_out: Callable[[Element], Any]) -> Iterator[Any]:
    """The pages that count of each batch. Only one batch is in memory at a time."""
    while batches:
        batch, count = batches.pop(0)
        gc.collect(0)  # the collector is paused, so the batch before is all in the youngest generation
        yield from lay_out(batch).pages[:count]


def _compact(operators: list[Any]) -> None:
    """Joins a page's thousands of small operators, which are kept until the file is written."""
    joined: list[Any] = []
    for kind, group in groupby(operators, type):
        alike = list(group)
        joined += [b"\n".join(alike)] if kind is bytes else alike
    operators[:] = joined


def _strip(page: Any) -> None:
    """Lets go of all but what the structure tags need."""
    for box in list(page.descendants()):
        if hasattr(box, "replacement"):  # a picture, whose tag also gives its place
            box.replacement = box.style = box.background = None
        else:
            box.__dict__ = {name: value for name, value in vars(box).items() if name in _FOR_TAGS}
