"""Moves each footnote to its first mark, from where WeasyPrint floats it to the foot of the page.

Labels are the author's own and start anew in each provision, so a footnote also names its provision.
"""

from collections.abc import Iterator
from copy import deepcopy
from xml.etree.ElementTree import Element

from django.utils.translation import gettext as _

from amendments.circulars.papers.elements import (
    SVG,
    add_class,
    classes,
    ems,
    parents_in,
    with_class,
    words_in,
)

_LONGEST = 2_000  # characters. WeasyPrint cannot break a footnote across pages
_LINE = 130  # characters
_HOLDERS = ("p", "td", "th", "h2", "h3", "h4")


def float_footnotes(root: Element) -> None:
    for parent in [*root.iter("section"), *with_class(root, "div", "summary")]:
        before = parent
        for text in list(parent):
            if "text" in classes(text) and (notes := with_class(text, "p", "footnote")):
                # The notes of an annex table follow it.
                _float(notes, text, before if "notes" in classes(text) else text)
                if not len(text):
                    parent.remove(text)
            before = text


def _float(notes: list[Element], text: Element, cited_in: Element) -> None:
    """A footnote without a mark stays where it was written."""
    parents = parents_in(cited_in) | parents_in(text)
    waiting = list(notes)
    for block in list(cited_in):
        if block in notes:
            continue
        for mark in list(_marks(block)):
            feet = []
            for note in _cited(mark, waiting, parents):
                if _length(note) > _LONGEST:
                    feet.append(_foot(_pointer(note), text))
                else:
                    feet.append(_foot(note, text))
                    text.remove(note)
            if feet:
                _put_at(mark, feet, parents)
    _join_gaps(text)


def _marks(element: Element) -> Iterator[Element]:
    for child in element:
        if child.tag == "sup" and "raised" not in classes(child):
            yield child
        elif "label" not in classes(child):
            yield from _marks(child)


def _cited(mark: Element, waiting: list[Element], parents: dict[Element, Element]) -> list[Element]:
    """Takes from `waiting` the footnotes that the mark means, and those that they cite in turn."""
    label, side = words_in(mark), parents[mark].tag
    found = []
    for note in waiting:
        for own in note[0].iter("sup"):
            # An old mark does not mean the new footnote that took over its label.
            if words_in(own) == label and {side, parents[own].tag} != {"ins", "del"} and note not in found:
                found.append(note)
    for note in found:
        waiting.remove(note)
    for note in list(found):
        for inner in _marks(note):
            found += _cited(inner, waiting, parents)
    return found


def _length(note: Element) -> float:
    lines = len(list(note.iter("br")))
    for formula in note.iter(SVG):
        lines += round(ems(formula, "height"))
    return len(words_in(note)) + lines * _LINE


def _pointer(note: Element) -> Element:
    pointer = Element("p", note.attrib)
    pointer.append(deepcopy(note[0]))
    pointer[0].tail = " " + _("This long footnote follows the text that it belongs to.")
    return pointer


def _foot(note: Element, text: Element) -> Element:
    foot = deepcopy(note)
    foot.tag, foot.tail = "span", None
    add_class(foot, "foot")
    if name := text.get("data-source"):
        label, source = foot[0], Element("span", {"class": "source"})
        source.text, source.tail, label.tail = f"[{name}]", label.tail, " "
        foot.insert(1, source)
    return foot


def _put_at(mark: Element, feet: list[Element], parents: dict[Element, Element]) -> None:
    while parents[mark].tag not in _HOLDERS:  # outside a link or a deletion, whose look it would take
        mark = parents[mark]
    holder = parents[mark]
    if holder.tag in ("td", "th") and (head := parents[parents[holder]]).tag == "thead":
        # WeasyPrint lays out a header on trial, and would leave its footnotes on a page without the table.
        first = parents[head].find("tbody/tr/td")
        if first is not None:
            if (opening := first.find("span[@class='opening']")) is None:
                opening = Element("span", {"class": "opening"})
                opening.tail, first.text = first.text, None
                first.insert(0, opening)
            opening.extend(feet)
            return
    position = list(holder).index(mark) + 1
    while position < len(holder) and not holder[position - 1].tail and _is_note(holder[position]):
        position += 1  # an old mark and its new one stay side by side
    feet[-1].tail, holder[position - 1].tail = holder[position - 1].tail, None
    holder[position:position] = feet


def _is_note(element: Element) -> bool:
    return "foot" in classes(element) or element.find("sup") is not None


def _join_gaps(text: Element) -> None:
    """Two gaps meet where a footnote stood between them."""
    for before, block in zip(list(text), list(text)[1:], strict=False):
        if "gap" in classes(before) and "gap" in classes(block):
            text.remove(block)
