"""The editor's document as rule text, spelled as stored wherever it was left alone.

Many spellings read alike: `**a** **b**` and `**a b**`, a blank line or none. The editor holds none of that,
so a line that reads as a stored one takes its bytes.
"""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from amendments.editor.document import Node, block_of, body_in, document_of
from amendments.errors import Refusal
from amendments.redline import Paragraph, Row, Run, Table
from amendments.redline.blocks import Runs
from amendments.redline.items import printed_lines
from amendments.redline.labels import split_item
from amendments.redline.writing import at_depths, has_depth, write_line

_APART = Paragraph("equal", 0, (), ())  # keeps two tables apart


@dataclass(frozen=True)
class Written:
    text: str
    lines: dict[str, int]  # by the id of each paragraph, footnote and row that it holds
    nodes: list[Node | None]  # for each of its blocks. None is the empty paragraph between two tables


@dataclass(frozen=True)
class _Line:
    node: Node
    content: Paragraph | Row

    @property
    def id(self) -> str | None:
        return self.node.get("attrs", {}).get("id")  # type: ignore[no-any-return]

    @property
    def level(self) -> int | None:
        content = self.content
        return content.level if isinstance(content, Paragraph) and has_depth(content) else None

    @property
    def reading(self) -> Hashable:
        if isinstance(self.content, Row):
            return tuple(map(_reading, self.content.cells)), self.content.joins
        return self.content.footnote, self.content.label, _reading(self.content.runs)


def written(
    nodes: Sequence[Node], stored: str, lines: dict[str, int] | None = None, *earlier: str
) -> Written:
    """`lines` says where each node stands in `stored`. Undoing can bring back lines of `earlier` texts."""
    lines = lines or {}
    kept = _kept(nodes, stored, lines)
    new = list(_lines(kept))
    wanted = _readings(new)
    alike = [text for text in (*earlier[::-1], stored) if _stored_readings(text) == wanted]
    # Of texts that read alike, the one in force comes first: going back to it leaves no change behind.
    text = alike[0] if alike else _spelled(new, stored, lines, earlier)
    found = _stored_readings(text)
    if found != wanted:
        raise _unwritable(new, wanted, found)
    places = {line.id: number for line, number in zip(new, printed_lines(text), strict=True) if line.id}
    return Written(text, places, kept)


def _kept(nodes: Sequence[Node], stored: str, lines: dict[str, int]) -> list[Node | None]:
    """Without the empty paragraphs that typing leaves about, and that rule text has no way to hold."""
    was_empty = {number for number, line in _stored_lines(stored).items() if _is_empty(line.content)}
    kept: list[Node | None] = []
    for node in nodes:
        if node["type"] == "table":
            if kept and kept[-1] and kept[-1]["type"] == "table":
                kept.append(None)
        elif _is_empty(block_of(node)):
            attrs = node.get("attrs", {})
            if lines.get(attrs.get("id"), attrs.get("line")) not in was_empty:
                continue
        kept.append(node)
    return kept


def _is_empty(content: Paragraph | Row | Table) -> bool:
    if not isinstance(content, Paragraph) or content.footnote or _trimmed(content.runs):
        return False
    return not (content.label and split_item(content.label[0].text)[0])  # "2." alone is no label


def _lines(nodes: Sequence[Node | None]) -> Iterator[_Line]:
    for node in nodes:
        block = block_of(node) if node else _APART
        if isinstance(block, Table):
            assert node is not None
            for row_node, row in zip(node["content"], block.rows, strict=True):
                yield _Line(row_node, replace(row, cells=tuple(map(_trimmed, row.cells))))
        else:
            yield _Line(node or {}, replace(block, runs=_trimmed(block.runs)))


@lru_cache(maxsize=50)
def _stored_lines(text: str) -> dict[int, _Line]:
    nodes = body_in(document_of(text))
    return dict(zip(printed_lines(text), _lines(nodes), strict=False))  # an empty text has a paragraph


@lru_cache(maxsize=50)
def _stored_readings(text: str) -> list[Hashable]:
    return _readings(list(_stored_lines(text).values()))


def _readings(lines: list[_Line]) -> list[Hashable]:
    return [(line.level, line.reading) for line in lines]


def _spelled(new: list[_Line], stored: str, lines: dict[str, int], earlier: Sequence[str]) -> str:
    spellings: dict[Hashable, str] = {}
    for text in (*earlier, stored):
        sources = text.split("\n")
        spellings |= {line.reading: sources[number] for number, line in _stored_lines(text).items()}
    old, sources = _stored_lines(stored), stored.split("\n")
    spelled: list[str] = []
    levels = {}
    for line in new:
        number = lines.get(line.id or "", line.node.get("attrs", {}).get("line"))
        if number in old and spelled:
            spelled += _unprinted_before(number, old, sources)
        if line.level is not None:
            levels[len(spelled)] = line.level
        if number in old and old[number].reading == line.reading:
            spelled.append(sources[number])
        else:
            spelled.append(spellings.get(line.reading) or write_line(line.content) or f"{{>{line.level}}}")
    return at_depths(spelled, levels)


def _unprinted_before(number: int, printed: dict[int, _Line], sources: list[str]) -> list[str]:
    """Blank lines, and the rule under a table's header."""
    first = number
    while first and first - 1 not in printed:
        first -= 1
    return sources[first:number]


def _trimmed(runs: Runs) -> Runs:
    """Without spaces and empty lines at either end."""
    kept = list(runs)
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        while kept and not kept[end].is_whole:
            if text := strip(kept[end].text):
                kept[end] = replace(kept[end], text=text)
                break
            del kept[end]
    return tuple(kept)


def _reading(runs: Runs) -> Hashable:
    """The same for runs that print alike. A space looks the same in any weight."""
    pieces: list[tuple[Run, str]] = []
    for run in runs:
        if run.is_whole:
            pieces.append((run, "*"))
            continue
        for text in re.split(r"(\s+)", run.text) if run.bold else [run.text]:
            if text:
                pieces.append((replace(run, text="", bold=run.bold and not text.isspace()), text))
    joined = groupby(pieces, lambda piece: piece[0])
    return tuple((style, "".join(text for _style, text in group)) for style, group in joined)


def _unwritable(new: list[_Line], wanted: list[Hashable], found: list[Hashable]) -> Refusal:
    index = 0
    while index < len(new) - 1 and wanted[index : index + 1] == found[index : index + 1]:
        index += 1
    content = new[index].content
    parts = content.cells if isinstance(content, Row) else (content.label, content.runs)
    words = " ".join("".join(run.text for run in part) for part in parts).strip()
    message = _("“%(words)s” cannot be stored as it stands. Check its label, links and formulas.")
    return Refusal(message % {"words": Truncator(words).chars(60)})
