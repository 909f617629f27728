"""The numbers and references that follow from counsel's moves and renumbering."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.contrib.auth.models import User

from amendments.imports.models import Upload
from amendments.imports.text.counsel.moving import Row
from amendments.imports.text.counsel.renumbering import fitted_numbers
from amendments.models import Amendment
from amendments.rulebook.cross_references.course import Course, Step
from amendments.rulebook.cross_references.meaning import RuleText
from amendments.rulebook.cross_references.offer import (
    Offer,
    offer_after,
    offer_for,
    review,
    update_references,
)
from amendments.rulebook.cross_references.preview import Entry, Remaining, preview_of
from amendments.rulebook.cross_references.saves import save_together
from amendments.rulebook.cross_references.stale import Stale, stale_references
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline
from amendments.timeline.standing import standing
from products.attributes import Values
from products.snapshot import Snapshot

CHOICE = "follow"
_Name = tuple[str, str, str, str]


@dataclass
class Following:
    numbers: dict[str, str] = field(default_factory=dict)  # by key, for provisions that the file moves
    numbering: list[Entry] = field(default_factory=list)  # those and all other numbers, to be shown
    references: list[Entry] = field(default_factory=list)
    left: list[Remaining] = field(default_factory=list)  # what only a person can mend
    earlier: set[_Name] = field(default_factory=set)  # on offer before the import, and so not its business
    is_wanted: bool = True

    @property
    def edits(self) -> list[Entry]:
        return [*self.numbering, *self.references]

    @property
    def is_chosen(self) -> bool:
        return self.is_wanted and bool(self.edits)


def following_from(
    upload: Upload, rows: list[Row], changed: Mapping[str, Values | None], before: Snapshot, after: Snapshot
) -> Following:
    """What the draft would offer to update once the file's text is saved."""
    found = Following(is_wanted=upload.choices.get(CHOICE, "on") != "")
    found.numbers = fitted_numbers(rows, Outline.of(before), Outline.of(after))
    if not (changed or found.numbers):
        return found
    course, earlier = None, Offer()
    if upload.amendment:
        comparison = standing(upload.amendment)
        course, earlier = review(comparison)[0], offer_for(comparison)
    rules = RuleText.of(before)
    course = (course or Course(rules, [], rules)).followed_by(Step(changed))
    provisions = course.now.provisions
    if found.numbers:
        course = course.followed_by(Step(_renumbered(provisions, found.numbers)))
    offer = offer_after(course, stale_references(course))
    found.earlier = set(map(_name, [*earlier.updates.values(), *earlier.left]))
    updates = {name: each for name, each in offer.updates.items() if _name(each) not in found.earlier}
    left = [each for each in offer.left if _name(each) not in found.earlier]
    shown = preview_of(Offer(offer.rules, updates, left, offer.alignments, offer.numbers), after)
    found.references, found.left = shown.references, shown.left
    for key in sorted(found.numbers, key=lambda key: PROVISION.sort_key(provisions[key])):
        title = after.title(PROVISION, provisions[key])
        found.numbering.append(Entry(key, title, "", provisions[key]["number"], found.numbers[key]))
    if updates or found.numbers or _numbering(offer) != _numbering(earlier):
        found.numbering += shown.numbering
    return found


def follow(user: User, amendment: Amendment, following: Following) -> int:
    """Call once the file's text is saved. Returns how many numbers and references changed."""
    if following.numbers:
        provisions = standing(amendment).after.records(PROVISION)
        save_together(user, amendment, _renumbered(provisions, following.numbers))
    updates = offer_for(standing(amendment)).updates
    update_references(
        user, amendment, leave=[name for name, each in updates.items() if _name(each) in following.earlier]
    )
    return len(following.edits)


def _renumbered(provisions: Mapping[str, Values], numbers: Mapping[str, str]) -> dict[str, Values | None]:
    return {key: provisions[key] | {"number": number} for key, number in numbers.items()}


def _name(stale: Stale) -> _Name:
    return stale.key, stale.citation.seat.field, stale.citation.words, stale.new_words


def _numbering(offer: Offer) -> tuple[object, object]:
    return offer.numbers, [(each.key, each.language, each.changes) for each in offer.alignments]
