"""A Word paragraph as lines of rule text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from amendments.circulars.papers import word_styles as own
from amendments.imports.text.lines import Line
from amendments.imports.text.numbering import LEVELS, whole
from amendments.imports.text.word_content import RunReader
from amendments.imports.text.word_depths import Depths, indent_of
from amendments.imports.text.word_package import bookmarks_in
from amendments.imports.text.word_runs import after, joined, letters_in, trimmed, words_in
from amendments.redline import Paragraph, Run, write_blocks
from amendments.redline.items import DEEPEST, split_depth
from amendments.redline.labels import split_item
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import is_number

# "1.2", "15202.A", "§ 5", "Rule 101", "Article IV"
NUMBER = re.compile(
    r"(?:§+\s*|[A-ZÄÖÜ][^\W\d]{1,14}\.?\s+)(?:\d+|[IVX]+\b|[A-Z]\b)(?:[.-]?\w{1,4}){0,6}\.?"
    r"|\d+(?:\.\w{1,4}){1,6}\.?"
)
_NUMBERED_LINE = re.compile(rf"(?:{NUMBER.pattern})(?:\t|\s+[-–—:]?\s*[\"“„(\[]?[A-ZÄÖÜ]|\s+\(|\s*$)")
_REFERS = re.compile(r"(?i)(?:\b(?:(?:sub)?(?:paragraph|section|clause)|rule|item)s?|absatz|ziffer|§)$")
_DEPTH_STYLE = re.compile(rf"(?:{own.TEXT}|{own.ITEM}) (\d)")
# In a heading that counsel has typed without a tab: "Rule 101.A", "§ 5".
_TYPED_NUMBER = re.compile(r"(§ ?|[^\W\d]+\.? )?\d[\w.-]*(?= |$)")
_TYPED_BULLET = re.compile(r"[●○■□❍❑❖◆➢➤►·](?=\t)")
_NUMBERED = (own.NUMBERED_TEXT, own.NUMBERED_ITEM)
_LONGEST_HEADING = 200  # characters


class ParagraphReader:
    def __init__(self, reader: RunReader) -> None:
        self.reader, self.package, self.findings = reader, reader.package, reader.findings
        self.depths = Depths()

    def heading_level(self, paragraph: Any) -> int:
        styles = self.package.styles
        named = re.fullmatch(r"(?i)heading ([1-9])", styles.name_of(paragraph))
        outline = whole(styles.inherited(paragraph, "pPr/outlineLvl"), int(named[1]) - 1 if named else LEVELS)
        return outline + 1 if 0 <= outline < LEVELS else 0

    def lines(self, paragraph: Any, runs: list[Run], size: float) -> list[Line]:
        found = self._own_lines(paragraph, runs) if self.package.is_own else self._lines(paragraph, runs)
        return [replace(line, size=size) for line in found if line.text]

    def _lines(self, paragraph: Any, runs: list[Run]) -> Iterator[Line]:
        styled = self.heading_level(paragraph)
        styles, labels = self.package.styles, self.reader.labels
        holders = [paragraph, labels.level_of(paragraph), *styles.chain(styles.id_of(paragraph))]
        indent = indent_of(holders, labels.list_of(paragraph)[1])
        for index, part in enumerate(_split_at_breaks(runs)):
            if bullet := _TYPED_BULLET.match(part[0].text):
                self.findings.respell(bullet[0], "-")
                part[:] = [Run("equal", "-"), *after(part, 1)]
            if styled and len(words_in(part)) <= _LONGEST_HEADING:
                part[:] = [replace(run, text=run.text.replace("\n", " ")) for run in part]
            block = _paragraph(part)
            line = self._line(block)
            numbered = _NUMBERED_LINE.match(words_in(part))
            line.styled = styled if index == 0 or numbered else 0
            if block.label:
                line.depth = self.depths.of_item(block.label[0].text, indent)
            elif numbered:
                self.depths.begin(is_sure=not split_item(line.words.partition(" ")[2])[0])
            elif line.styled or _is_bold(part):
                self.depths.begin()
            else:
                line.depth = self.depths.of_text(indent)
            yield line

    def _own_lines(self, paragraph: Any, runs: list[Run]) -> Iterator[Line]:
        """One line, or two for a provision without a heading: its number and its first paragraph."""
        number, style = self.findings.place, self.package.styles.name_of(paragraph)
        names = bookmarks_in(paragraph)
        bookmark = next((name for name in names if name.startswith("p_")), "")
        before, tab, _rest = words_in(runs).partition("\t")
        if styled := self.heading_level(paragraph):
            flat = [replace(run, text=run.text.replace("\n", " ")) for run in runs]
            line = self._line(Paragraph("equal", 0, (), joined([flat])))
            printed = _printed_number(before if tab else "", line.words)
            yield replace(line, styled=styled, bookmark=bookmark, printed_number=printed)
            return
        if tab and (bookmark or style in _NUMBERED) and _may_be_number(before):
            printed = " ".join(before.split())
            yield Line(number, printed, LEVELS, bookmark, words=printed, printed_number=printed)
            runs, bookmark = after(runs, len(before) + 1), ""
        is_typed = any(name.startswith(own.AS_TYPED) for name in names)
        block = _paragraph(trimmed(runs), is_note=style == own.NOTE_LINE, is_typed=is_typed)
        line = self._line(block)
        line.bookmark, line.is_text = bookmark, is_typed or not line.words.startswith(("[.", "[…"))
        # A label that was typed into running text, or taken off an item, makes the style's depth meaningless.
        is_counted = self.reader.labels.level_of(paragraph) is not None
        if not is_counted and bool(block.label) == style.startswith(own.ITEM):
            line.depth = self._own_depth(paragraph, style)
        yield line

    def _line(self, block: Paragraph) -> Line:
        return line_of(self.findings.place, block)

    def _own_depth(self, paragraph: Any, style: str) -> int | None:
        """Known in the portal's own styles: the style's depth, and the steps by which it was indented."""
        if not (named := _DEPTH_STYLE.fullmatch(style)):
            return None
        definitions = self.package.styles.chain(self.package.styles.id_of(paragraph))
        moved = indent_of([paragraph, *definitions]).left - indent_of(definitions).left
        return max(0, min(int(named[1]) + round(moved / own.STEP), DEEPEST))


def line_of(number: int, block: Paragraph) -> Line:
    words = letters_in((*block.label, Run("equal", " "), *block.runs))
    return Line(number, split_depth(write_blocks([block]))[1], words=words, is_text=block.footnote)


def _split_at_breaks(runs: Sequence[Run]) -> list[list[Run]]:
    """Where a break of the line or page stands for the end of a paragraph."""
    pieces: list[Run] = []
    for run in runs:
        texts = [run.text] if run.is_whole else re.split("([\n\f])", run.text)
        pieces += [replace(run, text=text) for text in texts if text]
    parts: list[list[Run]] = []
    breaks: list[Run] = []
    last: list[Run] = []
    for is_break, group in groupby(pieces, lambda run: run.text in ("\n", "\f")):
        stretch = list(group)
        if is_break or not trimmed(stretch):
            breaks += stretch
            continue
        is_blank_line = sum(run.text == "\n" for run in breaks) > 1
        if not parts or is_blank_line or _begins_paragraph(trimmed(last), trimmed(stretch)):
            parts.append(stretch)
        else:
            parts[-1] += [*breaks, *stretch]
        breaks, last = [], stretch
    return [trimmed(part) for part in parts]


def _begins_paragraph(before: list[Run], runs: list[Run]) -> bool:
    earlier, words = words_in(before), words_in(runs)
    if _REFERS.search(earlier):  # "see paragraph" and "(2) below"
        return False
    if _label_of(runs) or re.fullmatch(r"\[[.… ]+\]", words):
        return True
    is_closed = earlier.rstrip(")]”\"'").endswith((".", ":", ";", "!", "?"))
    is_heading = bool(_NUMBERED_LINE.match(earlier)) and not is_closed
    if _NUMBERED_LINE.match(words):
        return is_closed or is_heading or _is_bold(before) or "\t" in words[:20]
    is_sentence = words[0].isupper() and words.endswith((".", ":"))
    return (_is_bold(before) and not _is_bold(runs)) or (is_heading and is_sentence)


def _is_bold(runs: Sequence[Run]) -> bool:
    return all(run.bold or run.is_whole or not run.text.strip() for run in runs)


def _printed_number(before_tab: str, heading: str) -> str:
    typed = _TYPED_NUMBER.match(heading)
    return " ".join(before_tab.split()) or (typed[0] if typed else "")


def _may_be_number(before_tab: str) -> bool:
    """Not a list item's label, nor the first words of a sentence."""
    words = before_tab.split()
    return 0 < len(words) <= 4 and is_number(Level.PROVISION, words[-1].lstrip("§").rstrip("."))


def _label_of(runs: list[Run], *, is_typed: bool = False) -> str:
    words = words_in(runs)
    before, tab, _rest = words.partition("\t")
    label = before.strip()
    if not (tab and label and split_item(f"{label} text")[0] == label):  # else even a month may follow
        label = "" if is_typed else split_item(words)[0]
    position = 0
    for run in runs:  # "10⁶)" is no label, and nor is a formula that begins like one
        if position < len(label) and (run.is_whole or run.script):
            return ""
        position += len(run.text)
    return label


def _paragraph(runs: list[Run], *, is_note: bool = False, is_typed: bool = False) -> Paragraph:
    if is_note and runs and runs[0].note:
        return Paragraph("equal", 0, (runs[0],), joined([runs[1:]]), footnote=True)
    label = _label_of(runs, is_typed=is_typed)
    return Paragraph("equal", 0, (Run("equal", label),) if label else (), joined([after(runs, len(label))]))
