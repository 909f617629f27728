"""Finding the header row, and which column holds which field."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from django import forms
from django.conf import settings
from django.utils import translation

from amendments.imports.tables.grid import Line
from products.folding import folded

_HEADER_WITHIN = 50
# Headings recognised besides a field's name and its translated labels. Earlier ones win over later ones.
_SYNONYMS = {
    "product_id": "produkt id, produktkennung, produktkürzel, product code, symbol, ticker, id",
    "name": "product name, produktname, bezeichnung, issuer, company, unternehmen, "
    "member name, firma, product, produkt",
    "family": "product type, produkttyp, produktfamilie",
    "group": "gruppenkennung, gruppen id, gruppe",
    "groups": "group id, group, gruppenkennung, gruppen",
    "products": "product id, produkt id",
    "code": "group id, gruppenkennung, underlying, basiswert, product id, produkt id",
    "market": "cash market, maßgeblicher kassamarkt, kassamarkt",
    "cash_market": "kassamarkt id, kassamarkt, market, mic",
    "cash_markets": "id of cash market, cash market id, kassamarkt id",
    "contract_size": "kontraktgröße, size, größe",
    "tick": "min price change, tick size, minimale preisveränderung, mindestpreisänderung, tickgröße",
    "currency": "währung, ccy",
    "max_term": "maximum term, contract months, maximale laufzeit, maximale laufzeit monate, laufzeit",
    "expiry_rule": "rule, regel, last trading day rule, last trade date, verfallsregel",
    "final_settlement_rule": "final settlement, schlussabrechnung",
    "first_notice_rule": "first notice",
    "pre_trading": "pre trading period, pre trading periode",
    "continuous": "continuous trade, fortlaufender handel",
    "post_trading": "post trading full period, post trading period, post trading full periode",
    "otc": "otc block trading",
    "trading_until": "last trading day trade until, trading until, trade until, handel bis",
    "exercise_until": "exercise until, execution until, ausübung bis",
    "date": "datum",
    "day": "datum",
    "price": "settlement price, closing price, close, abrechnungspreis, schlusskurs, kurs",
    "month": "expiry, verfall, verfallmonat",
    "ex_date": "ex day, ex tag, ex datum",
    "amount": "dividend, dividende, betrag, gross",
    "email": "e mail, mail",
}
_NAMES_THE_SHARE = re.compile(r"(futures|options?|optionen)(contracts|kontrakte)?(on|auf)")


def normal(heading: Any) -> str:
    return re.sub(r"(?<=[aou])e|[^a-z0-9]", "", folded(str(heading)))  # "Waehrung" is "Währung"


def in_every_language(read: Callable[[], Any]) -> list[Any]:
    found = []
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            found.append(read())
    return found


class Headings:
    def __init__(self, fields_now: Callable[[], Mapping[str, forms.Field]]) -> None:
        labelled = in_every_language(lambda: {name: str(field.label) for name, field in fields_now().items()})
        self.ranked: dict[str, list[tuple[int, str]]] = {}
        for name in labelled[0]:
            base = name.removesuffix(f"_{settings.PORTAL_LANGUAGES[0]}")
            labels = [each[name] for each in labelled]
            loose = [base, *(label.partition(" (")[0] for label in labels)] if base != name else []
            for rank, heading in enumerate([name, *labels, *loose, *_SYNONYMS.get(base, "").split(", ")]):
                if heading:
                    self.ranked.setdefault(normal(heading), []).append((rank, name))
        self.has_name = "name" in labelled[0]

    def mapping(self, cells: list[Any]) -> list[str]:
        """The field that each column holds, or "". If two columns fit a field, the better heading wins."""
        claims = []
        for index, heading in enumerate(map(normal, cells)):
            claims += [(rank, index, name) for rank, name in self.ranked.get(heading, ())]
            if self.has_name and _NAMES_THE_SHARE.match(heading):
                claims.append((99, index, "name"))
        found = [""] * len(cells)
        for _rank, index, name in sorted(claims):
            if not found[index] and name not in found:
                found[index] = name
        return found

    def header(self, lines: list[Line]) -> Line | None:
        def matches(line: Line) -> int:
            return sum(map(bool, self.mapping(line.cells)))

        best = max(lines[:_HEADER_WITHIN], key=matches, default=None)
        return best if best and matches(best) >= 2 else None
