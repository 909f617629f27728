"""Text from a scanned page, in which numbers have come apart from their headings."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from amendments.imports.text.lines import Line, Source
from amendments.imports.text.structure.numbers import DIVISION_WORDS, number_at
from amendments.rulebook.models import Level

_ALONE = re.compile(r"[1-9]\d?[a-z]?(?:\.[1-9]\d{0,2}[a-z]?)*")
_WITHOUT_NUMBER = re.compile(rf"(?i)({'|'.join(DIVISION_WORDS)}):")


def put_numbers_back(source: Source) -> None:
    """Only in a file that shows the damage, by a line such as "Subpart:" without a number."""
    if not any(_WITHOUT_NUMBER.fullmatch(line.words) for line in source.lines):
        return
    lines: list[Line] = []
    waiting: list[Line] = []
    subpart = ""
    for index, line in enumerate(source.lines):
        following = source.lines[index + 1].words if index + 1 < len(source.lines) else ""
        word = _WITHOUT_NUMBER.match(line.words)
        if _ALONE.fullmatch(line.words) and ("." in line.words or _WITHOUT_NUMBER.match(following)):
            waiting.append(line)
            continue
        if waiting and word and "." in waiting[0].words and DIVISION_WORDS[word[1].lower()] == Level.PART:
            # The part's own number is lost, but its first subpart has it.
            part = waiting[0].words.partition(".")[0]
            source.respelled.append(("", part))
            line = _numbered(part, line)
        elif waiting and (word or _begins_a_block(line, lines, following)):
            line = _numbered(waiting.pop(0).words, line)
        elif subpart and (glued := re.match(rf"([\d.:]+?)({re.escape(subpart)}\.\d+ .*)", line.text)):
            # A renumbering whose marks were lost leaves the old and the new number run together.
            source.left_out.append((Line(line.number, glued[1]), _("A number without a heading")))
            line = replace(line, text=glued[2], words=line.words.removeprefix(glued[1]))
        if (number := number_at(line.words)) and DIVISION_WORDS.get(number.family.word) == Level.SUBPART:
            subpart = number.text
        lines.append(line)
    source.left_out += [(line, _("A number without a heading")) for line in waiting]
    source.lines = lines


def _numbered(number: str, line: Line) -> Line:
    return replace(line, text=f"{number} {line.text}", words=f"{number} {line.words}")


def _begins_a_block(line: Line, before: list[Line], following: str) -> bool:
    if not (line.after_blank and line.words[:1].isupper()) or line.words.isupper() or following.endswith("."):
        return False
    is_after_end = not before or before[-1].words.endswith((".", ";", "]"))
    return is_after_end and not line.words.endswith((".", ",", ";", ":"))
