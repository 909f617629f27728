"""What goes with an own field or table when a draft removes it, and comes back when that is undone."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from amendments.drafting.attached import Records, attached_to, what_names_them, without_what_ended
from amendments.errors import Refusal
from amendments.models import Amendment, Change, State
from amendments.timeline.standing import Comparison, standing
from products.attributes import Values
from products.declarations import OWN_FIELD, OWN_TABLE
from products.kinds import Kind, kind_named
from products.own.names import own_name, owner_of
from products.own.shaping import DRAFTED, table_kind
from products.snapshot import Target


def with_what_follows(amendment: Amendment, records: Mapping[Target, Values | None]) -> Records:
    """These records as they are stored, and the values, columns and rows that depend on them."""
    given = {(kind, key): new and kind.tidied(new) for (kind, key), new in records.items()}
    given = what_names_them(amendment, given) | given
    if not any(kind in (OWN_FIELD, OWN_TABLE) for kind, _key in given):
        return given
    now = standing(amendment)
    following: Records = {}
    for (kind, key), new in given.items():
        shown = now.after.get(kind, key)
        if kind == OWN_TABLE and bool(new) != bool(shown):
            following |= _of_the_table(now, key, is_back=bool(new))
    for (kind, key), new in given.items():
        shown = now.after.get(kind, key)
        if kind != OWN_FIELD or (kind, key) in following:
            continue
        if shown and not new:
            _empty(now, shown, following)
        elif new and not shown and now.before.get(kind, key):
            _refill(now, new, following)
    return following | given


def _of_the_table(now: Comparison, code: str, *, is_back: bool) -> Records:
    rulebook, rows = now.before if is_back else now.after, table_kind(code)
    found: Records = {}
    for key, column in rulebook.where(OWN_FIELD, "table", [code]).items():
        found[OWN_FIELD, key] = column if is_back else None
    for key, row in rulebook.records(rows).items():
        found[rows, key] = without_what_ended(now.after, rulebook.shaped(rows), row) if is_back else None
    return found


def _empty(now: Comparison, field: Values, following: Records) -> None:
    kind, name = kind_named(owner_of(field)), own_name(field["code"])
    records, in_force = now.after.records(kind), now.before.records(kind)
    words = {"field": OWN_FIELD.title(field)}
    if field["is_key"] and records:
        raise Refusal(_("%(field)s is a key column, so it stays while its table has rows.") % words)
    for key, values in records.items():
        if name not in values:
            continue
        if values[name] != in_force.get(key, {}).get(name):  # undoing the removal could not bring it back
            message = _(
                "This draft gives values for %(field)s, as for %(title)s. "
                "Empty them, or undo those changes, first."
            )
            raise Refusal(message % (words | {"title": now.after.title(kind, values)}))
        emptied = kind.tidied((following.get((kind, key)) or values) | {name: None})
        following[kind, key] = emptied or None


def _refill(now: Comparison, field: Values, following: Records) -> None:
    kind, name = kind_named(owner_of(field)), own_name(field["code"])
    for key, in_force in now.before.records(kind).items():
        drafted = following.get((kind, key)) or now.after.get(kind, key)
        named = attached_to(now.before.shaped(kind), in_force).get(name)
        if drafted and name in in_force and (not named or now.after.get(*named)):
            following[kind, key] = drafted | {name: in_force[name]}


def _drafted(kind: Kind) -> dict[str, Values]:
    """Open drafts come last, so that theirs count where a key was used more than once."""
    changes = Change.objects.filter(kind_name=kind.name).exclude(amendment__state=State.APPROVED)
    found = {}
    for change in sorted(
        changes.select_related("amendment"), key=lambda each: (each.amendment.is_open, each.pk)
    ):
        if change.new:
            found[change.key] = kind.complete(change.new)
    return found


DRAFTED.append(_drafted)
