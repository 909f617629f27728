from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from products.rules.calendar import Calendar
from products.rules.expiry_rules.clauses import LAST_TRADING_DAY, Start, Step
from products.rules.expiry_rules.counting import Dated, dated
from products.rules.expiry_rules.phrases import phrases_in
from products.rules.expiry_rules.writing import written


class DateRule(NamedTuple):
    """How one of a contract's days is found."""

    start: Start
    steps: tuple[Step, ...] = ()

    @property
    def follows_last_trading_day(self) -> bool:
        return self.start.form == LAST_TRADING_DAY

    @property
    def period(self) -> str:
        """What names a contract: "month", "week" or "day". Empty where the rule fits any contract."""
        return "" if self.follows_last_trading_day else self.start.form

    @property
    def calendar_names(self) -> tuple[str, ...]:
        """The codes in "(open in …)", each once."""
        names = list(self.start.open_in)
        for step in self.steps:
            names += step.open_in
        return tuple(dict.fromkeys(names))

    def sentence(self, language: str | None = "en") -> str:
        return written(self.start, self.steps, phrases_in(language))

    def day_of(
        self,
        contract: str,
        calendar: Calendar,
        named: Mapping[str, Calendar] | None = None,
        last_trading_day: date | None = None,
    ) -> Dated | None:
        """None if there is no such contract. `contract` is "2009-06", "2021-W01" or "2021-01-04"."""
        return dated(self.start, self.steps, contract, calendar, named or {}, last_trading_day)
