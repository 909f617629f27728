"""A table's rows as changes to records: an inserted one adds, a struck one ends, a changed cell changes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.utils import translation
from django.utils.formats import get_format
from django.utils.translation import gettext as _

from amendments.imports.tables.destinations import KEY, Destination
from amendments.imports.tables.preview import ADDED, CHANGED, ENDED, FAULTY, Outcome, Preview, preview_table
from amendments.imports.text.annexes.cells import Cells, cells_of
from amendments.imports.text.annexes.in_force import Held, InForce, as_grid
from amendments.imports.text.annexes.printed import Side, loosely
from amendments.imports.text.annexes.report import SKIP, TAKE, RowReport, TableReport
from amendments.imports.text.annexes.zones import wrong_zone, zones_in
from products.attributes import Values
from products.contracts.hours import GROUPS, PRODUCTS
from products.declarations import HOLIDAY, HOURS, PRODUCT, STATED_IN
from products.languages import languages
from products.snapshot import Snapshot, Target

_MOST_NAMED = 10


@dataclass
class Drafted:
    """What the file's tables have done so far."""

    before: Snapshot
    language: str
    choices: Mapping[str, Any]
    is_redline: bool
    records: dict[Target, Values | None] = field(default_factory=dict)
    # The titles under "Stated in". They may be of provisions that come with the same file.
    stated_in: dict[Target, tuple[str, RowReport]] = field(default_factory=dict)
    _after: Snapshot | None = None

    @property
    def after(self) -> Snapshot:
        self._after = self._after or self.before.overlaid(self.records)
        return self._after

    def put(self, records: Mapping[Target, Values | None]) -> None:
        if records:
            self.records.update(records)
            self._after = None


class TableChanges:
    def __init__(
        self, report: TableReport, drafted: Drafted, keys: Mapping[str, Values] | None = None
    ) -> None:
        """`keys` has, by a row's name, what identifies its record where the columns do not."""
        assert report.subject is not None
        self.report, self.drafted, self.subject = report, drafted, report.subject
        self.kind = self.subject.kind
        self.rows = dict(enumerate(report.rows, 1))
        self.in_force = InForce(self.kind, drafted.before, drafted.language)
        self.how: dict[str, Any] = {
            name: drafted.choices.get(name, "") for name in ("decimal_sign", "suggestions")
        }
        self.old: dict[int, Cells] = {}
        self.new: dict[int, Cells] = {}
        with translation.override(drafted.language):
            if self.subject.is_ours:
                self.how["decimal_sign"] = self.how["decimal_sign"] or get_format("DECIMAL_SEPARATOR")
            for number, each in self.rows.items():
                known = (keys or {}).get(each.row.name, {})
                self._read(self.old, number, each.row.old, drafted.before, known)
                self._read(self.new, number, each.row.new, drafted.after, known)
        self.names: set[str] = set()  # of the fields that any row gives
        for cells in (*self.old.values(), *self.new.values()):
            self.names |= cells.by_field.keys() & self.kind.attributes.keys()
        self.held = self.in_force.hold(self.old, self.how)
        self.already = InForce(self.kind, drafted.after, drafted.language).hold(self.new, self.how)
        # A row may be struck out whole and inserted anew.
        self.struck = {each.key for number, each in self.held.items() if number not in self.new} - {""}
        self.records: dict[Target, Values | None] = {}
        self.stated_in: dict[Target, tuple[str, RowReport]] = {}
        self.parted: list[tuple[str, Values]] = []  # rows of hours, and the row that some of theirs go to

    def _read(
        self, into: dict[int, Cells], number: int, side: Side | None, snapshot: Snapshot, known: Values
    ) -> None:
        if side:
            into[number] = cells_of(side, self.subject, snapshot, self.drafted.language)
            into[number].by_field = known | into[number].by_field

    def apply(self) -> None:
        self.work_out()
        self.put()

    def put(self) -> None:
        self.drafted.put(self.records)
        self.drafted.stated_in |= self.stated_in

    def work_out(self) -> None:
        held, already = self.held, self.already
        acting = [number for number in self.rows if self._acts(number, held.get(number), already.get(number))]
        cells = {}
        for number in self.new:
            if number in acting or not self.rows[number].row.is_marked:  # the others show how it spells
                cells[number] = self._to_import(number, self._base(number))
        outcomes = self._import(cells, set(acting)) if set(acting) & set(cells) else {}
        for number in acting:
            row = self.rows[number]
            if number not in self.new:
                self._end(row, held[number])
            elif number in outcomes and not row.problems:
                self._take(number, self._base(number), outcomes[number])
        self._part_hours()
        if not self.drafted.is_redline:
            self._end_the_rest({each.key for each in already.values()})

    def _base(self, number: int) -> Held:
        """The record that the row's new side starts from."""
        if number in self.held:
            return self.held[number]
        found = self.already[number]
        return Held() if found.part and self.drafted.is_redline else found

    def _acts(self, number: int, held: Held | None, already: Held | None) -> bool:
        """Whether the row is to change anything. If it cannot, its report says why."""
        row, cells = self.rows[number], self.new.get(number) or self.old[number]
        row.choice = self.drafted.choices.get(f"row_{row.row.name}", "")
        if row.choice == SKIP:
            return False
        mismatches = []
        if held:
            mismatches = held.mismatches if held.record else [_("No such record is in force.")]
        if not row.row.is_marked:
            row.cautions += mismatches
            return False
        for note in cells.unkept:
            row.cautions.append(_("No field keeps its footnote: “%(note)s”") % {"note": note})
        row.problems += cells.problems + self._unread_changes(row)
        if already and already.record and self._is_independent(already):
            is_news = self.drafted.is_redline and (self.kind, already.key) not in self.drafted.records
            if not already.mismatches and (mismatches or not held):
                if is_news:
                    row.cautions.append(_("It is in force already as this row would leave it."))
                return False
            if is_news and not held:
                mismatches = [_("The row is inserted, but its record is in force."), *already.mismatches]
        if mismatches:
            row.can_be_taken = not held or bool(held.record)
            (row.cautions if row.can_be_taken and row.choice == TAKE else row.problems).extend(mismatches)
        return not row.problems

    def _is_independent(self, found: Held) -> bool:
        """Whether a new row's record is not about to go or be divided by another row."""
        return found.key not in self.struck and not (found.part and self.drafted.is_redline)

    def _unread_changes(self, row: RowReport) -> list[str]:
        old, new, found = row.row.old, row.row.new, []
        if old and new and not self.report.is_shown:
            for index, (heading, name) in enumerate(self.report.columns):
                is_dropped = self.drafted.choices.get(f"column_{self.report.table.line}_{index}") == SKIP
                if (
                    not name
                    and not is_dropped
                    and old.cells[index : index + 1] != new.cells[index : index + 1]
                ):
                    message = _("It changes “%(column)s”. Say which field that is, or leave the column out.")
                    found.append(message % {"column": heading})
        return found

    def _to_import(self, number: int, held: Held) -> dict[str, Any]:
        """Every row has every column. A cell that does not change must not alter its field."""
        new, old, record = self.new[number], self.old.get(number), held.record
        if record and not held.part:  # another table may have changed it already
            record = self.drafted.after.records(self.kind).get(held.key, record)
        typed = dict(new.by_field)
        for name in self.names - typed.keys():
            if old and name in old.by_field:  # as where its footnote is struck out
                typed[name] = ""
            else:
                typed[name] = self._as_cell(name, (record or self.kind.with_defaults({})).get(name))
        for name in new.by_field:
            stays = old and loosely(str(old.by_field.get(name, ""))) == loosely(str(typed[name]))
            if record and stays and name != KEY and (name not in held.agreeing or record != held.record):
                typed[name] = self._as_cell(name, record.get(name))
        if STATED_IN.field in typed:
            typed[STATED_IN.field] = (record or {}).get(STATED_IN.field, "")
        if not self.kind.key:
            typed[KEY] = "" if held.part else held.key
        return typed

    def _as_cell(self, name: str, value: Any) -> Any:
        if isinstance(value, list):
            return " ".join(value)
        if value in (None, ""):
            return ""
        return Decimal(value) if self.kind.attributes[name].is_figure else value

    def _import(self, cells: dict[int, dict[str, Any]], acting: set[int]) -> dict[int, Outcome]:
        self._fill_first_language(cells)
        grid, how = as_grid(cells, self.how)
        preview = preview_table(grid, Destination(self.kind), self.drafted.after, how)
        self._report(preview, acting)
        return {each.line: each for each in preview.outcomes if each.status != FAULTY}

    def _fill_first_language(self, cells: dict[int, dict[str, Any]]) -> None:
        """A new record needs its name in the first language, which a translated file does not give."""
        own, first = (f"name_{code}" for code in (self.drafted.language, languages()[0]))
        if own == first or own not in self.names or first in self.names:
            return
        for number, typed in cells.items():
            record = self.held.get(number, self.already[number]).record
            typed[first] = record[first] if record else typed[own]

    def _report(self, preview: Preview, acting: set[int]) -> None:
        reading, headings = preview.reading, {name: heading for heading, name in self.report.columns}
        for problem in reading.problems:
            if problem.line in acting:
                attribute = self.kind.attributes.get(problem.column)
                heading = headings.get(problem.column) or (attribute.heading if attribute else "")
                self.rows[problem.line].problems.append(": ".join(filter(None, (heading, problem.message))))
                self.report.has_suggestions |= bool(problem.suggestion)
                self.report.asks_decimal_sign |= problem.column in reading.questions
        judged = {each.line: each.status for each in preview.outcomes}
        why = {line.number: words for line, words in reading.left_out}
        for number in acting & set(self.new):
            row = self.rows[number]
            if number in why and number not in dict(reading.rows):
                row.problems.append(_("It is not read as a row: %(why)s") % {"why": why[number]})
            elif judged.get(number) == FAULTY and not row.problems:
                row.problems.append(_("It lacks a column, like a row before it."))
        self.report.notes += [each for each in reading.warnings if each not in self.report.notes]

    def _end(self, row: RowReport, held: Held) -> None:
        row.status = ENDED
        if held.part:
            self.parted.append((held.key, held.part))
        else:
            self.records.setdefault((self.kind, held.key), None)

    def _take(self, number: int, held: Held, outcome: Outcome) -> None:
        row, cells, new = self.rows[number], self.new[number], outcome.new
        assert new is not None
        if self.kind == HOLIDAY and not cells.by_field.get("family"):  # an import takes it from the groups
            new = new | {"family": (outcome.old or {}).get("family", "")}
        if held.record and held.key != outcome.key:
            if outcome.old and outcome.key not in self.struck:
                row.problems.append(_("It would become another record that is in force."))
                return
            new = self.kind.tidied(held.record | {name: new.get(name) for name in self.names})
        if self.kind in (HOURS, PRODUCT):
            named = cells.zones | (zones_in(self.report.table.caption) if self.kind == HOURS else set())
            if cause := wrong_zone(self.drafted.after, self.kind, new, named):
                row.problems.append(cause)
                return
        target = self.kind, outcome.key or self.kind.key_for(new)
        if held.part:
            self.parted.append((held.key, held.part))
        elif held.record and held.key != outcome.key:
            self.records.setdefault((self.kind, held.key), None)
        title, had = cells.printed.get(STATED_IN.field), self.old.get(number)
        is_restated = title is not None and title != (had and had.printed.get(STATED_IN.field))
        if is_restated:
            self.stated_in[target] = str(title), row
        if new != outcome.old or is_restated or outcome.key in self.struck:
            self.records[target] = new
            row.status = CHANGED if outcome.old or held.record else ADDED
        if outcome.old and not row.row.old:
            row.replaced = [name and self.in_force.shown(outcome.old, name) for name in self.subject.columns]

    def _part_hours(self) -> None:
        """Groups and products that get hours of their own leave the row that they shared."""
        for key, leaving in self.parted:
            shared = self.records.get((HOURS, key), self.drafted.after.get(HOURS, key))
            if shared and (shared[GROUPS] or shared[PRODUCTS]):
                left = {name: sorted(set(shared[name]) - set(leaving[name])) for name in (GROUPS, PRODUCTS)}
                self.records[HOURS, key] = shared | left if any(left.values()) else None

    def _end_the_rest(self, listed: set[str]) -> None:
        """A clean file does not say whether its list is whole."""
        if not self.subject.family or self.report.table.has_gaps:
            return
        records = self.drafted.before.where(self.kind, "family", [self.subject.family])
        lacking = {key: values for key, values in records.items() if key not in listed}
        if not lacking:
            return
        self.report.is_complete = bool(self.drafted.choices.get(f"complete_{self.report.table.line}"))
        titles = [
            self.drafted.before.title(self.kind, values) for values in list(lacking.values())[:_MOST_NAMED]
        ]
        message = _("In force, but not in this table (%(count)d): %(titles)s")
        self.report.notes.append(message % {"count": len(lacking), "titles": "; ".join(titles)})
        if self.report.is_complete:
            self.records |= {(self.kind, key): None for key in lacking}
