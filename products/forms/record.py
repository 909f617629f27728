"""The form of any amendable kind, built from its declaration. It never saves: it gives values."""

from collections.abc import Mapping
from contextlib import suppress
from copy import copy
from difflib import get_close_matches
from functools import cache, lru_cache, partial
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from products import inputs
from products.attributes import Attribute, Values, plain
from products.kinds import Kind, Link, kind_named
from products.languages import languages
from products.own.inputs import RecordInput
from products.own.names import is_own
from products.snapshot import Snapshot


class RecordForm(forms.Form):
    """Subclass it and override `check` for rules that span fields."""

    def __init__(
        self,
        data: Mapping[str, Any] | None = None,
        *,
        kind: Kind,
        snapshot: Snapshot,
        current: Values | None = None,
        **kwargs: Any,
    ) -> None:
        kind = snapshot.shaped(kind)
        initial = kind.with_defaults(current or kwargs.pop("initial", None) or {})
        super().__init__(data, initial=initial, **kwargs)
        self.kind, self.snapshot, self.current = kind, snapshot, current
        # Shallow copies: an import builds this form for each of thousands of rows.
        self.fields = {
            name: copy(field) for name, field in _fields(kind, kind.own, languages(), get_language()).items()
        }
        for name, field in self.fields.items():
            if current and isinstance(field, inputs.TextInput):
                field.stored = current.get(name) or ""
        for name in kind.key:
            self.fields[name].disabled = current is not None
        for link in kind.links:
            if link.by_title:
                choices: Any = cache(partial(self._choices, link))  # read only if the form is shown
                self.fields[link.field].widget = inputs.LongSelect(choices=choices)
            if isinstance(naming := self.fields[link.field], RecordInput):
                naming.look_in(snapshot, kind_named(link.kind))

    @property
    def values(self) -> Values:
        """With an entry for every own field, so that it empties what it is laid over. See `Kind.tidied`."""
        values = {name: plain(self.cleaned_data[name]) for name in self.kind.attributes}
        if self.current and self.kind.takes_own:
            for name in filter(is_own, self.current):
                values.setdefault(name, None)  # its field is gone
        return values

    def show_only(self, name: str, chooser: str, *choices: str) -> None:
        """The page hides a field unless another has one of these values."""
        field = self.fields[name]
        field.widget = copy(field.widget)  # forms share their widgets
        field.widget.attrs = field.widget.attrs | {"data-chooser": chooser, "data-for": " ".join(choices)}

    def check(self, values: Values) -> None:
        """Called once every field is valid on its own; reports with `add_error`."""

    def clean(self) -> None:
        typed = dict(self.cleaned_data)
        for link in self.kind.links:
            if link.field in typed and (not link.within or link.within in typed):
                self._check_link(link, typed)
        if self.errors:
            return
        values = self.values
        if self.current is None and self.kind.key and self.snapshot.get(self.kind, self.kind.key_for(values)):
            self.add_error(self.kind.key[-1], _("This exists already. Change the existing record instead."))
        if not self.errors:
            self.check(values)

    def _choices(self, link: Link) -> list[tuple[str, str]]:
        target = kind_named(link.kind)
        titles = self.snapshot.titles(target, self.snapshot.records(target))
        return [("", "—"), *((key, titles[key]) for key in self.snapshot.in_order(target))]

    def _check_link(self, link: Link, values: Values) -> None:
        target = kind_named(link.kind)
        # What the record names already may be ended by this very draft; approval checks that.
        kept = link.keys(self.current) if self.current else []
        for key in link.keys(values):
            if key in kept or self.snapshot.get(target, key):
                continue
            words = {"kind": target.label, "key": key.rpartition(":")[2]}
            message = _("%(kind)s “%(key)s” is not in force on the effective date.")
            if near := self._nearest(target, key, values.get("family")):
                message += " " + _("Did you mean %(near)s?")
                words["near"] = near.rpartition(":")[2]
                if _slips(key) == _slips(near) and words["key"] == values[link.field]:
                    words["suggestion"] = words["near"]  # sure enough for an import to offer it
            self.add_error(link.field, ValidationError(message, params=words))

    def _nearest(self, target: Kind, key: str, family: str | None) -> str:
        known = self.snapshot.records(target)
        if ":" not in key and len(target.key) == 2:  # a product's ID without its family
            ids = {each.rpartition(":")[2] for each in known}
            alike = [each for each in ids if _slips(each) == _slips(key)]
            return next(iter(alike or get_close_matches(key.upper(), ids, 1, 0.7)), "")
        if alike := [each for each in known if _slips(each) == _slips(key)]:
            return alike[0]
        if family and "family" in target.attributes:
            known = {each: values for each, values in known.items() if values["family"] == family}
        elif "family" in target.attributes:
            return ""  # any family's could be meant
        return next(iter(get_close_matches(key, known, 1, 0.7)), "")


def _slips(code: str) -> str:
    """The same for codes that differ only as a scanner or a typist confuses letters with digits."""
    return code.upper().translate(str.maketrans("OIL", "011"))


@lru_cache(512)
def _fields(
    kind: Kind, own: tuple[Attribute, ...], codes: tuple[str, ...], labelled_in: str
) -> dict[str, forms.Field]:
    return {name: _field(attribute, codes[0]) for name, attribute in kind.attributes.items()}


def _field(attribute: Attribute, first_language: str) -> forms.Field:
    stored = attribute.field
    options: dict[str, Any] = {"label": attribute.label}
    if attribute.language:
        options["required"] = not stored.blank and attribute.language == first_language
    elif isinstance(stored, models.TimeField):
        options["widget"] = forms.TimeInput({"placeholder": "hh:mm"}, "%H:%M")
    elif isinstance(stored, models.DateField):
        options["form_class"] = inputs.DayInput
    elif stored.choices:
        options["empty_value"] = attribute.default
    elif type(stored) is models.CharField:
        options["form_class"] = inputs.TextInput
    field = stored.formfield(**options)
    assert field is not None
    field.label = attribute.label
    if isinstance(field, forms.ChoiceField):
        choices: Any = field.choices
        field.choices = [(value, label if value != "" else "—") for value, label in choices]
    if attribute.language:
        field.widget.attrs["lang"] = attribute.language
    elif not stored.choices:
        # Only the model's own: the form field checks lengths and digits already.
        field.validators = [*field.validators, *stored._validators]  # type: ignore[attr-defined]
    return field


def validated(
    kind: Kind, typed: Mapping[str, Any], snapshot: Snapshot, current: Values | None = None
) -> Values:
    """`current` (or a new record) with `typed` laid over it, checked as the browser's form checks it."""
    kind = snapshot.shaped(kind)
    if unknown := sorted(typed.keys() - kind.attributes.keys()):
        raise ValidationError({name: _("There is no such field.") for name in unknown})
    form = kind.form(
        kind.with_defaults({**(current or {}), **typed}), kind=kind, snapshot=snapshot, current=current
    )
    if current:
        for name in kind.key:
            if name in typed and not _is_same(form.fields[name], typed[name], current.get(name)):
                raise ValidationError(
                    {name: _("This identifies the record. To change it, end the record and add another.")}
                )
    if not form.is_valid():
        raise ValidationError(form.errors.as_data())
    return kind.tidied(form.values)


def _is_same(field: forms.Field, typed: Any, stored: Any) -> bool:
    with suppress(ValidationError):
        typed = plain(field.to_python(typed))
    return str(typed or "").upper() == str(stored or "").upper()
