"""A place in a line, and the small pieces that every part of the grammar reads."""

import re

from amendments.rulebook.cross_references.grammar.words import Vocabulary

END = r"(?![\w%]|[.,:/]\d)"  # of a number that is no price, time or "648/2012"
SPACE = re.compile(r" {0,3}")
COMMA = re.compile(r",? {1,3}")
JOIN = re.compile(
    r",? {1,3}(?P<word>and/or|and|or|nor|respectively|as well as|und/oder|und|oder|noch|sowie|bzw\.)"
    r"(?:, [^\W\d][\w ]{3,40},| ggf\.| gegebenenfalls| auch)? {1,3}"  # "or, as the case may be,"
    r"|,? \(?(?:in conjunction with|(?:read )?together with|read with|but not"
    r"|in Verbindung mit|i\.? ?V\.? ?m\.?|u\.|nicht aber|aber nicht) |, {1,3}"
)
RANGE = re.compile(r" {1,3}(?:up to and including|to|through|bis(?: einschließlich)?) {1,3}| ?[-–] ?")
HEADING = re.compile(r" \([A-ZÄÖÜ][a-zäöüß]{2}[^()]{0,60}\)")  # "Article 2 (Admission), paragraph 3"
OF = re.compile(r" {1,3}(?:of the said|of|der|des|von) {1,3}")
DIRECTION = re.compile(r" (above|below|oben|unten)\b")
# A number before a unit or a month: "paragraph 2 and 30 days later" cites no paragraph 30.
QUANTITY = re.compile(
    r"\.? ?(?:Januar|Februar|März|Mai|Juni|Juli|Oktober|Dezember|January|February|March|April|May|June|July"
    r"|August|September|October|November|December)\b"
    r"| ?(?:[%€$£]|[ap]\.m\.|(?:EUR|USD|CHF|GBP|CES?T|MES?Z|Uhr)\b"
    r"|(?i:percent|per cent|prozent|(?:exchange |business |trading |calendar )?days?|\w{0,20}tage?n?"
    r"|months?|monate?n?|years?|jahre?n?|weeks?|wochen?|hours?|stunden?|minutes?|minuten?|seconds"
    r"|shares|aktien|points?|punkte?|contracts|kontrakten?|stück|lots|ticks|times|euros?|cents?|million\w{0,2}"
    r"|decimal|dezimalstellen|basis points)\b)"
)


class Cursor:
    """Every reader either moves on over what it has read, or leaves the place as it was."""

    def __init__(self, text: str, words: Vocabulary, at: int = 0) -> None:
        self.text, self.words, self.at = text, words, at
        self.lists_provisions = False  # after "§§", where a comma leads to the next one

    def sees(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.at)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := self.sees(pattern):
            self.at = match.end()
        return match

    def take_word(self) -> str:
        """One of the vocabulary's words in lower case, with the space after it."""
        if not (match := self.take(self.words.word)):
            return ""
        self.take(SPACE)
        return match[0].lower()

    def back_to(self, place: int) -> None:
        self.at = place

    def ahead(self) -> "Cursor":
        """For looking on without moving."""
        return Cursor(self.text, self.words, self.at)

    def before(self, place: int, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """A pattern that ends in `$`, in the few words before a place."""
        return pattern.search(self.text, max(0, place - 40), place)
