"""Between a row's number and heading and the words that open its text, in both directions."""

import re
from collections.abc import Collection
from dataclasses import replace

from amendments.imports.text.correcting.stretches import HEADING, NUMBER, Stretch
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Line
from amendments.redline.writing import all_as_typed

_WORD = re.compile(
    r"(?i)§|art\.|(sub)?(part|section)|rule|article|clause|chapter|title|annex|appendix|schedule"
    r"|regel|artikel|ziffer|kapitel|teil|(teil)?abschnitt|anhang|anlage"
)
_FIGURES = re.compile(r"[A-Z]?\d{1,6}[A-Za-z]?([.-](\d{1,4}[A-Za-z]?|[A-Z]))*")
_LETTERS = re.compile(r"[IVXL]+|[A-Z]")
_CLOSING = ".:"
_TITLE, _RUN_IN = 14, 6  # words at most, of a heading on a line of its own and of one before its text


def number_in(stretch: Stretch) -> tuple[str, str, int]:
    """The word and the number that it begins with, and how many words those are."""
    words = stretch.words[: min(3, stretch.plain_words())]
    word = words[0] if words and _WORD.fullmatch(words[0]) else ""
    count = 2 if word else 1
    if len(words) < count:
        return "", "", 0
    number = words[count - 1].removesuffix(".").removesuffix(":")
    if _FIGURES.fullmatch(number) or (word and _LETTERS.fullmatch(number)):
        return word, number, count
    return "", "", 0


def opens_with_number(stretch: Stretch) -> bool:
    """Not so "5 days later" or "Rule 7 applies"."""
    count = number_in(stretch)[2]
    return count > 0 and not "".join(stretch.words[count : count + 1])[:1].islower()


def heading_length(stretch: Stretch) -> int:
    """How many of its first words look like a heading."""
    words = stretch.words[: stretch.plain_words()]
    if not words or stretch.label or words[0][0].islower():
        return 0
    bold = 0
    while bold < len(words) and all(run.bold for run in stretch.runs(bold, bold + 1)):
        bold += 1
    if 0 < bold <= _TITLE and bold < len(stretch.words):
        return bold
    if words == stretch.words and len(words) <= _TITLE and words[-1][-1] not in ".,;:":
        return len(words)
    for count, word in enumerate(words[:_RUN_IN], 1):
        if word[0].islower() and len(word) > 3:
            break
        if word[-1] in _CLOSING and len(word) > 3:
            return count
    return 0


def as_heading(words: list[str]) -> str:
    """The stop that parts a heading from its text is none of its words. That of "U.S." is."""
    heading = " ".join(words)
    if len(heading) > 1 and heading[-1] in _CLOSING and "." not in words[-1][:-1]:
        return heading[:-1].rstrip()
    return heading


def number_after(number: str, used: Collection[str]) -> str:
    """1.3 after 1.2, or 1.2a if there is a 1.3."""
    if figures := re.fullmatch(r"(.*?)(\d{1,9})", number):
        following = figures[1] + str(int(figures[2]) + 1).zfill(len(figures[2]))
        if following not in used:
            return following
    stem = re.sub(r"(?<=[\dA-Z])[a-z]$", "", number)
    for letter in "abcdefghijklmnopqrstuvwxyz":
        if stem + letter not in used:
            return stem + letter
    return ""


def as_text(entry: Entry, line: Line | None, body: list[Stretch]) -> tuple[list[Stretch], list[Stretch]]:
    """Its number and its heading as text: with the signs and styles that they have in the file's `line`."""
    number = f"{entry.word} {entry.number}".strip()
    first = body[0] if body and body[0].is_paragraph and not body[0].label else None
    written = Stretch(line.text if line else "", entry.line)
    middle, end = _spelling_out(written, number), _spelling_out(written, number + entry.heading)
    if middle is None or end is None:
        parts = [all_as_typed(number), all_as_typed(entry.heading)]
    else:
        # A dash after the number or the heading was neither, but is part of the sentence.
        middle += _signs_at(written, middle, entry.heading.split())
        end = max(end, middle)
        end += _signs_at(written, end, body[0].words if body else [])
        parts = ["".join(each.text for each in written.part(*span)) for span in ((0, middle), (middle, end))]
    goes_on = bool(first and (first.place == entry.line or first.words[0][0].islower()))
    as_number = Stretch(parts[0], entry.line, NUMBER, runs_on=bool(parts[1]) or goes_on)
    as_words = Stretch(parts[1], entry.line, HEADING, runs_on=goes_on)
    return [as_number] if parts[0] else [], [as_words] if parts[1] else []


def retyped(heading: list[Stretch], typed: str, place: int) -> list[Stretch]:
    """The heading as text, after a person has edited it."""
    return [replace(heading[0] if heading else Stretch("", place, HEADING), text=all_as_typed(typed))]


def _spelling_out(stretch: Stretch, text: str) -> int | None:
    """How many of its first words have just the letters and figures of `text`."""
    if not stretch.is_paragraph:
        return None
    waiting = _bare(text)
    for count, word in enumerate(stretch.words):
        if not waiting:
            return count
        if not waiting.startswith(_bare(word)):
            return None
        waiting = waiting.removeprefix(_bare(word))
    return None if waiting else len(stretch.words)


def _signs_at(stretch: Stretch, start: int, following: list[str]) -> int:
    """How many words from `start` on are mere signs, which `following` does not begin with."""
    count = 0
    for word in stretch.words[start:]:
        if _bare(word) or following[:1] == [word]:
            break
        count += 1
    return count


def _bare(text: str) -> str:
    return "".join(filter(str.isalnum, text))
