"""The stages by which lines become entries."""

from bisect import bisect
from dataclasses import replace
from itertools import pairwise

from django.utils.translation import gettext as _

from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.structure import styles
from amendments.imports.text.structure.bodies import Bodies
from amendments.imports.text.structure.candidates import ELISION, Candidate, candidates_in
from amendments.imports.text.structure.choosing import chosen_among
from amendments.imports.text.structure.doubts import doubt_sequence, doubt_skipped
from amendments.imports.text.structure.front_matter import Reasons, before_first_provision, front_matter
from amendments.imports.text.structure.lettering import NOTE, Lettering
from amendments.imports.text.structure.levels import levels_of
from amendments.imports.text.structure.nesting import parents_of
from amendments.imports.text.structure.numbers import Family, Number, opens
from amendments.imports.text.structure.scans import put_numbers_back
from amendments.imports.text.structure.titles import settle_titles, titles_above
from amendments.imports.text.structure.wrapping import Wrapping
from amendments.redline.labels import ROMAN, split_item


def find_entries(source: Source) -> list[Entry]:
    """What goes into no entry is added to the source's `left_out`."""
    if source.wrapped:
        put_numbers_back(source)
    return _Finder(source).entries()


class _Finder:
    def __init__(self, source: Source) -> None:
        self.source, self.lines = source, source.lines
        self.wrapping = Wrapping(source)
        self.is_own = any(line.printed_number for line in source.lines)
        self.starts: dict[int, Entry] = {}  # by the index of their first line
        # Lines that a heading took up, each with what remains of it for the text.
        self.taken: dict[int, Line | None] = {}
        self.marks: dict[int, str] = {}  # the footnote marks of a heading, which can hold none
        self.left_out: Reasons = {}

    def entries(self) -> list[Entry]:
        if self.is_own:
            self._begin_as_exported()
        else:
            self._begin_as_found()
        self._fill()
        return [self.starts[index] for index in sorted(self.starts)]

    def _begin_as_exported(self) -> None:
        for index, line in enumerate(self.lines):
            if entry := styles.own_entry(line, self.source):
                self._place(entry, index)
        styles.number_by_styles(list(self.starts.values()), self.source)

    def _begin_as_found(self) -> None:
        candidates = candidates_in(self.source, self.wrapping)
        self.left_out = front_matter(self.lines, candidates)
        candidates = [each for each in candidates if each.index not in self.left_out]
        chosen = chosen_among(candidates, self.lines)
        taken = {index for each in chosen for index in range(each.index, each.index + each.size)}
        unnumbered = []
        for index, line in enumerate(self.lines):
            if index not in taken and index not in self.left_out and styles.is_unnumbered_heading(line):
                unnumbered.append(index)
        if unnumbered and not _has_own_numbers(chosen, unnumbered):
            self._begin_by_styles(
                unnumbered, [each for each in chosen if not each.is_bare or each.line.styled]
            )
            return
        chosen = sorted([*chosen, *self._unnumbered_parts(chosen, unnumbered)], key=lambda each: each.index)
        provisions = [each for each in chosen if not each.number.last]
        parents = parents_of(provisions)
        doubts = settle_titles(provisions, parents, self.lines)
        entries = {}
        for index, (each, level) in enumerate(zip(provisions, levels_of(provisions, parents), strict=True)):
            entries[each] = entry = self._begin(each, level)
            entry.parent = parents[index]
            if index in doubts:
                entry.doubts.append(doubts[index])
        for each, index in titles_above(provisions, self.lines).items():
            if index not in self.left_out:
                self._head(entries[each], index)
        for each in chosen:
            if each.number.last:
                self.left_out[each.index] = _("A range of numbers that have no text")
        doubt_sequence(chosen, entries, is_excerpt=any(ELISION.fullmatch(line.words) for line in self.lines))
        doubt_skipped(candidates, entries)

    def _begin_by_styles(self, unnumbered: list[int], chosen: list[Candidate]) -> None:
        annexes = [each for each in chosen if each.family.is_annex]
        for each in annexes:
            self._begin(each, "annex")
        headings = {*unnumbered, *(each.index for each in chosen if each.line.styled)}
        for index in sorted(headings):
            if not annexes or index < annexes[0].index:
                self._begin(self._unnumbered(index, ""), "")
        entries = [self.starts[index] for index in sorted(self.starts)]
        styles.number_by_styles(entries, self.source)
        indexes = {entry.number: index for index, entry in enumerate(entries) if entry.level != "annex"}
        for entry in entries:
            entry.parent = indexes.get(entry.number.rpartition(".")[0])
        self.source.notes.append(_("The file's headings have no numbers, so they were numbered in order."))

    def _unnumbered_parts(self, chosen: list[Candidate], unnumbered: list[int]) -> list[Candidate]:
        """Where a count begins again after a heading without a number, that heading must become a part."""
        again = []
        for before, each in pairwise(chosen):
            is_divided = bisect(unnumbered, before.index) < bisect(unnumbered, each.index)
            if is_divided and each.family == before.family and opens(each.path) and each.path <= before.path:
                between = unnumbered[bisect(unnumbered, before.index) : bisect(unnumbered, each.index)]
                again.append(min(self.lines[index].styled for index in between))
        if not again:
            return []
        first = [
            index
            for index in unnumbered
            if index < chosen[0].index and self.lines[index].styled == min(again)
        ]
        later = [
            index
            for index in unnumbered
            if index > chosen[0].index and self.lines[index].styled == min(again)
        ]
        parts = []
        for count, index in enumerate(first[-1:] + later, 1):
            parts.append(self._unnumbered(index, ROMAN[count] if count < 40 else str(count)))
        return parts

    def _unnumbered(self, index: int, text: str) -> Candidate:
        line, count = self.lines[index], ROMAN.index(text) if text in ROMAN else int(text)
        lettering, family = Lettering(line.text), Family("part", "supplied")
        number = Number("", "", text, "", 0, ((count, ""),), family)
        end = len(lettering.text)
        return Candidate(index, line, number, family, lettering, title=(0, end), body=end)

    def _begin(self, candidate: Candidate, level: str) -> Entry:
        number, lettering, respelled = candidate.number, candidate.lettering, self.source.respelled
        heading = ""
        signs = lettering.text[: number.end].replace(number.word, "", 1).replace(number.typed, "", 1)
        if candidate.title:
            words, raised = lettering.heading(*candidate.title)
            heading = words if candidate.is_unused or words.endswith("etc.") else words.rstrip(".: ")
            signs += words[len(heading) :] + lettering.text[candidate.title[1] : candidate.body]
            respelled += raised
        respelled.append((signs.replace(NOTE, ""), ""))
        if number.typed != number.text:
            respelled.append((number.typed, number.text))
        entry = Entry(candidate.line.number, level, number.text, heading, word=number.word)
        self._place(entry, candidate.index)
        self.taken |= dict.fromkeys(range(candidate.index, candidate.index + candidate.size))
        if rest := lettering.rule_text(candidate.body):
            words = lettering.text[candidate.body :].replace(NOTE, "").strip()
            line = self.lines[candidate.index + candidate.size - 1]
            self.taken[candidate.index] = replace(line, text=rest, words=words, styled=0, depth=None)
        if NOTE in lettering.text[: candidate.body]:
            self.marks[candidate.index] = lettering.marks(candidate.body)
        return entry

    def _head(self, entry: Entry, index: int) -> None:
        lettering = Lettering(self.lines[index].text)
        entry.heading, raised = lettering.heading(0, len(lettering.text))
        self.source.respelled += raised
        self.taken[index] = None
        if doubt := self.lines[index].doubt:
            entry.doubts.append(doubt)

    def _place(self, entry: Entry, index: int) -> None:
        line = self.lines[index]
        entry.bookmark, entry.styled, entry.page, entry.box = line.bookmark, line.styled, line.page, line.box
        if line.doubt:
            entry.doubts.append(line.doubt)
        self.starts[index], self.taken[index] = entry, None

    def _fill(self) -> None:
        texts: dict[int, list[Line]] = {}
        lines, document = None, 0
        for index, line in enumerate(self.lines):
            if self.is_own and (count := bisect(self.source.titles, line.number)) > document:
                lines, document = None, count  # no rule goes on under the next document's title
            if index in self.starts:
                lines = texts[index] = []
            remaining = self.taken.get(index, line)
            if index in self.left_out and index not in self.taken:
                self.source.left_out.append((line, self.left_out[index]))
            elif remaining is None:
                continue
            elif lines is None and ELISION.fullmatch(line.words):
                self.source.left_out.append((line, _("Stands for text that the file leaves out")))
            elif lines is None:
                self.source.left_out.append((line, before_first_provision(line)))
            else:
                lines.append(remaining)
        bodies = Bodies(self.source, self.wrapping, is_own=self.is_own)
        for index, entry in self.starts.items():
            bodies.fill(entry, texts[index])
            if index in self.marks:
                _add_marks(entry, self.marks[index])


def _has_own_numbers(chosen: list[Candidate], unnumbered: list[int]) -> bool:
    """Not if all that counts are lists under headings, or a heading such as "10 Year Bonds"."""
    provisions = [each for each in chosen if not each.family.is_annex]
    if any(not each.is_bare for each in provisions):
        return True
    styled = [each for each in provisions if each.line.styled]
    if len(styled) > 1 or any(opens(each.path) or each.number.closer for each in styled):
        return True
    if len(unnumbered) == 1 and provisions and unnumbered[0] < provisions[0].index:
        return True  # the document's title
    for before, each in pairwise(provisions):
        if bisect(unnumbered, before.index) < bisect(unnumbered, each.index) and each.path > before.path:
            return True
    return len(provisions) > 1 and all(each.title and not each.heading.endswith(".") for each in provisions)


def _add_marks(entry: Entry, marks: str) -> None:
    """They go before the first words of its text."""
    first = entry.lines[0] if entry.lines else "|"
    if first.startswith(("|", "[^", "{>")) or split_item(first)[0]:
        entry.lines.insert(0, marks)
        entry.places.insert(0, entry.line)
        entry.gaps = [gap + 1 for gap in entry.gaps]
    else:
        entry.lines[0] = f"{marks} {first}"
