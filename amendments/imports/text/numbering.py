"""Word's automatic numbering, which is nowhere in the text and has to be counted."""

import re
from collections import defaultdict
from typing import Any

from amendments.imports.text.tracking import W
from amendments.imports.text.word_numerals import spell

LEVELS = 9
_POINTS = {"pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12, "pi": 12}


def value_of(element: Any, path: str, default: str = "") -> str:
    found = None if element is None else element.find(W + path.replace("/", f"/{W}"))
    return default if found is None else str(found.get(f"{W}val", default))


def setting_of(element: Any, path: str) -> str:
    """As `value_of`, for a switch that is on by standing there."""
    found = None if element is None else element.find(W + path.replace("/", f"/{W}"))
    return "" if found is None else str(found.get(f"{W}val", "on"))


def is_on(value: str) -> bool:
    return value not in ("", "0", "false", "off")


def measure(value: str, per_point: int = 20) -> float:
    """A length in Word's unit for it. Strict files give another, as in "1.5cm"."""
    if not (match := re.fullmatch(r"(-?\d{1,9}(?:\.\d+)?)(pt|in|cm|mm|pc|pi)?", value)):
        return 0
    return float(match[1]) * (_POINTS[match[2]] * per_point if match[2] else 1)


def whole(value: str, default: int = 0) -> int:
    return int(value) if re.fullmatch(r"-?[0-9]{1,9}", value) else default


def format_of(holder: Any) -> str:
    """Of the numbers of a list's level or of footnotes. A custom format is named by its start: 001."""
    form = None if holder is None else holder.find(f"{W}numFmt")
    if form is None:
        return ""
    return str(form.get(f"{W}format", "").partition(",")[0] or form.get(f"{W}val", ""))


class Numbering:
    def __init__(self, root: Any) -> None:
        parts = [] if root is None else list(root)
        self.abstract = {
            each.get(f"{W}abstractNumId"): each for each in parts if each.tag == f"{W}abstractNum"
        }
        self.lists = {each.get(f"{W}numId"): each for each in parts if each.tag == f"{W}num"}
        self.lists.pop("0", None)  # which switches off the numbering of a style
        self.counts: dict[str, dict[int, int]] = defaultdict(dict)
        self.begun: set[tuple[str, int]] = set()
        self.is_guess = False  # whether the last label has digits in place of a format that is not known
        self._of_style = {value_of(each, "styleLink"): key for key, each in self.abstract.items()}

    def level_of_style(self, list_id: str, style: str) -> int:
        for depth in range(LEVELS):
            if style and value_of(self.level(list_id, depth), "pStyle") == style:
                return depth
        return 0

    def list_named(self, name: str) -> str:
        for list_id in self.lists:
            if name and value_of(self.abstract.get(self._definition(list_id)), "name") == name:
                return str(list_id)
        return ""

    def next_label(self, list_id: str, depth: int, language: str = "en", start: int | None = None) -> str:
        self.is_guess = False
        if (level := self.level(list_id, depth)) is None:
            return ""
        counts = self._count(list_id, depth, start)
        if format_of(level) == "bullet":
            return "-"

        def spelled(match: re.Match[str]) -> str:
            at = int(match[1]) - 1
            form = format_of(self.level(list_id, at)) or "decimal"
            # Word's "legal" style shows every level in digits.
            if is_on(setting_of(level, "isLgl")) and form not in ("decimalZero", "none"):
                form = "decimal"
            count = counts.get(at, self._start(list_id, at))
            text = "" if form == "bullet" else spell(count, form, language)
            self.is_guess |= text is None
            return str(count) if text is None else text

        return re.sub(r"%([1-9])", spelled, value_of(level, "lvlText")[:200])

    def level(self, list_id: str, depth: int) -> Any:
        if list_id not in self.lists:
            return None
        for holder in (self._override(list_id, depth), self.abstract.get(self._definition(list_id))):
            if holder is not None and (level := holder.find(f"{W}lvl[@{W}ilvl='{depth}']")) is not None:
                return level
        return None

    def _count(self, list_id: str, depth: int, start: int | None) -> dict[int, int]:
        # Lists that share an abstract numbering count on from each other, unless one overrides its start.
        counts = self.counts[self._definition(list_id)]
        if (list_id, depth) not in self.begun and value_of(self._override(list_id, depth), "startOverride"):
            counts.pop(depth, 0)
        self.begun.add((list_id, depth))
        for above in range(depth):  # a level that was skipped has begun all the same
            counts.setdefault(above, self._start(list_id, above))
        counts[depth] = counts.get(depth, self._start(list_id, depth) - 1) + 1 if start is None else start
        for deeper in [each for each in counts if each > depth]:
            if depth < whole(value_of(self.level(list_id, deeper), "lvlRestart"), deeper):
                del counts[deeper]
        return counts

    def _definition(self, list_id: str) -> str:
        """The key of its abstract numbering, which may only point to that of a list style."""
        key = value_of(self.lists[list_id], "abstractNumId")
        style = value_of(self.abstract.get(key), "numStyleLink")
        return str(self._of_style.get(style, key)) if style else key

    def _start(self, list_id: str, depth: int) -> int:
        overridden = value_of(self._override(list_id, depth), "startOverride")
        return whole(overridden or value_of(self.level(list_id, depth), "start"), 1)

    def _override(self, list_id: str, depth: int) -> Any:
        return self.lists[list_id].find(f"{W}lvlOverride[@{W}ilvl='{depth}']")
