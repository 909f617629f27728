"""Reads back when a holiday falls, from the words that `products.holiday_words` gives it."""

import re
from collections.abc import Iterator
from itertools import product

from django.utils.dates import MONTHS

from amendments.imports.tables.columns import normal
from amendments.imports.tables.spelling import Dates
from products.attributes import Values
from products.declarations import HOLIDAY
from products.holiday_words import OBSERVED, WEEKDAYS, WORDED, when
from products.rules.calendar import LAST


def holiday_in(words: str) -> Values | None:
    """The fields that print as these words in the active language. None if there are none."""
    blank = {name: HOLIDAY.attributes[name].default for name in WORDED}
    day, *additions = words.split(", ")
    found = next((blank | each for each in _days(day) if normal(when(blank | each)) == normal(day)), None)
    if found is None:
        return None
    for addition in additions:
        lead = normal(when(found))
        for each in _additions(addition):
            if normal(when(found | each)) == lead + normal(addition):
                found |= each
                break
    return found if normal(when(found)) == normal(words) else None


def _days(words: str) -> Iterator[Values]:
    figures = [int(each) for each in re.findall(r"\d{1,4}", words)]
    if len(figures) > 1:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", day := Dates([]).read(words) or "") and day != words:
            yield {"date": day}
        return
    figure = figures[0] if figures else 0
    for offset, orthodox in product((figure, -figure), (False, True)):
        yield {"easter_offset": offset, "orthodox": orthodox}
    for month, name in MONTHS.items():
        if normal(name) not in normal(words):
            continue
        if figures:
            for weekday in ("", *WEEKDAYS):
                yield {"month": month, "day": figure, "weekday": weekday}
            continue
        for nth, weekday in product((1, 2, 3, 4, 5, LAST), WEEKDAYS):
            yield {"month": month, "nth": nth, "weekday": weekday}
            for shift in (*range(1, 7), *range(-6, 0)):
                yield {"month": month, "nth": nth, "weekday": weekday, "days_after": shift}


def _additions(words: str) -> Iterator[Values]:
    for observed, _label in OBSERVED:
        yield {"observed": observed}
    yield {"opens": True}
    if time := re.search(r"\d\d:\d\d", words):
        yield {"closes_at": time[0]}
    if years := [int(each) for each in re.findall(r"\d{4}", words)]:
        yield {"first_year": years[0]}
        yield {"last_year": years[0]}
        yield {"first_year": years[0], "last_year": years[-1]}
