"""Laying one change over a record that may have moved on since the change was drafted."""

from dataclasses import dataclass

from amendments.redline import formats, merge
from products.attributes import Values
from products.kinds import Kind
from products.own.names import is_own

WHOLE = "*"  # the conflict is over whether the record exists, not over one field


@dataclass(frozen=True)
class Merged:
    values: Values | None  # where fields conflict, the change's own value stands
    conflicts: tuple[str, ...] = ()


def apply_change(kind: Kind, base: Values | None, new: Values | None, current: Values | None) -> Merged:
    if base == current:
        return Merged(new and kind.complete(new))
    if base is None or current is None:
        return Merged(new and kind.complete(new), (WHOLE,))
    if new is None:
        return Merged(None)
    merge_text = merge if new.get("markup") == formats.CURRENT else formats.merge_upgraded
    base, new, merged = kind.complete(base), kind.complete(new), kind.complete(current)
    conflicts = []
    emptied = {name: "" for name in base if is_own(name) and name not in new}
    for name, ours in (new | emptied).items():
        was, theirs = base.get(name, ""), merged.get(name, "")
        if ours in (was, theirs):
            continue
        merged[name] = ours
        if theirs == was:
            continue
        attribute = None if is_own(name) else kind.stored_attribute(name)
        if attribute and attribute.is_set:
            kept_by_both = set(ours) & set(theirs)
            added_by_either = (set(ours) | set(theirs)) - set(was)
            merged[name] = sorted(kept_by_both | added_by_either)
            if ours and theirs and not merged[name] and name in kind.unique:
                conflicts.append(name)  # hours or a holiday that name nobody would hold for everybody
        elif attribute and attribute.is_prose and (text := merge_text(was, ours, theirs)) is not None:
            merged[name] = text
        else:
            conflicts.append(name)
    return Merged(kind.tidied(merged), tuple(conflicts))
