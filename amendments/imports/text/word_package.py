"""The parts of a Word file, with its changes settled."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import unquote

from lxml import etree

from amendments.circulars.papers.word_equations import M
from amendments.circulars.papers.word_styles import NOTE_MARK, STYLE_KEPT
from amendments.imports import files
from amendments.imports.text.equations import latex_of
from amendments.imports.text.tracking import ADDED, PLACE, REMOVED, W, settle, settle_styles
from amendments.imports.text.word_fields import Fields
from amendments.imports.text.word_looks import Styles
from amendments.imports.text.word_marks import has_marks, pieces_of, place_of, taken_out, track_hand_marks
from amendments.imports.text.word_signs import NOTES
from amendments.imports.text.word_symbols import Symbols

R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
_VERSIONS = "{http://schemas.openxmlformats.org/markup-compatibility/2006}"
_STRICT = {
    b"http://purl.oclc.org/ooxml/wordprocessingml/main": W[1:-1].encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": R[1:-1].encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/math": (
        b"http://schemas.openxmlformats.org/officeDocument/2006/math"
    ),
}
_TEXT_PARTS = ("document", "footnotes", "endnotes")


class Relation(NamedTuple):
    kind: str  # "header", "hyperlink", …
    target: str  # an address, or the name of a part


class WordPackage:
    def __init__(self, data: bytes, *, accept: bool = True) -> None:
        self.accept = accept
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self.names = self._archive.namelist()
        self._spelled = {name.lower(): name for name in self.names}  # names of parts have no case
        self._relations: dict[str, dict[str, Relation]] = {}  # by the tag of a part's root
        self.parts: dict[str, Any] = {}
        self._open_parts()
        self.styles = Styles(self.parts["styles"])
        # Whether the portal wrote the file. Its headings and table heads are bold by themselves.
        self.is_own = NOTE_MARK in self.styles.names.values()
        self.styles.with_paragraph_weight = not self.is_own
        self.is_from_libreoffice = "LibreOffice" in self.said_in("app", "Application")
        if self.is_from_libreoffice:
            _put_styles_back(self.parts["document"])
            _mark_struck_rows(self.parts["document"])
        self.notes: dict[tuple[str, str], Any] = {}
        self.comment_places: dict[str, int] = {}  # by their ids
        self._give_places()
        self.symbols = Symbols(self.styles, keeps_private=self.is_own)
        self.changed_equations: list[tuple[int, str]] = []  # places, and the LaTeX that settling replaced
        self.tracked = self.has_deletions = self.has_insertions = False
        self.struck_by_hand = self.underlined_by_hand = False
        self.taken_out: list[tuple[int, str]] = []  # by settling: places and words
        self.fields = Fields()
        for name in _TEXT_PARTS:
            if self.parts[name] is not None:
                self._settle(self.parts[name])
                self.fields.follow(self.parts[name])

    def read(self, path: str) -> Any:
        """The root of a part, if there is one of that name."""
        if path.lower() not in self._spelled:
            return None
        content = self._archive.read(self._spelled[path.lower()])
        for strict, usual in _STRICT.items():
            content = content.replace(b'"%s"' % strict, b'"%s"' % usual)
        parser = etree.XMLParser(
            resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
        )
        root = etree.fromstring(content, parser)
        if next(root.iter(etree.Entity), None) is not None:  # Word refuses them too
            raise files.damaged()
        _drop_second_copies(root)
        return root

    def said_in(self, part: str, name: str) -> str:
        """One of the file's properties."""
        if self.parts[part] is None:
            return ""
        return "".join(each.text or "" for each in self.parts[part].iter(f"{{*}}{name}"))

    def related(self, kind: str) -> list[str]:
        """The names of the text's headers, say."""
        return sorted({each.target for each in self._relations[f"{W}document"].values() if each.kind == kind})

    def target_of(self, link: Any, attribute: str = "id") -> str:
        relation = self._relations.get(link.getroottree().getroot().tag, {}).get(link.get(R + attribute))
        return relation.target if relation else ""

    def note_of(self, reference: Any) -> Any:
        return self.notes.get((reference.tag.removesuffix("Reference"), reference.get(f"{W}id")))

    def _open_parts(self) -> None:
        main = _first(self._relations_of(""), "officeDocument", "word/document.xml")
        relations = self._relations_of(main)
        paths = {"document": main, "core": "docProps/core.xml", "app": "docProps/app.xml"}
        for kind in ("styles", "numbering", "footnotes", "endnotes", "comments", "settings"):
            paths[kind] = _first(relations, kind, f"word/{kind}.xml")
        for kind, path in paths.items():
            self.parts[kind] = self.read(path)
            if kind in _TEXT_PARTS:
                self._relations[W + kind] = self._relations_of(path)
        if self.parts["document"] is None or self.parts["document"].tag != f"{W}document":
            raise files.damaged()

    def _relations_of(self, path: str) -> dict[str, Relation]:
        folder, name = posixpath.split(path)
        root = self.read(posixpath.join(folder, "_rels", f"{name}.rels"))
        found: dict[str, Relation] = {}
        if root is None:
            return found
        for each in root:
            kind, target = each.get("Type", "").rpartition("/")[2], each.get("Target", "")
            if each.get("TargetMode") != "External" and kind != "hyperlink":
                target = posixpath.normpath(posixpath.join("/", folder, unquote(target))).lstrip("/")
            found[each.get("Id")] = Relation(kind, target)
        return found

    def _give_places(self) -> None:
        """Before any change is settled, so that they are the same on both sides."""
        for name in _TEXT_PARTS:
            if (root := self.parts[name]) is not None:
                etree.strip_attributes(root, PLACE)
                for note in root.iterchildren(f"{W}footnote", f"{W}endnote"):
                    self.notes[note.tag, note.get(f"{W}id")] = note
        for number, block in enumerate(within(self.parts["document"], f"{W}p", f"{W}tr"), 1):
            block.set(PLACE, str(number))
        for reference in self.parts["document"].iter(*NOTES):
            if (note := self.note_of(reference)) is not None:
                note.set(PLACE, str(place_of(reference)))
        for name in _TEXT_PARTS:
            if self.parts[name] is not None:
                for anchor in self.parts[name].iter(f"{W}commentRangeStart", f"{W}commentReference"):
                    if place := place_of(anchor):
                        self.comment_places.setdefault(anchor.get(f"{W}id"), place)

    def _settle(self, root: Any) -> None:
        # First, since tracking may have noted the very strike or underline.
        restyled = settle_styles(root, accept=self.accept)
        self.symbols.draw(root)
        fields = Fields()
        fields.follow(root)
        track_hand_marks(root, self.styles, fields, spared="Legend" if self.is_own else "")
        struck, underlined = (has_marks(root, tags, by_hand=True) for tags in (REMOVED, ADDED))
        deleted = has_marks(root, (*REMOVED, f"{W}cellDel"), by_hand=False)
        inserted = has_marks(root, (*ADDED, f"{W}cellIns"), by_hand=False)
        self.tracked |= bool(restyled) or deleted or inserted
        self.struck_by_hand |= struck
        self.underlined_by_hand |= underlined
        self.has_deletions |= deleted or struck
        self.has_insertions |= inserted or underlined
        if (deleted or struck) if self.accept else (inserted or underlined):
            pieces = pieces_of(root)
            equations = [(math, place_of(math), latex_of(math)) for math in root.iter(f"{M}oMath")]
            settle(root, accept=self.accept)
            self.taken_out += taken_out(pieces, root)
            staying = set(root.iter(f"{M}oMath"))
            for math, place, latex in equations:
                if latex and (math not in staying or latex_of(math) != latex):
                    self.changed_equations.append((place, latex))


def within(parent: Any, *tags: str) -> Iterator[Any]:
    """The outermost elements with these tags, whatever content controls hold them."""
    for child in parent:
        if child.tag in tags:
            yield child
        else:
            yield from within(child, *tags)


def bookmarks_in(element: Any) -> list[str]:
    return [mark.get(f"{W}name", "") for mark in element.iter(f"{W}bookmarkStart")]


def _first(relations: dict[str, Relation], kind: str, usual: str) -> str:
    return next((each.target for each in relations.values() if each.kind == kind), usual)


def _drop_second_copies(root: Any) -> None:
    """Word stores a drawing once more for older programs."""
    for versions in list(root.iter(f"{_VERSIONS}AlternateContent")):
        if (parent := versions.getparent()) is not None:
            for first in versions[:1]:
                for child in list(first):
                    versions.addprevious(child)
            parent.remove(versions)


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
