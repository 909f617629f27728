"""A file's tables as they are printed, each row with its two sides."""

import re
import sys
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from amendments.imports.tables.columns import in_every_language
from amendments.imports.text.lines import Line, Source
from amendments.redline.items import split_depth, split_row
from amendments.redline.visible import plain_text
from amendments.redlining.omissions import is_omission
from products.folding import folded

_GAP = re.compile(r"[\[(]?\s*(?:\.\s?\.\s?\.|…)\s*[\])]?")
_MARK = re.compile(r"\[\^([^\]\s]+)\]")
_NOTE = re.compile(r"\[\^([^\]\s]+)\]:\s*(.*)")
_RULE = re.compile(r"[|:\-\s]*-[|:\-\s]*")
_UNSEEN = re.compile(r"[\s\-\u2010-\u2015\u2212'\"‘’“”„]")
_LONGEST_CAPTION = 150
_END = sys.maxsize  # a place after all lines
LEFT, ABOVE = "{<}", "{^}"


@dataclass
class Side:
    cells: list[str]
    notes: list[str] = field(default_factory=list)  # the footnotes that it cites


@dataclass
class PrintedRow:
    name: str  # by which a choice finds it
    page: int
    old: Side | None
    new: Side | None

    @property
    def shown(self) -> Side:
        side = self.new or self.old
        assert side is not None
        return side

    @property
    def is_marked(self) -> bool:
        return self.old != self.new


@dataclass
class PrintedTable:
    line: int  # of its first row
    page: int
    caption: str
    header: list[str]
    rows: list[PrintedRow] = field(default_factory=list)
    places: set[int] = field(default_factory=set)  # the lines of its rows and footnotes
    caption_places: set[int] = field(default_factory=set)
    follows_a_table: bool = False  # with at most its caption between
    has_gaps: bool = False
    banners: list[str] = field(default_factory=list)  # rows of one cell across the table

    @property
    def is_marked(self) -> bool:
        return any(row.is_marked for row in self.rows)

    @property
    def is_new(self) -> bool:
        return not self.has_gaps and all(row.old is None for row in self.rows)


def loosely(text: str) -> str:
    """Without what a line's end or a typesetter may alter. Case and a figure's sign still count."""
    sign = "-" if re.match(r"[-−]\d", text) else ""
    return sign + _UNSEEN.sub("", text.replace("\xad", ""))


def words_in(source: str) -> str:
    text = plain_text(_MARK.sub("", source).replace("{/}", " "))
    return " ".join(text.replace("\xad", "").split())


def attachment_titles(source: Source) -> list[int]:
    """The lines under which the portal's circulars print the records that no annex shows."""
    titles = {folded(each) for each in in_every_language(lambda: _("Product data and parameters"))}
    lines = [*source.lines, *(line for line, _why in source.left_out if line.number)]
    return [line.number for line in lines if folded(line.words.strip()) in titles]


class _SideReader:
    def __init__(self, source: Source) -> None:
        self.has_tabs = source.kind == "text"
        self.lines: dict[int, Line] = {}
        self.notes: dict[str, list[tuple[int, str]]] = {}
        self.breaks: set[int] = set()  # where an empty paragraph keeps two tables apart
        self.shared: set[int] = set()  # in Word, the lines of one paragraph have one number
        for line in source.lines:
            text = split_depth(line.text.strip())[1].strip()
            if found := _NOTE.match(text):
                self.notes.setdefault(found[1], []).append((line.number, words_in(found[2])))
            elif not text:
                self.breaks.add(line.number)
            else:
                if line.number in self.lines:
                    self.shared.add(line.number)
                self.lines[line.number] = line

    def text(self, place: int) -> str:
        line = self.lines.get(place)
        return split_depth(line.text.strip())[1].strip() if line else ""

    def cells(self, place: int) -> list[str] | None:
        cells = split_row(self.text(place))
        if cells is None and self.has_tabs and self.text(place).count("\t") > 1:
            return self.lines[place].text.split("\t")
        return cells

    def side(self, place: int, table: PrintedTable, above: list[str]) -> Side | None:
        """None where this side lacks the row. `above` is kept up to date for cells that reach down."""
        cells = self.cells(place) or []
        side = Side([])
        for index, cell in enumerate(cells):
            if cell == ABOVE and index < len(above):
                side.cells.append(above[index])
            else:
                side.cells.append("" if cell in (LEFT, ABOVE) else words_in(cell))
            for label in _MARK.findall(cell):
                if note := self._note(label, table.line):
                    if note[0] not in self.lines:
                        table.places.add(note[0])
                    side.notes.append(note[1])
        if not any(side.cells):
            return None
        above[:] = side.cells
        return side

    def _note(self, label: str, start: int) -> tuple[int, str] | None:
        """Labels start anew in each table, so it is the first one after the table's start."""
        notes = self.notes.get(label, [])
        return next((note for note in notes if note[0] >= start), notes[-1] if notes else None)


def printed_tables(after: Source, before: Source | None) -> list[PrintedTable]:
    """Without `before`, every row has only a new side."""
    new, old = _SideReader(after), _SideReader(before or Source([]))
    lines = old.lines | new.lines
    tables: list[PrintedTable] = []
    run: list[int] = []
    between: list[int] = []  # the paragraphs since the last table
    breaks, shared = old.breaks | new.breaks, old.shared | new.shared
    for place in sorted({*lines, *breaks, _END}):
        text = new.text(place) or old.text(place)
        is_row = bool(new.cells(place) or old.cells(place)) and place not in shared
        if _GAP.fullmatch(text):
            continue
        if run and (place in breaks or not is_row):
            tables.append(_table(run, between, lines, old, new, is_first=not tables))
            run, between = [], []
        if is_row:
            run.append(place)
        elif text:
            between.append(place)
    return tables


def _table(
    run: list[int],
    between: list[int],
    lines: dict[int, Line],
    old: _SideReader,
    new: _SideReader,
    is_first: bool,
) -> PrintedTable:
    table = PrintedTable(run[0], lines[run[0]].page, "", [], places=set(run))
    if between and between[-1] not in old.shared | new.shared:
        caption = words_in(new.text(between[-1]) or old.text(between[-1]))
        if len(caption) <= _LONGEST_CAPTION and not caption.endswith((".", ";", ",")):
            table.caption, table.caption_places = caption, {between[-1]}
    table.follows_a_table = not is_first and len(between) == len(table.caption_places)
    run = [place for place in run if not _RULE.fullmatch(new.text(place) or old.text(place))]
    grid = {place: new.cells(place) or old.cells(place) or [] for place in run}
    while len(run) > 1 and _is_banner(grid[run[0]]):
        table.caption = " ".join([table.caption, words_in(grid[run.pop(0)][0])]).strip()
    depth = 1
    while depth < len(run) and ABOVE in grid[run[depth]]:
        depth += 1
    table.header = _header([grid[place] for place in run[:depth]])
    for index, heading in enumerate(_header([old.cells(place) or [] for place in run[:depth]])):
        if index < len(table.header) and not table.header[index]:  # a column that is struck out
            table.header[index] = heading
    old_above: list[str] = []
    new_above: list[str] = []
    for place in run[depth:]:
        filled = [words_in(cell) for cell in grid[place] if cell not in ("", LEFT, ABOVE)]
        if filled and all(_GAP.fullmatch(cell) or is_omission(cell) for cell in filled):
            table.has_gaps = True
        elif _is_banner(grid[place]):
            table.banners.append(filled[0])
        elif list(map(loosely, filled)) != [loosely(cell) for cell in table.header if cell]:
            sides = old.side(place, table, old_above), new.side(place, table, new_above)
            if any(sides):
                table.rows.append(PrintedRow(str(place), lines[place].page, *sides))
    return table


def _is_banner(cells: list[str]) -> bool:
    return len(cells) > 1 and bool(cells[0]) and all(cell == LEFT for cell in cells[1:])


def _header(rows: list[list[str]]) -> list[str]:
    """A heading over several columns goes before each of theirs."""
    header = [""] * max(map(len, rows), default=0)
    for row in rows:
        words = ""
        for index, cell in enumerate(row):
            if cell != LEFT:
                words = "" if cell == ABOVE else words_in(cell)
            header[index] = f"{header[index]} {words}".strip()
    return header
