"""Following the sentences of a text from one wording to the next."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from amendments.redline.items import Item, read_items
from amendments.redline.styled import Styled
from amendments.redline.writing import write_runs

# Not after "3." or "z.", which end an ordinal or an abbreviation far more often than a sentence.
_END = re.compile(r"(?<=[.!?])(?<!\s\w\.)(?<!\s\d\d\.)\s+(?=[A-ZÄÖÜ“„\"*])")


class Sentence(NamedTuple):
    label: str  # of its paragraph, if it opens one. Renumbering does not make a new sentence.
    words: str

    def __str__(self) -> str:
        return f"{self.label} {self.words}".strip()


def sentences(text: str) -> list[Sentence]:
    """Each is rule text of its own: a style that reaches over two is closed in one and opened in the next."""
    found = []
    for line in filter(None, map(str.strip, text.split("\n"))):
        (item,) = read_items(line) or (None,)
        if isinstance(item, Item):
            first, *others = _split(item.text)
            found.append(Sentence(line.removesuffix(item.text).strip(), first))
            found += [Sentence("", words) for words in others]
        elif item:
            found.append(Sentence("", line))
    return found


def _split(source: str) -> list[str]:
    styled = Styled.read(source)
    parts, start = [], 0
    for gap in _END.finditer(styled.text):
        parts.append(write_runs(styled.runs("equal", start, gap.start())))
        start = gap.end()
    return [*parts, write_runs(styled.runs("equal", start))] if parts else [source]


def paired(old: list[Sentence], new: list[Sentence]) -> Iterator[tuple[int | None, int | None]]:
    """The places of each sentence before and after; None where it was added or deleted."""
    matcher = SequenceMatcher(None, [each.words for each in old], [each.words for each in new], False)
    for _op, start, end, new_start, new_end in matcher.get_opcodes():
        before, after = range(start, end), range(new_start, new_end)
        if len(before) == len(after):
            yield from zip(before, after, strict=True)
        else:
            yield from ((place, None) for place in before)
            yield from ((None, place) for place in after)
