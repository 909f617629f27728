"""Lays a paper out, inspects the layout, mends what it can, and writes the file."""

import gc
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from amendments.circulars.papers import batches
from amendments.circulars.papers.faults import Fault, cut_off_text
from amendments.circulars.papers.fitting import mend
from amendments.circulars.papers.inspecting import characters_without_font, inspect

_MOST_MENDS = 3  # a table that was fitted may then have a row that is taller than a page


def typeset(page: Any, options: dict[str, Any]) -> tuple[bytes, list[Fault], set[str]]:
    """The PDF of WeasyPrint's HTML `page`, where it cuts text off, and its characters without a font."""
    root = page.etree_element
    typesetter = _Typesetter(page, options)
    pieces = batches.pieces_of(root)
    document = typesetter.in_batches(root, pieces) if batches.is_long(pieces) else typesetter.mended(root)
    content = document.write_pdf(**options)
    return content, list(dict.fromkeys(typesetter.faults)), characters_without_font(document)


class _Typesetter:
    def __init__(self, page: Any, options: dict[str, Any]) -> None:
        from weasyprint import DEFAULT_OPTIONS
        from weasyprint.text.fonts import FontConfiguration

        self.page, self.options = page, DEFAULT_OPTIONS | options
        self.fonts = FontConfiguration()  # shared, so that the file holds each font once
        self.faults: list[Fault] = []

    def lay_out(self, root: Element) -> Any:
        self.page.etree_element = root
        self.page.wrapper_element = self.page.wrapper_element.from_html_root(root)  # it remembers children
        return _document_class()._render(self.page, self.fonts, None, None, self.options)

    def mended(self, root: Element) -> Any:
        """Most papers are laid out only once."""
        document = self.lay_out(root)
        found = inspect(document, root)
        for _attempt in range(_MOST_MENDS):
            if not mend(root, found):
                break
            del document, found
            gc.collect()  # two layouts of a long annex would not fit in memory
            document = self.lay_out(root)
            found = inspect(document, root)
        self.faults += cut_off_text(root, found)
        return document

    def in_batches(self, root: Element, pieces: list[batches.Piece]) -> Any:
        counted: list[tuple[Element, int]] = []
        pages: list[batches.CountedPage] = []
        start = 0
        while start < len(pieces):
            gc.collect(0)
            batch, start = batches.next_batch(root, pieces, start)
            document = self.mended(batch)
            count = len(document.pages)
            if start < len(pieces) and (clean := batches.clean_break(batch, document.pages)):
                count, start = clean
            counted.append((batch, count))
            pages += map(batches.CountedPage, document.pages[:count])
            document = document.copy([])
        layouts = batches.layouts(counted, self.lay_out)
        page_of: dict[str, int] = {}
        for number, page in enumerate(pages, 1):
            page_of |= dict.fromkeys(page.anchors, number)
            page.layouts = layouts
        first = 1
        for batch, count in counted:
            batches.number_entries(batch, page_of)
            batches.number_pages(batch, first, len(pages))
            first += count
        return document.copy(pages)


@cache
def _document_class() -> Any:
    """WeasyPrint's document, with each footnote on the page of its mark.

    To fit one more line on a page, WeasyPrint puts footnotes off to the next, and loses those of that line.
    It refrains within columns, which papers do not have. So it is told that it is in one.
    """
    from weasyprint.document import Document
    from weasyprint.layout import LayoutContext

    class Context(LayoutContext):  # type: ignore[misc]
        def _update_footnote_area(self) -> Any:
            self.in_column = False  # or the footnotes would take no room from the page
            overflows = super()._update_footnote_area()
            self.in_column = True
            return overflows

    class Paper(Document):  # type: ignore[misc]
        @classmethod
        def _build_layout_context(cls, *arguments: Any) -> Any:
            context = super()._build_layout_context(*arguments)
            context.__class__ = Context
            return context

    return Paper
