"""What is laid over a page: links, comments and the fields of a form. Strikes are in `drawings`."""

import ctypes
from dataclasses import replace
from typing import Any

import pypdfium2.raw as raw

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Aside, Page
from amendments.imports.text.pdf.placing import Placing

_WITHIN_FILE = "#"  # the address of a link to another page
_ONLY_DRAWN = (raw.FPDF_ANNOT_STAMP, raw.FPDF_ANNOT_FILEATTACHMENT, raw.FPDF_ANNOT_CARET)


def read_annotations(page: Page, drawn: Any, place: Placing) -> None:
    for index in range(raw.FPDFPage_GetAnnotCount(drawn.raw)):
        if not (annotation := raw.FPDFPage_GetAnnot(drawn.raw, index)):
            continue
        kind, rectangle = raw.FPDFAnnot_GetSubtype(annotation), raw.FS_RECTF()
        raw.FPDFAnnot_GetRect(annotation, rectangle)
        box = place.box(rectangle.left, rectangle.bottom, rectangle.right, rectangle.top)
        if kind == raw.FPDF_ANNOT_LINK:
            address = _address(drawn, annotation)
            for part in _parts(annotation, place) or [box]:
                _link(page, part, address)
        elif kind == raw.FPDF_ANNOT_WIDGET:
            _note(page, Aside("field", _value(annotation, b"V"), box))
        elif kind != raw.FPDF_ANNOT_POPUP and (
            (text := _value(annotation, b"Contents")) or kind in _ONLY_DRAWN
        ):
            _note(page, Aside("comment", text, box))
        raw.FPDFPage_CloseAnnot(annotation)


def _note(page: Page, aside: Aside) -> None:
    page.asides.append(aside)
    page.text += f"\n{aside.text}"


def _value(annotation: Any, key: bytes) -> str:
    size = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = (ctypes.c_ushort * (size // 2 + 1))()
    raw.FPDFAnnot_GetStringValue(annotation, key, buffer, size)
    return " ".join(bytes(buffer).decode("utf-16-le", "replace").replace("\0", "").split())


def _address(drawn: Any, annotation: Any) -> str:
    action = raw.FPDFLink_GetAction(raw.FPDFAnnot_GetLink(annotation))
    if not action or raw.FPDFAction_GetType(action) != raw.PDFACTION_URI:
        return _WITHIN_FILE
    size = raw.FPDFAction_GetURIPath(drawn.pdf.raw, action, None, 0)
    buffer = ctypes.create_string_buffer(size + 1)
    raw.FPDFAction_GetURIPath(drawn.pdf.raw, action, buffer, size)
    return buffer.value.decode("utf-8", "replace").strip() or _WITHIN_FILE


def _parts(annotation: Any, place: Placing) -> list[Box]:
    """One for each line of a link that is wrapped."""
    link, corners, boxes = raw.FPDFAnnot_GetLink(annotation), raw.FS_QUADPOINTSF(), []
    for index in range(raw.FPDFLink_CountQuadPoints(link)):
        raw.FPDFLink_GetQuadPoints(link, index, corners)
        xs = (corners.x1, corners.x2, corners.x3, corners.x4)
        ys = (corners.y1, corners.y2, corners.y3, corners.y4)
        boxes.append(place.box(min(xs), min(ys), max(xs), max(ys)))
    return boxes


def _link(page: Page, box: Box, address: str) -> None:
    """A word is split where the link covers only part of it, as before a full stop."""
    for index in reversed(range(len(page.words))):
        word = page.words[index]
        if not box.top < word.baseline - word.size / 3 < box.bottom:
            continue
        edges, text = word.edges, word.text
        inside = [at for at in range(len(text)) if box.left < (edges[at] + edges[at + 1]) / 2 < box.right]
        if not inside:
            continue
        first, last = inside[0], inside[-1] + 1
        pieces = []
        for start, end, link in ((0, first, word.link), (first, last, address), (last, len(text), word.link)):
            if start < end:
                piece = replace(word, text=text[start:end], edges=edges[start : end + 1], link=link)
                piece.after_space = word.after_space and start == 0
                pieces.append(piece)
        page.words[index : index + 1] = pieces
