"""Putting many rows through one form."""

from typing import Any

from products.attributes import Values
from products.forms import RecordForm


class RowChecker:
    """Most of a row's fields hold what an earlier row's did, so each value is cleaned only once.

    The form's `clean`, with the rules that span fields, still runs for every row and sees all of it.
    """

    def __init__(self, form: RecordForm) -> None:
        self.form, self._fields, self._clean = form, form.fields, form.clean
        self._cleaned: dict[str, dict[Any, Any]] = {name: {} for name in form.fields}

    def check(self, data: Values, current: Values | None) -> None:
        """Leaves the outcome in the form's `errors` and `values`."""
        form, known, unknown = self.form, {}, {}
        for name, cleaned in self._cleaned.items():
            given = tuple(data[name]) if isinstance(data[name], list) else data[name]
            if given in cleaned:
                known[name] = cleaned[given]
            else:
                unknown[name] = given

        def clean() -> None:
            for name, given in unknown.items():
                if name in form.cleaned_data:
                    self._cleaned[name][given] = form.cleaned_data[name]
            form.fields = self._fields
            form.cleaned_data.update(known)
            self._clean()

        form.data, form.current = data, current
        form.fields = {name: self._fields[name] for name in unknown}
        form.clean = clean  # type: ignore[method-assign]
        form.full_clean()
