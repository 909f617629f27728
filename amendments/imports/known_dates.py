"""Trying rules against last trading days that are known from elsewhere. Needs no database."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from amendments.errors import Refusal
from amendments.imports import files
from amendments.imports.calendars.dates import read_dates
from amendments.imports.tables.columns import normal
from amendments.imports.tables.grid import read_grid
from amendments.imports.tables.spelling import Dates
from products.attributes import plain
from products.inputs import EARLIEST, LATEST
from products.rules.calendar import Calendar, Holiday, open_in_all
from products.rules.expiry_rules import parse
from products.rules.figures import RuleError
from products.rules.periods import MONTH, read_contract

KNOWN_COLUMNS = ("product", "contract", "last_trading_day", "calendars", "rule")
HOLIDAY_COLUMNS = ("calendar", "date")

Rows = dict[int, dict[str, str]]  # by line


@dataclass(frozen=True)
class Trial:
    """A day is None where there is no such contract."""

    product: str
    contract: str
    known: date | None
    computed: date | None
    without_holidays: tuple[str, ...]  # the calendars that have none in that year

    @property
    def differs(self) -> bool:
        return self.known != self.computed


def read_calendars(path: Path) -> dict[str, Calendar]:
    """As a calendar's import reads the file: an early close leaves its day open, and a closure may last."""
    rows = _rows(path, HOLIDAY_COLUMNS)
    if not rows:
        return {}
    source = read_dates(read_grid(path.read_bytes()), {})
    if source.problems:
        problem = source.problems[0]
        raise Refusal(f"{path.name}, line {problem.line}: {problem.message}")
    closures: dict[str, set[date]] = {}
    for entry in source.entries:
        days = closures.setdefault(entry.calendar.upper(), set())
        if not (entry.is_short or entry.values.get("closes_at")):
            days.add(date.fromisoformat(entry.values["date"]))
    calendars = {}
    for code, days in closures.items():
        holidays = tuple(Holiday(code, on=day) for day in sorted(days))
        calendars[code] = Calendar(holidays, code=code, known_years=frozenset(day.year for day in days))
    return calendars


def try_rules(path: Path, named: dict[str, Calendar]) -> list[Trial]:
    rows = _rows(path, KNOWN_COLUMNS)
    if not rows:
        raise Refusal(f"{path.name}: The file has a header but no rows.")
    read_day = _day_reader(rows, "last_trading_day")
    trials = []
    for line, row in rows.items():
        with _placed(f"{path.name}, line {line}"):
            known = read_day(row["last_trading_day"]) if row["last_trading_day"] else None
            trials.append(_trial(row, known, named))
    return trials


def _trial(row: dict[str, str], known: date | None, named: dict[str, Calendar]) -> Trial:
    rule = parse(row["rule"])
    codes = re.findall(r"[^\s,;]+", row["calendars"].upper())
    for code in (*codes, *rule.calendar_names):
        if code not in named:
            others = ", ".join(sorted(named)) or "none"
            raise Refusal(f"The holidays have no calendar “{code}”. Their calendars: {others}.")
    try:
        contract = read_contract(_spelled_out(row["contract"]))
    except RuleError as error:
        raise Refusal(f"“{row['contract']}” is no contract. {error}") from None
    if rule.period == MONTH and re.fullmatch(r"\d+-\d+-01", contract):
        contract = contract.removesuffix("-01")  # a spreadsheet makes a date of 2009-06
    calendar = open_in_all(named[code] for code in codes)
    dated = rule.day_of(contract, calendar, named)
    if dated is None:
        return Trial(row["product"], contract, known, None, ())
    return Trial(row["product"], contract, known, dated.day, calendar.unknown_on(dated.day))


def _spelled_out(contract: str) -> str:
    """A contract that is written as a date, in ISO form."""
    is_date = len(re.findall(r"\d+", contract)) == 3
    return (is_date and Dates([contract]).read(contract)) or contract


@contextmanager
def _placed(where: str) -> Iterator[None]:
    try:
        yield
    except (Refusal, RuleError) as error:
        raise Refusal(f"{where}: {error}") from None


def _rows(path: Path, columns: tuple[str, ...]) -> Rows:
    """The rows below the header, which is the line with the most of these columns."""
    with _placed(path.name):
        files.check_size(path.stat().st_size)
        lines = read_grid(path.read_bytes()).lines
        wanted = set(map(normal, columns))
        header = max(lines[:50], key=lambda line: len(wanted & set(map(normal, line.cells))), default=None)
        headings = list(map(normal, header.cells)) if header else []
        for name in columns:
            if header is None or headings.count(normal(name)) != 1:
                raise Refusal(f"The file needs one column “{name}”. It must have {', '.join(columns)}.")
    assert header
    rows = {}
    for line in lines[lines.index(header) + 1 :]:
        cells = [str(plain(cell)) for cell in line.cells]
        if any(cells[len(headings) :]):
            raise Refusal(
                f"{path.name}, line {line.number}: The row has more cells than the header. "
                "Put quotation marks around a cell that holds the delimiter."
            )
        if line.cells != header.cells:
            row = defaultdict(str, zip(headings, cells, strict=False))
            rows[line.number] = {name: row[normal(name)] for name in columns}
    return rows


def _day_reader(rows: Rows, column: str) -> Callable[[str], date]:
    dates = Dates([row[column] for row in rows.values()])

    def read(text: str) -> date:
        written = dates.read(text)
        if written is None:
            raise Refusal(f"In “{text}”, either number could be the month. Write dates as 2009-06-19.")
        try:
            if EARLIEST <= (day := date.fromisoformat(written)) <= LATEST:
                return day
        except ValueError:
            pass
        raise Refusal(f"“{text}” is no date between 1970 and 2199. Write it as 2009-06-19.")

    return read
