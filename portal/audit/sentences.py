"""Following the sentences of a text from one wording to the next."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from amendments.redline.conventions import split_label

# Not after "3." or "z.", which end an ordinal or an abbreviation far more often than a sentence.
_END = re.compile(r"(?<=[.!?])(?<!\s\w\.)(?<!\s\d\d\.)\s+(?=[A-ZÄÖÜ“„\"*])")


class Sentence(NamedTuple):
    label: str  # of its paragraph, if it opens one. Renumbering does not make a new sentence.
    words: str

    def __str__(self) -> str:
        return f"{self.label} {self.words}".strip()


def sentences(text: str) -> list[Sentence]:
    found = []
    for line in filter(None, map(str.strip, text.split("\n"))):
        label, rest = split_label(line)
        first, *others = _END.split(rest)
        found += [Sentence(label, first), *(Sentence("", words) for words in others)]
    return found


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
