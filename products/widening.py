"""The migration step that gives an app's figures more digits."""

from typing import Any

from django.db.migrations.operations.base import Operation
from django.db.migrations.state import ProjectState

from products.fields import FigureField


class WidenFigures(Operation):
    """One step for all: SQLite's columns have no width, yet `AlterField` copies the table for each."""

    def __init__(self, max_digits: int, decimal_places: dict[int, int]) -> None:
        self.max_digits, self.decimal_places = max_digits, decimal_places  # the new number by the old

    def describe(self) -> str:
        return f"Widen figures to {self.max_digits} digits"

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        changed = set()
        for model, name, field in _figures(app_label, state):
            _name, _path, args, options = field.deconstruct()
            options["max_digits"] = self.max_digits
            options["decimal_places"] = self.decimal_places.get(field.decimal_places, field.decimal_places)
            state.models[app_label, model].fields[name] = FigureField(*args, **options)
            changed.add((app_label, model))
        state.reload_models(sorted(changed), delay=True)

    def database_forwards(
        self, app_label: str, schema_editor: Any, from_state: ProjectState, to_state: ProjectState
    ) -> None:
        if schema_editor.connection.vendor == "sqlite":
            return
        for model, name, _field in _figures(app_label, to_state):
            old, new = (state.apps.get_model(app_label, model) for state in (from_state, to_state))
            schema_editor.alter_field(old, old._meta.get_field(name), new._meta.get_field(name))

    database_backwards = database_forwards


def _figures(app_label: str, state: ProjectState) -> list[tuple[str, str, FigureField]]:
    found = []
    for (app, model), described in state.models.items():
        for name, field in described.fields.items():
            if app == app_label and isinstance(field, FigureField):
                found.append((model, name, field))
    return found
