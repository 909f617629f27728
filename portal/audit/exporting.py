"""An answer as a CSV file, sent as it is read, or as a PDF, which a worker renders."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from django.contrib.auth.models import User
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _

from amendments.circulars.models import Letterhead
from amendments.circulars.papers.pdf import as_pdf
from amendments.circulars.requesting import request_file, source
from amendments.errors import Refusal
from amendments.imports.tables.writing import csv_text, to_csv
from amendments.log import describe, log
from amendments.models import Job, Seal
from amendments.roles import require
from portal.audit.answer import Answer, stamp, texts
from portal.audit.forms import QUESTIONS, Question
from products import clock

MOST_PRINTED = 2000  # rows; a PDF's layout needs all of them in memory
describe({"audit.exported": translation.gettext_lazy("Exported from the audit trail")})


def csv_chunks(answer: Answer) -> Iterator[bytes]:
    several = len(answer.parts) > 1
    yield to_csv([_("Section")] * several + answer.columns, [])
    rows = ([part.caption] * several + texts(row) for part in answer.parts for row in part.rows())
    while chunk := list(islice(rows, 1000)):
        yield csv_text(chunk[0], chunk[1:]).encode()


def export_csv(user: User, question: Question) -> Iterator[bytes]:
    require(user, *question.roles)
    answer = question.answer()
    log(user, "audit.exported", answer.title, format="CSV", asked=_asked(question))
    return csv_chunks(answer)


def export_pdf(user: User, question: Question) -> Job:
    require(user, *question.roles)
    answer = question.answer()
    if (count := sum(map(len, answer.parts))) > MOST_PRINTED:
        raise Refusal(
            _("A PDF takes %(most)s rows, and this answer has %(count)s. Narrow it, or export it as CSV.")
            % {"most": MOST_PRINTED, "count": count}
        )
    event = log(user, "audit.exported", answer.title, format="PDF", asked=_asked(question))
    return request_file(
        user,
        f"audit-{question.name}",
        filename(question, "pdf"),
        event.pk,
        name_asked=question.name,
        asked=_asked(question),
        language=translation.get_language(),
        person=user.username,
    )


def filename(question: Question, ending: str) -> str:
    return f"audit-{question.name}-{clock.today()}.{ending}"


def _asked(question: Question) -> dict[str, str]:
    return {name: question.data[name] for name in question.fields if question.data.get(name)}


def _widths(columns: list[str], rows: list[list[str]]) -> list[str]:
    """In percent. Leaving them to the renderer would make it lay out every cell several times."""
    needs = []
    for column in zip(columns, *rows, strict=True):
        word = max(len(word) for text in column for word in text.split() or [""])
        needs.append(max(min(word, 16) + 3, min(sum(map(len, column)) / len(column) / 2, 70)))
    return [f"{100 * need / sum(needs):.1f}" for need in needs]


def _print(name_asked: str, asked: dict[str, str], language: str, person: str) -> bytes:
    with translation.override(language):
        question = QUESTIONS[name_asked](asked)
        if not question.is_valid():
            raise Refusal(*(str(error) for errors in question.errors.values() for error in errors))
        answer = replace(question.answer(), shared=0)  # a page of print may begin at any row
        parts = [(part.caption, list(part.rows())) for part in answer.parts]
        context = {
            "widths": _widths(answer.columns, [texts(row) for _caption, rows in parts for row in rows]),
            "answer": answer,
            "parts": [(caption, answer.spanned(rows)) for caption, rows in parts],
            "issuer": Letterhead.current().name,
            "person": person,
            "at": stamp(clock.now()),
            "seal": Seal.objects.last(),
        }
        return as_pdf(render_to_string("audit/print.html", context))


for _question in QUESTIONS.values():
    source(f"audit-{_question.name}", *_question.roles)(_print)
