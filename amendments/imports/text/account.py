"""The proof that nothing was lost: each character of the file has arrived, or is listed as left out."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from django.utils.translation import gettext as _

from amendments.imports.text.entries import Entry
from amendments.imports.text.inventory import inventory
from amendments.imports.text.lines import Line, Source
from amendments.redline import Paragraph, Run, Table, read_blocks
from amendments.redline.inline import FORMULA

_TELLING = 16  # characters; a shorter stretch may well stand in several places
_STRETCHES = (1_000, 4, 1)  # words that are looked for together, round by round


def account_for(data: bytes, entries: list[Entry], source: Source) -> None:
    """Fills in the source's `remainder`, which is also listed as left out, and its `surplus`."""
    in_file = inventory(data, source)
    arrived = list(_arrived(entries, source))
    spent, supplied = [], []
    for old, new in source.respelled:
        spent.append(Line(0, old if new else "".join(sign for sign in old if not sign.isalnum())))
        supplied.append(Line(0, new))
    has, gives = _count([*in_file, *supplied]), _count([*arrived, *spent])
    source.characters = has.total() - _count(supplied).total()
    if has - gives:
        source.remainder = _beyond(in_file, [*arrived, *spent], supplied)
        why = _("Not read: it is in the file, but arrives nowhere")
        source.left_out += [(line, why) for line in source.remainder]
    if gives - has:
        source.surplus = _beyond(arrived, [*in_file, *supplied], spent)


def _arrived(entries: list[Entry], source: Source) -> Iterator[Line]:
    for entry in entries:
        yield Line(entry.line, f"{entry.word} {entry.number} {entry.heading}", page=entry.page)
        for text in _shown(entry.body):
            yield Line(entry.line, text, page=entry.page)
    for line, _why in source.left_out:
        yield Line(line.number, line.words, page=line.page)


def _shown(text: str) -> Iterator[str]:
    """Each paragraph and row as a reader sees it."""
    for block in read_blocks(text):
        if isinstance(block, Paragraph):
            yield f"{_letters(block.label)} {_letters(block.runs)}"
        elif isinstance(block, Table):
            for row in block.rows:
                yield " ".join(map(_letters, row.cells))


def _letters(runs: Iterable[Run]) -> str:
    return "".join(FORMULA if run.formula else run.text for run in runs)


@lru_cache(10_000)
def _as_counted(character: str) -> str:
    """Nothing for what cannot be seen. A ligature is its letters, but a raised figure is no plain one."""
    if character.isspace() or unicodedata.category(character) in ("Cc", "Cf"):
        return ""
    if "\ufb00" <= character <= "\ufb06":
        return unicodedata.normalize("NFKD", character)
    return "-" if character in "\u2010\u2011" else unicodedata.normalize("NFD", character)


def _bare(text: str) -> str:
    return "".join(map(_as_counted, text))


def _count(lines: Iterable[Line]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for character, times in Counter("".join(line.text for line in lines)).items():
        for part in _as_counted(character):
            counts[part] += times
    return counts


def _beyond(lines: list[Line], others: list[Line], excused: list[Line]) -> list[Line]:
    """The words of `lines` that `others` lack. Long stretches are struck off first, so places are right."""
    words = [line.text.split() for line in lines]
    pool = "".join(_bare(line.text) for line in others)
    for size in _STRETCHES:
        pool = _strike_off(words, pool, size)
    spare = Counter(pool) - _count(excused)
    found = []
    for line, waiting in zip(lines, words, strict=True):
        lacking = []
        for word in filter(None, waiting):
            if (needed := Counter(_bare(word))) <= spare:
                spare -= needed
            else:
                lacking.append(word)
        if lacking:
            found.append(replace(line, text=" ".join(lacking), words=" ".join(lacking)))
    return found


def _strike_off(words: list[list[str]], pool: str, size: int) -> str:
    """Empties each stretch of `size` words that the pool has. Returns what is left of the pool."""
    taken, cursor = bytearray(len(pool)), 0
    last: dict[str, int] = {}  # where the search for a stretch has got to; -1 once there is none left
    for waiting in words:
        for start in range(0, len(waiting), size):
            stretch = _bare("".join(waiting[start : start + size]))
            if len(stretch) < _TELLING and (size > 1 or len(stretch) < 4):
                continue
            place = pool.find(stretch, cursor, cursor + 20 * len(stretch))
            while (place < 0 or 1 in taken[place : place + len(stretch)]) and last.get(stretch, 0) >= 0:
                place = pool.find(stretch, last.get(stretch, 0))
                last[stretch] = place + 1 if place >= 0 else -1
            if place >= 0 and 1 not in taken[place : place + len(stretch)]:
                cursor = place + len(stretch)
                taken[place:cursor] = b"\x01" * len(stretch)
                waiting[start : start + size] = [""] * len(waiting[start : start + size])
    return "".join(character for character, is_taken in zip(pool, taken, strict=True) if not is_taken)
