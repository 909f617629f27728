"""The stages by which a PDF becomes lines."""

from django.utils.translation import gettext as _

from amendments.imports import files
from amendments.imports.text.lines import Source
from amendments.imports.text.pdf import asides, own_papers
from amendments.imports.text.pdf.layout import Layout
from amendments.imports.text.pdf.loading import Progress, page_count, page_picture, pages_of
from amendments.imports.text.pdf.marks import mark_pages
from amendments.imports.text.pdf.pages import UNKNOWN, Page
from amendments.imports.text.pdf.signs import respell_signs
from amendments.imports.text.pdf.writing import Writer

__all__ = ["page_count", "page_picture", "read_pdf"]


def read_pdf(data: bytes, *, accept: bool = True, progress: Progress | None = None) -> Source:
    pages = pages_of(data, progress)
    source = Source([], page_texts=[page.text for page in pages], kind="pdf")
    for page in pages:
        respell_signs(page, source)
    _check_for_text(pages)
    asides.set_watermarks_aside(pages)
    source.notes += mark_pages(pages)
    if is_own := own_papers.is_own(pages):
        own_papers.restore(pages)
    asides.list_asides(pages, source)
    layout = Layout(pages, source, is_own=is_own)
    marks = {word.mark for word in layout.words()}
    source.has_deletions = bool(marks & {"delete", "both"})
    source.has_insertions = bool(marks & {"insert", "both"})
    Writer(layout, source, accept=accept).write()
    asides.point_to_gaps(pages, source.lines, accept=accept)
    source.left_out.sort(key=lambda each: (each[0].page, each[0].box.top if each[0].box else 0))
    return source


def _check_for_text(pages: list[Page]) -> None:
    if all(map(asides.has_no_text, pages)):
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
