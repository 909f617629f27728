from amendments.models import Lock

RULEBOOK = "rulebook"  # held while versions are written, and while a circular freezes what they say


def hold(name: str) -> None:
    """Wait for the named lock and keep it until the transaction ends.

    SQLite ignores row locks, but its transactions begin IMMEDIATE and so run one at a time anyway.
    """
    Lock.objects.select_for_update().get_or_create(name=name)
