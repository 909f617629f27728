"""Plain text whose lines end at the edge of a page: which of them belong together."""

import re
from bisect import bisect
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import mean, median

from amendments.imports.text.lines import Line, Source
from amendments.imports.text.structure import phrases
from amendments.redline.labels import counts, split_item

_WIDEST = 150  # characters in a line of a page
_SHARES_AN_ENDING = re.compile(r"(?:and|or|und|oder|bzw|sowie)\b")  # "Kauf- und Verkaufsoption"
_APART = re.compile(r"\||\[\^\w+\]:")


@dataclass
class TypedLine(Line):
    """A line of plain text, which knows the columns in which it begins and ends."""

    indent: int = 0
    end: int = 0


def is_row(line: Line) -> bool:
    """Of bars or tabs. A tab after a label or a number only sets it apart."""
    if "\t" not in line.text:
        return line.text.startswith("|")
    cells = [cell for cell in line.words.split("\t") if cell.strip()]
    if len(cells) != 2:
        return len(cells) > 2
    first = cells[0].strip()
    is_numbered = re.fullmatch(r"(?:\D{1,14} )?\d[\w.-]*[.:)]?", first) and phrases.is_prose(cells[1])
    return not (is_numbered or split_item(f"{first} x…")[0] == first)


def is_label(text: str) -> bool:
    return split_item(f"{text} x…")[0] == text


class Wrapping:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.breaks = sorted(line.number for line, _why in source.left_out if not line.is_text)
        # A line that a sentence goes on after shows where the edge is.
        ends = []
        for line, following in pairwise(source.lines):
            if following.after_blank or phrases.is_finished(line.words) or not source.wrapped:
                continue
            if _begins_small(following) or (len(line.words) > 50 and phrases.is_prose(line.words)):
                ends.append(_end(line))
        self.edge = median(ends) if ends else 0
        longer = sum(len(line.words) > max(1.6 * self.edge, _WIDEST) for line in source.lines)
        self.has_whole_paragraphs = not source.wrapped or longer * 25 > len(source.lines)
        if self.has_whole_paragraphs or not 35 <= self.edge <= _WIDEST:
            self.edge = 0
        # Where blank lines part nearly all paragraphs, the lack of one says that a paragraph goes on.
        after_ends = [line for before, line in pairwise(source.lines) if phrases.is_finished(before.words)]
        self.is_spaced = len(after_ends) > 3 and mean(line.after_blank for line in after_ends) >= 0.75

    def is_full(self, line: Line, following: Line, share: float = 0.9) -> bool:
        """Whether the next word would hardly have fitted. Letters differ in width, hence the share."""
        word = following.words.partition(" ")[0]
        return bool(self.edge) and _end(line) + 1 + len(word) >= share * self.edge

    def breaks_off(self, before: Line, line: Line) -> bool:
        """Whether `before` stops in the middle of a sentence."""
        if phrases.cites(before.words) and before.words[-1] in ".§":
            return True
        if before.styled or before.is_text or is_row(before) or phrases.is_finished(before.words):
            return False
        if phrases.hangs(before.words) and not re.search(r"(?:,|\b(?:and|or|und|oder))$", before.words):
            return True
        if self.has_whole_paragraphs or (line.after_blank and not self._is_page_break(before, line)):
            return phrases.cites(before.words) and phrases.has_verb(before.words)
        return self.is_full(before, line) or phrases.has_verb(before.words)

    def runs_on(self, paragraph: str, before: Line, line: Line) -> bool:
        """Whether the line carries on the paragraph, which so far ends with `before`."""
        if not self.source.wrapped or before.styled or line.styled or line.is_text:
            return False
        if paragraph.endswith("|") or is_row(line) or _APART.match(line.text):
            return False
        if label := split_item(line.text.replace("\t", " "))[0]:
            return self._is_cited(label, paragraph, before, line)
        if is_label(paragraph) or line.words in ("and", "or", "und", "oder"):
            return True
        if self.is_spaced and not line.after_blank and self.is_full(before, line, 0.8):
            return True
        is_apart = line.after_blank and not self._is_page_break(before, line)
        if phrases.is_finished(before.words) and not phrases.cites(before.words):
            if line.after_blank or self.has_whole_paragraphs:
                return False
            if _begins_small(line):
                return self.is_full(before, line) or before.words.endswith(".")
            is_indented = _indent(line) > _indent(before) + 2 and len(paragraph) > len(before.text) + 10
            return self.is_full(before, line, 1) and not is_indented
        if _begins_small(line) or phrases.hangs(before.words):
            return not (self.has_whole_paragraphs and is_label(paragraph.partition(" ")[0]) and is_apart)
        if is_apart or (self.has_whole_paragraphs and not self._is_page_break(before, line)):
            return False
        in_capitals = before.words.isupper() and line.words.isupper() and len(before.words.split()) > 4
        return self.is_full(before, line) or in_capitals or phrases.has_verb(paragraph[-400:])

    def joined(self, paragraph: str, text: str) -> str:
        """A hyphen at the edge goes if it is the typesetter's, or the file has that word in one piece."""
        if "**" in text and paragraph.count("**") % 2:  # bold that goes on over the line's end
            self.source.respelled.append(("****", ""))
        if paragraph.endswith("\N{SOFT HYPHEN}"):
            return paragraph[:-1] + text
        if re.match(r"[.,;:](?: |$)", text):  # what stood before it is struck
            return paragraph + text
        broken = re.search(r"(\w+)([-\N{HYPHEN}])$", paragraph[-40:])
        if not broken or _SHARES_AN_ENDING.match(text):
            return f"{paragraph} {text}"
        head, tail = broken[1].lower(), re.split(r"\W", text, maxsplit=1)[0]
        is_known = head + tail in self._vocabulary or (broken[2] != "-" and self._has_own_hyphen)
        if tail.islower() and is_known and f"{head}-{tail}" not in self._vocabulary:
            self.source.respelled.append((broken[2], ""))
            return paragraph[:-1] + text
        return paragraph + text

    def _is_cited(self, label: str, paragraph: str, before: Line, line: Line) -> bool:
        """As in "thirty" and "(30) days", or "paragraph" and "(2) of this rule"."""
        if line.after_blank or self.has_whole_paragraphs or not self.breaks_off(before, line):
            return False
        readings, own = counts(label), split_item(paragraph[:30])[0]
        if readings[0].is_bullet or (
            own and any(new.follows(old) for new in readings for old in counts(own))
        ):
            return False
        if phrases.cites(before.words):
            return True
        goes_on = split_item(line.text)[1][:1].islower() or phrases.hangs(before.words)
        return goes_on and self.is_full(before, line) and _indent(line) <= _indent(before) + 8

    def _is_page_break(self, before: Line, line: Line) -> bool:
        return bisect(self.breaks, before.number) < bisect(self.breaks, line.number - 1)

    @cached_property
    def _has_own_hyphen(self) -> bool:
        """A typesetter may break words with another sign than the one that authors type."""
        return not any("\N{HYPHEN}" in line.words[:-1] for line in self.source.lines)

    @cached_property
    def _vocabulary(self) -> set[str]:
        return set(re.findall(r"\w+(?:-\w+)?", " ".join(line.words for line in self.source.lines).lower()))


def _begins_small(line: Line) -> bool:
    return line.words[:1].islower() and not split_item(line.words.replace("\t", " "))[0]


def _end(line: Line) -> int:
    return line.end if isinstance(line, TypedLine) else len(line.words)


def _indent(line: Line) -> int:
    return line.indent if isinstance(line, TypedLine) else 0
