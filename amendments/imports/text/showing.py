"""What the preview's page shows: its rows, the doubtful places, and what is left out."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from math import inf
from typing import Any

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from amendments.imports.models import Upload
from amendments.imports.text.correcting.left_out import left_out_keys
from amendments.imports.text.corrections import Row, by_line
from amendments.imports.text.lines import Line
from amendments.imports.text.matcher import JOIN, TAKE, Match
from amendments.imports.text.matching import TextPreview
from amendments.imports.text.outlines import accepts, chosen_outline, reader_stamp, reading_of
from amendments.imports.text.reshaping import Reshaping
from amendments.redline import Block, elide, read_blocks
from amendments.rulebook.as_read import compared_texts
from amendments.timeline.history import unchanged
from products import limits
from products.snapshot import Snapshot

_DEEPEST = 3  # indents


@dataclass
class Doubt:
    """A place to look at: a row of the outline, or a place in the file."""

    severity: str  # "error" stops the import; "lost" is a gap in the account; else "warning"
    why: str
    name: str = ""
    key: str = ""
    line: Line | None = None


@dataclass
class Shown:
    """A row of the outline."""

    match: Match
    told: dict[str, Any]
    end: int = 0  # the file's line at which the next row begins
    can_join: bool = False
    can_split: bool = False
    can_move: bool = False
    can_take_heading: bool = False
    blocks: list[Block] = field(default_factory=list)
    depth: int = 0
    doubts: list[tuple[str, list[Line]]] = field(default_factory=list)  # and where it first arises
    next_doubtful: str = ""

    @property
    def is_typed_in(self) -> bool:
        return any(name in self.told for name in ("level", "number", "heading"))


@dataclass
class LeftOut:
    line: Line
    key: str  # empty for what a later stage left out
    is_taken: bool = False

    @property
    def can_be_taken(self) -> bool:
        return bool(self.key and self.line.words.strip()) and not self.is_taken


class Sheet:
    def __init__(self, upload: Upload, preview: TextPreview) -> None:
        self.upload, self.preview = upload, preview
        entries, source = chosen_outline(upload)
        self.corrections = by_line(upload.choices.get("entries", {}), entries)
        self.outline = Reshaping(entries, source, self.corrections)

    def differing(self, also: str = "") -> list[Match]:
        """All but the rows that change nothing and call for no look."""
        found = []
        for match in self.preview.matches:
            is_quiet = match.old and match.old == match.new and match.action == TAKE
            if not is_quiet or is_doubtful(match) or match.index == also or match.index in self.corrections:
                found.append(match)
        return found

    def rows(self, matches: list[Match], snapshot: Snapshot) -> list[Shown]:
        own = [row for row in self.outline.rows.values() if row.told.get("action") != JOIN]
        ends = {row.key: after.entry.line for row, after in pairwise(own)}
        following = dict(pairwise(dict.fromkeys(doubt.key for doubt in self.doubts if doubt.key)))
        doubtful = [line for line in self.outline.source.lines if line.doubt]
        rows = []
        for match in matches:
            end = match.entry.line + 1 if match.action == JOIN else ends.get(match.index, 0)
            shown = Shown(match, self.corrections.get(match.index, {}), end)
            shown.next_doubtful = following.get(match.index, "")
            within = [line for line in doubtful if match.entry.line <= line.number < (end or inf)]
            for why in match.entry.doubts:
                shown.doubts.append((why, [line for line in within if line.doubt == why][:1]))
            if (row := self.outline.rows.get(match.index)) and match.action != JOIN:
                shown.depth = _depth(row)
                shown.can_join = row not in own[:1] and not row.is_split
                shown.can_split = bool(row.stretches or row.joined)
                is_as_read = not (row.is_split or row.told.get("moved"))
                shown.can_move = bool(row.entry.heading) and (is_as_read or "heading_to" in row.told)
                shown.can_take_heading = bool(self.outline.ends_of_heading(row.key))
            if match.action != JOIN:
                shown.blocks = _text_of(match, snapshot, self.preview.language)
            rows.append(shown)
        return rows

    @cached_property
    def doubts(self) -> list[Doubt]:
        """The gravest first."""
        errors, warnings, source = [], [], self.preview.source
        for match in self.preview.matches:
            entry = match.entry
            name = Truncator(f"{entry.number} {entry.heading}".strip()).chars(48) or _("A row")
            if match.problem:
                errors.append(Doubt("error", match.problem, name, match.index))
            for why in filter(None, [match.caution, *(entry.doubts if match.action != JOIN else ())]):
                warnings.append(Doubt("warning", why, name, match.index))
        # Those of the rows come first.
        errors += [Doubt("error", problem) for problem in self.preview.problems[len(errors) :]]
        for line in source.remainder:
            errors.append(Doubt("lost", _("In the file, but not in the text:"), line=line))
        for line in source.surplus:
            errors.append(Doubt("lost", _("In the text, but not found in the file:"), line=line))
        return [*errors, *warnings]

    def notes(self) -> list[str]:
        notes = list(self.preview.source.notes)
        if self.corrections and self.upload.choices.get("reader") != reader_stamp():
            notes.append(
                _("The portal was upgraded after you began to correct this. Check the corrected rows.")
            )
        keys = {match.index for match in self.preview.matches}
        if idle := len(self.corrections.keys() - keys):
            why = _("Corrections whose rows the file lacks as it is now read: %(count)d. They are kept.")
            notes.append(why % {"count": idle})
        return notes

    def left_out(self) -> dict[str, list[LeftOut]]:
        """By reason, with what has been taken back in its old place."""
        source = reading_of(self.upload, accept=accepts(self.upload)).source
        taken = set(self.upload.choices.get("taken_back", ()))
        groups: dict[str, list[LeftOut]] = {}
        for key, (line, why) in zip(left_out_keys(source), source.left_out, strict=True):
            groups.setdefault(why, []).append(LeftOut(line, key, key in taken))
        read = {(line.number, line.words, why) for line, why in source.left_out}
        for line, why in self.preview.source.left_out:  # what the later stages added
            if (line.number, line.words, why) not in read:
                groups.setdefault(why, []).append(LeftOut(line, ""))
        return groups


def _depth(row: Row) -> int:
    depth = 0
    while row.parent and depth < _DEEPEST:
        row, depth = row.parent, depth + 1
    return depth


def is_doubtful(match: Match) -> bool:
    return bool(match.problem or match.caution or match.entry.doubts)


def _text_of(match: Match, snapshot: Snapshot, language: str) -> list[Block]:
    body = f"body_{language}"
    old = (match.old or {}).get(body, "")
    new = match.new[body] if match.new else match.entry.body
    if match.problem and len(new) > limits.PROVISION:
        return []  # its refusal is shown, without first comparing all of it
    if not match.old and "{<" not in new:
        return read_blocks(new)
    blocks = compared_texts(unchanged(snapshot), old, new, language)
    return blocks if old == new else elide(blocks)
