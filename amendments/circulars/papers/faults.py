"""What a PDF fails to print, said in words and with its place."""

import re
import unicodedata
from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from amendments.circulars.papers.elements import with_class, words_in
from amendments.circulars.papers.inspecting import Inspection
from amendments.redline.formulas import fault_of
from amendments.rulebook.signs import formula_message

_MOST_NAMED = 8  # places, and characters in one place
_NOTICE_STYLE = "margin-bottom: 5mm; padding: 2mm 3mm; border: 1pt solid #a31515; color: #a31515"


@dataclass(frozen=True)
class Fault:
    """Characters without a font, or a formula that cannot be drawn, or else text that is cut off."""

    place: str
    characters: str = ""
    excerpt: str = ""
    formula: str = ""


def cut_off_text(root: Element, found: Inspection) -> list[Fault]:
    if not found.loses_text:
        return []
    places = _places(root)
    faults: dict[str, Fault] = {}
    for element in [*found.overflowing, *found.dropped, *found.cramped]:
        place = places.get(element, "")
        faults.setdefault(place, Fault(place, excerpt=Truncator(_text(element)).chars(40)))
    if found.crowded_margin:
        faults[_margin()] = Fault(_margin())
    return list(faults.values())


def undrawn_formulas(root: Element) -> list[Fault]:
    """Like a character without a font, one that is struck through is no fault."""
    undrawn = with_class(root, "code", "undrawn")
    if not undrawn:
        return []
    places, struck = _places(root), _struck(root)
    faults = [Fault(places.get(each, ""), formula=each.text or "") for each in undrawn if each not in struck]
    return list(dict.fromkeys(faults))


def missing_characters(root: Element, without_font: set[str]) -> list[Fault]:
    places, struck = _places(root), _struck(root)
    characters: dict[str, set[str]] = {}
    unplaced = set(without_font)
    for element, place in places.items():
        own = without_font.intersection((element.text or "") + "".join(each.tail or "" for each in element))
        unplaced -= own
        # Struck, its code says enough. Else no amendment could ever take such a character out.
        if own and element not in struck:
            characters.setdefault(place, set()).update(own)
    if unplaced:
        characters[_margin()] = unplaced
    return [Fault(place, "".join(sorted(own))) for place, own in characters.items()]


def described(faults: list[Fault], *, printed: bool = False) -> list[str]:
    """A sentence for each. In print a character goes by its code alone."""
    sentences = []
    for fault in faults[:_MOST_NAMED]:
        if fault.characters:
            names = [_code(each) if printed else _named(each) for each in fault.characters[:_MOST_NAMED]]
            if len(fault.characters) > _MOST_NAMED:
                names.append("…")
            sentence = _(
                "%(place)s: no installed font has %(characters)s. "
                "Use other characters, or have a font installed that has them."
            ) % {"place": fault.place, "characters": ", ".join(names)}
        elif error := fault.formula and fault_of(fault.formula):
            sentence = f"{fault.place}: {formula_message(fault.formula, error)}"
        else:
            place = f"{fault.place}, “{fault.excerpt}”" if fault.excerpt else fault.place
            sentence = _("%(place)s: text is cut off. Shorten it or divide it.") % {"place": place}
        sentences.append(sentence)
    if len(faults) > _MOST_NAMED:
        sentences.append(_("Further places: %(count)s.") % {"count": len(faults) - _MOST_NAMED})
    return sentences


def add_notice(root: Element, faults: list[Fault]) -> None:
    """Tells the reader at the top of the first page."""
    notice = Element("div", style=_NOTICE_STYLE)
    SubElement(SubElement(notice, "p"), "strong").text = _("This file does not print everything as written.")
    for sentence in described(faults, printed=True):
        SubElement(notice, "p").text = sentence
    first = next(root.iter("section"), None)
    (next(root.iter("body")) if first is None else first).insert(0, notice)


def spell_out(root: Element, characters: set[str]) -> None:
    """Prints [U+4E2D] for a character without a font. A box would say nothing, and is not valid PDF/A."""
    codes = {ord(each): f"[{_code(each)}]" for each in characters}
    for element in next(root.iter("body")).iter():
        element.text = element.text and element.text.translate(codes)
        element.tail = element.tail and element.tail.translate(codes)


def _places(root: Element) -> dict[Element, str]:
    """Each element's place: the cover, or a document and its provision; in a table also its row."""
    places: dict[Element, str] = {}
    for section in list(root.iter("section")) or list(root.iter("body")):
        is_cover = section.get("class") == "cover"
        title = _("Cover") if is_cover else section.get("data-title") or _text(section.find("h1"))
        place = title
        for block in section:
            classes = block.get("class", "").split()
            if "data-label" in block.attrib:
                place = f"{title}, {block.get('data-label', '').strip()}"
            elif "enactment" in classes:
                place = _("Signatories")
            places.update(dict.fromkeys(block.iter(), place))
            if "letterhead" in classes:
                places.update(dict.fromkeys(block.iter(), _("Letterhead")))
            for row in block.iter("tr"):
                words = {
                    "place": place,
                    "row": Truncator(words_in(row[0]).strip() if len(row) else "").chars(30),
                }
                places.update(dict.fromkeys(row.iter(), _("%(place)s, table row “%(row)s”") % words))
    return places


def _margin() -> str:
    return _("Header or footer of the page")


def _struck(root: Element) -> set[Element]:
    return {element for deletion in root.iter("del") for element in deletion.iter()}


def _text(element: Element | None) -> str:
    if element is None:
        return ""
    return re.sub(r"\s+", " ", "".join(element.itertext())).strip()


def _code(character: str) -> str:
    return f"U+{ord(character):04X}"


def _named(character: str) -> str:
    is_visible = not unicodedata.category(character).startswith("C")
    return f"{character} ({_code(character)})" if is_visible else _code(character)
