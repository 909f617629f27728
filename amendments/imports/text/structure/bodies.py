"""Gives each entry the lines between its heading and the next."""

import re

from django.utils.translation import gettext as _

from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.structure import phrases
from amendments.imports.text.structure.candidates import ELISION
from amendments.imports.text.structure.wrapping import Wrapping, is_label, is_row
from amendments.redline import read_blocks, write_blocks
from amendments.redline.labels import BULLETS, split_item
from amendments.redline.writing import literal
from amendments.rulebook.models import Level

_FOOTNOTE = re.compile(r"\[\^\w+\]:")
_ELIDED = re.compile(r"\[ ?(?:…|\.\.\.)[.… ]*\]")
_MARKDOWN_ITEM = re.compile(r"(\d{1,2})([.)]) ")
# With a word in lower case, and not ending like the name of a company in a table: "Cie de Fives S.A."
_SHORT_SENTENCE = re.compile(
    r"(?=.* [a-zäöü]{2,}\b).* (?!(?:Inc|Ltd|Corp|Co|Cie|[A-Z])\.)(?:[^\s.]|\.\d)+[.:]"
)


class Bodies:
    def __init__(self, source: Source, wrapping: Wrapping, *, is_own: bool = False) -> None:
        self.source, self.wrapping, self.is_own = source, wrapping, is_own
        self.is_markdown = source.wrapped and any(line.styled for line in source.lines)

    def fill(self, entry: Entry, lines: list[Line]) -> None:
        if self.source.wrapped:
            lines = self._without_debris(entry, lines)
        before, notes = None, []
        for line in lines:
            if line.doubt and line.doubt not in entry.doubts:
                entry.doubts.append(line.doubt)
            if ELISION.fullmatch(line.words) and not line.is_text:
                self.source.left_out.append((line, _("Stands for text that the file leaves out")))
                entry.excerpt, before = True, None
                entry.gaps.append(len(entry.lines))
            elif _FOOTNOTE.match(line.text):
                notes.append(line)
            elif before and self.wrapping.runs_on(entry.lines[-1], before, line):
                entry.lines[-1] = self.wrapping.joined(entry.lines[-1], line.text.replace("\t", " "))
                before = line
            else:
                entry.lines.append(self._paragraph(line))
                entry.places.append(line.number)
                before = line
        entry.lines += [line.text for line in notes]
        entry.places += [line.number for line in notes]
        if not self.is_own and _ELIDED.search(entry.body):
            entry.excerpt = True
        if not self.source.wrapped and (self.is_own or "{>" in entry.body):
            _drop_needless_depths(entry)

    def _paragraph(self, line: Line) -> str:
        text = line.text
        if self.source.wrapped and "\t" in text:
            text = f"| {' | '.join(text.split(chr(9)))} |" if is_row(line) else " ".join(text.split())
        if self.is_markdown and (item := _MARKDOWN_ITEM.match(text)) and split_item(text)[0]:
            self.source.respelled.append((item[2], "()"))
            text = f"({item[1]}) {text[item.end() :]}"
        if self.source.wrapped and re.fullmatch(r"\|[-:| ]+\|", text):
            text = text.replace("-", literal("-"))  # a row of dashes, and no rule under a header
        return text if line.depth is None else f"{{>{line.depth}}} {text}"

    def _without_debris(self, entry: Entry, lines: list[Line]) -> list[Line]:
        """Leaves out labels that a scan tore from their text, and the cells of an annex's table."""
        has_data = entry.level == Level.ANNEX and entry.word.lower() in ("annex", "anhang")
        cells = [has_data and self._may_be_cell(entry, lines, index) for index in range(len(lines))]
        kept = []
        for index, line in enumerate(lines):
            following = lines[index + 1].text if index + 1 < len(lines) else ""
            is_among_cells = any(cells[max(index - 1, 0) : index] + cells[index + 1 : index + 2])
            is_torn = is_label(line.text) and line.text not in BULLETS
            if cells[index] and (is_among_cells or "\t" in line.text):
                self.source.left_out.append((line, _("Part of an annex's table: import it as a table")))
            elif is_torn and (not following or is_label(following) or is_label(lines[index - 1].text)):
                self.source.left_out.append((line, _("A number without a heading")))
            else:
                kept.append(line)
        return kept

    def _may_be_cell(self, entry: Entry, lines: list[Line], index: int) -> bool:
        line = lines[index]
        if "\t" in line.text:
            return is_row(line)
        if entry.styled or line.text.startswith("|") or ELISION.fullmatch(line.words):
            return False
        if split_item(line.text)[0] or len(line.words) > 200 or _SHORT_SENTENCE.fullmatch(line.words):
            return False
        if line.words[:1].islower() or (index and self.wrapping.breaks_off(lines[index - 1], line)):
            return False
        goes_on = index + 1 < len(lines) and lines[index + 1].words[:1].islower()
        return not (phrases.is_prose(line.words) or (len(line.words.split()) >= 8 and goes_on))


def _drop_needless_depths(entry: Entry) -> None:
    """A depth is written only where the labels do not give it."""
    written = write_blocks(read_blocks(entry.body)).split("\n") if entry.lines else []
    if len(written) == len(entry.lines):
        entry.lines = written
        return
    # An empty paragraph that parts two tables is written only where it is needed.
    filled = [at for at, text in enumerate(entry.lines) if not re.fullmatch(r"(\{>\d\})?\s*", text)]
    if len(filled) == sum(text != "{>0}" for text in written):
        old = iter(filled)
        indexes: list[int] = []
        for text in written:
            indexes.append(next(old) if text != "{>0}" else indexes[-1])
        entry.gaps = [sum(index < gap for index in indexes) for gap in entry.gaps]
        entry.lines, entry.places = written, [entry.places[index] for index in indexes]
