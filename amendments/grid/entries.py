"""Rows of cells on their way into a draft: read as an import reads them, and checked by the kind's form."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.grid.checking import RowChecker
from amendments.grid.columns import spelled
from amendments.grid.groups import from_the_group
from amendments.grid.options import Names, some_of
from amendments.imports.tables.cells import Ambiguous, reader_for
from amendments.imports.tables.spelling import decimal_signs
from amendments.imports.tables.ticks import figure_and_unit, wrong_unit
from amendments.timeline.standing import Comparison
from products.attributes import Values, plain
from products.declarations import PRODUCT
from products.kinds import Kind
from products.own.inputs import RecordInput
from products.snapshot import Snapshot

_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


@dataclass
class Entry:
    """One row: texts by field. Without a `key` it is a new record."""

    line: int  # of the block; 0 for typed cells
    key: str
    cells: dict[str, str]
    unit: str = ""  # what was written beside a tick


@dataclass(frozen=True)
class Problem:
    line: int
    key: str
    field: str
    message: str
    column: str = ""  # the field's label
    title: str = ""  # of the record
    readings: Mapping[str, str | None] | None = None  # by answer, for a cell that reads two ways
    overtaken: bool = False


class NotEntered(Refusal):
    """Nothing was saved, because of these cells."""

    def __init__(self, problems: list[Problem]) -> None:
        self.problems = sorted(problems, key=lambda problem: problem.line)
        super().__init__(*(problem.message for problem in self.problems))


@dataclass
class Remarks:
    """What stands in the way of a save, and what its author should know after it."""

    kind: Kind
    snapshot: Snapshot
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def refuse(self, entry: Entry, name: str, message: str, **more: Any) -> None:
        column = self.kind.attributes[name].label if name in self.kind.attributes else ""
        values = self.snapshot.records(self.kind).get(entry.key)
        title = self.snapshot.title(self.kind, values) if values else ""
        self.problems.append(Problem(entry.line, entry.key, name, message, column, title, **more))

    def raise_problems(self) -> None:
        if self.problems:
            raise NotEntered(self.problems)


class Sheet:
    """One kind's records as a draft has them. One form checks every row, since building it takes long."""

    def __init__(self, comparison: Comparison, kind: Kind) -> None:
        if kind.editor:
            raise Refusal(_("These records have a page of their own. Open one to change it."))
        self.comparison, self.snapshot = comparison, comparison.after
        self.form = kind.form({}, kind=kind, snapshot=self.snapshot)
        self.kind = self.form.kind
        self._checker = RowChecker(self.form)
        self._followed: dict[str, None] = {}  # the fields that changed with a product's group
        self.records = self.snapshot.records(kind)
        self.defaults = dict(self.form.initial)
        self.remarks = Remarks(self.kind, self.snapshot)

    def label(self, name: str) -> str:
        return self.kind.attributes[name].label

    def spelling(self, name: str, text: str) -> str:
        """A cell as it would be stored, for comparing keys. What cannot be read stays as it is."""
        with suppress(ValidationError):
            text = spelled(plain(self.form.fields[name].to_python(text)))
        return text.casefold()

    def read(self, entries: list[Entry], answers: Mapping[str, str]) -> None:
        """Respells the cells for the form. `answers` says by field how ambiguous ones are meant."""
        columns = defaultdict(list)
        for entry in entries:
            if self.kind == PRODUCT and "tick" in entry.cells:
                entry.cells["tick"], entry.unit = figure_and_unit(entry.cells["tick"])
            for name, text in entry.cells.items():
                columns[name].append(text)
        decimals = []
        for name, texts in columns.items():
            if isinstance(self.form.fields[name], forms.DecimalField):
                decimals += texts
        signs = decimal_signs(decimals)
        for name, texts in columns.items():
            taking = self.form.fields[name]
            if isinstance(taking.widget, forms.Select) and not isinstance(taking, RecordInput):
                read: Callable[[str], str] = Names(self.snapshot, self.kind, name, taking).key_for
            else:
                read = reader_for(taking, texts, signs, answers.get(name, ""), {}, verbatim=True)
            self._read_column(entries, name, read)

    def _read_column(self, entries: list[Entry], name: str, read: Callable[[str], str]) -> None:
        known: dict[str, str] = {}
        for entry in entries:
            if (text := entry.cells.get(name)) is None:
                continue
            try:
                if text not in known:
                    known[text] = read(text)
                entry.cells[name] = known[text]
            except Ambiguous as doubt:
                words = {"cell": text, "readings": " / ".join(map(str, doubt.readings.values()))}
                message = _("“%(cell)s” reads two ways: %(readings)s. Say which is meant.") % words
                self.remarks.refuse(entry, name, message, readings=doubt.readings)
            except ValueError as error:
                self.remarks.refuse(entry, name, str(error))
        settled = []
        for text, value in known.items():
            if text != value and _THOUSANDS_OR_DECIMALS.fullmatch(text):
                settled.append(f"{text} → {value}")
        if settled:
            words = {"column": self.label(name), "examples": some_of(settled, 3)}
            self.remarks.notes.append(_("%(column)s was read as: %(examples)s") % words)

    def checked(self, entries: list[Entry]) -> dict[str, Values | None]:
        """By key, the records as the entries leave them. Raises `NotEntered` with every bad cell."""
        told = {(problem.line, problem.field) for problem in self.remarks.problems}
        records: dict[str, Values | None] = {}
        firsts: dict[str, tuple[int, Values]] = {}
        for entry in entries:
            if entry.line and (entry.line, "") in told:
                continue  # it is not known which record or which columns are meant
            if (values := self._values(entry, told)) is None:
                continue
            key = entry.key or self.kind.key_for(values)
            first_line, first = firsts.setdefault(
                entry.key or self._identity(values, key), (entry.line, values)
            )
            if first is values:
                records[key] = values
            elif first != values:
                message = _("Line %(line)d gives this record differently.")
                self.remarks.refuse(entry, "", message % {"line": first_line})
        self.remarks.raise_problems()
        if self._followed:
            message = _("Taken from the group: %(fields)s.")
            self.remarks.notes.append(message % {"fields": ", ".join(map(self.label, self._followed))})
        return records

    def _values(self, entry: Entry, told: Container[tuple[int, str]]) -> Values | None:
        current = self.records.get(entry.key)
        filled = self._filled(entry, current)
        self._checker.check({**self.defaults, **(current or {}), **entry.cells, **filled}, current)
        for name, messages in self.form.errors.items():
            if (entry.line, name) not in told:
                self.remarks.refuse(entry, name, " ".join(map(str, messages)))
        for name, value in filled.items():
            if current and current[name] != value:
                self._followed[name] = None
        if self.form.errors:
            return None
        values = self.kind.tidied(self.form.values)
        if cause := wrong_unit(self.snapshot, values, entry.unit):
            self.remarks.refuse(entry, "tick", cause)
        return values

    def _identity(self, values: Values, key: str) -> str:
        """A new row of hours gets a random key, and is known by its groups."""
        if self.kind.key or not self.kind.unique:
            return key
        return repr([values.get(name) for name in self.kind.unique])

    def _filled(self, entry: Entry, current: Values | None) -> dict[str, str]:
        if self.kind != PRODUCT or not entry.cells.get("group"):
            return {}
        given = from_the_group(self.snapshot, entry.cells["group"], current)
        return {name: value for name, value in given.items() if name not in entry.cells}
