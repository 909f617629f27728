"""What changes in the published rulebook, on which day and by which circular. Call it in `as_published`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

from django.utils import translation

from amendments.members.changed_by import Told
from amendments.members.disclosure import published_rulebook
from amendments.models import Change
from amendments.redline.filling import as_read
from amendments.redlining.documents import SHOWN_BY
from amendments.rulebook.as_read import difference_as_read, sources_of
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.sections import operation_of
from amendments.rulebook.shown_data import ShownData
from amendments.rulebook.shown_records import shown_as_stored
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.editions import per_edition
from products.languages import text_in
from products.own.shaping import approved_kinds
from products.snapshot import Snapshot, Target
from products.versions import all_versions

DAY = timedelta(1)
NAMED_ROWS = 5


@dataclass(frozen=True)
class Turn:
    """A day from which a provision reads differently: in its words, the data that it shows, or its tables."""

    key: str
    day: date
    op: str  # "insert", "delete" or "change"
    values: Values  # from that day on; of a deleted one, the last
    told: tuple[Told, ...]
    rows: tuple[str, ...] = ()  # the titles of the first few records that change in its tables
    further_rows: int = 0

    @property
    def eve(self) -> date:
        return self.day - DAY


@per_edition(2)
def differences_by_day() -> dict[date, list[Difference]]:
    """Against the day before. A record that is only withheld from that day on has not changed."""
    published, found = published_rulebook(), defaultdict(list)
    for kind in approved_kinds():
        versions = all_versions(kind).values()
        begun = {(each.valid_from, each.key): each.values for each in versions}
        ended = {(each.valid_to, each.key): each.values for each in versions if each.valid_to != date.max}
        for day, key in sorted(begun.keys() | ended.keys()):
            if not published.is_withheld(kind, key, day):
                found[day].append(Difference(kind, key, ended.get((day, key)), begun.get((day, key))))
    return dict(sorted(found.items()))


def between(first: date, second: date) -> Comparison:
    before, after = Snapshot(first), Snapshot(second)
    early, late = sorted((first, second))
    turned: dict[Target, None] = {}
    for day, of_the_day in differences_by_day().items():
        if early < day <= late:
            turned |= {(each.kind, each.key): None for each in of_the_day}
    published, differences = published_rulebook(), []
    for kind, key in turned:
        old, new = before.records(kind).get(key), after.records(kind).get(key)
        if old != new and not published.is_withheld(kind, key, late):
            differences.append(Difference(kind, key, old, new))
    return Comparison(before, after, differences)


@per_edition(2)
def told_by_day() -> dict[date, list[Told]]:
    """The amendments that members expect on each day, in the order in which they apply."""
    found = defaultdict(list)
    for each in sorted(published_rulebook().told.values(), key=lambda told: told.amendment.sequence or 0):
        if each.effective:
            found[each.effective].append(each)
    return dict(found)


def one_to_a_circular(told: Iterable[Told]) -> tuple[Told, ...]:
    """A circular may carry several amendments. Those released without one have nothing to link to."""
    return tuple({each.circular: each for each in told if each.circular}.values())


@per_edition(4)
def provision_turns(language: str) -> dict[str, list[Turn]]:
    """By the provision's key, oldest first."""
    turns, changed = defaultdict(list), _changed_records()
    with_data: dict[str, Values] = {}  # the annexes with tables and the provisions that show data, so far
    with translation.override(language):
        for day, differences in differences_by_day().items():
            comparison = Comparison(Snapshot(day - DAY), Snapshot(day), differences)
            causes = [(each, changed[each.amendment.pk]) for each in told_by_day().get(day, [])]
            for key, each in comparison.of(PROVISION).items():
                with_data.pop(key, None)
                if each.new and (each.new["table"] or sources_of(each.new)):
                    with_data[key] = each.new
            for turn in _turns_of_a_day(comparison, with_data, causes):
                turns[turn.key].append(turn)
    return dict(turns)


Causes = list[tuple[Told, set[tuple[str, str]]]]  # a day's amendments, each with its records' kinds and keys


def _changed_records() -> dict[int, set[tuple[str, str]]]:
    changed = defaultdict(set)
    published = Change.objects.exclude(amendment__published_at=None)
    for pk, kind_name, key in published.values_list("amendment_id", "kind_name", "key"):
        changed[pk].add((kind_name, key))
    return changed


def _turns_of_a_day(comparison: Comparison, with_data: dict[str, Values], causes: Causes) -> Iterator[Turn]:
    edited, day = comparison.of(PROVISION), comparison.after.on
    data = [each for each in comparison.differences if each.kind != PROVISION]
    for key in dict.fromkeys([*edited, *(with_data if data else ())]):
        if published_rulebook().is_withheld(PROVISION, key, day):
            continue
        provision = edited.get(key) or Difference(PROVISION, key, with_data[key], with_data[key])
        op, reasons, rows = "equal", [], []
        if key in edited:
            op, reasons = operation_of(difference_as_read(comparison, provision)), [provision]
        if provision.old and provision.new:
            rows = _rows_changing(provision.new, data)
            shown = _data_changing(provision.new, comparison, data, causes)
            reasons += [*rows, *shown]
            if rows or (shown and key not in edited):
                op = "change"
        if op == "equal":
            continue
        records = {(each.kind.name, each.key) for each in reasons}
        told = one_to_a_circular(each for each, changed in causes if not changed.isdisjoint(records))
        yield _with_rows(Turn(key, day, op, provision.values, told), rows, comparison)


def _rows_changing(annex: Values, data: list[Difference]) -> list[Difference]:
    kinds, rows = SHOWN_BY.get(annex["table"], ()), []
    for each in data:
        if each.kind in kinds and annex["family"] in ("", each.values["family"]):
            rows.append(each)
    return rows


def _data_changing(
    provision: Values, comparison: Comparison, data: list[Difference], causes: Causes
) -> list[Difference]:
    """The changes of those amendments that make it show other data."""
    if not (data and sources_of(provision)):
        return []
    may_be_shown = shown_as_stored().include  # spares reading the rulebook of most days
    if not any(may_be_shown(each.kind.name, each.key) for each in data):
        return []

    def read(snapshot: Snapshot) -> str:
        return as_read(text_in(provision, "body"), ShownData(snapshot))

    now = read(comparison.after)
    if read(comparison.before) == now:
        return []
    if len(causes) == 1:
        return data
    needed = []
    for _told, changed in causes:
        own = [each for each in data if (each.kind.name, each.key) in changed]
        without = comparison.after.overlaid({(each.kind, each.key): each.old for each in own})
        if own and read(without) != now:
            needed += own
    return needed or data


def _with_rows(turn: Turn, rows: list[Difference], comparison: Comparison) -> Turn:
    titles = []
    for each in rows[:NAMED_ROWS]:
        titles.append((comparison.after if each.new else comparison.before).title(each.kind, each.values))
    return replace(turn, rows=tuple(titles), further_rows=len(rows) - len(titles))
