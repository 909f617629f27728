"""The form of a holiday, which asks only for what its sort needs."""

from collections.abc import Mapping
from copy import deepcopy
from datetime import date
from typing import Any

from django import forms
from django.utils.dates import MONTHS
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from products.attributes import Values
from products.forms.record import RecordForm
from products.holiday_words import WORDED
from products.kinds import Kind, Link
from products.rules.calendar import EXCHANGE
from products.snapshot import Snapshot

_YEARS = ("first_year", "last_year")
# Each sort's name, and the fields that it has.
SORTS = {
    "once": (gettext_lazy("Once, on a date"), ("date", "opens")),
    "fixed": (gettext_lazy("Each year on a day"), ("day", "month", "observed", *_YEARS)),
    "nth": (gettext_lazy("On a weekday of a month"), ("nth", "weekday", "month", "days_after", *_YEARS)),
    "following": (gettext_lazy("On a weekday on or after a day"), ("weekday", "day", "month", *_YEARS)),
    "easter": (gettext_lazy("Counted from Easter"), ("easter_offset", "orthodox", *_YEARS)),
}
_OF_A_SORT = [name for name in WORDED if name != "closes_at"]
_ORDER = (
    *("calendar", "sort", "date", "nth", "weekday", "day", "month", "days_after", "easter_offset"),
    *("observed", *_YEARS, "closes_at", "orthodox", "opens", "next_dates", "groups", "family", "products"),
)


def sort_of(values: Mapping[str, Any]) -> str:
    """Empty while nothing says when it falls."""
    if values["date"]:
        return "once"
    if values["easter_offset"] is not None:
        return "easter"
    if values["nth"]:
        return "nth"
    if values["weekday"]:
        return "following"
    return "fixed" if values["month"] is not None or values["day"] is not None else ""


class HolidayForm(RecordForm):
    """A page also sends the `sort`. It is not stored: it follows from the fields that are filled."""

    def __init__(
        self,
        data: Mapping[str, Any] | None = None,
        *,
        kind: Kind,
        snapshot: Snapshot,
        current: Values | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(data, kind=kind, snapshot=snapshot, current=current, **kwargs)
        self.fields["date"].label = capfirst(_("once, on"))
        self.sort = self.data.get("sort") if self.data.get("sort") in SORTS else ""
        if self.sort:  # what was typed for another sort is hidden by now, and must not count
            for name in _OF_A_SORT:
                if name not in SORTS[self.sort][1]:
                    self.fields[name].disabled, self.initial[name] = True, None

    def clean_calendar(self) -> str:
        code: str = self.cleaned_data["calendar"]
        return "" if code == EXCHANGE else code

    def check(self, values: Values) -> None:
        sort = self.sort or sort_of(values)
        yearly = values["month"] is not None or values["day"] is not None
        ways = [bool(values["date"]), yearly, values["easter_offset"] is not None].count(True)
        if ways > 1 or not sort:
            self.add_error("date", _("Give one of: a date, a month and day, or days from Easter Sunday."))
            return
        self._check_day(sort, values)
        if values["opens"] and not values["date"]:
            self.add_error("opens", _("An opening needs a date."))
        for name in _OF_A_SORT:
            if values[name] and name not in (*SORTS[sort][1], "opens"):
                self.add_error(name, _("This does not go with “%(sort)s”.") % {"sort": SORTS[sort][0]})
        if values["first_year"] and values["last_year"] and values["last_year"] < values["first_year"]:
            self.add_error("last_year", _("The last year cannot be before the first."))

    def _check_day(self, sort: str, values: Values) -> None:
        needed = {"once": ["date"], "easter": ["easter_offset"], "nth": ["nth", "weekday", "month"]}
        for name in (needed | {"following": ["weekday"]}).get(sort, ()):
            if values[name] in (None, ""):
                self.add_error(name, self.fields[name].error_messages["required"])
        if sort == "nth" and values["month"] not in (None, *MONTHS):
            self.add_error("month", _("Months are numbers from 1 to 12."))
        if sort in ("fixed", "following"):
            try:
                date(2001, values["month"] or 0, values["day"] or 0)
            except (ValueError, OverflowError):
                self.add_error("day", _("Give a month and a day that every year has."))

    def visible_fields(self) -> list[forms.BoundField]:
        """For a page: with the choice of sort, which shows and hides the others, and the next dates."""
        shown = {field.name: field for field in super().visible_fields()}
        for name in _OF_A_SORT:
            field = self.fields[name]
            field.disabled, field.widget = False, deepcopy(field.widget)
            if name == "month":
                field.widget = forms.Select(choices=[("", "—"), *MONTHS.items()])
            field.widget.attrs["data-for"] = " ".join(sort for sort in SORTS if name in SORTS[sort][1])
        self.fields["date"].help_text = ""
        chooser = forms.ChoiceField(
            label=_("It falls"),
            choices=[("", "—"), *((sort, label) for sort, (label, _names) in SORTS.items())],
            initial=sort_of(self.current) if self.current else "",
            widget=forms.Select({"data-chooses": True}),
        )
        shown["sort"] = chooser.get_bound_field(self, "sort")
        next_dates = forms.Field(required=False, template_name="calendars/next_dates_field.html")
        shown["next_dates"] = next_dates.get_bound_field(self, "next_dates")
        return sorted(shown.values(), key=lambda each: _ORDER.index(each.name) if each.name in _ORDER else -1)

    def _choices(self, link: Link) -> list[tuple[str, str]]:
        choices = super()._choices(link)
        if link.field != "calendar":
            return choices
        return [("", _("The exchange's own")), *(each for each in choices if each[0] not in ("", EXCHANGE))]
