"""An amount with its currency: "$0.01", "0,01 €", "EUR 25". The currency is checked, never converted."""

import re
from decimal import Decimal
from functools import cache
from typing import Self

from babel import Locale

_FIGURE = r"(?P<figure>[-+−]?[\d.,/'’\s]*\d)"
_AT_HOME = {
    "₺": {"TRY"},
    "₽": {"RUB"},
    "zł": {"PLN"},
    "Kč": {"CZK"},
    "Ft": {"HUF"},
    "Fr": {"CHF"},
    "SFr": {"CHF"},
    "kr": {"DKK", "ISK", "NOK", "SEK"},
}
_SIGN = rf"(?P<sign>[A-Z]{{0,2}}[$£¥]|[€₹₩₪]|[A-Z]{{3}}|{'|'.join(_AT_HOME)})(?:(?<=r)\.)?"
_AMOUNTS = (
    re.compile(rf"(?P<minus>[-−]?){_SIGN}\s*{_FIGURE}"),
    # Letters that touch the end of a figure are a slip: "1OOO".
    re.compile(rf"(?P<minus>){_FIGURE}(?:\s+|(?![A-Z]{{3}})){_SIGN}"),
)
_ALSO = {"US$": "USD", "C$": "CAD", "AU$": "AUD", "S$": "SGD", "JP¥": "JPY"}


class SignedFigure(Decimal):
    """A spreadsheet's figure, and the currency or per cent sign that its format shows it with."""

    sign: str

    def __new__(cls, figure: Decimal | str, sign: str = "") -> Self:
        signed = super().__new__(cls, figure)
        signed.sign = sign
        return signed


@cache
def sign_in_format(number_format: str) -> str:
    """That of an Excel format such as `"$"0.00`, `0.00 [$€-407]` or `0.0%`."""
    shown = re.sub(r"[_*].", "", number_format.split(";")[0])  # these only leave room
    if "%" in re.sub(r'"[^"]*"|\\.', "", shown):
        return "%"
    shown = re.sub(r"\[(?:\$([^]-]*))?[^]]*]", r"\1", shown)
    sign = re.sub(r'[\\"#0?,.()\s]', "", shown)
    return sign if currencies_of(sign) else ""


def figure_and_sign(cell: str) -> tuple[str, str]:
    """The cell itself and no sign, unless it has both."""
    for pattern in _AMOUNTS:
        if (found := pattern.fullmatch(cell.strip())) and currencies_of(found["sign"]):
            return found["minus"] + found["figure"].strip(), found["sign"]
    return cell, ""


@cache
def currencies_of(sign: str) -> frozenset[str]:
    """Those that the sign may stand for: "$" for any dollar or peso."""
    english = Locale("en")
    found = {_ALSO[sign]} if sign in _ALSO else set()
    for code, name in english.currencies.items():
        in_words = {"$": "Dollar|Peso", "£": "Pound", "¥": "Yen|Yuan"}.get(sign)
        if sign in (code, english.currency_symbols.get(code)) or (in_words and re.search(in_words, name)):
            found.add(code)
    return frozenset(found | _AT_HOME.get(sign, set()))
