"""Searching everything at once, in an index that each process keeps."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from threading import Lock

from django.contrib.auth.models import User

from amendments.models import Seal
from amendments.redline.lookalikes import usual
from amendments.roles import STAFF, require
from portal.search.shelf import Entry
from portal.search.sources import Listed, Records, Source, all_sources, table_sources
from portal.search.words import Piece, excerpt, flowing, highlighted, terms_of, without_rules
from products.folding import folded


@dataclass(frozen=True)
class Hit:
    listed: Listed
    title: list[Piece]
    excerpt: list[Piece]


@dataclass(frozen=True)
class Found:
    """One source's results, best first."""

    source: Source
    entries: list[Entry]
    named: list[Entry]  # those whose ID or number is the whole query
    terms: list[str]
    on: date

    def hits(self, entries: list[Entry]) -> list[Hit]:
        return [
            Hit(listed, highlighted(listed.title, self.terms), self._excerpt(entry, listed.title))
            for entry, listed in zip(entries, self.source.listed(entries, self.on), strict=True)
        ]

    def _excerpt(self, entry: Entry, title: str) -> list[Piece]:
        """From the text, in whichever language, that best shows what the title does not."""
        unseen = [term for term in self.terms if term not in folded(title)]

        def merit(text: str) -> tuple[int, int]:
            plain = folded(text)
            return sum(term in plain for term in unseen), sum(term in plain for term in self.terms)

        candidates = (*entry.texts, *(entry.titles if unseen else ()))
        texts = [without_rules(" ".join(usual(text).split())) for text in candidates]
        best = max(texts, key=merit, default="")
        return excerpt(best, self.terms) if any(merit(best)) and best not in title else []


def found_in(source: Source, among: set[int], query: str, on: date) -> Found:
    terms = terms_of(query)
    entries = source.shelf.find(terms, among) if terms else []
    return Found(source, entries, source.shelf.named(folded(flowing(query)), among), terms, on)


def named_first(results: Iterable[Found]) -> list[Found]:
    """Without the sources that have nothing."""
    return sorted((each for each in results if each.entries), key=lambda found: not found.named)


class Index:
    def __init__(self) -> None:
        self._lock = Lock()
        self._seal = ""
        self._sources: list[Source] = []

    def search(self, user: User, query: str, on: date) -> list[Found]:
        require(user, *STAFF)
        if not terms_of(query):
            return []
        with self._lock:
            self._follow_seals()
            return named_first(
                found_in(source, source.visible(user, on, self._seal), query, on) for source in self._sources
            )

    def build(self, on: date) -> None:
        """Ahead of the first search. The records are nearly all of the work, and the same for everyone."""
        with self._lock:
            self._follow_seals()
            for source in self._sources:
                if isinstance(source, Records):
                    source.in_force(on, self._seal)

    def _follow_seals(self) -> None:
        """Start afresh unless the chain has only grown: a restored backup reuses primary keys."""
        seal = Seal.objects.values_list("digest", flat=True).last() or ""
        if not seal or (seal != self._seal and not Seal.objects.filter(digest=self._seal).exists()):
            self._sources = all_sources()
        if seal != self._seal:
            self._sources += table_sources(self._sources)
        self._seal = seal


index = Index()
search = index.search


def only_named(results: list[Found]) -> str | None:
    """Where to jump: the address of the one thing that the query names. Two leave the choice open."""
    if sum(len(found.named) for found in results) != 1:
        return None
    return results[0].source.listed(results[0].named, results[0].on)[0].url
