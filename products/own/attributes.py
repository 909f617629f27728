"""From the definition of an own field to the attribute that forms, lists and redlines work with."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any

from django.db import models
from django.utils.formats import get_format
from django.utils.functional import lazy
from django.utils.translation import get_language

from products import fields
from products.attributes import Attribute, Values
from products.folding import folded
from products.languages import languages, reading_language, text_in
from products.models.own import FieldType
from products.own.inputs import IsinInput, OptionInput, RecordInput
from products.own.names import field_code, own_name
from products.versions import per_version

NAMES_A_RECORD = (FieldType.PRODUCT, FieldType.GROUP, FieldType.FAMILY)  # each is its kind's name too


@dataclass(frozen=True)
class OwnAttribute(Attribute):
    type: str = FieldType.TEXT
    is_key: bool = False
    is_listed: bool = True
    decimals: int = 0
    position: int = 0

    @property
    def is_identifier(self) -> bool:
        return self.type == FieldType.ISIN

    @property
    def heading(self) -> str:
        return str(self.field.verbose_name)  # as staff wrote it: "eMID code" keeps its small letter

    def show(self, value: Any) -> str:
        return self._shown_in(get_language(), value)

    @cached_property
    def _shown_in(self) -> Callable[[str | None, Any], str]:
        """A list shows the same few days and options in every row, and they are slow to word."""
        return lru_cache(512, typed=True)(lambda language, value: self._show(value))

    def _show(self, value: Any) -> str:
        if self.type == FieldType.YES_NO:
            return super().show(bool(value))
        if value and self.type == FieldType.FIGURE:
            whole, _point, fraction = str(value).partition(".")
            fraction = fraction.ljust(self.decimals, "0")
            return whole + get_format("DECIMAL_SEPARATOR") + fraction if fraction else whole
        if self.type == FieldType.CHOICE:
            return next(
                (str(label) for stored, label in self.field.flatchoices if stored == value), value or ""
            )
        if self.type == FieldType.TEXT:
            return str(value or "")
        try:
            return super().show(value)
        except (TypeError, ValueError):  # an old line of the log, from when a draft's field had another type
            return str(value)

    def place_of(self, value: Any) -> tuple[bool, Any]:
        """A sort key for a table's rows. An empty value comes last, as the highest band does."""
        if not value:
            return True, ""
        if self.type == FieldType.FIGURE:
            return False, Decimal(value)
        if self.type == FieldType.CHOICE:
            offered = [stored for stored, _label in self.field.flatchoices]
            return False, offered.index(value) if value in offered else len(offered)
        return False, str(value).casefold()


class _IsinField(fields.CodeField):
    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": IsinInput, **kwargs})


class _RecordField(fields.CodeField):
    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": RecordInput, **kwargs})


class _ChoiceField(fields.CodeField):
    spellings: dict[str, str]

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        field = super().formfield(**{"choices_form_class": OptionInput, **kwargs})
        field.spellings = self.spellings
        return field


def options_in(text: str) -> list[str]:
    return [option.strip() for option in text.split(";") if option.strip()]


def options_of(definition: Values) -> list[str]:
    """A choice's options as records store them: in the first language."""
    return options_in(definition[f"options_{languages()[0]}"])


@per_version
def own_attribute(definition: Values) -> OwnAttribute:
    """Equal definitions give the same attribute, so that what is built from it can be kept."""
    return _attribute(tuple(sorted(definition.items())))


def undefined_attribute(name: str) -> OwnAttribute:
    """For a value whose field was dropped from its draft."""
    field: models.Field[Any, Any] = models.CharField(field_code(name).replace("_", " "), blank=True)
    field.set_attributes_from_name(name)
    return OwnAttribute(field)


@lru_cache(2048)
def _attribute(items: tuple[tuple[str, Any], ...]) -> OwnAttribute:
    definition = dict(items)
    field = _model_field(definition)
    field.verbose_name = lazy(text_in, str)(definition, "name")
    field.set_attributes_from_name(own_name(definition["code"]))
    return OwnAttribute(
        field,
        type=definition["type"],
        is_key=definition["is_key"],
        is_listed=definition["listed"],
        decimals=definition["decimals"] or 0,
        position=definition["position"] or 0,
    )


def _model_field(definition: Values) -> "models.Field[Any, Any]":
    """A field of no model. It is there for its form field and for its way of printing."""
    match definition["type"]:
        case FieldType.FIGURE:
            return fields.FigureField(null=True, blank=True, max_digits=27, decimal_places=12)
        case FieldType.DATE:
            return models.DateField(null=True, blank=True)
        case FieldType.TIME:
            return models.TimeField(null=True, blank=True)
        case FieldType.YES_NO:
            return models.BooleanField(default=False)
        case FieldType.ISIN:
            return _IsinField(blank=True)
        case FieldType.CHOICE:
            return _choice_field(definition)
        case FieldType.PRODUCT | FieldType.GROUP | FieldType.FAMILY:
            return _RecordField(blank=True)
    return models.CharField(max_length=500, blank=True)


def _choice_field(definition: Values) -> _ChoiceField:
    options, label = options_of(definition), lazy(_option_label, str)
    field = _ChoiceField(
        choices=[(each, label(definition, at)) for at, each in enumerate(options)], blank=True
    )
    field.spellings = {}
    for language in reversed(languages()):
        for at, option in enumerate(options):
            field.spellings[folded(_option_label(definition, at, language))] = option
    return field


def _option_label(definition: Values, at: int, language: str | None = None) -> str:
    stored = options_of(definition)
    translated = options_in(definition.get(f"options_{reading_language(language)}", ""))
    return translated[at] if len(translated) == len(stored) else stored[at]
