"""From a grid to rows of field values, saying what was left out and what was tidied."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext as _

from amendments.imports.tables.cells import Ambiguous, reader_for
from amendments.imports.tables.columns import Headings, in_every_language, normal
from amendments.imports.tables.destinations import KEY, Destination
from amendments.imports.tables.grid import Grid, Line, read_grid
from amendments.imports.tables.money import SignedFigure, figure_and_sign
from amendments.imports.tables.spelling import Dates, decimal_signs
from amendments.imports.tables.ticks import figure_and_unit
from amendments.imports.tables.totals import is_total
from products.declarations import FAMILY, HOLIDAY, PRODUCT
from products.inputs import CodeInput, TextInput
from products.own.inputs import RecordInput
from products.own.names import is_own
from products.snapshot import Snapshot


@dataclass
class Problem:
    line: int
    column: str
    message: str
    suggestion: str = ""


@dataclass
class Reading:
    header: list[str] = field(default_factory=list)
    mapping: list[str] = field(default_factory=list)
    sample: list[Any] = field(default_factory=list)
    rows: list[tuple[int, dict[str, str]]] = field(default_factory=list)  # by line
    problems: list[Problem] = field(default_factory=list)
    # For each field with ambiguous cells: the first such cell, and what each answer would make of it.
    questions: dict[str, tuple[str, Mapping[str, str | None]]] = field(default_factory=dict)
    left_out: list[tuple[Line, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    units: dict[int, str] = field(default_factory=dict)  # by line, what was written beside the tick
    # By line and field, the currency that was written beside another amount.
    signs: defaultdict[int, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    warnings: list[str] = field(default_factory=list)  # about cells that are taken all the same

    def column(self, name: str) -> str:
        return self.header[self.mapping.index(name)] if name in self.mapping else ""


def fields_of(destination: Destination, snapshot: Snapshot) -> dict[str, forms.Field]:
    fields = dict(destination.form(snapshot).fields)
    if destination.kind and not destination.kind.key:
        fields[KEY] = forms.CharField(label=_("Key"))
    return fields


def headings_of(destination: Destination, snapshot: Snapshot) -> Headings:
    takes_own = destination.kind and destination.kind.takes_own
    return Headings(lambda: fields_of(destination, snapshot), destination.key if takes_own else ())


def grid_for(data: bytes, destination: Destination, snapshot: Snapshot, choices: Mapping[str, Any]) -> Grid:
    """In the chosen `encoding` and `sheet`, or else the first sheet with the destination's header."""

    def has_header(top: list[Line]) -> bool:
        return headings_of(destination.on(snapshot), snapshot).header(top) is not None

    return read_grid(data, choices.get("sheet", ""), has_header, choices.get("encoding", ""))


def read_rows(
    grid: Grid, destination: Destination, snapshot: Snapshot, choices: Mapping[str, Any]
) -> Reading:
    fields, headings = fields_of(destination, snapshot), headings_of(destination, snapshot)
    header = headings.header(grid.lines)
    usual_width = Counter(len(line.cells) for line in grid.lines).most_common(1)[0][0] if grid.lines else 0
    cells = header.cells if header else [""] * usual_width
    reading = Reading(notes=list(grid.notes))
    reading.header = [
        str(cell) or _("Column %(number)d") % {"number": index} for index, cell in enumerate(cells, 1)
    ]
    chosen = choices.get("columns") or ()
    if len(chosen) == len(cells):
        reading.mapping = [name if name in fields else "" for name in chosen]
    else:
        reading.mapping = headings.mapping(cells, grid.lines)
    known: Any = SimpleLazyObject(lambda: _words_of(destination, snapshot))
    if choices.get("every_line"):  # as an annex's rows, whose titles and footnotes are told apart already
        lines = [line for line in grid.lines if not header or line.number > header.number]
    else:
        lines = _data_lines(grid, header, reading, fields, known, destination.kind == HOLIDAY)
    reading.sample = lines[0].cells if lines else []
    if not any(reading.mapping):
        reading.problems.append(
            Problem(1, "", _("No header row was recognised. Say which column holds what."))
        )
        return reading
    if ignored := [
        str(cell) for cell, name in zip(cells, reading.mapping, strict=True) if cell != "" and not name
    ]:
        reading.notes.append(_("Columns not imported: %(columns)s.") % {"columns": ", ".join(ignored)})
    _check_widths(lines, len(cells), reading)
    columns = {}
    for index, name in enumerate(reading.mapping):
        if name:
            columns[name] = [line.cells[index] if index < len(line.cells) else "" for line in lines]
    if destination.kind == PRODUCT:
        for index, cell in enumerate(columns.get("tick", ())):
            if isinstance(cell, str):
                columns["tick"][index], reading.units[lines[index].number] = figure_and_unit(cell)
            elif isinstance(cell, SignedFigure):
                columns["tick"][index], reading.units[lines[index].number] = _as_shown(cell), cell.sign
    decimals = []
    for name, column in columns.items():
        if isinstance(fields[name], forms.DecimalField):
            _take_off_signs(name, column, lines, reading)
            decimals += column
    signs = decimal_signs(decimals)
    reading.rows = [(line.number, {}) for line in lines]
    for name, column in columns.items():
        named, answer = _named(destination, snapshot, name), choices.get("answers", {}).get(name, "")
        if isinstance(fields[name], forms.IntegerField):
            answer = answer or choices.get("decimal_sign", "")
        # In an own text or option, "m³" and "A*" have no footnote mark.
        verbatim = not isinstance(fields[name], RecordInput) if is_own(name) else reading.column(name) == name
        read = reader_for(fields[name], column, signs, answer, named, verbatim=verbatim)
        _read_column(reading, name, column, read, report=isinstance(fields[name], CodeInput | TextInput))
    return reading


def _words_of(destination: Destination, snapshot: Snapshot) -> set[str]:
    words: set[str] = set()
    for values in destination.records(snapshot).values():
        words.update(value.casefold() for value in values.values() if isinstance(value, str))
    return words


def _take_off_signs(name: str, column: list[Any], lines: list[Line], reading: Reading) -> None:
    percentages = []
    for index, cell in enumerate(column):
        if isinstance(cell, str) and cell and not (cell[0].isdigit() and cell[-1].isdigit()):
            column[index], sign = figure_and_sign(cell)
            if sign:
                reading.signs[lines[index].number][name] = sign
        elif isinstance(cell, SignedFigure) and cell.sign == "%":
            percentages.append(cell)
        elif isinstance(cell, SignedFigure) and cell.sign:
            reading.signs[lines[index].number][name] = cell.sign
    if percentages:
        first = percentages[0]
        warning = _("%(column)s shows %(shown)s, which was read as %(figure)s. Check that this is meant.")
        words = {"column": reading.column(name), "shown": f"{_as_shown(first):f}%", "figure": f"{first:f}"}
        reading.warnings.append(warning % words)


def _as_shown(cell: SignedFigure) -> Decimal:
    return cell.scaleb(2) if cell.sign == "%" else Decimal(str(cell))


def _data_lines(
    grid: Grid,
    header: Line | None,
    reading: Reading,
    fields: Mapping[str, forms.Field],
    known: Container[str],
    is_of_holidays: bool,
) -> list[Line]:
    codes = [
        index
        for index, name in enumerate(reading.mapping)
        if name and isinstance(fields[name], CodeInput | RecordInput)
    ]
    mapped = [index for index, name in enumerate(reading.mapping) if name]
    # An own table's rows need hold no code, and may leave most of its columns empty.
    most = 1 if all(is_own(name) for name in reading.mapping if name) else 2
    repeated = [normal(cell) for cell in header.cells] if header else []
    lines = []
    for line in grid.lines:
        filled = [index for index in mapped if index < len(line.cells) and line.cells[index] != ""]
        has_code = any(
            re.fullmatch(r"[A-Z0-9]{2,12}", str(line.cells[index])) for index in codes if index in filled
        )
        if header and line.number <= header.number:
            why = "" if line is header else _("Above the header")
        elif (
            repeated
            and normal(line.cells[0]) == repeated[0]
            and [normal(cell) for cell in line.cells] == repeated
        ):
            why = _("The header again")
        elif is_total(line, known):
            why = _("A total")
        elif is_of_holidays and _gives_a_day(line, reading.mapping):  # which is all that a holiday needs
            lines.append(line)
            continue
        elif len(filled) <= min(most, len(mapped) // 3) and not has_code and not _run_together(line, codes):
            why = _("A title, page header or footnote")
        else:
            lines.append(line)
            continue
        if why:
            reading.left_out.append((line, why))
    return lines


def _gives_a_day(line: Line, mapping: list[str]) -> bool:
    for name, cell in zip(mapping, map(str, line.cells), strict=False):
        if name == "easter_offset" and cell:  # what is no figure is then named as a problem
            return True
        if name == "date":
            day = Dates([cell]).read(cell)  # None for one that reads two ways
            if day is None or re.match(r"\d{4}-\d\d-\d\d", day):
                return True
    return False


def _run_together(line: Line, codes: list[int]) -> bool:
    """Whether this is a row that lost its delimiters. It must be reported, not taken for a page header."""
    words = " ".join(map(str, line.cells)).split()
    found = sum(bool(re.fullmatch(r"[A-Z][A-Z0-9]{1,5}", word)) for word in words)
    return found >= max(2, len(codes)) and any(re.fullmatch(r"[\d.,]+", word) for word in words)


def _check_widths(lines: list[Line], width: int, reading: Reading) -> None:
    """Reports rows longer than the header, whose cells have slipped. If all are, it is the file's layout."""
    longer = [line for line in lines if any(cell != "" for cell in line.cells[width:])]
    if longer and len(longer) == len(lines) and min(len(line.cells) for line in longer) > width + 2:
        reading.notes.append(_("Every row is longer than the header. The cells beyond it were not imported."))
        return
    for line in longer:
        message = _(
            "This row has more cells than the header. Put quotation marks around a cell that holds the "
            "delimiter."
        )
        reading.problems.append(Problem(line.number, "", message))


def _named(destination: Destination, snapshot: Snapshot, name: str) -> dict[str, str]:
    """Maps each way to write one of a field's choices (key or label, singular or plural) to its key."""

    if is_own(name):
        return {}  # its input knows the spellings, and "A+" must not pass for "A-"

    def labels() -> list[tuple[Any, Any]]:
        if name == "family":
            return [(key, FAMILY.title(values)) for key, values in snapshot.records(FAMILY).items()]
        return [
            (key, str(label)) for key, label in getattr(fields_of(destination, snapshot)[name], "choices", ())
        ]

    spellings = []
    for choices in in_every_language(labels):
        for key, label in choices:
            if key != "":
                spellings += [(normal(key), str(key)), (normal(label), str(key))]
    named = {}
    for text, key in spellings:
        named[text + "s"] = key
        named[text] = key
    for text, key in spellings:
        named[text.removesuffix("s")] = key
    return named


def _read_column(
    reading: Reading, name: str, column: list[Any], read: Callable[[Any], str], *, report: bool
) -> None:
    known: dict[Any, str] = {}
    tidied = defaultdict(list)
    for (line, row), cell in zip(reading.rows, column, strict=True):
        try:
            row[name] = known[cell] if cell in known else known.setdefault(cell, read(cell))
        except Ambiguous as doubt:
            reading.questions.setdefault(name, (cell, doubt.readings))
            words = {"cell": cell, "readings": " / ".join(map(str, doubt.readings.values()))}
            row[name] = cell
            reading.problems.append(
                Problem(
                    line,
                    reading.column(name),
                    _("“%(cell)s” reads two ways: %(readings)s. Say which is meant.") % words,
                )
            )
        except ValueError as error:
            row[name] = cell
            reading.problems.append(Problem(line, reading.column(name), str(error)))
        if (
            isinstance(cell, str)
            and row[name] != cell
            and (report or re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell))
        ):
            tidied[cell, row[name]].append(line)
    if tidied:
        examples = "; ".join(f"{old} → {new}" for old, new in list(tidied)[:6])
        if len(tidied) > 6:
            examples += "; …"
        reading.notes.append(
            _("%(column)s was read as: %(examples)s") % {"column": reading.column(name), "examples": examples}
        )
