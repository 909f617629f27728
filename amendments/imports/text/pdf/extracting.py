"""Takes the words out of a page, and all else that stands on it."""

import ctypes
import re
from collections.abc import Iterator
from itertools import groupby, repeat
from typing import Any

import pypdfium2.raw as raw

from amendments.imports.text.pdf.annotations import read_annotations
from amendments.imports.text.pdf.drawings import shapes_of
from amendments.imports.text.pdf.objects import Objects
from amendments.imports.text.pdf.pages import UNKNOWN, Aside, Page, Word, box_of, words_of
from amendments.imports.text.pdf.placing import Placing, turn_of
from amendments.imports.text.pdf.typefaces import Type, Typefaces
from amendments.imports.text.pdf.visibility import set_unseen_aside

_WORD = re.compile(r"[^\s\x02]+\x02?|\x02")  # the library gives 2 for a hyphen at the end of a line
_CONTROL = re.compile("[\x00\x01\x03-\x08\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_SURROGATE = re.compile("[\ud800-\udfff]")


def _unchecked(function: Any, result: Any, *more: Any) -> Any:
    """A function of a character that takes plain integers. It is called millions of times, by `map`."""
    return ctypes.cast(function, ctypes.CFUNCTYPE(result, ctypes.c_void_p, ctypes.c_int, *more))


_code_at = _unchecked(raw.FPDFText_GetUnicode, ctypes.c_uint)
_is_unmapped = _unchecked(raw.FPDFText_HasUnicodeMapError, ctypes.c_int)
_is_supplied = _unchecked(raw.FPDFText_IsGenerated, ctypes.c_int)
_holder_at = _unchecked(raw.FPDFText_GetTextObject, ctypes.c_void_p)
_box_at = _unchecked(raw.FPDFText_GetLooseCharBox, ctypes.c_int, ctypes.c_void_p)


def page_of(number: int, drawn: Any) -> Page:
    letters = drawn.get_textpage()
    place = Placing(drawn, turn_of(drawn, letters))
    page = Page(number, place.width, place.height, "")
    characters = _Characters(letters, place)
    page.text = _paired(characters.text).replace("\x02", "-\n")
    objects = Objects(drawn, place, set(characters.holders))
    page.shapes = shapes_of(drawn, place)
    unpainted, turned = [], []
    for word, kind in characters.words(Typefaces(letters, place, objects.doubled)):
        if kind.is_turned:
            turned.append(word)
        elif kind.is_painted:
            page.words.append(word)
        else:
            unpainted.append(word)
    if turned:
        page.asides.append(Aside("turned", words_of(turned), box_of(turned)))
    page.asides += objects.pictures
    set_unseen_aside(page, unpainted, drawn, place)
    read_annotations(page, drawn, place)
    return page


class _Characters:
    """All of one page, as the library orders them, with the spaces and line ends that it supplies."""

    def __init__(self, letters: Any, place: Placing) -> None:
        indexes = range(max(letters.count_chars(), 0))
        handle = repeat(ctypes.cast(letters.raw, ctypes.c_void_p).value)
        codes = list(map(_code_at, handle, indexes))
        unmapped = list(map(_is_unmapped, handle, indexes))
        if any(unmapped) or max(codes, default=0) > 0x10FFFF:
            for index, code in enumerate(codes):
                # The library offers the glyph's code instead, which may be any letter.
                if (unmapped[index] and code != 32) or code > 0x10FFFF:
                    codes[index] = ord(UNKNOWN)
        self.text = _CONTROL.sub(UNKNOWN, "".join(map(chr, codes)))
        self.supplied = list(map(_is_supplied, handle, indexes))
        self.prints_spaces = self.text.count(" ") > 2 * (sum(self.supplied) - 2 * self.text.count("\n"))
        self.holders: list[int] = list(map(_holder_at, handle, indexes))
        boxes = (ctypes.c_float * (4 * len(indexes)))()
        start = ctypes.addressof(boxes)
        list(map(_box_at, handle, indexes, range(start, start + ctypes.sizeof(boxes), 16)))
        self.lefts, self.rights = place.sides(boxes[:])

    def words(self, typefaces: Typefaces) -> Iterator[tuple[Word, Type]]:
        types: dict[int, Type] = {}
        last: tuple[Word, Type] | None = None
        last_end = 0
        for start, end in self._stretches():
            if (holder := self.holders[start]) not in types:
                types[holder] = typefaces.at(start, holder)
            kind, between = types[holder], self.text[last_end:start]
            edges = self.lefts[start:end]
            edges.append(self.rights[end - 1])
            word = Word(self.text[start:end].replace("\x02", "-"), edges, *kind[:6], after_space=True)
            if _SURROGATE.search(word.text):
                _pair(word)
            word.after_gap = self.prints_spaces and between == " " and self.supplied[last_end] == 1
            last_end = end
            # The library ends a line wherever the baseline moves, also before a raised figure.
            if last and between in ("", "\r\n") and _touches(last[0], word, is_turned=kind.is_turned):
                if kind == last[1]:
                    last[0].text += word.text
                    last[0].edges[-1:] = word.edges
                    continue
                word.after_space = False
            if last:
                yield last
            last = word, kind
        if last:
            yield last

    def _stretches(self) -> Iterator[tuple[int, int]]:
        """Of characters without a space between them that one text object draws."""
        for match in _WORD.finditer(self.text):
            start, end = match.span()
            if self.holders[start] == self.holders[end - 1]:
                yield start, end
                continue
            for _holder, same in groupby(self.holders[start:end]):
                end = start + len(list(same))
                yield start, end
                start = end


def _touches(earlier: Word, later: Word, *, is_turned: bool) -> bool:
    size = max(earlier.size, later.size)
    is_level = abs(earlier.baseline - later.baseline) < 0.7 * size
    return is_turned or (is_level and -size < later.left - earlier.right < 0.17 * size)


def _paired(text: str) -> str:
    """A character beyond the first 65,536 may come as two halves."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _pair(word: Word) -> None:
    for match in reversed(list(re.finditer("[\ud800-\udbff][\udc00-\udfff]", word.text))):
        del word.edges[match.start() + 1]
    word.text = _paired(word.text)
