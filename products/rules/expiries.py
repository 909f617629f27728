"""Which contracts are listed, and the days on which each ends."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from products.rules.calendar import Calendar
from products.rules.expiry_rules import Dated, as_rule
from products.rules.periods import DAY, MONTH, WEEK, contracts_from, first_day, period_of
from products.rules.terms import DatingError
from products.rules.terms import Terms as WholeTerms
from products.rules.words import _

THIRD_FRIDAY = "third_friday"
DAY_BEFORE = "day_before_third_friday"
BEFORE_OPTIONS = "before_next_option_expiry"
DIVIDEND = "dividend"  # why a last trading day moved, where it was no holiday
AMENDED = "amended"
BY_HAND = "set by hand"

FURTHEST = timedelta(366)  # no last trading day lies further from its contract's first day
_LONGEST_GAP = timedelta(10 * 366)  # between two contracts; a rule that leaves more is taken to give none

NamedCalendars = tuple[tuple[str, Calendar], ...]


class Terms(NamedTuple):
    """The five counts that programs pass to `listed`. `terms.Terms` goes on with any contract months."""

    months: int = 0
    quarters: int = 0
    half_years: int = 0
    years: int = 0
    quarter_start: int = 3


class Sentences(NamedTuple):
    """A contract's three rules, as their fields store them."""

    last_day: str
    final_settlement: str = ""  # none: on the last trading day
    first_notice: str = ""


class SetByHand(NamedTuple):
    """Days that take the place of the rules'."""

    contract: str
    last_trading_day: date | None = None
    final_settlement_day: date | None = None
    first_notice_day: date | None = None


class ExpiryRule(NamedTuple):
    """All that dates a product's contracts, but for its calendar."""

    last_day: str = THIRD_FRIDAY
    days_before: int = 30
    settlement_days: int = 1
    is_option: bool = False
    payouts: frozenset[date] = frozenset()  # of dividends; exercise is barred on the exchange day before each
    final_settlement: str = ""
    first_notice: str = ""
    later: tuple[tuple[str, Sentences], ...] = ()  # each from a contract on, in order
    by_hand: tuple[SetByHand, ...] = ()
    named: NamedCalendars = ()  # those that the sentences name

    def sentences(self, contract: str) -> Sentences:
        for first, sentences in reversed(self.later):
            if first_day(first) <= first_day(contract):
                return sentences
        return Sentences(self.last_day, self.final_settlement, self.first_notice)

    def set_by_hand(self, contract: str) -> SetByHand:
        for each in self.by_hand:
            if each.contract == contract:
                return each
        return SetByHand(contract)

    def fits(self, contract: str) -> bool:
        """Whether its rules are for contracts of this length: a month, a week or a day."""
        periods = {as_rule(each).period for each in self.sentences(contract) if each}
        return periods <= {"", period_of(contract)}


@dataclass(frozen=True)
class Expiry:
    month: str  # the contract: "2009-06", "2021-W01" or "2021-01-04"
    last_trading_day: date
    final_settlement_day: date
    expiry_day: date
    settlement_day: date  # payment or delivery
    shifted_for: str = ""
    first_notice_day: date | None = None
    holidays_missing: str = ""  # the codes of calendars that hold no holidays for its year


def third_friday(year: int, month: int) -> date:
    return date(year, month, 15) + timedelta((4 - date(year, month, 15).weekday()) % 7)


def expiry(month: str, rule: ExpiryRule, calendar: Calendar) -> Expiry:
    if found := expiry_if_any(month, rule, calendar):
        return found
    raise DatingError(_("The rule gives no last trading day for %(contract)s.") % {"contract": month}, "none")


@lru_cache(maxsize=65536)
def expiry_if_any(contract: str, rule: ExpiryRule, calendar: Calendar) -> Expiry | None:
    """None where there is no such contract, as in a month without a fifth Friday."""
    last = last_trading_day(contract, rule, calendar)
    if last is None:
        return None
    final = _final_settlement_day(contract, last.day, rule, calendar)
    if final < last.day:
        message = _("%(contract)s would settle finally on %(final)s, before its last trading day, %(last)s.")
        raise DatingError(message % {"contract": contract, "final": final, "last": last.day}, "final")
    notice = _first_notice_day(contract, last.day, rule, calendar)
    return _dated(contract, last, final, notice, rule, calendar)


def last_trading_day(contract: str, rule: ExpiryRule, calendar: Calendar) -> Dated | None:
    sentence = rule.sentences(contract).last_day if rule.later else rule.last_day
    found = _day_by(sentence, rule.days_before, contract, calendar, rule.named)
    if found is None:
        return None
    if rule.by_hand and (day := rule.set_by_hand(contract).last_trading_day):
        return Dated(day, BY_HAND)
    for payout in rule.payouts:
        if calendar.add(payout, -1) == found.day:
            return Dated(calendar.add(found.day, -1), DIVIDEND)
    return found


@lru_cache(maxsize=4096)
def listed(
    day: date,
    terms: Terms | WholeTerms,
    rule: ExpiryRule,
    calendar: Calendar,
    expired: frozenset[str] = frozenset(),
) -> tuple[Expiry, ...]:
    """A contract is listed up to and including its last trading day, unless it is among `expired`."""
    terms = WholeTerms(*terms)
    found: list[Expiry] = []
    for wanted, months in terms.cycles():
        start = first_day(found[-1].month) if found else day - FURTHEST
        for contract in _trading(day, contracts_from(start, terms.period, months), rule, calendar):
            if contract in expired or (found and contract == found[-1].month):
                continue
            found.append(expiry(contract, rule, calendar))
            wanted -= 1
            if not wanted:
                break
    return tuple(found)


@lru_cache(maxsize=1024)
def expired_before(day: date, terms: WholeTerms, rule: ExpiryRule, calendar: Calendar) -> frozenset[str]:
    """The contracts of these terms that had expired by then, and that another rule could date later."""
    found = set()
    for contract in contracts_from(day - FURTHEST, terms.period):
        if first_day(contract) > day + FURTHEST:
            break
        last = last_trading_day(contract, rule, calendar) if terms.includes(contract) else None
        if last and last.day < day:
            found.add(contract)
    return frozenset(found)


def cut_short(month: str, change: date, former: Calendar, rule: ExpiryRule, calendar: Calendar) -> Expiry:
    """A contract that still traded when a change put its last trading day into the past.

    It ends on the last day on which it could be traded, and settles from there under the new rules.
    """
    last_day = former.add(change, -1)
    while not calendar.is_open(last_day):
        last_day = former.add(last_day, -1)
    by_rule = expiry_if_any(month, rule, calendar)
    if by_rule and by_rule.last_trading_day == last_day and by_rule.shifted_for:
        return by_rule
    return moved_to(month, last_day, rule, calendar)


def moved_to(month: str, last_day: date, rule: ExpiryRule, calendar: Calendar) -> Expiry:
    """A contract that a change ends on another day. It settles from there, where its rules give a day."""
    try:
        final = max(last_day, _final_settlement_day(month, last_day, rule, calendar))
        notice = _first_notice_day(month, last_day, rule, calendar)
    except DatingError:
        return ending_on(month, last_day, rule, calendar, AMENDED)
    return _dated(month, Dated(last_day, AMENDED), final, notice, rule, calendar)


def ending_on(month: str, last_day: date, rule: ExpiryRule, calendar: Calendar, why: str) -> Expiry:
    """A contract that ends outside its rules: it settles finally on the day given, without notices."""
    return _dated(month, Dated(last_day, why), last_day, None, rule, calendar)


def _dated(
    contract: str, last: Dated, final: date, notice: date | None, rule: ExpiryRule, calendar: Calendar
) -> Expiry:
    expires = final
    if rule.is_option:
        expires = max(final, calendar.add(last.day, 2 if last.shifted_for == DIVIDEND else 1))
    missing = set(calendar.unknown_on(last.day))
    for _code, named in rule.named:
        missing.update(named.unknown_on(last.day))
    settles = calendar.add(final, rule.settlement_days)
    return Expiry(
        contract, last.day, final, expires, settles, last.shifted_for, notice, " ".join(sorted(missing))
    )


def _trading(day: date, contracts: Iterator[str], rule: ExpiryRule, calendar: Calendar) -> Iterator[str]:
    """Those that exist and have not expired. Last trading days need not come in the contracts' order."""
    latest = day
    for contract in contracts:
        if last := last_trading_day(contract, rule, calendar):
            latest = first_day(contract)
            if last.day >= day:
                yield contract
        elif first_day(contract) > latest + _LONGEST_GAP:
            message = _("The rule for the last trading day gives no date in any of these contract months.")
            raise DatingError(message, "none")


def _final_settlement_day(contract: str, last_day: date, rule: ExpiryRule, calendar: Calendar) -> date:
    if day := rule.set_by_hand(contract).final_settlement_day:
        return day
    if not (sentence := rule.sentences(contract).final_settlement):
        return last_day
    if found := _day_by(sentence, rule.days_before, contract, calendar, rule.named, last_day):
        return found.day
    message = _("The rule gives no final settlement day for %(contract)s.")
    raise DatingError(message % {"contract": contract}, "no final")


def _first_notice_day(contract: str, last_day: date, rule: ExpiryRule, calendar: Calendar) -> date | None:
    if day := rule.set_by_hand(contract).first_notice_day:
        return day
    if not (sentence := rule.sentences(contract).first_notice):
        return None
    if found := _day_by(sentence, rule.days_before, contract, calendar, rule.named, last_day):
        return found.day
    message = _("The rule gives no first notice day for %(contract)s.")
    raise DatingError(message % {"contract": contract}, "no notice")


@lru_cache(maxsize=65536)
def _day_by(
    sentence: str,
    days_before: int,
    contract: str,
    calendar: Calendar,
    named: NamedCalendars,
    last_day: date | None = None,
) -> Dated | None:
    rule = as_rule(sentence, days_before)
    if rule.period not in ("", period_of(contract)):
        raise misfit(period_of(contract), rule.period)
    found = rule.day_of(contract, calendar, dict(named), last_day)
    if found and last_day is None and abs(found.day - first_day(contract)) > FURTHEST:
        message = _("The rule ends %(contract)s on %(day)s, more than a year away from it.")
        raise DatingError(message % {"contract": contract, "day": found.day}, "far")
    return found


def misfit(listed_by: str, dated_by: str) -> DatingError:
    """Terms for one period, and a rule for another."""
    contracts = {MONTH: _("monthly contracts"), WEEK: _("weekly contracts"), DAY: _("daily contracts")}
    message = _("The terms list %(listed)s, but the rule is for %(dated)s. Change the one or the other.")
    return DatingError(message % {"listed": contracts[listed_by], "dated": contracts[dated_by]}, "misfit")
