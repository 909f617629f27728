"""What the preview says of each table."""

from collections import Counter
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from amendments.imports.tables.preview import ADDED, CHANGED, ENDED
from amendments.imports.text.annexes.printed import PrintedRow, PrintedTable
from amendments.imports.text.annexes.subjects import Subject
from amendments.redline import Row, compare_cells

DATA, TEXT, SKIP, NEW_TABLE, TAKE = "data", "text", "skip", "new", "take"


@dataclass
class RowReport:
    row: PrintedRow
    status: str = ""  # ADDED, CHANGED or ENDED, if it does that
    problems: list[str] = field(default_factory=list)  # these stop the import
    cautions: list[str] = field(default_factory=list)
    can_be_taken: bool = False  # although its old side is not what is in force
    choice: str = ""
    replaced: list[str] | None = None  # what an unmarked row replaces, cell by cell

    @property
    def is_troubled(self) -> bool:
        return bool(self.problems or self.cautions or self.choice)

    @property
    def marks(self) -> Row:
        old, new = self.row.old, self.row.new
        return compare_cells(old.cells if old else self.replaced, new.cells if new else None)

    @property
    def place(self) -> str:
        words = {"row": " · ".join(filter(None, self.row.shown.cells[:2])), "page": self.row.page}
        return (_("row “%(row)s” on page %(page)d") if self.row.page else _("row “%(row)s”")) % words


@dataclass
class TableReport:
    table: PrintedTable
    title: str
    use: str = TEXT
    choice: str = ""
    why: str = ""  # it does not go to the data
    subject: Subject | None = None
    chosen_family: str = ""
    proposed_family: str = ""  # its name
    chosen_columns: list[str] = field(default_factory=list)
    fields: list[tuple[str, str]] = field(default_factory=list)  # that a column could be
    rows: list[RowReport] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    is_shown: bool = False  # a provision shows it from the data
    is_complete: bool | None = None  # None where that cannot be chosen
    asks_decimal_sign: bool = False
    has_suggestions: bool = False

    @property
    def counts(self) -> Counter[str]:
        return Counter(each.status for each in self.rows)

    @property
    def troubled(self) -> list[RowReport]:
        """Those that stop the import come first."""
        return sorted((each for each in self.rows if each.is_troubled), key=lambda each: not each.problems)

    @property
    def untroubled(self) -> list[RowReport]:
        """Those that change something, or all of a table that is left out."""
        return [each for each in self.rows if not each.is_troubled and (each.status or self.use == SKIP)]

    @property
    def goes_to(self) -> str:
        if self.use == DATA and self.subject:
            return self.subject.kind.plural
        return _("Keep as text") if self.use == TEXT else _("Leave out")

    @property
    def is_in_doubt(self) -> bool:
        """Whether its columns are offered for correcting."""
        return bool(self.subject and not (self.subject.is_ours and all(self.subject.columns))) or any(
            self.chosen_columns
        )

    @property
    def column_choices(self) -> list[tuple[str, str, str]]:
        """Each heading, with the label of its field and what the user chose."""
        labels, found = dict(self.fields), []
        for (heading, name), choice in zip(self.columns, self.chosen_columns, strict=True):
            found.append((heading, "" if choice else labels.get(name, ""), choice))
        return found

    @property
    def columns(self) -> list[tuple[str, str]]:
        return list(zip(self.table.header, self.subject.columns, strict=True)) if self.subject else []

    @property
    def has_family(self) -> bool:
        return bool(self.subject and self.subject.lacks_family and not self.is_shown)

    @property
    def outcome(self) -> str:
        if self.use != DATA:
            return _("It stays text.") if self.use == TEXT else _("It is left out.")
        counts = {name: self.counts[name] for name in (ADDED, CHANGED, ENDED)}
        return _("Added: %(added)d, changed: %(changed)d, ended: %(ended)d.") % counts

    def all_problems(self) -> list[str]:
        found = [f"{self.title}: {problem}" for problem in self.problems]
        for each in self.rows:
            found += [f"{self.title}, {each.place}: {problem}" for problem in each.problems]
        return found
