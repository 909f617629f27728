from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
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
    # What tells it from other findings of this check on this record. Never a title or a translated word:
    # it must stay the same finding when its provision is renumbered, or read in German.
    about: str = ""

    @cached_property
    def identity(self) -> str:
        return digest_of([self.check, self.kind and self.kind.name, self.key, self.about])[:32]


class Place(NamedTuple):
    """A record, ready to have findings attached."""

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
        name, unseen = (self.look, get_language()), {}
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
        """The keys of the records whose findings a draft can alter; None for all."""
        own = comparison.of(self.kind)
        if any(map(comparison.of, self.reads)) or any(map(self.reaches_others, own.values())):
            return None
        return own.keys()


@lru_cache(64)
def _token(given: Hashable) -> object:
    """One object for equal values, so that thousands of records need not compare them."""
    return object()


def nothing_else(snapshot: Snapshot) -> None:
    """What is `given` to a check that looks at each record alone."""


CHECKS: list[Check] = []


def check(
    kind: Kind,
    *reads: Kind,
    reaches_others: Callable[[Difference], bool] = lambda change: False,
    given: Given | None = None,
) -> Callable[[Look], Look]:
    """A check of the records of `kind`, which also `reads` other kinds.

    A draft has only its own records checked, unless it touches what the check reads, or makes a change
    that `reaches_others` of the same kind. Where a record's findings follow from that record and what is
    `given`, they are kept with its version until that differs.
    """

    def register(look: Look) -> Look:
        CHECKS.append(Check(look, kind, reads, reaches_others, given))
        return look

    return register


def changing(*fields: str) -> Callable[[Difference], bool]:
    """True of an addition, a removal and a change of one of these fields."""
    return lambda change: not (change.old and change.new) or not set(fields).isdisjoint(change.fields)
