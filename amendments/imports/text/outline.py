"""From a file to numbered provisions. Whatever is left out is listed."""

from django.utils.translation import gettext as _

from amendments.imports import files
from amendments.imports.text.account import account_for
from amendments.imports.text.entries import Entry as Entry
from amendments.imports.text.lines import Source
from amendments.imports.text.reading import read_source
from amendments.imports.text.structure.finding import find_entries
from amendments.imports.text.structure.wrapping import is_row


def read_outline(data: bytes, *, accept: bool = True) -> tuple[list[Entry], Source]:
    source = read_source(data, accept=accept)
    entries = find_entries(source)
    if not entries and not _may_have_none(source, accept=accept):
        raise no_provisions()
    source.left_out.sort(key=lambda pair: pair[0].number)
    account_for(data, entries, source)
    return entries, source


def no_provisions() -> files.Unreadable:
    return files.Unreadable(
        _("No numbered heading was found. Start each provision with its number: 1.1 Scope.")
    )


def _may_have_none(source: Source, *, accept: bool) -> bool:
    """A redline may have all its provisions on its other side, or amend only tables of data."""
    if source.has_deletions if accept else source.has_insertions:
        return True
    return (source.has_deletions or source.has_insertions) and any(map(is_row, source.lines))
