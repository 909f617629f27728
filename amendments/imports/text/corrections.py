"""What a person has corrected in the outline."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from amendments.imports.text.entries import Entry
from amendments.imports.text.matcher import JOIN, TAKE, Match
from amendments.redline.writing import as_typed


def corrected(entries: list[Entry], corrections: Mapping[str, Mapping[str, str]]) -> list[Match]:
    matches: list[Match] = []
    for index, entry in enumerate(entries):
        told = corrections.get(str(index), {})
        fixed: dict[str, Any] = {name: told[name] for name in ("level", "number", "heading") if name in told}
        matches.append(match := Match(str(index), replace(entry, **fixed), told.get("action", TAKE)))
        before = next((each for each in reversed(matches[:-1]) if each.action != JOIN), None)
        if match.action == JOIN and before:
            before.entry.lines = [
                *before.entry.lines,
                as_typed(f"{entry.word} {entry.number} {entry.heading}".strip()),
                *entry.lines,
            ]
    return matches
