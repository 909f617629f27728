"""A text whose items are being inserted, deleted, moved and counted anew. It knows which line went where."""

from itertools import count
from string import ascii_lowercase
from typing import Self

from django.utils.translation import gettext as _

from amendments.redline.items import DEEPEST, Item, read_items
from amendments.redline.labels import Count, name_of
from amendments.rulebook.cross_references.pairing import Pairs
from amendments.rulebook.item_tree import ItemTree, Node, only, tree_of
from amendments.rulebook.lines import MARK, Line, lines_of, written

_STYLES = ("(1)", "(a)", "(i)", "(A)", "1.", "a)", "(I)", "A.", "1)", "a.")


class Relisting:
    """One operation, then `result`. Each raises a ValueError with a message for the user."""

    _lines: list[Line]

    def __init__(self, body: str) -> None:
        self._read(body)
        self._added = 0  # lines put before the old ones

    def result(self) -> tuple[str, Pairs]:
        text, pairs = written(self._lines)
        return text, {was - self._added: now for was, now in pairs.items() if was >= self._added}

    def insert(self, after: str | None, words: str, *, shift: bool) -> Self:
        if is_unnumbered(self._tree) and (after == "1" or (after is None and not self._tree.nodes)):
            self._number_the_whole()
        previous, series, parent = self._place(after)
        if not shift and previous is None and series and series[0].count.value == 1:
            raise ValueError(_("A letter can only follow a number. Give the others higher numbers instead."))
        label, level, before = self._room(previous, series, parent, shift=shift)
        first, *further = words.split("\n")
        block = [Line(None, f"{label.label} {first}", level, label), *(Line(None, text) for text in further)]
        for item in read_items("\n".join(line.text for line in block))[1:]:
            if isinstance(item, Item) and item.footnote:
                block[item.line].is_note = True
            elif isinstance(item, Item) and not (item.label or item.parent or item.depth_given):
                block[item.line].level = level  # it continues the new item, however deep that is
        self._put(block, before)
        return self

    def delete(self, address: str, *, shift: bool) -> Self:
        node = self._node(address)
        gone = self._take_out(node, shift=shift)
        kept = {mark for line in self._lines if not line.is_note for mark in MARK.findall(line.text)}
        marks = {mark for line in gone for mark in MARK.findall(line.text)} - kept
        self._lines = [line for line in self._lines if line.note not in marks]
        return self

    def move(self, address: str, after: str | None) -> Self:
        node = self._node(address)
        previous, series, parent = self._place(after)
        if previous is node:
            raise ValueError(_("A paragraph cannot be moved behind itself."))
        if parent and node in parent.path:
            raise ValueError(_("A paragraph cannot be moved to within itself."))
        if node in series:
            order = [each for each in series if each is not node]
            before = self._behind(previous) if previous else self._line(series[0])
            if before is not self._line(node):
                self._put(self._take_out(node, shift=False), before)
            order.insert(order.index(previous) + 1 if previous else 0, node)
            for each, place in zip(order, series, strict=True):
                self._line(each).relabel(place.count)
            return self
        block = self._take_out(node, shift=True)
        label, level, before = self._room(previous, series, parent, shift=True)
        block[0].relabel(label)
        for line in block:
            line.deepen(level - node.level)
        self._put(block, before)
        return self

    def renumber(self) -> Self:
        for nodes in self._tree.lists.values():
            for value, node in enumerate(nodes, 1):
                self._line(node).relabel(Count(node.count.style, value))
        return self

    def _read(self, body: str) -> None:
        self._tree = tree_of(body)
        self._original = lines_of(self._tree)
        self._lines = list(self._original)

    def _number_the_whole(self) -> None:
        body = "\n".join(self._tree.lines)
        first = self._tree.items[0]
        # A list or a table at the start must stay on a line of its own.
        if isinstance(first, Item) and not (first.line or first.label or first.depth_given):
            self._read(f"(1) {body}")
        else:
            self._read(f"(1)\n{body}")
            self._added = 1

    def _line(self, node: Node) -> Line:
        return self._original[node.line]

    def _count(self, node: Node) -> Count:
        return self._line(node).count or node.count

    def _node(self, address: str) -> Node:
        if node := only(each for each in self._tree.nodes.values() if each.address == address):
            return node
        raise ValueError(_("The text has no single paragraph (%(label)s).") % {"label": address})

    def _place(self, after: str | None) -> tuple[Node | None, list[Node], Node | None]:
        """The item before the place, the list that the place is in, and that list's parent."""
        if after and not after.endswith(":"):
            previous = self._node(after)
            return previous, self._tree.lists[previous.series], previous.parent
        parent = self._node(after[:-1]) if after else None
        first = min(self._tree.children(parent), key=lambda node: node.level, default=None)
        return None, self._tree.lists[first.series] if first else [], parent

    def _block(self, node: Node) -> list[Line]:
        lines = []
        for line in self._original[node.line :]:
            owner = self._tree.owner(line.was or 0)
            if not line.is_note and not (owner and node in owner.path):
                break
            lines += [] if line.is_note else [line]
        return lines

    def _behind(self, node: Node) -> Line | None:
        """The line that follows it and all that stands under it."""
        end = self._block(node)[-1].was or 0
        return next((line for line in self._lines if line.was is not None and line.was > end), None)

    def _put(self, block: list[Line], before: Line | None) -> None:
        place = self._lines.index(before) if before else len(self._lines)
        self._lines[place:place] = block

    def _take_out(self, node: Node, *, shift: bool) -> list[Line]:
        block, series = self._block(node), self._tree.lists[node.series]
        gone = set(block)
        self._lines = [line for line in self._lines if line not in gone]
        if shift and not node.count.suffix:
            self._shift(series[series.index(node) + 1 :], node.count.value + 1, -1)
        return block

    def _room(
        self, previous: Node | None, series: list[Node], parent: Node | None, *, shift: bool
    ) -> tuple[Count, int, Line | None]:
        """Frees a label at that place. Gives it, its depth, and the line that will follow."""
        if not series:
            level = parent.level + 1 if parent else 1
            if level > DEEPEST:
                raise ValueError(_("A list cannot be deeper than this."))
            style = self._style_under(parent, level)
            return Count(style, 1), level, self._behind(parent) if parent else None
        if previous is None:
            self._shift(series, 1, 1)
            return Count(series[0].count.style, 1), series[0].level, self._line(series[0])
        own, taken = self._count(previous), set(map(self._count, series))
        label, place = Count(own.style, own.value + 1), series.index(previous) + 1
        if not shift and label in taken:
            suffixes = ascii_lowercase if own.is_number or name_of(own.style) in "iI" else map(str, count(1))
            free = (
                own._replace(suffix=each)
                for each in suffixes
                if (len(each), each) > (len(own.suffix), own.suffix)
            )
            label = next((each for each in free if each not in taken), own._replace(suffix=f"{own.suffix}a"))
            return label, previous.level, self._behind(previous)
        while place < len(series) and series[place].count.suffix:
            place += 1  # (3) cannot stand between (2) and (2a)
        self._shift(series[place:], label.value, 1)
        return label, previous.level, self._behind(series[place - 1])

    def _style_under(self, parent: Node | None, level: int) -> str:
        """That of the text's other lists at this depth, or else one that is not in use around it."""
        around = {node.count.style for node in parent.path} if parent else set()
        usual = [node.count.style for node in self._tree.nodes.values() if node.level == level]
        return next(style for style in (*usual, *_STYLES[bool(parent) :], "i.") if style not in around)

    def _shift(self, nodes: list[Node], first: int, by: int) -> None:
        """Counts these up or down, as far as the next gap. "(2a)" stays behind its (2)."""
        expected = first
        for node in nodes:
            own = self._count(node)
            if not own.suffix:
                if own.value != expected:
                    break
                expected += 1
            if own.value >= first:
                self._line(node).relabel(own._replace(value=own.value + by))


def is_unnumbered(tree: ItemTree) -> bool:
    """It has text, and at most a list of the second depth, so that it can become a paragraph (1)."""
    return bool(tree.items) and all(node.level > 1 for node in tree.nodes.values())
