"""A cover's summary and body: rule text that may also have headings, `{>#} Background` and `{>##} Fees`.

Text stored by 0.1.0 has its `{>` spelled as literal text, so none of its lines becomes a heading.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from amendments.redline import Block, Paragraph, Run, read_blocks
from amendments.redline.blocks import Runs, with_runs
from amendments.redline.inline import ADDRESS, MASK, masked
from amendments.redline.items import Item, read_items, split_depth
from amendments.redline.visible import plain_text

LOWEST_RANK = 2
_SIGN = re.compile(r"\{>(#{1,2})\} *")
_HEADING = re.compile(r"^[ \t]*(?:\{>[0-9]\} *)?(?=\{>#{1,2}\})", re.MULTILINE)
_MARKDOWN_HEADING = re.compile(r"\s*(#{1,6}) +(?=\S)")
_MARKDOWN_LINK = re.compile(r"(?<!\{)\[([^\[\]{}|]+)\]\(((?i:https?://|mailto:)[^\s{}|()]+)\)")
_BARE_ADDRESS = re.compile(r"(?<!\w)(https?://[^\s{}|<>“”„\"]*[\w/])")


@dataclass(frozen=True)
class Heading(Paragraph):
    rank: int = 1


def sign_of(rank: int) -> str:
    return "{>" + "#" * rank + "} "


def as_rule_text(text: str) -> str:
    """A heading stands at the margin, and so ends the lists before it."""
    return _HEADING.sub("{>0} ", text)


def as_stored(text: str) -> str:
    return _HEADING.sub("", text)


def ranks_in(text: str) -> list[int]:
    """For each block of `as_rule_text(text)`, its rank as a heading, or 0."""
    ranks = []
    for item in read_items(as_rule_text(text)):
        sign = _SIGN.match(item.text) if isinstance(item, Item) and not item.label else None
        ranks.append(len(sign[1]) if sign else 0)
    return ranks


def without_sign(words: str) -> str:
    return _SIGN.sub("", words, count=1)


def cover_blocks(text: str) -> list[Block]:
    """An address that is typed as words is a link too."""
    blocks: list[Block] = []
    for block, rank in zip(read_blocks(as_rule_text(text)), ranks_in(text), strict=True):
        if rank and isinstance(block, Paragraph):
            first, *rest = block.runs
            runs = [run for run in (replace(first, text=without_sign(first.text)), *rest) if run.text]
            if runs:
                blocks.append(Heading("equal", 0, (), tuple(runs), rank=rank))
        else:
            blocks.append(with_runs(block, _linked))
    return blocks


def _linked(runs: Runs) -> Runs:
    found: list[Run] = []
    for run in runs:
        if run.link or run.is_whole or "://" not in run.text:
            found.append(run)
            continue
        for index, words in enumerate(_BARE_ADDRESS.split(run.text)):
            is_address = index % 2 and re.fullmatch(ADDRESS, words)
            if words:
                found.append(replace(run, text=words, link=words if is_address else ""))
    return tuple(found)


def from_markdown(typed: str, stored: str) -> str:
    """For a plain text box: `# Background` and `[words](address)`. Lines of `stored` keep their meaning."""
    lines, known = [], set(stored.splitlines())
    for line in typed.split("\n"):
        if line not in known:
            if found := _MARKDOWN_HEADING.match(line):
                line = sign_of(min(len(found[1]), LOWEST_RANK)) + line[found.end() :]
            line = _MARKDOWN_LINK.sub(_link_sign, line)
        lines.append(line)
    return "\n".join(lines)


def _link_sign(found: re.Match[str]) -> str:
    is_sealed_off = masked(found.string)[found.start()] == MASK  # in a formula or in literal text
    return found[0] if is_sealed_off else f"{{{found[0]}}}"


def _plain_lines(text: str) -> Iterator[tuple[int, str]]:
    for line in as_stored(text).split("\n"):
        if sign := _SIGN.match(line):
            yield len(sign[1]), plain_text(line[sign.end() :])
        else:
            depth = split_depth(line.strip())[0] or 0
            yield 0, "  " * max(depth - 1, 0) + plain_text(line)


def as_words(text: str) -> str:
    """Without any signs, for a list, a feed or a search."""
    return plain_text("\n".join(_without_heading_signs(text)))


def _without_heading_signs(text: str) -> Iterator[str]:
    for line in as_stored(text).split("\n"):
        yield without_sign(line) if _SIGN.match(line) else line


def as_mail(text: str) -> str:
    """Plain text in which a heading is underlined, and a link is followed by its address."""
    lines = []
    for rank, words in _plain_lines(text):
        if rank:
            lines += ["", words, ("=" if rank == 1 else "-") * min(len(words), 72)]
        else:
            lines.append(words)
    return "\n".join(lines).strip("\n")


def with_named_headings(text: str, names: tuple[str, str]) -> str:
    """For comparing two texts: each sign is a word, so that a change of rank is marked."""
    lines = []
    for line in as_stored(text).split("\n"):
        sign = _SIGN.match(line)
        lines.append(f"{{>0}} [{names[len(sign[1]) - 1]}] {line[sign.end() :]}" if sign else line)
    return "\n".join(lines)
