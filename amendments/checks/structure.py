"""Checks of numbers and references."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import product

from django.utils import translation
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from amendments.checks.finding import ERROR, Finding, Place, check, nothing_else
from amendments.redline.visible import plain_text, visible
from amendments.rulebook.cross_references.explaining import explained, once_for_all_languages
from amendments.rulebook.cross_references.meaning import Citation, Cited, RuleText, Seat
from amendments.rulebook.cross_references.offer import numbers_to_follow, review
from amendments.rulebook.cross_references.outlived import outlived_references
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.item_tree import ItemTree, Node, tree_of
from amendments.rulebook.levels import level_names, level_word
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import step, without_letter
from amendments.rulebook.outline import Outline, moves
from amendments.rulebook.references import Reference
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.languages import languages, text_in
from products.snapshot import Snapshot
from products.versions import per_version


@per_version
def _labels_of(provision: Values) -> Hashable:
    return tuple(tree_of(text_in(provision, "body", code)).shape for code in languages())


def _alters_what_is_cited(change: Difference) -> bool:
    if not (change.old and change.new) or moves(change.old, change.new):
        return True
    return _labels_of(change.old) != _labels_of(change.new)


def _what_is_cited(snapshot: Snapshot) -> Hashable:
    provisions = snapshot.records(PROVISION)
    return Outline.of(snapshot), frozenset(zip(provisions, map(_labels_of, provisions.values()), strict=True))


@check(PROVISION, DOCUMENT, reaches_others=_alters_what_is_cited, given=_what_is_cited)
def references_to_nothing(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    rules = RuleText.of(snapshot)
    for place in places:
        for citation in rules.citations(place.key, place.values):
            for reference in citation.phrase:
                words = citation.shown[reference.start : reference.end]
                for finding in _pointing_at_nothing(rules, place, reference, citation.seat, words):
                    yield replace(finding.at(words), is_of_wording=True)


def _pointing_at_nothing(
    rules: RuleText, place: Place, reference: Reference, seat: Seat, words: str
) -> Iterator[Finding]:
    meaning = rules.meaning(reference, seat)
    if meaning.certainty != "ours" or reference.tentative:
        return
    if not meaning.entries and reference.table and reference.table.text:
        message = _("“%(words)s” points at no table, or at several. A table is named by a caption before it.")
        yield place.warning("reference", message % {"words": words}, ("table", reference.table.text))
    elif not meaning.entries:
        # "Chapter 11 filing" and "Rule 144A securities" may be plain words, so those can be acknowledged.
        is_certain = "." in reference.number or reference.annex or reference.document or reference.own
        yield (place.error if is_certain else place.warning)(
            "reference",
            _("“%(words)s” points at no provision, or at several.") % {"words": words},
            (reference.document, reference.chapter, reference.number),
        )
    elif meaning.backwards:
        message = _("“%(words)s” is a range that ends before it begins.") % {"words": words}
        yield place.error("reference", message, ("backwards", meaning.cited[0].key))
    elif missing := [each for each in meaning.cited if each.rest and not rules.is_unlisted(each)]:
        yield from _missing_items(rules, place, missing, words)


def _missing_items(rules: RuleText, place: Place, missing: list[Cited], words: str) -> Iterator[Finding]:
    first, name = missing[0], missing[0].rest[0].text
    node, tree = rules.node(first), rules.tree(first.key, first.field)
    filled = {"words": words, "number": rules.provisions[first.key]["number"], "label": name}
    about = (first.key, sorted({each.rest[0].text for each in missing}))
    if len(alike := [each for each in tree.named(name) if node is None or node in each.path]) > 1:
        if len({each.series for each in alike}) > 1:  # else it is given twice, which has its own finding
            yield place.warning(
                "reference", _("“%(words)s”: %(number)s has several items (%(label)s).") % filled, about
            )
    elif node:
        message = _("“%(words)s”: %(number)s %(paragraph)s has no item (%(label)s).")
        yield place.error("reference", message % (filled | {"paragraph": node.printed}), about)
    else:
        yield place.error(
            "reference", _("“%(words)s”: %(number)s has no paragraph (%(label)s).") % filled, about
        )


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
            yield from _skipped(place, before.number, own.number, among.numbers[:30] if among else ())


@check(PROVISION, given=nothing_else)
def paragraph_numbers(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    for place in places:
        for language in languages():
            tree = tree_of(place.values[f"body_{language}"])
            for node, expected in tree.faults():
                above = node.parent.printed if node.parent else ""
                if expected is None:
                    message = _("The number %(number)s is given twice.") % {"number": node.printed}
                    finding = place.error("duplicate-number", message + _which(tree, node), node.address)
                    yield replace(finding, is_of_wording=True)
                else:
                    words = {"number": node.printed, "expected": above + expected.label}
                    message = _("%(number)s stands where %(expected)s is expected.") % words
                    yield place.warning("skipped-number", message + _which(tree, node), node.address)


def _which(tree: ItemTree, node: Node) -> str:
    """Its first words, where several lists have an item that is printed alike."""
    if not any(each.printed == node.printed and each.series != node.series for each in tree.named(node.name)):
        return ""
    words = Truncator(plain_text(tree.lines[node.line])).words(9)
    return " " + _("See “%(words)s”.") % {"words": words}


def paragraphs_left_behind(comparison: Comparison) -> Iterator[Finding]:
    """Warns of each reference that no longer means what it was written for, and of numbers left behind.

    That happens when something is renumbered by hand, or the edit that updated a reference is dropped.
    """
    course, stale = review(comparison)
    if course is None:
        return
    by_place = defaultdict(list)
    for each in stale:
        by_place[each.key, each.citation.seat.line].append(each)
    for each, about in once_for_all_languages(stale):
        if each.verdict.why == "gone" and _points_at_nothing(course.now, each.citation):
            continue  # which is an error already
        place = Place(PROVISION, each.key, course.now.provisions[each.key])
        name = "moved-provision" if each.verdict.astray[0][0].line is None else "moved-paragraph"
        words = [other.citation.words for other in by_place[each.key, each.citation.seat.line]]
        yield place.warning(name, explained(each, course.now, comparison.after), about).at(*words)
    for each, about in once_for_all_languages(outlived_references(comparison)):
        message = _("“%(words)s” was written before another amendment renumbered what it cites. Check it.")
        place = Place(PROVISION, each.key, course.now.provisions[each.key])
        quoted = each.citation.words
        yield place.warning("overtaken-reference", message % {"words": quoted}, about).at(quoted)
    for key, (old, new) in numbers_to_follow(course).items():
        message = _("%(old)s stands under a provision that was renumbered, and would become %(new)s.")
        place = Place(PROVISION, key, course.now.provisions[key])
        yield place.warning("moved-provision", message % {"old": old, "new": new}, "number")


def _points_at_nothing(rules: RuleText, citation: Citation) -> bool:
    place = Place(PROVISION, citation.seat.key, rules.provisions[citation.seat.key])
    found = (
        finding
        for each in citation.phrase
        for finding in _pointing_at_nothing(rules, place, each, citation.seat, "")
    )
    return any(finding.severity == ERROR for finding in found)


def _skipped(place: Place, before: str, number: str, among: Collection[str]) -> Iterator[Finding]:
    expected = step("", before, 1, among)
    if without_letter(number) not in (expected, without_letter(before)):
        words = {"number": number, "expected": expected}
        yield place.warning("skipped-number", _("%(number)s stands where %(expected)s is expected.") % words)


def former_words_for_levels(comparison: Comparison) -> Iterator[Finding]:
    """A level has a new word, and the text still cites it by the old."""
    message = _(
        "“%(old)s” is now “%(new)s”, but the text of %(numbers)s still says “%(old)s”. Use find and replace."
    )
    for code, document in comparison.of(DOCUMENT).items():
        if not (document.old and document.new):
            continue
        for level, language in product(Level.values, languages()):
            with translation.override(language):
                old, new = (level_word(level, each) for each in (document.old, document.new))
            if not old or old == new or old in level_names(document.new, level, language):
                continue
            cited = re.compile(rf"(?<!\w){re.escape(old)}\w{{0,2}} [\dA-Z]")
            provisions = comparison.after.where(PROVISION, "document", [code]).values()
            citing = [each for each in provisions if cited.search(visible(each[f"body_{language}"]).text)]
            if citing:
                numbers = [each["number"] for each in sorted(citing, key=PROVISION.sort_key)]
                words = {"old": old, "new": new or "–", "numbers": Truncator(", ".join(numbers)).words(10)}
                yield Place(DOCUMENT, code, document.new).warning(
                    "level-word", message % words, (level, language)
                )
