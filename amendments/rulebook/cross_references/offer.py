"""The edits that follow from renumbering by hand, offered together and made in one step."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.errors import Overtaken
from amendments.models import Amendment
from amendments.redline.items import split_depth
from amendments.redline.labels import split_item
from amendments.rulebook.cross_references.aligning import Alignment, alignments
from amendments.rulebook.cross_references.course import Course, Known, Step
from amendments.rulebook.cross_references.lineage import is_typing
from amendments.rulebook.cross_references.meaning import RuleText, citations_in, text_fields
from amendments.rulebook.cross_references.origins import reading
from amendments.rulebook.cross_references.saves import course_of, save_together
from amendments.rulebook.cross_references.stale import Stale, rewritten, stale_references
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.numbering import are_run_together, extends
from amendments.rulebook.outline import Outline
from amendments.rulebook.rearranging import Rearrangement
from amendments.seals import digest_of
from amendments.timeline.standing import Comparison, standing
from products import limits
from products.attributes import Values
from products.snapshot import Snapshot

_reviews: WeakKeyDictionary[Snapshot, tuple[Course | None, list[Stale]]] = WeakKeyDictionary()


def review(comparison: Comparison) -> tuple[Course | None, list[Stale]]:
    """A draft's course and its stale references. Kept for the checks and obstacles of one comparison."""
    if comparison.after not in _reviews:
        course = course_of(comparison)
        _reviews[comparison.after] = course, stale_references(course) if course else []
    return _reviews[comparison.after]


@dataclass(frozen=True)
class Offer:
    rules: RuleText | None = None  # once the numbers are in line, and before references are rewritten
    updates: dict[str, Stale] = field(default_factory=dict)  # each by a name that lasts while it is offered
    left: list[Stale] = field(default_factory=list)  # those that only a person can mend
    alignments: list[Alignment] = field(default_factory=list)
    numbers: dict[str, tuple[str, str]] = field(default_factory=dict)  # of those that follow their parent

    def __bool__(self) -> bool:
        return bool(self.updates or self.alignments or self.numbers)

    @property
    def count(self) -> int:
        return count_of(self.updates.values())

    @property
    def fingerprint(self) -> str:
        """Of what a preview shows, so that typing elsewhere does not outdate it."""
        aligned = [(each.key, each.language, each.changes) for each in self.alignments]
        return digest_of([sorted(self.updates), aligned, sorted(self.numbers.items())])[:20]


def count_of(stale: Collection[Stale]) -> int:
    """A reference and its translation are one."""
    most: Counter[str] = Counter()
    for (key, _language), count in Counter((each.key, each.citation.seat.language) for each in stale).items():
        most[key] = max(most[key], count)
    return most.total()


def offer_for(comparison: Comparison) -> Offer:
    course, stale = review(comparison)
    if course is None:
        return Offer()
    return offer_after(course, stale)


def offer_after(course: Course, stale: list[Stale]) -> Offer:
    """Also for a course whose last steps are not saved yet."""
    aligned = [
        each for key, moved in sorted(course.rearranged.items()) if moved for each in alignments(course, key)
    ]
    numbers = numbers_to_follow(course)
    if aligned or numbers:
        provisions = {
            key: course.now.provisions[key] | {"number": new} for key, (_old, new) in numbers.items()
        }
        for each in aligned:
            values = provisions.get(each.key) or course.now.provisions[each.key]
            provisions[each.key] = values | {f"body_{each.language}": each.text}
        course = course.followed_by(Step(provisions, _known(aligned)))
        stale = stale_references(course)
    stale = sorted(stale, key=lambda each: PROVISION.sort_key(course.now.provisions[each.key]))
    left = [each for each in stale if not each.verdict.edits]
    return Offer(course.now, _named([each for each in stale if each.verdict.edits]), left, aligned, numbers)


def _named(updates: list[Stale]) -> dict[str, Stale]:
    named = {}
    seen: Counter[tuple[str, ...]] = Counter()
    for each in updates:
        content = (each.key, each.citation.seat.field, each.citation.words, each.new_words)
        seen[content] += 1
        named[digest_of([content, seen[content]])[:12]] = each
    return named


def update_references(
    user: User, amendment: Amendment, *, seen: str | None = None, leave: Collection[str] = ()
) -> Offer:
    """Makes the edits on offer, but for the updates named in `leave`. Returns what it did.

    `seen` is the fingerprint of the offer that was shown. With nothing on offer, nothing happens.
    """
    with drafting(user, amendment):
        comparison = standing(amendment)
        offer = offer_for(comparison)
        if not offer or offer.rules is None:
            return Offer()
        if seen is not None and seen != offer.fingerprint:
            raise Overtaken(
                _("Nothing was updated, because the text has changed since. Look at the updates again.")
            )
        updates = {name: each for name, each in offer.updates.items() if name not in leave}
        provisions = {
            key: offer.rules.provisions[key]
            for key in (*offer.numbers, *(each.key for each in offer.alignments))
        }
        provisions |= rewritten(offer.rules, updates.values())
        for each in offer.alignments:
            provisions[each.key] = _with_borrowed_lines(provisions[each.key], each)
        for key, values in provisions.items():
            # Where all reads as in force again, as after an undo, nothing awaits translation either.
            in_force = comparison.before.get(PROVISION, key)
            if in_force and values | {"outstanding": in_force["outstanding"]} == in_force:
                provisions[key] = in_force
        save_together(user, amendment, provisions, _known(offer.alignments))
        return Offer(offer.rules, updates, offer.left, offer.alignments, offer.numbers)


def may_alter_the_offer(old: Values, new: Values, outline: Outline) -> bool:
    """False for a save that changes no label and no reference, as most autosaves."""
    words = outline.words(new["document"])
    for name, _language in text_fields():
        if old[name] == new[name]:
            continue
        was, now = (list(map(reading, citations_in("", name, each[name], words))) for each in (old, new))
        if was != now or (name.startswith("body") and not is_typing(old[name], new[name])):
            return True
    return False


def numbers_to_follow(course: Course) -> dict[str, tuple[str, str]]:
    """The old and new number of each provision that still goes on from a former number of its parent."""
    outline, work = course.now.outline, None
    renumbered = {key for key in course.displaced & outline.places.keys() if len(_numbers(course, key)) > 1}
    for key in sorted(renumbered, key=lambda key: (len(outline.above(key)), key)):
        work = work or Rearrangement(outline)
        for child, number in _children_left_behind(course, key, work):
            work.put(child, work.places[child]._replace(number=number))
    changed = [key for key, place in work.places.items() if place != outline.places[key]] if work else []
    return {key: (outline.places[key].number, work.places[key].number) for key in changed if work}


def _numbers(course: Course, key: str) -> list[str]:
    """All that it has had, the latest first."""
    return list(dict.fromkeys(values["number"] for _step, values in reversed(course.versions(key))))


def _children_left_behind(course: Course, key: str, work: Rearrangement) -> Iterator[tuple[str, str]]:
    parent = work.places[key]
    children = {
        child: work.places[child].number for child in course.now.outline.children(parent.document, key)
    }
    for child, number in children.items():
        if extends(number, parent.number) or are_run_together([number], parent.number):
            continue
        for former in _numbers(course, key):
            if extends(number, former) or (are_run_together([number], former) and parent.number.isdigit()):
                if (new := parent.number + number.removeprefix(former)) not in children.values():
                    yield child, new
                break


def _known(aligned: list[Alignment]) -> Known:
    return {(each.key, f"body_{each.language}"): each.pairs for each in aligned}


def _with_borrowed_lines(provision: Values, alignment: Alignment) -> Values:
    """A new paragraph takes the edited text as it reads with its own references mended."""
    name = f"body_{alignment.language}"
    lines, lead = provision[name].split("\n"), provision[f"body_{alignment.lead}"].split("\n")
    for source, place in alignment.borrowed.items():
        words = split_item(split_depth(lines[place].strip())[1])[1]
        mended = split_item(split_depth(lead[source].strip())[1])[1]
        lines[place] = lines[place].rstrip().removesuffix(words) + mended
    limits.check_length(text := "\n".join(lines), limits.PROVISION)
    awaited = {*provision["outstanding"], *[alignment.language] * alignment.needs_translation}
    return provision | {name: text, "outstanding": sorted(awaited)}
