"""A contract is named for a month (2009-06), an ISO week (2021-W01) or a day (2021-01-04)."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

from products.rules.figures import RuleError
from products.rules.words import _

MONTH, WEEK, DAY = "month", "week", "day"
_MONTH_NAMES = (
    "january januar jänner",
    "february februar",
    "march märz maerz mrz",
    "april",
    "may mai",
    "june juni",
    "july juli",
    "august",
    "september",
    "october oktober",
    "november",
    "december dezember",
)


def period_of(contract: str) -> str:
    if "W" in contract:
        return WEEK
    return MONTH if len(contract) == len("2009-06") else DAY


@lru_cache(maxsize=16384)
def first_day(contract: str) -> date:
    return date.fromisoformat(f"{contract}-01" if period_of(contract) == MONTH else contract)


def in_order(contract: str) -> tuple[date, str]:
    """A sort key. As text, every week would come after every month of its year."""
    return first_day(contract), contract


def contract_at(day: date, period: str) -> str:
    if period == WEEK:
        year, week, _weekday = day.isocalendar()
        return f"{year}-W{week:02}"
    return day.isoformat() if period == DAY else f"{day.year}-{day.month:02}"


def contracts_from(day: date, period: str, months: tuple[int, ...] = ()) -> Iterator[str]:
    """Without end, from the one in which `day` lies. `months` leaves out all other months."""
    if period == MONTH:
        year, first = day.year, day.month
        while True:
            for month in months or range(1, 13):
                if month >= first:
                    yield f"{year}-{month:02}"
            year, first = year + 1, 1
    while True:
        yield contract_at(day, period)
        day += timedelta(7 if period == WEEK else 1)


def month_named(word: str) -> int | None:
    """By three or more letters of its English or German name."""
    for number, names in enumerate(_MONTH_NAMES, 1):
        if len(word) >= 3 and any(name.startswith(word.casefold()) for name in names.split()):
            return number
    return None


def read_contract(typed: str) -> str:
    """The stored name of a contract. Also reads it as pages print it: "Jun 2009", "Week 1/2021"."""
    with suppress(ValueError):
        day, period = _day_and_period(re.findall(r"[0-9]+|[^\W\d]+", typed.casefold()))
        if 1970 <= day.year <= 2199:
            return contract_at(day, period)
    raise RuleError(_("Write the contract as 2009-06, 2021-W01 or 2021-01-04, between 1970 and 2199."))


def is_contract(text: str) -> bool:
    """Whether this is a contract's stored name."""
    try:
        return read_contract(text) == text
    except RuleError:
        return False


def _day_and_period(words: list[str]) -> tuple[date, str]:
    if any(len(word) > 9 for word in words):
        raise ValueError(words)
    match words:
        case [year, "w", week] | ["w" | "week" | "kw" | "woche", week, year]:
            return date.fromisocalendar(int(year), int(week), 1), WEEK
        case [year, month] if len(year) == 4 and year.isdigit():
            return date(int(year), int(month), 1), MONTH
        case [month, year]:
            return date(int(year), month_named(month) or int(month), 1), MONTH
        case [year, month, day] if len(year) == 4:
            return date(int(year), int(month), int(day)), DAY
        case [day, month, year] if number := month_named(month):
            return date(int(year), number, int(day)), DAY
    raise ValueError(words)
