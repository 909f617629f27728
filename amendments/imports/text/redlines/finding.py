"""Finds the provision in force that a pair is about, and lays the pair over it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from django.utils.translation import gettext as _

from amendments.imports.text.redlines.laying import Laid, Overlay, Question
from amendments.imports.text.redlines.numbers import Numbers
from amendments.imports.text.redlines.sides import Pair
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.shown_data import ShownData
from products.attributes import Values
from products.snapshot import Snapshot

WHICH = "which"  # the name of the question which provision is meant


class State(Enum):
    FITS = auto()
    APPLIED = auto()  # the text after is in force
    PERHAPS_APPLIED = auto()  # what it strikes is not there, which may also be a mismatch
    DIFFERS = auto()


@dataclass
class Found:
    pair: Pair
    languages: Mapping[str, str]  # of its heading and body
    key: str = ""
    state: State = State.DIFFERS
    laid: Laid = field(default_factory=lambda: Laid("", ""))
    caution: str = ""

    def texts(self, provision: Values) -> tuple[str, str]:
        return provision[f"heading_{self.languages['heading']}"], provision[f"body_{self.languages['body']}"]


class Finder:
    """For one document. `base` is the rulebook without the draft that the file goes into."""

    def __init__(self, snapshot: Snapshot, base: Snapshot, document: str, language: str) -> None:
        self.snapshot, self.base = snapshot, base
        self.document, self.language = document, language
        self.numbers = Numbers(snapshot, document, language)
        self.base_numbers = self.numbers if base is snapshot else Numbers(base, document, language)
        self.provisions = snapshot.records(PROVISION)
        self.last = ""
        self.met: set[str] = set()

    def find(self, pair: Pair, languages: Mapping[str, str], answers: Mapping[str, str]) -> Found:
        tried: list[Found] = []
        for keys, is_former in self._candidates(pair):
            trials = []
            for key in keys:
                if key not in self.met and key not in (each.key for each in tried):
                    trials.append(self._try(Found(pair, languages, key), answers, is_former))
            tried += trials
            fitting = [each for each in trials if each.state in (State.FITS, State.APPLIED)]
            if fitting:
                return self._note(self._one_of(fitting, answers.get(WHICH, "")))
        if tried:
            perhaps = [each for each in tried if each.state == State.PERHAPS_APPLIED]
            return self._note((perhaps or tried)[0])
        return self._missing(Found(pair, languages))

    def _candidates(self, pair: Pair) -> list[tuple[list[str], bool]]:
        """The likeliest first, and whether they are found by their number before."""
        assert pair.old is not None
        old, numbers = pair.old.entry, self.numbers
        found = []
        if self.base is not self.snapshot:
            # Another language's circular may have renumbered or deleted it in this draft.
            wanted = pair.new.entry.number if pair.new else None
            keys = self.base_numbers.nearest(self.base_numbers.numbered(old), self.last)
            drafted = {key: self.provisions.get(key, {}).get("number") for key in keys}
            found.append(([key for key in keys if drafted[key] == wanted], True))
        found.append((numbers.nearest(numbers.numbered(old), self.last), True))
        if pair.new and pair.is_renumbered:
            found.append((numbers.nearest(numbers.numbered(pair.new.entry), self.last), False))
            found.append((numbers.numbered(old), True))  # it may have moved here from another chapter
        return found

    def _try(self, found: Found, answers: Mapping[str, str], is_former: bool) -> Found:
        if found.key not in self.provisions:
            found.state = State.APPLIED
            return found
        pair, texts = found.pair, found.texts(self.provisions[found.key])
        overlay = pair.overlay if pair.new else self._deletion(found, texts[1])
        data = ShownData(self.snapshot, found.languages["body"])
        found.laid = overlay.over(*texts, data, answers)
        if found.laid.mismatch and self.base is not self.snapshot and "{<" in texts[1]:
            earlier = overlay.over(*texts, ShownData(self.base, found.languages["body"]), answers)
            if not earlier.mismatch:  # the draft has changed the data already
                found.laid, earlier.shown = earlier, []
        fits = not found.laid.mismatch
        if not pair.new:
            found.state = State.FITS if fits else State.PERHAPS_APPLIED
        elif overlay.is_marked and (not fits or overlay.only_adds) and overlay.reversed().fits(*texts, data):
            found.state = State.APPLIED if overlay.leaves_a_trace else State.PERHAPS_APPLIED
            if found.state == State.APPLIED:
                found.laid = Laid(*texts)
        elif fits and is_former:
            found.state = State.FITS
        elif fits and not overlay.is_marked:
            found.state = State.APPLIED
        elif fits:
            found.laid.problem = self._no_such(pair)
        return found

    def _deletion(self, found: Found, body: str) -> Overlay:
        """A provision may be struck without all its text being printed."""
        pair = found.pair
        assert pair.old is not None
        if pair.old.entry.lines and pair.overlay.stretches:
            return Overlay(pair.overlay.whole_before, pair.overlay.whole_before, pair.medium)
        if body:
            found.caution = _("The file deletes it without printing all its text.")
        return Pair(pair.old, pair.old, (pair.sides[0], pair.sides[0])).overlay

    def _one_of(self, fitting: list[Found], answer: str) -> Found:
        found = next((each for each in fitting if each.key == answer), fitting[0])
        if len(fitting) == 1 or not found.pair.is_marked:
            return found
        places = []
        for each in fitting:
            path = reversed(self.numbers.path(each.key))
            places.append(
                (each.key, " › ".join(self.snapshot.title(PROVISION, self.provisions[n]) for n in path))
            )
        question = Question(
            WHICH, found.pair.match.entry.number, places, answer if found.key == answer else ""
        )
        found.laid.questions.insert(0, question)
        if not question.answer:
            found.laid.problem = _("Several provisions have this number and this text. Choose the one meant.")
        return found

    def _note(self, found: Found) -> Found:
        if found.key in self.provisions:
            self.last = found.key
        if found.pair.is_marked and found.state in (State.FITS, State.APPLIED):
            self.met.add(found.key)
        return found

    def _missing(self, found: Found) -> Found:
        assert found.pair.old is not None
        found.laid.problem = self._no_such(found.pair)
        if self.met.intersection(self.numbers.numbered(found.pair.old.entry)) and found.pair.new:
            found.laid.problem = _("The number %(number)s is given twice.") % {
                "number": found.pair.old.entry.number
            }
        if not found.pair.new:
            found.state = State.PERHAPS_APPLIED
        return found

    def _no_such(self, pair: Pair) -> str:
        assert pair.old is not None
        title = DOCUMENT.title(self.numbers.document) if self.numbers.document else ""
        words = {"number": f"{pair.old.entry.word} {pair.old.entry.number}".strip(), "document": title}
        return _("%(number)s is not in force in “%(document)s”.") % words
