"""The provision and the words that a stretch of a Word file stands for."""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rapidfuzz import fuzz

from amendments.circulars.papers.word_styles import STRUCK_PROVISION
from amendments.drafting.comments import Stretch
from amendments.imports.text.counsel.markup import Markup, Piece
from amendments.imports.text.counsel.passages import Printed, carried, joined, printed_heading, printed_lines
from amendments.imports.text.matcher import JOIN, TAKE, Match
from amendments.redline.inline import FORMULA
from amendments.redline.wording import Span, letters_of
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.shown_data import ShownData
from products import limits
from products.languages import text_in
from products.snapshot import Snapshot

_WORD = re.compile(r"\S+")


@dataclass(frozen=True)
class Spot:
    key: str  # empty for the amendment as a whole
    quote: str = ""  # as the file has the words
    on: Stretch | None = None  # None if the provision does not have them
    struck: bool = False


class _Selected(NamedTuple):
    """Some of the file's text, and a span in it."""

    text: str
    span: Span

    @property
    def words(self) -> str:
        return self.text[self.span.start : self.span.end]


class Locator:
    def __init__(
        self, markup: Markup, matches: list[Match], titles: Sequence[int], language: str, *, round_trip: bool
    ) -> None:
        self.markup, self.language, self.round_trip = markup, language, round_trip
        self._owners = _owners(markup, matches, titles, round_trip)
        self._texts: dict[int, list[int]] = defaultdict(list)  # by where an owner begins, its pieces
        self._notes: dict[int, list[int]] = defaultdict(list)  # by passage
        for index, piece in enumerate(markup.pieces):
            if markup.passages[piece.passage].is_note:
                self._notes[piece.passage].append(index)
            else:
                self._texts[self._owners[piece.passage][0]].append(index)

    def key_at(self, index: int) -> str:
        return self._owners[self.markup.pieces[index].passage][1]

    def spot(self, start: int, end: int, after: Snapshot, in_force: Snapshot) -> Spot:
        """Of these pieces. Words that run through several provisions belong to the first."""
        pieces = self.markup.pieces
        first = next((n for n in range(start, end) if pieces[n].words.strip()), min(start, len(pieces) - 1))
        key = self.key_at(first)
        new = self._selected(first, start, end, old=False)
        old = self._selected(first, start, end, old=True)
        is_struck = not new.words.strip() and bool(old.words.strip())
        quote = "".join(each.words for each in pieces[start:end] if _is_in(each, is_struck))
        if not (quote.strip() or is_struck):
            new = _nearest_word(new)
            quote = new.words
        quote = " ".join(quote.replace(FORMULA, "[…]").split())[: limits.REASON]
        if not (after.get(PROVISION, key) or in_force.get(PROVISION, key)):
            return Spot("", quote, struck=is_struck)
        for selected, snapshot in ((new, after), (old, after), (old, in_force)):
            if found := self._found(selected, key, first, end, snapshot):
                struck = snapshot is not after
                return Spot(key, quote, Stretch(found[0], found[1], struck), struck)
        return Spot(key, quote, struck=is_struck)

    def stands_in(self, start: int, end: int, snapshot: Snapshot) -> bool:
        """Whether their provision has just these words in their place already."""
        key, selected = self.key_at(start), self._selected(start, start, end, old=False)
        provision, words = snapshot.get(PROVISION, key), selected.words.split()
        if (
            provision
            and words[-1:] == [provision["number"]]
            and "\n" not in selected.text[: selected.span.start]
        ):
            return True
        for _name, printed in self._targets(selected, key, start, end, snapshot):
            if span := carried(selected.text, selected.span, printed.text):
                return letters_of(printed.text[span.start : span.end]) == letters_of(selected.words)
        return False

    def _selected(self, first: int, start: int, end: int, *, old: bool) -> _Selected:
        """Within the footnote, or else the provision, that the `first` piece stands in."""
        passage = self.markup.pieces[first].passage
        before, words, behind = [], [], []
        for index in self._notes.get(passage) or self._texts[self._owners[passage][0]]:
            piece = self.markup.pieces[index]
            if _is_in(piece, old):
                if index < start:
                    before.append(piece.words)
                elif index < end:
                    words.append(piece.words)
                else:
                    behind.append(piece.words)
        offset = len("".join(before))
        return _Selected("".join([*before, *words, *behind]), Span(offset, offset + len("".join(words))))

    def _found(
        self, selected: _Selected, key: str, first: int, end: int, snapshot: Snapshot
    ) -> tuple[str, Span] | None:
        if not selected.words.strip():
            return None
        for name, printed in self._targets(selected, key, first, end, snapshot):
            span = carried(selected.text, selected.span, printed.text)
            span = span and printed.in_wording(span)
            if span and span.end - span.start <= limits.REASON:
                return f"{name}_{self.language}", span
        return None

    def _targets(
        self, selected: _Selected, key: str, first: int, end: int, snapshot: Snapshot
    ) -> Iterator[tuple[str, Printed]]:
        if not (provision := snapshot.get(PROVISION, key)):
            return
        pieces, index = self.markup.pieces, self.markup.pieces[first].passage
        passage, heading = self.markup.passages[index], text_in(provision, "heading", self.language)
        is_first = not passage.is_note and passage.place == self._owners[index][0]
        if (
            heading
            and is_first
            and all(each.passage == index or not each.words.strip() for each in pieces[first:end])
        ):
            yield "heading", printed_heading(heading)
            return
        lines = printed_lines(text_in(provision, "body", self.language), ShownData(snapshot, self.language))
        if not passage.is_note:
            body = Printed()
            body.add(f"{heading}\n")  # so that its words are not taken for those of the text
            yield "body", joined([body, *(line for line, is_note in lines if not is_note)])
            return
        notes = [line for line, is_note in lines if is_note]
        notes.sort(key=lambda note: -fuzz.ratio(note.text, selected.text))
        for note in notes[:3]:  # one footnote in Word may hold those that it cites
            yield "body", note


def _is_in(piece: Piece, old: bool) -> bool:
    """What was both inserted and deleted counts as old."""
    return piece.deleted or not piece.inserted if old else not piece.deleted


def _nearest_word(selected: _Selected) -> _Selected:
    """For a comment on a point: the word at or before it in its paragraph, or else the next."""
    text, point = selected.text, selected.span.start
    start = text.rfind("\n", 0, point) + 1
    words = list(_WORD.finditer(text, start, max(text.find("\n", point), start)))
    before = [word for word in words if word.start() <= point]
    nearest = before[-1:] or words[:1]
    return _Selected(text, Span(*nearest[0].span())) if nearest else selected


def _owners(
    markup: Markup, matches: list[Match], titles: Sequence[int], round_trip: bool
) -> list[tuple[int, str]]:
    """For each passage, where its provision begins and that one's key. Empty outside any that counts."""
    begins = {0: ""} | dict.fromkeys(titles, "")
    for passage in markup.passages:
        for name in passage.bookmarks:  # also of a heading that is deleted, and so has no match
            if round_trip and name.startswith(("p_", STRUCK_PROVISION)):
                begins[passage.place] = name.removeprefix("p_").removeprefix(STRUCK_PROVISION).split("_")[0]
    for match in matches:
        if match.entry.line and match.action != JOIN:
            begins[match.entry.line] = match.key if round_trip or match.action == TAKE else ""
    places = sorted(begins)
    found = []
    for passage in markup.passages:
        begin = places[bisect(places, passage.place) - 1]
        found.append((begin, begins[begin]))
    return found
