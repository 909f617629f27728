"""Taking back a save of the grid. The browser keeps a signed receipt of what it changed."""

from django.contrib.auth.models import User
from django.core import signing
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.errors import Refusal
from amendments.grid.entering import Replaced, Saved, Step, replace_records, save
from amendments.grid.entries import Sheet
from amendments.grid.options import some_of
from amendments.models import Amendment
from amendments.timeline.standing import standing
from products.attributes import Values
from products.forms import validated
from products.kinds import Kind, kind_named
from products.snapshot import Target


def receipt_for(amendment: Amendment, kind: Kind, saved: Saved) -> str:
    """Empty if nothing changed."""
    if saved.replaced:
        return signing.dumps({"replaced": saved.replaced}, salt=_salt(amendment), compress=True)
    if saved.step:
        return signing.dumps({"kind": kind.name, "step": saved.step}, salt=_salt(amendment), compress=True)
    return ""


def _salt(amendment: Amendment) -> str:
    return f"grid:{amendment.pk}"


def undo_step(user: User, amendment: Amendment, kind: Kind, receipt: str) -> Saved:
    """Undoing the result does the step again."""
    try:
        signed = signing.loads(receipt, salt=_salt(amendment))
    except signing.BadSignature:
        signed = {}
    if "replaced" in signed:
        return _put_back(user, amendment, signed["replaced"])
    if signed.get("kind") != kind.name:
        raise Refusal(_("This step can no longer be undone."))
    return _undo_cells(user, amendment, kind, signed["step"])


def _put_back(user: User, amendment: Amendment, replaced: list[Replaced]) -> Saved:
    """Whole records, since half of a split row of hours would leave a group with two rows or none."""
    with drafting(user, amendment):
        snapshot = standing(amendment).after
        records: dict[Target, Values | None] = {}
        changed = []
        for name, key, before, after in replaced:
            kind = kind_named(name)
            records[kind, key] = before
            if (current := snapshot.get(kind, key)) != after:
                changed.append(snapshot.title(kind, current or after or {}))
        _refuse_if_changed(changed)
        return Saved({}, [], replaced=replace_records(user, amendment, records))


def _refuse_if_changed(titles: list[str]) -> None:
    if titles:
        message = _("Nothing was undone, because this has been changed since: %(titles)s")
        raise Refusal(message % {"titles": some_of(titles)})


def _undo_cells(user: User, amendment: Amendment, kind: Kind, step: Step) -> Saved:
    """Other cells of the same records stay as they are now."""
    with drafting(user, amendment):
        sheet = Sheet(standing(amendment), kind)
        records: dict[str, Values | None] = {}
        changed = []
        for key, (before, after) in step.items():
            current = sheet.records.get(key)
            if not _is_as_left(current, before, after):
                values = current or sheet.comparison.before.get(kind, key)
                changed.append(sheet.snapshot.title(sheet.kind, values) if values else key)
            elif before is None:
                records[key] = None
            else:
                records[key] = _restored(sheet, key, before)
        _refuse_if_changed(changed)
        return Saved(save(user, amendment, sheet, records), [])


def _is_as_left(current: Values | None, before: Values | None, after: Values | None) -> bool:
    if current is None or before is None or after is None:
        return current == after
    return all(current.get(name) == value for name, value in after.items())


def _restored(sheet: Sheet, key: str, before: Values) -> Values:
    current = sheet.records.get(key)
    in_force = sheet.comparison.before.get(sheet.kind, key)
    if current and in_force and _filled(current | before) == _filled(in_force):
        return in_force  # whatever today's form would say of it
    try:
        return validated(sheet.kind, before, sheet.snapshot, current)
    except ValidationError as error:
        title = sheet.snapshot.title(sheet.kind, (current or {}) | before)
        raise Refusal(_("Nothing was undone."), f"{title}: {' '.join(error.messages)}") from None


def _filled(values: Values) -> Values:
    return {name: value for name, value in values.items() if value is not None}
