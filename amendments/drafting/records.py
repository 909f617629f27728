"""Adding, changing and ending records of any kind, checked by the kind's form."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.drafting.changes import put_changes
from amendments.drafting.editing import drafting
from amendments.errors import Refusal
from amendments.models import Amendment
from amendments.timeline.standing import standing
from products.attributes import Values
from products.forms import validated
from products.kinds import Kind
from products.snapshot import Snapshot, Target

PRESUMED = "presumed"  # in the log: the new records that were given no value for a `presumed` field


def existing(snapshot: Snapshot, kind: Kind, key: str) -> Values:
    if (values := snapshot.get(kind, key)) is None:
        raise Refusal(
            _("%(kind)s “%(key)s” is not in force on the effective date.") % {"kind": kind.label, "key": key}
        )
    return values


def add_records(user: User, amendment: Amendment, kind: Kind, rows: Iterable[Mapping[str, Any]]) -> list[str]:
    """Returns the new records' keys."""
    with drafting(user, amendment):
        snapshot = standing(amendment).after
        kind = snapshot.shaped(kind)
        if kind.key:
            snapshot.records(kind)  # one query, instead of one per row to see whether it exists
        added: dict[Target, Values | None] = {}
        presumed = []
        for row in rows:
            values = validated(kind, row, snapshot)
            if (target := (kind, kind.key_for(values))) in added:
                raise ValidationError({kind.key[-1]: _("%(key)s is given twice.") % {"key": target[1]}})
            added[target] = values
            if not row.keys() >= set(getattr(kind.form, "presumed", ())):
                presumed.append(target[1])
        put_changes(user, amendment, added, noting={PRESUMED: presumed} if presumed else None)
        return [key for _kind, key in added]


def add_record(user: User, amendment: Amendment, kind: Kind, typed: Mapping[str, Any]) -> str:
    return add_records(user, amendment, kind, [typed])[0]


def change_record(
    user: User,
    amendment: Amendment,
    kind: Kind,
    key: str,
    typed: Mapping[str, Any],
    *,
    seen: str | None = None,
) -> None:
    """`seen` is the fingerprint of the record as its editor opened it."""
    with drafting(user, amendment):
        snapshot = standing(amendment).after
        new = validated(kind, typed, snapshot, existing(snapshot, kind, key))
        put_changes(user, amendment, {(kind, key): new}, seen=None if seen is None else {(kind, key): seen})


def change_many(user: User, amendment: Amendment, kind: Kind, keys: list[str], field: str, typed: Any) -> int:
    """Set one field on many records: on all of them, or with every refusal named, on none."""
    with drafting(user, amendment):
        snapshot = standing(amendment).after
        snapshot.prefetch(kind, keys)
        records: dict[Target, Values | None] = {}
        refused: dict[str, list[str]] = {}
        for key in keys:
            current = existing(snapshot, kind, key)
            try:
                records[kind, key] = validated(kind, {field: typed}, snapshot, current)
            except ValidationError as error:
                refused.setdefault(" ".join(error.messages), []).append(snapshot.title(kind, current))
        if refused:
            messages = []
            for message, titles in refused.items():
                named = [*titles[:3], "…"] if len(titles) > 3 else titles
                messages.append(f"{message} ({', '.join(named)})")
            raise ValidationError(messages)
        return put_changes(user, amendment, records)


def end_records(user: User, amendment: Amendment, kind: Kind, keys: list[str]) -> int:
    with drafting(user, amendment):
        snapshot = standing(amendment).after
        snapshot.prefetch(kind, keys)
        return put_changes(user, amendment, {(kind, key): None for key in keys if snapshot.get(kind, key)})
