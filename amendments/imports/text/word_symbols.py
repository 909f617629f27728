"""Puts the signs that a reader sees in place of the codes of a font of symbols."""

from typing import Any

from amendments.circulars.papers.word_equations import M
from amendments.imports.text.equations import UNREADABLE
from amendments.imports.text.symbols import PRIVATE, as_drawn, is_symbol_font
from amendments.imports.text.tracking import W
from amendments.imports.text.word_looks import Look, Styles
from amendments.imports.text.word_marks import place_of
from amendments.imports.text.word_signs import TEXTS, symbol_of


class Symbols:
    def __init__(self, styles: Styles, *, keeps_private: bool) -> None:
        """`keeps_private` is for the portal's own file, which has private codes as they are stored."""
        self.styles, self.keeps_private = styles, keeps_private
        self.redrawn: list[tuple[str, str]] = []  # as stored and as shown
        self.unknown: list[tuple[int, str]] = []  # places, and codes with their fonts

    def draw(self, root: Any) -> None:
        for element in list(root.iter(*TEXTS, f"{W}sym")):
            run, paragraph = element.getparent(), next(element.iterancestors(f"{W}p"), None)
            if element.tag == f"{W}sym":
                self._symbol(element)
            elif paragraph is not None and run.tag == f"{W}r":
                self._text(element, self.styles.look(run.find(f"{W}rPr"), paragraph))

    def _symbol(self, element: Any) -> None:
        if (sign := symbol_of(element)) == UNREADABLE:
            self.unknown.append(
                (place_of(element), f"U+{element.get(f'{W}char')} {element.get(f'{W}font', '')}")
            )
        if next(element.iterancestors(f"{M}oMath"), None) is not None:  # an equation reads only text
            element.tag, element.text = f"{M}t", sign

    def _text(self, element: Any, look: Look) -> None:
        stored = element.text or ""
        is_private = not self.keeps_private and PRIVATE.search(stored)
        if not (is_private or is_symbol_font(look.font) or is_symbol_font(look.high_font)):
            return
        signs = []
        for character in stored:
            font = look.font if character.isascii() else look.high_font
            signs.append(as_drawn(character, font))
            if signs[-1] == UNREADABLE:
                self.unknown.append((place_of(element), f"U+{ord(character):04X} {font}"))
        element.text = "".join(signs)
        self.redrawn.append((stored, element.text))
