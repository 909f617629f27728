"""Finding each entry's calendar, by code or by name, and making those that are missing."""

import re
from collections import defaultdict

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from amendments.imports.calendars.entries import Choices, Entry, Source
from products.attributes import Values
from products.declarations import CALENDAR
from products.folding import folded
from products.forms import validated
from products.languages import languages
from products.rules.calendar import EXCHANGE
from products.snapshot import Snapshot

NEW = "+"  # as the choice of calendar: one that the import creates. No code can be spelled so.


class Placer:
    def __init__(self, source: Source, snapshot: Snapshot, choices: Choices) -> None:
        self.source, self.snapshot, self.choices = source, snapshot, choices
        self.records = snapshot.records(CALENDAR)
        self.name_field = f"name_{languages()[0]}"
        self.created: dict[str, Values] = {}

    def place(self, entries: list[Entry]) -> dict[str, list[Entry]]:
        """By the calendar's code."""
        codes: dict[str, str] = {}
        if not any(each.calendar for each in self.source.entries):
            codes[""] = self._chosen() if entries or not self.source.columns else ""
        placed = defaultdict(list)
        for entry in entries:
            if entry.calendar not in codes:
                codes[entry.calendar] = self._named(entry)
            if codes[entry.calendar]:
                placed[codes[entry.calendar]].append(entry)
        for code, listed in placed.items():
            self._note_its_end(code, listed)
        return placed

    def _exists(self, code: str) -> bool:
        return code in self.records or code == EXCHANGE

    def _named(self, entry: Entry) -> str:
        written = folded(entry.calendar)
        code = re.sub(r"[^\w.]+", "-", written.upper()).strip("-.")
        if self._exists(code):
            return code
        for key, values in self.records.items():
            if written in [folded(values[f"name_{language}"]) for language in languages()]:
                return key
        return self._create(entry.line, {"code": code} | _in_all_languages(entry.calendar))

    def _chosen(self) -> str:
        said = self.source.calendar
        # Only a source that knows its own code is put anywhere unasked.
        suggested = said.get("code", "")
        choice = self.choices.get("calendar", NEW if suggested and not self._exists(suggested) else suggested)
        code, name = (
            self.choices.get("code", suggested),
            self.choices.get("name", said.get(self.name_field, "")),
        )
        self.source.options["calendar"] = []
        self.source.taken |= {"calendar": choice, "code": code, "name": name}
        if self._exists(choice):
            return str(choice)
        if choice != NEW or not code:
            self.source.refuse(0, _("Choose above which calendar these holidays belong to."))
            return ""
        if self._exists(code):
            self.source.notes.append(_("The calendar %(code)s exists, and is added to.") % {"code": code})
            return str(code)
        if name != said.get(self.name_field):  # its other languages would now name something else
            said = {field: value for field, value in said.items() if field == "weekend"}
        names = {self.name_field: name} if name else _in_all_languages(code)
        return self._create(0, said | names | {"code": code})

    def _create(self, line: int, typed: Values) -> str:
        try:
            values = validated(CALENDAR, typed, self.snapshot)
        except ValidationError as error:
            self.source.refuse(line, " ".join(error.messages), _("Calendar"))
            return ""
        self.created.setdefault(values["code"], values)
        return str(values["code"])

    def _note_its_end(self, code: str, entries: list[Entry]) -> None:
        """Yearly holidays beside listed ones, such as those of Easter, must not hide that the list ends."""
        years = defaultdict(set)  # by line
        for each in entries:
            if each.values.get("date"):
                years[each.line].add(int(each.values["date"][:4]))
        if not years:
            return
        # A series that was listed far ahead says nothing of how far the single events go.
        last = max([max(each) for each in years.values() if len(each) == 1] or map(max, years.values()))
        if code in self.created and not all(each.values.get("date") for each in entries):
            self.created[code]["known_until"] = last
            note = _("%(code)s has yearly holidays and single dates. It counts as complete until %(year)s.")
            self.source.notes.append(note % {"code": code, "year": last})
        elif (until := self.records.get(code, {}).get("known_until")) and until < last:
            note = _("%(code)s counts as complete only until %(year)s. Amend the calendar to say otherwise.")
            self.source.notes.append(note % {"code": code, "year": until})


def _in_all_languages(name: str) -> Values:
    """A code needs no translation. Without this, a circular would flag each of its rows as untranslated."""
    return {f"name_{language}": name for language in languages()}
