"""Changes marked by hand, which count as tracked ones, and the words that settling all changes takes out."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lxml import etree

from amendments.circulars.papers.word_equations import M
from amendments.imports.text.tracking import ADDED, PLACE, REMOVED, W
from amendments.imports.text.word_fields import Fields
from amendments.imports.text.word_looks import Styles
from amendments.imports.text.word_signs import SHOWN, TEXTS, pieces_in

BY_HAND = "by-hand"  # an attribute of the marks made here
LINK_STYLES = ("Hyperlink", "Internet Link", "FollowedHyperlink")


@dataclass
class Piece:
    """Some characters of the file, as they stood before its changes were settled."""

    element: Any
    words: str
    place: int
    paragraph: Any


def track_hand_marks(root: Any, styles: Styles, fields: Fields, spared: str = "") -> None:
    """Struck text becomes a deletion, and underlined text an insertion. Not in the `spared` style."""
    rows = set()
    for paragraph in list(root.iter(f"{W}p")):
        if spared and styles.name_of(paragraph) == spared:
            continue
        marked = list(_marked_runs(paragraph, styles, fields))
        for tag in (f"{W}ins", f"{W}del"):
            runs = [run for run, mark in marked if mark == tag]
            # Underlined spaces alone are a blank to fill in.
            if runs and (tag == f"{W}del" or any(map(_shows, runs))):
                for run in runs:
                    run.addprevious(mark := etree.Element(tag, {BY_HAND: "1"}))
                    mark.append(run)
                rows.update(paragraph.iterancestors(f"{W}tr"))
                if tag == f"{W}ins" and _is_wholly(paragraph, ADDED):
                    _mark(paragraph, "pPr/rPr/ins")  # it had no automatic number in the text before
    for row in rows:
        for name, tags in (("ins", ADDED), ("del", REMOVED)):
            if _is_wholly(row, tags):
                _mark(row, f"trPr/{name}")


def has_marks(root: Any, tags: tuple[str, ...], *, by_hand: bool) -> bool:
    return any((BY_HAND in mark.attrib) == by_hand for mark in root.iter(*tags))


def pieces_of(root: Any) -> list[Piece]:
    found = []
    for paragraph in root.iter(f"{W}p"):
        if next(paragraph.iterancestors(f"{W}p"), None) is None:
            place = place_of(paragraph)
            found += [Piece(element, words, place, paragraph) for element, words in pieces_in(paragraph)]
    return found


def taken_out(pieces: list[Piece], root: Any) -> Iterator[tuple[int, str]]:
    """Each stretch that is no longer in the part: its place and its words."""
    staying = set(root.iter())
    for math in root.iter(f"{M}oMath"):
        if not any(pieces_in(math)):
            staying.remove(math)
    stretches: list[list[Piece]] = [[]]
    for piece in pieces:
        last = stretches[-1]
        if last and (piece.element in staying or piece.paragraph is not last[-1].paragraph):
            stretches.append([])
        if piece.element not in staying:
            stretches[-1].append(piece)
    for stretch in stretches:
        if words := " ".join("".join(piece.words for piece in stretch).split()):
            yield stretch[0].place, words


def place_of(element: Any) -> int:
    """The count of the paragraph or row of the text that it stands in, or that cites its footnote."""
    for holder in (element, *element.iterancestors()):
        if PLACE in holder.attrib:
            return int(holder.get(PLACE))
    return 0


def _marked_runs(paragraph: Any, styles: Styles, fields: Fields) -> Iterator[tuple[Any, str]]:
    for run in paragraph.iter(f"{W}r", f"{M}r"):
        if next(run.iterancestors(f"{W}p")) is not paragraph:  # in a text box
            continue
        look = styles.look(run.find(f"{W}rPr"), paragraph)
        if not (look.struck or look.underline) or look.hidden or run.find(f"{W}fldChar") is not None:
            continue
        if not any(child.tag in (*SHOWN, f"{W}tab", f"{W}br") for child in run):
            continue
        if look.struck:
            yield run, f"{W}del"
        # A link is underlined anyway, but not twice.
        if look.underline == "double" or (look.underline and not _is_link(run, styles, fields)):
            yield run, f"{W}ins"


def _is_link(run: Any, styles: Styles, fields: Fields) -> bool:
    return (
        styles.name_of(run) in LINK_STYLES
        or next(run.iterancestors(f"{W}hyperlink"), None) is not None
        or any(each.kind == "HYPERLINK" for each in fields.around(run))
    )


def _shown_in(element: Any) -> list[Any]:
    texts = (*TEXTS, f"{M}t")
    return [each for each in element.iter(*SHOWN) if (each.text or "").strip() or each.tag not in texts]


def _shows(run: Any) -> bool:
    return bool(_shown_in(run))


def _is_wholly(element: Any, tags: tuple[str, ...]) -> bool:
    shown = _shown_in(element)
    return bool(shown) and all(next(each.iterancestors(*tags), None) is not None for each in shown)


def _mark(element: Any, path: str) -> None:
    for name in path.split("/"):
        if (inner := element.find(W + name)) is None:
            element.insert(0, inner := etree.Element(W + name, {BY_HAND: "1"}))
        element = inner
