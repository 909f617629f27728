"""What a circular's first page says of itself. All of it is only proposed to the user."""

import re
from dataclasses import dataclass
from datetime import date

from amendments.imports.effective import day_in
from amendments.imports.tables.spelling import Dates
from amendments.imports.text.lines import Line, Source

_TOP = 60  # lines
_KIND = (
    r"(?:circular|notice|bulletin|advisory|memorandum|report|"
    r"rundschreiben|mitteilung|bekanntmachung)"
)
_FIGURES = r"(?:(?-i:[A-Z]{1,5})[ -]?)?\d[\w./-]*(?<![./-])"
_ABOUT = r"(?:(?: [^\W\d]{2,}){1,3}?(?=\W*(?:[A-Z]+ )?\d+/\d+$))??"  # "Notice of correction 024/10"
_NUMBER = re.compile(
    rf"{_KIND}{_ABOUT}\W{{0,3}}(?:(?:no|nr|number|nummer)\b\W{{0,3}})?({_FIGURES})", re.IGNORECASE
)
_LABELLED = re.compile(rf"^(?:no|nr|number|nummer|ref|reference|ser)\b\W{{0,3}}({_FIGURES})$", re.IGNORECASE)
_DAY = re.compile(
    r"\b\d{4}-\d\d-\d\d|\b\d{1,2}\. ?\d{1,2}\. ?\d{4}|\b\d{1,2}/\d{1,2}/\d{4}"
    r"|\b\d{1,2}(?:\.|st|nd|rd|th)? [^\W\d]{3,9}\.? \d{4}|\b[^\W\d]{3,9}\.? \d{1,2}(?:st|nd|rd|th)?,? \d{4}"
)
_DATED = re.compile(r"(?:date|datum|dated|issued|notice date|date of issue)\b", re.IGNORECASE)
_STATED = re.compile(
    r"(?:in force from|in kraft ab|effective date|inkrafttreten)\W*$",
    re.IGNORECASE,
)
_TAKES_EFFECT = re.compile(
    r"\b(?:effective|effect|force|as of|from|wirkung|ab|tritt|treten)\b(?:\W+[^\W\d]+){0,4}\W*$",
    re.IGNORECASE,
)
_SUBJECT = re.compile(r"(?:subject|re|title|betreff|betr|titel|thema)(?:\.?:|\s\s)\s*(\S.*)", re.IGNORECASE)
_SUMMARY = re.compile(r"(?:\d\W+)?(?:summary|zusammenfassung|introduction|einleitung)\b", re.IGNORECASE)


@dataclass
class CoverPage:
    number: str = ""
    day: date | None = None
    title: str = ""
    effective: date | None = None


def cover_page(source: Source) -> CoverPage:
    numbers = {line.number for line in source.lines}
    apart = [line for line, _why in source.left_out if line.number and line.number not in numbers]
    lines = sorted(
        (line for line in (*source.lines, *apart) if line.words.strip()), key=lambda line: line.number
    )
    top = [line for line in lines[:_TOP] if line.page <= 1]
    # A reader may have taken the number for a running header.
    aside = [line for line, _why in source.left_out[:_TOP] if line.page <= 1]
    number = _number(top) or _number(aside)
    return CoverPage(number, _sent_on(top), _title(top, number), _effective(lines))


def _words(line: Line) -> str:
    return re.sub(r"\s*[|\t]\s*", "  ", line.words[:1_000].replace("\xa0", " ")).strip()


def _number(lines: list[Line]) -> str:
    for line in lines:
        words = _words(line)
        found = _NUMBER.search(words) or _LABELLED.match(words)
        if found and len(words) < 100 and not _DAY.match(words, found.start(1)):
            return found[1]
    return ""


def _days(words: str) -> list[tuple[str, date]]:
    """Each date with the words before it. One whose day and month could be swapped is not proposed."""
    found = []
    for match in _DAY.finditer(words):
        if day := day_in(Dates([match[0]]).read(match[0]) or ""):
            found.append((words[: match.start()], day))
    return found


def _sent_on(top: list[Line]) -> date | None:
    unlabelled = None
    for line in top:
        words = _words(line)
        for lead, day in _days(words):
            if _DATED.match(words):
                return day
            if len(words) < 80 and not _TAKES_EFFECT.search(lead):
                unlabelled = unlabelled or day
    return unlabelled


def _effective(lines: list[Line]) -> date | None:
    """A stated date counts before one in a sentence, and that only near the top."""
    in_a_sentence = None
    for index, line in enumerate(lines[: 5 * _TOP]):
        for lead, day in _days(_words(line)):
            if _STATED.search(lead):
                return day
            if index < _TOP and _TAKES_EFFECT.search(lead):
                in_a_sentence = in_a_sentence or day
    return in_a_sentence


def _title(top: list[Line], number: str) -> str:
    for line in top:
        if found := _SUBJECT.match(_words(line)):
            return found[1][:500]
    candidates: list[Line] = []
    for line in top:
        words = _words(line)
        is_summary = _SUMMARY.fullmatch(words.rstrip(":")) or (line.text[0] == "|" and _SUMMARY.match(words))
        if is_summary and candidates:
            if candidates[-1] is top[top.index(line) - 1]:
                return _words(candidates[-1])
            break
        is_about_itself = (number and number in words) or _DATED.match(words)
        if 1 < len(words.split()) < 40 and not (is_about_itself or line.text.startswith("|")):
            candidates.append(line)
    set_apart = [line for line in candidates if line.size or line.styled or line.text.startswith("**")]
    if not set_apart:
        return ""
    return _words(max(set_apart, key=lambda line: (line.size, bool(line.styled), line.text.startswith("**"))))
