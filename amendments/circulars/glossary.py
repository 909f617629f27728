"""Translations of what the exchange keeps in one language only: its name, a contact, a market, an event.

The letterhead has those that last, and a cover may add its own. They change what is printed, never a record.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from amendments.circulars.models import Circular, Letterhead
from amendments.corporate_actions.declarations import ACTION
from amendments.rulebook.as_read import showing_data, sources_of
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.declarations import GROUP, PRODUCT
from products.kinds import Kind
from products.languages import reading_language
from products.models.own import FieldType
from products.own.attributes import OwnAttribute
from products.snapshot import Snapshot, Target

Terms = Mapping[str, str]  # by the text as it is kept, its translation

_IN_ONE_LANGUAGE = {
    PRODUCT: ("name", "last_day_event"),
    GROUP: ("market",),
    ACTION: ("other_name", "grounds"),
}
_NAMES = ("name", "other_name")  # mostly of companies, and the same in every language
_COMMON_WORD = re.compile(r"\b[a-z]{4}")
_WORD = re.compile(r"[a-z]{3}")


def terms_of(circular: Circular | None = None, language: str | None = None) -> dict[str, str]:
    code = reading_language(language)
    own = circular.translations.get(code, {}) if circular else {}
    return {**Letterhead.current().translations.get(code, {}), **own}


def originals(language: str) -> dict[str, str]:
    """The other way round, for reading a circular back. What two texts share stands for neither."""
    pairs = set(terms_of(language=language).items())
    for translations in Circular.objects.exclude(translations={}).values_list("translations", flat=True):
        pairs.update(translations.get(language, {}).items())
    found: dict[str, str] = {}
    for original, translated in pairs:
        found[translated] = translated if translated in found else original
    return found


def fields_in_one_language(kind: Kind) -> list[str]:
    """Of a kind that has been given its own fields."""
    names = list(_IN_ONE_LANGUAGE.get(kind, ()))
    for name, attribute in kind.attributes.items():
        if isinstance(attribute, OwnAttribute) and attribute.type == FieldType.TEXT:
            names.append(name)
    return names


def _kinds(comparison: Comparison) -> Iterator[tuple[Kind, tuple[str, ...]]]:
    """Those that have fields in one language, with these."""
    for kind in comparison.kinds():
        if names := fields_in_one_language(comparison.shaped(kind)):
            yield kind, tuple(names)


def _reworded(comparison: Comparison, snapshot: Snapshot, terms: Terms) -> dict[Target, Values | None]:
    found: dict[Target, Values | None] = {}
    for kind, names in _kinds(comparison):
        for name in names:
            for key, values in snapshot.where(kind, name, terms).items():
                found[kind, key] = (found.get((kind, key)) or values) | {name: terms[values[name]]}
    return found


def translated(comparison: Comparison, terms: Terms) -> Comparison:
    """The same changes to a rulebook that has these words, so that tables, values and summary all follow."""
    terms = _usable(comparison, terms)
    if not terms:
        return comparison
    old, new = (_reworded(comparison, each, terms) for each in (comparison.before, comparison.after))
    if not (old or new):
        return comparison
    differences = []
    for each in comparison.differences:
        target = each.kind, each.key
        told = replace(
            each, old=each.old and old.get(target, each.old), new=each.new and new.get(target, each.new)
        )
        if _hides_a_change(each, told):
            old.pop(target, None)
            new.pop(target, None)
            told = each
        differences.append(told)
    before = comparison.before.overlaid(old)
    after = before if comparison.after is comparison.before else comparison.after.overlaid(new)
    return Comparison(before, after, differences)


def _usable(comparison: Comparison, terms: Terms) -> Terms:
    """Without a text by which a provision chooses its data, which would then find none."""
    terms = {original: words for original, words in terms.items() if original != words}
    if not terms:
        return terms
    sources: set[str] = set()
    for snapshot in (comparison.before, comparison.after):
        for provision in showing_data(snapshot).values():
            sources.update(each.partition(";")[2] for each in sources_of(provision))
    conditions = "\n".join(sources)
    return {original: words for original, words in terms.items() if original not in conditions}


def _hides_a_change(stored: Difference, told: Difference) -> bool:
    return told.fields != stored.fields


def worth_translating(comparison: Comparison) -> set[str]:
    """The records' texts that look like words of a language, and not like a code or a company's name."""
    found: set[str] = set()
    for kind, names in _kinds(comparison):
        for snapshot in (comparison.before, comparison.after):
            found.update(*snapshot.sifted(kind, ("wordy", names), partial(_wordy, names)).values())
    return found


def _wordy(names: tuple[str, ...], values: Values) -> list[str]:
    found = []
    for name in names:
        if (_COMMON_WORD if name in _NAMES else _WORD).search(values.get(name) or ""):
            found.append(values[name])
    return found
