"""The columns of a draft's list, and what its cells show and hold."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from django.db import models
from django.utils.safestring import SafeString, mark_safe

from amendments.grid.options import link_of
from amendments.redlining.html import cell_html, cell_style
from amendments.redlining.tables import record_row
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Attribute, Values
from products.kinds import Kind
from products.rule_field import RuleField
from products.snapshot import Snapshot


@dataclass(frozen=True)
class Cell:
    field: str
    html: SafeString  # the redline
    style: str
    text: str  # to edit and to copy
    value: str  # as stored, by which a save notices that someone else was quicker
    is_fixed: bool


def offered_columns(kind: Kind) -> dict[str, Attribute]:
    """Every field that fits into a cell, by flat name. The usual columns come first."""
    offered = {name: kind.attributes[name] for name in usual_columns(kind)}
    for name, attribute in kind.attributes.items():
        if name not in kind.unprinted and not attribute.is_prose:
            offered[name] = attribute
    return offered


def usual_columns(kind: Kind) -> list[str]:
    return [kind.attribute(field).name for field in kind.columns]


def chosen_columns(kind: Kind, wanted: Collection[str]) -> list[str]:
    """The first column always stays, since it leads to the record's form."""
    if not wanted:
        return usual_columns(kind)
    first, *others = offered_columns(kind)
    return [first, *(name for name in others if name in wanted)]


def spelled(value: Any) -> str:
    """A stored value as text that reads back as the same value."""
    if isinstance(value, list):
        return " ".join(value)
    return "" if value is None or value is False else str(value)


def cells_of(comparison: Comparison, kind: Kind, record: Difference, columns: list[str]) -> list[Cell]:
    values = record.new or record.old or {}
    snapshot = comparison.after if record.new else comparison.before
    shown = [_shown_as(kind.attributes[name], record) for name in columns]
    marks = record_row(comparison, record, shown).cells
    fields = comparison.after.shaped(kind).attributes  # without those that the draft removes
    cells = []
    for name, shown_name, runs in zip(columns, shown, marks, strict=True):
        style = "figure" if kind.attributes[name].is_figure else cell_style(runs)
        if shown_name != name:
            style += " muted"
        is_fixed = bool(name in kind.key or name not in fields or kind.editor or not record.new)
        text = _text(snapshot, kind, name, values)
        cells.append(Cell(name, mark_safe(cell_html(runs)), style, text, spelled(values.get(name)), is_fixed))
    return cells


def _shown_as(attribute: Attribute, record: Difference) -> str:
    """A text that was never translated shows in the first language."""
    is_translated = any(values and values.get(attribute.name) for values in (record.old, record.new))
    return attribute.field.name if attribute.language and not is_translated else attribute.name


def _text(snapshot: Snapshot, kind: Kind, name: str, values: Values) -> str:
    field = kind.attributes[name].field
    reads_as_shown = isinstance(
        field, models.DecimalField | models.DateField | models.BooleanField | RuleField
    )
    if reads_as_shown or field.flatchoices or link_of(kind, name):
        return snapshot.show(kind, values, name)
    return spelled(values.get(name))
