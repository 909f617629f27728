"""Text that is in the file but cannot be seen: unpainted, off the page, white on white, or covered."""

from typing import Any

import pypdfium2.raw as raw

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.pages import Aside, Page, Word, box_of, words_of
from amendments.imports.text.pdf.placing import Placing

_SMALLEST = 2  # points
_LEAST_CONTRAST = 12  # of 255
_MOST_PIXELS = 2_000  # along a side


def set_unseen_aside(page: Page, unpainted: list[Word], drawn: Any, place: Placing) -> None:
    pictures = [aside.box for aside in page.asides if aside.kind != "turned"]
    page.is_scan = sum(map(_area, pictures)) > 0.6 * page.width * page.height
    if page.is_scan and len(unpainted) > len(page.words):
        page.words += unpainted
        page.is_recognised = True
        return
    covers = [*pictures]
    for shape in page.shapes:
        if (
            not (shape.slant or shape.is_annotation)
            and min(shape.box.right - shape.box.left, shape.box.bottom - shape.box.top) > 4
        ):
            covers.append(shape.box)
    seen: list[Word] = []
    unseen, print_, follows_hidden = list(unpainted), None, False
    for word in page.words:
        is_hidden = word.size < _SMALLEST or not _is_on(page, word)
        if not is_hidden and (_is_pale(word.colour) or _is_within(word, covers)):
            print_ = print_ or _Print(drawn, place)
            # The middle of an "I" is all ink, so a narrow word is judged with the paper around it.
            is_narrow = word.right - word.left < 1.5 * word.size and not follows_hidden
            is_hidden = print_.is_blank_at(word, inset=-1 if is_narrow else 1)
        follows_hidden = is_hidden
        (unseen if is_hidden else seen).append(word)
    # Some programs draw a scan over the text that they recognised in it, and that is no blank.
    page.is_recognised = page.is_scan and _is_only_under_pictures(seen, pictures, drawn)
    page.words = seen
    if unseen:
        page.asides.append(Aside("hidden", words_of(unseen), box_of(unseen)))


def _is_only_under_pictures(words: list[Word], pictures: list[Box], drawn: Any) -> bool:
    if not words or not all(_is_within(word, pictures) for word in words):
        return False
    last = raw.FPDFPage_GetObject(drawn.raw, raw.FPDFPage_CountObjects(drawn.raw) - 1)
    return bool(raw.FPDFPageObj_GetType(last) == raw.FPDF_PAGEOBJ_IMAGE)


def _area(box: Box) -> float:
    return (box.right - box.left) * (box.bottom - box.top)


def _is_on(page: Page, word: Word) -> bool:
    return word.right > 0 and word.left < page.width and 0 < word.baseline < page.height + word.size / 2


def _is_pale(colour: int) -> bool:
    return colour & 0xF0F0F0 == 0xF0F0F0


def _is_within(word: Word, boxes: list[Box]) -> bool:
    y = word.baseline - word.size / 3
    for left, top, right, bottom in boxes:
        if top < y < bottom and left < (word.left + word.right) / 2 < right:
            return True
    return False


class _Print:
    """The page in shades of grey. Only it can tell white text on a dark ground from white on white."""

    def __init__(self, drawn: Any, place: Placing) -> None:
        self._scale = min(1, _MOST_PIXELS / max(place.width, place.height))
        turn = (place.turn - drawn.get_rotation()) % 360
        bitmap = drawn.render(self._scale, turn, grayscale=True, draw_annots=False, may_draw_forms=False)
        self._pixels, self._stride = bytes(bitmap.buffer), bitmap.stride

    def is_blank_at(self, word: Word, inset: float) -> bool:
        # Full stops and underscores lie on or below the baseline; under letters may be the edge of a cover.
        above, below = (0.6, -0.1) if any(map(str.isalnum, word.text)) else (0.8, 0.25)
        top, bottom = word.baseline - above * word.size, word.baseline + below * word.size
        left, right = (
            int(max(word.left + inset, 0) * self._scale),
            int((word.right - inset) * self._scale) + 1,
        )
        shades: set[int] = set()
        for row in range(int(max(top, 0) * self._scale), int(bottom * self._scale) + 1):
            shades.update(self._pixels[row * self._stride + left : row * self._stride + right])
            if shades and max(shades) - min(shades) >= _LEAST_CONTRAST:
                return False
        return bool(shades) and word.right - word.left > 1
