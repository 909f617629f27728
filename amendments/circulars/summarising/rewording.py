"""The few words in which two texts differ, where they are few enough to be quoted."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import takewhile

from amendments.redline import Paragraph, Run, read_blocks

_UNQUOTABLE = "\ufffc"  # stands in for what plain words cannot give: a formula, an index, a table
_TOKEN = re.compile(r"\ufffc\w*\ufffc|\w+(?:[-.,:/'’]\w+)*|\S")
_SIGNS = re.compile(r"[{*|\[\\]|^\W")
# A cover is refused for a character that no font has, and an amendment must be able to take one out.
_MAY_LACK_A_FONT = re.compile("[^\x20-\u052f\u1e00-\u22ff]")
_MOST_WORDS = 12  # on either side of one replacement
_MOST_COMPARED = 200  # words between a line's first and last difference; comparing them is quadratic
_BRIDGED = 2  # equal words between two differences that are still one replacement
_CONTEXT = 2


@dataclass(frozen=True)
class Replacement:
    old: str
    new: str
    # The same with a few words after it, or else before it, for one that is made only once.
    old_in_context: str
    new_in_context: str


def replacements(old: str, new: str) -> list[Replacement] | None:
    """All that differs between two rule texts, or None if that is more than replaced words."""
    old_lines, new_lines = old.split("\n"), new.split("\n")
    if len(old_lines) != len(new_lines):
        return None
    pairs = [(was, now) for was, now in zip(old_lines, new_lines, strict=True) if was != now]
    if {was for was, _now in pairs} & {now for _was, now in pairs}:  # lines have moved
        return None
    found = []
    for was, now in pairs:
        if not (in_line := replacements_in_words(_printed(was), _printed(now))):
            return None
        found += in_line
    return found


def _printed(line: str) -> str:
    if not _SIGNS.search(line):
        return line
    words = []
    for block in read_blocks(line):
        if not isinstance(block, Paragraph):
            return _UNQUOTABLE
        words += [*(run.text for run in block.label), " "]
        words += map(_run_printed, block.runs)
    return "".join(words)


def _run_printed(run: Run) -> str:
    if run.is_whole or run.script:
        # One token, which differs if the run does.
        return f"{_UNQUOTABLE}{run.text.encode().hex()}{_UNQUOTABLE}"
    return run.text


def replacements_in_words(old: str, new: str) -> list[Replacement] | None:
    was, now = list(_TOKEN.finditer(old)), list(_TOKEN.finditer(new))
    spans = _differing([each[0] for each in was], [each[0] for each in now])
    found = []
    for start, end, new_start, new_end in spans:
        if max(end - start, new_end - new_start) > _MOST_WORDS:
            return None
        # A mere insertion or deletion needs a word to hold on to.
        before = int(start > 0 and (start == end or new_start == new_end))
        after = int(not before and (start == end or new_start == new_end))
        bare = _quote(was, start - before, end + after), _quote(now, new_start - before, new_end + after)
        if not all(bare) or _UNQUOTABLE in "".join(bare):
            return None
        if following := _words_at(was[end : end + _CONTEXT]):
            after = max(after, following)
        else:
            before = max(before, _words_at(reversed(was[max(start - _CONTEXT, 0) : start])))
        wide = _quote(was, start - before, end + after), _quote(now, new_start - before, new_end + after)
        if _MAY_LACK_A_FONT.search(wide[0]):
            return None
        found.append(Replacement(*bare, *wide))
    return found


def _words_at(tokens: Iterable[re.Match[str]]) -> int:
    """How many words come before any other sign. A quotation should not begin or end with a stray one."""
    return len(list(takewhile(lambda token: token[0][0].isalnum(), tokens)))


def _quote(tokens: list[re.Match[str]], start: int, end: int) -> str:
    inside = tokens[max(start, 0) : end]
    return inside[0].string[inside[0].start() : inside[-1].end()] if inside else ""


def _differing(old: list[str], new: list[str]) -> list[tuple[int, int, int, int]]:
    """Start and end on the old side, then on the new, of each stretch that differs."""
    head, tail, shorter = 0, 0, min(len(old), len(new))
    while head < shorter and old[head] == new[head]:
        head += 1
    while tail < shorter - head and old[-1 - tail] == new[-1 - tail]:
        tail += 1
    old, new = old[head : len(old) - tail], new[head : len(new) - tail]
    if max(len(old), len(new)) > _MOST_COMPARED:
        return [(head, head + len(old), head, head + len(new))]
    spans: list[tuple[int, int, int, int]] = []
    for op, *places in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if op == "equal":
            continue
        start, end, new_start, new_end = (head + place for place in places)
        if spans and start - spans[-1][1] <= _BRIDGED:
            start, _end, new_start, _new_end = spans.pop()
        spans.append((start, end, new_start, new_end))
    return spans
