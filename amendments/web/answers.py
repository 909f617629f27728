"""Views that answer the page's own scripts in JSON."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse, JsonResponse
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.errors import NotAllowed, Refusal, UnderReview
from amendments.models import Amendment, State
from amendments.web.requests import Request

Answer = dict[str, Any]


def answers_json(view: Callable[..., Answer]) -> Callable[..., HttpResponse]:
    """A refusal is an answer too, `{"refused": [reason, …]}`: the request itself went well."""

    @wraps(view)
    def answering(request: Request, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            answer = view(request, *args, **kwargs)
        except NotAllowed:
            raise
        except UnderReview:
            answer = {"under_review": True}
        except Refusal as refusal:
            answer = {"refused": refusal.reasons}
        except ValidationError as error:
            answer = {"refused": error.messages}
        return JsonResponse(answer, headers={"Cache-Control": "no-store"})

    return answering


def sent(request: Request) -> dict[str, Any]:
    """The JSON object in the request's body."""
    try:
        body = json.loads(request.body) if request.content_type == "application/json" else None
    except (ValueError, RecursionError):
        body = None
    if not isinstance(body, dict):
        raise unreadable()
    return body


@contextmanager
def asking_first(request: Request, amendment: Amendment) -> Iterator[None]:
    """Around an edit. The amendment may have been submitted after the page was loaded."""
    with drafting(request.user, amendment):
        if amendment.state == State.REVIEW and sent(request).get("voids_review") is not True:
            raise UnderReview
        yield


def unreadable() -> Refusal:
    return Refusal(_("The portal could not read what the page sent. Reload the page and try again."))
