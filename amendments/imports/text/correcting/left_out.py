"""Taking words that the reader left out back into the text."""

from bisect import bisect
from collections import Counter
from collections.abc import Collection
from hashlib import sha256

from django.utils.translation import gettext as _

from amendments.imports.text.correcting.stretches import Stretch
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Line, Source
from amendments.redline.writing import all_as_typed
from amendments.rulebook.models import Level


def left_out_keys(source: Source) -> list[str]:
    """For each of its `left_out`: the same in every language, and on both sides of a redline."""
    keys, met = [], Counter[str]()
    for line, _why in source.left_out:
        name = f"{line.page} {line.number} {line.words}"
        keys.append(sha256(f"{met[name]} {name}".encode(errors="replace")).hexdigest()[:12])
        met[name] += 1
    return keys


def take_into_text(entries: list[Entry], source: Source, keys: Collection[str]) -> None:
    """Each becomes a paragraph where it stood. What stood before the first row becomes a row of its own."""
    if not keys:
        return
    wanted, listed, source.left_out = set(keys), zip(left_out_keys(source), source.left_out, strict=True), []
    taken = []
    for key, (line, why) in listed:
        if key in wanted and line.words.strip():
            taken.append((_place(line, source), line))
        else:
            source.left_out.append((line, why))
    for place, line in sorted(taken, key=lambda pair: pair[0]):
        if place < entries[0].line:
            _add_preamble(entries, place, line)
        entry = entries[bisect(entries, place, key=lambda each: each.line) - 1]
        for text in _as_rule_text(line):
            _insert(entry, place, text)


def _place(line: Line, source: Source) -> int:
    """What stands outside the flow of the text, as a footer does, goes to the end of its page."""
    if line.number:
        return line.number
    return max((each.number for each in source.lines if not line.page or each.page <= line.page), default=1)


def _add_preamble(entries: list[Entry], place: int, line: Line) -> None:
    for entry in entries:
        if entry.parent is not None:
            entry.parent += 1
    doubt = _("The file gives it no number, so this one is a proposal.")
    entries.insert(
        0, Entry(place, Level.PROVISION.value, "0", "", page=line.page, box=line.box, doubts=[doubt])
    )


def _as_rule_text(line: Line) -> list[str]:
    """With its styles, unless it was listed before it was ever spelled as rule text."""
    stretch = Stretch(line.text.strip())
    if "\n" not in stretch.text and stretch.words == line.words.split():
        return [stretch.text]
    return all_as_typed(line.words).split("\n")


def _insert(entry: Entry, place: int, text: str) -> None:
    entry.places += [entry.line] * (len(entry.lines) - len(entry.places))
    index = len(entry.lines)
    while index and (entry.places[index - 1] > place or Stretch(entry.lines[index - 1]).footnote):
        index -= 1
    entry.lines.insert(index, text)
    entry.places.insert(index, place)
    entry.gaps = [gap + (gap > index) for gap in entry.gaps]
