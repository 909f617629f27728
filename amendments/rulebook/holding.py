"""What holds for a product, group or family, at whichever level or in whichever row of hours it is stated."""

from collections import defaultdict
from typing import Any

from django.conf import settings

from products.attributes import Values
from products.contract_fields import month_names
from products.contracts.calendars import calendar_name
from products.contracts.dating import Datings
from products.contracts.hours import GROUPS, PRODUCTS, HoursIndex, Scope, hours_in, scopes_in
from products.contracts.in_words import Statement, statements
from products.contracts.terms import terms_in_force
from products.declarations import FAMILY, GROUP, PRODUCT, TERMS
from products.forms.date_rules import RULE_FIELDS
from products.kinds import Kind
from products.languages import reading_language, text_in
from products.rules.calendar import EXCHANGE
from products.rules.prices import CURRENCY
from products.rules.sessions import is_time
from products.rules.terms import OwnTerms
from products.snapshot import Snapshot

LEVELS = (PRODUCT, GROUP, FAMILY)
_INHERITED = {*RULE_FIELDS, "time_zone", "price_unit", "price_per", "calendars", "settlement_days"}
_NO_ID = "?"  # no product has it


def as_product(kind: Kind, values: Values) -> Values:
    """For a group or family, a product of it that states nothing for itself."""
    if kind == PRODUCT:
        return values
    family, group = (values["family"], values["code"]) if kind == GROUP else (values["code"], "")
    return PRODUCT.complete(None) | {"family": family, "group": group, "product_id": _NO_ID}


def with_inherited(snapshot: Snapshot, kind: Kind, values: Values, name: str) -> Values:
    """The record, with this field as the levels above fill it."""
    field = kind.attributes[name].field.name if kind in LEVELS else ""
    if field in OwnTerms._fields:
        return values | {field: _term(snapshot, as_product(kind, values), field)}
    if field == "last_day_close" and is_time(close := _last_day_close(snapshot, values)[:5]):
        return values | {field: close}
    if field not in _INHERITED:
        return values
    product = as_product(kind, values)
    group = snapshot.records(GROUP).get(product["group"], {})
    family = snapshot.records(FAMILY).get(product["family"], {})
    if field == "price_per":
        own = values if text_in(values, field) else group
        return values | {flat: words for flat, words in own.items() if flat.startswith(field)}
    for level in (values, group, family):
        if level.get(field) not in (None, "", []):
            return values | {field: level[field]}
    at_the_top = {"time_zone": settings.TIME_ZONE, "price_unit": CURRENCY, "calendars": [EXCHANGE]}
    return values | {field: at_the_top.get(field, values[field])}


def _term(snapshot: Snapshot, product: Values, field: str) -> Any:
    terms = terms_in_force(snapshot, product)
    if terms is None:
        return product[field]
    if field == "contract_months":
        if terms.contract_months or terms.quarters != terms.total:  # several cycles are no one set of months
            return terms.contract_months
        return " ".join(map(str, range(terms.quarter_start, 13, 3))) if terms.total else ""
    return terms.total if field == "contract_count" else terms.months


def in_words(snapshot: Snapshot, kind: Kind, values: Values, name: str) -> str:
    """Empty for a field whose value alone says all."""
    if kind not in LEVELS:
        return ""
    if name in RULE_FIELDS:
        label = PRODUCT.attributes[name].label
        stages = [each for each in _statements(snapshot, kind, values) if each.label == label]
        return " ".join(
            f"{each.contracts[0].upper()}{each.contracts[1:]}: {each.text}" if each.contracts else each.text
            for each in stages
        )
    if name == "calendars":
        codes = with_inherited(snapshot, kind, values, name)[name]
        return ", ".join(calendar_name(snapshot, code) for code in codes)
    if name == "last_day_close":
        return _last_day_close(snapshot, values)
    return ""


def terms_of(snapshot: Snapshot, kind: Kind, values: Values) -> str:
    return next((each.text for each in _statements(snapshot, kind, values) if each.label == TERMS.label), "")


def _statements(snapshot: Snapshot, kind: Kind, values: Values) -> list[Statement]:
    datings, product = snapshot.derived("datings shown", lambda: Datings(snapshot)), as_product(kind, values)
    name = "statements", datings.likeness(product), reading_language()
    return snapshot.derived(name, lambda: statements(datings, product))


def _last_day_close(snapshot: Snapshot, product: Values) -> str:
    row = row_of_hours(snapshot, PRODUCT, product)
    hours = hours_in(row) if row else None
    close = str(product["last_day_close"] or product["last_day_event"])
    if hours is None:
        return close
    close = close or hours.trading_until or hours.close
    if hours.exception_until and hours.exception_months:
        return f"{close} ({month_names(tuple(sorted(hours.exception_months)))}: {hours.exception_until})"
    return close


def hours_index(snapshot: Snapshot) -> HoursIndex:
    return snapshot.derived("hours index", lambda: HoursIndex(snapshot))


def row_of_hours(snapshot: Snapshot, kind: Kind, values: Values) -> Values | None:
    index = hours_index(snapshot)
    key = index.key_of(as_product(kind, values))
    return index.rows[key] if key else None


def holder_of(scope: Scope) -> tuple[Kind, str]:
    """The kind and key of what a row of hours names."""
    family, field, code = scope
    if field == PRODUCTS:
        return PRODUCT, f"{family}:{code}"
    return (GROUP, code) if field == GROUPS else (FAMILY, family)


def covered_by(snapshot: Snapshot, row: Values, field: str) -> list[str]:
    """The groups or products for which a row of hours holds, named or not. A group counts by any product."""
    covered = snapshot.derived("covered by hours", lambda: _covered(snapshot))
    return sorted({*row[field], *covered.get((scopes_in(row)[0], field), ())} - {""})


def narrowed_hours(
    snapshot: Snapshot, rows: dict[str, Values], chosen: dict[str, tuple[str, ...]]
) -> dict[str, Values]:
    """Rows that were chosen by group or product name only those, and are known by them.

    So one that leaves a shared row has its times redlined, and the others do not seem to lose theirs.
    """
    found: dict[str, Values] = {}
    for key, row in rows.items():
        name, narrowed = "", row
        for field in (GROUPS, PRODUCTS):
            if codes := [code for code in covered_by(snapshot, row, field) if code in chosen.get(field, ())]:
                if field == PRODUCTS:
                    narrowed = row | {GROUPS: [], PRODUCTS: codes}
                else:
                    narrowed = row | _part_for_groups(snapshot, row, codes)
                name = " ".join([row["family"], *narrowed[GROUPS], "/", *narrowed[PRODUCTS]])
        found[name if name and name not in found else key] = narrowed
    return found


def _part_for_groups(snapshot: Snapshot, row: Values, codes: list[str]) -> Values:
    """Those groups whose own hours it gives, and their products that it names."""
    index, family, products = hours_index(snapshot), row["family"], snapshot.records(PRODUCT)
    groups = [code for code in codes if index.rows.get(index.key_for(family, code) or "") == row]
    named = [each for each in row[PRODUCTS] if products.get(f"{family}:{each}", {}).get("group") in codes]
    return {GROUPS: groups, PRODUCTS: named}


def _covered(snapshot: Snapshot) -> dict[tuple[Scope, str], set[str]]:
    found = defaultdict(set)
    for kind in (GROUP, PRODUCT):
        for values in snapshot.records(kind).values():
            if row := row_of_hours(snapshot, kind, values):
                first = scopes_in(row)[0]
                found[first, GROUPS].add(values["code" if kind == GROUP else "group"])
                found[first, PRODUCTS].add(values.get("product_id", ""))
    return found
