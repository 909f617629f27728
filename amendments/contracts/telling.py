"""Dates set by hand, as a circular's summary tells them: with the old and the new day."""

from datetime import date

from django.utils.formats import date_format

from amendments.drafting.dating_exceptions import holder_of
from amendments.timeline.standing import Comparison, Difference
from products.attributes import Values
from products.contracts.by_hand import DAYS, ContractByHand
from products.contracts.dating import Datings
from products.declarations import CONTRACT_DATES
from products.snapshot import Snapshot


def new_dates(comparison: Comparison, change: Difference) -> str:
    """As in "FGBL Jun 2009 – Last trading day: 8 June 2009 → 5 June 2009." Empty if no day is set anew."""
    old, new = (_days(side, change) for side in (comparison.before, comparison.after))
    moves = []
    for name in DAYS:
        if name in change.fields and old[name] != new[name]:
            was, now = (date_format(day) if day else "–" for day in (old[name], new[name]))
            label = CONTRACT_DATES.attributes[name].label
            moves.append(f"{label}: {was} → {now}" if old[name] else f"{label}: {now}")
    return f"{change.title} – {'; '.join(moves)}." if moves else ""


def is_delisted(comparison: Comparison, exception: Difference) -> bool:
    """Whether the product or group that it is for ends with the same amendment."""
    holder = holder_of(exception.values)
    return bool(comparison.before.get(*holder)) and not comparison.after.get(*holder)


def _days(snapshot: Snapshot, change: Difference) -> dict[str, date | None]:
    """Each as it is set by hand, else as the rules give it."""
    contract = ContractByHand.named_in(change.values, Datings(snapshot))
    usual = contract and contract.by_the_rules()
    by_hand: Values = snapshot.get(CONTRACT_DATES, change.key) or dict.fromkeys(DAYS)
    days = {}
    for name in DAYS:
        days[name] = date.fromisoformat(by_hand[name]) if by_hand[name] else getattr(usual, name, None)
    return days
