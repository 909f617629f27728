from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from amendments.circulars import store
from amendments.circulars.composing import circular_paper
from amendments.circulars.covers import carried, circular_of
from amendments.circulars.models import Circular
from amendments.circulars.papers.rendering import render
from amendments.circulars.publishing import publishing_job
from amendments.errors import Refusal
from amendments.jobs.running import run_job
from amendments.models import Amendment
from portal.commands import PortalCommand
from products.languages import languages


class Command(PortalCommand):
    help = "Write a circular: the frozen file if it is published, else a preview marked DRAFT."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("reference", help="an amendment's reference, or a circular's number")
        parser.add_argument("-o", "--output", type=Path, required=True, help="ends in .pdf or .docx")
        parser.add_argument("--language", choices=languages(), default=languages()[0])

    def handle(self, *args: Any, reference: str, output: Path, language: str, **options: Any) -> None:
        if (ending := output.suffix.lower()[1:]) not in ("pdf", "docx"):
            raise Refusal(f"{output.name} must end in .pdf or .docx.")
        if amendment := Amendment.objects.filter(reference=reference.upper()).first():
            circular, amendments = circular_of(amendment)
        elif numbered := Circular.objects.published().filter(number=reference).first():
            circular, amendments = numbered, carried(numbered)
        else:
            raise Refusal(
                f"There is no amendment or circular {reference}. `list_amendments` shows the references."
            )
        if (job := publishing_job(circular)) and job.is_busy:  # ordered, but no worker has come to it
            run_job(job.pk, until_done=True)
            circular.refresh_from_db()
        if circular.published_at:
            output.write_bytes(circular.file(ending, language).read())
        elif circular.is_past:
            raise Refusal(f"{circular.sent_as} was sent outside the portal, and is not yet recorded.")
        else:
            output.write_bytes(store.read(render(circular_paper(circular, amendments, language), ending)))
