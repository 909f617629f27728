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
from amendments.imports.text.placing import Placing
from amendments.imports.text.round_trip import digest_in, wording_digest
from amendments.imports.text.shown_data import with_stored_data
from amendments.imports.text.wording import restored, with_stored_formulas
from amendments.redline.faults import formulas_in
from amendments.redline.filling import shows_data
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.levels import level_names
from amendments.rulebook.models import Level
from amendments.rulebook.shown_data import ShownData, described
from products.attributes import Values
from products.forms import validated
from products.languages import text_in
from products.snapshot import Snapshot

TAKE, JOIN, SKIP = "take", "join", "skip"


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


def check_equations(body: str, stored: str) -> None:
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
        self.placing = Placing(snapshot)

    def match(self, matches: list[Match]) -> None:
        bookmarked = {each.entry.bookmark.split("_")[1] for each in matches if each.entry.bookmark}
        documents = self._documents(matches)
        is_exported = bool(bookmarked) or any(line.printed_number for line in self.source.lines)
        self.placing.enter(self.document)
        for match in matches:
            if match.action == JOIN:
                continue
            entry, told = match.entry, self.corrections.get(match.index, {})
            # An exported heading has the bookmark "p_<key>_<digest of the wording as exported>".
            _prefix, key, exported = [*entry.bookmark.split("_"), "", ""][:3]
            is_bookmarked = key in self.provisions and key not in self.placing.met
            if is_bookmarked:
                self._enter(self.provisions[key]["document"])
                entry.level = self.provisions[key]["level"]
            else:
                self._enter(documents.get(bisect(self.source.titles, entry.line), self.document))
                if "level" not in told:
                    entry.level = self._level_named(entry) or entry.level
            shown = self._shown_parent(entry, matches)
            parent = self.placing.parent_of(entry, shown, by_level=is_exported or "level" in told)
            if not is_bookmarked:
                keys, exported = self.placing.provisions_for(entry, parent), ""
                # A provision with a bookmark is elsewhere in the file: a new one took its number.
                keys = [each for each in keys if each not in bookmarked]
                key = self._among(keys, match)
            if key in self.placing.met and match.action == TAKE:
                match.problem = _("The number %(number)s is given twice.") % {"number": entry.number}
            if match.problem:
                continue
            match.key, match.old = key or PROVISION.key_for({}), self.provisions.get(key)
            self._fill(match, exported, parent)
            if match.action == TAKE or match.old:
                self.placing.add(match.key, entry, parent)

    def _shown_parent(self, entry: Entry, matches: list[Match]) -> str:
        """The key of the nearest entry that the file shows it under, and that is or will be a provision."""
        while entry.parent is not None:
            above = matches[entry.parent]
            if above.key in self.placing.met:
                return above.key
            entry = above.entry
        return ""

    def _among(self, keys: list[str], match: Match) -> str:
        """Where several provisions have its number and the file does not say which, its heading may."""
        if len(keys) > 1:
            stored = [key for key in keys if key in self.provisions]
            heading = match.entry.heading
            keys = [
                key for key in stored if text_in(self.provisions[key], "heading", self.language) == heading
            ]
            if len(keys) != 1 or not heading:
                message = _(
                    "Several provisions have the number %(number)s. Put the heading above it into the file."
                )
                match.problem = message % {"number": match.entry.number} if match.action == TAKE else ""
                return ""
        return keys[0] if keys else ""

    def _documents(self, matches: list[Match]) -> dict[int, str]:
        """The document under each title of an exported file, by the title's count."""
        found: dict[int, str] = {}
        for entry in (match.entry for match in matches if match.entry.bookmark):
            if provision := self.provisions.get(entry.bookmark.split("_")[1]):
                found.setdefault(bisect(self.source.titles, entry.line), provision["document"])
        return found

    def _enter(self, document: str) -> None:
        if document != self.document:
            self.document = document
            self.placing.enter(document)

    def _level_named(self, entry: Entry) -> str:
        """The level that the document calls by the entry's word. One word may serve several."""
        document = self.snapshot.get(DOCUMENT, self.document)
        for level in (entry.level, Level.PROVISION, *Level.values):
            if entry.word.lower() in (name.lower() for name in level_names(document, level, self.language)):
                return str(level)
        return ""

    def _with_data(self, match: Match, stored: str, body: str) -> str:
        body, lost = with_stored_data(stored, body, ShownData(self.snapshot, self.language))
        if lost:
            match.caution = _(
                "The file changes or leaves out what is shown from the data: %(data)s. Taken as it is, the "
                "text no longer follows the data there. To change a value, change the data instead."
            ) % {"data": "; ".join(described(self.snapshot, source) for source in dict.fromkeys(lost))}
        return body

    def _fill(self, match: Match, exported: str, parent: str) -> None:
        entry, old, code = match.entry, match.old, self.language
        body, stored = entry.body, text_in(old, "body", code) if old else ""
        if self.source.from_libreoffice and formulas_in(stored):
            body, doubtful = with_stored_formulas(stored, body)
            if doubtful:
                match.caution = _(
                    "LibreOffice rewrites equations, so “%(formula)s” stays as it is. "
                    "If it was meant to change, change it in the portal."
                ) % {"formula": "”, “".join(doubtful)}
        as_exported = bool(exported) and wording_digest(entry.number, entry.heading, body) == exported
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
            check_equations(body, stored)
            if old is None:
                typed |= {"document": self.document, "level": entry.level}
            position = {} if old else {"parent": parent}
            match.new = validated(PROVISION, typed, self.snapshot, old) | position
        except ValidationError as error:
            match.problem = " ".join(error.messages) if match.action == TAKE else ""
