"""Where one paragraph ends and the next begins, from spacing, indents, type and the room left in a row."""

import re
from dataclasses import dataclass, field

from amendments.imports.text.pdf.openings import (
    GAP,
    SIGNS,
    follows,
    is_tabbed,
    label_length,
    label_of,
    starts_list,
    text_start,
)
from amendments.imports.text.pdf.rows import Row
from amendments.imports.text.pdf.spacing import Spacing, has_room, is_below, is_closed, runs_on

# After these, a number is a reference or an amount, whatever it looks like.
_ABBREVIATED = re.compile(r"\b(?:No|Nos|Nr|Art|Abs|Ziff|Sec|para|paras|lit|cf|vgl|gem|e\.g|i\.e|S|pp?)\.$")
# No paragraph ends in one of these.
_OPEN = re.compile(
    r"[^;,] (?:the|an|of|to|in|for|by|with|from|under|on|at|as|any|its|and|or|that|is|are|be|shall|must"
    r"|der|die|das|des|dem|den|eine[mnrs]?|und|oder|für|von|im|zum|zur|gemäß)$",
    re.IGNORECASE,
)


@dataclass(eq=False)
class Passage:
    """A paragraph as it is printed, with the struck and the inserted words."""

    rows: list[Row]
    is_text: bool = False
    doubt: str = ""
    is_crowded: bool = False  # a row of it overlaps the one before
    breaks: list[int] = field(default_factory=list)  # the rows that begin after a line break


def passages_of(rows: list[Row], spacing: Spacing) -> list[Passage]:
    passages: list[Passage] = []
    for row in rows:
        if passages and carries_on(passages[-1].rows, row, spacing):
            passages[-1].rows.append(row)
        else:
            passages.append(Passage([row]))
    return passages


def carries_on(rows: list[Row], lower: Row, spacing: Spacing) -> bool:
    """Whether `lower` is the next row of the paragraph that these rows begin."""
    return _Break(rows, lower, spacing).is_wrap()


def is_line_break(upper: Row, lower: Row) -> bool:
    """In the portal's own print, which sets all paragraphs apart."""
    is_close = is_below(upper, lower) and lower.baseline - upper.baseline < 1.5 * upper.size
    return is_close and upper.size == lower.size and lower.left > upper.left - 4


class _Break:
    """The place between a paragraph so far and the next row."""

    def __init__(self, rows: list[Row], lower: Row, spacing: Spacing) -> None:
        self.rows, self.lower, self.spacing = rows, lower, spacing
        self.first, self.upper = rows[0], rows[-1]
        upper = self.upper
        self.is_below, self.is_closed = is_below(upper, lower), is_closed(upper)
        self.runs_on = runs_on(upper, lower)
        self.filled = (upper.right - upper.start) / max(upper.end - upper.start, 1)
        self.shift = lower.indent - upper.indent
        self.is_full = not has_room(upper, lower, self._margin()) or self._stops_short()

    def is_wrap(self) -> bool:
        upper, lower = self.upper, self.lower
        if GAP.fullmatch(upper.text) or GAP.fullmatch(lower.text):
            return False
        leeway = 0.25 if self.runs_on else 0.12 if self._is_in_sentence() else 0.07
        if abs(upper.size - lower.size) > leeway * upper.size or self._is_parted():
            return False
        if label_length(lower) and self._begins_item():
            return False
        if self.runs_on and self.filled > 0.5:
            return self.is_full or self._is_aligned()
        if self._changes_weight() or not self._is_aligned():
            return False
        if not self.is_full:
            return self._is_wrapped_early()
        # In justified text, only a paragraph's last row falls short of the margin.
        is_last = self.spacing.is_justified and self._margin() - upper.right > 0.5 * upper.size
        return not (is_last and self.is_closed) or (self.spacing.is_spaced and self.is_below)

    def _margin(self) -> float:
        """The right one, which is its own in a justified paragraph that is set in from both sides."""
        first, upper = self.first, self.upper
        if len(self.rows) > 1 and abs(first.right - self.rows[1].right) < 1 and is_below(first, upper):
            return max(first.right, upper.right)
        return upper.end

    def _stops_short(self) -> bool:
        """Whether the row has room, but its words cannot be the last."""
        upper, lower = self.upper, self.lower
        if self.filled < 0.6 or not _OPEN.search(upper.text[-12:]) or is_tabbed(lower) or starts_list(lower):
            return False
        return self.runs_on or not self.spacing.is_wide(upper, lower)

    def _is_in_sentence(self) -> bool:
        """Whether a long row of prose ends without a stop, and nothing new seems to begin."""
        upper, lower = self.upper, self.lower
        is_prose = len(upper.tokens) > 7 and False in upper.weights and self.filled > 0.85
        is_new = label_length(lower) or (lower.words[0].bold and not upper.words[-1].bold)
        return is_prose and (upper.text[-1].isalpha() or upper.text[-1] == ",") and not is_new

    def _is_parted(self) -> bool:
        """By more room than between the rows of a paragraph."""
        upper, lower = self.upper, self.lower
        if not self.is_below or not self.spacing.is_wide(upper, lower):
            return False
        if len(self.rows) > 1 and is_below(self.rows[-2], upper):
            own_step = upper.baseline - self.rows[-2].baseline
            if not self.spacing.is_wide(upper, lower, own_step):
                return False
        # A paragraph may have a spacing of its own, and a formula or a raised figure widens a row.
        step = (lower.baseline - upper.baseline) / upper.size
        if self.is_full and self.runs_on:
            return step > 3
        is_uneven = any(abs(word.baseline - row.baseline) > 1 for row in (upper, lower) for word in row.words)
        may_go_on = (self.is_full and self._is_in_sentence()) or (is_uneven and not self.is_closed)
        return step > 1.6 or not may_go_on

    def _begins_item(self) -> bool:
        """Of a row that starts with something like a number, which a wrapped sentence may also do."""
        first, upper, lower = self.first, self.upper, self.lower
        if not self.is_full:
            return True
        has_ended = self.is_closed and not _ABBREVIATED.search(upper.text)
        hangs = is_tabbed(first) and abs(lower.indent - (text_start(first) - first.start)) < 2
        is_next = follows(label_of(first), label_of(lower))
        if is_tabbed(lower) and (
            has_ended or not hangs or lower.gap_before(label_length(lower)) > lower.size
        ):
            return True
        if len(self.rows) > 1 and abs(self.shift) > 0.5 * lower.size:
            return True
        if is_next and is_tabbed(first) and abs(lower.indent - first.indent) < 2:
            return True
        if lower.words[0].bold and not upper.words[-1].bold and (has_ended or lower.weights == {True}):
            return True
        if not is_next and ((self.spacing.is_spaced and self.is_below) or self._goes_on_inline()):
            return False
        if hangs and not upper.text.endswith(":"):
            return False
        if has_ended:
            return not self._opens_sentence()
        return is_next and (upper.text.endswith(",") or label_of(lower) in SIGNS)

    def _opens_sentence(self) -> bool:
        """As "Rule 4.2 applies" does."""
        label, words = label_of(self.lower), self.lower.text.split(" ")[label_length(self.lower) :]
        return (
            not label.endswith((")", ".")) and label not in SIGNS and bool(words) and words[0][:1].islower()
        )

    def _goes_on_inline(self) -> bool:
        """Whether the label is the next of a list that runs within the sentence."""
        inside = " ".join(row.text for row in self.rows[-8:]).split(" ")[1:]
        return any(token.endswith(")") and follows(token, label_of(self.lower)) for token in inside)

    def _changes_weight(self) -> bool:
        """A bold heading that fills its row, or one that follows a full row."""
        lower = self.lower
        if lower.weights and not lower.words[0].bold and all(row.weights == {True} for row in self.rows):
            return True
        return lower.weights == {True} and not self.upper.words[-1].bold and self.is_closed

    def _is_aligned(self) -> bool:
        upper, lower = self.upper, self.lower
        is_centred = abs((upper.left + upper.right) - (lower.left + lower.right)) < 4
        if abs(self.shift) < 0.5 * lower.size or is_centred:
            return True
        if len(self.rows) > 1:
            return not self.is_closed and not self.is_below
        # A first row may be set in, or hang out to any of its tab stops.
        hangs = any(abs(token[0].left - upper.left - self.shift) < 2 for token in upper.tokens[1:6])
        return self.shift < 0 or hangs or not self.is_closed

    def _is_wrapped_early(self) -> bool:
        """A heading or a paragraph may have a right margin of its own."""
        first, upper, lower = self.first, self.upper, self.lower
        if not self.is_below or self.is_closed:
            return False
        if self._is_in_sentence():
            return True
        if upper.weights != lower.weights:
            return False
        if upper.weights == {True} and is_tabbed(first) and abs(lower.left - text_start(first)) < 2:
            return self.filled > 0.6
        if self.spacing.is_spaced and upper.weights == {False} and len(upper.tokens) > 8:
            return self.filled > 0.6 and upper.text[-1].isalpha()
        return not has_room(upper, lower, upper.end - 0.08 * (upper.end - upper.start))
