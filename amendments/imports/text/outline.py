"""From lines to numbered provisions. Whatever is left out is listed."""

import re
from itertools import groupby
from math import inf

from django.utils.translation import gettext as _

from amendments.imports import files
from amendments.imports.text.account import account_for
from amendments.imports.text.entries import Entry as Entry
from amendments.imports.text.headings import Heading, heading_in
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.reading import read_source
from amendments.redline import read_blocks, write_blocks
from amendments.rulebook.models import Level

_ELISION = re.compile(r"\[[.… ]+\]|\( ?(?:\. ?){3}\)|\( ?… ?\)|…|\. ?\. ?\.|\*(?: \*){2,}")
_LABEL = re.compile(r"\(\d+[a-z]*\)|[a-z]{1,2}\)|-|\[\^\w+\]:")
_STARTS = re.compile(rf"({_LABEL.pattern})( |$)|\|")
_FOOTNOTE = re.compile(r"\[\^\w+\]:")
_LEGEND = re.compile(r"[A-ZÄÖÜ :]{25,}")
# With a word in lower case, and not ending like the name of a company in a table: "Cie de Fives S.A."
_SHORT_SENTENCE = re.compile(
    r"(?=.* [a-zäöü]{2,}\b).* (?!(?:Inc|Ltd|Corp|Co|Cie|[A-Z])\.)(?:[^\s.]|\.\d)+[.:]"
)
_PAGE_AT_END = re.compile(r"(\t|\.{4,}| {3,})\s*\d{1,4}$")


def read_outline(data: bytes, *, accept: bool = True) -> tuple[list[Entry], Source]:
    source = read_source(data, accept=accept)
    _drop_contents(source)
    entries = _Splitter(source).split()
    if not entries:
        raise files.Unreadable(
            _("No numbered heading was found. Start each provision with its number: 1.1 Scope.")
        )
    source.left_out.sort(key=lambda pair: pair[0].number)
    _complete(entries)
    if not source.wrapped:
        for entry in entries:  # so that a depth is written only where the labels do not give it
            written = write_blocks(read_blocks(entry.body)).split("\n") if entry.lines else []
            if len(written) == len(entry.lines):
                entry.lines = written
    account_for(data, entries, source)
    return entries, source


def _drop_contents(source: Source) -> None:
    """Leaves out a table of contents: three or more headings in a row that have page numbers or recur."""
    lines = source.lines
    if any(line.printed_number for line in lines):  # the portal's own file, whose styles tell
        return
    headings = [heading_in(Line(0, _PAGE_AT_END.sub("", line.words))) for line in lines]
    last = {(each.level == Level.ANNEX, each.number): index for index, each in enumerate(headings) if each}

    def is_listed(index: int) -> bool:
        heading, line = headings[index], lines[index]
        if not heading:
            return False
        recurs = last[heading.level == Level.ANNEX, heading.number] > index
        if recurs and heading.title and not line.styled:
            return True
        return bool(_PAGE_AT_END.search(line.text))

    kept: list[int] = []
    for is_heading, run in groupby(range(len(lines)), lambda index: bool(headings[index])):
        indexes = list(run)
        # The first real headings may follow directly, so the table ends with its last listed line.
        end = max((place for place, index in enumerate(indexes, 1) if is_listed(index)), default=0)
        listed = indexes[:end]
        paged = any(_PAGE_AT_END.search(lines[index].text) for index in listed)
        if is_heading and len(listed) >= 3 and (paged or not any(headings[: indexes[0]])):
            source.left_out += [(lines[index], _("Table of contents")) for index in listed]
            indexes = indexes[len(listed) :]
        kept += indexes
    source.lines = [lines[index] for index in kept]


class _Splitter:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.entries: list[Entry] = []
        self.numbers: list[Line] = []  # numbers on lines of their own, still waiting for their headings
        self.last = ""  # what the line before was: "heading", "text" or "gap"
        lengths = sorted(len(line.text) for line in source.lines)
        # Only a file whose lines stop at a common edge was wrapped there.
        edge = lengths[len(lengths) * 9 // 10] if len(lengths) > 30 else 0
        has_edge = 60 <= edge <= 120 and lengths[-1] <= 1.3 * edge
        self.width = edge if has_edge else inf
        self.was_full = False  # whether the last line of text reached that edge
        self.only_styled = not source.wrapped and any(line.styled for line in source.lines)

    def split(self) -> list[Entry]:
        lines = self.source.lines
        for index, line in enumerate(lines):
            self._take(line, lines[index + 1].text if index + 1 < len(lines) else "")
        self.source.left_out += [(line, _("A number without a heading")) for line in self.numbers]
        return self.entries

    def _take(self, line: Line, following: str) -> None:
        entry = self.entries[-1] if self.entries else None
        heading = None if self.only_styled and not line.styled else heading_in(line, self._subpart())
        in_annex = bool(entry and entry.level == Level.ANNEX and self.source.wrapped)
        if heading and in_annex and heading.level != Level.ANNEX and not (line.styled and heading.number):
            heading = None
        if line.is_text and entry:
            self._add_text(entry, line)
        elif _ELISION.fullmatch(line.words):
            self._leave(line, _("Stands for text that the file leaves out"))
            if entry:  # also before the next heading: the rest of its own text may be what is missing
                entry.excerpt = True
                entry.gaps.append(sum(not _FOOTNOTE.match(each) for each in entry.lines))
            self.last = "gap"
        elif heading and heading.number and not (heading.level or heading.title or line.printed_number):
            self.numbers.append(line)
        elif heading:
            self._begin(line, heading)
        elif self.source.wrapped and _LEGEND.fullmatch(line.text) and not (entry and self.last == "heading"):
            self._leave(line, _("Title or cover"))
        elif entry and self.last == "heading" and self._continues_heading(entry, line):
            entry.heading = f"{entry.heading} {line.words}".strip()
        elif self.numbers and not line.text.endswith((".", ",", ";", ":")) and self._opens(line, following):
            self._begin(line, Heading("", "", line.words))
        elif entry is None:
            self._leave(line, _("Title or cover"))
        elif in_annex and ("\t" in line.text or not (entry.styled or self._is_sentence(line, following))):
            self._leave(line, _("Part of an annex's table: import it as a table"))
        elif (
            _LABEL.fullmatch(line.text)
            and (line.text != "-" or line.after_blank)
            and (line.after_blank or _LABEL.fullmatch(following))
        ):
            self._leave(line, _("A number without a heading") if line.text != "-" else _("Page header"))
        else:
            self._add_text(entry, line)

    def _begin(self, line: Line, heading: Heading) -> None:
        number = heading.number
        if not number and self.numbers:
            # "Part:" belongs to a number without a dot; for "1.15" the subpart is still to come.
            waiting = self.numbers[0].text.rstrip(".")
            number = waiting.partition(".")[0] if heading.level == Level.PART else waiting
            if number == waiting:
                self.numbers.pop(0)
        entry = Entry(line.number, heading.level, number, heading.title, word=heading.word)
        entry.bookmark, entry.styled = line.bookmark, line.styled
        entry.page, entry.box = line.page, line.box
        self.entries.append(entry)
        self.last = "heading"

    def _subpart(self) -> str:
        return next((entry.number for entry in reversed(self.entries) if entry.level == Level.SUBPART), "")

    def _continues_heading(self, entry: Entry, line: Line) -> bool:
        if (
            not self.source.wrapped
            or _STARTS.match(line.text)
            or line.text.endswith((".", ":"))
            or len(line.text) > 150
        ):
            return False
        if "\t" in line.text or (entry.level == Level.ANNEX and entry.heading):
            return False
        return (
            not entry.heading
            or (not line.after_blank and line.text[0].islower())
            or (not line.after_blank and len(entry.heading) > 60 and len(line.text) < 40)
        )

    def _opens(self, line: Line, following: str) -> bool:
        """Whether the line is the heading for a number that stood alone: it starts a block like a title."""
        entry = self.entries[-1] if self.entries else None
        open_sentence = entry and entry.lines and not entry.lines[-1].endswith((".", ":", ";"))
        return (
            line.text[0].isupper()
            and not open_sentence
            and not following.endswith(".")
            and (line.after_blank or self.last != "text")
        )

    def _is_sentence(self, line: Line, following: str) -> bool:
        return bool(
            _SHORT_SENTENCE.fullmatch(line.text)
            or (len(line.text.split()) >= 8 and (line.text.endswith(".") or following[:1].islower()))
            or (line.text[0].islower() and self.last == "text")
        )

    def _add_text(self, entry: Entry, line: Line) -> None:
        text = line.text if line.depth is None else f"{{>{line.depth}}} {line.text}"
        if self.source.wrapped and "\t" in text:
            text = f"| {' | '.join(text.split(chr(9)))} |"
        before = entry.lines[-1] if entry.lines and self.last == "text" and self.source.wrapped else ""
        if before and not _STARTS.match(text) and self._runs_on(before, line):
            entry.lines[-1] += text if before.endswith("-") and len(before) > 1 else f" {text}"
        else:
            entry.lines.append(text)
            entry.places.append(line.number)
        self.last, self.was_full = "text", len(line.text) >= 0.8 * self.width

    def _runs_on(self, before: str, line: Line) -> bool:
        """Whether the line carries on a paragraph that the edge or the end of a page broke."""
        if _LABEL.fullmatch(before) or (not line.after_blank and (self.was_full or line.text[0].islower())):
            return not before.endswith("|")
        if before.endswith((".", ":", ";", "|", '."', ".)", "?", "!")):
            return False
        word = before.rpartition(" ")[2]
        return line.text[0].islower() or (len(before) > 55 and (len(word) <= 3 or not word.islower()))

    def _leave(self, line: Line, why: str) -> None:
        self.source.left_out.append((line, why))


def _complete(entries: list[Entry]) -> None:
    """Numbers the headings that have only a style, and gives a level to those that do not name one."""
    above: dict[int, str] = {}
    for entry in entries:
        if not entry.number and entry.styled:
            outer = [level for level in above if level < entry.styled]
            prefix = f"{above[max(outer)]}." if outer else ""
            previous = above.get(entry.styled, "").removeprefix(prefix)
            entry.number = f"{prefix}{int(previous) + 1 if previous.isdigit() else 1}"
        if entry.styled and entry.level not in (Level.CHAPTER, Level.ANNEX):
            above = {level: number for level, number in above.items() if level < entry.styled}
            above[entry.styled] = entry.number
    parents = {entry.number.rpartition(".")[0] for entry in entries}
    for entry in entries:
        by_depth = {0: Level.PART, 1: Level.SUBPART}.get(entry.number.count("."), Level.PROVISION)
        entry.level = str(entry.level or (by_depth if entry.number in parents else Level.PROVISION))
        placed = zip(entry.lines, entry.places, strict=True)
        ordered = sorted(placed, key=lambda pair: bool(_FOOTNOTE.match(pair[0])))  # footnotes go last
        entry.lines, entry.places = [text for text, _place in ordered], [place for _text, place in ordered]
