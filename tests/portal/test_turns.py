import time
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from portal.turns import InTurns

PATIENCE = 30  # seconds, reached only if a test fails


class Application:
    """Notes when each request begins and ends. The one called "slow" goes on until it is let go."""

    def __init__(self):
        self.course, self.has_begun, self.let_go = [], Event(), Event()

    def __call__(self, environ, start_response):
        self.course.append(name := environ["name"])
        if name == "slow":
            self.has_begun.set()
            assert self.let_go.wait(PATIENCE)
        if name == "broken":
            raise ValueError
        self.course.append(f"/{name}")
        return [name.encode()]


def test_requests_are_answered_one_after_the_other_as_they_came():
    application = Application()
    turns = InTurns(application, turn=PATIENCE)
    with ThreadPoolExecutor(4) as pool:
        pool.submit(turns, {"name": "slow"}, None)
        application.has_begun.wait(PATIENCE)
        for ahead, name in enumerate("abc"):
            answer = pool.submit(turns, {"name": name}, None)
            while len(turns._waiting) == ahead and not answer.done():
                time.sleep(0.001)
        application.let_go.set()
    assert application.course == ["slow", "/slow", "a", "/a", "b", "/b", "c", "/c"]


def test_a_slow_request_goes_on_beside_the_next():
    application = Application()
    turns = InTurns(application, turn=0.01)
    with ThreadPoolExecutor(1) as pool:
        slow = pool.submit(turns, {"name": "slow"}, None)
        application.has_begun.wait(PATIENCE)
        assert turns({"name": "a"}, None) == [b"a"]
        application.let_go.set()
    assert slow.result() == [b"slow"]
    assert application.course == ["slow", "a", "/a", "/slow"]


def test_a_request_that_fails_gives_up_its_turn():
    turns = InTurns(Application(), turn=2 * PATIENCE)
    with pytest.raises(ValueError):
        turns({"name": "broken"}, None)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(turns, {"name": "a"}, None).result(PATIENCE) == [b"a"]
