from dataclasses import dataclass, field

from django.contrib.auth.models import User

from amendments.drafting.changes import put_changes
from amendments.imports.models import Upload
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Source
from amendments.imports.text.matcher import Match
from products.attributes import Values
from products.snapshot import Snapshot, Target


@dataclass
class Returned:
    records: dict[Target, Values | None] = field(default_factory=dict)  # which win over the matches'
    problems: list[str] = field(default_factory=list)
    has_news: bool = False


def recognise(upload: Upload, entries: list[Entry], snapshot: Snapshot, language: str) -> None:
    """Gives each entry of an exported file its own bookmark."""


def returned(
    upload: Upload, matches: list[Match], source: Source, snapshot: Snapshot, language: str
) -> Returned:
    return Returned()


def take_back(user: User, upload: Upload, found: Returned, records: dict[Target, Values | None]) -> int:
    """Saves the records in the upload's draft. Returns how many things that changed."""
    assert upload.amendment is not None
    return put_changes(user, upload.amendment, records)


def take_in(
    user: User, upload: Upload, found: Returned, records: dict[Target, Values | None]
) -> dict[str, int]:
    """Saves the records in the upload's draft. Returns the counts for the log."""
    return {"changed": take_back(user, upload, found, records)}
