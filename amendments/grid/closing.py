"""Moving the close of one group or product, which may share its row of hours with others."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.drafting.changes import fingerprint
from amendments.drafting.editing import drafting
from amendments.drafting.records import existing
from amendments.errors import Overtaken, Refusal
from amendments.grid.entering import Saved, replace_records
from amendments.models import Amendment
from amendments.timeline.standing import Comparison, standing
from amendments.trading_hours.changes import naming, row_of
from products.attributes import Values, plain
from products.contracts.hours import GROUPS, PRODUCTS, HoursIndex, Scope, hours_in, scopes_in
from products.declarations import GROUP, HOURS, PRODUCT
from products.forms import validated
from products.kinds import Kind
from products.latest_names import latest_title
from products.rules.closing import with_close
from products.rules.figures import RuleError
from products.snapshot import Snapshot, Target
from products.time_inputs import ClosingTimeInput


@dataclass(frozen=True)
class Holder:
    """A group or product, with the row that holds its hours."""

    scope: Scope
    record: Values
    key: str
    row: Values

    @property
    def code(self) -> str:
        return self.scope[2]

    @property
    def is_alone(self) -> bool:
        return scopes_in(self.row) == [self.scope]


def holder_of(snapshot: Snapshot, kind: Kind, key: str) -> Holder:
    if kind not in (GROUP, PRODUCT):
        raise Refusal(_("Only a group or a product has a close."))
    record = existing(snapshot, kind, key)
    field, code = (GROUPS, record["code"]) if kind == GROUP else (PRODUCTS, record["product_id"])
    scope, index = (record["family"], field, code), HoursIndex(snapshot)
    if not (row := row_of(snapshot, index, scope)):
        raise Refusal(_("%(code)s has no trading hours yet. Add them under Trading hours.") % {"code": code})
    return Holder(scope, record, row, index.rows[row])


def move_close(
    user: User, amendment: Amendment, kind: Kind, key: str, close: str, *, seen: str | None = None
) -> Saved:
    """The result's notes say what was done. `seen` is the fingerprint of the row that the user saw."""
    with drafting(user, amendment):
        now = standing(amendment)
        holder = holder_of(now.after, kind, key)
        old = hours_in(holder.row)
        if seen is not None and seen != fingerprint(holder.row):
            message = _("These hours changed after you opened them. %(code)s now closes at %(time)s.")
            raise Overtaken(message % {"code": holder.code, "time": old.close})
        close = plain(ClosingTimeInput().clean(close))
        try:
            times = with_close(old, close)
        except RuleError as error:
            raise ValidationError(str(error)) from None
        if not times:
            raise Refusal(
                _("%(code)s closes at %(time)s already.") % {"code": holder.code, "time": old.close}
            )
        times = _from_the_hours_in_force(now.before, holder, close) or times
        moved = validated(HOURS, times, now.after, naming(holder.row, [holder.scope]))
        rows, placed = _placed(now, holder, moved)
        products = _closing_with_it(now.after, holder, hours_in(moved).close)
        notes = list(_report(now.after, holder, moved, placed, products))
        return Saved({}, notes, replaced=replace_records(user, amendment, rows | products))


def _from_the_hours_in_force(before: Snapshot, holder: Holder, close: str) -> Values | None:
    """A second move corrects the first. Otherwise post-trading that was pushed along would stay late."""
    index = HoursIndex(before)
    if not (key := row_of(before, index, holder.scope)):
        return None
    row, in_force = index.rows[key], hours_in(index.rows[key])
    with suppress(RuleError):
        first = with_close(in_force, hours_in(holder.row).close)
        if first and hours_in(row | first) == hours_in(holder.row):
            return {name: row[name] for name in first} | with_close(in_force, close)
    return None


def _placed(now: Comparison, holder: Holder, moved: Values) -> tuple[dict[Target, Values | None], str]:
    """The rows to change, and a sentence about it. The holder joins any row that reads the same."""
    rows: dict[Target, Values | None] = {}
    others = [each for each in scopes_in(holder.row) if each != holder.scope]
    if holder.scope in scopes_in(holder.row):
        rows[HOURS, holder.key] = naming(holder.row, others) if others else None
    left = now.after.overlaid(rows)
    index = HoursIndex(left)
    equal = [key for key in sorted(index.rows) if naming(index.rows[key], [holder.scope]) == moved]
    in_force = HoursIndex(now.before).naming.get(holder.scope, "")
    joined = _("%(code)s now shares a row with %(others)s, whose hours are the same.")
    if in_force and in_force not in index.rows:  # the row of its own that it has in force
        equal = [] if now.before.get(HOURS, in_force) == moved else equal
    if in_force not in equal and row_of(left, index, holder.scope) in equal:
        return rows, _("%(code)s needs no row of its own any more.") % {"code": holder.code}
    for key in sorted(equal, key=lambda key: key != in_force):
        if (row := index.rows[key])[GROUPS] or row[PRODUCTS]:
            together = naming(row, [*scopes_in(row), holder.scope])
            if holder.is_alone and holder.key == in_force and not now.before.get(HOURS, key):
                rows |= {(HOURS, key): None, (HOURS, in_force): together}  # the row in force lives on
            else:
                rows[HOURS, key] = together
            return rows, joined % {"code": holder.code, "others": latest_title(HOURS, row)}
    if holder.is_alone:
        return {(HOURS, holder.key): moved}, ""
    key = in_force if in_force and in_force not in index.rows else HOURS.key_for(moved)
    split = _("%(code)s now has a row of its own. The others keep their hours.") % {"code": holder.code}
    return rows | {(HOURS, key): moved}, split


def _products_of(snapshot: Snapshot, holder: Holder) -> dict[str, Values]:
    family, field, code = holder.scope
    if field == PRODUCTS:
        return {f"{family}:{code}": holder.record}
    return snapshot.where(PRODUCT, "group", [code])


def _closing_with_it(snapshot: Snapshot, holder: Holder, close: str) -> dict[Target, Values | None]:
    """Products whose own close on the last day is the ordinary one. It would overrule the row's."""
    index, was = HoursIndex(snapshot), hours_in(holder.row).close
    moved: dict[Target, Values | None] = {}
    for key, product in _products_of(snapshot, holder).items():
        if product["last_day_close"] == was and index.key_of(product) == holder.key:
            moved[PRODUCT, key] = product | {"last_day_close": close}
    return moved


def _report(
    snapshot: Snapshot, holder: Holder, moved: Values, placed: str, products: dict[Target, Values | None]
) -> Iterator[str]:
    old, new = hours_in(holder.row), hours_in(moved)
    yield _("%(code)s closes at %(new)s instead of %(old)s.") % {
        "code": holder.code,
        "old": old.close,
        "new": new.close,
    }
    if new.minute_of(new.close) > new.minute_of("24:00"):
        yield _("That is on the next day.")
    for name, attribute in HOURS.attributes.items():
        if name not in ("continuous", GROUPS, PRODUCTS) and holder.row[name] != moved[name]:
            words = {"field": attribute.label, "old": holder.row[name], "new": moved[name]}
            yield _("Moved with it – %(field)s %(old)s → %(new)s.") % words
    if products:
        codes = " ".join(key.partition(":")[2] for _kind, key in products)
        yield _("The close on the last day moved with it for %(codes)s.") % {"codes": codes}
    if old.otc.endswith(old.close):
        yield _("OTC trading still ends at %(time)s.") % {"time": old.close}
    if placed:
        yield placed
    index = HoursIndex(snapshot)
    apart = [each for each in _products_of(snapshot, holder).values() if index.key_of(each) != holder.key]
    if apart:
        codes = " ".join(sorted(each["product_id"] for each in apart))
        yield _("Not moved, because of their own hours: %(codes)s.") % {"codes": codes}
