"""From pages of words to paragraphs and tables in reading order. Both sides of a redline are still there."""

from collections import defaultdict
from itertools import pairwise

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line, Source
from amendments.imports.text.pdf.columns import in_reading_order, line_numbers, margin_notes, set_margins
from amendments.imports.text.pdf.footnotes import Footnote, FootnoteReader, split_marks
from amendments.imports.text.pdf.front_matter import contents_in, covers_in
from amendments.imports.text.pdf.own_papers import NOTE_SIZE, TEXT_SIZE
from amendments.imports.text.pdf.pages import Page, Word
from amendments.imports.text.pdf.paragraphs import Passage, carries_on, is_line_break
from amendments.imports.text.pdf.rows import Row, body_size, rows_of
from amendments.imports.text.pdf.running_heads import running_heads
from amendments.imports.text.pdf.spacing import Spacing, is_below
from amendments.imports.text.pdf.tables import Table, join_tables, part_of_tables, tables_in
from amendments.imports.text.pdf.tables.grid import lines_of


class Layout:
    """Lists in `source` what is printed around the text."""

    def __init__(self, pages: list[Page], source: Source, *, is_own: bool) -> None:
        self.is_own = is_own
        self._source = source
        self._pages = pages
        self._body = TEXT_SIZE if is_own else body_size(word for page in pages for word in page.words)
        self._rows = {page.number: rows_of(page.words, page.number) for page in pages}
        self._frames: dict[int, list[Table]] = defaultdict(list)
        self._clear_margins()
        self._clear_front_matter()
        tables = {page.number: self._take_tables(page) for page in pages}
        stretches = {page.number: in_reading_order(self._rows[page.number], page.words) for page in pages}
        self.rows = [row for each in stretches.values() for stretch in each for row in stretch]
        set_margins(self.rows, {page.number: page.width for page in pages})
        reader = FootnoteReader(self._body)
        flow: list[Row | Table] = []
        for page in pages:
            flow += self._flow(page, stretches[page.number], tables[page.number], reader)
        self.footnotes: list[Footnote] = reader.notes
        self.spacing = Spacing(self.rows)
        self.blocks: list[Passage | Table | Footnote] = []
        for block in self._blocks(flow):
            note = None
            if isinstance(block, Passage):
                first = block.rows[0]
                is_set_as_note = (
                    is_own and first.size == NOTE_SIZE and first.weights != {True} and first.words[0].bold
                )
                note = reader.take_passage(block.rows, is_set_as_note=is_set_as_note)
            self.blocks.append(note or block)

    def words(self) -> list[Word]:
        """Of the text, its footnotes and its tables."""
        in_tables = [word for block in self.blocks if isinstance(block, Table) for word in block.words]
        return [word for row in self.rows for word in row.words] + in_tables

    def _leave_out(self, rows: list[Row], why: str) -> None:
        taken = defaultdict(list)
        for row in rows:
            self._source.left_out.append((row.as_left_out(), why))
            taken[row.page].append(row)
        for number, each in taken.items():
            self._rows[number] = [row for row in self._rows[number] if row not in each]
            self._remove(self._pages[number - 1], [word for row in each for word in row.words])

    def _remove(self, page: Page, words: list[Word]) -> None:
        gone = set(map(id, words))
        page.words = [word for word in page.words if id(word) not in gone]

    def _clear_margins(self) -> None:
        heads, feet = running_heads(self._pages, list(self._rows.values()), self._body)
        for found, why in ((heads, _("Page header")), (feet, _("Page footer"))):
            self._leave_out(
                sorted(found - self._in_tables(found), key=lambda row: (row.page, row.baseline)), why
            )
        for page in self._pages:
            if figures := line_numbers(self._rows[page.number]):
                text = " ".join(word.text for word in figures)
                self._source.left_out.append((Line(0, text, page=page.number), _("Line numbers")))
                self._remove(page, figures)
            if split_marks(page, self._rows[page.number]) or figures:
                self._rows[page.number] = rows_of(page.words, page.number)

    def _in_tables(self, running: set[Row]) -> set[Row]:
        """A table's header recurs at the top of pages too."""
        found = set()
        for page in self._pages:
            rows = [row for row in self._rows[page.number] if row in running]
            kept = part_of_tables(page, [word for row in rows for word in row.words])
            found |= {row for row in rows if id(row.words[0]) in kept}
        return found

    def _clear_front_matter(self) -> None:
        contents = contents_in(list(self._rows.values()))
        covers = covers_in(self._pages, list(self._rows.values()), {row.page for row in contents}, self._body)
        self._leave_out(contents, _("Table of contents"))
        self._leave_out([row for row in covers if row not in contents], _("Title or cover"))

    def _take_tables(self, page: Page) -> list[Table]:
        drawn = list(page.words)
        found = self._without_columns(page, drawn, tables_in(page))
        self._frames[page.number] = [table for table in found if table.is_frame]
        tables = [table for table in found if not table.is_frame]
        if len(page.words) < len(drawn):
            self._rows[page.number] = rows_of(page.words, page.number)
        if notes := margin_notes(self._rows[page.number], self._body):
            for row in rows_of(notes, page.number):
                self._source.left_out.append((row.as_left_out(), _("Note or number in the margin")))
            self._remove(page, notes)
            self._rows[page.number] = rows_of(page.words, page.number)
        return tables

    def _without_columns(self, page: Page, drawn: list[Word], tables: list[Table]) -> list[Table]:
        """Rows of two columns of text may line up like a table's, but a table is drawn row by row."""
        if not any(table.is_loose for table in tables):
            return tables
        if len(in_reading_order(self._rows[page.number], drawn)) < 2:
            return tables
        order = {id(word): index for index, word in enumerate(drawn)}
        real = []
        taken: set[int] = set()
        for table in tables:
            places = [[order[id(word)] for word in row.words] for row in table.rows if row.words]
            in_turn = sum(max(upper) < min(lower) for upper, lower in pairwise(places))
            if not table.is_loose or in_turn >= 0.8 * (len(places) - 1) > 0:
                real.append(table)
                taken.update(*places)
        page.words = [word for index, word in enumerate(drawn) if index not in taken]
        return real

    def _flow(
        self, page: Page, stretches: list[list[Row]], tables: list[Table], reader: FootnoteReader
    ) -> list[Row | Table]:
        printed = [row.words for stretch in stretches for row in stretch]
        for table in tables:
            printed += [line for row in table.rows for cell in row.cells for line in lines_of(cell.words)]
        reader.cite(page.number, printed)
        flow: list[Row | Table] = []
        for column, stretch in enumerate(stretches):
            for row in stretch:
                row.column = column
            # A stretch reaches the foot unless the next one stands beneath it.
            later = stretches[column + 1 : column + 2]
            is_lowest = not later or later[0][0].baseline < stretch[-1].baseline
            flow += reader.take(page, stretch) if is_lowest else stretch
        for table in tables:
            flow.insert(_place_of(table, flow), table)
        return flow

    def _blocks(self, flow: list[Row | Table]) -> list[Passage | Table]:
        blocks: list[Passage | Table] = []
        above: Row | None = None
        for each in flow:
            last = blocks[-1] if blocks else None
            if isinstance(each, Table):
                if not (isinstance(last, Table) and join_tables(last, each)):
                    blocks.append(each)
                continue
            frame = self._frame_of(each)
            if frame:
                each.end = max(each.right, min(each.end, frame.box.right - 6))
            is_alike = isinstance(last, Passage) and last.is_text == bool(frame)
            if isinstance(last, Passage) and is_alike and carries_on(last.rows, each, self.spacing):
                last.rows.append(each)
            elif (
                self.is_own and isinstance(last, Passage) and is_alike and is_line_break(last.rows[-1], each)
            ):
                last.breaks.append(len(last.rows))
                last.rows.append(each)
            else:
                blocks.append(Passage([each], is_text=bool(frame), doubt=frame.doubt if frame else ""))
            if isinstance(latest := blocks[-1], Passage) and above and _overlap(above, each):
                latest.is_crowded = True
            above = each
        return blocks

    def _frame_of(self, row: Row) -> Table | None:
        for frame in self._frames[row.page]:
            if (
                frame.box.top < row.baseline < frame.box.bottom
                and frame.box.left < row.left < frame.box.right
            ):
                return frame
        return None


def _overlap(upper: Row, lower: Row) -> bool:
    is_near = 0 < lower.baseline - upper.baseline < 0.85 * min(upper.size, lower.size)
    is_beside = upper.right < lower.left - lower.size  # a number in the margin
    return is_near and is_below(upper, lower) and not is_beside


def _place_of(table: Table, flow: list[Row | Table]) -> int:
    """Before the first row of its column that stands lower, or else after the last."""
    after = len(flow)
    for index, each in enumerate(flow):
        if isinstance(each, Row) and each.start < table.box.right and table.box.left < each.end:
            if each.baseline - each.size / 2 > table.box.top:
                return index
            after = index + 1
    while after < len(flow) and isinstance(flow[after], Table):
        after += 1
    return after
