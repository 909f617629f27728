"""From the clipboard's HTML or plain text to blocks of rule text."""

import re
from dataclasses import dataclass, field
from typing import Literal

from django.utils.translation import gettext as _

from amendments.editor.pasting.headings import find_headings, in_one_line
from amendments.editor.pasting.losses import Loss, Losses
from amendments.editor.pasting.markup import read_markup
from amendments.editor.pasting.passages import Passage, Piece, as_blocks, as_lines, find_labels
from amendments.editor.pasting.plain import read_plain
from amendments.editor.pasting.styles import Unreadable
from amendments.errors import Refusal
from amendments.imports.text.word_runs import words_in
from amendments.redline import Block, Paragraph, Run, Table
from amendments.redline.blocks import Runs
from amendments.redline.labels import BULLETS
from products import limits

Into = Literal["text", "heading", "cell", "footnote"]

LONGEST_MARKUP = 10_000_000  # characters. A browser spends about 50 on each one of text that it copies
_AN_ITEM = re.compile(
    r"\b(?:\d{1,2}|[a-z]|[ivx]+)\)|(?i:paragraphs?|items?|points?|absatz|absätze|abs\.)\s\d"
)
_LINE_END = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")
# Controls, halves of a character, and what would turn the words round or cannot be seen
_NO_TEXT = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f\ud800-\udfff\u200b\u202a-\u202e\u2066-\u2069\ufeff\ufffc\ufffe\uffff]"
)


@dataclass
class Pasted:
    """`heading` goes into the heading, `phrase` into the line at the cursor, and `blocks` after that."""

    heading: str = ""
    phrase: Runs = ()
    blocks: list[Block] = field(default_factory=list)
    notes: list[Paragraph] = field(default_factory=list)
    headings: dict[int, int] = field(default_factory=dict)  # of the blocks, as `find_headings` gives them
    losses: list[str] = field(default_factory=list)

    @property
    def may_cite_its_items(self) -> bool:
        """Whether other labels could make its words untrue."""
        texts = [block.runs for block in self.blocks if isinstance(block, Paragraph)]
        return any(_AN_ITEM.search(words_in(runs)) for runs in texts)


def convert(markup: str, text: str, into: Into = "text") -> Pasted:
    """`text` counts only where there is no `markup` to read.

    One paragraph comes both as a phrase and as a block: only in an empty line is a typed "(a)" a label.
    """
    losses = Losses()
    pieces, notes = _read(markup, text, into, losses)
    _check_length(len("".join(run.text for run in as_lines(pieces))))
    pasted = Pasted(notes=notes)
    is_one_table = len(pieces) == 1 and isinstance(pieces[0], Table)
    if into == "cell" and is_one_table:
        pasted.blocks = list(as_blocks(pieces))
    elif into in ("cell", "footnote"):
        if any(isinstance(piece, Table) for piece in pieces):
            losses.add(Loss.INNER_TABLE)
        pasted.phrase = as_lines(pieces)
    else:
        if into == "heading" and pieces and isinstance(first := pieces[0], Passage):
            pasted.heading = in_one_line(first.runs if first.label in BULLETS else first.with_label)
            # A heading has no footnotes, so they begin the text.
            marks: list[Piece] = [Passage([run]) for run in first.runs if run.note]
            pieces = marks + pieces[1:]
        elif len(pieces) == 1 and isinstance(only := pieces[0], Passage) and not only.label:
            pasted.phrase = tuple(only.runs)
        find_labels(pieces)
        pasted.headings = find_headings(pieces) if len(pieces) > 1 else {}
        pasted.blocks = list(as_blocks(pieces, pasted.headings))
    pasted.phrase = _with_outer_spaces(pasted.phrase, text)
    pasted.losses = losses.sentences()
    return pasted


def _read(markup: str, text: str, into: Into, losses: Losses) -> tuple[list[Piece], list[Paragraph]]:
    if len(markup) > LONGEST_MARKUP:
        raise Refusal(_("This is too much to paste at once. Paste it in parts, or import the file."))
    if markup.strip():
        try:
            pieces, notes = read_markup(_cleaned(markup), losses)
        except Unreadable:
            losses.add(Loss.MARKUP)
        else:
            # If all of it is struck, the plain text must not bring it back.
            if pieces or losses:
                return pieces, notes
    _check_length(len(text))
    return read_plain(_cleaned(text), losses, in_cell=into == "cell"), []


def _cleaned(text: str) -> str:
    return _NO_TEXT.sub("", _LINE_END.sub("\n", text))


def _check_length(length: int) -> None:
    if length > limits.PROVISION:
        raise Refusal(
            _("This has %(length)s characters, and a text holds %(limit)s. Import it as a file instead.")
            % {"length": limits.grouped(length), "limit": limits.grouped(limits.PROVISION)}
        )


def _with_outer_spaces(phrase: Runs, text: str) -> Runs:
    """A word that was copied with its space keeps it. Only the plain text shows that reliably."""
    if not phrase or "\n" in text:
        return phrase
    space = Run("equal", " ")
    return (*[space] * text.startswith(" "), *phrase, *[space] * text.endswith(" "))
