"""Checks of trading hours, and of families and products that lack them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from amendments.checks.finding import Finding, Place, changing, check
from amendments.timeline.standing import Comparison
from products.contracts.hours import HoursIndex, hours_in
from products.declarations import FAMILY, HOURS, PRODUCT
from products.rules.hours import PERIODS, Hours
from products.rules.sessions import DAY, Session, common_minutes, passes_midnight, probably_meant, shifted
from products.snapshot import Snapshot


@check(HOURS, reaches_others=changing("family", "groups", "products"))
def trading_phases(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    named: dict[tuple[str, str], str] = {}
    for place in sorted(places, key=lambda place: place.key):
        row, hours = place.values, hours_in(place.values)
        yield from _slips(place, hours)
        yield from _meeting(place, hours)
        yield from _into_the_next_day(place, hours)
        for code in row["groups"] + row["products"]:
            if named.setdefault((row["family"], code), place.key) != place.key:
                yield place.error(
                    "phases-overlap", _("%(code)s has two sets of trading hours.") % {"code": code}, code
                )


def _meeting(place: Place, hours: Hours) -> Iterator[Finding]:
    """Pre-trading ends where continuous trading opens, and post-trading begins where that closes."""
    day = {name: sessions for name, sessions in hours.day().items() if name != "otc"}
    for first, second in pairwise(day):
        ending, starting = _where_they_meet(day[first], day[second], opening=first == "pre_trading")
        words = {
            "first": HOURS.attributes[first].label,
            "second": HOURS.attributes[second].label,
            "end": ending.closes,
            "start": starting.opens,
        }
        about = (first, ending.closes, starting.opens)
        if ending.end > starting.start:
            message = _("%(first)s runs until %(end)s, but %(second)s starts at %(start)s.")
            yield place.error("phases-overlap", message % words, about)
        elif ending.end < starting.start:
            message = _("%(first)s ends at %(end)s, and %(second)s starts only at %(start)s.")
            yield place.warning("phases-gap", message % words, about)


def _where_they_meet(
    first: list[Session], second: list[Session], *, opening: bool
) -> tuple[Session, Session]:
    """Two sessions that overlap, else those at the open or close. A break may hold a further auction."""
    for one in first:
        for other in second:
            if common_minutes([one], [other]):
                return one, other
    if opening:
        before = [each for each in first if each.start < second[0].start]
        return (before[-1] if before else first[0]), second[0]
    after = [each for each in second if each.end > first[-1].end]
    return first[-1], (after[0] if after else second[-1])


def _into_the_next_day(place: Place, hours: Hours) -> Iterator[Finding]:
    sessions = [each for name, own in hours.day().items() if name != "otc" for each in own]
    if common_minutes(sessions, shifted(sessions, DAY)):
        words = {"end": max(sessions, key=lambda each: each.end).closes, "start": min(sessions).opens}
        message = _("The trading day runs until %(end)s, but the next one begins at %(start)s.")
        yield place.error("phases-overlap", message % words, ("next day", *words.values()))


def _slips(place: Place, hours: Hours) -> Iterator[Finding]:
    for name in PERIODS:
        if not passes_midnight(period := place.values[name]):
            continue
        if meant := _turned_round(hours, name) or probably_meant(period):
            message = _("%(field)s %(period)s runs past midnight. Did you mean %(meant)s?")
            words = {"field": HOURS.attributes[name].label, "period": period, "meant": meant}
            yield place.warning("past-midnight", message % words, (name, period))


def _turned_round(hours: Hours, name: str) -> str:
    """The period backwards, if only then does it meet the phase before or after it."""
    period = getattr(hours, name)
    start, end = period[:5], period[-5:]
    before = {"continuous": hours.pre_trading, "post_trading": hours.continuous}.get(name, "")
    after = {"pre_trading": hours.continuous, "continuous": hours.post_trading}.get(name, "")
    fits_backwards = before.endswith(end) or after.startswith(start)
    fits = before.endswith(start) or after.startswith(end)
    return f"{end}-{start}" if fits_backwards and not fits and "," not in period else ""


def _families_with_hours(snapshot: Snapshot) -> set[str]:
    return {row["family"] for row in snapshot.records(HOURS).values()}


@check(FAMILY, HOURS)
def families_without_hours(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    covered = _families_with_hours(snapshot)
    for place in places:
        if place.key not in covered:
            yield place.warning("no-hours", _("This family has no trading hours. Add a row for it."))


@check(PRODUCT, HOURS, given=lambda snapshot: frozenset(HoursIndex(snapshot).naming))
def products_without_hours(snapshot: Snapshot, places: Iterable[Place]) -> Iterator[Finding]:
    """Where the whole family has none, its own finding says so once."""
    index, covered = HoursIndex(snapshot), _families_with_hours(snapshot)
    for place in places:
        if place.values["family"] in covered and not index.key_of(place.values):
            message = _("No row of trading hours covers this product. Name it or its group in one.")
            yield place.warning("no-hours", message)


def overruled_closes(comparison: Comparison) -> Iterator[Finding]:
    """A circular would announce a new close on the last day that some of the row's products do not keep."""
    moved = {}
    for key, change in comparison.of(HOURS).items():
        if change.old and change.new and change.new["trading_until"] and "trading_until" in change.fields:
            moved[key] = change.new
    if not moved:
        return
    index, keeping = HoursIndex(comparison.after), defaultdict(list)
    for product in comparison.after.records(PRODUCT).values():
        own, key = product["last_day_close"] or product["last_day_event"], index.key_of(product) or ""
        if own and key in moved and own != moved[key]["trading_until"]:
            keeping[key].append(f"{product['product_id']} ({own})")
    for key, products in keeping.items():
        message = _(
            "Trading on the last day is to end at %(time)s, but these keep their own close: %(products)s."
        )
        words = {"time": moved[key]["trading_until"], "products": ", ".join(sorted(products))}
        yield Place(HOURS, key, moved[key]).warning("close-overruled", message % words, words["time"])
