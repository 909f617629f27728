"""What a person has corrected in the outline, laid over what was read.

`Upload.choices["entries"]` holds a dict for each corrected row, under a key made of the row's place in the
file. So the same corrections fit both sides of a redline.

    action                  TAKE, JOIN or SKIP
    level, number, heading  as typed
    split, numbered         the `Cut` at which the row begins, and whether its first words are its number
    moved, moved_as         its heading is text; in these words, if it had been edited
    heading_to              the `Cut` up to which its text is heading
    heading_before          what had been typed before those words were added
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from amendments.imports.text.correcting import openings
from amendments.imports.text.correcting.stretches import Cut, Stretch, put_together
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.matcher import JOIN, TAKE, Match
from amendments.rulebook.models import Level

Corrections = Mapping[str, Mapping[str, Any]]
_ELISION = "[...]"


@dataclass(eq=False)
class Row:
    key: str
    entry: Entry  # its `lines`, `places`, `gaps` and `parent` are set last, from the fields below
    stretches: list[Stretch]
    told: Mapping[str, Any]
    parent: "Row | None" = None
    is_reshaped: bool = False
    joined: list["Row"] = field(default_factory=list)  # the rows after it that are its text
    opening: list[Stretch] = field(default_factory=list)  # of a joined row: its number and heading as text

    @property
    def is_split(self) -> bool:
        return "split" in self.told


def keys_of(entries: list[Entry]) -> list[str]:
    keys, met = [], Counter[int]()
    for entry in entries:
        keys.append(f"L{entry.line}x{met[entry.line]}" if met[entry.line] else f"L{entry.line}")
        met[entry.line] += 1
    return keys


def key_of(cut: Cut) -> str:
    return f"S{cut['place']}x{cut['nth']}x{cut['word']}".replace("-", "h")


def by_line(corrections: Corrections, entries: list[Entry]) -> dict[str, dict[str, Any]]:
    """A copy with today's keys. Release 0.1.0 stored a row's index among the entries."""
    renamed = {str(index): key for index, key in enumerate(keys_of(entries))}
    return {renamed.get(key, key): dict(told) for key, told in corrections.items()}


def corrected(entries: list[Entry], corrections: Corrections, source: Source | None = None) -> list[Match]:
    """A match for each row, the joined ones too. With `source`, a heading becomes text as the file has it."""
    rows = rows_of(entries, corrections, source)
    indexes = {row: index for index, row in enumerate(rows)}
    joined = {each for row in rows for each in row.joined}
    matches = []
    for row in rows:
        entry = _with_text(row) if row.is_reshaped or row.joined else row.entry
        entry.parent = indexes[row.parent] if row.parent else None
        action = row.told.get("action", TAKE)
        matches.append(Match(row.key, entry, TAKE if action == JOIN and row not in joined else action))
    return matches


def rows_of(entries: list[Entry], corrections: Corrections, source: Source | None = None) -> list[Row]:
    corrections = by_line(corrections, entries)
    lines = {line.number: line for line in reversed(source.lines)} if source else {}
    cuts = defaultdict(list)
    for key, told in corrections.items():
        if "split" in told:
            cuts[told["split"]["place"]].append((key, told))
    rows: list[Row] = []
    for row in _as_read(entries, corrections):
        _put_heading_into_text(row, lines.get(row.entry.line), is_first=not rows)
        rows += _split(row, cuts, lines)
    used = {row.told.get("number", row.entry.number) for row in rows}
    above: Row | None = None
    for row in rows:
        if above and row.told.get("action") == JOIN:
            above.joined.append(row)
            continue
        if above and row.is_split:
            _number(row, above, used)
        _take_heading(row)
        typed = {name: row.told[name] for name in ("level", "number", "heading") if name in row.told}
        row.entry, above = replace(row.entry, **typed), row
    _find_parents(rows, {entry.line: entry.number for entry in entries})
    return rows


def _as_read(entries: list[Entry], corrections: Corrections) -> list[Row]:
    rows, met = [], Counter[int]()
    for key, entry in zip(keys_of(entries), entries, strict=True):
        stretches = []
        for index, text in enumerate(entry.lines):
            place = entry.places[index] if index < len(entry.places) else entry.line
            stretches.append(Stretch(text, place, met[place]))
            met[place] += 1
        for gap in sorted(entry.gaps, reverse=True):
            stretches.insert(gap, Stretch(""))
        own = replace(entry, lines=list(entry.lines), doubts=list(entry.doubts))
        rows.append(Row(key, own, stretches, corrections.get(key, {})))
    for row in rows:
        if row.entry.parent is not None:
            row.parent = rows[row.entry.parent]
    return rows


def _put_heading_into_text(row: Row, line: Line | None, *, is_first: bool) -> None:
    is_joined = row.told.get("action") == JOIN and not is_first
    if not (is_joined or row.told.get("moved")):
        return
    number, heading = openings.as_text(row.entry, line, row.stretches)
    if row.told.get("moved_as"):
        heading = openings.retyped(heading, row.told["moved_as"], row.entry.line)
    if is_joined:
        row.opening = number
    else:
        row.entry.heading = ""
    row.stretches, row.is_reshaped = [*heading, *row.stretches], True


def _split(row: Row, cuts: Mapping[int, list[Any]], lines: Mapping[int, Line]) -> list[Row]:
    """The row, and those that are split from it."""
    if not any(stretch.place in cuts for stretch in row.stretches):
        return [row]
    rows, stretches, row.stretches, footnotes = [row], row.stretches, [], []
    for stretch in stretches:
        if stretch.footnote:
            footnotes.append(stretch)
            continue
        beginning = {}
        for key, told in cuts.get(stretch.place, []):
            word = stretch.find(told["split"])
            if word is not None and word < len(stretch.words):
                beginning[word] = key, told
        if not beginning:
            rows[-1].stretches.append(stretch)
            continue
        for start, end in pairwise(sorted({0, *beginning, len(stretch.words)})):
            if start in beginning:
                key, told = beginning[start]
                entry = _split_from(row.entry, lines.get(stretch.place) or Line(stretch.place, ""))
                rows.append(Row(key, entry, [], told, row.parent))
            rows[-1].stretches += stretch.part(start, end)
    for footnote in footnotes:
        citing = [each for each in rows if any(footnote.footnote in own.text for own in each.stretches)]
        (citing or rows)[0].stretches.append(footnote)
        for other in citing[1:]:
            other.entry.doubts.append(_("A footnote that it cites has stayed with the row before."))
    for each in rows:
        each.is_reshaped = each.is_reshaped or len(rows) > 1
        if len(rows) > 1 and row.entry.gaps:
            each.entry.excerpt = any(not own.text or _ELISION in own.text for own in each.stretches)
    return rows


def _split_from(entry: Entry, line: Line) -> Entry:
    page = line.page or entry.page
    return Entry(line.number, Level.PROVISION.value, "", "", excerpt=entry.excerpt, page=page, box=line.box)


def _number(row: Row, above: Row, used: set[str]) -> None:
    """A split row's number is its first words, or else follows that of the row above."""
    entry = row.entry
    if row.told.get("numbered"):
        entry.word, entry.number, count = openings.number_in(row.stretches[0])
        row.stretches[:1] = row.stretches[0].part(count)
    if not entry.number:
        entry.number = openings.number_after(above.entry.number, used)
        if "number" not in row.told:
            entry.doubts.append(_("The file gives it no number, so this one is a proposal."))
    used.add(entry.number)
    if entry.number.count(".") == above.entry.number.count(".") and entry.word == above.entry.word:
        entry.level = above.entry.level


def _take_heading(row: Row) -> None:
    if "heading_to" not in row.told or not row.stretches:
        return
    first = row.stretches[0]
    count = first.find(row.told["heading_to"])
    if count and count <= first.plain_words():
        before = row.told.get("heading_before", row.entry.heading)
        row.entry.heading = f"{before} {openings.as_heading(first.words[:count])}".strip()
        row.stretches[:1], row.is_reshaped = first.part(count), True


def _find_parents(rows: list[Row], numbers_read: Mapping[int, str]) -> None:
    """A joined row is nobody's parent, and where a number is new, it says what stands under what."""
    joined = {each for row in rows for each in row.joined}
    numbered: dict[str, Row] = {}
    for row in rows:
        while row.parent in joined:
            row.parent = row.parent.parent
        if row in joined:
            continue
        number, named = row.entry.number, None
        while named is None and (number := number.rpartition(".")[0]):
            named = numbered.get(number)
        is_new = row.is_split or "number" in row.told
        if row.told.get("level") in (Level.CHAPTER, Level.ANNEX):
            row.parent = None
        elif named and (is_new or named.is_split or "number" in named.told):
            row.parent = named
        elif is_new:
            was = numbers_read.get(row.entry.line, row.entry.number)
            while row.parent and was.startswith(f"{row.parent.entry.number}."):
                row.parent = row.parent.parent
        numbered[row.entry.number] = row


def _with_text(row: Row) -> Entry:
    stretches = list(row.stretches)
    entry = replace(row.entry, lines=[], places=[], gaps=[])
    for other in row.joined:
        stretches += [*other.opening, *other.stretches]
        entry.excerpt = entry.excerpt or other.entry.excerpt
    marks = Counter(stretch.footnote for stretch in stretches if stretch.footnote)
    if row.joined and any(count > 1 for count in marks.values()):
        entry.doubts.append(_("Two of its footnotes now have the same mark."))
    for stretch in put_together(stretches):
        if stretch.text:
            entry.lines.append(stretch.text)
            entry.places.append(stretch.place)
        else:
            entry.gaps.append(len(entry.lines))
    return entry
