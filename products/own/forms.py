"""The rules for defining an own field or table, and for a row of such a table."""

import re
from collections.abc import Collection
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from products.attributes import Values
from products.folding import folded
from products.forms.record import RecordForm
from products.kinds import Kind, kind_named
from products.languages import languages
from products.models.own import FieldType
from products.own.attributes import options_in, options_of
from products.own.names import FIELD_CODE, FIELDS, OF_TABLE, TABLE_CODE, code_from, own_name, owner_of
from products.own.shaping import ever_approved


class _DefinitionForm(RecordForm):
    shape: re.Pattern[str]
    joiner: str

    def clean(self) -> None:
        typed = self.cleaned_data
        if self.current is None and not self.errors:
            typed["code"] = typed["code"].lower() or self._free_code(typed)
            if not self.shape.fullmatch(typed["code"]):
                message = _("Use small letters, digits and “%(sign)s”, or leave this empty.")
                self.add_error("code", message % {"sign": self.joiner})
        super().clean()

    def _free_code(self, typed: Values) -> str:
        """One never used: two long names may begin alike, and an old field may have another type."""
        length = (self.kind.attributes["code"].field.max_length or 0) - 3
        stem = code_from(typed[f"name_{languages()[0]}"], self.joiner, length) or "n"
        used = {*ever_approved(self.kind.name), *self.snapshot.records(self.kind)}
        code, number = stem, 1
        while self.kind.key_for(typed | {"code": code}) in used:
            number += 1
            code = f"{stem}{self.joiner}{number}"
        return code

    def check_name(self, values: Values, taken: Collection[str]) -> None:
        """Columns are imported by their headings, and people choose by name."""
        for code in languages():
            if (name := values[f"name_{code}"]) and folded(name) in taken:
                self.add_error(f"name_{code}", _("The name “%(name)s” is in use already.") % {"name": name})

    def others(self, values: Values) -> list[Values]:
        own_key = self.kind.key_for(values)
        return [each for key, each in self.snapshot.records(self.kind).items() if key != own_key]


def _names(definitions: list[Values]) -> set[str]:
    return {folded(each[f"name_{code}"]) for each in definitions for code in languages()}


class TableForm(_DefinitionForm):
    shape, joiner = TABLE_CODE, "-"

    def check(self, values: Values) -> None:
        self.check_name(values, _names(self.others(values)))


class FieldForm(_DefinitionForm):
    shape, joiner = FIELD_CODE, "_"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.show_only("table", "of", OF_TABLE)
        self.show_only("is_key", "of", OF_TABLE)
        self.show_only("listed", "of", "product", "group", "family")
        self.show_only("decimals", "type", FieldType.FIGURE)
        for code in languages():
            self.show_only(f"options_{code}", "type", FieldType.CHOICE)

    def clean(self) -> None:
        typed = self.cleaned_data
        if not self.errors:
            self._drop_what_does_not_apply(typed)
            if typed["of"] == OF_TABLE and not typed["table"]:
                self.add_error("table", _("Choose the table that this is a column of."))
            elif typed["position"] is None:
                positions = [each["position"] or 0 for each in self._siblings(typed)]
                typed["position"] = min(max(positions, default=0) + 10, 32767)
        super().clean()

    def _drop_what_does_not_apply(self, typed: Values) -> None:
        """The page hides these, but they may have been filled in before another type was chosen."""
        if typed["of"] != OF_TABLE:
            typed |= {"table": "", "is_key": False}
        if typed["type"] != FieldType.FIGURE:
            typed["decimals"] = None
        for code in languages():
            options = options_in(typed[f"options_{code}"]) if typed["type"] == FieldType.CHOICE else []
            typed[f"options_{code}"] = "; ".join(options)

    def _siblings(self, values: Values) -> list[Values]:
        return [each for each in self.others(values) if owner_of(each) == owner_of(values)]

    def check(self, values: Values) -> None:
        owner = kind_named(owner_of(values))
        self.check_name(values, _names(self._siblings(values)) | _built_in_headings(owner))
        records, name = self.snapshot.records(owner), own_name(values["code"])
        held = {each[name] for each in records.values() if name in each}
        approved = ever_approved(FIELDS).get(self.kind.key_for(values))
        former = approved or (self.current if held else None)
        if former and former["type"] != values["type"]:
            self.add_error(
                "type",
                _("A field keeps its type once it is approved or holds values. Add another field instead."),
            )
        elif values["type"] == FieldType.CHOICE:
            self._check_options(values, held)
        if records and values["is_key"] != bool(self.current and self.current["is_key"]):
            self.add_error("is_key", _("The key columns of a table cannot change while it has rows."))

    def _check_options(self, values: Values, held: set[str]) -> None:
        first, *others = (f"options_{code}" for code in languages())
        options = options_of(values)
        if len(options) < 2:
            self.add_error(first, _("Give at least two options, separated by semicolons."))
        elif lost := sorted(held - set(options)):
            message = _("Records hold %(options)s. Add the new option, change them, then remove the old one.")
            self.add_error(first, message % {"options": ", ".join(f"“{each}”" for each in lost)})
        for name in (first, *others):
            given = options_in(values[name])
            if len({folded(each) for each in given}) < len(given):
                self.add_error(name, _("An option is given twice."))
            elif given and len(given) != len(options):
                self.add_error(name, _("Give as many options as in the first language, or none."))


def _built_in_headings(kind: Kind) -> set[str]:
    headings = set()
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            headings |= {folded(each.heading) for each in kind.attributes.values()}
    return headings


class RowForm(RecordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # A figure may stay empty, as the bound of the highest band does. So may any key but the first.
        for attribute in self.kind.own[:1]:
            if attribute.is_key and attribute.type not in (FieldType.FIGURE, FieldType.YES_NO):
                self.fields[attribute.name].required = True

    def check(self, values: Values) -> None:
        if not self.kind.own:
            self.add_error(None, _("This table has no columns on the effective date."))
        elif not any(values.values()):
            self.add_error(self.kind.own[0].name, _("The row is empty."))
