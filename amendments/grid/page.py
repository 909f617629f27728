"""The rows and columns of a draft's list, for its page and for the answers to its saves."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from amendments.grid.columns import cells_of, offered_columns, usual_columns
from amendments.grid.options import link_of, options_of
from amendments.seals import digest_of
from amendments.timeline.standing import Comparison, Difference
from products.folding import folded
from products.kinds import Kind
from products.snapshot import Snapshot


def rows_of(
    comparison: Comparison, kind: Kind, records: Iterable[Difference], columns: list[str]
) -> list[dict[str, Any]]:
    rows = []
    for record in records:
        title = comparison.after.title(kind, record.values)
        rows.append({"record": record, "title": title, "cells": cells_of(comparison, kind, record, columns)})
    return rows


def column_choices(kind: Kind, columns: list[str]) -> dict[str, Any]:
    choices = []
    for name, attribute in offered_columns(kind).items():
        choices.append({"name": name, "label": attribute.label, "shown": name in columns})
    return {"column_choices": choices, "chosen_columns": [] if columns == usual_columns(kind) else columns}


def offers(snapshot: Snapshot, kind: Kind, columns: list[str]) -> dict[str, Any]:
    """By column, what its cells offer. A name is completed, and a code has to be typed in full."""
    offered = {}
    for name in columns:
        if options := options_of(snapshot, kind, name):
            link = link_of(kind, name)
            offered[name] = {
                "options": options,
                "completes": link is None or link.by_title,
                "several": kind.attributes[name].is_set,
            }
    return offered


def sort_added(added: list[Difference], kind: Kind, snapshot: Snapshot, sort: str) -> None:
    """They come in the order of their last edits, in which each save would move a row."""

    def place(record: Difference, field: str) -> tuple[bool, Any]:
        attribute = kind.attribute(field)
        value = record.values.get(attribute.name)
        if value is None:
            return True, ""
        if attribute.is_figure:
            return False, Decimal(value)
        if attribute.field.choices or link_of(kind, field):
            value = snapshot.show(kind, record.values, field)
        return False, folded(str(value))

    if not kind.table:  # whose rows are in order already
        added.sort(key=lambda record: ([place(record, field) for field in kind.ordering], record.key))
    if sort:
        added.sort(key=lambda record: place(record, sort.removeprefix("-")), reverse=sort.startswith("-"))


def order_stamp(keys: list[str]) -> str:
    """Tells whether the rows of later pages are still those that a page was made with."""
    return digest_of(keys)[:20]
