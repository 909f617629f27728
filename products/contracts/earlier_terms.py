"""A contract once listed stays listed until it expires, even if the terms are shortened."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date, timedelta
from functools import cache
from operator import attrgetter
from typing import NamedTuple

from products.contracts.terms import own_terms
from products.contracts.terms import terms_of as terms_of
from products.declarations import GROUP, PRODUCT, TERMS
from products.editions import per_edition
from products.rules.periods import DAY
from products.rules.terms import DAILY, OwnTerms, Terms
from products.versions import Held, all_versions

Era = tuple[date, Terms]  # the last day on which these terms held for a product


class _Choice(NamedTuple):
    """The fields of a product that decide on its terms."""

    family: str
    max_term: int | None
    group: str  # only if that has ever had terms of its own
    own: OwnTerms


class _Stretch(NamedTuple):
    choice: _Choice
    start: date
    end: date


def earlier_terms(day: date, keys: Collection[str] | None = None) -> dict[str, tuple[Era, ...]]:
    """For each product, the terms it has had, without a break, up to the day before."""
    terms = [each for each in all_versions(TERMS).values() if each.valid_from < day]
    groups = all_versions(GROUP).values()

    @cache
    def eras(stretches: tuple[_Stretch, ...]) -> tuple[Era, ...]:
        found: list[Era] = []
        for stretch in _unbroken(stretches, day):
            # Only the latest era of the same terms counts: it lists all that still trades of the earlier.
            later = {era[1] for era in found}
            found += [era for era in _eras(stretch, terms, groups) if era[1] not in later]
        return tuple(found)

    stretches = _stretches()
    if keys is None:
        keys = stretches.keys()
    return {key: eras(stretches.get(key, ())) for key in keys}


def listed_since(day: date, keys: Collection[str]) -> dict[str, date]:
    """The day from which each product has been in force without a break."""
    stretches, found = _stretches() if keys else {}, dict.fromkeys(keys, day)
    for key in keys:
        for stretch in _unbroken(stretches.get(key, ()), day):
            found[key] = stretch.start
    return found


@per_edition(2)
def periods_by_product_id() -> dict[str, set[str]]:
    """Whether a product's contracts are, were or will be named for months, weeks or days."""
    of_families, of_groups = all_versions(TERMS).values(), all_versions(GROUP).values()

    @cache
    def periods(stretch: _Stretch) -> set[str]:
        return {terms.period for _last_day, terms in _eras(stretch, of_families, of_groups)}

    found: dict[str, set[str]] = defaultdict(set)
    for key, stretches in _stretches().items():
        for stretch in stretches:
            found[key.partition(":")[2]] |= periods(stretch)
    return dict(found)


@per_edition(2)
def daily_product_ids() -> set[str]:
    """Of the products that have ever had daily contracts."""
    for kind in (TERMS, GROUP, PRODUCT):
        if any(each.values["contract_months"] == DAILY for each in all_versions(kind).values()):
            return {code for code, periods in periods_by_product_id().items() if DAY in periods}
    return set()


def _unbroken(stretches: tuple[_Stretch, ...], day: date) -> Iterator[_Stretch]:
    """Backwards from the day before."""
    since = day
    for choice, start, end in reversed(stretches):
        if start < day and min(end, day) == since:
            yield _Stretch(choice, start, since)
            since = start


@per_edition(2)
def _stretches() -> dict[str, tuple[_Stretch, ...]]:
    """For each product, the periods with one choice of terms, oldest first. Adjoining versions are joined."""
    with_terms = {each.key for each in all_versions(GROUP).values() if own_terms(each.values) != OwnTerms()}
    found: dict[str, tuple[_Stretch, ...]] = {}
    for key, start, end, product in sorted(all_versions(PRODUCT).values(), key=attrgetter("valid_from")):
        group = product["group"] if product["group"] in with_terms else ""
        choice = _Choice(product["family"], product["max_term"], group, own_terms(product))
        earlier = found.get(key, ())
        if earlier and earlier[-1].choice == choice and earlier[-1].end == start:
            earlier, start = earlier[:-1], earlier[-1].start
        found[key] = *earlier, _Stretch(choice, start, end)
    return found


def _eras(stretch: _Stretch, all_terms: Iterable[Held], groups: Iterable[Held]) -> Iterator[Era]:
    choice, start, end = stretch
    of_family = [each for each in all_terms if each.values["family"] == choice.family]
    of_group = [each for each in groups if each.key == choice.group]
    turns: set[date] = set()
    for version in (*of_family, *of_group):
        turns.update(edge for edge in (version.valid_from, version.valid_to) if start < edge < end)
    for turn in sorted({end, *turns}):
        last = turn - timedelta(1)
        held = {each.values["max_term"]: terms_of(each.values) for each in of_family if each.covers(last)}
        terms = held.get(choice.max_term) or held.get(None)
        for group in of_group:
            if group.covers(last):
                terms = own_terms(group.values).over(terms)
        if terms := choice.own.over(terms):
            yield last, terms
