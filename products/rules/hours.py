"""The phases of a trading day. Times are "hh:mm", and periods are as `sessions` stores them."""

from dataclasses import dataclass
from typing import NamedTuple

from products.rules.sessions import (
    DAY,
    HOUR,
    Session,
    common_minutes,
    minutes,
    on_the_trading_day,
    passes_midnight,
    sessions_of,
    shifted,
)

PHASES = ("pre_trading", "continuous", "post_trading", "otc")
PERIODS = (*PHASES, "last_day_post_trading", "last_day_otc")
Day = dict[str, list[Session]]  # by phase
_ADJOINING = 3 * HOUR  # a phase this near continuous trading belongs to it, also across midnight


class Phase(NamedTuple):
    name: str  # the field of `Hours` it comes from
    start: str
    end: str


@dataclass(frozen=True)
class Hours:
    pre_trading: str = ""
    continuous: str = ""
    post_trading: str = ""
    otc: str = ""
    trading_until: str = ""
    exercise_until: str = ""
    last_day_post_trading: str = ""
    last_day_otc: str = ""
    exception_months: frozenset[int] = frozenset()
    exception_until: str = ""

    @property
    def close(self) -> str:
        """When continuous trading ends on an ordinary day."""
        return self.continuous[-5:]

    def close_on_last_day(self, month: int) -> str:
        """Empty where the hours leave it to the product."""
        return self.exception_until if month in self.exception_months else self.trading_until

    def minute_of(self, close: str) -> int:
        """Where a closing time falls on the trading day. In a night session, 02:00 is the morning after."""
        minute, trading = minutes(close), on_the_trading_day(self.continuous)
        if trading and minute <= trading[0].start and minute + DAY <= trading[-1].end:
            return minute + DAY
        return minute

    def placed(self, field: str) -> list[Session]:
        """One of the periods, on the side of midnight on which it meets continuous trading."""
        trading, period = on_the_trading_day(self.continuous), getattr(self, field)
        if field == "continuous" or not (trading and period):
            return on_the_trading_day(period)
        own = sessions_of(period)

        def distance(shift: int) -> int:
            if field.endswith("otc"):
                return -common_minutes(shifted(own, shift), trading)
            if field == "pre_trading":
                return abs(own[0].end + shift - trading[0].start)
            if field == "last_day_post_trading" and self.trading_until:
                return abs(own[0].start + shift - self.minute_of(self.trading_until))
            return abs(own[-1].start + shift - trading[-1].end)

        shift = min((0, -DAY, DAY), key=distance)
        if not (passes_midnight(period) or passes_midnight(self.continuous)) and distance(shift) > _ADJOINING:
            return own
        return shifted(own, shift)

    def day(self) -> Day:
        return {name: self.placed(name) for name in PHASES if getattr(self, name)}

    def expiry_day(self, close: str) -> Day:
        """For the contract that expires. Post-trading begins when its trading ends."""
        day = self.day()
        for name in ("post_trading", "otc"):
            if getattr(self, f"last_day_{name}"):
                day[name] = self.placed(f"last_day_{name}")
        if not close:
            return day
        minute = self.minute_of(close)
        if trading := day.get("continuous"):
            day["continuous"] = _until([*trading[:-1], Session(trading[-1].start, minute)], minute)
        if before := day.get("pre_trading"):
            day["pre_trading"] = [before[0], *_until(before[1:], minute)]
        if after := day.get("post_trading"):
            day["post_trading"] = _until([Session(minute, after[-1].end)], after[-1].end)
        return day

    def cut_short(self, day: Day, early_close: str) -> Day:
        """All trading ends at an early close. Post-trading follows at once, and is as long as ever."""
        minute = self.minute_of(early_close)
        cut = {name: _until(sessions, minute) for name, sessions in day.items()}
        trading, after = day.get("continuous"), day.get("post_trading")
        if trading and after:
            usual = self.placed("post_trading") or after
            start = min(minute, after[-1].start)
            end = min(after[-1].end, minute + usual[-1].end - usual[-1].start)
            cut["post_trading"] = [*_until(after[:-1], start), Session(start, end)]
        return cut

    def ordinary_day(self) -> list[Phase]:
        return _phases(self.day())

    def last_day(self, month: int, close: str = "") -> list[Phase]:
        return _phases(self.expiry_day(close or self.close_on_last_day(month)))


def _until(sessions: list[Session], minute: int) -> list[Session]:
    return [Session(start, min(end, minute)) for start, end in sessions if start < minute]


def _phases(day: Day) -> list[Phase]:
    return [Phase(name, each.opens, each.closes) for name, sessions in day.items() for each in sessions]
