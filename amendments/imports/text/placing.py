"""Where the entries of a file stand in their document, and which provisions have their numbers there."""

from collections import defaultdict

from amendments.imports.text.entries import Entry
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import extends
from amendments.rulebook.outline import Outline, Place, series_of
from products.snapshot import Snapshot

_RANKS: dict[str, int] = {Level.PART: 1, Level.SUBPART: 2, Level.PROVISION: 3}  # under a chapter or annex


class Placing:
    """Knows the stored provisions, and those of the file as far as it has been read."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.outline = Outline.of(snapshot)
        self.places = dict(self.outline.places)
        self.numbered: dict[tuple[str, str, str], list[str]] = defaultdict(list)  # the stored ones
        for key, place in self.places.items():
            self.numbered[place.document, series_of(place.level), place.number].append(key)
        self.met: set[str] = set()
        self.given: dict[tuple[str, str, str, str], list[str]] = defaultdict(list)  # by the file, and where
        self.document = self.last = ""

    def enter(self, document: str) -> None:
        self.document, self.last = document, ""

    def add(self, key: str, entry: Entry, parent: str) -> None:
        stored = self.places[key].parent if key in self.places else parent
        self.places[key] = Place(self.document, stored, entry.level, entry.number)
        for above in {parent, stored}:
            self.given[self.document, above, series_of(entry.level), entry.number].append(key)
        self.met.add(key)
        self.last = key

    def parent_of(self, entry: Entry, shown: str, *, by_level: bool) -> str:
        """`shown` is what the file has it under. With `by_level`, its level may say more than that."""
        if series_of(entry.level):
            return ""
        above = self._line(self.last if by_level else shown or self.last)
        number = entry.number
        while number := number[: max(number.rfind("."), number.rfind("-"), 0)]:
            for key in above:
                if self.places[key].number == number and not series_of(self.places[key].level):
                    return shown if shown and not by_level and key in self._line(shown) else key
            # An excerpt need not repeat the headings above a provision.
            stored = self._within(
                self.numbered.get((self.document, "", number), []), shown or self._chapter()
            )
            if len(stored) == 1:
                return stored[0]
        if not by_level:
            return shown
        # A number such as "Article 13" does not say where it belongs, but its place in the file does.
        for key in above:
            place = self.places[key]
            is_other_branch = (
                "." in entry.number and "." in place.number and not extends(entry.number, place.number)
            )
            is_outer = key == shown or _RANKS.get(place.level, 0) < _RANKS[entry.level]
            if is_outer and not is_other_branch:
                return key
        return ""

    def provisions_for(self, entry: Entry, parent: str) -> list[str]:
        """Those that the entry may be. One that the file has given already makes it a duplicate."""
        series = series_of(entry.level)
        twins = self.given.get((self.document, parent, series, entry.number), [])
        if twins := [key for key in twins if "." in entry.number or self.places[key].level == entry.level]:
            return twins[:1]
        keys = [
            key for key in self.numbered.get((self.document, series, entry.number), []) if key not in self.met
        ]
        alike = [key for key in keys if self.places[key].level == entry.level]
        if entry.word and "." not in entry.number and (alike or entry.level != Level.PROVISION):
            keys = alike or [
                key for key in keys if self.places[key].level != Level.PROVISION
            ]  # Part 2, Article 2
        if series:
            return keys
        if beside := [key for key in keys if self.places[key].parent == parent]:
            return [key for key in beside if key in alike][:1] or beside[:1]
        if below := self._within(keys, parent):
            return [key for key in below if key in alike] or below
        # The file has it elsewhere than the rulebook. If numbers run through, it is still the same.
        chapter = next((key for key in self._line(parent) if self.places[key].level == Level.CHAPTER), "")
        moved = []
        for key in self._within(keys, chapter):
            is_counted_anew = self._restarts(key) or (
                parent not in self.outline.places and self._has_begun_again(entry)
            )
            if not is_counted_anew:
                moved.append(key)
        return moved

    def _has_begun_again(self, entry: Entry) -> bool:
        """Under a new parent, a count from 1 is that parent's own."""
        siblings = self.places[self.last].parent if self.last else ""
        return entry.number.partition(".")[0] == "1" or (
            self.last not in self.outline.places and bool(siblings)
        )

    def _restarts(self, key: str) -> bool:
        place = self.places[key]
        return len(
            self.numbered.get((place.document, "", place.number), [])
        ) > 1 or self.outline.counts_restart(key)

    def _chapter(self) -> str:
        return next((key for key in self._line(self.last) if self.places[key].level == Level.CHAPTER), "")

    def _within(self, keys: list[str], outer: str) -> list[str]:
        return [key for key in keys if not outer or outer in self._line(key)[1:]]

    def _line(self, key: str) -> list[str]:
        """The key, its parent's and so on."""
        line: list[str] = []
        while key in self.places and key not in line:
            line.append(key)
            key = self.places[key].parent
        return line
