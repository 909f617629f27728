"""Checks of numbers and references."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from amendments.checks.finding import Finding, Place, check, nothing_else
from amendments.rulebook.citations import citations, cited_by, moved_paragraphs, text_fields
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import step, without_letter
from amendments.rulebook.outline import Outline, moves
from amendments.rulebook.paragraphs import labels
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.languages import languages, text_in
from products.snapshot import Snapshot
from products.versions import per_version


@per_version
def _labels_of(provision: Values) -> str:
    return repr([labels(text_in(provision, "body", code)) for code in languages()])


def _alters_what_is_cited(change: Difference) -> bool:
    if not (change.old and change.new) or moves(change.old, change.new):
        return True
    return _labels_of(change.old) != _labels_of(change.new)


def _what_is_cited(snapshot: Snapshot) -> Hashable:
    provisions = snapshot.records(PROVISION)
    return Outline.of(snapshot), frozenset(zip(provisions, map(_labels_of, provisions.values()), strict=True))


@check(PROVISION, DOCUMENT, reaches_others=_alters_what_is_cited, given=_what_is_cited)
def references_to_nothing(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    outline, provisions, fields = Outline.of(snapshot), snapshot.records(PROVISION), text_fields()
    for place in places:
        for name, language in fields:
            text = place.values[name]
            for reference in outline.references(text):
                if not outline.is_ours(reference, place.key):
                    continue
                words, target = text[reference.start : reference.end], outline.resolve(reference, place.key)
                cited = [label.text for label in reference.paragraphs]
                if target is None:
                    yield place.error(
                        "reference",
                        _("“%(words)s” points at no provision, or at several.") % {"words": words},
                        (reference.document, reference.chapter, reference.number),
                    )
                elif cited:
                    present = labels(text_in(provisions[target], "body", language))
                    if missing := sorted(set(cited) - set(present)):
                        message = _("“%(words)s”: %(number)s has no paragraph (%(label)s).") % {
                            "words": words,
                            "number": provisions[target]["number"],
                            "label": missing[0],
                        }
                        yield place.error("reference", message, (target, missing))


@check(PROVISION, reaches_others=lambda change: moves(change.old, change.new), given=Outline.of)
def provision_numbers(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    """Parts, subparts and annexes may have gaps, as real rulebooks do; the provisions within one may not."""
    outline = Outline.of(snapshot)
    for place in places:
        own = outline.places[place.key]
        if outline.first_with_its_number(place.key) != place.key:
            yield place.error(
                "duplicate-number",
                _("The number %(number)s is given twice.") % {"number": own.number},
                own.number,
            )
        if (before := outline.previous(place.key)) and before.level == own.level == Level.PROVISION:
            among = outline.counts(own.document).get((own.parent, own.level))
            yield from _skipped(
                place, before.number, own.number, "{}", "", among.numbers[:30] if among else ()
            )


@check(PROVISION, given=nothing_else)
def paragraph_numbers(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    for place in places:
        for language in languages():
            found = labels(place.values[f"body_{language}"])
            for label, count in Counter(found).items():
                if count > 1:
                    message = _("The number %(number)s is given twice.") % {"number": f"({label})"}
                    yield place.error("duplicate-number", message, label)
            for before, label in pairwise(["0", *found]):
                yield from _skipped(place, before, label, "({})", label)


def paragraphs_left_behind(comparison: Comparison) -> Iterator[Finding]:
    """Warns of references that still cite a paragraph by the number it had before the draft.

    That happens when paragraphs are renumbered by hand, or the edit that updated a reference is dropped.
    """
    for target, change in comparison.of(PROVISION).items():
        if not (moved := moved_paragraphs(change.old, change.new)):
            continue
        before, after = Outline.of(comparison.before), Outline.of(comparison.after)
        citing = cited_by(comparison.after, after, target) | {target: change.values}
        for key, provision in citing.items():
            was = comparison.before.get(PROVISION, key)
            cited = _paragraphs_cited(before, key, was, target) if was else Counter()
            expected = Counter(moved.get(label, label) for label in cited.elements())
            now = _paragraphs_cited(after, key, provision, target)
            for label in cited.keys() & moved.keys():
                successor = moved[label]
                if now[label] > expected[label] and (not successor or now[successor] < expected[successor]):
                    if successor:
                        message = _("It cites paragraph (%(old)s) of %(title)s, which becomes (%(new)s).")
                    else:
                        message = _(
                            "It cites paragraph (%(old)s) of %(title)s, whose number goes to another."
                        )
                    words = {"old": label, "new": successor, "title": change.title}
                    yield Place(PROVISION, key, provision).warning(
                        "moved-paragraph", message % words, (target, label)
                    )


def _paragraphs_cited(outline: Outline, key: str, provision: Values, target: str) -> Counter[str]:
    """How often the provision cites each paragraph of `target`."""
    counts: Counter[str] = Counter()
    for _name, reference, meant in citations(outline, key, provision):
        if meant == target:
            counts.update(label.text for label in reference.paragraphs)
    return counts


def _skipped(
    place: Place, before: str, number: str, form: str, about: str, among: Collection[str] = ()
) -> Iterator[Finding]:
    expected = step("", before, 1, among)
    if without_letter(number) not in (expected, without_letter(before)):
        words = {"number": form.format(number), "expected": form.format(expected)}
        yield place.warning(
            "skipped-number", _("%(number)s stands where %(expected)s is expected.") % words, about
        )
