"""Word's automatic numbering, which is nowhere in the text and has to be counted."""

import re
from collections import defaultdict
from typing import Any

from amendments.imports.text.tracking import W
from amendments.rulebook.numbering import step

_POINTS = {"pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "pc": 12, "pi": 12}


def value_of(element: Any, path: str, default: str = "") -> str:
    found = None if element is None else element.find("/".join(W + part for part in path.split("/")))
    return default if found is None else str(found.get(f"{W}val", default))


def is_on(value: str) -> bool:
    return value not in ("", "0", "false", "off")


def measure(value: str, per_point: int = 20) -> float:
    """A length in Word's unit for it. Strict files give another, as in "1.5cm"."""
    if not (match := re.fullmatch(r"(-?\d{1,9}(?:\.\d+)?)(pt|in|cm|mm|pc|pi)?", value)):
        return 0
    return float(match[1]) * (_POINTS[match[2]] * per_point if match[2] else 1)


class Numbering:
    def __init__(self, root: Any) -> None:
        parts = [] if root is None else list(root)
        self.abstract = {
            each.get(f"{W}abstractNumId"): each for each in parts if each.tag == f"{W}abstractNum"
        }
        self.lists = {each.get(f"{W}numId"): each for each in parts if each.tag == f"{W}num"}
        self.counts: dict[str, dict[int, int]] = defaultdict(dict)
        self.begun: set[tuple[str, int]] = set()

    def level_of_style(self, list_id: str, style: str) -> int:
        for depth in range(9):
            if value_of(self._level(list_id, depth), "pStyle") == style:
                return depth
        return 0

    def next_label(self, list_id: str, depth: int) -> str:
        if (level := self._level(list_id, depth)) is None:
            return ""
        if value_of(level, "numFmt") == "bullet":
            return "-"
        # Lists that share an abstract numbering count on from each other, unless one overrides its start.
        counts = self.counts[value_of(self.lists[list_id], "abstractNumId")]
        restart = ""
        if (list_id, depth) not in self.begun:
            self.begun.add((list_id, depth))
            restart = value_of(self._override(list_id, depth), "startOverride")
        if restart:
            counts[depth] = int(restart)
        else:
            counts[depth] = counts.get(depth, self._start(list_id, depth) - 1) + 1
        for deeper in [each for each in counts if each > depth]:
            del counts[deeper]

        def spelled(match: re.Match[str]) -> str:
            at = int(match[1]) - 1
            if level.find(f"{W}isLgl") is not None:  # Word's "legal" style shows every level in digits
                form = "decimal"
            else:
                form = value_of(self._level(list_id, at), "numFmt")
            return _spell(counts.get(at, self._start(list_id, at)), form)

        return re.sub(r"%([1-9])", spelled, value_of(level, "lvlText"))

    def _start(self, list_id: str, depth: int) -> int:
        return int(value_of(self._level(list_id, depth), "start", "1"))

    def _override(self, list_id: str, depth: int) -> Any:
        return self.lists[list_id].find(f"{W}lvlOverride[@{W}ilvl='{depth}']")

    def _level(self, list_id: str, depth: int) -> Any:
        if list_id not in self.lists:
            return None
        for holder in (
            self._override(list_id, depth),
            self.abstract.get(value_of(self.lists[list_id], "abstractNumId")),
        ):
            if holder is not None and (level := holder.find(f"{W}lvl[@{W}ilvl='{depth}']")) is not None:
                return level
        return None


def _spell(count: int, form: str) -> str:
    if form.endswith("Letter"):
        text = chr(ord("A") + (count - 1) % 26) * ((count - 1) // 26 + 1)
    elif form.endswith("Roman"):
        text = step("chapter", "I", count - 1)
    else:
        return "" if form == "none" else str(count)
    return text.lower() if form.startswith("lower") else text
