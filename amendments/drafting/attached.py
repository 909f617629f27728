"""What is attached to a product, group or family ends with it, and comes back with it.

That is an own row or value that names it, and a record whose link is declared `attached`. A row of
hours or a holiday names several: it loses one after the other, and ends with the last.
"""

from collections.abc import Iterator, Mapping

from django.db.models import Q

from amendments.models import Amendment, Change, State
from amendments.timeline.standing import standing
from products.attributes import Values
from products.kinds import Kind, Link, kind_named
from products.own.attributes import NAMES_A_RECORD
from products.own.names import is_own
from products.snapshot import Snapshot, Target

Records = dict[Target, Values | None]


def what_names_them(amendment: Amendment, records: Mapping[Target, Values | None]) -> Records:
    """What else must change if the draft is to read as `records` say."""
    nameable = {target: new for target, new in records.items() if target[0].name in NAMES_A_RECORD}
    if not nameable:
        return {}
    ended = {target for target, new in nameable.items() if not new}
    endings = [each for each in _endings(amendment) if nameable.get(each.target)]
    if not (ended or endings):
        return {}
    now = standing(amendment)
    back = {each.target for each in endings if not now.after.get(*each.target)}
    after = now.after.overlaid(dict(records))
    following: Records = {}
    if back:
        earlier = Change.objects.filter(
            amendment__in={each.amendment_id for each in endings} - {amendment.pk}
        )
        bases = {each.target: each.kind.complete(each.base) for each in earlier.order_by("pk") if each.base}
        following = _brought_back(back, now.before.overlaid(bases), after)
    if ended:
        following |= _taken_along(ended, now.before, after.overlaid(following))
    return following


def _endings(amendment: Amendment) -> Iterator[Change]:
    """The draft's, and those approved for its day, which a rescission undoes by adding the record again."""
    same_day = Q(amendment__state=State.APPROVED, amendment__effective=amendment.effective)
    return Change.objects.filter(
        Q(amendment=amendment) | same_day, kind_name__in=NAMES_A_RECORD, new__isnull=True
    ).iterator()


def _links(kind: Kind) -> list[Link]:
    return [link for link in kind.links if link.attached or is_own(link.field)]


def attached_to(kind: Kind, values: Values) -> dict[str, Target]:
    """What the record names, by field."""
    named = {}
    for link in _links(kind):
        if link not in _sets(kind):
            for key in link.keys(values):
                named[link.field] = kind_named(link.kind), key
    return named


def _sets(kind: Kind) -> list[Link]:
    return [link for link in kind.links if link.attached and kind.attributes[link.field].is_set]


def members_of(kind: Kind, values: Values) -> set[Target]:
    """The groups and products that a row of hours or a holiday is for."""
    return {(kind_named(link.kind), key) for link in _sets(kind) for key in link.keys(values)}


def only_for(kind: Kind, values: Values, members: set[Target]) -> Values | None:
    """None without members, since a record that names nobody would hold for everybody."""
    if not members:
        return None
    named = {}
    for link in _sets(kind):
        named[link.field] = sorted(link.name_for(key) for sort, key in members if sort.name == link.kind)
    return values | named


def _with_members(rulebook: Snapshot, kind: Kind, targets: set[Target]) -> Iterator[tuple[str, Values]]:
    if _sets(kind):
        for key, values in rulebook.records(kind).items():
            if members_of(kind, values) & targets:
                yield key, values


def _naming(rulebook: Snapshot, kind: Kind, targets: set[Target]) -> Iterator[tuple[str, Values, list[str]]]:
    """Each record that names one of `targets`, with the fields in which it does."""
    if _links(kind):
        for key, values in rulebook.records(kind).items():
            if fields := [name for name, target in attached_to(kind, values).items() if target in targets]:
                yield key, values, fields


def _without(kind: Kind, values: Values, fields: list[str]) -> Values | None:
    """A record that is about what has ended goes. Any other only loses the value."""
    if not set(kind.key or kind.ordering).isdisjoint(fields):
        return None
    return kind.tidied(values | dict.fromkeys(fields))


def without_what_ended(rulebook: Snapshot, kind: Kind, values: Values) -> Values | None:
    """A record that comes back, less what it names that has ended meanwhile."""
    gone = [name for name, target in attached_to(kind, values).items() if not rulebook.get(*target)]
    return _without(kind, values, gone)


def _taken_along(ended: set[Target], before: Snapshot, after: Snapshot) -> Records:
    following: Records = {}
    for kind in after.kinds():
        for key, values, fields in _naming(after, kind, ended):
            left, in_force = _without(kind, values, fields), before.get(kind, key) or {}
            # A value typed in this draft could not come back. It stays, and is named as an obstacle.
            if left is None or all(values[name] == in_force.get(name) for name in fields):
                following[kind, key] = left
        for key, values in _with_members(after, kind, ended):
            following[kind, key] = only_for(kind, values, members_of(kind, values) - ended)
    return following


def _brought_back(back: set[Target], former: Snapshot, after: Snapshot) -> Records:
    following: Records = {}
    for kind in after.kinds():
        for key, was, fields in _naming(former, kind, back):
            if current := after.get(kind, key):
                following[kind, key] = {name: was[name] for name in fields} | current
            elif _without(kind, was, fields) is None:
                columns = {each.name for each in kind.own}
                row = {name: value for name, value in was.items() if name in columns or not is_own(name)}
                following[kind, key] = without_what_ended(after, kind, row)
        for key, was in _with_members(former, kind, back):
            current, members = after.get(kind, key), members_of(kind, was) & back
            if current is None:
                following[kind, key] = only_for(kind, was, members)
            elif staying := members_of(kind, current):
                following[kind, key] = only_for(kind, current, staying | members)
    return following
