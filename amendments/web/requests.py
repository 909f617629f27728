from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.core.paginator import Page, Paginator
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django_htmx.middleware import HtmxDetails

from amendments.errors import NotAllowed, Refusal
from amendments.models import Amendment
from amendments.web.stale import Stale


class Request(HttpRequest):
    """A request that has passed the access middleware."""

    user: User
    htmx: HtmxDetails


def amendment_for(request: Request, reference: str) -> Amendment:
    return get_object_or_404(Amendment.objects.visible_to(request.user), reference=reference)


def page_of(request: HttpRequest, items: Any, size: int = 50, parameter: str = "page") -> Page[Any]:
    return Paginator(items, size).get_page(request.GET.get(parameter))


def words_sent(request: HttpRequest, name: str) -> set[str]:
    """The values of ticked boxes. One box or button may stand for many, with spaces between them."""
    return set(" ".join(request.POST.getlist(name)).split())


def back_or(request: HttpRequest, fallback: Amendment | str) -> HttpResponse:
    """Leads to the page that a form names as `next`, if that is one of ours."""
    page = request.POST.get("next", "")
    is_ours = page.startswith("/") and url_has_allowed_host_and_scheme(page, None)
    return redirect(page if is_ours else fallback)


@contextmanager
def reported(form: BaseForm) -> Iterator[None]:
    """Show an operation's refusal on the form, which keeps what was typed."""
    try:
        yield
    except NotAllowed:
        raise
    except Stale as stale:
        advice = _("What you typed is kept. If it is still right, send it again.")
        form.add_error(None, ValidationError([*stale.reasons, advice]))
    except Refusal as refusal:
        form.add_error(None, ValidationError(list(refusal.reasons)))
    except ValidationError as error:
        for field, errors in getattr(error, "error_dict", {NON_FIELD_ERRORS: error}).items():
            form.add_error(field if field in form.fields else None, ValidationError(errors))


@contextmanager
def announced(request: HttpRequest, success: str = "") -> Iterator[None]:
    """For a button without a form: say on the next page how the operation went."""
    try:
        yield
    except NotAllowed:
        raise
    except (Refusal, ValidationError) as error:
        for reason in (error.reasons if isinstance(error, Refusal) else error.messages)[:10]:
            messages.error(request, reason)
    else:
        if success:
            messages.success(request, success)
