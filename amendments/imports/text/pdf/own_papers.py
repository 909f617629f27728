"""The portal's own PDFs, whose print adds to the text and tells more about it than another file can."""

from typing import Literal

from amendments.imports.text.pdf.pages import Aside, Page, Word

# As in the stylesheet for print.
_ACCENT, _GREY, _FOOTER = 0x1D4F7C, 0x555555, 0x666666
_MARKS: dict[int, Literal["insert", "delete"]] = {0x0B3F8C: "insert", 0xA31515: "delete"}
_SPACE = 0.13  # of the type's size, at least, beside a formula, whose mark reaches into the space
TEXT_SIZE, NOTE_SIZE = 9.5, 7.5
LONG_NOTE = 1_900  # characters, about; a longer footnote stands beneath its provision


def is_own(pages: list[Page]) -> bool:
    """Known by its colours and sizes, since it bears the exchange's name and not the portal's."""
    types = {(word.colour, word.size) for page in pages[:3] for word in page.words}
    return bool(types & {(_ACCENT, 16), (_ACCENT, 22)}) and (_FOOTER, NOTE_SIZE) in types


def restore(pages: list[Page]) -> None:
    """Makes formulas words, and gives the role "added" to what only the print has."""
    _find_addresses([word for page in pages for word in page.words])
    for page in pages:
        _find_signs(page.words)
        for aside in [aside for aside in page.asides if aside.kind == "formula"]:
            page.asides.remove(aside)
            page.words.append(_formula(aside, page))


def _find_addresses(words: list[Word]) -> None:
    """A link is followed by its address in smaller type, which may be broken anywhere."""
    size = smaller = 0.0
    for index, word in enumerate(words[1:], 1):
        before = words[index - 1]
        if not size and word.text.startswith("<") and 0.85 < word.size / before.size < 0.91:
            size, smaller = before.size, word.size
        if size and word.size == smaller:
            word.role, word.size = "added", size
            if word.text.endswith(">"):
                size = 0


def _find_signs(words: list[Word]) -> None:
    """A footnote names its provision in grey, and "¶" is a line break that only one side has."""
    for word in words:
        if word.colour == _GREY and word.size == NOTE_SIZE and word.text != "[...]":
            word.role = "added"
        if word.text == "¶" and word.mark != "equal":
            word.role = "added"


def _formula(aside: Aside, page: Page) -> Word:
    left, top, right, bottom = aside.box
    middle = (top + bottom) / 2 + 0.26 * TEXT_SIZE
    beside = [word for word in page.words if abs(word.baseline - middle) < 7 and word.size >= 7]
    nearest = min(beside, key=lambda word: min(abs(word.left - right), abs(left - word.right)), default=None)
    baseline, size = (nearest.baseline, nearest.size) if nearest else (middle, TEXT_SIZE)
    for word in beside:
        if 0 < word.left - right + 1 < size:
            word.after_space = word.left - right > _SPACE * size
    has_space = not any(-4 < left - word.right < _SPACE * size for word in beside)
    # The strokes of its fractions are no rules of a table.
    page.shapes = [
        shape
        for shape in page.shapes
        if not (
            left - 4 < shape.box.left < shape.box.right < right + 4 and top - 4 < shape.box.top < bottom + 4
        )
    ]
    step = (right - left) / len(aside.text)
    edges = [left + step * index for index in range(len(aside.text) + 1)]
    word = Word(aside.text, edges, baseline, size, "", False, False, aside.colour, has_space, role="formula")
    word.mark = _MARKS.get(aside.colour, "equal")
    word.after_gap = any(each.role == "formula" and -4 < left - each.right < size for each in beside)
    return word
