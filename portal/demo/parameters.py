"""The parameters that the first rulebook and the five amendments set."""

from collections.abc import Callable
from datetime import date

from amendments.late_delivery.declarations import BUY_IN, LIMITS, PENALTY
from portal.demo.drafting import Draft, rows_of
from products.declarations import ADJUSTMENT_RULES, STRIKE_BAND, STRIKE_RULES
from products.rules.adjustments import Regime

_ITALIAN = "dividend-futures:IT21"
_DAX = (
    "ADS ALV BAS BAY BEI BMW CBK DB1 DBK DCX DPW DTE EOA FME FRE3 HEN3 IFX LHA LIN MAN "
    "MEO MRK MUV2 RWE SAP SDF SIE SZG TKA VOW"
)


def _first_rulebook(draft: Draft) -> None:
    for family, number, low in (("etf-options", "2.5.8", None), ("stock-options", "2.6.7", "0.01")):
        draft.add(STRIKE_RULES, {"family": family, "low_strike": low, "stated_in": draft.provision(number)})
        shared = {"family": family, "stated_in": draft.provision("2.5.7")}
        draft.add(STRIKE_BAND, *(row | shared for row in rows_of("strike-bands")))
    futures = {"family": "share-futures", "stated_in": draft.provision("1.6.7")}
    options = {"family": "stock-options", "stated_in": draft.provision("2.6.10")}
    draft.add(
        ADJUSTMENT_RULES, futures, options, futures | {"group": "RU01", "regime": Regime.VOLUME_WEIGHTED}
    )
    stated = {"stated_in": draft.provision("2.2", "clearing", "V")}
    draft.add(
        BUY_IN, {"auctions": "5 10 27", "premium": "100", "auction_fee": "10", "default_fee": "0.01"} | stated
    )
    draft.add(LIMITS, *(row | stated for row in rows_of("currency-limits")))


def _dividend_futures(draft: Draft) -> None:
    family = {"family": "dividend-futures", "stated_in": draft.provision("1.15.8")}
    italian = {"group": "IT21", "regime": Regime.EXCESS, "r_decimals": 6, "dividend_threshold": "10"}
    draft.add(ADJUSTMENT_RULES, family, family | italian | {"stated_in": draft.provision("1.15.9")})


def _penalties(draft: Draft) -> None:
    stated = {"stated_in": draft.provision("2.2", "clearing", "V")}
    draft.add(
        PENALTY,
        {"occasion": "dividend", "shares": _DAX, "tax_rate": "26.375"} | stated,
        {"occasion": "offer"} | stated,
    )
    for currency, threshold in (("EUR", "5000"), ("USD", "6500"), ("GBP", "4000"), ("CHF", "7000")):
        draft.change(LIMITS, currency, threshold=threshold)


def _issuer_decides(draft: Draft) -> None:
    draft.change(ADJUSTMENT_RULES, _ITALIAN, regime=Regime.ISSUER, dividend_threshold=None)


def _home_market_decides(draft: Draft) -> None:
    draft.change(ADJUSTMENT_RULES, "dividend-futures", takeover_threshold="50")
    draft.change(
        ADJUSTMENT_RULES,
        _ITALIAN,
        regime=Regime.MARKET,
        takeover_threshold="50",
        stated_in=draft.provision("1.15.8"),
    )


_BY_DATE: dict[date, Callable[[Draft], None]] = {
    date(2009, 1, 2): _first_rulebook,
    date(2010, 1, 11): _dividend_futures,
    date(2010, 5, 14): _penalties,
    date(2011, 1, 17): _issuer_decides,
    date(2011, 12, 19): _home_market_decides,
}


def draft_parameters(draft: Draft) -> None:
    if set_parameters := _BY_DATE.get(draft.amendment.effective):
        set_parameters(draft)
