"""Provisions, paragraphs and tables as WordprocessingML."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import count

from amendments.circulars.cover_text import Heading
from amendments.circulars.papers import word_tables
from amendments.circulars.papers.word_notes import anchored, in_version, label_in
from amendments.circulars.papers.word_runs import RunWriter, mark_of
from amendments.circulars.papers.word_runs import plain as plain
from amendments.circulars.papers.word_styles import (
    AS_TYPED,
    ITEM,
    NOTE_LINE,
    NUMBER_COLUMN,
    NUMBERED_ITEM,
    NUMBERED_TEXT,
    STEP,
    TEXT,
    TEXT_SIZE,
    heading_size,
    indent,
    style_id,
    width_of,
)
from amendments.circulars.papers.word_styles import TEXT_WIDTH as TEXT_WIDTH
from amendments.circulars.papers.word_tables import RECORD_TABLE, RULE_TABLE, Look
from amendments.redline import Block, Gap, Paragraph, Row, Run, Table
from amendments.redline.items import Item, read_items
from amendments.redline.labels import split_item
from amendments.redlining import RecordTable, Section

FOOTNOTE_STYLE = style_id(NOTE_LINE)
KEEP = "<w:keepNext/>"
_LEAST_GAP = 60  # between a label and its text


def field(code: str, shown: str = "1") -> str:
    return f'<w:fldSimple w:instr="{code}"><w:r><w:t>{shown}</w:t></w:r></w:fldSimple>'


class Writer(RunWriter):
    def __init__(
        self, author: str, day: date, *, splits_tables: bool = True, column: int = NUMBER_COLUMN
    ) -> None:
        super().__init__(author, day)
        self._splits_tables = splits_tables
        self._column = column
        self._typed = count(1)

    def section(self, section: Section, bookmarks: Sequence[str] = ()) -> str:
        """A provision: its heading, or else its number before its first paragraph, and its text."""
        blocks, begun = anchored(section.blocks), 0
        size = TEXT_SIZE if section.is_paragraph else heading_size(section.depth)
        start = self.labelled(_spaced(section.number, self._column, size), section.heading)
        for name in bookmarks:
            start = self.bookmarked(name, start)
        if not section.is_paragraph:
            style, keep = f"Heading{min(section.depth + 1, 9)}", ""
        elif isinstance(first := blocks[0], Paragraph) and _can_run_in(first):
            style, keep = style_id(NUMBERED_ITEM if first.label else NUMBERED_TEXT), _kept(blocks, 0)
            start, begun = start + self._content(first), 1
        else:
            style, keep = style_id(NUMBERED_TEXT), KEEP
        return self.paragraph(start, style, section.op, keep) + self._blocks(blocks, self._column, begun)

    def blocks(self, blocks: Iterable[Block], *, room: int = TEXT_WIDTH) -> str:
        """Text that starts at the margin, as on a cover."""
        return self._blocks(anchored(list(blocks)), 0, room=room)

    def records(self, table: RecordTable) -> str:
        header = Row("equal", tuple(plain(column.label) for column in table.columns))
        rows, *notes = anchored([Table("equal", (header, *table.rows)), *table.notes])
        assert isinstance(rows, Table)
        look = Look(RECORD_TABLE, [column.figure for column in table.columns])
        xml = word_tables.fitted(self, rows, look, table.caption, may_split=self._splits_tables)
        return xml + self._blocks(notes, 0)

    def table(
        self,
        rows: Sequence[Row],
        widths: Sequence[float],
        figures: Sequence[bool] = (),
        style: str = RULE_TABLE,
    ) -> str:
        """A table whose first row is its header, with widths in per cent of the page's."""
        twips = [TEXT_WIDTH * share / 100 for share in widths]
        return word_tables.written(self, Table("equal", tuple(rows)), twips, Look(style, figures))

    def _blocks(self, blocks: Sequence[Block], margin: int, begun: int = 0, room: int = TEXT_WIDTH) -> str:
        xml = []
        for index, block in list(enumerate(blocks))[begun:]:
            if isinstance(block, Table):
                look = Look(figures=block.figures, left=margin, room=room)
                xml.append(word_tables.fitted(self, block, look, may_split=self._splits_tables))
            elif isinstance(block, Heading):  # Word's own style, so that it shows in the navigation pane
                xml.append(self.paragraph(self.runs(block.runs), f"Heading{block.rank}", more=indent(margin)))
            elif isinstance(block, Paragraph) and (block.label or block.runs):
                layout = _kept(blocks, index)
                if margin != self._column:  # which the styles start from
                    hanging = STEP if block.label else 0
                    layout += indent(margin + max(STEP * block.level, hanging), hanging)
                style = _style_of(block, block.level, "insert")
                was = "" if block.former_level is None else _style_of(block, block.former_level, "delete")
                xml.append(self.paragraph(self._content(block), style, block.op, layout, was))
            elif isinstance(block, Gap):
                # Alone under a heading, it belongs with the next provision.
                layout = KEEP if len(blocks) == 1 else _kept(blocks, index)
                xml.append(self.paragraph(self.runs(plain(str(block))), "Gap", more=layout))
        return "".join(xml)

    def _content(self, paragraph: Paragraph) -> str:
        label = paragraph.label if paragraph.footnote else _spaced(paragraph.label, STEP, TEXT_SIZE)
        content = self.labelled(label, paragraph.runs)
        for version in ("delete", "insert"):
            words = "".join(run.text for run in in_version(paragraph.runs, version))
            if not label_in(paragraph, version) and (split_item(words)[0] or words.startswith(("[.", "[…"))):
                return self.bookmarked(f"{AS_TYPED}{next(self._typed)}", content)
        return content


def _spaced(label: Sequence[Run], room: int, size: float) -> Sequence[Run]:
    """A label that fills its room gets a space, since the tab after it may then be no wider than a hair."""
    if width_of("".join(run.text for run in label), size) + _LEAST_GAP < room:
        return label
    return (*label, Run(mark_of(label), "\N{EN SPACE}"))


def _kept(blocks: Sequence[Block], index: int) -> str:
    """The paragraph before a table stays on its page."""
    return KEEP if any(isinstance(each, Table) for each in blocks[index + 1 : index + 2]) else ""


def _style_of(paragraph: Paragraph, level: int, version: str) -> str:
    if paragraph.footnote:
        return FOOTNOTE_STYLE
    is_item = label_in(paragraph, version) or (paragraph.label and paragraph.op != "change")
    return style_id(f"{ITEM if is_item else TEXT} {level}")


def _levels(labels: Sequence[str]) -> list[int]:
    """The depths that these labels give their paragraphs."""
    items = read_items("\n".join(f"{label} text" for label in labels))
    return [item.level for item in items if isinstance(item, Item)]


def _can_run_in(first: Paragraph) -> bool:
    """Whether it needs no style of its own to show what it is, and how deep."""
    label = label_in(first, "delete" if first.op == "delete" else "insert")
    return not first.footnote and _levels([label]) == [first.level]
