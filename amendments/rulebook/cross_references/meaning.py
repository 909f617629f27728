"""What a reference means: the provisions, items and tables that it names in one state of the rule text."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from amendments.redline.visible import visible
from amendments.rulebook.cross_references.grammar.model import Label, Path, Phrase, Reference, Stretch
from amendments.rulebook.cross_references.grammar.phrases import phrases
from amendments.rulebook.cross_references.grammar.words import NUMBER_WORDS, Vocabulary
from amendments.rulebook.cross_references.nearest import first_step
from amendments.rulebook.cross_references.resolving import Certainty
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.item_tree import ItemTree, Node, only, tree_of
from amendments.rulebook.outline import Outline
from products.attributes import Values
from products.languages import languages
from products.snapshot import Snapshot


def text_fields() -> list[tuple[str, str]]:
    """The name and language of each field that holds rule text."""
    return [(f"{name}_{code}", code) for code in languages() for name in ("heading", "body")]


class Seat(NamedTuple):
    """Where a reference stands."""

    key: str
    field: str
    line: int

    @property
    def language(self) -> str:
        return self.field.partition("_")[2]

    @property
    def is_heading(self) -> bool:
        return self.field.startswith("heading")


class Citation(NamedTuple):
    """A phrase in its place. Its spans are those in the visible words of its line."""

    seat: Seat
    phrase: Phrase
    shown: str  # that line

    @property
    def span(self) -> tuple[int, int]:
        return self.phrase[0].start, self.phrase[-1].end

    @property
    def words(self) -> str:
        return self.shown[slice(*self.span)]


class Cited(NamedTuple):
    """A provision, or with `line` one of its items or tables."""

    key: str
    field: str = ""  # the text in which that line stands
    line: int | None = None
    rest: tuple[Label, ...] = ()  # the labels of the path that no item has
    language: str = ""  # of the reference

    @property
    def place(self) -> tuple[str, int | None]:
        return self.key, self.line


@dataclass(frozen=True)
class Meaning:
    certainty: Certainty
    # One entry for each item of a list, holding all members of a range. Empty if it finds no provision.
    entries: tuple[tuple[Cited, ...], ...] = ()
    backwards: bool = False  # a range ends before it begins

    @property
    def cited(self) -> list[Cited]:
        return [each for entry in self.entries for each in entry]

    @property
    def is_complete(self) -> bool:
        return bool(self.entries) and not self.backwards and not any(each.rest for each in self.cited)


def citations_in(key: str, field: str, text: str, words: Vocabulary) -> Iterator[Citation]:
    is_body = field.startswith("body")
    captions = tree_of(text).captions if is_body and "|" in text else {}
    for number, line in enumerate(text.split("\n")):
        shown = visible(line, signs=is_body).text
        found = phrases(shown, words)
        for phrase in found[1:] if number in captions else found:  # a caption cites nothing by its own name
            yield Citation(Seat(key, field, number), phrase, shown)


class RuleText:
    """The provisions in one state, with their outline."""

    def __init__(self, outline: Outline, provisions: Mapping[str, Values]) -> None:
        self.outline, self.provisions = outline, provisions
        self._captions: dict[tuple[str, str], dict[str, list[Cited]]] = {}

    @classmethod
    def of(cls, snapshot: Snapshot) -> "RuleText":
        return cls(Outline.of(snapshot), snapshot.records(PROVISION))

    def words(self, key: str) -> Vocabulary:
        return self.outline.words(self.outline.places[key].document)

    def citations(self, key: str, provision: Values | None = None) -> Iterator[Citation]:
        values = provision or self.provisions[key]
        for field, _language in text_fields():
            yield from citations_in(key, field, values[field], self.words(key))

    def body_field(self, key: str, language: str) -> str:
        """The first language stands in for one that has no text."""
        return f"body_{language if self.provisions[key].get(f'body_{language}') else languages()[0]}"

    def tree(self, key: str, field: str) -> ItemTree:
        return tree_of(self.provisions[key].get(field, ""))

    def meaning(self, reference: Reference, seat: Seat) -> Meaning:
        resolver = self.outline.resolver
        reference = self.as_read(reference, seat)
        certainty = resolver.certainty(reference, seat.key)
        if certainty == "foreign":
            return Meaning(certainty)
        key = resolver.provision(reference, seat.key)
        if reference.table and reference.table.text:
            table = self._table(reference, key, seat)
            return Meaning(certainty, ((table,),) if table else ())
        if key is None:
            return Meaning(certainty)
        if reference.until:
            last = resolver.provision(
                replace(reference, named=(*reference.named[:-1], reference.until)), seat.key
            )
            if last is None:
                return Meaning(certainty)
            members = resolver.between(key, last)
            return Meaning(certainty, (tuple(map(Cited, members or [key, last])),), backwards=not members)
        if not reference.stretches:
            return Meaning(certainty, ((Cited(key),),))
        entries, backwards = [], False
        for stretch in reference.stretches:
            ends = self.ends(reference, stretch, key, seat)
            members_of_range = self._range(*ends) if stretch.last else ends
            backwards = backwards or not members_of_range
            entries.append(tuple(members_of_range or ends))
        if reference.table:
            entries[0] = tuple(map(self._its_table, entries[0]))
        return Meaning(certainty, tuple(entries), backwards)

    def as_read(self, reference: Reference, seat: Seat) -> Reference:
        """ "Nr. 3" is an item where the citing text has one so labelled, and else a provision."""
        if len(reference.named) != 1 or reference.document or reference.table:
            return reference
        word, number, span = reference.named[0]
        document = self.outline.places[seat.key].document
        if word not in NUMBER_WORDS or not number.isdigit() or self.words(seat.key).levels(document, word):
            return reference
        tree = self.tree(seat.key, self.body_field(seat.key, seat.language))
        if not any(node.count.style != "(1)" for node in tree.named(number)) or len(reference.stretches) > 1:
            return reference
        first: Path = (Label(number, span, word="number"),)
        if reference.stretches:
            start, end, link = reference.stretches[0]
            stretch = Stretch(first + start, end and first + end, link)
        else:
            last = (
                (Label(reference.until.number, reference.until.span, word="number"),)
                if reference.until
                else ()
            )
            stretch = Stretch(first, last, reference.link)
        key = self.outline.resolver.provision(reference, seat.key)
        may_be_a_provision = key is not None and self.outline.places[key].level == "provision"
        return Reference(
            reference.start,
            reference.end,
            foreign=reference.foreign,
            stretches=(stretch,),
            doubtful=reference.doubtful or may_be_a_provision,
        )

    def ends(self, reference: Reference, stretch: Stretch, key: str, seat: Seat) -> list[Cited]:
        field = self.body_field(key, seat.language)
        tree, found = self.tree(key, field), []
        near = None if reference.named or seat.is_heading else seat.line
        for path in stretch.ends:
            start = first_step(tree, path[0], near, reference.direction)
            line, rest = (start.line, path[1:]) if start else (None, path)
            found.append(self.descended(Cited(key, field, line, rest, seat.language)))
        return found

    def descended(self, cited: Cited) -> Cited:
        """As far down its path as there are items."""
        tree = self.tree(cited.key, cited.field) if cited.rest else None
        while tree and cited.rest and cited.line in tree.nodes:
            parent, named = tree.nodes[cited.line], tree.named(cited.rest[0].text)
            below = [node for node in named if node.parent is parent]
            if not (node := only(below or [node for node in named if parent in node.path[:-1]])):
                break
            cited = cited._replace(line=node.line, rest=cited.rest[1:])
        return cited

    def node(self, cited: Cited) -> Node | None:
        """The item that it is, or for a table the one that it stands in."""
        return None if cited.line is None else self.tree(cited.key, cited.field).owner(cited.line)

    def is_unlisted(self, cited: Cited) -> bool:
        """Whether the rest of its path names a piece of running text: "either (a) this or (b) that"."""
        tree, name = self.tree(cited.key, cited.field), cited.rest[0].text
        node = self.node(cited)
        if name[0].isdigit() and not cited.rest[0].bracketed:  # an unnumbered "subparagraph 2"
            return node is not None and not tree.children(node)
        lines = [line for number, line in enumerate(tree.lines) if node is None or tree.owner(number) is node]
        inline = re.compile(rf"(?:[,;:]|\b(?:and|or|either|und|oder|entweder)) \(?{re.escape(name)}\) ")
        anywhere = re.compile(rf"\w \(?{re.escape(name)}\) ")
        return any((anywhere if node else inline).search(visible(line).text) for line in lines)

    def _range(self, first: Cited, last: Cited) -> list[Cited]:
        start, end = self.node(first), self.node(last)
        if first.rest or last.rest or not (start and end):
            return [first, last]
        return [
            first._replace(line=node.line) for node in self.tree(first.key, first.field).between(start, end)
        ]

    def _its_table(self, cited: Cited) -> Cited:
        tree, node = self.tree(cited.key, cited.field), self.node(cited)
        tables = [line for line in tree.tables if node and tree.owner(line) is node]
        return cited._replace(line=tables[0]) if len(tables) == 1 and not cited.rest else cited

    def _table(self, reference: Reference, key: str | None, seat: Seat) -> Cited | None:
        """In the provision named, or the citing one, or else anywhere in the document."""
        assert reference.table is not None
        if reference.named and key is None:
            return None
        document = reference.document or self.outline.places[seat.key].document
        found = self._captioned(document, seat.language).get(reference.table.text, [])
        near = [each for each in found if key == each.key or key in self.outline.above(each.key)]
        found = near if near or reference.named else found
        return found[0] if len(found) == 1 else None

    def _captioned(self, document: str, language: str) -> dict[str, list[Cited]]:
        if (document, language) not in self._captions:
            found = self._captions[document, language] = defaultdict(list)
            for key, _depth in self.outline.order(document):
                field = self.body_field(key, language)
                if "|" in self.provisions[key][field]:
                    for line, number in self.tree(key, field).captions.items():
                        found[number].append(Cited(key, field, line, (), language))
        return self._captions[document, language]
