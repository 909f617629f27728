"""Inserting, deleting, moving and renumbering, with the references that must follow.

The consequential edits go into the draft as ordinary changes, where each can be read or dropped.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.drafting.editing import drafting
from amendments.drafting.records import existing
from amendments.errors import Refusal
from amendments.models import Amendment
from amendments.rulebook import paragraphs
from amendments.rulebook.citations import Relabelled, follow
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.outline import Outline, Place
from amendments.rulebook.rearranging import Rearrangement
from amendments.timeline.standing import standing
from products import limits
from products.attributes import Values
from products.forms import validated
from products.languages import languages
from products.snapshot import Snapshot

_RESERVED = "\ufffc"  # holds a new paragraph's place while the old references are rewritten


@dataclass(frozen=True)
class Outcome:
    key: str
    renumbered: list[str]  # titles, as they now read
    updated: list[str]  # titles of the provisions whose references were rewritten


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
        snapshot, work = _begin(amendment)
        place = Place.of(PROVISION.with_defaults(typed))
        place = place._replace(number=place.number or work.next_number(place, after, shift=shift))
        values = validated(PROVISION, {**typed, "number": place.number}, snapshot)
        place = Place.of(values)
        _claim(work, place, "", shift)
        key = PROVISION.key_for(values)
        work.put(key, place)
        return _finish(user, amendment, snapshot, work, key, added=values)


def delete_provision(user: User, amendment: Amendment, key: str, *, shift: bool = False) -> Outcome:
    """Deletes it and all that stands under it. With `shift`, those that follow get lower numbers."""
    with drafting(user, amendment):
        snapshot, work = _begin(amendment)
        place = Place.of(existing(snapshot, PROVISION, key))
        work.remove(key)
        if shift:
            work.close_gaps_under(key)
            work.close_gap(place)
        return _finish(user, amendment, snapshot, work, key)


def move_provision(
    user: User, amendment: Amendment, key: str, *, parent: str, after: str | None, shift: bool = True
) -> Outcome:
    """Moves it behind the provision `after`, or with None to the first place under `parent`."""
    with drafting(user, amendment):
        snapshot, work = _begin(amendment)
        old = Place.of(existing(snapshot, PROVISION, key))
        if key in (parent, after) or parent in work.outline.below(key):
            raise Refusal(_("A provision cannot be moved to within itself."))
        anchor = existing(snapshot, PROVISION, parent or after) if parent or after else None  # type: ignore[arg-type]
        if shift:
            work.close_gap(old, but=key)
        place = old._replace(parent=parent, document=anchor["document"] if anchor else old.document)
        place = place._replace(number=work.next_number(place, after, shift=shift, but=key))
        _claim(work, place, key, shift)
        work.put(key, place)
        if shift:
            work.recount_under(key)
        return _finish(user, amendment, snapshot, work, key)


def renumber_provision(
    user: User, amendment: Amendment, key: str, number: str, *, shift: bool = False
) -> Outcome:
    """With `shift`, a provision that has this number already, and those after it, get higher ones."""
    with drafting(user, amendment):
        snapshot, work = _begin(amendment)
        current = existing(snapshot, PROVISION, key)
        place = Place.of(validated(PROVISION, {"number": number}, snapshot, current))
        prefix = f"{work.places[place.parent].number}." if place.parent in work.places else ""
        if current["number"].startswith(prefix) and not place.number.startswith(prefix):
            message = _("Here a number begins with “%(prefix)s”. To put the provision elsewhere, move it.")
            raise ValidationError({"number": message % {"prefix": prefix}})
        _claim(work, place, key, shift)
        work.put(key, place)
        return _finish(user, amendment, snapshot, work, key)


def insert_paragraph(
    user: User,
    amendment: Amendment,
    key: str,
    after: str | None,
    texts: Mapping[str, str],
    *,
    shift: bool = True,
) -> Outcome:
    """Inserts it in every language, so that numbers agree. One left empty is marked for translation."""
    if not any(texts.values()):
        raise Refusal(_("The new paragraph needs some text."))
    return _rework(
        user, amendment, key, lambda body: paragraphs.insert_paragraph(body, after, _RESERVED, shift), texts
    )


def delete_paragraph(
    user: User, amendment: Amendment, key: str, label: str, *, shift: bool = True
) -> Outcome:
    return _rework(user, amendment, key, lambda body: paragraphs.delete_paragraph(body, label, shift))


def move_paragraph(user: User, amendment: Amendment, key: str, label: str, after: str | None) -> Outcome:
    return _rework(user, amendment, key, lambda body: paragraphs.move_paragraph(body, label, after))


def renumber_paragraphs(user: User, amendment: Amendment, key: str) -> Outcome:
    return _rework(user, amendment, key, paragraphs.renumber_paragraphs)


def _begin(amendment: Amendment) -> tuple[Snapshot, Rearrangement]:
    snapshot = standing(amendment).after
    return snapshot, Rearrangement(Outline.of(snapshot))


def _claim(work: Rearrangement, place: Place, key: str, shift: bool) -> None:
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
    operation: Callable[[str], tuple[str, Mapping[str, str | None]]],
    texts: Mapping[str, str] | None = None,
) -> Outcome:
    with drafting(user, amendment):
        snapshot, work = _begin(amendment)
        provision = dict(existing(snapshot, PROVISION, key))
        written = [code for code in languages() if provision[f"body_{code}"]] or list(languages())
        if len({tuple(paragraphs.labels(provision[f"body_{code}"])) for code in written}) > 1:
            raise Refusal(
                _("The languages number their paragraphs differently. Align them in the editor first.")
            )
        relabelled = {}
        for code in written:
            try:
                provision[f"body_{code}"], labels = operation(provision[f"body_{code}"])
            except ValueError as error:
                raise Refusal(str(error)) from None
            relabelled[code] = labels
        if texts:
            untranslated = {code for code in languages() if not texts.get(code)}
            provision["outstanding"] = sorted({*provision["outstanding"], *untranslated})
        relabelled = dict.fromkeys(languages(), labels) | relabelled
        return _finish(user, amendment, snapshot, work, key, reworked=(provision, relabelled), texts=texts)


def _finish(
    user: User,
    amendment: Amendment,
    snapshot: Snapshot,
    work: Rearrangement,
    key: str,
    *,
    added: Values | None = None,
    reworked: tuple[Values, Relabelled] | None = None,
    texts: Mapping[str, str] | None = None,
) -> Outcome:
    """Rewrites the references for the new outline, and puts all that differs into the draft."""
    before = snapshot.records(PROVISION)
    after = {
        each: values | work.places[each]._asdict() for each, values in before.items() if each in work.places
    }
    if reworked:
        after[key] = reworked[0]
    consequences = follow(after, Outline.of(snapshot), work.outline, {key: reworked[1]} if reworked else {})
    if consequences.broken:
        cited = dict.fromkeys(
            f"{snapshot.title(PROVISION, before[each])} (“{words}”)" for each, words in consequences.broken
        )
        raise Refusal(
            _("These references would point at nothing, or at the wrong place. Edit them first:"), *cited
        )
    after |= consequences.edits
    if added:
        after[key] = added
    if texts:
        for code in languages():
            text = texts.get(code) or next(filter(None, texts.values()))
            after[key][f"body_{code}"] = after[key][f"body_{code}"].replace(_RESERVED, text)
            limits.check_length(after[key][f"body_{code}"], limits.PROVISION)
    changed = [each for each in {**before, **after} if after.get(each) != before.get(each)]
    put_changes(user, amendment, {(PROVISION, each): after.get(each) for each in changed})
    renumbered = [
        each
        for each in changed
        if each in before and each in after and before[each]["number"] != after[each]["number"]
    ]

    def titles(keys: Iterable[str]) -> list[str]:
        provisions = sorted((after[key] for key in keys), key=PROVISION.sort_key)
        return [snapshot.title(PROVISION, each) for each in provisions]

    return Outcome(key, titles(renumbered), titles(consequences.edits))
