"""Every route is closed unless its view declares a rule."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from amendments.roles import require

# These answer without a session; the API checks its own tokens.
OPEN_PREFIXES = ("/accounts/", "/health", "/public/", "/api/")


class AccessMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any
    ) -> HttpResponse | None:
        if request.path_info.startswith(OPEN_PREFIXES):
            return None
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if not hasattr(view, "allowed_roles"):
            raise ImproperlyConfigured(f"{request.path} declares no rule: decorate its view with @allow.")
        require(request.user, *view.allowed_roles)
        return None
