"""Exports a table so that importing it again changes nothing."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms

from amendments.imports.tables.destinations import KEY, Destination
from amendments.imports.tables.reading import fields_of
from products.own.inputs import RecordInput
from products.rule_field import RuleInput
from products.snapshot import Snapshot


def exported(
    destination: Destination, snapshot: Snapshot, keys: Collection[str] | None = None
) -> tuple[list[str], list[list[Any]]]:
    destination = destination.on(snapshot)
    fields, kind = fields_of(destination, snapshot), destination.kind
    # The family goes last, so that a product's columns begin as scripts expect them.
    header = sorted(fields, key=lambda name: name in ("family", KEY))
    wanted = None if keys is None else set(keys)
    records = [
        values | {KEY: key}
        for key, values in destination.records(snapshot).items()
        if wanted is None or key in wanted
    ]
    if kind:
        records.sort(key=kind.sort_key)
    elif destination.register and destination.register.sort_key:
        records.sort(key=destination.register.sort_key)
    rows = []
    sentences = [name for name in header if isinstance(fields[name], RuleInput)]
    for values in records:
        for name in sentences:
            if kind and values[name]:
                values[name] = snapshot.show(kind, values, name)
        rows.append([_cell(fields[name], values.get(name)) for name in header])
    return header, rows


def _cell(field: forms.Field, value: Any) -> Any:
    if isinstance(value, list):
        return " ".join(value)
    if value and isinstance(field, RecordInput):
        return field.shortest(value)
    if isinstance(value, bool) or type(field) is forms.BooleanField:
        return "yes" if value else "no"
    if value and isinstance(field, forms.DecimalField):
        return Decimal(value)
    return date.fromisoformat(value) if value and isinstance(field, forms.DateField) else value
