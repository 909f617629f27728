"""The one place that looks at uploaded bytes: limits, the kind of file, and its encoding."""

import codecs
import io
import re
import unicodedata
import zipfile
import zlib
from typing import NamedTuple

from django.utils.translation import gettext as _

from amendments.errors import Refusal
from amendments.imports import code_pages

MEGABYTE = 1024 * 1024
MOST_BYTES, MOST_UNPACKED, MOST_ROWS = 20 * MEGABYTE, 200 * MEGABYTE, 100_000
DAMAGE = (zipfile.BadZipFile, zlib.error, KeyError, EOFError, SyntaxError, ValueError, NotImplementedError)
# A mail program or a web server may have put lines before it.
_PDF = re.compile(rb"%PDF|(?!PK).{0,1000}%PDF-\d\.\d[\r\n ]+(%|\d+ \d+ obj)", re.DOTALL)
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Unreadable(Refusal):
    pass


class Text(NamedTuple):
    words: str  # with plain line ends
    notes: list[str]
    is_unicode: bool


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise Unreadable(_("The file is larger than 20 MB. Split it into several."))


def damaged() -> Unreadable:
    return Unreadable(_("The file is damaged or incomplete. Open it in its own program and save it again."))


def kind_of(data: bytes) -> str:
    """One of xlsx, xls, ods, docx, pdf and text. It goes by content, since a file's name may be wrong."""
    check_size(len(data))
    if not data.strip():
        raise Unreadable(_("The file is empty."))
    if _PDF.match(data):
        return "pdf"
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        if _is_old_workbook(data):
            return "xls"
        raise Unreadable(
            _(
                "This is an old or password-protected Office file. Save it as .xlsx or .docx, "
                "without a password."
            )
        )
    if data.startswith((b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"{\\rtf", b"\x1f\x8b")):
        raise Unreadable(
            _("This is a picture, RTF or an archive. Upload a spreadsheet, PDF, DOCX or plain text.")
        )
    if not data.startswith(b"PK\x03\x04"):
        return "text"
    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except DAMAGE:
        raise damaged() from None
    # zipfile never unpacks more than a part declares, so the declared sizes can be trusted.
    if sum(part.file_size for part in parts) > MOST_UNPACKED:
        raise Unreadable(_("The file unpacks to more than 200 MB. Split it into several."))
    for kind, folder in (("xlsx", "xl/"), ("docx", "word/")):
        # Bit 0 of the flags marks an encrypted part.
        if any(part.filename.startswith(folder) and not part.flag_bits & 1 for part in parts):
            return kind
    if b"opendocument.spreadsheet" in data[:200]:
        return "ods"
    raise Unreadable(_("This archive is neither an Excel nor a Word file. Save it as .xlsx or .docx."))


def _is_old_workbook(data: bytes) -> bool:
    """By the names of its streams. A Word file may have a workbook embedded in it."""

    def has(stream: str) -> bool:
        return f"{stream}\0".encode("utf-16-le") in data

    return (has("Workbook") or has("Book")) and not has("WordDocument")


def decode(data: bytes) -> tuple[str, list[str]]:
    """The text with plain line ends, and a note where its encoding had to be inferred."""
    text = read_text(data)
    return text.words, text.notes


def read_text(data: bytes, chosen: str = "") -> Text:
    """The `chosen` encoding counts only for a file that is not Unicode."""
    notes, is_unicode = [], True
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    # Without a byte order mark, UTF-16 shows by its many zero bytes.
    if not encoding and data[:400].count(0) > len(data[:400]) // 4:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        # Some real UTF-8 beside the fault means a mixed or damaged file, not another encoding.
        if encoding or code_pages.is_mixed(data):
            line = data[: error.start].count(b"\n") + 1
            raise Unreadable(
                _("Line %(line)d has bytes that fit no encoding. Save the file as UTF-8.") % {"line": line}
            ) from None
        is_unicode = False
        if chosen in code_pages.NAMES:
            text = _as_chosen(data, chosen)
        else:
            encoding = code_pages.likeliest(data)
            text = data.decode(encoding, errors="replace")
            note = _("The file is not Unicode and was read as %(encoding)s. Check the accented letters.")
            notes.append(note % {"encoding": code_pages.NAMES[encoding]})
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if re.search(r"[\x00-\x08\ufffd]", text[:100_000]) and (not is_unicode or "\x00" in text):
        raise Unreadable(_("This is not a text file. Upload a spreadsheet, PDF, DOCX or plain text."))
    text = re.sub(r"\r+\n|\r", "\n", text.replace("\x00", ""))
    return Text(unicodedata.normalize("NFC", text), notes, is_unicode)


def _as_chosen(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        raise Unreadable(_("The file cannot be read as %(encoding)s.") % {"encoding": encoding}) from None


def encodings_in_doubt(data: bytes) -> list[code_pages.Reading]:
    """Each way to read a text that is not Unicode. Empty for any other file."""
    return code_pages.readings(data) if _is_in_doubt(data) else []


def _is_in_doubt(data: bytes) -> bool:
    return kind_of(data) == "text" and not read_text(data).is_unicode


def in_encoding(data: bytes, chosen: str) -> bytes:
    """The file as UTF-8, if its user has said which of the encodings in doubt it has."""
    if chosen in code_pages.NAMES and _is_in_doubt(data):
        return _as_chosen(data, chosen).encode()
    return data
