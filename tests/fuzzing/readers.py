"""Targets for the readers of rule text. The bytes are put into a sound file, so that they reach our code."""

import io
import re
import zipfile
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

from lxml import etree

from amendments.errors import Refusal
from amendments.imports.text.outline import read_outline
from amendments.imports.text.pdf import document, loading
from tests.fuzzing.targets import target

CASES = Path(__file__).parents[1] / "amendments" / "imports"
_NAMESPACES = (
    b'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    b'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
)
_LISTED = (
    '<w:p><w:pPr><w:pStyle w:val="H"/><w:numPr><w:ilvl w:val="1"/><w:numId w:val="1"/></w:numPr>'
    '<w:ind w:left="720"/></w:pPr><w:del><w:r><w:delText>Old</w:delText></w:r></w:del><w:ins><w:r><w:t>Fees</w:t>'
    '<w:footnoteReference w:id="2"/></w:r></w:ins><w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText>'
    'SYMBOL 163 \\f "Symbol" LISTNUM \\l 2</w:instrText><w:fldChar w:fldCharType="end"/></w:r></w:p>@'
    '<w:abstractNum w:abstractNumId="1"><w:lvl w:ilvl="1"><w:start w:val="3"/><w:numFmt w:val="upperRoman"/>'
    '<w:lvlText w:val="%1.%2"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="1"/></w:num>@'
    '<w:style w:styleId="H"><w:basedOn w:val="H"/><w:pPr><w:outlineLvl w:val="0"/></w:pPr><w:rPr><w:sz w:val="28"/>'
    '<w:position w:val="6"/><w:u w:val="single"/></w:rPr></w:style>@'
    '<w:footnote w:id="2"><w:p><w:r><w:footnoteRef/><w:t>A note.</w:t></w:r></w:p></w:footnote>'
)
_PAGE = """BT /B 14 Tf 72 760 Td (1.1 Scope) Tj /R 10 Tf 0 -20 Td (\\(1\\) The fee is EUR 300 for each inter-) Tj
0 -12 Td (est.) Tj /R 6 Tf 4 Ts (1) Tj 0 Ts /R 10 Tf 20 -20 Td (a\\) First) Tj ET 170 743 18 0.5 re f
72 600 200 40 re 72 620 m 272 620 l 172 600 m 172 640 l S BT 80 626 Td (Group) Tj 100 0 Td (Fee) Tj
-100 -20 Td (DE01) Tj 100 0 Td (5) Tj ET 1 0 0 rg 72 90 100 0.5 re f BT /R 8 Tf 72 70 Td (1 A note.) Tj
200 -40 Td (Page 1) Tj ET@q 1 0 0 1 0 0 cm BT /B 14 Tf 72 760 Td (1.2 Fees ....... 2) Tj /R 10 Tf 0 -20 Td
[(Due) -3000 (monthly.)] TJ 0 1 -1 0 40 300 Tm (Draft) Tj ET Q BT /R 8 Tf 272 30 Td (Page 2) Tj ET"""


def read_both_sides(data):
    for accept in (True, False):
        with suppress(Refusal):
            read_outline(data, accept=accept)


@target(
    *(path.read_bytes() for path in sorted((CASES / "text_cases").iterdir())),
    "# Trading\n## 1.1 ~~Old~~ <ins>New</ins>\n1. One[^a] 10<sup>6</sup>\n[...]\n| a | b |\n|---|---|\n[^a]: N",
    "Contents\nARTICLE I Name ..... 1\n\fPage 2 of 3\nARTICLE FIRST\nName\nSection 1.01. Term. It runs.\nAnnex A\nx\ty",
)
def plain_text(data):
    read_both_sides(data)


def _bodies():
    for path in sorted((CASES / "word_cases").iterdir()):
        with zipfile.ZipFile(path) as package:
            yield re.search(rb"<w:body>(.*?)(<w:sectPr|</w:body>)", package.read("word/document.xml"), re.S)[
                1
            ]


def word_file(data):
    """From the body, numbering, styles and footnotes, with "@" between them."""
    mending = etree.XMLParser(recover=True, resolve_entities=False)
    roots = ("document", "numbering", "styles", "footnotes")
    with zipfile.ZipFile(content := io.BytesIO(), "w") as package:
        for root, inner in zip(roots, data.split(b"@"), strict=False):
            body = b"<w:body>" * (root == "document")
            tree = etree.fromstring(b"<w:%s %s>%s%s" % (root.encode(), _NAMESPACES, body, inner), mending)
            package.writestr(f"word/{root}.xml", etree.tostring(tree))
    return content.getvalue()


@target(*_bodies(), _LISTED)
def word(data):
    read_both_sides(word_file(data))


def pdf_file(data):
    """From the pages' drawing commands, with "@" between them."""
    streams = data.split(b"@")[:4]
    font = b"<</Type/Font/Subtype/Type1/BaseFont/%s>>"
    fonts = b"<</Font<</R%s/B%s>>>>" % (font % b"Helvetica", font % b"Helvetica-Bold")
    kids = b" ".join(b"%d 0 R" % (3 + 2 * index) for index in range(len(streams)))
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", b"<</Type/Pages/Count %d/Kids[%s]>>" % (len(streams), kids)]
    for stream in streams:
        page = b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Resources%s/Contents %d 0 R>>"
        objects.append(page % (fonts, len(objects) + 2))
        objects.append(b"<</Length %d>>stream\n%s\nendstream" % (len(stream), stream))
    numbered = b"".join(b"%d 0 obj%s endobj\n" % each for each in enumerate(objects, 1))
    return b"%PDF-1.4\n" + numbered + b"trailer<</Root 1 0 R>>"


@target(_PAGE)
def pdf(data):
    # In this process, so that the fuzzer sees what its input reaches.
    with patch.object(loading, "stream_apart", lambda _function, file, **_limits: document.pages(file)):
        read_both_sides(pdf_file(data))
