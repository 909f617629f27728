"""Writing iCalendar files (RFC 5545)."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

RENEWAL_HOURS = 6  # how often a subscriber is asked to look again


@dataclass(frozen=True)
class Event:
    uid: str
    stamp: datetime
    start: date  # a whole day, or a moment
    summary: str
    description: str
    sequence: int | None = None  # only in a calendar to subscribe to
    is_cancelled: bool = False
    url: str = ""


def write_calendar(events: Iterable[Event], subscribed_as: str = "") -> bytes:
    """With a name, a calendar to subscribe to."""
    import icalendar

    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//amendment-portal//expiry calendar//EN")
    calendar.add("version", "2.0")
    if subscribed_as:
        renewal = icalendar.vDuration(timedelta(hours=RENEWAL_HOURS))
        calendar.add("name", subscribed_as)
        calendar.add("x-wr-calname", subscribed_as)
        calendar.add("refresh-interval", renewal, {"value": "DURATION"})
        calendar.add("x-published-ttl", f"PT{RENEWAL_HOURS}H")
    for each in events:
        event = icalendar.Event()
        event.add("uid", each.uid)
        event.add("dtstamp", each.stamp)
        event.add("dtstart", each.start)
        event.add("summary", each.summary)
        event.add("description", each.description)
        if each.sequence is not None:
            event.add("sequence", each.sequence)
            event.add("last-modified", each.stamp)
            event.add("status", "CANCELLED" if each.is_cancelled else "CONFIRMED")
            event.add("transp", "TRANSPARENT")
        if each.url:
            event.add("url", each.url)
        calendar.add_component(event)
    if not calendar.subcomponents:  # the format knows no calendar without a component
        standard = icalendar.TimezoneStandard()
        standard.add("dtstart", datetime(1970, 1, 1, tzinfo=UTC).replace(tzinfo=None))
        standard.add("tzoffsetfrom", timedelta(0))
        standard.add("tzoffsetto", timedelta(0))
        zone = icalendar.Timezone()
        zone.add("tzid", "UTC")
        zone.add_component(standard)
        calendar.add_component(zone)
    return bytes(calendar.to_ical())
