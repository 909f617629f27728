from dataclasses import dataclass, field

from django.contrib.auth.models import User

from amendments.drafting.changes import put_changes
from amendments.imports.models import Upload
from amendments.imports.text.lines import Source
from amendments.imports.text.matcher import Match
from products.attributes import Values
from products.snapshot import Snapshot, Target


@dataclass
class Returned:
    records: dict[Target, Values | None] = field(default_factory=dict)  # which win over the matches'
    problems: list[str] = field(default_factory=list)


def returned(
    upload: Upload, matches: list[Match], source: Source, snapshot: Snapshot, language: str
) -> Returned:
    return Returned()


def take_back(user: User, upload: Upload, found: Returned, records: dict[Target, Values | None]) -> int:
    """Saves the records in the upload's draft. Returns how many things that changed."""
    assert upload.amendment is not None
    return put_changes(user, upload.amendment, records)
