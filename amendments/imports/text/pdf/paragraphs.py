"""Where one paragraph ends and the next begins, from spacing, indents, type and the room left in a row."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from amendments.imports.text.pdf.rows import Row
from amendments.redline.labels import BULLETS, counts

_NUMBER = re.compile(r"[A-Z]{0,3}[-.]?\d+[A-Za-z]?(?:[.-]\w{1,4})*[.):]?|[IVX]+(?:\.\d+)+\.?|\[\d+\]")
_NAMED = re.compile(
    r"(?:§+ ?|(?=[A-Z])(?i:art\.|article|artikel|section|rule|regel|chapter|kapitel|part|teil|abschnitt"
    r"|clause|ziffer|annex|appendix|schedule|anhang|anlage|title) )(?:\d[\w.-]*|[IVX]+\b|[A-Z]\b)[.:]?"
)
_CLOSED = re.compile(r"(?:[.:;!?]|[;,] (?:and|or|und|oder|sowie|and/or))[\"'”’“)\]]*$")
# Words after which a number is a reference or an amount, whatever it looks like.
_ABBREVIATED = re.compile(
    r"(?:\b(?:No|Nos|Nr|Art|Abs|Ziff|Sec|para|paras|lit|cf|vgl|gem|e\.g|i\.e|S|pp?)\.)$"
)
# No paragraph ends in one of these.
_OPEN = re.compile(
    r"[^;,] (?:the|an|of|to|in|for|by|with|from|under|on|at|as|any|its|and|or|that|is|are|be|shall|must"
    r"|der|die|das|des|dem|den|eine[mnrs]?|und|oder|für|von|im|zum|zur|gemäß)$",
    re.IGNORECASE,
)
GAP = re.compile(r"\[ ?(?:\.\.\.|…|\. \. \.) ?\]")
SIGNS = BULLETS + "●○■□▫➢➤►‣·✓❍⇨→*"


@dataclass(eq=False)
class Passage:
    """A paragraph as it is printed, with the struck and the inserted words."""

    rows: list[Row]

    is_text: bool = False
    doubt: str = ""
    is_crowded: bool = False  # a row of it overlaps the one before
    breaks: list[int] = field(default_factory=list)  # the rows that begin after a line break


def label_length(row: Row) -> int:
    """How many of its tokens could be a number or a label. In a redline, the old and new may touch."""
    if named := _NAMED.match(row.text):
        return named[0].count(" ") + 1
    token = row.tokens[0]
    for dropped in ("delete", "insert"):
        text = "".join(word.text for word in token if word.mark != dropped)
        if text and (text in SIGNS or _NUMBER.fullmatch(text) or _is_label(text)):
            return 1
    return 0


def _is_label(text: str) -> bool:
    return bool(re.fullmatch(r"\(\w+\)|\w{1,7}[.)]", text) and counts(text))


def is_tabbed(row: Row) -> bool:
    """Whether its label is set off by more than the space between its other words."""
    length = label_length(row)
    if not 0 < length < len(row.tokens):
        return False
    gap = row.gap_before(length)
    others = sorted(row.gap_before(index) for index in range(length + 1, len(row.tokens)))
    return gap > (others[len(others) // 2] if others else 0.28 * row.size) + 0.2 * row.size


def text_start(row: Row) -> float:
    """Where its words begin, after any label."""
    length = label_length(row)
    return row.tokens[length][0].left if 0 < length < len(row.tokens) else row.left


class Spacing:
    """How this document sets its paragraphs."""

    def __init__(self, rows: list[Row]) -> None:
        steps: dict[float, Counter[float]] = defaultdict(Counter)
        full = flush = 0
        pairs = [(upper, lower) for upper, lower in pairwise(rows) if _is_below(upper, lower)]
        for upper, lower in pairs:
            if upper.size == lower.size and _runs_on(upper, lower) and not _has_room(upper, lower, upper.end):
                steps[upper.size][round(2 * (lower.baseline - upper.baseline)) / 2] += 1
                full += 1
                flush += abs(upper.end - upper.right) < 1.5
        self._steps = {}
        for size, counted in steps.items():
            self._steps[size] = counted.most_common(1)[0][0]
        commonest = max(steps, key=lambda size: steps[size].total(), default=0)
        self._ratio = self._steps[commonest] / commonest if commonest else _least_ratio(pairs)
        self.is_justified = full >= 3 and flush > 0.7 * full
        ends = [pair for pair in pairs if _CLOSED.search(pair[0].text) and _has_room(*pair, pair[0].end)]
        self.is_spaced = sum(self.is_wide(*pair) for pair in ends) > 0.8 * len(ends) > 0

    def is_wide(self, upper: Row, lower: Row, own_step: float = 0) -> bool:
        size = max(upper.size, lower.size)
        step = own_step or self._steps.get(size) or self._ratio * size
        return lower.baseline - upper.baseline > step + 0.18 * size


def _least_ratio(pairs: list[tuple[Row, Row]]) -> float:
    ratios = [(lower.baseline - upper.baseline) / max(upper.size, lower.size) for upper, lower in pairs]
    return min(max(min(ratios, default=1.2), 1.15), 1.6)


def _is_below(upper: Row, lower: Row) -> bool:
    return (upper.page, upper.column) == (lower.page, lower.column)


def _runs_on(upper: Row, lower: Row) -> bool:
    """Whether the words themselves say so: a sentence is open, and goes on in small letters."""
    return lower.text[0].islower() and not _CLOSED.search(upper.text) and not label_length(lower)


def _has_room(upper: Row, lower: Row, end: float) -> bool:
    """Whether the next word would have fitted. A number may be tied to the word before it."""
    tokens = lower.tokens
    is_tied = len(tokens) > 1 and not is_tabbed(lower) and tokens[1][0].text[0].isdigit()
    is_tied = is_tied or (len(tokens) > 1 and lower.text[0].isdigit() and not is_tabbed(lower))
    return end - upper.right > tokens[is_tied][-1].right - lower.left + 0.6 * upper.size


def carries_on(rows: list[Row], lower: Row, spacing: Spacing) -> bool:
    """Whether `lower` is the next row of the paragraph that these rows begin."""
    upper = rows[-1]
    if GAP.fullmatch(upper.text) or GAP.fullmatch(lower.text):
        return False
    runs_on = _runs_on(upper, lower)
    if abs(upper.size - lower.size) > (0.25 if runs_on else 0.07) * upper.size:
        return False
    is_long = upper.right - upper.start > 0.6 * (upper.end - upper.start)
    is_open = is_long and bool(_OPEN.search(upper.text[-12:])) and not is_tabbed(lower)
    has_room = _has_room(upper, lower, _end_of(rows))
    if is_open and not _starts_list(lower) and (runs_on or not spacing.is_wide(upper, lower)):
        has_room = False
    if _is_below(upper, lower) and _is_parted(rows, lower, spacing, is_open=runs_on and not has_room):
        return False
    if label_length(lower) and _begins_item(rows, lower, spacing, has_room=has_room):
        return False
    if runs_on and upper.right - upper.start > 0.5 * (upper.end - upper.start):
        return _is_aligned(rows, lower) or not has_room
    if _changes_weight(rows, lower):
        return False
    if has_room:
        # Where paragraphs stand apart, a sentence that stops short has only been given a margin of its own.
        is_unfinished = is_long and upper.text[-1].isalpha() and False in upper.weights
        if spacing.is_spaced and is_unfinished and _is_below(upper, lower) and len(upper.tokens) > 8:
            return _is_aligned(rows, lower)
        return _is_wrapped_heading(rows, lower)
    if not _is_aligned(rows, lower):
        return False
    is_short = spacing.is_justified and _end_of(rows) - upper.right > 0.5 * upper.size
    return not (
        is_short and _CLOSED.search(upper.text) and not (spacing.is_spaced and _is_below(upper, lower))
    )


def _starts_list(row: Row) -> bool:
    return bool(label_length(row)) and (
        row.text[0] in SIGNS or row.text.split()[0] in ("(a)", "a)", "(i)", "(1)")
    )


def _end_of(rows: list[Row]) -> float:
    """The right margin, which is its own in a justified paragraph that is set in from both sides."""
    first, last = rows[0], rows[-1]
    if len(rows) > 1 and abs(first.right - rows[1].right) < 1 and _is_below(first, last):
        return max(first.right, last.right)
    return last.end


def _is_parted(rows: list[Row], lower: Row, spacing: Spacing, *, is_open: bool) -> bool:
    upper = rows[-1]
    step = lower.baseline - upper.baseline
    own_step = upper.baseline - rows[-2].baseline if len(rows) > 1 and _is_below(rows[-2], upper) else 0
    if not spacing.is_wide(upper, lower, own_step) or not spacing.is_wide(upper, lower):
        return False
    # A formula or a raised figure widens a row, and a paragraph may have a spacing of its own.
    is_uneven = any(abs(word.baseline - row.baseline) > 1 for row in (upper, lower) for word in row.words)
    is_open = is_open or (is_uneven and not _CLOSED.search(upper.text) and step < 1.6 * upper.size)
    return not (is_open and step < 2.6 * upper.size)


def _begins_item(rows: list[Row], lower: Row, spacing: Spacing, *, has_room: bool) -> bool:
    """Of a row that starts with something like a number, which a wrapped sentence may also do."""
    upper, first = rows[-1], rows[0]
    if has_room and not (_is_wrapped_heading(rows, lower) and lower.is_centred):
        return True
    is_closed = bool(_CLOSED.search(upper.text)) and not _ABBREVIATED.search(upper.text)
    indent = lower.left - lower.start
    hangs = abs(indent - (text_start(first) - first.start)) < 2 and is_tabbed(first)
    if is_tabbed(lower) and (is_closed or not hangs or lower.gap_before(label_length(lower)) > lower.size):
        return True
    if len(rows) > 1 and abs(indent - (upper.left - upper.start)) > 0.5 * lower.size:
        return True
    if is_tabbed(first) and abs(indent - (first.left - first.start)) < 2 and _is_next(first, lower):
        return True
    if lower.words[0].bold and not upper.words[-1].bold and (is_closed or lower.weights == {True}):
        return True
    if spacing.is_spaced and _is_below(upper, lower) and not _is_next(first, lower):
        return False
    if (hangs and not upper.text.endswith(":")) or _follows_inline(rows, lower):
        return False
    if is_closed:
        opening = lower.text.split()[label_length(lower) :]
        is_bare = (
            not lower.text.split()[label_length(lower) - 1].endswith((")", "."))
            and lower.text[0] not in SIGNS
        )
        return not (is_bare and opening and opening[0][0].islower())
    return _is_next(first, lower) and not hangs and (upper.text.endswith(",") or lower.text[0] in SIGNS)


def _follows_inline(rows: list[Row], lower: Row) -> bool:
    """Whether it goes on with a list that runs within the sentence."""
    inside = [token for row in rows[-8:] for token in row.text.split()[row is rows[0] :]]
    later = lower.text.split()[0]
    return any(token.endswith(")") and _follows(token, later) for token in inside) and not _is_next(
        rows[0], lower
    )


def _is_next(first: Row, lower: Row) -> bool:
    """Whether its label is the one after the paragraph's own."""
    return _follows(first.text.split()[0], lower.text.split()[0])


def _follows(earlier: str, later: str) -> bool:
    if earlier in SIGNS:
        return earlier == later
    if _is_label(earlier) and _is_label(later):
        return any(new.follows(old) for old in counts(earlier) for new in counts(later))
    old, new = (re.fullmatch(r"(.*?)(\d{1,6})\.?", text) for text in (earlier, later))
    return bool(old and new and old[1] == new[1] and int(new[2]) == int(old[2]) + 1)


def _changes_weight(rows: list[Row], lower: Row) -> bool:
    """A bold heading that fills its row, or one that follows a full row."""
    upper = rows[-1]
    if all(row.weights == {True} for row in rows) and lower.weights and not lower.words[0].bold:
        return True
    return lower.weights == {True} and not upper.words[-1].bold and bool(_CLOSED.search(upper.text))


def _is_aligned(rows: list[Row], lower: Row) -> bool:
    upper = rows[-1]
    shift = (lower.left - lower.start) - (upper.left - upper.start)
    if abs(shift) < 0.5 * lower.size or abs((upper.left + upper.right) - (lower.left + lower.right)) < 4:
        return True
    if len(rows) > 1:
        return not _CLOSED.search(upper.text) and not _is_below(upper, lower)
    # A first row may be set in, or hang out to any of its tab stops.
    hangs = any(abs(token[0].left - upper.left - shift) < 2 for token in upper.tokens[1:6])
    return shift < 0 or hangs or not _CLOSED.search(upper.text)


def _is_wrapped_heading(rows: list[Row], lower: Row) -> bool:
    """Broken before the margin: a heading whose second row hangs under its words, or a nearly full row."""
    upper, first = rows[-1], rows[0]
    if not _is_below(upper, lower) or _CLOSED.search(upper.text) or upper.weights != lower.weights:
        return False
    width, filled = upper.end - upper.start, upper.right - upper.start
    if upper.weights == {True} and is_tabbed(first) and abs(lower.left - text_start(first)) < 2:
        return filled > 0.6 * width
    return not _has_room(upper, lower, upper.end - 0.08 * width) and _is_aligned(rows, lower)


def is_line_break(upper: Row, lower: Row) -> bool:
    """In the portal's own print, which sets all paragraphs apart."""
    is_close = _is_below(upper, lower) and lower.baseline - upper.baseline < 1.5 * upper.size
    return is_close and upper.size == lower.size and lower.left > upper.left - 4


def passages_of(rows: list[Row], spacing: Spacing) -> list[Passage]:
    passages: list[Passage] = []
    for row in rows:
        if passages and carries_on(passages[-1].rows, row, spacing):
            passages[-1].rows.append(row)
        else:
            passages.append(Passage([row]))
    return passages
