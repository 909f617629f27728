"""The number that a line begins with, and whether one number follows another."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from amendments.redline.labels import ROMAN
from amendments.rulebook.models import Level
from amendments.rulebook.numbering import is_number

ANNEX_WORDS = {"annex", "annexe", "anhang", "anlage", "appendix", "schedule", "exhibit", "attachment"}
# Words for what holds provisions, each with the level that it takes unless the nesting says otherwise.
DIVISION_WORDS = {
    **dict.fromkeys(("book", "buch", "title", "titel", "chapter", "kapitel"), Level.CHAPTER),
    **dict.fromkeys(("part", "teil", "abschnitt", "subchapter", "subtitle", "division"), Level.PART),
    **dict.fromkeys(("subpart", "teilabschnitt", "unterabschnitt"), Level.SUBPART),
}
RULE_WORDS = {"article", "artikel", "section", "rule", "regel", "regulation", "clause", "bylaw", "§"}
_SHORT_FOR = {"art.": "article", "art": "article", "sec.": "section", "§§": "§", "rules": "rule"}
_SHORT_FOR |= {"articles": "article", "sections": "section", "by-law": "bylaw"}
# Any other word may be a document's own, such as "Principle 4". These count something else.
_NO_LEVEL = re.compile(
    r"table|figure|fig\.|chart|diagram|page|note|footnote|example|step|guidance|commentary|version|issue"
    r"|option|alternative|phase|tier|level|day|year|month|group|class|category|case|formula|no\.|nr\.|item"
    r"|tabelle|abbildung|seite|beispiel|schritt|stufe|gruppe|satz|absatz|abs\.|paragraph"
)
MONTH = (
    r"(?i:jan(?:uary?)?|feb(?:ruary?)?|mar(?:ch)?|märz|apr(?:il)?|ma[iy]|jun[ei]?|jul[iy]?|aug(?:ust)?"
    r"|sep(?:t|tember)?|o[ck]t(?:ober)?|nov(?:ember)?|de[cz](?:ember)?)\b"
)

_SPELLED_OUT = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen "
    "seventeen eighteen nineteen twenty",
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
    "erste zweite dritte vierte fünfte sechste siebte achte neunte zehnte elfte zwölfte dreizehnte "
    "vierzehnte fünfzehnte sechzehnte siebzehnte achtzehnte neunzehnte zwanzigste",
)
_VALUES = {name: value for names in _SPELLED_OUT for value, name in enumerate(names.split(), 1)}
_VALUES |= {f"twenty-{name}": 20 + value for name, value in _VALUES.items() if value < 10}
_VALUES |= {"siebente": 7, "thirty": 30, "thirtieth": 30}

_SEGMENT = r"(?:[A-Z]{0,3}[0-9]{1,6}(?:[a-z]{1,2}|[A-Z]{1,2})?|[IVXL]{1,7}[a-zA-H]?|[A-Z]{1,2}|[a-z])"
_NUMBER = rf"(?P<number>{_SEGMENT}(?:[.-]{_SEGMENT}){{0,7}})"
_SPELLED = rf"(?P<number>(?i:(?:{'|'.join(sorted(_VALUES, key=len, reverse=True))})[rs]?))"
_WORD = r"(?P<word>§§?|[A-ZÄÖÜ][^\W\d_]{1,14}(?:-[Ll][Aa][Ww])?\.?)"
_DIVISION = rf"(?P<word>(?i:{'|'.join(DIVISION_WORDS)}))"
_END = r"(?P<closer> ?:|[.)]|)(?:\s*[–—]+\s*|\s+-\s+|\s+|$|(?<=[.:])(?=[A-ZÄÖÜ][a-zäöü]+ ))"
_FORMS = [
    re.compile(form)
    for form in (
        rf"{_NUMBER}\.?\s+{_DIVISION}(?P<closer>:)\s*",  # 1.15 Subpart: Shares
        rf"{_NUMBER}\.\s+(?=Abschnitt|Teil|Kapitel|Unterab|Titel|ABSCHNITT|TEIL|KAPITEL){_DIVISION}{_END}",
        rf"{_SPELLED}\s+{_DIVISION}{_END}",  # Erster Abschnitt
        rf"(?=\w+(?:ST|ND|RD|TH|st|nd|rd|th) ){_SPELLED}\s+(?P<word>SCHEDULE|Schedule){_END}",
        rf"(?P<word>§|Art\.|Artikel)\s*(?P<number>[0-9]{{1,4}} [a-z]){_END}(?=[A-ZÄÖÜ(\[]|$)",
        rf"{_WORD}(?:\s+|(?<=[§.])){_NUMBER}{_END}",
        rf"{_WORD}\s+{_SPELLED}{_END}",
        rf"(?P<word>){_NUMBER}{_END}",
        rf"(?P<word>)(?=[A-Z]{{5}}){_SPELLED}(?= ?[:.]|\s+[A-Z][a-z]){_END}",  # FIRST:
    )
]
_UNUSED = (
    r"[\[(]?\s*(?i:(?:intentionally |deliberately )?(?:deleted|reserved|repealed|omitted|revoked|removed"
    r"|left blank)|void|not used|spare|vacant|weggefallen|aufgehoben|entfallen|entfällt|gestrichen|frei)"
    r"\.?\s*[\])]?\.?"
)
UNUSED = re.compile(_UNUSED)
_RANGE = re.compile(
    rf"(?:{_WORD}\s*)??{_NUMBER}\.?\s*(?:[-–—]|to|through|bis|and|und)\s*(?P<last>[\w.]{{1,12}}?)\.?\s+{_UNUSED}"
)
_PIECES = re.compile(r"([A-Z]*)([0-9]+)([A-Za-z]*)")
_NUMERAL = re.compile(r"([IVXL]+)([a-zA-H]?)")

Path = tuple[tuple[int, str], ...]  # each count with the letter after it: 1.2A is ((1, ""), (2, "a"))


class Family(NamedTuple):
    """Numbers that are counted together: all Articles, or 1, 1.1 and 1.1.1, or I and II."""

    word: str  # in lower case and in full
    notation: str = ""  # of numbers without a word: "1", "I", "A" or "first"
    styled: int = 0  # where several heading styles count in the same notation

    @property
    def is_annex(self) -> bool:
        return self.word in ANNEX_WORDS

    @property
    def is_division(self) -> bool:
        return self.word in DIVISION_WORDS

    @property
    def is_rule(self) -> bool:
        return self.word in RULE_WORDS

    @property
    def is_known(self) -> bool:
        return self.is_annex or self.is_division or self.is_rule


@dataclass
class Number:
    word: str  # as typed
    typed: str
    text: str  # as the portal stores it: 1 for FIRST
    closer: str
    end: int  # where the words after it begin
    path: Path
    family: Family
    last: Path = ()  # of a range of unused numbers


def number_at(text: str, letters: dict[str, str] | None = None) -> Number | None:
    """`letters` remembers the last letter that each word was counted to: after H, I is no numeral."""
    letters = {} if letters is None else letters
    if len(text) < 80 and (match := _RANGE.fullmatch(text)) and (number := _read(match, letters)):
        last = _path(match["last"], is_letter=False)
        if (last and last[0] >= number.path[-len(last) :][0]) or match["last"].startswith("0"):
            number.last = _end_of_range(number, match["last"], last)
            return number
    for form in _FORMS:
        if (match := form.match(text)) and (number := _read(match, letters)):
            return number
    return None


def _end_of_range(first: Number, typed: str, last: Path) -> Path:
    """Its end may be shortened: 15204.-08, 15203.B - H."""
    if typed.isdigit() and first.typed.isdigit() and len(typed) < len(first.typed):
        return ((int(first.typed[: -len(typed)] + typed), ""),)
    return first.path[: -len(last)] + last if last else first.path


def _read(match: re.Match[str], letters: dict[str, str]) -> Number | None:
    word, typed = match["word"] or "", match["number"]
    name = _SHORT_FOR.get(word.lower(), word.lower())
    if _NO_LEVEL.fullmatch(name) or re.match(MONTH, name):
        return None
    spelled = _VALUES.get(typed.lower()) or _VALUES.get(typed.lower()[:-1])
    text = str(spelled) if spelled else typed.replace(" ", "")
    if not is_number(Level.PROVISION, text) or len(text) > 30:
        return None
    first = re.split(r"[.-]", text)[0]
    is_letter = len(first) == 1 and first.isalpha() and _is_letter(first, letters.get(name, ""))
    if first.isalpha():
        letters[name] = first if is_letter else ""
    if spelled:
        notation = "first"
    elif first[0].isdigit():
        notation = "1"
    else:
        notation = "I" if _NUMERAL.fullmatch(first) and not is_letter else "A"
    closer = (match.groupdict().get("closer") or "").strip()
    family = Family(name, "" if name else notation)
    return Number(word, typed, text, closer, match.end(), _path(text, is_letter=is_letter), family)


def _is_letter(letter: str, before: str) -> bool:
    return letter not in "IVX" or before in (letter, chr(ord(letter) - 1))


def _path(text: str, *, is_letter: bool) -> Path:
    path = []
    for place, segment in enumerate(re.split(r"[.-]", text)):
        numeral = _NUMERAL.fullmatch(segment)
        if figures := _PIECES.fullmatch(segment):
            path += [(ord(letter) - ord("A") + 1, "") for letter in figures[1]]
            path.append((int(figures[2]), figures[3].lower()))
        elif numeral and numeral[1] in ROMAN and (len(segment) > 1 or not (place or is_letter)):
            path.append((ROMAN.index(numeral[1]), numeral[2].lower()))
        elif segment[:1].isascii() and segment.isalpha():
            doubled = segment[1:2] == segment[0]
            path.append((ord(segment[0].upper()) - ord("A") + 1 + 26 * doubled, segment[1 + doubled :]))
    return tuple(path)


def hundreds_of(path: Path) -> int:
    """What the numbers of the rules under it begin with: 501 stands in 5, and 6201 in 6.2."""
    return int("".join(str(value) for value, _suffix in path) or 0)


def opens(path: Path) -> bool:
    """Whether a count can begin with it: 1, 1.1, A, 100, 101."""
    return all(value in (0, 1, 100, 101) and not suffix for value, suffix in path)


def extends(path: Path, parent: Path) -> bool:
    return len(path) > len(parent) and path[: len(parent)] == parent


def follows(path: Path, before: Path) -> bool:
    """Whether no number is missing between the two."""
    if extends(path, before):
        return opens(path[len(before) :])
    for place, (new, old) in enumerate(zip(path, before, strict=False)):
        if new != old:
            is_next = new == (old[0] + 1, "") or (new[0] == old[0] and new[1] > old[1])
            # Rule 201 or 200 opens chapter 2, wherever chapter 1 ended.
            is_next_hundred = old[0] >= 100 and new[0] // 100 == old[0] // 100 + 1 and new[0] % 100 <= 1
            return (is_next or is_next_hundred) and opens(path[place + 1 :])
    return False
