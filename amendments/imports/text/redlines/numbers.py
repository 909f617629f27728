"""Which provision a number means, and where a new number stands, given the headings that the file shows."""

from collections import defaultdict
from collections.abc import Collection

from amendments.imports.text.entries import Entry
from amendments.rulebook.declarations import DOCUMENT
from amendments.rulebook.levels import level_names
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import extends, sort_key
from amendments.rulebook.outline import Outline, Place, series_of
from products.snapshot import Snapshot

_RANKS: dict[str, int] = {
    Level.CHAPTER: 0,
    Level.ANNEX: 0,
    Level.PART: 1,
    Level.SUBPART: 2,
    Level.PROVISION: 3,
}


class Numbers:
    """One document's outline, which a redline may change as it is read."""

    def __init__(self, snapshot: Snapshot, document: str, language: str) -> None:
        self.document = snapshot.get(DOCUMENT, document)
        self.language = language
        self.places: dict[str, Place] = {}
        self._numbered: dict[str, list[str]] = defaultdict(list)
        for key, place in Outline.of(snapshot).places.items():
            if place.document == document:
                self.put(key, place)

    def put(self, key: str, place: Place | None) -> None:
        if old := self.places.pop(key, None):
            self._numbered[old.number].remove(key)
        if place:
            self.places[key] = place
            self._numbered[place.number].append(key)

    def path(self, key: str) -> list[str]:
        """The key, its parent's and so on."""
        found: list[str] = []
        while key in self.places and key not in found:
            found.append(key)
            key = self.places[key].parent
        return found

    def level_named(self, entry: Entry) -> str:
        """The level that the word before its number names, if one does."""
        for level in (Level.PROVISION, *Level.values):
            if entry.word.lower() in (
                name.lower() for name in level_names(self.document, level, self.language)
            ):
                return str(level)
        return entry.level if entry.word or series_of(entry.level) else ""

    def numbered(self, entry: Entry) -> list[str]:
        keys, level = self._numbered.get(entry.number, []), self.level_named(entry)
        alike = [key for key in keys if series_of(self.places[key].level) == series_of(level)]
        if level:
            return [key for key in alike if self.places[key].level == level] or alike
        return alike or list(keys)

    def nearest(self, keys: Collection[str], last: str) -> list[str]:
        """Those that share the most parents with the provision that the file showed last."""
        above = set(self.path(last))
        shared = {key: len(above.intersection(self.path(key)[1:])) for key in keys}
        return [key for key in keys if shared[key] == max(shared.values())]

    def parent_for(self, number: str, level: str, last: str, shown: Collection[str]) -> str | None:
        """None if neither the number nor the file's headings tell."""
        if series_of(level):
            return None
        path, head = self.path(last), head_of(number)
        named = self._named_by(number)
        for key in self.nearest(named, last):
            if not path or set(self._counted_within(key)) <= set(path):
                return key
        if head:
            for place in self.places.values():
                if head_of(place.number) == head and place.parent in path:
                    return place.parent
        if len(named) == 1 and not any(self.places[key].level == Level.CHAPTER for key in path):
            return named[0]
        for key in path:
            if key in shown and _RANKS[self.places[key].level] < _RANKS[level]:
                return None if self.places[key].level == Level.ANNEX and key != last else key
        return None

    def parent_of_neighbour(self, number: str, level: str) -> str:
        """Where the provision stands that this number follows."""
        own = sort_key(level, number)
        peers = [each for each in self.places.values() if each.level == level]
        earlier = [each for each in peers if sort_key(level, each.number) <= own]
        return max(earlier, key=lambda each: sort_key(level, each.number)).parent if earlier else ""

    def level_among(self, parent: str, number: str) -> str:
        """The level of its siblings, if they have one."""
        levels = set()
        for place in self.places.values():
            if (
                place.parent == parent
                and head_of(place.number) == head_of(number)
                and not series_of(place.level)
            ):
                levels.add(place.level)
        return levels.pop() if len(levels) == 1 else ""

    def holders(self, place: Place, but: str = "") -> list[str]:
        """The provisions that have this number there already."""
        found = []
        for key in self._numbered.get(place.number, []):
            other = self.places[key]
            is_alike = other.level == place.level or ("." in place.number and not series_of(other.level))
            if key != but and other.parent == place.parent and is_alike:
                found.append(key)
        return found

    def _named_by(self, number: str) -> list[str]:
        """1.15.9 names 1.15, or else 1."""
        while number := head_of(number):
            if keys := [
                key for key in self._numbered.get(number, []) if self.places[key].level != Level.ANNEX
            ]:
                return [key for key in keys if not series_of(self.places[key].level)] or keys
        return []

    def _counted_within(self, key: str) -> list[str]:
        """Those above it that its number does not name."""
        number = self.places[key].number
        return [each for each in self.path(key)[1:] if not extends(number, self.places[each].number)]


def head_of(number: str) -> str:
    """1.15 for 1.15.9, and nothing for 12."""
    return number[: max(number.rfind("."), number.rfind("-"), 0)]
