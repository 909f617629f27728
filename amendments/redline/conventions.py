"""Labels, footnotes and table rows as release 0.1.0 read them. `items` reads today's text.

Merging still aligns lines by these, so they must not change.
"""

import re
from typing import NamedTuple

from .tokens import NOTE_MARK

_LABEL = re.compile(rf"(\(\d+[a-z]*\)|([a-z])\2?\)|-)(?:\s+|$)|({NOTE_MARK}):\s*")
_RULE = re.compile(r"\|(?:\s*:?-{3,}:?\s*\|)+")


class Line(NamedTuple):
    level: int
    label: str
    text: str

    @property
    def footnote(self) -> bool:
        return self.label.startswith("[")


Grid = list[list[str]]


def split_label(line: str) -> tuple[str, str]:
    """The label, which may be empty, and the text after it."""
    match = _LABEL.match(line)
    return (match[1] or match[3], line[match.end() :]) if match else ("", line)


def parse(text: str) -> list[Line | Grid]:
    items: list[Line | Grid] = []
    numbered_level = label_level = 0
    for line in map(str.strip, text.split("\n")):
        if not line or _RULE.fullmatch(line):
            continue
        if len(line) > 1 and line[0] == line[-1] == "|":
            cells = [cell.strip() for cell in line[1:-1].split("|")]
            if items and isinstance(items[-1], list):
                items[-1].append(cells)
            else:
                items.append([cells])
            continue
        label, body = split_label(line)
        if not label:
            level = numbered_level
        elif label == "-":
            level = label_level + 1
        elif label.startswith("["):
            level = 0
        elif label.startswith("("):
            level = numbered_level = label_level = 1
        else:
            level = label_level = 2
        items.append(Line(level, label, body))
    return items
