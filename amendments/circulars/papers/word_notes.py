"""Which mark carries which footnote.

In Word a footnote hangs on exactly one mark, and goes when that mark goes. So a footnote whose mark moves or
gets a new label is deleted at one mark and inserted at another. A further mark for it is only a raised label.
A footnote cited by another becomes a paragraph of that one, and one without a mark stays in the text.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from amendments.redline import Block, Paragraph, Run
from amendments.redline.blocks import Mark, Runs, is_footnote, with_runs

# The old text is what is equal or deleted, so "delete" stands for the old version and "insert" for the new.
_VERSIONS: tuple[Mark, ...] = ("delete", "insert")


@dataclass(eq=False)
class Footnote:
    paragraphs: list[Paragraph]  # its own, then the footnotes that it cites


@dataclass(frozen=True)
class Anchor(Run):
    """The mark that a footnote hangs on."""

    footnote: Footnote = field(kw_only=True)


def in_version(runs: Sequence[Run], version: str) -> list[Run]:
    return [run for run in runs if run.op in ("equal", version)]


def label_in(paragraph: Paragraph, version: str) -> str:
    return "".join(run.text for run in in_version(paragraph.label, version))


def anchored(blocks: Sequence[Block]) -> list[Block]:
    """The blocks of one provision or table, with each cited footnote moved into an `Anchor`."""
    if not any(map(is_footnote, blocks)):
        return list(blocks)
    footnotes = _Footnotes(blocks)
    placed = [block if is_footnote(block) else _each_run(block, footnotes.attach) for block in blocks]
    footnotes.nest()
    found: list[Block] = []
    for index, block in enumerate(placed):
        found += footnotes.unplaced(index) if is_footnote(block) else [block]
    return found


class _Footnotes:
    def __init__(self, blocks: Sequence[Block]) -> None:
        self.notes = {n: each for n, each in enumerate(blocks) if is_footnote(each)}
        self.waiting: dict[tuple[str, str], int] = {}  # by version and label, those without a place
        for index, note in self.notes.items():
            for version in _VERSIONS:
                if label := label_in(note, version):
                    self.waiting.setdefault((version, label), index)
        self.placed: set[tuple[str, int]] = set()
        self.hung: list[Footnote] = []
        self.lasting: set[str] = set()  # labels that have an unchanged mark
        for block in blocks:
            if not is_footnote(block):
                _each_run(block, self._note_lasting)

    def attach(self, run: Run) -> Runs:
        if not run.note or (run.op != "equal" and run.text in self.lasting):
            return (run,)
        taken = self._take(run)
        if not taken:
            return (run,)
        marks: list[Run] = []
        for op in _VERSIONS if run.op == "equal" and "equal" not in taken else (run.op,):
            if op in taken:
                self.hung.append(note := Footnote([taken[op]]))
                marks.append(
                    Anchor(op, run.text, run.bold, True, italic=run.italic, link=run.link, footnote=note)
                )
            else:
                marks.append(replace(run, op=op))
        return tuple(marks)

    def nest(self) -> None:
        for footnote in self.hung:
            for note in footnote.paragraphs:  # grows on the way
                for run in note.runs:
                    if run.note:
                        footnote.paragraphs.extend(self._take(run).values())

    def unplaced(self, index: int) -> list[Paragraph]:
        note = self.notes[index]
        versions = [each for each in _VERSIONS if label_in(note, each) and (each, index) not in self.placed]
        if len(versions) == len(_VERSIONS):
            return [note]
        return [_version_of(note, each) for each in versions]

    def _note_lasting(self, run: Run) -> Runs:
        if run.note and run.op == "equal":
            self.lasting.add(run.text)
        return (run,)

    def _take(self, mark: Run) -> dict[Mark, Paragraph]:
        """The footnotes that this is the first mark of: one for both versions, or one for each."""
        found: dict[Mark, int] = {}
        for version in _VERSIONS:
            if mark.op in ("equal", version) and (version, mark.text) in self.waiting:
                found[version] = self.waiting.pop((version, mark.text))
        self.placed.update(found.items())
        if len(found) == len(_VERSIONS) and found["delete"] == found["insert"]:
            return {"equal": self.notes[found["insert"]]}
        return {version: _version_of(self.notes[index], version) for version, index in found.items()}


def _version_of(note: Paragraph, version: Mark) -> Paragraph:
    """The old footnote struck as a whole, or the new one inserted."""

    def whole(runs: Runs) -> Iterator[Run]:
        return (replace(run, op=version) for run in in_version(runs, version))

    return replace(note, op=version, label=tuple(whole(note.label)), runs=tuple(whole(note.runs)))


def _each_run(block: Block, change: Callable[[Run], Runs]) -> Block:
    return with_runs(block, lambda runs: tuple(new for run in runs for new in change(run)))
