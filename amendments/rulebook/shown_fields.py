"""The fields that a provision can show of a record."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

from django.utils.translation import gettext as _

from amendments.redline.inline import FORMULA
from amendments.rulebook import holding
from products.attributes import Attribute, Values, plain
from products.contracts.captions import captioned
from products.contracts.hours import GROUPS, PRODUCTS, hours_in
from products.declarations import GROUP, HOURS, PRODUCT, TERMS
from products.kinds import Kind, Link
from products.rules.hours import PERIODS
from products.snapshot import Snapshot

CLOSE, THE_TERMS = "close", "terms"  # no record stores these


@dataclass(frozen=True)
class Field:
    """A field of a kind or, as `group.market`, of the record that one of its fields names."""

    name: str
    kind: Kind  # which has the attribute
    attribute: Attribute
    link: Link | None = None

    @property
    def own_name(self) -> str:
        return self.name.rpartition(".")[2]

    @property
    def heading(self) -> str:
        return self.attribute.heading

    @property
    def label(self) -> str:
        return f"{self.kind.label}: {self.heading}" if self.link else self.heading

    def record(self, snapshot: Snapshot, values: Values) -> Values | None:
        if not self.link:
            return values
        keys = self.link.keys(values)
        return snapshot.records(self.kind).get(keys[0]) if keys else None

    def _holding(self, snapshot: Snapshot, record: Values) -> Values:
        return holding.with_inherited(snapshot, self.kind, record, self.attribute.name)

    def shown(self, snapshot: Snapshot, values: Values) -> str:
        if not (record := self.record(snapshot, values)):
            return ""
        words = holding.in_words(snapshot, self.kind, record, self.own_name)
        return in_a_line(words or snapshot.show(self.kind, self._holding(snapshot, record), self.own_name))

    def in_a_cell(self, snapshot: Snapshot, values: Values) -> str:
        """As an annex prints it. A sentence has its writer's words for the unit or zone; a cell has none."""
        words = self.shown(snapshot, values)
        if words and (record := self.record(snapshot, values)):
            if self.kind == HOURS and self.own_name in PERIODS:
                return captioned(snapshot, HOURS, record, self.own_name)
            record = self._holding(snapshot, record)
            if self.kind == PRODUCT and self.own_name in ("tick", "last_day_close") and record[self.own_name]:
                bare = snapshot.show(PRODUCT, record, self.own_name)
                return in_a_line(words.replace(bare, captioned(snapshot, PRODUCT, record, self.own_name), 1))
        return words

    def held(self, snapshot: Snapshot, values: Values) -> list[str]:
        """As a condition spells it. A set holds several values."""
        if self.kind == HOURS and self.name in (GROUPS, PRODUCTS):
            return holding.covered_by(snapshot, values, self.name) or [""]
        record = self.record(snapshot, values)
        stored = self.attribute.value_in(self._holding(snapshot, record)) if record else None
        if isinstance(stored, list):
            return stored or [""]
        if isinstance(stored, bool):
            return ["yes" if stored else "no"]
        return ["" if stored is None else str(stored)]

    def having(
        self, snapshot: Snapshot, records: Mapping[str, Values], keys: list[str], wanted: set[str]
    ) -> list[str]:
        """Those of `keys` whose record holds one of the wanted values."""
        if self.name in ("family", "group") and self.kind == PRODUCT:  # usual, and over thousands of rows
            return [key for key in keys if records[key][self.name] in wanted]
        return [key for key in keys if not wanted.isdisjoint(self.held(snapshot, records[key]))]

    def respelled(self, typed: str) -> str:
        if self.attribute.is_figure:
            try:
                return str(plain(Decimal(typed))) if len(typed) < 40 and "e" not in typed.lower() else typed
            except InvalidOperation:
                return typed
        return typed


@dataclass(frozen=True)
class HoursField(Field):
    """As `hours.continuous`: of the row that holds for a product, group or family, however rows are split."""

    holder: Kind = PRODUCT

    @property
    def heading(self) -> str:
        return _("Close of trading") if self.own_name == CLOSE else self.attribute.heading

    @property
    def label(self) -> str:
        return f"{HOURS.label}: {self.heading}"

    def record(self, snapshot: Snapshot, values: Values) -> Values | None:
        if not (row := holding.row_of_hours(snapshot, self.holder, values)):
            return None
        # As if it had the row to itself, so that a cell gives no time zone but its own.
        own = {
            GROUPS: [values["code"]] if self.holder == GROUP else [],
            PRODUCTS: [values["product_id"]] if self.holder == PRODUCT else [],
        }
        return row | own

    def shown(self, snapshot: Snapshot, values: Values) -> str:
        if self.own_name != CLOSE:
            return super().shown(snapshot, values)
        row = self.record(snapshot, values)
        return hours_in(row).close if row else ""

    def held(self, snapshot: Snapshot, values: Values) -> list[str]:
        return [self.shown(snapshot, values)] if self.own_name == CLOSE else super().held(snapshot, values)


@dataclass(frozen=True)
class TermsField(Field):
    """Which contracts are listed, in words. Several fields and levels go into that."""

    @property
    def heading(self) -> str:
        return TERMS.label

    def shown(self, snapshot: Snapshot, values: Values) -> str:
        return holding.terms_of(snapshot, self.kind, values)

    def held(self, snapshot: Snapshot, values: Values) -> list[str]:
        return []  # words in the reader's language are nothing to choose rows by


def in_a_line(words: str) -> str:
    return " ".join(words.replace(FORMULA, "").splitlines()).strip()
