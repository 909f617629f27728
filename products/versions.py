"""Every version of a kind, held in memory and brought up to date from its history.

A version's values never change, only its end. So each is read once for all dates, and what is
derived from it stays good across approvals.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from datetime import date, datetime
from functools import cache, lru_cache, partial, wraps
from threading import Lock
from typing import TYPE_CHECKING, Any, Concatenate, NamedTuple, ParamSpec, TypeVar
from uuid import UUID, uuid4

from django.db.models import Max, QuerySet

from products.attributes import Values
from products.editions import current_edition, current_extract, has_passed, per_edition
from products.languages import languages
from products.shared import SharedDict, SharedList

if TYPE_CHECKING:
    from products.kinds import Kind

P = ParamSpec("P")
T = TypeVar("T")


class StoredValues(SharedDict[str, Any]):
    """The values of one version."""

    __slots__ = ("derived",)

    def __init__(self, values: Values) -> None:
        super().__init__(values)
        for name, value in values.items():
            if type(value) is list:
                dict.__setitem__(self, name, SharedList(value))
        self.derived: dict[Hashable, Any] = {}


def derived_from(values: Values) -> dict[Hashable, Any]:
    """Where to keep what follows from a version. For a draft's values, which may change, it keeps nothing."""
    return values.derived if type(values) is StoredValues else {}


def per_version(function: Callable[Concatenate[Values, P], T]) -> Callable[Concatenate[Values, P], T]:
    """Keeps the result with the version. Further arguments must be hashable, and take few values."""

    @wraps(function)
    def read(values: Values, /, *args: P.args, **kwargs: P.kwargs) -> T:
        derived = derived_from(values)
        name = (function, args, frozenset(kwargs.items())) if kwargs else (function, args)
        if name not in derived:
            derived[name] = function(values, *args, **kwargs)
        return derived[name]  # type: ignore[no-any-return]

    return read


class Held(NamedTuple):
    key: str
    valid_from: date
    valid_to: date  # date.max while it has no end
    values: Values

    def covers(self, day: date) -> bool:
        return self.valid_from <= day < self.valid_to


class Stored(SharedDict[str, Values]):
    """A kind's records on one day, by key, all of one edition. Callers share them."""

    def __init__(self, versions: Mapping[int, Held], in_force: Iterable[Held]) -> None:
        super().__init__({each.key: each.values for each in in_force})
        self.versions = versions  # of all dates
        self._derived: dict[Hashable, Any] = {}

    def derived(self, name: Hashable, work_out: Callable[[], T]) -> T:
        """Kept with the records, so that an approval in between cannot set the two apart."""
        if name not in self._derived:
            self._derived[name] = work_out()
        return self._derived[name]  # type: ignore[no-any-return]


def all_versions(kind: "Kind") -> Mapping[int, Held]:
    """By primary key. Callers share them."""
    if extract := current_extract():
        return extract.versions(kind)
    return _holder(kind, languages()).current().versions


def records_on(kind: "Kind", on: date, known_at: datetime | None = None) -> Stored:
    """As known now, or at `known_at`."""
    if extract := current_extract():
        return extract.records_on(kind, on)
    if known_at and kind.history().filter(history_date__gt=known_at).exists():
        return _as_known(kind, on, known_at)
    return _holder(kind, languages()).current().on(on)


@per_edition(8)
def _as_known(kind: "Kind", on: date, known_at: datetime) -> Stored:
    held, ids = all_versions(kind), list(kind.in_force(on, known_at).values_list("id", flat=True))
    replaced = _read(kind, kind.model.history.filter(id__in=[each for each in ids if each not in held]))
    return Stored(held, (held.get(each) or replaced[each] for each in ids))


class _State:
    """A kind's versions in one edition."""

    def __init__(self, edition: UUID | None, last_entry: int, versions: Mapping[int, Held]) -> None:
        self.edition = edition
        self.versions = versions if isinstance(versions, SharedDict) else SharedDict(versions)
        self.last_entry = last_entry  # the newest row of the history table that is accounted for
        self.on = lru_cache(16)(partial(_in_force, self.versions))


def _in_force(versions: Mapping[int, Held], on: date) -> Stored:
    return Stored(versions, [each for each in versions.values() if each.covers(on)])


class Extract:
    """Versions that stand in for the stored ones, as an edition of their own: see `reading_only`."""

    def __init__(self, versions: Mapping[str, Mapping[int, Held]]) -> None:
        """`versions` are by the kind's name. A kind that is not named has none."""
        self.edition = uuid4()
        self._states = {name: _State(self.edition, 0, held) for name, held in versions.items()}
        self._empty = _State(self.edition, 0, {})

    def versions(self, kind: "Kind") -> Mapping[int, Held]:
        return self._states.get(kind.name, self._empty).versions

    def records_on(self, kind: "Kind", on: date) -> Stored:
        return self._states.get(kind.name, self._empty).on(on)


class _Holder:
    """Keeps the last few editions: a request that began before an approval goes on reading its own."""

    def __init__(self, kind: "Kind") -> None:
        self._kind, self._lock = kind, Lock()
        self._states: list[_State] = []  # the latest read comes first

    def current(self) -> _State:
        edition = current_edition()
        with self._lock:
            for state in self._states:
                if state.edition == edition:
                    return state
            base = next((each for each in self._states if has_passed(each.edition)), None)
            state = self._following(base, edition)
            self._states = [state, *self._states[:2]]
            return state

    def _following(self, base: _State | None, edition: UUID | None) -> _State:
        """Reads only the versions that the history has touched since `base`."""
        history, rows = self._kind.history(), self._kind.versions()
        last_entry = history.aggregate(last=Max("history_id"))["last"] or 0
        if base is None:
            return _State(edition, last_entry, _read(self._kind, rows))
        if last_entry == base.last_entry:
            return _State(edition, last_entry, base.versions)
        touched = history.filter(history_id__gt=base.last_entry).order_by().values_list("id", flat=True)
        versions = dict(base.versions)
        for pk in touched:
            versions.pop(pk, None)
        for pk, version in _read(self._kind, rows.filter(pk__in=touched)).items():
            if pk in base.versions:  # only its end has moved, so keep what was derived from its values
                version = version._replace(values=base.versions[pk].values)
            versions[pk] = version
        return _State(edition, last_entry, versions)


@cache
def _holder(kind: "Kind", languages: tuple[str, ...]) -> _Holder:
    return _Holder(kind)


def _read(kind: "Kind", rows: QuerySet[Any]) -> dict[int, Held]:
    found: Iterable[Any] = rows.values("id", "key", "valid_from", "valid_to", *kind.field_names)
    return {
        row["id"]: Held(
            row["key"], row["valid_from"], row["valid_to"] or date.max, StoredValues(kind.values_of(row))
        )
        for row in found
    }
