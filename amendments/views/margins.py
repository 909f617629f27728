"""What stands beside each change on a page: its findings and an approver's tick."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from django.contrib.auth.models import User
from django.urls import reverse

from amendments.models import Amendment
from amendments.redlining import Redline, Section
from amendments.roles import Role, has_role
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.sections import reworded_in
from amendments.timeline.standing import Comparison
from amendments.workflow.outlook import Note, checked
from amendments.workflow.read_marks import stamps_read
from amendments.workflow.readiness import place_of
from amendments.workflow.since_review import SinceReview
from amendments.workflow.stamps import change_stamps
from products.snapshot import Target


@dataclass
class Beside:
    notes: list[Note] = field(default_factory=list)
    stamp: str = ""  # of its tick, if it has one
    title: str = ""
    other_languages: list[str] = field(default_factory=list)  # in which it changes too


@dataclass(frozen=True)
class Progress:
    total: int
    read: set[str]

    @classmethod
    def through(cls, stamps: Collection[str], read: set[str]) -> "Progress":
        return cls(len(stamps), read.intersection(stamps))


class Margins:
    """Each open finding is either beside a change in `shown`, or above them all."""

    def __init__(
        self, user: User, amendment: Amendment, comparison: Comparison, shown: Collection[Target]
    ) -> None:
        self.beside = {target: Beside() for target in shown}
        self.above: list[Note] = []
        self.acknowledged_above: list[Note] = []
        self.progress: Progress | None = None
        self.read_here: list[str] = []  # the ticks that this page shows, and so can take away
        self.checked = checked(amendment)
        for note in self.checked.notes:
            kind, key = note.finding.kind, note.finding.key
            if kind and (kind, key) in self.beside:
                self.beside[kind, key].notes.append(note)
                continue
            if has_role(user, Role.EDITOR):
                note.url = place_of(note.finding, amendment, comparison)
            elif kind:
                note.url = reverse("change", args=[amendment.reference, kind, key])
            (self.acknowledged_above if note.acknowledgement else self.above).append(note)

    def take(self, target: Target | None) -> Beside | None:
        """Once only, since two annexes may print the same record."""
        return self.beside.pop(target, None) if target else None

    @property
    def warnings_above(self) -> list[str]:
        return [note.finding.identity for note in self.above if note.is_open_warning]


def redline_margins(user: User, amendment: Amendment, comparison: Comparison, redline: Redline) -> Margins:
    changes = {(each.kind, each.key): each for each in comparison.differences if each.old != each.new}
    margins = Margins(user, amendment, comparison, changes.keys() & _printed(redline))
    if not (amendment.is_open and has_role(user, Role.APPROVER)):
        return margins
    stamps = change_stamps(comparison)
    margins.progress = Progress.through(stamps.values(), stamps_read(user, amendment))
    for target, beside in margins.beside.items():
        change = changes[target]
        beside.stamp, beside.title = stamps.get(target, ""), change.title
        if beside.stamp in margins.progress.read:
            margins.read_here.append(beside.stamp)
        if change.kind is PROVISION and change.new:
            beside.other_languages = [code for code in reworded_in(change) if code != redline.language]
    return margins


def since_margins(user: User, amendment: Amendment, comparison: Comparison, since: SinceReview) -> Margins:
    margins = Margins(user, amendment, comparison, [each.target for each in since.records])
    margins.progress = Progress.through(since.stamps, stamps_read(user, amendment))
    margins.read_here = sorted(margins.progress.read)
    for record in since.records:
        beside = margins.beside[record.target]
        beside.stamp, beside.title = record.stamp, record.wording.title
    return margins


def _printed(redline: Redline) -> Iterator[Target]:
    tables = list(redline.tables)
    for document in redline.documents:
        for item in document.items:
            if isinstance(item, Section):
                tables += item.tables
                if item.op != "equal":
                    yield PROVISION, item.key
    for table in tables:
        yield from table.targets.values()
