from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from django.urls import reverse
from ninja import Path, Query, Router
from pydantic import BaseModel, Field

from amendments.circulars import models
from amendments.circulars.notices import overtaken, overtaking
from amendments.imports.tables.writing import download
from amendments.web import Request
from portal.api.shapes import Page, Span, narrowed, one, or_error, paged

router = Router(tags=["Circulars"])
_AS_PRINTED = ("number", "date", "title", "summary", "body", "recipients", "high_priority", "action_required")


class File(BaseModel):
    language: str
    ending: str
    sha256: str
    url: str


class AttachedFile(BaseModel):
    name: str
    language: str = Field(description="Empty if it goes with the circular in every language.")
    size: int = Field(description="In bytes.")
    sha256: str
    url: str


class Circular(BaseModel):
    number: str
    date: date
    title: dict[str, str] = Field(description="By language, like the summary and the body.")
    summary: dict[str, str]
    body: dict[str, str]
    recipients: list[str]
    high_priority: bool
    action_required: bool
    amendments: list[str]
    files: list[File]
    attached_files: list[AttachedFile] = []
    related: list[str] = Field([], description="The circulars that its cover names as related.")
    related_by: list[str] = Field([], description="The published circulars whose covers name it as related.")
    overtaken_by: list[str] = Field([], description="The notices that correct, postpone or withdraw it.")
    overtakes: list[str] = Field([], description="For a notice, the circulars that it is about.")
    withdrawn: bool = Field(False, description="A published notice withdraws it, or an amendment of it.")
    recorded_at: datetime | None = Field(
        None,
        description="For one sent outside the portal, when it was recorded. Its files are the originals.",
    )


class CircularQuery(Span):
    number: str | None = Field(None, description="Such as 024/10.")
    amendment: str | None = Field(None, description="The reference of an amendment that it announces.")


def _page(rows: Iterable[models.Circular]) -> list[Circular]:
    circulars = list(rows)
    notices, about = overtaking(circulars), overtaken(circulars)
    return [_described(each, notices[each], about[each]) for each in circulars]


def _described(
    circular: models.Circular, notices: list[models.Circular], about: list[models.Circular]
) -> Circular:
    files = [
        File(
            language=each.language,
            ending=each.ending,
            sha256=each.sha256,
            url=reverse("api:read_circular_file", args=[each.pk]),
        )
        for each in circular.files.all()
        if each.ending != "html" and not each.filename
    ]
    frozen = {each.filename: each.pk for each in circular.files.all()}
    attached = []
    for enclosure in circular.enclosures:
        url = reverse("api:read_circular_file", args=[frozen[enclosure["name"]]])
        attached.append(AttachedFile(**enclosure, url=url))
    return Circular(
        amendments=sorted(each.reference for each in circular.amendments.all()),
        files=files,
        attached_files=attached,
        related=[each.number for each in circular.related_circulars],
        related_by=sorted(each.number for each in circular.named_by.all() if each.published_at),
        recorded_at=circular.published_at if circular.is_past else None,
        overtaken_by=[each.number for each in notices],
        overtakes=[each.number for each in about],
        withdrawn=any(each.is_withdrawal for each in notices),
        **{name: getattr(circular, name) for name in _AS_PRINTED},
    )


@router.get("/circulars", response=or_error(Page[Circular]))
def list_circulars(request: Request, query: Query[CircularQuery]) -> Any:
    """The published circulars, oldest first."""
    lookups = {"number": query.number, "amendments__reference": query.amendment}
    rows = query.of(narrowed(models.Circular.objects.published(), lookups), "date").order_by("date", "pk")
    return paged(query, rows.prefetch_related("amendments", "files", "related", "named_by"), _page)


@router.get(
    "/circulars/files/{file}",
    response=or_error(None),
    openapi_extra={
        "responses": {200: {"content": {"*/*": {"schema": {"type": "string", "format": "binary"}}}}}
    },
)
def read_circular_file(request: Request, file: Path[int]) -> Any:
    """A file exactly as it was published, checked against its hash."""
    found = one(models.FrozenFile.objects.exclude(ending="html").filter(pk=file), file)
    return download(found.read(), found.download_name, found.media_type)
