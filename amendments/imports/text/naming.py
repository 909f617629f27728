"""The title that a file or its name gives, proposed for a new document."""

import re

from django.utils.translation import gettext as _

from amendments.imports.text.entries import Entry
from amendments.imports.text.lines import Line, Source
from amendments.rulebook.models import Level

_LONGEST = 120
# What stands on a cover and names no rulebook.
_NO_TITLE = re.compile(
    r"(?i)(?:circular|rundschreiben|draft|entwurf|confidential|vertraulich|version|(?:table of )?contents"
    r"|inhalt\w*)\b|.*[|:.]$|[\W\d]*$"
)


def title_of(entries: list[Entry], source: Source) -> str:
    """The largest type of the cover's first page, else the heading of the only chapter. May be empty."""
    cover = [line for line, why in source.left_out if why == _("Title or cover") and line.words]
    first_page = [line for line in cover if line.page == cover[0].page][:10]
    lines = [line for line in first_page if len(line.words) <= _LONGEST and not _NO_TITLE.match(line.words)]
    if lines:
        return _with_its_second_line(max(lines, key=lambda line: line.size), lines)
    chapters = [entry for entry in entries if entry.level == Level.CHAPTER]
    return chapters[0].heading if len(chapters) == 1 and chapters[0] is entries[0] else ""


def title_from(name: str) -> str:
    """A file's name as words. One that has spaces is worded already, and a date keeps its hyphens."""
    if " " in name:
        return name
    words = " ".join(re.sub(r"_|(?<!\d)-|-(?!\d)", " ", name).split()) or name
    return words[:1].upper() + words[1:]


def _with_its_second_line(title: Line, lines: list[Line]) -> str:
    """A title in capitals often runs on in the same type."""
    words = title.words
    for line in lines[lines.index(title) + 1 :][:1]:
        if line.size == title.size and line.words.isupper() and words.isupper():
            words += " " + line.words
    return " ".join(words.split())
