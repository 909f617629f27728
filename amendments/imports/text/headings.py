"""Telling a provision's heading from its text."""

import re
from dataclasses import dataclass

from amendments.imports.text.lines import Line
from amendments.rulebook.models import Level

_WORDS = {
    **dict.fromkeys(("chapter", "kapitel"), Level.CHAPTER),
    **dict.fromkeys(("part", "teil", "abschnitt"), Level.PART),
    **dict.fromkeys(("subpart", "teilabschnitt"), Level.SUBPART),
    **dict.fromkeys(("annex", "anhang"), Level.ANNEX),
}
_WORD = f"(?P<word>(?i:{'|'.join(sorted(_WORDS, key=len, reverse=True))}))"
_NUMBER = r"(?P<number>[1-9]\d?[a-z]?(?:\.[1-9]\d{0,2}[a-z]?)*)\.?"
_FORMS = (
    re.compile(
        rf"{_WORD}\s+(?P<number>[IVX]+|[A-Z]|\d+[a-z]?(?:\.\d+[a-z]?)*)\b(?!\.\d)[.:]?\s*[-–—]?\s*(?P<title>.*)"
    ),
    re.compile(rf"{_NUMBER}(?:\s+{_WORD}:)?(?:\s+(?P<title>[\"“„(]?[A-ZÄÖÜ].*)|\s*)"),
    re.compile(rf"{_WORD}:\s*(?P<title>.*)(?P<number>)"),
)
_PRINTED = re.compile(r"(?P<word>.*?)(?P<number>[A-Za-z0-9]+(?:[.-][A-Za-z0-9]+)*)\.?")


@dataclass
class Heading:
    level: str  # empty where no word names it
    number: str
    title: str
    word: str = ""  # before the number, where a document may have named the level


def heading_in(line: Line, within: str = "") -> Heading | None:
    """The heading that this line is, if it is one. `within` is the number of the current subpart."""
    text = line.words.strip()
    if line.is_text:
        return None
    if line.printed_number and (printed := _PRINTED.fullmatch(line.printed_number)):
        return _as_printed(printed, text.removeprefix(line.printed_number))
    # A renumbering whose marks were lost leaves the old and the new number run together.
    if within and (glued := re.match(rf"[\d.:]+?({re.escape(within)}\.\d+ .*)", text)):
        text = glued[1]
    for form in _FORMS:
        if not (match := form.fullmatch(text)):
            continue
        level, title = _WORDS.get((match["word"] or "").lower(), ""), (match["title"] or "").strip()
        if line.styled or not _is_prose(level, match["number"], title):
            return Heading(level, match["number"], title.rstrip(":") if not line.bookmark else title)
    return Heading("", "", text) if line.styled else None


def _as_printed(number: re.Match[str], title: str) -> Heading:
    word = (number["word"] or "").strip()
    return Heading(_WORDS.get(word.lower(), ""), number["number"], title.strip(), word)


def _is_prose(level: str, number: str, title: str) -> bool:
    if len(title) > 200 or title.endswith((".", ",", ";")):
        return True
    if level == Level.ANNEX and not re.match(r"(?i)in relation|to |zu |in bezug|$", title):
        return not title[:1].isupper()  # "Annex A lists ..." goes on; a heading does not
    if level:
        return level != Level.ANNEX and bool(re.match(r"[a-z,]|(?i:number|ziffer)\b", title))
    return "." not in number and bool(title) and len(title.split()) > 8
