"""Reads plain text: typed labels, rows with tabs, and lines that end at the edge of a PDF's page."""

import csv
import io
import re
from itertools import groupby, pairwise, takewhile

from amendments.editor.pasting.grids import check_size
from amendments.editor.pasting.headings import heading_of, is_certain
from amendments.editor.pasting.losses import Loss, Losses
from amendments.editor.pasting.passages import BREAK, Passage, Piece, tidied, typed_label
from amendments.imports.text.equations import UNREADABLE
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.plain import drop_page_furniture
from amendments.imports.text.symbols import PRIVATE
from amendments.redline import Row, Run, Table
from amendments.redline.blocks import Runs
from amendments.redline.labels import BULLETS, split_item

_WORDS_BULLET = re.compile(r"(?m)^([ \t]*)(?:[\uf0b7\uf0a7\uf0d8\uf02d·][ \t]+|o\t)")
_NUMBER = re.compile(r"\d{1,3}(?:\.\d{1,3}[a-z]?)+\.?")
_QUOTED_CELL = re.compile(r'(?:^|\t)"(?:[^"\t\n]|"")*\n(?:[^"\t]|"")*"(?:\t|$)', re.MULTILINE)
_ENDS_A_SENTENCE = re.compile(r"[.:;!?][\"”“’)]?$")
_BEFORE_AN_ITEM = re.compile(r"(?:[.:;,!?][\"”“’)]?|\b(?:and|or|und|oder|sowie))$")
_CITES = re.compile(
    r"(?i)\b(?:paragraphs?|items?|letters?|points?|absatz|abs\.|lit\.|\(\w+\),? (?:and|or|to))$"
)
_SHARES_AN_ENDING = re.compile(r"(?:and|or|und|oder|bzw|sowie)\b")  # "Kauf- und Verkaufsoption"
_NARROWEST, _WIDEST = 40, 130  # characters in a full line of a page


def read_plain(text: str, losses: Losses, *, in_cell: bool = False) -> list[Piece]:
    """With `in_cell`, a single tab is enough to make a row."""
    text, unknown = PRIVATE.subn(UNREADABLE, _WORDS_BULLET.sub(r"\1• ", text))
    if unknown:
        losses.add(Loss.SIGN)
    pieces: list[Piece] = []
    for has_tabs, group in groupby(_rows(text), lambda cells: len(cells) > 1):
        rows = list(group)
        # A table begins with its header, so items before that are not its rows.
        first = 0 if in_cell else len(list(takewhile(_is_an_item, rows)))
        if not (has_tabs and (in_cell or _is_table(rows[first:]))):
            first = len(rows)
        pieces += _paragraphs(["\t".join(cells) for cells in rows[:first]], losses)
        if rows[first:]:
            pieces.append(_table(rows[first:]))
    return pieces


def _rows(text: str) -> list[list[str]]:
    """A spreadsheet quotes a cell that has several lines. Any other quotation mark is text."""
    if "\t" in text and _QUOTED_CELL.search(text):
        try:
            return list(csv.reader(io.StringIO(text), csv.excel_tab, strict=True))
        except csv.Error:
            pass
    return [line.split("\t") for line in text.split("\n")]


def _is_table(rows: list[list[str]]) -> bool:
    """Not where the tabs only indent."""
    most = max((len(_filled(cells)) for cells in rows if not _is_an_item(cells)), default=0)
    return most > (1 if len(rows) > 1 else 2)


def _filled(cells: list[str]) -> list[str]:
    return [cell.strip() for cell in cells if cell.strip()]


def _is_an_item(cells: list[str]) -> bool:
    """A label or a provision's number, a tab and words. "0.5" and "EUR" are two cells."""
    match _filled(cells):
        case [first, words] if _NUMBER.fullmatch(first):
            return not first.startswith("0") and bool(re.search("[a-z]{3}", words))
        case [first, words]:
            return _is_label(first) and any(map(str.isalpha, words))
    return False


def _is_label(words: str) -> bool:
    return split_item(f"{words} x…")[0] == words


def _is_heading(line: str) -> bool:
    return is_certain(heading_of(line))


def _table(rows: list[list[str]]) -> Table:
    width = max(map(len, rows))
    check_size(width * len(rows))
    return Table(
        "equal", tuple(Row("equal", tuple(map(_cell, [*row, *[""] * (width - len(row))]))) for row in rows)
    )


def _cell(text: str) -> Runs:
    runs = []
    for line in text.split("\n"):
        runs += [Run("equal", line), BREAK]
    return tuple(tidied(runs))


def _paragraphs(texts: list[str], losses: Losses) -> list[Passage]:
    source, indents = Source([]), {}
    for number, text in enumerate(texts):
        if text.strip():
            after_blank = number > 0 and not texts[number - 1].strip()
            source.lines.append(Line(number, text.strip(), after_blank=after_blank))
            indents[number] = len(text.expandtabs(4)) - len(text.expandtabs(4).lstrip())
    edge = _edge([line.text for line in source.lines])
    if edge:
        drop_page_furniture(source)
        for line, _why in source.left_out:
            losses.add(Loss.PAGE_HEADER, line.text)
    paragraphs: list[tuple[str, int]] = []
    before = ""
    for line in source.lines:
        is_alone = before and _is_label(before) and before not in BULLETS and paragraphs[-1][0] == before
        if is_alone and not (_is_label(line.text) or _has_label(line.text)):  # as a PDF may give a label
            paragraphs[-1] = f"{before} {line.text}", paragraphs[-1][1]
        elif edge and before and not line.after_blank and _runs_on(before, line.text, edge):
            text, indent = paragraphs.pop()
            paragraphs.append((_joined(text, line.text, losses), indent))
        else:
            paragraphs.append((line.text, indents[line.number]))
        before = line.text
    return [Passage(tidied([Run("equal", text)]), indent=6 * indent) for text, indent in paragraphs]


def _edge(lines: list[str]) -> int:
    """The length of a full line, if a sentence goes on in the next one after such a line. Else 0."""
    edge = max(map(len, lines), default=0)
    if not _NARROWEST <= edge <= _WIDEST:
        return 0
    has_sentences = any(map(_ENDS_A_SENTENCE.search, lines))
    for line, following in pairwise(lines):
        is_cut = len(line) >= 0.8 * edge and not (_ENDS_A_SENTENCE.search(line) or _has_label(following))
        is_prose = has_sentences and len(line.split()) > 6 and not _is_heading(line)
        if is_cut and (following[0].islower() or is_prose):
            return edge
    return 0


def _has_label(line: str) -> bool:
    return bool(typed_label([Run("equal", line)])[0])


def _runs_on(before: str, line: str, edge: int) -> bool:
    # The line ended early, though the next word would have fitted. Letters differ in width.
    was_full = len(before) + len(line.split()[0]) >= 0.8 * edge
    if _is_label(line):
        return False
    if _has_label(line):  # "… under paragraph" and "(2) of this rule"
        return bool(_CITES.search(before)) or (
            was_full and not (_BEFORE_AN_ITEM.search(before) or _has_label(before) or _is_heading(before))
        )
    if (_is_heading(line) or _NUMBER.match(line)) and (_ENDS_A_SENTENCE.search(before) or not was_full):
        return False
    if line[0].islower():
        return was_full or not _BEFORE_AN_ITEM.search(before)
    if _ENDS_A_SENTENCE.search(before):
        return len(before) + len(line.split()[0]) >= edge
    return was_full and not _is_heading(before)


def _joined(text: str, line: str, losses: Losses) -> str:
    """Only the writer knows whether "non-" and "member" are one word, so the hyphen stays."""
    if text.endswith("\N{SOFT HYPHEN}"):
        return text[:-1] + line
    if re.search(r"\w-$", text[-2:]) and not _SHARES_AN_ENDING.match(line):
        losses.add(Loss.HYPHEN, text.split()[-1] + line.split()[0])
        return text + line
    return f"{text} {line}"
