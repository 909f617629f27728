"""The labels of list items, which HTML leaves to the browser to count."""

import re

from amendments.editor.pasting.passages import Listed
from amendments.editor.pasting.styles import Element, Style, whole_number
from amendments.redline.labels import ROMAN, Count

_TYPES = {
    "decimal": "1",
    "lower-alpha": "a",
    "lower-latin": "a",
    "upper-alpha": "A",
    "upper-latin": "A",
    "lower-roman": "i",
    "upper-roman": "I",
    "none": "",
    **dict.fromkeys(("disc", "circle", "square"), "-"),
}
_WORD_LIST = re.compile(r"(l\d+) level(\d)")
_PLACEHOLDER = re.compile(r"%([1-9])")


class Counter:
    """Counts the items of one <ol> or <ul>."""

    def __init__(self, element: Element, style: Style) -> None:
        self._step = 1 if element.get("reversed") is None else -1
        first = 1 if self._step > 0 else len(element.findall("li"))
        self.value = whole_number(element.get("start"), first) - self._step
        self._first = _first_label(element, style, "1" if element.tag == "ol" else "-")

    def label(self, item: Element, style: Style, outer: dict[int, str]) -> str:
        """`outer` keeps the latest count at each depth, for a label such as 1.2 from Word for the web."""
        self.value = whole_number(item.get("value"), self.value + self._step)
        first = _first_label(item, style, self._first)
        if first in ("", "-"):
            return first
        is_spellable = self.value > 0 and (first not in "iI" or self.value < len(ROMAN))
        name = Count(first, self.value).name if is_spellable and self.value < 700 else str(self.value)
        outer[whole_number(item.get("data-aria-level"), 1)] = name
        pattern = item.get("data-leveltext", "")
        if len(_PLACEHOLDER.findall(pattern)) > 1:
            return _PLACEHOLDER.sub(lambda depth: outer.get(int(depth[1]), "1"), pattern)
        return _PLACEHOLDER.sub(name, pattern) if "%" in pattern else f"{name}."


def _first_label(element: Element, style: Style, default: str) -> str:
    for word in (style.get("list-style-type", ""), *style.get("list-style", "").split()):
        if word in _TYPES:
            return _TYPES[word]
    given = element.get("type", "")
    return given if given in ("1", "a", "A", "i", "I") else default


def word_list_of(element: Element, style: Style) -> Listed | None:
    if match := _WORD_LIST.match(style.get("mso-list", "")):
        return Listed(match[1], int(match[2]))
    if name := element.get("data-listid"):
        return Listed(name, whole_number(element.get("data-aria-level"), 1))
    return None


def word_label(text: str) -> str:
    """Word prints its labels. Its bullets are letters of other fonts, such as the "o" of Courier."""
    text = " ".join(text.split())
    return "-" if len(text) == 1 and (text == "o" or not text.isalnum()) else text
