"""The objects of a page that are neither words nor straight lines: pictures, drawings and drawn formulas."""

import ctypes
from collections.abc import Iterator
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Aside, around
from amendments.imports.text.pdf.placing import Placing

_DEEPEST = 15  # forms within forms
_NEAR = 12  # points between the curves of one drawing
_MOST_DRAWINGS = 50  # on a page; further curves count as part of the last


class Objects:
    """`read` are the addresses of the text objects whose characters the library gives."""

    def __init__(self, drawn: Any, place: Placing, read: set[int]) -> None:
        self.pictures: list[Aside] = []
        self.doubled: set[int] = set()
        self._place = place
        descriptions = _descriptions(drawn)
        described: dict[int, list[tuple[Any, Any]]] = {}
        curves: list[Box] = []
        texts: list[Any] = []
        for each, kind, matrix, content in _walk(drawn.raw, None, -1, 0):
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                if _address(each) in read:
                    texts.append(each)
                else:
                    self._find_double(each, texts[-5:])
            elif content in descriptions:
                described.setdefault(content, []).append((each, matrix))
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                box = self._box(each, matrix)
                if min(box.right - box.left, box.bottom - box.top) > 2:  # else it is a rule
                    self.pictures.append(Aside("picture", "", box))
            elif kind == raw.FPDF_PAGEOBJ_PATH and _is_curved(each):
                _add_curve(curves, self._box(each, matrix))
        self.pictures += [Aside("drawing", "", box) for box in curves]
        for content, parts in described.items():
            self.pictures.append(self._figure(descriptions[content], parts))

    def _figure(self, description: str, parts: list[tuple[Any, Any]]) -> Aside:
        """One that is all outlines may be a formula."""
        box = around([self._box(each, matrix) for each, matrix in parts])
        if any(raw.FPDFPageObj_GetType(each) != raw.FPDF_PAGEOBJ_PATH for each, _matrix in parts):
            return Aside("figure", description, box)
        red, green, blue, alpha = (ctypes.c_uint() for _part in range(4))
        raw.FPDFPageObj_GetFillColor(parts[0][0], red, green, blue, alpha)
        return Aside("formula", description, box, red.value << 16 | green.value << 8 | blue.value)

    def _box(self, each: Any, matrix: Any) -> Box:
        bounds = _bounds(each)
        return self._place.box(*(matrix.on_rect(*bounds) if matrix else bounds))

    def _find_double(self, dropped: Any, earlier: list[Any]) -> None:
        """The library drops the second copy of text that is drawn twice, a little apart."""
        bounds = _bounds(dropped)
        if bounds[3] - bounds[1] < 1:  # a space
            return
        for each in earlier:
            if 0 < max(abs(one - other) for one, other in zip(bounds, _bounds(each), strict=True)) < 1:
                self.doubled.add(_address(each))


def _walk(holder: Any, matrix: Any, content: int, depth: int) -> Iterator[tuple[Any, int, Any, int]]:
    """Each object with its kind, the matrix of the forms around it and the number of its marked content."""
    count, get = raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject
    if depth:
        count, get = raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject
    for index in range(count(holder)):
        each = get(holder, index)
        kind, marked = raw.FPDFPageObj_GetType(each), content
        if kind != raw.FPDF_PAGEOBJ_TEXT and content < 0:
            marked = raw.FPDFPageObj_GetMarkedContentID(each)
        if kind != raw.FPDF_PAGEOBJ_FORM:
            yield each, kind, matrix, marked
        elif depth < _DEEPEST:
            own = raw.FS_MATRIX()
            raw.FPDFPageObj_GetMatrix(each, own)
            inner = pdfium.PdfMatrix.from_raw(own)
            yield from _walk(each, inner.multiply(matrix) if matrix else inner, marked, depth + 1)


def _address(each: Any) -> int:
    return ctypes.addressof(each.contents)


def _bounds(each: Any) -> list[float]:
    sides = [ctypes.c_float() for _side in range(4)]
    raw.FPDFPageObj_GetBounds(each, *sides)
    return [side.value for side in sides]


def _is_curved(path: Any) -> bool:
    count = raw.FPDFPath_CountSegments(path)
    if count <= 5:
        return False
    for index in range(min(count, 40)):
        if raw.FPDFPathSegment_GetType(raw.FPDFPath_GetPathSegment(path, index)) == raw.FPDF_SEGMENT_BEZIERTO:
            return True
    return False


def _add_curve(drawings: list[Box], box: Box) -> None:
    for index, other in enumerate(drawings):
        across = max(box.left, other.left) - min(box.right, other.right)
        down = max(box.top, other.top) - min(box.bottom, other.bottom)
        if (across < _NEAR and down < _NEAR / 4) or index == _MOST_DRAWINGS:
            drawings[index] = around([box, other])
            return
    drawings.append(box)


def _descriptions(drawn: Any) -> dict[int, str]:
    """In a tagged file, the alternative text of figures and formulas, by the number of their content."""
    tree = raw.FPDF_StructTree_GetForPage(drawn.raw)
    if not tree:
        return {}
    found = {}
    waiting = []
    for index in range(raw.FPDF_StructTree_CountChildren(tree)):
        waiting.append(raw.FPDF_StructTree_GetChildAtIndex(tree, index))
    while waiting:
        if not (element := waiting.pop()):
            continue
        if size := raw.FPDF_StructElement_GetAltText(element, None, 0):
            buffer = ctypes.create_string_buffer(size)
            raw.FPDF_StructElement_GetAltText(element, buffer, size)
            text = buffer.raw.decode("utf-16-le", "replace").replace("\0", "").strip()
            for index in range(raw.FPDF_StructElement_CountChildren(element)):
                content = raw.FPDF_StructElement_GetChildMarkedContentID(element, index)
                if content >= 0 and text:
                    found[content] = text
        else:
            for index in range(raw.FPDF_StructElement_CountChildren(element)):
                waiting.append(raw.FPDF_StructElement_GetChildAtIndex(element, index))
    raw.FPDF_StructTree_Close(tree)
    return found
