"""Page numbers, headers and footers in plain text."""

import re
from collections import Counter, defaultdict

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line, Source
from amendments.imports.text.structure import phrases
from amendments.imports.text.structure.numbers import MONTH, number_at
from amendments.redline.labels import split_item

_PAGE = re.compile(r"(?i)(^|\t|\s{2})[-– ]*(page|seite) \d+( ?(of|von|/) ?\d+)?[-– ]*$")
_NEAR = 6  # lines on either side of a page number that may belong to its header
_EDGE = 6  # lines at the top or the foot of a page
_PAGE_NUMBER = re.compile(r"[-– ]*(?:\d{1,4}|[ivx]{1,6})(?: ?/ ?\d{1,4})?[-– ]*")
_VARYING = re.compile(rf"\b{MONTH}|\S*\d\S*|\W")


def drop_running_lines(source: Source, pages: list[list[Line]]) -> None:
    """Where form feeds show the pages: leaves out what stands at the same edge of page after page."""
    pages = [page for page in pages if page]
    dropped: set[int] = set()
    for edges in ([page[:_EDGE] for page in pages], [page[: -_EDGE - 1 : -1] for page in pages]):
        seen: dict[str, set[int]] = defaultdict(set)
        for count, edge in enumerate(edges):
            for line in edge:
                seen[_shape(line)].add(count)
        for count, edge in enumerate(edges):
            for line in edge:
                if not _is_running(line, count, seen[_shape(line)], len(pages)):
                    break
                dropped.add(line.number)
    _keep_first_headings(source.lines, dropped)
    source.left_out += [(line, _("Page header")) for line in source.lines if line.number in dropped]
    source.lines = [line for line in source.lines if line.number not in dropped]


def _shape(line: Line) -> str:
    """What stays the same from page to page. In "Article 5" and "Article 9", that is not enough."""
    if _PAGE_NUMBER.fullmatch(line.words):
        return "1"
    if (
        number_at(line.words)
        and not _PAGE.search(line.words[-80:])
        and "\t" not in line.words.partition(" ")[2]
    ):
        return line.words
    return _VARYING.sub("", line.words[:200].lower()) or re.sub(r"\d+", "0", line.words)


def _is_running(line: Line, page: int, pages: set[int], total: int) -> bool:
    if len(line.words) > 200 or line.styled or split_item(line.words)[0] or len(pages) < 2:
        return False
    is_notice = len(pages) == total and phrases.is_finished(line.words) and line.words[:1].isupper()
    if len(pages) < 4 and not is_notice and _is_part_of_a_sentence(line.words):
        return False  # rules repeat their wording, and a few pages may break at the same place
    if len(pages) >= 0.6 * total:
        return True
    if phrases.is_finished(line.words) or line.words[:1].islower():
        return False
    # A section's own header is on a few pages in a row, or on every other one. So is that of a table.
    is_near = bool(pages & {page - 2, page - 1, page + 1, page + 2})
    is_telling = len(pages) > 2 or len(line.words.split()) > 2 or line.words.isupper()
    return len(pages) >= 0.3 * total or (is_near and is_telling and line.words.count("\t") < 2)


def _is_part_of_a_sentence(words: str) -> bool:
    return bool(re.match(r"[a-zäöü]+(?: |[.,;:]$)", words)) or phrases.has_verb(words)


def _keep_first_headings(lines: list[Line], dropped: set[int]) -> None:
    """A chapter's heading may open its first page, and then head the others."""
    met = set()
    for line in lines:
        if line.number not in dropped and (number := number_at(line.words)):
            met.add((number.family, number.path))
    for line in lines:
        if (
            line.number in dropped
            and (number := number_at(line.words))
            and "\t" not in line.words[number.end :]
        ):
            is_heading = number.family.is_known or (
                not number.word and phrases.is_title(line.words[number.end :])
            )
            if is_heading and (number.family, number.path) not in met:
                met.add((number.family, number.path))
                dropped.remove(line.number)


def drop_page_furniture(source: Source) -> None:
    """Leaves out page numbers, and the lines beside them that repeat from page to page."""
    lines = source.lines

    def shape(index: int) -> str:
        return re.sub(r"[\W\d_]+", "", lines[index].words.lower())

    pages = {index for index, line in enumerate(lines) if _PAGE.search(line.words[-80:])}
    near: set[int] = set()
    for page in pages:
        near.update(range(max(0, page - _NEAR), min(len(lines), page + _NEAR + 1)))
    counts = Counter(shape(index) for index in near)
    repeated = {text for text, count in counts.items() if count >= min(3, max(2, len(pages)))}
    longest_first = sorted(repeated, key=len, reverse=True)

    def is_furniture(index: int) -> bool:
        text = shape(index)
        if (
            not 0 <= index < len(lines)
            or len(lines[index].text) > 120
            or re.match(r"[(\d\[•-]|[a-z][.)] ", lines[index].text)
        ):
            return False
        # Extraction may run two lines of a header together.
        for part in longest_first:
            text = text.replace(part, "")
        return not text

    dropped = set(pages)
    for page in pages:
        for direction in (-1, 1):
            index = page + direction
            while index in near and is_furniture(index):
                dropped.add(index)
                index += direction
    source.left_out += [(lines[index], _("Page header")) for index in sorted(dropped)]
    source.lines = [line for index, line in enumerate(lines) if index not in dropped]
