"""Choosing a source of holidays, and how it is read."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from amendments.imports.calendars.columns import roles
from amendments.imports.calendars.entries import Source
from amendments.imports.calendars.package import describe_place, place_choices
from amendments.imports.calendars.placing import NEW
from amendments.imports.forms import UploadForm
from products.attributes import plain
from products.contracts.calendars import calendar_name
from products.declarations import CALENDAR
from products.inputs import EARLIEST, LATEST, CodeInput, TextInput
from products.rules.calendar import EXCHANGE
from products.snapshot import Snapshot

_LABELS = {
    "sheet": _("Sheet"),
    "encoding": _("Encoding: which spelling is right?"),
    "order": _("Day and month"),
    "subdivision": _("Subdivision"),
    "timed": _("Events with a time of day"),
    "zone": _("Time zone for times given in UTC"),
}


class SourceForm(UploadForm):
    place = forms.ChoiceField(
        label=_("Or start from the holidays package"),
        required=False,
        choices=place_choices,
        help_text=_("You choose the years, a subdivision and half days in the preview."),
    )
    field_order = ("file", "pasted", "place")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["table"]
        self.fields["file"].help_text = _(
            "iCalendar (.ics), or a spreadsheet with a column of dates. Columns for the calendar, the name "
            "and the time of an early close are optional."
        )

    def clean(self) -> None:
        if not self.cleaned_data.get("place"):
            super().clean()
        elif self.cleaned_data.get("file") or self.cleaned_data.get("pasted", "").strip():
            self.add_error("place", _("Give a file or choose from the package, but not both."))

    @property
    def content(self) -> tuple[str, bytes]:
        if code := self.cleaned_data["place"]:
            return describe_place(code), code.encode()
        return super().content


class ChoicesForm(forms.Form):
    """Asks only what this source leaves open."""

    def __init__(self, data: Any, source: Source, snapshot: Snapshot, earlier: dict[str, Any]) -> None:
        super().__init__(data, initial=earlier | source.taken)
        self.earlier = earlier
        if "calendar" in source.options:
            self._ask_for_calendar(snapshot)
        for name, label in _LABELS.items():
            if name in source.options:
                self.fields[name] = forms.ChoiceField(label=label, choices=source.options[name])
        for name, label in (("first_year", _("from (year)")), ("last_year", _("until (year)"))):
            self.fields[name] = forms.IntegerField(
                label=label, min_value=EARLIEST.year, max_value=LATEST.year
            )
        if "closes_at" in source.options:
            self.fields["closes_at"] = forms.TimeField(
                label=_("Half days without a time close at"), widget=forms.TimeInput({"placeholder": "hh:mm"})
            )
        if "categories" in source.options:
            self.fields["categories"] = forms.MultipleChoiceField(
                label=_("Categories"),
                choices=source.options["categories"],
                widget=forms.CheckboxSelectMultiple,
            )
        for index, (heading, example) in enumerate(source.columns):
            field = forms.ChoiceField(label=heading[:40], choices=roles(), help_text=example[:40])
            self.fields[f"column_{index}"] = field
        for each in self.fields.values():
            each.required = False

    def _ask_for_calendar(self, snapshot: Snapshot) -> None:
        codes = dict.fromkeys([EXCHANGE, *snapshot.in_order(CALENDAR)])
        known = [(code, f"{calendar_name(snapshot, code)} ({code})") for code in codes]
        self.fields["calendar"] = forms.ChoiceField(
            label=_("Into the calendar"),
            choices=[("", "—"), (NEW, _("A new calendar")), *known],
            widget=forms.Select({"data-chooses": True}),
        )
        self.fields["code"] = CodeInput(label=_("Its code"), max_length=30)
        self.fields["name"] = TextInput(label=_("Its name"), max_length=500)
        for name in ("code", "name"):
            self.fields[name].widget.attrs["data-for"] = NEW

    def clean(self) -> None:
        typed = self.cleaned_data
        if typed.get("calendar") == NEW and typed.get("code") == "":
            self.add_error("code", _("A new calendar needs a code, such as US-BANKS."))
        if typed.get("first_year") and typed.get("last_year") and typed["last_year"] < typed["first_year"]:
            self.add_error("last_year", _("The last year cannot be before the first."))

    @property
    def of_columns(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("column_")]

    @property
    def of_the_rest(self) -> list[forms.BoundField]:
        return [field for field in self if not field.name.startswith("column_")]

    @property
    def choices(self) -> dict[str, Any]:
        chosen = self.earlier | {name: plain(value) for name, value in self.cleaned_data.items()}
        if "sheet" in self.changed_data:  # what was said of the columns was said of another sheet's
            return {name: value for name, value in chosen.items() if not name.startswith("column_")}
        return chosen
