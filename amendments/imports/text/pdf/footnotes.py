"""Footnotes: rows at the foot of a page or column that begin with a mark which the text above has raised."""

import re
from dataclasses import dataclass, replace

from amendments.imports.text.pdf.pages import Page, Word
from amendments.imports.text.pdf.rows import Row, scripts_of

_MARK = re.compile(r"\(?(\w{1,12}|[*†‡§#]{1,4})[).]?")


@dataclass(eq=False)
class Footnote:
    label: Word  # as printed before it
    rows: list[Row]  # without the label
    marks: list[Word]

    @property
    def name(self) -> str:
        return name_of(self.label.text)


def name_of(mark: str) -> str:
    match = _MARK.fullmatch(mark)
    return match[1] if match else ""


def raised_in(rows: list[list[Word]]) -> list[Word]:
    """What may be a mark."""
    raised = []
    for words in rows:
        if all(word.baseline == words[0].baseline for word in words):
            continue
        for word, script in zip(words, scripts_of(words), strict=True):
            if script == "super":
                raised.append(word)
    return raised


def split_marks(page: Page, rows: list[Row]) -> bool:
    """Makes "1,2" three words, so that each figure can be a mark. Returns whether there was any."""
    several = {id(word) for word in raised_in([row.words for row in rows]) if re.search(r"\w,", word.text)}
    words = []
    for word in page.words if several else []:
        if id(word) not in several:
            words.append(word)
            continue
        for part in re.finditer(r"[^,]+|,", word.text):
            edges = word.edges[part.start() : part.end() + 1]
            words.append(
                replace(word, text=part[0], edges=edges, after_space=word.after_space and not part.start())
            )
    page.words = words or page.words
    return bool(several)


class FootnoteReader:
    """Is given the pages in turn, since a long footnote goes on at the foot of the next."""

    def __init__(self, body: float) -> None:
        self.body = body
        self.notes: list[Footnote] = []
        self._raised: list[tuple[int, Word]] = []  # not yet known to be marks, with their pages

    def cite(self, page: int, rows: list[list[Word]]) -> None:
        self._raised = [each for each in self._raised if each[0] >= page - 1]
        self._raised += [(page, word) for word in raised_in(rows)]

    def take(self, page: Page, rows: list[Row]) -> list[Row]:
        """Of a stretch that reaches the foot of its page, the rows that are no footnotes."""
        first = self._first_note(page, rows)
        start = self._continued_from(page, rows, first)
        for index in range(start, len(rows)):
            row = rows[index]
            if index >= first and (marks := self._marks_for(row)):
                rest = [Row(row.words[1:], row.page, row.start, row.end, row.column)] if row.words[1:] else []
                self.notes.append(Footnote(row.words[0], rest, self._cited(marks, row)))
            else:
                self.notes[-1].rows.append(row)
        return rows[:start]

    def _marks_for(self, row: Row) -> list[tuple[int, Word]]:
        label = row.words[0]
        name = name_of(label.text)
        if not name or (len(row.words) > 1 and not row.words[1].after_space and label.size >= 0.9 * row.size):
            return []
        marks = []
        for page, word in self._raised:
            is_above = page < row.page or word.baseline < row.baseline - row.size or word.left < row.start
            if name_of(word.text) == name and is_above:
                marks.append((page, word))
        return [mark for mark in marks if mark[0] == row.page] or marks

    def _cited(self, marks: list[tuple[int, Word]], row: Row) -> list[Word]:
        """Where several are raised alike, one may be an exponent. Labels may also start anew on a page."""
        words = [word for _page, word in marks]
        words = [word for word in words if word.bold] or words
        taken = {id(words[0]), id(row.words[0])}
        self._raised = [each for each in self._raised if id(each[1]) not in taken]
        return words

    def _first_note(self, page: Page, rows: list[Row]) -> int:
        first, largest = len(rows), 0.0
        for index in range(len(rows) - 1, -1, -1):
            row = rows[index]
            largest = max(largest, row.size)
            is_small, is_ruled = largest < 0.96 * self.body, self._is_ruled(page, rows, index)
            if largest > 1.04 * self.body or (not is_small and row.baseline < 0.45 * page.height):
                break
            is_raised = scripts_of(row.words)[0] == "super"
            is_last = is_raised and index > 0 and row.baseline - rows[index - 1].baseline > 3 * row.size
            is_smaller = index > 0 and largest < 0.96 * rows[index - 1].size
            if self._marks_for(row) and (is_small or is_ruled or is_last or (is_smaller and is_raised)):
                first = index
            if is_ruled and first < len(rows):
                break
        return first

    def _continued_from(self, page: Page, rows: list[Row], first: int) -> int:
        """Where the rest of the last page's footnote begins: under the rule, and above the first new one."""
        last = self.notes[-1].rows[-1] if self.notes and self.notes[-1].rows else None
        if (
            not last
            or last.page < page.number - 1
            or (first < len(rows) and self._is_ruled(page, rows, first))
        ):
            return first
        index = first
        while index > 0 and abs(rows[index - 1].size - last.size) < 0.3:
            index -= 1
            if self._is_ruled(page, rows, index):
                return index
        is_open = not last.text.endswith((".", ")", "”", '"'))
        return index if is_open and last.size < 0.96 * self.body and last.page < page.number else first

    def _is_ruled(self, page: Page, rows: list[Row], index: int) -> bool:
        """Whether a line that starts at the margin parts it from the row above."""
        row = rows[index]
        top = max(
            rows[index - 1].baseline + 0.35 * rows[index - 1].size if index else 0,
            row.baseline - 4 * row.size,
        )
        for shape in page.shapes:
            box = shape.box
            is_rule = box.bottom - box.top < 2 and box.right - box.left > 30
            if is_rule and top < box.top < row.baseline - 0.6 * row.size and -40 < box.left - row.left < 6:
                return True
        return False
