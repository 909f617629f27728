"""Which line of a text went where in one save, as far as the editor's ids can tell.

An id stays with the first part of a divided or joined paragraph, though its words may be in the other.
"""

from collections.abc import Sequence

from rapidfuzz import fuzz

from amendments.editor.spelling import Written
from amendments.rulebook.cross_references.pairing import Pairs, holds, words_by_line

_SAME = 85  # per cent of likeness


def moved_lines(stored: str, lines: dict[str, int], text: Written, earlier: Sequence[str]) -> Pairs:
    """Empty if none moved, or if only the wording can tell. `earlier` texts come oldest first."""
    pairs = {old: text.lines[name] for name, old in lines.items() if name in text.lines}
    added, lost = set(text.lines.values()) - set(pairs.values()), set(lines.values()) - set(pairs)
    if added and lost:
        return {}  # text was replaced, perhaps by itself
    if not (added or lost or any(old != new for old, new in pairs.items())):
        return {}
    before, after = words_by_line(stored), words_by_line(text.text)
    for old, new in list(pairs.items()):
        if before[old] == after[new]:
            continue
        if parts := [line for line in added if _has_come_out(after[line], before[old], after[new])]:
            if (part := _original([new, *parts], after, earlier)) is None:
                return {}
            pairs[old] = part
        elif joined := [line for line in lost if _has_come_out(before[line], after[new], before[old])]:
            if (part := _original([old, *joined], before, earlier)) is None:
                return {}
            pairs[part] = pairs.pop(old)
    return pairs if len(set(pairs.values())) == len(pairs) else {}


def _has_come_out(part: str, whole: str, rest: str) -> bool:
    """Whether words of the whole stand in the part, and not in the rest."""
    shared, longer = sorted((part, whole), key=len)
    return holds(longer, shared) and not holds(rest, shared)


def _original(lines: list[int], words: list[str], earlier: Sequence[str]) -> int | None:
    """The one of these parts that was a paragraph of its own before the others."""
    for text in earlier:
        known = words_by_line(text)
        if found := [line for line in lines if any(fuzz.ratio(words[line], each) >= _SAME for each in known)]:
            return found[0] if len(found) == 1 else None
    return None
