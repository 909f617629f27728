from django.conf import settings
from django.core.exceptions import BadRequest, RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from django.views.defaults import page_not_found

from portal.api.errors import error, too_large


def public_home(request: HttpRequest) -> str:
    """Where an error on a public page leads back to: the staff's overview would ask a member to sign in."""
    home = reverse("public")
    return home if settings.PORTAL_PUBLIC and request.path.startswith(home) else ""


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if home := public_home(request):
        context = {"public_home": home, "cause": _("Check the address, or go back and try again.")}
        return HttpResponse(render_to_string("404.html", context), status=404)
    return page_not_found(request, exception)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Our own `BadRequest` says what to mend; Django's other causes are not for visitors."""
    status, reason = 400, ""
    if isinstance(exception, BadRequest):
        reason = str(exception)
    elif isinstance(exception, RequestDataTooBig | TooManyFieldsSent):
        status, reason = 413, too_large()
    if request.path.startswith("/api/"):
        return error(status, reason or _("This request cannot be read"))
    page = render_to_string("400.html", {"reason": reason, "public_home": public_home(request)})
    return HttpResponse(page, status=status)


class WrongMethodMiddleware(MiddlewareMixin):
    """Django's 405 is blank. People meet it when signing in again leads back to a button's address."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if isinstance(response, HttpResponseNotAllowed) and not request.path.startswith("/api/"):
            response.content = render_to_string("405.html")
        return response
