"""A regular dividend that is entered after the distribution with which it goes ex was approved."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from amendments.corporate_actions.corrections import Announced, announced
from amendments.corporate_actions.inputs import DISTRIBUTIONS, products_on
from amendments.market_data.forms import DividendForm, EntryForm
from amendments.market_data.warnings import Rows
from products.contracts.prices import quotation_of
from products.snapshot import Snapshot


def _per_currency(action: Announced) -> int:
    """The terms are in the unit of the share's products, and the register in the currency."""
    eve = Snapshot(action.amendment.effective).day_before()
    products = products_on(action.terms["underlying"], eve).values()
    return max((quotation_of(eve, product).per_currency for product in products), default=1)


def unlike_the_terms(form: type[EntryForm], rows: Rows) -> Iterator[str]:
    if form is not DividendForm:
        return
    amounts = {}
    for row in rows:
        if row.get("amount") and not row.get("special"):
            amounts[row["underlying"], row["ex_date"]] = row["amount"]
    for action in announced(new__type__in=DISTRIBUTIONS):
        amount = amounts.get((action.terms["underlying"], action.amendment.effective))
        given = action.terms["regular"] or "0"
        if amount and amount * _per_currency(action) != Decimal(given) and not action.replaced_by():
            message = _(
                "“%(action)s” (%(reference)s) goes ex on the same day, and reckons with a regular dividend "
                "of %(given)s. If that is wrong, choose Correct on the corporate action."
            )
            yield message % {"action": action.title, "reference": action.amendment.reference, "given": given}
