"""The words by which a document cites itself. One may print a bare 34.1, and cite it as "Article 34.1"."""

from collections import Counter, defaultdict

from django.utils import translation

from amendments.imports.text.entries import Entry
from amendments.imports.text.structure.levels import level_words
from amendments.rulebook.cross_references.grammar.words import PROVISIONS
from amendments.rulebook.levels import NO_WORD
from amendments.rulebook.models import Level
from amendments.rulebook.references import find_references

_CHAPTER = ("chapter", "kapitel")
_SHARE = 0.75  # of a word's uses that must find a provision


def document_words(entries: list[Entry], language: str) -> dict[str, str]:
    """A new document's words for its levels: those that it prints, and after them those that cite them."""
    fields = level_words(entries, language)
    for word, level in _cited_as(entries):
        with translation.override(language):
            usual = NO_WORD if level == Level.PROVISION else str(Level(level).label)
        names = fields.get(f"{level}_name_{language}", usual)
        if word not in names.lower().split(", "):
            fields[f"{level}_name_{language}"] = f"{names}, {word.capitalize()}"
    return fields


def _cited_as(entries: list[Entry]) -> list[tuple[str, str]]:
    """Each word that would otherwise leave a doubt, with the level that it means."""
    levels = defaultdict(set)
    for entry in entries:
        if entry.level != Level.ANNEX:
            levels[entry.number].add(entry.level)
    uses: Counter[str] = Counter()
    found: dict[str, Counter[str]] = defaultdict(Counter)
    said_to_be_own = set()
    for entry in entries:
        for reference in find_references(entry.body):
            if not reference.named or reference.foreign or reference.doubtful:
                continue
            word, number, _span = reference.named[-1]
            if _leaves_a_doubt(word, number):
                uses[word] += 1
                if len(levels[number]) == 1:
                    found[word].update(levels[number])
                    if reference.own:
                        said_to_be_own.add(word)
    words = []
    for word, counted in found.items():
        if counted.total() >= _SHARE * uses[word] and (counted.total() > 2 or word in said_to_be_own):
            words += [(word, level) for level in counted if not (word in _CHAPTER and level == Level.CHAPTER)]
    return words


def _leaves_a_doubt(word: str, number: str) -> bool:
    if word not in PROVISIONS or PROVISIONS[word].levels == ("annex",):
        return False
    trust = PROVISIONS[word].trust
    return word in _CHAPTER or trust == "doubtful" or (trust != "sure" and "." not in number)
