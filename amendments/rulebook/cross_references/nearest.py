"""Which item the first label of a path names, where a text has several of that name."""

from amendments.rulebook.cross_references.grammar.model import Label
from amendments.rulebook.item_tree import ItemTree, Node, only

ABOVE = ("above", "oben")


def first_step(tree: ItemTree, label: Label, near: int | None, direction: Label | None) -> Node | None:
    """From outside the text, the outermost item of that name. From the line `near`, the nearest."""
    found = tree.named(label.text)
    if label.word == "paragraph" and label.text[0].isdigit():
        found = [node for node in found if node.parent is None or node.count.style == "(1)"]
    if label.bracketed or label.word == "paragraph":
        found = [node for node in found if node.label.startswith("(")] or found
    elif label.word and label.text[0].isdigit():
        found = [node for node in found if not node.label.startswith("(")] or found
    if len(found) < 2:
        return only(found)
    if near is None:
        return only(node for node in found if node.parent is None)
    is_above = direction is not None and direction.text in ABOVE
    if direction:
        found = [node for node in found if (node.line <= near) == is_above] or found
    owner = tree.owner(near)
    for around in reversed(owner.path if owner else ()):
        if in_its_list := [node for node in found if node.series == around.series]:
            return only(in_its_list)
        if under_it := [node for node in found if node.parent is around]:
            return _in_the_nearest_list(under_it, near)
    if outermost := [node for node in found if node.parent is None]:
        return _in_the_nearest_list(outermost, near)
    return found[-1 if is_above else 0] if direction else None


def _in_the_nearest_list(nodes: list[Node], near: int) -> Node | None:
    series = max((node.series for node in nodes if node.series <= near), default=nodes[0].series)
    return only(node for node in nodes if node.series == series)
