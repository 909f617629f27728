"""The products that members can look up on a day."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

from amendments.members.told_records import ToldRecords
from amendments.timeline.replay import Span, values_on
from products.attributes import Values
from products.declarations import PRODUCT
from products.editions import per_edition
from products.folding import folded, has_terms, terms_in
from products.own.names import is_own


class Listed(NamedTuple):
    key: str
    product: Values
    changes_on: date | None  # the next published change of the product itself
    listed_from: date | None = None  # if it is not listed yet
    delisted_on: date | None = None
    is_leaving: bool = False  # its next change is its delisting


def find_products(records: ToldRecords, on: date, text: str = "", family: str = "") -> list[Listed]:
    """By name, with those about to be listed. A search also finds former names and delisted products."""
    terms, found = terms_in(text), []
    if not terms:
        return _not_delisted(records, on, family)
    for key, spans, words in _searchable(records):
        if terms[0] in words and has_terms(words, terms) and family in ("", key.partition(":")[0]):
            found.append(_listed(key, spans, on))
    return sorted(found, key=lambda each: folded(each.product["product_id"]) not in terms)


@per_edition(8)
def _not_delisted(records: ToldRecords, on: date, family: str) -> list[Listed]:
    found = []
    for key, spans, _words in _searchable(records):
        if family in ("", key.partition(":")[0]) and not (listed := _listed(key, spans, on)).delisted_on:
            found.append(listed)
    return found


def keys_named(records: ToldRecords, name: str) -> list[str]:
    """An ID stands for its products in every family; "family:ID" for one. Withdrawn ones count."""
    return _keys_by_name(records).get(name.casefold(), [])


@per_edition(1)
def _keys_by_name(records: ToldRecords) -> dict[str, list[str]]:
    found = defaultdict(list)
    for key in records.of(PRODUCT):
        if records.naming(PRODUCT, key):
            found[key.casefold()].append(key)
            found[key.partition(":")[2].casefold()].append(key)
    return dict(found)


@per_edition(1)
def _searchable(records: ToldRecords) -> list[tuple[str, list[Span], str]]:
    found = []
    for key in records.of(PRODUCT):
        if spans := records.spans(PRODUCT, key):
            words = []
            for span in spans:
                words += [span.values[name] for name in ("product_id", "name", "underlying", "group")]
                words += [str(value) for name, value in span.values.items() if is_own(name)]
            found.append((key, spans, folded("\n".join(dict.fromkeys(words)))))
    return sorted(found, key=lambda each: (folded(each[1][-1].values["name"]), each[0]))


def _listed(key: str, spans: list[Span], on: date) -> Listed:
    if product := values_on(spans, on):
        ends = [span.valid_to for span in spans if span.valid_to and span.valid_to > on]
        day = min(ends, default=None)
        return Listed(key, product, day, is_leaving=bool(day and not values_on(spans, day)))
    if later := [span for span in spans if span.valid_from > on]:
        return Listed(key, later[0].values, None, listed_from=later[0].valid_from)
    return Listed(key, spans[-1].values, None, delisted_on=spans[-1].valid_to)
