from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from amendments.roles import STAFF, allow
from amendments.web import Request, page_of, viewed_date
from portal.search.finding import Found, only_named, search

FIRST_FEW, PAGE, LONGEST_QUERY = 5, 20, 200


@allow(*STAFF)
def results(request: Request) -> HttpResponse:
    query = request.GET.get("q", "").strip()[:LONGEST_QUERY]
    found = search(request.user, query, viewed_date(request))
    if "in" not in request.GET and (url := only_named(found)):
        return redirect(url)
    return render(request, "search/results.html", {"searched": query, **shown_of(request, found)})


def shown_of(request: HttpRequest, found: list[Found]) -> dict[str, Any]:
    """The first few of each source, or a page of one."""
    chosen = [each for each in found if each.source.slug == request.GET.get("in")]
    shown = chosen or found
    page = page_of(request, shown[0].entries, PAGE) if len(shown) == 1 else None
    return {
        "found": found,
        "total": sum(len(each.entries) for each in found),
        "chosen": chosen[0] if chosen else None,
        "sections": [(each, each.hits(list(page) if page else each.entries[:FIRST_FEW])) for each in shown],
        "page": page,
    }
