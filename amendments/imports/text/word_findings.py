"""What the Word reader tells beside the text: what it leaves out, what it respells, and what it doubts."""

from typing import Any

from amendments.imports.text.lines import Line, Source
from amendments.imports.text.tracking import PLACE

NO_WORDS = " "  # as `Line.words` of something that has no characters of the file


class Findings:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.place = 0  # the paragraph or row that is being read
        self._doubts: list[str] = []

    def move_to(self, element: Any) -> None:
        """What stands within a row or a text box has no place of its own."""
        self.place = int(element.get(PLACE, self.place))

    def leave(self, words: str, why: str) -> None:
        """Lists characters of the file."""
        if words := " ".join(words.split()):
            self.source.left_out.append((Line(self.place, words, words=words), why))

    def name(self, what: str, why: str) -> None:
        """Lists something else, such as a picture."""
        self.source.left_out.append((Line(self.place, " ".join(what.split()), words=NO_WORDS), why))

    def respell(self, old: str, new: str) -> None:
        if old != new:
            self.source.respelled.append((old, new))

    def supply(self, signs: str) -> str:
        """For what Word shows without storing it, such as an automatic number."""
        self.respell("", signs)
        return signs

    def doubt(self, why: str) -> None:
        self._doubts.append(why)

    def pass_doubts_to(self, line: Line | None) -> None:
        if line:
            for why in self._doubts:
                if why not in line.doubt:
                    line.doubt = f"{line.doubt} {why}".strip()
        self._doubts = []
