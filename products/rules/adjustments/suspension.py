"""Distributions announced after their record date, or without an amount, under volume-weighted prices."""

from dataclasses import dataclass
from datetime import date

from products.rules.adjustments.action import Action
from products.rules.calendar import Calendar
from products.rules.figures import RuleError
from products.rules.words import _


@dataclass(frozen=True)
class Suspension:
    starts: date
    adjusted_on: date
    # An amount not announced is the fall in the volume-weighted price between these two days.
    price_days: tuple[date, date] | None


def suspension(action: Action, calendar: Calendar) -> Suspension | None:
    """None where the amount was announced in time, and trading goes on."""
    if action.type != "special_dividend":
        return None
    record, announced = action.record_date, action.announced_on
    if not (record and announced):
        if action.special is None:
            raise RuleError(
                _("Without an amount, give the record date and the day of the announcement."), "record_date"
            )
        return None
    if action.special is not None and announced <= record:
        return None
    starts = max(record, announced)
    priced_on = calendar.add(calendar.add(starts, -1), 1)  # that day, or the next on which there is a price
    if action.special is not None:
        return Suspension(starts, calendar.add(starts, 1), None)
    return Suspension(starts, calendar.add(priced_on, 1), (calendar.add(priced_on, -1), priced_on))
