"""Model fields of version rows, each tied to the form field that reads it."""

from datetime import time
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from products import inputs, time_inputs
from products.rules import prices
from products.rules.sessions import END_OF_DAY

if TYPE_CHECKING:
    _Char = models.CharField[str, str]
    _Decimal = models.DecimalField[Decimal | None, Any]
    _Time = models.TimeField[time | None, Any]
else:
    _Char, _Decimal, _Time = models.CharField, models.DecimalField, models.TimeField


PLACES = 12  # of a figure
_SIX_PLACES = Decimal("0.000001")
PRICE_UNITS = [
    (prices.CURRENCY, _("The currency itself")),
    (prices.HUNDREDTHS, _("Pence or cents")),
    (prices.POINTS, _("Index points")),
    (prices.PERCENT, _("Per cent of par")),
]
MONTHS_AHEAD = [MinValueValidator(1), MaxValueValidator(600)]


def validate_positive(value: Decimal) -> None:
    if value <= 0:
        raise ValidationError(_("Enter a number above zero."))


def validate_percentage(value: Decimal) -> None:
    if not 0 <= value <= 100:
        raise ValidationError(_("Enter a percentage from 0 to 100."))


def validate_currency(value: str) -> None:
    if not (len(value) == 3 and value.isalpha()):
        raise ValidationError(_("Enter a three-letter currency code such as EUR."))


class CodeField(_Char):
    """An upper-case identifier: a product ID, group ID, market or currency."""

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": inputs.CodeInput, **kwargs})


class PeriodField(_Char):
    """A part of the day: "08:30-17:30", past midnight "17:00-16:00", or "09:15-12:00, 13:00-16:30"."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_length": 102, **kwargs})  # eight sessions

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        field = inputs.PeriodInput(
            required=not self.blank,
            label=self.verbose_name,
            help_text=self.help_text,
            max_length=self.max_length,
        )
        field.widget.attrs["placeholder"] = "hh:mm-hh:mm"
        return field


class ClosingTimeField(_Time):
    """A time that may be 24:00. The database holds that as the day's last microsecond."""

    def from_db_value(self, value: time | None, expression: Any, connection: Any) -> time | None:
        return END_OF_DAY if value == time.max else value

    def to_python(self, value: Any) -> Any:
        return END_OF_DAY if value == "24:00" else super().to_python(value)

    def get_prep_value(self, value: Any) -> Any:
        value = super().get_prep_value(value)
        return time.max if value == END_OF_DAY else value

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": time_inputs.ClosingTimeInput, **kwargs})


class TimeZoneField(_Char):
    """An IANA name."""

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": time_inputs.TimeZoneInput, **kwargs})


class PriceUnitField(_Char):
    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"choices_form_class": inputs.PriceUnitInput, **kwargs})


class FigureField(_Decimal):
    """Money, a size or a factor: twelve digits on either side of the point, of which 15 are significant."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"max_digits": 2 * PLACES, "decimal_places": PLACES, **kwargs})

    def from_db_value(self, value: Decimal | None, expression: Any, connection: Any) -> Decimal | None:
        """With six places, as release 0.1.0 gave it, unless it needs more."""
        if value is None or self.decimal_places != PLACES:
            return value
        short = value.quantize(_SIX_PLACES)
        return short if short == value else value.normalize()

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": inputs.FigureInput, **kwargs})


class CodesField(models.JSONField):
    """A set of codes, stored sorted. Parallel amendments may each add and remove members."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"default": list, **kwargs})

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return inputs.CodesInput(required=not self.blank, label=self.verbose_name, help_text=self.help_text)


class TranslatedField(models.JSONField):
    """One text per language. Records and forms show it flat: `name_en`, `name_de`."""

    def __init__(self, *args: Any, multiline: bool = False, **kwargs: Any) -> None:
        self.multiline = multiline
        super().__init__(*args, **{"default": dict, **kwargs})

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        if self.multiline:
            return inputs.TextInput(widget=forms.Textarea, help_text=self.help_text, **kwargs)
        return inputs.TextInput(max_length=500, help_text=self.help_text, **kwargs)


def figure(label: StrOrPromise, *, required: bool = False, **options: Any) -> Any:
    """A positive decimal, or with `validators` another."""
    return FigureField(
        label, **{"null": not required, "blank": not required, "validators": [validate_positive], **options}
    )


def percentage(label: StrOrPromise, **options: Any) -> Any:
    return figure(label, validators=[validate_percentage], **options)


def count(
    label: StrOrPromise, default: int, least: int, most: int
) -> "models.PositiveSmallIntegerField[int, int]":
    return models.PositiveSmallIntegerField(
        label, default=default, validators=[MinValueValidator(least), MaxValueValidator(most)]
    )


def time_zone(help_text: StrOrPromise) -> _Char:
    return TimeZoneField(
        _("time zone"), max_length=60, blank=True, default="", db_default="", help_text=help_text
    )


def price_unit(help_text: StrOrPromise) -> _Char:
    return PriceUnitField(
        _("price unit"),
        max_length=12,
        choices=PRICE_UNITS,
        blank=True,
        default="",
        db_default="",
        help_text=help_text,
    )


def price_per() -> TranslatedField:
    return TranslatedField(
        _("price per"),
        blank=True,
        db_default={},
        help_text=_("For a commodity, what a price buys: barrel, bushel, troy ounce."),
    )


def stated_in() -> _Char:
    """The key of the provision that states a parameter."""
    return models.CharField(
        _("stated in"),
        max_length=100,
        blank=True,
        help_text=_("The provision that states this, so that the two are amended together."),
    )


def calendars(help_text: StrOrPromise) -> CodesField:
    """The codes of the calendars on which expiry rules count."""
    return CodesField(_("calendars"), blank=True, db_default=[], help_text=help_text)


def own_values() -> models.JSONField:
    """The values of the exchange's own fields, by their flat names. An empty one is left out."""
    return models.JSONField(default=dict, db_default={}, editable=False)
