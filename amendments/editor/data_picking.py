"""What the picker for data offers, and the sign that a choice gives. The browser writes none itself."""

from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from amendments.redline import Row, Table, read_blocks
from amendments.redline.data_signs import TableOf, ValueOf, parsed, sign_for
from amendments.redlining.html import blocks_html, runs_html
from amendments.rulebook.shown_data import (
    EMPTY,
    KEY,
    ShownData,
    described,
    field_called,
    fields_of,
    kind_called,
    lacks,
    rows_of,
    showable_kinds,
    title_of,
)
from amendments.rulebook.shown_fields import THE_TERMS, Field, HoursField
from products.attributes import Values
from products.declarations import FAMILY, GROUP, HOURS, PRODUCT
from products.folding import folded, has_terms, terms_in
from products.kinds import Kind, kind_named
from products.snapshot import Snapshot

_MOST_LISTED = 60
_PREVIEW_ROWS = 8
_FIRST_COLUMNS = 4


@dataclass
class Choice:
    """How far the picker has got. What is not chosen yet gets a sensible default."""

    is_table: bool = False
    kind: str = ""
    q: str = ""  # what is searched for, among the records or the values of `by`
    key: str = ""
    value_field: str = ""
    selected: str = ""  # the words that the value is to replace
    columns: list[str] | None = None
    where: dict[str, list[str]] = field(default_factory=dict)
    by: str = ""  # the field whose values are listed, to choose rows by

    def take_up(self, source: str) -> None:
        asked = parsed(source)
        if isinstance(asked, ValueOf):
            self.is_table, self.kind, self.key, self.value_field = False, asked.kind, asked.key, asked.field
        elif isinstance(asked, TableOf):
            self.is_table, self.kind, self.columns = True, asked.kind, list(asked.columns)
            self.where = {name: list(values) for name, values in asked.where}


def drawn(snapshot: Snapshot, source: str, language: str, html: str | None = None) -> dict[str, str]:
    """What the editor's node shows, and its tooltip. `html` is a table that has been marked already."""
    if html is None:
        (block,) = read_blocks(sign_for(source), ShownData(snapshot, language))
        html = blocks_html([block]) if isinstance(block, Table) else runs_html(getattr(block, "runs", ()))
    return {"html": html, "title": described(snapshot, source)}


def offered(snapshot: Snapshot, choice: Choice, language: str) -> dict[str, Any]:
    kind = kind_called(snapshot, choice.kind) or kind_called(snapshot, PRODUCT.name)
    assert kind is not None
    kinds = [each for each in showable_kinds(snapshot) if each == kind or snapshot.records(each)]
    answer: dict[str, Any] = {
        "is_table": choice.is_table,
        "kind": kind.name,
        "kinds": [(each.name, each.plural) for each in kinds],
    }
    if choice.is_table:
        answer |= _for_a_table(snapshot, kind, choice, language)
    elif kind == HOURS:
        answer |= _for_a_time(snapshot, choice, language)
    else:
        answer |= _for_a_value(snapshot, kind, choice, language)
    if source := answer["source"]:
        found = list(lacks(snapshot, source))
        answer["problem"] = " ".join(lack.message for lack in found)
        answer["title"] = described(snapshot, source)
        if any(lack.is_error for lack in found):
            answer["source"] = ""
    return answer


def _for_a_time(snapshot: Snapshot, choice: Choice, language: str) -> dict[str, Any]:
    """Rows of hours are split and joined. So the choice is among those who have hours, not among rows."""
    names = {}
    for kind in (GROUP, PRODUCT, FAMILY):
        for key, name in _record_names(snapshot, kind, dict(snapshot.records(kind))).items():
            names[f"{kind.name} {key}"] = name
    listed = _matching(names, choice.q)
    chosen = choice.key if choice.key in names else next(iter(listed), "")
    if not chosen:
        return _nothing_matches()
    kind_name, _space, key = chosen.partition(" ")
    answer = _for_a_value(
        snapshot, kind_named(kind_name), replace(choice, key=key), language, only_hours=True
    )
    if chosen not in listed:
        listed = {chosen: names[chosen]} | listed
    return answer | {"records": list(listed.items()), "key": chosen}


def _nothing_matches() -> dict[str, Any]:
    return {
        "records": [],
        "key": "",
        "fields": [],
        "field": "",
        "source": "",
        "problem": _("Nothing matches."),
    }


def _for_a_value(
    snapshot: Snapshot, kind: Kind, choice: Choice, language: str, *, only_hours: bool = False
) -> dict[str, Any]:
    records = snapshot.records(kind)
    listed = _matching(_record_names(snapshot, kind, dict(records)), choice.q)
    key = choice.key or next(iter(listed), "")
    if key and key not in listed:
        listed = {key: title_of(snapshot, kind, key)} | listed
    if not key:
        return _nothing_matches()
    data, values = ShownData(snapshot, language), {}
    for each in fields_of(snapshot, kind):
        if only_hours and not isinstance(each, HoursField):
            continue
        words = data.words(str(ValueOf(kind.name, key, each.name)))
        if (words != EMPTY and not each.link) or each.name == choice.value_field:
            values[each.name] = each, words
    if not values:
        return _nothing_matches() | {"records": list(listed.items()), "key": key}
    name = choice.value_field if choice.value_field in values else _likeliest(values, choice.selected)
    source = str(ValueOf(kind.name, key, name))
    return {
        "records": list(listed.items()),
        "key": key,
        "fields": [(each.name, f"{each.label}: {words}") for each, words in values.values()],
        "field": name,
        "source": source,
        "html": drawn(snapshot, source, language)["html"],
    }


def _likeliest(values: dict[str, tuple[Field, str]], selected: str) -> str:
    """The field that reads as the selected words, or else the first figure."""
    alike = [name for name, (_field, words) in values.items() if words == selected.strip()]
    alike.sort(key=lambda name: name != "hours.close")  # the last day's close is often the same time
    figures = [name for name, (each, _words) in values.items() if each.attribute.is_figure]
    return next(iter([*alike, *figures, *values]), "")


def _record_names(snapshot: Snapshot, kind: Kind, records: dict[str, Values]) -> dict[str, str]:
    titles, names = snapshot.titles(kind, records), {}
    for key in snapshot.in_order(kind):
        if key in records:
            family = snapshot.show(kind, records[key], "family") if records[key].get("family") else ""
            names[key] = f"{titles[key]} · {family}" if family else titles[key]
    return names


def _matching(names: dict[str, str], q: str) -> dict[str, str]:
    """Those with the very word come first, and the shortest of them: DAX before DivDAX and "ETF on DAX"."""
    terms = terms_in(q)
    found = [(key, name) for key, name in names.items() if not terms or has_terms(folded(name), terms)]
    if terms:
        found.sort(key=lambda pair: (not set(terms) <= set(folded(pair[1]).split()), len(pair[1])))
    return dict(found[:_MOST_LISTED])


def _for_a_table(snapshot: Snapshot, kind: Kind, choice: Choice, language: str) -> dict[str, Any]:
    fields = fields_of(snapshot, kind)
    columns = choice.columns
    if columns is None:
        columns = [name for name in kind.columns if name != "family"][:_FIRST_COLUMNS]
    labels = {each.name: each.label for each in fields}
    where = tuple((name, tuple(values)) for name, values in choice.where.items() if values)
    table = TableOf(kind.slug, tuple(columns), where)
    by = {} if kind == HOURS else {KEY: _("Named one by one")}
    by |= {each.name: each.label for each in fields if not each.attribute.language and each.name != THE_TERMS}
    chosen_by = choice.by if choice.by in by else ("family" if "family" in by else KEY)
    others = TableOf(kind.slug, (), tuple(each for each in where if each[0] != chosen_by))
    conditions = []
    for name, values in where:
        known = _values_of(snapshot, kind, name, dict(snapshot.records(kind)))
        conditions += [
            (name, value, f"{labels.get(name, kind.label)}: {known.get(value, value)}") for value in values
        ]
    answer = {
        "columns": [(name, labels.get(name, name)) for name in columns],
        "further_columns": [(name, label) for name, label in labels.items() if name not in columns],
        "conditions": conditions,
        "by": chosen_by,
        "by_fields": list(by.items()),
        "values": list(
            _matching(
                _values_of(snapshot, kind, chosen_by, rows_of(snapshot, kind, others)), choice.q
            ).items()
        ),
    }
    if not columns:
        return answer | {"source": "", "problem": _("Choose at least one column.")}
    return answer | {"source": str(table), **_preview(snapshot, str(table), language)}


def _values_of(snapshot: Snapshot, kind: Kind, name: str, records: dict[str, Values]) -> dict[str, str]:
    """Each value that these records have in the field, with its name for people."""
    if not (by := field_called(snapshot, kind, name)):
        return _record_names(snapshot, kind, records) if name == KEY else {}
    found: dict[str, str] = {}
    for values in records.values():
        for held in by.held(snapshot, values):
            if held not in found:
                found[held] = (held if by.attribute.is_set else by.shown(snapshot, values)) or _("(empty)")
    return dict(sorted(found.items(), key=lambda pair: folded(pair[1])))


def _preview(snapshot: Snapshot, source: str, language: str) -> dict[str, Any]:
    blocks = read_blocks(sign_for(source), ShownData(snapshot, language))
    if not isinstance(table := blocks[0], Table):
        return {"html": "", "count": ""}
    rows = table.rows[: _PREVIEW_ROWS + 1] + (Row("gap"),) * (len(table.rows) > _PREVIEW_ROWS + 1)
    count = ngettext("%d row", "%d rows", len(table.rows) - 1) % (len(table.rows) - 1)
    return {"html": blocks_html([replace(table, rows=rows)]), "count": count}
