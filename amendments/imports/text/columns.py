"""Tables in plain text whose columns are set with spaces, as `pdftotext -layout` writes them."""

import re

from django.utils.translation import gettext as _

from amendments.imports.text.structure.numbers import number_at
from amendments.imports.text.structure.phrases import is_finished
from amendments.imports.text.structure.wrapping import TypedLine, is_label

_CELL = re.compile(r"\S+(?: {1,2}\S+)*")
_SLACK = 2  # columns by which a cell's lines may differ in their start


def set_tabs(line: TypedLine, raw: str) -> list[int]:
    """Puts a tab for each wide gap but that after a number or a label. Returns where the cells begin."""
    if "   " not in line.text or "\t" in line.text or line.text.startswith("|") or line.styled or "**" in raw:
        return [line.indent]
    cells = [match[0] for match in _CELL.finditer(line.text)]
    starts = [match.start() for match in _CELL.finditer(raw)][-len(cells) :]
    while len(cells) > 1 and _sets_apart(cells):
        cells[:2], starts[:2] = [f"{cells[0]} {cells[1]}"], starts[:1]
    line.text = "\t".join(cells)
    return starts


def _sets_apart(cells: list[str]) -> bool:
    number = number_at(cells[0])
    if number and number.end == len(cells[0]):
        return any(map(str.isalpha, cells[1])) and (len(cells) == 2 or is_label(cells[1]))
    return all(map(is_label, cells[0].split()))


def join_cells(lines: list[TypedLine], starts: dict[int, list[int]]) -> list[TypedLine]:
    """A line under a row's later cells carries them on. One line with a gap is no table."""
    kept: list[TypedLine] = []
    for line in lines:
        row = kept[-1] if kept else None
        if not (
            row and not line.after_blank and _carry_on(row, starts[row.number], line, starts[line.number])
        ):
            kept.append(line)
    spaced = [len(starts[line.number]) > 1 for line in kept]
    for index, line in enumerate(kept):
        if not spaced[index]:
            continue
        if any(spaced[max(index - 2, 0) : index] + spaced[index + 1 : index + 3]):
            line.doubt = _("A table was read from columns set with spaces. Compare it with the file.")
        elif not re.search(r"\t\d{1,4}$", line.text):
            line.text, line.words = line.text.replace("\t", " "), line.words.replace("\t", " ")
    return kept


def _carry_on(row: TypedLine, columns: list[int], line: TypedLine, starts: list[int]) -> bool:
    # With a line in each cell it is the next row, unless the last cell's sentence goes on.
    last = row.words.rpartition("\t")[2]
    goes_on = len(last) > 30 and not is_finished(last) and line.words.rpartition("\t")[2][:1].islower()
    if len(columns) < 2 or len(starts) - goes_on >= len(columns) or number_at(line.words):
        return False
    places = []
    for start in starts:
        place = min(range(len(columns)), key=lambda at: abs(columns[at] - start))
        if (
            not (place or (goes_on and len(starts) > 1))
            or abs(columns[place] - start) > _SLACK
            or not any(map(str.isalpha, line.words))
        ):
            return False
        places.append(place)
    texts, words = row.text.split("\t"), row.words.split("\t")
    more = list(zip(line.text.split("\t"), line.words.split("\t"), strict=False))
    if not len(texts) == len(words) == len(columns) or len(more) != len(places):
        return False
    for place, (text, shown) in zip(places, more, strict=True):
        texts[place] += f" {text}"
        words[place] += f" {shown}"
    row.text, row.words = "\t".join(texts), "\t".join(words)
    return True
