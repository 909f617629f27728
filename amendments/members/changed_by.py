"""The published circulars that change a record."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from amendments.circulars.models import Circular
from amendments.members.announcements import announcements
from amendments.models import Amendment, Change
from products.kinds import Kind


@dataclass(frozen=True)
class Told:
    """An amendment as members know it now."""

    amendment: Amendment
    effective: date | None  # None once its withdrawal is published
    circular: Circular | None  # None if it was released without one
    notices: tuple[Circular, ...] = ()  # of postponements and a withdrawal, oldest first


def told_amendments() -> dict[int, Told]:
    """By the amendment's row ID."""
    found: dict[int, Told] = {}
    for each in announcements():
        if (was := found.get(each.amendment.pk)) and each.circular:
            told = Told(each.amendment, each.effective, was.circular, (*was.notices, each.circular))
        else:
            told = Told(each.amendment, each.effective, each.circular)
        found[each.amendment.pk] = told
    return found


def changed_by(kind: Kind, key: str) -> list[Told]:
    """In the order in which they take effect. Withdrawn amendments are left out."""
    return changes_of(kind, [key]).get(key, [])


def changes_of(kind: Kind, keys: Collection[str] | None = None) -> dict[str, list[Told]]:
    """`changed_by` for many records, or for all of a kind, by key."""
    told = told_amendments()
    changes = Change.objects.filter(kind_name=kind.name, amendment__published_at__isnull=False)
    if keys is not None:
        changes = changes.filter(key__in=keys)
    found = defaultdict(list)
    for key, amendment_id in changes.values_list("key", "amendment_id"):
        if amendment_id in told and told[amendment_id].effective:
            found[key].append(told[amendment_id])
    for each in found.values():
        each.sort(key=lambda one: (one.effective, one.amendment.sequence))
    return dict(found)
