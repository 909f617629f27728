"""Where "after", "before", "under", "up" and the like put a provision, and on which level."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.rulebook.models import Level
from amendments.rulebook.outline import Outline, series_of

_BELOW: dict[str, str] = {"": Level.PART, Level.CHAPTER: Level.PART, Level.PART: Level.SUBPART}
_RANKS: dict[str, int] = {
    Level.CHAPTER: 0,
    Level.PART: 1,
    Level.ANNEX: 1,
    Level.SUBPART: 2,
    Level.PROVISION: 3,
}


class Slot(NamedTuple):
    """Behind the provision `after`, or with None the first place under `parent`."""

    parent: str
    after: str | None

    @classmethod
    def named(cls, choice: str) -> "Slot":
        """From a form's "parent:after"."""
        parent, _colon, after = choice.partition(":")
        return cls(parent, after or None)


def level_under(outline: Outline, document: str, above: str) -> str:
    """The level that this document has under that one, if it has any yet."""
    for siblings in outline.counts(document).values():
        level_above = outline.places[siblings.parent].level if siblings.parent else ""
        if level_above == above and siblings.level != Level.ANNEX:
            return siblings.level
    return _BELOW.get(above, Level.PROVISION)


def beside(outline: Outline, key: str, where: str, level: str, moving: str = "") -> Slot:
    """`where` is "before", "after" or "under"; `moving` is a provision that does not count as a neighbour."""
    place = outline.places[key]
    if where == "under":
        return Slot(key, None)
    if series_of(place.level) != series_of(level):
        raise Refusal(_("Chapters and annexes are counted on their own. Choose a place beside one alike."))
    if where == "after":
        return Slot(place.parent, key)
    row = [each for each in _row(outline, key) if each != moving or each == key]
    index = row.index(key)
    return Slot(place.parent, row[index - 1] if index else None)


def for_new(outline: Outline, key: str, where: str) -> tuple[Slot, str]:
    """The slot and level of a new provision. "next" is where writing goes on: under a part, else after."""
    place = outline.places[key]
    if where == "next":
        where = "after" if place.level == Level.PROVISION else "under"
    level = place.level
    if where == "under":
        children = outline.children(place.document, key)
        level = outline.places[children[0]].level if children else level_under(outline, place.document, level)
    return beside(outline, key, where, level), level


def for_level(outline: Outline, document: str, level: str, near: str = "") -> Slot:
    """After the one of that level in which `near` stands, or else at the end of what can hold it."""
    line = [near, *outline.above(near)] if near else []
    for key in line:
        place = outline.places[key]
        if place.level == level:
            return Slot(place.parent, key)
        if _RANKS[place.level] < _RANKS[level] and level != Level.ANNEX:
            return _last_under(outline, document, key, level)
    if level in (Level.ANNEX, Level.CHAPTER):
        return _last_under(outline, document, "", level)
    for key, _depth in reversed(outline.order(document)):
        levels = [outline.places[each].level for each in (key, *outline.above(key))]
        if _RANKS[levels[0]] < _RANKS[level] and Level.ANNEX not in levels:
            return _last_under(outline, document, key, level)
    return _last_under(outline, document, "", level)


def is_usual(outline: Outline, slot: Slot, level: str) -> bool:
    """Whether one of that level would stand beside its like there, or first under something larger."""
    if slot.after:
        return outline.places[slot.after].level == level
    if slot.parent:
        return level == Level.PROVISION or _RANKS[outline.places[slot.parent].level] < _RANKS[level]
    return True


def one_step(outline: Outline, key: str, direction: str) -> Slot:
    """Going "up" or "down" passes a neighbour or enters the next list. "in" and "out" change its depth."""
    place, row = outline.places[key], _row(outline, key)
    index = row.index(key)
    if direction == "in":
        if not index or not is_usual(outline, Slot(row[index - 1], None), place.level):
            raise Refusal(_("There is nothing before it under which it could stand."))
        return _last_under(outline, place.document, row[index - 1], place.level)
    if direction == "out":
        if place.parent not in outline.places:
            raise Refusal(_("It stands at the top level already."))
        return beside(outline, place.parent, "after", place.level)
    if direction == "up" and index:
        return Slot(place.parent, row[index - 2] if index > 1 else None)
    if direction == "down" and key != row[-1]:
        return Slot(place.parent, row[index + 1])
    earlier, later = _like_its_parent(outline, key)
    if direction == "up" and earlier:
        return _last_under(outline, place.document, earlier[-1], place.level)
    if direction == "down" and later:
        return Slot(later[0], None)
    raise Refusal(_("It is the first already.") if direction == "up" else _("It is the last already."))


def _row(outline: Outline, key: str) -> list[str]:
    """It and the siblings that are numbered with it."""
    place = outline.places[key]
    siblings = outline.children(place.document, place.parent if place.parent in outline.places else "")
    return [each for each in siblings if series_of(outline.places[each].level) == series_of(place.level)]


def _last_under(outline: Outline, document: str, parent: str, level: str) -> Slot:
    return Slot(parent, outline.last_of_series(document, parent, level))


def _like_its_parent(outline: Outline, key: str) -> tuple[list[str], list[str]]:
    """The provisions on its parent's level and depth, before and after that."""
    place = outline.places[key]
    if place.parent not in outline.places:
        return [], []
    wanted = outline.places[place.parent].level, len(outline.above(place.parent))
    order = outline.order(place.document)
    alike = [each for each, depth in order if (outline.places[each].level, depth) == wanted]
    index = alike.index(place.parent)
    return alike[:index], alike[index + 1 :]
