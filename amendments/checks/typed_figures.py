"""Figures that a provision types beside the name of a record whose data has, or had, the same figure."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext as _

from amendments.checks.figures import number
from amendments.checks.finding import Finding, Place
from amendments.redline.data_signs import ValueOf, parsed
from amendments.redline.filling import sources_in
from amendments.redline.lookalikes import usual
from amendments.redline.visible import visible
from amendments.rulebook.cross_references.grammar.words import vocabulary
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.holding import holder_of
from amendments.rulebook.references import references_in
from amendments.rulebook.shown_data import ShownData, described, field_called, kind_called, showable_kinds
from amendments.timeline.standing import Comparison, Difference
from amendments.trading_hours.changes import courses
from products.attributes import Values
from products.contracts.hours import hours_in
from products.declarations import GROUP, HOURS, PRODUCT
from products.kinds import Kind, kind_named
from products.languages import languages
from products.snapshot import Snapshot
from products.versions import per_version

_FIGURE = re.compile(r"(?<![\w.,:(^])\d+(?:[.,:]\d+)*(?![\w)])")
_LETTERS = re.compile(r"\w+")
_WORD = re.compile(r"\w+")
_SENTENCE_END = re.compile(r"(?<=[^\W\d]{3}\.) (?=[A-ZÄÖÜ])")


@dataclass(frozen=True)
class TypedFigure:
    provision: str
    language: str
    figure: str  # as it is typed
    name: str  # by which its line names the record
    source: str  # of the sign that would show it from the data


@dataclass(frozen=True)
class _Change:
    kind: Kind
    key: str
    values: Values
    figures: dict[str, tuple[str, str]]  # by field, the old and new of each figure or time that changes


def outdated_figures(comparison: Comparison) -> Iterator[TypedFigure]:
    """Where a sentence or row names a record, and types what the draft changes in that record."""
    by_word = _changes_by_first_word(comparison)
    if not by_word:
        return
    for key, provision in comparison.after.records(PROVISION).items():
        for language in languages():
            for word in sorted(by_word.keys() & _words_in(provision, language)):
                for name, change in by_word[word]:
                    for figure, field in _typed(
                        comparison.after, provision[f"body_{language}"], language, name, change
                    ):
                        source = str(ValueOf(change.kind.name, change.key, field))
                        yield TypedFigure(key, language, figure, name, source)


def figures_left_behind(comparison: Comparison) -> Iterator[Finding]:
    message = _("It still says %(old)s, but “%(data)s” becomes %(new)s. Change it, or show it from the data.")
    for typed in outdated_figures(comparison):
        before, after = (
            ShownData(each).words(typed.source) for each in (comparison.before, comparison.after)
        )
        words = {"old": before, "new": after, "data": described(comparison.after, typed.source)}
        place = Place(PROVISION, typed.provision, comparison.after.records(PROVISION)[typed.provision])
        yield place.warning("typed-figure", message % words, typed.source).at(typed.name)


def values_spoken_for_others(snapshot: Snapshot, place: Place) -> Iterator[Finding]:
    """In "{FDAX's tick} for DAX and MDAX", one product's value is also given for another."""
    message = _("“%(data)s” is also given for %(others)s, where it is another. Give each a line of its own.")
    for language in languages():
        for line in place.values[f"body_{language}"].split("\n"):
            sources = list(sources_in(line))
            asked = parsed(sources[0]) if len(sources) == 1 else None
            if isinstance(asked, ValueOf) and (others := _differing(snapshot, asked, line, language)):
                words = {"data": described(snapshot, sources[0]), "others": ", ".join(others)}
                yield place.warning("shared-value", message % words, asked)


def _differing(snapshot: Snapshot, asked: ValueOf, line: str, language: str) -> list[str]:
    """The other products of its family that the line names, and whose own figure it does not give."""
    kind = kind_called(snapshot, asked.kind)
    if kind is None or kind != PRODUCT or not (product := snapshot.records(kind).get(asked.key)):
        return []
    field = field_called(snapshot, kind, asked.field)
    if not (field and (field.attribute.is_figure or field.name == "hours.close")):
        return []
    text = visible(line).text
    given = {*field.held(snapshot, product), *_figures(snapshot, text, language)}
    found = []
    for other in _products_named(snapshot, text):
        if other["family"] == product["family"] and given.isdisjoint(field.held(snapshot, other)):
            found.append(other["name"])
    return sorted(found)


def _changes_by_first_word(comparison: Comparison) -> dict[str, list[tuple[str, _Change]]]:
    found = defaultdict(list)
    for change in (*_changed_records(comparison), *_changed_hours(comparison)):
        if not change.figures:
            continue
        for name in _names(comparison.after, change.kind, change.values):
            if first := _WORD.search(name):
                found[first[0]].append((name, change))
    return found


def _changed_records(comparison: Comparison) -> Iterator[_Change]:
    for kind in showable_kinds(comparison.after):
        for change in comparison.of(kind).values():
            if change.old and change.new and kind != HOURS:
                yield _Change(kind, change.key, change.new, _changed_figures(change))


def _changed_figures(change: Difference) -> dict[str, tuple[str, str]]:
    found = {}
    for name in change.fields:
        attribute, old = change.kind.attributes[name], (change.old or {}).get(name)
        if old not in (None, "") and (attribute.is_figure or isinstance(attribute.field, models.TimeField)):
            found[name] = str(old), str(change.values.get(name))
    return found


def _changed_hours(comparison: Comparison) -> Iterator[_Change]:
    """Of each group and product, whichever rows hold them. Of times that were equal, the first is meant."""
    for course in courses(comparison):
        figures: dict[str, tuple[str, str]] = {}
        for name in ("close", "trading_until", "exercise_until", "exception_until"):
            old, new = (getattr(hours_in(row), name) for row in (course.old, course.new))
            if old and old != new and (old, new) not in figures.values():
                figures[f"{HOURS.name}.{name}"] = old, new
        for kind, key in map(holder_of, course.scopes):
            yield _Change(kind, key, comparison.after.records(kind)[key], figures)


def _names(snapshot: Snapshot, kind: Kind, values: Values) -> list[str]:
    """What a text may call it: its name or code, or else those of the products or groups that it is for."""
    if kind == PRODUCT:
        return list(dict.fromkeys([usual(values["name"]), values["product_id"]]))
    if kind == GROUP:
        return [values["code"]]
    names = []
    for link in kind.links:
        if link.kind in (PRODUCT.name, GROUP.name):
            target = kind_named(link.kind)
            for named in filter(None, map(snapshot.records(target).get, link.keys(values))):
                names += _names(snapshot, target, named)
    return names


@per_version
def _words_in(provision: Values, language: str) -> frozenset[str]:
    return frozenset(_WORD.findall(visible(provision[f"body_{language}"]).text))


def _typed(
    snapshot: Snapshot, body: str, language: str, name: str, change: _Change
) -> Iterator[tuple[str, str]]:
    """Each figure as typed, with the field that it was the value of."""
    for line in visible(body).text.split("\n"):
        for sentence in _SENTENCE_END.split(line):
            if name not in sentence or not _is_named(snapshot, name, sentence):
                continue
            figures = _figures(snapshot, sentence, language)
            for field, (old, new) in change.figures.items():
                # With the new figure beside it, the sentence has been seen to.
                if old in figures and new not in figures:
                    yield figures[old], field


def _is_named(snapshot: Snapshot, name: str, text: str) -> bool:
    """By itself, and not only as part of another product's name."""
    for product in _products_named(snapshot, text):
        if name != (other := usual(product["name"])) and name in other:
            text = text.replace(other, " ")
    return _stands_in(name, text)


def _stands_in(name: str, text: str) -> bool:
    return name in text and bool(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text))


def _products_named(snapshot: Snapshot, text: str) -> list[Values]:
    by_word = snapshot.derived("products by first word", lambda: _products_by_first_word(snapshot))
    candidates = []
    for word in {"", *_LETTERS.findall(text)}:
        candidates += by_word.get(word, [])
    return [product for _place, product in sorted(candidates) if _stands_in(_usual_name(product), text)]


def _products_by_first_word(snapshot: Snapshot) -> dict[str, list[tuple[int, Values]]]:
    """A large draft asks of thousands of sentences, and must not try each of thousands of names on them."""
    found: dict[str, list[tuple[int, Values]]] = {}
    for place, product in enumerate(snapshot.records(PRODUCT).values()):
        first = _LETTERS.search(_usual_name(product))
        found.setdefault(first[0] if first else "", []).append((place, product))
    return found


@per_version
def _usual_name(product: Values) -> str:
    return usual(product["name"])


def _figures(snapshot: Snapshot, text: str, language: str) -> dict[str, str]:
    """As typed, by the way that data spells them. Those in references and in products' names are none."""
    for reference in reversed(list(references_in(text, vocabulary()))):
        text = f"{text[: reference.start]} {text[reference.end :]}"
    for product in _products_named(snapshot, text):
        text = text.replace(_usual_name(product), " ")
    return {each.zfill(5) if ":" in each else number(each, language): each for each in _FIGURE.findall(text)}
