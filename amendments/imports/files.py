"""The one place that looks at uploaded bytes: limits, the kind of file, and its encoding."""

import codecs
import io
import re
import unicodedata
import zipfile
import zlib

from django.utils.translation import gettext as _

from amendments.errors import Refusal

MEGABYTE = 1024 * 1024
MOST_BYTES, MOST_UNPACKED, MOST_ROWS = 20 * MEGABYTE, 200 * MEGABYTE, 100_000
DAMAGE = (zipfile.BadZipFile, zlib.error, KeyError, EOFError, SyntaxError, ValueError, NotImplementedError)
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Unreadable(Refusal):
    pass


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise Unreadable(_("The file is larger than 20 MB. Split it into several."))


def damaged() -> Unreadable:
    return Unreadable(_("The file is damaged or incomplete. Open it in its own program and save it again."))


def kind_of(data: bytes) -> str:
    """Tells "xlsx", "docx" and "text" apart by content, since a file's name may be wrong."""
    check_size(len(data))
    if not data.strip():
        raise Unreadable(_("The file is empty."))
    if data.startswith(b"%PDF"):
        return "pdf"
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Unreadable(
            _(
                "This is an old or password-protected Office file. Save it as .xlsx or .docx, "
                "without a password."
            )
        )
    if data.startswith((b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"{\\rtf", b"\x1f\x8b")):
        raise Unreadable(_("This is a picture, RTF or an archive. Upload CSV, XLSX, DOCX or plain text."))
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
    raise Unreadable(_("This archive is neither an Excel nor a Word file. Save it as .xlsx or .docx."))


def decode(data: bytes) -> tuple[str, list[str]]:
    """The text with plain line ends, and a note where its encoding had to be inferred."""
    notes = []
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "")
    # Without a byte order mark, UTF-16 shows by its many zero bytes.
    if not encoding and data[:400].count(0) > len(data[:400]) // 4:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        # Some real UTF-8 beside the fault means a mixed or damaged file, not another encoding.
        if encoding or re.search(rb"[\xc2\xc3][\x80-\xbf]", data):
            line = data[: error.start].count(b"\n") + 1
            raise Unreadable(
                _("Line %(line)d has bytes that fit no encoding. Save the file as UTF-8.") % {"line": line}
            ) from None
        text = data.decode("cp1252", errors="replace")
        notes.append(_("The file is not Unicode and was read as Windows-1252. Check the accented letters."))
    text = text.rstrip("\x00\x1a").replace("\ufeff", "")
    if re.search(r"[\x00-\x08\ufffd]", text[:100_000]) and (notes or "\x00" in text):
        raise Unreadable(_("This is not a text file. Upload CSV, XLSX, DOCX or plain text."))
    return unicodedata.normalize("NFC", re.sub(r"\r+\n|\r", "\n", text.replace("\x00", ""))), notes
