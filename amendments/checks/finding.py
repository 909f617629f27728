from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass

from amendments.seals import digest_of
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.kinds import Kind
from products.snapshot import Snapshot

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

    @property
    def identity(self) -> str:
        return digest_of([self.check, self.kind and self.kind.name, self.key, self.about])[:32]


@dataclass(frozen=True)
class Place:
    """A record, ready to have findings attached."""

    kind: Kind
    key: str
    values: Values

    def warning(self, check: str, message: str, about: object = "") -> Finding:
        return Finding(check, WARNING, self.kind.title(self.values), message, self.kind, self.key, str(about))

    def error(self, check: str, message: str, about: object = "") -> Finding:
        return Finding(check, ERROR, self.kind.title(self.values), message, self.kind, self.key, str(about))


def places(snapshot: Snapshot, kind: Kind, keys: Collection[str] | None = None) -> Iterator[Place]:
    """All records of a kind, or those among `keys` that are in force."""
    if keys is None:
        return (Place(kind, key, values) for key, values in snapshot.records(kind).items())
    snapshot.prefetch(kind, keys)
    return (Place(kind, key, values) for key in keys if (values := snapshot.get(kind, key)))


Look = Callable[[Snapshot, Iterable[Place]], Iterator[Finding]]


@dataclass(frozen=True)
class Check:
    look: Look
    kind: Kind
    reads: tuple[Kind, ...]
    reaches_others: Callable[[Difference], bool]

    def run(self, snapshot: Snapshot, keys: Collection[str] | None = None) -> Iterator[Finding]:
        return self.look(snapshot, places(snapshot, self.kind, keys))

    def scope(self, comparison: Comparison) -> Collection[str] | None:
        """The keys of the records whose findings a draft can alter; None for all."""
        own = comparison.of(self.kind)
        if any(map(comparison.of, self.reads)) or any(map(self.reaches_others, own.values())):
            return None
        return own.keys()


CHECKS: list[Check] = []


def check(
    kind: Kind, *reads: Kind, reaches_others: Callable[[Difference], bool] = lambda change: False
) -> Callable[[Look], Look]:
    """A check of the records of `kind`, which also `reads` other kinds.

    A draft has only its own records checked, unless it touches what the check reads, or makes a change
    that `reaches_others` of the same kind.
    """

    def register(look: Look) -> Look:
        CHECKS.append(Check(look, kind, reads, reaches_others))
        return look

    return register


def changing(*fields: str) -> Callable[[Difference], bool]:
    """True of an addition, a removal and a change of one of these fields."""
    return lambda change: not (change.old and change.new) or not set(fields).isdisjoint(change.fields)
