"""Another language beside a text, paragraph by paragraph."""

from collections.abc import Hashable, Sequence

from django.utils import translation
from django.utils.html import format_html
from django.utils.safestring import mark_safe

from amendments.redline import Block, Paragraph, Table
from amendments.redline.alignment import common_stretches
from amendments.redlining.html import blocks_html, runs_html
from amendments.rulebook.sections import section_of
from amendments.timeline.standing import Comparison, Difference


def beside(
    comparison: Comparison, provision: Difference, blocks: Sequence[Block], language: str
) -> list[str]:
    """HTML to stand beside the heading, beside each of these blocks, and after the last."""
    with translation.override(language):
        other = section_of(comparison, provision)
    parts = [f'<p class="title">{runs_html(other.heading)}</p>' if other.heading else ""]
    parts += [blocks_html(group) for group in partners(blocks, other.blocks)]
    return [format_html('<div class="text" lang="{}">{}</div>', language, mark_safe(html)) for html in parts]


def partners(own: Sequence[Block], other: Sequence[Block]) -> list[list[Block]]:
    """The other blocks that belong beside each of `own`, and then those that are left at the end."""
    groups: list[list[Block]] = [[] for _block in range(len(own) + 1)]
    stretches = common_stretches(list(map(_place, own)), list(map(_place, other)))
    own_at = other_at = 0
    for own_start, other_start, size in [*stretches, (len(own), len(other), 0)]:
        # What has no partner by its label goes by its order, and the surplus under the paragraph before.
        for index, block in enumerate(other[other_at:other_start], own_at):
            is_surplus = index >= own_start and 0 < own_start < len(own)
            groups[own_start - 1 if is_surplus else min(index, own_start)].append(block)
        for step in range(size):
            groups[own_start + step].append(other[other_start + step])
        own_at, other_at = own_start + size, other_start + size
    return groups


def _place(block: Block) -> Hashable:
    """By its label in force, since one language may be renumbered and the other not yet."""
    if not isinstance(block, Paragraph):
        return "table", isinstance(block, Table) and block.op == "insert"
    is_new = block.op == "insert"
    label = "".join(run.text for run in block.label if is_new or run.op != "insert")
    return is_new, block.footnote, label
