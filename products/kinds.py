"""The one declaration an amendable kind needs. Each app lists its own in `declarations.py`."""

from collections.abc import Callable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, cached_property, lru_cache
from typing import TYPE_CHECKING, Any, TypeVar
from uuid import uuid4

from django.core.exceptions import ImproperlyConfigured
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import get_language, gettext_lazy
from django_stubs_ext import StrOrPromise

from products.attributes import Attribute, Values
from products.fields import TranslatedField
from products.languages import is_language, languages, reading_language
from products.own.names import is_own, table_code
from products.timeline import Version, in_force_on
from products.versions import per_version

if TYPE_CHECKING:
    from products.forms import RecordForm
    from products.own.attributes import OwnAttribute

K = TypeVar("K")
T = TypeVar("T")


@dataclass(frozen=True)
class Link:
    """A field that names records of another kind, which must be in force for as long as it does."""

    field: str
    kind: str
    within: str = ""  # a field that completes the target's key: a product ID needs its family
    by_title: bool = False  # print the target's title instead of its key
    in_words: bool = False  # the field is a sentence, in which a subclass finds the keys
    attached: bool = False  # a draft that ends the target ends this record, or takes it out of a set

    def keys(self, values: Values) -> list[str]:
        named = values.get(self.field)
        if not named:
            return []
        names = named if isinstance(named, list) else [named]
        if self.within:
            return [f"{values[self.within]}:{name}" for name in names]
        return names

    def name_for(self, key: str) -> str:
        """What the field holds where it names this key."""
        return key.partition(":")[2] if self.within else key


@dataclass(frozen=True)
class Found:
    """How the site's search treats a kind's records, beyond looking through its `search` fields."""

    names: Callable[..., list[str]] | None = None  # typing one of these jumps to the record
    titles: tuple[str, ...] = ()  # a hit in these fields ranks above one in the others
    facts: tuple[str, ...] = ()  # shown beside a hit
    rank: int = 100  # the place of its section among the results


@dataclass(frozen=True, eq=False)
class Kind:
    name: str  # stored with every change: never rename
    slug: str  # in URLs
    model: type[Version]
    form: "type[RecordForm]"
    key: tuple[str, ...]  # the fields that identify a record; none gives each a random key
    columns: tuple[str, ...]
    title: Callable[..., str]  # of a record's values
    ordering: tuple[str, ...]
    printed_order: Callable[[Values], Any] | None = None  # where it is not `ordering`
    links: tuple[Link, ...] = ()
    unique: tuple[str, ...] = ()  # no two records in force may agree in all of these
    filters: tuple[str, ...] = ()
    search: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # printed as footnotes to a row instead of as columns
    unprinted: tuple[str, ...] = ()  # bookkeeping that redlines leave out
    end_verb: StrOrPromise = gettext_lazy("Remove")  # noqa: RUF009 (immutable)
    editor: str = ""  # the route of an editing page of its own, taking a reference and a key
    panel: str = ""  # a template that the record's page includes
    found: Found | None = Found()  # None keeps its records out of the site's search
    assumed: Mapping[str, Any] | None = None  # by field; part of the stored format, see `complete`
    upgraded: Callable[[Values], Values] = lambda values: values  # from an earlier release's spelling
    # A link whose record `title` and `found.names` take as well: a document has its word for a provision.
    titled_by: str = ""
    # Never declared: `Snapshot.shaped` gives a kind the exchange's own fields of that day.
    own: "tuple[OwnAttribute, ...]" = ()
    table: str = ""  # the code of the own table whose rows these are

    def __eq__(self, other: object) -> bool:
        """A kind is the same kind whatever own fields it has."""
        return isinstance(other, Kind) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    @cached_property
    def takes_own(self) -> bool:
        return any(field.name == "own" for field in self.model._meta.fields)

    @property
    def label(self) -> str:
        return str(capfirst(self.model._meta.verbose_name))

    @property
    def plural(self) -> str:
        return str(capfirst(self.model._meta.verbose_name_plural))

    @property
    def attributes(self) -> Mapping[str, Attribute]:
        """By flat name. Own fields are listed once the kind is shaped, but `[name]` always finds one."""
        if not self.takes_own:
            return self.built_in
        return self._by_languages(languages())

    @cached_property
    def own_by_name(self) -> "dict[str, OwnAttribute]":
        return {attribute.name: attribute for attribute in self.own}

    @cached_property
    def _by_languages(self) -> Callable[[tuple[str, ...]], "_WithOwn"]:
        return lru_cache(lambda codes: _WithOwn(self))

    @property
    def built_in(self) -> Mapping[str, Attribute]:
        return _attributes(self.model, languages())

    @property
    def field_names(self) -> list[str]:
        """The model's columns that hold a record's values."""
        names = [attribute.field.name for attribute in self.built_in.values()]
        return list(dict.fromkeys([*names, "own"] if self.takes_own else names))

    def attribute(self, field: str, language: str | None = None) -> Attribute:
        """By flat name, or by a translated field's name in the reading language."""
        attributes = self.attributes
        if field in attributes or is_own(field):
            return attributes[field]
        return attributes[f"{field}_{reading_language(language)}"]

    def names_in(self, *records: Values | None) -> list[str]:
        """The flat names of its fields, and of any further own fields that these records have values for."""
        names = dict.fromkeys(self.attributes)
        if self.takes_own:
            for values in records:
                names |= dict.fromkeys(sorted(filter(is_own, values or ())))
        return list(names)

    def tidied(self, values: Values) -> Values:
        """Without empty own values. So a new field changes no record, and equal records compare equal."""
        if not self.takes_own:
            return values
        return {name: value for name, value in values.items() if value or not is_own(name)}

    def as_stored(self, values: Values) -> Values:
        """What a version would give back: no text in a language that the portal no longer keeps."""
        kept = {name: values[name] for name in self.built_in}
        return kept | self._own_in(values) if self.takes_own else kept

    def _own_in(self, values: Values) -> Values:
        return {name: value for name, value in values.items() if value and is_own(name)}

    def key_for(self, values: Values) -> str:
        if not self.key:
            return uuid4().hex[:12]
        return ":".join(str(values[field]) for field in self.key if values[field] not in (None, ""))

    def sort_key(self, values: Values) -> Any:
        """The order of records in drop-downs and printed tables."""
        if self.printed_order:
            return self.printed_order(values)
        return [str(values[self.attribute(field).name] or "").zfill(3) for field in self.ordering]

    def sort_keys(self, records: Mapping[K, Values]) -> dict[K, Any]:
        return self._each(self.sort_key, records)

    def titles(self, records: Mapping[K, Values]) -> dict[K, str]:
        return self._each(self.title, records)

    def _each(self, function: Callable[[Values], T], records: Mapping[K, Values]) -> dict[K, T]:
        if self.table:  # its rows outlive the definitions that these follow from
            return {key: function(values) for key, values in records.items()}
        language = get_language()
        return {key: _in_language(values, function, language) for key, values in records.items()}

    def complete(self, values: Mapping[str, Any] | None) -> Values:
        """Stored values, with the fields and languages that were added since.

        Replays depend on this, so it fills in `assumed` and not the model's defaults, which may change.
        """
        values = values or {}
        if values.keys() >= self.built_in.keys():
            return self.upgraded(dict(values))
        filled = {}
        for name, attribute in self.built_in.items():
            if self.assumed and name in self.assumed:
                filled[name] = copy(self.assumed[name])
            else:
                filled[name] = attribute.default
        return self.upgraded(filled | dict(values))

    def with_defaults(self, typed: Mapping[str, Any]) -> Values:
        """A new record, with today's defaults for what was left out."""
        return {name: attribute.default for name, attribute in self.attributes.items()} | dict(typed)

    def stored_attribute(self, name: str) -> Attribute | None:
        """By flat name. This also knows own fields, and a language that was dropped from the settings."""
        if name in self.attributes or (self.takes_own and is_own(name)):
            return self.attributes[name]
        field, _, language = name.rpartition("_")
        kept = self.attributes.get(f"{field}_{languages()[0]}")
        if kept and kept.language and is_language(language):
            return Attribute(kept.field, language)
        return None

    def values_of(self, row: Version | Mapping[str, Any]) -> Values:
        stored = row if isinstance(row, Mapping) else vars(row)
        values = {name: each.read(stored[each.field.name]) for name, each in self.built_in.items()}
        if self.takes_own:
            values.update(stored["own"])
        return self.upgraded(values)

    def instance(self, values: Values, **bookkeeping: Any) -> Any:
        """An unsaved, typed version row."""
        typed: dict[str, Any] = {"own": self._own_in(values)} if self.takes_own else {}
        for name, attribute in self.built_in.items():
            field = attribute.field
            typed[field.name] = {} if attribute.language else field.to_python(values[name])
        for name, text in values.items():
            translated = None if is_own(name) else self.stored_attribute(name)
            if text and translated and translated.language:
                typed[translated.field.name][translated.language] = text
        return self.model(**typed, **bookkeeping)

    def in_force(self, on: date, known_at: datetime | None = None) -> QuerySet[Any]:
        """The versions in force on a day: as known now, or as the portal knew them at `known_at`."""
        rows: QuerySet[Any] = self.model.objects.all()
        if known_at is not None:
            rows = self.model.history.as_of(known_at)
        return self._its(rows).filter(in_force_on(on))

    def versions(self) -> QuerySet[Any]:
        return self._its(self.model.objects.all())

    def history(self) -> QuerySet[Any]:
        return self._its(self.model.history.all())

    def _its(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        """All own tables share one model."""
        return rows.filter(key__startswith=f"{self.table}:") if self.table else rows


class _WithOwn(dict[str, Attribute]):
    def __init__(self, kind: Kind) -> None:
        super().__init__(kind.built_in)
        self.update(kind.own_by_name)
        self._kind = kind

    def __missing__(self, name: str) -> Attribute:
        from products.own.shaping import latest_attribute  # which is built on this module

        if not is_own(name):
            raise KeyError(name)
        return latest_attribute(self._kind, name)


@per_version
def _in_language(values: Values, function: Callable[[Values], Any], language: str | None) -> Any:
    return function(values)


@cache
def _attributes(model: type[Version], codes: tuple[str, ...]) -> dict[str, Attribute]:
    found: list[Attribute] = []
    for field in model._meta.fields:
        if isinstance(field, TranslatedField):
            found += [Attribute(field, code) for code in codes]
        elif field.editable and not field.primary_key:
            found.append(Attribute(field))
    return {attribute.name: attribute for attribute in found}


_declared: dict[str, Kind] = {}


def declare(kind: Kind) -> Kind:
    if kind.name in _declared and _declared[kind.name].model is not kind.model:
        raise ImproperlyConfigured(f"Two kinds are named “{kind.name}”.")
    _declared[kind.name] = kind
    return kind


def kind_named(name: str) -> Kind:
    if name not in _declared and (code := table_code(name)):
        from products.own.shaping import table_kind  # which is built on this module

        return table_kind(code)
    return _declared[name]


def is_kind_name(name: str) -> bool:
    return name in _declared or bool(table_code(name))


def kind_at(slug: str) -> Kind | None:
    """By its name in URLs. An own table's kind is given whether or not such a table was defined."""
    for kind in _declared.values():
        if kind.slug == slug:
            return kind
    name = slug.replace("-", ".", 1)
    return kind_named(name) if table_code(name) else None


def kinds() -> list[Kind]:
    """The declared ones. `Snapshot.kinds` adds a day's own tables."""
    return list(_declared.values())


def links_to(target: Kind) -> Iterator[tuple[Kind, Link]]:
    return ((kind, link) for kind in kinds() for link in kind.links if link.kind == target.name)
