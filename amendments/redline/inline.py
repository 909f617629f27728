"""The signs within a line of rule text: styles, formulas, links, footnote marks, data and literal text."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import quote, unquote

from .blocks import Script
from .tokens import NOTE_MARK

FORMULA = "\ufffc"  # stands for a formula or for data, in text that is compared or searched
BREAK = "{/}"
ADDRESS = r"(?i:https?://|mailto:)[^\s{}|]{1,2000}"
BOLD = re.compile(r"\*\*(.+?)\*\*")
MASK = "\x01"
_WORDS = "\x02"  # in a sign for data that has been filled, before its words. No stored text has it

_SEALED_OFF = re.compile(rf"\{{[=$\[]|\]\(({ADDRESS})\)\}}|\{{<[^{{}}|]+>\}}")
_FORMULA_END = re.compile(r"\\.|\$\}")
_NOTE = re.compile(NOTE_MARK)
_SIGN = re.compile(r"\{/\}|\{[_^~\[]|[_^~]\}")


class Look(NamedTuple):
    bold: bool = False
    italic: bool = False
    script: Script = ""
    link: str = ""
    note: bool = False
    formula: str = ""  # its LaTeX
    data: str = ""  # what its sign asks for


PLAIN = Look()


class Piece(NamedTuple):
    """source[start:end] shows as `text`. Only a formula, data and a break are not shown letter by letter."""

    start: int
    end: int
    text: str
    look: Look


class _Sign(NamedTuple):
    start: int
    end: int
    kind: str  # the character after its brace, "*" for bold, "note", or "]" for a link's end


class _Style(NamedTuple):
    opening: _Sign
    closing: _Sign


def has_signs(source: str) -> bool:
    return "{" in source or "**" in source or "[^" in source


def literal(text: str) -> str:
    """Signs in this stay as typed."""
    return "{=" + text.replace("=}", "==}{=}") + "=}" if text else ""


def data_signs(line: str) -> list[tuple[int, int, str]]:
    """Where each sign for data starts and ends, and what it asks for."""
    if "{<" not in line:
        return []
    return [(start, end, line[start + 2 : end - 2]) for start, end, kind in _sealed_off(line) if kind == "<"]


def with_words(source: str, words: str) -> str:
    """A sign for data that shows as these words, whatever is in them."""
    return f"{{<{source}{_WORDS}{quote(words, safe='')}>}}"


def masked(source: str) -> str:
    """The line at its length, with literal text, formulas, data and addresses blanked: they hold no sign."""
    return _masked(source, list(_sealed_off(source)))


def pieces(source: str) -> list[Piece]:
    """What a line shows. A sign without its partner shows as typed."""
    if not has_signs(source):
        return [Piece(0, len(source), source, PLAIN)] if source else []
    wholes, styles, _unpaired = _scan(source)
    signs = {sign.start: sign for sign in wholes}
    style_at = {}
    for style in styles:
        for sign in style:
            signs[sign.start], style_at[sign.start] = sign, style
    found: list[Piece] = []
    open_styles: dict[str, list[_Style]] = defaultdict(list)
    look, position = PLAIN, 0
    for start, sign in sorted(signs.items()):
        if position < start:
            found.append(Piece(position, start, source[position:start], look))
        position = sign.end
        if start not in style_at:
            found.append(_whole_piece(source, sign, look))
            continue
        style = style_at[start]
        if sign == style.opening:
            open_styles[style.opening.kind].append(style)
        else:
            open_styles[style.opening.kind].pop()
        look = _look(source, open_styles)
    if position < len(source):
        found.append(Piece(position, len(source), source[position:], look))
    return found


def unpaired_signs(source: str) -> list[int]:
    """Where a style, formula, link or literal text opens and never closes."""
    return _scan(source)[2] if "{" in source else []


def nested_scripts(source: str) -> list[int]:
    """Where a superscript or subscript opens inside another. A run can be only one of them."""
    found, end = [], 0
    if "{" in source:
        for opening, closing in sorted(_scan(source)[1]):
            if opening.kind in "^~":
                if opening.start < end:
                    found.append(opening.start)
                end = max(end, closing.end)
    return found


def _sealed_off(source: str) -> Iterator[_Sign]:
    position, in_link = 0, False
    never_closed = set()  # so that a line of opening signs is not searched to its end for each
    while match := _SEALED_OFF.search(source, position):
        start, position = match.span()
        if match[1]:
            if in_link:
                yield _Sign(start, position, "]")
            in_link = False
            continue
        kind = match[0][1]
        if kind == "[":
            in_link = True
        elif kind == "<":
            yield _Sign(start, position, kind)
        elif kind not in never_closed:
            if end := _closed_at(source, kind, position):
                yield _Sign(start, end, kind)
                position = end
            else:
                never_closed.add(kind)


def _closed_at(source: str, kind: str, content: int) -> int | None:
    if kind == "=":
        index = source.find("=}", content + 1)
        return index + 2 if index >= 0 else None
    for match in _FORMULA_END.finditer(source, content):
        if match[0] == "$}" and match.start() > content:
            return match.end()
    return None


def _masked(source: str, signs: list[_Sign]) -> str:
    parts, position = [], 0
    for start, end, _kind in signs:
        parts += [source[position:start], MASK * (end - start)]
        position = end
    return "".join(parts) + source[position:]


def _scan(source: str) -> tuple[list[_Sign], list[_Style], list[int]]:
    """The signs that stand by themselves, those that pair up, and where the others open."""
    sealed = list(_sealed_off(source))
    line = _masked(source, sealed)
    notes = [_Sign(*match.span(), "note") for match in _NOTE.finditer(line)]
    line = _masked(line, notes)
    wholes = [sign for sign in sealed if sign.kind != "]"] + notes
    styles = []
    for match in BOLD.finditer(line):
        styles.append(
            _Style(_Sign(match.start(), match.start(1), "*"), _Sign(match.end(1), match.end(), "*"))
        )
    others = [_Sign(*match.span(), match[0].strip("{}")) for match in _SIGN.finditer(line)]
    others += [sign for sign in sealed if sign.kind == "]"]
    waiting: dict[str, list[_Sign]] = defaultdict(list)
    for sign in sorted(others):
        kind = "[" if sign.kind == "]" else sign.kind
        if kind == "/":
            wholes.append(sign)
        elif source[sign.start] == "{":
            waiting[kind].append(sign)
        elif waiting[kind]:
            styles.append(_Style(waiting[kind].pop(), sign))
    unpaired = [match.start() for match in re.finditer(r"\{[=$]|\{<(?!\})", line)]
    for signs in waiting.values():
        unpaired += [sign.start for sign in signs]
    return wholes, styles, sorted(unpaired)


def _look(source: str, open_styles: dict[str, list[_Style]]) -> Look:
    script: Script = ""
    if open_styles["^"]:
        script = "super"
    elif open_styles["~"]:
        script = "sub"
    link = ""
    if open_styles["["]:
        closing = open_styles["["][-1].closing
        link = source[closing.start + 2 : closing.end - 2]
    return Look(bool(open_styles["*"]), bool(open_styles["_"]), script, link)


def _whole_piece(source: str, sign: _Sign, look: Look) -> Piece:
    start, end, kind = sign
    if kind == "=":
        return Piece(start + 2, end - 2, source[start + 2 : end - 2], look)
    if kind == "$":
        return Piece(start, end, FORMULA, look._replace(formula=source[start + 2 : end - 2]))
    if kind == "<":
        asked, _mark, words = source[start + 2 : end - 2].partition(_WORDS)
        return Piece(start, end, unquote(words) or FORMULA, look._replace(data=asked))
    if kind == "/":
        return Piece(start, end, "\n", look)
    return Piece(start, end, source[start:end], look._replace(note=True))
