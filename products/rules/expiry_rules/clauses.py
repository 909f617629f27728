"""The parts of a rule. Each `form` is a phrase in `phrases`, and the other fields fill its gaps."""

from typing import NamedTuple

from products.rules import periods

# Forms of a start
MONTH, WEEK, DAY, LAST_TRADING_DAY = periods.MONTH, periods.WEEK, periods.DAY, "last_trading_day"
# Forms of a condition
FOR_CONTRACTS, ON_THE_EVE = "for_contracts", "on_the_eve"
# Forms of a move
COUNT, TO_WEEKDAY, IF_CLOSED, IF_CLOSED_IN_MONTH = "count", "to_weekday", "if_closed", "if_closed_in_month"

LAST = -1
CALENDAR_DAY, BUSINESS_DAY = 7, 8  # sorts of day, after Monday (0) to Sunday (6)
BACK, FORWARD = -1, 1
MOST_DAYS = 366


class Start(NamedTuple):
    form: str
    nth: int = 0
    sort: int = 0  # a weekday, CALENDAR_DAY or BUSINESS_DAY
    month: int = 0  # counted from the contract month
    weekday: int = 0
    open_in: tuple[str, ...] = ()


class Condition(NamedTuple):
    form: str
    month_name: int = 0
    day: int = 0


class Step(NamedTuple):
    form: str
    direction: int = 0
    days: int = 0
    unit: int = 0  # CALENDAR_DAY or BUSINESS_DAY
    weekday: int = 0
    side: int = 0
    other_side: int = 0  # taken instead, where `side` would leave the month
    condition: Condition | None = None
    open_in: tuple[str, ...] = ()
