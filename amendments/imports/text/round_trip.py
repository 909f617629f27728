"""Exports a draft's text to Word for editing. A bookmark on each heading lets the import match it again."""

from amendments.circulars.composing import text_paper
from amendments.circulars.papers.model import Paper
from amendments.circulars.requesting import source
from amendments.imports.text.counsel.sending import threads_for
from amendments.imports.text.wording import as_printed
from amendments.models import Amendment
from amendments.redline.filling import as_read
from amendments.roles import INSIDERS
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.shown_data import ShownData
from amendments.seals import digest_of
from amendments.timeline.standing import standing
from products.attributes import Values
from products.languages import text_in
from products.snapshot import Snapshot


def wording_digest(number: str, heading: str, body: str) -> str:
    """Equal for texts that print alike, so that only real edits come back as changes."""
    return digest_of([number, heading.split(), as_printed(body)])[:12]


def digest_in(provision: Values, language: str, snapshot: Snapshot | None = None) -> str:
    """With the data of `snapshot` in it, as Word has it."""
    heading, body = (text_in(provision, name, language) for name in ("heading", "body"))
    if snapshot:
        body = as_read(body, ShownData(snapshot, language))
    return wording_digest(provision["number"], heading, body)


@source("draft-text", *INSIDERS)
def draft_text(reference: str, language: str) -> Paper:
    amendment = Amendment.objects.get(reference=reference)
    comparison = standing(amendment)
    paper = text_paper(amendment, comparison, language)
    provisions = comparison.after.records(PROVISION)
    paper.round_trip = {
        key: f"p_{key}_{digest_in(values, language, comparison.after)}" for key, values in provisions.items()
    }
    paper.threads = threads_for(amendment, comparison, paper)
    return paper


def export_stamp(amendment: Amendment) -> str:
    """Changes with the draft's text and with its open threads."""
    threads = amendment.comments.open().order_by("pk", "replies").values_list("pk", "replies")
    return digest_of([amendment.revision, list(threads)])
