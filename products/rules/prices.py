"""What a price is counted in, and what that makes it worth."""

import re
from dataclasses import dataclass
from decimal import Decimal

from products.rules.words import _

CURRENCY, HUNDREDTHS, POINTS, PERCENT = "currency", "hundredths", "points", "percent"
_NAMES = {
    CURRENCY: "currency, währung",
    HUNDREDTHS: "hundredths, hundredth, pence, penny, p, gbx, cents, cent, us cents, usx, euro cents, rappen",
    POINTS: "points, point, index points, index point, pts, punkte, indexpunkte",
    PERCENT: "percent, per cent, %, percent of par, per cent of par, % of par, prozent",
}


def unit_named(typed: str) -> str:
    """Empty if it names none."""
    if typed == "GBp":  # the market's sign for pence; "GBP" is pounds
        return HUNDREDTHS
    name = re.sub(r"[\s_]+", " ", typed).strip().lower()
    return next((unit for unit, names in _NAMES.items() if name in names.split(", ")), "")


@dataclass(frozen=True)
class Quotation:
    currency: str
    unit: str = CURRENCY
    per: str = ""  # "barrel"

    @property
    def is_plain(self) -> bool:
        return self.unit == CURRENCY and not self.per

    @property
    def per_currency(self) -> int:
        """The price that is worth one of the currency on each share, barrel or unit of par."""
        return 100 if self.unit in (HUNDREDTHS, PERCENT) else 1

    @property
    def words(self) -> str:
        """What follows a price: "pence", "USD per barrel"."""
        names = {POINTS: _("index points"), PERCENT: _("per cent of par"), HUNDREDTHS: self._hundredths()}
        name = names.get(self.unit, self.currency)
        return _("%(unit)s per %(quantity)s") % {"unit": name, "quantity": self.per} if self.per else name

    def price(self, figure: str) -> str:
        """Money has its currency first, as everywhere: "EUR 0.01", but "0.01 pence"."""
        return f"{self.currency} {figure}" if self.is_plain else f"{figure} {self.words}"

    def point_value(self, contract_size: Decimal) -> Decimal:
        """What a contract gains, in the currency, when its price rises by 1."""
        return contract_size / self.per_currency

    def _hundredths(self) -> str:
        return _("pence") if self.currency == "GBP" else _("%(currency)s cents") % {"currency": self.currency}
