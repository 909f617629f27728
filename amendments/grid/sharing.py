"""A typed or pasted row of hours for some of those who share a row. They leave that row."""

from django.utils.translation import gettext as _

from amendments.grid.columns import spelled
from amendments.grid.entries import Sheet
from amendments.grid.options import some_of
from amendments.trading_hours.changes import naming
from products.attributes import Values
from products.contracts.hours import GROUPS, PRODUCTS, HoursIndex, scopes_in
from products.declarations import HOURS


def shared_times(sheet: Sheet, cells: dict[str, str]) -> dict[str, str]:
    """The cells of the one row that names them all. They keep what their new row has no column for."""
    if sheet.kind != HOURS:
        return {}
    index, keys = HoursIndex(sheet.snapshot), set()
    for field in (GROUPS, PRODUCTS):
        for code in sheet.spelling(field, cells.get(field, "")).upper().split():
            keys.add(index.naming.get((cells.get("family", ""), field, code), ""))
    if len(keys) != 1 or "" in keys:
        return {}
    row = naming(index.rows[keys.pop()], [])
    return {name: spelled(row.get(name)) for name in sheet.kind.attributes}


def with_rows_left(sheet: Sheet, records: dict[str, Values | None]) -> dict[str, Values | None]:
    """The records to save, and the rows that the new ones among them take groups or products from."""
    if sheet.kind != HOURS:
        return records
    leaving = set()
    for key, row in records.items():
        if row and key not in sheet.records and (row[GROUPS] or row[PRODUCTS]):
            leaving.update(scopes_in(row))
    left, codes = {}, []
    for key, stored in sheet.records.items():
        row = records.get(key) or stored
        if gone := leaving.intersection(scopes_in(row)):
            staying = [each for each in scopes_in(row) if each not in gone]
            left[key] = naming(row, staying) if staying else None
            codes += [code for _family, _field, code in gone]
    if codes:
        sheet.remarks.notes.append(
            _("Taken out of their former row: %(codes)s.") % {"codes": some_of(sorted(codes))}
        )
    return records | left
