"""Saving typed cells and pasted blocks in a draft: all of them or none."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.drafting.editing import drafting
from amendments.grid.clipboard import lines_in
from amendments.grid.columns import spelled
from amendments.grid.entries import Entry, Sheet
from amendments.grid.matching import complete_new, match_by_key
from amendments.grid.placing import Cursor, entries_in
from amendments.grid.sharing import with_rows_left
from amendments.models import Amendment
from amendments.timeline.standing import standing
from products.attributes import Values
from products.kinds import Kind
from products.snapshot import Target

Cells = Mapping[str, Mapping[str, str]]  # texts by key and field
Step = dict[str, tuple[Values | None, Values | None]]  # by key, the fields that changed: before and after
Replaced = tuple[str, str, Values | None, Values | None]  # a kind's name, a key, the record before and after


@dataclass(frozen=True)
class Saved:
    step: Step
    notes: list[str]
    by_key: bool = False
    replaced: list[Replaced] = field(default_factory=list)  # in place of a step, where records hang together


@dataclass(frozen=True)
class Block:
    """What was pasted, and its author's answers to earlier questions about it."""

    text: str
    answers: Mapping[str, str]
    leaving_out: bool = False


def enter_cells(
    user: User, amendment: Amendment, kind: Kind, cells: Cells, seen: Cells, answers: Mapping[str, str]
) -> Saved:
    """`seen` has the stored values that the page showed in these cells."""
    with drafting(user, amendment):
        sheet = Sheet(standing(amendment), kind)
        entries = []
        for key, texts in cells.items():
            entries.append(Entry(0, key, {name: text.strip() for name, text in texts.items()}))
        _require_fields(sheet, {name for entry in entries for name in entry.cells})
        sheet.read(entries, answers)
        records = _checked(sheet, entries, seen)
        return Saved(save(user, amendment, sheet, records), sheet.remarks.notes)


def add_row(
    user: User,
    amendment: Amendment,
    kind: Kind,
    texts: Mapping[str, str],
    filters: Mapping[str, str],
    answers: Mapping[str, str],
) -> Saved:
    """Unlike a pasted row, a typed one never changes the record that has its key: it is refused."""
    with drafting(user, amendment):
        sheet = Sheet(standing(amendment), kind)
        _require_fields(sheet, texts)
        entry = Entry(0, "", {name: text.strip() for name, text in texts.items() if text.strip()})
        sheet.read([entry], answers)
        complete_new(entry, sheet, filters)
        records = with_rows_left(sheet, sheet.checked([entry]))
        return Saved(save(user, amendment, sheet, records), sheet.remarks.notes)


def paste_block(
    user: User,
    amendment: Amendment,
    kind: Kind,
    block: Block,
    cursor: Cursor,
    seen: Cells,
    guard: Callable[[Collection[str], Collection[str]], None] | None = None,
) -> Saved:
    """`guard` is given the keys and fields of the cells that are not among those `seen`, and may refuse."""
    lines = lines_in(block.text)
    with drafting(user, amendment):
        sheet = Sheet(standing(amendment), kind)
        _require_fields(sheet, cursor.columns)
        entries, by_key = entries_in(lines, sheet, cursor, leaving_out=block.leaving_out)
        sheet.read(entries, block.answers)
        if by_key:
            match_by_key(entries, sheet, cursor.filters)
        records = _checked(sheet, entries, seen)
        keys, fields = set(), set()
        for entry in entries:
            if entry.key and (unseen := entry.cells.keys() - seen.get(entry.key, {}).keys()):
                keys.add(entry.key)
                fields |= unseen
        if guard and keys:
            guard(keys, fields)
        records = with_rows_left(sheet, records)
        return Saved(save(user, amendment, sheet, records), sheet.remarks.notes, by_key)


def save(user: User, amendment: Amendment, sheet: Sheet, records: Mapping[str, Values | None]) -> Step:
    step: Step = {}
    for key, new in records.items():
        old = sheet.records.get(key)
        if old and new and old != new:
            names = [name for name in {**old, **new} if old.get(name) != new.get(name)]
            step[key] = {name: old.get(name) for name in names}, {name: new.get(name) for name in names}
        elif old != new:
            step[key] = old, new
    put_changes(user, amendment, {(sheet.kind, key): records[key] for key in step})
    return step


def replace_records(
    user: User, amendment: Amendment, records: Mapping[Target, Values | None]
) -> list[Replaced]:
    """Saves records of any kinds, and returns what it takes to undo that."""
    before = standing(amendment, only=list(records)).after
    were = {target: before.get(*target) for target in records}
    put_changes(user, amendment, records)
    after = standing(amendment, only=list(records)).after
    return [(kind.name, key, old, after.get(kind, key)) for (kind, key), old in were.items()]


def _require_fields(sheet: Sheet, names: Collection[str]) -> None:
    if not all(name in sheet.kind.attributes for name in names):
        message = _("A column of this page is no longer a field. Reload the page.")
        sheet.remarks.refuse(Entry(0, "", {}), "", message)
        sheet.remarks.raise_problems()


def _checked(sheet: Sheet, entries: list[Entry], seen: Cells) -> dict[str, Values | None]:
    standing_entries = []
    for entry in entries:
        if entry.key and entry.key not in sheet.records:
            sheet.remarks.refuse(entry, "", _("This record is ended or gone, so it cannot be changed."))
            continue
        if entry.key:
            _keep_the_key(sheet, entry)
        standing_entries.append(entry)
    records = sheet.checked(standing_entries)
    for entry in entries:
        if entry.key in seen:
            _refuse_if_overtaken(sheet, entry, records[entry.key] or {}, seen[entry.key])
    sheet.remarks.raise_problems()
    return records


def _keep_the_key(sheet: Sheet, entry: Entry) -> None:
    for name in sheet.kind.key:
        text = entry.cells.pop(name, None)
        if (
            text is not None
            and sheet.spelling(name, text) != spelled(sheet.records[entry.key].get(name)).casefold()
        ):
            message = _("This identifies the record. To change it, end the record and add another.")
            sheet.remarks.refuse(entry, name, message)


def _refuse_if_overtaken(sheet: Sheet, entry: Entry, new: Values, seen: Mapping[str, str]) -> None:
    """A value that is there already overwrites nothing, so a save may be repeated."""
    current = sheet.records[entry.key]
    for name in entry.cells.keys() & seen.keys():
        if spelled(current.get(name)) in (seen[name], spelled(new.get(name))):
            continue
        words = {"value": sheet.snapshot.show(sheet.kind, current, name) or "–"}
        drafted = sheet.comparison.of(sheet.kind).get(entry.key)
        if drafted and drafted.change and name in drafted.fields:
            words["person"] = str(drafted.change.edited_by)
            message = _(
                "This was changed to “%(value)s” after you opened the page (last saved by %(person)s)."
            )
        else:
            message = _("This was changed to “%(value)s” after you opened the page.")
        advice = _("Enter yours again to replace it.")
        sheet.remarks.refuse(entry, name, f"{message % words} {advice}", overtaken=True)
