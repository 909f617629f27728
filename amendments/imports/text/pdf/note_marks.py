"""Turns raised signs into the marks of footnotes, with labels that rule text can hold."""

from string import ascii_lowercase

from amendments.imports.text.lines import Source
from amendments.imports.text.pdf.footnotes import Footnote, name_of, raised_in
from amendments.imports.text.pdf.pages import Word


class NoteMarks:
    def __init__(self, notes: list[Footnote], source: Source, *, is_own: bool) -> None:
        self._source, self._is_own = source, is_own
        self._noted = {id(mark): note for note in notes for mark in note.marks}
        self._labels: dict[tuple[Footnote, str], str] = {}
        self._in_use: set[str] = set()

    def start_anew(self) -> None:
        """At a provision, since labels need differ only within one."""
        self._in_use = set()

    def cited_by(self, rows: list[list[Word]]) -> list[Footnote]:
        """Also makes the marks in these rows marks."""
        notes = []
        for words in rows:
            for word in raised_in([words]):
                if note := self._noted.get(id(word)):
                    word.text, word.role = self.label(note, word), "note"
                    notes.append(note)
                elif self._is_own and word.bold and word.text.isalnum() and not _follows_bold(word, words):
                    word.role = "note"  # cited again, pages after its footnote
        return notes

    def label(self, note: Footnote, printed: Word) -> str:
        """Stars cannot be labels, and numbers that start anew on each page would meet in one provision."""
        name = name_of(printed.text)
        if (note, name) not in self._labels:
            self._labels[note, name] = name if self._is_own and name else self._free(name)
        label = self._labels[note, name]
        if label != printed.text:
            self._source.respelled.append((printed.text, label))
        return label

    def _free(self, name: str) -> str:
        stem = name if name.replace("_", "").isalnum() else ""
        label, count = stem, 0
        while not label or label in self._in_use:
            rounds, place = divmod(count, len(ascii_lowercase))
            label, count = stem + ascii_lowercase[place] * (rounds + 1), count + 1
        self._in_use.add(label)
        return label


def _follows_bold(word: Word, row: list[Word]) -> bool:
    """An exponent in bold text is bold too."""
    index = row.index(word)
    return index > 0 and row[index - 1].bold and word.left - row[index - 1].right < 0.3
