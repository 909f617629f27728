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
from amendments.timeline.standing import Comparison, standing
from amendments.workflow.outlook import Note, checked
from amendments.workflow.read_marks import current_stamps, stamps_read
from amendments.workflow.readiness import place_of
from amendments.workflow.since_review import RevisedRecord, SinceReview
from amendments.workflow.stamps import change_stamps
from products.snapshot import Target

MOST_ABOVE = 100  # findings above each page of a large amendment
UNFOLDED = 3  # of many findings above, so that the changes stay in sight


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
    """Each open finding is beside a change in `shown`, or above them all, or counted as on another page."""

    def __init__(
        self,
        user: User,
        amendment: Amendment,
        comparison: Comparison,
        shown: Collection[Target],
        on_other_pages: Collection[Target] = (),
    ) -> None:
        self.beside = {target: Beside() for target in shown}
        self.above: list[Note] = []
        self.acknowledged_above: list[Note] = []
        self.elsewhere = 0  # open findings that this page does not show
        self.open_warnings: list[str] = []  # those that it shows, and so can offer to acknowledge
        self.progress: Progress | None = None
        self.read_here: list[str] = []  # the ticks that this page shows, and so can take away
        self.checked = checked(amendment)
        for note in self.checked.notes:
            kind, key = note.finding.kind, note.finding.key
            above = self.acknowledged_above if note.acknowledgement else self.above
            if kind and (kind, key) in self.beside:
                self.beside[kind, key].notes.append(note)
            elif on_other_pages and ((kind, key) in on_other_pages or len(above) >= MOST_ABOVE):
                self.elsewhere += not note.acknowledgement
                continue
            else:
                if has_role(user, Role.EDITOR):
                    note.url = place_of(note.finding, amendment, comparison)
                elif kind:
                    note.url = reverse("change", args=[amendment.reference, kind, key])
                above.append(note)
            if note.is_open_warning:
                self.open_warnings.append(note.finding.identity)

    def take(self, target: Target | None) -> Beside | None:
        """Once only, since two annexes may print the same record."""
        return self.beside.pop(target, None) if target else None

    @property
    def unfolded(self) -> list[Note]:
        """The first findings above, and so the errors. Folding away only one or two would save no room."""
        return self.above if len(self.above) <= UNFOLDED + 2 else self.above[:UNFOLDED]

    @property
    def folded(self) -> list[Note]:
        return self.above[len(self.unfolded) :]

    @property
    def warnings_above(self) -> list[str]:
        return [note.finding.identity for note in self.above if note.is_open_warning]


def redline_margins(user: User, amendment: Amendment, comparison: Comparison, redline: Redline) -> Margins:
    return _margins(user, amendment, comparison, redline, set())


def page_margins(user: User, amendment: Amendment, page: Redline, on_any_page: set[Target]) -> Margins:
    """For one page of a large amendment's redline. It reads only that page's changes."""
    comparison = standing(amendment, only=printed_in(page) if amendment.is_open else ())
    return _margins(user, amendment, comparison, page, on_any_page)


def _margins(
    user: User, amendment: Amendment, comparison: Comparison, redline: Redline, on_any_page: set[Target]
) -> Margins:
    changes = {(each.kind, each.key): each for each in comparison.differences if each.old != each.new}
    shown = set(printed_in(redline))
    # One that is printed here and not changed has its findings above, as on a single page.
    other_pages = on_any_page - shown
    margins = Margins(user, amendment, comparison, changes.keys() & shown, other_pages)
    if not (amendment.is_open and has_role(user, Role.APPROVER)):
        return margins
    stamps = current_stamps(amendment) if comparison.narrowed else change_stamps(comparison)
    margins.progress = Progress.through(stamps.values(), stamps_read(user, amendment))
    for target, beside in margins.beside.items():
        change = changes[target]
        beside.stamp, beside.title = stamps.get(target, ""), change.title
        if beside.stamp in margins.progress.read:
            margins.read_here.append(beside.stamp)
        if change.kind is PROVISION and change.new:
            beside.other_languages = [code for code in reworded_in(change) if code != redline.language]
    return margins


def since_margins(
    user: User, amendment: Amendment, comparison: Comparison, since: SinceReview, shown: list[RevisedRecord]
) -> Margins:
    here = {each.target for each in shown}
    margins = Margins(user, amendment, comparison, here, {each.target for each in since.records} - here)
    margins.progress = Progress.through(since.stamps, stamps_read(user, amendment))
    stamps_here = {each.stamp for each in since.parts} | {each.stamp for each in shown}
    margins.read_here = sorted(margins.progress.read & stamps_here)
    for record in shown:
        beside = margins.beside[record.target]
        beside.stamp, beside.title = record.stamp, record.wording.title
    return margins


def printed_in(redline: Redline) -> Iterator[Target]:
    tables = list(redline.tables)
    for document in redline.documents:
        for item in document.items:
            if isinstance(item, Section):
                tables += item.tables
                if item.op != "equal":
                    yield PROVISION, item.key
    for table in tables:
        yield from table.targets.values()
