"""All the text that a file holds, with its places. It is found apart from the readers, which it checks."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from lxml import etree

from amendments.imports import files
from amendments.imports.text.lines import Line, Source
from amendments.imports.text.symbols import as_drawn
from amendments.imports.text.tracking import W
from amendments.redline.inline import FORMULA

_EQUATION = "{http://schemas.openxmlformats.org/officeDocument/2006/math}oMath"
_SECOND_COPY = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_PARTS = re.compile(r"word/(document|footnotes|endnotes|comments|header|footer|diagrams/data)\d*\.xml")
_TYPES = re.compile(r"\.(main|footnotes|endnotes|comments|header|footer|diagramData)\+xml")
# Of Markdown: the tags of styles, and an address after its words.
_MARKUP = re.compile(
    r"</?(?:u|ins|del|s|sup|sub|a|b|i|em|strong|br)(?: [^<>]*)?/?>|(?<=\])\([^()\s]{0,2000}\)"
)


def inventory(data: bytes, source: Source) -> list[Line]:
    if source.kind == "pdf":
        return list(_of_pages(source.page_texts))
    if source.kind == "docx":
        return list(_of_word(data))
    text, _notes = files.decode(data)
    return [Line(number, _MARKUP.sub("", line)) for number, line in enumerate(text.split("\n"), 1)]


def _of_pages(texts: list[str]) -> Iterator[Line]:
    for page, text in enumerate(texts, 1):
        # The library marks a hyphen at the end of a line, and runs the two lines together.
        for line in re.sub("[\x02\ufffe]", "-\n", text).splitlines():
            yield Line(0, line, page=page)


def _of_word(data: bytes) -> Iterator[Line]:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            roots = [etree.fromstring(_transitional(package.read(name)), parser) for name in _parts(package)]
    except files.DAMAGE:
        raise files.damaged() from None
    for root in roots:
        is_body = root.tag == f"{W}document"
        for number, block in enumerate(_blocks(root), 1):
            for text in "".join(_characters(block)).split("\n"):
                yield Line(number if is_body else 0, text)


def _parts(package: zipfile.ZipFile) -> list[str]:
    """Those with text, by their usual names or by their declared types."""
    present = package.namelist()
    names = set(filter(_PARTS.fullmatch, present))
    if "[Content_Types].xml" in present:
        for declared in re.findall("<Override [^>]*>", package.read("[Content_Types].xml").decode("latin-1")):
            name = re.search('PartName="/([^"]*)"', declared)
            if name and _TYPES.search(declared) and "glossary" not in name[1]:
                names.add(name[1])
    return sorted(names.intersection(present))


def _transitional(content: bytes) -> bytes:
    """A strict file has the same elements in other namespaces."""
    strict = rb'"http://purl\.oclc\.org/ooxml/(wordprocessingml|officeDocument)/(main|math)"'
    return re.sub(strict, rb'"http://schemas.openxmlformats.org/\1/2006/\2"', content)


def _blocks(parent: Any) -> Iterator[Any]:
    """Paragraphs and rows, as the preview counts them."""
    for child in parent.iterchildren(etree.Element):
        if child.tag.rpartition("}")[2] in ("p", "tr"):
            yield child
        elif child.tag != _SECOND_COPY:
            yield from _blocks(child)


def _characters(element: Any) -> Iterator[str]:
    name = element.tag.rpartition("}")[2]
    if element.tag == _EQUATION:
        if any((each.text or "").strip() for each in element.iter("{*}t")):
            yield FORMULA
    elif name in ("t", "delText"):
        yield element.text or ""
    elif name == "sym":
        code = element.get(f"{W}char", "")
        character = chr(int(code, 16)) if re.fullmatch(r"[0-9A-Fa-f]{1,4}", code) else "\ufffd"
        yield as_drawn(character, element.get(f"{W}font", ""))
    elif name == "noBreakHyphen":
        yield "-"
    elif name == "textpath":  # a watermark
        yield element.get("string", "")
    elif element.tag != _SECOND_COPY:
        for child in element.iterchildren(etree.Element):
            yield from _characters(child)
        yield {"p": "\n", "tab": " ", "br": " "}.get(name, "")
