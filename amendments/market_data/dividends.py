"""The register's dividends, as a dividend future counts them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields
from decimal import Decimal

from amendments.market_data.adjustments import Adjustment
from amendments.market_data.models import Dividend
from products.attributes import Values, plain
from products.declarations import FAMILY, PRODUCT
from products.models import Product
from products.rules import dividends as rules
from products.rules.calendar import Calendar
from products.rules.expiries import Expiry
from products.rules.prices import CURRENCY
from products.versions import Held, all_versions


def counted_dividends(
    key: str,
    product: Values,
    expiry: Expiry,
    calendar: Calendar,
    adjustments: Iterable[Adjustment] | None = None,
    unit: str = CURRENCY,
) -> list[rules.Line]:
    """Those of the contract's period, and of the weeks around it, to show why they are left out."""
    first, last = rules.period(expiry.final_settlement_day, calendar, expiry.month)
    near = Dividend.objects.filter(ex_date__gte=first.replace(month=11, day=1), ex_date__year__lte=last.year)
    # After a share exchange, the former share's dividends count up to that day and the new one's from it.
    versions = list(
        Product.objects.filter(key=key).order_by("valid_from").values_list("valid_from", "underlying")
    )
    shares = {share for _, share in versions} | {product["underlying"]}

    def is_ours(dividend: Dividend) -> bool:
        then = [share for since, share in versions if since <= dividend.ex_date] or [versions[0][1]]
        return bool(dividend.underlying == then[-1])

    if adjustments is None:
        adjustments = Adjustment.objects.filter(product=key)
    adjusted = []
    for each in adjustments:
        if first <= each.ex_date <= last:
            extraordinary = Decimal(each.extraordinary) if each.extraordinary else None
            adjusted.append(rules.Adjusted(each.ex_date, Decimal(each.r), extraordinary))
    dividends = [_plain(each) for each in near.filter(underlying__in=shares) if is_ours(each)]
    return rules.count_dividends(dividends, adjusted, first, last, product["currency"], unit)


def with_their_futures(dividends: list[Dividend]) -> list[tuple[Dividend, list[Held]]]:
    """Each with the dividend futures that were on its share on its ex-date."""
    families = {each.key for each in all_versions(FAMILY).values() if each.values["on_dividends"]}
    futures = defaultdict(list)
    for version in all_versions(PRODUCT).values():
        if version.values["family"] in families:
            futures[version.values["underlying"]].append(version)
    return [
        (each, [one for one in futures[each.underlying] if one.covers(each.ex_date)]) for each in dividends
    ]


def _plain(dividend: Dividend) -> rules.Dividend:
    values = {each.name: getattr(dividend, each.name) for each in fields(rules.Dividend)}
    trimmed = {name: Decimal(plain(value)) for name, value in values.items() if isinstance(value, Decimal)}
    return rules.Dividend(**values | trimmed)
