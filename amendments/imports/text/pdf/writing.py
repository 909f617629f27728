"""The paragraphs, tables and footnotes of a layout as lines of rule text."""

from dataclasses import replace
from string import ascii_lowercase

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line, Source
from amendments.imports.text.pdf.depths import Depths
from amendments.imports.text.pdf.footnotes import Footnote
from amendments.imports.text.pdf.hyphens import Vocabulary
from amendments.imports.text.pdf.layout import Layout
from amendments.imports.text.pdf.pages import UNKNOWN, Word, around
from amendments.imports.text.pdf.paragraphs import SIGNS, Passage, is_tabbed, label_length, passages_of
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
                cells = [cell for row in block.rows for cell in row.cells]
                printed += [text_of(line) for cell in cells for line in lines_of(cell.words)]
        self._spell = Speller(source, Vocabulary("\n".join(printed)), accept=accept)
        self._depths = Depths()
        self._count = 0
        self._noted = {id(mark): note for note in layout.footnotes for mark in note.marks}
        self._written: set[Footnote] = set()
        self._labels: dict[Footnote, str] = {}
        self._in_use: set[str] = set()  # labels since the last heading

    def write(self) -> None:
        after_table = False
        for block in self._layout.blocks:
            had = len(self._source.lines)
            if isinstance(block, Table):
                notes = self._cited_by(block.words)
                self._table(block, after_table=after_table)
            else:
                if _opens_provision(block):
                    self._in_use = set()
                notes = self._cited_by([word for row in block.rows for word in row.words])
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
        label, runs = self._labelled(first, self._runs(passage.rows))
        line = _line(Paragraph("equal", 0, (Run("equal", label),) if label else (), runs), passage.rows)
        line.is_text, line.doubt = passage.is_text, passage.doubt
        if line.text:
            line.depth = self._depths.of(passage, label)
        self._add(line, listed)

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
        # After a tab it is a label whatever follows, even a month.
        label = split_item(f"{token} text" if is_tabbed(first) else words)[0]
        if not label or any(run.is_whole or run.script for run in _within(runs, len(label))):
            return "", runs
        return label, _after(runs, len(label) + 1)

    def _cited_by(self, words: list[Word]) -> list[Footnote]:
        """Also makes the marks among these words marks."""
        notes = []
        for word in words if self._noted else []:
            if note := self._noted.pop(id(word), None):
                label = self._label(note)
                if label != word.text:
                    self._source.respelled.append((word.text, label))
                word.text, word.role = label, "note"
                notes.append(note)
        return notes

    def _label(self, note: Footnote) -> str:
        """Stars cannot be labels, and numbers that start anew on each page would meet in one provision."""
        if note not in self._labels:
            stem = note.name if note.name.isalnum() else ""
            choices = [stem + letter * times for times in (1, 2, 3) for letter in ascii_lowercase]
            free = [label for label in (stem, *choices) if label and label not in self._in_use]
            self._labels[note] = free[0] if free else f"{stem}n{len(self._labels)}"
            self._in_use.add(self._labels[note])
        return self._labels[note]

    def _footnotes(self, notes: list[Footnote]) -> None:
        waiting = list(notes)
        while waiting:
            note = waiting.pop(0)
            if note not in self._written:
                self._written.add(note)
                waiting[:0] = self._cited_by([word for row in note.rows for word in row.words])
                self._footnote(note)

    def _footnote(self, note: Footnote) -> None:
        listed, label = len(self._source.left_out), self._label(note)
        runs: list[Run] = []
        for passage in passages_of(note.rows, self._layout.spacing):
            if spelled := self._runs(passage.rows):
                runs += [Run("equal", "\n"), *spelled] if runs else spelled
        rows = note.rows or [Row([note.label], 0)]
        line = _line(
            Paragraph("equal", 0, (Run("equal", label, note=True),), tuple(runs), footnote=True), rows
        )
        line.is_text = True
        if not runs and (note.rows or note.label.mark in self._spell.absent):
            self._spell.leave_out([replace(note.label, mark=rows[0].words[0].mark)], rows[0].page)
            line.text = ""
        elif label != note.label.text:
            self._source.respelled.append((note.label.text, label))
        if len(note.marks) > 1 and not note.marks[0].bold:
            line.doubt = _(
                "“%(mark)s” is raised several times, and each was taken for this footnote's mark."
            ) % {"mark": note.name}
        self._add(line, listed)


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
