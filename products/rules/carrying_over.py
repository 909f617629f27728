"""Listing across changes of terms, rule or calendar.

What was listed stays listed until it expires, what had expired stays expired, and what still traded keeps
a last day.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from products.rules.calendar import Calendar
from products.rules.expiries import (
    FURTHEST,
    Expiry,
    ExpiryRule,
    cut_short,
    expired_before,
    expiry_if_any,
    listed,
    moved_to,
)
from products.rules.figures import RuleError
from products.rules.periods import in_order
from products.rules.terms import Terms


class Stage(NamedTuple):
    """What held until the eve of `end`. The terms are those of its last day."""

    end: date
    terms: Terms | None
    rule: ExpiryRule
    calendar: Calendar


def listed_after(day: date, stages: Sequence[Stage], eras: Iterable[tuple[date, Terms]]) -> list[Expiry]:
    """The day's contracts. The last of `stages` is in force; `eras` are earlier terms, by their last day."""
    *former, now = stages
    moments = {(last_day, terms) for last_day, terms in eras if terms != now.terms}
    moments.update((each.end - timedelta(1), each.terms) for each in former if each.terms)
    found: dict[str, Expiry] = {}
    ended: dict[str, date] = {}  # a day after which the contract no longer traded, whatever later rules say
    for last_day, terms in sorted(moments, key=lambda moment: moment[0]):
        since = [each for each in stages if each.end > last_day]
        then, expired = since[0], frozenset(name for name, end in ended.items() if end < last_day)
        try:
            contracts = listed(last_day, terms, then.rule, then.calendar, expired)
        except RuleError:  # nothing was listed then, and the change may be the mend
            continue
        for contract in contracts:
            if contract.month in found or contract.month in ended:
                continue
            carried, is_shown = _carried(contract, since, day)
            if is_shown:
                found[carried.month] = carried
            if then is not now and carried.last_trading_day < day:
                ended[carried.month] = carried.last_trading_day
        if then is not now and then.end > day - 2 * FURTHEST:
            with suppress(RuleError):
                for name in expired_before(last_day + timedelta(1), terms, then.rule, then.calendar):
                    ended.setdefault(name, last_day)
    if now.terms:
        current = listed(day, now.terms, now.rule, now.calendar, frozenset(ended))
        if not found:
            return list(current)
        found |= {each.month: each for each in current}
    return [found[contract] for contract in sorted(found, key=in_order)]


def _carried(contract: Expiry, stages: Sequence[Stage], day: date) -> tuple[Expiry, bool]:
    """A contract that was listed in the first of these stages, as it ends; and whether `day` shows it.

    One that a change cuts short is shown a last time on the day of that change.
    """
    name, rule = contract.month, stages[0].rule
    for before, stage in pairwise(stages):
        if contract.last_trading_day < before.end:
            break
        try:
            dated = expiry_if_any(name, stage.rule, stage.calendar) if stage.rule.fits(name) else None
        except RuleError:
            if stage is stages[-1]:
                raise
            continue
        if dated:
            rule = stage.rule
        else:  # the new rule knows no such contract, so it keeps the one that it had
            rule = rule._replace(by_hand=stage.rule.by_hand)
            dated = expiry_if_any(name, rule, stage.calendar)
        if dated is None:  # as when the day of a daily contract is closed
            last_day = stage.calendar.on_or_before(contract.last_trading_day)
            dated = moved_to(name, last_day, rule, stage.calendar)
        if dated.last_trading_day < before.end:
            return cut_short(name, before.end, before.calendar, rule, stage.calendar), before.end == day
        contract = dated
    return contract, contract.last_trading_day >= day
