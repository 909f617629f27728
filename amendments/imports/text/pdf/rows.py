"""Words that stand side by side, as rows of print."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from amendments.imports.text.lines import Box, Line
from amendments.imports.text.pdf.pages import Word, words_of
from amendments.redline.blocks import Script

_SPACE = 0.2  # of the type's size: a wider gap parts two words
_LETTER = re.compile(r"[^\W\d_]")


@dataclass(eq=False)
class Row:
    words: list[Word]  # from left to right
    page: int
    start: float = 0  # where the text of its column may begin and end
    end: float = 0
    column: int = 0  # counts the stretches of its page that are read from top to bottom

    def __post_init__(self) -> None:
        self.size, self.baseline = measure(self.words)
        self.left, self.right = self.words[0].left, self.words[-1].right

    @cached_property
    def text(self) -> str:
        return words_of(self.words)

    @cached_property
    def tokens(self) -> list[list[Word]]:
        """Its words as a reader counts them, each of which may be in several types."""
        tokens: list[list[Word]] = []
        for word in self.words:
            if word.after_space or not tokens:
                tokens.append([])
            tokens[-1].append(word)
        return tokens

    @cached_property
    def weights(self) -> set[bool]:
        """Whether its letters are bold: one answer, both, or none."""
        return {word.bold for word in self.words if _LETTER.search(word.text)}

    @property
    def box(self) -> Box:
        return Box(self.left, self.baseline - self.size * 0.9, self.right, self.baseline + self.size * 0.25)

    @property
    def indent(self) -> float:
        return self.left - self.start

    @property
    def is_centred(self) -> bool:
        before, after = self.left - self.start, self.end - self.right
        return before > self.size and abs(before - after) < 1.5 * self.size

    def gap_before(self, token: int) -> float:
        return self.tokens[token][0].left - self.tokens[token - 1][-1].right

    def as_left_out(self) -> Line:
        return Line(0, self.text, words=self.text, page=self.page, box=self.box, size=self.size)


def measure(words: list[Word]) -> tuple[float, float]:
    """The size and baseline of the main type: the largest, unless that is only a sign or an initial."""
    first = words[0]
    if all(word.size == first.size and word.baseline == first.baseline for word in words):
        return first.size, first.baseline
    letters: Counter[tuple[float, float]] = Counter()
    for word in words:
        letters[word.size, round(word.baseline, 1)] += len(word.text)
    enough = letters.total() / 5
    common = [kind for kind, count in letters.items() if count >= enough] or list(letters)
    return max(common, key=lambda kind: (kind[0], letters[kind]))


def body_size(words: Iterable[Word]) -> float:
    letters: Counter[float] = Counter()
    for word in words:
        letters[word.size] += len(word.text)
    # Footnotes or tables may have more letters than the text.
    most = max(letters.values(), default=0)
    return max((size for size, count in letters.items() if count >= most / 2), default=10)


def scripts_of(words: list[Word]) -> list[Script]:
    """For each word of a row, whether it is raised or lowered."""
    size, baseline = measure(words)
    scripts: list[Script] = []
    for index, word in enumerate(words):
        rise = (baseline - word.baseline) / size
        is_small = word.size < 0.92 * size
        if abs(rise) < 0.07 or not (is_small or (not word.after_space and abs(rise) > 0.2)):
            scripts.append("")
        elif index == 0 and (rise < 0.2 or not any(map(_is_mark, word.text))):
            scripts.append("")  # a bullet or number in a type of its own
        else:
            scripts.append("sub" if rise < 0 else "super" if rise > 0.15 else "")
    return scripts


def _is_mark(character: str) -> bool:
    return character.isalnum() or character in "*†‡§#"


def rows_of(words: list[Word], page: int) -> list[Row]:
    """From top to bottom, across the whole width of these words."""
    levels: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.baseline):
        if not levels or word.baseline - levels[-1][0].baseline > 0.2 * word.size:
            levels.append([])
        levels[-1].append(word)
    joined: list[list[Word]] = []
    for index, level in enumerate(levels):
        below = levels[index + 1] if index + 1 < len(levels) else None
        up = _offset(joined[-1], level) if joined else None
        down = _offset(level, below) if below and up is not None else None
        if up is not None and (down is None or up <= down or measure(level)[0] >= measure(joined[-1])[0]):
            joined[-1] += level
        else:
            joined.append(level)
    drawn = {id(word): index for index, word in enumerate(words)}
    return [Row(_in_order(level, drawn), page) for level in joined]


def _offset(upper: list[Word], lower: list[Word]) -> float | None:
    """How far apart they are, if near enough to be one row with raised or lowered parts."""
    if lower[0].baseline - upper[-1].baseline > 0.7 * max(lower[0].size, upper[0].size, upper[-1].size):
        return None
    (high_size, high), (low_size, low) = measure(upper), measure(lower)
    most = 0.62 if high_size < 0.92 * low_size else 0.45
    return (
        low - high
        if low - high < most * min(max(high_size, low_size), 2 * min(high_size, low_size))
        else None
    )


def _in_order(words: list[Word], drawn: dict[int, int]) -> list[Word]:
    """Also settles where the spaces are, since the file may have drawn neighbours far apart in time."""
    words.sort(key=lambda word: (round(word.left, 1), drawn[id(word)]))
    for index in range(1, len(words)):
        earlier, later = words[index - 1], words[index]
        gap = (later.left - earlier.right) / max(earlier.size, later.size)
        if "formula" in (earlier.role, later.role):
            continue  # only its ink is known
        if gap > _SPACE:
            later.after_space = True
        elif abs(gap) < 0.05 and drawn[id(later)] != drawn[id(earlier)] + 1:
            later.after_space = False
        elif abs(gap) < 0.05 and abs(later.baseline - earlier.baseline) > 1:
            later.after_space = False  # a raised figure, which a row of the next column had drawn to itself
    return words
