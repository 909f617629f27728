"""Rearranging the paragraphs and items of one text. What stands under an item travels with it.

An item is given by its address, such as "2" or "2(a)(ii)". As a place, "2:" is the first under (2), and
None the first of all. Each function gives the new text, and for every label of the outermost list that
changed the new one (None if it is gone).
"""

from amendments.rulebook.cross_references.grammar.words import vocabulary
from amendments.rulebook.cross_references.pairing import pair_lines, relabelled
from amendments.rulebook.item_tree import tree_of
from amendments.rulebook.relisting import Relisting

Rearranged = tuple[str, dict[str, str | None]]


def labels(body: str) -> list[str]:
    """Those of the outermost items, without brackets or full stop."""
    return [node.name for node in tree_of(body).children(None)]


def moved(old: str, new: str) -> dict[str, str | None]:
    """Old label to new label for each renumbered paragraph, recognised by its wording.

    A label maps to None where its paragraph is gone and another paragraph now has that label.
    """
    found = _outermost(old, relabelled(old, new, pair_lines(old, new, vocabulary())))
    return {was: now for was, now in found.items() if now or was in labels(new)}


def insert_paragraph(body: str, after: str | None, words: str, shift: bool) -> Rearranged:
    """A text without numbers counts as its own paragraph (1)."""
    return _rearranged(body, Relisting(body).insert(after, words, shift=shift))


def delete_paragraph(body: str, label: str, shift: bool) -> Rearranged:
    return _rearranged(body, Relisting(body).delete(label, shift=shift))


def move_paragraph(body: str, label: str, after: str | None) -> Rearranged:
    """Within one list the labels keep their places, and the texts move between them."""
    return _rearranged(body, Relisting(body).move(label, after))


def renumber_paragraphs(body: str) -> Rearranged:
    return _rearranged(body, Relisting(body).renumber())


def _rearranged(body: str, work: Relisting) -> Rearranged:
    text, pairs = work.result()
    return text, _outermost(body, relabelled(body, text, pairs))


def _outermost(body: str, changes: dict[str, str | None]) -> dict[str, str | None]:
    return {label: changes[label] for label in labels(body) if label in changes}
