"""The marks of footnotes and endnotes, which Word counts unless the author gave them."""

import re
from typing import Any

from amendments.circulars.papers.word_styles import NOTE_MARK
from amendments.imports.text.numbering import format_of, is_on, value_of, whole
from amendments.imports.text.tracking import W
from amendments.imports.text.word_numerals import spell
from amendments.imports.text.word_package import WordPackage
from amendments.imports.text.word_signs import NOTES, words_of

_USUAL_FORMS = {"footnote": "decimal", "endnote": "lowerRoman"}


class NoteLabels:
    """Gives each note the mark that Word shows, if rule text can hold it and no other note has it."""

    def __init__(self, package: WordPackage) -> None:
        document = package.parts["document"]
        self._taken = {own_mark(each) for each in document.iter(*NOTES)}
        if package.is_own:
            for run in document.iter(f"{W}r"):
                if package.styles.name_of(run) == NOTE_MARK:
                    self._taken.update(words_of(run).split(","))
        self._forms, self._counts = dict(_USUAL_FORMS), dict.fromkeys(_USUAL_FORMS, 0)
        self._is_own = package.is_own
        self._given: set[str] = set()
        self._spare = 0
        self.differ = False  # whether some mark is not the one that Word shows
        for kind in _USUAL_FORMS:
            for settings in document.iter(f"{W}{kind}Pr"):
                self._forms[kind] = format_of(settings) or self._forms[kind]
                self.differ |= value_of(settings, "numRestart", "continuous") != "continuous"
            first = next(document.iter(f"{W}{kind}Pr"), None)
            self._counts[kind] = whole(value_of(first, "numStart"), 1) - 1

    @property
    def any_given(self) -> bool:
        return bool(self._given)

    def next(self, reference: Any) -> str:
        kind = "footnote" if reference.tag == NOTES[0] else "endnote"
        if label := own_mark(reference):
            # The portal repeats its marks from provision to provision.
            is_free = self._is_own or label not in self._given
        else:
            self._counts[kind] += 1
            label = spell(self._counts[kind], self._forms[kind]) or ""
            is_free = label not in self._taken
        if not (is_free and re.fullmatch(r"\w+", label)):
            self.differ = True
            label = self._spare_label()
        self._taken.add(label)
        self._given.add(label)
        return label

    def _spare_label(self) -> str:
        """In another's file a letter, which leaves the numbers to the notes that Word counts."""
        while True:
            self._spare += 1
            label = (not self._is_own and spell(self._spare, "lowerLetter")) or str(self._spare)
            if label not in self._taken:
                return label


def own_mark(reference: Any) -> str:
    """The mark that the author gave a note. Empty if Word counts it."""
    if not is_on(reference.get(f"{W}customMarkFollows", "")):
        return ""
    return words_of(reference.getparent())
