"""Asking for a file, waiting for it, and fetching it."""

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from amendments.circulars import store
from amendments.circulars.models import Circular, FrozenFile
from amendments.circulars.requesting import SOURCES, is_gone, render_again, request_file
from amendments.circulars.storage import StorageDown
from amendments.errors import Refusal
from amendments.forms import CompareForm
from amendments.imports.tables.writing import download
from amendments.models import Job
from amendments.roles import STAFF, allow, require
from amendments.rulebook.declarations import DOCUMENT
from amendments.web import Request, viewed_date
from products.languages import reading_language
from products.snapshot import Snapshot


def to_file(job: Job) -> HttpResponse:
    return redirect("file", job.key)


def stored(sha256: str, filename: str, media_type: str = "") -> HttpResponse:
    try:
        return download(store.read(sha256), filename, media_type)
    except StorageDown:
        raise  # the file is not gone
    except Refusal as refusal:
        return HttpResponse(str(refusal), "text/plain; charset=utf-8", status=410)


def stored_enclosure(circular: Circular, name: str) -> HttpResponse:
    for each in circular.enclosures:
        if each["name"] == name:
            # Whatever its name claims, no browser may show or run it as a page of the portal.
            return stored(each["sha256"], name, "application/octet-stream")
    raise Http404


def _job(request: Request, key: str) -> Job:
    job = get_object_or_404(Job, task="render", key=key)
    require(request.user, *SOURCES[job.arguments["source"]].roles)
    return job


@allow(*STAFF)
def file(request: Request, key: str) -> HttpResponse:
    return render(request, "circulars/file.html", {"job": _job(request, key)})


@allow(*STAFF)
def fetch(request: Request, key: str) -> HttpResponse:
    job = _job(request, key)
    if is_gone(job):
        render_again(job)
        return to_file(job)
    return stored(job.result["sha256"], job.subject) if job.state == Job.State.DONE else to_file(job)


@allow(*STAFF)
def frozen(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(FrozenFile.objects.exclude(ending="html"), pk=pk)
    return stored(found.sha256, found.download_name, found.media_type)


@allow(*STAFF)
def consolidated(request: Request, code: str, ending: str) -> HttpResponse:
    on, language = viewed_date(request), reading_language(request.GET.get("language"))
    if not Snapshot(on).get(DOCUMENT, code):
        raise Http404
    filename = f"{code}-{on}-{language}.{ending}"
    return to_file(
        request_file(request.user, "consolidated", filename, language=language, document=code, on=str(on))
    )


@allow(*STAFF)
def comparison(request: Request) -> HttpResponse:
    form, language = CompareForm(request.GET), reading_language(request.GET.get("language"))
    if not form.is_valid():
        return redirect("compare")
    days = {name: str(day) for name, day in form.cleaned_data.items()}
    filename = "comparison-{first}-{second}-{language}.pdf".format(**days, language=language)
    return to_file(request_file(request.user, "comparison", filename, language=language, **days))
