"""Following a rule through the calendar."""

from calendar import monthrange
from collections.abc import Mapping
from datetime import date, timedelta
from typing import NamedTuple

from products.rules.calendar import WEEKEND, Calendar, open_in_all
from products.rules.expiry_rules import clauses
from products.rules.expiry_rules.clauses import BUSINESS_DAY, CALENDAR_DAY, LAST, Condition, Start, Step
from products.rules.figures import RuleError
from products.rules.periods import first_day, period_of
from products.rules.words import _

_EXAMPLES = {clauses.MONTH: "2009-06", clauses.WEEK: "2021-W01", clauses.DAY: "2021-01-04"}
_NO_HOLIDAYS = Calendar()


class Dated(NamedTuple):
    day: date
    shifted_for: str = ""  # the holiday that moved it, or WEEKEND


def dated(
    start: Start,
    steps: tuple[Step, ...],
    contract: str,
    calendar: Calendar,
    named: Mapping[str, Calendar],
    last_trading_day: date | None,
) -> Dated | None:
    walk = _Walk(calendar, named)
    day = walk.follow(start, steps, contract, last_trading_day)
    if day is None:
        return None
    if walk.counted_past and walk.closed_for in ("", WEEKEND):
        # A later step may have made up for that holiday.
        plain = _Walk(_NO_HOLIDAYS, dict.fromkeys(named, _NO_HOLIDAYS))
        if plain.follow(start, steps, contract, last_trading_day) != day:
            return Dated(day, walk.counted_past)
    return Dated(day, walk.closed_for)


class _Walk:
    """One way through a rule, which remembers the closures that it met."""

    def __init__(self, calendar: Calendar, named: Mapping[str, Calendar]) -> None:
        self.calendar, self.named = calendar, named
        self.closed_for = ""  # why an "if closed" last applied
        self.counted_past = ""  # the last holiday that a count of business days left out

    def follow(
        self, start: Start, steps: tuple[Step, ...], contract: str, last_trading_day: date | None
    ) -> date | None:
        period, first = period_of(contract), _first_day(contract)
        if start.form == clauses.LAST_TRADING_DAY:
            if last_trading_day is None:
                raise RuleError(_("The last trading day cannot start at itself. Choose another start."))
            day: date | None = last_trading_day
        elif start.form == period:
            day = self._start(start, first)
        else:
            message = _("“%(contract)s” does not fit the rule, whose contracts are written like %(example)s.")
            raise RuleError(message % {"contract": contract, "example": _EXAMPLES[start.form]})
        if day is None:
            return None
        # A week can lie in two months: it counts for the one in which the rule starts.
        contract_month = day.month if period == clauses.WEEK else first.month
        for step in steps:
            calendar = self._calendar(step.open_in)
            if step.condition is None or _holds(step.condition, day, contract_month, calendar):
                day = self._move(step, day, calendar)
        return day

    def _calendar(self, codes: tuple[str, ...]) -> Calendar:
        if not codes:
            return self.calendar
        for code in codes:
            if code not in self.named:
                raise RuleError(_("There is no calendar “%(code)s”.") % {"code": code})
        return open_in_all(tuple(self.named[code] for code in codes))

    def _start(self, start: Start, first: date) -> date | None:
        calendar = self._calendar(start.open_in)
        if start.form == clauses.WEEK:
            return first + timedelta(start.weekday)
        if start.form == clauses.DAY:
            return first if calendar.is_open(first) else None
        year, month = divmod(first.year * 12 + first.month - 1 + start.month, 12)
        if start.nth == LAST:
            edge, direction, further = date(year, month + 1, monthrange(year, month + 1)[1]), -1, 0
        else:
            edge, direction, further = date(year, month + 1, 1), 1, start.nth - 1
        if start.sort == CALENDAR_DAY:
            day = edge + timedelta(further)
        elif start.sort == BUSINESS_DAY:
            day = self._count(edge - timedelta(direction), direction * (further + 1), calendar)
        else:
            day = _to_weekday(edge, start.sort, direction) + timedelta(weeks=further)
        return day if (day.year, day.month) == (edge.year, edge.month) else None

    def _move(self, step: Step, day: date, calendar: Calendar) -> date:
        if step.form == clauses.TO_WEEKDAY:
            return _to_weekday(day, step.weekday, step.direction)
        if step.form == clauses.COUNT:
            if step.unit == CALENDAR_DAY:
                return day + timedelta(step.direction * step.days)
            return self._count(day, step.direction * step.days, calendar)
        closed_for = calendar.closed_for(day)
        if closed_for is None:
            return day
        self.closed_for = closed_for
        moved = calendar.add(day, step.side)
        if step.form == clauses.IF_CLOSED_IN_MONTH and moved.month != day.month:
            return calendar.add(day, step.other_side)
        return moved

    def _count(self, day: date, business_days: int, calendar: Calendar) -> date:
        reached = calendar.add(day, business_days)
        step = timedelta(1 if business_days > 0 else -1)
        while (day := day + step) != reached:
            closed_for = calendar.closed_for(day)
            if closed_for and closed_for != WEEKEND and day.weekday() < 5:
                self.counted_past = closed_for
        return reached


def _first_day(contract: str) -> date:
    try:
        return first_day(contract)
    except ValueError:
        message = _("“%(contract)s” is no contract. Write 2009-06, 2021-W01 or 2021-01-04.")
        raise RuleError(message % {"contract": contract}) from None


def _to_weekday(day: date, weekday: int, direction: int) -> date:
    """Stays put on one."""
    return day + timedelta(direction * (direction * (weekday - day.weekday()) % 7))


def _holds(condition: Condition, day: date, contract_month: int, calendar: Calendar) -> bool:
    if condition.form == clauses.FOR_CONTRACTS:
        return contract_month == condition.month_name
    if not calendar.is_open(day):
        return False
    # Counted from the 1st, so that 29 February is 1 March in a common year.
    for year in (day.year, day.year + 1):
        limit = date(year, condition.month_name, 1) + timedelta(condition.day - 1)
        if day < limit:
            break
    return calendar.add(day, 1) >= limit
