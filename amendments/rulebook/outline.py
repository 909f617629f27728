"""The tree of provisions and their numbers, without their text. It resolves references."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from amendments.rulebook.counting import Siblings, counted
from amendments.rulebook.cross_references.grammar.words import PARTS, LevelName, Vocabulary, vocabulary
from amendments.rulebook.cross_references.resolving import Resolver
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.levels import level_names
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import sort_key
from amendments.rulebook.references import Reference, references_in
from products.attributes import Values
from products.languages import languages
from products.snapshot import Snapshot
from products.versions import per_version


class Place(NamedTuple):
    document: str
    parent: str
    level: str
    number: str

    @classmethod
    def of(cls, provision: Values) -> "Place":
        return cls(*(provision[field] for field in cls._fields))


def moves(old: Values | None, new: Values | None) -> bool:
    """Whether a change of a provision alters the outline."""
    return not (old and new) or Place.of(old) != Place.of(new)


class Outline:
    def __init__(
        self, places: Mapping[str, Place], titles: Mapping[str, str], names: tuple[LevelName, ...] = ()
    ) -> None:
        self.places = places
        self.titles = titles  # a document's title, in any language, to its key
        self.names = names  # what the documents call their levels
        self._words: dict[str, Vocabulary] = {}
        self._orders: dict[str, list[tuple[str, int]]] = {}
        self._counts: dict[str, dict[tuple[str, str], Siblings]] = {}

    @classmethod
    def of(cls, snapshot: Snapshot) -> "Outline":
        provisions, naming = snapshot.stored(PROVISION), _naming(snapshot)
        drafted = snapshot.laid_over(PROVISION).items()
        if any(moves(provisions.get(key), values) for key, values in drafted):
            return _shared(_places(snapshot.records(PROVISION)), *naming)
        return provisions.derived(naming, lambda: _shared(_places(provisions), *naming))

    def with_places(self, places: Mapping[str, Place]) -> "Outline":
        return Outline(dict(places), self.titles, self.names)

    def children(self, document: str, parent: str) -> list[str]:
        return self._children.get((document, parent), [])

    def order(self, document: str) -> list[tuple[str, int]]:
        """The document's keys in reading order, each with its depth. Cached on this outline."""
        if document not in self._orders:
            self._orders[document] = list(self.walk(document))
        return self._orders[document]

    def walk(self, document: str, parent: str = "", depth: int = 0) -> Iterator[tuple[str, int]]:
        """Keys in reading order, each with its depth."""
        for key in self.children(document, parent):
            yield key, depth
            if (document, key) in self._children:
                yield from self.walk(document, key, depth + 1)

    def last_of_series(self, document: str, parent: str, level: str) -> str | None:
        alike = [
            key
            for key in self.children(document, parent)
            if series_of(self.places[key].level) == series_of(level)
        ]
        return alike[-1] if alike else None

    def below(self, key: str) -> list[str]:
        return [child for child, _ in self.walk(self.places[key].document, key)]

    def above(self, key: str) -> list[str]:
        """The keys of its parent, its parent's parent and so on."""
        line: list[str] = []
        while (key := self.places[key].parent) in self.places and key not in line:
            line.append(key)
        return line

    def previous(self, key: str) -> Place | None:
        """The one before it under the same parent."""
        return self._previous.get(key)

    def counts(self, document: str) -> dict[tuple[str, str], Siblings]:
        """How the document counts, by parent and level. Cached on this outline."""
        if document not in self._counts:
            self._counts[document] = counted(self.places, [key for key, _depth in self.order(document)])
        return self._counts[document]

    def count_of(self, key: str) -> str:
        """The same for provisions that are counted together, among which a number is given once."""
        place = self.places[key]
        siblings = self.counts(place.document).get((place.parent, place.level))
        return siblings.count if siblings else ""

    def counts_restart(self, key: str) -> bool:
        """Whether its document has several counts on its level, so that a number alone says too little."""
        place = self.places[key]
        return (
            len({each.count for each in self.counts(place.document).values() if each.level == place.level})
            > 1
        )

    def first_with_its_number(self, key: str) -> str:
        """The key itself, or the lowest key among those that are counted with it and share its number."""
        document, parent, level, number = self.places[key]
        twins = [key]
        for other in self._numbered[document, series_of(level), number]:
            place = self.places[other]
            # Part 2 and Article 2 are no twins, but Subpart 1.6 and a provision 1.6 are.
            alike = place.level == level or "." in number
            if other != key and (
                place.parent == parent or (alike and self.count_of(other) == self.count_of(key))
            ):
                twins.append(other)
        return min(twins)

    def chapter(self, key: str) -> str:
        """The number of the chapter it stands in, if any."""
        line = (self.places[each] for each in (key, *self.above(key)))
        return next((place.number for place in line if place.level == Level.CHAPTER), "")

    def words(self, document: str = "") -> Vocabulary:
        """For reading that document. Only in one that says so is "Paragraph 12" a provision."""
        if document not in self._words:
            names = [
                each for each in self.names if each.document == document or each.name.lower() not in PARTS
            ]
            self._words[document] = vocabulary(
                frozenset(self.titles.items()), tuple(names), self._has_hyphens
            )
        return self._words[document]

    def references(self, text: str, document: str = "") -> list[Reference]:
        return list(references_in(text, self.words(document)))

    def is_ours(self, reference: Reference, citing: str) -> bool:
        """Whether the reference certainly points into the rulebook."""
        return self.resolver.certainty(reference, citing) == "ours"

    def resolve(self, reference: Reference, citing: str) -> str | None:
        """The key of the provision meant, or of a range's first. None if there is none or more than one."""
        return self.resolver.provision(reference, citing) if self.is_ours(reference, citing) else None

    @cached_property
    def resolver(self) -> Resolver:
        return Resolver(self)

    @cached_property
    def _children(self) -> dict[tuple[str, str], list[str]]:
        children = defaultdict(list)
        for key, place in self.places.items():
            children[place.document, place.parent if place.parent in self.places else ""].append(key)
        for keys in children.values():
            keys.sort(key=lambda key: sort_key(*self.places[key][2:]))
        return dict(children)

    @cached_property
    def _previous(self) -> dict[str, Place]:
        previous = {}
        for siblings in self._children.values():
            for before, key in pairwise(siblings):
                previous[key] = self.places[before]
        return previous

    @cached_property
    def _numbered(self) -> dict[tuple[str, str, str], list[str]]:
        numbered = defaultdict(list)
        for key, place in self.places.items():
            numbered[place.document, series_of(place.level), place.number].append(key)
        return numbered

    @cached_property
    def _has_hyphens(self) -> bool:
        return any("-" in place.number for place in self.places.values())


_place_of = per_version(Place.of)


def _places(provisions: Mapping[str, Values]) -> frozenset[tuple[str, Place]]:
    return frozenset(zip(provisions, map(_place_of, provisions.values()), strict=True))


@lru_cache(16)
def _shared(
    places: frozenset[tuple[str, Place]], titles: frozenset[tuple[str, str]], names: tuple[LevelName, ...]
) -> Outline:
    """One `Outline` for equal contents. Most dates have the same outline, and so share its caches."""
    return Outline(dict(sorted(places)), dict(titles), names)


def _naming(snapshot: Snapshot) -> tuple[frozenset[tuple[str, str]], tuple[LevelName, ...]]:
    """What the documents are cited by, and their words for their levels."""
    titles, names = document_titles(snapshot), []
    for key, document in sorted(snapshot.records(DOCUMENT).items()):
        if len(mark := document["mark"]) > 1 and mark.isalnum() and mark[0].isalpha():  # "MIR Rule 3.8"
            titles.setdefault(mark, key)
        for level, code in product(Level.values, languages()):
            names += [LevelName(key, level, code, name) for name in level_names(document, level, code)]
    return frozenset(titles.items()), tuple(names)


def reading_order(snapshot: Snapshot) -> list[str]:
    """The keys of all provisions, document by document."""
    return list(_reading_order(Outline.of(snapshot), *snapshot.in_order(DOCUMENT)))


@lru_cache(4)
def _reading_order(outline: Outline, *documents: str) -> list[str]:
    read = (key for code in documents for key, _depth in outline.order(code))
    return list(dict.fromkeys([*read, *outline.places]))  # a faulty draft may leave some without a document


def series_of(level: str) -> str:
    """Chapters and annexes each count on their own; all other levels share the dotted numbers."""
    return level if level in (Level.ANNEX, Level.CHAPTER) else ""


def document_titles(snapshot: Snapshot) -> dict[str, str]:
    """Each document's title, in every language, with the document's key."""
    titles = {}
    for key, document in snapshot.records(DOCUMENT).items():
        for code in languages():
            if title := document[f"title_{code}"]:
                titles[title] = key
    return titles
