"""A holiday as people say it: "Third Monday of January, from 1998"."""

from datetime import date
from functools import cache

from django.conf import settings
from django.utils import dates, translation
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from products.attributes import Values
from products.languages import text_in
from products.rules.calendar import LAST, Observed

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
OBSERVED = [
    (Observed.NEAREST.value, gettext_lazy("observed on the nearest weekday")),
    (Observed.NEXT_FREE.value, gettext_lazy("observed on the next free weekday")),
    (Observed.BEFORE.value, gettext_lazy("observed on the weekday before")),
    (Observed.SUNDAY_TO_MONDAY.value, gettext_lazy("Sunday to Monday only")),
    (Observed.SUNDAY_TO_NEXT_FREE.value, gettext_lazy("Sunday to the next free weekday")),
]

# The fields that `when` puts into words.
WORDED = (
    *("date", "month", "day", "nth", "weekday", "days_after", "easter_offset", "orthodox"),
    *("observed", "first_year", "last_year", "closes_at", "opens"),
)


def holiday_title(holiday: Values) -> str:
    """Many calendars have a Christmas Day, and a list of dates has one for each year."""
    name = text_in(holiday, "name")
    if not holiday["calendar"]:
        return f"{name} ({_day(holiday)})" if is_nameless(holiday) else name
    if holiday["date"]:
        return f"{name} ({holiday['calendar']}, {_day(holiday)})"
    return f"{name} ({holiday['calendar']})"


def is_nameless(holiday: Values) -> bool:
    """Whether it is a single date that an import called "Holiday" for want of a name."""
    return bool(holiday["date"]) and text_in(holiday, "name") in _words_for_holiday()


@cache
def _words_for_holiday() -> frozenset[str]:
    words = set()
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            words.add(str(_("Holiday")))
    return frozenset(words)


def when(holiday: Values, *, capital: bool = True) -> str:
    parts = [_day(holiday)]
    if holiday["observed"]:
        parts.append(str(dict(OBSERVED)[holiday["observed"]]))
    if holiday["first_year"] and holiday["last_year"]:
        parts.append(_("from %(first_year)s to %(last_year)s") % holiday)
    elif holiday["first_year"]:
        parts.append(_("from %(first_year)s on") % holiday)
    elif holiday["last_year"]:
        parts.append(_("up to and including %(last_year)s") % holiday)
    if holiday["opens"]:
        parts.append(_("open as an exception"))
    if holiday["closes_at"]:
        parts.append(_("closes early at %(closes_at)s") % holiday)
    return str(capfirst(", ".join(parts))) if capital else ", ".join(parts)


def _day(holiday: Values) -> str:
    if holiday["date"]:
        return date_format(date.fromisoformat(holiday["date"]))
    if holiday["easter_offset"] is not None:
        return _from_easter(holiday["easter_offset"], holiday["orthodox"])
    if not holiday["weekday"]:
        return _("each %(day)s") % {"day": _day_of_month(holiday)}
    number = WEEKDAYS.index(holiday["weekday"])
    words = {"weekday": dates.WEEKDAYS[number], "month": dates.MONTHS[holiday["month"]]}
    if not holiday["nth"]:
        return _("%(weekday)s on or after %(day)s") % (words | {"day": _day_of_month(holiday)})
    alone, as_anchor = _nth_weekday(holiday["nth"])
    if not (shift := holiday["days_after"]):
        return alone % words
    phrase = _("%(weekday)s after %(anchor)s") if shift > 0 else _("%(weekday)s before %(anchor)s")
    return phrase % {"weekday": dates.WEEKDAYS[(number + shift) % 7], "anchor": as_anchor % words}


def _day_of_month(holiday: Values) -> str:
    return _("%(day)d %(month)s") % {"day": holiday["day"], "month": dates.MONTHS[holiday["month"]]}


def _nth_weekday(nth: int) -> tuple[str, str]:
    """Alone, and after "before" or "after". Whole phrases, because other languages decline the number."""
    return {
        1: (_("first %(weekday)s of %(month)s"), _("the first %(weekday)s of %(month)s")),
        2: (_("second %(weekday)s of %(month)s"), _("the second %(weekday)s of %(month)s")),
        3: (_("third %(weekday)s of %(month)s"), _("the third %(weekday)s of %(month)s")),
        4: (_("fourth %(weekday)s of %(month)s"), _("the fourth %(weekday)s of %(month)s")),
        5: (_("fifth %(weekday)s of %(month)s"), _("the fifth %(weekday)s of %(month)s")),
        LAST: (_("last %(weekday)s of %(month)s"), _("the last %(weekday)s of %(month)s")),
    }[nth]


def _from_easter(offset: int, orthodox: bool) -> str:
    easter = _("Orthodox Easter Sunday") if orthodox else _("Easter Sunday")
    if not offset:
        return easter
    days = abs(offset)
    if offset > 0:
        phrase = ngettext("%(count)d day after %(easter)s", "%(count)d days after %(easter)s", days)
    else:
        phrase = ngettext("%(count)d day before %(easter)s", "%(count)d days before %(easter)s", days)
    return phrase % {"count": days, "easter": easter}
