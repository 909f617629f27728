"""Form fields for closing times and time zones."""

import re
from collections.abc import Mapping
from datetime import time
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.core.exceptions import ValidationError
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from products.inputs import UncutInput
from products.rules.figures import RuleError
from products.rules.sessions import DAY, END_OF_DAY, HOUR, read_time

# A spreadsheet keeps 24:00 as the number 1, which reads as a day's length or as its first date.
_MIDNIGHT_IN_A_SPREADSHEET = ("1 day, 0:00:00", "1900-01-01")
_REGION = re.compile(r"(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific)/.+|UTC")


class ClosingTimeInput(forms.TimeField):
    default_error_messages = {"invalid": gettext_lazy("Enter a time such as 17:30.")}

    def to_python(self, value: Any) -> time | None:
        if value in _MIDNIGHT_IN_A_SPREADSHEET:
            return END_OF_DAY
        try:
            minute = read_time(value) if isinstance(value, str) else None
        except RuleError as error:
            raise ValidationError(str(error)) from None
        if minute is None:
            return super().to_python(value)
        return END_OF_DAY if minute == DAY else time(*divmod(minute, HOUR))


@cache
def _zones() -> Mapping[str, str]:
    """By each way to type it: "america/new york" and "new york"."""
    found = {}
    for zone in sorted(available_timezones()):
        # Not "EST" or "CET": the one has no summer time, and people mean one that has.
        if "/" in zone or zone == "UTC":
            found[_loosely(zone)] = zone
        if _REGION.fullmatch(zone):
            found.setdefault(_loosely(zone.rpartition("/")[2]), zone)
    return found


def _loosely(name: str) -> str:
    return name.lower().replace("_", " ")


class TimeZoneWidget(forms.TextInput):
    """Suggests the zones as one types."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        zones = sorted(filter(_REGION.fullmatch, set(_zones().values())))
        options = format_html_join("", '<option value="{}"></option>', ([zone] for zone in zones))
        field = super().render(name, value, {**(attrs or {}), "list": f"{name}-zones"}, renderer)
        return format_html('{}<datalist id="{}-zones">{}</datalist>', field, name, options)


class TimeZoneInput(UncutInput):
    widget = TimeZoneWidget

    def to_python(self, value: Any) -> str:
        typed = super().to_python(value) or ""
        if typed and _loosely(typed) not in _zones():
            message = _("“%(typed)s” is not a time zone. Name it by its city, such as America/Chicago.")
            raise ValidationError(message, params={"typed": typed})
        return _zones().get(_loosely(typed), "")
