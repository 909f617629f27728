"""Finding the header row, and which column holds which field."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from django import forms
from django.conf import settings
from django.utils import translation

from amendments.imports.tables.grid import Line
from products.folding import folded
from products.own.inputs import RecordInput
from products.own.names import field_code, is_own

_HEADER_WITHIN = 50
# Headings recognised besides a field's name and its translated labels. Earlier ones win over later ones.
_SYNONYMS = {
    "product_id": "product id, produkt id, produktkennung, produktkürzel, product code, symbol, ticker, id, "
    "product",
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
    "contract_months": "listed months, delivery months, expiry months, cycle, verfallmonate, liefermonate",
    "contract_count": "contracts, listed contracts, contracts listed, number of expiries, count, kontrakte",
    "consecutive_months": "consecutive months, serial months",
    "expiry_rule": "rule, regel, last trading day rule, last trade date, verfallsregel",
    "final_settlement_rule": "final settlement, schlussabrechnung",
    "first_notice_rule": "first notice",
    "pre_trading": "pre trading period, pre trading periode",
    "continuous": "continuous trade, fortlaufender handel",
    "post_trading": "post trading full period, post trading period, post trading full periode",
    "last_day_post_trading": "letzter tag post trading",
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
    return re.sub(r"(?<=[aou])e|[\W_]", "", folded(str(heading)))  # "Waehrung" is "Währung"


def in_every_language(read: Callable[[], Any]) -> list[Any]:
    found = []
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            found.append(read())
    return found


def _named_by(field: forms.Field) -> str:
    """The built-in field whose usual headings also fit an own column that names records."""
    if not isinstance(field, RecordInput):
        return ""
    return "product_id" if field.kind.name == "product" else field.kind.name


def _holds_maximum_terms(mapping: list[str], headings: list[Any], lines: Sequence[Line]) -> bool:
    """Annexes head the maximum term "Contract months" too. Its cells are single numbers, mostly 12 and up."""
    if "contract_months" not in mapping or {"max_term", "contract_count"} & set(mapping):
        return False
    index = mapping.index("contract_months")
    if headings[index] == "contract_months" or normal(headings[index]) != "contractmonths":
        return False
    column = [str(line.cells[index]) for line in lines if index < len(line.cells)]
    numbers = [re.findall(r"[0-9]{1,3}", cell) for cell in column]
    return max(map(len, numbers), default=0) == 1 and max(int(each[0]) for each in numbers if each) >= 12


def _holds_product_ids(mapping: list[str], headings: list[Any], lines: Sequence[Line]) -> bool:
    """Whether a column "Product", with none for IDs beside it, has codes rather than names."""
    if "name" not in mapping or "product_id" in mapping:
        return False
    index = mapping.index("name")
    if normal(headings[index]) not in ("product", "produkt"):
        return False
    column = [str(line.cells[index]) for line in lines if index < len(line.cells)]
    cells = [cell for cell in column if cell and cell != str(headings[index])]
    codes = [cell for cell in cells if " " not in cell and (cell.isupper() or cell.islower())]
    return len(codes) > len(cells) / 2


class Headings:
    def __init__(self, fields_now: Callable[[], Mapping[str, forms.Field]], key: Iterable[str] = ()) -> None:
        self.key = set(key)
        labelled = in_every_language(lambda: {name: str(field.label) for name, field in fields_now().items()})
        self.ranked: dict[str, list[tuple[int, str]]] = {}
        self.exact: dict[str, str] = {}  # "Fee (%)" and "Fee (€)" differ only in their signs
        fields = fields_now()
        for name in labelled[0]:
            base = name.removesuffix(f"_{settings.PORTAL_LANGUAGES[0]}")
            labels = [each[name] for each in labelled]
            loose = [base, *(label.partition(" (")[0] for label in labels)] if base != name else []
            if is_own(name):
                self.exact |= {folded(label): name for label in labels}
                base, loose = _named_by(fields[name]), [field_code(name)]
            for rank, heading in enumerate([name, *labels, *loose, *_SYNONYMS.get(base, "").split(", ")]):
                if normal(heading):
                    self.ranked.setdefault(normal(heading), []).append((rank, name))
        self.has_name, self.has_product_id = "name" in labelled[0], "product_id" in labelled[0]

    def mapping(self, cells: list[Any], lines: Sequence[Line] = ()) -> list[str]:
        """The field that each column holds, or "". If two columns fit a field, the better heading wins."""
        claims = []
        for index, heading in enumerate(map(normal, cells)):
            if name := self.exact.get(folded(str(cells[index]).strip())):
                claims.append((-1, index, name))
                continue
            claims += [(rank, index, name) for rank, name in self.ranked.get(heading, ())]
            if self.has_name and _NAMES_THE_SHARE.match(heading):
                claims.append((99, index, "name"))
        found = [""] * len(cells)
        for _rank, index, name in sorted(claims):
            if not found[index] and name not in found:
                found[index] = name
        if self.has_name and _holds_maximum_terms(found, cells, lines):
            found[found.index("contract_months")] = "max_term"
        if self.has_product_id and _holds_product_ids(found, cells, lines):
            found[found.index("name")] = "product_id"
        return found

    def header(self, lines: list[Line]) -> Line | None:
        def matches(line: Line) -> int:
            return sum(map(bool, self.mapping(line.cells)))

        best = max(lines[:_HEADER_WITHIN], key=matches, default=None)
        if best and matches(best) >= 2:
            return best
        # Such as "Product ID" beside columns that are still to become fields.
        is_keyed = lines and len(lines[0].cells) > 1 and not self.key.isdisjoint(self.mapping(lines[0].cells))
        return lines[0] if is_keyed else None
