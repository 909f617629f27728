"""An open amendment's findings, conflicts and impact, for pages. Cached; a decision computes its own."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import get_language

from amendments.checks.finding import ERROR, Finding
from amendments.checks.models import Acknowledgement
from amendments.checks.running import check_draft
from amendments.contracts.impact import affected_products, impact_of
from amendments.corporate_actions.declarations import ACTION
from amendments.models import Amendment
from amendments.timeline.obstacle import Obstacle
from amendments.timeline.overlaps import Overlap, overlaps
from amendments.timeline.planning import plan_approval
from amendments.timeline.standing import Comparison, standing
from products import clock
from products.editions import per_edition

FEW_PRODUCTS = 25  # the contracts of more are computed only for the Impact tab


@dataclass
class Note:
    """A finding as a page shows it."""

    finding: Finding
    acknowledgement: Acknowledgement | None
    url: str = ""  # of its place, where it does not stand beside that

    @property
    def is_open_warning(self) -> bool:
        return self.finding.severity != ERROR and not self.acknowledgement


@dataclass(frozen=True)
class Checked:
    notes: list[Note]
    products: int | None  # on how many it has an effect, or None if that takes too long to tell

    @property
    def open_findings(self) -> list[Finding]:
        return [note.finding for note in self.notes if not note.acknowledgement]

    @property
    def open_warnings(self) -> list[str]:
        return [note.finding.identity for note in self.notes if note.is_open_warning]

    @property
    def errors(self) -> int:
        return sum(note.finding.severity == ERROR for note in self.notes)


class _Outlook(NamedTuple):
    findings: list[Finding]
    products: int | None


class Conflicts(NamedTuple):
    blocking: int
    with_drafts: int

    @classmethod
    def among(cls, obstacles: int, found: list[Overlap]) -> "Conflicts":
        return cls(obstacles, sum(each.stage == "open" for each in found))


def checked(amendment: Amendment) -> Checked:
    if not amendment.is_open:
        return Checked([], None)
    kept = _kept_outlook(amendment, state_of(amendment), get_language())
    findings, products = kept or _outlook_of(amendment, standing(amendment))
    given = {each.finding: each for each in amendment.acknowledgements.select_related("by")}
    notes = [Note(each, None if each.severity == ERROR else given.get(each.identity)) for each in findings]
    return Checked(notes, products)


def conflicts(amendment: Amendment) -> Conflicts:
    obstacles, found = obstacles_and_overlaps(amendment)
    return Conflicts.among(len(obstacles), found)


def obstacles_and_overlaps(amendment: Amendment) -> tuple[list[Obstacle], list[Overlap]]:
    drafts = tuple(Amendment.objects.open().order_by("pk").values_list("pk", "revision"))
    # Publishing an amendment can make it an obstacle, and starts no new edition.
    published = Amendment.objects.filter(published_at__isnull=False).count()
    return _kept_conflicts(amendment, state_of(amendment), drafts, published, get_language())


def state_of(amendment: Amendment) -> tuple[object, ...]:
    """A revision can come again after a rollback. The random salt of its line in the log cannot."""
    edits = amendment.events.filter(action__startswith="draft.")
    return amendment.revision, edits.values_list("salt", flat=True).first(), clock.today()


def _outlook_of(amendment: Amendment, comparison: Comparison) -> _Outlook:
    keys = affected_products(comparison)
    if len(keys) > FEW_PRODUCTS:
        return _Outlook(check_draft(comparison, amendment), None)
    return _Outlook(check_draft(comparison, amendment), len(impact_of(comparison, keys)) if keys else 0)


@per_edition(32)
def _kept_outlook(amendment: Amendment, *key: object) -> _Outlook | None:
    """None for a corporate action, whose checks also read prices and dividends."""
    comparison = standing(amendment)
    return None if comparison.of(ACTION) else _outlook_of(amendment, comparison)


@per_edition(32)
def _kept_conflicts(amendment: Amendment, *key: object) -> tuple[list[Obstacle], list[Overlap]]:
    comparison = standing(amendment)
    plan = plan_approval(amendment, comparison)
    return plan.obstacles, overlaps(amendment, comparison, plan)
