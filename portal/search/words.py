"""What a query asks for, and where a text says it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from amendments.redline.inline import FORMULA
from amendments.redline.lookalikes import usual
from amendments.redline.visible import plain_text, visible
from products.folding import MOST_TERMS as MOST_TERMS
from products.folding import folded, folded_letter, terms_in

_LEAD, _LENGTH = 60, 240


class Piece(NamedTuple):
    text: str
    hit: bool = False


def flowing(text: str) -> str:
    """On one line and without the marks for bold, so that a phrase is found across them."""
    return " ".join(usual(text).replace("**", "").split())


def searchable(rule_text: str) -> list[str]:
    """As an excerpt shows it, and where that differs, with raised and lowered text run in: "1st", "Pcum"."""
    if "{^" in rule_text or "{~" in rule_text:
        return [plain_text(rule_text), visible(rule_text).text.replace(FORMULA, "[…]")]
    return [plain_text(rule_text)]


def without_rules(text: str) -> str:
    """A table's cells, run together for an excerpt."""
    return re.sub(r"\s*\|(?:[\s|:]|-{3,})*", " · ", text).strip(" ·")


def terms_of(query: str) -> list[str]:
    """Folded words, and phrases where they are quoted."""
    found = (flowing(term).strip(",;") for term in terms_in(query))
    return list(dict.fromkeys(filter(None, found)))


def spans(text: str, terms: Sequence[str]) -> list[tuple[int, int]]:
    """Where the terms stand, joined where they touch. Folding changes lengths: ß becomes ss."""
    origin: Sequence[int] = range(len(text))
    if not text.isascii():
        origin = [place for place, letter in enumerate(text) for _ in folded_letter(letter)]
    plain = folded(text)
    found = sorted(
        (origin[match.start()], origin[match.end() - 1] + 1)
        for term in terms
        for match in re.finditer(re.escape(term), plain)
    )
    joined: list[tuple[int, int]] = []
    for start, end in found:
        while end < len(text) and not folded_letter(text[end]):
            end += 1  # a combining accent belongs to its letter
        if joined and start <= joined[-1][1]:
            start, earlier = joined.pop()
            end = max(end, earlier)
        joined.append((start, end))
    return joined


def highlighted(text: str, terms: Sequence[str]) -> list[Piece]:
    pieces, done = [], 0
    for start, end in spans(text, terms):
        pieces += [Piece(text[done:start]), Piece(text[start:end], hit=True)]
        done = end
    return [piece for piece in (*pieces, Piece(text[done:])) if piece.text]


def excerpt(text: str, terms: Sequence[str]) -> list[Piece]:
    """Whole words around the first hit."""
    first = next((start for start, _ in spans(text, terms)), 0)
    start = text.rfind(" ", 0, max(0, first - _LEAD)) + 1
    end = text.find(" ", max(first, start + _LENGTH))
    shown = text[start:] if end < 0 else f"{text[start:end]} …"
    return highlighted(f"… {shown}" if start else shown, terms)
