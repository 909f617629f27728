"""The headings among pasted paragraphs, with their numbers and which stands under which."""

import re
from collections.abc import Sequence
from dataclasses import replace

from amendments.editor.pasting.passages import Passage, Piece, is_words, tidied
from amendments.imports.text.headings import Heading, heading_in
from amendments.imports.text.lines import Line
from amendments.redline import Run
from amendments.redline.visible import plain_text
from amendments.redline.writing import write_runs
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import extends, is_number

# Beyond what an import reads: "Article 5", "Rule 101. Scope", "14.01 Scope", "1.2A Rebates"
_NUMBERED = re.compile(
    r"(?:(?P<word>Article|Artikel|Art\.|Section|Rule|Clause|§) ?|(?=\d+\.\w|\d{3}\. ))"
    r"(?P<number>\d[\w.]*?)[.:]?(?: [-–—])?(?: (?P<title>[A-ZÄÖÜ].{0,200}(?<![.,;])))?"
)
_LONGEST = 500  # characters
_RANKS: dict[str, int] = {Level.CHAPTER: 1, Level.PART: 2, Level.ANNEX: 2, Level.SUBPART: 3}


def in_one_line(runs: Sequence[Run]) -> str:
    """As a heading holds it, which has no styles: 10⁻⁴ stays what it is."""
    words = [replace(run, text=run.text.replace("\n", " "), link="") for run in runs if not run.note]
    return " ".join(plain_text(write_runs(words)).split())


def heading_of(words: str, style: int = 0) -> Heading | None:
    heading = heading_in(Line(0, words, styled=style, words=words))
    if not (heading and heading.number) and (match := _NUMBERED.fullmatch(words)):
        number, title, word = match["number"], match["title"] or "", match["word"] or ""
        return Heading("", number, title, word) if is_number(Level.PROVISION, number) else heading
    return heading


def is_certain(heading: Heading | None) -> bool:
    """By its words alone: "1.16.1 Subject" or "Annex D", but not "5 Business Days"."""
    if heading is None:
        return False
    return bool(heading.level or heading.word or (heading.title and len(heading.number) > 2))


def find_headings(pieces: Sequence[Piece]) -> dict[int, int]:
    """By index, each heading's level of style, or 0. A label that proves a heading's number becomes words."""
    candidates: dict[int, tuple[Passage, Heading]] = {}
    for index, piece in enumerate(pieces):
        if not isinstance(piece, Passage) or sum(len(run.text) for run in piece.runs) > _LONGEST:
            continue
        heading = heading_of(in_one_line(piece.with_label), piece.heading)
        if heading and (piece.heading or not _goes_on(pieces[index + 1 : index + 2])):
            candidates[index] = piece, heading
    parents = {each.number.partition(".")[0] for _passage, each in candidates.values() if "." in each.number}
    found = {}
    for index, (passage, heading) in candidates.items():
        is_bold = all(run.bold for run in passage.runs if is_words(run) and run.text.strip())
        has_title = bool(heading.title) and (heading.number in parents or is_bold)
        if passage.heading or is_certain(heading) or has_title:
            passage.runs, passage.label = tidied(passage.with_label), ""
            found[index] = passage.heading
    return found


def _goes_on(following: Sequence[Piece]) -> bool:
    """Whether the sentence of a line that looks like a heading ends only in the next."""
    return any(
        isinstance(each, Passage) and each.with_label[0].text[0].islower() and not each.label
        for each in following
    )


def read_headings(lines: Sequence[tuple[str, int]]) -> list[tuple[Heading, int | None]]:
    """For the words and style of each: the heading, and the index of the one that it stands under."""
    read = [heading_of(words, style or 1) or Heading("", "", words) for words, style in lines]
    found: list[tuple[Heading, int | None]] = []
    above: list[int] = []
    for index, (words, style) in enumerate(lines):
        if _is_a_quantity(read[index], words, read):
            read[index] = Heading("", "", words)
        while above and not _stands_under(read[index], style, read[above[-1]], lines[above[-1]][1]):
            above.pop()
        found.append((read[index], above[-1] if above else None))
        above.append(index)
    return found


def _is_a_quantity(heading: Heading, words: str, others: Sequence[Heading]) -> bool:
    """The 10 of "10 Year Bonds" is no number, unless other headings count with it."""
    if not (heading.number.isdigit() and words.startswith(f"{heading.number} ")):
        return False
    neighbours = str(int(heading.number) - 1), str(int(heading.number) + 1)
    return not any(each.number in neighbours or extends(each.number, heading.number) for each in others)


def _stands_under(heading: Heading, style: int, outer: Heading, outer_style: int) -> bool:
    if outer.number and extends(heading.number, outer.number):
        return True
    if heading.level == Level.ANNEX or ("." in heading.number and "." in outer.number):
        return False
    if style and outer_style and style != outer_style:
        return style > outer_style
    if outer.level:
        return _RANKS[outer.level] < _RANKS.get(heading.level, len(_RANKS))
    return bool(outer_style and not style)
