"""A text as lines that can be relabelled and put in another order, and written out again."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from amendments.redline.items import Item, read_items, split_depth
from amendments.redline.labels import Count
from amendments.redline.tokens import NOTE_MARK
from amendments.rulebook.cross_references.pairing import Pairs
from amendments.rulebook.item_tree import ItemTree

MARK = re.compile(NOTE_MARK)


@dataclass(eq=False)
class Line:
    was: int | None  # its number before; None for a new one
    text: str
    level: int | None = None  # None for a table's row, a footnote or an empty line
    count: Count | None = None
    is_note: bool = False

    @property
    def note(self) -> str:
        """The mark of the footnote that it is."""
        return self.text.strip().partition(":")[0] if self.is_note else ""

    def spell_depth(self) -> None:
        self.text = f"{{>{self.level}}} {split_depth(self.text.strip())[1]}"

    def deepen(self, by: int) -> None:
        if by and self.level is not None:
            self.level += by
            if split_depth(self.text.strip())[0] is not None:
                self.spell_depth()

    def relabel(self, new: Count) -> None:
        _depth, rest = split_depth(self.text.strip())
        old = rest.split(maxsplit=1)[0]
        if self.count != new:
            self.text, self.count = self.text.replace(rest, new.label + rest.removeprefix(old), 1), new


def lines_of(tree: ItemTree) -> list[Line]:
    lines = [Line(number, text) for number, text in enumerate(tree.lines)]
    for item in tree.items:
        if isinstance(item, Item):
            line = lines[item.line]
            line.level, line.count = (None if item.footnote else item.level), item.count
            line.is_note = item.footnote
    return lines


def written(lines: list[Line]) -> tuple[str, Pairs]:
    """The text, with the depth spelled out wherever a line would be read at another."""
    lines = [line for line in lines if not line.is_note] + [line for line in lines if line.is_note]
    for attempt in range(4):
        read = read_items("\n".join(line.text for line in lines))
        items = [(lines[item.line], item) for item in read if isinstance(item, Item)]
        items = [(line, item) for line, item in items if line.level is not None]
        if not (wrong := [line for line, item in items if item.level != line.level]):
            break
        for line in wrong[:1] if attempt < 2 else [line for line, _item in items]:
            line.spell_depth()
    if wrong or any(line.count and not item.label for line, item in items):
        raise ValueError(_("The list cannot be counted on in its style. Edit its labels in the editor."))
    pairs = {line.was: number for number, line in enumerate(lines) if line.was is not None}
    return "\n".join(line.text for line in lines), pairs
