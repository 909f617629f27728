"""Provisions by word and number: "Rule 101.A", "Part III, Section 2", "numbers 2.1 to 2.4 and 2.7"."""

import re
from dataclasses import dataclass, field

from amendments.rulebook.cross_references.grammar import paths
from amendments.rulebook.cross_references.grammar.cursor import (
    COMMA,
    DIRECTION,
    END,
    HEADING,
    JOIN,
    OF,
    QUANTITY,
    RANGE,
    Cursor,
)
from amendments.rulebook.cross_references.grammar.model import Named, Span
from amendments.rulebook.cross_references.grammar.paths import Group
from amendments.rulebook.cross_references.grammar.words import NUMBER_WORDS, PARTS, PROVISIONS

_FIGURES = r"[A-Z]{0,3}\d{1,6}(?!st\b|nd\b|rd\b|th\b)(?:[a-z]{1,2}|[A-Z]{1,2})?"
_LETTERS = r"(?:[IVXL]{1,7}[a-zA-H]?|[A-Z][a-z]?|AA|BB|CC)"
_NO_DATE = r"(?!\d\d?\.\d\d?\.(?:19|20)\d\d\b)"
_LATER = rf"(?:{_FIGURES}|{_LETTERS}|[a-z](?!\.))"
_NUMBER = re.compile(rf"{_NO_DATE}(?:{_FIGURES}|{_LETTERS})(?:\.{_LATER}){{0,9}}{END}(?!['’]|-[a-z])")
_HYPHENATED = re.compile(rf"(?:{_FIGURES}|{_LETTERS})(?:-{_LATER}){{1,4}}(?:\.{_LATER}){{0,9}}{END}")
_CLOSES_AGAIN = re.compile(r"\)[a-z]{0,4}\)")
_IN = re.compile(r" {1,3}(?:of|in|to|der|des|von|im) {1,3}")
_THIS = re.compile(r",? {1,3}(?:(?:of|in) this|(?:in )?diese[rsm]) {1,3}")


@dataclass
class Member:
    """One provision of a list, or one range of them."""

    start: int
    end: int
    named: Named
    has_word: bool = True
    until: Named | None = None
    link: Span = (0, 0)
    groups: list[Group] = field(default_factory=list)
    after_comma: bool = False


def named(cursor: Cursor) -> Named | None:
    start, form = cursor.at, cursor.take_word()
    word = cursor.words.forms.get(form, "")
    found = number(cursor, word or "number") if word or form in PARTS else None
    # "paragraph 1.15.8" means a provision, whatever its word says.
    if found and not word:
        is_kept = PARTS[form] == "paragraph" and is_dotted(found.number)
        found = found._replace(word="number") if is_kept else None
    if found and word in NUMBER_WORDS and found.number.isalpha() and not cursor.words.is_own(word):
        found = None
    if found is None:
        cursor.back_to(start)
    return found


def number(cursor: Cursor, word: str) -> Named | None:
    match = (cursor.words.hyphens and cursor.take(_HYPHENATED)) or cursor.take(_NUMBER)
    if match and _ends_in_an_item(cursor.text, match):
        cursor.back_to(match.end() - 1)
        return Named(word, match[0][:-1], (match.start(), cursor.at))
    return Named(word, match[0], match.span()) if match else None


def _ends_in_an_item(text: str, number: re.Match[str]) -> bool:
    """As in "Article 54.3d) applies". In "(see Rule 5a)" the letter is part of the number."""
    if not (re.search(r"\d[a-z]$", number[0]) and text.startswith(")", number.end())):
        return False
    before = re.sub(r"\([^()]*\)", "", text[max(0, number.start() - 300) : number.start()])
    return "(" not in before or bool(_CLOSES_AGAIN.match(text, number.end()))


def is_dotted(text: str) -> bool:
    return "." in text


def chain(cursor: Cursor, first: Named) -> list[Named]:
    """From the outside in: "Chapter II, number 2.2", "Chapter V 2.2"."""
    found = [first]
    while True:
        start, outer, inner = cursor.at, found[-1], None
        if cursor.take(COMMA):
            inner = named(cursor)
            if inner is None and outer.word in ("chapter", "kapitel"):
                inner = number(cursor, "number")
                inner = inner if inner and is_dotted(inner.number) else None
        if inner is None or not _contains(cursor, outer, inner):
            cursor.back_to(start)
            return found
        found.append(inner)


def members(cursor: Cursor, start: int, first: Named, *, one_word: bool = False) -> list[Member]:
    """With `one_word`, as after "paragraph 2 of", the list ends where a word begins another reference."""
    found = [Member(start, cursor.at, first)]
    while True:
        member = found[-1]
        link = cursor.take(RANGE)
        if link and (last := _following(cursor, member.named, in_range=True)):
            member.until, member.link = last.named, link.span()
        else:
            cursor.back_to(member.end)
            member.groups = paths.single(cursor) if one_word else _its_paragraphs(cursor, member.named)
        member.end = cursor.at
        cursor.take(HEADING)
        join = cursor.take(JOIN) or cursor.take(RANGE)
        following = join and _following(cursor, member.named)
        if not (join and following) or (one_word and following.has_word):
            cursor.back_to(member.end)
            return found
        following.after_comma = paths.is_comma(join)
        found.append(following)


def containers(cursor: Cursor, inner: Named) -> list[Named]:
    """What follows from the inside out, "of Part III of Chapter 2", given from the outside in."""
    found: list[Named] = []
    while True:
        start = cursor.at
        outer = named(cursor) if cursor.take(_IN) else None
        if outer is None:
            cursor.back_to(start)
            outer = this(cursor)
        loose = cursor.text.startswith((" in ", " to ", " im "), start)
        if outer is None or not _contains(cursor, outer, inner, loosely=loose):
            cursor.back_to(start)
            return found
        found.insert(0, inner := outer)


def this(cursor: Cursor) -> Named | None:
    """ "of this Part", "dieses Kapitels"."""
    start = cursor.at
    if cursor.take(_THIS) and (match := cursor.take(cursor.words.word)):
        form = match[0].lower()
        if form in cursor.words.forms and form not in ("rules", "regeln"):
            return Named(cursor.words.forms[form], "")
    cursor.back_to(start)
    return None


def _contains(cursor: Cursor, outer: Named, inner: Named, *, loosely: bool = True) -> bool:
    if outer.word == inner.word:
        return False
    is_annex = outer.word in PROVISIONS and PROVISIONS[outer.word].levels == ("annex",)
    if loosely and is_annex and is_dotted(inner.number):
        return False  # "Annex A, number 1.6.3" is a list
    return cursor.words.rank(outer.word) < cursor.words.rank(inner.word)


def _following(cursor: Cursor, previous: Named, *, in_range: bool = False) -> Member | None:
    start = cursor.at
    if repeated := named(cursor):
        return Member(start, cursor.at, repeated) if repeated.word == previous.word else None
    found = number(cursor, previous.word)
    head, _dot, last = previous.number.rpartition(".")
    if found and head and last.isalpha() and len(found.number) == 1 and found.number.isupper():
        found = found._replace(number=f"{head}.{found.number}")  # "Rules 101.A and B"
    if found is None or cursor.sees(QUANTITY) or _style(found.number) != _style(previous.number):
        return None
    if found.number[-1].islower() and found.number.isalpha() and not in_range:
        return None  # "Annex A or As"
    return Member(start, cursor.at, found, has_word=False)


def _style(text: str) -> tuple[bool, bool]:
    return is_dotted(text), text[0].isdigit()


def _its_paragraphs(cursor: Cursor, provision: Named) -> list[Group]:
    start = cursor.at
    cursor.take(HEADING)
    if group := paths.bracketed(cursor):
        return [group]
    comma = cursor.take(COMMA)
    found = paths.groups(cursor, in_provision=provision.word not in NUMBER_WORDS) if comma else []
    if comma and found and _placed_elsewhere(cursor.ahead(), provision):
        # "number 1.6.3 paragraph 1 and paragraph 2 of number 1.6.4"
        found = found[:-1] if "," in comma[0] or len(found) > 1 else found
    cursor.back_to(found[-1].end if found else start)
    return found


def _placed_elsewhere(cursor: Cursor, provision: Named) -> bool:
    if cursor.sees(DIRECTION):
        return True
    other = this(cursor) or (named(cursor) if cursor.take(OF) else None)
    return other is not None and not _contains(cursor, other, provision, loosely=False)
