"""What is searched: how each sort of thing is indexed, who sees it on which day, and how it is listed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils import translation
from django.utils.formats import date_format
from django.utils.functional import lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from amendments.circulars.models import Circular
from amendments.models import Amendment
from amendments.redline.visible import plain_text
from amendments.roles import INSIDERS, has_role
from amendments.rulebook.as_read import provision_as_read, sources_of
from amendments.rulebook.declarations import PROVISION
from amendments.seals import digest_of
from portal.search.shelf import Entry, Shelf
from portal.search.words import searchable
from products import clock
from products.attributes import Values
from products.kinds import Found, Kind, kinds
from products.languages import languages
from products.own import isin
from products.own.names import is_own
from products.own.shaping import approved_kinds
from products.snapshot import Snapshot
from products.versions import all_versions, per_version


@dataclass(frozen=True)
class Listed:
    title: str
    url: str
    facts: list[str]


class Source(ABC):
    slug: str
    label: StrOrPromise
    rank: int  # the place of its section among the results

    def __init__(self) -> None:
        self.shelf = Shelf()

    @abstractmethod
    def visible(self, user: User, on: date, seal: str) -> set[int]:
        """Bring the shelf up to date, and say which of its entries this person sees on this day."""

    @abstractmethod
    def listed(self, entries: list[Entry], on: date) -> list[Listed]: ...

    def _numbers(
        self, editions: Mapping[int, Hashable], read: Callable[[list[int]], dict[int, Entry]]
    ) -> set[int]:
        self.shelf.stock(editions, read)
        return {self.shelf.numbers[each] for each in self.shelf.numbers.keys() & editions.values()}


class Records(Source):
    """One kind's records. Each version is indexed once; a new seal says that there may be more."""

    def __init__(
        self, kind: Kind, name: str = "", titles: tuple[str, ...] = (), facts: tuple[str, ...] = ()
    ) -> None:
        """By default as the kind declares. `name` is a field whose value jumps to the record."""
        super().__init__()
        self.kind, self.slug, self.label = kind, kind.slug, lazy(getattr, str)(kind, "plural")
        found = kind.found or Found()
        self.rank, self._names = found.rank, found.names
        self._name, self._titles, self._facts = name, titles or found.titles, facts or found.facts
        self.in_force = lru_cache(16)(self._read_day)

    def visible(self, user: User, on: date, seal: str) -> set[int]:
        return self.in_force(on, seal)

    def listed(self, entries: list[Entry], on: date) -> list[Listed]:
        snapshot, kind = Snapshot(on), self.kind
        snapshot.prefetch(kind, [entry.key for entry in entries])
        return [
            Listed(
                snapshot.title(kind, values := snapshot.get(kind, entry.key) or kind.complete({})),
                self.address(entry.key, on),
                [snapshot.show(kind, values, field) for field in self._facts],
            )
            for entry in entries
        ]

    def address(self, key: str, on: date) -> str:
        return reverse("record", args=[self.kind, key]) + ("" if on == clock.today() else f"?on={on}")

    def _read_day(self, on: date, seal: str) -> set[int]:
        versions = all_versions(self.kind)

        kind, snapshot = self.kind, Snapshot(on)
        naming = {pk: snapshot.naming(kind, each.values) for pk, each in versions.items()}

        as_read = {}
        if kind == PROVISION:
            for pk, each in versions.items():
                if each.covers(on) and sources_of(each.values):
                    as_read[pk] = provision_as_read(each.values, snapshot)

        words = {}
        if kind.table:
            for pk, each in versions.items():
                if each.covers(on):
                    words[pk] = _row_words(snapshot, kind, each.values)

        def read(pks: list[int]) -> dict[int, Entry]:
            entries = {}
            for pk in pks:
                values = as_read.get(pk, versions[pk].values)
                entries[pk] = self._entry(versions[pk].key, values, naming[pk], words.get(pk, ()))
            return entries

        # A provision is indexed anew once its document has another word for it, or its data changes.
        editions: dict[int, Hashable] = {pk: pk for pk in versions}
        if kind.titled_by:
            editions = {pk: (pk, *map(_wording, filter(None, naming[pk]))) for pk in versions}
        for pk, values in as_read.items():
            editions[pk] = editions[pk], digest_of(values)
        for pk, said in words.items():
            editions[pk] = editions[pk], said
        self.shelf.stock(editions, read)  # of all dates, so that any is quick
        return {self.shelf.numbers[editions[pk]] for pk, each in versions.items() if each.covers(on)}

    def _entry(self, key: str, values: Values, naming: list[Values | None], words: tuple[str, ...]) -> Entry:
        names = self._names(values, *naming) if self._names else []
        if self._name and values[self._name] not in names:
            names.append(values[self._name])
        titles, texts = [], list(words)
        for name, attribute in self.kind.built_in.items():
            value = values[name]
            text = " ".join(value) if attribute.is_set else str(value or "")
            if attribute.field.name in self._titles:
                titles.append(text)
            elif attribute.field.name in self.kind.search and text not in names:
                texts += searchable(text) if attribute.is_prose else [text]
        for name in filter(is_own, values):
            if isinstance(text := values[name], str) and not words:
                (names if isin.SHAPE.fullmatch(text) and not self.kind.table else texts).append(text)
        return Entry(key, names, titles, texts, (self.kind.sort_key(values), key))


def _row_words(snapshot: Snapshot, kind: Kind, row: Values) -> tuple[str, ...]:
    """A row of an own table as it reads in each language, so that "Bund position limit" finds it."""
    words = []
    for language in languages():
        with translation.override(language):
            words += [snapshot.show(kind, row, name) for name in row]
            words.append(snapshot.shaped(kind).label)
    return tuple(dict.fromkeys(words))


@per_version
def _wording(record: Values) -> str:
    return repr(record)


class Amendments(Source):
    slug, label, rank = "amendments", _("Amendments"), 40

    def visible(self, user: User, on: date, seal: str) -> set[int]:
        rows = Amendment.objects.visible_to(user).values_list("pk", "revision")
        return self._numbers({row[0]: row for row in rows}, self._read)

    def listed(self, entries: list[Entry], on: date) -> list[Listed]:
        found = Amendment.objects.in_bulk([entry.key for entry in entries])
        return [
            Listed(str(each), each.get_absolute_url(), [each.status_label, date_format(each.effective)])
            for each in (found[entry.key] for entry in entries)
        ]

    def _read(self, pks: list[int]) -> dict[int, Entry]:
        rows = Amendment.objects.filter(pk__in=pks).values_list("pk", "reference", "title", "reason")
        return {pk: Entry(pk, [reference], [title], [reason], -pk) for pk, reference, title, reason in rows}


class Circulars(Source):
    """A published cover never changes. An unpublished one is indexed anew whenever its words differ."""

    slug, label, rank = "circulars", _("Circulars"), 50

    def visible(self, user: User, on: date, seal: str) -> set[int]:
        published = Circular.objects.published().values_list("pk", flat=True)
        editions: dict[int, Hashable] = {pk: pk for pk in published}
        if has_role(user, *INSIDERS):
            covers = Circular.objects.filter(published_at=None).values_list("pk", "title", "summary", "body")
            editions |= {cover[0]: repr(cover) for cover in covers}
        return self._numbers(editions, self._read)

    def listed(self, entries: list[Entry], on: date) -> list[Listed]:
        found = Circular.objects.in_bulk([entry.key for entry in entries])
        return [
            Listed(
                str(each) or gettext("Circular"),
                each.get_absolute_url(),
                [date_format(each.date) if each.date else gettext("Not published")],
            )
            for each in (found[entry.key] for entry in entries)
        ]

    def _read(self, pks: list[int]) -> dict[int, Entry]:
        return {
            each.pk: Entry(
                each.pk,
                [each.number, each.number.lstrip("0")],
                [each.text("title", code) for code in languages()],
                [plain_text(each.text(field, code)) for field in ("summary", "body") for code in languages()],
                -each.pk,
            )
            for each in Circular.objects.filter(pk__in=pks)
        }


def all_sources() -> list[Source]:
    """Every kind that declares `search` fields, the amendments and the circulars."""
    sources: list[Source] = [Records(kind) for kind in kinds() if kind.search and kind.found]
    return sorted([*sources, Amendments(), Circulars()], key=lambda source: source.rank)


def table_sources(known: list[Source]) -> list[Source]:
    """For the own tables that have been approved since these sources were made."""
    slugs = {source.slug for source in known}
    return [Records(kind) for kind in approved_kinds() if kind.table and kind.slug not in slugs]
