"""Files that are worked out from uploads, such as a reading or the picture of a page.

They can be made again, so no backup holds them, `verify` ignores them, and a sweep removes the unused.
"""

import os
import time
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from django.conf import settings
from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.jobs.registry import planner

KEPT_FOR = 7 * 24 * 3600  # seconds after their last use


def folder() -> Path:
    return Path(settings.PORTAL_DATA) / "derived"


def keep(name: str, content: bytes) -> None:
    partial = folder() / f"{uuid4().hex}.partial"
    try:
        folder().mkdir(exist_ok=True)
        partial.write_bytes(content)
        partial.replace(folder() / name)
    except OSError as error:
        with suppress(OSError):
            partial.unlink()
        raise Refusal(_("The file could not be stored: %(cause)s.") % {"cause": error.strerror}) from None


def read(name: str) -> bytes | None:
    try:
        content = (folder() / name).read_bytes()
    except OSError:
        return None
    with suppress(OSError):
        os.utime(folder() / name)
    return content


def forget(name: str) -> None:
    (folder() / name).unlink(missing_ok=True)


@planner
def prune() -> None:
    for file in folder().glob("*"):
        with suppress(FileNotFoundError):
            if file.stat().st_mtime < time.time() - KEPT_FOR:
                file.unlink()
