"""Every route is closed unless its view declares a rule."""

from collections.abc import Callable
from typing import Any
from urllib.parse import unquote

from allauth.mfa.utils import is_mfa_enabled
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import BadRequest, ImproperlyConfigured
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from amendments.roles import require

# These answer without a session; the API checks its own tokens.
OPEN_PREFIXES = ("/accounts/", "/health/", "/public/", "/api/")


class AccessMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any
    ) -> HttpResponse | None:
        roles = getattr(view, "allowed_roles", None)
        if roles is None and f"{request.path_info}/".startswith(OPEN_PREFIXES):
            return None
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if roles is None:
            raise ImproperlyConfigured(f"{request.path} declares no rule: decorate its view with @allow.")
        if settings.PORTAL_REQUIRE_TOTP and not is_mfa_enabled(request.user, ["totp"]):
            return _to_second_factor(request)
        require(request.user, *roles)
        return None


def _to_second_factor(request: HttpRequest) -> HttpResponse:
    list(messages.get_messages(request))  # drops the same message from earlier attempts
    messages.info(request, _("This portal requires a second factor. Set up an authenticator app to go on."))
    return redirect("mfa_activate_totp")


class NulMiddleware(MiddlewareMixin):
    """PostgreSQL fails on a NUL even in a lookup, so none gets as far as a view."""

    def process_request(self, request: HttpRequest) -> None:
        if "\0" in request.path + unquote(request.META.get("QUERY_STRING", "")):
            raise BadRequest(_("The address holds a NUL character (%00). Remove it and try again."))
