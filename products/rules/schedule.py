"""Every contract that a product has over a stretch of time, listed yet or not, each as it finally ends."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from products.rules.carrying_over import Stage, listed_after
from products.rules.expiries import FURTHEST, Expiry, ending_on, expiry_if_any
from products.rules.periods import contracts_from, first_day, period_of

DECIDED = "decided"  # why a last trading day moved, where a corporate action set it


class Ending(NamedTuple):
    """From the ex-date on no contract is added, and none trades beyond the last day."""

    ex_date: date
    last_day: date


def schedule(stages: Sequence[Stage], first: date, last: date, ending: Ending | None = None) -> list[Expiry]:
    """The contracts that still trade on `first`, up to those named for `last`.

    The product is delisted at the end of its last stage, so contracts that would end later are left out.
    """
    found: dict[str, Expiry] = {}
    day = first
    for stage in stages:
        if stage.end <= day:
            continue
        listed = _listed(stages, day)
        found = {name: each for name, each in found.items() if each.last_trading_day < day}
        found |= {each.month: each for each in listed}
        for each in _still_to_be_listed(stage, listed, last):
            if each.last_trading_day >= day:
                found.setdefault(each.month, each)
        day = stage.end
    expiries = [each for each in found.values() if first_day(each.month) <= last]
    if ending:
        expiries = _ended(expiries, stages, ending)
    return [each for each in expiries if each.last_trading_day < stages[-1].end]


def recent(stages: Sequence[Stage], since: date) -> tuple[Stage, ...]:
    """Without the changes of calendar before that day. Changes of rule and terms count for ever."""
    found = []
    for stage, following in pairwise(stages):
        if stage.end > since or (stage.terms, stage.rule) != (following.terms, following.rule):
            found.append(stage)
    return (*found, stages[-1])


def listed_on(stages: Sequence[Stage], day: date, ending: Ending | None = None) -> list[Expiry]:
    """As that day's rules date them, whatever changes later."""
    if not ending or day < ending.ex_date:
        return _listed(stages, day)
    return [each for each in _ended(_listed(stages, day), stages, ending) if each.last_trading_day >= day]


def _listed(stages: Sequence[Stage], day: date) -> list[Expiry]:
    former = [each for each in stages if each.end <= day]
    return listed_after(day, [*former, stages[len(former)]._replace(end=date.max)], ())


def _still_to_be_listed(stage: Stage, listed: list[Expiry], last: date) -> Iterator[Expiry]:
    if not (terms := stage.terms):
        return
    starts = [first_day(each.month) for each in listed if period_of(each.month) == terms.period]
    if not starts:
        return
    if stage.end < last:
        last = min(last, stage.end + FURTHEST)
    for contract in contracts_from(min(starts), terms.period):
        if first_day(contract) > last:
            return
        if terms.includes(contract) and (expiry := expiry_if_any(contract, stage.rule, stage.calendar)):
            yield expiry


def _ended(expiries: list[Expiry], stages: Sequence[Stage], ending: Ending) -> list[Expiry]:
    on_the_eve = {each.month for each in _listed(stages, ending.ex_date - timedelta(1))}
    stage = next((each for each in stages if each.end > ending.last_day), stages[-1])
    end = stage.calendar.on_or_before(ending.last_day)
    found = []
    for each in expiries:
        if each.last_trading_day < ending.ex_date or (
            each.month in on_the_eve and each.last_trading_day <= end
        ):
            found.append(each)
        elif each.month in on_the_eve:
            found.append(ending_on(each.month, end, stage.rule, stage.calendar, DECIDED))
    return found
