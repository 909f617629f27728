"""The lines that may begin a provision, each with what speaks for it."""

import re
from collections import Counter
from dataclasses import dataclass

from amendments.imports.text.lines import Line, Source
from amendments.imports.text.structure import phrases
from amendments.imports.text.structure.lettering import NOTE, Lettering
from amendments.imports.text.structure.numbers import MONTH, UNUSED, Family, Number, Path, number_at
from amendments.imports.text.structure.wrapping import Wrapping, is_row
from amendments.redline.labels import split_item

ELISION = re.compile(r"\[ ?[.…][.… ]*\]|\( ?(?:(?:\. ?){3}|… ?)\)|…|\. ?\. ?\.|\*(?:\s+\*){2,}")
_LAST_ELISION = re.compile(r"\s*\[ ?[.…][.… ]*\]$")
_MAY_BE_NUMBERED = re.compile(
    r"\W{0,4}(?:\d|§|An(?:lage|hang|nex) |Appendix |[A-ZÄÖÜ]\S*(?:\s+[\dA-Z]|[.:)\d]|\s*$))"
)
_QUANTITY = re.compile(
    rf"{MONTH}\.?,? ?(?:\d|$)|(?:EUR|USD|GBP|CHF|JPY|CES?T|GMT|UTC|Uhr|MW|kV|Prozent)\b|[%=×]"
)
_DATE = re.compile(r"\d\d?[.-]\d\d?[.-](?:19|20)\d\d|(?:19|20)\d\d-\d\d(?:\d\d|-\d\d)")
_OF_ANOTHER_NUMBER = re.compile(
    r"(?i:number|ziffer|nummer|nr\.|abs\.|absatz|satz|paragraph|section|rule) \(?\d"
)
_BELONGS_TO = re.compile(r"(?:in relation to|to|zu[mr]?|in bezug)\b")
_LONE_ANNEX = re.compile(
    r"(?:(?:THE )?SCHEDULE|(?i:annex|anhang|anlage|appendix))(?:$| (?=zu §|to (?:Rule|Article)))"
)
_MOST_TITLE_LINES = 3


@dataclass(eq=False)
class Candidate:
    index: int  # among the source's lines
    line: Line
    number: Number
    family: Family
    lettering: Lettering  # of its line, and of those that its title takes up
    size: int = 1  # how many lines that is
    title: tuple[int, int] | None = None  # where its heading begins and ends
    body: int = 0  # where its text begins, if it has that heading
    runs_in: bool = False  # the text begins on the heading's line
    is_emphasised: bool = False  # its heading is, or all of it
    mid_sentence: bool = False
    in_annex: bool = False
    weight: float = 0  # what speaks for it, before its place in a sequence is known

    @property
    def path(self) -> Path:
        return self.number.path

    @property
    def reaches(self) -> Path:
        return self.number.last or self.number.path

    @property
    def rest(self) -> str:
        return self.lettering.text[self.number.end :].replace(NOTE, "").strip()

    @property
    def heading(self) -> str:
        return self.lettering.text[slice(*self.title)].replace(NOTE, "").strip() if self.title else ""

    @property
    def is_titled(self) -> bool:
        """Whether nothing but a heading follows its number."""
        return bool(self.title) and not self.runs_in

    @property
    def is_unused(self) -> bool:
        return bool(self.number.last or UNUSED.fullmatch(self.rest))

    @property
    def is_bare(self) -> bool:
        """A single count without a word, as a list's items have too."""
        return not self.family.word and len(self.path) == 1

    @property
    def tier(self) -> tuple[Family, int]:
        return self.family, len(self.path)


def candidates_in(source: Source, wrapping: Wrapping) -> list[Candidate]:
    return _Gatherer(source, wrapping).gather()


class _Gatherer:
    def __init__(self, source: Source, wrapping: Wrapping) -> None:
        self.lines, self.wrapping, self.wrapped = source.lines, wrapping, source.wrapped
        sizes: Counter[float] = Counter()
        for line in source.lines:
            sizes[line.size] += len(line.words)
        self.usual_size = max(sizes, key=sizes.__getitem__, default=0)

    def gather(self) -> list[Candidate]:
        found: list[Candidate] = []
        letters: dict[str, str] = {}
        for index, line in enumerate(self.lines):
            if line.is_text or not (line.styled or _MAY_BE_NUMBERED.match(line.words)):
                continue
            lettering = Lettering(line.text)
            number = number_at(lettering.text.replace(NOTE, " "), letters) or _lone_annex(lettering.text)
            if not number:
                continue
            candidate = Candidate(index, line, number, number.family, lettering, body=number.end)
            after_title = found and found[-1].is_titled and found[-1].index + found[-1].size == index
            if index and not (line.styled or after_title):
                candidate.mid_sentence = self.wrapping.breaks_off(self.lines[index - 1], line)
            if self._is_possible(candidate):
                self._find_title(candidate)
                candidate.weight = self._weigh(candidate)
                if found and _repeats(candidate, found[-1]):
                    candidate.weight -= 1
                found.append(candidate)
        return found

    def _is_possible(self, candidate: Candidate) -> bool:
        number, rest, family = candidate.number, candidate.rest, candidate.family
        if number.last:
            return True
        if _DATE.fullmatch(number.text) or (not family.word and _QUANTITY.match(rest) and not number.closer):
            return False
        if candidate.line.styled and (family.is_known or number.closer or number.text[0].isdigit()):
            return True
        if rest and not (any(map(str.isalpha, rest[:200])) or ELISION.fullmatch(rest)):
            return False
        if "\t" in rest and not split_item(rest.replace("\t", " "))[0]:
            return False  # a table's row
        if family.word:
            if rest[:1].islower() and not split_item(rest)[0]:
                return family.is_annex and bool(_BELONGS_TO.match(rest)) and not candidate.mid_sentence
            return not _OF_ANOTHER_NUMBER.match(rest)
        if not candidate.is_bare:
            return bool(candidate.path[0][0]) or not rest[:1].islower()
        if re.match(rf"{MONTH} \d{{4}}", rest):
            return False
        if family.notation == "1":
            return bool(number.closer) or not rest[:1].islower()
        is_set_apart = "\t" in candidate.lettering.text[: number.end]
        following = self.lines[candidate.index + 1 : candidate.index + 2]
        if any(line.words.startswith(f"{number.text}.1") for line in following):
            return phrases.is_title(rest)
        return bool(number.closer) or is_set_apart or (family.notation == "I" and phrases.is_title(rest))

    def _find_title(self, candidate: Candidate) -> None:
        if candidate.number.last:
            return
        own = candidate.lettering
        if not candidate.rest and not self._take_next_line(candidate):
            return
        self._take_wrapped_lines(candidate)
        lettering, start = candidate.lettering, candidate.number.end
        text = _LAST_ELISION.sub("", lettering.text)
        last = self.lines[candidate.index + candidate.size - 1]
        candidate.is_emphasised = lettering.is_bold(start, len(text))
        stands_out = bool(last.styled) or candidate.is_emphasised or last.size > self.usual_size + 0.9
        words = text[start:].replace(NOTE, "").strip()
        if candidate.family.is_annex and _BELONGS_TO.match(words):
            words = f"Annex {words}".rstrip(":")
        if split_item(words)[0] and not candidate.family.is_annex:
            pass  # "1.2 (1) Fees are due."
        elif UNUSED.fullmatch(words) or (
            phrases.is_title(words, stands_out=stands_out) and not self._goes_on(candidate)
        ):
            candidate.title, candidate.body = (start, len(text)), len(text)
            return
        candidate.lettering, candidate.size = own, 1
        if not split_item(candidate.rest)[0]:
            _find_run_in(candidate)

    def _following(self, candidate: Candidate) -> Line | None:
        """The next line, if it could be part of a heading."""
        index = candidate.index + candidate.size
        if index >= len(self.lines):
            return None
        line = self.lines[index]
        if line.is_text or is_row(line) or ELISION.fullmatch(line.words) or split_item(line.words)[0]:
            return None
        number = number_at(line.words)
        if number and (number.family.is_known or (not number.family.word and number.text[0].isdigit())):
            return None
        return None if number and number.closer and not number.family.word else line

    def _add_line(self, candidate: Candidate, line: Line) -> None:
        source = candidate.lettering.source
        candidate.lettering = Lettering(f"{source}{'' if re.search(r'[a-z]-$', source) else ' '}{line.text}")
        candidate.size += 1

    def _take_next_line(self, candidate: Candidate) -> bool:
        line = self._following(candidate)
        if line is None or (line.words.endswith((".", ":")) and not (line.styled or "**" in line.text)):
            return False
        self._add_line(candidate, line)
        return True

    def _take_wrapped_lines(self, candidate: Candidate) -> None:
        while candidate.size <= _MOST_TITLE_LINES and self.wrapped and not candidate.line.styled:
            line, last = self._following(candidate), self.lines[candidate.index + candidate.size - 1]
            if line is None or line.after_blank or line.styled or phrases.is_finished(last.words):
                return
            is_cut = line.words[:1].islower() or phrases.hangs(last.words)
            is_long = self.wrapping.is_full(last, line, 0.8) or len(last.words) > 70
            is_long |= last.words.isupper() and line.words.isupper() and len(last.words) > 40
            is_rest = phrases.is_title(line.words) and len(line.words) < len(last.words)
            if not (is_cut or (is_long and is_rest and not phrases.is_finished(line.words))):
                return
            self._add_line(candidate, line)

    def _goes_on(self, candidate: Candidate) -> bool:
        """Whether what looks like a heading is the first line of a sentence."""
        line, last = self._following(candidate), self.lines[candidate.index + candidate.size - 1]
        if line is None or last.styled or candidate.is_emphasised or phrases.is_finished(last.words):
            return False
        if line.words[:1].islower() and line.words[:2].islower():
            return not self.wrapped or not line.after_blank or len(last.words) > 50
        if not self.wrapped or line.after_blank:
            return False
        if last.words.isupper():
            return line.words.isupper() and len(candidate.rest.split()) > 5
        is_full = self.wrapping.is_full(last, line) or len(last.words) > 85
        return is_full and not phrases.in_title_case(candidate.rest)

    def _weigh(self, candidate: Candidate) -> float:
        line, number, rest = candidate.line, candidate.number, candidate.rest
        weight = 0.5 if candidate.is_bare else 2.0
        if line.styled:
            weight += 3
        if candidate.heading.endswith(".") and not (candidate.is_emphasised or line.styled):
            weight += 1  # or a short sentence
        elif candidate.is_titled or candidate.number.last:
            weight += 2
        elif candidate.runs_in:
            weight += 1
        elif rest[:1].islower():
            weight -= 1.5
        if candidate.is_emphasised or line.size > self.usual_size + 0.9:
            weight += 1
        if 0 < line.size < self.usual_size - 1.4:
            weight -= 1.5  # a footnote, or a caption
        if candidate.mid_sentence:
            before = self.lines[candidate.index - 1].words
            is_certain = phrases.cites(before) or (
                phrases.hangs(before) and not re.search(r"(,|and|or)$", before)
            )
            weight -= 7 if is_certain else 3
        if candidate.is_bare and not (number.closer or line.styled):
            is_alone = not line.words[number.end :].strip()
            if is_alone or not candidate.title or re.fullmatch(r"(19|20)\d\d", number.text):
                weight -= 2  # the number of a page or a footnote, an amount or a year
        if candidate.family.is_annex and rest and not candidate.is_titled:
            weight -= 5
        return weight


def _repeats(candidate: Candidate, before: Candidate) -> bool:
    """Guidance, or another wording, has the number of the rule that it follows."""
    is_same = (candidate.family, candidate.path) == (before.family, before.path)
    return is_same and not (candidate.is_bare or before.mid_sentence) and before.weight >= 2


def _find_run_in(candidate: Candidate) -> None:
    lettering, start = candidate.lettering, candidate.number.end
    text, end = lettering.text, lettering.emphasis_end(start)
    first, _break, more = text[start:].partition("\n")
    lead = text[start:end].replace(NOTE, "")
    stop = re.match(r" ?[.:–—]?\s*", text[end:])
    body = end + len(stop[0] if stop else "")
    is_closed = lead.endswith((".", ":")) or bool(text[end:body].strip()) or text[body : body + 1].isupper()
    is_lead = phrases.is_title(lead.rstrip(".:"), stands_out=True) and not phrases.has_verb(lead)
    if is_lead and is_closed and body < len(text) and not text[body].islower() and lead[0] not in '"“„':
        candidate.title, candidate.body, candidate.is_emphasised = (start, end), body, True
    elif more and phrases.is_title(first.replace(NOTE, "").strip()) and not more.lstrip()[:1].islower():
        candidate.title, candidate.body = (start, start + len(first)), start + len(first) + 1
        candidate.is_emphasised = True  # by a line of its own
    elif found := phrases.run_in(text[start:]):
        candidate.title, candidate.body = (start, start + found[0]), start + found[1]
        candidate.is_emphasised = False
    candidate.runs_in = bool(candidate.title)


def _lone_annex(text: str) -> Number | None:
    """A document's only annex has no number, but the portal needs one."""
    if match := _LONE_ANNEX.match(text):
        word = match[0].strip()
        return Number(word, "", "1", "", match.end(), ((1, ""),), Family(word.split()[-1].lower()))
    return None
