"""Inserting, deleting, moving and renumbering, with the references that must follow.

The consequential edits go into the draft as ordinary changes, where each can be read or dropped.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.drafting.records import existing
from amendments.errors import Refusal
from amendments.models import Amendment
from amendments.rulebook.citations import consequences_of
from amendments.rulebook.cross_references.aligning import alignments
from amendments.rulebook.cross_references.course import Known
from amendments.rulebook.cross_references.meaning import RuleText
from amendments.rulebook.cross_references.offer import review
from amendments.rulebook.cross_references.saves import save_together
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.item_tree import tree_of
from amendments.rulebook.outline import Outline, Place
from amendments.rulebook.rearranging import Rearrangement
from amendments.rulebook.relisting import Relisting
from amendments.rulebook.signs import cleaned_text
from amendments.timeline.standing import Comparison, standing
from products import limits
from products.attributes import Values
from products.forms import validated
from products.languages import languages
from products.snapshot import Snapshot


@dataclass(frozen=True)
class Outcome:
    key: str
    renumbered: list[str]  # titles, as they now read
    updated: list[str]  # titles of the provisions whose references were rewritten
    numbers: dict[str, tuple[str, str]] = field(default_factory=dict)  # old and new, in their new order
    unadapted: list[str] = field(default_factory=list)  # references in a copy that a person must look at


class StillCited(Refusal):
    """`citing` has each reference that stands in the way, in words, with the key of its provision."""

    def __init__(self, citing: dict[str, str]) -> None:
        self.citing = citing
        super().__init__(
            _("These references would point at nothing, or at the wrong place. Edit them first:"), *citing
        )


def insert_provision(
    user: User,
    amendment: Amendment,
    typed: Mapping[str, Any],
    *,
    after: str | None = None,
    shift: bool = True,
) -> Outcome:
    """`typed` gives document, parent, level and text. Without a number it gets the one behind `after`."""
    with drafting(user, amendment):
        comparison, work = begin(amendment)
        snapshot = comparison.after
        place = Place.of(PROVISION.with_defaults(typed))
        place = place._replace(number=place.number or work.next_number(place, after, shift=shift))
        values = validated(PROVISION, {**typed, "number": place.number}, snapshot)
        place = Place.of(values)
        claim(work, place, "", shift)
        key = PROVISION.key_for(values)
        work.put(key, place)
        return finish(user, amendment, comparison, work, key, values)


def delete_provision(user: User, amendment: Amendment, key: str, *, shift: bool = False) -> Outcome:
    """Deletes it and all that stands under it. With `shift`, those that follow get lower numbers."""
    with drafting(user, amendment):
        comparison, work = begin(amendment)
        snapshot = comparison.after
        place = Place.of(existing(snapshot, PROVISION, key))
        work.remove(key)
        if shift:
            work.close_gaps_under(key)
            work.close_gap(place)
        return finish(user, amendment, comparison, work, key)


def move_provision(
    user: User, amendment: Amendment, key: str, *, parent: str, after: str | None, shift: bool = True
) -> Outcome:
    """Moves it behind the provision `after`, or with None to the first place under `parent`."""
    with drafting(user, amendment):
        comparison, work = begin(amendment)
        snapshot = comparison.after
        old = Place.of(existing(snapshot, PROVISION, key))
        if key in (parent, after) or parent in work.outline.below(key):
            raise Refusal(_("A provision cannot be moved to within itself."))
        anchor = existing(snapshot, PROVISION, parent or after) if parent or after else None  # type: ignore[arg-type]
        if shift:
            work.close_gap(old, but=key)
        place = old._replace(parent=parent, document=anchor["document"] if anchor else old.document)
        place = place._replace(number=work.next_number(place, after, shift=shift, but=key))
        claim(work, place, key, shift)
        work.put(key, place)
        if shift:
            work.recount_under(key)
        return finish(user, amendment, comparison, work, key)


def renumber_provision(
    user: User, amendment: Amendment, key: str, number: str, *, shift: bool = False
) -> Outcome:
    """With `shift`, a provision that has this number already, and those after it, get higher ones."""
    with drafting(user, amendment):
        comparison, work = begin(amendment)
        snapshot = comparison.after
        current = existing(snapshot, PROVISION, key)
        place = Place.of(validated(PROVISION, {"number": number}, snapshot, current))
        prefix = f"{work.places[place.parent].number}." if place.parent in work.places else ""
        if current["number"].startswith(prefix) and not place.number.startswith(prefix):
            message = _("Here a number begins with “%(prefix)s”. To put the provision elsewhere, move it.")
            raise ValidationError({"number": message % {"prefix": prefix}})
        claim(work, place, key, shift)
        work.put(key, place)
        return finish(user, amendment, comparison, work, key)


def insert_paragraph(
    user: User,
    amendment: Amendment,
    key: str,
    after: str | None,
    texts: Mapping[str, str],
    *,
    shift: bool = True,
) -> Outcome:
    """Inserts it in every language, so that numbers agree. One left empty is marked for translation.

    Here and below, a paragraph or item is given by its address, such as "2" or "2(a)": see `paragraphs`.
    """
    if not any(texts.values()):
        raise Refusal(_("The new paragraph needs some text."))
    given = {code: cleaned_text(text) for code, text in texts.items() if text}

    def insert(text: Relisting, code: str) -> Relisting:
        return text.insert(after, given.get(code) or next(iter(given.values())), shift=shift)

    return _rework(user, amendment, key, insert, [after], untranslated=set(languages()) - given.keys())


def delete_paragraph(
    user: User, amendment: Amendment, key: str, label: str, *, shift: bool = True
) -> Outcome:
    return _rework(user, amendment, key, lambda text, _code: text.delete(label, shift=shift), [label])


def move_paragraph(user: User, amendment: Amendment, key: str, label: str, after: str | None) -> Outcome:
    return _rework(user, amendment, key, lambda text, _code: text.move(label, after), [label, after])


def renumber_paragraphs(user: User, amendment: Amendment, key: str) -> Outcome:
    return _rework(user, amendment, key, lambda text, _code: text.renumber())


def begin(amendment: Amendment) -> tuple[Comparison, Rearrangement]:
    comparison = standing(amendment)
    return comparison, Rearrangement(Outline.of(comparison.after))


def claim(work: Rearrangement, place: Place, key: str, shift: bool) -> None:
    if shift:
        work.make_room(place, but=key)
    elif place.number in work.counted_with(place, but=key):
        raise ValidationError(
            {
                "number": _("%(number)s is taken. Choose another, or give the others higher numbers.")
                % place._asdict()
            }
        )


def _rework(
    user: User,
    amendment: Amendment,
    key: str,
    operation: Callable[[Relisting, str], Relisting],
    addresses: Collection[str | None] = (),
    untranslated: Collection[str] = (),
) -> Outcome:
    with drafting(user, amendment):
        comparison, work = begin(amendment)
        provision = dict(existing(comparison.after, PROVISION, key))
        written = [code for code in languages() if provision[f"body_{code}"]] or list(languages())
        course, _stale = review(comparison)
        differ = len({_numbering(provision[f"body_{code}"], addresses) for code in written}) > 1
        if differ or (course and any(alignments(course, key))):
            raise Refusal(
                _("The languages number their paragraphs differently. Align them in the editor first.")
            )
        known = {}
        for code in written:
            name = f"body_{code}"
            try:
                text, known[key, name] = operation(Relisting(provision[name]), code).result()
            except ValueError as error:
                raise Refusal(str(error)) from None
            limits.check_length(text, limits.PROVISION, provision[name])
            provision[name] = text
        provision["outstanding"] = sorted({*provision["outstanding"], *untranslated})
        return finish(user, amendment, comparison, work, key, provision, known)


def _numbering(body: str, addresses: Collection[str | None]) -> tuple[str, ...]:
    """What must agree for an operation: the outermost labels, and those in the paragraphs that it enters."""
    entered = {re.split("[(:]", each)[0] for each in addresses if each and re.search("[(:]", each)}
    nodes = tree_of(body).nodes.values()
    return tuple(node.address for node in nodes if node.parent is None or node.path[0].address in entered)


def rearranged(snapshot: Snapshot, work: Rearrangement, added: Mapping[str, Values]) -> dict[str, Values]:
    """All provisions in their new places, with their texts as they were."""
    places, provisions = Outline.of(snapshot).places, {}
    for key, values in {**snapshot.records(PROVISION), **added}.items():
        if key in work.places:
            stays = work.places[key] == places.get(key)
            provisions[key] = values if stays else values | work.places[key]._asdict()
    return provisions


def finish(
    user: User,
    amendment: Amendment,
    comparison: Comparison,
    work: Rearrangement,
    key: str,
    provision: Values | None = None,
    known: Known | None = None,
    *,
    added: Mapping[str, Values] | None = None,
    texts: Mapping[str, Values] | None = None,
) -> Outcome:
    """Rewrites the references for the new outline and text, and puts all that differs into the draft.

    `added` are further new provisions, and `texts` some fields of others, both worded for the new outline.
    """
    snapshot = comparison.after
    before = snapshot.records(PROVISION)
    after = rearranged(snapshot, work, added or {})
    if provision:
        after[key] = provision
    waiting = frozenset((each.citation.seat, each.citation.span) for each in review(comparison)[1])
    consequences = consequences_of(RuleText.of(snapshot), RuleText(work.outline, after), known or {}, waiting)
    citing = {}
    for each, words in consequences.broken:
        if each not in (texts or {}):
            citing[f"{snapshot.title(PROVISION, before[each])} (“{words}”)"] = each
    if citing:
        raise StillCited(citing)
    after = after | consequences.edits
    for each, fields in (texts or {}).items():
        after[each] = after[each] | fields
    changed = [each for each in {**before, **after} if after.get(each) != before.get(each)]
    save_together(user, amendment, {each: after.get(each) for each in changed}, known)

    def in_order(keys: Iterable[str]) -> list[str]:
        return sorted(keys, key=lambda each: PROVISION.sort_key(after[each]))

    def titles(keys: Iterable[str]) -> list[str]:
        return [snapshot.title(PROVISION, after[each]) for each in in_order(keys)]

    numbers = {}
    for each in in_order(before.keys() & after.keys() & set(changed)):
        if before[each]["number"] != after[each]["number"]:
            numbers[each] = before[each]["number"], after[each]["number"]
    return Outcome(key, titles(numbers), titles(consequences.edits), numbers)
