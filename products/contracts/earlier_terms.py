"""A contract once listed stays listed until it expires, even if the terms are shortened."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date, timedelta
from typing import Any

from products import models
from products.editions import per_edition
from products.rules.expiries import Terms

Era = tuple[date, Terms]  # the last day on which these terms held for a product


def terms_of(values: Mapping[str, Any]) -> Terms:
    return Terms(*(values[name] for name in Terms._fields))


def earlier_terms(day: date, keys: Collection[str] | None = None) -> Mapping[str, tuple[Era, ...]]:
    """For each product, the terms it has had, without a break, up to the day before."""
    return _of_all(day) if keys is None else _read(day, keys)


@per_edition(16)
def _of_all(day: date) -> dict[str, tuple[Era, ...]]:
    return _read(day, None)


def _read(day: date, keys: Collection[str] | None) -> dict[str, tuple[Era, ...]]:
    history = defaultdict(list)
    for row in models.Terms.objects.filter(valid_from__lt=day).values():
        history[row["family"]].append(row)
    rows = models.Product.objects.filter(valid_from__lt=day).order_by("-valid_from")
    if keys is not None:
        rows = rows.filter(key__in=keys)
    listed_since: dict[str, date] = {}
    eras: dict[str, tuple[Era, ...]] = {}
    known: dict[tuple[Any, ...], tuple[Era, ...]] = {}
    for row in rows.values_list("key", "family", "max_term", "valid_from", "valid_to"):
        key, family, max_term, start, end = row
        if (end := min(end or day, day)) == listed_since.get(key, day):
            listed_since[key] = start
            if (found := known.get(row[1:])) is None:
                found = known[row[1:]] = _eras(history[family], max_term, start, end)
            later = eras.get(key, ())
            # What the same terms listed earlier and is still trading, they listed later too.
            eras[key] = later + tuple(era for era in found if all(era[1] != each[1] for each in later))
    return eras


def _eras(history: list[dict[str, Any]], max_term: int | None, start: date, end: date) -> tuple[Era, ...]:
    turns = {row[edge] for row in history for edge in ("valid_from", "valid_to") if row[edge]}
    eras = []
    for turn in sorted({end, *(turn for turn in turns if start < turn < end)}):
        last = turn - timedelta(1)
        held = {
            row["max_term"]: row
            for row in history
            if row["valid_from"] <= last < (row["valid_to"] or date.max)
        }
        if terms := held.get(max_term) or held.get(None):
            eras.append((last, terms_of(terms)))
    return tuple(eras)
