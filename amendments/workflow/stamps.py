"""Names for one state of something that an approver reads. A tick holds for as long as its stamp does."""

from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.sections import operation_of, reworded_in
from amendments.seals import digest_of
from amendments.timeline.standing import Comparison, Difference
from products.snapshot import Target


def stamp_of(*content: object) -> str:
    return digest_of(content)[:20]


def own_reason(change: Difference | None) -> str:
    return change.change.reason if change and change.change else ""


def change_stamp(change: Difference) -> str:
    """Each save makes a new row, whose ID lapses the tick. The values do so when the rulebook moves."""
    row = change.change and change.change.pk
    return stamp_of(row, change.kind.name, change.key, change.old, change.new, own_reason(change))


def change_stamps(comparison: Comparison) -> dict[Target, str]:
    """Of the changes that the redline prints in some language."""
    stamps = {}
    for each in comparison.differences:
        if each.old == each.new:
            continue
        if each.kind is not PROVISION or operation_of(each) != "equal" or reworded_in(each):
            stamps[each.kind, each.key] = change_stamp(each)
    return stamps
