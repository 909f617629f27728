"""The stages by which a PDF becomes lines."""

from django.utils.translation import gettext as _

from amendments.imports import files
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.pdf.layout import Layout
from amendments.imports.text.pdf.loading import Progress, page_count, page_picture, pages_of
from amendments.imports.text.pdf.marks import mark_pages
from amendments.imports.text.pdf.pages import UNKNOWN, Page
from amendments.imports.text.pdf.signs import respell_signs
from amendments.imports.text.pdf.writing import Writer

__all__ = ["page_count", "page_picture", "read_pdf"]

_STAMP = 120  # characters; a scanner or a fax may print so many on each page


def read_pdf(data: bytes, *, accept: bool = True, progress: Progress | None = None) -> Source:
    pages = pages_of(data, progress)
    source = Source([], page_texts=[page.text for page in pages], kind="pdf")
    for page in pages:
        respell_signs(page, source)
    _check_for_text(pages)
    source.notes += mark_pages(pages)
    _list_asides(pages, source)
    layout = Layout(pages, source)
    marks = {word.mark for word in layout.words()}
    source.has_deletions = bool(marks & {"delete", "both"})
    source.has_insertions = bool(marks & {"insert", "both"})
    Writer(layout, source, accept=accept).write()
    source.left_out.sort(key=lambda each: (each[0].page, each[0].box.top if each[0].box else 0))
    return source


def _has_no_text(page: Page) -> bool:
    return not page.words or (page.is_scan and sum(len(word.text) for word in page.words) < _STAMP)


def _check_for_text(pages: list[Page]) -> None:
    if all(map(_has_no_text, pages)) and not any(page.is_recognised for page in pages):
        kinds = {aside.kind for page in pages for aside in page.asides}
        if any(page.is_scan for page in pages) or "picture" in kinds:
            why = _(
                "The PDF is a scan without text. Run text recognition (OCR) on it, or upload the original."
            )
        elif "drawing" in kinds:
            why = _(
                "The PDF's letters are drawn as outlines. Run text recognition (OCR) on it, "
                "or upload the original."
            )
        else:
            why = _("The PDF has no visible text.")
        raise files.Unreadable(why)
    text = "".join(word.text for page in pages for word in page.words)
    if text.count(UNKNOWN) > len(text) / 2:
        raise files.Unreadable(
            _(
                "The PDF's fonts do not say which letters they print. Run text recognition (OCR) on it, "
                "or upload the original."
            )
        )


def _list_asides(pages: list[Page], source: Source) -> None:
    reasons = {
        "hidden": _("Hidden text"),
        "turned": _("Turned text or watermark"),
        "picture": _("Picture"),
        "figure": _("Picture"),
        "drawing": _("Drawing or drawn formula"),
        "formula": _("Drawing or drawn formula"),
        "comment": _("Comment"),
        "field": _("Form field"),
    }
    unread, recognised = [], []
    for page in pages:
        if page.is_recognised:
            recognised.append(page.number)
        elif page.is_scan and _has_no_text(page):
            unread.append(page.number)
            source.left_out.append((Line(0, "", page=page.number), _("Scanned page without text")))
        for aside in page.asides:
            is_the_scan = aside.kind == "picture" and page.number in (*unread[-1:], *recognised[-1:])
            if aside.kind in ("figure", "formula"):
                source.respelled.append(("", aside.text))  # a description is not printed
            if not is_the_scan:
                line = Line(0, aside.text, words=aside.text, page=page.number, box=aside.box)
                source.left_out.append((line, reasons[aside.kind]))
    if unread:
        note = _("These pages are scans without text, and nothing of them was imported: %(pages)s.")
        source.notes.append(note % {"pages": _ranges(unread)})
    if recognised:
        note = _("The text of these pages was recognised from a scan, so check its figures: %(pages)s.")
        source.notes.append(note % {"pages": _ranges(recognised)})


def _ranges(numbers: list[int]) -> str:
    spans: list[list[int]] = []
    for number in numbers:
        if spans and spans[-1][1] == number - 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in spans)
