"""Takes the straight lines, filled rectangles and marking annotations out of a page."""

import ctypes
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, Literal

import pypdfium2.raw as raw

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Shape

Point = tuple[float, float]
Place = Callable[[float, float], Point]  # from the PDF's own space to the page as it is shown

_DEEPEST_FORM = 12
_MOST_SEGMENTS = 20_000  # in one path; more are a drawing, not a table
_LEVEL = 0.6  # a line whose ends differ by less is level or upright
_ANNOTATIONS: dict[int, Literal["delete", "insert"]] = {
    raw.FPDF_ANNOT_STRIKEOUT: "delete",
    raw.FPDF_ANNOT_UNDERLINE: "insert",
}


def shapes_of(page: Any, place: Place) -> list[Shape]:
    """`page` is one of pypdfium2's."""
    objects = [
        raw.FPDFPage_GetObject(page.raw, index) for index in range(raw.FPDFPage_CountObjects(page.raw))
    ]
    return [*_shapes_in(objects, place, 0), *_annotations(page.raw, place)]


def _shapes_in(objects: list[Any], place: Place, depth: int) -> Iterator[Shape]:
    for drawn in objects:
        kind = raw.FPDFPageObj_GetType(drawn)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            yield from _of_path(drawn, _placed(drawn, place))
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
            count = raw.FPDFFormObj_CountObjects(drawn)
            inner = [raw.FPDFFormObj_GetObject(drawn, index) for index in range(count)]
            yield from _shapes_in(inner, _placed(drawn, place), depth + 1)


def _placed(drawn: Any, place: Place) -> Place:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(drawn, matrix)
    a, b, c, d, e, f = matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f
    return lambda x, y: place(a * x + c * y + e, b * x + d * y + f)


def _of_path(path: Any, place: Place) -> Iterator[Shape]:
    filling, is_stroked = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, filling, is_stroked)
    outlines = _outlines(path, place)
    if filling.value and (colour := _colour(raw.FPDFPageObj_GetFillColor, path)) is not None:
        for box in _filled(outlines):
            yield Shape(box, colour)
    if is_stroked.value and (colour := _colour(raw.FPDFPageObj_GetStrokeColor, path)) is not None:
        width = ctypes.c_float()
        raw.FPDFPageObj_GetStrokeWidth(path, width)
        (x0, y0), (x1, y1) = place(0, 0), place(width.value, 0)
        thickness = abs(x1 - x0) + abs(y1 - y0)
        for outline in outlines:
            for (start, _), (end, is_curved) in pairwise(outline):
                if not is_curved and start != end:
                    yield _line(start, end, thickness, colour)


def _outlines(path: Any, place: Place) -> list[list[tuple[Point, bool]]]:
    """The points of each part of a path, and whether a curve leads to them."""
    outlines: list[list[tuple[Point, bool]]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    count = raw.FPDFPath_CountSegments(path)
    if count > _MOST_SEGMENTS:
        return outlines
    for index in range(count):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO or not outlines:
            outlines.append([])
        outlines[-1].append((place(x.value, y.value), kind == raw.FPDF_SEGMENT_BEZIERTO))
    return outlines


def _filled(outlines: list[list[tuple[Point, bool]]]) -> list[Box]:
    boxes = []
    for outline in outlines:
        xs, ys = [point[0] for point, _ in outline], [point[1] for point, _ in outline]
        box = Box(min(xs), min(ys), max(xs), max(ys))
        if not _is_boxy(outline, box):
            return []  # a letter or a logo, whose straight parts are no rules
        boxes.append(box)
    if len(boxes) == 2:
        inner, outer = sorted(boxes, key=lambda box: box.right - box.left + box.bottom - box.top)
        if borders := _between(outer, inner):
            return borders
    return [box for box in boxes if box.right > box.left or box.bottom > box.top]


def _is_boxy(outline: list[tuple[Point, bool]], box: Box) -> bool:
    """A rectangle, a border with mitred ends, or a large box with rounded corners."""
    width, height = box.right - box.left, box.bottom - box.top
    if any(is_curved for _, is_curved in outline):
        return width > 60 and 16 <= len(outline) <= 18
    if min(width, height) < 3:
        return len(outline) <= 7
    slants = [min(abs(a[0] - b[0]), abs(a[1] - b[1])) for (a, _), (b, _) in pairwise(outline)]
    return 4 <= len(outline) <= 6 and max(slants) < _LEVEL


def _between(outer: Box, inner: Box) -> list[Box]:
    """Browsers draw borders as a rectangle with a hole in it."""
    sides = [
        (inner.left - outer.left, outer._replace(right=inner.left)),
        (inner.top - outer.top, outer._replace(bottom=inner.top)),
        (outer.right - inner.right, outer._replace(left=inner.right)),
        (outer.bottom - inner.bottom, outer._replace(top=inner.bottom)),
    ]
    if any(thickness < -0.05 for thickness, _ in sides):
        return []
    return [side for thickness, side in sides if thickness > 0.05]


def _line(start: Point, end: Point, thickness: float, colour: int) -> Shape:
    (left, right), (top, bottom) = sorted((start[0], end[0])), sorted((start[1], end[1]))
    half = thickness / 2
    if bottom - top < _LEVEL and right - left >= bottom - top:
        return Shape(Box(left, top - half, right, bottom + half), colour)
    if right - left < _LEVEL:
        return Shape(Box(left - half, top, right + half, bottom), colour)
    falls = (end[0] - start[0]) * (end[1] - start[1]) > 0
    return Shape(Box(left, top, right, bottom), colour, slant=1 if falls else -1)


def _colour(ask: Any, drawn: Any) -> int | None:
    """As it looks on white paper. None if it is wholly transparent."""
    red, green, blue, alpha = ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint()
    if not ask(drawn, red, green, blue, alpha):
        return 0
    if not alpha.value:
        return None
    colour = 0
    for part in (red, green, blue):
        colour = colour << 8 | 255 - (255 - part.value) * alpha.value // 255
    return colour


def _annotations(page: Any, place: Place) -> Iterator[Shape]:
    for index in range(raw.FPDFPage_GetAnnotCount(page)):
        annotation = raw.FPDFPage_GetAnnot(page, index)
        if not annotation:
            continue
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        if raw.FPDFAnnot_GetFlags(annotation) & raw.FPDF_ANNOT_FLAG_HIDDEN:
            pass
        elif kind in _ANNOTATIONS:
            for box in _covered(annotation, place):
                yield Shape(box, 0, mark=_ANNOTATIONS[kind], is_annotation=True)
        elif kind in (raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_INK):
            for start, end in _pen_strokes(annotation):
                yield _line(place(start.x, start.y), place(end.x, end.y), 1, 0)
        raw.FPDFPage_CloseAnnot(annotation)


def _covered(annotation: Any, place: Place) -> Iterator[Box]:
    corners, quad, rectangle = [], raw.FS_QUADPOINTSF(), raw.FS_RECTF()
    for index in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
        if raw.FPDFAnnot_GetAttachmentPoints(annotation, index, quad):
            corners.append([(quad.x1, quad.y1), (quad.x2, quad.y2), (quad.x3, quad.y3), (quad.x4, quad.y4)])
    if not corners and raw.FPDFAnnot_GetRect(annotation, rectangle):
        corners.append([(rectangle.left, rectangle.top), (rectangle.right, rectangle.bottom)])
    for points in corners:
        xs, ys = zip(*(place(x, y) for x, y in points), strict=True)
        yield Box(min(xs), min(ys), max(xs), max(ys))


def _pen_strokes(annotation: Any) -> Iterator[tuple[Any, Any]]:
    """The two ends of a line, or of each stroke by hand that is nearly straight."""
    start, end = raw.FS_POINTF(), raw.FS_POINTF()
    if raw.FPDFAnnot_GetLine(annotation, start, end):
        yield start, end
    for index in range(raw.FPDFAnnot_GetInkListCount(annotation)):
        count = raw.FPDFAnnot_GetInkListPath(annotation, index, None, 0)
        if not 2 <= count <= _MOST_SEGMENTS:
            continue
        points = (raw.FS_POINTF * count)()
        raw.FPDFAnnot_GetInkListPath(annotation, index, points, count)
        way = sum(abs(complex(b.x - a.x, b.y - a.y)) for a, b in pairwise(points))
        if way < 1.3 * abs(complex(points[-1].x - points[0].x, points[-1].y - points[0].y)):
            yield points[0], points[-1]
