"""Finds the record that a row's old side stands for, and holds the two against each other."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.translation import gettext as _

from amendments.imports.tables.destinations import KEY, Destination
from amendments.imports.tables.grid import Grid, Line
from amendments.imports.tables.reading import fields_of, read_rows
from amendments.imports.tables.ticks import wrong_unit
from amendments.imports.text.annexes.cells import Cells
from amendments.imports.text.annexes.printed import loosely
from amendments.trading_hours.changes import row_of
from products.attributes import Values, plain
from products.contracts.captions import captioned
from products.contracts.hours import GROUPS, PRODUCTS, HoursIndex, scopes_in
from products.declarations import HOURS, STATED_IN
from products.holiday_words import WORDED
from products.kinds import Kind
from products.snapshot import Snapshot


@dataclass
class Held:
    key: str = ""
    record: Values | None = None
    part: Values | None = None  # the row's groups and products, if the record's hours hold for others too
    agreeing: set[str] = field(default_factory=set)  # the fields whose cells read as the record's values
    mismatches: list[str] = field(default_factory=list)


def as_grid(rows: Mapping[int, Mapping[str, Any]], choices: Mapping[str, Any]) -> tuple[Grid, dict[str, Any]]:
    """Under a header of field names, with the choices for reading it. Rows are numbered from 1."""
    names: dict[str, None] = {}
    for cells in rows.values():
        names |= dict.fromkeys(cells)
    lines = [Line(0, [*names, ""])]
    for number, cells in rows.items():
        lines.append(Line(number, [*(cells.get(name, "") for name in names), ""]))
    return Grid(lines), {**choices, "columns": [*names, ""], "every_line": True}


class InForce:
    def __init__(self, kind: Kind, snapshot: Snapshot, language: str) -> None:
        self.kind, self.snapshot, self.language = snapshot.shaped(kind), snapshot, language
        self.destination = Destination(self.kind)
        self.fields = fields_of(self.destination, snapshot)
        self.records = snapshot.records(self.kind)
        self.by_identity = {self._identity(values): key for key, values in self.records.items()}

    def hold(self, rows: Mapping[int, Cells], choices: Mapping[str, Any]) -> dict[int, Held]:
        readable = {}
        for number, cells in rows.items():
            readable[number] = {name: cell for name, cell in cells.by_field.items() if name in self.fields}
        if not any(readable.values()):
            return {number: Held() for number in rows}
        grid, how = as_grid(readable, choices)
        reading = read_rows(grid, self.destination, self.snapshot, how)
        read = dict(reading.rows)
        found = {}
        for number, cells in rows.items():
            values = {}
            for name, cell in readable[number].items():
                values[name] = self._value(name, read[number][name] if number in read else cell)
            held = found[number] = self._find(values)
            if held.record:
                self._compare(held, cells, values)
                if cause := wrong_unit(self.snapshot, held.record, reading.units.get(number, "")):
                    held.mismatches.append(cause)
        return found

    def _value(self, name: str, text: Any) -> Any:
        try:
            return plain(self.fields[name].to_python(text))
        except ValidationError:
            return text  # it then matches nothing

    def _identity(self, values: Values) -> tuple[str, ...]:
        names = self.destination.key or list(self.kind.own_by_name)
        return tuple(str(values.get(name) or "").lower() for name in names)

    def _find(self, values: Values) -> Held:
        key = values.get(KEY) or self.by_identity.get(self._identity(values), "")
        if key in self.records:
            return Held(key, self.records[key])
        if self.kind == HOURS and values.get("family"):
            row = {"family": values["family"]} | {name: values.get(name) or [] for name in (GROUPS, PRODUCTS)}
            index = self.snapshot.derived("hours index", lambda: HoursIndex(self.snapshot))
            keys = {row_of(self.snapshot, index, scope) for scope in scopes_in(row)}
            if len(keys) == 1 and (key := keys.pop()):
                return Held(key, self.records[key], part=row)
        return Held()

    def _compare(self, held: Held, cells: Cells, values: Values) -> None:
        record = held.record
        assert record is not None
        for name, value in values.items():
            is_its_name = held.part and name in (GROUPS, PRODUCTS)
            if is_its_name or _same(value, record.get(name)):
                held.agreeing.add(name)
        for name, printed in cells.printed.items():
            is_whole = name in held.agreeing and (
                name != "date" or held.agreeing >= values.keys() & set(WORDED)
            )
            if is_whole and (name != STATED_IN.field or not printed):
                continue
            shown = self.shown(record, name)
            if loosely(shown) != loosely(printed):
                words = {"column": self._heading(name), "file": printed or "–", "kept": shown or "–"}
                held.mismatches.append(
                    _("%(column)s: the file has “%(file)s”, but “%(kept)s” is in force.") % words
                )

    def shown(self, record: Values, name: str) -> str:
        if name not in self.kind.attributes:
            return ""  # a field that this very file adds
        attribute = self.kind.attributes[name]
        with translation.override(self.language):
            name = attribute.field.name if attribute.language == self.language else name
            return captioned(self.snapshot, self.kind, record, name)

    def _heading(self, name: str) -> str:
        return self.kind.attributes[name].heading


def _same(one: Any, other: Any) -> bool:
    nothing: tuple[Any, ...] = (None, "", [])
    if one is False or other is False:
        return not (one or other)
    return bool(one == other or (one in nothing and other in nothing))
