"""Merging two people's edits to one text of a draft."""

from amendments.redline import merge
from amendments.redline.items import Item, read_items
from amendments.redline.labels import Count
from amendments.rulebook.item_tree import tree_of
from amendments.rulebook.lines import lines_of


def merged_text(base: str, ours: str, theirs: str) -> str | None:
    """As `merge`. Where both have added or removed items of an evenly counted list, it is counted anew."""
    if (text := merge(base, ours, theirs)) is not None:
        return text
    sides = (base, ours, theirs)
    uncounted = [_relabelled(each, counts_on=False) for each in sides]
    if tuple(_relabelled(each, counts_on=True) for each in uncounted) != sides:
        return None
    text = merge(*uncounted)
    return text and _relabelled(text, counts_on=True)


def _relabelled(text: str, *, counts_on: bool) -> str:
    """With every item as the first of its list, or with each list counted from 1."""
    lines = lines_of(tree_of(text))
    counted: dict[tuple[int | None, str], int] = {}
    for item in read_items(text):
        if isinstance(item, Item) and item.count and not item.count.is_bullet:
            series = item.parent, item.count.style
            counted[series] = counted.get(series, 0) + 1
            lines[item.line].relabel(Count(item.count.style, counted[series] if counts_on else 1))
    return "\n".join(line.text for line in lines)
