"""What an action does to the products themselves: it may end them, or put them on another share."""

from collections.abc import Iterable
from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.corporate_actions.corrections import Announced, with_predecessors
from amendments.corporate_actions.inputs import Case
from amendments.errors import Refusal
from products.attributes import Values
from products.declarations import PRODUCT
from products.rules.adjustments import Outcome
from products.snapshot import Snapshot

SHARE = ("underlying", "name")


def product_changes(
    terms: Values, outcomes: Iterable[tuple[Case, Outcome]], replaced: list[Announced], on_ex_date: Snapshot
) -> dict[str, Values | None]:
    """By key, each product as it must be from the ex-date; None where it ends."""
    products: dict[str, Values | None] = {}
    for old in with_predecessors(replaced):  # the earliest comes last, and knows the product as it was
        if old.amendment.effective != on_ex_date.on:
            continue
        for key, was in _changed_by(old).items():
            products[key] = (on_ex_date.get(PRODUCT, key) or was) | {name: was[name] for name in SHARE}
    for case, outcome in outcomes:
        product = products.get(case.key) or on_ex_date.get(PRODUCT, case.key)
        if outcome == Outcome.END:
            products[case.key] = None
        elif outcome == Outcome.REPLACE and product:
            name = terms["other_name"] or product["name"]
            products[case.key] = product | {"underlying": terms["other"], "name": name}
    return products


def _changed_by(action: Announced) -> dict[str, Values]:
    """The products that it ended or moved to another share, as they were before."""
    found = {}
    share = action.terms["underlying"]
    for change in action.amendment.changes.filter(kind_name=PRODUCT.name, base__underlying=share):
        if change.new is None or change.new["underlying"] != share:
            found[change.key] = PRODUCT.complete(change.base)
    return found


def require_same_day(replaced: list[Announced], ex_date: date) -> None:
    """An amendment changes products from its own date only, so it cannot put them right for another."""
    for old in replaced:
        day = old.amendment.effective
        if day != ex_date and _changed_by(old):
            message = _(
                "“%(action)s” ended products or replaced their underlying on %(day)s, so it is corrected "
                "with that ex-date. For another date, rescind it first, and announce the action anew."
            )
            raise Refusal(message % {"action": old.title, "day": date_format(day)})
