"""Making provisions of the headings that were pasted into a provision's text."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from pydantic import BaseModel

from amendments.drafting.editing import drafting
from amendments.drafting.records import existing
from amendments.editor.document import blocks_of, body_in
from amendments.editor.pasting.sections import Section, divided
from amendments.editor.shapes import Count, Document
from amendments.errors import Refusal
from amendments.models import Amendment
from amendments.rulebook import placing, translations
from amendments.rulebook.cross_references.course import Course
from amendments.rulebook.cross_references.meaning import RuleText
from amendments.rulebook.cross_references.stale import Stale, rewritten, stale_references
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.numbering import extends, sort_key
from amendments.rulebook.outline import Place, series_of
from amendments.rulebook.rearranging import Rearrangement
from amendments.rulebook.structure import Outcome, begin, claim, finish, rearranged
from products.attributes import Values
from products.forms import validated
from products.languages import languages
from products.snapshot import Snapshot


class Division(BaseModel):
    """A text as its editor shows it. Indexes count its paragraphs and tables."""

    language: str
    document: Document
    headings: dict[Count, Count]  # by index, the level of its heading style or 0
    end: Count  # the first index that was not pasted
    where: Literal["after", "under"]


def make_provisions(user: User, amendment: Amendment, key: str, division: Division) -> Outcome:
    """Moves the pasted text into new provisions, which take the numbers of their place.

    A reference to a pasted heading's number follows that heading. Any other means what it did.
    """
    if division.language not in languages():
        raise Refusal(_("The rulebook is not kept in this language."))
    with drafting(user, amendment):
        comparison, work = begin(amendment)
        snapshot, field = comparison.after, f"body_{division.language}"
        present = existing(snapshot, PROVISION, key)
        shown = blocks_of(body_in(division.document.nodes))
        parts = divided(present[field], shown, division.headings, division.end)
        added = _placed(work, snapshot, key, parts.sections, division)
        now = RuleText(work.outline, rearranged(snapshot, work, added))
        stale = _stale(snapshot, now, dict(zip(added, parts.sections, strict=True)))
        rest = _marked(now.provisions[key] | {field: parts.rest}, comparison.before.get(PROVISION, key))
        known = {(key, field): parts.lines}
        outcome = finish(
            user, amendment, comparison, work, key, rest, known, added=added | rewritten(now, stale)
        )
        unadapted = []
        for each in stale:
            if not each.verdict.edits:
                unadapted.append(f"{now.provisions[each.key]['number']} (“{each.citation.words}”)")
        return replace(outcome, key=next(iter(added)), unadapted=list(dict.fromkeys(unadapted)))


def _placed(
    work: Rearrangement, snapshot: Snapshot, key: str, sections: Sequence[Section], division: Division
) -> dict[str, Values]:
    """The new provisions in their order, each put into `work`."""
    document, language = work.places[key].document, division.language
    added: dict[str, Values] = {}
    keys: list[str] = []
    latest: dict[int | None, str] = {}  # by the section above it
    for section in sections:
        if section.above in latest:
            slot, level = placing.for_new(work.outline, latest[section.above], "after")
        elif section.above is None:
            slot, level = _first_slot(work, key, division.where, section.heading.number)
        else:
            slot, level = placing.for_new(work.outline, keys[section.above], "under")
        if series_of(named := section.heading.level) and named != level:  # a chapter or an annex
            slot, level = placing.for_level(work.outline, document, named, keys[-1] if keys else key), named
        place = Place(document, slot.parent, level, "")
        place = place._replace(number=work.next_number(place, slot.after, shift=True))
        wording = {f"heading_{language}": section.heading.title, f"body_{language}": section.text}
        # Its parent may be new too, and so unknown to the form.
        values = validated(PROVISION, place._replace(parent="")._asdict() | wording, snapshot)
        claim(work, place, "", shift=True)
        keys.append(new := PROVISION.key_for(values))
        work.put(new, place)
        added[new], latest[section.above] = values, new
    return added


def _first_slot(work: Rearrangement, key: str, where: str, number: str) -> tuple[placing.Slot, str]:
    """Under 1.6, a pasted 1.6.4 goes behind 1.6.3. Any other comes first, where its text was."""
    slot, level = placing.for_new(work.outline, key, where)
    place = work.places[key]
    if where == "under" and extends(number, place.number):
        for child in work.outline.children(place.document, key):
            if sort_key(level, work.places[child].number) < sort_key(level, number):
                slot = slot._replace(after=child)
    return slot, level


def _stale(snapshot: Snapshot, now: RuleText, sections: Mapping[str, Section]) -> list[Stale]:
    """The references in the new provisions, judged as if these had had their pasted numbers before."""
    pasted = {}
    for key, section in sections.items():
        values = now.provisions[key]
        pasted[key] = values | {
            "number": section.heading.number or "0",
            "level": section.heading.level or values["level"],
        }
    numbers = {(each["document"], series_of(each["level"]), each["number"]) for each in pasted.values()}
    provisions = {}
    for key, values in snapshot.records(PROVISION).items():
        if (values["document"], series_of(values["level"]), values["number"]) not in numbers:
            provisions[key] = values
    provisions |= pasted
    then = RuleText(
        now.outline.with_places({key: Place.of(each) for key, each in provisions.items()}), provisions
    )
    return stale_references(Course.between(then, now), sections.keys())


def _marked(provision: Values, in_force: Values | None) -> Values:
    """If the paste was its only edit, there is nothing to translate any more."""
    if in_force and translations.wording(provision)["texts"] == translations.wording(in_force)["texts"]:
        return provision | {"outstanding": in_force["outstanding"]}
    return provision
