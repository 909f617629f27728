"""The sentences in which a circular gives the old and the new times."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import fields, replace

from django.utils.dates import MONTHS
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.timeline.standing import Comparison, Difference
from amendments.trading_hours.changes import Course, courses, naming
from products.attributes import Values
from products.contracts.captions import which_days, zones_of_row
from products.contracts.hours import Scope, hours_in, scopes_in
from products.declarations import FAMILY, HOURS
from products.rules.hours import PERIODS, Hours

_TIMES = [each.name for each in fields(Hours)]
# Their columns' labels cannot be followed by "from … to".
_IN_A_SENTENCE = {
    "trading_until": gettext_lazy("close on the last day"),
    "exercise_until": gettext_lazy("exercise deadline on the last day"),
    "last_day_post_trading": gettext_lazy("post-trading on the last day"),
    "last_day_otc": gettext_lazy("OTC trading on the last day"),
    "exception_months": gettext_lazy("exception for the contract months"),
    "exception_until": gettext_lazy("close on the last day in the excepted months"),
}
_MOST_FIRST_TIMES = 8  # more, as in a first load, are left to the attachment


def new_times(comparison: Comparison) -> dict[tuple[bool, str], list[str]]:
    """The names of those whose times change, by whether these are their first, and by the times in words."""
    told = defaultdict(list)
    news = [
        (False, "; ".join(_changes(each)), naming(each.new, each.scopes))
        for each in courses(comparison)
        if each.changes_times
    ]
    for row in _first_times(comparison):
        news.append((True, _shown(row, "continuous"), row))
    for is_first, words, row in news:
        zones = zones_of_row(comparison.after, row)
        for family, _field, code in sorted(scopes_in(row)):
            name = code or FAMILY.title(comparison.after.records(FAMILY)[family])
            told[is_first, _with_zones(words, zones)].append(name)
    return told


def _with_zones(words: str, zones: str) -> str:
    if not zones:
        return words
    return f"{words[:-1]}; {zones})" if words.endswith(")") else f"{words} ({zones})"


def _first_times(comparison: Comparison) -> list[Values]:
    """The changed rows, each naming only those who had no hours, such as a new product."""
    known = {scope for course in courses(comparison) for scope in course.scopes}
    rows = []
    for row in comparison.of(HOURS).values():
        if row.new and comparison.after.get(FAMILY, row.new["family"]):
            rows.append(_less(row.new, known | set(scopes_in(row.old) if row.old else ())))
    first = list(filter(None, rows))
    return first if len(first) <= _MOST_FIRST_TIMES else []


def what_else(comparison: Comparison) -> list[Difference]:
    """The changed rows, less their times and less those who only go from one row to another."""
    carried_on = {scope for course in courses(comparison) for scope in course.scopes}
    moved = {scope for course in courses(comparison) if course.changes_row for scope in course.scopes}
    newcomers = {scope for row in _first_times(comparison) for scope in scopes_in(row)}
    carried_on, moved = carried_on | newcomers, moved | newcomers
    left = []
    for row in comparison.of(HOURS).values():
        if row.old and row.new:
            stayers = _less(row.old, moved) or naming(row.old, [])
            now = (_less(row.new, moved) or naming(row.new, [])) | {name: row.old[name] for name in _TIMES}
            left.append(replace(row, old=stayers, new=now))
        elif row.new:
            left.append(replace(row, new=_less(row.new, carried_on)))
        elif row.old:
            left.append(replace(row, old=_less(row.old, carried_on)))
    return [row for row in left if row.old != row.new]


def _less(row: Values, scopes: set[Scope]) -> Values | None:
    others = [each for each in scopes_in(row) if each not in scopes]
    return naming(row, others) if others else None


def _changes(course: Course) -> Iterator[str]:
    old, new = hours_in(course.old), hours_in(course.new)
    for name in _TIMES:
        if getattr(old, name) == getattr(new, name):
            continue
        label = _IN_A_SENTENCE.get(name, HOURS.attributes[name].field.verbose_name)
        was, now = _shown(course.old, name), _shown(course.new, name)
        if name == "continuous" and old.continuous[:-5] == new.continuous[:-5]:
            label, was, now = _("close of trading"), old.close, new.close
            if new.minute_of(new.close) > new.minute_of("24:00"):
                now += f" ({_('on the next day')})"
        words = {"period": label, "old": was, "new": now}
        if not was:
            yield _("%(period)s %(new)s (new)") % words
        elif not now:
            yield _("%(period)s no longer stated (previously %(old)s)") % words
        else:
            yield _("%(period)s from %(old)s to %(new)s") % words


def _shown(row: Values, name: str) -> str:
    if name == "exception_months":
        return ", ".join(str(MONTHS[month]) for month in sorted(map(int, row[name])))
    text = HOURS.attributes[name].show(row[name])
    if text and name in PERIODS and (days := which_days(hours_in(row).placed(name))):
        return f"{text} ({days})"
    return text
