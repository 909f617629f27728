"""What the preview of rule text fetches while it is open."""

from contextlib import suppress
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.cache import patch_cache_control

from amendments.circulars.storage import StorageDown
from amendments.errors import Refusal
from amendments.imports import files
from amendments.imports.models import Upload
from amendments.imports.text.originals import boxes_on, passage_at, picture_of, side_margin
from amendments.imports.text.outlines import accepts, chosen_outline, kept_reading
from amendments.imports.text.reshaping import Reshaping
from amendments.imports.views.uploading import own_upload
from amendments.roles import Role, allow
from amendments.web import Request


def figure(request: Request, name: str) -> int:
    text = request.GET.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else 0


@allow(Role.EDITOR)
def original(request: Request, pk: int) -> HttpResponse:
    """The file at its lines from `line` up to `end`. `page` or `start` turns to another place."""
    upload = own_upload(request, pk, text=True)
    reading = kept_reading(upload, accept=accepts(upload))
    first = figure(request, "line")
    end = max(figure(request, "end"), first + 1) if figure(request, "end") else 10**9
    context: dict[str, Any] = {"upload": upload}
    if reading and reading.source.kind == "pdf":
        pages = max(1, len(reading.source.page_texts))
        page = min(max(1, figure(request, "page")), pages)
        boxes = []
        for left, top, right, bottom in boxes_on(
            reading.source, page, first, end, request.GET.get("out", "")
        ):
            boxes.append((left, top, right - left, bottom - top))
        context |= {"number": page, "pages": pages, "boxes": boxes}
        try:
            context["picture"] = drawn = picture_of(upload, page)
            margin = side_margin(reading.source, page, drawn.width)
            context["shown"] = f"{margin} 0 {drawn.width - 2 * margin} {drawn.height}"
        except Refusal as refusal:
            context["refusal"] = refusal
    elif reading:
        context["passage"] = passage_at(
            upload, reading.source, first, end if first else 0, figure(request, "start")
        )
        context["is_verbatim"] = reading.source.kind == "text"
    return render(request, "imports/text/original.html", context)


@allow(Role.EDITOR)
def picture(request: Request, pk: int) -> HttpResponse:
    upload = own_upload(request, pk, text=True)
    try:
        if files.kind_of(upload.read()) != "pdf":
            return redirect(upload)
        png = picture_of(upload, figure(request, "page") or 1).png
    except StorageDown:
        raise
    except Refusal as refusal:
        raise Http404 from refusal
    response = HttpResponse(png, "image/png")
    patch_cache_control(response, private=True, max_age=3600)
    return response


@allow(Role.EDITOR)
def words(request: Request, pk: int) -> HttpResponse:
    upload, context = own_upload(request, pk, text=True), {}
    if kept_reading(upload, accept=accepts(upload)):
        with suppress(Refusal):
            context = words_to_pick(request, upload)
    return render(request, "imports/text/words.html", context)


def words_to_pick(request: Request, upload: Upload) -> dict[str, Any]:
    """Where the `row` can be split, or with `pick=heading_to` where its heading can end."""
    outline = Reshaping(*chosen_outline(upload), upload.choices.get("entries", {}))
    key = request.GET.get("row", "")
    if key not in outline.rows:
        return {}
    if request.GET.get("pick") == "heading_to":
        return {"picked": key, "button": "heading_to", "offers": outline.ends_of_heading(key)}
    return {"picked": key, "button": "split", "offers": outline.places_to_split(key)}
