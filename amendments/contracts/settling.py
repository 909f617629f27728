"""Freezing a dividend future's final settlement price, and restating it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, override

from amendments import locks
from amendments.contracts.expired import DividendContract, expired_contracts
from amendments.contracts.models import FinalSettlement, ListedContract
from amendments.contracts.valuation import Valuation, value
from amendments.errors import Overtaken, Refusal
from amendments.log import describe
from amendments.market_data.forms import DividendForm, EntryForm
from amendments.market_data.models import Dividend
from amendments.market_data.warnings import WARNINGS
from amendments.roles import Role, require
from amendments.sealed_rows import SEALED, log_sealed
from products import clock
from products.declarations import PRODUCT
from products.models import Product

describe(
    {
        "settlement.frozen": gettext_lazy("Froze a final settlement price"),
        "settlement.restated": gettext_lazy("Restated a final settlement price"),
        "settlement.alarm": gettext_lazy("Alarm: a final settlement price is open"),
    }
)
SEALED.append(FinalSettlement)


class PriceOpen(Refusal):
    """The register gives no price yet, and none is guessed."""


def contracts_to_freeze() -> list[DividendContract]:
    """Of a contract that expired before the portal kept its register, no dividend does not mean zero."""
    expired = expired_contracts()
    if not expired:
        return []
    frozen = set(FinalSettlement.objects.values_list("product", "month"))
    watched = set(ListedContract.objects.filter(product__in=expired).values_list("product", "month"))
    futures = Product.objects.filter(key__in=expired)
    shares, ex_dates = defaultdict(set), defaultdict(list)
    for key, share in futures.values_list("key", "underlying"):
        shares[key].add(share)
    on_file = Dividend.objects.filter(underlying__in=futures.values("underlying"))
    for share, ex_date in on_file.values_list("underlying", "ex_date"):
        ex_dates[share].append(ex_date)
    found = []
    for key, contracts in expired.items():
        for month, contract in contracts.items():
            if (key, month) in frozen or contract.ended_before_its_year:
                continue
            first, last = contract.period
            has_dividend = any(first <= day <= last for share in shares[key] for day in ex_dates[share])
            if has_dividend or (key, month) in watched or last == clock.today():
                found.append(contract)
    return found


@transaction.atomic
def freeze(contract: DividendContract) -> FinalSettlement:
    """Raises `PriceOpen`. A price that is frozen already stays."""
    locks.hold("market data")
    if frozen := price_in_force(contract.key, contract.expiry.month):
        return frozen
    return _record(None, "settlement.frozen", _closed(contract))


@transaction.atomic
def restate(user: User, key: str, month: str, price: str, reason: str) -> FinalSettlement:
    """Puts what the register now gives in the place of the frozen price. `price` is what the approver saw."""
    require(user, Role.APPROVER)
    locks.hold("market data")
    frozen, contract = price_in_force(key, month), expired_contracts().get(key, {}).get(month)
    if not (frozen and contract):
        raise Refusal(_("This contract has no frozen price to restate."))
    if not reason.strip():
        raise ValidationError({"reason": _("This field is required.")})
    valuation = _closed(contract)
    if not differs(frozen, valuation):
        raise Refusal(_("The register gives the price that is in force. There is nothing to restate."))
    if valuation.price != price:
        message = _(
            "The register has changed meanwhile, and now gives %(price)s. Check it, and restate again."
        )
        raise Overtaken(message % {"price": valuation.price})
    if changed_its_dividends(user, frozen):
        raise Refusal(_("You changed a dividend of this period. Another approver must restate the price."))
    return _record(user, "settlement.restated", valuation, frozen, reason.strip())


def price_in_force(key: str, month: str) -> FinalSettlement | None:
    return FinalSettlement.objects.filter(product=key, month=month).last()


def differs(frozen: FinalSettlement, valuation: Valuation) -> bool:
    return not valuation.price or Decimal(valuation.price) != Decimal(frozen.price)


def changed_its_dividends(user: User, frozen: FinalSettlement) -> bool:
    since = Dividend.history.filter(history_id__gt=frozen.dividends_seen, history_user=user)
    return bool(
        since.filter(underlying__in=frozen.shares, ex_date__range=(frozen.first_day, frozen.day)).exists()
    )


def settled_by(dividends: Iterable[Mapping[str, Any]]) -> Iterator[str]:
    """A sentence for each frozen price in whose period one of these dividends goes ex."""
    ex_dates = defaultdict(list)
    for dividend in dividends:
        ex_dates[dividend["underlying"]].append(dividend["ex_date"])
    in_force = {(each.product, each.month): each for each in FinalSettlement.objects.defer("working")}
    message = _("%(contract)s is settled at %(price)s. That price stays unless an approver restates it.")
    for each in in_force.values():
        if any(each.first_day <= day <= each.day for share in each.shares for day in ex_dates[share]):
            yield message % {"contract": each, "price": each.quoted}


def _settled_periods(form: type[EntryForm], rows: Iterable[Mapping[str, Any]]) -> Iterable[str]:
    return settled_by(rows) if form is DividendForm else ()


WARNINGS.append(_settled_periods)


def _closed(contract: DividendContract) -> Valuation:
    valuation = value(contract)
    if valuation.why_open:
        raise PriceOpen(valuation.why_open)
    return valuation


def _record(
    user: User | None,
    action: str,
    valuation: Valuation,
    replaces: FinalSettlement | None = None,
    reason: str = "",
) -> FinalSettlement:
    contract = valuation.contract
    with override("en"):  # the record reads the same whoever made it
        working = value(contract).working
    row = FinalSettlement.objects.create(
        product=contract.key,
        month=contract.expiry.month,
        restatement=replaces.restatement + 1 if replaces else 0,
        first_day=contract.first_day,
        day=contract.expiry.final_settlement_day,
        shares=valuation.shares,
        currency=contract.product["currency"],
        price_unit=valuation.unit,
        price=valuation.price,
        working=working,
        dividends_seen=Dividend.history.aggregate(last=Max("history_id"))["last"] or 0,
        reason=reason,
        by=user,
    )
    change = {"price": [replaces and replaces.price, row.price]}
    log_sealed(
        user, action, str(row), row, kind_name=PRODUCT.name, key=row.product, fields=change, reason=reason
    )
    return row
