"""Terms: which contracts a product lists, and how many."""

import re
from typing import NamedTuple

from products.rules.figures import RuleError
from products.rules.periods import DAY, MONTH, WEEK, first_day, month_named, period_of
from products.rules.words import _

# Contract months are stored as one of these, or as numbers: "3 6 9 12".
ALL, WEEKLY, DAILY = "all", "weekly", "daily"
EVERY_MONTH = tuple(range(1, 13))
_SPELLINGS = {
    ALL: "all, all months, every month, monthly, alle, alle monate, monatlich",
    WEEKLY: "weekly, weeks, every week, wöchentlich, wochen",
    DAILY: "daily, days, every day, täglich, tage",
    "3 6 9 12": "quarterly, quarter months, vierteljährlich, quartalsmonate",
}
_MONTH_CODES = "FGHJKMNQUVXZ"  # the trade's letters for January to December


class DatingError(RuleError):
    """Terms and rules that give no contracts. `field` tells the sorts of fault apart, in any language."""


class Cycle(NamedTuple):
    wanted: int
    months: tuple[int, ...]


class Terms(NamedTuple):
    """How many contracts of each cycle are listed. A cycle starts after the last month of the one before."""

    months: int = 0
    quarters: int = 0
    half_years: int = 0
    years: int = 0
    quarter_start: int = 3  # 2 gives February, May, August, November
    contract_months: str = ""  # a cycle in the place of the quarter months, which fills up to the total
    contract_count: int | None = None  # the total, where it is not the sum of the counts

    @property
    def period(self) -> str:
        return {WEEKLY: WEEK, DAILY: DAY}.get(self.contract_months, MONTH)

    @property
    def total(self) -> int:
        return self.contract_count or self.months + self.quarters + self.half_years + self.years

    def cycles(self) -> list[Cycle]:
        if not (self.total or self.contract_months):
            return []
        if not self.total:
            raise DatingError(
                _(
                    "The contract months are given, but not the number of contracts. "
                    "Give it in the family's terms, or for the product."
                ),
                "count",
            )
        if self.period != MONTH:
            if self.months:
                raise DatingError(_("Weekly and daily contracts are not counted in months."), "consecutive")
            return [Cycle(self.total, EVERY_MONTH)]
        middle = Cycle(self.quarters, tuple(range((self.quarter_start - 1) % 3 + 1, 13, 3)))
        if self.contract_months:
            rest = self.total - self.months - self.half_years - self.years
            middle = Cycle(max(rest, 1), months_in(self.contract_months))
        given = (
            Cycle(self.months, EVERY_MONTH),
            middle,
            Cycle(self.half_years, (6, 12)),
            Cycle(self.years, (12,)),
        )
        cycles, left = [], self.total
        for wanted, months in given:
            if wanted := min(wanted, left):
                cycles.append(Cycle(wanted, months))
                left -= wanted
        if not cycles:
            raise DatingError(_("The number of contracts is given, but not the contract months."), "months")
        return [*cycles[:-1], Cycle(cycles[-1].wanted + left, cycles[-1].months)]

    def includes(self, contract: str) -> bool:
        """Whether these terms list the contract at some time."""
        month = first_day(contract).month
        return period_of(contract) == self.period and any(month in each.months for each in self.cycles())


class OwnTerms(NamedTuple):
    """What a group or product says for itself. What it leaves empty is as the level above."""

    contract_months: str = ""
    contract_count: int | None = None
    consecutive_months: int | None = None

    def over(self, above: Terms | None) -> Terms | None:
        if self == OwnTerms():
            return above
        terms = above or Terms()
        if self.contract_months:
            terms = Terms(contract_months=self.contract_months, contract_count=terms.total or None)
        if self.consecutive_months is not None:
            terms = terms._replace(months=self.consecutive_months)
        if self.contract_count:
            terms = terms._replace(contract_count=self.contract_count)
        return terms


def months_in(contract_months: str) -> tuple[int, ...]:
    if contract_months in (ALL, WEEKLY, DAILY):
        return EVERY_MONTH
    return tuple(map(int, contract_months.split()))


def read_contract_months(typed: str) -> str:
    """The stored form of "3 6 9 12", "Mar, Jun, Sep and Dec", "HMUZ", "all", "weekly" or "daily"."""
    words = [word for word in re.findall(r"[^\s,;/.&]+", typed) if word.casefold() not in ("and", "und")]
    for stored, spellings in _SPELLINGS.items():
        if " ".join(words).casefold() in spellings.split(", "):
            return stored
    months = set()
    for word in words or [typed]:
        if re.fullmatch("0?[1-9]|1[0-2]", word):
            months.add(int(word))
        elif month := month_named(word):
            months.add(month)
        elif re.fullmatch(f"[{_MONTH_CODES}]+", word):
            months.update(_MONTH_CODES.index(letter) + 1 for letter in word)
        else:
            message = _(
                "“%(word)s” is no month. Write months such as 3 6 9 12 or Mar Jun Sep Dec, "
                "or all, weekly or daily."
            )
            raise RuleError(message % {"word": word[:40]})
    return ALL if len(months) == len(EVERY_MONTH) else " ".join(map(str, sorted(months)))
