"""The members' search: the staff's, over the published provisions and products."""

from datetime import date
from threading import Lock

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import translation

from amendments.members.public import _page, kept_query, public
from amendments.members.redlines import first_alike
from amendments.rulebook.declarations import PROVISION
from amendments.web import viewed_date
from portal.search.finding import Found, found_in, named_first, only_named
from portal.search.sources import Records
from portal.search.views import LONGEST_QUERY, shown_of
from products.declarations import PRODUCT
from products.editions import per_edition
from products.languages import reading_language


class PublicRecords(Records):
    def address(self, key: str, on: date) -> str:
        """Without the date and language, which the page adds."""
        return reverse(f"public-{self.kind.name}", args=[key])


@per_edition(2)
def _index() -> tuple[Lock, list[PublicRecords]]:
    """Apart from the staff's, so that it has never held an unpublished word."""
    return Lock(), [PublicRecords(PROVISION), PublicRecords(PRODUCT)]


def search_public(query: str, on: date) -> list[Found]:
    if not query:
        return []
    lock, sources = _index()
    with lock:
        return named_first(found_in(source, source.in_force(on, ""), query, on) for source in sources)


@public
def results(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()[:LONGEST_QUERY]
    found = search_public(query, first_alike(viewed_date(request)))
    if "in" not in request.GET and (url := only_named(found)):
        return redirect(url + kept_query(request))
    with translation.override(reading_language(request.GET.get("language"))):
        context = shown_of(request, found)
    return _page(request, "search", **context, searched=query, appended=kept_query(request))
