"""The flat, JSON-safe form of a version row that drafts, redlines and exports share."""

from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.formats import date_format, get_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from products.fields import CodesField, TranslatedField
from products.languages import language_name

Values = dict[str, Any]


def plain(value: Any) -> Any:
    """One spelling per value, so that equal values compare equal once stored as JSON."""
    if value is None or type(value) is str:
        return value
    if isinstance(value, Decimal):
        return format(value.normalize(), "f")
    if isinstance(value, time):
        return value.isoformat("minutes")
    if isinstance(value, date):
        return value.isoformat()
    return value


@dataclass(frozen=True)
class Attribute:
    """A model field, or one language of a translated field."""

    field: "models.Field[Any, Any]"
    language: str = ""

    @cached_property
    def name(self) -> str:
        return f"{self.field.name}_{self.language}" if self.language else self.field.name

    @property
    def heading(self) -> str:
        return str(capfirst(self.field.verbose_name))

    @property
    def label(self) -> str:
        return f"{self.heading} ({language_name(self.language)})" if self.language else self.heading

    @property
    def is_prose(self) -> bool:
        """Prose merges passage by passage; everything else field by field."""
        return isinstance(self.field, TranslatedField) and self.field.multiline

    @property
    def is_set(self) -> bool:
        return isinstance(self.field, CodesField)

    @property
    def is_figure(self) -> bool:
        return isinstance(self.field, models.DecimalField | models.IntegerField) and not self.field.choices

    @property
    def is_identifier(self) -> bool:
        """Whether two records should never share the value, so that a copy must not take it."""
        return False

    def value_in(self, values: Values) -> Any:
        """A record leaves out an own value that is empty."""
        return values.get(self.name, self._absent)

    @cached_property
    def _absent(self) -> Any:
        return self.default

    @property
    def default(self) -> Any:
        return "" if self.language else self.stored_form(self.field.get_default())

    def stored_form(self, value: Any) -> Any:
        """As a row would give it back: a decimal field's 1 is "1"."""
        return plain(self.field.to_python(value))

    def read(self, stored: Any) -> Any:
        return stored.get(self.language, "") if self.language else plain(stored)

    def show(self, value: Any) -> str:
        """The value as the active language prints it."""
        if value is None or value == "":
            return ""
        if hasattr(self.field, "show"):
            return str(self.field.show(value))
        if self.field.choices:
            return str(dict(self.field.flatchoices).get(value, value))
        if isinstance(value, bool):
            return _("yes") if value else _("no")
        if isinstance(value, list):
            return " ".join(sorted(value, key=int) if all(map(str.isdecimal, value)) else value)
        if isinstance(self.field, models.DecimalField):
            return str(value).replace(".", get_format("DECIMAL_SEPARATOR"))
        if isinstance(self.field, models.DateField):
            return date_format(date.fromisoformat(value))
        return str(value)
