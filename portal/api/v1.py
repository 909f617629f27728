"""The API put together: who may call it, and the answers that no route gives."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import URLPattern
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from ninja import NinjaAPI
from ninja.errors import AuthenticationError
from ninja.operation import Operation
from ninja.security import HttpBearer

from amendments.errors import NotAllowed
from amendments.roles import STAFF, has_role, require
from portal.api import idempotency
from portal.api.errors import answer, error
from portal.api.reading import ExactParser
from portal.api.routes import amendments, circulars, contracts, feed, files, market_data, records, references
from portal.api.tokens import owner_of


class Token(HttpBearer):
    """Accepts a bearer token only. Since a session does not count, the API needs no CSRF check."""

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if owner := owner_of(token):
            require(owner, *STAFF)
            request.user = owner
        return owner


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return str(operation.view_func.__name__)

    def on_exception(self, request: HttpRequest, exc: Any) -> HttpResponse:
        return answer(request, exc)


api = Api(
    title="Amendment portal",
    version="1",
    urls_namespace="api",
    auth=Token(),
    parser=ExactParser(),
    openapi_url=None,
    docs_url=None,
)
for topic in (records, contracts, feed, amendments, files, references, circulars, market_data):
    api.add_router("", topic.router)


def _in_one_shape(view: Callable[..., Any]) -> Callable[..., Any]:
    """Turns ninja's plain-text answer to a wrong method into the API's usual JSON error."""

    @csrf_exempt
    @wraps(view)
    def shaped(request: HttpRequest, **arguments: Any) -> Any:
        send = partial(view, request, **arguments)
        key = request.headers.get(idempotency.HEADER)
        if key and request.method not in ("GET", "HEAD") and not _without_token(request):
            response = idempotency.once(request, send)
        else:
            response = send()
        if response.status_code == 405:
            allowed = response["Allow"]
            response = error(405, _("This address takes only %(methods)s.") % {"methods": allowed})
            response["Allow"] = allowed
        return response

    return shaped


def routes() -> tuple[list[URLPattern], str, str]:
    patterns, app, namespace = api.urls
    kept: dict[str, URLPattern] = {}  # ninja repeats an address for each of its methods
    for each in patterns:
        if isinstance(each, URLPattern) and each.name != "api-root" and str(each.pattern) not in kept:
            each.callback = _in_one_shape(each.callback)
            kept[str(each.pattern)] = each
    return list(kept.values()), app, namespace


def schema() -> dict[str, Any]:
    return api.get_openapi_schema(path_prefix="/api/v1/")


def _without_token(request: HttpRequest) -> HttpResponse | None:
    try:
        return None if Token()(request) else answer(request, AuthenticationError())
    except NotAllowed as refusal:
        return answer(request, refusal)


@_in_one_shape
@require_safe
def openapi(request: HttpRequest) -> HttpResponse:
    refusal = None if has_role(request.user, *STAFF) else _without_token(request)
    return refusal or JsonResponse(schema())


@csrf_exempt
def unknown(request: HttpRequest, rest: str) -> HttpResponse:
    return _without_token(request) or error(404, _("There is no such address. /api/v1/docs lists them all."))
