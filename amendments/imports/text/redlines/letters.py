"""A text letter by letter, each with the key by which print and the stored text are compared."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from amendments.redline import Block, Gap, Paragraph, Row, Run, Table, lookalikes
from amendments.redline.data_signs import sign_for
from amendments.redline.labels import BULLETS
from amendments.redline.tokens import TOKEN

HEADING, PARAGRAPH, TABLE, ROW = "heading", "paragraph", "table", "row"  # TABLE is a table's first row
LABEL, CELL, GAP = "label", "cell", "gap"
ELISION = re.compile(
    r"\[ ?(?:…|\. ?\. ?\.)[.… ]*\]|\( ?(?:…|\. ?\. ?\.) ?\)"
    r"|(?i:[\[(](?:the )?(?:remainder|rest) of [^\[\]()]{1,50} unchanged\.?[\])])"
)

_PLAIN = Run("equal", "")
_ALIKE = str.maketrans(dict.fromkeys("“”„‟«»", '"') | dict.fromkeys("‘’‚‛‹›", "'") | {"…": "..."})
_HYPHEN = re.compile(r"(?<=[^\W\d])[-\u2010\u2011](?=\s*[^\W\d])")
_PRIVATE = 0xF0000  # where the keys begin for what is no letter
_SIGN = "\ufffc"


class Start(NamedTuple):
    """What kind of line begins here."""

    kind: str
    level: int = 0
    is_given: bool = False  # its depth, which otherwise follows from the labels


class Letter(NamedTuple):
    text: str  # of a cell's border, how the cell is merged
    key: str  # one character, or none for what print cannot carry
    run: Run = _PLAIN  # its style
    role: str = ""
    start: Start | None = None
    value: int = 0  # the same for all letters of one value from the data


class Word(NamedTuple):
    lead: list[Letter]  # the spacing, or the start of a line, before it
    letters: list[Letter]
    key: str

    @property
    def start(self) -> Start | None:
        return start_in(self.lead)

    @property
    def role(self) -> str:
        return self.letters[0].role if self.letters else ""

    @property
    def text(self) -> str:
        return "".join(letter.text for letter in self.letters)


class Passage(NamedTuple):
    """A provision's heading and text, or one footnote."""

    heading: str
    blocks: Sequence[Block]
    given: frozenset[int] = frozenset()  # the blocks whose depth is known


@dataclass
class Medium:
    """What a kind of file can carry."""

    breaks_words: bool  # so that a hyphen between letters says nothing
    formula: Callable[[str], str] | None  # what it keeps of one
    keys: dict[str, str] = field(default_factory=dict)

    def key_for(self, name: str) -> str:
        return self.keys.setdefault(name, chr(_PRIVATE + len(self.keys)))


def is_sign(run: Run) -> bool:
    """Whether it is one letter: a footnote's mark, a formula, or a sign for data that is not filled in."""
    return run.note or run.formula or bool(run.data and run.text == sign_for(run.data))


def start_in(letters: Sequence[Letter]) -> Start | None:
    for letter in reversed(letters):
        if letter.start:
            return letter.start
    return None


def letters_in(passage: Passage, medium: Medium, *, with_gaps: bool = False) -> list[Letter]:
    """`with_gaps`, a "[...]" within a line stands for words left out."""
    reader = _Reader(medium, with_gaps)
    if passage.heading:
        reader.line(Start(HEADING), (Run("equal", passage.heading),))
    for index, block in enumerate(passage.blocks):
        if isinstance(block, Gap):
            reader.gap(PARAGRAPH)
        elif isinstance(block, Table):
            for count, row in enumerate(block.rows):
                reader.row(row, ROW if count else TABLE, "" if count else block.data)
        else:
            reader.paragraph(block, index in passage.given)
    return reader.letters


def words_in(letters: list[Letter]) -> list[Word]:
    """The last is an empty one, for the end of the text."""
    words, position = [], 0
    for token in TOKEN.finditer("".join(map(_outline, letters))):
        own = letters[token.start() : token.end()]
        key = "".join(letter.key for letter in own)
        if key or own[0].role == GAP:
            words.append(Word(letters[position : token.start()], own, key))
            position = token.end()
    return [*words, Word(letters[position:], [], "")]


def _outline(letter: Letter) -> str:
    """One character, by which the letters fall into words."""
    if letter.start:
        return "\n"
    if letter.role == LABEL:
        return "x"
    if letter.role or ord(letter.key or " ") >= _PRIVATE:
        return _SIGN
    return letter.key or (" " if letter.run.formula else letter.text[0])


def as_lines(letters: Sequence[Letter]) -> list[str]:
    """Plain words, for people to read."""
    lines = [""]
    for letter in letters:
        if letter.start:
            lines.append("")
        elif letter.role == CELL:
            lines[-1] += " | "
        elif letter.run.note:
            lines[-1] += f"[{letter.text}]"
        else:
            lines[-1] += letter.text
    return [" ".join(line.split()) for line in lines if line.strip()]


class _Reader:
    def __init__(self, medium: Medium, with_gaps: bool) -> None:
        self.medium = medium
        self.with_gaps = with_gaps
        self.letters: list[Letter] = []

    def gap(self, kind: str) -> None:
        self.letters += [Letter("", "", start=Start(kind)), Letter("[...]", "", role=GAP)]

    def paragraph(self, paragraph: Paragraph, is_given: bool) -> None:
        label = "" if paragraph.footnote else "".join(run.text for run in paragraph.label)
        self.line(Start(PARAGRAPH, paragraph.level, is_given), paragraph.runs, label)

    def line(self, start: Start, runs: Sequence[Run], label: str = "") -> None:
        self.letters.append(Letter("", "", start=start))
        for sign in label:
            self.letters.append(Letter(sign, "-" if sign in BULLETS else sign, role=LABEL))
        if label:
            self.letters.append(Letter(" ", ""))
        self._runs(runs)

    def row(self, row: Row, kind: str, data: str) -> None:
        if row.op == "gap":
            self.gap(ROW)
            return
        self.letters.append(Letter("", "", start=Start(kind)))
        for runs, join in zip(row.cells, row.all_joins, strict=True):
            self.letters.append(Letter(join, self.medium.key_for(CELL), Run("equal", "", data=data), CELL))
            self._runs(runs)

    def _runs(self, runs: Sequence[Run]) -> None:
        whole = "".join(_SIGN if is_sign(run) else run.text for run in runs)
        unkeyed: set[int] = set()
        if self.medium.breaks_words:
            unkeyed = {hyphen.start() for hyphen in _HYPHEN.finditer(whole)}
        gaps: dict[int, int] = {}
        if self.with_gaps:
            gaps = dict(each.span() for each in ELISION.finditer(whole))
        position = gap_end = 0
        for run in runs:
            if is_sign(run):
                self.letters.append(Letter(run.text, self._key_of_sign(run), run))
                position += 1
                continue
            value = len(self.letters) if run.data else 0
            for text, usual in _spellings(run.text):
                if position in gaps:
                    gap_end = gaps[position]
                    self.letters.append(Letter("[...]", "", role=GAP))
                elif position >= gap_end:
                    self._letter(text, "" if position in unkeyed else usual, run, value)
                position += len(text)

    def _letter(self, text: str, usual: str, run: Run, value: int) -> None:
        keys = usual.translate(_ALIKE).strip()
        if run.script and keys.isdigit():  # 10⁶ is not 106
            keys = self.medium.key_for(f"{run.script} {keys}")
        self.letters.append(Letter(text, keys[:1], run, value=value))
        for key in keys[1:]:  # the rest of a ligature
            self.letters.append(Letter("", key, run, value=value))

    def _key_of_sign(self, run: Run) -> str:
        if run.note:  # an excerpt may count its footnotes anew
            return self.medium.key_for("note")
        if run.data:
            return self.medium.key_for(run.text)
        return self.medium.key_for(f"formula {self.medium.formula(run.text)}") if self.medium.formula else ""


def _spellings(text: str) -> list[tuple[str, str]]:
    """Each letter as it is spelled here, and as usual."""
    if lookalikes.is_usual(text):
        return list(zip(text, text, strict=True))
    return [(text[each.start : each.end], each.usual) for each in lookalikes.letters(text)]
