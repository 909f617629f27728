"""Finding the record that a pasted row names by its key."""

from collections import defaultdict
from collections.abc import Mapping

from django.utils.translation import gettext as _

from amendments.grid.columns import spelled
from amendments.grid.entries import Entry, Sheet
from amendments.grid.options import some_of
from amendments.grid.sharing import shared_times
from products.attributes import Values
from products.declarations import FAMILY, GROUP, PRODUCT

Identity = tuple[str, ...]


def match_by_key(entries: list[Entry], sheet: Sheet, filters: Mapping[str, str]) -> None:
    """Gives each entry its record's key. One that names none is new, and takes the list's `filters`."""
    index = _Index(sheet)
    for entry in entries:
        if entry.key in index.records:  # from the column that an export adds
            continue
        family = _family(entry, sheet, filters)
        found = index.find(_taken_over(filters, entry.cells) | entry.cells | family)
        entry.key = found[0] if found else ""
        if len(found) > 1:
            titles = some_of((sheet.snapshot.title(sheet.kind, index.records[key]) for key in found), 3)
            labels = ", ".join(sheet.label(name) for name in index.fields if not entry.cells.get(name))
            message = _("This could be any of: %(titles)s. Add a column for: %(fields)s.")
            sheet.remarks.refuse(entry, "", message % {"titles": titles, "fields": labels})
        elif found:
            for name in index.fields:
                entry.cells.pop(name, None)
        else:
            complete_new(entry, sheet, filters)


def complete_new(entry: Entry, sheet: Sheet, filters: Mapping[str, str]) -> None:
    """Fills in what a new record's row leaves to the list's `filters`, or to its group."""
    columns = set(entry.cells)
    given = {name: text for name, text in entry.cells.items() if text}
    entry.cells = _taken_over(filters, given) | _family(entry, sheet, filters) | given
    if _needs_family(sheet) and len(families := sheet.snapshot.records(FAMILY)) == 1:
        entry.cells.setdefault("family", next(iter(families)))
    for name, text in shared_times(sheet, entry.cells).items():
        if name not in columns:
            entry.cells.setdefault(name, text)


def _taken_over(filters: Mapping[str, str], given: Mapping[str, str]) -> dict[str, str]:
    """A row that names its own group takes its currency from that."""
    return {} if "group" in given else dict(filters)


def _needs_family(sheet: Sheet) -> bool:
    return "family" in sheet.form.fields and sheet.form.fields["family"].required


def _family(entry: Entry, sheet: Sheet, filters: Mapping[str, str]) -> dict[str, str]:
    """For a row without one: that of its group, of the list's filter, or of the product that it names."""
    if entry.cells.get("family") or not _needs_family(sheet):
        return {}
    groups = sheet.snapshot.records(GROUP)
    codes = (entry.cells.get("group") or entry.cells.get("groups", "")).upper().replace(",", " ").split()
    for code in [*codes, filters.get("group", "")]:
        if code in groups:
            return {"family": groups[code]["family"]}
    if "family" in filters:
        return {"family": filters["family"]}
    named = (
        (entry.cells.get("product_id") or entry.cells.get("products", "")).upper().replace(",", " ").split()
    )
    if sheet.kind == PRODUCT or not named:
        return {}
    products = sheet.snapshot.records(PRODUCT)
    families = [code for code in sheet.snapshot.records(FAMILY) if f"{code}:{named[0]}" in products]
    return {"family": families[0]} if len(families) == 1 else {}


class _Index:
    """The records by whichever of their identifying fields a row gives."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.fields = sheet.kind.key or sheet.kind.unique
        # With those that the draft ends: a row must not bring one back unnoticed.
        self.records = {**sheet.comparison.before.records(sheet.kind), **sheet.records}
        self._by_fields: dict[Identity, dict[Identity, list[str]]] = {}

    def find(self, cells: Mapping[str, str]) -> list[str]:
        names = []
        for name in self.fields:
            if name == "family" and _needs_family(self.sheet) and not cells.get(name):
                continue
            if name in cells or not self.sheet.kind.key:
                names.append(name)
        if not names:
            return []
        wanted = tuple(self._typed(name, cells) for name in names)
        found = self._indexed(tuple(names)).get(wanted, [])
        return [key for key in found if key in self.sheet.records] or found

    def _typed(self, name: str, cells: Mapping[str, str]) -> str:
        if name not in cells:
            return _compared(self.sheet.defaults, name)
        return self.sheet.spelling(name, cells[name])

    def _indexed(self, names: Identity) -> dict[Identity, list[str]]:
        if names not in self._by_fields:
            keys = self._by_fields[names] = defaultdict(list)
            for key, values in self.records.items():
                keys[tuple(_compared(values, name) for name in names)].append(key)
        return self._by_fields[names]


def _compared(values: Values, name: str) -> str:
    return spelled(values.get(name)).casefold()
