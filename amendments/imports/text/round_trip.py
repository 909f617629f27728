"""A draft's text as a Word file that can come back: each heading is bookmarked with its key."""

from collections.abc import Iterator

from amendments.circulars.composing import text_paper
from amendments.circulars.papers.model import Paper
from amendments.circulars.requesting import source
from amendments.models import Amendment
from amendments.redline import Paragraph, Run, Table, read_blocks
from amendments.roles import INSIDERS
from amendments.rulebook.declarations import PROVISION
from amendments.seals import digest_of
from amendments.timeline.standing import standing
from products.attributes import Values
from products.languages import text_in


def wording_digest(number: str, heading: str, body: str) -> str:
    """Equal for texts that print alike, so that only real edits come back as changes."""
    return digest_of([number, heading.split(), [line.split() for line in _lines(body)]])[:12]


def digest_in(provision: Values, language: str) -> str:
    return wording_digest(
        provision["number"], *(text_in(provision, name, language) for name in ("heading", "body"))
    )


@source("draft-text", *INSIDERS)
def draft_text(reference: str, language: str) -> Paper:
    amendment = Amendment.objects.get(reference=reference)
    comparison = standing(amendment)
    paper = text_paper(amendment, comparison, language)
    provisions = comparison.after.records(PROVISION)
    paper.round_trip = {key: f"p_{key}_{digest_in(values, language)}" for key, values in provisions.items()}
    return paper


def _lines(body: str) -> Iterator[str]:
    def spelled(runs: tuple[Run, ...], bold: bool = True) -> str:
        return "".join(
            f"[^{run.text}]" if run.note else f"**{run.text}**" if run.bold and bold else run.text
            for run in runs
        )

    for block in read_blocks(body):
        if isinstance(block, Paragraph):
            yield f"{spelled(block.label)} {spelled(block.runs)}"
        elif isinstance(block, Table):
            yield from (
                " | ".join(spelled(cell, bool(index)) for cell in row.cells)
                for index, row in enumerate(block.rows)
            )
