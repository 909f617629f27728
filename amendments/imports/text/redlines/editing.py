"""Makes a redline's edits in the stored text, whose other letters stay as they are."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.imports.text.redlines.in_force import InForce
from amendments.imports.text.redlines.letters import PARAGRAPH, Letter, Word, start_in
from amendments.imports.text.redlines.stretches import Edit, Look, Stretch, lead_alike, look_of
from amendments.redline.items import DEEPEST


class Editor:
    def __init__(self, text: InForce) -> None:
        self.text = text
        self.letters: list[Letter] = []
        self.retyped: dict[int, str] = {}  # the source of each value that gives way to typed words
        self._done = 0  # how many of the stored letters are dealt with
        self._deeper = 0  # how much deeper the stored text stands than the excerpt shows

    def edited(self, stretches: Sequence[Stretch], starts: Sequence[int]) -> list[Letter]:
        for stretch, start in zip(stretches, starts, strict=True):
            self._lay(stretch, start)
        self._keep(len(self.text.letters))
        return [each._replace(value=0) if each.value in self.retyped else each for each in self.letters]

    def _lay(self, stretch: Stretch, start: int) -> None:
        before, after = stretch.before, stretch.after
        places = list(accumulate((len(word.key) for word in before), initial=start))
        old = new = 0
        ahead: list[Letter] | None = None  # the spacing before struck words, if the next word takes it
        for edit in [*stretch.edits, Edit(range(len(before) - 1, 0), range(len(after) - 1, 0))]:
            while old < edit.old.start:
                self._lead(places[old], before[old], after[new], ahead)
                self._keep(self.text.lead_start(places[old + 1]))
                old, new, ahead = old + 1, new + 1, None
            if edit.old or edit.new:
                ahead = self._edit(stretch, edit, places)
                old, new = edit.old.stop, edit.new.stop
        if before[-1].letters and bool(before[-1].start) != bool(after[-1].start):
            self._lead(places[old], before[-1], after[-1], None)

    def _keep(self, end: int) -> None:
        self.letters += self.text.letters[self._done : end]
        self._done = max(self._done, end)

    def _take_lead(self, place: int) -> list[Letter]:
        """Passes the lead in force at this place, and returns it."""
        self._end_line(place)
        lead = self.text.letters[self._done : self.text.at[place]]
        self._done = max(self._done, self.text.at[place])
        return lead

    def _end_line(self, place: int) -> None:
        """Keeps all up to the lead. A formula that the file cannot show stays in the line that it ends."""
        lead, start = self.text.lead(place), self.text.lead_start(place)
        if _has_formula(lead):
            start += max((index for index, letter in enumerate(lead) if letter.start), default=0)
        self._keep(start)

    def _lead(self, place: int, old: Word, new: Word, ahead: list[Letter] | None) -> None:
        stored = self._take_lead(place)
        self._measure(stored, old)
        if ahead is not None:
            self.letters += ahead
        elif lead_alike(old, new):
            self.letters += stored
        else:
            _check_for_formula(stored)
            self.letters += self._at_depth(new.lead)

    def _edit(self, stretch: Stretch, edit: Edit, places: list[int]) -> list[Letter] | None:
        """Returns the spacing in force before the struck words, if it now leads the word after them."""
        struck = stretch.before[edit.old.start : edit.old.stop]
        inserted = stretch.after[edit.new.start : edit.new.stop]
        start, end = places[edit.old.start], places[edit.old.stop]
        letters = [letter for word in inserted for letter in (*word.lead, *word.letters)]
        letters = self._in_stored_style(self._at_depth(letters), stretch, edit, places)
        if not struck:
            self._end_line(start)
            self.letters += letters
            return None
        lead, gone = self._take_lead(start), self.text.between(start, end)
        self._measure(lead, struck[0])
        self._done = self.text.lead_start(end)
        if not inserted or any(word.start for word in (*struck[1:], *inserted[1:])):
            _check_for_formula([*lead, *self.text.lead(end)])
        if not inserted:
            following = stretch.after[edit.new.stop]
            is_handed_on = following.key and not following.start and lead_alike(struck[0], following)
            return lead if is_handed_on else None
        if lead_alike(struck[0], inserted[0]):
            self.letters += lead
        else:
            _check_for_formula(lead)
            self.letters += letters[: len(inserted[0].lead)]
        self.letters += self._in_value(letters[len(inserted[0].lead) :], gone)
        return None

    def _in_value(self, letters: list[Letter], gone: list[Letter]) -> list[Letter]:
        """Words that replace only words of one value from the data are that value's."""
        values = {letter.value: letter.run.data for letter in gone if letter.key}
        if len(values) == 1 and gone[0].value and not start_in(letters):
            return [letter._replace(run=gone[0].run, value=gone[0].value) for letter in letters]
        self.retyped |= {value: source for value, source in values.items() if value}
        return letters

    def _measure(self, stored: list[Letter], word: Word) -> None:
        there, here = start_in(stored), word.start
        if there and here and there.kind == here.kind == PARAGRAPH:
            self._deeper = there.level - here.level

    def _at_depth(self, letters: list[Letter]) -> list[Letter]:
        found = []
        for letter in letters:
            if letter.start:
                level = max(0, min(letter.start.level + self._deeper, DEEPEST))
                found.append(letter._replace(start=letter.start._replace(level=level)))
            else:
                found.append(letter)
        return found

    def _in_stored_style(
        self, letters: list[Letter], stretch: Stretch, edit: Edit, places: list[int]
    ) -> list[Letter]:
        """If the file shows the replaced or surrounding words in another style, its new words do likewise."""
        first, last = edit.old.start, edit.old.stop
        if not edit.old:
            first, last = first - 1, last + 1
        if first < 0 or last >= len(stretch.before) or any(letter.start for letter in letters[1:]):
            return letters
        if not edit.old and (letters[0].start or stretch.before[last - 1].start):
            return letters
        printed = _looks([letter for word in stretch.before[first:last] for letter in word.letters])
        stored = _looks(self.text.between(places[first], places[last]))
        if len(printed) != 1 or len(stored) != 1 or printed == stored:
            return letters
        bold, italic, script, link = stored.pop()
        found = []
        spacing = len(stretch.after[edit.new.start].lead) if edit.old and edit.new else 0
        for index, letter in enumerate(letters):
            if look_of(letter.run) in printed and not letter.role and index >= spacing:
                run = replace(letter.run, bold=bold, italic=italic, script=script, link=link)
                found.append(letter._replace(run=run))
            else:
                found.append(letter)
        return found


def _looks(letters: list[Letter]) -> set[Look]:
    return {look_of(letter.run) for letter in letters if letter.key}


def _has_formula(lead: list[Letter]) -> bool:
    return any(letter.run.formula for letter in lead)


def _check_for_formula(lead: list[Letter]) -> None:
    if _has_formula(lead):
        raise Refusal(
            _(
                "A change borders on a formula, and the file does not tell whether the formula stays. "
                "Import the Word version, or leave this provision out and change it in the portal."
            )
        )
