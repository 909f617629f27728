"""How Word shows a run or paragraph, from the document's defaults, its styles and its own settings."""

import re
from dataclasses import dataclass
from typing import Any

from amendments.imports.text.numbering import is_on, measure, value_of
from amendments.imports.text.tracking import W
from amendments.redline.blocks import Script

_Settings = dict[str, str]
_SCRIPTS: dict[str, Script] = {"superscript": "super", "subscript": "sub"}
_USUAL_SIZE = 20  # half points, where a file names none
_NO_SHADE = ("", "auto", "none", "FFFFFF", "ffffff", "white")
# The parts of a table that its style may set apart, weakest first, with their bits in `tblLook`.
_EDGES = {"firstColumn": 0x80, "lastColumn": 0x100, "firstRow": 0x20, "lastRow": 0x40}


@dataclass(frozen=True)
class Look:
    bold: bool
    italic: bool
    struck: bool
    underline: str  # its kind, unless the whole paragraph's style gives it
    hidden: bool
    capitals: bool
    script: Script
    raised: float  # points above the line
    font: str
    high_font: str  # for characters beyond ASCII
    language: str
    size: float  # points
    is_white: bool  # on no shade that the file names


class Styles:
    def __init__(self, root: Any) -> None:
        self.by_id: dict[str, Any] = {}
        self.names: dict[str, str] = {}
        self.with_paragraph_weight = True
        self._usual = ""  # the style of a paragraph that names none
        self._defaults: _Settings = {}
        self._chains: dict[str, list[Any]] = {}
        self._looks: dict[object, Look] = {}
        self._surroundings: dict[Any, tuple[str, str, tuple[str, ...], bool]] = {}
        if root is None:
            return
        self._defaults = _settings(root.find(f"{W}docDefaults/{W}rPrDefault/{W}rPr"))
        for style in root.iter(f"{W}style"):
            key = style.get(f"{W}styleId", "")
            self.by_id[key], self.names[key] = style, value_of(style, "name")
            if style.get(f"{W}type") == "paragraph" and is_on(style.get(f"{W}default", "0")):
                self._usual = key

    def id_of(self, element: Any) -> str:
        """Of a paragraph's or a run's style."""
        if element.tag != f"{W}p":
            return value_of(element, "rPr/rStyle")
        key = value_of(element, "pPr/pStyle")
        return key if key in self.by_id else self._usual

    def name_of(self, element: Any) -> str:
        return self.names.get(self.id_of(element), "")

    def chain(self, key: str) -> list[Any]:
        """A style and those that it is based on, which may form a circle."""
        if key not in self._chains:
            found: list[Any] = []
            style = self.by_id.get(key)
            while style is not None and style not in found and len(found) < 50:
                found.append(style)
                style = self.by_id.get(value_of(style, "basedOn"))
            self._chains[key] = found
        return self._chains[key]

    def inherited(self, paragraph: Any, path: str) -> str:
        """A setting of the paragraph, or else of its styles."""
        for holder in (paragraph, *self.chain(self.id_of(paragraph))):
            if value := value_of(holder, path):
                return value
        return ""

    def look(self, properties: Any, paragraph: Any, of_label: Any = None) -> Look:
        """Of the run, or the paragraph's end mark, that has these `rPr`. A list adds some for its label."""
        if paragraph not in self._surroundings:
            self._surroundings[paragraph] = self._around(paragraph)
        own = _settings(properties) | _settings(of_label)
        key = (*self._surroundings[paragraph], *own.items())
        if key not in self._looks:
            self._looks[key] = self._look(own, *self._surroundings[paragraph])
        return self._looks[key]

    def _around(self, paragraph: Any) -> tuple[str, str, tuple[str, ...], bool]:
        """Its style, its table's style, the edges of the table that it lies on, and whether it is shaded."""
        key = self.id_of(paragraph)
        shades = [each.find(f"{W}pPr/{W}shd") for each in (paragraph, *self.chain(key))]
        table_style, edges = "", []
        cell, row, table = (next(paragraph.iterancestors(W + name), None) for name in ("tc", "tr", "tbl"))
        if cell is not None and row is not None and table is not None:
            table_style, edges = value_of(table, "tblPr/tblStyle"), _edges(cell, row, table)
            shades += [cell.find(f"{W}tcPr/{W}shd"), table.find(f"{W}tblPr/{W}shd")]
            for style in self.chain(table_style):
                shades += style.iter(f"{W}shd")
        return key, table_style, tuple(edges), any(_shade(each) not in _NO_SHADE for each in shades)

    def _of_style(self, key: str, edges: tuple[str, ...] = ()) -> _Settings:
        found: _Settings = {}
        for style in reversed(self.chain(key)):
            found |= _settings(style.find(f"{W}rPr"))
        for edge in edges:
            for style in reversed(self.chain(key)):
                found |= _settings(style.find(f"{W}tblStylePr[@{W}type='{edge}']/{W}rPr"))
        return found

    def _look(self, own: _Settings, key: str, table: str, edges: tuple[str, ...], shaded: bool) -> Look:
        of_paragraph, of_run = self._of_style(key), self._of_style(own.get("rStyle", ""))
        if not self.with_paragraph_weight:
            of_paragraph.pop("b", "")
        styles = (self._of_style(table, edges), of_paragraph, of_run)
        found = self._defaults | styles[0] | of_paragraph | of_run | own

        def toggled(name: str) -> bool:
            """Italics within a paragraph whose style is italic stand upright, and so on."""
            given = [is_on(style[name]) for style in styles if name in style]
            if name in own or not given:
                return is_on(found.get(name, "0"))
            return sum(given) % 2 == 1

        by_hand = of_run | own
        underline = by_hand.get("u", "none")
        shaded = shaded or any(found.get(name, "") not in _NO_SHADE for name in ("shd", "highlight"))
        return Look(
            bold=toggled("b"),
            italic=toggled("i"),
            struck=toggled("strike") or is_on(found.get("dstrike", "0")),
            underline="" if underline in ("none", of_paragraph.get("u")) else underline,
            hidden=toggled("vanish") or is_on(found.get("specVanish", "0")),
            capitals=toggled("caps"),
            script=_SCRIPTS.get(found.get("vertAlign", ""), ""),
            raised=measure(found.get("position", ""), per_point=2) / 2,
            font=found.get("ascii", ""),
            high_font=found.get("hAnsi") or found.get("ascii", ""),
            language=found.get("lang", ""),
            size=(measure(found.get("sz", ""), per_point=2) or _USUAL_SIZE) / 2,
            is_white=not shaded and bool(re.fullmatch(r"(?i)(f[8-9a-f]){3}", found.get("color", ""))),
        )


def _settings(properties: Any) -> _Settings:
    found: _Settings = {}
    if properties is None:
        return found
    for setting in properties:
        name = setting.tag.removeprefix(W)
        if name == "rFonts":
            for characters in ("hAnsi", "ascii"):
                if font := setting.get(f"{W}{characters}Theme") or setting.get(W + characters):
                    found[characters] = font
                    found.setdefault("hAnsi", font)
        elif name == "lang":
            if language := setting.get(f"{W}val"):
                found[name] = language
        elif name == "shd":
            found[name] = _shade(setting)
        elif name != "u" or setting.get(f"{W}val") or not setting.attrib:  # a colour alone underlines nothing
            found[name] = setting.get(f"{W}val", "on")
    return found


def _shade(element: Any) -> str:
    if element is None:
        return ""
    return "solid" if element.get(f"{W}val") == "solid" else str(element.get(f"{W}fill", ""))


def _edges(cell: Any, row: Any, table: Any) -> list[str]:
    shown = table.find(f"{W}tblPr/{W}tblLook")
    settings = {} if shown is None else shown.attrib
    code = settings.get(f"{W}val", "")
    bits = int(code, 16) if re.fullmatch(r"[0-9A-Fa-f]{1,4}", code) else 0
    found = []
    for edge, bit in _EDGES.items():
        if is_on(settings.get(W + edge, str(bits & bit))):
            element = row if edge.endswith("Row") else cell
            if _is_outermost(element, first=edge.startswith("first")):
                found.append(edge.removesuffix("umn"))
    return found


def _is_outermost(element: Any, *, first: bool) -> bool:
    """Whether a row or cell has no neighbour on that side, also beyond a content control around it."""
    tags = (element.tag, f"{W}sdt", f"{W}customXml")
    while element.tag in (*tags, f"{W}sdtContent"):
        if next(element.itersiblings(*tags, preceding=first), None) is not None:
            return False
        element = element.getparent()
    return True
