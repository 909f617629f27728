"""Lets the embedded portal answer its requests one after the other.

Python runs one thread at a time. A thread gives way at every row that it reads from the database, and then
waits for each of the others, so eight requests at once take several times as long as eight in a row.
"""

import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from threading import Condition
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

TURN = 0.4  # seconds; a request that takes longer goes on beside the next


class InTurns:
    """Wraps a WSGI application."""

    def __init__(self, application: WSGIApplication, turn: float = TURN) -> None:
        self._application, self._turn = application, turn
        self._changed = Condition()
        self._waiting: deque[object] = deque()
        self._current: object | None = None
        self._ends = 0.0

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        with self._a_turn():
            return self._application(environ, start_response)

    @contextmanager
    def _a_turn(self) -> Iterator[None]:
        ticket = object()
        with self._changed:
            self._waiting.append(ticket)
            self._changed.wait_for(lambda: self._waiting[0] is ticket)
            self._changed.wait_for(lambda: self._current is None, self._ends - time.monotonic())
            self._current, self._ends = self._waiting.popleft(), time.monotonic() + self._turn
            self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                if self._current is ticket:
                    self._current = None
                    self._changed.notify_all()
