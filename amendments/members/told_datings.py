"""The rules that date each product's contracts, as they stood after any announcement."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Sequence
from datetime import date, timedelta
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

from amendments.corporate_actions.corrections import replaced_by_each
from amendments.corporate_actions.declarations import ACTION
from amendments.corporate_actions.models import CorporateAction
from amendments.members.told_records import Telling, ToldRecords, as_told
from amendments.timeline.replay import Span, values_on
from products.attributes import Values
from products.contracts.changeovers import DATING_KINDS
from products.contracts.dating import Datings
from products.declarations import CALENDAR, CONTRACT_DATES, HOLIDAY, LATER_RULE, PRODUCT, TERMS
from products.editions import per_edition
from products.forms.date_rules import RULE_FIELDS
from products.rules.carrying_over import Stage
from products.rules.expiries import Expiry
from products.rules.schedule import Ending, listed_on
from products.rules.terms import OwnTerms
from products.snapshot import Snapshot, Target

_OWN_DATING = ("family", "group", "max_term", "settlement_days", *OwnTerms._fields, *RULE_FIELDS)
_END = attrgetter("end")
_ANY_PRODUCT = "*"
_Likeness = tuple[tuple[str, Any], ...]  # a product's values, as far as they date its contracts


class Stretch(NamedTuple):
    start: date
    end: date
    likeness: _Likeness


class Listing(NamedTuple):
    """A product from its listing to its delisting."""

    since: date
    stages: tuple[Stage, ...]
    ending: Ending | None


class ToldDatings:
    def __init__(self, records: ToldRecords) -> None:
        self.records = records
        self._rules: dict[Target, list[Telling]] = {}
        for kind in (*DATING_KINDS, TERMS):
            self._rules |= {(kind, key): course for key, course in records.of(kind).items()}
        self._rule_places = sorted({place for course in self._rules.values() for place, _spans in course})
        self._actions = records.of(ACTION)
        self._replaces = replaced_by_each()
        self._early_ends = self._early_ends_by_share()
        self._singled_out = self._named_product_ids()
        self._rulebooks: dict[int, list[tuple[date, Datings]]] = {}
        self._datings: dict[Hashable, Datings] = {}
        self._stages: dict[tuple[int, _Likeness], list[Stage]] = {}

    def listed(self, key: str, day: date) -> list[Expiry]:
        """A product's contracts on a day, as last told. Raises `RuleError`."""
        place = self.records.last_place
        stretches = self.stretches(as_told(self.records.of(PRODUCT)[key], place))
        for since, stages, ending in self.listings(stretches, place):
            if since <= day < stages[-1].end:
                return listed_on(stages, day, ending)
        return []

    def listings(self, stretches: Sequence[Stretch], place: int) -> tuple[Listing, ...]:
        found = []
        for run in _unbroken(stretches):
            if stages := self._stages_of(run, place):
                found.append(Listing(run[0].start, stages, self._ending(run, place)))
        return tuple(found)

    def last_change_of_rule(self, day: date) -> date:
        """The latest day up to this one on which anything but a calendar ever changed."""
        passed = bisect_right(self._days_of_rules, day)
        return self._days_of_rules[passed - 1] if passed else date.min

    @cached_property
    def _days_of_rules(self) -> list[date]:
        days = set()
        for (kind, _key), course in self._rules.items():
            if kind not in (HOLIDAY, CALENDAR):
                for _place, spans in course:
                    for span in spans:
                        days |= {span.valid_from, span.valid_to or date.max}
        return sorted(days)

    def places_concerning(self, stretches: Sequence[Stretch]) -> set[int]:
        """The announcements that can date a product anew without changing it."""
        places = set(self._rule_places)
        if any(dict(each.likeness)["underlying"] for each in stretches):
            places.update(place for course in self._actions.values() for place, _spans in course)
        return places

    def stretches(self, spans: list[Span]) -> tuple[Stretch, ...]:
        found: list[Stretch] = []
        for span in spans:
            stretch = Stretch(span.valid_from, span.valid_to or date.max, self._likeness(span.values))
            if found and (found[-1].end, found[-1].likeness) == (stretch.start, stretch.likeness):
                stretch = stretch._replace(start=found.pop().start)
            found.append(stretch)
        return tuple(found)

    def _likeness(self, product: Values) -> _Likeness:
        product_id, share = product["product_id"], product["underlying"] or product["product_id"]
        return (
            *((name, product[name]) for name in _OWN_DATING),
            ("calendars", tuple(product["calendars"])),
            ("product_id", product_id if product_id in self._singled_out else _ANY_PRODUCT),
            ("underlying", share if share in self._early_ends else ""),
            ("dividend_bars_exercise", False),  # the register of dividends is not public
        )

    def _named_product_ids(self) -> set[str]:
        found = set()
        for (kind, _key), course in self._rules.items():
            for _place, spans in course:
                for span in spans:
                    if kind == HOLIDAY:
                        found.update(span.values["products"])
                    elif kind in (LATER_RULE, CONTRACT_DATES):
                        found.add(span.values["product_id"])
        return found

    def _stages_of(self, run: list[Stretch], place: int) -> tuple[Stage, ...]:
        found: list[Stage] = []
        for start, end, likeness in run:
            stages = self._stages_for_ever(likeness, place)
            own = stages[bisect_right(stages, start, key=_END) : bisect_left(stages, end, key=_END) + 1]
            if own:
                own[-1] = own[-1]._replace(end=min(own[-1].end, end))
                _extend(found, own[0])
                found += own[1:]
        return tuple(found)

    def _stages_for_ever(self, likeness: _Likeness, place: int) -> list[Stage]:
        passed = bisect_right(self._rule_places, place)
        place = self._rule_places[passed - 1] if passed else -1
        if (place, likeness) not in self._stages:
            stages: list[Stage] = []
            product = dict(likeness)
            for end, datings in self._rulebook(place):
                if dating := datings.of(product):
                    _extend(stages, Stage(end, dating.terms, dating.rule, dating.calendar))
            self._stages[place, likeness] = stages
        return self._stages[place, likeness]

    def _rulebook(self, place: int) -> list[tuple[date, Datings]]:
        """As told at this place: each day on which the rules change, with those of its eve."""
        if place not in self._rulebooks:
            timelines = {target: as_told(course, place) for target, course in self._rules.items()}
            turns = {date.max}
            for spans in timelines.values():
                for span in spans:
                    turns |= {span.valid_from, span.valid_to or date.max}
            self._rulebooks[place] = [
                (day, self._datings_on(day - timedelta(1), timelines)) for day in sorted(turns)
            ]
        return self._rulebooks[place]

    def _datings_on(self, day: date, timelines: dict[Target, list[Span]]) -> Datings:
        records = {target: values for target, spans in timelines.items() if (values := values_on(spans, day))}
        same_records = tuple(map(id, records.values()))  # most days are as the announcement before left them
        if same_records not in self._datings:
            self._datings[same_records] = Datings(Snapshot.blank(day).overlaid(records))
        return self._datings[same_records]

    def _early_ends_by_share(self) -> dict[str, set[str]]:
        """The keys of the actions that set a new last trading day."""
        found = defaultdict(set)
        for key, course in self._actions.items():
            for _place, spans in course:
                if spans and spans[0].values["type"] == CorporateAction.Type.NEW_EXPIRY:
                    found[spans[0].values["underlying"]].add(key)
        return dict(found)

    def _ending(self, run: list[Stretch], place: int) -> Ending | None:
        endings = []
        for start, end, likeness in run:
            for key in self._early_ends.get(dict(likeness)["underlying"], ()):
                spans = as_told(self._actions[key], place)
                if spans and start < spans[0].valid_from <= end and not self.is_replaced(key, place):
                    endings.append(
                        Ending(spans[0].valid_from, date.fromisoformat(spans[0].values["new_expiry"]))
                    )
        return Ending(min(endings).ex_date, max(endings).last_day) if endings else None

    def is_replaced(self, action: str, place: int) -> bool:
        for key, replaced in self._replaces.items():
            if action in replaced and as_told(self._actions.get(key, []), place):
                return True
        return False


def _unbroken(stretches: Sequence[Stretch]) -> list[list[Stretch]]:
    """A product ID that returns after its delisting starts afresh."""
    runs: list[list[Stretch]] = []
    for stretch in stretches:
        if runs and runs[-1][-1].end == stretch.start:
            runs[-1].append(stretch)
        else:
            runs.append([stretch])
    return runs


def _extend(stages: list[Stage], stage: Stage) -> None:
    if stages and stages[-1][1:] == stage[1:]:
        stages.pop()
    stages.append(stage)


@per_edition(2)
def told_datings(records: ToldRecords, language_of_the_holidays: str | None) -> ToldDatings:
    return ToldDatings(records)
