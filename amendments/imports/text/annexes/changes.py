"""From a file's tables to changes of the data. What goes to the data leaves the text."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from django.utils import translation
from django.utils.translation import gettext as _

from amendments.circulars.covers import circular_of
from amendments.imports.models import Upload
from amendments.imports.text.annexes.parts import whole_tables
from amendments.imports.text.annexes.places import Places
from amendments.imports.text.annexes.placing import Tables
from amendments.imports.text.annexes.printed import attachment_titles, loosely, printed_tables
from amendments.imports.text.annexes.proposing import takers
from amendments.imports.text.annexes.report import SKIP, TableReport
from amendments.imports.text.annexes.rows import Drafted
from amendments.imports.text.annexes.shown import ShownValue, change_value
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Source
from amendments.imports.text.matcher import TAKE, Match
from amendments.imports.text.outlines import outline_of
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.models import Level
from products.attributes import Values
from products.declarations import FAMILY, STATED_IN
from products.languages import languages
from products.snapshot import Snapshot, Target


@dataclass
class AnnexChanges:
    records: dict[Target, Values | None] = field(default_factory=dict)
    tables: list[TableReport] = field(default_factory=list)
    annexes: dict[int, Values] = field(default_factory=dict)  # by its line, what an annex is to show
    kinds: list[tuple[str, str]] = field(default_factory=list)  # that a table can go to
    families: list[tuple[str, str]] = field(default_factory=list)
    drafted: Drafted | None = None

    @property
    def problems(self) -> list[str]:
        return [problem for table in self.tables for problem in table.all_problems()]

    @property
    def asks_decimal_sign(self) -> bool:
        return any(each.asks_decimal_sign for each in self.tables)

    @property
    def has_suggestions(self) -> bool:
        return any(each.has_suggestions for each in self.tables)

    @property
    def summary(self) -> list[str]:
        return [f"{each.title}: {each.outcome} {each.why}".strip() for each in self.tables]

    @property
    def left_out(self) -> list[tuple[str, str]]:
        found = []
        for each in self.tables:
            if each.use == SKIP:
                rows = [each.table.header, *(row.shown.cells for row in each.table.rows)]
                text = "\n".join([each.title, *(" · ".join(cells) for cells in rows)])
                found.append((text, each.why or each.outcome))
        return found


def annex_changes(
    upload: Upload,
    entries: list[Entry],
    before: list[Entry] | None,
    source: Source,
    snapshot: Snapshot,
    document: str,
    language: str,
) -> AnnexChanges:
    """Takes the tables that it reads out of the entries. `before` is the other side of a redline."""
    if any(entry.bookmark for entry in entries) and source.language:  # counsel's file has no annex tables
        return AnnexChanges()
    earlier = None if before is None else outline_of(upload, accept=False)[1]
    titles = attachment_titles(source)
    places = Places(entries, before, titles, snapshot, document)
    drafted = Drafted(snapshot, language, upload.choices, is_redline=before is not None)
    reader = Tables(places, drafted, _came_in_another_language(upload, language))
    reader.read(whole_tables(printed_tables(source, earlier)))
    reader.clear_text(source)
    after = drafted.after
    return AnnexChanges(
        drafted.records,
        sorted(reader.reports, key=lambda each: each.table.line),
        reader.annexes,
        [(name, kind.plural) for name, kind in takers(after).items()] if reader.reports else [],
        list(after.titles(FAMILY, after.records(FAMILY)).items()) if reader.reports else [],
        drafted,
    )


def _came_in_another_language(upload: Upload, language: str) -> bool:
    """Whether the draft has its data from a translation, whose records would be added once more."""
    draft = upload.amendment
    if not (draft and draft.changes.exclude(kind_name__in=[PROVISION.name, DOCUMENT.name]).exists()):
        return False
    return language != languages()[0] or bool(circular_of(draft)[0].originals.keys() - {language})


def after_overlay(
    found: AnnexChanges, matches: list[Match], shown: Iterable[ShownValue], snapshot: Snapshot, language: str
) -> None:
    """What needs the file's provisions: new annexes, the values that sentences show, and "Stated in"."""
    if not (drafted := found.drafted):
        return
    provisions: dict[Target, Values | None] = {}
    for match in matches:
        if match.new and match.entry.line in found.annexes and match.new["level"] == Level.ANNEX:
            match.new = match.new | found.annexes[match.entry.line]
        if match.action == TAKE and match.key:
            provisions[PROVISION, match.key] = match.new
    for index, value in enumerate(shown):
        if report := change_value(value, f"v{index}", drafted):
            found.tables.append(report)
    if drafted.stated_in:
        _find_provisions(drafted, snapshot.overlaid(provisions))


def _find_provisions(drafted: Drafted, snapshot: Snapshot) -> None:
    keys: dict[str, list[str]] = {}
    with translation.override(drafted.language):
        for key, title in snapshot.titles(PROVISION, snapshot.records(PROVISION)).items():
            keys.setdefault(loosely(title), []).append(key)
    for target, (title, row) in drafted.stated_in.items():
        found = keys.get(loosely(title), []) if title else [""]
        if len(found) != 1:
            message = _("“%(title)s” is not the title of exactly one provision. Choose it in the draft.")
            row.cautions.append(message % {"title": title})
        elif record := drafted.records.get(target):
            drafted.put({target: record | {STATED_IN.field: found[0]}})
