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
SEEDS = Path(__file__).parent / "seeds"
_NAMESPACES = (
    b'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    b'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
)


def read_both_sides(data):
    for accept in (True, False):
        with suppress(Refusal):
            read_outline(data, accept=accept)


@target(
    *(path.read_bytes() for path in sorted(CASES.glob("text_cases/*"))),
    (SEEDS / "markdown.txt").read_bytes(),
    (SEEDS / "pages.txt").read_bytes(),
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


@target(*_bodies(), (SEEDS / "word.txt").read_bytes())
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


@target((SEEDS / "pdf.txt").read_bytes())
def pdf(data):
    # In this process, so that the fuzzer sees what its input reaches.
    with patch.object(loading, "stream_apart", lambda _function, file, **_limits: document.pages(file)):
        read_both_sides(pdf_file(data))
