"""A printed table as a new own table of the exchange."""

from django.core.exceptions import ValidationError
from django.utils import translation

from amendments.imports.tables.new_fields import likely_type
from amendments.imports.text.annexes.printed import PrintedTable, loosely
from amendments.imports.text.annexes.report import TableReport
from amendments.imports.text.annexes.rows import Drafted
from amendments.imports.text.annexes.subjects import Subject
from amendments.rulebook.shown_data import fields_of
from products.attributes import Values
from products.declarations import FAMILY, GROUP, OWN_FIELD, OWN_TABLE, PRODUCT
from products.forms import validated
from products.kinds import Kind
from products.languages import languages
from products.models.own import FieldType
from products.own.names import OF_TABLE, own_name
from products.own.shaping import table_kind


def _column(table: PrintedTable, index: int) -> list[str]:
    return ["".join(row.shown.cells[index : index + 1]) for row in table.rows]


def records_named(table: PrintedTable, index: int, drafted: Drafted) -> tuple[Kind, list[Values]] | None:
    """If each of the column's cells is the title of a product, group or family, those records."""
    snapshot, cells = drafted.after, [loosely(cell) for cell in _column(table, index)]
    for kind in (PRODUCT, GROUP, FAMILY):
        records = snapshot.records(kind)
        with translation.override(drafted.language):
            by_title = {loosely(title): key for key, title in snapshot.titles(kind, records).items()}
        if cells and all(cell in by_title for cell in cells):
            return kind, [records[by_title[cell]] for cell in cells]
    return None


def define_table(report: TableReport, name: str, drafted: Drafted) -> None:
    """Gives the report its subject. A column that only repeats a field of the row's record is not kept."""
    table = report.table
    try:
        definition = validated(OWN_TABLE, _named(name, drafted), drafted.after)
        drafted.put({(OWN_TABLE, definition["code"]): definition})
        columns, is_unique = [], False
        for index, heading in enumerate(table.header):
            if index and _follows_from_first(table, index, drafted):
                columns.append("")
                continue
            typed = _named(heading, drafted) | {"of": OF_TABLE, "table": definition["code"]}
            typed |= _type_of(table, index, drafted) | {"is_key": not is_unique}
            column = validated(OWN_FIELD, typed, drafted.after)
            drafted.put({(OWN_FIELD, OWN_FIELD.key_for(column)): column})
            columns.append(own_name(column["code"]))
            is_unique = len({tuple(row.shown.cells[: index + 1]) for row in table.rows}) == len(table.rows)
    except ValidationError as error:
        report.problems += error.messages
        return
    kind = drafted.after.shaped(table_kind(definition["code"]))
    report.subject = Subject(kind, columns=columns, remarks=[""] * len(columns))


def _named(name: str, drafted: Drafted) -> Values:
    return {f"name_{code}": name for code in (languages()[0], drafted.language)}


def _type_of(table: PrintedTable, index: int, drafted: Drafted) -> Values:
    if named := records_named(table, index, drafted):
        return {"type": named[0].name}
    cells = [cell for cell in _column(table, index) if cell]
    typed: Values = {"type": likely_type(list(cells))}
    places = {len(cell.replace(",", ".").partition(".")[2]) for cell in cells}
    if typed["type"] == FieldType.FIGURE and len(places) == 1 and places <= {1, 2, 4}:  # 3 may be thousands
        typed["decimals"] = places.pop()
    return typed


def _follows_from_first(table: PrintedTable, index: int, drafted: Drafted) -> bool:
    if not (named := records_named(table, 0, drafted)):
        return False
    kind, records = named
    snapshot, cells = drafted.after, [loosely(cell) for cell in _column(table, index)]
    with translation.override(drafted.language):
        for field in fields_of(snapshot, snapshot.shaped(kind)):
            if "." not in field.name and loosely(field.heading) == loosely(table.header[index]):
                return cells == [loosely(field.in_a_cell(snapshot, record)) for record in records]
    return False
