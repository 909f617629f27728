"""The parts of a Word file, with its tracked changes settled, and what its styles say."""

import io
import zipfile
from typing import Any

from lxml import etree

from amendments.circulars.papers.word_styles import NOTE_MARK, STYLE_KEPT
from amendments.imports import files
from amendments.imports.text.numbering import value_of
from amendments.imports.text.tracking import W, settle

_PARTS = {
    "document": "word/document.xml",
    "styles": "word/styles.xml",
    "numbering": "word/numbering.xml",
    "footnotes": "word/footnotes.xml",
    "core": "docProps/core.xml",
    "app": "docProps/app.xml",
    "document links": "word/_rels/document.xml.rels",
    "footnotes links": "word/_rels/footnotes.xml.rels",
}


class WordPackage:
    def __init__(self, data: bytes, *, accept: bool = True) -> None:
        parser = etree.XMLParser(
            resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
        )
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            present = set(package.namelist())
            self.parts: dict[str, Any] = dict.fromkeys(_PARTS)
            for name, path in _PARTS.items():
                if path in present:
                    self.parts[name] = etree.fromstring(package.read(path), parser)
        if self.parts["document"] is None:
            raise files.damaged()
        self.is_from_libreoffice = "LibreOffice" in self.said_in("app", "Application")
        if self.is_from_libreoffice:
            _put_styles_back(self.parts["document"])
            _mark_struck_rows(self.parts["document"])
        self.tracked = sum(
            settle(self.parts[name], accept=accept)
            for name in ("document", "footnotes")
            if self.parts[name] is not None
        )
        self.styles = {each.get(f"{W}styleId"): each for each in self._all("styles", f"{W}style")}
        # Whether the portal wrote the file.
        self.is_own = any(value_of(style, "name") == NOTE_MARK for style in self.styles.values())
        self.footnotes = {each.get(f"{W}id"): each for each in self._all("footnotes", f"{W}footnote")}
        self._targets = {}
        for part in ("document", "footnotes"):
            for each in self._all(f"{part} links", "{*}Relationship"):
                self._targets[W + part, each.get("Id")] = each.get("Target", "")

    def said_in(self, part: str, name: str) -> str:
        """One of the file's properties."""
        return "".join(each.text or "" for each in self._all(part, f"{{*}}{name}"))

    def target_of(self, link: Any) -> str:
        key = link.get("{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id")
        return str(self._targets.get((link.getroottree().getroot().tag, key), ""))

    def style_of(self, element: Any) -> str:
        """The name of a paragraph's or a run's style."""
        return value_of(self.styles.get(_style_id(element)), "name")

    def inherited(self, element: Any, path: str, attribute: str = "val") -> str:
        """A property of a paragraph or run, or else of its style, or of the styles that this is based on."""
        holder, style = element, _style_id(element)
        steps = "/".join(W + step for step in path.split("/"))
        for _step in range(10):  # bounded, since styles may be based on each other in a circle
            if holder is None:
                break
            if (found := holder.find(steps)) is not None:
                return str(found.get(W + attribute, "on"))
            holder = self.styles.get(style)
            style = value_of(holder, "basedOn")
        return ""

    def _all(self, part: str, tag: str) -> list[Any]:
        return [] if self.parts[part] is None else list(self.parts[part].iter(tag))


def bookmarks_in(element: Any) -> list[str]:
    return [mark.get(f"{W}name", "") for mark in element.iter(f"{W}bookmarkStart")]


def _put_styles_back(document: Any) -> None:
    for paragraph in document.iter(f"{W}p"):
        for name in bookmarks_in(paragraph):
            if name.startswith(STYLE_KEPT) and (style := paragraph.find(f"{W}pPr/{W}pStyle")) is not None:
                style.set(f"{W}val", name.removeprefix(STYLE_KEPT).partition("_")[0])


def _mark_struck_rows(document: Any) -> None:
    """Of a deleted row with merged cells, LibreOffice saves only that its words are deleted."""
    for row in document.iter(f"{W}tr"):
        if row.find(f".//{W}delText") is not None and row.find(f".//{W}t") is None:
            etree.SubElement(etree.SubElement(row, f"{W}trPr"), f"{W}del")


def _style_id(element: Any) -> str:
    return value_of(element, "rPr/rStyle" if element.tag == f"{W}r" else "pPr/pStyle")
