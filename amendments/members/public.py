"""The pages under /public/. They answer without a login, and only where PORTAL_PUBLIC is on."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.db.models import prefetch_related_objects
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.cache import get_conditional_response, patch_cache_control, set_response_etag
from django.utils.encoding import escape_uri_path

from amendments.circulars.models import Circular, FrozenFile, Letterhead
from amendments.circulars.notices import overtaken, overtaking
from amendments.circulars.numbers import slug_of
from amendments.circulars.views.circulars import frozen_html
from amendments.circulars.views.files import stored, stored_enclosure
from amendments.members.archive import atom_feed, circulars_of, family_choice
from amendments.members.disclosure import as_published, published_rulebook
from amendments.members.finding import Search
from amendments.members.finding import wording as wording
from amendments.members.reading import coming_in, extras_of
from amendments.members.redlines import first_alike
from amendments.rulebook.views.reading import reader_context
from amendments.timeline.history import unchanged
from amendments.web import page_of, viewed_date
from amendments.web.dates import date_query
from products.languages import languages, reading_language
from products.snapshot import Snapshot

MOST_ANNOUNCED = 4  # dates above a document


def public(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """The view knows only the published rulebook, and its answer gets an ETag."""

    @wraps(view)
    def if_switched_on(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if not settings.PORTAL_PUBLIC:
            raise Http404
        if request.GET.get("interface") in dict(settings.LANGUAGES):
            return _in_another_language(request)
        with as_published():
            response = view(request, **kwargs)
        return _with_etag(request, response)

    return if_switched_on


def _with_etag(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    """The tag is a hash of the answer, so it can tell nothing that the answer does not."""
    if response.status_code != 200:
        return response
    if not response.has_header("ETag"):
        set_response_etag(response)
    patch_cache_control(response, no_cache=True)  # keep it, but ask: a circular may come at any moment
    return get_conditional_response(request, etag=response.get("ETag"), response=response) or response


def _in_another_language(request: HttpRequest) -> HttpResponse:
    """By a link, since a form's token would make every answer differ from the last."""
    query = request.GET.copy()
    code = query["interface"]
    del query["interface"]
    query.pop("language", None)
    response = redirect(escape_uri_path(request.path) + (f"?{query.urlencode()}" if query else ""))
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME,
        str(code),
        max_age=settings.LANGUAGE_COOKIE_AGE,
        secure=settings.LANGUAGE_COOKIE_SECURE,
        httponly=settings.LANGUAGE_COOKIE_HTTPONLY,
        samesite=settings.LANGUAGE_COOKIE_SAMESITE,
    )
    return response


def kept_query(request: HttpRequest) -> str:
    """What a link appends to stay on the viewed date and in the chosen language."""
    query = date_query(request)
    if (language := request.GET.get("language")) in languages():
        query += f"{'&' if query else '?'}language={language}"
    return query


def _page(request: HttpRequest, template: str, **context: Any) -> HttpResponse:
    return render(
        request, f"members/public/{template}.html", {"issuer": Letterhead.current().name, **context}
    )


def _by_number(number: str) -> Circular:
    """024/10 is 024-10 in an address. Never by row ID, whose gaps would show that drafts exist."""
    for pk, printed in Circular.objects.published().values_list("pk", "number"):
        if slug_of(printed) == number:
            return Circular.objects.get(pk=pk)
    raise Http404


@public
def archive(request: HttpRequest) -> HttpResponse:
    text, family = request.GET.get("q", "").strip(), request.GET.get("family", "")
    search, circulars = Search(text), circulars_of(family)
    page = page_of(request, search.among(circulars), 20)
    prefetch_related_objects(shown := list(page), "files")
    rows = [(search.hit(each), notices) for each, notices in overtaking(shown).items()]
    return _page(request, "archive", page=page, rows=rows, text=text, **family_choice(family))


@public
def circular(request: HttpRequest, number: str) -> HttpResponse:
    found, language = _by_number(number), reading_language(request.GET.get("language"))
    return _page(
        request,
        "circular",
        circular=found,
        notices=overtaking([found])[found],
        overtaken=overtaken([found])[found],
        html=frozen_html(found, language),
        language=language,
    )


@public
def file(request: HttpRequest, number: str, ending: str) -> HttpResponse:
    circular = _by_number(number)
    if ending == "html" or not circular.files.filter(ending=ending).exists():
        raise Http404
    found: FrozenFile = circular.file(ending, request.GET.get("language"))
    return stored(found.sha256, found.download_name)


@public
def enclosure(request: HttpRequest, number: str, name: str) -> HttpResponse:
    return stored_enclosure(_by_number(number), name)


@public
def feed(request: HttpRequest, family: str = "") -> HttpResponse:
    atom = atom_feed(request.path, family)
    return HttpResponse(atom.writeString("utf-8"), atom.content_type)


def provision_address(key: str) -> str:
    return reverse("public-provision", args=[key])


@public
def rulebook(request: HttpRequest, code: str = "") -> HttpResponse:
    on, query = viewed_date(request), kept_query(request)
    snapshot = Snapshot(first_alike(on))
    context = reader_context(request, unchanged(snapshot), code, query, provision_address)
    language = context["language"]
    with translation.override(language):
        coming = coming_in(context["document"], snapshot.on, language)
        extras = {}
        for section, provision in context["sections"]:
            extras[section.key] = extras_of(provision, coming, on, language, query)
    context["changing"] = coming.turns.keys()
    return _page(
        request,
        "rulebook",
        **context,
        extras=extras,
        coming_days=coming.days[:MOST_ANNOUNCED],
        additions=coming.additions.get("", []),
        first_day=next(iter(published_rulebook().days), None),
        provisions_url=provision_address("-").removesuffix("-/"),
        is_public=True,
        roles=(),  # staff who are signed in see what members see
    )
