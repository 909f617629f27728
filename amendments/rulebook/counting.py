"""Which provisions are counted together.

Numbers go on from their parent's (1.6.1), run through a document (Articles 1 to 40), or begin again under
each part. Nobody declares which: the numbers show it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

from amendments.rulebook.models import Level
from amendments.rulebook.numbering import are_run_together, extends, is_opening, sort_key


class _Numbered(Protocol):
    @property
    def parent(self) -> str: ...
    @property
    def level(self) -> str: ...
    @property
    def number(self) -> str: ...


@dataclass
class Siblings:
    """The provisions of one level under one parent."""

    parent: str
    level: str
    chapter: str  # its key
    numbers: list[str] = field(default_factory=list)
    prefix: str = ""  # the parent's number, if theirs go on from it
    count: str = ""  # the same for all that are counted together: the parent under which that count began
    runs_on: bool = False  # from the provisions under an earlier parent


def counted(places: Mapping[str, _Numbered], order: list[str]) -> dict[tuple[str, str], Siblings]:
    """One document's siblings in reading order, by parent and level."""
    found: dict[tuple[str, str], Siblings] = {}
    chapters = {"": ""}
    for key in order:
        place = places[key]
        parent = place.parent if place.parent in chapters else ""
        chapters[key] = key if place.level == Level.CHAPTER else chapters[parent]
        siblings = found.setdefault((parent, place.level), Siblings(parent, place.level, chapters[parent]))
        siblings.numbers.append(place.number)
    latest: dict[str, Siblings] = {}
    for siblings in found.values():
        above = places.get(siblings.parent)
        if above and _go_on_from(siblings.numbers, above.number):
            siblings.prefix = above.number
            siblings.count = found.get((above.parent, above.level), siblings).count
            continue
        if (before := latest.get(siblings.level)) and _runs_on(siblings, before):
            siblings.count, siblings.runs_on = before.count, True
        elif before or siblings.chapter:
            siblings.count = siblings.parent
        latest[siblings.level] = siblings
    return found


def _go_on_from(numbers: list[str], parent: str) -> bool:
    return any(extends(number, parent) for number in numbers) or are_run_together(numbers, parent)


def _runs_on(siblings: Siblings, before: Siblings) -> bool:
    level, numbers = siblings.level, siblings.numbers
    if is_opening(level, numbers[0], numbers):
        return False
    last = sort_key(level, before.numbers[-1])
    repeated = [number for number in numbers if sort_key(level, number) <= last]
    if siblings.chapter != before.chapter and ("." in numbers[0] or (repeated and level != Level.PROVISION)):
        return False
    # One number given twice is a slip. Where most are, the count began again and has lost its first.
    return numbers[0] == before.numbers[-1] or len(repeated) * 2 <= len(numbers)
