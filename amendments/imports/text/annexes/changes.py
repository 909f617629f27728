from dataclasses import dataclass, field

from amendments.imports.models import Upload
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Source
from amendments.imports.text.matcher import Match
from amendments.imports.text.redlines.shown import ShownChange
from products.attributes import Values
from products.snapshot import Snapshot, Target


@dataclass
class AnnexChanges:
    records: dict[Target, Values | None] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)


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
    return AnnexChanges()


def after_overlay(
    found: AnnexChanges, matches: list[Match], shown: list[ShownChange], snapshot: Snapshot, language: str
) -> None:
    """Adds what needs the file's provisions."""
