"""A form that is sent twice acts once."""

import hashlib
import json
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from django.contrib import messages
from django.db.models import Max
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.models import Event
from amendments.web import stale
from portal.submissions.claims import Claim, Message, Outcome, Unfinished
from portal.submissions.models import HeldForm
from portal.submissions.tokens import posted_token
from portal.submissions.views import not_done

# The other forms under /accounts/ set cookies, as signing in does, which a repeat must get for itself.
ACCOUNT_FORMS = ("account_reset_password", "mfa_activate_totp", "mfa_generate_recovery_codes")
_DOUBLE_CLICK = timedelta(seconds=5)


class OnceMiddleware(MiddlewareMixin):
    def process_view(self, request: Any, view: Callable[..., Any], *arguments: Any) -> HttpResponse | None:
        if not (hasattr(view, "allowed_roles") or request.resolver_match.url_name in ACCOUNT_FORMS):
            return None
        if not (token := posted_token(request)):
            return None
        claim = Claim(token.text, _content(request))
        try:
            first = claim.take(reusable=True)
        except Unfinished:
            reason = _(
                "This form was sent before, and that has not finished. "
                "Check in a moment whether it took effect. If not, open the form anew."
            )
            return not_done(request, [reason])
        if first:
            return _repeat(request, *first)
        request.claim = claim
        request.last_entry = Event.objects.aggregate(last=Max("pk", default=0))["last"]
        request.earlier_messages = len(_waiting_messages(request))
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        """What the form was about is gone, so its view has no page on which to say so."""
        if isinstance(error, stale.Stale):
            return not_done(request, error.reasons)
        if isinstance(error, Http404) and hasattr(request, "claim"):
            reason = _(
                "What this form is about is no longer there. It was deleted after you opened the page."
            )
            return not_done(request, [reason], status=404)
        return None

    def process_response(self, request: Any, response: HttpResponse) -> HttpResponse:
        if not hasattr(request, "claim"):
            return response
        said = _waiting_messages(request)[request.earlier_messages :]
        if not response.streaming and _has_acted(request, response, said):
            request.claim.finish(response, said)
            HeldForm.objects.filter(key=request.claim.key).delete()
        else:
            request.claim.release()
        return response


def _content(request: HttpRequest) -> str:
    fields = [each for each in request.POST.lists() if each[0] != "csrfmiddlewaretoken"]
    files = []
    for name, uploads in request.FILES.lists():
        for upload in uploads:
            digest = hashlib.sha256()
            for chunk in upload.chunks():
                digest.update(chunk)
            upload.seek(0)
            files.append((name, upload.name, digest.hexdigest()))
    return json.dumps([request.path, sorted(fields), files])


def _waiting_messages(request: HttpRequest) -> list[Message]:
    """Those for the next page. Reading them must not count as showing them."""
    storage: Any = messages.get_messages(request)
    if storage.used:
        return []
    waiting = [(message.level, str(message), message.extra_tags or "") for message in storage]
    storage.used = False
    return waiting


def _has_acted(request: Any, response: HttpResponse, said: list[Message]) -> bool:
    """A form that acts leads on to another page, or at least writes to the log."""
    if response.status_code in (302, 303) and all(level < messages.ERROR for level, *_rest in said):
        return True
    if not request.user.is_authenticated:
        return False
    return Event.objects.filter(pk__gt=request.last_entry, actor=request.user).exists()


def _repeat(request: HttpRequest, outcome: Outcome, at: datetime) -> HttpResponse:
    waiting = [message[:2] for message in _waiting_messages(request)]
    for level, text, *tags in outcome.messages:  # an earlier release stored no tags
        if (level, text) not in waiting:
            messages.add_message(request, level, text, "".join(tags))
    # Much later, "Saved" alone would claim that things still are as this form left them.
    if timezone.now() - at > _DOUBLE_CLICK and "Location" in outcome.headers:
        notice = _("You had sent this form already (%(at)s). Nothing was done a second time.")
        messages.info(request, notice % {"at": date_format(timezone.localtime(at), "DATETIME_FORMAT")})
    return outcome.response()
