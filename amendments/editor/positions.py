"""Where words stand in the editor's document.

ProseMirror counts one position for each end of a node, for a formula, data, a footnote's mark and a line
break, and for each UTF-16 unit of text.
"""

from collections.abc import Iterable, Iterator

from rapidfuzz.distance import Levenshtein

from amendments.editor.document import Node
from amendments.redline import Run
from amendments.redline.inline import FORMULA

_LEAVES = {"formula": FORMULA, "note": FORMULA, "datum": FORMULA, "data_table": FORMULA, "hard_break": "\n"}


def size_of(node: Node) -> int:
    if node["type"] == "text":
        return len(node.get("text", "").encode("utf-16-le", "surrogatepass")) // 2
    if node["type"] in _LEAVES:
        return 1
    return 2 + sum(map(size_of, node.get("content", ())))


def children(node: Node, start: int = -1) -> Iterator[tuple[Node, int]]:
    """Each with the position before it. `start` is that before the node; a document needs none."""
    position = start + 1
    for child in node.get("content", ()):
        yield child, position
        position += size_of(child)


def letters_of(run: Run) -> str:
    """A formula, a value from the data and a footnote's mark count as one letter."""
    return FORMULA if run.is_whole else run.text


def positions_in(node: Node, start: int, runs: Iterable[Run]) -> list[int]:
    """The position before each letter of the runs that a paragraph or cell was stored as, then of their end.

    The node may have more, such as the space that was typed last.
    """
    shown, places = _letters(node, start)
    stored = "".join(map(letters_of, runs))
    if (skipped := shown.find(stored)) >= 0:
        return places[skipped : skipped + len(stored) + 1]
    found = []
    for step in Levenshtein.opcodes(stored, shown):
        for offset in range(step.src_end - step.src_start):
            found.append(places[min(step.dest_start + offset, step.dest_end)])
    return [*found, places[-1]]


def _letters(node: Node, start: int) -> tuple[str, list[int]]:
    letters: list[str] = []
    places: list[int] = []
    end = start + 1
    for child, position in children(node, start):
        if child["type"] == "line":
            words, inner = _letters(child, position)
            letters += [words, "\n"]
            places += inner
            continue
        words = _LEAVES.get(child["type"]) or child.get("text", "")
        letters.append(words)
        end = position
        for letter in words:
            places.append(end)
            end += 2 if letter > "\uffff" else 1
    if node["type"] in ("table_cell", "table_header") and places:
        return "".join(letters)[:-1], places
    return "".join(letters), [*places, end]
