"""What a circular would print in the first language for want of a translation. Its publisher is told."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from amendments.circulars import glossary
from amendments.circulars.composing import circular_paper
from amendments.circulars.models import Circular, Letterhead
from amendments.circulars.papers.model import Paper
from amendments.circulars.stand_ins import ForeignRun
from amendments.models import Amendment
from amendments.redline import Block, Paragraph, Table
from amendments.redline.blocks import Runs
from amendments.redlining import RecordTable, Section
from amendments.timeline.standing import standing
from products.languages import languages


@dataclass(frozen=True)
class Lacks:
    language: str
    passages: list[str]  # titles, provisions and the like, which have a field for each language
    terms: list[str]  # for the glossary
    # Where the passages stand, since each place is mended in another way.
    is_on_the_cover: bool
    is_in_related: bool
    is_in_the_rulebook: bool


def lacks_of(
    circular: Circular, amendments: Sequence[Amendment], at_hand: Paper | None = None
) -> list[Lacks]:
    """For each further language that lacks something. A paper that is `at_hand` is not composed again."""
    found = []
    for code in languages()[1:]:
        paper = (
            at_hand if at_hand and at_hand.language == code else circular_paper(circular, amendments, code)
        )
        assert paper.cover
        cover = [paper.cover.title, *_in_blocks([*paper.cover.summary, *paper.cover.body])]
        attached = list(_attached_lines(paper))
        on_cover, related, in_rulebook = map(_foreign, (cover, paper.cover.related, attached))
        passages = list(dict.fromkeys([*on_cover, *related, *in_rulebook]))
        terms = _terms(circular, amendments, code, [*cover, *paper.cover.related, *attached])
        if passages or terms:
            only_on_cover = set(on_cover) - set(in_rulebook)  # the summary repeats the names of records
            found.append(Lacks(code, passages, terms, bool(only_on_cover), bool(related), bool(in_rulebook)))
    return found


def _foreign(lines: Sequence[Runs]) -> list[str]:
    found = []
    for runs in lines:
        found += _foreign_in(runs)
    return found


def _foreign_in(runs: Runs) -> list[str]:
    found = []
    new = [run for run in runs if run.op != "delete"]
    for is_foreign, group in groupby(new, lambda run: isinstance(run, ForeignRun)):
        if is_foreign and (words := "".join(run.text for run in group).strip()):
            found.append(words)
    return found


def _terms(
    circular: Circular, amendments: Sequence[Amendment], language: str, lines: list[Runs]
) -> list[str]:
    known = glossary.terms_of(circular, language)
    candidates: set[str] = set()
    for amendment in amendments:
        candidates |= glossary.worth_translating(standing(amendment)) - known.keys()
    sides = set()
    for runs in lines:
        for absent in ("insert", "delete"):
            sides.add("".join(run.text for run in runs if run.op != absent))
    printed = "\n".join(sides)
    on_cover = [Letterhead.current().name, circular.authoriser, circular.contact]
    terms = [each for each in on_cover if each and each not in known]
    return list(dict.fromkeys([*terms, *sorted(each for each in candidates if each in printed)]))


def _attached_lines(paper: Paper) -> Iterator[Runs]:
    """Each heading, paragraph and cell."""
    for attachment in paper.attachments:
        yield attachment.title
        for item in attachment.items:
            if isinstance(item, Section):
                yield item.heading
                yield from _in_blocks(item.blocks)
                yield from _in_tables(item.tables)
        yield from _in_tables(attachment.tables)


def _in_tables(tables: Sequence[RecordTable]) -> Iterator[Runs]:
    for table in tables:
        yield from _in_blocks([Table("equal", tuple(table.rows)), *table.notes])


def _in_blocks(blocks: Sequence[Block]) -> Iterator[Runs]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block.runs
        elif isinstance(block, Table):
            for row in block.rows:
                yield from row.cells
