"""A line as its reader sees it, which can be cut without losing its styles."""

import re
from dataclasses import replace

from amendments.redline import Run
from amendments.redline.inline import FORMULA, has_signs
from amendments.redline.styled import Styled
from amendments.redline.visible import plain_text
from amendments.redline.writing import write_runs

NOTE = "\u2063"  # stands for a footnote mark
DIRECTION_MARKS = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2063\u2066-\u2069\ufeff]")


class Lettering:
    def __init__(self, rule_text: str) -> None:
        self.source = DIRECTION_MARKS.sub("", rule_text).strip()
        self.runs = [Run("equal", self.source)]
        if has_signs(self.source):
            self.runs = list(Styled.read(self.source).runs("equal"))
        self.text = "".join(map(_shown, self.runs))

    def between(self, start: int, end: int | None = None) -> list[Run]:
        end = len(self.text) if end is None else end
        found, position = [], 0
        for run in self.runs:
            first, position = position, position + len(_shown(run))
            if position <= start or first >= end:
                continue
            found.append(
                run if run.is_whole else replace(run, text=run.text[max(start - first, 0) : end - first])
            )
        return found

    def rule_text(self, start: int) -> str:
        if self.text == self.source:
            return self.source[start:].strip()
        return write_runs(self.between(start)).strip()

    def marks(self, end: int) -> str:
        """The footnote marks up to there, as rule text."""
        return write_runs([Run("equal", run.text, note=True) for run in self.between(0, end) if run.note])

    def heading(self, start: int, end: int) -> tuple[str, list[tuple[str, str]]]:
        """As plain text, and what was respelled for that: a raised 6 becomes ⁶."""
        parts, respelled = [], []
        for run in self.between(start, end):
            if run.note:
                continue
            words = run.text
            if run.script or run.formula:
                words = plain_text(write_runs([replace(run, link="")]))
                respelled.append((_shown(run), words))
            parts.append(words)
        return " ".join("".join(parts).split()), respelled

    def emphasis_end(self, start: int) -> int:
        """Where the bold or italic words that begin there end."""
        position = start
        for run in self.between(start):
            if not (run.bold or run.italic or run.note) and run.text.strip():
                break
            position += len(_shown(run))
        return start + len(self.text[start:position].rstrip())

    def is_bold(self, start: int, end: int) -> bool:
        lettered = [
            run for run in self.between(start, end) if not run.note and any(map(str.isalnum, run.text))
        ]
        return bool(lettered) and all(run.bold for run in lettered)


def _shown(run: Run) -> str:
    if run.is_whole:
        return NOTE if run.note else FORMULA
    return run.text
