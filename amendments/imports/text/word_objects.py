"""Lists what rule text cannot hold: drawings, objects, headers, footers, comments and whatever is unknown."""

import re
from typing import Any

from django.utils.translation import gettext as _
from lxml import etree

from amendments.imports.text.tracking import W
from amendments.imports.text.word_findings import Findings
from amendments.imports.text.word_marks import place_of
from amendments.imports.text.word_package import WordPackage, within
from amendments.imports.text.word_signs import DRAWINGS, words_of

_NOTHING = """
    pPr rPr sectPr tblPr tblPrEx tblGrid trPr tcPr sdtPr sdtEndPr smartTagPr customXmlPr rubyPr fldData
    bookmarkStart bookmarkEnd proofErr permStart permEnd lastRenderedPageBreak background
    commentRangeStart commentRangeEnd commentReference annotationRef footnoteRef endnoteRef
    separator continuationSeparator instrText delInstrText oMathParaPr
"""
_HOLDERS = "body sdt sdtContent customXml smartTag ins del moveTo moveFrom dir bdo ruby rubyBase"
_SHOW_NOTHING, _HOLD_OTHERS = set(_NOTHING.split()), set(_HOLDERS.split())


class Objects:
    def __init__(self, package: WordPackage, findings: Findings) -> None:
        self.package, self.findings = package, findings
        document = package.parts["document"]
        boxed = sum(len(words_of(box)) for box in within(document, f"{W}txbxContent"))
        # As in a file that was converted from PDF.
        self._keeps_boxes = boxed > 0 and 2 * boxed > len(words_of(document))
        self.boxes: list[Any] = []  # text boxes to be read after the paragraph or table at hand
        self._diagrams: dict[str, int] = {}  # the places of these parts

    def may_hold_text(self, element: Any, *, with_words: bool = True) -> bool:
        """For an element that the reader has no use for. One that may show something is listed."""
        name = etree.QName(element).localname
        if name in _SHOW_NOTHING or name.endswith(("RangeStart", "RangeEnd")):
            return False
        if name in _HOLD_OTHERS:
            return True
        if element.tag in DRAWINGS:
            self._drawing(element)
        elif name in ("altChunk", "subDoc"):
            self._name(self.package.target_of(element), _("An inserted file"))
        elif name == "rt":
            self.findings.leave(words_of(element), _("Small text above a word"))
        else:
            holds_text = next(element.iter(f"{W}r", f"{W}p"), None) is not None
            self._name(f"{element.prefix}:{name}" if element.prefix else name, _("An unknown element"))
            if with_words and not holds_text:
                self.findings.leave(words_of(element), _("An unknown element"))
            return holds_text
        return False

    def list_other_parts(self) -> None:
        package, findings = self.package, self.findings
        if package.parts["comments"] is not None:
            for comment in package.parts["comments"]:
                findings.place = package.comment_places.get(comment.get(f"{W}id"), 0)
                findings.leave(words_of(comment), _("A comment"))
        for name in self._parts("diagramData", "diagrams/data"):
            findings.place = self._diagrams.get(name, 0)
            findings.leave(words_of(package.read(name)), _("A diagram"))
        findings.place = 0
        for kind, why in (("header", _("Page header")), ("footer", _("Page footer"))):
            for name in self._parts(kind, kind):
                self._margin(package.read(name), why)

    def list_notes_except(self, read: set[Any]) -> None:
        for note in self.package.notes.values():
            if note not in read:
                self.findings.place = place_of(note)
                self.findings.leave(words_of(note), _("A footnote whose mark is not in the text"))

    def _parts(self, kind: str, usual: str) -> list[str]:
        """Also those that nothing refers to."""
        names = {name for name in self.package.names if re.fullmatch(rf"word/{usual}\d*\.xml", name)}
        return sorted(names.union(self.package.related(kind)).intersection(self.package.names))

    def _margin(self, root: Any, why: str) -> None:
        for drawing in within(root, *DRAWINGS):
            if drawing.find(".//{*}textpath[@string]") is not None:
                self.findings.leave(words_of(drawing), _("A watermark"))
                drawing.clear()
            elif not words_of(drawing):
                self.findings.name(_description(drawing), _("A picture in a header or footer"))
        for block in within(root, f"{W}p", f"{W}tbl"):
            self.findings.leave(words_of(block), why)

    def _drawing(self, element: Any) -> None:
        description = _description(element)
        if (embedded := element.find(".//{*}OLEObject")) is None:
            embedded = element.find(f".//{W}objectEmbed")
        if embedded is not None:
            program = embedded.get("ProgID") or embedded.get(f"{W}progId", "")
            is_equation = program.startswith(("Equation", "MathType", "opendocument.Math"))
            why = _("An equation of an older editor") if is_equation else _("An embedded object")
            self._name(f"{program} {description}", why)
        elif element.find(".//{*}chart") is not None:
            self._name(description, _("A chart"))
        elif (diagram := element.find(".//{*}relIds")) is not None:
            self._diagrams[self.package.target_of(diagram, "dm")] = self.findings.place
            self._name(description, _("A diagram"))
        elif next(element.iter("{*}blip", "{*}imagedata"), None) is not None:
            self._name(description, _("A picture"))
        elif not words_of(element):
            self.findings.name(description, _("A line or shape"))
        boxes = list(within(element, f"{W}txbxContent")) if self._keeps_boxes else []
        self.boxes += boxes
        if words := words_of(element, without=boxes):
            self.findings.leave(words, _("A text box"))
            self._doubt(_("A text box"))

    def _name(self, what: str, why: str) -> None:
        self.findings.name(what, why)
        self._doubt(why)

    def _doubt(self, why: str) -> None:
        self.findings.doubt(_("Left out here: %(what)s.") % {"what": why})


def _description(drawing: Any) -> str:
    """What its author called it."""
    for element in drawing.iter("{*}docPr", "{*}shape", "{*}imagedata"):
        for attribute in ("descr", "title", "alt", "name"):
            if said := element.get(attribute):
                return str(said)
    return ""
