"""Footnotes: rows at the foot of a page or column that begin with a mark which the text above has raised."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from amendments.imports.text.pdf.pages import Page, Word
from amendments.imports.text.pdf.rows import Row, scripts_of

_MARK = re.compile(r"\(?(\w{1,12}|[*†‡§#]{1,4})[).]?")


@dataclass(eq=False)
class Footnote:
    labels: list[Word]  # as printed before it: one, or a struck and an inserted one
    rows: list[Row]  # without the label
    marks: list[Word]
    page: int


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
    if not several:
        return False
    words = []
    for word in page.words:
        if id(word) not in several:
            words.append(word)
            continue
        for part in re.finditer(r"[^,]+|,", word.text):
            edges = word.edges[part.start() : part.end() + 1]
            words.append(
                replace(word, text=part[0], edges=edges, after_space=word.after_space and not part.start())
            )
    page.words = words
    return True


class FootnoteReader:
    """Is given the pages in turn, since a long footnote goes on at the foot of the next."""

    def __init__(self, body: float) -> None:
        self.body = body
        self.notes: list[Footnote] = []
        self._has_rules = False  # whether the last footnotes stood under one
        self._raised: dict[str, list[tuple[int, Word]]] = defaultdict(list)  # by name, with their pages
        self._taken: set[int] = set()  # the first mark of each footnote

    def cite(self, page: int, rows: list[list[Word]]) -> None:
        for words in rows:
            for word in raised_in([words]):
                if word is not words[0] and name_of(word.text):
                    self._raised[name_of(word.text)].append((page, word))

    def take(self, page: Page, rows: list[Row]) -> list[Row]:
        """Of a stretch that reaches the foot of its page, the rows that are no footnotes."""
        first = self._first_note(page, rows)
        start = self._continued_from(page, rows, first)
        if start < len(rows):
            self._has_rules = self._is_ruled(page, rows, start)
        for index in range(start, len(rows)):
            row = rows[index]
            if index >= first and self._begins_note(row):
                self.notes.append(self._note([row], row.page - 1))
            else:
                self.notes[-1].rows.append(row)
        return rows[:start]

    def take_passage(self, rows: list[Row], *, is_set_as_note: bool) -> Footnote | None:
        """A paragraph within the text that is a note all the same: under a table, or at the file's end."""
        first = rows[0]
        is_raised = scripts_of(first.words)[0] == "super" and len(first.words) > 1
        if is_set_as_note or (is_raised and self._marks_for(first.words[0], first, 1)):
            self.notes.append(self._note(rows, 1))
            return self.notes[-1]
        return None

    def _begins_note(self, row: Row) -> bool:
        labels = _labels_of(row)
        after = row.words[len(labels) : len(labels) + 1]
        if after and not after[0].after_space and labels[-1].size >= 0.9 * row.size:
            return False
        return any(self._marks_for(label, row, row.page - 1) for label in labels)

    def _marks_for(self, label: Word, row: Row, from_page: int) -> list[Word]:
        """Those of the latest page that has any. Where several are raised alike, one may be an exponent."""
        found = []
        for page, word in self._raised[name_of(label.text)]:
            is_above = page < row.page or word.baseline < row.baseline - row.size or word.left < row.start
            is_its_side = {word.mark, label.mark} != {"delete", "insert"}
            if from_page <= page <= row.page and is_above and is_its_side and id(word) not in self._taken:
                found.append((page, word))
        marks = [word for page, word in found if page == found[-1][0]]
        return [word for word in marks if word.bold] or marks

    def _note(self, rows: list[Row], from_page: int) -> Footnote:
        first, labels = rows[0], _labels_of(rows[0])
        marks = []
        for label in labels:
            found = self._marks_for(label, first, from_page)
            self._taken.update(map(id, found[:1]))
            marks += found
        rest = first.words[len(labels) :]
        opening = [Row(rest, first.page, first.start, first.end, first.column)] if rest else []
        return Footnote(labels, opening + rows[1:], marks, first.page)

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
            if self._begins_note(row) and (is_small or is_ruled or is_last or (is_smaller and is_raised)):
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
        if index == first or not (last.size < 0.96 * self.body and last.page < page.number):
            return first
        # Without a rule, small print that merely ends the page is the text's own.
        is_open = not last.text.endswith((".", ")", "”", '"'))
        is_as_low = rows[-1].baseline > last.baseline - 2 * last.size
        return index if is_open or (is_as_low and not self._has_rules) else first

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


def _labels_of(row: Row) -> list[Word]:
    first, *others = row.words
    if others and (first.mark, others[0].mark) == ("delete", "insert") and name_of(others[0].text):
        is_alike = (first.size, first.bold) == (others[0].size, others[0].bold)
        return [first, others[0]] if is_alike else [first]
    return [first]
