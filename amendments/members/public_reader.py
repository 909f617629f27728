"""Around the members' reader: a provision's own page, the dates, comparisons and the PDF."""

from datetime import date
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils import translation
from django.utils.translation import gettext as _

from amendments.circulars.views.files import stored
from amendments.forms import CompareForm
from amendments.members.changing import (
    DAY,
    differences_by_day,
    one_to_a_circular,
    provision_turns,
    told_by_day,
)
from amendments.members.consolidated import QUEUED, request_consolidated
from amendments.members.disclosure import published_rulebook
from amendments.members.public import _page, kept_query, provision_address, public
from amendments.members.reading import redline_of, versions_of
from amendments.members.redlines import Busy, annex_pages, comparison_pages, first_alike, with_product_links
from amendments.models import Job
from amendments.rulebook.citations import cited_by
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.outline import Outline
from amendments.rulebook.reading import Reader
from amendments.timeline.history import unchanged
from amendments.web import page_of, viewed_date
from products import clock
from products.languages import reading_language
from products.snapshot import Snapshot
from products.versions import Held

HISTORY, DATES = 10, 30  # to a page


@public
def provision(request: HttpRequest, key: str) -> HttpResponse:
    on, language = viewed_date(request), reading_language(request.GET.get("language"))
    if not (versions := versions_of(key)):
        raise Http404
    snapshot = Snapshot(first_alike(on))
    turns = provision_turns(language).get(key, [])
    history = page_of(request, turns[::-1], HISTORY)
    with translation.override(language):
        if snapshot.get(PROVISION, key):
            context = _in_force(request, snapshot, key, language)
        else:
            context = _out_of_force(versions, on)
        context["history"] = [(turn, redline_of(turn)) for turn in history]
    return _page(
        request,
        "provision",
        **context,
        key=key,
        language=language,
        page=history,
        coming=[each for each in turns if each.day > on],
        since=max((each.day for each in turns if each.day <= on), default=None),
    )


def _in_force(request: HttpRequest, snapshot: Snapshot, key: str, language: str) -> dict[str, Any]:
    values, outline, query = snapshot.records(PROVISION)[key], Outline.of(snapshot), kept_query(request)

    def titled(keys: list[str]) -> list[tuple[str, str]]:
        return list(snapshot.titles(PROVISION, snapshot.among(PROVISION, keys)).items())

    reader = Reader(unchanged(snapshot), values["document"])
    ((section, _provision),) = reader.sections([(key, 0)], lambda cited: provision_address(cited) + query)
    document = snapshot.get(DOCUMENT, values["document"])
    context = {
        "title": snapshot.title(PROVISION, values),
        "section": section,
        "document": document and (values["document"], DOCUMENT.title(document)),
        "above": titled(outline.above(key)[::-1]),
        "below": titled(outline.children(values["document"], key)),
        "citing": titled(list(cited_by(snapshot, outline, key))),
    }
    if values["table"]:
        rows = page_of(request, annex_pages(key, snapshot.on, language), 1, parameter="rows")
        context |= {"rows": rows, "tables": [with_product_links(table, query) for table in rows[0]]}
    return context


def _out_of_force(versions: list[Held], on: date) -> dict[str, Any]:
    last = next((each for each in reversed(versions) if each.valid_to <= on), None)
    following = next((each for each in versions if each.valid_from > on), None)
    nearest = last or versions[0]
    return {
        "title": Snapshot(nearest.valid_from).title(PROVISION, nearest.values),
        "ended": last and last.valid_to,
        "last_day": last and last.valid_to - DAY,
        "begins": following and following.valid_from,
        "is_withheld": published_rulebook().is_withheld(PROVISION, nearest.key, on),
    }


@public
def dates(request: HttpRequest) -> HttpResponse:
    days = list(differences_by_day())
    page = page_of(request, days[::-1], DATES)
    rows = []
    for day in page:
        rows.append((day, day == days[0], one_to_a_circular(told_by_day().get(day, []))))
    return _page(request, "dates", page=page, rows=rows, form=_form_for_the_next_change(viewed_date(request)))


def _form_for_the_next_change(on: date) -> CompareForm:
    following = next((day for day in differences_by_day() if day > on), None)
    if following or on != clock.today():
        first, second = sorted((on, following or clock.today()))
        return CompareForm(initial={"first": first, "second": second})
    return CompareForm(initial={"second": on})


@public
def compare(request: HttpRequest) -> HttpResponse:
    if "first" not in request.GET and "second" not in request.GET:
        return _page(request, "compare", form=_form_for_the_next_change(viewed_date(request)))
    form = CompareForm(request.GET)
    if not form.is_valid():
        response = _page(request, "compare", form=form)
        response.status_code = 400
        return response
    first, second = form.cleaned_data["first"], form.cleaned_data["second"]
    try:
        pages = comparison_pages(first, second, reading_language(request.GET.get("language")))
    except Busy:
        return _later(request, 429, 5, _("Many comparisons are being made just now."))
    page = page_of(request, pages, 1)
    if "page" not in request.GET:
        holding = (number for number, each in enumerate(pages, 1) if request.GET.get("at") in each.provisions)
        page = page.paginator.page(next(holding, 1))
    told = []
    for day, of_the_day in sorted(told_by_day().items()):
        if min(first, second) < day <= max(first, second):
            told += of_the_day
    context = {"first": first, "second": second, "told": one_to_a_circular(told), "roles": ()}
    return _page(request, "compare", form=form, page=page, redline=page[0].redline, **context)


@public
def consolidated(request: HttpRequest, code: str) -> HttpResponse:
    on, language = viewed_date(request), reading_language(request.GET.get("language"))
    snapshot = Snapshot(first_alike(on))
    if not (snapshot.get(DOCUMENT, code) and Outline.of(snapshot).order(code)):
        raise Http404
    try:
        job = request_consolidated(code, on, language)
    except Busy:
        return _later(request, 429, 30, _("Many PDFs are being made just now."))
    if job.state == Job.State.DONE:
        return stored(job.result["sha256"], job.subject)
    if job.state in QUEUED:
        return _later(request, 202, 3, _("The PDF is being made. It downloads when it is ready."))
    return _later(request, 503, 3600, _("The PDF could not be made. The exchange's staff can see why."))


def _later(request: HttpRequest, status: int, seconds: int, why: str) -> HttpResponse:
    retries = status != 503
    response = _page(request, "later", why=why, retries=retries)
    response.status_code = status
    response["Retry-After"], response["Cache-Control"] = str(seconds), "no-store"
    if retries:
        response["Refresh"] = str(seconds)
    return response
