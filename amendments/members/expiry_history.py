"""Every product's expiry days as they stood after each announcement.

It is worked out from the published changes alone, so it is the same on every machine and after a restore.
Products that have always been dated alike form a cohort, and are worked out once.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date

from amendments.members.told_datings import Stretch, ToldDatings
from amendments.members.told_records import Telling
from products.contracts.changeovers import DAILY_REACH, REACH
from products.declarations import PRODUCT
from products.rules.carrying_over import Stage
from products.rules.figures import RuleError
from products.rules.periods import DAY
from products.rules.schedule import Ending, recent, schedule

LAST_TRADING, FIRST_NOTICE = "last-trading-day", "first-notice-day"
Occasion = tuple[str, str]  # a contract, and one of those two
Days = dict[Occasion, date]

_Course = dict[int, tuple[Stretch, ...]]  # by the place of each announcement that changed them


@dataclass(eq=False)
class Cohort:
    family: str
    products: list[str]  # their keys
    days: list[tuple[int, Days]] = field(default_factory=list)  # after each announcement that changed them
    is_troubled: bool = False  # its contracts cannot be computed, so the days last known stand


class ExpiryHistory:
    """Of the contracts that trade on `first` or later, up to those named for `last`.

    All announcements up to the place `since` count as one.
    """

    def __init__(self, datings: ToldDatings, since: int, first: date, last: date) -> None:
        self.records = datings.records
        self._datings, self._since, self._first, self._last = datings, since, first, last
        self._schedules: dict[tuple[tuple[Stage, ...], Ending | None], Days] = {}
        alike = defaultdict(list)
        for key, tellings in self.records.of(PRODUCT).items():
            if course := self._course(tellings):
                alike[key.partition(":")[0], tuple(course.items())].append(key)
        self.cohorts = []
        for (family, history), keys in alike.items():
            self.cohorts.append(self._followed(Cohort(family, keys), dict(history)))

    def _course(self, tellings: list[Telling]) -> _Course:
        course: _Course = {}
        known: tuple[Stretch, ...] = ()
        for place, spans in tellings:
            if (stretches := self._rounded(self._datings.stretches(spans))) != known:
                course[max(place, self._since)] = known = stretches
        return course

    def _rounded(self, stretches: tuple[Stretch, ...]) -> tuple[Stretch, ...]:
        """Of a listing long ago it matters only under which rules it was, so more products are alike."""
        if not stretches or stretches[0].start > self._first - DAILY_REACH:
            return stretches
        start = self._datings.last_change_of_rule(stretches[0].start)
        return stretches[0]._replace(start=start), *stretches[1:]

    def _followed(self, cohort: Cohort, course: _Course) -> Cohort:
        others = self._datings.places_concerning([each for told in course.values() for each in told])
        stretches: tuple[Stretch, ...] = ()
        for place in sorted({*course, *(max(each, self._since) for each in others)}):
            stretches = course.get(place, stretches)
            try:
                days = self._days(stretches, place)
            except RuleError:
                cohort.is_troubled = True
                continue
            cohort.is_troubled = False
            known = cohort.days[-1][1] if cohort.days else {}
            if days is not known and days != known:
                cohort.days.append((place, days))
        return cohort

    def _days(self, stretches: tuple[Stretch, ...], place: int) -> Days:
        found: Days = {}
        for since, stages, ending in self._datings.listings(stretches, place):
            days = self._schedule(stages, ending)
            if since > self._first:
                days = {each: day for each, day in days.items() if days[each[0], LAST_TRADING] >= since}
            found = found | days if found else days
        return found

    def _schedule(self, stages: tuple[Stage, ...], ending: Ending | None) -> Days:
        is_daily = any(stage.terms and stage.terms.period == DAY for stage in stages)
        stages = recent(stages, self._first - (DAILY_REACH if is_daily else REACH))
        if (days := self._schedules.get((stages, ending))) is None:
            days = {}
            for expiry in schedule(stages, self._first, self._last, ending):
                days[expiry.month, LAST_TRADING] = expiry.last_trading_day
                if expiry.first_notice_day:
                    days[expiry.month, FIRST_NOTICE] = expiry.first_notice_day
            self._schedules[stages, ending] = days
        return days
