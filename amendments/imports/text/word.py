"""A Word file as lines of rule text."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from amendments.circulars.papers import word_styles as own
from amendments.imports import files
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.numbering import Numbering, value_of
from amendments.imports.text.tracking import PLACE, W
from amendments.imports.text.word_package import WordPackage, bookmarks_in, within
from amendments.imports.text.word_runs import RunReader, after, joined, trimmed, words_in
from amendments.redline import Paragraph, Row, Run, Table, write_blocks
from amendments.redline.blocks import Join, Runs
from amendments.redline.items import DEEPEST, split_depth
from amendments.redline.labels import split_item
from amendments.redline.merged_cells import header_rows
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import is_number

_DEPTH_STYLE = re.compile(rf"(?:{own.TEXT}|{own.ITEM}) (\d)")
# In a heading that counsel has typed without a tab: "Rule 101.A", "§ 5".
_TYPED_NUMBER = re.compile(r"(§ ?|[^\W\d]+\.? )?\d[\w.-]*(?= |$)")
_FRONT_MATTER = [name.lower() for name in own.FRONT_MATTER]
_NUMBERED = (own.NUMBERED_TEXT, own.NUMBERED_ITEM)
_DEEPEST_HEADING = 9
_MOST_COLUMNS = 63  # in Word


class WordFile:
    def __init__(self, data: bytes, *, accept: bool = True) -> None:
        self.package = WordPackage(data, accept=accept)
        self.document = self.package.parts["document"]
        self.numbering = Numbering(self.package.parts["numbering"])
        self.reader = RunReader(self.package)

    def paragraphs(self) -> list[str]:
        """Just the text, table cells included."""
        texts = []
        for paragraph in self.document.iter(f"{W}p"):
            texts.append("".join(each.text or "" for each in paragraph.iter(f"{W}t", f"{W}delText")))
        return texts

    def source(self) -> Source:
        source = Source([], language=self.package.said_in("core", "language"))
        source.from_libreoffice = self.package.is_from_libreoffice
        source.has_deletions, source.has_insertions = self.package.has_deletions, self.package.has_insertions
        why = _("Deleted or struck through") if self.package.accept else _("Inserted or underlined")
        source.left_out += [(Line(place, words, words=words), why) for place, words in self.package.taken_out]
        after_table = False
        for element in within(self.document, f"{W}p", f"{W}tbl"):
            number = int(element.get(PLACE))
            style = self.package.styles.name_of(element).lower()
            if element.tag == f"{W}tbl":
                lines = self._table(number, element, after_table=after_table)
            else:
                lines = [line for line in self._lines(number, element) if line.text]
            if lines and style != own.NOTE_LINE.lower():  # a footnote moves to the end
                after_table = element.tag == f"{W}tbl"
            if style == "title":
                source.titles.append(number)
            if style.startswith("toc"):
                source.left_out += [(line, _("Table of contents")) for line in lines]
            elif style in _FRONT_MATTER:
                source.left_out += [(line, _("Title or cover")) for line in lines]
            else:
                source.lines += lines
            source.lines += [Line(number, write_blocks([note]), is_text=True) for note in self.reader.notes]
            why = _("A link's address that is not http, https or mailto")
            source.left_out += [(Line(number, address), why) for address in self.reader.lost_links]
            self.reader.notes, self.reader.lost_links = [], []
        if next(self.document.iter(f"{W}drawing", f"{W}pict", f"{W}object"), None) is not None:
            source.notes.append(_("Pictures, text boxes and embedded objects were not imported."))
        source.notes.append(_("Page headers and footers were not imported."))
        return source

    def _lines(self, number: int, paragraph: Any) -> Iterator[Line]:
        """One line, or two for a provision without a heading: its number and its first paragraph."""
        package = self.package
        runs, style = self.reader.runs(paragraph), package.styles.name_of(paragraph)
        outline = package.styles.inherited(paragraph, "pPr/outlineLvl")
        styled = int(outline) + 1 if outline.isdigit() and int(outline) < _DEEPEST_HEADING else 0
        counted = self._counted(paragraph, is_heading=bool(styled)) if trimmed(runs) else ""
        if counted:
            runs = [Run("equal", f"{counted}\t"), *runs]
        names = bookmarks_in(paragraph)
        bookmark = next((name for name in names if name.startswith("p_")), "")
        before, tab, _rest = words_in(runs).partition("\t")
        if styled:
            words = " ".join(words_in(runs).split())
            printed = _printed_number(before if tab else "", words) if package.is_own else ""
            yield Line(number, words, styled, bookmark, words=words, printed_number=printed)
            return
        if tab and (bookmark or style in _NUMBERED) and _may_be_number(before):
            printed = " ".join(before.split())
            yield Line(number, printed, _DEEPEST_HEADING, bookmark, words=printed, printed_number=printed)
            runs, bookmark = after(runs, len(before) + 1), ""
        is_typed = any(name.startswith(own.AS_TYPED) for name in names)
        block = _paragraph(trimmed(runs), is_note=style == own.NOTE_LINE, is_typed=is_typed)
        words = " ".join(words_in((*block.label, Run("equal", " "), *block.runs)).split())
        # A label that was typed into running text, or taken off an item, makes the style's depth meaningless.
        has_depth = not counted and bool(block.label) == style.startswith(own.ITEM)
        yield Line(
            number,
            split_depth(write_blocks([block]))[1],
            bookmark=bookmark,
            size=package.styles.look(paragraph.find(f"{W}r/{W}rPr"), paragraph).size,
            words=words,
            depth=self._depth(paragraph, style) if has_depth else None,
            is_text=is_typed or (package.is_own and not words.startswith(("[.", "[…"))),
        )

    def _counted(self, paragraph: Any, *, is_heading: bool = False) -> str:
        """The label that Word's automatic numbering gives it."""
        if not (list_id := self.package.styles.inherited(paragraph, "pPr/numPr/numId")):
            return ""
        depth = self.package.styles.inherited(paragraph, "pPr/numPr/ilvl") or self.numbering.level_of_style(
            list_id, value_of(paragraph, "pPr/pStyle")
        )
        label = self.numbering.next_label(list_id, int(depth))
        if not (is_heading or self.package.is_own):
            label = re.sub(r"^\(?([a-z]+)[.)]$", r"\1)", label)  # "(a)" and "a." become "a)"
            label = re.sub(r"^(\d+)[.)]$", r"(\1)", label)  # "1." and "1)" become "(1)"
        return label

    def _depth(self, paragraph: Any, style: str) -> int | None:
        """Known in the portal's own styles: the style's depth, and the steps by which it was indented."""
        if not (named := _DEPTH_STYLE.fullmatch(style)):
            return None
        steps = 0
        definition = self.package.styles.by_id[value_of(paragraph, "pPr/pStyle")]
        actual, usual = _left_indent(paragraph), _left_indent(definition)
        if actual is not None and usual is not None:
            steps = round((actual - usual) / own.STEP)
        return max(0, min(int(named[1]) + steps, DEEPEST))

    def _table(self, number: int, table: Any, *, after_table: bool) -> list[Line]:
        rows = [self._row(row) for row in within(table, f"{W}tr")]
        rows = [row for row in rows if row.cells]
        # A header is bold by itself. In the portal's own file, its style does that.
        header = [] if self.package.is_own else rows[: header_rows([row.joins for row in rows])]
        for index, row in enumerate(header):
            cells = tuple(tuple(replace(run, bold=False) for run in cell) for cell in row.cells)
            rows[index] = replace(row, cells=cells)
        written = write_blocks([Table("equal", tuple(rows))] * (1 + after_table)).split("\n")
        # After another table, this keeps the line by which the writer parts the two.
        return [Line(number, line, is_text=True) for line in written[len(rows) * after_table :] if line]

    def _row(self, row: Any) -> Row:
        cells: list[Runs] = [()] * min(int(value_of(row, "trPr/gridBefore", "0")), _MOST_COLUMNS)
        joins: list[Join] = ["" for _cell in cells]
        for cell in within(row, f"{W}tc"):
            paragraphs = []
            for paragraph in within(cell, f"{W}p"):
                runs = self.reader.runs(paragraph)
                label = self._counted(paragraph) if runs else ""
                paragraphs.append([Run("equal", label and f"{label} "), *runs])
            runs_of_cell = joined(paragraphs)
            join: Join = ""
            if not runs_of_cell and _continues(cell, "vMerge"):
                join = "up"
            elif not runs_of_cell and _continues(cell, "hMerge"):
                join = "left"
            span = max(1, min(int(value_of(cell, "tcPr/gridSpan", "1")), _MOST_COLUMNS))
            cells += [runs_of_cell, *[()] * (span - 1)]
            joins += [join, *[join or "left"] * (span - 1)]
        return Row("equal", tuple(cells), tuple(joins) if any(joins) else ())


def _printed_number(before_tab: str, heading: str) -> str:
    typed = _TYPED_NUMBER.match(heading)
    return " ".join(before_tab.split()) or (typed[0] if typed else "")


def _may_be_number(before_tab: str) -> bool:
    """Not a list item's label, nor the first words of a sentence."""
    words = before_tab.split()
    return 0 < len(words) <= 4 and is_number(Level.PROVISION, words[-1].lstrip("§").rstrip("."))


def _paragraph(runs: list[Run], *, is_note: bool, is_typed: bool) -> Paragraph:
    if is_note and runs and runs[0].note:
        return Paragraph("equal", 0, (runs[0],), joined([runs[1:]]), footnote=True)
    words = words_in(runs)
    label, _rest = split_item(words)
    before, tab, _rest = words.partition("\t")
    if tab and split_item(f"{before.strip()} text")[0] == before.strip():
        label = before.strip()  # whatever follows, even a month
    elif is_typed or (label and (runs[0].formula or runs[0].script)):
        label = ""
    return Paragraph("equal", 0, (Run("equal", label),) if label else (), joined([after(runs, len(label))]))


def _left_indent(holder: Any) -> int | None:
    indent = holder.find(f"{W}pPr/{W}ind")
    left = None if indent is None else indent.get(f"{W}left", indent.get(f"{W}start"))
    return int(left) if left and re.fullmatch(r"-?\d+", left) else None


def _continues(cell: Any, merge: str) -> bool:
    element = cell.find(f"{W}tcPr/{W}{merge}")
    return element is not None and element.get(f"{W}val") != "restart"


def read_word(data: bytes, *, accept: bool = True) -> Source:
    try:
        file = WordFile(data, accept=accept)
        source = file.source()
    except (*files.DAMAGE, IndexError):
        raise files.damaged() from None
    if file.package.tracked:
        source.notes.insert(
            0, _("Its tracked changes were accepted.") if accept else _("Its tracked changes were rejected.")
        )
    return source
