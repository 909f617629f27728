"""What the benchmarks share: a row of the table, timing, and a scratch portal."""

import atexit
import gc
import os
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path


def report(what: str, measured: str, target: str = "", met: bool | None = None) -> None:
    """`python -m benchmarks` gathers the lines that start with "=>"."""
    print(
        f"=> | {what} | {measured} | {target} | {'' if met is None else 'yes' if met else '**no**'} |",
        flush=True,
    )


def seconds(job: Callable[[], object]) -> float:
    gc.collect()
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def medians(*jobs: Callable[[], object], rounds: int = 9) -> list[float]:
    """In turns, so that a slow spell of the machine hits all alike."""
    times = [[seconds(job) for job in jobs] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def scratch_folder() -> str:
    folder = tempfile.mkdtemp(prefix="portal-bench-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def scratch_portal(*, migrated: bool = True, copy_of: Path | None = None) -> None:
    """Django, on an embedded database that lasts as long as this process."""
    folder = scratch_folder()
    if copy_of:
        shutil.copytree(copy_of, folder, dirs_exist_ok=True)
    os.environ |= {"PORTAL_DATA": folder, "DATABASE_URL": "", "REDIS_URL": "", "EMAIL_URL": ""}
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    import django
    from django.core.management import call_command

    django.setup()
    if migrated:
        call_command("migrate", verbosity=0, skip_checks=True)
