"""An amount with its currency: "$0.01", "0,01 €", "EUR 25". The currency is checked, never converted."""

import re
from functools import cache

from babel import Locale

_FIGURE = r"(?P<figure>[-+−]?[\d.,/'’\s]*\d)"
_SIGN = r"(?P<sign>[A-Z]{0,2}[$£¥]|[€₹₩₺₽₪]|[A-Z]{3})"
_AMOUNTS = (
    re.compile(rf"(?P<minus>[-−]?){_SIGN}\s*{_FIGURE}"),
    # Letters that touch the end of a figure are a slip: "1OOO".
    re.compile(rf"(?P<minus>){_FIGURE}(?:\s+|(?![A-Z]{{3}})){_SIGN}"),
)
_ALSO = {"US$": "USD", "C$": "CAD", "AU$": "AUD", "S$": "SGD", "JP¥": "JPY"}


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
    return frozenset(found | {"₺": {"TRY"}, "₽": {"RUB"}}.get(sign, set()))
