"""What keeps a translation from being lost when its language follows another's numbering."""

from typing import NamedTuple

from rapidfuzz import fuzz

from amendments.rulebook.cross_references.lineage import Lineage
from amendments.rulebook.cross_references.pairing import Pairs, holds, words_by_line
from amendments.rulebook.item_tree import ItemTree, Node, tree_of
from amendments.rulebook.lines import MARK

_SAME = 95  # per cent of likeness, which allows for a reference that has followed


class Translation(NamedTuple):
    tree: ItemTree
    node: Node


def lives_on(then: ItemTree, now: ItemTree, pairs: Pairs, own: ItemTree) -> bool:
    """Whether an item that is gone from the lead has left words behind, as by being joined to another.

    `own` has the same items as `then`. One of ours that is only a copy of the lead's has nothing to lose.
    """
    before, after, ours = map(_words, (then, now, own))
    gone = []
    for node, twin in zip(then.nodes.values(), own.nodes.values(), strict=True):
        if node.line not in pairs and before[node.line] != ours[twin.line]:
            gone.append(node)
    if any(before[line] and line not in then.nodes and then.owner(line) in gone for line in pairs):
        return True
    source = {new: before[old] for old, new in pairs.items()}
    for node in gone:
        for new, line in enumerate(after):
            if holds(line, before[node.line]) and not holds(source.get(new, ""), before[node.line]):
                return True
    return False


def earlier_translation(own: Lineage, lead: Lineage, node: Node) -> Translation | None:
    """Our item for one that the lead had before and has again, as after an undo or a cut and paste."""
    words = words_by_line(lead.saves[-1].text)[node.line]
    present = own.saves[-1].text
    for save in reversed(own.saves[:-1]):
        ours, theirs = tree_of(save.text), lead.tree(save.step)
        if not words or ours.addresses != theirs.addresses:
            continue
        their_words, our_words = _words(theirs), _words(ours)
        for one, twin in zip(theirs.nodes.values(), ours.nodes.values(), strict=True):
            is_translation = their_words[one.line] != our_words[twin.line]
            if (
                is_translation
                and fuzz.ratio(their_words[one.line], words) >= _SAME
                and _has_left(ours, twin, present)
            ):
                return Translation(ours, twin)
    return None


def _has_left(tree: ItemTree, node: Node, text: str) -> bool:
    """Neither its words nor the labels of its footnotes are in the text."""
    lines = [line for number, line in enumerate(tree.lines) if tree.owner(number) is node]
    words = _words(tree)[node.line]
    is_there = any(fuzz.ratio(words, line) >= _SAME for line in words_by_line(text))
    return not is_there and not any(mark in text for line in lines for mark in MARK.findall(line))


def _words(tree: ItemTree) -> list[str]:
    return words_by_line("\n".join(tree.lines))
