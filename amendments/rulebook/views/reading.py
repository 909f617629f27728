"""Reading a document: as in force on a date, or as a draft would leave it."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import translation

from amendments.roles import STAFF, Role, allow
from amendments.rulebook.declarations import DOCUMENT, PROVISION
from amendments.rulebook.reading import PAGE, Reader
from amendments.timeline.history import unchanged
from amendments.timeline.standing import Comparison, standing
from amendments.web import Request, amendment_for, page_of, viewed_date
from amendments.web.dates import date_query
from products.languages import languages, reading_language
from products.own.shaping import ever_approved
from products.snapshot import Snapshot


def _record_page(key: str) -> str:
    return reverse("record", args=[PROVISION, key])


def reader_context(
    request: HttpRequest,
    comparison: Comparison,
    code: str | None,
    query: str,
    address: Callable[[str], str] = _record_page,
) -> dict[str, Any]:
    """A reference to a provision on another page leads to its `address`, with `query` appended."""
    documents = comparison.after.among(DOCUMENT, comparison.after.in_order(DOCUMENT))
    if code and code not in documents and code not in ever_approved(DOCUMENT.name):
        raise Http404
    code = code or next(iter(documents), "")
    language = reading_language(request.GET.get("language"))
    reader = Reader(comparison, code)
    page = page_of(request, reader.order, PAGE)
    if request.GET.get("at") in reader.pages and "page" not in request.GET:
        page = page.paginator.page(reader.pages[request.GET["at"]])

    def url(key: str) -> str:
        if reader.pages.get(key) == page.number:
            return f"#p-{key}"
        return address(key) + query

    with translation.override(language):
        titles = DOCUMENT.titles(documents)
        return {
            "documents": titles.items(),
            "document": code,
            "title": titles.get(code, ""),
            "language": language,
            "page": page,
            "sections": reader.sections(list(page), url),
            "lines": reader.lines(page.number),
            "query": query,
        }


@allow(*STAFF)
def rulebook(request: Request, code: str | None = None) -> HttpResponse:
    comparison = unchanged(Snapshot(viewed_date(request)))
    return render(
        request, "rulebook/reader.html", reader_context(request, comparison, code, date_query(request))
    )


@allow(Role.EDITOR)
def draft_rulebook(request: Request, reference: str, code: str | None = None) -> HttpResponse:
    amendment = amendment_for(request, reference)
    comparison = standing(amendment)
    context = reader_context(request, comparison, code, f"?on={amendment.effective}")
    others = [each for each in languages() if each != context["language"]]
    # Whoever opens a later language has mostly come to translate from the first.
    beside = request.GET.get("beside", languages()[0])
    context |= {"others": others, "beside": beside if beside in others else "", "comparison": comparison}
    return render(request, "rulebook/draft_reader.html", {"amendment": amendment, **context})
