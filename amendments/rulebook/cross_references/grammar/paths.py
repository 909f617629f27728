"""Paths into a provision's lists: "paragraph 2(a) and (b)", "Absatz 2 lit. a) bis c)"."""

import re
from typing import NamedTuple

from amendments.redline.labels import counts
from amendments.rulebook.cross_references.grammar.cursor import (
    COMMA,
    END,
    JOIN,
    OF,
    QUANTITY,
    RANGE,
    SPACE,
    Cursor,
)
from amendments.rulebook.cross_references.grammar.model import Label, Path, Stretch
from amendments.rulebook.cross_references.grammar.words import NUMBER_WORDS, ORDINALS, PARTS

_BRACKETED = re.compile(r"\((\d{1,3}[a-z]{0,2}|[a-zA-Z]{1,5}\d{0,2})\)")
_CLOSED = re.compile(r"([a-z]{1,5}\d?)\)")
_FIGURE = re.compile(rf"(\d{{1,3}}[a-z]?){END}")
_LETTER = re.compile(r"([a-zA-Z]{1,4})(?![\w'’-]|\.\w)")
_CAPITAL = re.compile(r"([A-Z]{1,4})(?![\w'’-]|\.\w)")
_CLOSE_BY = re.compile(r"[. ]?(?=\()| ?(?=[a-z]{1,3}\))")
# Sentences have no labels, so they are read and passed over.
_SENTENCE = re.compile(
    rf",? (?i:sentences?|clauses?|satz|sätzen?|halbsatz|s\.|hs\.) \d\d?{END}"
    rf"(?:(?:, | (?:and|or|to|und|oder|bis) )\d\d?{END}(?!{QUANTITY.pattern})){{0,9}}"
    rf"|,? (?:{'|'.join(ORDINALS['en'])}|last) sentence"
)
_DEEPEST = 9


class Group(NamedTuple):
    """All that follows one word. "paragraph 1 and paragraph 2" are two groups."""

    start: int
    end: int
    stretches: tuple[Stretch, ...]
    after_comma: bool = False  # and not after "and" or "or"

    @property
    def word(self) -> str:
        return self.stretches[0].first[-1].word


def groups(cursor: Cursor, *, in_provision: bool = False) -> list[Group]:
    """One group or several, and the paragraph that they are said to be "of"."""
    found: list[Group] = []
    unplaced = 0  # the first group that no "of paragraph 2" has followed yet
    end, after_comma = cursor.at, False
    while group := _group(cursor, in_provision):
        if found and found[-1].word != group.word:
            unplaced = len(found)
        found.append(group._replace(after_comma=after_comma))
        if outer := _of_outer(cursor, group):
            found[unplaced:] = [under(outer, each) for each in found[unplaced:]]
            found[-1], unplaced = found[-1]._replace(end=cursor.at), len(found)
        end = cursor.at
        if not (join := cursor.take(JOIN)):
            break
        after_comma = is_comma(join)
    cursor.back_to(end)
    return found


def is_comma(join: re.Match[str]) -> bool:
    return join[0].strip() == ","


def bracketed(cursor: Cursor) -> Group | None:
    """Without a word: the "(2)(a) and (b)" after a number, or the "(a)" of "(a) above"."""
    start = cursor.at
    cursor.take(_CLOSE_BY)
    first = cursor.at
    touches_a_number = cursor.text[first - 1 : first].isdigit()  # "54.3d)"
    if label := _label(cursor, "", _BRACKETED, *([_CLOSED] if touches_a_number else [])):
        stretches = _stretches(cursor, _deeper(cursor, (label,)))
        return Group(first, cursor.at, stretches)
    cursor.back_to(start)
    return None


def single(cursor: Cursor) -> list[Group]:
    """At most one path after a number, as in "point (a) of Article 4(2)"."""
    start = cursor.at
    if cursor.take(_CLOSE_BY):
        label = _label(cursor, "", _BRACKETED)
    else:
        label = _worded(cursor, numbers=False) if cursor.take(SPACE) else None
    if label is None:
        cursor.back_to(start)
        return []
    path = _deeper(cursor, (label,))
    return [Group(start, cursor.at, (Stretch(path),))]


def _group(cursor: Cursor, in_provision: bool) -> Group | None:
    start = cursor.at
    if label := _worded(cursor, in_provision):
        stretches = _stretches(cursor, _deeper(cursor, (label,)))
        return Group(start, cursor.at, stretches)
    return None


def _worded(cursor: Cursor, numbers: bool) -> Label | None:
    """A word and a label. With `numbers`, "Nr. 3" is an item, as it is after a paragraph."""
    start, form = cursor.at, cursor.take_word()
    label, plain = None, cursor.words.forms.get(form)
    if kind := PARTS.get(form):
        bare = _LETTER if kind == "letter" else _CAPITAL
        label = _label(cursor, kind, _BRACKETED, _CLOSED, _FIGURE, bare)
    elif plain in NUMBER_WORDS:
        label = _label(cursor, "number", _BRACKETED, _CLOSED, *([_FIGURE] if numbers else []))
    elif plain in ("clause", "subsection", "section"):
        label = _label(cursor, "subparagraph", _BRACKETED)
    if label is None:
        cursor.back_to(start)
    return label


def _label(cursor: Cursor, word: str, *forms: re.Pattern[str]) -> Label | None:
    for form in forms:
        if (match := cursor.sees(form)) and counts(f"({match[1]})"):
            cursor.take(form)
            return Label(match[1], match.span(1), bracketed=form is _BRACKETED, word=word)
    return None


def _deeper(cursor: Cursor, path: Path) -> Path:
    while len(path) < _DEEPEST:
        if cursor.take(_SENTENCE):
            continue
        start, label = cursor.at, None
        if cursor.take(_CLOSE_BY):
            label = _label(cursor, "", _BRACKETED, _CLOSED)
        elif comma := cursor.take(COMMA):
            label = _worded(cursor, numbers="," not in comma[0])
        if label is None or label.word == "paragraph" or label.word in {each.word or "-" for each in path}:
            cursor.back_to(start)
            break
        path += (label,)
    return path


def _stretches(cursor: Cursor, first: Path) -> tuple[Stretch, ...]:
    found = [Stretch(first)]
    while True:
        start, latest = cursor.at, found[-1]
        link = None if latest.last else cursor.take(RANGE)
        join = None if link else cursor.take(JOIN)
        if join and cursor.lists_provisions and is_comma(join) and cursor.sees(_FIGURE):
            join = None
        path = _next(cursor, latest.ends[-1], bool(link)) if link or join else None
        if not path:
            cursor.back_to(start)
            return tuple(found)
        if link:
            found[-1] = Stretch(latest.first, path, link.span())
        else:
            found.append(Stretch(path))


def _next(cursor: Cursor, previous: Path, in_range: bool) -> Path | None:
    """The next path of a list takes over from the one before what it leaves unsaid."""
    if label := _worded(cursor, numbers=len(previous) > 1):
        depths = [depth for depth, each in enumerate(previous) if each.word == label.word]
        depth = depths[-1] if depths else _depth_of(label, previous)
        if not depth and not (in_range and depths):
            return None  # a new group
    else:
        bare = [] if previous[-1].bracketed or previous[-1].text[0].isdigit() else [_LETTER]
        label = _label(cursor, "", _BRACKETED, _CLOSED, _FIGURE, *bare)
        if label is None or (not label.bracketed and cursor.sees(QUANTITY)):
            return None
        depth = _depth_of(label, previous)
    if depth is None:
        return None
    label = Label(label.text, label.span, bracketed=label.bracketed, word=previous[depth].word)
    return _deeper(cursor, (*previous[:depth], label))


def _depth_of(label: Label, previous: Path) -> int | None:
    """The deepest that counts in the same way: after (b)(ii), (iii) is a numeral and (c) a letter."""
    alike, rising = None, None
    for depth, each in enumerate(previous):
        if each.bracketed and not label.bracketed:
            continue  # the 6 of "Rules 5(1) and 6" is a rule
        for was in counts(f"({each.text})"):
            for now in counts(f"({label.text})"):
                if was.style == now.style:
                    alike = depth
                    rising = depth if now > was else rising
    return alike if rising is None else rising


def _of_outer(cursor: Cursor, group: Group) -> Path:
    """The "of paragraph 2" after "item (b)"."""
    outer: Path = ()
    while group.word != "paragraph" and len(outer) < _DEEPEST:
        start = cursor.at
        if not (cursor.take(OF) and (label := _worded(cursor, numbers=False))):
            cursor.back_to(start)
            break
        outer = _deeper(cursor, (label,)) + outer
    return outer


def under(outer: Path, group: Group) -> Group:
    placed = [Stretch(outer + first, last and outer + last, link) for first, last, link in group.stretches]
    return group._replace(stretches=tuple(placed))
