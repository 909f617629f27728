"""The final settlement price of a dividend future, with the reason for every dividend."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from products.rules.calendar import Calendar
from products.rules.expiries import third_friday
from products.rules.prices import CURRENCY, HUNDREDTHS, Quotation
from products.rules.words import _

CASH, CHOICE, SCRIP = "cash", "choice", "scrip"


@dataclass(frozen=True)
class Dividend:
    ex_date: date
    amount: Decimal | None  # gross: the cash, or the issuer's figure for scrip
    currency: str
    special: bool = False
    form: str = CASH
    scrip_ratio: Decimal | None = None  # new shares per share held
    price_before: Decimal | None = None
    issuer_rate: Decimal | None = None  # contract currency per unit of the dividend's
    clearing_rate: Decimal | None = None
    paid: Decimal | None = None  # where it differs from what was declared


@dataclass(frozen=True)
class Adjusted:
    ex_date: date
    r: Decimal
    extraordinary: Decimal | None = None  # for a dividend: the part adjusted for, in its price unit


@dataclass(frozen=True)
class Line:
    dividend: Dividend
    counted: Decimal | None  # None while an input is missing
    reasons: tuple[str, ...]


def period(final_settlement_day: date, calendar: Calendar, contract: str = "") -> tuple[date, date]:
    """The first and the last day on which a dividend counts for this contract."""
    year = final_settlement_day.year
    if contract:  # a December contract may settle in January
        year = min(year, int(contract[:4]))
    first = third_friday(year - 1, 12)
    if calendar.is_open(first):  # then that Friday still belonged to the contract before
        first += timedelta(1)
    return first, final_settlement_day


def count_dividends(
    dividends: Iterable[Dividend],
    adjustments: Sequence[Adjusted],
    first: date,
    last: date,
    currency: str,
    unit: str = CURRENCY,
) -> list[Line]:
    """What is counted is in the contract's price `unit`, as are the amounts that were adjusted for."""
    quotation = Quotation(currency, unit)
    unspent = {each.ex_date: each.extraordinary for each in adjustments if each.extraordinary is not None}
    lines = []
    # The amount adjusted for on a day is taken off that day's special dividend first, then the ordinary.
    for dividend in sorted(dividends, key=lambda each: (each.ex_date, not each.special)):
        if not first <= dividend.ex_date <= last:
            lines.append(Line(dividend, Decimal(0), (_("Goes ex outside the period."),)))
        elif dividend.special and dividend.ex_date not in unspent:
            lines.append(Line(dividend, Decimal(0), (_("Not an ordinary dividend."),)))
        else:
            amount, reasons = _value(dividend, currency)
            if amount and unit == HUNDREDTHS:
                amount = amount.scaleb(2)
                reasons.append(_("Counted in %(unit)s.") % {"unit": quotation.words})
            if amount is not None and (part := min(amount, unspent.get(dividend.ex_date, Decimal(0)))):
                unspent[dividend.ex_date] -= part
                amount -= part
                reasons.append(
                    _("%(part)s left out: the contracts were adjusted for it.") % {"part": f"{part:f}"}
                )
            for later in adjustments:
                if amount and dividend.ex_date < later.ex_date <= last and later.r != 1:
                    amount *= later.r
                    reasons.append(
                        _("Multiplied by R = %(r)s of %(day)s.") % {"r": f"{later.r:f}", "day": later.ex_date}
                    )
            lines.append(
                Line(dividend, amount, tuple(reasons) or (_("Ordinary, and ex within the period."),))
            )
    return lines


def final_settlement_price(lines: Sequence[Line]) -> Decimal | None:
    """None while a dividend cannot be valued: it is never guessed."""
    if any(line.counted is None for line in lines):
        return None
    return sum((line.counted for line in lines if line.counted), Decimal(0))


def _value(dividend: Dividend, currency: str) -> tuple[Decimal | None, list[str]]:
    amount, reasons = dividend.amount, []
    if dividend.form == CHOICE:
        reasons.append(_("Holders could choose, so the cash counts."))
    elif dividend.form == SCRIP and amount is not None:
        reasons.append(_("Scrip, at the issuer's figure."))
    elif dividend.form == SCRIP and dividend.scrip_ratio and dividend.price_before:
        # The new shares dilute the price that they are valued at.
        amount = dividend.price_before * dividend.scrip_ratio / (1 + dividend.scrip_ratio)
        reasons.append(_("Scrip, valued from the price before the ex-day."))
    if dividend.paid is not None:
        amount = dividend.paid
        reasons.append(_("Corrected to what was paid."))
    if amount is None:
        return None, [_("Cannot be valued: its amount is missing.")]
    if dividend.currency != currency:
        if (rate := dividend.issuer_rate or dividend.clearing_rate) is None:
            return None, [_("Cannot be valued: its exchange rate is missing.")]
        amount *= rate
        if dividend.issuer_rate:
            reasons.append(_("Converted at the issuer's rate."))
        else:
            reasons.append(_("Converted at the clearing house's rate."))
    return amount, reasons
