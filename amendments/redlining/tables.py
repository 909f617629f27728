"""Records of any kind as a table, marked cell by cell."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

from django.utils.translation import gettext as _

from amendments.redline import Paragraph, Row, Run, compare_cells
from amendments.redlining.model import Column, RecordTable
from amendments.redlining.omissions import omission
from amendments.rulebook.declarations import DOCUMENT
from amendments.rulebook.sections import marked as marked
from amendments.timeline.standing import Comparison, Difference
from amendments.trading_hours.changes import printed_rows
from products.attributes import Attribute, Values
from products.contracts.captions import captioned, is_for_the_family, whom_it_holds_for
from products.contracts.hours import GROUPS, PRODUCTS
from products.declarations import FAMILY, HOURS, PRODUCT
from products.kinds import Kind
from products.languages import reading_language
from products.own.names import is_own
from products.rule_field import RuleField
from products.snapshot import Snapshot

MOST_COLUMNS = 11  # beyond that a page is too narrow, and each record gets a table of its own


def record_row(comparison: Comparison, record: Difference, fields: Iterable[str]) -> Row:
    def cells(snapshot: Snapshot, values: Values | None) -> list[str] | None:
        return None if values is None else [captioned(snapshot, record.kind, values, name) for name in fields]

    new = cells(comparison.after, record.new)
    is_same = record.old is record.new and comparison.before is comparison.after
    return compare_cells(new if is_same else cells(comparison.before, record.old), new)


def field_rows(comparison: Comparison, record: Difference, names: Iterable[str]) -> list[Row]:
    """One record down the page: a row of label and value for each field."""
    rows, kind = [], comparison.shaped(record.kind)
    for name in names:
        row = record_row(comparison, record, [name])
        label = (Run("equal", kind.attributes[name].label),)
        rows.append(replace(row, cells=(label, *row.cells), shows=name))
    return rows


def record_tables(
    comparison: Comparison, kind: Kind, family: str | None, *, whole: bool
) -> list[RecordTable]:
    """The records of a kind, or those of one family: all of them, or the changed ones between gaps."""
    changed = {key: each for key, each in comparison.of(kind).items() if each.old != each.new}
    if family is not None:
        changed = {key: each for key, each in changed.items() if each.values["family"] == family}
    if not (changed or whole):
        return []
    kind = comparison.shaped(kind)
    touched = {key: each.values for key, each in changed.items()}
    only = {} if family is None else {"family": family}
    ordered = comparison.after.in_order(kind, touched, **only)
    records = comparison.after.records(kind)
    lines = printed_rows(comparison) if kind == HOURS else {}
    listed = {}  # by key, the lines printed for it
    for key in ordered:
        if key in changed:
            listed[key] = lines.get(key, [changed[key]])
        elif whole:
            listed[key] = [Difference(kind, key, records[key], records[key])]
    shown = [line for own in listed.values() for line in own]
    if not shown:
        return []
    caption = kind.plural
    if family and (named := comparison.after.get(FAMILY, family) or comparison.before.get(FAMILY, family)):
        caption = f"{FAMILY.title(named)}: {caption}"
    printed = _printed(kind, shown, whole=whole, without="family" if family else "")
    columns = [each for each in printed if each.field.name not in kind.notes]
    is_wide = len([each for each in columns if not is_own(each.name)]) > MOST_COLUMNS
    if is_wide and (kind != PRODUCT or len(shown) <= 3):  # a page for each of many products is no annex
        return [_down_the_page(comparison, record, printed) for record in shown]
    noted = [each for each in printed if each not in columns]
    first, *further = _side_by_side(kind, columns)
    tables = [_across_the_page(comparison, kind, caption, ordered, listed, first, noted)]
    caption = _("%(caption)s (continued)") % {"caption": caption}
    for part in further:
        table = _across_the_page(comparison, kind, caption, ordered, listed, part, [])
        if whole or any(row.op not in ("equal", "gap") for row in table.rows):
            tables.append(table)
    return tables


def _side_by_side(kind: Kind, columns: list[Attribute]) -> list[list[Attribute]]:
    """Columns that do not fit the page go on in further tables, each led by what names a row."""
    if len(columns) <= MOST_COLUMNS:
        return [columns]
    naming = [each for each in columns if each.name in kind.key] if kind.table else columns[:1]
    room = max(MOST_COLUMNS - len(naming) - 2, 1)
    built_in = [each for each in columns if not is_own(each.name)]
    first = built_in if len(built_in) <= MOST_COLUMNS else built_in[:room]
    rest = [each for each in columns if each not in first and each not in naming]
    parts = [[*naming, *rest[start : start + room]] for start in range(0, len(rest), room)]
    return [first, *parts] if first else parts or [columns]


def _across_the_page(
    comparison: Comparison,
    kind: Kind,
    caption: str,
    ordered: list[str],
    listed: dict[str, list[Difference]],
    columns: list[Attribute],
    noted: list[Attribute],
) -> RecordTable:
    table = RecordTable(caption, [Column(_heading(each), each.is_figure) for each in columns])
    names = [_name(each) for each in columns]
    stretches = [(is_listed, list(keys)) for is_listed, keys in groupby(ordered, listed.__contains__)]
    is_scattered = sum(is_listed for is_listed, _keys in stretches) > 1
    if is_scattered:
        table.rows.append(omission())
    for is_listed, keys in stretches:
        if not is_listed:
            if not is_scattered:
                table.rows.append(Row("gap", ()))
            continue
        for key in keys:
            table.targets[len(table.rows)] = kind, key
            for record in listed[key]:
                row = replace(record_row(comparison, record, names), shows=f"{kind.name}:{key}")
                if kind == HOURS:
                    row = _with_whom(comparison, record, row, names)
                table.rows.append(_with_notes(comparison, record, row, noted, table))
    return table


def _with_whom(comparison: Comparison, record: Difference, row: Row, names: list[str]) -> Row:
    """A row of hours that names no group or product says so in the first column that would name one."""
    column = next((index for index, name in enumerate(names) if name in (GROUPS, PRODUCTS)), None)
    sides = [values for values in (record.old, record.new) if values]
    if column is None or not any(map(is_for_the_family, sides)):
        return row
    whom = whom_it_holds_for(comparison.after, record.values["family"])
    texts = []
    for values in (record.old, record.new):
        named = values and comparison.after.show(HOURS, values, names[column])
        texts.append(None if values is None else [whom if is_for_the_family(values) else named or ""])
    cell = compare_cells(*texts).cells[0]
    return replace(row, cells=(*row.cells[:column], cell, *row.cells[column + 1 :]))


def worded_by(kind: Kind) -> dict[str, str]:
    """For each field that is printed only as words, the field in whose place those words stand."""
    found: dict[str, str] = {}
    for name, attribute in kind.built_in.items():
        found |= dict.fromkeys(getattr(attribute.field, "stands_for", ()), name)
    return found


def _in_reading_language(attribute: Attribute) -> bool:
    return attribute.language in ("", reading_language())


def _name(attribute: Attribute) -> str:
    """The name to show a value by. Without a language suffix, it falls back on the first language."""
    return attribute.field.name if _in_reading_language(attribute) else attribute.name


def _heading(attribute: Attribute) -> str:
    return attribute.heading if _in_reading_language(attribute) else attribute.label


def _printed(kind: Kind, records: list[Difference], *, whole: bool, without: str) -> list[Attribute]:
    """The declared columns that hold something, and every other field that a change touches."""
    touched: set[str] = set()
    edited: set[str] = set()  # as `touched`, but without records that are added or removed
    versions: list[Values] = []
    for record in records:
        versions += filter(None, (record.old, record.new))
        if record.old != record.new:
            touched.update(record.fields)
        if record.old and record.new:
            edited.update(record.fields)

    worded = worded_by(kind)

    def holds_something(attribute: Attribute) -> bool:
        names = [each.name for each in kind.attributes.values() if each.field is attribute.field]
        for name in names:
            for values in versions:
                # False is tested with "is", because 0 == False and 0 is a value.
                if values.get(name) not in (None, "", []) and values[name] is not False:
                    return True
        return False

    def is_printed(attribute: Attribute) -> bool:
        field = attribute.field.name
        if field == without or field in kind.unprinted:
            return False
        if kind in (FAMILY, DOCUMENT) and field == "code":
            return False  # members know these by their names
        if field == "days_before" and "expiry_rule" in touched:
            return False  # the rule's sentence has the number
        if field in worded:
            return worded[field] == field
        if not _in_reading_language(attribute):
            # Another language is printed only where nothing else would show that it changed.
            return attribute.name in edited and kind.attribute(field).name not in edited
        if kind == HOURS and field == PRODUCTS and all(map(is_for_the_family, versions)):
            return True  # it will say whom the hours hold for
        if kind.table:
            return True  # its columns are what staff chose
        usual = field in kind.columns or field in kind.notes or (whole and not is_own(field))
        wanted = usual or attribute.name in touched
        return wanted and holds_something(attribute)

    place = {field: index for index, field in enumerate(kind.columns)}
    return sorted(
        filter(is_printed, kind.attributes.values()), key=lambda each: place.get(each.field.name, len(place))
    )


def _with_notes(
    comparison: Comparison, record: Difference, row: Row, noted: list[Attribute], table: RecordTable
) -> Row:
    """Puts the record's `noted` fields into a footnote of the table, and that footnote's mark on the row."""
    runs: list[Run] = []
    has_rule = False
    for attribute in noted:
        cell = record_row(comparison, record, [_name(attribute)]).cells[0]
        if any(run.text for run in cell):
            ops = {run.op for run in cell if run.text}
            op = ops.pop() if len(ops) == 1 else "equal"
            lead = "" if attribute.language else f"{attribute.heading} "
            if isinstance(attribute.field, RuleField):
                lead, has_rule = f"{attribute.heading}: ", True
            if runs:
                lead = (" " if has_rule and runs[-1].text.endswith(".") else "; ") + lead
            runs += [Run(op, lead), *(run for run in cell if run.text)]
    if not runs:
        return row
    uniform = len({run.op for run in runs}) == 1
    mark = Run(runs[0].op if uniform else "equal", str(len(table.notes) + 1), note=True)
    note = Paragraph(
        mark.op if uniform else "change", 0, (mark,), tuple(run for run in runs if run.text), True
    )
    # Many products have the same rule, and it is long: they share its note.
    wordings = [each.runs for each in table.notes] if has_rule else []
    if note.runs in wordings:
        mark = replace(mark, text=str(wordings.index(note.runs) + 1))
    else:
        table.notes.append(note)
    changed = "change" if row.op == "equal" and note.op != "equal" else row.op
    return replace(row, op=changed, cells=((*row.cells[0], mark), *row.cells[1:]))


def _down_the_page(comparison: Comparison, record: Difference, printed: list[Attribute]) -> RecordTable:
    rows = field_rows(comparison, record, [each.name for each in printed])
    rows = [replace(row, shows=f"{record.kind.name}:{record.key}") for row in rows]
    columns = [Column(_("Field")), Column(_("Value"))]
    caption = f"{record.kind.label}: {record.title}"
    return RecordTable(caption, columns, rows, targets={0: (record.kind, record.key)})
