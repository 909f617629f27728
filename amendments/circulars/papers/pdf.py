"""PDF/A by WeasyPrint, which is imported late: it takes a second, and needs Pango."""

import contextlib
import ctypes.util
import gc
import io
import itertools
import logging
import re
import threading
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from amendments.circulars.papers.elements import SVG, with_class
from amendments.circulars.papers.faults import (
    Fault,
    add_notice,
    missing_characters,
    spell_out,
    undrawn_formulas,
)
from amendments.circulars.papers.footnotes import float_footnotes
from amendments.circulars.papers.typesetting import typeset
from amendments.errors import Refusal

LOGO = "portal:logo"
_PARAGRAPHS_A_ROW = 20
_MARK_COLOURS = {"ins": "#0b3f8c", "del": "#a31515"}  # as in print.css
_FORMULA_CSS = """
.formula > svg { height: auto; margin: 0.1em 0; font-size: 108%; vertical-align: middle }
p svg, td > div svg, .fitted svg { max-width: 100% }
"""
_one_at_a_time = threading.Lock()  # Pango's font map is not safe across threads


def pango_advice() -> str:
    return _(
        "PDFs need Pango, which is not installed. Debian and Ubuntu: "
        "apt install libpango-1.0-0 libpangoft2-1.0-0 "
        "libharfbuzz-subset0. Fedora: dnf install pango. macOS: brew install pango."
    )


def has_pango() -> bool:
    return ctypes.util.find_library("pango-1.0") is not None


def as_pdf(
    html: str,
    logo: bytes = b"",
    on_page: Callable[[int], None] = lambda page: None,
    on_faults: Callable[[list[Fault]], None] = lambda faults: None,
) -> bytes:
    """Whatever cannot be printed is handed to `on_faults`, and named on the file's first page."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # its own advice is a banner on standard output
            import weasyprint
    except OSError:
        raise Refusal(pango_advice()) from None

    class OwnAssets(weasyprint.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url != LOGO:
                raise ValueError(f"Only the portal's own assets are fetched, not {url}")
            return weasyprint.urls.URLFetcherResponse(url, logo, {"Content-Type": "image/png"})

    class Page(weasyprint.HTML):  # type: ignore[misc]
        def _ua_stylesheets(self, forms: bool = False) -> list[Any]:
            return [_default_styles()]

    def parsed() -> Any:
        page = Page(string=html, url_fetcher=OwnAssets())
        with translation.override(page.etree_element.get("lang") or translation.get_language()):
            float_footnotes(page.etree_element)
        _colour_formulas(page.etree_element)
        return page

    options = {"pdf_variant": "pdf/a-3u", "pdf_tags": _may_be_tagged(html)}
    with _one_at_a_time, _collector_paused(), _counting_pages(on_page):
        page = parsed()
        with translation.override(page.etree_element.get("lang") or translation.get_language()):
            faults = undrawn_formulas(page.etree_element)
            content, cut_off, without_font = typeset(page, options)
            if not (faults or cut_off or without_font):
                return content
            page = parsed()
            faults += cut_off + missing_characters(page.etree_element, without_font)
            if faults:
                on_faults(faults)
                add_notice(page.etree_element, faults)
            spell_out(page.etree_element, without_font)
            gc.collect()
            content, cut_off, _without_font = typeset(page, options)
            if cut_off and not faults:  # the codes take more room than the characters did
                on_faults(cut_off)
            return content


def _may_be_tagged(html: str) -> bool:
    """The tags of every cell and line stay in memory until the file is written."""
    rows = settings.PORTAL_TAGGED_ROWS
    return bool(html.count("<tr") <= rows and html.count("<p ") <= _PARAGRAPHS_A_ROW * rows)


def _colour_formulas(root: Element) -> None:
    """WeasyPrint gives a drawing no colour from the text around it, and has no use for MathML."""
    for formula in with_class(root, "span", "formula"):
        del formula[1:]
    for tag, colour in _MARK_COLOURS.items():
        for mark in root.iter(tag):
            for drawing in mark.iter(SVG):
                drawing.set("color", colour)


@cache
def _default_styles() -> Any:
    """WeasyPrint's default styles without those for list markers and footnotes, and ours for formulas.

    Those match every element, and give each cell of an annex six more styles to compute and keep.
    """
    from weasyprint import CSS, html

    styles = re.sub(r"^::.*}$", "", html.UA, flags=re.MULTILINE)
    return CSS(string=styles + _FORMULA_CSS, counter_style={})


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Pauses the garbage collector, which would keep scanning the millions of live objects of a layout."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@contextlib.contextmanager
def _counting_pages(on_page: Callable[[int], None]) -> Iterator[None]:
    """Counts on through all the layouts of a file."""
    numbers = itertools.count(1)

    def count(record: logging.LogRecord) -> bool:
        if str(record.msg).endswith("Page %d"):
            on_page(next(numbers))
        return False

    logger = logging.getLogger("weasyprint.progress")
    logger.setLevel(logging.INFO)
    logger.addFilter(count)
    try:
        yield
    finally:
        logger.removeFilter(count)
        logger.setLevel(logging.NOTSET)
