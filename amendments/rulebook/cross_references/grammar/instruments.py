"""Which instrument a reference points into: one of the rulebook's documents, or a statute or the like."""

import re
from typing import NamedTuple

from amendments.redline.labels import ROMAN
from amendments.rulebook.cross_references.grammar.cursor import Cursor
from amendments.rulebook.cross_references.grammar.words import PROVISIONS

_TO_TITLE = re.compile(r" {1,3}(?:(?:(?:of|to|in)(?: the| these| this)?|der|des|dieser|zu den) {1,3})?")
_ENGLISH = (
    r"(?:Act|Regulations?|Directive|Rules|Rulebook|Conditions|Code|Law|Agreement|Ordinance|Order|Statutes?"
    r"|Convention|Treaty|Schedule|Appendix|Manual|Handbook|Bylaws|Terms|Specifications|Guidelines|Policy"
    r"|Procedures|Standards?|Protocol|Decision|Circular|Articles)\b"
)
# In German, "der" and a capital may begin the sentence's subject, so the noun must name an instrument.
_GERMAN = (
    r"(?=[A-ZÄÖÜ])[\w-]{0,60}?(?i:gesetz(?:es|buch(?:es|s)?)?|(?<!an)(?<!zu)ordnung|bedingungen|richtlinie"
    r"|satzung|spezifikationen|verzeichnis(?:ses)?|handbuchs?|regelwerks?|abkommens|übereinkommens)\b"
)
_ACRONYM = r"(?-i:[A-Z][a-zö]{0,6}[A-Z][A-Za-z]{0,6})(?![\w-])"
_OWN = re.compile(
    rf" (?:hereof|hereto|of (?:these|this) (?:[A-Z][\w-]{{0,30}} ){{0,3}}?(?i:{_ENGLISH}|document\b)"
    rf"|diese[rs] (?:[A-ZÄÖÜ]\w{{0,30}} )?(?:Regeln\b|{_GERMAN}))"
)
_NAME = r"(?:[A-Z(][\w’'()-]{0,30} (?:(?:and|in|of|on|for) )?){0,8}?"
_FOREIGN = re.compile(
    rf" {{1,3}}(?:of (?:the |that )?(?:{_ACRONYM}|(?!Rules\b|Rulebook\b){_NAME}{_ENGLISH})"
    rf"|(?:de[rs] )?(?:[A-ZÄÖÜ]\w{{1,30}} )?{_GERMAN}"
    r"|(?:de[rs] )?(?:Wp[A-ZÜ]{1,4}G|[A-Z][A-Za-zö]{1,8}G|[BHS]GB)\b)"
)
_UNKNOWN = re.compile(
    rf" {{1,3}}(?:of (?:the )?[A-Z]|of (?:[\w’'-]{{1,20}} ){{0,4}}(?i:{_ENGLISH})|des (?:\w+ )?[A-ZÄÖÜ])"
)
_STATUTE = (
    r"(?:Wp[A-ZÜ]{1,4}G|(?![A-Z]{6})[A-Z][A-Za-zö]{1,8}G|[BHS]GB"
    r"|MiFI[DR]|EMIR|MAR|CSDR|CRR|DORA|GDPR|FSMA|CFR|CEA)\b"
)
_ENACTMENT = r"(?:Act|Regulation|Directive|Code|Law|Ordinance|Statutes?|Convention|Treaty)\b"
_CODE = r"(?![A-Z]{6})[A-Z][A-Za-zö]{1,8}(?:GB?|O|V)\b"  # StGB, ZPO, but no word in capitals
_ANY_INSTRUMENT = re.compile(rf"(?<![\w-])(?:{_STATUTE}|{_CODE}|{_ENACTMENT}(?! \d{{1,3}}\b(?!/))|{_GERMAN})")
_SENTENCE_END = re.compile(r"(?:[a-zäöüß]{4}|[\d)A-Z]{2}|\d)\. (?=[A-ZÄÖÜ§])|[;|]")
_ANOTHER = re.compile(r"(?:§|\b(?i:art(?:\.|icles?|ikel)|sections?)) ?\d")
_BEFORE, _BEHIND = 200, 70  # characters in which a statute's name counts as near
_ABBREVIATED = re.compile(rf" (?:de[rs] )?{_ACRONYM}(?! ?\d)")
_THAT = re.compile(r" (?:thereof\b|of (?:that|such|the said|the same) |jene[rs] |de(?:sselben|rselben) )")
_NAME_BEFORE = re.compile(r"(?<![\w-])(?P<acronym>[A-Z]{2,8}) $|(?<=[a-z,] )(?P<name>[A-Z][a-z]+) $")
_INSTRUMENT_BEFORE = re.compile(  # "Protocol Section 3.10", "Operating Guide Section 2"
    rf"(?P<these>\b[Tt]h(?:ese|is) (?:[A-Z]\w+ ){{0,2}})?\b(?:{_ENGLISH}|Protocols|Guides?|Tariff) $"
)
_AFTER_TITLE = re.compile(r",? | \(")
# "IFRS 9 paragraph 5.5", "The Act applies. Its Article 2 prevails"
_ANOTHERS = re.compile(r"\b(?:[A-Z]{3,8} \d{1,5},?|[Ii]ts|[Dd]essen|[Dd]eren|[Ss]ein) $")
_DOTTED_SECTION = re.compile(r"(?i:sec)[\w.]* \w+\.\w")  # as a rulebook numbers, and hardly a statute
_SOME_NAME = re.compile(
    r" of | (?!EUR|USD|CHF|GBP)[A-Z]{2,8} \d| [A-Z][a-z]+ [IVX]+\b"
)  # "UCP 600", "Rome I"
_THESE = re.compile(r"\b(?:[Tt]hese|[Tt]his|[Dd]iese[mnrs]?) [\w-]+")
# Words that an instrument's name stands before, as in "GEN Rule 4.2" and "COBS chapter 17".
_PREFIXED = ("rule", "section", "chapter", "part", "article", "appendix", "schedule", "")
_STATUTORY = ("article", "artikel", "§", "section")


class Instrument(NamedTuple):
    document: str = ""
    foreign: bool = False
    own: bool = False
    doubtful: bool = False
    as_before: bool = False  # "thereof", "of that Rule"


def instrument(cursor: Cursor, start: int, word: str) -> Instrument:
    """For the reference from `start` to the cursor. A title of ours after it becomes part of it."""
    if document := _title_after(cursor) or title_before(cursor, start, word):
        return Instrument(document)
    if cursor.sees(_OWN):
        return Instrument(own=True)
    if cursor.sees(_FOREIGN):
        return Instrument(foreign=True)
    if cursor.sees(_THAT):
        return Instrument(doubtful=True, as_before=True)
    if abbreviated := cursor.sees(_ABBREVIATED):  # "Article 4 MiFIR", but "Under Article 3 CCPs report"
        is_statute = word in _STATUTORY and bool(re.search(_STATUTE, abbreviated[0]))
        return Instrument(foreign=is_statute, doubtful=not is_statute)
    if document := title_before(cursor, start, word, loosely=True):
        return Instrument(document, doubtful=True)
    before = cursor.before(start, _NAME_BEFORE) if word in _PREFIXED else None
    if before and before["acronym"] and not cursor.text[start : start + 2].isupper():
        return Instrument(foreign=before["acronym"] not in ROMAN)
    is_named = bool(before and before["name"] and word == "rule")  # "Listing Rule 4"
    is_unknown = bool(cursor.sees(_UNKNOWN) or cursor.before(start, _ANOTHERS))
    if word in _PREFIXED and (name := cursor.before(start, _INSTRUMENT_BEFORE)):
        is_unknown = is_unknown or not name["these"]
    return Instrument(
        doubtful=is_named or is_unknown or (word in _STATUTORY and _near_another(cursor, start))
    )


def _near_another(cursor: Cursor, start: int) -> bool:
    """Statutes are cited in too many ways to read them all, so one named close by leaves a doubt."""
    if cursor.sees(_SOME_NAME):
        return True
    if _DOTTED_SECTION.search(cursor.text, start, cursor.at):
        return False
    before = _SENTENCE_END.split(cursor.text[max(0, start - _BEFORE) : start])[-1]
    number_on = cursor.text[cursor.at - 1 : cursor.at + _BEHIND]
    # One that follows another article is that article's.
    behind = _ANOTHER.split(_SENTENCE_END.split(number_on)[0])[0]
    if _ANOTHER.search(before):
        before = ""
    around = f"{before} | {behind}"
    for title, _key in cursor.words.titles:
        around = title.sub("", around)
    return bool(_ANY_INSTRUMENT.search(_THESE.sub("", around)))


def _title_after(cursor: Cursor) -> str:
    start = cursor.at
    if cursor.take(_TO_TITLE):
        for title, key in cursor.words.titles:
            if cursor.take(title):
                return key
    cursor.back_to(start)
    return ""


def title_before(cursor: Cursor, start: int, word: str, *, loosely: bool = False) -> str:
    """ "Clearing Conditions, Chapter V". Before most words, a title is rather the end of a clause."""
    is_chapter = word in ("chapter", "kapitel")
    if not (is_chapter or word in _PREFIXED or (loosely and word in PROVISIONS)):
        return ""
    for title, key in cursor.words.titles:
        for match in title.finditer(cursor.text, max(0, start - 200), start):
            gap = _AFTER_TITLE.fullmatch(cursor.text, match.end(), start)
            is_whole = not cursor.text[max(0, match.start() - 1) : match.start()].isalnum()
            if gap and is_whole and (is_chapter or loosely or gap[0] == " "):
                return key
    return ""
