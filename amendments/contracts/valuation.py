"""The final settlement price that the dividend register gives now."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from amendments.contracts.expired import DividendContract
from amendments.contracts.listing import misdated_dividends, misdating
from amendments.market_data.dividends import counted_dividends
from amendments.models import Job
from products import clock
from products.attributes import plain
from products.contracts.calendars import Calendars
from products.contracts.parameters import adjustment_rules
from products.contracts.prices import quotation_of, quoted
from products.inputs import EARLIEST, LATEST
from products.models import Product
from products.rules.adjustments import Rules
from products.rules.dividends import Line, final_settlement_price
from products.rules.figures import RuleError, rounded
from products.rules.prices import CURRENCY
from products.snapshot import Snapshot


@dataclass(frozen=True)
class Valuation:
    contract: DividendContract
    shares: list[str]
    lines: list[tuple[Line, Decimal | None]]  # each with what it counts, rounded
    price: str  # empty while it is open
    why_open: str
    unit: str = CURRENCY

    @property
    def quoted(self) -> str:
        return quoted(self.price, self.contract.product["currency"], self.unit)

    @property
    def headline(self) -> str:
        """What stands in the place of an open price."""
        if any(line.counted is None for line, _counted in self.lines):
            return _("Open: a dividend cannot be valued")
        return _("Open")

    @property
    def working(self) -> list[dict[str, Any]]:
        """As JSON, to be kept with a frozen price."""
        first, last = self.contract.period
        return [
            {
                "ex_date": plain(line.dividend.ex_date),
                "currency": line.dividend.currency,
                "amount": plain(line.dividend.amount),
                "counted": f"{counted:f}",
                "why": " ".join(line.reasons),
            }
            for line, counted in self.lines
            if first <= line.dividend.ex_date <= last
        ]


def value(contract: DividendContract) -> Valuation:
    snapshot, product = Snapshot(contract.ruled_on), contract.product
    decimals = (adjustment_rules(snapshot, product) or (Rules(), ""))[0].price_decimals
    shares = _shares(contract)
    unit, calendar = quotation_of(snapshot, product).unit, Calendars(snapshot).of(product)
    lines = counted_dividends(contract.key, product, contract.expiry, calendar, unit=unit)
    try:
        shown = [(line, None if line.counted is None else rounded(line.counted, decimals)) for line in lines]
        why_open, price = _why_open(contract, shares, lines), final_settlement_price(lines)
        text = "" if why_open or price is None else f"{rounded(price, decimals):f}"
    except RuleError as error:
        return Valuation(contract, shares, [(line, None) for line in lines], "", str(error), unit)
    return Valuation(contract, shares, shown, text, why_open, unit)


def _shares(contract: DividendContract) -> list[str]:
    """More than one after a share exchange."""
    first, last = contract.period
    versions = Product.objects.filter(key=contract.key, valid_from__lte=last).exclude(valid_to__lte=first)
    return sorted({contract.product["underlying"], *versions.values_list("underlying", flat=True)})


def _why_open(contract: DividendContract, shares: list[str], lines: list[Line]) -> str:
    if contract.ended_before_its_year:
        return _("The contract was ended before its year. The rules give no price for that.")
    for line in lines:
        if line.counted is None:
            message = _("The dividend that goes ex on %(day)s needs completing under Dividends.")
            return " ".join([message % {"day": line.dividend.ex_date}, *line.reasons])
    # Its year was mistyped, so it may belong to any period.
    lost = misdated_dividends().filter(underlying__in=shares).exclude(ex_date__range=(EARLIEST, LATEST))
    if dividend := lost.first():
        return misdating(dividend)
    first, last = contract.period
    adjusting = Job.objects.filter(task="adjust", due__range=(clock.moment(first), clock.moment(last)))
    for job in adjusting.filter(due__lte=clock.now()).exclude(
        state__in=[Job.State.DONE, Job.State.CANCELLED]
    ):
        if job.arguments["shares"][0] in shares:
            return _("An adjustment of this period has not been applied yet: %(action)s.") % {
                "action": job.subject
            }
    return ""
