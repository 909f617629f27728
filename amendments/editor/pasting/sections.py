"""Cutting a stored text at its pasted headings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from amendments.editor.pasting.headings import in_one_line, read_headings
from amendments.errors import Overtaken, Refusal
from amendments.imports.text.headings import Heading
from amendments.imports.text.word_runs import trimmed, words_in
from amendments.redline import Block, Paragraph, Run, Table, read_blocks, write_blocks
from amendments.redline.blocks import is_footnote
from amendments.redline.items import Cells, Item, read_items
from amendments.redline.writing import at_depths


@dataclass(frozen=True)
class Section:
    heading: Heading
    above: int | None  # the index of the section that it stands under
    text: str


@dataclass(frozen=True)
class Divided:
    sections: list[Section]
    rest: str
    lines: dict[int, int]  # where each line that stays is in the rest


def divided(stored: str, shown: Sequence[Block], headings: Mapping[int, int], end: int) -> Divided:
    """`shown` is the text as its editor has it. The `headings`, with their styles, and `end` count in that.

    A footnote goes along with its marks. The lines that stay keep their spelling.
    """
    items = _stored_items(stored, shown)
    starts = sorted(headings)
    titles = [
        block for index, block in enumerate(shown) if index in headings and isinstance(block, Paragraph)
    ]
    if not starts or len(titles) < len(starts) or not all(each in items and each < end for each in starts):
        raise Refusal(_("A pasted heading is no longer there. Paste the text again."))
    notes = {words_in(each.label).strip("[^]"): each for each in shown if is_footnote(each)}
    lines = [
        (in_one_line([*each.label, Run("equal", " "), *each.runs]), headings[at])
        for each, at in zip(titles, starts, strict=True)
    ]
    sections = []
    for (heading, above), title, start, stop in zip(
        read_headings(lines), titles, starts, [*starts[1:], end], strict=True
    ):
        blocks = [shown[index] for index in range(start + 1, min(stop, len(shown))) if index in items]
        blocks = [block for block in blocks if not is_footnote(block)]
        if marks := tuple(run for run in title.runs if run.note):  # a heading has no footnotes
            blocks.insert(0, Paragraph("equal", 0, (), marks))
        cited = [notes[label] for label in _marks_in(blocks) if label in notes]
        sections.append(Section(heading, above, write_blocks([*map(_trimmed, blocks), *cited])))
    moved = {index for index in items if starts[0] <= index < end and not is_footnote(shown[index])}
    staying = [block for index, block in enumerate(shown) if index not in moved]
    for label in _marks_in([shown[index] for index in moved]).keys() - _marks_in(staying).keys():
        moved.update(index for index in items if shown[index] is notes.get(label))
    return Divided(sections, *_without(stored, {items[index].line for index in moved}))


def _stored_items(stored: str, shown: Sequence[Block]) -> dict[int, Item | Cells]:
    """By its index, the stored item of each block that has words. An editor also has empty paragraphs."""
    theirs = [
        (item, words)
        for item, block in zip(read_items(stored), read_blocks(stored), strict=True)
        if (words := _words(block))
    ]
    ours = [(index, words) for index, block in enumerate(shown) if (words := _words(block))]
    if [words for _item, words in theirs] != [words for _index, words in ours]:
        raise Overtaken(_("This text has changed since the page showed it. Reload the page."))
    return {index: item for (index, _ours), (item, _theirs) in zip(ours, theirs, strict=True)}


def _runs(block: Block) -> list[Run]:
    if isinstance(block, Table):
        return [run for row in block.rows for cell in row.cells for run in cell]
    return list(block.runs) if isinstance(block, Paragraph) else []


def _words(block: Block) -> str:
    return "|" * isinstance(block, Table) + "".join(words_in(_runs(block)).split())


def _trimmed(block: Block) -> Block:
    return replace(block, runs=tuple(trimmed(block.runs))) if isinstance(block, Paragraph) else block


def _marks_in(blocks: Sequence[Block]) -> dict[str, None]:
    return dict.fromkeys(run.text for block in blocks for run in _runs(block) if run.note)


def _without(stored: str, first_lines: set[int]) -> tuple[str, dict[int, int]]:
    """The text without the items that begin at these lines, and where its other lines then are."""
    items = {item.line: item for item in read_items(stored)}
    kept: list[str] = []
    places, levels = {}, {}
    goes, last = False, None
    for number, line in enumerate(stored.split("\n")):
        if item := items.get(number):
            goes = number in first_lines
            if not goes and isinstance(item, Cells) and isinstance(last, Cells):
                kept.append("{>0}")  # keeps two tables apart
            last = last if goes else item
        if goes:
            continue
        if isinstance(item, Item) and not item.footnote:
            levels[len(kept)] = item.level
        places[number] = len(kept)
        kept.append(line)
    return at_depths(kept, levels), places
