"""Which line of a text became which, where nobody says so. A line that is in doubt gets no partner."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache

from rapidfuzz import fuzz
from rapidfuzz.distance import Indel

from amendments.redline.items import Item, split_depth
from amendments.redline.labels import split_item
from amendments.redline.visible import words_of
from amendments.rulebook.cross_references.grammar.phrases import phrases
from amendments.rulebook.cross_references.grammar.words import Vocabulary
from amendments.rulebook.item_tree import ItemTree, tree_of

Pairs = Mapping[int, int]  # old line → new line
Wording = tuple[str, ...]

# Shares of words in common.
ALIKE = 0.75  # enough to know a paragraph anywhere
_REWORDED = 0.4  # enough to know it between the same neighbours
_LEAD = 0.12  # over the next best
FEW_WORDS = 3  # "Repealed" is no proof of a move
_MOST_COMPARISONS = 40_000


class _Side:
    """One of the two texts."""

    def __init__(self, body: str, words: Vocabulary) -> None:
        self.tree = tree_of(body)
        self.wordings = wordings(self.tree, words)
        self.under: dict[int | None, list[int]] = defaultdict(list)
        for line in self.wordings:
            self.under[self.parent(line)].append(line)

    def parent(self, line: int) -> int | None:
        owner = self.tree.owner(line)
        node = owner.parent if owner and owner.line == line else owner
        return node.line if node else None

    def name(self, line: int) -> str:
        return self.tree.nodes[line].name if line in self.tree.nodes else ""


def wordings(tree: ItemTree, words: Vocabulary) -> dict[int, Wording]:
    """Each line's words, without its label and its references: renumbering changes both."""
    texts = {number: line for number, line in enumerate(tree.lines) if line.strip()}
    texts |= {item.line: item.text for item in tree.items if isinstance(item, Item)}
    found = {number: _wording(text, words) for number, text in texts.items()}
    for line in [*tree.captions, *tree.tables]:  # tables often have the same header
        for row in range(line + 1, line + 4):
            if row in texts and texts[row].lstrip().startswith("|"):
                found[line] += found[row]
    return found


@lru_cache(maxsize=20_000)
def _wording(text: str, words: Vocabulary) -> Wording:
    shown = words_of(text)
    kept, position = [], 0
    for phrase in phrases(shown, words):
        kept += [shown[position : phrase[0].start], "§"]
        position = phrase[-1].end
    return tuple("".join([*kept, shown[position:]]).replace("|", " ").split())


def same_wording(
    old: Mapping[int, Wording], new: Mapping[int, Wording], among: Iterable[int]
) -> dict[int, int]:
    """For these old lines, the new line with the same words, where neither text has them twice."""
    lines: dict[Wording, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, text in enumerate((old, new)):
        for line, wording in text.items():
            lines[wording][side].append(line)
    found = {}
    for line in among:
        if old[line] and len(lines[old[line]][0]) == len(lines[old[line]][1]) == 1:
            found[line] = lines[old[line]][1][0]
    return found


@lru_cache(maxsize=4_000)
def pair_lines(old: str, new: str, words: Vocabulary) -> Pairs:
    return _Pairing(_Side(old, words), _Side(new, words)).pairs


class _Pairing:
    def __init__(self, old: _Side, new: _Side) -> None:
        self.old, self.new = old, new
        self.pairs: dict[int, int] = {}
        self._taken: set[int] = set()
        self._doubted: set[int] = set()
        self._add(same_wording(old.wordings, new.wordings, old.wordings))
        self._doubt_coincidences()
        self._pair_moved()
        self._pair_under(None, None)
        for line in old.tree.nodes:  # from the outside in
            if line in self.pairs:
                self._pair_under(line, self.pairs[line])
        self._doubt_divided()

    def _add(self, pairs: Mapping[int, int]) -> None:
        self.pairs |= pairs
        self._taken.update(pairs.values())

    def _open(self, old: Iterable[int], new: Iterable[int]) -> tuple[list[int], list[int]]:
        unpaired = [line for line in old if line not in self.pairs and line not in self._doubted]
        return unpaired, [line for line in new if line not in self._taken]

    def _likeness(self, old: int, new: int) -> float:
        return Indel.normalized_similarity(self.old.wordings[old], self.new.wordings[new])

    def _doubt_coincidences(self) -> None:
        """Fees of 5 and 6 that become 6 and 7 look like a move, although no label has changed."""
        if self.old.tree.addresses != self.new.tree.addresses:
            return
        in_place = dict(zip(self.old.tree.nodes, self.new.tree.nodes, strict=True))
        for line, same_place in in_place.items():
            if self.pairs.get(line, same_place) != same_place and same_place not in self._taken:
                is_short = len(self.old.wordings[line]) <= FEW_WORDS
                if is_short or self._likeness(line, same_place) >= ALIKE:
                    self._doubted.add(line)
                    del self.pairs[line]

    def _pair_moved(self) -> None:
        """Paragraphs that were touched up. One that is much like the line in its place has not moved."""
        old, new = self._open(self.old.wordings, self.new.wordings)
        for was, now in self._best(old, new, ALIKE).items():
            if len(self.old.wordings[was]) > FEW_WORDS and self.old.wordings[was] != self.new.wordings[now]:
                self._add({was: now})

    def _best(self, old: list[int], new: list[int], least: float) -> dict[int, int]:
        """Lines that are each other's best match, and clearly so."""
        if not old or not new or len(old) * len(new) > _MOST_COMPARISONS:
            return {}
        scores = {(was, now): self._likeness(was, now) for was in old for now in new}
        found = {}
        for was in old:
            now = max(new, key=lambda line: scores[was, line])
            rivals = [scores[was, line] for line in new if line != now]
            rivals += [scores[line, now] for line in old if line != was]
            if scores[was, now] >= max(least, max(rivals, default=0) + _LEAD):
                found[was] = now
        return found

    def _pair_under(self, old_parent: int | None, new_parent: int | None) -> None:
        old, new = self.old.under.get(old_parent, []), self.new.under.get(new_parent, [])
        unpaired, free = self._open(old, new)
        if not (unpaired and free):
            return
        if len(self.old.wordings) > len(old):  # "(a) shares" may stand once in each paragraph
            among_old = {line: self.old.wordings[line] for line in old}
            among_new = {line: self.new.wordings[line] for line in new}
            found = same_wording(among_old, among_new, unpaired)
            self._add({was: now for was, now in found.items() if now not in self._taken})
        for labelled in (True, False):
            self._pair_in_gaps(old, new, labelled)

    def _pair_in_gaps(self, old: list[int], new: list[int], labelled: bool) -> None:
        siblings = set(new)
        stayed = {
            line: self.pairs[line] for line in old if self.pairs.get(line) in siblings and self.old.name(line)
        }
        anchors = {line: line for line in stayed.values()}
        unpaired, free = self._open(old, new)
        was = _gaps(old, stayed, {line for line in unpaired if bool(self.old.name(line)) == labelled})
        now = _gaps(new, anchors, {line for line in free if bool(self.new.name(line)) == labelled})
        by_neighbour = {(side, each[side]): lines for each, lines in now.items() for side in (0, 1)}
        for (before, after), lines in was.items():
            if (before, after) in now:
                self._pair_in_gap(*self._open(lines, now[before, after]), same_place=True)
            for neighbour in ((0, before), (1, after)):
                self._pair_in_gap(*self._open(lines, by_neighbour.get(neighbour, [])), same_place=False)

    def _pair_in_gap(self, old: list[int], new: list[int], *, same_place: bool) -> None:
        """Lines between the same neighbours, or at least next to the same one."""
        if [self.old.wordings[line] for line in old] == [self.new.wordings[line] for line in new]:
            self._add(dict(zip(old, new, strict=True)))
        elif same_place and list(map(self.old.name, old)) == list(map(self.new.name, new)):
            clear = self._best(old, new, _REWORDED)
            in_place = dict(zip(old, new, strict=True))  # typed over, which is no move
            self._add(in_place if clear.items() <= in_place.items() else clear)
        elif same_place:
            self._add(self._best(old, new, _REWORDED))
            self._pair_unchanged_ends(*self._open(old, new))

    def _pair_unchanged_ends(self, old: list[int], new: list[int]) -> None:
        """Several that read the same, before something new was added or after something has gone."""
        words = {self.old.wordings[line] for line in old} & {self.new.wordings[line] for line in new}
        was = [line for line in old if self.old.wordings[line] in words]
        now = [line for line in new if self.new.wordings[line] in words]
        if [self.old.wordings[line] for line in was] == [self.new.wordings[line] for line in now]:
            self._add(dict(zip(was, now, strict=True)))

    def _doubt_divided(self) -> None:
        """A paragraph whose opening words stay behind under its label has been divided, and not moved."""
        _unpaired, free = self._open([], self.new.tree.nodes)
        left_behind = {self.new.tree.nodes[line].address: self.new.wordings[line] for line in free}
        for line, node in self.old.tree.nodes.items():
            opening = left_behind.get(node.address)
            if not opening or line not in self.pairs:
                continue
            was, now = self.old.wordings[line], self.new.wordings[self.pairs[line]]
            if was[: len(opening)] == opening != now[: len(opening)]:
                del self.pairs[line]


def _gaps(
    lines: list[int], anchors: Mapping[int, int], wanted: set[int]
) -> dict[tuple[int | None, int | None], list[int]]:
    """The wanted lines, by the anchors before and after them."""
    found: dict[tuple[int | None, int | None], list[int]] = {}
    before = None
    gap: list[int] = []
    for line in lines:
        if line in anchors:
            found[before, anchors[line]] = gap
            before, gap = anchors[line], []
        elif line in wanted:
            gap.append(line)
    found[before, None] = gap
    return found


def relabelled(old: str, new: str, pairs: Pairs) -> dict[str, str | None]:
    """Old address to new address for each item that has another now. None if it is gone."""
    before, after = tree_of(old).nodes, tree_of(new).nodes
    found: dict[str, str | None] = {}
    for line, node in before.items():
        successor = after.get(pairs.get(line, -1))
        if successor is None or successor.address != node.address:
            found[node.address] = successor.address if successor else None
    return found


def words_by_line(text: str) -> list[str]:
    """Without labels and styles."""
    return [words_of(split_item(split_depth(line.strip())[1])[1]) for line in text.split("\n")]


def holds(line: str, words: str) -> bool:
    """Whether the words stand in the line, but for a few letters."""
    return 0 < len(words) <= len(line) * 1.1 and fuzz.partial_ratio(words, line) >= 90
