"""The fonts Symbol and Wingdings, which draw other signs than their codes say: "£" in Symbol is "≤"."""

import re

from amendments.imports.text.equations import UNREADABLE

PRIVATE = re.compile("[\ue000-\uf8ff]")  # codes that mean nothing without their font
_MOVED_TO = 0xF000  # Word may store the codes of such a font from here on


def _from(code: int, signs: str) -> dict[int, str]:
    return dict(enumerate(signs, code))


_FONTS = {
    "symbol": (
        _from(0x20, " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_")
        | _from(0x61, "αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼")
        | _from(0xA0, "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵")
        | _from(0xC0, "ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑")
        | _from(0xF1, "⟩∫")
    ),
    "wingdings": (
        _from(0x4A, "☺")
        | _from(0x4C, "☹")
        | _from(0x28, "☎✆✉")
        | _from(0x6C, "●❍■□")
        | _from(0x71, "❑❒")
        | _from(0x75, "◆❖")
        | _from(0x80, "⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿")
        | _from(0x9F, "•")
        | _from(0xA7, "▪☐")
        | _from(0xD8, "➢")
        | _from(0xDF, "←→↑↓")
        | _from(0xE7, "←→↑↓")
        | _from(0xEF, "⇦⇨")
        | _from(0xFB, "✗✓☒☑")
    ),
    "wingdings 2": _from(0x4F, "✗✓") | _from(0x52, "☑☒☒") | _from(0xA3, "☐"),
}
_FONTS["symbolmt"] = _FONTS["symbol mt"] = _FONTS["symbol"]
# Of these only some signs are known, or none.
_FAMILIES = (
    "wingdings",
    "webdings",
    "zapfdingbats",
    "zapf dingbats",
    "monotype sorts",
    "mt extra",
    "marlett",
)
_WORDPERFECT = ("wp math", "wp typographic", "wp iconic", "wp greek")


def is_symbol_font(font: str) -> bool:
    return font.lower() in _FONTS or font.lower().startswith(_FAMILIES + _WORDPERFECT)


def as_drawn(text: str, font: str) -> str:
    """The signs that a reader sees. One that is not known is `UNREADABLE`."""
    if not is_symbol_font(font):
        return PRIVATE.sub(UNREADABLE, text)
    signs, drawn = _FONTS.get(font.lower(), {}), []
    for character in text:
        code = ord(character)
        if character.isspace() or (code > 0xFF and not PRIVATE.match(character)):
            drawn.append(character)
        else:
            drawn.append(signs.get(code - _MOVED_TO if code > 0xFF else code, UNREADABLE))
    return "".join(drawn)
