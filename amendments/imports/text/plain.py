"""Reads Markdown, and text copied from a PDF, leaving out page numbers, headers and footers."""

import re
from typing import cast

from django.utils.translation import gettext as _

from amendments.imports import files
from amendments.imports.text.columns import join_cells, set_tabs
from amendments.imports.text.furniture import drop_page_furniture as drop_page_furniture
from amendments.imports.text.furniture import drop_running_lines
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.markdown import Inline, as_marks_leave_it
from amendments.imports.text.structure.candidates import ELISION
from amendments.imports.text.structure.lettering import DIRECTION_MARKS
from amendments.imports.text.structure.wrapping import TypedLine
from amendments.redline.labels import split_item

_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff]")
_HEADING = re.compile(r"(#{1,6})[ \t]+(?=\S)")
_RULE = re.compile(r"[-=*]{3,}|`{3}\w*")
_UNDER_HEADER = re.compile(r"(?=.*\|)(?=.*--)[-:| ]+")
_BULLET = re.compile(r"([-*+·●○■➢\uf0b7\uf0a7])(?:[ \t]+|$)")


def read_plain(data: bytes, *, accept: bool = True) -> Source:
    """With `accept`, the text as its marks leave it. Without, the text before them."""
    text, notes = files.decode(data)
    if text.count("\n") > files.MOST_ROWS:
        raise files.Unreadable(_("The file has more than 100,000 rows. Split it into several."))
    if not _RIGHT_TO_LEFT.search(text):
        text = DIRECTION_MARKS.sub("", text)
    source = Source([], notes=notes, wrapped=True)
    reader = _Reader(source)
    for number, raw in enumerate(as_marks_leave_it(text, source, accept=accept).split("\n"), 1):
        reader.read(number, raw)
    drop_running_lines(source, reader.pages)
    drop_page_furniture(source)
    source.lines = list(join_cells(cast(list[TypedLine], source.lines), reader.starts))
    return source


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.pages: list[list[Line]] = [[]]
        self.starts: dict[int, list[int]] = {}  # of each line's cells
        self.blank = False
        self.bullet: int | None = None  # the indent of the open list's outermost bullet
        self.in_table = False

    def read(self, number: int, raw: str) -> None:
        if "\f" in raw:
            self.pages.append([])
        raw = raw.replace("\f", "").replace("\xa0", " ").rstrip()
        line = TypedLine(number, raw.strip(), after_blank=self.blank, end=len(raw))
        line.indent = len(raw) - len(raw.lstrip())
        if self._is_rule(line):
            return
        self._read_start(line)
        self.starts[number] = set_tabs(line, raw)
        line.text = re.sub(r" *\t *", "\t", re.sub(r" {2,}", " ", line.text))
        if self.in_table and "|" in line.text:
            self._add_outer_bars(line)
        self._convert(line)
        self.blank = not line.words.strip() and not line.text.startswith("|")
        if self.blank:
            self.in_table = False
        else:
            self.source.lines.append(line)
            self.pages[-1].append(line)

    def _convert(self, line: Line) -> None:
        if ELISION.fullmatch(line.text):
            line.words = line.text
        else:
            Inline(self.source, line).convert()

    def _is_rule(self, line: TypedLine) -> bool:
        """Takes a line that is only drawn: under a heading or a table's header, or across the page."""
        text, lines = line.text, self.source.lines
        above = lines[-1] if lines and not self.blank else None
        if re.fullmatch(r"_{3,}", text):
            self.source.left_out.append((line, _("A line across the page")))
        elif _UNDER_HEADER.fullmatch(text):
            self.source.respelled.append((text, ""))
            if above and "|" in above.text and not above.text.startswith("|"):
                self._add_outer_bars(above)
                self.source.respelled.append(("|" * above.text.count("|"), ""))
                above.words = above.words.replace("|", "\t")
            self.in_table = True
        elif _RULE.fullmatch(text):
            self.source.respelled.append((text, ""))
            if above and text[0] in "=-" and abs(len(text) - len(above.text)) <= 3 and "\t" not in above.text:
                above.styled = 1 if text[0] == "=" else 2
        else:
            return False
        self.blank = True
        return True

    def _add_outer_bars(self, line: Line) -> None:
        if not line.text.startswith("|"):
            self.source.respelled.append(("", "||"))
            line.text = f"| {line.text} |"

    def _read_start(self, line: TypedLine) -> None:
        """Markdown's signs for a heading, a quotation and a list."""
        if line.text.startswith("> ") and not line.text[2:3].isdigit():
            self._respell(line, 2, "")
        if heading := _HEADING.match(line.text):
            line.styled = len(heading[1])
            self._respell(line, heading.end(), "")
            if (bare := line.text.rstrip("#")).endswith(" "):
                self.source.respelled.append((line.text[len(bare) :], ""))
                line.text = bare.strip()
        bullet = None if line.styled or ELISION.fullmatch(line.text) else _BULLET.match(line.text)
        if bullet is None:
            self.bullet = self.bullet if line.indent or not line.text else None
            return
        label = split_item(line.text[bullet.end() :])[0]
        if len(label) > 1:  # "- (1) Text"
            self._respell(line, bullet.end(), "")
            return
        self.bullet = line.indent if self.bullet is None else min(self.bullet, line.indent)
        self._respell(line, bullet.end(), "◦ " if line.indent >= self.bullet + 2 else "- ")

    def _respell(self, line: Line, length: int, new: str) -> None:
        self.source.respelled.append((line.text[:length], new))
        line.text = f"{new}{line.text[length:]}".strip()
