"""An upload's outline. Each side of the file is read once, and kept as JSON."""

from dataclasses import dataclass, field
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

from django.utils.translation import get_language
from django.utils.translation import gettext as _
from pydantic import TypeAdapter

from amendments import redline
from amendments.imports import derived, files
from amendments.imports.models import Upload
from amendments.imports.text.correcting.left_out import take_into_text
from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Source
from amendments.imports.text.outline import read_outline
from amendments.seals import digest_of
from products.limits import grouped

MOST_PROVISIONS, MOST_CHARACTERS = 10_000, 4_000_000


@dataclass
class Reading:
    entries: list[Entry] = field(default_factory=list)
    source: Source = field(default_factory=lambda: Source([]))
    refusal: str = ""


def outline_of(upload: Upload, *, accept: bool) -> tuple[list[Entry], Source]:
    """With the left-out words that its user has taken back. The caller may change what it gets."""
    reading = reading_of(upload, accept=accept)
    if reading.refusal:
        raise files.Unreadable(reading.refusal)
    take_into_text(reading.entries, reading.source, upload.choices.get("taken_back", ()))
    return reading.entries, reading.source


def chosen_outline(upload: Upload) -> tuple[list[Entry], Source]:
    return outline_of(upload, accept=accepts(upload))


def accepts(upload: Upload) -> bool:
    return not upload.choices.get("reject")


def content_of(upload: Upload) -> bytes:
    return files.in_encoding(upload.read(), upload.choices.get("encoding", ""))


def reading_of(upload: Upload, *, accept: bool) -> Reading:
    if kept := kept_reading(upload, accept=accept):
        return kept
    reading = read_side(content_of(upload), accept=accept)
    keep_reading(upload, reading, accept=accept)
    return reading


def keep_reading(upload: Upload, reading: Reading, *, accept: bool) -> None:
    name, content = name_of(upload, accept=accept), _as_json().dump_json(reading)
    if upload.pk:
        derived.keep(name, content)
    else:
        upload.readings[name] = content


def kept_reading(upload: Upload, *, accept: bool) -> Reading | None:
    name = name_of(upload, accept=accept)
    content = upload.readings.get(name) or (derived.read(name) if upload.pk else None)
    try:
        return _as_json().validate_json(content) if content else None
    except ValueError:  # cut short by a crash
        return None


def name_of(upload: Upload, *, accept: bool) -> str:
    """A reading gives its reasons in the language of the interface."""
    encoding = upload.choices.get("encoding", "")
    return f"{digest_of([upload.sha256, accept, encoding, get_language(), reader_stamp()])}.json"


@cache
def reader_stamp() -> str:
    """Changes with any upgrade that could read a file differently."""
    digest = sha256(version("pypdfium2").encode())
    for folder in (Path(files.__file__).parent, Path(redline.__file__).parent):
        for module in sorted(folder.rglob("*.py")):
            digest.update(module.read_bytes())
    return digest.hexdigest()[:16]


@cache
def _as_json() -> TypeAdapter[Reading]:
    return TypeAdapter(Reading)


def read_side(data: bytes, *, accept: bool) -> Reading:
    try:
        if files.kind_of(data) == "text":
            _check_length(len(files.decode(data)[0]))
        entries, source = read_outline(data, accept=accept)
        _check_length(source.characters)
    except files.Unreadable as refusal:
        return Reading(refusal=str(refusal))
    except MemoryError:
        return Reading(refusal=_("Reading the file needs more memory than there is. Split it into several."))
    if len(entries) > MOST_PROVISIONS:
        why = _("The file has %(count)s provisions, and the limit is %(most)s. Split it into several.")
        return Reading(refusal=why % {"count": grouped(len(entries)), "most": grouped(MOST_PROVISIONS)})
    return Reading(entries, source)


def _check_length(count: int) -> None:
    if count > MOST_CHARACTERS:
        why = _("The file has %(count)s characters, and the limit is %(most)s. Split it into several.")
        raise files.Unreadable(why % {"count": grouped(count), "most": grouped(MOST_CHARACTERS)})
