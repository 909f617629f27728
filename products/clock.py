"""The portal's one source of "now". Days begin in the exchange's time zone."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime, time

from django.utils import timezone

_stopped: ContextVar[datetime | None] = ContextVar("stopped", default=None)


def now() -> datetime:
    return _stopped.get() or timezone.now()


def today() -> date:
    return timezone.localdate(now(), timezone.get_default_timezone())


def moment(day: date, at: time = time.min) -> datetime:
    return datetime.combine(day, at, timezone.get_default_timezone())


@contextmanager
def stopped_at(when: datetime) -> Iterator[None]:
    """Run as if it were `when`, which is how the sample exchange replays its past."""
    token = _stopped.set(when)
    try:
        yield
    finally:
        _stopped.reset(token)
