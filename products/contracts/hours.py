"""Which hours and time zone a product has, and the moment at which a contract stops trading."""

from dataclasses import dataclass, fields
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.conf import settings

from products.attributes import Values
from products.contracts.calendars import Calendars
from products.declarations import FAMILY, GROUP, HOURS
from products.rules.calendar import Calendar
from products.rules.hours import Day, Hours
from products.rules.sessions import is_time
from products.snapshot import Snapshot
from products.versions import per_version

GROUPS, PRODUCTS = "groups", "products"
Scope = tuple[str, str, str]  # a family, the field of a row that names it, and a code; the last two may be ""


@per_version
def hours_in(row: Values) -> Hours:
    times = {each.name: row[each.name] or "" for each in fields(Hours)}
    times["exception_months"] = frozenset(map(int, row["exception_months"]))
    return Hours(**times)  # type: ignore[arg-type]


def scopes_in(row: Values) -> list[Scope]:
    named = [(row["family"], field, code) for field in (PRODUCTS, GROUPS) for code in row[field]]
    return named or [(row["family"], "", "")]


class HoursIndex:
    """Finds a product's trading hours: those that name it, else its group's, else its family's."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.rows = snapshot.records(HOURS)
        self.naming = {scope: key for key in sorted(self.rows) for scope in scopes_in(self.rows[key])}

    def key_for(self, family: str, group: str = "", product_id: str = "") -> str | None:
        """The row that holds for a product, a group or the rest of a family."""
        get = self.naming.get
        return get((family, PRODUCTS, product_id)) or get((family, GROUPS, group)) or get((family, "", ""))

    def key_of(self, product: Values) -> str | None:
        return self.key_for(product["family"], product["group"], product["product_id"])

    def of(self, product: Values) -> Hours | None:
        key = self.key_of(product)
        return hours_in(self.rows[key]) if key else None


def zone_of(snapshot: Snapshot, record: Values) -> str:
    """The time zone of a product, group or family: its own, else the next level's, else the exchange's."""
    group = snapshot.records(GROUP).get(record.get("group", ""), {})
    family = snapshot.records(FAMILY).get(record.get("family", ""), {})
    return str(record["time_zone"] or group.get("time_zone") or family.get("time_zone") or settings.TIME_ZONE)


def last_day_close(product: Values, hours: Hours | None, month: str, early_close: str = "") -> str:
    """A time, or the event that ends trading. `month` is any contract: 2009-06, 2021-W01 or 2021-01-04."""
    if hours and hours.exception_until and _month_of(month) in hours.exception_months:
        close = hours.exception_until
    elif own := product["last_day_close"] or product["last_day_event"]:
        close = str(own)
    else:
        close = (hours.trading_until or hours.close) if hours else ""
    if early_close and (is_time(close) or not close):
        return min(close or early_close, early_close, key=(hours or Hours()).minute_of)
    return close


def _month_of(contract: str) -> int:
    """A week belongs to the month of its Thursday, as it does to that day's year."""
    if contract[5] == "W":
        return date.fromisoformat(f"{contract}-4").month
    return int(contract[5:7])


@dataclass(frozen=True)
class Timetable:
    """All that says when one product trades."""

    product: Values
    hours: Hours | None
    zone: str
    calendar: Calendar

    @property
    def own_zone(self) -> str:
        """Empty for the exchange's, which goes without saying."""
        return "" if self.zone == settings.TIME_ZONE else self.zone

    def close(self, contract: str, day: date) -> str:
        """The time or event that ends a contract's trading on its last day."""
        return last_day_close(self.product, self.hours, contract, self.calendar.early_close(day))

    def trading_ends(self, contract: str, day: date) -> datetime | None:
        """None where an event ends trading, or nothing says when."""
        if not is_time(close := self.close(contract, day)):
            return None
        by_the_clock = timedelta(minutes=(self.hours or Hours()).minute_of(close))
        moment = datetime.combine(day, time.min, ZoneInfo(self.zone)) + by_the_clock
        # By way of UTC, a time that the clocks skip in spring becomes one that they show.
        return moment.astimezone(ZoneInfo("UTC")).astimezone(moment.tzinfo)

    def phases(self, day: date, expiring: str = "") -> Day:
        """One day's sessions, cut by an early close; for a contract, those of its last day."""
        if not self.hours:
            return {}
        close = self.close(expiring, day) if expiring else ""
        early = self.calendar.early_close(day)
        phases = self.hours.expiry_day(close if is_time(close) else "") if expiring else self.hours.day()
        if early and self.hours.minute_of(early) < self.hours.minute_of(self.hours.close):
            return self.hours.cut_short(phases, early)
        return phases


class Timetables:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot, self._hours, self._calendars = snapshot, HoursIndex(snapshot), Calendars(snapshot)

    def of(self, product: Values) -> Timetable:
        zone = zone_of(self._snapshot, product)
        return Timetable(product, self._hours.of(product), zone, self._calendars.of(product))
