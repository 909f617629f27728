"""The words that references are made with: the usual ones, and those of a rulebook's own documents."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple

from amendments.redline.lookalikes import usual

Trust = Literal["sure", "likely", "dotted", "doubtful"]
_ANY = ("provision", "subpart", "part")
_RANKS = {"annex": 0, "chapter": 0, "part": 1, "subpart": 2, "provision": 4}


class Word(NamedTuple):
    """A usual word for a provision, as it is taken in a document that calls no level so."""

    forms: str
    levels: tuple[str, ...]  # the likeliest first
    rank: int  # one of a lower rank can contain one of a higher
    # "likely": ours if we have that number. "dotted": ours with a number such as 1.6.3, else doubtful.
    trust: Trust = "sure"


PROVISIONS = {
    "annex": Word("annex annexes annexe annexen", ("annex",), 0),
    "anhang": Word("anhang anhangs anhanges anhänge anhängen", ("annex",), 0),
    "appendix": Word("appendix appendices", ("annex",), 0, "doubtful"),
    "schedule": Word("schedule schedules", ("annex",), 0, "doubtful"),
    "anlage": Word("anlage anlagen", ("annex",), 0, "doubtful"),
    "chapter": Word("chapter chapters", ("chapter",), 0),
    "kapitel": Word("kapitel kapitels kapiteln kap.", ("chapter",), 0),
    "part": Word("part parts", ("part", "subpart", "provision"), 1),
    "teil": Word("teil teils teiles teile teilen", ("part", "subpart", "provision"), 1),
    "subpart": Word("subpart subparts sub-part sub-parts", ("subpart", "part", "provision"), 2),
    "abschnitt": Word("abschnitt abschnitts abschnittes abschnitte abschnitten", _ANY, 2),
    "teilabschnitt": Word("teilabschnitt teilabschnitts teilabschnitte teilabschnitten", _ANY, 3),
    "unterabschnitt": Word("unterabschnitt unterabschnitts unterabschnitte", _ANY, 3, "likely"),
    "section": Word("section sections sec. secs.", _ANY, 3),
    "subsection": Word("subsection subsections sub-section sub-sections", _ANY, 4),
    "number": Word("number numbers no. nos.", _ANY, 4),
    "ziffer": Word("ziffer ziffern ziff.", _ANY, 4),
    "nummer": Word("nummer nummern nr. nrn.", _ANY, 4),
    "rule": Word("rule rules", ("provision",), 4, "likely"),
    "regel": Word("regel regeln", ("provision",), 4, "likely"),
    "clause": Word("clause clauses subclause subclauses sub-clause sub-clauses", _ANY, 4, "dotted"),
    "klausel": Word("klausel klauseln", _ANY, 4, "dotted"),
    "article": Word("article articles art. arts.", _ANY, 4, "doubtful"),
    "artikel": Word("artikel artikels artikeln", _ANY, 4, "doubtful"),
    "§": Word("§ §§", _ANY, 4, "doubtful"),
}
# What stands for one another: "Art. 4" in a document whose levels are called "Artikel".
_ALIKE = {"article": "artikel", "artikel": "article"}

_PARTS = {
    "paragraph": "paragraph paragraphs para. paras. para paras absatz absatzes absätze absätzen abs.",
    "subparagraph": """subparagraph subparagraphs sub-paragraph sub-paragraphs subpara.
        unterabsatz unterabsatzes unterabsätze unterabsätzen unterabs. uabs.""",
    "item": "item items point points limb limbs punkt punkte punkten",
    "letter": "letter letters lit. lit buchstabe buchstaben buchstabens buchst. doppelbuchstabe",
}
PARTS = {form: kind for kind, forms in _PARTS.items() for form in forms.split()}
NUMBER_WORDS = ("number", "nummer", "ziffer")  # which also cite the items of a paragraph
_ORDINALS = {
    "en": "first second third fourth fifth sixth seventh eighth ninth tenth",
    "de": "erste zweite dritte vierte fünfte sechste siebte achte neunte zehnte",
}
ORDINALS = {language: words.split() for language, words in _ORDINALS.items()}
TABLES = ("table", "tables", "tabelle", "tabellen")


class LevelName(NamedTuple):
    document: str
    level: str
    language: str
    name: str


class Vocabulary:
    """What reading references needs to know of a rulebook. Made by `vocabulary`, and compared by identity."""

    def __init__(self, titles: frozenset[tuple[str, str]], names: tuple[LevelName, ...], hyphens: bool):
        self.hyphens = hyphens  # whether "5-1" is a number, and no range
        self.forms = {form: plain for plain, word in PROVISIONS.items() for form in word.forms.split()}
        self._levels: dict[tuple[str, str], tuple[str, ...]] = {}
        self._ranks: dict[str, int] = {}
        for document, level, _language, name in names:
            self._learn(document, level, " ".join(usual(name).lower().split()))
        every = _either({*self.forms, *PARTS, *TABLES})
        self.word = re.compile(rf"(?i:{every})(?![^\W\d])")
        self.start = re.compile(
            rf"(?<![\w-])(?i:{every})(?![^\W\d])|(?<![\w.,:/-])\d+\.[\dA-Z]|(?<![\w)])\(\w{{1,5}}\)"
        )
        longest_first = sorted(titles, key=lambda pair: (-len(pair[0]), pair))
        self.titles = [(_title(title), key) for title, key in longest_first]

    def levels(self, document: str, word: str) -> tuple[str, ...]:
        """The levels that the document calls so."""
        return self._levels.get((document, word)) or self._levels.get((document, _ALIKE.get(word, "")), ())

    def rank(self, word: str) -> int:
        return self._ranks.get(word, PROVISIONS[word].rank if word in PROVISIONS else 4)

    def is_own(self, word: str) -> bool:
        """Whether any document calls a level so."""
        return word in self._ranks

    def _learn(self, document: str, level: str, name: str) -> None:
        if not any(letter.isalpha() or letter == "§" for letter in name):
            return
        plain = self.forms.get(name, name)
        if plain not in PROVISIONS:
            for form in _inflected(name):
                self.forms.setdefault(form, plain)
        self._levels[document, plain] = (*self._levels.get((document, plain), ()), level)
        self._ranks[plain] = min(self._ranks.get(plain, 4), _RANKS[level])


@lru_cache(64)
def vocabulary(
    titles: frozenset[tuple[str, str]] = frozenset(), names: tuple[LevelName, ...] = (), hyphens: bool = False
) -> Vocabulary:
    return Vocabulary(titles, names, hyphens)


def _inflected(name: str) -> list[str]:
    """More forms than the word has, which does no harm: only a number after it makes a reference."""
    forms = [name + ending for ending in ("", "s", "es", "e", "en", "n")]
    if name.endswith("y"):
        forms.append(f"{name[:-1]}ies")
    if vowel := re.search(r"(?:au|[aou])(?=[^aeiou]*$)", name):
        umlaut = name[: vowel.start()] + "äöü"["aou".index(vowel[0][0])] + name[vowel.start() + 1 :]
        forms += [f"{umlaut}e", f"{umlaut}en"]
    return forms


def _either(forms: Iterable[str]) -> str:
    """Grouped by first letter, which makes the search through a text several times quicker."""
    by_initial: dict[str, list[str]] = {}
    for form in sorted(forms, key=lambda form: (-len(form), form)):
        by_initial.setdefault(form[0], []).append(re.escape(form[1:]))
    return "|".join(f"{re.escape(initial)}(?:{'|'.join(rest)})" for initial, rest in by_initial.items())


def _title(title: str) -> re.Pattern[str]:
    """ "Clearing-Bedingungen" is also written "Clearingbedingungen"."""
    words = re.split(r"[\s-]+", usual(title).strip())
    return re.compile("[ -]?".join(map(re.escape, words)) + r"(?!\w)", re.IGNORECASE)
