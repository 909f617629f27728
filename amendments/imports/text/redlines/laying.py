"""Lays the two sides of one provision over its text in force."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.imports.text.redlines import footnotes
from amendments.imports.text.redlines.editing import Editor
from amendments.imports.text.redlines.fitting import Place, places_of
from amendments.imports.text.redlines.in_force import InForce
from amendments.imports.text.redlines.letters import (
    ROW,
    Letter,
    Medium,
    Passage,
    as_lines,
    letters_in,
    words_in,
)
from amendments.imports.text.redlines.mismatches import Mismatch, mismatch_of
from amendments.imports.text.redlines.passages import (
    split_notes,
    stored_passage,
    with_labels,
    without_absent_columns,
)
from amendments.imports.text.redlines.shown import ShownChange
from amendments.imports.text.redlines.spelling import shown_in, spelled
from amendments.imports.text.redlines.stretches import Stretch, stretches_of
from amendments.imports.text.wording import restored
from amendments.redline import Gap, Paragraph, Table, read_blocks
from amendments.redline.filling import Data
from amendments.redline.writing import write_runs

_MOST_PLACES = 200  # to choose from


@dataclass
class Question:
    """A marked stretch that fits several places."""

    name: str  # within its provision
    words: str
    places: list[tuple[str, str]]  # each with the words in force before it
    answer: str = ""


@dataclass
class Laid:
    heading: str
    body: str
    mismatch: Mismatch | None = None
    problem: str = ""
    questions: list[Question] = field(default_factory=list)
    shown: list[ShownChange] = field(default_factory=list)  # whose signs stay
    retyped: list[str] = field(default_factory=list)  # the sources of the signs that give way to words


class Overlay:
    """One provision of a redline."""

    def __init__(self, before: Passage, after: Passage, medium: Medium) -> None:
        self.before = without_absent_columns(before, after)
        self.after = without_absent_columns(after, before)
        self.medium = medium
        (old, self._old_notes), (new, self._new_notes) = split_notes(self.before), split_notes(self.after)
        self.stretches = self._stretches(old, new)

    def _stretches(self, before: Passage, after: Passage) -> list[Stretch] | None:
        for with_gaps in (True, False):  # a "[...]" that is inserted within a line is meant as it stands
            sides = [words_in(letters_in(each, self.medium, with_gaps=with_gaps)) for each in (before, after)]
            if stretches := stretches_of(*sides):
                return stretches
        return None

    @property
    def is_marked(self) -> bool:
        if self.stretches is None or any(stretch.is_marked for stretch in self.stretches):
            return True
        return self._old_notes != self._new_notes

    @property
    def only_adds(self) -> bool:
        """Then its text before still fits once it has been applied."""
        return not any(edit.old for stretch in self.stretches or [] for edit in stretch.edits)

    @property
    def leaves_a_trace(self) -> bool:
        """Whether its text after tells that it was applied. Words struck beside a "[...]" may hide in it."""
        stretches = self.stretches or []
        for stretch in stretches:
            for edit in stretch.edits:
                is_first = edit.old.start == 0 and stretch is not stretches[0]
                is_last = edit.old.stop == len(stretch.before) - 1 and stretch is not stretches[-1]
                if not edit.new and (is_first or is_last):
                    return False
        return True

    @property
    def whole_before(self) -> Passage:
        """Without a last "[...]", which stands for the provisions that follow."""
        blocks = [block for block in self.before.blocks if not isinstance(block, Gap)]
        return Passage(self.before.heading, blocks)

    def reversed(self) -> "Overlay":
        return Overlay(self.after, self.before, self.medium)

    def fits(self, heading: str, body: str, data: Data | None) -> bool:
        """Whether the text before is this text."""
        return self.stretches is not None and not self.over(heading, body, data, only_trying=True).mismatch

    def over(
        self,
        heading: str,
        body: str,
        data: Data | None,
        answers: Mapping[str, str] | None = None,
        *,
        only_trying: bool = False,
    ) -> Laid:
        laid = Laid(heading, body)
        try:
            self._lay(laid, stored_passage(heading, body, data), answers or {}, only_trying)
        except Refusal as refusal:
            laid.problem = str(refusal)
        if laid.mismatch:
            laid.problem = laid.mismatch.message
        return laid

    def _lay(self, laid: Laid, stored: Passage, answers: Mapping[str, str], only_trying: bool) -> None:
        if self.stretches is None:
            raise Refusal(
                _("A “[...]” is itself struck or inserted, so the file does not tell what changes.")
            )
        text, notes = InForce(stored, self.medium), split_notes(stored)[1]
        places = places_of(self.stretches, text, {})
        if not places:
            laid.mismatch = mismatch_of(self.stretches, text)
            return
        starts = self._starts(laid, text, places, answers)
        old_labels = footnotes.labels_in_force(self.stretches, starts, text)
        new_labels = footnotes.labels_after(self._old_notes, self._new_notes, old_labels, notes)
        before, old_notes = split_notes(with_labels(self.before, old_labels))
        after, new_notes = split_notes(with_labels(self.after, new_labels))
        written_notes = self._notes(laid, notes, old_notes, new_notes)
        if laid.mismatch or only_trying or not self.is_marked:
            return
        if any(not question.answer for question in laid.questions):
            raise Refusal(_("The file does not tell where a change belongs. Choose its place."))
        stretches = self.stretches
        if new_labels:
            stretches = self._stretches(before, after) or stretches
        heading, body = spelled(self._edited(laid, text, stretches, starts))
        for label in old_notes.keys() - new_notes.keys():
            # A mark that the excerpt leaves out may still cite it.
            if body.count(f"[^{label}]") > sum(stretch.marks_after(label) for stretch in stretches):
                written_notes[label] = _written(label, notes[label])
        body = restored(laid.body, "\n".join([body, *written_notes.values()]).strip())
        if _is_ragged(body) and not _is_ragged(laid.body):
            raise Refusal(_("The file changes the columns of a table, but does not show all its rows."))
        laid.heading = laid.heading if heading.split() == laid.heading.split() else heading
        laid.body = laid.body if read_blocks(body) == read_blocks(laid.body) else body

    def _starts(
        self, laid: Laid, text: InForce, places: list[list[Place]], answers: Mapping[str, str]
    ) -> list[int]:
        """A place for each stretch. Where it matters which, a person chooses."""
        stretches = self.stretches or []
        chosen: dict[int, int] = {}
        deciding = sorted(range(len(places)), key=lambda index: not stretches[index].is_marked)
        for index in deciding:
            stretch, start = stretches[index], places[index][0].start
            if len(places[index]) == 1:
                continue
            if stretch.is_marked and not _adds_rows_of_data(stretch, places[index], text):
                question = _question(index, stretch, places[index], text, answers.get(str(index), ""))
                laid.questions.append(question)
                if not question.answer:
                    continue
                start = int(question.answer)
            chosen[index] = start
            if stretch.is_marked or not laid.questions:
                places = places_of(stretches, text, chosen) or places
        return [chosen.get(index, each[0].start) for index, each in enumerate(places)]

    def _edited(
        self, laid: Laid, text: InForce, stretches: Sequence[Stretch], starts: Sequence[int]
    ) -> list[Letter]:
        editor = Editor(text)
        letters = editor.edited(stretches, starts)
        laid.retyped += editor.retyped.values()
        was = shown_in(text.letters)
        for name, now in shown_in(letters).items():
            if now.rows != was[name].rows:
                laid.shown.append(ShownChange(now.source, was[name].rows, now.rows))
        return letters

    def _notes(
        self, laid: Laid, stored: footnotes.Notes, before: footnotes.Notes, after: footnotes.Notes
    ) -> dict[str, str]:
        """The footnotes as the file leaves them, written out."""
        written = {label: _written(label, note) for label, note in stored.items()}
        for label, note in before.items():
            overlay = Overlay(_alone(note), _alone(after.get(label, note)), self.medium)
            text = InForce(_alone(stored.get(label)), self.medium)
            stretches = overlay.stretches or []
            places = places_of(stretches, text, {}) if stretches else []
            if not places:
                laid.mismatch = mismatch_of(stretches, text) if stretches else None
                raise Refusal(_("The footnote %(label)s is not the one in force.") % {"label": label})
            if any(len(own) > 1 and each.is_marked for each, own in zip(stretches, places, strict=True)):
                raise Refusal(_("The change in footnote %(label)s fits several places.") % {"label": label})
            if label not in after:
                written.pop(label, None)
            elif overlay.is_marked:
                letters = self._edited(laid, text, stretches, [each[0].start for each in places])
                written[label] = f"[^{label}]: {spelled(letters)[1]}"
        for label, note in after.items():
            if label in before:
                continue
            if label not in stored:
                written[label] = _written(label, note)
            elif not _is_the_same(
                note, stored[label], self.medium
            ):  # an inserted mark for a footnote in force
                raise Refusal(_("The footnote %(label)s is not the one in force.") % {"label": label})
        return written


def _is_the_same(note: Paragraph, other: Paragraph, medium: Medium) -> bool:
    return InForce(_alone(note), medium).key == InForce(_alone(other), medium).key


def _alone(note: Paragraph | None) -> Passage:
    return Passage("", [replace(note, label=(), footnote=False)] if note else [])


def _written(label: str, note: Paragraph) -> str:
    return f"[^{label}]: {write_runs(note.runs)}"


def _is_ragged(body: str) -> bool:
    tables = [block for block in read_blocks(body) if isinstance(block, Table)]
    return any(len({len(row.cells) for row in table.rows}) > 1 for table in tables)


def _adds_rows_of_data(stretch: Stretch, places: list[Place], text: InForce) -> bool:
    """The data has its own order, so it makes no difference where."""
    first = stretch.after[0].start
    lines = [text.line_at(place.start - 1) for place in places]
    is_row = bool(first and first.kind == ROW)
    return is_row and not stretch.key and all(line and line.is_data for line in lines)


def _question(index: int, stretch: Stretch, places: list[Place], text: InForce, answer: str) -> Question:
    side = max(stretch.after, stretch.before, key=len)[:-1]
    words = " ".join(as_lines([letter for word in side for letter in (*word.lead, *word.letters)]))
    offered = []
    for place in places[:_MOST_PLACES]:
        line = text.line_at(place.start - 1)
        label = _("At the beginning")
        if line:
            earlier = " ".join(as_lines(text.between(line.place, place.start)))
            if len(earlier) > 90:
                earlier = f"{earlier[:45]} … {earlier[-40:]}"
            label = _("After “%(words)s”") % {"words": earlier}
        offered.append((str(place.start), label))
    return Question(
        str(index), Truncator(words).chars(120), offered, answer if answer in dict(offered) else ""
    )
