"""Where a table stands in the file, and taking it out of the text."""

from bisect import bisect_right
from dataclasses import dataclass

from amendments.imports.text.annexes.printed import PrintedTable
from amendments.imports.text.entries import Entry
from amendments.redline.items import split_depth, split_row
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.models import Level
from products.attributes import Values
from products.snapshot import Snapshot


@dataclass
class Place:
    entry: Entry | None = None  # None on the cover, or among the records that no annex shows
    provision: Values | None = None  # the entry's, in force
    annex: Entry | None = None  # the entry itself, or the one that it stands in
    annex_in_force: Values | None = None
    is_loose: bool = False
    is_on_cover: bool = False  # where it may only sum up what follows

    @property
    def shows_data(self) -> bool:
        return bool(self.annex_in_force and self.annex_in_force["table"]) and not self.has_typed_table

    @property
    def has_typed_table(self) -> bool:
        """Whether the provision in force keeps a table as text."""
        for name, text in (self.provision or {}).items():
            if name.startswith("body_") and any(
                split_row(split_depth(line)[1].strip()) for line in text.split("\n")
            ):
                return True
        return False


class Places:
    def __init__(
        self,
        after: list[Entry],
        before: list[Entry] | None,
        titles: list[int],
        snapshot: Snapshot,
        document: str,
    ) -> None:
        """`titles` are the lines under which records stand that no annex shows."""
        self.sides = [after] if before is None else [before, after]
        self.old = {entry.line: entry for entry in before or ()}
        self.entries = self.old | {entry.line: entry for entry in after}
        self.parents: dict[int, int] = {}
        for side in self.sides:
            self.parents |= {each.line: side[each.parent].line for each in side if each.parent is not None}
        self.starts = sorted(line for line, entry in self.entries.items() if entry.number)
        self.titles, self.snapshot, self.document = titles, snapshot, document

    def is_loose(self, line: int) -> bool:
        start = self._start(line)
        return any(title <= line and (start is None or start < title) for title in self.titles)

    def _start(self, line: int) -> int | None:
        index = bisect_right(self.starts, line)
        return self.starts[index - 1] if index else None

    def of(self, table: PrintedTable) -> Place:
        start = self._start(table.line)
        if start is None or self.is_loose(table.line):
            is_loose = self.is_loose(table.line)
            return Place(is_loose=is_loose, is_on_cover=bool(self.starts) and not is_loose)
        place = Place(self.entries[start], self._in_force(start))
        line: int | None = start
        while line is not None and self.entries[line].level != Level.ANNEX:
            line = self.parents.get(line)
        if line is not None:
            place.annex, place.annex_in_force = self.entries[line], self._in_force(line)
        return place

    def _in_force(self, line: int) -> Values | None:
        """In the chosen document. A circular may amend several, so a redline's may be in the only other."""
        is_redline = len(self.sides) > 1
        entry = self.old.get(line) if is_redline else self.entries[line]
        if entry is None:
            return None
        found = []
        for each in self.snapshot.where(PROVISION, "number", [entry.number]).values():
            if (each["level"] == Level.ANNEX) == (entry.level == Level.ANNEX):
                found.append(each)
        own = [each for each in found if each["document"] == self.document]
        if own or not is_redline:
            return own[0] if own else None
        return found[0] if len(found) == 1 else None

    def take_out(self, lines: set[int], *, sign: str = "", as_gap: bool = False) -> None:
        """The new side gets the `sign` in their place. With `as_gap`, both sides get "[...]"."""
        for side in self.sides:
            for entry in side:
                if not lines.isdisjoint(entry.places):
                    _take_out_of(entry, lines, sign if side is self.sides[-1] else "", as_gap)
            _drop_entries(side, lines)

    def loose_lines(self) -> set[int]:
        lines = {line for line in self.entries if self.is_loose(line)}
        for side in self.sides:
            for entry in side:
                lines.update(place for place in entry.places if self.is_loose(place))
        return lines


def _take_out_of(entry: Entry, lines: set[int], sign: str, as_gap: bool) -> None:
    taken = [index for index, place in enumerate(entry.places) if place in lines]
    first, last = taken[0], taken[-1]
    gaps = [first] if as_gap else []
    for gap in entry.gaps:
        if not first < gap <= last:
            gaps.append(gap - sum(index < gap for index in taken) + (bool(sign) and gap > last))
    place = entry.places[first]
    for index in reversed(taken):
        del entry.lines[index], entry.places[index]
    if sign:
        entry.lines.insert(first, sign)
        entry.places.insert(first, place)
    while entry.lines and entry.lines[-1].strip() == "{>0}":  # it only kept two tables apart
        del entry.lines[-1], entry.places[-1]
    entry.gaps = sorted({min(gap, len(entry.lines)) for gap in gaps})
    entry.excerpt = bool(entry.gaps)


def _drop_entries(entries: list[Entry], lines: set[int]) -> None:
    """A caption that was taken for a heading."""
    dropped = [each for each in entries if each.line in lines and not (each.number or each.lines)]
    if not dropped:
        return
    parents = {id(each): entries[each.parent] for each in entries if each.parent is not None}
    entries[:] = [each for each in entries if not any(each is other for other in dropped)]
    indexes = {id(each): index for index, each in enumerate(entries)}
    for each in entries:
        each.parent = indexes.get(id(parents.get(id(each))))
