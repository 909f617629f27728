"""A tick written as lists and annexes show it: "0.5 pence", "EUR 0.01", "$0.01"."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from amendments.imports.tables.columns import in_every_language
from amendments.imports.tables.money import currencies_of, figure_and_sign
from products.attributes import Values
from products.contracts.prices import quotation_of
from products.rules.prices import CURRENCY, unit_named
from products.snapshot import Snapshot

_FIGURE = r"(?P<figure>[\d.,/]*\d)"
# Letters that touch the figure are no unit: "0.0O" is a slip, and "5E-07" a figure.
_WITH_UNIT = (
    re.compile(rf"{_FIGURE}(?:\s+|(?=[%¢]|p$))(?P<unit>(?:[%¢]|[^\W\d]).*)"),
    re.compile(rf"(?P<unit>[A-Z]{{2}}[A-Zp])\s+{_FIGURE}"),
)


def figure_and_unit(cell: str) -> tuple[str, str]:
    """The cell itself and no unit, unless it has both."""
    amount, *per = re.split(r" (?=(?:per|pro|je) )", " ".join(cell.split()), maxsplit=1)
    figure, sign = figure_and_sign(amount)
    if sign:
        return figure, " ".join([sign, *per])
    for pattern in _WITH_UNIT:
        if found := pattern.fullmatch(cell.strip()):
            return found["figure"], " ".join(found["unit"].split())
    return cell, ""


def wrong_unit(snapshot: Snapshot, product: Values, unit: str) -> str:
    """Why the product's tick cannot be in this unit; empty if it is. Nothing is converted."""
    if not unit:
        return ""

    def spellings() -> list[str]:
        quotation = quotation_of(snapshot, product)
        return [quotation.words, replace(quotation, per="").words]

    quotation = quotation_of(snapshot, product)
    known = {words.casefold() for each in in_every_language(spellings) for words in each}
    if quotation.unit != CURRENCY:  # "cents per bushel" for "USD cents per bushel"
        known |= {words.removeprefix(f"{quotation.currency.casefold()} ") for words in known}
    named = unit_named(unit.replace("¢", "cents"))
    sign, *rest = unit.split()
    in_words = " ".join([quotation.currency, *rest]) if quotation.currency in currencies_of(sign) else unit
    if named == quotation.unit if named else in_words.casefold() in known:
        return ""
    message = _(
        "This product is quoted in %(unit)s, not in “%(typed)s”. "
        "Give the tick in that unit, or change the price unit."
    )
    return message % {"unit": quotation.words, "typed": unit}
