"""Tables of contents and covers, wherever in the file they stand."""

import re
from collections import defaultdict
from itertools import pairwise

from amendments.imports.text.pdf.pages import Page
from amendments.imports.text.pdf.rows import Row

_TITLE = re.compile(
    r"(?:[^\W\d]+ ){0,2}(?:contents|inhalt(?:sverzeichnis|sübersicht)?|gliederung)\b(?! (?:of|de[rs]) )",
    re.IGNORECASE,
)
_PAGE = r"(?:[A-Z]?\d{1,2}-)?(\d{1,4}|[ivx]{1,5})"
_LEADER = re.compile(rf"(?:[.·_] ?){{3}}\s*{_PAGE}$|…\s*{_PAGE}$")
_PAGE_ALONE = re.compile(_PAGE)
_DIVISION = re.compile(
    r"(?i:annex|appendix|attachment|schedule|exhibit|chapter|part|anhang|anlage|kapitel|teil)"
    r" (?:\d+|[IVX]+|[A-Z])\b"
)
_MOST_BETWEEN = 3  # rows of an entry that is wrapped, or that has no page
_KEY = 14  # letters of a title, by which it is found again


def contents_in(rows: list[list[Row]]) -> list[Row]:
    """Fees have dots and figures too. Contents are named so, or their entries come again as headings."""
    everything = [row for page in rows for row in page]
    entries = [index for index, row in enumerate(everything) if _is_entry(row)]
    if not entries:
        return []
    groups = [[entries[0]]]
    for earlier, later in pairwise(entries):
        between = everything[earlier + 1 : later]
        is_far = len(between) > _MOST_BETWEEN or everything[later].page > everything[earlier].page + 1
        if is_far or any(row.text.endswith((".", ":")) for row in between):
            groups.append([])
        groups[-1].append(later)
    places = defaultdict(list)
    for index, row in enumerate(everything):
        places[_key(row.text)].append(index)
    found: list[Row] = []
    for group in groups:
        first, last = group[0], group[-1]
        again = sum(_comes_again(everything[index], places, last) for index in group)
        title = _title_before(everything, first)
        has_leaders = all(_LEADER.search(everything[index].text[-30:]) for index in group)
        if title is not None and (again or has_leaders or len(group) > 2):
            found += everything[title : last + 1]
        elif again >= max(2, 0.6 * len(group)) and _ascend([everything[index] for index in group]):
            found += everything[first : last + 1]
    return found


def _is_entry(row: Row) -> bool:
    if len(row.text) < 4 or not (row.text[-1].isdigit() or row.text[-1] in "ivx"):
        return False
    if _LEADER.search(row.text[-30:]):
        return True
    last = row.text.rpartition(" ")[2]
    if len(row.tokens) < 2 or not _PAGE_ALONE.fullmatch(last):
        return False
    return row.gap_before(-1) > 1.2 * row.size or row.words[0].link == row.words[-1].link == "#"


def _key(text: str) -> str:
    return "".join(filter(str.isalpha, text[:80])).lower()[:_KEY]


def _comes_again(entry: Row, places: dict[str, list[int]], after: int) -> bool:
    key = _key(entry.text)
    return len(key) > 2 and any(index > after for index in places[key])


def _title_before(rows: list[Row], first: int) -> int | None:
    for index in range(first, max(first - _MOST_BETWEEN - 2, -1), -1):
        row = rows[index]
        is_short = len(row.text) < 60 and not row.text.endswith(".")
        if row.page == rows[first].page and is_short and _TITLE.match(row.text):
            return index
    return None


def _ascend(entries: list[Row]) -> bool:
    pages = [int(match[0]) for row in entries if (match := re.search(r"\d{1,4}$", row.text))]
    return sum(later < earlier for earlier, later in pairwise(pages)) <= len(pages) // 5


def covers_in(pages: list[Page], rows: list[list[Row]], contents: set[int], body: float) -> list[Row]:
    """`contents` are the pages that have some. A page that only names the next part stays."""
    looks = {}
    for page, each in zip(pages, rows, strict=True):
        if 0 < len(each) <= 14 and page.number < len(pages) and _looks_like_cover(page, each, body):
            looks[page.number] = each
    sure = [number for number in looks if number + 1 in contents or (number == 1 and len(looks[1]) > 2)]
    titles = {looks[number][0].text for number in sure}
    found = []
    for number, each in looks.items():
        if number in sure or each[0].text in titles:
            found += _without_heading(each)
    return found


def _without_heading(cover: list[Row]) -> list[Row]:
    """An annex or a chapter may be named nowhere but on its cover."""
    rest: list[Row] = []
    heading: Row | None = None  # its latest row
    for row in cover:
        is_wrapped = heading and row.size == heading.size and row.baseline - heading.baseline < 1.5 * row.size
        heading = row if is_wrapped or _DIVISION.match(row.text) else None
        if not heading:
            rest.append(row)
    return rest


def _looks_like_cover(page: Page, rows: list[Row], body: float) -> bool:
    if max(row.size for row in rows) < 1.25 * body:
        return False
    return all(
        abs(row.left + row.right - page.width) < 0.08 * page.width and len(row.text) < 80 for row in rows
    )
