"""The type in which a stretch of text is set."""

import ctypes
import math
import re
import struct
from typing import Any, NamedTuple

import pypdfium2.raw as raw

from amendments.imports.text.pdf.placing import Placing, angle_of

_BOLD = re.compile(r"(?i:bold|black|heavy|demi|fett)|[-,](?:Bd|Blk|Hv|Medi(?!um))|^(?:CM|SF)BX")
_ITALIC = re.compile(r"(?i:ital|oblique|kursiv)|[-,](?:Bd|Lt)?It$|^(?:CM|SF)(?:BX)?TI")
_ITALIC_FLAG, _BOLD_FLAG = 1 << 6, 1 << 18
_UNPAINTED = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_OUTLINED = (raw.FPDF_TEXTRENDERMODE_FILL_STROKE, raw.FPDF_TEXTRENDERMODE_FILL_STROKE_CLIP)


class Type(NamedTuple):
    baseline: float
    size: float
    font: str
    bold: bool
    italic: bool
    colour: int
    is_turned: bool
    is_painted: bool


class Typefaces:
    """Of one page. `doubled` are the text objects that are drawn twice, to look bold."""

    def __init__(self, letters: Any, place: Placing, doubled: set[int]) -> None:
        self._letters, self._place, self._doubled = letters.raw, place, doubled
        self._fonts: dict[bytes, tuple[str, bool, bool]] = {}
        self._matrix, self._x, self._y = raw.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
        self._colour = [ctypes.c_uint() for _part in range(4)]

    def at(self, index: int, address: int) -> Type:
        """Of the character at this index, whose text object has this address."""
        letters, matrix = self._letters, self._matrix
        holder = raw.FPDFText_GetTextObject(letters, index)
        font = raw.FPDFTextObj_GetFont(holder)
        if (key := bytes(font)) not in self._fonts:
            self._fonts[key] = _face(font)
        name, bold, italic = self._fonts[key]
        raw.FPDFText_GetMatrix(letters, index, matrix)
        raw.FPDFText_GetCharOrigin(letters, index, self._x, self._y)
        raw.FPDFText_GetFillColor(letters, index, *self._colour)
        *parts, alpha = (part.value for part in self._colour)
        red, green, blue = (255 - (255 - part) * alpha // 255 for part in parts)  # as on white paper
        mode, nominal = raw.FPDFTextObj_GetTextRenderMode(holder), raw.FPDFText_GetFontSize(letters, index)
        a, b, c, d = matrix.a, matrix.b, matrix.c, matrix.d
        area = abs(a * d - b * c)
        return Type(
            self._place(self._x.value, self._y.value)[1],
            round(abs(nominal) * area / (math.hypot(a, b) or 1), 1),
            name,
            bold or mode in _OUTLINED or address in self._doubled,
            italic or abs(a * c + b * d) > 0.15 * area,  # slanted by its matrix
            red << 16 | green << 8 | blue,
            angle_of(matrix, nominal) != self._place.turn,
            mode not in _UNPAINTED and (alpha > 0 or mode == raw.FPDF_TEXTRENDERMODE_STROKE),
        )


def _face(font: Any) -> tuple[str, bool, bool]:
    """Its name, and whether it is bold and italic."""
    buffer = ctypes.create_string_buffer(256)
    raw.FPDFFont_GetBaseFontName(font, buffer, len(buffer))
    name = buffer.value.decode("latin-1").rpartition("+")[2]
    flags, style = max(raw.FPDFFont_GetFlags(font), 0), _embedded_style(font)
    # The weight is often worked out from the width of a stem, so the font's own word counts for more.
    is_heavy = raw.FPDFFont_GetWeight(font) >= 600 if style is None else style & 1
    bold = _BOLD.search(name) or flags & _BOLD_FLAG or is_heavy
    italic = _ITALIC.search(name) or (flags & _ITALIC_FLAG if style is None else style & 2)
    return name, bool(bold), bool(italic)


def _embedded_style(font: Any) -> int | None:
    """`macStyle` of an embedded TrueType font. Printer drivers name their fonts F1, F2 and so on."""
    size = ctypes.c_size_t()
    if raw.FPDFFont_GetIsEmbedded(font) != 1 or not raw.FPDFFont_GetFontData(font, None, 0, size):
        return None
    buffer = (ctypes.c_uint8 * size.value)()
    raw.FPDFFont_GetFontData(font, buffer, size.value, size)
    start = bytes(memoryview(buffer)[:600])
    if not start.startswith((b"\0\1\0\0", b"true", b"OTTO")) or (entry := start.find(b"head")) < 0:
        return None
    try:
        (table,) = struct.unpack_from(">I", buffer, entry + 8)
        return int(struct.unpack_from(">H", buffer, table + 44)[0])
    except struct.error:
        return None
