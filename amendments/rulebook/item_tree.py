"""The paragraphs, items and tables of one text, as references and operations address them."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from amendments.redline.items import Cells, Item, read_items
from amendments.redline.labels import Count, name_of
from amendments.redline.tokens import NOTE_MARK
from amendments.redline.visible import visible
from amendments.rulebook.cross_references.grammar.phrases import TABLE_NUMBER

_CAPTION = re.compile(rf"(?i:table|tabelle) ({TABLE_NUMBER.pattern})")


@dataclass(frozen=True, eq=False)
class Node:
    """A paragraph or item with a label that can be cited: any but a bullet."""

    line: int
    level: int
    label: str
    count: Count
    parent: "Node | None"
    series: int  # the line of its list's first item
    restart: int  # how many lists that begin like its own stand before it under the same parent

    @property
    def name(self) -> str:
        return name_of(self.label)

    @property
    def path(self) -> tuple["Node", ...]:
        return (*self.parent.path, self) if self.parent else (self,)

    @property
    def address(self) -> str:
        """ "2", "2(a)(ii)", whatever the style of the labels. In a second list, (a) is "2(a)~2"."""
        own = f"{self.parent.address}({self.name})" if self.parent else self.name
        return f"{own}~{self.restart + 1}" if self.restart else own

    @property
    def printed(self) -> str:
        return "".join(node.label for node in self.path)


class ItemTree:
    def __init__(self, body: str) -> None:
        self.lines = body.split("\n") if body else []  # an empty text has no lines, not one empty line
        self.items = read_items(body)
        self.nodes: dict[int, Node] = {}  # by line
        self.lists: dict[int, list[Node]] = defaultdict(list)  # by their first line
        self.captions: dict[int, str] = {}  # the line of "Table 2 Fees" to "2"
        self.tables: list[int] = []
        self._children: dict[Node | None, list[Node]] = defaultdict(list)
        self._named: dict[str, list[Node]] = defaultdict(list)
        self._owners: dict[int, Node | None] = {}
        self._begun: Counter[Hashable] = Counter()
        previous: Item | Cells | None = None
        for item in self.items:
            self._read(item, previous)
            if isinstance(item, Cells) or not item.footnote:
                previous = item
        self._own_the_rest()
        # Equal for texts in which the same references point at the same places.
        self.shape: Hashable = (
            tuple((node.address, node.label) for node in self.nodes.values()),
            tuple(self.captions.values()),
            tuple(owner and owner.address for owner in map(self.owner, self.tables)),
        )

    @property
    def addresses(self) -> list[str]:
        return [node.address for node in self.nodes.values()]

    def children(self, parent: Node | None) -> list[Node]:
        return self._children.get(parent, [])

    def named(self, name: str) -> list[Node]:
        return self._named.get(name, [])

    def owner(self, line: int) -> Node | None:
        """The item that a line is or belongs to. A footnote belongs where its mark stands."""
        return self._owners.get(line)

    def between(self, first: Node, last: Node) -> list[Node]:
        """The members of a range: none if it runs backwards."""
        if first.parent is last.parent:
            return [node for node in self.children(first.parent) if first.line <= node.line <= last.line]
        members: list[Node] = []
        for node in self.nodes.values():
            is_inside = bool(members) and members[-1] in node.path
            if first.line <= node.line <= last.line and not is_inside and node not in last.path[:-1]:
                members.append(node)
        return members

    def faults(self) -> Iterator[tuple[Node, Count | None]]:
        """Each item out of sequence, with the count that is expected there, or None if it is given twice."""
        for nodes in self.lists.values():
            seen, previous = set(), nodes[0].count._replace(value=0)
            for node in nodes:
                if node.name in seen:
                    yield node, None
                elif node.count.value not in (previous.value, previous.value + 1):
                    yield node, Count(previous.style, previous.value + 1)
                seen.add(node.name)
                previous = node.count

    def _read(self, item: Item | Cells, previous: Item | Cells | None) -> None:
        owner = self._owners[item.line] = None if item.parent is None else self._owners[item.parent]
        if isinstance(item, Cells):
            self.tables.append(item.line)
            if isinstance(previous, Item) and (caption := _CAPTION.match(visible(previous.text).text)):
                self.captions[previous.line] = caption[1]
        elif item.count and not item.count.is_bullet:
            siblings = self._children[owner]
            if siblings and _goes_on(siblings[-1], item, previous):
                series, restart = siblings[-1].series, siblings[-1].restart
            else:
                beginning = owner, name_of(item.count.style)
                series, restart = item.line, self._begun[beginning] if item.count.value == 1 else 0
                self._begun[beginning] += 1
            node = Node(item.line, item.level, item.label, item.count, owner, series, restart)
            self.nodes[item.line] = self._owners[item.line] = node
            for among in (siblings, self.lists[series], self._named[node.name]):
                among.append(node)

    def _own_the_rest(self) -> None:
        """The further rows of tables, and footnotes."""
        notes = {item.label: item.line for item in self.items if isinstance(item, Item) and item.footnote}
        note_lines, owner = set(notes.values()), None
        for number, line in enumerate(self.lines):
            if number in note_lines:
                continue
            owner = self._owners.setdefault(number, owner)
            for mark in re.findall(NOTE_MARK, line):
                if mark in notes:
                    self._owners[notes.pop(mark)] = owner


def _goes_on(sibling: Node, item: Item, previous: Item | Cells | None) -> bool:
    """A list may begin again after other text, as under each of several definitions. Paragraphs may not."""
    assert item.count is not None
    if sibling.count.style != item.count.style:
        return False
    is_paragraph = sibling.parent is None and item.count.style == "(1)"
    after_text = isinstance(previous, Item) and (previous.count is None or previous.count.is_bullet)
    return is_paragraph or not (after_text and item.count.value == 1 and not item.count.suffix)


@lru_cache(maxsize=12_000)
def tree_of(body: str) -> ItemTree:
    """Shared between callers, so not to be altered."""
    return ItemTree(body)


def only(nodes: Iterable[Node]) -> Node | None:
    found = list(nodes)
    return found[0] if len(found) == 1 else None
