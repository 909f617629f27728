from collections.abc import Callable, Iterator
from dataclasses import dataclass

from amendments.seals import digest_of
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


def places(snapshot: Snapshot, kind: Kind) -> Iterator[Place]:
    return (Place(kind, key, values) for key, values in snapshot.records(kind).items())


Check = Callable[[Snapshot], Iterator[Finding]]
CHECKS: list[tuple[Check, tuple[Kind, ...]]] = []


def check(*reads: Kind) -> Callable[[Check], Check]:
    """`reads` are the kinds it looks at: a draft that touches none of them skips it."""

    def register(function: Check) -> Check:
        CHECKS.append((function, reads))
        return function

    return register
