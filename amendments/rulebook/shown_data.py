"""What the signs for data in rule text stand for, in one rulebook and one language."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils import translation
from django.utils.translation import gettext as _

from amendments.redline.data_signs import TableOf, ValueOf, parsed
from amendments.redline.filling import Grid
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.holding import LEVELS, narrowed_hours
from amendments.rulebook.shown_fields import CLOSE, THE_TERMS, Field, HoursField, TermsField, in_a_line
from products.attributes import Values
from products.contracts.captions import is_for_the_family, whom_it_holds_for
from products.declarations import HOURS, PRODUCT
from products.kinds import Kind, Link, is_kind_name, kind_at, kind_named
from products.languages import languages, reading_language
from products.own.names import is_own
from products.snapshot import Snapshot

KEY = "key"  # in a table's condition, for records by their keys
EMPTY = "–"
_FOR_WHOM = ("family", "groups", "products")  # of a row of hours


class Lack(NamedTuple):
    """Something that a sign asks for and the rulebook does not have."""

    message: str
    about: str  # the same in every language and on every day
    is_error: bool = True


def showable_kinds(snapshot: Snapshot) -> list[Kind]:
    return [kind for kind in snapshot.kinds() if kind != PROVISION]


def kind_called(snapshot: Snapshot, name: str) -> Kind | None:
    """By its name or, as the API has it, its slug."""
    kind = ever_called(name)
    if kind is None or kind == PROVISION or (kind.table and kind not in snapshot.kinds()):
        return None
    return snapshot.shaped(kind)


def ever_called(name: str) -> Kind | None:
    return kind_named(name) if is_kind_name(name) else kind_at(name)


def field_called(snapshot: Snapshot, kind: Kind, name: str) -> Field | None:
    through, _dot, own = name.rpartition(".")
    link = None
    if kind in LEVELS and name == THE_TERMS:
        return TermsField(name, kind, PRODUCT.attributes["contract_months"])
    if kind in LEVELS and through == HOURS.name:
        field = field_called(snapshot, HOURS, "continuous" if own == CLOSE else own)
        return (
            HoursField(name, HOURS, field.attribute, holder=kind) if field and own not in _FOR_WHOM else None
        )
    if through:
        link = next((each for each in _single_links(kind) if each.field == through), None)
        if not (link and (target := kind_called(snapshot, link.kind))):
            return None
        kind = target
    for flat in (own, f"{own}_{languages()[0]}"):
        if flat in kind.attributes:
            return Field(name, kind, kind.attributes[flat], link)
    return None


def fields_of(snapshot: Snapshot, kind: Kind) -> list[Field]:
    """Its own, those of its list first, and then those of the records that it names."""

    def names(of: Kind) -> list[str]:
        found = [each.field.name if each.language else each.name for each in of.attributes.values()]
        return [name for name in dict.fromkeys([*of.columns, *found]) if name not in of.unprinted]

    wanted = names(kind)
    if kind in LEVELS:
        wanted += [THE_TERMS, *(f"{HOURS.name}.{name}" for name in (CLOSE, *names(HOURS)))]
    for link in _single_links(kind):
        if target := kind_called(snapshot, link.kind):
            wanted += [f"{link.field}.{name}" for name in names(target)]
    return [field for name in wanted if (field := field_called(snapshot, kind, name))]


def _single_links(kind: Kind) -> list[Link]:
    return [link for link in kind.links if not kind.attributes[link.field].is_set]


def rows_of(snapshot: Snapshot, kind: Kind, table: TableOf) -> dict[str, Values]:
    """The records that meet its conditions, in printed order. A condition on no field is met by none."""
    records = snapshot.records(kind)
    families = dict(table.where).get("family", ())
    if kind == PRODUCT and len(families) == 1:  # usual, and the other families may have thousands
        keys = snapshot.in_order(kind, family=families[0])
    else:
        keys = snapshot.in_order(kind)
    for name, typed in table.where:
        if name == KEY:
            named = set(typed)
            keys = [key for key in keys if key in named]
        elif field := field_called(snapshot, kind, name):
            keys = field.having(snapshot, records, keys, set(map(field.respelled, typed)))
        else:
            return {}
    return {key: records[key] for key in keys}


class ShownData:
    """The data of one rulebook, as `redline` asks for it."""

    def __init__(self, snapshot: Snapshot, language: str | None = None) -> None:
        self.snapshot = snapshot
        self.language = reading_language(language)

    def words(self, source: str) -> str:
        asked = parsed(source)
        with translation.override(self.language):
            if isinstance(asked, ValueOf) and (kind := kind_called(self.snapshot, asked.kind)):
                field = field_called(self.snapshot, kind, asked.field)
                if field and (record := self.snapshot.records(kind).get(asked.key)):
                    return field.shown(self.snapshot, record) or EMPTY
            return _("[data not in force]")

    def grid(self, source: str) -> Grid | None:
        return self.snapshot.derived(("grid", source, self.language), lambda: self._grid(source))

    def _grid(self, source: str) -> Grid | None:
        asked, snapshot = parsed(source), self.snapshot
        if not (isinstance(asked, TableOf) and (kind := kind_called(snapshot, asked.kind))):
            return None
        with translation.override(self.language):
            fields = [field_called(snapshot, kind, name) for name in asked.columns]
            rows = {}
            records = rows_of(snapshot, kind, asked)
            if kind == HOURS:
                records = narrowed_hours(snapshot, records, dict(asked.where))
            for key, values in records.items():
                rows[f"{kind.name}:{key}"] = tuple(self._cell(field, values, asked) for field in fields)
            missing = _("[data not in force]")
            return Grid(
                tuple(in_a_line(field.heading) if field else missing for field in fields),
                tuple(bool(field and field.attribute.is_figure) for field in fields),
                rows,
            )

    def _cell(self, field: Field | None, values: Values, table: TableOf) -> str:
        if field is None:
            return EMPTY
        if field.name == "tick" and "price_unit" in table.columns:
            return field.shown(self.snapshot, values)
        naming = [name for name in table.columns if name in ("groups", "products")]
        if field.kind == HOURS and [field.name] == naming[:1] and is_for_the_family(values):
            return whom_it_holds_for(self.snapshot, values["family"])
        return field.in_a_cell(self.snapshot, values)


def described(snapshot: Snapshot, source: str) -> str:
    """What a sign shows, for people: "Minimum price change of FDAX DAX"."""
    asked = parsed(source)
    if not (asked and (kind := kind_called(snapshot, asked.kind))):
        return source
    if isinstance(asked, TableOf):
        columns = ", ".join(_label(snapshot, kind, name) for name in asked.columns)
        return _("Table “%(kind)s” with %(columns)s") % {"kind": kind.plural, "columns": columns}
    words = {"field": _label(snapshot, kind, asked.field), "record": title_of(snapshot, kind, asked.key)}
    return _("%(field)s of %(record)s") % words


def _label(snapshot: Snapshot, kind: Kind, name: str) -> str:
    if field := field_called(snapshot, kind, name):
        return field.label
    return kind.attributes[name].heading if kind.takes_own and is_own(name) else name  # as it was last called


def title_of(snapshot: Snapshot, kind: Kind, key: str) -> str:
    """Also of a record that is in force on other days only."""
    values = snapshot.records(kind).get(key)
    if values is None:
        versions = snapshot.stored(kind).versions.values()
        values = next((each.values for each in versions if each.key == key), None)
    return snapshot.title(kind, values) if values else key


def lacks(snapshot: Snapshot, source: str) -> Iterator[Lack]:
    asked = parsed(source)
    if asked is None:
        return  # that is a fault of its signs
    kind = kind_called(snapshot, asked.kind)
    if kind is None:
        former = ever_called(asked.kind)
        yield Lack(
            _("It shows data of “%(kind)s”, but no such table is in force.")
            % {"kind": former.plural if former else asked.kind},
            asked.kind,
        )
        return
    names = [asked.field] if isinstance(asked, ValueOf) else list(asked.columns)
    if isinstance(asked, TableOf):
        names += [name for name, _values in asked.where if name != KEY]
    missing = [name for name in dict.fromkeys(names) if not field_called(snapshot, kind, name)]
    for name in missing:
        message = _("It shows “%(kind)s” by the field “%(field)s”, which is not in force.")
        yield Lack(
            message % {"kind": kind.plural, "field": _label(snapshot, kind, name)}, f"{kind.name} {name}"
        )
    if missing:
        return
    if kind == HOURS and (isinstance(asked, ValueOf) or KEY in dict(asked.where)):
        message = _(
            "It shows a particular row of hours, which a group or product may leave. "
            "Choose the group or product instead."
        )
        yield Lack(message, f"row {source}", is_error=False)
    if isinstance(asked, ValueOf):
        yield from _value_lacks(snapshot, kind, asked)
    else:
        yield from _row_lacks(snapshot, kind, asked)


def _value_lacks(snapshot: Snapshot, kind: Kind, asked: ValueOf) -> Iterator[Lack]:
    field, record = field_called(snapshot, kind, asked.field), snapshot.records(kind).get(asked.key)
    assert field is not None
    if record and field.shown(snapshot, record):
        return
    words = {"field": field.label, "record": title_of(snapshot, kind, asked.key)}
    about = f"{kind.name} {asked.key} {asked.field}"
    if record:
        message = _("It shows “%(field)s” of %(record)s, which is empty and prints as a dash.")
        yield Lack(message % words, f"{about} empty", is_error=False)
    else:
        yield Lack(_("It shows “%(field)s” of %(record)s, which is not in force.") % words, about)


def _row_lacks(snapshot: Snapshot, kind: Kind, table: TableOf) -> Iterator[Lack]:
    """A table loses a delisted product's row as an annex does. Its writer should still hear of it."""
    rows = rows_of(snapshot, kind, table)
    if not rows:
        message = _("Its table “%(kind)s” has no rows.") % {"kind": kind.plural}
        yield Lack(message, f"{kind.name} {table.where}", is_error=False)
        return
    for name, typed in table.where:
        field, held = field_called(snapshot, kind, name), set(rows)
        if field:
            held = {value for values in rows.values() for value in field.held(snapshot, values)}
        for value in typed:
            if (field.respelled(value) if field else value) not in held:
                words = {"kind": kind.plural, "value": value if field else title_of(snapshot, kind, value)}
                message = _("Its table “%(kind)s” asks for “%(value)s”, which gives no row.") % words
                yield Lack(message, f"{kind.name} {name} {value}", is_error=False)
