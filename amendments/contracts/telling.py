"""Contracts' new dates, as a circular's summary tells them: with the old and the new day."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from amendments.contracts.impact import affected_products, impact_of
from amendments.drafting.attached import attached_to, members_of, only_for
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.contract_fields import contract_name
from products.contracts.by_hand import DAYS, ContractByHand
from products.contracts.dating import Datings
from products.declarations import CALENDAR, CONTRACT_DATES, FAMILY, GROUP, HOLIDAY, LATER_RULE, PRODUCT
from products.forms.date_rules import RULE_FIELDS
from products.snapshot import Snapshot, Target

_MOVING = {*RULE_FIELDS, "days_before", "calendars", "group"}  # fields that can move a contract's days
_DAY_NAMES = {
    "last_trading_day": gettext_lazy("The last trading day"),
    "final_settlement_day": gettext_lazy("The final settlement day"),
    "first_notice_day": gettext_lazy("The first notice day"),
}
_TOLD = {"redated": "last_trading_day", "notice": "first_notice_day"}  # by which a position must be closed


def new_dates(comparison: Comparison, change: Difference) -> str:
    """A sentence for each day that is set anew. Empty if there is none."""
    old, new = (_days(side, change) for side in (comparison.before, comparison.after))
    contract = f"{change.values['product_id']} ({contract_name(change.values['contract'])})"
    moves = []
    for name in DAYS:
        if name in change.fields and old[name] != new[name]:
            was, now = (date_format(day) if day else "" for day in (old[name], new[name]))
            moves.append(day_moves(name, contract, was, now))
    return " ".join(moves)


def day_moves(field: str, contract: str, old: str, new: str) -> str:
    """As in "The last trading day of FGBL (Jun 2009) moves from 8 June 2009 to 5 June 2009"."""
    words = {"day": _DAY_NAMES[field], "contract": contract, "old": old, "new": new}
    if not old:
        return _("%(day)s of %(contract)s is %(new)s.") % words
    if not new:
        return _("%(day)s of %(contract)s, previously %(old)s, is no longer set.") % words
    return _("%(day)s of %(contract)s moves from %(old)s to %(new)s.") % words


def moved_contracts(comparison: Comparison) -> dict[tuple[date, date, str, str], list[str]]:
    """The products whose listed contract a rule or holiday moves, by old day, new day, contract and field.

    The nearest come first. Days that the amendment sets by hand are left to `new_dates`.
    """
    if not any(map(_may_move_contracts, comparison.differences)):
        return {}
    by_hand, moved = comparison.of(CONTRACT_DATES), defaultdict(list)
    for key, effects in impact_of(comparison, affected_products(comparison)).items():
        for change, contract, old, new in effects:
            told, name = by_hand.get(f"{key}:{contract}"), _TOLD.get(change)
            if name and old and new and not (told and name in told.fields):
                days = date.fromisoformat(old), date.fromisoformat(new)
                moved[*days, contract, name].append(key.partition(":")[2])
    return dict(sorted(moved.items()))


def _may_move_contracts(change: Difference) -> bool:
    if change.kind in (FAMILY, GROUP, PRODUCT):
        return bool(change.old and change.new) and not _MOVING.isdisjoint(change.fields)
    return change.kind in (HOLIDAY, CALENDAR, LATER_RULE)


def new_rules(comparison: Comparison, change: Difference) -> list[str]:
    """A sentence for each rule that it gives anew."""
    sentences = []
    for name in RULE_FIELDS:
        if change.new and change.new[name] and name in change.fields:
            rule = comparison.after.show(LATER_RULE, change.new, name)
            label = _("“%(text)s”") % {"text": LATER_RULE.attributes[name].label}
            words = {"field": label, "whom": change.title, "new": rule}
            sentences.append(_("%(field)s follows a new rule for %(whom)s: %(new)s") % words)
    return sentences


def apart_from_delistings(comparison: Comparison, changes: list[Difference]) -> list[Difference]:
    """Less what only follows from the end of a product or group, which is no news of its own."""

    def ended(targets: Iterable[Target]) -> set[Target]:
        return {each for each in targets if comparison.before.get(*each) and not comparison.after.get(*each)}

    left = []
    for change in changes:
        if not change.new and ended(attached_to(change.kind, change.values).values()):
            continue
        if change.old and (gone := ended(members := members_of(change.kind, change.old))):
            change = replace(change, old=only_for(change.kind, change.old, members - gone))
        if change.old != change.new:
            left.append(change)
    return left


def _days(snapshot: Snapshot, change: Difference) -> dict[str, date | None]:
    """Each as it is set by hand, else as the rules give it."""
    contract = ContractByHand.named_in(change.values, Datings(snapshot))
    usual = contract and contract.by_the_rules()
    by_hand: Values = snapshot.get(CONTRACT_DATES, change.key) or dict.fromkeys(DAYS)
    days = {}
    for name in DAYS:
        days[name] = date.fromisoformat(by_hand[name]) if by_hand[name] else getattr(usual, name, None)
    return days
