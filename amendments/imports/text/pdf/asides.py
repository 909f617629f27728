"""Lists what a page has beside its text, and points to the paragraphs that lack something."""

from collections import Counter

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Box, Line, Source
from amendments.imports.text.pdf.marks import is_struck
from amendments.imports.text.pdf.pages import Aside, Page, box_of, words_of
from amendments.imports.text.pdf.rows import body_size

_STAMP = 120  # characters; a scanner or a fax may print so many on each page
_DRAWN = ("picture", "figure", "drawing", "formula")


def has_no_text(page: Page) -> bool:
    if page.is_scan and not page.is_recognised:
        return sum(len(word.text) for word in page.words) < _STAMP
    return not page.words


def set_watermarks_aside(pages: list[Page]) -> None:
    """Those that are level: huge and pale. Slanting ones never were among the words."""
    huge = 3 * body_size(word for page in pages for word in page.words)
    for page in pages:
        if found := [word for word in page.words if word.size > huge and _is_light(word.colour)]:
            page.asides.append(Aside("turned", words_of(found), box_of(found)))
            page.words = [word for word in page.words if word not in found]


def _is_light(colour: int) -> bool:
    return (colour >> 16) + (colour >> 8 & 255) + (colour & 255) > 450


def list_asides(pages: list[Page], source: Source) -> None:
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
    for page in pages:
        if _is_unread(page):
            source.left_out.append((Line(0, "", page=page.number), _("Scanned page without text")))
        for aside in _without_scan(page):
            if aside.kind in ("figure", "formula"):
                source.respelled.append(("", aside.text))  # a description is not printed
            line = Line(0, aside.text, words=aside.text, page=page.number, box=aside.box)
            source.left_out.append((line, reasons[aside.kind]))
    if unread := [page.number for page in pages if _is_unread(page)]:
        note = _("These pages are scans without text, and nothing of them was imported: %(pages)s.")
        source.notes.append(note % {"pages": _ranges(unread)})
    if recognised := [page.number for page in pages if page.is_recognised]:
        note = _("The text of these pages was recognised from a scan, so check its figures: %(pages)s.")
        source.notes.append(note % {"pages": _ranges(recognised)})


def _is_unread(page: Page) -> bool:
    return page.is_scan and has_no_text(page)


def _without_scan(page: Page) -> list[Aside]:
    if page.is_recognised or _is_unread(page):
        return [aside for aside in page.asides if aside.kind != "picture"]
    return page.asides


def _ranges(numbers: list[int]) -> str:
    spans: list[list[int]] = []
    for number in numbers:
        if spans and spans[-1][1] == number - 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in spans)


def point_to_gaps(pages: list[Page], lines: list[Line], *, accept: bool) -> None:
    """Gives a doubt to the line at or before each picture that is no logo, and before each unread page."""
    places = Counter(_place(aside) for page in pages for aside in page.asides)
    by_page: dict[int, list[Line]] = {}
    for line in lines:
        if not line.text.startswith("[^"):
            by_page.setdefault(line.page, []).append(line)
    last: list[Line] = []  # of the pages before
    for page in pages:
        here = by_page.get(page.number, [])
        top = 0.2 if page.number == 1 else 0.1  # a letterhead is deeper than a page header
        if _is_unread(page):
            _doubt(last, _("A scanned page without text follows, and is missing here."))
        for aside in _without_scan(page):
            is_logo = places[_place(aside)] > 1 or not top < aside.box.bottom / page.height < 0.93
            if aside.kind in _DRAWN and not is_logo and not (accept and is_struck(page, aside.box)):
                above = [line for line in here if _begins_above(line, aside.box)]
                _doubt(above[-1:] or last, _("A picture or drawn formula stands here, and was left out."))
        last = here[-1:] or last


def _place(aside: Aside) -> tuple[int, ...]:
    return tuple(map(round, aside.box))


def _begins_above(line: Line, box: Box) -> bool:
    return line.box is not None and line.box.top < (box.top + box.bottom) / 2


def _doubt(lines: list[Line], doubt: str) -> None:
    for line in lines:
        if doubt not in line.doubt:
            line.doubt = f"{line.doubt} {doubt}".strip()
