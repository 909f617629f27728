"""Which provision each entry of an outline adds or changes."""

from bisect import bisect
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.imports.text.equations import is_faithful
from amendments.imports.text.lines import Source
from amendments.imports.text.outline import Entry
from amendments.imports.text.round_trip import digest_in, wording_digest
from amendments.imports.text.shown_data import with_stored_data
from amendments.imports.text.wording import restored, with_stored_formulas
from amendments.redline.faults import formulas_in
from amendments.redline.filling import shows_data
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.levels import level_names
from amendments.rulebook.models import Level
from amendments.rulebook.outline import Outline, series_of
from amendments.rulebook.shown_data import ShownData, described
from products.attributes import Values
from products.forms import validated
from products.languages import text_in
from products.snapshot import Snapshot

TAKE, JOIN, SKIP = "take", "join", "skip"
_RANKS: dict[str, int] = {Level.PART: 1, Level.SUBPART: 2, Level.PROVISION: 3}  # under a chapter or annex


@dataclass
class Match:
    index: str  # the key of the user's corrections in `Upload.choices["entries"]`
    entry: Entry
    action: str
    key: str = ""
    old: Values | None = None
    new: Values | None = None
    problem: str = ""
    caution: str = ""


def _check_equations(body: str, stored: str) -> None:
    for latex in set(formulas_in(body)).difference(formulas_in(stored)):
        if not is_faithful(latex):
            message = _(
                "The equation “%(formula)s” cannot be converted exactly. Leave this provision out and "
                "write the formula in the portal, or simplify the equation in Word."
            )
            raise ValidationError(message % {"formula": latex})


class Matcher:
    def __init__(
        self, snapshot: Snapshot, document: str, language: str, corrections: Mapping[str, Any], source: Source
    ) -> None:
        self.source = source
        self.snapshot = snapshot
        self.document = document
        self.language = language
        self.corrections = corrections
        self.provisions = snapshot.records(PROVISION)
        self.by_number: dict[tuple[str, str, str, str], str] = {}
        outline = Outline.of(snapshot)
        for key, place in outline.places.items():
            chapter = "" if place.level == Level.CHAPTER else outline.chapter(key)
            self.by_number[place.document, chapter, series_of(place.level), place.number] = key
        self.chapter, self.met = "", set[str]()
        self.above: list[Match] = []  # in an exported file, the provisions that the next may stand under

    def match(self, matches: list[Match]) -> None:
        bookmarked = {each.entry.bookmark.split("_")[1] for each in matches if each.entry.bookmark}
        documents = self._documents(matches)
        for match in matches:
            if match.action == JOIN:
                continue
            entry = match.entry
            # An exported heading has the bookmark "p_<key>_<digest of the wording as exported>".
            _prefix, key, exported = [*entry.bookmark.split("_"), "", ""][:3]
            if key in self.provisions and key not in self.met:
                self._enter(self.provisions[key]["document"])
                entry.level = self.provisions[key]["level"]
            else:
                self._enter(documents.get(bisect(self.source.titles, entry.line), self.document))
                if "level" not in self.corrections.get(match.index, {}):
                    entry.level = self._level_named(entry.word) or entry.level
                key, exported = self.by_number.get(self._place(entry.level, entry.number), ""), ""
                if key in bookmarked:  # that provision is elsewhere in the file: a new one took its number
                    key = ""
            if entry.level in (Level.CHAPTER, Level.ANNEX):
                self.chapter = entry.number if entry.level == Level.CHAPTER else ""
            if key in self.met and match.action == TAKE:
                match.problem = _("The number %(number)s is given twice.") % {"number": entry.number}
                continue
            match.key, match.old = key or PROVISION.key_for({}), self.provisions.get(key)
            self._fill(match, exported)
            if match.action == TAKE or match.old:
                if bookmarked:
                    self.above.append(match)
                self.met.add(match.key)
                self.by_number[self._place(entry.level, entry.number)] = match.key

    def _documents(self, matches: list[Match]) -> dict[int, str]:
        """The document under each title of an exported file, by the title's count."""
        found: dict[int, str] = {}
        for entry in (match.entry for match in matches if match.entry.bookmark):
            if provision := self.provisions.get(entry.bookmark.split("_")[1]):
                found.setdefault(bisect(self.source.titles, entry.line), provision["document"])
        return found

    def _enter(self, document: str) -> None:
        if document != self.document:
            self.document, self.chapter, self.above = document, "", []

    def _place(self, level: str, number: str) -> tuple[str, str, str, str]:
        return self.document, "" if series_of(level) else self.chapter, series_of(level), number

    def _level_named(self, word: str) -> str:
        document = self.snapshot.get(DOCUMENT, self.document)
        for level in (Level.PROVISION, *Level.values):
            if word.lower() in (name.lower() for name in level_names(document, level, self.language)):
                return str(level)
        return ""

    def _parent(self, entry: Entry) -> str:
        if series_of(entry.level):
            return ""
        number = entry.number
        while number := number.rpartition(".")[0]:
            if key := self.by_number.get(self._place("", number)):
                return key
        # A number such as "Article 13" does not say where it belongs, but its place in the file does.
        for match in reversed(self.above):
            if _RANKS.get(match.entry.level, 0) < _RANKS[entry.level]:
                return match.key
        return self.by_number.get(self._place(Level.CHAPTER, self.chapter), "")

    def _with_data(self, match: Match, stored: str, body: str) -> str:
        body, lost = with_stored_data(stored, body, ShownData(self.snapshot, self.language))
        if lost:
            match.caution = _(
                "The file changes or leaves out what is shown from the data: %(data)s. Taken as it is, the "
                "text no longer follows the data there. To change a value, change the data instead."
            ) % {"data": "; ".join(described(self.snapshot, source) for source in dict.fromkeys(lost))}
        return body

    def _fill(self, match: Match, exported: str) -> None:
        entry, old, code = match.entry, match.old, self.language
        body, stored = entry.body, text_in(old, "body", code) if old else ""
        if self.source.from_libreoffice and formulas_in(stored):
            body, doubtful = with_stored_formulas(stored, body)
            if doubtful:
                match.caution = _(
                    "LibreOffice rewrites equations, so “%(formula)s” stays as it is. "
                    "If it was meant to change, change it in the portal."
                ) % {"formula": "”, “".join(doubtful)}
        as_exported = wording_digest(entry.number, entry.heading, body) == exported
        if not as_exported and body and shows_data(stored):
            body = self._with_data(match, stored, body)
        if stored and not (as_exported or self.source.wrapped):
            body = restored(stored, body)
        if old and (as_exported or wording_digest(entry.number, entry.heading, body) == digest_in(old, code)):
            match.new = old
            return
        typed = {"number": entry.number, f"heading_{code}": entry.heading, f"body_{code}": body}
        if old and not exported and not entry.body:
            del typed[f"body_{code}"]  # a bare heading is there as context, so the provision keeps its text
        elif old and (entry.excerpt or (exported and exported != digest_in(old, code, self.snapshot))):
            if entry.excerpt:
                match.caution = _("The file has only an excerpt of it.")
            else:
                match.caution = _("The draft has changed this since the file was exported.")
            match.action = self.corrections.get(match.index, {}).get("action", SKIP)
        try:
            _check_equations(body, stored)
            if old is None:
                typed |= {"document": self.document, "level": entry.level}
            position = {} if old else {"parent": self._parent(entry)}
            match.new = validated(PROVISION, typed, self.snapshot, old) | position
        except ValidationError as error:
            match.problem = " ".join(error.messages) if match.action == TAKE else ""
