"""The form fields that only own fields need."""

import re
from collections import defaultdict
from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from products import inputs
from products.folding import folded
from products.languages import languages
from products.own.isin import validate_isin

if TYPE_CHECKING:
    from products.kinds import Kind
    from products.snapshot import Snapshot


class IsinInput(inputs.CodeInput):
    default_validators = [validate_isin]

    def to_python(self, value: Any) -> str:
        return re.sub(r"\s", "", super().to_python(value))


class RecordInput(forms.CharField):
    """Names a product, group or family by its key, its ID or its name, and gives the key."""

    def look_in(self, snapshot: "Snapshot", kind: "Kind") -> None:
        self._snapshot, self.kind = snapshot, kind

    def to_python(self, value: Any) -> str:
        typed = super().to_python(value) or ""
        if not typed or typed in self._snapshot.records(self.kind):
            return typed
        keys = self._keys().get(folded(typed), [])
        if len(keys) > 1:
            raise ValidationError(
                _("“%(typed)s” could mean more than one. Write %(keys)s."),
                params={"typed": typed, "keys": " / ".join(sorted(keys))},
            )
        return keys[0] if keys else typed  # the form says that there is none

    def shortest(self, key: str) -> str:
        """A product's ID, unless two families use it."""
        short = key.rpartition(":")[2]
        return short if self._keys().get(folded(short)) == [key] else key

    def _keys(self) -> dict[str, list[str]]:
        return self._snapshot.derived(("spellings", self.kind), self._spellings)

    def _spellings(self) -> dict[str, list[str]]:
        by_id: dict[str, list[str]] = defaultdict(list)
        by_name: dict[str, list[str]] = defaultdict(list)
        for key, values in self._snapshot.records(self.kind).items():
            for spelling in {folded(key), folded(key.rpartition(":")[2])}:
                by_id[spelling].append(key)
            names = [values.get("name"), *(values.get(f"name_{code}") for code in languages())]
            for spelling in {folded(name) for name in [self.kind.title(values), *names] if name}:
                by_name[spelling].append(key)
        return {**by_name, **by_id}


class OptionInput(forms.TypedChoiceField):
    """Takes an option as it is written in any language, in capitals or not."""

    spellings: dict[str, str] = {}

    def to_python(self, value: Any) -> Any:
        typed = super().to_python(value) or ""
        return self.spellings.get(folded(typed.strip()), typed)

    def validate(self, value: Any) -> None:
        if value and not self.valid_value(value):
            choices: Any = self.choices
            raise ValidationError(
                _("“%(typed)s” is none of the options: %(options)s."),
                params={"typed": value, "options": "; ".join(str(label) for key, label in choices if key)},
            )
        super().validate(value)
