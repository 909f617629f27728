"""Signing in through an OpenID Connect provider. Imported only where one is configured."""

import logging
from typing import Any

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.providers.openid_connect import views
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from portal.accounts.events import log_failure

logger = logging.getLogger(__name__)


def _back(request: HttpRequest, reason: str) -> HttpResponse:
    messages.error(request, reason)
    return redirect("account_login")


def _failed(request: HttpRequest, cause: object) -> HttpResponse:
    logger.warning("OpenID Connect failed: %r", cause)
    return _back(request, _("Signing in through the provider did not work. Try again, or use your password."))


class ProviderAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        """The verified address decides at every sign-in; no link to the provider's account is stored."""
        verified = [address.email.lower() for address in sociallogin.email_addresses if address.verified]
        people = list(User.objects.filter(email__in=verified))
        if len(people) != 1:
            log_failure(request, None, "OpenID Connect")
            reason = _(
                "The provider confirmed no e-mail address that is known here. "
                "Ask an administrator for an invitation."
            )
            raise ImmediateHttpResponse(_back(request, reason))
        sociallogin.user = people[0]
        sociallogin.state["process"] = "login"

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, error: Any = None, exception: Any = None, **context: Any
    ) -> None:
        raise ImmediateHttpResponse(_failed(request, exception or error))


@require_POST
def start(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        response: HttpResponse = views.login(request, provider_id)
    except OSError as error:  # the provider is down
        return _failed(request, error)
    return response


urlpatterns = [
    path("<slug:provider_id>/login/", start, name="openid_connect_login"),
    path("<slug:provider_id>/login/callback/", views.callback, name="openid_connect_callback"),
]
