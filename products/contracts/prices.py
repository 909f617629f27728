"""How a product is quoted, and what its tick is worth."""

from decimal import Decimal

from django.utils.formats import get_format

from products.attributes import Values
from products.declarations import GROUP
from products.languages import text_in
from products.rules.prices import CURRENCY, Quotation
from products.snapshot import Snapshot


def quotation_of(snapshot: Snapshot, product: Values) -> Quotation:
    """The product's own unit, else its group's, else its currency."""
    group = snapshot.records(GROUP).get(product["group"], {})
    return Quotation(
        product["currency"],
        product["price_unit"] or group.get("price_unit") or CURRENCY,
        text_in(product, "price_per") or text_in(group, "price_per"),
    )


def quoted(price: str, currency: str, unit: str) -> str:
    """A price with its unit and the reader's decimal sign."""
    return Quotation(currency, unit).price(price.replace(".", get_format("DECIMAL_SEPARATOR")))


def point_value_of(product: Values, quotation: Quotation) -> Decimal:
    """A value per point is money already. A contract size becomes money by the unit."""
    if product["point_value"]:
        return Decimal(product["point_value"])
    return quotation.point_value(Decimal(product["contract_size"] or 0))
