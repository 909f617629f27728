"""References as links, in the blocks that a page prints."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from itertools import pairwise

from amendments.redline import Block, Run
from amendments.redline.blocks import Runs, with_runs
from amendments.redline.inline import FORMULA
from amendments.redline.visible import visible
from amendments.rulebook.cross_references.grammar.model import Reference
from amendments.rulebook.cross_references.grammar.phrases import phrases
from amendments.rulebook.cross_references.meaning import RuleText, Seat
from amendments.rulebook.outline import Outline
from products.languages import reading_language


@dataclass(frozen=True)
class LinkedRun(Run):
    href: str = ""


def linked(
    blocks: list[Block], outline: Outline, key: str, url: Callable[[str], str], rules: RuleText | None = None
) -> list[Block]:
    """The same blocks, with each reference to another provision as a link. Tables are found in `rules`."""
    words, seat = outline.words(outline.places[key].document), Seat(key, f"body_{reading_language()}", 0)

    def target(reference: Reference) -> str | None:
        if rules is None:
            return outline.resolve(reference, key)
        meaning = rules.meaning(reference, seat)
        return meaning.cited[0].key if meaning.cited and meaning.certainty == "ours" else None

    def link(runs: Runs) -> Runs:
        # Search the whole paragraph or cell, since a reference may stretch over several runs.
        text = visible("".join(map(_as_read, runs)), signs=False)
        spans = []
        for phrase in phrases(text.text, words):
            for reference in phrase:
                if (reference.named or reference.table) and (cited := target(reference)) and cited != key:
                    spans.append((*text.span(reference.start, reference.end), url(cited)))
        return tuple(_cut(runs, spans)) if spans else runs

    return [with_runs(block, link) for block in blocks]


def _as_read(run: Run) -> str:
    """A formula, a raised figure or a footnote's mark is no part of a number beside it."""
    if run.op == "delete":
        return ""
    return FORMULA * len(run.text) if run.is_whole or run.script else run.text.replace("\n", " ")


def _cut(runs: Runs, spans: list[tuple[int, int, str]]) -> Iterator[Run]:
    """Splits the runs where links start and end. `spans` are (start, end, address) in the new text."""
    offset, first = 0, 0
    for run in runs:
        end = offset + len(_as_read(run))
        while first < len(spans) and spans[first][1] <= offset:
            first += 1
        if end == offset or run.link or first == len(spans) or spans[first][0] >= end:
            yield run  # a link that the text gives stays its own
        else:
            yield from _pieces(run, offset, [span for span in spans[first:] if span[0] < end])
        offset = end


def _pieces(run: Run, offset: int, spans: list[tuple[int, int, str]]) -> Iterator[Run]:
    whole = LinkedRun(**{each.name: getattr(run, each.name) for each in fields(Run)})
    addresses = {max(start - offset, 0): href for start, _end, href in spans}
    ends = {min(end - offset, len(run.text)) for _start, end, _href in spans}
    for left, right in pairwise(sorted({0, len(run.text), *addresses, *ends})):
        yield replace(whole, text=run.text[left:right], href=addresses.get(left, ""))
