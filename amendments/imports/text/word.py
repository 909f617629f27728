"""A Word file as lines of rule text."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _

from amendments.circulars.papers import word_styles as own
from amendments.imports import files
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.numbering import value_of
from amendments.imports.text.tracking import W
from amendments.imports.text.word_content import RunReader
from amendments.imports.text.word_findings import Findings
from amendments.imports.text.word_package import WordPackage, within
from amendments.imports.text.word_paragraphs import ParagraphReader, line_of
from amendments.imports.text.word_runs import trimmed, words_in
from amendments.imports.text.word_signs import words_of
from amendments.imports.text.word_tables import TableReader
from amendments.redline import Run
from amendments.redline.labels import split_item

_BLOCKS = (f"{W}p", f"{W}tbl")
_OWN_FRONT_MATTER = [name.lower() for name in own.FRONT_MATTER]


class WordFile:
    def __init__(self, data: bytes, *, accept: bool = True) -> None:
        self.package = WordPackage(data, accept=accept)
        self.document = self.package.parts["document"]

    def paragraphs(self) -> list[str]:
        """Just the text, table cells included."""
        texts = []
        for paragraph in self.document.iter(f"{W}p"):
            texts.append("".join(each.text or "" for each in paragraph.iter(f"{W}t", f"{W}delText")))
        return texts

    def source(self) -> Source:
        package = self.package
        source = Source([], language=package.said_in("core", "language"), kind="docx")
        source.from_libreoffice = package.is_from_libreoffice
        source.has_deletions, source.has_insertions = package.has_deletions, package.has_insertions
        findings = Findings(source)
        _list_changes(package, findings)
        reader = RunReader(package, findings)
        _Body(reader).read(self.document)
        reader.objects.list_notes_except(set(reader.read_notes))
        reader.objects.list_other_parts()
        source.notes = list(_notes_on(package, reader))
        return source


class _Body:
    """Reads paragraphs and tables in their order."""

    def __init__(self, reader: RunReader) -> None:
        self.reader, self.package, self.findings = reader, reader.package, reader.findings
        self.source = reader.findings.source
        self.paragraphs, self.tables = ParagraphReader(reader), TableReader(reader)
        self._after_table = False
        self._waiting: list[Run] = []  # the start of a paragraph that Word shows as one with the next
        self._first: Any = None  # the paragraph that those runs began in
        self._label: Any = None  # or the one in a layout table whose number they are

    def read(self, holder: Any, *, is_outermost: bool = True) -> None:
        for block in self.tables.children(holder, *_BLOCKS, with_words=not is_outermost):
            if block.tag == f"{W}tbl":
                self._flush()
            if self._first is None:
                self.findings.move_to(block)
            if block.tag == f"{W}p":
                self._paragraph(block)
            elif self.tables.is_layout(block):
                self._layout(block)
            else:
                self._add(self.tables.lines(block, after_table=self._after_table), is_table=True)
            boxes, self.reader.objects.boxes = self.reader.objects.boxes, []
            for box in boxes:
                self.findings.doubt(_("This stood in a text box. Check its place."))
                self.read(box, is_outermost=False)
        self._flush()
        self._add([])  # for a doubt about what stood last

    def _layout(self, table: Any) -> None:
        for row in self.tables.children(table, f"{W}tr"):
            self.findings.move_to(row)
            cells = list(self.tables.children(row, f"{W}tc"))
            for cell in cells:
                if cell is not cells[-1] and self.tables.is_label(cell):
                    self._label = next(within(cell, f"{W}p"), self._label)
                    for runs in self.tables.flowing(cell):
                        self._waiting += [*trimmed(runs), Run("equal", "\t")]
                elif words_of(cell) or cell is cells[-1]:
                    self.read(cell, is_outermost=False)
                else:
                    self.tables.flowing(cell)  # for a picture in it

    def _paragraph(self, paragraph: Any) -> None:
        if self._first is not None and self._begins_text_under_heading(paragraph):
            self._flush()
        if self._first is None:
            self._waiting += self.reader.labelled(paragraph)
            self._first = paragraph
        else:
            self._waiting += self.reader.runs(paragraph)
        if not (self.reader.runs_on(paragraph) or _is_initial(paragraph)):
            self._flush()
        elif not trimmed(self._waiting):
            self._first = None

    def _begins_text_under_heading(self, paragraph: Any) -> bool:
        """A heading that a style separator joins with its text stays a heading."""
        is_heading = self.paragraphs.heading_level(self._first) and not _is_initial(self._first)
        is_item = split_item(words_in(self._waiting))[0].startswith("(")
        return bool(is_heading) and not is_item and words_of(paragraph)[:1].isupper()

    def _flush(self) -> None:
        paragraph, runs = self._first, self._waiting
        if paragraph is None and trimmed(runs):
            paragraph = self._label
        if paragraph is None:
            return
        self._first, self._waiting = None, []
        lines = self.paragraphs.lines(paragraph, runs, self.reader.size)
        style = self.package.styles.name_of(paragraph).lower()
        if style == "title":
            self.source.titles.append(self.findings.place)
        why = ""
        if style.startswith("toc") or self._is_in_contents(paragraph):
            why = _("Table of contents")
        elif style in (_OWN_FRONT_MATTER if self.package.is_own else ("title", "subtitle")):
            why = _("Title or cover")
        elif self._is_left_over(paragraph, lines):
            why = _("A number without text")
        was_after_table = self._after_table
        self._add(lines, why=why)
        if style == own.NOTE_LINE.lower():  # a footnote moves to the end
            self._after_table = was_after_table

    def _add(self, lines: Sequence[Line], *, is_table: bool = False, why: str = "") -> None:
        notes = [line_of(place, note) for place, note in self.reader.notes]
        self.reader.notes = []
        if lines:
            self._after_table = is_table
        if why:
            self.source.left_out += [(line, why) for line in (*lines, *notes)]
            self.findings.pass_doubts_to(None)
            return
        before = self.source.lines[-1] if self.source.lines else None
        self.findings.pass_doubts_to(next((line for line in lines if line.words.strip()), before))
        self.source.lines += [*lines, *notes]

    def _is_left_over(self, paragraph: Any, lines: list[Line]) -> bool:
        """The label of deleted text, or a lone bullet. An empty "(c)" may well stand over "(i)"."""
        if len(lines) != 1 or self.reader.labels.level_of(paragraph) is None or words_of(paragraph):
            return False
        is_bare = len(lines[0].words.split()) <= 2 and not self.reader.notes
        return is_bare and (lines[0].words == "-" or self.reader.is_changed_here)

    def _is_in_contents(self, paragraph: Any) -> bool:
        for control in paragraph.iterancestors(f"{W}sdt"):
            if value_of(control, "sdtPr/docPartObj/docPartGallery") == "Table of Contents":
                return True
        runs = [text.getparent() for text in within(paragraph, f"{W}t")]
        around = self.package.fields.around
        return bool(runs) and all(any(field.kind == "TOC" for field in around(run)) for run in runs)


def _is_initial(paragraph: Any) -> bool:
    """A large first letter is a paragraph of its own in the file."""
    frame = paragraph.find(f"{W}pPr/{W}framePr")
    return frame is not None and frame.get(f"{W}dropCap", "none") != "none"


def _list_changes(package: WordPackage, findings: Findings) -> None:
    """What happened to the text before the reader saw it."""
    why = _("Deleted or struck through") if package.accept else _("Inserted or underlined")
    for place, words in package.taken_out:
        findings.place = place
        findings.leave(words, why)
    for place, latex in package.changed_equations:
        findings.place = place
        findings.name(latex, why)
    for place, code in dict.fromkeys(package.symbols.unknown):
        findings.place = place
        findings.name(code, _("A sign that only its own font can show"))
    for stored, shown in package.symbols.redrawn:
        findings.respell(stored, shown)
    findings.place = 0


def _notes_on(package: WordPackage, reader: RunReader) -> Iterator[str]:
    if package.tracked and package.accept:
        yield _("Its tracked changes were accepted.")
    elif package.tracked:
        yield _("Its tracked changes were rejected.")
    if package.accept and package.struck_by_hand:
        yield _("Text that is struck through was taken as deleted.")
    if package.underlined_by_hand and package.accept:
        yield _("Underlined text is kept, without its line.")
    elif package.underlined_by_hand:
        yield _("Underlined text was taken as inserted.")
    if reader.note_labels.differ and reader.note_labels.any_given and not package.is_own:
        yield _("Some footnotes have other marks than in the file, so that each has its own.")


def read_word(data: bytes, *, accept: bool = True) -> Source:
    try:
        return WordFile(data, accept=accept).source()
    except (*files.DAMAGE, IndexError, RecursionError):
        raise files.damaged() from None
