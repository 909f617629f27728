"""An upload's outline, read once."""

from amendments.imports.models import Upload
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Source
from amendments.imports.text.outline import read_outline


def outline_of(upload: Upload, *, accept: bool) -> tuple[list[Entry], Source]:
    """The caller may change what it gets."""
    return read_outline(upload.read(), accept=accept)
