"""What a row begins with: a label, a provision's number, or only something that looks like one."""

import re

from amendments.imports.text.pdf.rows import Row
from amendments.redline.labels import BULLETS, counts

SIGNS = frozenset(BULLETS + "●○■□▫➢➤►‣·✓❍⇨→*")
GAP = re.compile(r"\[ ?(?:\.\.\.|…|\. \. \.) ?\]")
_NUMBER = re.compile(
    r"[A-Z]{0,3}[-.]?\d+[A-Za-z]?(?:[.-]\w{1,4})*[.):]?|[IVX]+(?:\.\d+)+\.?|\[\d+\]|\d{4}/\d"
)
_NAMED = re.compile(
    r"(?:§+ ?|(?=[A-Z])(?i:art\.|article|artikel|section|rule|regel|chapter|kapitel|part|teil|abschnitt"
    r"|clause|ziffer|annex|appendix|schedule|anhang|anlage|title) )(?:\d[\w.-]*|[IVX]+\b|[A-Z]\b)[.:]?"
)
_LABEL = re.compile(r"\(\w+\)|\w{1,7}[.)]")
_COUNTED = re.compile(r"(.*?)(\d{1,6})\.?")


def label_length(row: Row) -> int:
    """How many of its tokens could be a number or a label. In a redline, the old and new may touch."""
    if named := _NAMED.match(row.text):
        return named[0].count(" ") + 1
    for dropped in ("delete", "insert"):
        text = "".join(word.text for word in row.tokens[0] if word.mark != dropped)
        if text in SIGNS or _NUMBER.fullmatch(text) or _is_label(text):
            return 1
    return 0


def _is_label(text: str) -> bool:
    return bool(_LABEL.fullmatch(text) and counts(text))


def label_of(row: Row) -> str:
    """Without the word before a number."""
    return row.text.split(" ")[max(label_length(row), 1) - 1]


def is_tabbed(row: Row) -> bool:
    """Whether its label is set off by more than the space between its other words."""
    length = label_length(row)
    if not 0 < length < len(row.tokens):
        return False
    others = sorted(row.gap_before(index) for index in range(length + 1, len(row.tokens)))
    space = others[len(others) // 2] if others else 0.28 * row.size
    return row.gap_before(length) > space + 0.2 * row.size


def text_start(row: Row) -> float:
    """Where its words begin, after any label."""
    length = label_length(row)
    return row.tokens[length][0].left if 0 < length < len(row.tokens) else row.left


def starts_list(row: Row) -> bool:
    return label_of(row) in SIGNS or label_of(row) in ("(a)", "a)", "(i)", "(1)")


def follows(earlier: str, later: str) -> bool:
    """Whether the later label is the next of the same list."""
    if earlier in SIGNS:
        return earlier == later
    if _is_label(earlier) and _is_label(later):
        return any(new.follows(old) for old in counts(earlier) for new in counts(later))
    old, new = _COUNTED.fullmatch(earlier), _COUNTED.fullmatch(later)
    return bool(old and new and old[1] == new[1] and int(new[2]) == int(old[2]) + 1)
