"""What the child process does with a PDF. PDFium is never used in the portal's own process."""

import io
import pickle
from collections.abc import Iterator
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from amendments.imports.text.pdf.extracting import page_of
from amendments.imports.text.pdf.placing import turn_of

_TALLEST = 4  # times its width, for a picture of a page


class Locked(Exception):
    pass


class NoSuchPage(Exception):
    pass


def count(data: bytes) -> int:
    return len(_open(data))


def pages(data: bytes) -> Iterator[int | bytes]:
    """How many there are, and then each one, pickled."""
    document = _open(data)
    yield len(document)
    for number in range(1, len(document) + 1):
        drawn = document[number - 1]
        yield pickle.dumps(page_of(number, drawn))
        drawn.close()


def picture(data: bytes, number: int, width: int) -> tuple[bytes, float, float]:
    """A page as PNG, turned as it is for reading, and its size in points."""
    document = _open(data)
    if not 1 <= number <= len(document):
        raise NoSuchPage
    drawn = document[number - 1]
    drawn.set_rotation(turn_of(drawn, drawn.get_textpage()))
    across, down = drawn.get_size()
    scale = min(width / across, _TALLEST * width / down) * 0.9999  # the library rounds up
    file = io.BytesIO()
    drawn.render(scale).to_pil().save(file, "PNG", compress_level=3)
    return file.getvalue(), across, down


def _open(data: bytes) -> Any:
    try:
        return pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise Locked from None
        raise
