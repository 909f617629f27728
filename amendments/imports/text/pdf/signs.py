"""The signs that a reader sees, where a font's codes say something else."""

import re

from amendments.imports.text.lines import Source
from amendments.imports.text.pdf.pages import UNKNOWN, Page, Word
from amendments.imports.text.symbols import PRIVATE, as_drawn

_FAMILY = re.compile(r"(?i)(?:MS-?|ITC)?(symbol(?!a)|wingdings[ -]?\d?|webdings)")
# What Symbol does not have, so that these can only be its codes for something else.
_NOT_IN_SYMBOL = re.compile("[A-Za-z£¥§¨ª«¯²³´¶¸¹º»¼¿-ÖØ-öø-þ]")


def respell_signs(page: Page, source: Source) -> None:
    families: dict[str, str] = {}
    for word in page.words:
        if word.font not in families:
            match = _FAMILY.match(word.font)
            families[word.font] = match[1].rstrip(" -") if match else ""
        if families[word.font] or not word.text.isascii():
            _respell(word, families[word.font], source)


def _respell(word: Word, family: str, source: Source) -> None:
    signs = []
    for character in word.text:
        is_code = PRIVATE.match(character) or (family.lower() != "symbol" and character <= "\xff")
        if character != UNKNOWN and (is_code or _NOT_IN_SYMBOL.match(character)):
            drawn = as_drawn(character, family)
            if drawn != character:
                source.respelled.append((character, drawn))
            signs.append(drawn)
        else:
            signs.append(character)
    word.text = "".join(signs)
