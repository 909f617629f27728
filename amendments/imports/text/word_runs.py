"""Small operations on the runs of a paragraph."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from amendments.redline import Run
from amendments.redline.inline import FORMULA


def trimmed(runs: Sequence[Run]) -> list[Run]:
    """Without white space at either end."""
    found = list(runs)
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        while found and not strip(found[end].text):
            del found[end]
        if found and not found[end].formula:
            found[end] = replace(found[end], text=strip(found[end].text))
    return found


def joined(paragraphs: Iterable[Sequence[Run]]) -> tuple[Run, ...]:
    """The runs of one or more paragraphs, as rule text holds them."""
    found: list[Run] = []
    for runs in paragraphs:
        found += [replace(run, text=re.sub("[\t\f]", " ", run.text)) for run in runs]
        found.append(Run("equal", "\n"))
    return tuple(trimmed(found))


def words_in(runs: Iterable[Run]) -> str:
    return "".join(f"[^{run.text}]" if run.note else run.text for run in runs)


def letters_in(runs: Iterable[Run]) -> str:
    """As `Line.words` has them."""
    return " ".join("".join(FORMULA if run.formula else run.text for run in runs).split())


def after(runs: Sequence[Run], size: int) -> list[Run]:
    """What follows the first `size` characters of `words_in(runs)`."""
    found = []
    for run in runs:
        length = len(words_in([run]))
        if size < length:
            found.append(replace(run, text=run.text[max(size, 0) :]))
        size -= length
    return found
