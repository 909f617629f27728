"""Has a child process open the PDF, and turns whatever goes wrong there into a refusal with its cause."""

import hashlib
import pickle
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from amendments.imports import files
from amendments.imports.isolation import Failed, run_apart, stream_apart
from amendments.imports.text.pdf.pages import Page

Progress = Callable[[int, int], None]  # pages done, and all
MOST_PAGES, MOST_CHARACTERS, MOST_SECONDS, MOST_MEGABYTES = 1_000, 4_000_000, 180, 768
_SECONDS_FOR_A_PAGE = 20
_WIDEST = 2_400  # pixels
_WORK = "amendments.imports.text.pdf.document"
# The file that was read last, by its hash, since a redline is read once for each side.
_last: dict[bytes, list[bytes]] = {}


class PagePicture(NamedTuple):
    png: bytes
    width: float  # in points, as `Line.box` is
    height: float


def page_count(data: bytes) -> int:
    with _refusing():
        return _checked(_for_a_page("count", data))


def page_picture(data: bytes, page: int, width: int) -> PagePicture:
    """`page` counts from 1, and `width` is in pixels."""
    with _refusing():
        return PagePicture(*_for_a_page("picture", data, page, max(1, min(width, _WIDEST))))


def pages_of(data: bytes, progress: Progress | None = None) -> list[Page]:
    """New objects each time, so the caller may change them."""
    key = hashlib.sha256(data).digest()
    if kept := _last.get(key):
        if progress:
            progress(len(kept), len(kept))
        return [_unpacked(zlib.decompress(packed)) for packed in kept]
    pages, kept, characters = [], [], 0
    answers: Any = stream_apart(f"{_WORK}:pages", data, megabytes=MOST_MEGABYTES, seconds=MOST_SECONDS)
    with _refusing(), closing(answers):
        total = _checked(next(answers))
        for packed in answers:
            pages.append(_unpacked(packed))
            kept.append(zlib.compress(packed, 1))
            characters += len(pages[-1].text)
            if characters > MOST_CHARACTERS:
                raise files.Unreadable(
                    _("The PDF has more than %(most)d million characters. Split it into several.")
                    % {"most": MOST_CHARACTERS // 1_000_000}
                )
            if progress:
                progress(len(pages), total)
    _last.clear()
    _last[key] = kept
    return pages


def _unpacked(packed: bytes) -> Page:
    page: Page = pickle.loads(packed)
    return page


def _for_a_page(function: str, *arguments: Any) -> Any:
    return run_apart(f"{_WORK}:{function}", *arguments, megabytes=MOST_MEGABYTES, seconds=_SECONDS_FOR_A_PAGE)


def _checked(pages: int) -> int:
    if pages > MOST_PAGES:
        raise files.Unreadable(
            _("The PDF has %(pages)d pages, and the limit is %(most)d. Split it into several.")
            % {"pages": pages, "most": MOST_PAGES}
        )
    return pages


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except Failed as failure:
        raise _refusal(failure) from failure


def _refusal(failure: Failed) -> files.Unreadable:
    if failure.name == "Locked":
        why = _("The PDF is locked with a password or a certificate. Save a copy without that protection.")
    elif failure.name == "NoSuchPage":
        why = _("The PDF has no such page.")
    elif failure.cause == "time":
        why = _("Reading the PDF took too long. Split it into several, or print it to a new PDF.")
    elif failure.cause == "error":
        return files.damaged()
    else:  # PDFium ends its process when it gets no more memory, so that looks like any crash
        why = _(
            "The PDF is damaged, or needs more than %(most)d MB of memory. Print it to a new PDF, "
            "or split it into several."
        ) % {"most": MOST_MEGABYTES}
    return files.Unreadable(why)
