"""What a text can cite, and the words for it.

Several wordings are tried, the usual ones first. Only one that reads back as meaning its target is offered.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from django.utils import translation
from django.utils.text import Truncator
from django.utils.translation import pgettext

from amendments.redline.items import Item
from amendments.redline.lookalikes import usual
from amendments.redline.visible import plain_text
from amendments.rulebook.cross_references.meaning import RuleText, citations_in
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.item_tree import Node
from amendments.rulebook.levels import level_word
from amendments.rulebook.outline import reading_order
from products.languages import text_in
from products.snapshot import Snapshot

MOST = 40
_OPENED = 3  # with no more provisions found than this, their paragraphs are listed too
_SAMPLE = 60  # provisions that are read to learn the document's usual word
_ASKED = re.compile(r"(.*?)\s*((?:\(\w*\)?)*)")  # "1.6.3 (2)(a)"


@dataclass(frozen=True)
class Choice:
    words: str  # to be inserted
    title: str
    document: str = ""  # where it is another than the citing one
    depth: int = 0  # of a paragraph or item


def choices(snapshot: Snapshot, key: str, language: str, asked: str) -> list[Choice]:
    """Provisions by number or heading. Unasked, the text's own paragraphs and the provisions around it."""
    with translation.override(language):
        picker = _Picker(snapshot, key, language)
        match = _ASKED.fullmatch(" ".join(usual(asked).casefold().split()))
        assert match is not None
        found, labels = picker.provisions(match[1]), re.findall(r"\w+", match[2])
        return list(islice(picker.choices(found, labels, opens_all=bool(match[1])), MOST))


class _Picker:
    def __init__(self, snapshot: Snapshot, key: str, language: str) -> None:
        self.snapshot, self.rules, self.key, self.language = snapshot, RuleText.of(snapshot), key, language
        self.outline = self.rules.outline
        self.document = self.outline.places[key].document
        self.usual_word = self._usual_word()

    def provisions(self, asked: str) -> list[str]:
        own = self.outline.places[self.key]
        if not asked:
            return list(dict.fromkeys([self.key, *self.outline.children(own.document, own.parent)]))
        ranked = []
        for key in reading_order(self.snapshot):
            place, values = self.outline.places[key], self.rules.provisions[key]
            number = place.number.casefold()
            words = f"{level_word(place.level, self._document(key))} {number} {text_in(values, 'heading')}"
            if place.document != own.document:
                words += f" {text_in(self._document(key), 'title')}"
            if all(word in usual(words).casefold() for word in asked.split()) or asked.endswith(f" {number}"):
                is_named = asked.rpartition(" ")[2].removesuffix(".") == number
                ranked.append(
                    ((not is_named, place.document != own.document, not number.startswith(asked)), key)
                )
        return [key for _rank, key in sorted(ranked, key=lambda each: each[0])]

    def choices(self, keys: list[str], labels: list[str], *, opens_all: bool) -> Iterator[Choice]:
        for index, key in enumerate(keys):
            document = self._document(key)
            elsewhere = text_in(document, "title") if document["code"] != self.document else ""
            names = list(self._names(key))
            if not labels and key != self.key and (words := self._first_meaning(names, key, None)):
                yield Choice(words, self.snapshot.title(PROVISION, self.rules.provisions[key]), elsewhere)
            if index == 0 or (opens_all and len(keys) <= _OPENED):
                yield from self._items(key, names, labels)

    def _items(self, key: str, names: list[tuple[str, str]], labels: list[str]) -> Iterator[Choice]:
        tree = self.rules.tree(key, self.rules.body_field(key, self.language))
        texts = {item.line: item.text for item in tree.items if isinstance(item, Item)}
        for node in tree.nodes.values():
            if [each.name.casefold() for each in node.path][: len(labels)] != labels:
                continue
            brackets = "".join(f"({each.name})" for each in node.path)
            forms = [(_spelled_out(node), "")] if key == self.key else []
            for path in (f" {_spelled_out(node)}", brackets):
                forms += [(name + path, rest) for name, rest in names]
            if words := self._first_meaning(forms, key, node.line):
                beginning = Truncator(plain_text(texts[node.line])).chars(90)
                yield Choice(words, f"{node.label} {beginning}", depth=len(node.path))

    def _document(self, key: str) -> dict[str, str]:
        return self.snapshot.records(DOCUMENT)[self.outline.places[key].document]

    def _name(self, key: str) -> str:
        place = self.outline.places[key]
        return f"{level_word(place.level, self._document(key)) or self.usual_word} {place.number}"

    def _names(self, key: str) -> Iterator[tuple[str, str]]:
        """Each as what stands before a paragraph's label and what after it, from the shortest on."""
        document, of_document = self._document(key), ""
        if document["code"] != self.document:
            of_document = " " + pgettext("reference", "of the %(title)s") % {
                "title": text_in(document, "title")
            }
        name, above = self._name(key), self.outline.above(key)
        yield name, of_document
        for outer in [[each] for each in above[::-1]] + [above[::-1]] * (len(above) > 1):
            yield ", ".join([*map(self._name, outer), name]), of_document

    def _first_meaning(self, forms: list[tuple[str, str]], key: str, line: int | None) -> str:
        for words in map("".join, forms):
            found = list(citations_in(self.key, f"body_{self.language}", words, self.rules.words(self.key)))
            if len(found) == 1 and len(found[0].phrase) == 1:
                meaning = self.rules.meaning(found[0].phrase[0], found[0].seat)
                is_sure = meaning.certainty == "ours" and meaning.is_complete
                if is_sure and [each.place for each in meaning.cited] == [(key, line)]:
                    return words
        return ""

    def _usual_word(self) -> str:
        """What this document's text mostly puts before a provision's number: "number", "Rule", "clause"."""
        used: Counter[str] = Counter()
        for key, _depth in self.outline.order(self.document)[:_SAMPLE]:
            text = self.rules.provisions[key][f"body_{self.language}"]
            for citation in citations_in(key, f"body_{self.language}", text, self.rules.words(key)):
                meaning = self.rules.meaning(citation.phrase[0], citation.seat)
                if meaning.certainty == "ours" and len(meaning.cited) == len(citation.phrase) == 1:
                    place = self.outline.places[meaning.cited[0].key]
                    word, _space, rest = citation.words.partition(" ")
                    if place.level == "provision" and rest.startswith(place.number):
                        used[word] += 1
        return used.most_common(1)[0][0] if used else pgettext("reference", "number")


def _spelled_out(node: Node) -> str:
    """ "paragraph 2 letter a)"."""
    parts = []
    for each in node.path:
        if each.parent is None and each.count.is_number:
            parts.append(pgettext("reference", "paragraph %(label)s") % {"label": each.name})
        elif each.count.style in ("a)", "aa)"):
            parts.append(pgettext("reference", "letter %(label)s") % {"label": each.label})
        elif parts:
            parts.append(f"({each.name})")
        else:
            parts.append(pgettext("reference", "paragraph %(label)s") % {"label": f"({each.name})"})
    return " ".join(parts)
