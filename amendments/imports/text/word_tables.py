"""A Word table as rows of rule text, and telling one that only lays out numbered paragraphs."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from typing import Any

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line
from amendments.imports.text.numbering import is_on, measure, setting_of, value_of, whole
from amendments.imports.text.tracking import W
from amendments.imports.text.word_content import RunReader
from amendments.imports.text.word_findings import NO_WORDS
from amendments.imports.text.word_package import within
from amendments.imports.text.word_paragraphs import NUMBER
from amendments.imports.text.word_runs import joined, letters_in, trimmed
from amendments.imports.text.word_signs import words_of
from amendments.redline import Row, Run, Table, write_blocks
from amendments.redline.blocks import Join, Runs
from amendments.redline.labels import split_item
from amendments.redline.merged_cells import header_rows, stray_joins

_MOST_COLUMNS = 63  # in Word
_SLIVER = 100  # twentieths of a point; so narrow a column only comes from borders that do not quite meet
_SENTENCE = re.compile(r"(\S+ ){3}.*[.;:]\W?$")


class TableReader:
    def __init__(self, reader: RunReader) -> None:
        self.reader, self.package, self.findings = reader, reader.package, reader.findings

    def children(self, parent: Any, *tags: str, with_words: bool = True) -> Iterator[Any]:
        """Those with these tags, also within content controls. Anything unknown among them is listed."""
        for child in parent:
            if child.tag in tags:
                yield child
            elif self.reader.objects.may_hold_text(child, with_words=with_words):
                yield from self.children(child, *tags, with_words=with_words)

    def lines(self, table: Any, *, after_table: bool) -> list[Line]:
        rows, lines = [], []
        for row in self._rows(table):
            words = " ".join(filter(None, map(letters_in, row.cells)))
            rows.append(row)
            lines.append(Line(self.findings.place, "", words=words or NO_WORDS, is_text=True))
            self.findings.pass_doubts_to(lines[-1])
        if not rows:
            return []
        written = write_blocks([Table("equal", tuple(rows if self.package.is_own else _tidied(rows)))])
        for line, text in zip(lines, written.split("\n"), strict=True):
            line.text = text
        if after_table:  # an empty paragraph keeps two tables apart
            lines.insert(0, Line(lines[0].number, "{>0}", words=NO_WORDS, is_text=True))
        return lines

    def is_layout(self, table: Any) -> bool:
        """Whether it is a box around text, or has numbers in its first cells and their text beside them."""
        rows = [list(within(row, f"{W}tc")) for row in within(table, f"{W}tr")]
        if self.package.is_own or not rows:
            return False
        if len(rows) == len(rows[0]) == 1:
            return True
        has_number = has_sentence = False
        for cells in rows:
            labels = [cell for cell in cells[:-1] if self.is_label(cell)]
            texts = [words for cell in cells if cell not in labels and (words := words_of(cell))]
            has_heading = len(texts) == 2 and len(labels) == 1 and NUMBER.fullmatch(words_of(cells[0]))
            if len(texts) > 1 and not (has_heading and _SENTENCE.match(texts[1])):
                return False
            if labels and any(
                words_of(cell) for cell in cells[: cells.index(labels[-1])] if cell not in labels
            ):
                return False
            has_number = has_number or bool(labels or (texts and NUMBER.match(texts[0]) and len(cells) == 1))
            has_sentence = has_sentence or any(map(_SENTENCE.match, texts))
        return has_number and has_sentence

    def is_label(self, cell: Any) -> bool:
        paragraphs = list(within(cell, f"{W}p", f"{W}tbl"))
        if len(words := words_of(cell)) > 30 or any(each.tag == f"{W}tbl" for each in paragraphs):
            return False
        if not words:
            return any(self.reader.labels.level_of(each) is not None for each in paragraphs)
        if words.startswith("0"):  # a tick or a fee
            return False
        return bool(NUMBER.fullmatch(words)) or words.isdigit() or split_item(f"{words} text")[0] == words

    def flowing(self, holder: Any) -> list[list[Run]]:
        """The paragraphs of a cell. A table among them gives a line for each row."""
        paragraphs: list[list[Run]] = []
        runs_on = False
        for block in self.children(holder, f"{W}p", f"{W}tbl"):
            if block.tag == f"{W}tbl":
                paragraphs += self._nested(block)
            elif runs_on:
                paragraphs[-1] += self.reader.runs(block)
            else:
                paragraphs.append(self.reader.labelled(block))
            runs_on = block.tag == f"{W}p" and self.reader.runs_on(block)
        return paragraphs if self.package.is_own else [runs for runs in paragraphs if trimmed(runs)]

    def _nested(self, table: Any) -> list[list[Run]]:
        self.findings.doubt(_("A table within a cell was read as lines of that cell."))
        rows = list(self._rows(table))
        if len(rows) == 1:
            return [list(cell) for cell in rows[0].cells]
        lines = []
        for row in rows:
            runs = list(row.cells[0])
            for cell, join in zip(row.cells[1:], row.all_joins[1:], strict=True):
                if join != "left":
                    runs += [Run("equal", self.findings.supply(" | ")), *cell]
            lines.append(runs)
        return lines

    def _rows(self, table: Any) -> Iterator[Row]:
        columns = _columns(table) if not self.package.is_own else []
        for element in self.children(table, f"{W}tr"):
            self.findings.move_to(element)
            if is_on(setting_of(element, "trPr/hidden")) and self._is_unseen(element):
                self.findings.leave(words_of(element), _("Hidden text"))
                continue
            row = self._row(element, columns)
            if row.cells and (any(row.cells) or not (words_of(element) and self._is_unseen(element))):
                yield row

    def _is_unseen(self, row: Any) -> bool:
        return all(map(self.reader.is_hidden, within(row, f"{W}p")))

    def _row(self, row: Any, columns: list[int]) -> Row:
        position = 0  # in Word's grid

        def width(span: int) -> int:
            nonlocal position
            start, position = position, position + max(0, min(span, _MOST_COLUMNS))
            return columns[position] - columns[start] if position < len(columns) else position - start

        cells: list[Runs] = [()] * width(whole(value_of(row, "trPr/gridBefore")))
        joins: list[Join] = ["" for _cell in cells]
        for cell in self.children(row, f"{W}tc"):
            runs = joined(self.flowing(cell))
            join: Join = ""
            if not runs and _continues(cell, "vMerge"):
                join = "up"
            elif not runs and _continues(cell, "hMerge"):
                join = "left"
            span = max(1, width(whole(value_of(cell, "tcPr/gridSpan"), 1)))
            cells += [runs, *[()] * (span - 1)]
            joins += [join, *[join or "left"] * (span - 1)]
        return Row("equal", tuple(cells), tuple(joins) if any(joins) else ())


def _columns(table: Any) -> list[int]:
    """For each line of Word's grid, how many columns that can be seen lie before it."""
    widths = [measure(each.get(f"{W}w", "")) for each in table.iterfind(f"{W}tblGrid/{W}gridCol")]
    if max(widths, default=0) < 3 * _SLIVER:  # some programs give proportions
        return []
    return [0, *accumulate(int(not 0 < width < _SLIVER) for width in widths)]


def _tidied(rows: list[Row]) -> list[Row]:
    """All of one width, without joins that form no rectangle. A header is bold by itself."""
    width = max(len(row.cells) for row in rows)
    cells = [[*row.cells, *[()] * (width - len(row.cells))] for row in rows]
    joins: list[list[Join]] = [list(row.all_joins) for row in rows]
    for of_row in joins:
        of_row += [""] * (width - len(of_row))

    def built() -> list[Row]:
        pairs = zip(cells, joins, strict=True)
        return [Row("equal", tuple(runs), tuple(join) if any(join) else ()) for runs, join in pairs]

    while stray := stray_joins(built()):
        for cell in stray:
            joins[cell.row][cell.column] = ""
    for header in cells[: header_rows(joins)]:
        header[:] = [tuple(replace(run, bold=False) for run in runs) for runs in header]
    return built()


def _continues(cell: Any, merge: str) -> bool:
    element = cell.find(f"{W}tcPr/{W}{merge}")
    return element is not None and element.get(f"{W}val") != "restart"
