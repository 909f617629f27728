"""What the grammar finds. Each name carries its span, so that it can be rewritten in place."""

from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple

Span = tuple[int, int]


@dataclass(frozen=True)
class Label:
    text: str
    span: Span
    _: KW_ONLY
    bracketed: bool = False
    word: str = ""  # the kind of word before it, such as "paragraph" or "letter"


Path = tuple[Label, ...]


class Stretch(NamedTuple):
    """One paragraph or item, or a range of them. In "2(a) and (b)", both paths begin with the same label."""

    first: Path
    last: Path = ()
    link: Span = (0, 0)  # of " to "

    @property
    def ends(self) -> tuple[Path, ...]:
        return (self.first, self.last) if self.last else (self.first,)


class Named(NamedTuple):
    """A provision by its word and number. "This Part" has no number."""

    word: str  # in its plain form: "rule" for "Rules"
    number: str
    span: Span = (0, 0)


@dataclass(frozen=True)
class Reference:
    start: int
    end: int
    number: str = ""  # empty for a paragraph of the citing provision, or for a whole chapter
    number_span: Span | None = None
    annex: bool = False
    paragraphs: tuple[Label, ...] = ()  # the first label of each path
    chapter: str = ""
    chapter_span: Span | None = None
    document: str = ""  # the key of the document it names, if it names one of ours
    foreign: bool = False  # it points into a statute or another instrument that the portal does not keep
    _: KW_ONLY
    named: tuple[Named, ...] = ()  # the provision, after those that it is said to stand in
    until: Named | None = None  # the last provision of a range
    link: Span = (0, 0)  # of that range's " to "
    stretches: tuple[Stretch, ...] = ()
    table: Label | None = None  # the 2 of "Table 2"; without text for "the table in paragraph 2"
    direction: Label | None = None  # "above" or "below"
    own: bool = False  # it says "of these Rules"
    doubtful: bool = False  # its words leave open whether it points into the rulebook, or where
    tentative: bool = False  # if nothing has that number, it may be no reference at all

    def filled_in(self) -> "Reference":
        """With the plain fields that follow from `named` and `stretches`."""
        fields: dict[str, object] = {}
        for each in self.named:
            if each.word in ("chapter", "kapitel") and each.number:
                fields |= {"chapter": each.number, "chapter_span": each.span}
            elif each is self.named[-1] and each.number:
                is_annex = each.word in ("annex", "anhang")
                fields |= {"number": each.number, "number_span": each.span, "annex": is_annex}
        firsts = dict.fromkeys(path[0] for stretch in self.stretches for path in stretch.ends)
        return replace(self, paragraphs=tuple(firsts), **fields)  # type: ignore[arg-type]

    def names(self) -> Iterator[Label]:
        """Every number and label in it."""
        for each in (*self.named, self.until):
            if each and each.number:
                yield Label(each.number, each.span)
        for stretch in self.stretches:
            for path in stretch.ends:
                yield from path
        if self.table and self.table.text:
            yield self.table

    def placed(self, place: Callable[[Span], Span]) -> "Reference":
        """The same with every span put elsewhere."""

        def label(each: Label) -> Label:
            return replace(each, span=place(each.span))

        def named(each: Named) -> Named:
            return each._replace(span=place(each.span))

        start, end = place((self.start, self.end))
        stretches = [
            Stretch(tuple(map(label, first)), tuple(map(label, last)), place(link))
            for first, last, link in self.stretches
        ]
        return replace(
            self,
            start=start,
            end=end,
            named=tuple(map(named, self.named)),
            until=self.until and named(self.until),
            link=place(self.link),
            stretches=tuple(stretches),
            table=self.table and label(self.table),
            direction=self.direction and label(self.direction),
        ).filled_in()


# References that share words, and so are rewritten together or not at all: "Rules 2.1 and 2.2".
Phrase = tuple[Reference, ...]
