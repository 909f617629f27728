"""An inverted index in memory. It is not SQL, so every database gives the same results."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from portal.search.words import flowing
from products.folding import folded


@dataclass(frozen=True)
class Entry:
    key: Any
    names: Sequence[str]  # typing one of these jumps to the entry
    titles: Sequence[str]
    texts: Sequence[str]
    order: Any


class _Words:
    """Which entries hold which words. A term may be part of a word, as German compounds need."""

    def __init__(self) -> None:
        self._texts: dict[int, str] = {}
        self._holders: dict[str, list[int]] = defaultdict(list)
        self.holding = lru_cache(64)(self._holding)

    def add(self, number: int, texts: Iterable[str]) -> None:
        self._texts[number] = text = "\n".join(folded(flowing(each)) for each in texts)
        for word in set(text.split()):
            self._holders[word].append(number)
        self.holding.cache_clear()

    def _holding(self, term: str) -> set[int]:
        if " " in term:
            candidates = set.intersection(*map(self.holding, term.split()))
            return {number for number in candidates if term in self._texts[number]}
        return set().union(*(holders for word, holders in self._holders.items() if term in word))


class Shelf:
    """Entries are only added, each under an edition that changes whenever its words do.

    Callers say which entries count (`among`), so one that was replaced or deleted is never found.
    """

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.numbers: dict[Hashable, int] = {}
        self._named: dict[str, set[int]] = defaultdict(set)
        self._titles, self._everything = _Words(), _Words()

    def stock(
        self, editions: Mapping[int, Hashable], read: Callable[[list[int]], Mapping[int, Entry]]
    ) -> None:
        """`editions` and what `read` gives are by primary key. Only new editions are read."""
        missing = [pk for pk, edition in editions.items() if edition not in self.numbers]
        for start in range(0, len(missing), 900):
            for pk, entry in read(missing[start : start + 900]).items():
                self._add(editions[pk], entry)

    def named(self, name: str, among: set[int]) -> list[Entry]:
        return [self.entries[number] for number in self._sorted(self._named.get(name, set()) & among)]

    def find(self, terms: Sequence[str], among: set[int]) -> list[Entry]:
        """Those with every term: first by name, then with all terms in the title, then the rest."""
        found = among.intersection(*map(self._everything.holding, terms))
        named = found & self._named.get(" ".join(terms), set())
        titled = found.intersection(*map(self._titles.holding, terms)) - named
        ranks = named, titled, found - titled - named
        return [self.entries[number] for rank in ranks for number in self._sorted(rank)]

    def _add(self, edition: Hashable, entry: Entry) -> None:
        self.numbers[edition] = number = len(self.entries)
        self.entries.append(entry)
        for name in entry.names:
            self._named[folded(name)].add(number)
        self._titles.add(number, (*entry.names, *entry.titles))
        self._everything.add(number, (*entry.names, *entry.titles, *entry.texts))

    def _sorted(self, numbers: set[int]) -> list[int]:
        return sorted(numbers, key=lambda number: self.entries[number].order)
