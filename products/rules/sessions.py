"""Periods such as "09:15-12:00, 13:00-16:30", laid out in minutes from the trading day's midnight."""

import re
from collections.abc import Iterable
from datetime import time
from itertools import pairwise
from typing import NamedTuple

from products.rules.figures import RuleError
from products.rules.words import _

HOUR, DAY = 60, 24 * 60
EVENING = 15 * HOUR  # trading that opens this late and passes midnight belongs to the next day

_TIME = r"(\d{1,2})(?:[:.h]?(\d\d)(?::00)?)?(?:\s*([ap])\.?m\b\.?)?(?:\s*(?:uhr|h)\b)?"
_SESSION = re.compile(rf"{_TIME}\s*(?:[-‐‑–—−~]|to|bis)\s*{_TIME}(?!\d)", re.IGNORECASE)
_BETWEEN_SESSIONS = re.compile(r"(?:[\s,;/&]|and|und)*", re.IGNORECASE)


class Session(NamedTuple):
    """A stretch without a break. Below 0 is the day before, and above `DAY` the day after."""

    start: int
    end: int

    def __str__(self) -> str:
        return f"{self.opens}-{self.closes}"

    @property
    def opens(self) -> str:
        return "{:02}:{:02}".format(*divmod(self.start % DAY, HOUR))

    @property
    def closes(self) -> str:
        return closing_time(self.end)


class EndOfDay(time):
    """24:00, which `time` cannot be. It compares as the day's last microsecond."""

    def isoformat(self, timespec: str = "auto") -> str:
        return "24:00"


END_OF_DAY = EndOfDay(23, 59, 59, 999_999)


def is_time(text: str) -> bool:
    return bool(re.fullmatch(r"\d\d:\d\d", text))


def minutes(clock: str) -> int:
    return int(clock[:2]) * HOUR + int(clock[3:5])


def closing_time(minute: int) -> str:
    """What ends at midnight ends at 24:00."""
    return "{:02}:{:02}".format(*divmod(minute % DAY or DAY, HOUR))


def sessions_of(period: str) -> list[Session]:
    """A stored period, counted from the day on which it starts. Each time follows the one before it."""
    sessions, last = [], 0
    for part in filter(None, period.split(", ")):
        start = last + (minutes(part[:5]) - last) % DAY
        last = start + ((minutes(part[6:]) - start) % DAY or DAY)
        sessions.append(Session(start, last))
    return sessions


def written(sessions: Iterable[Session]) -> str:
    return ", ".join(map(str, sessions))


def shifted(sessions: Iterable[Session], by: int) -> list[Session]:
    return [Session(start + by, end + by) for start, end in sessions]


def passes_midnight(period: str) -> bool:
    return bool(period) and sessions_of(period)[-1].end > DAY


def on_the_trading_day(period: str) -> list[Session]:
    """17:00-16:00 begins on the evening before. 09:00-16:30, 17:15-03:00 ends on the morning after."""
    sessions = sessions_of(period)
    if passes_midnight(period) and sessions[0].start >= EVENING:
        return shifted(sessions, -DAY)
    return sessions


def common_minutes(some: Iterable[Session], others: list[Session]) -> int:
    total = 0
    for one in some:
        for other in others:
            total += max(0, min(one.end, other.end) - max(one.start, other.start))
    return total


def probably_meant(period: str) -> str:
    """The daytime period for which this one past midnight looks like a slip. Empty if it looks meant."""
    if not passes_midnight(period):
        return ""
    sessions = sessions_of(period)
    crossing = [each for each in sessions if each.start < DAY < each.end]
    if not crossing:
        # Midnight falls into a break, so the sessions may only be in the wrong order.
        in_order = sorted(Session(start % DAY, end % DAY or DAY) for start, end in sessions)
        return written(in_order) if sessions[0].start < EVENING else ""
    start, end = crossing[0].start, crossing[0].end - DAY
    if start < EVENING and start < end + 12 * HOUR < DAY:  # 09:30-04:00, by the twelve-hour clock
        meant = Session(start, end + 12 * HOUR)
    elif len(sessions) == 1 and (start < EVENING or 7 * HOUR <= end <= 12 * HOUR):  # 17:30-08:00
        meant = Session(end, start)
    else:
        return ""
    return written(meant if each in crossing else each for each in sessions)


def read_time(text: str) -> int | None:
    """17:30, 17.30, 1730 or 5:30 pm, in minutes. None if it is not written as a time."""
    match = re.fullmatch(_TIME, text.strip(), re.IGNORECASE)
    return _typed_time(*match.groups()) if match else None


def read_period(text: str) -> str:
    """A period as people type it, in the one spelling that is stored."""
    unreadable = RuleError(_("Enter a period such as 08:30-17:30, 17:00-16:00 or 09:15-12:00, 13:00-16:30."))
    if not _BETWEEN_SESSIONS.fullmatch(_SESSION.sub(" ", text)):
        raise unreadable
    typed = []
    for match in _SESSION.finditer(text):
        start, end = _typed_time(*match.groups()[:3]), _typed_time(*match.groups()[3:])
        if start is None or end is None or bool(match[3]) != bool(match[6]):
            raise unreadable
        if start == end and start % DAY:
            raise RuleError(_("The period must end after it starts. A whole day is 00:00-24:00."))
        if start % DAY == end % DAY and (start, end) != (0, DAY):
            raise unreadable
        typed.append(Session(start, end))
    if not typed:
        raise unreadable
    sessions = sessions_of(written(typed))
    if sessions[-1].end - sessions[0].start > DAY:
        raise RuleError(_("These sessions overlap, or take more than 24 hours. Give them in their order."))
    for first, second in pairwise(sessions):
        if first.end == second.start and first.end != DAY:
            raise RuleError(_("There is no break at %(time)s. Write one period.") % {"time": first.closes})
    return written(sessions)


def _typed_time(hours: str, past: str | None, half: str | None) -> int | None:
    if past is None and not half:  # a bare "8" could be anything
        return None
    hour, minute = int(hours), int(past or 0)
    if half and 1 <= hour <= 12:
        hour = hour % 12 + (12 if half.lower() == "p" else 0)
    elif half:
        return None
    if minute > 59 or hour * HOUR + minute > DAY:
        raise RuleError(_("Times run from 00:00 to 24:00."))
    return hour * HOUR + minute
