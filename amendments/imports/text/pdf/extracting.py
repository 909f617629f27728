"""Takes the words and drawn lines out of a PDF."""

import ctypes
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Page, Shape, Word

_Type = tuple[float, str, bool, bool, int]


def pages_of(data: bytes) -> list[Page]:
    document = pdfium.PdfDocument(data)
    try:
        return [_page(number, page) for number, page in enumerate(document, 1)]
    finally:
        document.close()


def _page(number: int, drawn: Any) -> Page:
    left, bottom, right, top = drawn.get_bbox()
    letters = drawn.get_textpage()
    page = Page(number, right - left, top - bottom, letters.get_text_range())
    handle, box, x, y = letters.raw, raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    word, holder, after_space = None, None, True
    for index in range(letters.count_chars()):
        character = chr(raw.FPDFText_GetUnicode(handle, index)).replace("\x02", "-")
        if character.isspace():
            word, after_space = None, True
            continue
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        address = ctypes.cast(raw.FPDFText_GetTextObject(handle, index), ctypes.c_void_p).value
        if word is None or address != holder:
            holder = address
            raw.FPDFText_GetCharOrigin(handle, index, x, y)
            word = Word("", [box.left - left], top - y.value, *_type_of(handle, index), after_space)
            page.words.append(word)
        word.text += character
        word.edges.append(box.right - left)
        after_space = False
    for path in drawn.get_objects([raw.FPDF_PAGEOBJ_PATH]):
        x0, y0, x1, y1 = path.get_bounds()
        page.shapes.append(Shape(Box(x0 - left, top - y1, x1 - left, top - y0), 0))
    return page


def _type_of(handle: Any, index: int) -> _Type:
    name, flags, matrix = ctypes.create_string_buffer(128), ctypes.c_int(), raw.FS_MATRIX()
    raw.FPDFText_GetFontInfo(handle, index, name, 128, flags)
    raw.FPDFText_GetMatrix(handle, index, matrix)
    red, green, blue, alpha = (ctypes.c_uint() for _part in range(4))
    raw.FPDFText_GetFillColor(handle, index, red, green, blue, alpha)
    font = name.value.decode("latin-1").rpartition("+")[2]
    size = round(raw.FPDFText_GetFontSize(handle, index) * abs(matrix.d), 1)
    is_italic = "italic" in font.lower() or "oblique" in font.lower()
    return size, font, "bold" in font.lower(), is_italic, red.value << 16 | green.value << 8 | blue.value
