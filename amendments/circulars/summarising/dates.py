"""New last trading days and trading hours."""

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy

from amendments.circulars.summarising.fields import changed_values
from amendments.circulars.summarising.phrases import MOST_NAMED, listed
from amendments.circulars.summarising.records import added_and_ended
from amendments.contracts.telling import (
    apart_from_delistings,
    day_moves,
    moved_contracts,
    new_dates,
    new_rules,
)
from amendments.timeline.standing import Comparison, Difference
from amendments.trading_hours.telling import new_times, what_else
from products.contract_fields import contract_name
from products.declarations import CONTRACT_DATES, HOURS, LATER_RULE
from products.kinds import Kind

_MORE_MOVED = {
    "last_trading_day": ngettext_lazy(
        "%(count)d more listed contract gets a new last trading day.",
        "%(count)d more listed contracts get a new last trading day.",
        "count",
    ),
    "first_notice_day": ngettext_lazy(
        "%(count)d more listed contract gets a new first notice day.",
        "%(count)d more listed contracts get a new first notice day.",
        "count",
    ),
}


def moved_by_rules(comparison: Comparison) -> list[str]:
    """Members hold positions in these, and should not have to work the days out from a holiday or rule."""
    moves, sentences = moved_contracts(comparison), []
    for field, and_more in _MORE_MOVED.items():
        moved = [(move, products) for move, products in moves.items() if move[-1] == field]
        for (old, new, contract, _field), products in moved[:MOST_NAMED]:
            name = f"{listed(products)} ({contract_name(contract)})"
            sentences.append(day_moves(field, name, date_format(old), date_format(new)))
        if more := sum(len(products) for _days, products in moved[MOST_NAMED:]):
            sentences.append(and_more % {"count": more})
    return sentences


def moved_by_hand(comparison: Comparison, records: list[Difference]) -> list[str]:
    sentences, others = [], records[MOST_NAMED:]
    for each in records[:MOST_NAMED]:
        if told := new_dates(comparison, each):
            sentences.append(told)
        else:
            others.append(each)
    return sentences + _plainly(comparison, CONTRACT_DATES, others)


def later_rules(comparison: Comparison, records: list[Difference]) -> list[str]:
    sentences, others = [], records[MOST_NAMED:]
    for each in records[:MOST_NAMED]:
        if told := new_rules(comparison, each):
            sentences += told
        else:
            others.append(each)
    return sentences + _plainly(comparison, LATER_RULE, others)


def hours(comparison: Comparison, rows: list[Difference]) -> list[str]:
    """Members care when a group trades, not which row of the annex says so."""
    sentences = []
    for (is_first, times), names in new_times(comparison).items():
        words = {"names": listed(names), "times": times}
        if is_first:
            sentences.append(_("Continuous trading for %(names)s runs %(times)s.") % words)
        else:
            sentences.append(_("The trading hours for %(names)s change: %(times)s.") % words)
    sentences += _plainly(comparison, HOURS, apart_from_delistings(comparison, what_else(comparison)))
    if rows and not sentences:
        return [_("Rows of trading hours are regrouped. No times change.")]
    return sentences


def _plainly(comparison: Comparison, kind: Kind, records: list[Difference]) -> list[str]:
    return changed_values(comparison, kind, records) + added_and_ended(comparison, kind, records)
