"""Reads Markdown, and text copied from a PDF, leaving out page numbers, headers and footers."""

import re
from collections import Counter

from django.utils.translation import gettext as _

from amendments.imports import files
from amendments.imports.text.lines import Line, Source
from amendments.redline.formats import upgraded
from amendments.redline.writing import literal

_PAGE = re.compile(r"(?i)(^|\t|\s{2})[-– ]*(page|seite) \d+( ?(of|von|/) ?\d+)?[-– ]*$")
_NEAR = 6  # lines on either side of a page number that may belong to its header
_STRUCK = re.compile(r"~~.*?~~|<(del|s)>.*?</\1>")
_REWRITES = (
    (r"</?(u|ins|sup|sub|a)( [^<>]*)?>", ""),
    (r"\^\{([^{}]*)\}", r"\1"),
    (r"\[([^\]]*)\]\([^)\s]*\)", r"\1"),
    (r"\\([_#.\[\]])", r"\1"),
    (r"^[-*+] +(?=\(\d+[a-z]?\)|[a-z][.)] )", ""),
    (r"^([•▪·*+–]) ?(?= |$)", "-"),
    (r"^([a-z])\. (?=\S)", r"\1) "),
    (r"^(\d{1,2})[.)] (?=.*[.;:,]$)", r"(\1) "),
    (r"[ \xa0]{2,}|\xa0", " "),
)


def read_plain(data: bytes) -> Source:
    text, notes = files.decode(data)
    source, blank = Source([], notes=notes, wrapped=True), False
    if (count := text.count("\n")) > files.MOST_ROWS:
        raise files.Unreadable(_("The file has more than 100,000 rows. Split it into several."))
    for number, raw in enumerate(text.split("\n", count), 1):
        line = Line(number, raw.strip(), after_blank=blank)
        if struck := [match[0] for match in _STRUCK.finditer(raw)]:
            source.left_out.append((Line(number, " ".join(struck)), _("Struck through")))
            line.text = _STRUCK.sub("", line.text)
        if heading := re.match(r"(#{1,6}) +(.*?)[ #]*$", line.text):
            line.styled, line.text = len(heading[1]), heading[2]
        for pattern, replacement in _REWRITES:
            line.text = re.sub(pattern, replacement, line.text).strip()
        line.words = line.text.replace("**", "").replace("\\*", "*")
        line.text = _as_rule_text(line.text)
        blank = not line.text or bool(re.fullmatch(r"[-=*_]{3,}|\|[-:| ]+\|", line.text))
        if not blank:
            source.lines.append(line)
    drop_page_furniture(source)
    return source


def _as_rule_text(text: str) -> str:
    """Bold, footnotes and table rows are as in Markdown. Braces and escaped stars mean nothing."""
    text = re.sub(r"(?:\\\*){2,}", lambda stars: literal(stars[0].replace("\\", "")), upgraded(text))
    if "\t" in text:  # it will be a row, whose cells the tabs divide
        text = text.replace("|", literal("|"))
    return text.replace("\\*", "*")


def drop_page_furniture(source: Source) -> None:
    """Leaves out page numbers, and the lines beside them that repeat from page to page."""
    lines = source.lines

    def shape(index: int) -> str:
        return re.sub(r"[\W\d_]+", "", lines[index].text.lower())

    pages = {index for index, line in enumerate(lines) if _PAGE.search(line.text)}
    near: set[int] = set()
    for page in pages:
        near.update(range(max(0, page - _NEAR), min(len(lines), page + _NEAR + 1)))
    counts = Counter(shape(index) for index in near)
    repeated = {text for text, count in counts.items() if count >= min(3, max(2, len(pages)))}

    def is_furniture(index: int) -> bool:
        text = shape(index)
        if (
            not 0 <= index < len(lines)
            or len(lines[index].text) > 120
            or re.match(r"[(\d\[-]|[a-z]\)", lines[index].text)
        ):
            return False
        # Extraction may run two lines of a header together.
        for part in sorted(repeated, key=len, reverse=True):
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
