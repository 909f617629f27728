"""Tables that provisions show from the data."""

import re
from dataclasses import replace
from typing import Protocol

from django.utils import translation
from django.utils.translation import gettext as _

from amendments.imports.tables.destinations import KEY
from amendments.imports.text.annexes.printed import PrintedRow, PrintedTable, Side, loosely
from amendments.imports.text.annexes.report import DATA, SKIP, RowReport, TableReport
from amendments.imports.text.annexes.rows import Drafted, TableChanges
from amendments.imports.text.annexes.subjects import Subject
from amendments.redline.data_signs import TableOf, ValueOf, parsed
from amendments.rulebook.shown_data import ShownData, described, field_called, fields_of, kind_called
from products.attributes import Values
from products.declarations import HOURS
from products.kinds import Kind
from products.languages import languages
from products.snapshot import Snapshot

_SIGN = re.compile(r"^(?:\{>\d\} *)?\{<(.*)>\}$", re.MULTILINE)
_Cells = tuple[str, ...]


class ShownValue(Protocol):
    """A sign in a sentence, with what a redline prints for it on each side."""

    source: str
    old: list[list[str]]
    new: list[list[str]]


def _loose(cells: list[str] | _Cells) -> _Cells:
    return tuple(map(loosely, cells))


def _rows(sign: TableOf, snapshot: Snapshot, language: str) -> dict[str, _Cells]:
    grid = ShownData(snapshot, language).grid(str(sign))
    return {name.partition(":")[2]: _loose(cells) for name, cells in grid.rows.items()} if grid else {}


def sign_of(table: PrintedTable, provision: Values, snapshot: Snapshot, language: str) -> TableOf | None:
    """The provision's table with these headings. Of several, the one that has most of its rows."""
    fitting = {}
    olds = {_loose(row.old.cells) for row in table.rows if row.old}
    for source in _SIGN.findall(provision[f"body_{language}"] or provision[f"body_{languages()[0]}"]):
        sign, grid = parsed(source), ShownData(snapshot, language).grid(source)
        if isinstance(sign, TableOf) and grid and _loose(grid.headings) == _loose(table.header):
            fitting[sign] = len(olds & set(_rows(sign, snapshot, language).values()))
    return max(fitting, key=fitting.__getitem__, default=None)


def subject_shown(sign: TableOf, snapshot: Snapshot, language: str) -> Subject:
    kind = kind_called(snapshot, sign.kind)
    assert kind is not None
    subject = Subject(kind, remarks=[""] * len(sign.columns), is_ours=True)
    for name in sign.columns:
        field = field_called(snapshot, kind, name)
        is_its_own = (
            field and "." not in name and field.attribute.field.name in (name, name.rpartition("_")[0])
        )
        subject.columns.append(kind.attribute(name, language).name if is_its_own else "")
    for name, values in sign.where:
        if name in kind.attributes and len(values) == 1 and not kind.attributes[name].is_set:
            subject.fixed[name] = values[0]
    return subject


def change_shown(report: TableReport, sign: TableOf, drafted: Drafted) -> None:
    """Only for what the file's other tables have not brought about: a product may inherit a changed value."""
    subject = report.subject
    assert subject is not None
    before, after = (_rows(sign, each, drafted.language) for each in (drafted.before, drafted.after))
    by_cells = {cells: key for key, cells in before.items()}
    open_rows, keys = [], {}
    for each in report.rows:
        old, new = each.row.old, each.row.new
        key = by_cells.get(_loose(old.cells), "") if old else ""
        if new and (key or not old) and _loose(new.cells) in after.values():
            continue
        if not new and key and key not in after:
            continue
        if key:
            keys[each.row.name] = _identity(subject.kind, key, drafted.before, subject)
        if key and new and key in after:
            _keep_what_is_done(each, before[key], after[key])
        each.choice = drafted.choices.get(f"row_{each.row.name}", "")
        if each.choice != SKIP:
            each.problems += _underived(each, sign, report)
        open_rows.append(each)
    report.rows = open_rows
    if open_rows:
        TableChanges(report, drafted, keys).apply()


def change_value(value: ShownValue, name: str, drafted: Drafted) -> TableReport | None:
    """As a table of one cell. None if it is no value, or the file's tables have changed it so."""
    asked = parsed(value.source)
    if not isinstance(asked, ValueOf):
        return None
    old, new = Side(value.old[0]), Side(value.new[0])
    if _loose(new.cells) == _loose([ShownData(drafted.after, drafted.language).words(value.source)]):
        return None
    title, row = described(drafted.before, value.source), PrintedRow(name, 0, old, new)
    report = TableReport(
        PrintedTable(0, 0, "", [title], [row]), title, DATA, rows=[RowReport(row)], is_shown=True
    )
    sign = TableOf(asked.kind, (asked.field,))
    subject = report.subject = subject_shown(sign, drafted.before, drafted.language)
    report.rows[0].choice = drafted.choices.get(f"row_{name}", "")
    if report.rows[0].choice != SKIP:
        report.rows[0].problems += _underived(report.rows[0], sign, report)
    if all(subject.columns):
        TableChanges(
            report, drafted, {name: _identity(subject.kind, asked.key, drafted.before, subject)}
        ).apply()
    return report


def _keep_what_is_done(row: RowReport, before: _Cells, after: _Cells) -> None:
    old, new = row.row.old, row.row.new
    assert old is not None and new is not None
    cells = list(new.cells)
    for index, cell in enumerate(cells[: len(after)]):
        if loosely(cell) == after[index] != before[index]:
            cells[index] = old.cells[index]
    row.row = replace(row.row, new=Side(cells, new.notes))


def _identity(kind: Kind, key: str, snapshot: Snapshot, subject: Subject) -> Values:
    record = snapshot.records(kind).get(key)
    if not record or (kind == HOURS and {"groups", "products"} & set(subject.columns)):
        return {"family": record["family"]} if record else {}
    return {name: record.get(name) or "" for name in kind.key} if kind.key else {KEY: key}


def _underived(row: RowReport, sign: TableOf, report: TableReport) -> list[str]:
    old, new, found = row.row.old, row.row.new, []
    if not (old and new):
        if KEY in dict(sign.where):
            found.append(_("The provision chooses its rows one by one. Change its table in the editor."))
        return found
    for (heading, name), was, now in zip(report.columns, old.cells, new.cells, strict=False):
        if not name and was != now:
            message = _("“%(column)s” is shown from another record. Change it there, and leave this row out.")
            found.append(message % {"column": heading})
    return found


def view_of(table: PrintedTable, kind: Kind, families: list[str], drafted: Drafted) -> TableOf | None:
    """The sign that shows exactly this table, once the file's changes are made."""
    snapshot = drafted.after
    kind = snapshot.shaped(kind)
    by_heading: dict[str, str] = {}
    with translation.override(drafted.language):
        for field in fields_of(snapshot, kind):
            by_heading.setdefault(loosely(field.heading), field.name)
    if not set(_loose(table.header)) <= by_heading.keys():
        return None
    columns = tuple(by_heading[heading] for heading in _loose(table.header))
    printed = [_loose(row.new.cells) for row in table.rows if row.new]
    for family in families:
        sign = TableOf(kind.slug, columns, (("family", (family,)),) if family else ())
        if sorted(_rows(sign, snapshot, drafted.language).values()) == sorted(printed):
            return sign
    return None
