"""Provisions that only their styles show: in the portal's own files, and in a document without numbers."""

from amendments.imports.text.entries import Entry
from amendments.imports.text.headings import Heading, heading_in
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.structure import phrases
from amendments.imports.text.structure.lettering import Lettering
from amendments.rulebook.models import Level


def own_entry(line: Line, source: Source) -> Entry | None:
    """The entry that a line of an exported file begins, if it does."""
    heading = heading_in(line) if line.styled else None
    if heading is None:
        return None
    if heading.level and not heading.word:
        heading = Heading(heading.level, heading.number, heading.title, _word_in(line.words, heading))
    signs = (
        line.words.replace(heading.title, "", 1).replace(heading.word, "", 1).replace(heading.number, "", 1)
    )
    source.respelled.append((signs, ""))
    return Entry(line.number, heading.level, heading.number, heading.title, word=heading.word)


def _word_in(words: str, heading: Heading) -> str:
    return next((word.rstrip(":") for word in words.split()[:2] if word.rstrip(":").isalpha()), "")


def is_unnumbered_heading(line: Line) -> bool:
    return bool(line.styled) and phrases.is_title(Lettering(line.text).text, stands_out=True)


def number_by_styles(entries: list[Entry], source: Source) -> None:
    """Numbers the headings that have only a style, and gives a level to those that do not name one."""
    above: dict[int, str] = {}
    for entry in entries:
        if not entry.number and entry.styled:
            outer = [level for level in above if level < entry.styled]
            prefix = f"{above[max(outer)]}." if outer else ""
            deeper = [level for level in above if level >= entry.styled]
            previous = above[min(deeper)].removeprefix(prefix) if deeper else ""
            entry.number = f"{prefix}{int(previous) + 1 if previous.isdigit() else 1}"
            source.respelled.append(("", entry.number))
        if entry.styled and entry.level not in (Level.CHAPTER, Level.ANNEX):
            above = {level: number for level, number in above.items() if level < entry.styled}
            above[entry.styled] = entry.number
    parents = {entry.number.rpartition(".")[0] for entry in entries}
    for entry in entries:
        by_depth = {0: Level.PART, 1: Level.SUBPART}.get(entry.number.count("."), Level.PROVISION)
        entry.level = str(entry.level or (by_depth if entry.number in parents else Level.PROVISION))
