"""Runs a library that may crash, hang or swell on a bad file in a process of its own, within limits.

The child imports this module and the function's, so neither may need Django.
"""

import contextlib
import importlib
import inspect
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator
from typing import Any, Literal

Cause = Literal["time", "memory", "crash", "error"]
_START = f"from {__name__} import _serve; _serve()"


class Failed(Exception):
    """For the cause "error", `name` and `message` are those of the exception in the child."""

    def __init__(self, cause: Cause, name: str = "", message: str = "") -> None:
        super().__init__(cause, name, message)
        self.cause, self.name, self.message = cause, name, message


def run_apart(function: str, *arguments: Any, megabytes: int, seconds: float) -> Any:
    """What "package.module:function" returns."""
    (result,) = stream_apart(function, *arguments, megabytes=megabytes, seconds=seconds)
    return result


def stream_apart(function: str, *arguments: Any, megabytes: int, seconds: float) -> Iterator[Any]:
    """What a generator function yields, as it comes. `seconds` is for all of it."""
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", _START],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
    )
    late = threading.Event()

    def stop() -> None:
        late.set()
        child.kill()

    timer = threading.Timer(seconds, stop)
    timer.daemon = True
    timer.start()
    try:
        yield from _answers(child, (function, arguments, megabytes, seconds), late)
    finally:
        timer.cancel()
        child.kill()
        child.wait()
        for pipe in filter(None, (child.stdin, child.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()


def _answers(child: Any, request: tuple[Any, ...], late: threading.Event) -> Iterator[Any]:
    try:
        pickle.dump(request, child.stdin)
        child.stdin.close()
        while (answer := pickle.load(child.stdout))[0] == "value":
            yield answer[1]
    except (EOFError, OSError, pickle.UnpicklingError):
        raise Failed("time" if late.is_set() else "crash") from None
    if answer[0] != "done":
        raise Failed(*answer)


def _serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not get among the answers

    def send(*answer: Any) -> None:
        answers.write(pickle.dumps(answer))
        answers.flush()

    function, arguments, megabytes, seconds = pickle.load(sys.stdin.buffer)
    _limit(megabytes, seconds)
    try:
        module, _colon, name = function.partition(":")
        result = getattr(importlib.import_module(module), name)(*arguments)
        for value in result if inspect.isgenerator(result) else [result]:
            send("value", value)
    except MemoryError:
        send("memory")
    except BaseException as error:  # a panic in Rust is no Exception
        send("error", type(error).__name__, str(error))
    else:
        send("done")


def _limit(megabytes: int, seconds: float) -> None:
    """As far as the system can. The limit on processor time ends a child whose parent has died."""
    if sys.platform == "win32":
        return
    import resource

    limits = {
        resource.RLIMIT_AS: megabytes * 1024 * 1024,
        resource.RLIMIT_CPU: int(seconds) + 5,
        resource.RLIMIT_CORE: 0,
    }
    for kind, most in limits.items():
        with contextlib.suppress(ValueError, OSError):  # a lower one stands, or the system has none
            resource.setrlimit(kind, (most, most))
