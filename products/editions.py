"""Keeping what is derived from the stored versions in memory, for as long as they do not change."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from threading import Lock
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar
from uuid import UUID

from django.db import connection

from products.languages import languages
from products.models.edition import Edition

if TYPE_CHECKING:
    from products.versions import Extract

P = ParamSpec("P")
T = TypeVar("T")
_extract: ContextVar["Extract | None"] = ContextVar("extract", default=None)


@contextmanager
def reading_only(extract: "Extract | None") -> Iterator[None]:
    """In here the extract is the whole rulebook, on every day, and the tables of versions refuse queries."""
    outer = _extract.set(extract)
    try:
        yield
    finally:
        _extract.reset(outer)


def current_extract() -> "Extract | None":
    return _extract.get()


def new_edition() -> None:
    """Call it in the transaction that writes versions."""
    Edition.objects.create()


def current_edition() -> UUID | None:
    if extract := current_extract():
        return extract.edition
    # A page asks dozens of times, and building this query would take longer than running it.
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT token FROM {Edition._meta.db_table} ORDER BY id DESC LIMIT 1")
        row = cursor.fetchone()
    return UUID(str(row[0])) if row else None


def has_passed(edition: UUID | None) -> bool:
    """Whether the database went through this edition: not so after a rollback or a restore."""
    return edition is not None and Edition.objects.filter(token=edition).exists()


def per_edition(size: int) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """`lru_cache` for a function of its arguments and the stored versions. Callers share the result."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        def slot(*key: Any, **named: Any) -> tuple[Lock, list[T]]:
            """For each key a lock, and a list that holds the result once it is computed."""
            return Lock(), []

        # Apart, so that readers of an extract cannot push out what the others need.
        of_stored, of_extracts = lru_cache(size)(slot), lru_cache(size)(slot)
        finding = Lock()

        @wraps(function)
        def read(*args: P.args, **kwargs: P.kwargs) -> T:
            token = current_edition()
            slots = of_extracts if current_extract() else of_stored
            with finding:
                computing, result = slots(token, languages(), *args, **kwargs)  # type: ignore[arg-type]
            with computing:  # after an approval, many ask at once: one computes and the others wait
                if not result:
                    result.append(function(*args, **kwargs))
            return result[0]

        return read

    return decorate
