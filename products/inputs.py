"""Form fields that take values the way staff type them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from decimal import Context, Decimal, Inexact
from html import escape
from typing import Any, cast

from django import forms
from django.core.exceptions import ValidationError
from django.forms.utils import flatatt
from django.utils.formats import get_format
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext_lazy as _

from products import limits
from products.rules.figures import RuleError
from products.rules.prices import unit_named
from products.rules.sessions import read_period

EARLIEST, LATEST = date(1970, 1, 1), date(2199, 12, 31)
OUT_OF_RANGE = _("Give a date between 1970 and 2199.")
_CODE = re.compile(r"[A-Z0-9][A-Z0-9._-]*")
_FRACTION = re.compile(r"(?:(\d{1,12}) +)?(\d{1,12}(?:\.\d{1,6})?) *[/⁄] *(\d{1,12})")
SIGNIFICANT_DIGITS = 15  # all that SQLite keeps
# Word's manual line and page breaks arrive as these; the other control characters cannot be printed.
_BREAK = re.compile(r"\r\n?|[\v\f\x85\u2028\u2029]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return _CONTROL.sub("", _BREAK.sub("\n", text))


def validate_code(code: str) -> None:
    if not _CODE.fullmatch(code):
        raise ValidationError(
            _("“%(code)s” is not a code. Use letters and digits, without spaces."), params={"code": code}
        )


def validate_day(day: date) -> None:
    if not EARLIEST <= day <= LATEST:
        raise ValidationError(OUT_OF_RANGE)


def parse_month(text: str) -> date:
    """The first day of a month written as 2009-06."""
    match = re.fullmatch(r"([0-9]{4})-(0[1-9]|1[0-2])", text)
    if not match or not EARLIEST.year <= int(match[1]) <= LATEST.year:
        raise ValueError(_("Write the month as 2009-06, between 1970 and 2199."))
    return date(int(match[1]), int(match[2]), 1)


class LongSelect(forms.Select):
    """For thousands of options: Django renders a template for each, which takes a second."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        options = "".join(
            f'<option value="{escape(key)}"{" selected" * (key == value)}>{escape(str(label))}</option>'
            for key, label in cast("Iterable[tuple[str, Any]]", self.choices)
        )
        return format_html(
            "<select{}>{}</select>",
            flatatt({"name": name, **self.build_attrs(self.attrs, attrs)}),
            mark_safe(options),
        )


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__({"min": str(EARLIEST), "max": str(LATEST), **(attrs or {})}, format="%Y-%m-%d")


class DayInput(forms.DateField):
    """Every date that is typed, imported or sent. A year outside the range is a slip of the hand."""

    widget = DateInput
    default_validators = [validate_day]


class UncutInput(forms.CharField):
    """A browser cuts pasted text to `maxlength` without a word, so the form names the limit instead."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        attrs = super().widget_attrs(widget)
        attrs.pop("maxlength", None)
        return attrs


class TextInput(UncutInput):
    limit = limits.PROVISION  # for a field without a `max_length`
    stored = ""  # what the field held before, which may be longer than the limit

    def validate(self, value: str) -> None:
        super().validate(value)
        if not self.max_length:
            limits.check_length(value, self.limit, self.stored)

    def to_python(self, value: Any) -> str:
        text = printable(super().to_python(value) or "")
        if not isinstance(self.widget, forms.Textarea):
            text = text.replace("\n", " ")
        return unicodedata.normalize("NFC", text).strip()


class ReasonInput(TextInput):
    limit = limits.REASON


class CodeInput(UncutInput):
    default_validators = [validate_code]

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").upper()

    def validate(self, value: str) -> None:
        """Vendors put the venue before a colon, as in "CME:ES". Here a colon joins the parts of a key."""
        super().validate(value)
        if ":" in value and _CODE.fullmatch(dotted := value.replace(":", ".")):
            message = _("“%(code)s” is not a code, since it has a colon. Did you mean %(suggestion)s?")
            raise ValidationError(message, params={"code": value, "suggestion": dotted})


class CodesInput(forms.Field):
    def prepare_value(self, value: Any) -> Any:
        return " ".join(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[str]:
        return sorted(set(re.findall(r"[^\s,;]+", str(self.prepare_value(value) or "").upper())))

    def validate(self, value: list[str]) -> None:
        super().validate(value)
        for code in value:
            validate_code(code)


class PeriodInput(UncutInput):
    def to_python(self, value: Any) -> str:
        text = super().to_python(value)
        try:
            return read_period(text) if text else ""
        except RuleError as error:
            raise ValidationError(str(error)) from None


class PriceUnitInput(forms.TypedChoiceField):
    """A drop-down. A file or a program may also say "pence" or "% of par"."""

    default_error_messages = {
        "invalid_choice": _(
            "“%(value)s” is not a price unit. Write currency, pence, cents, points or percent. "
            "A barrel or bushel goes under “Price per”."
        )
    }

    def to_python(self, value: Any) -> str:
        typed = super().to_python(value) or ""
        return unit_named(typed) or typed


class FigureInput(forms.DecimalField):
    """A decimal with a point or a comma, or a fraction. "2,500" could be two things, so it is asked about."""

    widget = forms.TextInput(attrs={"inputmode": "decimal"})

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            value = value.strip()
            # Where the decimal sign is a comma, "1.000" is a thousand too. No stored figure is spelled so.
            round_point = r"|\.\d\d0" if get_format("DECIMAL_SEPARATOR") == "," else ""
            if re.fullmatch(rf"[1-9]\d{{0,2}}(,\d{{3}}{round_point})", value):
                fraction = value.rstrip("0").rstrip(".,") if value.endswith("0") else f"{value}0"
                raise ValidationError(
                    _("“%(typed)s” could mean two things. Type %(whole)s or %(fraction)s."),
                    params={"typed": value, "whole": re.sub(r"\D", "", value), "fraction": fraction},
                )
            value = value.replace(",", ".")
            if fraction_typed := _FRACTION.fullmatch(value):
                value = _as_decimal(fraction_typed)
        number = super().to_python(value)
        return _without_idle_zeros(number, self.decimal_places) if number and number.is_finite() else number

    def validate(self, value: Decimal) -> None:
        super().validate(value)
        if value and len("".join(map(str, value.as_tuple().digits)).strip("0")) > SIGNIFICANT_DIGITS:
            raise ValidationError(_("A figure can have 15 significant digits at most."))

    def prepare_value(self, value: Any) -> Any:
        return format(value.normalize(), "f") if isinstance(value, Decimal) else value


def _as_decimal(fraction: re.Match[str]) -> str:
    whole, above, below = (Decimal(part or 0) for part in fraction.groups())
    exact = Context(traps=[Inexact])
    try:
        return format(exact.add(whole, exact.divide(above, below)), "f")
    except Inexact:
        message = _("%(typed)s has no exact decimal. Type the figure as it shall be printed.")
        raise ValidationError(message, params={"typed": fraction[0]}) from None


def _without_idle_zeros(number: Decimal, places: int | None) -> Decimal:
    """A spreadsheet may pad a figure beyond the places that the field has."""
    sign, digits, exponent = number.as_tuple()
    spare = -int(exponent) - places if places is not None else 0
    if 0 < spare < len(digits) and not any(digits[-spare:]):
        return Decimal((sign, digits[:-spare], int(exponent) + spare))
    return number
