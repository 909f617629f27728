"""What a table would add, change and end, with all its problems at once."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.imports.tables.destinations import KEY, Destination
from amendments.imports.tables.families import RowFamilies
from amendments.imports.tables.grid import Grid, Line
from amendments.imports.tables.money import currencies_of
from amendments.imports.tables.new_fields import NewFields, new_fields
from amendments.imports.tables.reading import Problem, Reading, read_rows
from amendments.imports.tables.ticks import wrong_unit
from products.attributes import Values, plain
from products.contracts.terms import terms_in_force
from products.declarations import PRODUCT
from products.markets import doubt_about_market, markets_of
from products.naming import first_few
from products.own.names import is_own
from products.snapshot import Snapshot

ADDED, CHANGED, UNCHANGED, ENDED, FAULTY = "added", "changed", "unchanged", "ended", "faulty"


@dataclass
class Outcome:
    line: int
    status: str
    key: str  # of the existing record that the row matches, if any
    old: Values | None
    new: Values | None
    cleaned: dict[str, Any] = field(default_factory=dict)  # the form's typed values, which a register saves
    own_family: str | None = None  # chosen for this row alone; None if it cannot have one


@dataclass
class Preview:
    reading: Reading
    outcomes: list[Outcome]
    new_fields: NewFields | None = None

    @property
    def counts(self) -> Counter[str]:
        return Counter(each.status for each in self.outcomes)


def preview_table(
    grid: Grid, destination: Destination, snapshot: Snapshot, choices: Mapping[str, Any]
) -> Preview:
    """What importing the grid would change.

    `choices` may give the `family` of all rows, the field of each of the `columns`, `answers` for ambiguous
    cells, whether the list is `complete` (records not in it end), and whether to take `suggestions`.
    With `make_fields`, every unknown column becomes an own field. With `unspecified`, a new product may lack
    its tick, currency and size. `families` gives single rows, by line, another family than all.
    """
    made = new_fields(grid, destination.on(snapshot), snapshot, choices)
    snapshot, destination = made.snapshot, destination.on(made.snapshot)
    reading = read_rows(grid, destination, snapshot, {**choices, "columns": made.columns})
    reading.problems += made.problems
    judge = _Judge(destination, snapshot, reading, choices)
    outcomes = []
    for line, row in reading.rows:
        if outcome := judge.outcome(line, row):
            outcomes.append(outcome)
            if "family" not in reading.mapping:
                outcome.own_family = judge.row_families.own_choice(line, outcome.old, outcome.new)
    if destination.kind == PRODUCT and "contract_months" in reading.mapping:
        reading.warnings += _without_contracts(snapshot, outcomes)
    if not outcomes and not reading.problems:
        reading.problems.append(Problem(1, "", _("The file has a header but no rows.")))
    if choices.get("complete") and destination.kind and not reading.problems:
        met = {each.key for each in outcomes}
        families = {(each.new or {}).get("family") for each in outcomes}
        for key, values in judge.records.items():
            if key not in met and values.get("family") in families:
                outcomes.append(Outcome(0, ENDED, key, values, None))
    reading.problems.sort(key=lambda problem: problem.line)
    return Preview(reading, outcomes, made)


def _without_contracts(snapshot: Snapshot, outcomes: list[Outcome]) -> list[str]:
    """A vendor's list often gives months and no count, which would come to light only as a check's error."""
    by_family = defaultdict(list)
    for outcome in outcomes:
        if outcome.status in (ADDED, CHANGED) and outcome.new:
            terms = terms_in_force(snapshot, outcome.new)
            if terms and terms.contract_months and not terms.total:
                by_family[snapshot.show(PRODUCT, outcome.new, "family")].append(outcome.new["product_id"])
    message = _(
        "The number of contracts is missing for %(products)s. Before approval, give it in the terms of "
        "“%(family)s” or for each product."
    )
    return [message % {"products": first_few(ids), "family": family} for family, ids in by_family.items()]


def lacks_figures(outcomes: list[Outcome]) -> bool:
    """Whether a list of products would add one without a tick, a currency or a size."""
    for outcome in outcomes:
        if outcome.status == FAULTY and outcome.new and not outcome.old:
            row = outcome.new
            if not (row["tick"] and row["currency"] and (row["contract_size"] or row["point_value"])):
                return True
    return False


def _remembering(clean: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """Caches a field's `clean`, since most columns repeat a handful of values thousands of times."""
    remembered = lru_cache(256, typed=True)(clean)
    return lambda value: clean(value) if isinstance(value, list) else remembered(value)


class _Judge:
    """Checks row after row with one form: building a form for each would take most of the time."""

    def __init__(
        self, destination: Destination, snapshot: Snapshot, reading: Reading, choices: Mapping[str, Any]
    ) -> None:
        self.destination, self.snapshot, self.reading, self.choices = destination, snapshot, reading, choices
        self.form = destination.form(snapshot)
        if destination.kind == PRODUCT:
            self.form.takes_unspecified = bool(choices.get("unspecified"))
        for each in self.form.fields.values():
            each.clean = _remembering(each.clean)
        self.records = destination.records(snapshot)
        self.by_identity = {self._identity(values): key for key, values in self.records.items()}
        initial = {}
        for name, each in self.form.fields.items():
            initial[name] = each.initial() if callable(each.initial) else each.initial
        self.defaults = dict(self.form.initial) if destination.kind else initial
        self.seen: dict[Any, tuple[int, Values]] = {}
        self.told = {(problem.line, problem.column) for problem in reading.problems}
        self.first_signs: dict[str, str] = {}
        self.lacking: set[tuple[str, str]] = set()
        self.row_families = RowFamilies(destination, snapshot, self.form.fields.get("family"), choices)

    def outcome(self, line: int, row: dict[str, str]) -> Outcome | None:
        key = row.pop(KEY, "")
        typed = self.row_families.filled_in(line, row)
        if key not in self.records:
            key = self.by_identity.get(self._identity(self.defaults | typed, typed=True), "")
        old = self.records.get(key)
        if old is None and self._only_fills_fields(row):
            self._report(line, "product_id", self._unmatched(row["product_id"], typed.get("family")), "")
            return Outcome(line, FAULTY, key, None, self.defaults | typed)
        errors = self._errors(old, typed)
        suggested = {
            name: each[0].params["suggestion"]
            for name, each in errors.items()
            if "suggestion" in (each[0].params or {})
        }
        if suggested and self.choices.get("suggestions"):
            for name, value in suggested.items():
                self.reading.notes.append(
                    _("Line %(line)d: %(old)s → %(new)s, as suggested.")
                    % {"line": line, "old": typed[name], "new": value}
                )
            return self.outcome(line, row | suggested | {KEY: key})
        for name, found in errors.items():
            if name == "family" and "group" in errors and not self.reading.column(name):
                continue  # the family follows from the group, so the group's error says it all
            self._report(
                line, name, " ".join(message for error in found for message in error), suggested.get(name, "")
            )
        if errors:
            if old is None and not self.choices.get("unspecified"):
                self._report_lacking_size(line)
            return Outcome(line, FAULTY, key, old, (old or self.defaults) | typed)
        new = {name: plain(self.form.cleaned_data[name]) for name in self.form.fields}
        if self.destination.kind:
            new = self.destination.kind.tidied(new)
        if cause := wrong_unit(self.snapshot, new, self.reading.units.get(line, "")):
            self._report(line, "tick", cause, "")
            return Outcome(line, FAULTY, key, old, new)
        if not self._in_their_currency(line, new):
            return Outcome(line, FAULTY, key, old, new)
        self._question_markets(line, old, new)
        first, earlier = self.seen.setdefault(key or self._identity(new), (line, new))
        if first != line and earlier == new:
            self.reading.left_out.append(
                (Line(line, list(typed.values())), _("The same as line %(line)d") % {"line": first})
            )
            return None
        if first != line:
            self.reading.problems.append(
                Problem(line, "", _("Line %(line)d gives this record differently.") % {"line": first})
            )
            status = FAULTY
        elif old is None:
            status = ADDED
        elif new == old:
            status = UNCHANGED
        else:
            status = CHANGED
        return Outcome(line, status, key, old, new, self.form.cleaned_data)

    def _in_their_currency(self, line: int, new: Values) -> bool:
        """Whether each sign beside an amount fits the record. One without a currency cannot keep it."""
        for name, sign in self.reading.signs.get(line, {}).items():
            currency = (name == "tick_value" and new.get("tick_currency")) or new.get("currency")
            words = {"sign": sign, "currency": currency, "column": self.reading.column(name)}
            if name == "contract_size" or is_own(name) or not currency:
                # A price or dividend is in the currency of its underlying, so these may differ.
                if self.destination.kind and self.first_signs.setdefault(name, sign) != sign:
                    self._report(line, name, _("This column has several currencies, and keeps none."), "")
                    return False
                note = _("%(column)s keeps the figures without “%(sign)s”.") % words
                if note not in self.reading.warnings:
                    self.reading.warnings.append(note)
            elif currency not in currencies_of(sign):
                self._report(
                    line, name, _("It is given in %(sign)s, but its currency is %(currency)s.") % words, ""
                )
                return False
        return True

    def _question_markets(self, line: int, old: Values | None, new: Values) -> None:
        for code in markets_of(new):
            if (doubt := doubt_about_market(code)) and code not in markets_of(old or {}):
                self.reading.warnings.append(_("Line %(line)d: %(doubt)s") % {"line": line, "doubt": doubt})

    def _report_lacking_size(self, line: int) -> None:
        """Either of two columns will do, so the form asks for them only once all else is right."""
        if self.destination.kind == PRODUCT and {"contract_size", "point_value"}.isdisjoint(
            self.reading.mapping
        ):
            self._report(
                line, "contract_size", _("Give a contract size or, for an index, a value per point."), ""
            )

    def _only_fills_fields(self, row: dict[str, str]) -> bool:
        """Such as a list of ISINs. An ID that it mistypes is no new product that lacks all else."""
        others = row.keys() - {"product_id", "family", "name"}
        is_of_products = self.destination.kind == PRODUCT and bool(row.get("product_id"))
        return is_of_products and bool(others) and all(map(is_own, others))

    def _unmatched(self, product_id: str, family: str | None) -> str:
        if not self.row_families.by_product_id.get(product_id):
            message = _("There is no product “%(id)s” on the effective date.")
        elif family:
            message = _("“%(id)s” is a product of another family.")
        else:
            message = _("“%(id)s” is in several families. Choose one, or add a column for the family.")
        return message % {"id": product_id}

    def _identity(self, values: Values, *, typed: bool = False) -> tuple[str, ...]:
        parts = []
        for name in self.destination.key or self.form.fields:
            value = values.get(name)
            if typed:
                try:
                    value = plain(self.form.fields[name].to_python(value))
                except ValidationError:  # the form will say what is wrong with it
                    value = ""
            parts.append(str(value or "").lower())
        return tuple(parts)

    def _errors(self, old: Values | None, typed: Mapping[str, str]) -> dict[str, list[Any]]:
        self.form.data, self.form.current = {**(old or self.defaults), **typed}, old
        self.form.full_clean()
        errors: dict[str, list[Any]] = self.form.errors.as_data()
        return errors

    def _report(self, line: int, name: str, message: str, suggestion: str) -> None:
        column = self.reading.column(name)
        if name in self.form.fields and not column:
            if (name, message) in self.lacking:
                return
            self.lacking.add((name, message))
            if name == "family":
                message = _("Choose the family for all its rows.")
                if not self.row_families.families:
                    message = _("Add a family first, then choose it here.")
            message = (
                _("The file has no column for “%(field)s”.") % {"field": self.form.fields[name].label}
                + f" {message}"
            )
        if (line, column) not in self.told or not column:
            self.reading.problems.append(Problem(line, column, message, suggestion))
