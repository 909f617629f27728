"""The phases of a trading day. Times are "hh:mm" and periods "hh:mm-hh:mm", which sort as text."""

from dataclasses import dataclass
from typing import NamedTuple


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

    def close_on_last_day(self, month: int) -> str:
        """Empty where the hours leave it to the product."""
        return self.exception_until if month in self.exception_months else self.trading_until

    def ordinary_day(self) -> list[Phase]:
        periods = {name: getattr(self, name) for name in ("pre_trading", "continuous", "post_trading", "otc")}
        return [_phase(name, period) for name, period in periods.items() if period]

    def last_day(self, month: int, close: str = "") -> list[Phase]:
        """For the contract that expires. Post-trading begins when its trading ends."""
        close = close or self.close_on_last_day(month)
        phases = []
        for phase in self.ordinary_day():
            if exception := getattr(self, f"last_day_{phase.name}", ""):
                phase = _phase(phase.name, exception)
            if close and phase.name == "continuous":
                phase = phase._replace(end=close)
            elif close and phase.name == "post_trading":
                phase = phase._replace(start=close)
            if phase.start < phase.end:
                phases.append(phase)
        return phases


def _phase(name: str, period: str) -> Phase:
    return Phase(name, period[:5], period[6:])
