"""The lines of one text, followed back through its saves."""

from bisect import bisect_right
from typing import NamedTuple

from rapidfuzz.distance import Indel, Postfix, Prefix

from amendments.redline.items import split_depth
from amendments.redline.labels import split_item
from amendments.rulebook.cross_references.grammar.words import Vocabulary
from amendments.rulebook.cross_references.pairing import (
    ALIKE,
    FEW_WORDS,
    Pairs,
    Wording,
    pair_lines,
    same_wording,
    wordings,
)
from amendments.rulebook.item_tree import ItemTree, tree_of

_SHORT = 12  # characters: a line that was only just begun


class Save(NamedTuple):
    step: int  # of the course
    text: str
    known: Pairs | None = None  # from the lines of the save before, if whoever saved knew them


def common_ends(old: str, new: str) -> tuple[int, int]:
    """How many characters two texts have in common at their start, and of the rest at their end."""
    start = Prefix.similarity(old, new)
    return start, Postfix.similarity(old[start:], new[start:])


def is_typing(old: str, new: str) -> bool:
    """Whether at most one line differs, keeping its label and most of its words. Most autosaves do."""
    was, now = old.split("\n"), new.split("\n")
    if len(was) != len(now):
        return False
    changed = [pair for pair in zip(was, now, strict=True) if pair[0] != pair[1]]
    if len(changed) != 1:
        return not changed
    before, after = changed[0]
    is_mostly_kept = len(before) < _SHORT or 2 * sum(common_ends(before, after)) >= len(before)
    return is_mostly_kept and _opening(before) == _opening(after)


def _opening(line: str) -> tuple[object, ...]:
    """All that decides a line's place in the text."""
    depth, rest = split_depth(line.strip())
    label, words = split_item(rest)
    is_caption = words.lstrip("*{_").lower().startswith("tab")
    return depth, label, not line.strip(), words[:1] in ("|", "[") and words[:1], is_caption and words[:24]


class Lineage:
    def __init__(self, saves: list[Save], words: Vocabulary) -> None:
        self.saves, self._words = saves, words
        self._steps = [save.step for save in saves]
        self._latest = saves[-1].text
        self._same = {line: line for line in range(self._latest.count("\n") + 1)}
        self._back: dict[int, Pairs] = {len(saves) - 1: self._same}  # by save: line now → line then
        self._forward: dict[int, Pairs] = {}
        self._first_words: dict[int, Wording] = {}  # of the lines that were added, by their number now

    def index(self, step: int) -> int:
        return max(bisect_right(self._steps, step) - 1, 0)

    def tree(self, step: int) -> ItemTree:
        return tree_of(self.saves[self.index(step)].text)

    def to_now(self, step: int) -> Pairs:
        """Where each line of the text at that step stands now."""
        index = self.index(step)
        if index not in self._forward:
            for earlier in range(min(self._back) - 1, index - 1, -1):
                self._back[earlier] = self._one_back(earlier)
            self._forward[index] = {then: now for now, then in self._back[index].items()}
        return self._forward[index]

    def pairs(self, index: int) -> Pairs | None:
        """From that save's lines to those of the next. None if each stays where it is."""
        old, new = self.saves[index], self.saves[index + 1]
        if new.known is not None:
            return new.known
        return None if is_typing(old.text, new.text) else pair_lines(old.text, new.text, self._words)

    def rearranging_steps(self) -> list[int]:
        """The steps before which the text stood otherwise than by mere typing."""
        return [self._steps[index] for index in range(len(self.saves) - 1) if self.pairs(index) is not None]

    def has_moved(self, step: int) -> bool:
        """Whether a reference into the text may mean something else now than at that step."""
        then, now, pairs = self.tree(step), tree_of(self._latest), self.to_now(step)
        if then.shape != now.shape:
            return True
        return list(map(pairs.get, _citable(then))) != _citable(now)

    def _one_back(self, index: int) -> Pairs:
        later, pairs = self._back[index + 1], self.pairs(index)
        if pairs is None:
            return later
        if self.saves[index].text == self._latest and self.saves[index + 1].known is None:
            return self._same
        before = {new: old for old, new in pairs.items()}
        back = {now: before[line] for now, line in later.items() if line in before}
        if self.saves[index + 1].known is None or len(later) < len(self._same):
            self._recognise(index, later, pairs, back)
        return back

    def _recognise(self, index: int, later: Pairs, pairs: Pairs, back: dict[int, int]) -> None:
        """Words that were cut in one save and pasted in another are the same paragraph."""
        then = wordings(tree_of(self.saves[index].text), self._words)
        following = wordings(tree_of(self.saves[index + 1].text), self._words)
        now = wordings(tree_of(self._latest), self._words)
        added = {line for line in later if line not in back and later[line] in following}
        self._first_words |= {line: following[later[line]] for line in added}
        holders = {old: line for line, old in back.items()}
        for words in (now | self._first_words, now):
            for line, old in same_wording(words, then, words).items():
                if len(words[line]) <= FEW_WORDS or (line in added and old not in pairs):
                    continue  # too little to go by, or the pairing had its doubts
                if line in back and self.saves[index + 1].known is not None:
                    continue
                if Indel.normalized_similarity(words[line], then.get(back.get(line, -1), ())) < ALIKE:
                    if holders.get(old, line) != line:
                        if Indel.normalized_similarity(now.get(holders[old], ()), then[old]) >= ALIKE:
                            continue  # a copy was made, and the original is still there
                        back.pop(holders[old], None)
                    holders.pop(back.get(line, -1), None)
                    back[line], holders[old] = old, line


def _citable(tree: ItemTree) -> list[int]:
    return [*tree.nodes, *tree.captions, *tree.tables]
