"""What members were told of each amendment, and in which order."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import Min

from amendments.circulars.models import Circular
from amendments.models import Amendment, Motion


@dataclass(frozen=True)
class Announcement:
    """An amendment's publication or release, or the notice of its postponement or withdrawal."""

    amendment: Amendment
    at: datetime
    effective: date | None  # as announced; None for a withdrawal
    circular: Circular | None  # None for a release


def announcements() -> list[Announcement]:
    """Oldest first. The list only ever grows at its end."""
    amendments = Amendment.objects.exclude(published_at=None).in_bulk()
    published = Circular.objects.published().select_related("motion").defer("summary", "body", "basis")
    circulars = {each.pk: each for each in published.annotate(first_file=Min("files"))}
    carrying: dict[int, Circular] = {}
    carried = published.filter(motion=None).order_by("published_at", "pk")
    for circular_id, amendment_id in carried.values_list("pk", "amendments"):
        carrying.setdefault(amendment_id, circulars[circular_id])
    first_dates = _dates_first_announced(amendments)
    found = []
    for pk, amendment in amendments.items():
        if amendment.published_at:
            effective = first_dates.get(pk, amendment.effective)
            found.append(Announcement(amendment, amendment.published_at, effective, carrying.get(pk)))
    for notice in circulars.values():
        motion = notice.motion
        if motion and notice.published_at and motion.amendment_id in amendments:
            new_date = motion.new_date if motion.aim == Motion.Aim.POSTPONE else None
            found.append(Announcement(amendments[motion.amendment_id], notice.published_at, new_date, notice))
    return sorted(found, key=_place)


def _dates_first_announced(amendments: dict[int, Amendment]) -> dict[int, date]:
    """Of those that were postponed or withdrawn after their publication."""
    later = defaultdict(list)
    for motion in Motion.objects.filter(outcome=Motion.Outcome.CARRIED).order_by("pk"):
        if motion.amendment_id in amendments:
            motion.amendment = amendments[motion.amendment_id]
            if not motion.precedes_the_circular:
                later[motion.amendment_id].append(motion.old_date)
    return {pk: dates[0] for pk, dates in later.items()}


def _place(announcement: Announcement) -> tuple[datetime, int, int]:
    """Files are frozen at publication, so they order the circulars of one moment."""
    first_file = getattr(announcement.circular, "first_file", None)
    return announcement.at, first_file or 0, announcement.amendment.sequence or 0
