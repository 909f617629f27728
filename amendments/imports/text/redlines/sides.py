"""A file's two readings, before and after its marks, paired provision by provision."""

import re
from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.utils import translation

from amendments.circulars import stand_ins
from amendments.imports.text.entries import Entry
from amendments.imports.text.equations import as_read, letters_of
from amendments.imports.text.lines import Source
from amendments.imports.text.matcher import JOIN, Match
from amendments.imports.text.redlines.laying import Overlay
from amendments.imports.text.redlines.letters import Medium, Passage
from amendments.imports.text.redlines.omissions import with_gaps_spelled_out
from amendments.imports.text.redlines.passages import printed_passage
from amendments.redline import Gap
from products.languages import languages

NOTHING = Passage("", [])


@dataclass
class Side:
    entries: list[Entry]
    source: Source

    @cached_property
    def depths(self) -> dict[int, int]:
        return {line.number: line.depth for line in self.source.lines if line.depth is not None}


@dataclass(eq=False)
class Pair:
    """A provision before and after. One that is inserted or deleted has only one side."""

    old: Match | None
    new: Match | None
    sides: tuple[Side, Side]

    @property
    def match(self) -> Match:
        """Its row in the preview."""
        found = self.new or self.old
        assert found is not None
        return found

    @cached_property
    def passages(self) -> tuple[Passage, Passage]:
        before, after = NOTHING, NOTHING
        old, new = (each.entry if each else None for each in (self.old, self.new))
        if old and new:
            old, new = with_gaps_spelled_out(old, new)
        if old:
            before = printed_passage(old, self.sides[0].depths)
        if new:
            after = printed_passage(new, self.sides[1].depths)
        if self.old and self.new and not (self.old.entry.lines or self.new.entry.lines):
            # A bare heading is there as context, and says nothing of its text.
            return before._replace(blocks=[Gap()]), after._replace(blocks=[Gap()])
        return before, after

    @cached_property
    def overlay(self) -> Overlay:
        return Overlay(*self.passages, self.medium)

    @property
    def medium(self) -> Medium:
        source = self.sides[1].source
        formula: Callable[[str], str] | None = _letters_only if source.from_libreoffice else as_read
        shown = [each.entry.body for each in (self.old, self.new) if each]
        if source.kind != "docx" and not any("{$" in body for body in shown):
            formula = None
        return Medium(breaks_words=source.kind != "docx", formula=formula)

    @property
    def is_renumbered(self) -> bool:
        if not (self.old and self.new):
            return False
        return (self.old.entry.word, self.old.entry.number) != (self.new.entry.word, self.new.entry.number)

    @property
    def is_marked(self) -> bool:
        return not (self.old and self.new) or self.is_renumbered or self.overlay.is_marked


def _letters_only(latex: str) -> str:
    """LibreOffice rewrites an equation's signs."""
    return letters_of(as_read(latex))


def paired(
    before: Sequence[Match], after: Sequence[Match], sides: tuple[Side, Side], starts: Sequence[int] = ()
) -> list[Pair]:
    """In the order of the file. `starts` are the lines at which its attachments begin."""
    waiting = {match.index: match for match in before if match.action != JOIN}
    pairs = [Pair(waiting.pop(match.index, None), match, sides) for match in after if match.action != JOIN]
    struck = list(waiting.values())
    for is_same in (_has_moved, _is_rewritten):
        for old in list(struck):
            part = bisect(starts, old.entry.line)
            inserted = [
                each for each in pairs if not each.old and bisect(starts, each.match.entry.line) == part
            ]
            alike = [each for each in inserted if is_same(old.entry, each.match.entry)]
            if len(alike) == 1 and sum(is_same(each.entry, alike[0].match.entry) for each in struck) == 1:
                alike[0].old = old
                struck.remove(old)
    pairs += [Pair(old, None, sides) for old in struck]
    return sorted(pairs, key=lambda pair: pair.match.entry.line)


def _has_moved(old: Entry, new: Entry) -> bool:
    """Struck in one place and inserted in another, it is still the same provision."""
    if old.heading != new.heading or not (old.heading or old.lines):
        return False
    return old.body.split() == new.body.split()


def _is_rewritten(old: Entry, new: Entry) -> bool:
    is_same_place = (old.word, old.number) == (new.word, new.number)
    return is_same_place and (old.heading == new.heading or not (old.lines or new.lines))


def keep_lines(entry: Entry, kept: Sequence[bool]) -> None:
    """Takes the other lines out of the entry."""
    entry.gaps = [sum(kept[:count]) for count in entry.gaps]
    entry.lines = [line for line, stays in zip(entry.lines, kept, strict=True) if stays]
    entry.places = [place for place, stays in zip(entry.places, kept, strict=False) if stays]


def take_stand_ins(entry: Entry, language: str) -> dict[str, str]:
    """The language of its heading and body. A circular labels what it prints for want of a translation."""
    found = {"heading": language, "body": language}
    if language == languages()[0]:
        return found
    with translation.override(language):
        label = stand_ins.label()
    if entry.heading.endswith(label):
        entry.heading, found["heading"] = entry.heading.removesuffix(label).strip(), languages()[0]
    # The labels of an inserted provision are not marked, so on the other side they stand alone.
    only_labels = re.compile(rf"(\{{>\d\}}|\*\*|\s|{re.escape(label)})+")
    is_label = [label in line and bool(only_labels.fullmatch(line)) for line in entry.lines]
    if is_label[:1] == [True] and 0 not in entry.gaps:
        found["body"] = languages()[0]
    keep_lines(entry, [not each for each in is_label])
    return found
