"""Whole references, wherever they stand in a line."""

import re
from dataclasses import replace
from functools import lru_cache

from amendments.rulebook.cross_references.grammar import paths, provisions
from amendments.rulebook.cross_references.grammar.cursor import (
    DIRECTION,
    END,
    JOIN,
    OF,
    QUANTITY,
    RANGE,
    SPACE,
    Cursor,
)
from amendments.rulebook.cross_references.grammar.doubts import (
    LEADS_TO_IT,
    NARROWS,
    excepted_from,
    may_be_plain_words,
    may_end_at_the_comma,
    may_end_sooner,
)
from amendments.rulebook.cross_references.grammar.instruments import Instrument, instrument, title_before
from amendments.rulebook.cross_references.grammar.model import Label, Named, Phrase, Reference, Span, Stretch
from amendments.rulebook.cross_references.grammar.paths import Group
from amendments.rulebook.cross_references.grammar.provisions import Member, is_dotted
from amendments.rulebook.cross_references.grammar.words import (
    ORDINALS,
    PARTS,
    PROVISIONS,
    TABLES,
    Vocabulary,
)

TABLE_NUMBER = re.compile(rf"(?:[A-Z]?\d{{1,4}}[a-zA-Z]?|[IVX]{{1,5}}|[A-Z])(?:\.\d{{1,3}}){{0,5}}{END}")
_POINTS_AT_IT = re.compile(r"\b(?:see|cf\.|notwithstanding|subject to|provisions?|siehe|vgl\.|gem\.) $", re.I)
_THOUSANDS = re.compile(r"\d{1,3}(?:\.\d{3})+")
_VALUES = {word: value for words in ORDINALS.values() for value, word in enumerate(words, 1)}
_NTH = re.compile(rf"\b(?:({'|'.join(_VALUES)})[mnrs]?|(\d\d?)(?:st|nd|rd|th)) $", re.IGNORECASE)
_THE_TABLE_IN = re.compile(r"\b(?:tables? (?:in|of|under)|Tabellen? (?:in|nach|unter|des)) $", re.IGNORECASE)
_CLOSES = re.compile(r"[.,;:)]| *$| +\|")
_TABLE_IN = re.compile(r" (?:in|of|der|des|von) ")


@lru_cache(maxsize=100_000)
def phrases(line: str, words: Vocabulary) -> tuple[Phrase, ...]:
    cursor = Cursor(line, words)
    found: list[Phrase] = []
    while start := words.start.search(line, cursor.at):
        for read in (_table, _from_the_provision, _from_the_paragraph, _nth_paragraph, _without_a_word):
            cursor.back_to(start.start())
            if references := read(cursor, found[-1][-1] if found else None):
                found += _sharing_words(references)
                break
        else:
            # A row of labels that is no reference has been read to its end, and is not read again.
            cursor.back_to(max(start.end(), cursor.at if start[0][0] == "(" else 0))
    return tuple(found)


def _from_the_provision(cursor: Cursor, previous: Reference | None) -> list[Reference]:
    """ "Chapter II, number 2.2 paragraph 1 and number 2.3 of the Clearing Conditions"."""
    start = cursor.at
    first = provisions.named(cursor)
    return _listed(cursor, start, first) if first else []


def _listed(cursor: Cursor, start: int, first: Named) -> list[Reference]:
    *outer, inner = provisions.chain(cursor, first)
    cursor.lists_provisions = cursor.text.startswith("§§", start)
    members = provisions.members(cursor, start, inner)
    cursor.lists_provisions = False
    after = provisions.containers(cursor, outer[0] if outer else inner)
    end = cursor.at
    cursor.take(DIRECTION)
    before_title = cursor.at
    where = instrument(cursor, start, first.word if first.span[0] > start else "")
    # Where the word is repeated, what follows the list may be said of its last part alone.
    last_word = 0 if outer else max(index for index, each in enumerate(members) if each.has_word)
    found = []
    for index, member in enumerate(members):
        if index >= last_word:
            found += _references(member, (*after, *outer), where)
        elif is_dotted(member.named.number):
            found += _references(member, (), Instrument(doubtful=where.foreign))
        else:
            unsure = Instrument(
                own=where.own, doubtful=bool(where.document or where.foreign or where.doubtful)
            )
            found += _references(member, tuple(after), unsure)
    found[-1] = replace(found[-1], end=cursor.at if cursor.at > before_title else end)
    if where.document or where.own or where.foreign:
        return found
    if not outer and not after and may_be_plain_words(cursor, members[0]):
        return [replace(each, doubtful=True) for each in found]
    if may_end_at_the_comma(cursor, start, members):
        own = [replace(each, named=(), start=members[0].groups[0].start) for each in found]
        return [replace(each, doubtful=True) for each in (*found, *own)]
    if may_end_sooner(cursor, members):
        found[-1] = replace(found[-1], doubtful=True)
    return found


def _references(member: Member, outer: tuple[Named, ...], where: Instrument) -> list[Reference]:
    word, number, _span = member.named
    is_sure_of_letters = word in PROVISIONS and PROVISIONS[word].rank == 0
    whole = Reference(
        member.start,
        member.end,
        named=(*outer, member.named),
        until=member.until,
        link=member.link,
        tentative=number.isalpha() and not is_sure_of_letters,  # "the part I mean"
    )
    found = [_with_paths(whole, group) for group in member.groups] or [whole]
    found[0] = replace(found[0], start=member.start)
    found = [_within(each, where) for each in found]
    # "Under number 1.6.3 paragraph 1, paragraph 2 applies": a list that no "and" closes may be none.
    for index in reversed(range(len(member.groups))):
        if not member.groups[index].after_comma:
            break
        found[index] = replace(found[index], doubtful=True)
    return found


def _from_the_paragraph(cursor: Cursor, previous: Reference | None) -> list[Reference]:
    """ "paragraph 1 and paragraph 2 of number 1.6.3"."""
    start = cursor.at
    if not (groups := paths.groups(cursor)):
        return []
    found = _placed(cursor, groups, previous)
    first = groups[0].stretches[0].first[-1]
    if not first.bracketed and not found[0].named:
        is_figure = first.text[0].isdigit()
        is_plain_english = cursor.text[start : first.span[0]].lower().startswith(("item", "point", "punkt"))
        if first.word != "paragraph" or not is_figure:
            found = [replace(each, tentative=True) for each in found]
        if (
            len(groups[0].stretches[0].first) == 1 and is_figure and is_plain_english
        ):  # "item 3 of the agenda"
            found = [replace(each, doubtful=True) for each in found]
    if cursor.before(start, _THE_TABLE_IN):
        found[0] = replace(found[0], table=Label("", (start, start)))
    is_unplaced = not any(each.named or each.direction or each.foreign or each.document for each in found)
    if is_unplaced and previous and previous.named and NARROWS.fullmatch(cursor.text, previous.end, start):
        # "Article 2, except paragraph 3" is read both ways, and flagged if either moves.
        return [replace(each, doubtful=True) for each in (*found, *(_in(previous, own) for own in found))]
    if is_unplaced and (later := excepted_from(cursor, start)):
        its = [replace(own, named=(later,)) for own in found]
        return [replace(each, doubtful=True) for each in (*found, *its)]
    return found


def _in(previous: Reference, reference: Reference) -> Reference:
    return replace(reference, named=previous.named, document=previous.document, foreign=previous.foreign)


def _nth_paragraph(cursor: Cursor, previous: Reference | None) -> list[Reference]:
    """ "the third paragraph of Article 2". It is never reworded, so its label has the word's place."""
    start = cursor.at
    nth = cursor.before(start, _NTH)
    if not nth or PARTS.get(cursor.take_word()) != "paragraph":
        return []
    end = len(cursor.text[: cursor.at].rstrip())
    cursor.back_to(end)
    label = Label(nth[2] or str(_VALUES[nth[1].lower()]), nth.span(), word="paragraph")
    found = _placed(cursor, [Group(nth.start(), end, (Stretch((label,)),))], previous)
    if previous and nth.start() - previous.end <= 2 and not found[0].named:  # "Article 2, third paragraph"
        found = [_in(previous, found[0])]
    return [replace(each, doubtful=True) for each in found]


def _placed(cursor: Cursor, groups: list[Group], previous: Reference | None) -> list[Reference]:
    """Paths, with the provisions and the instrument that are named after them."""
    start, direction = groups[0].start, cursor.take(DIRECTION)
    outer, members = _of_provisions(cursor, OF)
    where = instrument(cursor, start, members[0].named.word if members else "paragraph")
    whole = _within(Reference(start, cursor.at), where)
    if members:
        whole = replace(whole, named=(*outer, members[0].named))
        if members[0].groups:  # "point (a) of Article 4(2)"
            groups = [paths.under(members[0].groups[0].stretches[0].first, each) for each in groups]
    elif where.as_before and previous:
        whole = _in(previous, whole)
    found = [_with_paths(whole, group) for group in groups]
    if direction and not members:
        found[-1] = replace(found[-1], direction=Label(direction[1], direction.span(1)))
    # "paragraph 2 of Rules 5 and 6"
    stretches = tuple(stretch for group in groups for stretch in group.stretches)
    for named in [each for member in members for each in (member.named, member.until) if each][1:]:
        found.append(
            replace(whole, start=named.span[0], end=named.span[1], named=(*outer, named), stretches=stretches)
        )
    found[-1] = replace(found[-1], end=cursor.at)
    return found


def _of_provisions(cursor: Cursor, link: re.Pattern[str]) -> tuple[tuple[Named, ...], list[Member]]:
    """Those that are named next, and what they stand in. None for "of this Rule"."""
    start = cursor.at
    if provisions.this(cursor):
        ahead = cursor.ahead()
        if ahead.take(SPACE) and provisions.number(ahead, ""):  # "this Rule 5" is a reference of its own
            cursor.back_to(start)
        return (), []
    if cursor.take(link) and (first := provisions.named(cursor)):
        *outer, inner = provisions.chain(cursor, first)
        members = provisions.members(cursor, start, inner, one_word=True)
        return (*provisions.containers(cursor, first), *outer), members
    cursor.back_to(start)
    return (), []


def _without_a_word(cursor: Cursor, previous: Reference | None) -> list[Reference]:
    """ "1.15.8 paragraph 7", "under 1.6.3", "(a) above", "in (a) to (e)"."""
    start = cursor.at
    is_led = bool(cursor.before(start, LEADS_TO_IT))
    if (first := provisions.number(cursor, "number")) and is_dotted(first.number):
        return _bare_number(cursor, start, first, is_led)
    cursor.back_to(start)
    if not (cursor.text[start] == "(" and (group := paths.bracketed(cursor))):
        return []
    is_pointed = cursor.sees(DIRECTION) or _of_provisions(cursor.ahead(), OF)[1]
    if not (is_led or (is_pointed and start > 0)):
        cursor.back_to(group.end)
        return []
    # "to (a) buy and (b) sell" cites nothing.
    is_plain = is_pointed or cursor.sees(_CLOSES) or len(group.stretches) > 1 or group.stretches[0].last
    found = _placed(cursor, [group], previous)
    return [replace(each, tentative=True, doubtful=each.doubtful or not is_plain) for each in found]


def _bare_number(cursor: Cursor, start: int, first: Named, is_led: bool) -> list[Reference]:
    if cursor.sees(QUANTITY):
        return []
    ahead = cursor.ahead()
    ahead.take(SPACE)
    has_word = PARTS.get(ahead.take_word()) == "paragraph"
    is_pointed = cursor.sees(DIRECTION) or cursor.text.startswith("(", cursor.at)
    if title_before(cursor, start, ""):  # "MIR 3.8"
        is_led = is_pointed = True
    # 1.6.3 and 101.A can hardly be anything else. 1.6 can, so it needs a word that points at it.
    is_distinct = first.number.count(".") > 1 or first.number[-1].isupper()
    is_distinct = is_distinct and not _THOUSANDS.fullmatch(first.number)
    if not (has_word or is_pointed or is_distinct or cursor.before(start, _POINTS_AT_IT)):
        return []
    found = _listed(cursor, start, first)
    if has_word and found[0].stretches:
        return found
    is_plain = is_pointed and (is_led or first.number.count(".") > 1)
    return [replace(each, tentative=True, doubtful=each.doubtful or not is_plain) for each in found]


def _table(cursor: Cursor, previous: Reference | None) -> list[Reference]:
    """ "Tables 1 and 2 in number 1.6"."""
    start = cursor.at
    if cursor.take_word() not in TABLES:
        return []
    found: list[Reference] = []
    end, link, is_range = cursor.at, None, False
    while (number := cursor.take(TABLE_NUMBER)) and not (found and cursor.sees(QUANTITY)):
        end = cursor.at
        label = Label(number[0], number.span())
        found.append(Reference(number.start() if found else start, end, table=label))
        is_range = is_range or bool(link)
        if not ((link := cursor.take(RANGE)) or cursor.take(JOIN)):
            break
    if not found:
        return []
    cursor.back_to(end)
    outer, members = _of_provisions(cursor, _TABLE_IN)
    named = (*outer, members[0].named) if members else ()
    if members:
        cursor.back_to(max(each.span[1] for each in named))
    where = instrument(cursor, start, "table")
    where = where._replace(doubtful=where.doubtful or is_range)  # only its ends are known, so it is flagged
    found[-1] = replace(found[-1], end=cursor.at)
    return [_within(replace(each, named=named), where) for each in found]


def _with_paths(reference: Reference, group: Group) -> Reference:
    return replace(reference, start=group.start, end=group.end, stretches=group.stretches)


def _within(reference: Reference, where: Instrument) -> Reference:
    return replace(
        reference, document=where.document, foreign=where.foreign, own=where.own, doubtful=where.doubtful
    )


def _sharing_words(references: list[Reference]) -> list[Phrase]:
    """Divides what was read in one go: "paragraph 2 or paragraph 3" are two phrases, with a word each."""
    found: list[list[Reference]] = []
    spans: set[Span] = set()
    for reference in references:
        own = {name.span for name in reference.names()}
        has_no_word = any(start == reference.start for start, _end in own)
        if not (found and (has_no_word or own & spans)):
            found.append([])
            spans = set()
        found[-1].append(reference.filled_in())
        spans |= own
    return [tuple(each) for each in found]
