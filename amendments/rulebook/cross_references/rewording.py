"""New words for a reference that name given provisions and items. The judge tries them in turn."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from amendments.rulebook.cross_references.grammar.cursor import JOIN
from amendments.rulebook.cross_references.grammar.model import Named, Path, Reference, Span, Stretch
from amendments.rulebook.cross_references.meaning import Citation, Cited, RuleText
from amendments.rulebook.item_tree import Node
from amendments.rulebook.models import Level

T = TypeVar("T")
_AND = {"en": " and ", "de": " und "}
_OPPOSITE = {"above": "below", "below": "above", "oben": "unten", "unten": "oben"}
_IN_PART = {
    "en": (" of {} {}", {"chapter": "Chapter", "part": "Part", "subpart": "Subpart", "annex": "Annex"}),
    "de": (" in {} {}", {"chapter": "Kapitel", "part": "Teil", "subpart": "Abschnitt", "annex": "Anhang"}),
}


class Edit(NamedTuple):
    start: int
    end: int
    words: str


class Wanted(NamedTuple):
    """What one reference has to name."""

    reference: Reference
    entries: tuple[tuple[Cited, ...], ...]
    turned: bool = False  # what was above is below now, or the other way round


class _Unworded(Exception):
    """This way of rewording does not serve."""


def with_edits(text: str, edits: Iterable[Edit]) -> str:
    parts, position = [], 0
    for start, end, words in sorted(edits):
        parts += [text[position:start], words]
        position = end
    return "".join([*parts, text[position:]])


def rewordings(citation: Citation, wanted: list[Wanted], now: RuleText) -> Iterator[tuple[Edit, ...]]:
    """The least change first: names in their places, then whole paths, then the part added."""
    for whole_paths, with_part in ((False, False), (True, False), (False, True)):
        wording = _Wording(citation, now, whole_paths)
        try:
            for each in wanted:
                wording.name(each)
            if with_part:
                wording.add_part(wanted[-1])
        except _Unworded:
            continue
        yield wording.edits


class _Wording:
    def __init__(self, citation: Citation, now: RuleText, whole_paths: bool) -> None:
        self._citation, self._text, self._now, self._whole_paths = citation, citation.shown, now, whole_paths
        self._words: dict[Span, str] = {}

    @property
    def edits(self) -> tuple[Edit, ...]:
        changed = (
            Edit(*span, words) for span, words in self._words.items() if self._text[slice(*span)] != words
        )
        return tuple(sorted(changed))

    def name(self, wanted: Wanted) -> None:
        reference, entries = wanted.reference, wanted.entries
        first = entries[0][0]
        is_table = bool(reference.table and reference.table.text)
        if reference.until:
            self._provisions(reference, [each.key for each in entries[0]])
        elif reference.named and not is_table:
            self._put(reference.named[-1].span, self._number(first.key))
        self._containers(reference.named if is_table else reference.named[:-1], first.key, is_table)
        if reference.table and is_table:
            self._put(
                reference.table.span, self._now.tree(first.key, first.field).captions.get(first.line or 0, "")
            )
        said: set[Span] = set()
        for stretch, members in zip(reference.stretches, entries, strict=False):
            self._stretch(stretch, members, said)
        if wanted.turned and reference.direction:
            self._put(reference.direction.span, _OPPOSITE[reference.direction.text])

    def add_part(self, wanted: Wanted) -> None:
        """Where counts restart, what has left the citing part is "Section 3 of Part IV"."""
        reference, outline, language = wanted.reference, self._now.outline, self._citation.seat.language
        above = outline.above(wanted.entries[0][0].key)
        if len(reference.named) != 1 or reference.document or not above or language not in _IN_PART:
            raise _Unworded
        place, (form, usual) = outline.places[above[0]], _IN_PART[language]
        own = [each.name for each in outline.names if each[:3] == (place.document, place.level, language)]
        word = next((name for name in own if len(name) > 1 or name == "§"), usual.get(place.level, ""))
        last = max(name.span for name in reference.names())
        end = last[1] + self._text.startswith(")", last[1]) * bool(reference.stretches)
        if end != reference.end or not word:
            raise _Unworded
        span = max(self._words, default=last)
        self._words[span[0], end] = (
            self._words.pop(span) + self._text[span[1] : end] + form.format(word, place.number)
        )

    def _put(self, span: Span, words: str) -> None:
        if not words or self._words.setdefault(span, words) != words:
            raise _Unworded  # two that share a number have parted

    def _number(self, key: str) -> str:
        return self._now.outline.places[key].number

    def _containers(self, named: Sequence[Named], key: str, itself_too: bool) -> None:
        outline = self._now.outline
        line = [key] * itself_too + outline.above(key)
        for each in reversed(named):
            if not each.number:
                continue
            levels = outline.resolver.levels(each.word, outline.places[key].document)
            fitting = [
                up for level in (*levels, Level.SUBPART) for up in line if outline.places[up].level == level
            ]
            if not fitting:
                raise _Unworded
            self._put(each.span, self._number(fitting[0]))
            line = line[line.index(fitting[0]) + 1 :]

    def _provisions(self, reference: Reference, keys: list[str]) -> None:
        assert reference.until is not None
        resolver = self._now.outline.resolver
        keys.sort(key=resolver.position)
        runs = _runs(keys, resolver.between(keys[0], keys[-1]))
        self._list(reference.named[-1].span, reference.link, reference.until.span, runs, self._number)

    def _stretch(self, stretch: Stretch, members: Sequence[Cited], said: set[Span]) -> None:
        if any(each.rest for each in members):
            for path, each in zip(stretch.ends, members, strict=False):
                if each.line is not None:
                    self._path(path[: len(path) - len(each.rest)], self._node(each))
            return
        nodes = sorted(map(self._node, members), key=lambda node: node.line)
        tree = self._now.tree(members[0].key, members[0].field)
        runs = _runs(nodes, tree.between(nodes[0], nodes[-1]))
        if self._whole_paths:
            self._respell(stretch, runs, said)
        elif len(runs) == 1:
            for path, node in zip(stretch.ends, (nodes[0], nodes[-1]), strict=False):
                self._path(path, node)
        elif len({node.parent for node in nodes}) == 1 and stretch.first[:-1] == stretch.last[:-1]:
            if nodes[0].parent:
                self._path(stretch.first[:-1], nodes[0].parent)
            self._list(
                stretch.first[-1].span, stretch.link, stretch.last[-1].span, runs, lambda node: node.name
            )
        else:
            raise _Unworded

    def _node(self, cited: Cited) -> Node:
        node = self._now.node(cited)
        if node is None:
            raise _Unworded
        return node

    def _path(self, path: Path, node: Node) -> None:
        if len(path) > len(node.path):
            raise _Unworded
        for label, each in zip(reversed(path), reversed(node.path), strict=False):
            self._put(label.span, each.name)

    def _list(
        self, first: Span, link: Span, last: Span, runs: list[list[T]], name: Callable[[T], str]
    ) -> None:
        """In place of a range, in the manner of its ends: "(a) to (c)" becomes "(a), (b) and (d)"."""
        closing, opening = self._text[first[1] : link[0]], self._text[link[1] : last[0]]
        if len(runs) == 1:
            self._put(first, name(runs[0][0]))
            self._put(last, name(runs[0][-1]))
        elif closing in ("", ")"):
            self._put((first[0], last[1]), self._listed(runs, name, link, last[1], closing, opening))
        else:
            raise _Unworded

    def _listed(
        self,
        runs: list[list[T]],
        name: Callable[[T], str],
        link: Span,
        end: int,
        closing: str = "",
        opening: str = "",
    ) -> str:
        to = self._text[slice(*link)]
        pieces: list[str] = []
        for run in runs:
            if len(run) > 2 or (len(run) == 2 and len(runs) == 1):
                pieces.append(name(run[0]) + closing + to + opening + name(run[-1]))
            else:
                pieces += map(name, run)
        language = "de" if "bis" in to else "en" if "t" in to else self._citation.seat.language
        end += self._text.startswith(")", end)
        goes_on = end < self._citation.span[1] and JOIN.match(self._text, end)
        last_join = ", " if goes_on else _AND.get(language, ", ")
        joins = [*[", "] * (len(pieces) - 2), last_join]
        return pieces[0] + "".join(
            closing + join + opening + piece for join, piece in zip(joins, pieces[1:], strict=False)
        )

    def _respell(self, stretch: Stretch, runs: list[list[Node]], said: set[Span]) -> None:
        """Writes "2(a) and (b)" as "2(a) and 3(a)". Words within a path would have to change, and do not."""
        own = [label for path in stretch.ends for label in path if label.span not in said]
        said.update(label.span for label in own)
        if not own:
            raise _Unworded
        start = own[0].span[0] - own[0].bracketed
        end = own[-1].span[1] + self._text.startswith(")", own[-1].span[1]) * (
            not own[-1].text.isdigit() or own[-1].bracketed
        )
        parts = [(start, stretch.link[0]), (stretch.link[1], end)] if stretch.last else [(start, end)]
        if any(
            low > high or high - low > 60 or re.search(r"[^\W\d]{3,}\.? ", self._text[low:high])
            for low, high in parts
        ):
            raise _Unworded

        def spelled(node: Node) -> str:
            top, *below = node.path
            is_bare = top.count.is_number and not stretch.first[0].bracketed
            return (top.name if is_bare else f"({top.name})") + "".join(f"({each.name})" for each in below)

        self._put((start, end), self._listed(runs, spelled, stretch.link, end))


def _runs(members: list[T], whole: list[T]) -> list[list[T]]:
    """The members of a range that was, divided wherever something else stands between them now."""
    places = {each: index for index, each in enumerate(whole)}
    runs: list[list[T]] = []
    for each in members:
        if runs and places.get(each, -9) - 1 == places.get(runs[-1][-1], -5):
            runs[-1].append(each)
        else:
            runs.append([each])
    return runs
