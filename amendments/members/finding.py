"""Finding circulars by the words of their covers, and by whatever they change."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from amendments.circulars.cover_text import as_words
from amendments.circulars.models import Circular
from amendments.corporate_actions.declarations import ACTION
from amendments.members.disclosure import as_published
from amendments.members.moved_expiries import moved_expiries
from amendments.members.reach import Reach, Scope, Touch, reach
from amendments.members.showing_provisions import changes_of_shown_data
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.levels import provision_names
from amendments.rulebook.models import Provision
from products.attributes import Values
from products.declarations import FAMILY, GROUP, HOURS, PRODUCT
from products.editions import per_edition
from products.folding import folded, terms_in
from products.kinds import Kind
from products.languages import languages
from products.own.names import is_own
from products.snapshot import Target

MOST_REASONS = 3  # shown for one circular
_NAMING = ("product_id", "name", "underlying", "code", "market", "heading", "title")
_DOTTED = re.compile(r"\d\.\w")


class Reason(NamedTuple):
    """A record that answers the query, and the change through which the circular reaches it."""

    kind: Kind
    key: str
    title: str
    way: str  # empty where the circular changes the record itself


@dataclass
class Hit:
    circular: Circular
    reasons: list[Reason] = field(default_factory=list)
    has_more: bool = False


class Search:
    """One query. Each word must be on the cover, or in the names of one record that the circular reaches."""

    def __init__(self, text: str) -> None:
        self._terms = tuple(dict.fromkeys(terms_in(text)))
        self._index = None
        if self._terms:
            with as_published():  # also for staff, who then share the index with the public pages
                self._index = _index(reach())
        self._matches: dict[tuple[str, ...], dict[int, dict[Target, Touch]]] = {}
        self._lacking: dict[int, tuple[str, ...]] = {}

    def among(self, circulars: QuerySet[Circular]) -> QuerySet[Circular]:
        if not self._index:
            return circulars
        covers = dict(self._index.covers)
        for circular in circulars.filter(published_at=None):
            covers[circular.pk] = _cover_words(circular)
        found = []
        for pk, words in covers.items():
            self._lacking[pk] = lacking = tuple(term for term in self._terms if not _on_cover(term, words))
            if not lacking or self._reached(pk, lacking):
                found.append(pk)
        return circulars.filter(pk__in=found)

    def hit(self, circular: Circular) -> Hit:
        """Why one of those was found. Without a reason, it was by its cover."""
        if not self._index:
            return Hit(circular)
        reached = self._reached(circular.pk, self._terms) or self._reached(
            circular.pk, self._lacking[circular.pk]
        )
        shown = list(reached.items())[:MOST_REASONS]
        reasons = [reason_for(self._index.reach, target, touch) for target, touch in shown]
        return Hit(circular, reasons, len(reached) > MOST_REASONS)

    def _reached(self, pk: int, terms: tuple[str, ...]) -> dict[Target, Touch]:
        if not (self._index and terms):
            return {}
        if terms not in self._matches:
            self._matches[terms] = self._index.matching(terms)
        found: dict[Target, Touch] = {}
        for amendment_id in self._index.carried.get(pk, ()):
            found |= self._matches[terms].get(amendment_id, {})
        return found


def wording(circular: Circular) -> str:
    return " ".join(
        [
            circular.number or circular.sent_as,
            *circular.title.values(),
            *(as_words(circular.text("summary", code)) for code in circular.summary),
            *(as_words(circular.text("body", code)) for code in circular.body),
        ]
    )


def _cover_words(circular: Circular) -> str:
    words = wording(circular)
    if not circular.published_at:  # its title may still follow its amendments
        words += " " + " ".join(map(str, circular.amendments.all()))
    return folded(words)


def _on_cover(term: str, words: str) -> bool:
    """Also inside a longer word. But 1.6.1 is not 1.6.10."""
    return _in_names(term, words) if _DOTTED.search(term) else term in words


def _in_names(term: str, names: str) -> bool:
    return term in names and _pattern(term).search(names) is not None


@lru_cache(256)
def _pattern(term: str) -> re.Pattern[str]:
    """The start of a word. A number must be whole, though 1.6 finds what stands under it."""
    start = r"(?<!\w)(?<!\d\.)" if term[0].isalnum() else ""
    return re.compile(start + re.escape(term) + (r"(?!\d)" if term[-1].isdigit() else ""))


def reason_for(reach: Reach, target: Target, touch: Touch) -> Reason:
    kind, key = target
    title = title_of(reach, kind, key, touch.day)
    if target != (touch.kind, touch.key):
        return Reason(kind, key, title, way_of(reach, touch))
    if touch.old and touch.new and (was := _title(reach, kind, touch.old)) != title:
        return Reason(kind, key, title, _("formerly %(name)s") % {"name": was})
    if (now := title_of(reach, kind, key)) != title:
        return Reason(kind, key, title, _("later %(name)s") % {"name": now})
    return Reason(kind, key, title, "")


def way_of(reach: Reach, touch: Touch) -> str:
    """What was changed, for somebody who looks for something that it reaches."""
    if touch.kind in (PRODUCT, GROUP, FAMILY, ACTION):
        return f"{touch.kind.label} {_title(reach, touch.kind, touch.sides[0])}"
    return touch.kind.label if not touch.kind.table else _("A row in a table")


def title_of(reach: Reach, kind: Kind, key: str, day: date = date.max) -> str:
    values = reach.records.naming(kind, key, day)
    return _title(reach, kind, values) if values else ""


def _title(reach: Reach, kind: Kind, values: Values) -> str:
    if kind == PROVISION:
        return kind.title(values, reach.records.naming(DOCUMENT, values["document"]))
    return kind.title(values)


@per_edition(1)
def _index(reach: Reach) -> "_Index":
    return _Index(reach)


class _Index:
    def __init__(self, reach: Reach) -> None:
        self.reach, self._moved = reach, moved_expiries(reach)
        self.carried = defaultdict(list)  # amendments by circular; a notice counts for the one it is about
        for each in reach.told:
            if each.circular:
                self.carried[each.circular.pk].append(each.amendment.pk)
        self.covers = {each.pk: _cover_words(each) for each in Circular.objects.published().defer("basis")}
        self._names: dict[Target, str] = {}
        self._indirect: dict[Target, list[Touch]] = defaultdict(list)  # for groups, families and provisions
        self._annexes = self._annexes_by_table()
        for (kind, key), touches in reach.touches.items():
            if (
                kind in (PRODUCT, GROUP, FAMILY, PROVISION, DOCUMENT)
                or "name_" + languages()[0] in kind.built_in
            ):
                names = [name for values in reach.states(kind, key) for name in self._names_of(kind, values)]
                self._names[kind, key] = folded("\n".join(dict.fromkeys(names)))
            for touch in touches:
                for target in self._also_changes(touch):
                    self._indirect[target].append(touch)
        for key, touch in changes_of_shown_data(reach):
            self._indirect[PROVISION, key].append(touch)

    def _names_of(self, kind: Kind, values: Values) -> Iterator[str]:
        for name, value in values.items():
            is_name = name in _NAMING or name.rpartition("_")[0] in _NAMING
            if isinstance(value, str) and (is_name or (kind == PRODUCT and is_own(name))):
                yield value
        if kind == PROVISION:
            yield from provision_names(values, self.reach.records.naming(DOCUMENT, values["document"]))

    def _annexes_by_table(self) -> dict[tuple[str, str], set[str]]:
        found = defaultdict(set)
        for kind, key in self.reach.touches:
            if kind == PROVISION:
                for values in self.reach.states(kind, key):
                    found[values["table"], values["family"]].add(key)
        return found

    def _also_changes(self, touch: Touch) -> Iterator[Target]:
        """The groups that a product joins or leaves or that a row names, the family, and the annex."""
        families = {values["family"] for values in touch.sides if values.get("family")}
        yield from ((FAMILY, family) for family in families)
        if touch.kind == PRODUCT:
            groups = [values["group"] for values in touch.sides]
            if len(set(groups)) == len(groups):
                yield from ((GROUP, code) for code in groups)
        elif touch.kind != GROUP:
            yield from ((GROUP, code) for name, code in touch.scopes if name == GROUP.name)
        if touch.kind in (PRODUCT, GROUP, HOURS):
            table = Provision.Table.HOURS if touch.kind == HOURS else Provision.Table.PRODUCTS
            for family in {*families, ""}:
                yield from ((PROVISION, key) for key in self._annexes.get((table.value, family), ()))

    def matching(self, terms: Sequence[str]) -> dict[int, dict[Target, Touch]]:
        """By amendment, a few of the records with these words that it reaches; its own changes first."""
        named = [target for target, names in self._names.items() if terms[0] in names]
        for term in terms:
            named = [target for target in named if _in_names(term, self._names[target])]
        named.sort(key=lambda target: self._rank(target, terms[0]))
        found: dict[int, dict[Target, Touch]] = defaultdict(dict)

        def has_room(touch: Touch) -> bool:
            return len(found[touch.amendment_id]) <= MOST_REASONS

        for touches in (self.reach.touches, self._indirect):
            for target in named:
                for touch in touches.get(target, ()):
                    if has_room(touch):
                        found[touch.amendment_id].setdefault(target, touch)
        products = [key for kind, key in named if kind == PRODUCT]
        for scope, keys in self._by_scope(products):
            for touch in self.reach.by_scope[scope]:
                for key in keys:
                    if not has_room(touch):
                        break
                    if self.reach.reaches(touch, key):
                        found[touch.amendment_id].setdefault((PRODUCT, key), touch)
        for key in products:
            for touch in self._moved.of_product(key):
                if has_room(touch):
                    found[touch.amendment_id].setdefault((PRODUCT, key), touch)
        return found

    def _rank(self, target: Target, term: str) -> tuple[bool, ...]:
        """The record with that ID comes first, then one with that name, and products before the rest."""
        kind, key = target
        is_id = key.rpartition(":")[2].casefold() == term
        return not is_id, f"\n{term}\n" not in f"\n{self._names[target]}\n", kind != PRODUCT

    def _by_scope(self, products: list[str]) -> Iterator[tuple[Scope, list[str]]]:
        places = {key: place for place, key in enumerate(products)}
        for scope in sorted(self.reach.by_scope):
            if keys := places.keys() & self.reach.members.get(scope, set()):
                yield scope, sorted(keys, key=places.__getitem__)
