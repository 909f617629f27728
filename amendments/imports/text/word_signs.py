"""The characters that the elements of a Word file stand for, whatever their look."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from amendments.circulars.papers.word_equations import M
from amendments.imports.text.equations import UNREADABLE
from amendments.imports.text.symbols import as_drawn
from amendments.imports.text.tracking import W
from amendments.redline.inline import FORMULA

TEXTS = (f"{W}t", f"{W}delText")
NOTES = (f"{W}footnoteReference", f"{W}endnoteReference")
DRAWINGS = (f"{W}drawing", f"{W}pict", f"{W}object")
SHOWN = (*TEXTS, *NOTES, *DRAWINGS, f"{M}t", f"{W}sym", f"{W}noBreakHyphen")
_SPACES = ("p", "tab", "ptab", "br", "cr")


def symbol_of(element: Any) -> str:
    code = element.get(f"{W}char", "")
    character = chr(int(code, 16)) if re.fullmatch(r"[0-9A-Fa-f]{1,4}", code) else UNREADABLE
    if re.match("[\x00-\x1f\ud800-\udfff]", character):
        return UNREADABLE
    return as_drawn(character, element.get(f"{W}font", ""))


def pieces_in(element: Any) -> Iterator[tuple[Any, str]]:
    """Each element that stands for characters. Drawings have text elements of their own."""
    name = element.tag.rpartition("}")[2]
    if element.tag == f"{M}oMath":
        if any((each.text or "").strip() for each in element.iter("{*}t")):
            yield element, FORMULA
    elif name in ("t", "delText"):
        yield element, element.text or ""
    elif name == "sym":
        yield element, symbol_of(element)
    elif name == "noBreakHyphen":
        yield element, "-"
    elif name == "textpath":  # a watermark, or WordArt
        yield element, f" {element.get('string', '')} "
    elif name not in ("pPr", "rPr"):
        for child in element:
            yield from pieces_in(child)
        if name in _SPACES:
            yield element, " "


def words_of(element: Any, without: Sequence[Any] = ()) -> str:
    """For a list of what is left out. Old and new words of a change that nobody settled stay apart."""
    skipped = {each for holder in without for each in holder.iter()}
    parts, was_deleted = [], False
    for each, words in pieces_in(element):
        if each not in skipped:
            is_deleted = each.tag == f"{W}delText"
            parts.append(f" {words}" if was_deleted and not is_deleted else words)
            was_deleted = is_deleted
    return " ".join("".join(parts).split())


def in_capitals(text: str) -> str:
    """Like Word, it leaves ß and µ alone."""
    return "".join(letter.upper() if letter.upper().lower() == letter else letter for letter in text)
