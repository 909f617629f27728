"""Words that read like a reference and may be none. Such a one is flagged, and never rewritten."""

import re

from amendments.rulebook.cross_references.grammar.cursor import QUANTITY, Cursor
from amendments.rulebook.cross_references.grammar.model import Named
from amendments.rulebook.cross_references.grammar.provisions import Member, named
from amendments.rulebook.cross_references.grammar.words import NUMBER_WORDS

LEADS_TO_IT = re.compile(
    r"\b(?:in|under|of|to|at|only|with|within|by|see|from|nach|gemäß|unter|von|siehe) $", re.IGNORECASE
)
_OPENS = re.compile(r"(?:^|[.,;:|)] |\(|\b(?:and|or|und|oder|gilt|gelten|vgl\.|gem\.) )$")
_AS_A_RULE = re.compile(r"\bin (?:der|aller) Regel $|\b(?:in part|zum Teil|as a rule) $", re.IGNORECASE)
_FIGURE = re.compile(r"\d+(?:\.\d+)?")
# What leads from a provision to a paragraph that may be its own: "Article 2, except paragraph 3".
_EXCEPT = (
    r"except(?: for)?|exception of|excluding|(?:apart|aside) from|other than|save(?: for)?"
    r"|außer|Ausnahme (?:von|des|seines)|ausgenommen|bis auf|abgesehen von"
)
NARROWS = re.compile(
    rf"[^.;:|]{{0,150}}\b(?:{_EXCEPT}) |[^.;:|]{{0,30}}\b(?:but|without|including|in particular|especially"
    r"|namely|its|ohne|insbesondere|namentlich|einschließlich|dessen|deren) "
)
# The same the other way round: "With the exception of paragraph 3, Article 2 applies".
_EXCEPTED = re.compile(rf"\b(?:{_EXCEPT}) $", re.IGNORECASE)
_TO_THE_PROVISION = re.compile(r", | (?:gilt|gelten|ist|sind|findet|finden) ")
_VERB = re.compile(r" (?:appl(?:y|ies)|shall|does|do|is|are|must|may|will|prevails?)\b")
_OPENING_CLAUSE = re.compile(
    r"\b(?:Subject to|Notwithstanding|Despite|Under|Pursuant to|Without prejudice to|For the purposes of) $",
    re.IGNORECASE,
)
_GOES_ON = re.compile(r" [a-z]")


def may_be_plain_words(cursor: Cursor, first: Member) -> bool:
    """ "in der Regel 30 Tage", "Sugar No. 11"."""
    word, number, span = first.named
    if first.groups or not _FIGURE.fullmatch(number):
        return False
    if QUANTITY.match(cursor.text, span[1]) or cursor.before(span[0], _AS_A_RULE):
        return True
    if not number.isdigit():
        return False
    is_led = cursor.before(first.start, LEADS_TO_IT) or cursor.before(first.start, _OPENS)
    return word in NUMBER_WORDS and not cursor.words.is_own(word) and not is_led


def may_end_sooner(cursor: Cursor, members: list[Member]) -> bool:
    """ "Under Article 3, 4 members form a quorum". In "§§ 2 Abs. 3 und 4", the 4 may be a provision."""
    first, last = members[0], members[-1]
    word = cursor.text[first.start : first.named.span[0]].strip().lower()
    if word == "§§":
        return len(members) == 1 and any(len(group.stretches) > 1 for group in first.groups)
    is_singular = word == first.named.word
    return is_singular and last.after_comma and not last.has_word and last.named.number.isdigit()


def may_end_at_the_comma(cursor: Cursor, start: int, members: list[Member]) -> bool:
    """In "Subject to Article 2, paragraph 3 applies", the paragraph may be the citing provision's own."""
    (first, *others), text = members, cursor.text
    if others or not first.groups or text[first.named.span[1] : first.groups[0].start] != ", ":
        return False
    if cursor.sees(_VERB) and not cursor.before(
        start, _OPENS
    ):  # "If he breaches Article 2, paragraph 3 applies"
        return True
    return bool(cursor.before(start, _OPENING_CLAUSE) and cursor.sees(_GOES_ON))


def excepted_from(cursor: Cursor, start: int) -> Named | None:
    """The provision after the paragraph from `start` to the cursor, if that is said to be an exception."""
    ahead = cursor.ahead()
    return named(ahead) if cursor.before(start, _EXCEPTED) and ahead.take(_TO_THE_PROVISION) else None
