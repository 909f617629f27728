"""Page headers, footers and page numbers: what recurs at the edge of the pages."""

import re
from collections import defaultdict

from amendments.imports.text.pdf.openings import label_length
from amendments.imports.text.pdf.pages import Page
from amendments.imports.text.pdf.rows import Row, scripts_of
from amendments.redline.labels import ROMAN

_ZONE, _MARGIN = 0.17, 0.085  # of the page's height: where one may stand, and where text hardly does
_MOST_ROWS = 6
_NEARBY = 4  # pages
_FIGURE = re.compile(r"\d{1,6}|\b(?:[ivx]{1,6})\b")
_PAGE_WORD = r"(?:page|seite|blatt|p\.|s\.)"
_PAGE_NUMBER = re.compile(
    rf"[-–—\[ ]*(?:{_PAGE_WORD} ?)?(?:[A-Z]?\d{{0,2}}-)?(?:\d{{1,4}}|[ivx]{{1,6}})"
    r"(?: ?(?:/|of|von) ?\d{1,4})?[-–—\] ]*",
    re.IGNORECASE,
)
_NAMES_PAGE = re.compile(r"\b(?:page|seite) \d+ ?(?:/|of|von) ?\d+\b|\b(?:Page|Seite) \d+$", re.IGNORECASE)
_NUMBERED = re.compile(r"(?:§|\(?\w{1,3}\)|\d+\.|\[(?:\.\.\.|…)\])")


def running_heads(pages: list[Page], rows: list[list[Row]], body: float) -> tuple[set[Row], set[Row]]:
    """The headers and the footers among each page's rows."""
    heads, feet = _Side(pages, rows, body, is_top=True), _Side(pages, rows, body, is_top=False)
    found = heads.running()
    return found, feet.running() - found


class _Side:
    """The tops of all pages, or their bottoms."""

    def __init__(self, pages: list[Page], rows: list[list[Row]], body: float, *, is_top: bool) -> None:
        self.body, self.is_top = body, is_top
        self.heights = {page.number: page.height for page in pages}
        self.inward = {}  # each page's rows, from the edge
        self.outer: dict[int, list[Row]] = {}
        for page, each in zip(pages, rows, strict=True):
            self.inward[page.number] = inward = each if is_top else each[::-1]
            self.outer[page.number] = [
                row for row in inward[:_MOST_ROWS] if self._depth(row) < _ZONE * page.height
            ]

    def _depth(self, row: Row) -> float:
        return row.baseline if self.is_top else self.heights[row.page] - row.baseline

    def running(self) -> set[Row]:
        recurring = {row for outer in self.outer.values() for row in outer if self._recurs(row)}
        bands: dict[int, list[Row]] = defaultdict(list)
        for outer in self.outer.values():
            for row in outer:
                bands[round(self._depth(row))].append(row)
        found: set[Row] = set()
        for number, outer in self.outer.items():
            count = 0
            for row in outer:
                depth = round(self._depth(row))
                band = [other for near in (depth - 1, depth, depth + 1) for other in bands[near]]
                if not self._is_running(row, band, recurring):
                    break
                count += 1
            count = max(count, self._apart(number))
            while count and not self._stands_clear(number, count):
                count -= 1
            found.update(outer[:count])
        return found

    def _is_running(self, row: Row, band: list[Row], recurring: set[Row]) -> bool:
        """`band` are the rows at its height on all pages. Where most recur, the rest name a short section."""
        if _PAGE_NUMBER.fullmatch(row.text) and self._gap_after(row) > 1.7 * self.body:
            return True
        if self._is_rule_text(row):
            return False
        alike = [other for other in band if abs(other.size - row.size) < 0.6]
        share = sum(other in recurring for other in alike) / len(alike)
        if row in recurring:
            return share >= 0.4
        is_small = row.size < 0.95 * self.body
        if self.is_top and is_small and len(alike) >= max(3, 0.7 * len(self.heights)):
            return self._gap_after(row) > 2 * self.body or share >= 0.5
        return share >= 0.6 and (is_small or self._gap_after(row) > 1.7 * self.body)

    def _is_rule_text(self, row: Row) -> bool:
        """Rules repeat their items word for word, and two pages may happen to begin or end with one."""
        is_item = label_length(row) > 0 and row.text.endswith((".", ",", ";", ":", " and", " or"))
        is_far_out = self._depth(row) < _MARGIN * self.heights[row.page]
        return is_item and row.size >= 0.95 * self.body and not is_far_out

    def _recurs(self, row: Row) -> bool:
        for number in range(row.page - _NEARBY, row.page + _NEARBY + 1):
            for other in self.outer.get(number, []):
                is_level = abs(self._depth(row) - self._depth(other)) < 3 and abs(row.size - other.size) < 0.6
                if number != row.page and is_level and self._says_the_same(row, other):
                    return True
        return False

    def _says_the_same(self, row: Row, other: Row) -> bool:
        """But for a figure that counts the pages."""
        if row.text == other.text:
            return not row.text.startswith(("[.", "[…")) and scripts_of(row.words)[0] != "super"
        mine, theirs = _figures(row.text), _figures(other.text)
        if not mine or not theirs:
            return False
        ahead = row.page - other.page
        is_far_out = self._depth(row) < _MARGIN * self.heights[row.page]
        if sorted(_FIGURE.sub("", row.text).split()) == sorted(_FIGURE.sub("", other.text).split()):
            if _PAGE_NUMBER.fullmatch(row.text) or _NAMES_PAGE.search(row.text):
                return True
            # "Annex 1" and "Annex 2" may head two pages, and a footnote end them.
            may_be_text = row.size >= 0.95 * self.body if self.is_top else row.text[0].isdigit()
            counts = any(one - two == ahead for one, two in zip(mine, theirs, strict=False))
            return counts and (not may_be_text or _has_figure_apart(row) or (is_far_out and not self.is_top))
        if not (_has_figure_apart(row) and _has_figure_apart(other) and is_far_out):
            return False
        return mine[-1] - theirs[-1] == ahead and row.text[-1].isdigit()

    def _gap_after(self, row: Row) -> float:
        inward = self.inward[row.page]
        index = inward.index(row) + 1
        return abs(inward[index].baseline - row.baseline) if index < len(inward) else self.heights[row.page]

    def _stands_clear(self, number: int, count: int) -> bool:
        """Rows that run straight on into the text are text, however often they recur."""
        row = self.outer[number][count - 1]
        if self._depth(row) < _MARGIN * self.heights[number] or self._gap_after(row) > 1.6 * row.size:
            return True
        return abs(self.inward[number][count].size - row.size) > 0.6

    def _apart(self, number: int) -> int:
        """How many rows are known by their look alone, as on a first or only page: small, and far out."""
        outer, height = self.outer[number], self.heights[number]
        for count, row in enumerate(outer, 1):
            is_paged = any(_NAMES_PAGE.search(each.text) for each in outer[:count])
            is_far_out = self._depth(row) < _MARGIN * height
            if not is_paged and not (is_far_out and self._looks_marginal(row)):
                return 0
            if self._gap_after(row) > 2.1 * max(row.size, 0.9 * self.body):
                return count if is_paged or not self._text_reaches(row) else 0
        return 0

    def _looks_marginal(self, row: Row) -> bool:
        if _PAGE_NUMBER.fullmatch(row.text):
            return True
        is_note = scripts_of(row.words)[0] == "super" or (
            not self.is_top and re.match(r"[\d*]{1,3} ", row.text)
        )
        if is_note or (_NUMBERED.match(row.text) and not row.size < 0.9 * self.body):
            return False
        return row.size < 0.95 * self.body or _has_figure_apart(row)

    def _text_reaches(self, row: Row) -> bool:
        """Whether some page has running text as far out as this."""
        for outer in self.outer.values():
            for other in outer:
                is_text = other.size >= 0.95 * self.body and self._gap_after(other) < 1.6 * other.size
                if is_text and other.page != row.page and self._depth(other) <= self._depth(row) + 2:
                    return True
        return False


def _figures(text: str) -> list[int]:
    values = []
    for figure in _FIGURE.findall(text):
        numeral = figure.upper()
        values.append(int(figure) if figure.isdigit() else ROMAN.index(numeral) if numeral in ROMAN else 0)
    return values


def _has_figure_apart(row: Row) -> bool:
    """As a page number stands at the far end of a header."""
    if len(row.tokens) < 2:
        return False
    first, *_between, last = row.text.split()
    is_first = _PAGE_NUMBER.fullmatch(first) and row.gap_before(1) > 6 * row.size
    return bool(is_first or (_PAGE_NUMBER.fullmatch(last) and row.gap_before(-1) > 3 * row.size))
