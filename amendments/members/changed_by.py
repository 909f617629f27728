"""Each published amendment with its date and circulars, as members know it now."""

from dataclasses import dataclass
from datetime import date

from amendments.circulars.models import Circular
from amendments.members.announcements import announcements
from amendments.models import Amendment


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
