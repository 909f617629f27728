import re
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from django.utils.translation import get_language

from amendments.seals import digest_of
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.kinds import Kind
from products.snapshot import Snapshot
from products.versions import derived_from

ERROR, WARNING = "error", "warning"


@dataclass(frozen=True)
class Finding:
    check: str
    severity: str
    subject: str
    message: str
    kind: Kind | None = None
    key: str = ""
    # Tells this finding from others of the same check on the same record. Never a title or a translated
    # word: an acknowledgement must still apply when the provision is renumbered, or read in German.
    about: str = ""
    words: tuple[str, ...] = field(default=(), compare=False)  # in the text, in any language, where it shows
    is_of_wording: bool = field(default=False, compare=False)  # a slip that harms only the text itself

    def at(self, *words: str) -> "Finding":
        return replace(self, words=(*self.words, *words))

    @cached_property
    def identity(self) -> str:
        return digest_of([self.check, self.kind and self.kind.name, self.key, self.about])[:32]


class Place(NamedTuple):
    """The record that a check is looking at. It makes the findings about that record."""

    kind: Kind
    key: str
    values: Values

    def warning(self, check: str, message: str, about: object = "") -> Finding:
        return Finding(check, WARNING, self.kind.title(self.values), message, self.kind, self.key, str(about))

    def error(self, check: str, message: str, about: object = "") -> Finding:
        return Finding(check, ERROR, self.kind.title(self.values), message, self.kind, self.key, str(about))


Look = Callable[[Snapshot, Iterable[Place]], Iterator[Finding]]
Given = Callable[[Snapshot], Hashable]


@dataclass(frozen=True)
class Check:
    look: Look
    kind: Kind
    reads: tuple[Kind, ...]
    reaches_others: Callable[[Difference], bool]
    given: Given | None

    def run(self, snapshot: Snapshot, keys: Collection[str] | None = None) -> Iterator[Finding]:
        records = snapshot.among(self.kind, keys)
        if self.given is None or keys is not None:
            return self._look_at(snapshot, records)
        return self._remembered(snapshot, records, _token(self.given(snapshot)))

    def _look_at(self, snapshot: Snapshot, records: Mapping[str, Values]) -> Iterator[Finding]:
        return self.look(snapshot, (Place(self.kind, key, values) for key, values in records.items()))

    def _remembered(
        self, snapshot: Snapshot, records: Mapping[str, Values], given: object
    ) -> Iterator[Finding]:
        """Reuses each record's earlier findings if they were made with the same `given`; checks the rest."""
        name = (self.look, get_language())
        unseen = {}
        for key, values in records.items():
            kept = derived_from(values).get(name)
            if kept and kept[0] is given:
                yield from kept[1]
            else:
                unseen[key] = values
        found = defaultdict(list)
        for finding in self._look_at(snapshot, unseen):
            found[finding.key].append(finding)
            yield finding
        for key, values in unseen.items():
            derived_from(values)[name] = given, found.get(key, ())

    def scope(self, comparison: Comparison) -> Collection[str] | None:
        """The keys of the records whose findings a draft can alter, or None if that may be any record."""
        own = comparison.of(self.kind)
        if any(map(comparison.of, self.reads)) or any(map(self.reaches_others, own.values())):
            return None
        return own.keys()


@lru_cache(64)
def _token(given: Hashable) -> object:
    """The same object for equal values. `is` on it is quicker than `==` on a large value, once per record."""
    return object()


def nothing_else(snapshot: Snapshot) -> None:
    """Pass as `given` when a check's findings depend on nothing but the record itself."""


CHECKS: list[Check] = []


def check(
    kind: Kind,
    *reads: Kind,
    reaches_others: Callable[[Difference], bool] = lambda change: False,
    given: Given | None = None,
) -> Callable[[Look], Look]:
    """Registers a check of the records of `kind`. `reads` lists the other kinds that it looks at.

    For a draft, only the changed records are checked. All are checked if the draft changes a kind in
    `reads`, or if `reaches_others` says that one of its changes can affect other records of `kind`.

    `given` returns everything besides the record that the findings depend on. With it, a record's findings
    are cached until the record or that value changes.
    """

    def register(look: Look) -> Look:
        CHECKS.append(Check(look, kind, reads, reaches_others, given))
        return look

    return register


def changing(*fields: str) -> Callable[[Difference], bool]:
    """For `reaches_others`: true when a record is added, is removed, or changes in one of these fields."""

    def applies(change: Difference) -> bool:
        if not (change.old and change.new):
            return True
        return not set(fields).isdisjoint(change.fields)

    return applies


def naturally(words: str) -> str:
    """A sort key that puts 1.15.2 before 1.15.10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), words)
