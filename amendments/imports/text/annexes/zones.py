"""Times are kept in their family's or group's zone. One that a table names must be that."""

import re
from datetime import datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from django.conf import settings
from django.utils.translation import gettext as _

from products.attributes import Values
from products.contracts.captions import zones_of_row
from products.contracts.hours import zone_of
from products.declarations import HOURS
from products.kinds import Kind
from products.snapshot import Snapshot
from products.zone_names import zone_called

_USUAL = {
    "Europe/Berlin": "CET|CEST|MEZ|MESZ|Central European|Frankfurt time",
    "Europe/London": "GMT|BST|London time",
    "America/New_York": "ET|EST|EDT|Eastern Time|New York time",
    "America/Chicago": "CT|CST|CDT|Central Time|Chicago time",
    "Asia/Tokyo": "JST",
    "Asia/Hong_Kong": "HKT|SGT",
    "UTC": "UTC",
}
ABBREVIATION = re.compile(rf"\b(?:{'|'.join(_USUAL.values())})\b")


def zones_in(text: str) -> set[str]:
    found = {zone for zone, names in _USUAL.items() if re.search(rf"\b({names})\b", text)}
    named = {zone_called(each) for each in re.findall(r"[A-Za-z_]+(?:/[\w+-]+)+", text)}
    return found | (named & _all_zones())


@cache
def _all_zones() -> set[str]:
    return available_timezones()


def wrong_zone(snapshot: Snapshot, kind: Kind, record: Values, named: set[str]) -> str:
    """Why the record's times cannot be in these zones; empty if they are. Nothing is converted."""
    if not named:
        return ""
    own = zones_in(zones_of_row(snapshot, record)) if kind == HOURS else {zone_of(snapshot, record)}
    own = own or {settings.TIME_ZONE}
    if {_offset(zone) for zone in named} <= {_offset(zone) for zone in own}:
        return ""
    message = _("Its times are given in %(named)s, but are kept in %(own)s. Nothing is converted.")
    return message % {"named": ", ".join(sorted(named)), "own": ", ".join(sorted(own))}


def _offset(zone: str) -> timedelta | None:
    """In winter, since "CET" and "GMT" are written all year for the local time."""
    return ZoneInfo(zone).utcoffset(datetime(2020, 1, 15))
