"""Finds the text that is struck through or underlined, to the character."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import replace
from itertools import groupby

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Box
from amendments.imports.text.pdf.marks_strokes import Strokes, crossed_out, letters_between
from amendments.imports.text.pdf.pages import Page, Word
from amendments.imports.text.pdf.rules import level_rules

_STRUCK, _UNDERLINED = 1, 2
_FLAGS = {"delete": _STRUCK, "insert": _UNDERLINED}
_ADDRESS = re.compile(r"https?://|www\.|\w@\w[\w-]*\.\w")
# What word processors and browsers give a link unless they are told otherwise.
_LINK_COLOURS = {0x0000FF, 0x0000EE, 0x000080, 0x0563C1, 0x0462C1, 0x467886, 0x1155CC, 0x800080}
_DESCENDING = set("gjpqyQJ,;()[]{}/_@|§")  # a browser interrupts an underline for these

_Flags = dict[int, list[int]]  # by the id of a word, the flags of each of its characters


def mark_pages(pages: list[Page]) -> list[str]:
    """Sets the words' marks, and splits a word where its mark changes. Returns notes on what was assumed."""
    notes, crossed = [], []
    found: list[_Flags] = []
    for page in pages:
        found.append(_flags_on(page))
        if words := crossed_out(page):
            crossed.append(str(page.number))
            for word, letters in words:
                _flag(found[-1], word, letters, _STRUCK)
    if crossed:
        note = _("Text that is crossed out with a slanting stroke counts as deleted. Pages: %(pages)s.")
        notes.append(note % {"pages": ", ".join(crossed)})
    links = _underlined_links(pages, found)
    for page, flags in zip(pages, found, strict=True):
        if flags:
            page.words = [part for word in page.words for part in _parts(word, flags.get(id(word)), links)]
    if _mark_by_colour(pages):
        notes.append(
            _(
                "Insertions are not underlined in this file. "
                "Text in the colour of the struck text counts as inserted."
            )
        )
    return notes


def is_struck(page: Page, box: Box) -> bool:
    """Whether a stroke runs through the picture or formula in this place."""
    width, height = box.right - box.left, box.bottom - box.top
    for shape in page.shapes:
        left, top, right, bottom = shape.box
        if shape.mark == "insert" or min(right, box.right) - max(left, box.left) < 0.9 * width:
            continue
        if shape.slant or shape.is_annotation:
            if min(bottom, box.bottom) - max(top, box.top) > height / 2:
                return True
        elif bottom - top < 2 and box.top + height / 5 < top < box.bottom - height / 5:
            # A fraction's bar is part of the formula: it is black and no longer.
            is_longer = left < box.left - 1 and right > box.right + 1
            if shape.mark == "delete" or _is_coloured(shape.colour) or is_longer:
                return True
            continue
    return False


def _flags_on(page: Page) -> _Flags:
    flags: _Flags = {}
    if not page.shapes:
        return flags
    words = sorted(page.words, key=lambda word: word.baseline)
    baselines = [word.baseline for word in words]
    strokes = Strokes(page, words, baselines)
    for rule in level_rules(page.shapes, gap=0.3):
        mark, marked = strokes.meaning_of(rule)
        for word in marked:
            _flag(flags, word, letters_between(word, rule.start, rule.end), _FLAGS[mark])
        for piece in rule.pieces:
            piece.mark = mark
    for shape in page.shapes:
        if shape.is_annotation:
            left, top, right, bottom = shape.box
            for word in words[bisect_left(baselines, top) : bisect_right(baselines, bottom + 20)]:
                if top <= word.baseline - 0.3 * word.size <= bottom:
                    _flag(flags, word, letters_between(word, left, right), _FLAGS[shape.mark])
    return flags


def _flag(flags: _Flags, word: Word, letters: range, flag: int) -> None:
    if letters:
        own = flags.setdefault(id(word), [0] * len(word.text))
        for index in letters:
            own[index] |= flag


def _is_link(word: Word) -> bool:
    return bool(word.link) or (word.colour in _LINK_COLOURS and bool(_ADDRESS.search(word.text)))


def _underlined_links(pages: list[Page], found: list[_Flags]) -> set[int]:
    """The ids of the words that are underlined because they are links."""
    underlined, has_deletions = [], False
    for page, flags in zip(pages, found, strict=True):
        for word in page.words:
            if own := flags.get(id(word)):
                has_deletions = has_deletions or any(flag & _STRUCK for flag in own)
                if any(flag & _UNDERLINED for flag in own):
                    underlined.append(word)
    links = [word for word in underlined if _is_link(word)]
    if not has_deletions:  # a link that leads nowhere still looks like the others
        usual = {word.colour for word in links} & _LINK_COLOURS
        links += [word for word in underlined if word.colour in usual]
    # A link in the colour of the insertions is one of them.
    inserted = {word.colour for word in underlined if not _is_link(word) and _is_coloured(word.colour)}
    return {id(word) for word in links if word.colour not in inserted - _LINK_COLOURS}


def _parts(word: Word, flags: list[int] | None, links: set[int]) -> list[Word]:
    if flags is None:
        return [word]
    if all(
        flag & _UNDERLINED or letter in _DESCENDING for flag, letter in zip(flags, word.text, strict=True)
    ):
        last = len(word.text.rstrip(",;)]}/"))
        first = len(word.text) - len(word.text.lstrip("([{/"))
        if any(flag & _UNDERLINED for flag in flags):
            flags[first:last] = [flag | _UNDERLINED for flag in flags[first:last]]
    if id(word) in links:
        flags = [flag & _STRUCK for flag in flags]
    parts, start = [], 0
    for flag, alike in groupby(flags):
        end = start + len(list(alike))
        part = replace(word, text=word.text[start:end], edges=word.edges[start : end + 1])
        part.after_space = word.after_space and not start
        part.mark = ("equal", "delete", "insert", "both")[flag]
        parts.append(part)
        start = end
    return parts


def _is_coloured(colour: int) -> bool:
    parts = (colour >> 16, colour >> 8 & 255, colour & 255)
    return max(parts) - min(parts) > 40


def _mark_by_colour(pages: list[Page]) -> bool:
    """Some redlines print all changes in one colour, and strike the deletions. Whether this is one."""
    letters: Counter[tuple[str, int]] = Counter()
    for page in pages:
        for word in page.words:
            if not word.link:
                letters[word.mark, word.colour] += len(word.text)
    coloured = {key: count for key, count in letters.items() if _is_coloured(key[1])}
    struck = sum(count for (mark, _colour), count in letters.items() if mark == "delete")
    # A heading that is struck keeps its colour, which then says nothing: most struck text is black.
    if 2 * sum(count for (mark, _colour), count in coloured.items() if mark == "delete") <= struck:
        return False
    colours = {colour for mark, colour in coloured if mark == "delete"}
    underlined = sum(count for (mark, _colour), count in coloured.items() if mark == "insert")
    if sum(letters["equal", colour] for colour in colours) <= 2 * underlined:
        return False
    for page in pages:
        for word in page.words:
            if word.mark == "equal" and word.colour in colours:
                word.mark = "insert"
            elif word.mark == "insert" and not _is_coloured(word.colour):
                word.mark = "equal"  # underlined for emphasis
    return True
