"""Rule text as a reader sees it, for whatever looks for words: search, checks, references, replacing."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from .inline import ADDRESS, FORMULA, PLAIN, Piece, has_signs, pieces
from .items import split_depth, split_row
from .lookalikes import is_usual, letters, usual
from .merged_cells import JOINS

_RAISED = str.maketrans("0123456789+-−=()n", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿ")
_LOWERED = str.maketrans("0123456789+-−=()", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎")
_SCRIPTS = {"super": ("^", _RAISED), "sub": ("_", _LOWERED)}
_EMPTIED = re.compile(rf"\*\*\*\*|\{{([_^~=])\1\}}|\{{\[\]\({ADDRESS}\)\}}")


@dataclass(frozen=True)
class Visible:
    """The words of `source` without signs of style, and in their usual spelling.

    Lines, labels, the bars of tables and footnote marks stay. A formula, like a sign for data, is the one
    character `FORMULA`. A raised or lowered figure has a caret before it, so that 10⁶ is not 106.
    """

    source: str
    text: str
    starts: Sequence[int]  # in `source`, of each character of `text`
    ends: Sequence[int]

    def span(self, start: int, end: int) -> tuple[int, int]:
        """Where text[start:end], which is not empty, stands in the source."""
        return self.starts[start], self.ends[end - 1]

    def rewritten(self, edits: Sequence[tuple[int, int, str]]) -> str:
        """The source with each text[start:end] replaced by words, in the style of its first character."""
        source = self.source
        for start, end, words in sorted(edits, reverse=True):
            first = self.starts[start - 1] + 1 if start else 0
            low, high = self.span(start, end)
            last = self.starts[end] if end < len(self.text) else len(self.source)
            # The signs in between stay, since their partners may stand outside.
            signs = [self.source[self.ends[n] : self.starts[n + 1]] for n in range(start, end - 1)]
            first = min(max(first, self.ends[start - 1] if start else 0), low)
            last = max(last, high)
            before, after = source[first:low], "".join(filter(usual, signs)) + source[high:last]
            middle = _tidied(before) + words + _tidied(after) if words else _tidied(before + after)
            source = source[:first] + middle + source[last:]
        return source


@lru_cache(maxsize=30_000)
def visible(source: str, *, signs: bool = True) -> Visible:
    """Without `signs` it is plain text, such as a heading, in which only the spelling is made usual."""
    if is_usual(source) and not (signs and ("{" in source or "**" in source)):
        return Visible(source, source, range(len(source)), range(1, len(source) + 1))
    text: list[str] = []
    starts: list[int] = []
    ends: list[int] = []

    def add(shown: str, start: int, end: int) -> None:
        text.append(shown)
        starts.extend([start] * len(shown))
        ends.extend([end] * len(shown))

    for piece in _shown(source) if signs else [Piece(0, len(source), source, PLAIN)]:
        if piece.look.script and piece.text[0].isdigit():
            add("^", piece.start, piece.start)
        if len(piece.text) != piece.end - piece.start:
            add(FORMULA if piece.look.formula or piece.look.data else " ", piece.start, piece.end)
        elif is_usual(piece.text):
            text.append(piece.text)
            starts.extend(range(piece.start, piece.end))
            ends.extend(range(piece.start + 1, piece.end + 1))
        else:
            for letter in letters(piece.text):
                add(letter.usual, piece.start + letter.start, piece.start + letter.end)
    return Visible(source, "".join(text), starts, ends)


def words_of(source: str) -> str:
    """A paragraph's or cell's words whatever their style, with its formulas as LaTeX."""
    if not has_signs(source):
        return usual(source)
    return usual("".join(piece.look.formula or piece.text for piece in pieces(source)))


def plain_text(source: str) -> str:
    """For places without styles, such as a spreadsheet or an excerpt: 10⁶, P_cum, a formula's LaTeX."""
    if not has_signs(source):
        return source
    parts = []
    found = list(_shown(source))
    for piece, following in zip(found, [*found[1:], None], strict=False):
        parts.append(_unstyled(piece))
        link = piece.look.link
        if link and not (following and following.look.link == link) and piece.text not in link:
            parts.append(f" ({link})")
    return "".join(parts)


def _unstyled(piece: Piece) -> str:
    if piece.look.formula:
        return piece.look.formula
    if piece.look.data and piece.text == FORMULA:
        return "[…]"
    if piece.look.note:
        return piece.text.replace("^", "")
    if piece.text == "\n" and piece.end - piece.start > 1:
        return " / "
    if not piece.look.script:
        return piece.text
    sign, small = _SCRIPTS[piece.look.script]
    if all(ord(letter) in small for letter in piece.text):
        return piece.text.translate(small)
    return sign + (piece.text if piece.text.isalnum() else f"({piece.text})")


def _shown(source: str) -> Iterator[Piece]:
    """The pieces of a whole text. As in print, a style reaches no further than its line or its cell."""
    offset = 0
    for line in source.split("\n"):
        position = 0
        for start, end, shows in _parts(line):
            if position < start:
                yield Piece(offset + position, offset + start, line[position:start], PLAIN)
            if shows:
                for piece in pieces(line[start:end]):
                    yield piece._replace(start=offset + start + piece.start, end=offset + start + piece.end)
            position = end
        if rest := source[offset + position : offset + len(line) + 1]:
            yield Piece(offset + position, offset + position + len(rest), rest, PLAIN)
        offset += len(line) + 1


def _parts(line: str) -> Iterator[tuple[int, int, bool]]:
    """The stretches of a line that are read by themselves, and whether each shows."""
    stripped = line.strip()
    start = len(line) - len(line.lstrip())
    if (cells := split_row(stripped)) is not None:
        for cell in filter(None, cells):
            start = line.index(cell, start)
            yield start, start + len(cell), cell not in JOINS
            start += len(cell)
        return
    end = start + len(stripped)
    words = end - len(split_depth(stripped)[1])
    yield start, words, False
    yield words, end, True


def _tidied(signs: str) -> str:
    """Without the styles that no longer hold any text."""
    while (shorter := _EMPTIED.sub("", signs)) != signs:
        signs = shorter
    return signs
