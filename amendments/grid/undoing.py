"""Taking back a save of the grid. The browser keeps a signed receipt of what it changed."""

from django.contrib.auth.models import User
from django.core import signing
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.errors import Refusal
from amendments.grid.entering import Saved, Step, save
from amendments.grid.entries import Sheet
from amendments.grid.options import some_of
from amendments.models import Amendment
from amendments.timeline.standing import standing
from products.attributes import Values
from products.forms import validated
from products.kinds import Kind


def receipt_for(amendment: Amendment, kind: Kind, step: Step) -> str:
    return signing.dumps(step, salt=_salt(amendment, kind), compress=True)


def _salt(amendment: Amendment, kind: Kind) -> str:
    return f"grid:{amendment.pk}:{kind.name}"


def undo_step(user: User, amendment: Amendment, kind: Kind, receipt: str) -> Saved:
    """Other cells of the same records stay as they are now. Undoing the result does the step again."""
    try:
        step: Step = signing.loads(receipt, salt=_salt(amendment, kind))
    except signing.BadSignature:
        raise Refusal(_("This step can no longer be undone.")) from None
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
        if changed:
            message = _("Nothing was undone, because this has been changed since: %(titles)s")
            raise Refusal(message % {"titles": some_of(changed)})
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
