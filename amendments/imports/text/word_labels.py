"""The automatic label of a paragraph, as Word shows it."""

from typing import Any

from django.utils.translation import gettext as _

from amendments.imports.text.numbering import LEVELS, Numbering, format_of, value_of, whole
from amendments.imports.text.symbols import as_drawn, is_symbol_font
from amendments.imports.text.tracking import ADDED, REMOVED, W
from amendments.imports.text.word_findings import Findings
from amendments.imports.text.word_package import WordPackage
from amendments.imports.text.word_signs import in_capitals, words_of
from amendments.redline import Run

_TELLING_BULLETS = "✓✔✗✘☐☑☒"  # these say more than that an item begins


class Labels:
    def __init__(self, package: WordPackage, findings: Findings) -> None:
        self.package, self.findings = package, findings
        self.numbering = Numbering(package.parts["numbering"])

    def list_of(self, paragraph: Any) -> tuple[str, int]:
        """The list that it belongs to, and its level in that."""
        styles = self.package.styles
        list_id = styles.inherited(paragraph, "pPr/numPr/numId")
        if list_id not in self.numbering.lists:
            return "", 0
        if given := styles.inherited(paragraph, "pPr/numPr/ilvl"):
            return list_id, max(0, min(whole(given), LEVELS - 1))
        for style in styles.chain(styles.id_of(paragraph)):
            if depth := self.numbering.level_of_style(list_id, style.get(f"{W}styleId")):
                return list_id, depth
        return list_id, 0

    def level_of(self, paragraph: Any) -> Any:
        return self.numbering.level(*self.list_of(paragraph))

    def count(self, paragraph: Any) -> list[Run]:
        """Its label and what follows that. To be asked once for each paragraph, in their order."""
        if (level := self.level_of(paragraph)) is None or self._is_uncounted(paragraph):
            return []
        look = self.package.styles.look(paragraph.find(f"{W}pPr/{W}rPr"), paragraph, level.find(f"{W}rPr"))
        label = self.numbering.next_label(*self.list_of(paragraph), look.language)
        if format_of(level) == "bullet":
            label = _bullet(value_of(level, "lvlText"), look.font)
        elif is_symbol_font(look.font):
            label = as_drawn(label, look.font)
        if look.hidden or not label.strip():
            return []
        if self.numbering.is_guess:
            self.findings.doubt(_("Word shows this number in another format."))
        label = self.findings.supply(in_capitals(label) if look.capitals else label)
        # "FIRST" and ": The name" belong together, but a number does not run into a word.
        is_close = value_of(level, "suff") == "nothing" and label[-1].isalnum()
        is_close = is_close and not words_of(paragraph)[:1].isalnum()
        return [Run("equal", label if is_close else f"{label}\t", look.bold and not self.package.is_own)]

    def _is_uncounted(self, paragraph: Any) -> bool:
        """An empty paragraph counts, but not what a move leaves behind, or one that only ends a section."""
        mark = paragraph.find(f"{W}pPr/{W}rPr")
        gone = REMOVED if self.package.accept else ADDED
        is_moved = mark is not None and any(each.tag in gone for each in mark)
        is_break = paragraph.find(f"{W}pPr/{W}sectPr") is not None
        return (is_moved or is_break) and not words_of(paragraph)


def _bullet(signs: str, font: str) -> str:
    drawn = as_drawn(signs, font).strip()
    if len(drawn) > 1 and any(letter.isalnum() for letter in drawn):  # "Note:"
        return drawn
    return f"-\t{drawn}" if drawn and drawn in _TELLING_BULLETS else "-" * bool(drawn)
