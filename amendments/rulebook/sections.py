"""One provision with its marks, as pages, PDF and Word print it."""

from dataclasses import dataclass, field
from typing import ClassVar

from amendments.redline import Block, Paragraph, Row, Run, compare_cells, elide
from amendments.redline.lookalikes import usual
from amendments.rulebook.as_read import compared_texts, difference_as_read, notes_on_data
from amendments.rulebook.declarations import DOCUMENT
from amendments.rulebook.levels import printed_number as printed_number
from amendments.rulebook.numbering import are_run_together, extends, sort_key, step
from amendments.rulebook.outline import Outline, Place
from amendments.timeline.standing import Comparison, Difference
from products.languages import languages, reading_language, text_in
from products.snapshot import Target


@dataclass(frozen=True)
class Column:
    label: str
    figure: bool = False  # right-aligned


@dataclass
class RecordTable:
    """Records of one kind. A row whose op is "gap" stands for those left out."""

    caption: str
    columns: list[Column]
    rows: list[Row] = field(default_factory=list)
    widths: list[str] = field(default_factory=list)  # set for print only
    notes: list[Paragraph] = field(default_factory=list)
    # By the index of a row, the record that it shows or, in a table of one record, begins.
    targets: dict[int, Target] = field(default_factory=dict, compare=False)


@dataclass
class Section:
    """A provision with its marks, or the bare heading of one that changed provisions stand under."""

    kind: ClassVar[str] = "section"
    key: str
    level: str
    depth: int
    op: str  # "equal", "insert", "delete" or "change"
    number: tuple[Run, ...]  # with its word: "Annex D"
    heading: tuple[Run, ...]
    blocks: list[Block] = field(default_factory=list)
    tables: list[RecordTable] = field(default_factory=list)
    outstanding: bool = False  # this language still needs translating
    data_notes: list[str] = field(default_factory=list)  # for reviewers, never printed

    @property
    def is_paragraph(self) -> bool:
        """Without a heading, it reads as a numbered paragraph."""
        return not self.heading and bool(self.blocks)


def marked(old: str | None, new: str | None) -> tuple[Run, ...]:
    return compare_cells(None if old is None else [old], None if new is None else [new]).cells[0]


def section_of(
    comparison: Comparison,
    provision: Difference,
    depth: int = 0,
    *,
    whole: bool = True,
    whole_data: bool = False,
) -> Section:
    """Unless `whole`, it is an excerpt. `whole_data` keeps all the rows of a table of data that changes."""
    old, new = provision.old, provision.new

    def texts(name: str) -> tuple[str | None, str | None]:
        was = text_in(old, name) if old else None
        now = text_in(new, name) if new else None
        own = f"{name}_{reading_language()}"
        if old and new and new[own] and not old[own]:
            was = ""  # a first translation replaces nothing: what stood in for it was another language
        return was, now

    before, after = (text or "" for text in texts("body"))
    blocks = compared_texts(comparison, before, after)
    if not whole and old and new:
        blocks = elide(blocks, whole_data=whole_data)
    op = operation_of(provision)
    if op == "equal" and "{<" in after and comparison.before is not comparison.after:
        op = operation_of(difference_as_read(comparison, provision))
    numbers = []
    for values, rulebook in ((old, comparison.before), (new, comparison.after)):
        document = values and rulebook.records(DOCUMENT).get(values["document"])
        numbers.append(printed_number(values, document) if values else None)
    return Section(
        key=provision.key,
        level=provision.values["level"],
        depth=depth,
        op=op,
        number=marked(*numbers),
        heading=marked(*texts("heading")),
        blocks=blocks,
        outstanding=bool(new and reading_language() in new["outstanding"]),
        data_notes=notes_on_data(comparison, before, after) if old and new else [],
    )


def number_among_siblings(comparison: Comparison, provision: Difference) -> str:
    """To sort by. A deleted provision stays between its neighbours, whatever their numbers become."""
    own = Place.of(provision.values)
    if provision.new:
        return own.number
    before, after = Outline.of(comparison.before), Outline.of(comparison.after)
    number, was, now = own.number, before.places.get(own.parent), after.places.get(own.parent)
    if was and now and (extends(number, was.number) or are_run_together([number], was.number)):
        number = now.number + number.removeprefix(was.number)
    former = before.children(own.document, own.parent)
    present = [
        key for key in after.children(own.document, own.parent) if after.places[key].level == own.level
    ]
    if provision.key not in former or not present:
        return number
    index, staying = former.index(provision.key), set(present)
    earlier, later = ([key for key in keys if key in staying] for keys in (former[:index], former[index:]))
    numbers = [after.places[key].number for key in present]
    first = present.index(earlier[-1]) + 1 if earlier else 0  # of those that it has to stand before
    last = max(present.index(later[0]), first) if later else len(present)
    passed = sum(sort_key(own.level, each) < sort_key(own.level, number) for each in numbers)
    if first <= passed <= last:
        return number
    place = first if passed < first else last
    return numbers[place] if place < len(numbers) else step(own.level, numbers[-1], 1, numbers)


def operation_of(provision: Difference) -> str:
    if not (provision.old and provision.new):
        return "insert" if provision.new else "delete"
    texts_differ = any(
        usual(text_in(provision.old, name)) != usual(text_in(provision.new, name))
        for name in ("heading", "body")
    )
    moved = {"number", "level", "parent", "document", "table", "family"} & set(provision.fields)
    return "change" if texts_differ or moved else "equal"


def reworded_in(provision: Difference) -> list[str]:
    """The languages in which its heading or text changes, other than into a spelling that looks the same."""
    old, new = provision.old or {}, provision.new or {}
    found = []
    for code in languages():
        names = (f"heading_{code}", f"body_{code}")
        if any(usual(old.get(name, "")) != usual(new.get(name, "")) for name in names):
            found.append(code)
    return found
