"""The parts of a circular: its cover, an attachment for each document, and the words that close it."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Line
from amendments.imports.text.redlines.sides import Side, keep_lines
from amendments.redline.lookalikes import usual
from amendments.rulebook.declarations import DOCUMENT
from products.languages import languages
from products.snapshot import Snapshot

NEW, LEAVE = "+new", "+leave"  # in place of a document's code, which has no such sign

_MARKS = r"\b(underlined|unterstrichen|struck (through|out)|crossed out|durchgestrichen)\b"
_LEGEND = re.compile(rf"{_MARKS}|\b(marked|gekennzeichnet|kenntlich)\b.*:", re.IGNORECASE)
_ABOUT_CHANGES = re.compile(
    r"(?i)^\W*(all |die |the )?(changes|amendments|insertions|änderungen|ergänzungen)\b"
)
_ATTACHMENT = re.compile(r"(?i)(attachment|enclosure|anlage)( \w{1,3})?\b")
_ENACTMENT = re.compile(r"(?i)(the foregoing|die vorstehende|vorstehende) \w+ .*(enacted|ausgefertigt)")
_LONGEST_TITLE = 250


@dataclass
class Attachment:
    line: int  # where it begins
    title: str = ""
    named: str = ""  # the code of the document that its title names
    language: str = ""  # if only one language has that title
    document: str = ""  # a code, NEW or LEAVE; empty while it is unknown
    is_new: bool = False
    is_proposed: bool = False  # neither named nor chosen, but the text fits

    @property
    def choice(self) -> str:
        return f"document-{self.line}"


def attachments_in(before: Side, after: Side, snapshot: Snapshot) -> list[Attachment]:
    """The first begins at line 0: it holds whatever has no title above it."""
    old, new = _lines(before), _lines(after)
    numbers = sorted({*old, *new})
    in_text = {place for side in (before, after) for entry in side.entries for place in entry.places}
    headings = {entry.line for side in (before, after) for entry in side.entries}
    legends = [n for n, number in enumerate(numbers) if _is_legend(old.get(number), new.get(number))]
    usual_size = _usual_size(after)
    found = [Attachment(0)]
    for index, number in enumerate(numbers):
        versions = [lines[number] for lines in (old, new) if number in lines]
        line = versions[-1]
        if number in headings or len(line.words) > _LONGEST_TITLE or line.text.startswith("|"):
            continue
        # The portal's own layout: the title, a line that names the amendment, and the legend.
        is_own = index + 2 in legends and index + 1 not in legends and numbers[index + 1] not in headings
        is_own = is_own and bool(re.search(r"\bA-\d{4}-\d+", (new | old)[numbers[index + 1]].words))
        is_title = is_own or number in after.source.titles
        stands_out = bool(line.styled) or line.size > usual_size > 0 or line.text.startswith("**")
        is_attachment = bool(_ATTACHMENT.match(line.words)) and not line.words.endswith((".", ";", ",", ":"))
        if not (is_title or is_attachment or stands_out or number not in in_text):
            continue
        named, language = _named(versions, snapshot)
        if is_title or (named and (number not in in_text or is_attachment or _is_only_title(line, snapshot))):
            found.append(Attachment(number, line.words, named, language))
        elif is_attachment and stands_out and number in in_text:
            found.append(Attachment(number, line.words))
    return _with_entries(found, sorted(headings))


def _lines(side: Side) -> dict[int, Line]:
    """Those that arrive or are left out whole, without page headers and struck words."""
    found = {line.number: line for line, _why in side.source.left_out if line.number}
    return found | {line.number: line for line in reversed(side.source.lines)}


def _usual_size(side: Side) -> float:
    sizes = sorted(line.size for line in side.source.lines)
    return sizes[len(sizes) // 2] if sizes else 0


def _is_legend(*versions: Line | None) -> bool:
    return any(line and _ABOUT_CHANGES.match(line.words) and _LEGEND.search(line.words) for line in versions)


def _folded(text: str) -> str:
    return " ".join(re.findall(r"\w+", usual(text).casefold()))


def _titles(snapshot: Snapshot) -> list[tuple[str, str, str]]:
    """Each title with its document and language, the longest first."""
    found = []
    for code, document in snapshot.records(DOCUMENT).items():
        for language in languages():
            if title := _folded(document[f"title_{language}"]):
                found.append((title, code, language))
    return sorted(found, key=lambda each: -len(each[0]))


def _is_only_title(line: Line, snapshot: Snapshot) -> bool:
    return any(_folded(line.words) == title for title, _code, _language in _titles(snapshot))


def _named(versions: Sequence[Line], snapshot: Snapshot) -> tuple[str, str]:
    """The one document that a title names. A sentence that mentions one is no title."""
    for line in versions:
        if line.words.endswith((".", ":", ";", ",")):
            continue
        words = f" {_folded(line.words)} "
        named: list[tuple[str, str, str]] = []
        for title, code, language in _titles(snapshot):
            is_part_of_another = any(
                title != longer and title in longer for longer, _code, _language in named
            )
            if f" {title} " in words and not is_part_of_another:
                named.append((title, code, language))
        if len({code for _title, code, _language in named}) == 1:
            _title, code, language = named[0]
            # A document's only title is stored as the first language's, whatever it is written in.
            is_translated = sum(each[1] == code for each in _titles(snapshot)) > 1
            return code, language if is_translated and len(named) == 1 else ""
    return "", ""


def _with_entries(found: list[Attachment], headings: list[int]) -> list[Attachment]:
    """Titles with no provision between them are one attachment's. The last that names a document holds."""
    kept = [found[0]]
    for each in found[1:]:
        earlier = kept[-1]
        if earlier.line and bisect_right(headings, earlier.line) == bisect_right(headings, each.line):
            if each.named or each.line - earlier.line > 3:
                earlier.title, earlier.named, earlier.language = each.title, each.named, each.language
        else:
            kept.append(each)
    return kept


def attachment_at(attachments: Sequence[Attachment], line: int) -> Attachment:
    return attachments[bisect_right(attachments, line, key=lambda each: each.line) - 1]


def cut_to_attachments(side: Side, other: Side, attachments: Sequence[Attachment]) -> None:
    """Leaves out the legend, and what follows a provision but is the next title or the circular's close."""
    lines, others = _lines(side), _lines(other)
    gaps = [number for number, line in lines.items() if re.fullmatch(r"\W*(…|\. ?\. ?\.)\W*", line.words)]
    for entry, following in zip(side.entries, [*side.entries[1:], None], strict=False):
        later = [each.line for each in attachments if each.line > entry.line]
        end = later[0] if later else None
        is_last = following is None or (end is not None and following.line > end)
        if is_last:
            closing = [n for n in entry.places if n in lines and _ENACTMENT.match(lines[n].words)]
            end = min([*closing[:1], *later[:1]], default=None)
        kept = []
        for place, text in zip(entry.places, entry.lines, strict=False):
            why = ""
            if is_last and end is not None and place >= end:
                why = _("Not part of any provision")
            elif _is_legend(lines.get(place), others.get(place)) and _is_marked(
                lines.get(place), others.get(place)
            ):
                why = _("Explains the marks")
            if why:
                _leave(side, lines.get(place), place, text, why)
            kept.append(not why)
        if is_last and end is not None:
            _drop_gaps(entry, gaps, end)
        if not all(kept):
            keep_lines(entry, kept)


def _is_marked(one: Line | None, other: Line | None) -> bool:
    """A legend shows the marks on its own words. A rule about marked changes does not."""
    return bool(
        one and other and one.words != other.words and re.search(_MARKS, f"{one.words} {other.words}".lower())
    )


def _drop_gaps(entry: Entry, gaps: list[int], end: int) -> None:
    own = sum(entry.line < number < end for number in gaps)
    entry.gaps = entry.gaps[:own] if gaps else entry.gaps


def _leave(side: Side, line: Line | None, place: int, text: str, why: str) -> None:
    side.source.left_out.append((Line(place, text, page=line.page if line else 0), why))


def leave_out(side: Side, entry: Entry, why: str) -> None:
    heading = f"{entry.word} {entry.number} {entry.heading}".strip()
    side.source.left_out.append((Line(entry.line, heading, page=entry.page), why))
    for place, text in zip(entry.places, entry.lines, strict=False):
        side.source.left_out.append((Line(place, text, page=entry.page), why))
