"""The published holidays and calendars that name no product, but move one of its expiries."""

from collections import defaultdict
from datetime import date, timedelta

from amendments.members.reach import Reach, Touch
from amendments.members.told_datings import Listing, Stretch, ToldDatings
from amendments.members.told_records import as_told
from products.declarations import PRODUCT
from products.editions import per_edition
from products.rules.expiries import FURTHEST
from products.rules.figures import RuleError
from products.rules.schedule import schedule

YEARLY_REACH = timedelta(5 * 365)  # how far a yearly holiday is followed


class MovedExpiries:
    def __init__(self, reach: Reach) -> None:
        self._records, self._datings = reach.records, ToldDatings(reach.records)
        self._by_place: dict[int, list[Touch]] = defaultdict(list)
        for touch in reach.of_calendars:
            self._by_place[touch.place].append(touch)
        self._by_stretches: dict[tuple[int, tuple[Stretch, ...]], bool] = {}

    def of_product(self, key: str) -> list[Touch]:
        """One change of each such amendment, in the order of their announcement."""
        found, course = [], self._records.of(PRODUCT)[key]
        for place, touches in sorted(self._by_place.items()):
            stretches = self._datings.stretches(as_told(course, place - 1))
            if (place, stretches) not in self._by_stretches:
                self._by_stretches[place, stretches] = self._moves(place, stretches)
            if self._by_stretches[place, stretches]:
                found.append(touches[0])
        return found

    def _moves(self, place: int, stretches: tuple[Stretch, ...]) -> bool:
        first, last = _days_concerned(self._by_place[place])
        try:
            before = self._datings.listings(stretches, place - 1)
            after = self._datings.listings(stretches, place)
            return before != after and _expiries(before, first, last) != _expiries(after, first, last)
        except RuleError:  # the product's page names the cause
            return False


def _days_concerned(touches: list[Touch]) -> tuple[date, date]:
    effective, days = touches[0].day, []
    for touch in touches:
        for values in touch.sides:
            if values.get("date"):
                days.append(date.fromisoformat(values["date"]))
            else:
                days += [effective, effective + YEARLY_REACH]
    return max(effective, min(days) - FURTHEST), max(days) + FURTHEST


def _expiries(listings: tuple[Listing, ...], first: date, last: date) -> list[tuple[str, date, date | None]]:
    found = []
    for since, stages, ending in listings:
        for each in schedule(stages, max(first, since), last, ending):
            found.append((each.month, each.last_trading_day, each.first_notice_day))
    return sorted(found)


@per_edition(2)
def moved_expiries(reach: Reach) -> MovedExpiries:
    return MovedExpiries(reach)
