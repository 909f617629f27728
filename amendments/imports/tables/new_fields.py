"""Making own fields of the columns that a file has and its destination lacks."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, time
from typing import Any

from django.core.exceptions import ValidationError

from amendments.imports.tables.cells import NO, YES
from amendments.imports.tables.destinations import Destination
from amendments.imports.tables.grid import Grid, Line
from amendments.imports.tables.reading import Problem, headings_of
from amendments.imports.tables.spelling import Dates
from products.attributes import Values, plain
from products.declarations import OWN_FIELD
from products.folding import folded
from products.forms import validated
from products.languages import languages
from products.models.own import FieldType
from products.own import isin
from products.own.names import OF_TABLE, own_name
from products.snapshot import Snapshot, Target

NEW = "new:"  # before a type, in place of a field's name: the column is to become a field
_FIGURE = re.compile(r"[+\-−]?(0|[1-9][\d\s'’.,]*|0?[.,]\d+)")  # "007" is a code
_TIME = re.compile(r"\d{1,2}:\d\d")


@dataclass
class NewFields:
    snapshot: Snapshot  # with them
    columns: list[str]  # as chosen, with the new fields' names put in
    definitions: dict[Target, Values | None] = field(default_factory=dict)
    offers: dict[int, str] = field(default_factory=dict)  # for each column with a heading, its likely type
    problems: list[Problem] = field(default_factory=list)


def new_fields(
    grid: Grid, destination: Destination, snapshot: Snapshot, choices: Mapping[str, Any]
) -> NewFields:
    found, kind = NewFields(snapshot, list(choices.get("columns") or ())), destination.kind
    if not (kind and kind.takes_own):
        return found
    headings = headings_of(destination, snapshot)
    if not (header := headings.header(grid.lines)):
        return found
    is_chosen = len(found.columns) == len(header.cells)
    if not is_chosen:
        found.columns = headings.mapping(header.cells, grid.lines)
    for index, heading in enumerate(header.cells):
        chosen = found.columns[index]
        if heading == "" or (chosen and not chosen.startswith(NEW)):
            continue
        cells = _cells(grid, header, index)
        found.offers[index] = likely_type(cells)
        if chosen or choices.get("make_fields"):
            options = {folded(str(each)): str(each) for each in cells}
            typed = {
                f"name_{languages()[0]}": str(heading),
                f"options_{languages()[0]}": "; ".join(options.values()),
                "of": OF_TABLE if kind.table else kind.name,
                "table": kind.table,
                "decimals": _decimals(cells),
                "type": chosen.removeprefix(NEW) or found.offers[index],
            }
            _define(found, index, typed, header)
    return found


def _define(found: NewFields, index: int, typed: Values, header: Line) -> None:
    if typed["type"] != FieldType.CHOICE:
        del typed[f"options_{languages()[0]}"]
    try:
        definition = validated(OWN_FIELD, typed, found.snapshot)
    except ValidationError as error:
        found.problems.append(Problem(header.number, str(header.cells[index]), " ".join(error.messages)))
        return
    target = OWN_FIELD, OWN_FIELD.key_for(definition)
    found.definitions[target] = definition
    found.snapshot = found.snapshot.overlaid({target: definition})
    found.columns[index] = own_name(definition["code"])


def _cells(grid: Grid, header: Line, index: int) -> list[Any]:
    """The distinct values below the heading."""
    cells: dict[Any, None] = {}
    for line in grid.lines:
        if line.number > header.number and index < len(line.cells) and line.cells[index] != "":
            cells[line.cells[index]] = None
    return [cell for cell in cells if cell != header.cells[index]]


def likely_type(cells: list[Any]) -> str:
    """Text unless every cell says otherwise. ISINs go by most cells, so that a mistyped one is found."""
    if not cells:
        return FieldType.TEXT
    if all(isinstance(cell, date) for cell in cells):
        return FieldType.DATE
    texts = [str(plain(cell)).strip() for cell in cells]
    if 2 * sum(bool(isin.SHAPE.fullmatch(text.upper())) for text in texts) > len(texts):
        return FieldType.ISIN
    if all(isinstance(cell, time) or _TIME.fullmatch(text) for cell, text in zip(cells, texts, strict=True)):
        return FieldType.TIME
    if all(_is_date(text) for text in texts):
        return FieldType.DATE
    if all(_FIGURE.fullmatch(text) for text in texts):
        return FieldType.FIGURE
    if all(text.lower() in YES | NO for text in texts):
        return FieldType.YES_NO
    return FieldType.TEXT


def _decimals(cells: list[Any]) -> int | None:
    """If all cells have the same number, as fees do, so that 0.20 does not print as 0.2."""
    fractions = [re.search(r"[.,](\d+)$", str(cell).strip()) for cell in cells]
    lengths = {len(each[1]) if each else 0 for each in fractions}
    return lengths.pop() if len(lengths) == 1 and lengths <= {1, 2, 4, 5, 6} else None  # 3 may be thousands


def _is_date(text: str) -> bool:
    read = Dates([]).read(text)
    return not text.isdigit() and (read is None or bool(re.fullmatch(r"\d{4}-\d\d-\d\d", read)))
