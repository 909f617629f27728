"""Which provision a word and a number name, and whether they name one of ours at all."""

from collections import defaultdict
from typing import TYPE_CHECKING, Literal

from amendments.rulebook.cross_references.grammar.model import Named, Reference
from amendments.rulebook.cross_references.grammar.words import PROVISIONS
from amendments.rulebook.models import Level

if TYPE_CHECKING:
    from amendments.rulebook.outline import Outline

Certainty = Literal["ours", "doubtful", "foreign"]


class Resolver:
    def __init__(self, outline: "Outline") -> None:
        self._outline, self._places = outline, outline.places
        self._numbered: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._chaptered = set()
        for key, place in outline.places.items():
            self._numbered[place.document, place.number].append(key)
            if place.level == Level.CHAPTER:
                self._chaptered.add(place.document)
        self._positions: dict[str, dict[str, int]] = {}

    def certainty(self, reference: Reference, citing: str) -> Certainty:
        own = self._places[citing].document
        document = reference.document or own
        if reference.foreign:
            return "foreign"
        words = self._outline.words(own)
        has_chapters = own in self._chaptered or words.levels(own, "chapter") or words.levels(own, "kapitel")
        if reference.chapter and not reference.document and not has_chapters:
            return "foreign"
        if reference.doubtful:
            return "doubtful"
        if reference.document or reference.own:
            return "ours"
        for word, number, _span in _named(reference):
            if not number or words.levels(document, word):
                continue
            trust = PROVISIONS[word].trust if word in PROVISIONS else "doubtful"
            if trust == "doubtful" or (trust == "dotted" and "." not in number):
                return "doubtful"
            if trust == "likely" and "." not in number and not self._is_rule(reference, citing):
                return "doubtful"
        return "ours"

    def provision(self, reference: Reference, citing: str) -> str | None:
        """The one that it would mean if it is ours. None if there is none or more than one."""
        own = self._places[citing].document
        document = reference.document or own
        if not (path := _named(reference)):
            return citing if document == own else None
        found = None
        for named in path:
            if not named.number:  # "of this Part"
                found = self._around(citing, named.word)
            elif (found := self._find(named, document, found, citing)) is None:
                return None
        return found

    def between(self, first: str, last: str) -> list[str]:
        """The members of a range of provisions: none if it runs backwards."""
        document = self._places[first].document
        if self._places[last].document != document:
            return []
        levels = {self._places[first].level, self._places[last].level}
        around_the_end = set(self._outline.above(last))
        members, depth_taken = [], None
        for key, depth in self._outline.order(document)[self.position(first) : self.position(last) + 1]:
            if depth_taken is not None and depth > depth_taken:
                continue
            depth_taken = None
            if key not in around_the_end and self._places[key].level in levels:
                members.append(key)
                depth_taken = depth
        return members

    def position(self, key: str) -> int:
        """In its document's reading order."""
        document = self._places[key].document
        if document not in self._positions:
            order = self._outline.order(document)
            self._positions[document] = {each: index for index, (each, _depth) in enumerate(order)}
        return self._positions[document].get(key, 0)

    def levels(self, word: str, document: str) -> tuple[str, ...]:
        """The levels that a word may stand for in a document, the likeliest first."""
        usual = PROVISIONS[word].levels if word in PROVISIONS else PROVISIONS["number"].levels
        return self._outline.words(document).levels(document, word) or usual

    def _is_rule(self, reference: Reference, citing: str) -> bool:
        """ "Rule 559" is ours if we have it, and have no other word for it."""
        key = self.provision(reference, citing)
        if key is None or self._places[key].level == Level.PART:
            return False
        place = self._places[key]
        words = [each.name for each in self._outline.names if each[:2] == (place.document, place.level)]
        return all(word in ("-", "–") for word in words)

    def _around(self, citing: str, word: str) -> str | None:
        level = self.levels(word, self._places[citing].document)[0]
        return next((key for key in self._line(citing) if self._places[key].level == level), None)

    def _line(self, key: str) -> list[str]:
        return [key, *self._outline.above(key)]

    def _find(self, named: Named, document: str, within: str | None, citing: str) -> str | None:
        found = self._numbered.get((document, named.number), [])
        if within:
            found = [key for key in found if within in self._outline.above(key)]
        levels = self.levels(named.word, document)
        is_own = bool(self._outline.words(document).levels(document, named.word))
        # The word decides between Part 2 and Article 2. A number such as 1.6 needs no word for that.
        choices: list[tuple[str, ...]] = [levels] if is_own else [(level,) for level in levels]
        if levels[0] not in (Level.ANNEX, Level.CHAPTER) and (not is_own or "." in named.number):
            choices.append(PROVISIONS["number"].levels)
        for choice in choices:
            if fitting := [key for key in found if self._places[key].level in choice]:
                return self._nearest(fitting, citing)
        return None if found else self._find_in_division(named, document, citing)

    def _find_in_division(self, named: Named, document: str, citing: str) -> str | None:
        """Where counts restart, "Section V.2" is the 2 of Part V."""
        division, _dot, number = named.number.partition(".")
        divisions = self._numbered.get((document, division), [])
        if not (number and division.isalpha() and len(divisions) == 1):
            return None
        return self._find(named._replace(number=number), document, divisions[0], citing)

    def _nearest(self, keys: list[str], citing: str) -> str | None:
        """Where counts restart, a bare number means the one in the citing provision's own part."""
        if len(keys) > 1:
            lines = {key: self._outline.above(key) for key in keys}
            for around in self._line(citing):
                if near := [key for key in keys if around in lines[key]]:
                    keys = near
                    break
            else:
                apart = (Level.ANNEX, Level.CHAPTER)
                keys = [key for key in keys if all(self._places[up].level not in apart for up in lines[key])]
        return keys[0] if len(keys) == 1 else None


def _named(reference: Reference) -> tuple[Named, ...]:
    """Also for a reference that was made from its plain fields alone."""
    plain = (
        Named("chapter", reference.chapter),
        Named("annex" if reference.annex else "number", reference.number),
    )
    return reference.named or tuple(each for each in plain if each.number)
