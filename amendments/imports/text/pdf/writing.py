"""The paragraphs, tables and footnotes of a layout as lines of rule text."""

from dataclasses import replace
from itertools import pairwise

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line, Source
from amendments.imports.text.pdf.depths import Depths
from amendments.imports.text.pdf.footnotes import Footnote
from amendments.imports.text.pdf.hyphens import Vocabulary
from amendments.imports.text.pdf.layout import Layout
from amendments.imports.text.pdf.note_marks import NoteMarks
from amendments.imports.text.pdf.openings import SIGNS, is_tabbed, label_length
from amendments.imports.text.pdf.own_papers import LONG_NOTE
from amendments.imports.text.pdf.pages import UNKNOWN, Word, around
from amendments.imports.text.pdf.paragraphs import Passage, passages_of
from amendments.imports.text.pdf.rows import Row
from amendments.imports.text.pdf.spelling import Speller
from amendments.imports.text.pdf.tables import Table, table_lines
from amendments.imports.text.pdf.tables.grid import lines_of, text_of
from amendments.redline import Paragraph, Run
from amendments.redline.blocks import Runs
from amendments.redline.labels import BULLETS, split_item
from amendments.redline.writing import write_line

_HOLLOW = "○❍o"


class Writer:
    def __init__(self, layout: Layout, source: Source, *, accept: bool) -> None:
        self._layout, self._source, self._accept = layout, source, accept
        printed = [row.text for row in layout.rows]
        for block in layout.blocks:
            if isinstance(block, Table):
                printed += map(text_of, _lines_in(block))
        self._spell = Speller(source, Vocabulary("\n".join(printed)), accept=accept)
        self._depths = Depths(hangs=layout.is_own)
        self._count = 0
        self._marks = NoteMarks(layout.footnotes, source, is_own=layout.is_own)
        self._written: set[Footnote] = set()

    def write(self) -> None:
        after_table = False
        for block in self._layout.blocks:
            had = len(self._source.lines)
            if isinstance(block, Footnote):
                notes = [block]
            elif isinstance(block, Table):
                notes = self._marks.cited_by(_lines_in(block))
                self._table(block, after_table=after_table)
            else:
                if _opens_provision(block):
                    self._marks.start_anew()
                notes = self._marks.cited_by([row.words for row in block.rows])
                self._paragraph(block)
            if len(self._source.lines) > had:
                after_table = isinstance(block, Table)
            self._footnotes(notes)
        self._footnotes(self._layout.footnotes)  # whose mark stood in something that is left out

    def _add(self, line: Line, listed: int) -> None:
        """Counts it on both sides. `listed` is how much was left out before it was spelled."""
        self._count += 1
        line.number = self._count
        line.doubt = " ".join(dict.fromkeys(filter(None, [line.doubt, *self._spell.doubts])))
        self._spell.doubts = []
        for left_out, _why in self._source.left_out[listed:]:
            left_out.number = left_out.number or line.number
        if line.text:
            self._source.lines.append(line)

    def _table(self, table: Table, *, after_table: bool) -> None:
        listed = len(self._source.left_out)
        lines, repeated = table_lines(table, self._spell, self._accept)
        self._source.left_out += repeated
        doubts, self._spell.doubts = self._spell.doubts, []
        is_parted = after_table and any(line.text for line in lines)
        self._add(Line(0, "{>0}" * is_parted, is_text=True, page=table.page), len(self._source.left_out))
        for line in lines:
            if line.text:
                self._spell.doubts, doubts = doubts, []
            self._add(line, listed)
            listed = len(self._source.left_out)

    def _paragraph(self, passage: Passage) -> None:
        listed, first = len(self._source.left_out), passage.rows[0]
        label, runs = self._labelled(first, self._with_breaks(passage))
        line = _line(Paragraph("equal", 0, (Run("equal", label),) if label else (), runs), passage.rows)
        line.is_text, line.doubt = passage.is_text, passage.doubt
        if passage.is_crowded:
            self._spell.doubts.append(
                _("Signs are printed above one another here, as in a formula. Check them.")
            )
        if line.text:
            line.depth = self._depths.of(passage, label)
        self._add(line, listed)

    def _with_breaks(self, passage: Passage) -> Runs:

        cuts = [0]
        for index, row in enumerate(passage.rows[:-1], 1):
            last = row.words[-1]
            if last.text == "¶" and last.role == "added":
                if last.mark not in self._spell.absent:
                    cuts.append(index)
            elif index in passage.breaks:
                cuts.append(index)
        return _in_lines(
            [self._runs(passage.rows[start:end]) for start, end in pairwise([*cuts, len(passage.rows)])]
        )

    def _runs(self, rows: list[Row]) -> Runs:
        return self._spell([row.words for row in rows], [row.page for row in rows])

    def _labelled(self, first: Row, runs: Runs) -> tuple[str, Runs]:
        """The label of an item, and the runs after it."""
        if not runs or runs[0].is_whole or runs[0].script:
            return "", runs
        words = "".join(run.text for run in runs)
        token, space, _rest = words.partition(" ")
        is_apart = len(first.tokens) > 1 and first.gap_before(1) > 0.6 * first.size
        is_sign = token in SIGNS and token not in BULLETS + "*"
        if (
            len(token) == 1
            and space
            and (is_sign or (token in ("o", UNKNOWN) and is_apart and _is_dingbat(first)))
        ):
            label = "◦" if token in _HOLLOW else "•"
            self._source.respelled.append((token, label))
            if UNKNOWN not in _rest:
                self._spell.doubts = [doubt for doubt in self._spell.doubts if UNKNOWN not in doubt]
            return label, _after(runs, 2)
        if token == "–" and self._layout.is_own and is_tabbed(first):  # as it prints a typed hyphen
            self._source.respelled.append((token, "-"))
            return "-", _after(runs, 2)
        # After a tab it is a label whatever follows, even a month.
        label = split_item(f"{token} text" if is_tabbed(first) else words)[0]
        if not label or any(run.is_whole or run.script for run in _within(runs, len(label))):
            return "", runs
        return label, _after(runs, len(label) + 1)

    def _footnotes(self, notes: list[Footnote]) -> None:
        waiting = list(notes)
        while waiting:
            note = waiting.pop(0)
            if note not in self._written:
                self._written.add(note)
                waiting[:0] = self._marks.cited_by([row.words for row in note.rows])
                self._footnote(note)

    def _footnote(self, note: Footnote) -> None:
        listed = len(self._source.left_out)
        runs = _in_lines([self._runs(each.rows) for each in passages_of(note.rows, self._layout.spacing)])
        present = [word for word in note.labels if word.mark not in self._spell.absent]
        if runs and not present:  # its words stay, so it needs a label
            present = note.labels[-1:]
        kept = present[-1] if present and (runs or not note.rows) else None
        self._spell.leave_out([(note.page, word) for word in note.labels if word is not kept])
        if kept is None:
            self._add(Line(0, ""), listed)
            return
        label = Run("equal", self._marks.label(note, kept), note=True)
        rows = note.rows or [Row(note.labels, note.page)]
        line = _line(Paragraph("equal", 0, (label,), runs, footnote=True), rows)
        line.is_text = True
        if self._layout.is_own and not note.marks and len(line.words) > LONG_NOTE:
            self._take_back_pointer(label.text)
        if len(note.marks) > len(note.labels) and not self._layout.is_own:
            doubt = _("“%(mark)s” is raised several times, and each was taken for this footnote's mark.")
            line.doubt = doubt % {"mark": kept.text}
        self._add(line, listed)

    def _take_back_pointer(self, label: str) -> None:
        """For a long footnote, the foot of the page only says where it stands."""
        lines = self._source.lines
        for index in range(len(lines) - 1, -1, -1):
            if lines[index].text.startswith(f"[^{label}]:"):
                self._source.left_out.append((lines.pop(index), _("Added in print")))
                return


def _in_lines(parts: list[Runs]) -> Runs:
    runs: list[Run] = []
    for part in filter(None, parts):
        runs += [Run("equal", "\n"), *part] if runs else part
    return tuple(runs)


def _lines_in(table: Table) -> list[list[Word]]:
    cells = [part for row in table.rows for cell in row.cells for part in (cell, *cell.carried)]
    return [line for cell in cells for line in lines_of(cell.words)]


def _opens_provision(passage: Passage) -> bool:
    first = passage.rows[0]
    return bool(label_length(first)) and (first.weights == {True} or not split_item(first.text)[0])


def _is_dingbat(row: Row) -> bool:
    """Whether its first sign is in a font of its own, as Word's hollow bullet is an "o" in Courier."""
    return row.words[0].font != row.words[1].font


def _line(paragraph: Paragraph, rows: list[Row]) -> Line:
    first = rows[0]
    box = around([row.box for row in rows if (row.page, row.column) == (first.page, first.column)])
    label = "".join(run.text for run in paragraph.label)
    words = " ".join(f"{label} {''.join(run.text for run in paragraph.runs)}".split())
    return Line(0, write_line(paragraph), words=words, page=first.page, box=box, size=first.size)


def _within(runs: Runs, length: int) -> list[Run]:
    found = []
    for run in runs:
        if length > 0:
            found.append(run)
        length -= len(run.text)
    return found


def _after(runs: Runs, length: int) -> Runs:
    rest = []
    for run in runs:
        if length < len(run.text):
            rest.append(replace(run, text=run.text[max(length, 0) :]))
        length -= len(run.text)
    return tuple(rest)
