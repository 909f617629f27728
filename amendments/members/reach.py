"""What each published amendment changes, and the products, groups and families that this reaches."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from amendments.corporate_actions.declarations import ACTION
from amendments.members.told_records import Telling, ToldRecords, as_told, told_records
from amendments.models import Change
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.timeline.replay import values_on
from products.attributes import Values
from products.contracts.hours import GROUPS, PRODUCTS, scopes_in
from products.declarations import CALENDAR, FAMILY, GROUP, HOLIDAY, HOURS, OWN_FIELD, PRODUCT, TERMS
from products.editions import per_edition
from products.kinds import Kind, kind_named
from products.own.names import is_own
from products.rules.calendar import EXCHANGE
from products.snapshot import Target

SHARE, TERM = "share", "term"
Scope = tuple[str, str]  # some products: a kind's name and a key, or a SHARE or TERM and its code


@dataclass(frozen=True, eq=False)
class Touch:
    """One announced change of one record."""

    amendment_id: int
    place: int  # of its announcement
    day: date  # as first announced
    kind: Kind
    key: str
    old: Values | None
    new: Values | None

    @property
    def sides(self) -> list[Values]:
        return [values for values in (self.new, self.old) if values]

    @cached_property
    def scopes(self) -> set[Scope]:
        """The products that it may reach."""
        if self.kind == PRODUCT:
            return {(PRODUCT.name, self.key)}
        if self.kind in (GROUP, FAMILY):
            return {(self.kind.name, self.key)}
        if self.kind in (PROVISION, DOCUMENT, OWN_FIELD):
            return set()
        named = [_scopes(self.kind, values) for values in self.sides]
        if self.old and self.new and _but_for_scope(self.old) == _but_for_scope(self.new):
            return named[0] ^ named[1]  # those that it names throughout see no change
        return set().union(*named)


def _but_for_scope(values: Values) -> Values:
    return {name: value for name, value in values.items() if name not in (GROUPS, PRODUCTS)}


def _scopes(kind: Kind, values: Values) -> set[Scope]:
    if kind == ACTION:
        return {(SHARE, values["underlying"])}
    if kind.table:
        return {(PRODUCT.name, value) for name, value in values.items() if is_own(name) and ":" in str(value)}
    family = values.get("family", "")
    ids = filter(None, [*values.get(PRODUCTS, ()), values.get("product_id")])
    groups = filter(None, [*values.get(GROUPS, ()), values.get("group")])
    named = {*((PRODUCT.name, f"{family}:{each}") for each in ids), *((GROUP.name, each) for each in groups)}
    if kind == TERMS and values["max_term"]:
        return {(TERM, f"{family}:{values['max_term']}")}
    return named or ({(FAMILY.name, family)} if family else set())


def _scopes_of_product(key: str, product: Values) -> set[Scope]:
    return {
        (PRODUCT.name, key),
        (GROUP.name, product["group"]),
        (FAMILY.name, product["family"]),
        (SHARE, product["underlying"] or product["product_id"]),
        (TERM, f"{product['family']}:{product['max_term']}"),
    }


def reach() -> "Reach":
    """Kept until the next publication."""
    return _reach(told_records())


@per_edition(2)
def _reach(records: ToldRecords) -> "Reach":
    return Reach(records)


class Reach:
    def __init__(self, records: ToldRecords) -> None:
        self.records, self.told = records, records.told
        self.touches: dict[Target, list[Touch]] = defaultdict(list)
        self.by_scope: dict[Scope, list[Touch]] = defaultdict(list)
        self.members: dict[Scope, set[str]] = defaultdict(set)  # the products that were ever in it
        published = Change.objects.filter(amendment__published_at__isnull=False)
        first_places: dict[int, int] = {}
        for place, announcement in enumerate(self.told):
            first_places.setdefault(announcement.amendment.pk, place)
        self._first_places = set(first_places.values())
        for name in sorted(set(published.values_list("kind_name", flat=True).distinct())):
            kind = kind_named(name)
            for key, course in records.of(kind).items():
                self._add(kind, key, course)
        self._hours_by_day: dict[tuple[int, date], dict[tuple[str, str, str], str]] = {}

    def _add(self, kind: Kind, key: str, course: list[Telling]) -> None:
        for place, spans in course:
            day = self.told[place].effective
            if day and place in self._first_places:
                old, new = values_on(as_told(course, place - 1), day), values_on(spans, day)
                touch = Touch(self.told[place].amendment.pk, place, day, kind, key, old, new)
                if touch.sides:
                    self.touches[kind, key].append(touch)
                    for scope in touch.scopes:
                        self.by_scope[scope].append(touch)
            if kind == PRODUCT:
                for span in spans:
                    for scope in _scopes_of_product(key, span.values):
                        self.members[scope].add(key)

    def states(self, kind: Kind, key: str) -> list[Values]:
        """All that were ever announced."""
        return [values for touch in self.touches.get((kind, key), ()) for values in touch.sides]

    def of_product(self, key: str) -> list[Touch]:
        """In the order of their announcement. Holidays count only where they name it, its group or family."""
        scopes: set[Scope] = set()
        for values in self.states(PRODUCT, key):
            scopes |= _scopes_of_product(key, values)
        touches = {touch for scope in scopes for touch in self.by_scope.get(scope, ())}
        found = [touch for touch in touches if self.reaches(touch, key)]
        return sorted(
            found, key=lambda touch: (touch.place, touch.kind != PRODUCT, touch.kind.name, touch.key)
        )

    def reaches(self, touch: Touch, key: str) -> bool:
        """Whether the product is within its scope when it takes effect."""
        if touch.kind == PRODUCT:
            return touch.key == key
        course = self.records.of(PRODUCT)[key]
        for place in (touch.place - 1, touch.place, len(self.told)):
            for day in (touch.day - timedelta(1), touch.day):
                product = values_on(as_told(course, place), day)
                is_within = product and touch.scopes & _scopes_of_product(key, product)
                if product and is_within and (touch.kind != HOURS or self._has_hours(product, touch)):
                    return True
        return False

    def _has_hours(self, product: Values, touch: Touch) -> bool:
        """A row of hours does not hold for a product that a narrower row names."""
        family = product["family"]
        narrowest_first = [(family, PRODUCTS, product["product_id"]), (family, GROUPS, product["group"])]
        for place in (touch.place - 1, touch.place):
            naming = self._hours_on(place, touch.day)
            row = next(filter(None, map(naming.get, [*narrowest_first, (family, "", "")])), None)
            if row == touch.key:
                return True
        return False

    def _hours_on(self, place: int, day: date) -> dict[tuple[str, str, str], str]:
        if (place, day) not in self._hours_by_day:
            naming: dict[tuple[str, str, str], str] = {}
            for key, course in self.records.of(HOURS).items():
                if row := values_on(as_told(course, place), day):
                    naming |= dict.fromkeys(scopes_in(row), key)
            self._hours_by_day[place, day] = naming
        return self._hours_by_day[place, day]

    @cached_property
    def of_calendars(self) -> list[Touch]:
        """The changes of calendars, and of holidays that name nobody."""
        return [touch for touch in self._all() if touch.kind in (HOLIDAY, CALENDAR) and not touch.scopes]

    def _all(self) -> Iterator[Touch]:
        for touches in self.touches.values():
            yield from touches

    @cached_property
    def by_family(self) -> dict[str, set[int]]:
        """The amendments that change a family's data, its calendars, or the text that states its rules."""
        found = defaultdict(set)
        stating, on_calendar = self._families_by_provision(), self._families_by_calendar()
        for touch in self._all():
            families = {values.get("family", "") for values in touch.sides}
            for name, code in touch.scopes:
                families.update(self._families_in((name, code), touch))
            if touch.kind == PROVISION:
                for key in self._with_ancestors(touch.key, touch.day):
                    families |= stating[key]
            elif touch.kind in (HOLIDAY, CALENDAR) and not touch.scopes:
                for values in touch.sides:
                    families |= on_calendar[values.get("calendar") or values.get("code") or EXCHANGE]
            for family in families - {""}:
                found[family].add(touch.amendment_id)
        return dict(found)

    def _families_in(self, scope: Scope, touch: Touch) -> Iterable[str]:
        name, code = scope
        if name == SHARE:
            return [key.partition(":")[0] for key in self.members.get(scope, ()) if self.reaches(touch, key)]
        if name == GROUP.name:
            return [values["family"] for values in self.states(GROUP, code)]
        return [code.partition(":")[0]]

    def _families_by_provision(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for touch in self._all():
            for values in touch.sides:
                family = touch.key if touch.kind == FAMILY else values.get("family")
                if family and values.get("stated_in"):
                    found[values["stated_in"]].add(family)
                if family and touch.kind == PROVISION:
                    found[touch.key].add(family)
        return found

    def _families_by_calendar(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for touch in self._all():
            if touch.kind in (FAMILY, GROUP, PRODUCT) and touch.new:
                family = touch.key if touch.kind == FAMILY else touch.new["family"]
                for link in touch.kind.links:
                    if link.kind == CALENDAR.name:
                        for code in link.keys(touch.new):
                            found[code].add(family)
                if EXCHANGE in touch.new["calendars"] or (
                    touch.kind == FAMILY and not touch.new["calendars"]
                ):
                    found[EXCHANGE].add(family)
        return found

    def _with_ancestors(self, key: str, day: date) -> list[str]:
        keys: list[str] = []
        while key and key not in keys:
            keys.append(key)
            key = (self.records.naming(PROVISION, key, day) or {}).get("parent", "")
        return keys
