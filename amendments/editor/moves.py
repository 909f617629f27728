"""Which line of a text went where in one save, as far as the editor's ids can tell."""

from collections.abc import Sequence

from rapidfuzz import fuzz

from amendments.editor.spelling import Written
from amendments.redline.items import split_depth
from amendments.redline.labels import split_item
from amendments.redline.visible import words_of
from amendments.rulebook.cross_references.pairing import Pairs

_SAME, _PART = 85, 90  # per cent of likeness
_FEW = 12  # characters, which are too few to be recognised as part of a paragraph


def moved_lines(stored: str, lines: dict[str, int], text: Written, earlier: Sequence[str]) -> Pairs:
    """Empty if none moved, or if the ids do not tell and the wording has to."""
    pairs = {old: text.lines[name] for name, old in lines.items() if name in text.lines}
    added = set(text.lines.values()) - set(pairs.values())
    is_any_lost = len(pairs) < len(lines)
    if added and is_any_lost:
        return {}  # text was replaced, perhaps by itself
    if not (added or is_any_lost or any(old != new for old, new in pairs.items())):
        return {}
    before, after = _words(stored), _words(text.text)
    for old, new in pairs.items():
        if not added or before[old] == after[new]:
            continue
        # An id stays with the first part of a divided paragraph, though its words may be in another.
        if parts := [line for line in added if _has_passed_on(before[old], after[new], after[line])]:
            originals = [line for line in (new, *parts) if _is_among(after[line], earlier)]
            if len(originals) != 1:
                return {}
            pairs[old] = originals[0]
    return pairs if len(set(pairs.values())) == len(pairs) else {}


def _words(text: str) -> list[str]:
    return [words_of(split_item(split_depth(line.strip())[1])[1]) for line in text.split("\n")]


def _has_passed_on(old: str, kept: str, added: str) -> bool:
    """Whether words that the line had stand in the added line now, and no longer in its own."""
    shared = min(old, added, key=len)
    if len(shared) < min(_FEW, len(old)) or not shared or fuzz.partial_ratio(old, added) < _PART:
        return False
    return len(kept) < len(shared) or fuzz.partial_ratio(shared, kept) < _PART


def _is_among(words: str, texts: Sequence[str]) -> bool:
    return any(fuzz.ratio(words, line) >= _SAME for text in texts for line in _words(text))
