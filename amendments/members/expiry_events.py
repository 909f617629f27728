"""Following each expiry from one announcement to the next, so that a move updates its event.

The products of a calendar that end a contract on one day share an event. If all of them move, it moves.
If some do, those get another.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta

from dateutil.relativedelta import relativedelta
from django.utils import timezone

from amendments.members.announcements import Announcement
from amendments.members.expiry_history import Cohort, Days, ExpiryHistory, Occasion
from amendments.members.told_datings import ToldDatings
from amendments.members.told_records import ToldRecords, told_records
from products import clock
from products.editions import per_edition
from products.rules.expiries import FURTHEST
from products.rules.periods import first_day

MONTHS_BACK, MONTHS_AHEAD = 2, 14  # from the first of this month
# No contract is in a calendar sooner than this before the day that it is named for. Moves are counted from
# then on: a day that is fixed for each contract, so that the count cannot fall as time passes.
LEAD = timedelta(31 * MONTHS_AHEAD) + FURTHEST

_Moves = Mapping[Cohort, date | None]


@dataclass(eq=False)
class ExpiryEvent:
    occasion: Occasion
    number: int  # among the events of this occasion
    day: date
    stamp: datetime
    cohorts: set[Cohort] = field(default_factory=set)  # once it is cancelled, those that it had last
    sequence: int = 0
    is_cancelled: bool = False
    former_days: list[date] = field(default_factory=list)

    def move(self, day: date) -> None:
        if day != self.day:
            self.former_days.append(self.day)
        self.day = day


def window(today: date) -> tuple[date, date]:
    """The first day that calendars show, and the first that they do not."""
    month = today.replace(day=1)
    return month - relativedelta(months=MONTHS_BACK), month + relativedelta(months=MONTHS_AHEAD)


def expiry_history() -> ExpiryHistory:
    """Kept until the next publication or month."""
    return _history(told_records(), *window(clock.today()))


@per_edition(2)
def _history(records: ToldRecords, start: date, end: date) -> ExpiryHistory:
    long_ago = clock.moment(start - FURTHEST - LEAD)
    since = sum(each.at < long_ago for each in records.told) - 1
    return ExpiryHistory(ToldDatings(records), since, start - FURTHEST, end + FURTHEST)


def events_of(cohorts: Sequence[Cohort], told: Sequence[Announcement], today: date) -> list[ExpiryEvent]:
    """Those that fall, or once fell, into today's window. In the order of their days."""
    start, end = window(today)
    moves: dict[Occasion, dict[int, dict[Cohort, date | None]]] = defaultdict(lambda: defaultdict(dict))
    shown: set[Occasion] = set()
    for cohort in cohorts:
        for _place, days in cohort.days:
            shown.update(occasion for occasion, day in days.items() if start <= day < end)
    for cohort in cohorts:
        before: Days = {}
        for place, days in cohort.days:
            for occasion in shown:
                if (day := days.get(occasion)) != before.get(occasion):
                    moves[occasion][place][cohort] = day
            before = days
    found = []
    for occasion in shown:
        for event in _followed(occasion, moves[occasion], told):
            ever = [event.day, *event.former_days]
            if event.is_cancelled and min(ever) >= window(timezone.localdate(event.stamp))[1]:
                continue  # no subscriber has ever seen it
            if any(start <= day < end for day in ever):
                found.append(event)
    return sorted(found, key=lambda event: (event.day, event.occasion, event.number))


def _followed(
    occasion: Occasion, moves: Mapping[int, _Moves], told: Sequence[Announcement]
) -> list[ExpiryEvent]:
    counted_from = clock.moment(first_day(occasion[0]) - LEAD)
    at_first: dict[Cohort, date | None] = {}
    for place in sorted(moves):
        if told[place].at < counted_from:
            at_first |= moves[place]
    events: list[ExpiryEvent] = []
    _announce(events, occasion, at_first, counted_from)
    for place in sorted(moves):
        if told[place].at >= counted_from:
            _announce(events, occasion, moves[place], told[place].at)
    return events


def _announce(events: list[ExpiryEvent], occasion: Occasion, moves: _Moves, at: datetime) -> None:
    existing, revised = len(events), set()
    dated_before: set[Cohort] = set()
    homeless: dict[date, list[Cohort]] = defaultdict(list)
    for event in events:
        if event.is_cancelled or not (moving := event.cohorts.intersection(moves)):
            continue
        dated_before |= moving
        leaving, some_stay = _by_day(moving, moves), len(moving) < len(event.cohorts)
        event.stamp = at
        if leaving or not some_stay:  # a delisting beside products that go on moves nothing
            revised.add(event.number)
        if some_stay:
            event.cohorts -= moving
        elif leaving:
            event.move(_most_first(leaving)[0])
            event.cohorts = set(leaving.pop(event.day))
        else:
            event.is_cancelled = True
        for day, cohorts in leaving.items():
            homeless[day] += cohorts
    for day, cohorts in _by_day(moves.keys() - dated_before, moves).items():
        homeless[day] += cohorts
    for day in _most_first(homeless):
        event = _event_for(day, events) or ExpiryEvent(occasion, len(events) + 1, day, at)
        if event.number > len(events):
            events.append(event)
        if event.is_cancelled:
            event.is_cancelled, event.cohorts = False, set()
            event.move(day)
            revised.add(event.number)
        elif dated_before.intersection(homeless[day]):
            revised.add(event.number)
        event.cohorts.update(homeless[day])
        event.stamp = at
    for event in events[:existing]:
        event.sequence += event.number in revised


def _by_day(cohorts: set[Cohort], moves: _Moves) -> dict[date, list[Cohort]]:
    found = defaultdict(list)
    for cohort in cohorts:
        if day := moves[cohort]:
            found[day].append(cohort)
    return found


def _most_first(by_day: Mapping[date, list[Cohort]]) -> list[date]:
    return sorted(by_day, key=lambda day: (-sum(len(cohort.products) for cohort in by_day[day]), day))


def _event_for(day: date, events: list[ExpiryEvent]) -> ExpiryEvent | None:
    """One on that day, or else a cancelled one, which comes back."""
    usable = [event for event in events if event.day == day or event.is_cancelled]
    return min(usable, key=lambda event: (event.day != day, event.is_cancelled), default=None)
