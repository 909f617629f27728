"""Files that are worked out from uploads, such as a reading or the picture of a page.

They can be made again, so no backup holds them, `verify` ignores them, and pruning removes the old.
"""

from datetime import timedelta

from django.utils import timezone

from amendments.circulars import storage

DERIVED = "derived"
KEPT_FOR = timedelta(days=7)


def keep(name: str, content: bytes) -> None:
    storage.write(f"{DERIVED}/{name}", content)


def read(name: str) -> bytes | None:
    return storage.read(f"{DERIVED}/{name}")


def forget(name: str) -> None:
    storage.delete(f"{DERIVED}/{name}")


def prune(kept_for: timedelta = KEPT_FOR) -> int:
    """Returns how many are removed."""
    count = 0
    for name in storage.names_in(DERIVED):
        if storage.written_before(f"{DERIVED}/{name}", timezone.now() - kept_for):
            forget(name)
            count += 1
    return count
