"""The contracts listed on a day, with what corporate actions and dividends have done to them."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Count, Max, Q, QuerySet
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from amendments.market_data.adjustments import Adjustment
from amendments.market_data.models import Dividend
from products.attributes import Values, plain
from products.contracts.changeovers import changeovers
from products.contracts.dating import barring_share
from products.contracts.earlier_terms import earlier_terms
from products.contracts.hours import Timetable, last_day_close
from products.contracts.listing import Adjustments, Contract, Listed, list_contracts
from products.declarations import PRODUCT
from products.inputs import EARLIEST, LATEST
from products.models import Product
from products.rules.hours import Hours
from products.snapshot import Snapshot


def contracts_on(
    snapshot: Snapshot,
    keys: Collection[str] | None = None,
    *,
    adjustments: Iterable[Adjustment] | None = None,
    ending_before: date = date.max,
) -> Listed:
    """By product key: of all products, or of those among `keys` that are in force.

    On the day of a change this includes the contracts that it has cut short, whose last trading day is past.
    """
    products = snapshot.among(PRODUCT, keys)
    if adjustments is None:
        adjustments = Adjustment.objects.filter(ex_date__lte=snapshot.on).defer("steps")
        adjustments = adjustments if keys is None else adjustments.filter(product__in=keys)
    earlier, changed = earlier_terms(snapshot.on, keys), changeovers(snapshot, products)
    shares = {each["underlying"] for each in products.values() if each["dividend_bars_exercise"]}
    shares |= {each.former.barring_share for changes in changed.values() for each in changes}
    payouts, unusable = _payouts(shares - {""})
    troubles = {}
    if unusable:
        for key, product in products.items():
            if cause := unusable.get(barring_share(product)):
                troubles[key] = cause
        products = {key: product for key, product in products.items() if key not in troubles}
    adjusted = _adjusted(adjustments, snapshot.on)
    listed = list_contracts(snapshot, products, earlier, adjusted, payouts, ending_before, changed)
    listed.troubles |= troubles
    return listed


def market_state() -> Hashable:
    """Changes with all that contracts depend on besides the rulebook. For the key of a cache."""
    adjustments = Adjustment.objects.aggregate(Count("pk"), Max("pk"))
    dividends = Dividend.history.aggregate(Max("history_id"), Max("history_date"))
    return get_language(), *adjustments.values(), *dividends.values()


def misdated_dividends() -> QuerySet[Dividend]:
    """Release 0.1.0 took any date."""
    wrong = (
        Q(ex_date__lt=EARLIEST) | Q(ex_date__gt=LATEST) | Q(pay_date__lt=EARLIEST) | Q(pay_date__gt=LATEST)
    )
    return Dividend.objects.filter(wrong)


def misdating(dividend: Dividend) -> str:
    if EARLIEST <= dividend.ex_date <= LATEST:
        message = _(
            "The dividend of %(underlying)s that goes ex on %(ex_date)s is paid on %(pay_date)s, "
            "outside 1970 to 2199. Correct it under Dividends."
        )
    else:
        message = _(
            "A dividend of %(underlying)s goes ex on %(ex_date)s, outside 1970 to 2199. "
            "Remove it under Dividends, and enter it again."
        )
    return message % vars(dividend)


def described(contract: Contract, product: Values, hours: Hours | None) -> dict[str, Any]:
    """As commands, files and the API give it."""
    expiry = contract.expiry
    days = {name: plain(value) for name, value in vars(expiry).items()}
    # These come last, so that a file's earlier columns keep their places.
    added = {name: days.pop(name) for name in ("first_notice_day", "holidays_missing")}
    return days | {
        "close": last_day_close(product, hours, expiry.month),
        "contract_size": plain(contract.size),
        "version": contract.version,
        **added,
    }


def described_with_its_end(contract: Contract, timetable: Timetable) -> dict[str, Any]:
    """`described`, heeding an early close, and with the moment at which trading ends."""
    month, day = contract.expiry.month, contract.expiry.last_trading_day
    ends = timetable.trading_ends(month, day)
    return described(contract, timetable.product, timetable.hours) | {
        "close": timetable.close(month, day),
        "time_zone": timetable.zone,
        "trading_ends": ends and ends.isoformat(),
    }


def _adjusted(adjustments: Iterable[Adjustment], day: date) -> dict[str, Adjustments]:
    found: dict[str, Adjustments] = defaultdict(Adjustments)
    for adjustment in adjustments:
        if adjustment.last_day and _listed_anew(adjustment, day):
            found.pop(adjustment.product, None)
            continue
        product = found[adjustment.product]
        product.last_day = adjustment.last_day or product.last_day
        for row in adjustment.contracts:
            product.contracts[row["month"]] = row["size"][1] and Decimal(row["size"][1]), row["version"][1]
    return found


def _listed_anew(ending: Adjustment, day: date) -> bool:
    """A product ID may return after its delisting, and then starts afresh."""
    versions = Product.objects.filter(key=ending.product)
    starts = versions.filter(valid_from__gt=ending.ex_date, valid_from__lte=day)
    return starts.exclude(valid_from__in=versions.exclude(valid_to=None).values("valid_to")).exists()


def _payouts(shares: set[str]) -> tuple[dict[str, frozenset[date]], dict[str, str]]:
    """Each share's payout days; and why, for a share whose payout days cannot be known."""
    dividends = Dividend.objects.filter(underlying__in=shares).exclude(pay_date=None)
    days, unusable = defaultdict(set), {}
    for pk, share, day in dividends.values_list("pk", "underlying", "pay_date"):
        if day and EARLIEST <= day <= LATEST:
            days[share].add(day)
        elif share not in unusable:
            unusable[share] = misdating(dividends.get(pk=pk))
    return {share: frozenset(each) for share, each in days.items()}, unusable
