"""From a file to its lines, whatever its kind."""

from django.utils.translation import gettext as _

from amendments.imports import files
from amendments.imports.text.lines import Source
from amendments.imports.text.pdf.reading import read_pdf
from amendments.imports.text.plain import read_plain
from amendments.imports.text.word import read_word


def read_source(data: bytes, *, accept: bool = True) -> Source:
    """With `accept`, the text as its marks leave it. Without, the text before them."""
    kind = files.kind_of(data)
    if kind == "pdf":
        source = read_pdf(data, accept=accept)
    elif kind == "docx":
        source = read_word(data, accept=accept)
    elif kind == "text":
        source = read_plain(data, accept=accept)
    else:
        raise files.Unreadable(_("This is an Excel file. Import it as a table."))
    source.kind = kind
    return source
